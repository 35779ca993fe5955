"""The one reader of users' text files and tables, as editors, Windows and spreadsheets save them."""

from dialogue.files.cells import DateColumn, read_time, read_weekdays
from dialogue.files.paths import resolve
from dialogue.files.table import Row, Table, column_name, read_table
from dialogue.files.text import clean, read_text, straighten

__all__ = [
    "DateColumn",
    "Row",
    "Table",
    "clean",
    "column_name",
    "read_table",
    "read_text",
    "read_time",
    "read_weekdays",
    "resolve",
    "straighten",
]
