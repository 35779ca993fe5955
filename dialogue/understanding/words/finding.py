"""Finds a known value in free text, however it is written or said."""

import calendar
import re
from collections.abc import Iterable, Iterator

from dialogue.understanding.words.figures import figures
from recognizer.lexicon.numbers import cardinal, ordinal

FEWEST_AT_AN_EDGE = 4  # digits of a value, for it to be found at the start or the end of a longer spoken number
FEWEST_INSIDE = 6  # and for it to be found anywhere in one


def places_of(text: str, values: Iterable[str]) -> Iterator[tuple[int, int]]:
    """Where any of them stands: in any case and grouping, in words, or without its leading zeros."""
    for value in values:
        if found := re.fullmatch(r"(\d{4})-(0[1-9]|1[0-2])(?:-(\d\d))?", value):
            yield from (each.span() for each in re.finditer(_day_pattern(*found.groups()), text, re.IGNORECASE))
        if value.isdigit():
            yield from _numbers(text, value)
        elif characters := re.findall(r"[^\W_]", value):
            edge = "" if characters[0].isdigit() else r"\b"
            yield from (each.span() for each in re.finditer(edge + r"[\W_]*".join(characters), text, re.IGNORECASE))


def _numbers(text: str, digits: str) -> Iterator[tuple[int, int]]:
    """A short number is not found inside a longer one: 17370 does not hold 737."""
    is_long = len(digits) >= FEWEST_INSIDE
    spread = r"[\W_]*".join(digits)
    yield from (each.span() for each in re.finditer(spread if is_long else rf"(?<!\d){digits}(?!\d)", text))
    for run in figures(text):
        at_an_edge = any(each.startswith(digits) or each.endswith(digits) for each in run.readings)
        is_in_pieces = not text[run.start : run.end].isdigit()
        if (
            run.readings & {digits, digits.lstrip("0")}
            or (at_an_edge and is_in_pieces and len(digits) >= FEWEST_AT_AN_EDGE)
            or (is_long and any(digits in each for each in run.readings))
        ):
            yield run.start, run.end
    if not is_long:
        yield from (each.span() for each in re.finditer(rf"(?<!\d)(?<!\d\W){spread}(?!\W?\d)", text))


def _day_pattern(year: str, month: str, day: str | None) -> str:
    """A month with its day, in either order, and its year if that follows; or, with no day, a month with its year."""
    name = calendar.month_name[int(month)]
    months = rf"{name[:3]}[a-z]*|{_number(int(month))}"
    century, rest = int(year[:2]), int(year[2:])
    lead = "|".join((year[:2], _number(century), r"\W*".join(cardinal(100 * century))))
    years = rf"(({lead})\W*(and\W+)?)?((oh\W+)?({_number(rest)}))"
    gap = r"(\W|\b(of|the)\b)+"
    if day is None:
        return rf"\b({months}){gap}{years}\b"
    days = rf"({_number(int(day))})(st|nd|rd|th)?|" + r"\W*".join(ordinal(int(day)))
    return rf"\b(({months}){gap}({days})|({days}){gap}({months}))\b({gap}{years}\b)?"


def _number(number: int) -> str:
    return f"0?{number}|" + r"\W*".join(cardinal(number))
