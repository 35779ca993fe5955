"""Manifests of labelled field data, as JSON Lines or as a table."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from dialogue.base.console import print_notes
from dialogue.base.suggest import closest, suggest
from dialogue.call.recorded import read_state
from dialogue.evaluation.records import Sample
from dialogue.files import DateColumn, clean, column_name, read_table, read_text, resolve, straighten
from dialogue.task.cell_values import CellValues
from dialogue.task.model import Slot, Task
from recognizer.base.errors import PhrasewiseError, Place

_FIELDS = ("id", "audio", "text", "subtask", "category", "speaker", "today")
_JSON_SUFFIXES = (".jsonl", ".ndjson", ".json")
_ROW_START = re.compile(r"[^\s,]")
_UNIT = re.compile(r"[(\[].{0,20}[)\]]|yyyy.*|.*yy|hh.mm.*|text|string|path|file|unit|units|-+", re.IGNORECASE)
_ROW_HINT = 'write one object a line, like {"id": "u1", "audio": "u1.wav", "slots": {"city": "Boston"}}'


class _Entry(NamedTuple):
    """A row as it was written."""

    place: Place
    fields: Mapping[str, str]  # all of _FIELDS
    slots: Mapping[str, Any]  # text, or a list for a slot with several values
    state: Any = None


def read_manifest(path: Path, task: Task, today: date, labelled: bool = True) -> list[Sample]:
    """Reads a manifest. `today` is the rows' default date. A label that the task cannot return gets a warning.

    Unless `labelled`, rows may come without their slots.
    """
    text = read_text(path)
    is_json = text.lstrip().startswith(("{", "[")) or path.suffix.lower() in _JSON_SUFFIXES
    entries = list(_json_entries(path, text, task, labelled) if is_json else _table_entries(path, task, labelled))
    if not entries:
        raise PhrasewiseError("the manifest has no rows", Place(str(path)))

    dates = DateColumn(_date_cells(entries, task))
    labels = {name: CellValues(slot, dates) for name, slot in task.slots.items()}
    samples, doubts = [], list[str]()

    def read(day: date, place: Place, name: str, cell: str) -> str:
        if not (value := labels[name].value(cell, day, place)):
            doubts.append(f"{place}: '{cell}' is not a value that the slot {name} can have")
        return value or cell

    lines: dict[str, int | None] = {}
    for number, (place, fields, written, state) in enumerate(entries, 1):
        id = fields["id"] or f"row-{number}"
        if id in lines:
            raise PhrasewiseError(f"the id '{id}' is also on line {lines[id]}", place, "give each row its own id")
        lines[id] = place.line
        day = _today(fields["today"], dates, place) if fields["today"] else today
        slots = {}
        for name, cell in written.items():
            slots[name] = _label(cell, task.slots[name], task, partial(read, day, place), place)
        if slots and not (fields["audio"] or fields["text"]):
            doubts.append(f"{place}: this row has a label but neither audio nor text, so it can only be wrong")
        by_flow = {f"{each.flow}.{each.written_name}": name for name, each in task.subtasks.items() if each.flow}
        subtask = _known(
            by_flow.get(fields["subtask"], fields["subtask"]) or task.subtask().name, task.subtasks, "subtask", place
        )
        sample = Sample(
            id=id,
            subtask=subtask,
            today=day,
            slots=slots,
            audio=resolve(path.absolute().parent, fields["audio"]) if fields["audio"] else None,
            text=fields["text"],
            category=column_name(fields["category"]).replace("_", "-"),
            speaker=fields["speaker"],
            state=read_state(state, subtask if fields["subtask"] else None, day, task, place) if state else None,
        )
        samples.append(sample)
    print_notes(doubts)
    return samples


def _label(cell: Any, slot: Slot, task: Task, read: Callable[[str, str], str], place: Place) -> Any:
    """In a table, several values are separated by `|` or `;`, and items are written as JSON."""
    if not (slot.many or slot.each):
        return read(slot.name, _text(cell, slot.name, place))
    if isinstance(cell, str):
        cell = _json(cell, place) if cell.startswith("[") else re.split(r"\s*[|;]\s*", cell)
    if not isinstance(cell, list) or (slot.each and not all(isinstance(item, dict) for item in cell)):
        raise PhrasewiseError(f'"{slot.name}" must be a list{" of objects" if slot.each else ""}', place, _ROW_HINT)
    if slot.many:
        return [read(slot.name, _text(each, slot.name, place)) for each in cell]
    members = {name: task.slots[name] for name in slot.each}
    named = [{_known(name, members, "item slot", place): value for name, value in item.items()} for item in cell]
    return [{name: _label(value, members[name], task, read, place) for name, value in item.items()} for item in named]


def _json_rows(path: Path, text: str) -> Iterator[tuple[Place, Any]]:
    """Reads rows that stand one on each line, or all in one array."""
    if not text.lstrip().startswith("["):
        lines = ((Place(str(path), number, source=line), line) for number, line in enumerate(text.split("\n"), 1))
        yield from ((place, _json(line, place)) for place, line in lines if line.strip())
        return
    rows, text = _json(text, Place(str(path))), straighten(text)
    at, decoder = text.index("[") + 1, json.JSONDecoder(strict=False)
    line, counted = 1, 0
    for row in rows:
        at = found.start() if (found := _ROW_START.search(text, at)) else at
        line, counted = line + text.count("\n", counted, at), at
        yield Place(str(path), line), row
        with suppress(ValueError):
            at = decoder.raw_decode(text, at)[1]


def _json_entries(path: Path, text: str, task: Task, labelled: bool) -> Iterator[_Entry]:
    for place, written in _json_rows(path, text):
        row = {column_name(key): value for key, value in _as_object(written, place).items()}
        if "state" in row and ("secret" in row or "keys" in row):  # a recorded turn with nothing to recognize
            continue
        if labelled and "slots" not in row:
            hint = 'give the right values as "slots"; out-of-task speech has "slots": {}'
            raise PhrasewiseError("this row has no label", place, hint)
        if "audio" not in row and "text" not in row:
            raise PhrasewiseError('this row has neither "audio" nor "text"', place, _ROW_HINT)
        fields = {name: _text(row.get(name), name, place) for name in _FIELDS}
        yield _Entry(place, fields, _json_slots(row.get("slots"), task, place), row.get("state"))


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
    rows = [row for row in (table.rows[:-1] if table.ends_in_total else table.rows) if not _is_units(row.cells)]
    for row in rows:
        place = table.place(row)
        slots = (
            _json_slots(_as_object(_json(row.cells["slots"], place), place), task, place)
            if row.cells.get("slots")
            else {}
        )
        slots |= {name: row.cells[column] for column, name in slot_columns.items() if row.cells.get(column)}
        yield _Entry(place, {name: row.cells.get(name, "") for name in _FIELDS}, slots)


def _is_units(cells: Mapping[str, str]) -> bool:
    """Whether a row only says what its columns hold: "(file)", "YYYY-MM-DD"."""
    filled = [cell for cell in cells.values() if cell]
    return len(filled) > 1 and all(map(_UNIT.fullmatch, filled))


def _json(text: str, place: Place) -> Any:
    """Numbers are kept as they were written. `place` has no line if the text is a whole file."""
    for attempt in (text, straighten(text)):
        try:
            return json.loads(attempt, parse_int=str, parse_float=str, parse_constant=str, strict=False)
        except json.JSONDecodeError as error:
            cause, line, column = (
                f"this is not JSON: {error.msg.removesuffix(' at').lower()}",
                error.lineno,
                error.colno,
            )
        except RecursionError:
            cause, line, column = "this JSON is nested too deeply", 1, 1
    raise PhrasewiseError(cause, Place(place.file, place.line or line, column, text.split("\n")[line - 1]), _ROW_HINT)


def _as_object(value: Any, place: Place) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise PhrasewiseError("this is not a JSON object", Place(place.file, place.line, 1, place.source), _ROW_HINT)
    return value


def _json_slots(slots: Any, task: Task, place: Place) -> dict[str, Any]:
    if slots and not isinstance(slots, dict):
        raise PhrasewiseError('"slots" must map each slot to its value', place, _ROW_HINT)
    values = {name: value.strip() if isinstance(value, str) else value for name, value in (slots or {}).items()}
    return {_known(name, task.slots, "slot", place): value for name, value in values.items() if value not in (None, "")}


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
        yield from (clean(str(cell)) for name, cell in entry.slots.items() if task.slots[name].type == "date")


def _today(cell: str, dates: DateColumn, place: Place) -> date:
    if iso := dates.iso(clean(cell), place):
        return date.fromisoformat(iso)
    raise PhrasewiseError(f"today is '{cell}', which is not a date", place, "write it as YYYY-MM-DD")
