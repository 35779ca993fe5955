"""Manifests of labelled field data, as JSON Lines or as a table."""

import json
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from dialogue.base.console import print_notes
from dialogue.base.suggest import closest, suggest
from dialogue.evaluation.labels import Labels
from dialogue.evaluation.records import Sample
from dialogue.files import DateColumn, clean, column_name, read_table, read_text, resolve, straighten
from dialogue.task.model import Task
from recognizer.base.errors import PhrasewiseError, Place

_FIELDS = ("id", "audio", "text", "subtask", "category", "speaker", "today")
_JSON_SUFFIXES = (".jsonl", ".ndjson", ".json")
_ROW_HINT = 'write one object a line, like {"id": "u1", "audio": "u1.wav", "slots": {"city": "Boston"}}'


class _Entry(NamedTuple):
    """A row as it was written."""

    place: Place
    fields: Mapping[str, str]  # all of _FIELDS
    slots: Mapping[str, str]


def read_manifest(path: Path, task: Task, today: date, labelled: bool = True) -> list[Sample]:
    """`today` is for the rows that do not give their own. A label that the task cannot return is kept, and noted.

    Unless `labelled`, rows may come without their slots.
    """
    text = read_text(path)
    is_json = text.lstrip().startswith(("{", "[")) or path.suffix.lower() in _JSON_SUFFIXES
    entries = list(_json_entries(path, text, task, labelled) if is_json else _table_entries(path, task, labelled))
    if not entries:
        raise PhrasewiseError("the manifest has no rows", Place(str(path)))

    dates = DateColumn(_date_cells(entries, task))
    labels = {name: Labels(slot, dates) for name, slot in task.slots.items()}
    samples, doubts = [], []
    lines: dict[str, int | None] = {}
    for number, (place, fields, written) in enumerate(entries, 1):
        id = fields["id"] or f"row-{number}"
        if id in lines:
            raise PhrasewiseError(f"the id '{id}' is also on line {lines[id]}", place, "give each row its own id")
        lines[id] = place.line
        day = _today(fields["today"], dates, place) if fields["today"] else today
        slots = {}
        for name, cell in written.items():
            value = labels[name].value(cell, day, place)
            slots[name] = value or cell
            if not value:
                doubts.append(f"{place}: '{cell}' is not a value that the slot {name} can have")
        if slots and not (fields["audio"] or fields["text"]):
            doubts.append(f"{place}: this row has a label but neither audio nor text, so it can only be wrong")
        sample = Sample(
            id=id,
            subtask=_known(fields["subtask"] or next(iter(task.subtasks)), task.subtasks, "subtask", place),
            today=day,
            slots=slots,
            audio=resolve(path.absolute().parent, fields["audio"]) if fields["audio"] else None,
            text=fields["text"],
            category=column_name(fields["category"]).replace("_", "-"),
            speaker=fields["speaker"],
        )
        samples.append(sample)
    print_notes(doubts)
    return samples


def _json_entries(path: Path, text: str, task: Task, labelled: bool) -> Iterator[_Entry]:
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip():
            continue
        place = Place(str(path), number, source=line)
        row = {column_name(key): value for key, value in _json_object(line, place).items()}
        if labelled and "slots" not in row:
            hint = 'give the right values as "slots"; out-of-task speech has "slots": {}'
            raise PhrasewiseError("this row has no label", place, hint)
        if "audio" not in row and "text" not in row:
            raise PhrasewiseError('this row has neither "audio" nor "text"', place, _ROW_HINT)
        fields = {name: _text(row.get(name), name, place) for name in _FIELDS}
        yield _Entry(place, fields, _json_slots(row.get("slots"), task, place))


def _table_entries(path: Path, task: Task, labelled: bool) -> Iterator[_Entry]:
    """A slot has a column of its own, named `city` or `slots.city`, or all are JSON in a column `slots`."""
    slot_columns = {
        column: name
        for name in task.slots
        for column in (column_name(name), f"slots.{column_name(name)}")
        if column not in (*_FIELDS, "slots")
    }
    known = [*_FIELDS, "slots", *slot_columns]
    table = read_table(path, known)
    header = Place(str(path), table.line)
    if not {"audio", "text"} & set(table.columns):
        hint = f"the header has: {', '.join(table.columns)}"
        raise PhrasewiseError("a manifest needs a column named audio or text", header, hint)
    unused = [name for name in known if name not in table.columns and name != "slots" and "." not in name]
    for column in table.columns:
        if column not in known and (meant := closest(column, unused)) and meant not in column.split("_"):
            raise PhrasewiseError(f"unknown column '{column}'", header, f"did you mean '{meant}'? If not, rename it")
    if labelled and not {"slots", *slot_columns} & set(table.columns):
        hint = f"add a column for each slot that is said: {', '.join(task.slots)}"
        raise PhrasewiseError("no column holds labels", header, hint)
    for row in table.rows:
        place = table.place(row)
        slots = _json_slots(_json_object(row.cells["slots"], place), task, place) if row.cells.get("slots") else {}
        slots |= {name: row.cells[column] for column, name in slot_columns.items() if row.cells.get(column)}
        yield _Entry(place, {name: row.cells.get(name, "") for name in _FIELDS}, slots)


def _json_object(text: str, place: Place) -> dict[str, Any]:
    """Numbers are kept as they were written."""
    for attempt in (text, straighten(text)):
        try:
            value = json.loads(attempt, parse_int=str, parse_float=str, parse_constant=str, strict=False)
        except json.JSONDecodeError as error:
            cause, column = f"this is not JSON: {error.msg.removesuffix(' at').lower()}", error.colno
        except RecursionError:
            cause, column = "this JSON is nested too deeply", 1
        else:
            if isinstance(value, dict):
                return value
            cause, column = "this is not a JSON object", 1
    raise PhrasewiseError(cause, Place(place.file, place.line, column, text), _ROW_HINT)


def _json_slots(slots: Any, task: Task, place: Place) -> dict[str, str]:
    if slots and not isinstance(slots, dict):
        raise PhrasewiseError('"slots" must map each slot to its value', place, _ROW_HINT)
    values = {name: _text(value, name, place) for name, value in (slots or {}).items()}
    return {_known(name, task.slots, "slot", place): value for name, value in values.items() if value}


def _text(value: Any, name: str, place: Place) -> str:
    if isinstance(value, dict | list):
        raise PhrasewiseError(f'"{name}" must be one piece of text', place, _ROW_HINT)
    return "" if value is None else str(value).strip()


def _known(name: str, names: Mapping[str, object], kind: str, place: Place) -> str:
    """The name as the task writes it."""
    if name in names:
        return name
    for known in names:
        if column_name(known) == column_name(name):
            return known
    raise PhrasewiseError(f"the task has no {kind} '{name}'", place, suggest(name, names))


def _date_cells(entries: Iterable[_Entry], task: Task) -> Iterator[str]:
    for entry in entries:
        yield clean(entry.fields["today"])
        yield from (clean(cell) for name, cell in entry.slots.items() if task.slots[name].type == "date")


def _today(cell: str, dates: DateColumn, place: Place) -> date:
    if iso := dates.iso(clean(cell), place):
        return date.fromisoformat(iso)
    raise PhrasewiseError(f"today is '{cell}', which is not a date", place, "write it as YYYY-MM-DD")
