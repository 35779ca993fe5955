"""Reads what the hooks `choices` and `fetch` return, and refuses what is not of the declared type."""

from collections.abc import Callable, Mapping, Sequence

from dialogue.task.model import Record, Slot, SlotValue, likeness
from dialogue.task.records import LONGEST_TEXT, MOST_RECORDS, described_value, written_value
from dialogue.task.templates import value_fault


class Unusable(ValueError):
    """Its arguments say what the hook should return, and perhaps what is wrong. They never hold the answer itself."""


def read_choices(answer: object, slot: Slot) -> tuple[Sequence[str] | None, dict[str, Record]]:
    """The values, and for a slot with fields, their records."""
    entries = "mappings with an `id` and the fields" if slot.fields else "values as the slot writes them"
    wanted = f"None, or a list of {entries}"
    if answer is None:
        return None, {}
    if not isinstance(answer, list):
        raise Unusable(wanted)
    if len(answer) > MOST_RECORDS:
        raise Unusable(wanted, f"it has more than {MOST_RECORDS:,} entries")
    if slot.fields:
        records = _records(answer, slot, wanted)
        return tuple(records), records
    values = [written_value(each, slot) for each in answer]
    if None in values:
        raise Unusable(wanted)
    if slot.type != "list":
        return tuple(dict.fromkeys(filter(None, values))), {}
    listed = {likeness(value): value for value in slot.values}
    return tuple({likeness(value): listed.get(likeness(value), value) for value in filter(None, values)}.values()), {}


def read_fact(answer: object, fact: Slot, masked: Callable[[str], str]) -> SlotValue | Record | None:
    """`masked` hides the call's secrets in free text."""
    if answer is None:
        return None
    if fact.fields:
        if not isinstance(answer, Mapping):
            raise Unusable("None, or a mapping of the fact's fields")
        record = _record(answer, fact, "", {})
        return {key: masked(value) if _is_text(fact.fields[key]) else value for key, value in record.items()}
    values = [described_value(each, fact) for each in (answer if fact.many and isinstance(answer, list) else [answer])]
    if None in values:
        raise Unusable(f"None, or a value of the fact: {_hint(fact)}")
    texts = [masked(value) if _is_text(fact) else value for value in filter(None, values)]
    return texts if fact.many else texts[0]


def _records(answer: Sequence[object], slot: Slot, wanted: str) -> dict[str, Record]:
    records: dict[str, Record] = {}
    read: dict[tuple[str, str], str | None] = {}
    for number, entry in enumerate(answer, 1):
        if not isinstance(entry, Mapping):
            raise Unusable(wanted, f"entry {number} is no mapping")
        given = entry.get("id")
        id = str(given).strip() if isinstance(given, str | int) and not isinstance(given, bool) else ""
        if not 0 < len(id) <= LONGEST_TEXT or id in records:
            raise Unusable(wanted, f"record {number} has {'the id of an earlier one' if id in records else 'no id'}")
        records[id] = _record(entry, slot, f" of record {number}", read)
    return records


def _record(entry: Mapping[str, object], slot: Slot, which: str, read: dict[tuple[str, str], str | None]) -> Record:
    """Keys that are no fields are passed over. `read` has the texts met before, which a diary repeats."""
    record = {}
    for key, field in slot.fields.items():
        if (given := entry.get(key)) is None or given == "":
            continue
        if not isinstance(given, str):
            value = described_value(given, field)
        elif (value := read.get((key, given))) is None:
            value = read[key, given] = described_value(given, field)
        if value is None:
            raise Unusable(f"each field in its type: {_hint(field)}", f"the field '{key}'{which} is of the wrong type")
        record[key] = value
    return record


def _is_text(slot: Slot) -> bool:
    return slot.type == "text" or (slot.type == "list" and not slot.values)


def _hint(slot: Slot) -> str:
    return value_fault("", slot) or (f"one of {', '.join(list(slot.values)[:10])}" if slot.values else "a text")
