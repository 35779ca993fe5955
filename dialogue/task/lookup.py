"""The `lookup` section, and its table."""

from collections.abc import Mapping, Sequence
from datetime import date

from dialogue.files import DateColumn, Table, read_time
from dialogue.task.cell_values import CellValues
from dialogue.task.conditions import Names, read_condition
from dialogue.task.model import Answer, Lookup, Slot
from dialogue.task.node import Node
from dialogue.task.slots import find_column
from dialogue.task.templates import value_fault
from recognizer.base.errors import PhrasewiseError, Place

KEYS = ("file", "match", "answers", "when", "whole")
ANSWER_KEYS = ("when", "given", "show", "say")
# The types whose cells match one value, or none.
_EXACT_TYPES = ("digits", "number", "money", "code", "spelling", "phone", "email", "yes_no")


def read_lookup(node: Node, names: Names, tags: Mapping[str, list[str]]) -> Lookup | None:
    slots, fields = names.slots, node.fields(KEYS, required=KEYS[:3])
    answers = tuple(_answer(item, slots, tags) for item in fields["answers"].items())
    if fields["answers"] and not answers:
        fields["answers"].key.fail("a look-up needs an answer", "add one, with `say` and `show`")
    columns = {slot: column for slot, column in fields["match"].entries().items() if column.key.choice(slots, "slot")}
    when = read_condition(fields["when"], names)
    for slot, column in columns.items():
        if slots[slot].each or slots[slot].group:
            column.key.fail("repeated items cannot be looked up", "match slots of another kind")
    if path := fields["file"].file():
        with fields["file"].catching():
            table = node.source.table(path, [column.text() for column in columns.values()])
            match = {slot: find_column(table, column.text(), column) for slot, column in columns.items()}
            rows = _rows(table, {match[slot]: slots[slot].type for slot in match})
            rows = rows[:-1] if table.ends_in_total else rows
            for slot in match:
                if slots[slot].type in (*_EXACT_TYPES, "list"):
                    node.source.warnings += _restore_values(table, rows, match[slot], slots[slot])
            findable = tuple(row for row in rows if not match or any(row[column] for column in match.values()))
            return Lookup(path, findable, match, answers, when, fields["whole"].flag())
    return None


def _answer(node: Node, slots: Mapping[str, Slot], tags: Mapping[str, list[str]]) -> Answer:
    fields = node.fields(ANSWER_KEYS, required=("say",))
    when = {
        tag: value.choice(dict.fromkeys(tags[tag]), f"value of the tag '{tag}':") or ""
        for tag, value in fields["when"].entries().items()
        if value.key.choice(tags, "tag")
    }
    return Answer(fields["say"].text(), when, fields["given"].choices(slots, "slot"), fields["show"].text())


def _rows(table: Table, types: Mapping[str, str]) -> tuple[dict[str, str], ...]:
    """Dates and times get the form of slot values. Any other text in their columns, such as `Friday`, is kept."""
    rows = tuple(dict(row.cells) for row in table.rows)
    dates = DateColumn(row[column] for column, kind in types.items() if kind == "date" for row in rows)
    for column, kind in types.items():
        values: dict[str, str] = {}
        if kind in ("date", "time"):
            for row, cells in zip(table.rows, rows, strict=True):
                cell = cells[column]
                if cell not in values:
                    values[cell] = (dates.iso(cell, table.place(row)) if kind == "date" else read_time(cell)) or cell
                cells[column] = values[cell]
    return rows


def _restore_values(table: Table, rows: Sequence[dict[str, str]], column: str, slot: Slot) -> list[PhrasewiseError]:
    """Rewrites a column's cells as the slot's values. Returns a warning if no caller could match some of them."""
    reader, today = CellValues(slot, DateColumn(())), date.today()
    values: dict[str, str | None] = {"": ""}
    unmatched = []
    for row, cells in zip(table.rows, rows, strict=False):
        if (cell := cells[column]) not in values:
            values[cell] = _value(reader, slot, cell, today, table.place(row))
        if (value := values[cell]) is None:
            unmatched.append(row)
        else:
            cells[column] = value
    if not unmatched or slot.type == "list":  # a table may well hold more than a list offers
        return []
    first, more = unmatched[0], len(unmatched) - 1
    shown = "the cell" if slot.secret else f"'{first.cells[column]}'"
    cause = f"{shown} in column '{column}' is no value of the slot '{slot.name}', so it never matches"
    others = f"; nor {'does 1 more row' if more == 1 else f'do {more:,} more rows'}" if more else ""
    hint = "write it as the slot does, with no unit or currency sign; in a spreadsheet, format the column as text"
    return [PhrasewiseError(cause + others, table.place(first), hint)]


def _value(reader: CellValues, slot: Slot, cell: str, today: date, place: Place) -> str | None:
    if slot.type == "money" and cell.startswith("$"):  # answers read the cell aloud, so it has to keep its sign
        return None
    try:
        value = reader.value(cell, today, place)
    except PhrasewiseError:  # its digits were rounded away, or it could be either of two values
        return None
    return None if value is None or (slot.type != "list" and value_fault(value, slot)) else value
