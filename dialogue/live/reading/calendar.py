"""Reads dates, clock times, and the ranges between them."""

import re
from datetime import date

from dialogue.live.reading.rules import (
    CALENDAR_WORDS,
    WORDS,
    Found,
    after,
    any_of,
    as_label,
    before,
    full_stop,
    in_words,
    is_name,
    listed,
    rule,
    word_after,
    word_before,
)
from dialogue.slots.calendar import MONTHS, nth

_IN_FULL = {
    form: name
    for kind in ("weekdays", "months")
    for name, short in WORDS[kind].items()
    for word in (name, *short)
    for form in (word, word.upper())
}
_MONTH = any_of(form for form, name in _IN_FULL.items() if name in MONTHS)
_ALSO_WORDS, _BEFORE_DATES = listed("days_that_are_words"), listed("before_a_date")
_HALF = r"[AaPp](?:\. ?[Mm]\b\.?|[Mm]\b)"
_TIME = rf"(\d\d?)(?::([0-5]\d)(?::[0-5]\d)?|\.([0-5]\d)(?= ?{_HALF}))?(?: ?({_HALF}))?"
_TIME_START, _TIME_END = r"(?<![\d:.,$])(?<![^\WT])(?<![^\d]T)", r"(?![\w]|[:.]\d)"  # "T" is ISO 8601's
_DAY_PART = re.compile(r" (?:o'clock|noon|midnight|in the (?:morning|afternoon|evening)|at night)")
_AFTER_A_DATE = re.compile(r"/\d+-$|/\d\d(?:,|,? and|,? or| to) $")
_LEAP_YEAR = 2000


@rule(r"(?<![\w/-])((?:19|20)\d\d)([-/])(\d\d)(?:\2(\d\d)(T(?=\d\d:))?)?(?(5)|(?![\w/]|-\d))")
def iso_date(found: Found) -> str | None:
    """ "2026-03-11" is "March 11th, twenty twenty six"."""
    said = _date(found[3], found[4], found[1])
    has_time = found[5] or re.match(r" \d\d?:\d\d(?![\d:]*-\d)", after(found))
    return f"{said} at" if said and has_time else said


@rule(r"(?<![\w/.])(?<!\d-(?=\d\d?-))(\d\d?)(?:([/-])(\d\d?)\2((?:19|20)?\d\d)|/(\d\d?)|/((?:19|20)\d\d))(?![\w/])")
def slashed_date(found: Found) -> str | None:
    """The month comes first, unless it cannot. "3/4" needs a word such as "on", or it is a fraction."""
    first, mark, second, year, day, month_year = found.groups()
    if month_year:
        return _date(first, None, month_year)
    if day:
        cue = re.search(r"(\w*)[,.:]? ?$", before(found))
        is_dated = cue is not None and cue[1].lower() in _BEFORE_DATES | CALENDAR_WORDS
        is_dated = is_dated or bool(re.match(r"-\d+/", after(found)) or _AFTER_A_DATE.search(before(found)))
        is_share = found[0] in WORDS["fractions"] and (not is_dated or word_after(found) == "of")
        return _date(first, day, None) if not is_share and (is_dated or len(day) == 2) else None
    if mark == "-" and len(year) < 4:
        return None
    return _date(first, second, year) or _date(second, first, year)


@rule(rf"\b({_MONTH})\.? (\d\d?)(?:-(\d\d?))?(?![\w:/]|[.,]\d| ?{_HALF})|\b(\d\d?) ({_MONTH})\b(?!\.? \d\d?\b)")
def day_of_month(found: Found) -> str | None:
    """ "Mar 11" is "March 11th", and "11 March" is "the 11th of March"."""
    days = [int(day) for day in (found[2], found[3], found[4]) if day]
    if not all(1 <= day <= 31 for day in days):
        return None
    if found[5]:
        return f"{'' if word_before(found).lower() == 'the' else 'the '}{nth(days[0])} of {_IN_FULL[found[5]]}"
    return f"{_IN_FULL[found[1]]} {' to '.join(map(nth, days))}"


@rule(rf"{_TIME_START}{_TIME}( ?- ?| to | until | and ){_TIME}{_TIME_END}")
def opening_hours(found: Found) -> str | None:
    """In "9:00-17:30", the end shows that the start is on the 24-hour clock too."""
    start, joint, end = found.groups()[:4], found[5], found.groups()[5:]
    if not (any(end[1:]) or (any(start[1:]) and "-" in joint)):
        return None
    around_the_clock = _is_24_hour(*end) or _is_24_hour(*start)
    first, last = (_time(around_the_clock, *each) for each in (start, end))
    if not (first and last) or not (any(start[1:]) or "-" in joint):
        return None
    if end[3] or _DAY_PART.match(after(found)):
        first, last = first.removesuffix(" o'clock"), last.removesuffix(" o'clock")
    return f"{first}{' to ' if '-' in joint else joint}{last}{full_stop(found)}"


@rule(r"(?<![\w-])(0[4-9])([03]0)-(1\d|2[0-3])([03]0)(?![\w-])")
def hours_without_colons(found: Found) -> str:
    """ "0900-1730". Other figures of this shape are more likely a code."""
    return " to ".join(str(_time(True, found[n], found[n + 1], None, None)) for n in (1, 3))


@rule(rf"{_TIME_START}{_TIME}{_TIME_END}")
def clock_time(found: Found) -> str | None:
    """ "17:30" is "five thirty PM"."""
    parts = found.groups()
    if not any(parts[1:]) or not (said := _time(_is_24_hour(*parts), *parts)):
        return None
    return (said.removesuffix(" o'clock") if _DAY_PART.match(after(found)) else said) + full_stop(found)


@rule(rf"\b({any_of(form for form, name in _IN_FULL.items() if form.title() != name)})(?![\w'])\.?")
def day_or_month(found: Found) -> str | None:
    """ "Tue" is always a day. "Sun" and "Jan" are names too, so they need a date, a time or another day beside them."""
    if found[1].lower() in _ALSO_WORDS:
        left = re.search(r"(\w*)\.?(?: ?[-/&,] ?| (?:and |or |to |through )?)$", before(found))
        right = re.match(r"(?: ?[-/&,:] ?| (?:and |or |to |through |at |from )?)(\w*)", after(found))
        previous, following = left[1].lower() if left else "", right[1].lower() if right else ""
        is_in_a_name = is_name(word_after(found)) or (is_name(word_before(found)) and not after(found).startswith("-"))
        is_cued = {previous, following} & CALENDAR_WORDS or word_before(found).lower() in _BEFORE_DATES
        if not (following[:1].isdigit() or following == "closed" or (is_cued and not is_in_a_name)):
            return None
    return _IN_FULL[found[1]] + full_stop(found)


@rule(r"/")
def days_slash(found: Found) -> str | None:
    """ "Sat/Sun" is "Saturday and Sunday"."""
    return "and" if {word_before(found).lower(), word_after(found).lower()} <= CALENDAR_WORDS else None


@rule(r" ?- ?")
def range_dash(found: Found) -> str | None:
    """Between two days, two months, two dates, or a time and noon."""
    left, right = re.search(r"([\w/]*)\.?$", before(found)), re.match(r"[\w/]*", after(found))
    ends = [each[0].rstrip(".").lower() if each else "" for each in (left, right)]
    if all(end in CALENDAR_WORDS for end in ends) or all(re.fullmatch(r"\d+/[\d/]+", end) for end in ends):
        return " to "
    is_time = [bool(re.fullmatch(r"\d*(?:\d|[ap]?m)|noon|midnight|close", end)) for end in ends]
    if all(is_time) and {"noon", "midnight", "close"} & set(ends):
        return " to "
    if re.search(rf"\b{_MONTH}\.? \d\d?$", before(found)) and re.match(rf"{_MONTH}\b", after(found)):
        return " to "
    return " to " if re.search(r"\d-\d\d-\d\d$", before(found)) and re.match(r"\d{4}-", after(found)) else None


def _date(month: str, day: str | None, year: str | None) -> str | None:
    try:
        date(_LEAP_YEAR, int(month), int(day or 1))
    except ValueError:
        return None
    said = MONTHS[int(month) - 1] + (f" {nth(int(day))}" if day else "")
    if not year:
        return said
    return f"{said}{',' if day else ''} {f'oh {year[1]}' if year.startswith('0') else as_label(year)}"


def _is_24_hour(hour: str, minutes: str | None, dotted: str | None, half: str | None) -> bool:
    return not half and (int(hour) > 12 or hour.startswith("0"))


def _time(around_the_clock: bool, hour: str, minutes: str | None, dotted: str | None, half: str | None) -> str | None:
    hours, minute = int(hour), int(minutes or dotted or 0)
    if hours > 24:
        return None
    if half:
        half = f"{half[0].upper()}M"
    elif around_the_clock:
        if not minute and hours % 12 == 0:
            return "noon" if hours == 12 else "midnight"
        half = "PM" if 12 <= hours < 24 else "AM"
    words = [in_words(hours % 12 or 12)]
    if minute:
        words.append(f"oh {in_words(minute)}" if minute < 10 else in_words(minute))
    elif minutes and not half:
        words.append("o'clock")
    return " ".join([*words, half] if half else words)
