"""The table of slot types."""

import re
from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from dialogue.slots.addresses import address_grammar, read_address
from dialogue.slots.calendar import say_date
from dialogue.slots.dates import date_log_prior, read_date
from dialogue.slots.emails import email_grammar, email_log_prior, read_email, say_email
from dialogue.slots.lists import list_grammar, read_listed, say_listed
from dialogue.slots.months import read_month, say_month
from dialogue.slots.numbers import (
    amount_grammar,
    minutes_in,
    read_duration,
    read_money,
    read_number,
    say_duration,
    say_money,
    say_number,
)
from dialogue.slots.phones import phone_grammar, phone_log_prior, read_phone, say_phone
from dialogue.slots.strings import code_grammar, digits_grammar, read_string, say_string, spelled_name, string_log_prior
from dialogue.slots.times import minutes_of, read_time, say_time
from dialogue.slots.value import Guess, Hints, Value
from dialogue.task.builtin import Medium, builtin
from dialogue.task.model import Slot, SlotType, SlotValue, likeness
from recognizer.grammar.expression import VOID, Expr
from recognizer.grammar.parses import Tags

SPELLED_BACK = ("name", "text", "address", "email", "spelling", "code")  # a caller may ask to hear these spelled

Grammar = tuple[Expr, dict[str, Expr]]  # how values are said, and the rules that this needs beside the built-in ones


def _rule(slot: Slot, medium: Medium) -> Grammar:
    rules = {"date": "past_date" if slot.prefer == "past" else "date", "month": "calendar_month", "name": "person_name"}
    return builtin(rules.get(slot.type, slot.type)), {}


class _Type(NamedTuple):
    read: Callable[[Slot, Tags, Hints], Value | None]
    say: Callable[[Slot, str, date], str] = lambda slot, value, today: value
    log_prior: Callable[[Slot, Tags, Value, date], float] = lambda slot, tags, value, today: 0.0
    grammar: Callable[[Slot, Medium], Grammar] = _rule
    rank: Callable[[str], float] | None = None  # for a type whose values have an order


_TYPES: dict[SlotType, _Type] = {
    "list": _Type(read_listed, say_listed, grammar=list_grammar),
    "date": _Type(read_date, say_date, date_log_prior, rank=lambda day: date.fromisoformat(day).toordinal()),
    "month": _Type(read_month, say_month, rank=lambda month: 12 * int(month[:4]) + int(month[5:])),
    "time": _Type(read_time, say_time, rank=minutes_of),
    "duration": _Type(read_duration, say_duration, grammar=amount_grammar, rank=minutes_in),
    "number": _Type(read_number, say_number, grammar=amount_grammar, rank=float),
    "money": _Type(read_money, say_money, grammar=amount_grammar, rank=float),
    "digits": _Type(read_string, say_string, string_log_prior, digits_grammar),
    "code": _Type(read_string, say_string, string_log_prior, code_grammar),
    "spelling": _Type(read_string, say_string, string_log_prior),
    "name": _Type(lambda slot, tags, hints: spelled_name(tags), log_prior=string_log_prior),
    "text": _Type(lambda slot, tags, hints: dict(tags).get("text", "")),
    "phone": _Type(read_phone, say_phone, phone_log_prior, phone_grammar),
    "email": _Type(read_email, say_email, email_log_prior, email_grammar),
    "address": _Type(read_address, grammar=address_grammar),
    "yes_no": _Type(lambda slot, tags, hints: dict(tags)["answer"]),
    "items": _Type(lambda slot, tags, hints: None, grammar=lambda slot, medium: (VOID, {})),
}


def grammar_of(slot: Slot, medium: Medium) -> Grammar:
    return _TYPES[slot.type].grammar(slot, medium)


def read(slot: Slot, tags: Tags, hints: Hints) -> Value | None:
    """What the tags of a slot's words come to; None if they mean nothing here."""
    value = _TYPES[slot.type].read(slot, tags, hints)
    return Guess(value) if isinstance(value, str) and ("unsure", "yes") in tags else value


def log_prior(slot: Slot, tags: Tags, value: Value, today: date) -> float:
    """How likely a value is to have been spoken in this way, beyond what its grammar's tags say."""
    return _TYPES[slot.type].log_prior(slot, tags, value, today)


def say(slot: Slot, value: str, today: date) -> str:
    """How a value is read back: "Friday, June 20th", "4:30 PM", "M O R G A N"."""
    return _TYPES[slot.type].say(slot, value, today)


def spell(slot: Slot, value: str, today: date) -> str:
    """A value letter by letter, for a caller who asks: "D A N A, W U"."""
    if slot.type not in ("name", "text", "address"):
        return say(slot, value, today)
    return ", ".join(" ".join(word.upper()) for word in re.findall(r"[^\W_]+", value.replace("'", "")))


def rank(slot: Slot, value: str) -> float:
    """A number by which the values of an ordered type compare: days, minutes or the amount."""
    ranking = _TYPES[slot.type].rank
    assert ranking
    return ranking(value)


def same(slot: Slot, value: str, other: str) -> bool:
    ranking = _TYPES[slot.type].rank
    return ranking(value) == ranking(other) if ranking else likeness(value) == likeness(other)


def as_text(value: SlotValue) -> str:
    """Any value on one line, for tables and logs."""
    if isinstance(value, str):
        return value
    entries = [each if isinstance(each, str) else " ".join(filter(None, map(as_text, each.values()))) for each in value]
    return ("; " if value and not isinstance(value[0], str) else ", ").join(entries)
