"""What a number slot counts: nights, pounds or people."""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from dialogue.base.english import english, plural

PERSON = "person"


class Unit(NamedTuple):
    name: str
    measure: str  # units of the same measure can be converted
    size: Fraction
    words: tuple[str, ...]


@cache
def known_units() -> dict[str, Unit]:
    """The built-in units, by each of their words."""
    units = [
        Unit(name, measure, Fraction(size), tuple(dict.fromkeys(f for w in (name, *others) for f in (w, plural(w)))))
        for measure, entries in english()["units"].items()
        for name, (size, *others) in entries.items()
    ]
    return {word: unit for unit in units for word in unit.words}


def unit_named(word: str) -> Unit:
    """A unit that the table lacks, such as "ticket", is a measure of its own."""
    word = word.lower()
    name = word.removesuffix("s") if not word.endswith("ss") else word
    return known_units().get(word) or Unit(name, name, Fraction(1), tuple(dict.fromkeys((word, name, plural(name)))))


def implied_unit(label: str, prompts: Iterable[str]) -> Unit | None:
    """The unit that a slot's label names ("number of nights"), or else its question ("How many nights?")."""
    words = [PERSON] if label.lower() in english()["party_labels"] else label.lower().split()
    asked = [word for prompt in prompts for word in re.findall(english()["how_many"], prompt.lower())]
    return next((known_units()[w] for w in (*words[-1:], *asked) if w in known_units()), None)
