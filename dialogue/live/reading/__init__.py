"""Text normalization for the voice: "$4.95", "9:00-17:30" and "Elm St" become what a person would say for them.

Every rule looks at the text as it was written, and claims the stretches that it can read. Where two want the same
stretch, the earlier in `RULES` has it. What no rule claims is left to the synthesizer. Digits that are said one by one
come out spaced, as in "6 0 6 1 4", which `phrasing` groups and slows. The word lists are in words.yaml.
"""

import re
from collections.abc import Container

from dialogue.live.reading import abbreviations, addresses, calendar, figures
from dialogue.live.reading.rules import Rule

RULES: tuple[Rule, ...] = (
    addresses.internet_address,
    calendar.iso_date,
    calendar.slashed_date,
    figures.money,
    addresses.phone_number,
    addresses.phone_word,
    calendar.opening_hours,
    calendar.hours_without_colons,
    calendar.clock_time,
    calendar.day_of_month,
    figures.measure,
    figures.fraction,
    addresses.house_number,
    addresses.label_number,
    addresses.floor,
    figures.number_range,
    figures.code,
    figures.bare_number,
    abbreviations.phrase,
    addresses.street_or_title,
    addresses.direction,
    addresses.state,
    calendar.day_or_month,
    abbreviations.abbreviation,
    calendar.days_slash,
    calendar.range_dash,
    figures.sign,
)
_INVISIBLE = re.compile("[\xad\u200b-\u200f\u2060\ufeff]")
_PLAIN_FORMS = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2212", "-") | {"\u2019": "'"})


def read_aloud(text: str, as_written: Container[str] = ()) -> str:
    """`as_written` has words in lower case that no rule may change, such as those that a task pronounces itself."""
    text = " ".join(_INVISIBLE.sub("", text).translate(_PLAIN_FORMS).split())
    claimed, readings = bytearray(len(text)), []
    for rule in RULES:
        for found in rule.pattern.finditer(text):
            start, end = found.span()
            if any(claimed[start:end]) or found[0].lower().rstrip(".") in as_written:
                continue
            if (reading := rule.read(found)) is not None:
                claimed[start:end] = b"\1" * (end - start)
                readings.append((start, end, reading))
    spoken, done = "", 0
    for start, end, reading in sorted(readings):
        spoken, done = _joined(_joined(spoken, text[done:start]), reading), end
    return " ".join(_joined(spoken, text[done:]).split())


def _joined(one: str, other: str) -> str:
    """A reading does not run into the word beside it."""
    return f"{one} {other}" if one[-1:].isalnum() and other[:1].isalnum() else one + other
