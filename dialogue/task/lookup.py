"""The `lookup` section, and its table."""

from collections.abc import Mapping

from dialogue.files import DateColumn, Table, read_time
from dialogue.task.flow import read_condition
from dialogue.task.model import Answer, Lookup, Slot
from dialogue.task.node import Node
from dialogue.task.slots import find_column

KEYS = ("file", "match", "answers", "when", "whole")
ANSWER_KEYS = ("when", "given", "show", "say")


def read_lookup(node: Node, slots: Mapping[str, Slot], tags: Mapping[str, list[str]]) -> Lookup | None:
    fields = node.fields(KEYS, required=KEYS[:3])
    answers = tuple(_answer(item, slots, tags) for item in fields["answers"].items())
    if fields["answers"] and not answers:
        fields["answers"].key.fail("a look-up needs an answer", "add one, with `say` and `show`")
    columns = {slot: column for slot, column in fields["match"].entries().items() if column.key.choice(slots, "slot")}
    when = read_condition(fields["when"], slots)
    for slot, column in columns.items():
        if slots[slot].each or slots[slot].group:
            column.key.fail("repeated items cannot be looked up", "match slots of another kind")
    if path := fields["file"].file():
        with fields["file"].catching():
            table = node.source.table(path, [column.text() for column in columns.values()])
            match = {slot: find_column(table, column.text(), column) for slot, column in columns.items()}
            rows = _rows(table, {match[slot]: slots[slot].type for slot in match})
            rows = rows[:-1] if table.ends_in_total else rows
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


def _rows(table: Table, types: Mapping[str, str]) -> tuple[Mapping[str, str], ...]:
    """Dates and times get the form of slot values. Any other text in their columns, such as `Friday`, is kept."""
    rows = tuple(dict(row.cells) for row in table.rows)
    dates = DateColumn(row[column] for column, kind in types.items() if kind == "date" for row in rows)
    for column, kind in types.items():
        values: dict[str, str] = {}
        for row, cells in zip(table.rows, rows, strict=True) if kind in ("date", "time") else ():
            cell = cells[column]
            if cell not in values:
                values[cell] = (dates.iso(cell, table.place(row)) if kind == "date" else read_time(cell)) or cell
            cells[column] = values[cell]
    return rows
