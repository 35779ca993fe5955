"""A turn on a telephone's keypad, which is read as the words that the keys stand for."""

import re
from dataclasses import replace
from typing import NamedTuple

from dialogue.slots.calendar import MONTHS
from dialogue.slots.strings import lengths_of
from dialogue.task.model import Item, Slot, Slots, Task
from dialogue.understanding.context import Context
from dialogue.understanding.result import Command, Understanding
from dialogue.understanding.understander import Understander
from recognizer.base.errors import PhrasewiseError

KEYS = "0123456789*#ABCD"
MOST_KEYS = 40  # in one turn
MENU_KEYS = 9
_COMMANDS: dict[str, Command] = {"*": "repeat", "0": "agent", "": "skip"}  # the last is "#" alone
_KEYED_LENGTHS = {"yes-no": (1,), "choice": (1,), "menu": (1,), "date": (4, 6, 8), "past-date": (6, 8)}


class Keying(NamedTuple):
    """What the keys mean at one question."""

    kind: str  # `yes-no`, `choice`, `menu`, or the type of the slot
    slot: Slot | None = None
    length: int | None = None  # after so many keys, the turn is over


def keying(task: Task, context: Context) -> Keying | None:
    """None where the answer cannot be keyed."""
    if context.confirming:
        return Keying("choice" if context.choosing else "yes-no", None, 1)
    subtask = task.subtask(context.subtask)
    names = (
        [context.asking]
        if context.asking
        else [n for n in subtask.required or subtask.slots if n not in context.filled]
    )
    if not names:
        return None
    slot = task.slots[names[0]]
    if slot.type == "yes_no":
        return Keying("yes-no", slot, 1)
    if slot.type == "list" and len(slot.values) <= MENU_KEYS and not slot.private:
        return Keying("menu", slot, 1)
    if slot.type == "digits" or (slot.type == "code" and "A" not in slot.pattern):
        begun = context.unfinished.get(slot.name)
        lengths = lengths_of(slot)
        return Keying(
            "digits", slot, max(lengths) - int(begun.parts.get("count", 0) if begun else 0) if lengths else None
        )
    if slot.type == "list" and all(value.isdigit() for value in slot.values):
        return Keying("digits", slot)
    if slot.type == "date":
        return Keying("past-date" if slot.prefer == "past" else "date", slot, 8)
    return (
        Keying(slot.type, slot, 4 if slot.type == "time" else None)
        if slot.type in ("number", "money", "time")
        else None
    )


def is_keyed(line: str, task: Task, context: Context) -> bool:
    """Whether a typed line stands for keys: it ends in "#", or its figures would mean nothing else here."""
    if not re.fullmatch(r"[\d*]*#|\*|[0-9]+", line):
        return False
    if not line.isdigit():
        return True
    how, subtask = keying(task, context), task.subtasks.get(context.subtask or "")
    slots = [task.slots[name] for name in ([context.asking] if context.asking else subtask.slots if subtask else ())]
    numeric = any(s.type in ("number", "money", "digits") or any(map(str.isdigit, s.values)) for s in slots)
    return bool(how) and len(line) in _KEYED_LENGTHS.get(how.kind if how else "", ()) and not numeric


def check_keys(keys: str) -> None:
    if not isinstance(keys, str) or set(keys) - set(KEYS):
        raise PhrasewiseError("keys are given as text, of 0 to 9, * and #", hint='write "4217#"')


def understand_keys(keys: str, understander: Understander, context: Context) -> Understanding:
    check_keys(keys)
    if not keys:
        return Understanding("silence", typed=True)
    pressed, how = keys[:MOST_KEYS].partition("#")[0], keying(understander.task, context)
    if how and how.slot and how.kind == "menu" and pressed.isdigit() and 0 < int(pressed) <= len(how.slot.values):
        return _chosen(how.slot, list(how.slot.values)[int(pressed) - 1])
    if pressed in _COMMANDS and not (pressed == "0" and how and how.kind in ("digits", "number", "money")):
        return Understanding("understood", command=_COMMANDS[pressed], command_confidence=1.0, typed=True)
    words = how and _words(pressed, how.kind)
    if not words:
        return Understanding("rejected", typed=True)
    return understander.text(words, replace(context, asking=how.slot.name) if how and how.slot else context)


def _chosen(slot: Slot, value: str) -> Understanding:
    item: Item = {slot.name: [value] if slot.many else value}
    slots: Slots = {slot.group: [item]} if slot.group else item
    return Understanding("understood", slots, dict.fromkeys(slots, 1.0), typed=True)


def _words(pressed: str, kind: str) -> str | None:
    match kind:
        case "yes-no":
            return {"1": "yes", "2": "no"}.get(pressed)
        case "choice":
            return {"1": "the first one", "2": "the second one", "3": "neither"}.get(pressed)
        case "digits" if pressed.isdigit():
            return pressed
        case "number" | "money" if re.fullmatch(r"\d+(\*\d+)?|\*\d+", pressed):
            whole, _, fraction = pressed.partition("*")
            return f"{int(whole or 0)}{fraction and '.'}{fraction}{' dollars' * (kind == 'money')}"
        case "time" if re.fullmatch(r"\d{1,4}", pressed):
            return f"{pressed[:-2]}:{pressed[-2:]}" if pressed[2:] else f"{int(pressed)}:00"
        case "date" | "past-date" if re.fullmatch(r"(0[1-9]|1[0-2])\d\d(\d\d|\d{4})?", pressed):
            month, day, year = int(pressed[:2]), int(pressed[2:4]), pressed[4:]
            return f"{month}/{day}/{year}" if year else f"{MONTHS[month - 1]} {day}"
    return None
