"""What the words of a slot come to, and what is known when they are read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from dialogue.task.model import Slot
from recognizer.grammar.parses import Tags


class Flaw(NamedTuple):
    """A value that is partial or impossible: the name of the problem, and what was said, as text."""

    problem: str
    parts: Tags


class Guess(str):
    """A value whose words could well mean something else. It is confirmed before it is taken."""


Value = str | Flaw
FRAGMENT = Flaw("fragment", ())  # it means something only beside another value, as the "pm" of "7 am, no, pm" does


def flaw(problem: str, **parts: object) -> Flaw:
    return Flaw(problem, tuple((key, str(part)) for key, part in parts.items() if part is not None))


@dataclass(frozen=True)
class Hints:
    """What settles the parts of a value that the caller leaves out."""

    today: date
    earlier: Mapping[str, str] = field(default_factory=dict)  # the parts of this slot's unfinished value
    current: str | None = None  # the value that this one would correct
    follows: str | None = None  # the label of the slot that this one must come after
    start: str | None = None  # that slot's value
    end: str | None = None  # the value, said in the same breath, of a slot that must come after this one
    until: str | None = None  # a time that was said after this one, as the end of a stretch
    period: str | None = None  # the part of the day that a date named, as "tonight" does
    caller: str | None = None  # the number that the call comes from


def outside(slot: Slot, amount: Fraction, written: Callable[[Fraction], str]) -> Flaw | None:
    """What is wrong with an amount beyond the slot's `min` or `max`."""
    least, most = (None if bound is None else Fraction(bound) for bound in (slot.min, slot.max))
    too_small = least is not None and amount < least
    if not too_small and not (most is not None and amount > most):
        return None
    problem = "out-of-range" if None not in (least, most) else "too-small" if too_small else "too-large"
    bounds = {key: written(bound) for key, bound in (("min", least), ("max", most)) if bound is not None}
    return flaw(problem, said=written(amount), **bounds)


def fields(tags: Tags) -> tuple[dict[str, int], dict[str, str]]:
    """The numbers that `{part=NAME}` starts and `{n=...}` adds to, and the last value of every other tag."""
    numbers: dict[str, int] = {}
    marks = {}
    part = ""
    for key, value in tags:
        if key == "part":
            part = value
            numbers[part] = 0
        elif key == "n":
            numbers[part] += int(value)
        else:
            marks[key] = value
    return numbers, marks
