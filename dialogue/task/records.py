"""Values and records from the owner's tables and hooks, checked against their types."""

import math
import re
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from dialogue.files import DateColumn, Table
from dialogue.task.cell_values import CellValues
from dialogue.task.model import Record, Slot, likeness
from dialogue.task.phone_numbers import phone_number
from dialogue.task.templates import value_fault
from recognizer.base.errors import PhrasewiseError

MOST_RECORDS = 10_000
LONGEST_TEXT = 1000  # characters of a value
_TRUTH = {"true": "yes", "false": "no", "yes": "yes", "no": "no"}
_AMOUNT = re.compile(r"-?\d{1,15}(\.\d{1,20})?")


def written_value(value: object, slot: Slot) -> str | None:
    """What a hook has given, as the slot writes its values; None if it is not of the slot's type."""
    text = _text(value, slot)
    if slot.type == "yes_no":
        return _TRUTH.get(text.lower())
    if slot.type == "money" and _AMOUNT.fullmatch(text):
        text = f"{Decimal(text):.2f}"
    elif slot.type == "number" and _AMOUNT.fullmatch(text):
        text = f"{round(Decimal(text), 6).normalize():f}"
    elif slot.type == "phone":
        text = phone_number(text[:LONGEST_TEXT]) or ""
    elif slot.type == "email":
        text = text.lower()
    elif slot.type == "address":
        text = ", ".join(filter(None, (line.strip(" ,") for line in text.splitlines())))
    is_good = 0 < len(text) <= LONGEST_TEXT and not (isinstance(value, bool) or value_fault(text, slot))
    return text if is_good else None


def described_value(value: object, slot: Slot) -> str | None:
    """As `written_value`, for a fact or a field. If that lists its values, it must be one of them."""
    text = written_value(value, slot)
    if text and slot.values and text not in slot.values:
        return next((each for each in slot.values if likeness(each) == likeness(text)), None)
    return text


def _text(value: object, slot: Slot) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, datetime | time) and slot.type == "time":
        return f"{value:%H:%M}"
    if isinstance(value, date):
        return value.isoformat()[: 7 if slot.type == "month" else 10]
    if isinstance(value, timedelta) and slot.type == "duration":
        return f"PT{round(value.total_seconds() / 60)}M"
    if isinstance(value, float):
        return f"{Decimal(str(value)):f}" if math.isfinite(value) and slot.type in ("money", "number") else ""
    return str(value) if isinstance(value, int | Decimal | time) else ""


def table_records(table: Table, ids: str, columns: Mapping[str, str], slot: Slot) -> dict[str, Record]:
    """`ids` is the column of the ids, and `columns` has that of each field."""
    rows = table.rows[:-1] if table.ends_in_total else table.rows
    if len(rows) > MOST_RECORDS:
        cause = f"there are {len(rows):,} records; the limit is {MOST_RECORDS:,}"
        raise PhrasewiseError(cause, table.place(rows[MOST_RECORDS]), "let the hook `choices` give those that matter")
    dates = DateColumn(
        row.cells[columns[key]] for key, each in slot.fields.items() if each.type == "date" for row in rows
    )
    readers, today = {key: CellValues(each, dates) for key, each in slot.fields.items()}, date.today()
    records: dict[str, Record] = {}
    for row in rows:
        id, place, record = row.cells[ids], table.place(row), {}
        if not id or id in records:
            cause = f"an earlier record has the {ids} '{id}' too" if id else f"this record has no {ids}"
            raise PhrasewiseError(cause, place, f"give each row its own text in the column '{ids}'")
        for key, field in slot.fields.items():
            if cell := row.cells[columns[key]]:
                is_any_text = field.type == "list" and not field.values
                value = described_value(cell if is_any_text else readers[key].value(cell, today, place), field)
                if value is None:
                    hint = value_fault(cell, field) or f"write one of: {', '.join(list(field.values)[:10])}"
                    raise PhrasewiseError(f"'{cell}' in column '{columns[key]}' is no value of that field", place, hint)
                record[key] = value
        records[id] = record
    if not records:
        raise PhrasewiseError(f"{table.path} holds no records", hint="put one on each row, under the header")
    return records
