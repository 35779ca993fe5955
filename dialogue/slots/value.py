"""What the words of a slot come to, and what is known when they are read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from recognizer.grammar.parses import Tags


class Flaw(NamedTuple):
    """A value that is partial or impossible: the name of the problem, and what was said, as text."""

    problem: str
    parts: Tags


Value = str | Flaw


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
    period: str | None = None  # the part of the day that a date named, as "tonight" does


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
