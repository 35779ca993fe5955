"""Gathers the values of slots that take several, and sorts those of repeated items into their items."""

from collections.abc import Sequence
from typing import NamedTuple

from dialogue.slots.value import Flaw, Guess, Value
from dialogue.task.model import Item, Slot, SlotValue, Task, as_list
from dialogue.understanding.fills import Meaning, meaning_of
from dialogue.understanding.result import UNSURE
from recognizer.interface.recognition import Heard


class Gathered(NamedTuple):
    slots: dict[str, SlotValue]
    confidence: dict[str, float]  # that of a slot's least sure value
    flaws: dict[str, Value]


def gathered(heard: Sequence[Heard], task: Task) -> Gathered:
    lists: dict[str, list[str]] = {}
    items: dict[str, list[Item]] = {}
    result = Gathered({}, {}, {})
    for each in heard:
        slot, meaning = task.slots.get(str(each.fill.slot)), meaning_of(each.fill)
        if not (slot and each.fill.several):
            continue
        if isinstance(meaning.value, Flaw):
            result.flaws[slot.name] = meaning.value
            continue
        name, confidence = (
            slot.group or slot.name,
            min(each.confidence, UNSURE if isinstance(meaning.value, Guess) else 1),
        )
        result.confidence[name] = min(result.confidence.get(name, 1.0), confidence)
        if slot.group:
            _add(items.setdefault(name, []), slot, meaning, task.slots[name])
        else:
            lists[name] = _with(lists.get(name, []), meaning)
    result.slots.update({**lists, **items})
    return result


def _with(values: list[str], meaning: Meaning) -> list[str]:
    """In "ham, no, bacon", the second takes the place of the first."""
    return list(dict.fromkeys([*(values[:-1] if meaning.amends else values), str(meaning)]))


def _add(items: list[Item], slot: Slot, meaning: Meaning, group: Slot) -> None:
    """An item ends at "and a", at a count, and where it would get a second value for a slot that takes one."""
    repeats = bool(items) and not slot.many and (slot.name in items[-1] or slot.name == group.count)
    if not items or (not meaning.amends and (repeats or (meaning.opens_item and not slot.many))):
        items.append({})
    items[-1][slot.name] = _with(as_list(items[-1].get(slot.name, [])), meaning) if slot.many else str(meaning)
