"""A turn on a telephone's keypad, whose keys give a value as its words would."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from dialogue.slots.strings import lengths_of
from dialogue.task.model import Slot, Task
from dialogue.task.phone_numbers import NATIONAL_DIGITS
from dialogue.understanding.acts import CommandName
from dialogue.understanding.context import Context
from dialogue.understanding.parsing.fills import ANSWER, CHOICE, COMMAND, Meaning
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.semantics import TurnSemantics
from dialogue.understanding.words.tokens import Token
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.parses import Tags

KEYS = "0123456789*#ABCD"
MOST_KEYS = 40  # in one turn
MENU_KEYS = 9
_COMMANDS: dict[str, CommandName] = {"*": "repeat", "0": "agent", "": "skip"}  # the last is "#" alone
_KEYED_LENGTHS = {"yes-no": (1,), "choice": (1,), "menu": (1,), "date": (4, 6, 8), "past-date": (6, 8)}


class Keying(NamedTuple):
    """What the keys mean at one question."""

    kind: str  # `yes-no`, `choice`, `menu`, or the type of the slot
    slot: Slot | None = None
    length: int | None = None  # after so many keys, the turn is over
    values: Sequence[str] = ()  # of a list, as this caller has it


def keying(task: Task, context: Context) -> Keying | None:
    """How the answer is keyed, or None if it cannot be."""
    if context.confirming:
        return Keying("choice" if context.choosing else "yes-no", None, 1)
    subtask = task.subtask(context.subtask)
    still_open = [name for name in subtask.required or subtask.slots if name not in context.filled]
    names = [context.asking] if context.asking else still_open
    if not names:
        return None
    slot = task.slots[names[0]]
    if slot.type == "yes_no":
        return Keying("yes-no", slot, 1)
    values = context.offered if slot.fields else context.lists.get(slot.name) or list(slot.values)
    if values and (len(values) <= MENU_KEYS or slot.templates) and not slot.private:
        return Keying("menu", slot, 1, values)
    if slot.type == "digits" or (slot.type == "code" and "A" not in slot.pattern):
        begun = context.unfinished.get(slot.name)
        lengths, count = lengths_of(slot), int(begun.parts.get("count", 0) if begun else 0)
        return Keying("digits", slot, max(lengths) - count if lengths else None)
    if slot.type == "phone":  # a number may begin with a 1, so ten keys do not end it
        parts = begun.parts if (begun := context.unfinished.get(slot.name)) else {}
        return Keying("phone", slot, NATIONAL_DIGITS - len(parts["said"].split()) if parts else NATIONAL_DIGITS + 1)
    if values and all(value.isdigit() for value in values) and not slot.fields:
        return Keying("digits", slot, None, values)
    if slot.type == "date":
        return Keying("past-date" if slot.prefer == "past" else "date", slot, 8)
    is_keyable = slot.type in ("number", "money", "time", "month")
    return Keying(slot.type, slot, 4 if slot.type in ("time", "month") else None) if is_keyable else None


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


def parse_keys(keys: str, semantics: TurnSemantics) -> ParsedTurn:
    """The keys are one token, which is one mention or none."""
    pressed, how = keys[:MOST_KEYS].partition("#")[0], keying(semantics.task, semantics.context)
    slot, tags, span = how and how.slot, how and _tags(pressed, how), range(1)
    if slot and tags:
        name, value = slot.name, semantics.value(slot.name, tags, semantics.known)
    elif tags:
        name, value = ANSWER if tags[0][0] == "answer" else CHOICE, tags[0][1]
    else:
        name, value, slot = COMMAND, _COMMANDS.get(pressed), None
    mentions = [Mention(name, slot, Meaning(value), value, tags or (), span, span, 1.0)] if value else []
    return ParsedTurn([Token(pressed or "#", "numeral")], mentions, [span] * len(mentions), [])


def _tags(pressed: str, how: Keying) -> Tags | None:
    """The tags that the slot's grammar would give for the same value."""
    values = how.values
    match how.kind:
        case "yes-no" if pressed in ("1", "2"):
            return (("answer", "yes" if pressed == "1" else "no"),)
        case "choice" if pressed in ("1", "2", "3"):
            return (("answer", "no") if pressed == "3" else ("choice", pressed),)
        case "menu" if pressed.isdigit() and 0 < int(pressed) <= len(values):
            return (("value", values[int(pressed) - 1]),)
        case "digits" if pressed.isdigit():
            return ((("value", pressed),) if pressed in values else None) if values else (("d", pressed),)
        case "phone" if pressed.isdigit() and pressed != "0":
            return (("d", pressed),)
        case "number" | "money" if re.fullmatch(r"\d+(\*\d+)?|\*\d+", pressed):
            whole, _, fraction = pressed.partition("*")
            return ("n", whole or "0"), ("d", fraction)
        case "time" if re.fullmatch(r"\d{1,4}", pressed) and pressed != "0":
            hour, minute = (pressed[:-2], pressed[-2:]) if pressed[2:] else (pressed, "0")
            clock = [("clock", "24")] if hour[0] == "0" else []
            return *_fields(hour=hour, minute=minute), *clock
        case "month" if re.fullmatch(r"\d{4}(\d\d)?", pressed):
            return _fields(month=pressed[:2], **{"year" if pressed[4:] else "short_year": pressed[2:]})
        case "date" | "past-date" if re.fullmatch(r"(0[1-9]|1[0-2])\d\d(\d\d|\d{4})?", pressed):
            year = {"short_year" if len(pressed) == 6 else "year": pressed[4:]} if pressed[4:] else {}
            return _fields(month=pressed[:2], day=pressed[2:4], **year)
    return None


def _fields(**numbers: str) -> Tags:
    return tuple(tag for part, number in numbers.items() for tag in (("part", part), ("n", number)))
