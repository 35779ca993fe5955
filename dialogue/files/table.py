"""Tables saved as text: the separator and the header row are found, not assumed."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from dialogue.files.text import clean, read_text
from recognizer.base.errors import PhrasewiseError, Place

_SEPARATORS = ",;\t"
_HEADER_WITHIN_ROWS = 30
_SEPARATOR_LINE = re.compile(r'\A\s*"?sep=([^"\n])"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_CURLY_CELL = re.compile('(^|[,;\t]) *(?:"[^"]*"|\u201c([^"\u201c\u201d\n]*)\u201d(?= *(?:[,;\t]|$)))', re.MULTILINE)
_TOTAL = re.compile("((grand |sub)?totals?|sum):?", re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # the formula by which exports keep leading zeros: ="06520"
_END = "\x03"  # put after the last line: a quote that is never closed swallows it


class Row(NamedTuple):
    line: int
    cells: Mapping[str, str]  # every column of the table, by `column_name`; the text is `clean`


@dataclass(frozen=True)
class Table:
    path: Path
    line: int  # of the header
    columns: tuple[str, ...]
    rows: tuple[Row, ...]

    def place(self, row: Row) -> Place:
        return Place(str(self.path), row.line)

    @property
    def ends_in_total(self) -> bool:
        """Whether the last row is a spreadsheet's sum: "Total", and then only numbers."""
        cells = [cell for row in self.rows[-1:] for cell in row.cells.values() if cell]
        return len(cells) > 1 and bool(_TOTAL.fullmatch(cells[0])) and not any(map(str.isalpha, "".join(cells[1:])))


class _Record(NamedTuple):
    line: int
    cells: list[str]  # without the empty ones at the end


def column_name(header: str) -> str:
    """`Pickup Date ` and `pickup-date` both name the column `pickup_date`."""
    return re.sub(r"[ -]+", "_", clean(header).lower())


def read_table(path: Path, expected: Sequence[str] = ()) -> Table:
    """A table with commas, semicolons or tabs. Empty rows, unnamed columns and anything above the header are dropped.

    The header is the row that has the most of the `expected` names, which need not all be there.
    """
    text = _CURLY_CELL.sub(lambda cell: cell[0] if cell[2] is None else f'{cell[1]}"{cell[2]}"', read_text(path))
    declared = _SEPARATOR_LINE.match(text)
    if declared:
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    lines = [f"{line}\n" for line in text.split("\n")]
    names = {column_name(name) for name in expected}
    separator, header = _find_header(path, lines, declared[1] if declared else _SEPARATORS, names)
    columns = [column_name(cell) for cell in header.cells]
    for name, count in Counter(filter(None, columns)).items():
        if count > 1:
            place = Place(str(path), header.line, source=lines[header.line - 1].rstrip())
            raise PhrasewiseError(f"two columns are named '{name}'", place, "rename or remove one of them")
    rows = []
    for line, cells in _records(path, lines, separator):
        if line <= header.line:
            continue
        if len(cells) > len(columns):
            raise PhrasewiseError(
                f"this row has {len(cells)} cells, but the header on line {header.line} has {len(columns)}",
                Place(str(path), line, source=lines[line - 1].rstrip()),
                f"put double quotes around a cell that holds {separator!r}, and give every column a name",
            )
        cells += [""] * (len(columns) - len(cells))
        rows.append(Row(line, {name: cell for name, cell in zip(columns, cells, strict=True) if name}))
    return Table(path, header.line, tuple(filter(None, columns)), tuple(rows))


def _find_header(path: Path, lines: list[str], separators: str, names: set[str]) -> tuple[str, _Record]:
    """Finds the header: the row with the most expected names, and among those the one as wide as most rows below."""
    found = []
    fault = PhrasewiseError("the table is empty", Place(str(path)), "it needs a header row, and rows below it")
    for separator in separators:
        records: list[_Record] = []
        try:
            records.extend(islice(_records(path, lines, separator), _HEADER_WITHIN_ROWS))
        except PhrasewiseError as error:  # perhaps only because this is the wrong separator
            fault = error
        for index, record in enumerate(records):
            width = len(record.cells)
            known = len(names.intersection(map(column_name, record.cells)))
            below = [len(other.cells) for other in records[index + 1 :]]
            holds_rest = width >= max(below, default=0)
            found.append(((known, holds_rest and width > 1, width > 1, -record.line, width), separator, record))
    if not found:
        raise fault
    return max(found, key=lambda candidate: candidate[0])[1:]


def _records(path: Path, lines: list[str], separator: str) -> Iterator[_Record]:
    reader = csv.reader([*lines, _END], delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for raw in reader:
            if raw == [_END]:
                return
            if reader.line_num > len(lines):
                break
            cells = [kept[1] if (kept := _KEPT_AS_TEXT.fullmatch(cell)) else cell for cell in map(clean, raw)]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield _Record(line, cells)
            line = reader.line_num + 1
    except csv.Error:
        pass
    raise PhrasewiseError(
        f"a quote in this row is never closed, or a cell is over {csv.field_size_limit():,} characters long",
        Place(str(path), line, source=lines[line - 1].rstrip()),
        'close the quote; inside a quoted cell, write " as ""',
    )
