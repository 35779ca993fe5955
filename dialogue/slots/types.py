"""The table of slot types."""

from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from dialogue.slots.dates import date_log_prior, read_date, say_date
from dialogue.slots.grammars import Medium, builtin, builtin_rules
from dialogue.slots.numbers import read_number
from dialogue.slots.strings import digits_grammar, read_string, say_string, string_log_prior
from dialogue.slots.times import read_time, say_time
from dialogue.slots.value import Hints, Value
from dialogue.task.model import Slot, SlotType, Values
from recognizer.grammar.expression import Alt, Expr, Seq, Tag, Word
from recognizer.grammar.parses import Tags

NO_ARTICLE_LOG_PRIOR = -2.0  # of "Best of Enemies" for "The Best of Enemies"


class _Type(NamedTuple):
    file: str | None  # in tasks/grammars
    read: Callable[[Slot, Tags, Hints], Value | None]
    say: Callable[[Slot, str, date], str] = lambda slot, value, today: value
    log_prior: Callable[[Slot, Tags, Value, date], float] = lambda slot, tags, value, today: 0.0


_TYPES: dict[SlotType, _Type] = {
    "list": _Type(None, lambda slot, tags, hints: dict(tags)["value"]),
    "date": _Type("date", read_date, say_date, date_log_prior),
    "time": _Type("time", read_time, say_time),
    "number": _Type("numbers", read_number),
    "digits": _Type("digits", read_string, say_string, string_log_prior),
    "spelling": _Type("spelling", read_string, say_string, string_log_prior),
    "yes_no": _Type("yes_no", lambda slot, tags, hints: dict(tags)["answer"]),
}


def grammar_of(slot: Slot, medium: Medium) -> tuple[Expr, dict[str, Expr]]:
    """How a slot's values are said, and the rules that this needs beside those of numbers.yaml."""
    file = _TYPES[slot.type].file
    if file is None:
        return _list_grammar(slot.values), {}
    rules = builtin_rules(file, medium)
    if slot.type == "digits":
        said, counting = digits_grammar(slot, medium)
        return said, rules | counting
    return builtin("past_date" if slot.type == "date" and slot.prefer == "past" else slot.type), rules


def read(slot: Slot, tags: Tags, hints: Hints) -> Value | None:
    """What the tags of a slot's words come to; None if they mean nothing here."""
    return _TYPES[slot.type].read(slot, tags, hints)


def log_prior(slot: Slot, tags: Tags, value: Value, today: date) -> float:
    """How likely a value is to have been spoken in this way, beyond what its grammar's tags say."""
    return _TYPES[slot.type].log_prior(slot, tags, value, today)


def say(slot: Slot, value: str, today: date) -> str:
    """How a value is read back: "Friday, June 20th", "4:30 PM", "M O R G A N"."""
    return _TYPES[slot.type].say(slot, value, today)


def _list_grammar(values: Values) -> Expr:
    ways = []
    for value, aliases in values.items():
        meaning = Tag("value", value)
        ways += [Seq((Word(text), meaning)) for text in (value, *aliases)]
        article, _, rest = value.partition(" ")
        if article.lower() in ("the", "a", "an") and " " in rest:
            ways.append(Seq((Word(rest), meaning, Tag("prior", str(NO_ARTICLE_LOG_PRIOR)))))
    return Alt(tuple(ways))
