"""The `date` type: from the tags of tasks/grammars/date.yaml to a day of the calendar.

Weeks start on Monday. "Friday" is the first Friday after today, "this Friday" may also be today, and "next Friday" is
the Friday of next week.
"""

from datetime import date, timedelta

from dialogue.slots.value import Hints, Value, fields, flaw
from dialogue.task.model import Slot
from recognizer.grammar.parses import Tags

MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
# Natural-log priors, for speech, of the year of a past date: most are callers' birth dates.
ADULT_YEARS = range(16, 96)
YOUNGER, OLDER = -2.0, -5.0
SPANS = {  # by weeks from now, and whether the weekend is meant
    (0, False): "this week",
    (1, False): "next week",
    (2, False): "the week after next",
    (0, True): "this weekend",
    (1, True): "next weekend",
}


def read_date(slot: Slot, tags: Tags, hints: Hints) -> Value | None:
    numbers, marks = fields(tags)
    if marks.get("from") == "other" and not hints.start:
        return flaw("missing-reference", other=hints.follows) if hints.follows else None
    if "lone" in marks and not _awaited(numbers, hints):
        return None
    found: date | Value | None
    if "which" in marks:
        found = _weekday_of_month(numbers, marks, hints)
    elif numbers.keys() - {"count"} or "months" in marks:
        found = _calendar_date(slot, numbers, marks, hints)
    else:
        found = _relative_date(slot, numbers, marks, hints)
    if not isinstance(found, date):
        return found
    found = _moved(found, marks)
    if slot.from_today and found < hints.today:
        return flaw("past-date", said=_with_year(found, hints.today))
    if slot.until_today and found > hints.today:
        return flaw("future-date", said=_with_year(found, hints.today))
    return found.isoformat()


def date_log_prior(slot: Slot, tags: Tags, value: Value, today: date) -> float:
    if not isinstance(value, str):
        return 0.0
    age = today.year - date.fromisoformat(value).year
    if slot.prefer != "past" or age in ADULT_YEARS or not fields(tags)[0].keys() & {"year", "short_year"}:
        return 0.0
    return YOUNGER if age < ADULT_YEARS.start else OLDER


def say_date(slot: Slot, value: str, today: date) -> str:
    day = date.fromisoformat(value)
    if slot.prefer == "past":
        return f"{_named(day.month, day.day)}, {day.year}"
    return f"{WEEKDAYS[day.weekday()]}, {_with_year(day, today)}"


def _awaited(numbers: dict[str, int], hints: Hints) -> bool:
    """Whether a bare number is the part that the caller was asked for."""
    return bool(hints.earlier) and ("short_year" in numbers) == ("day" in hints.earlier)


def _relative_date(slot: Slot, numbers: dict[str, int], marks: dict[str, str], hints: Hints) -> date | Value:
    today = hints.today
    start = date.fromisoformat(hints.start) if hints.start else today
    if marks.get("unit") == "month":
        return _same_day(start if marks.get("from") == "other" else today, numbers["count"])
    offset = int(marks.get("days", 0)) + numbers.get("count", 0) * int(marks.get("unit", 0))
    if "weekday" not in marks:
        if "weeks" in marks or "weekend" in marks:
            return flaw("missing-date", span=SPANS[int(marks.get("weeks", 0)), "weekend" in marks])
        return (start if marks.get("from") == "other" else today) + timedelta(-offset if "ago" in marks else offset)
    weekday = int(marks["weekday"])
    asked_weeks = next((weeks for (weeks, _), span in SPANS.items() if span == hints.earlier.get("span")), None)
    if (weeks := marks.get("weeks", asked_weeks)) is not None:
        return today + timedelta(7 * int(weeks) + weekday - today.weekday())
    if "within" in marks:
        return today + timedelta(offset + weekday - today.weekday())
    if slot.prefer == "past" or "ago" in marks:
        return today - timedelta((today.weekday() - weekday) % 7 or 7)
    if marks.get("from") == "today":
        return today + timedelta((weekday - today.weekday()) % 7)
    if offset:
        start = today
    return start + timedelta(((weekday - start.weekday()) % 7 or 7) + offset)


def _weekday_of_month(numbers: dict[str, int], marks: dict[str, str], hints: Hints) -> date:
    """The next day that is, say, the first Monday in July. `which` counts from 0, and -1 is the last."""
    today = hints.today
    if "months" in marks:
        months = [_months_on(today, int(marks["months"]))]
    else:
        months = [(today.year + later, numbers["month"]) for later in (0, 1)]
    for month in months:
        days = filter(None, (_date(*month, day) for day in range(1, 32)))
        found = [day for day in days if day.weekday() == int(marks["weekday"])][int(marks["which"])]
        if found >= today:
            break
    return found


def _moved(day: date, marks: dict[str, str]) -> date:
    """The day, or the nearest such weekday, on one `side` of a date: "the Monday after July 4th"."""
    side = int(marks.get("side", 0))
    if "to_weekday" not in marks:
        return day + timedelta(side)
    return day + timedelta(side * (side * (int(marks["to_weekday"]) - day.weekday()) % 7 or 7))


def _calendar_date(slot: Slot, numbers: dict[str, int], marks: dict[str, str], hints: Hints) -> date | Value | None:
    year, month, day = _known_parts(slot, numbers, marks, hints)
    if month is None:
        if day is None or slot.prefer == "past":
            return flaw("missing-date", span=year) if year else None
        if not 1 <= day <= 31:
            return flaw("no-such-date", said=f"the {_nth(day)}")
        year, month = _likely_month(day, hints)
    if day is not None and day <= 12 < month <= 31:  # 25/12 can only be the day first
        month, day = day, month
    if not 1 <= month <= 12:
        return flaw("no-such-date", said=f"{month}/{day}")
    if "last" in marks:
        year = year or _likely_year(month, 28, hints)
        day = next(last for last in (31, 30, 29, 28) if _date(year, month, last))
    if day is None:
        return flaw("missing-day", month=MONTHS[month - 1], year=year)
    said = _named(month, day)
    if year is None and slot.prefer == "past" and _date(2000, month, day):
        return flaw("missing-year", month=MONTHS[month - 1], day=_nth(day))
    found = _date(year or _likely_year(month, day, hints), month, day)
    if not found:
        return flaw("no-such-date", said=said, month=MONTHS[month - 1], year=year)
    if "weekday" in marks and int(marks["weekday"]) != found.weekday():
        weekday, actual = WEEKDAYS[int(marks["weekday"])], WEEKDAYS[found.weekday()]
        return flaw("wrong-weekday", weekday=weekday, said=said, actual=actual, month=MONTHS[month - 1], year=year)
    return found


def _known_parts(
    slot: Slot, numbers: dict[str, int], marks: dict[str, str], hints: Hints
) -> tuple[int | None, int | None, int | None]:
    """The year, month and day that were said, completed from the unfinished value or the one being corrected."""
    today, earlier = hints.today, hints.earlier
    year, month, day = numbers.get("year"), numbers.get("month"), numbers.get("day")
    if "months" in marks:
        passed = "any_month" in marks and day is not None and day < today.day  # "the first of the month"
        year, month = _months_on(today, int(marks["months"]) + passed)
    if "years" in marks:
        year = today.year + int(marks["years"])
    if month is None and "month" in earlier:
        month = MONTHS.index(earlier["month"]) + 1
        if day is None and "day" in earlier:
            day = int(earlier["day"][:-2])
    elif month is None and day is not None and hints.current and not earlier:
        current = date.fromisoformat(hints.current)
        if slot.prefer == "past" or (current.year, current.month, day) >= (today.year, today.month, today.day):
            year, month = current.year, current.month
    if "short_year" in numbers:
        latest = today.year if slot.prefer == "past" else today.year + 50
        year = latest - (latest - numbers["short_year"]) % 100
        if slot.prefer == "past" and (year, month or 0, day or 0) > (today.year, today.month, today.day):
            year -= 100
    elif year is None and (slot.prefer == "past" or "month" not in numbers):
        known = earlier.get("year") or earlier.get("span", "")
        year = int(known) if known.isdigit() else None
    return year, month, day


def _likely_month(day: int, hints: Hints) -> tuple[int, int]:
    """The year and month of "the 10th": the next or, in "the 10th to the 14th of May", the last before the end."""
    if hints.end:
        end = date.fromisoformat(hints.end)
        year, month = _months_on(end, 0 if day <= end.day else -1)
        if (found := _date(year, month, day)) and found >= hints.today:
            return year, month
    start = date.fromisoformat(hints.start) if hints.start else hints.today
    months = (_months_on(start, count) for count in range(0 if day >= start.day else 1, 3))
    return next(month for month in months if _date(*month, day))


def _likely_year(month: int, day: int, hints: Hints) -> int:
    """The year in which that day next comes or, after another date, is nearest to it: a slip is not a year's stay."""
    if hints.start:
        start = date.fromisoformat(hints.start)
        months_later = month - start.month
        return start.year + (months_later < -2) - (months_later > 9)
    return hints.today.year + ((month, day) < (hints.today.month, hints.today.day))


def _months_on(start: date, count: int) -> tuple[int, int]:
    year, month = divmod(12 * start.year + start.month - 1 + count, 12)
    return year, month + 1


def _same_day(start: date, months_later: int) -> date:
    """Or the last day of that month, if it is too short."""
    month = _months_on(start, months_later)
    return next(filter(None, (_date(*month, day) for day in range(start.day, 0, -1))))


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None


def _nth(day: int) -> str:
    return f"{day}{'th' if 11 <= day <= 13 else {1: 'st', 2: 'nd', 3: 'rd'}.get(day % 10, 'th')}"


def _named(month: int, day: int) -> str:
    return f"{MONTHS[month - 1]} {_nth(day)}"


def _with_year(day: date, today: date) -> str:
    return _named(day.month, day.day) + ("" if day.year == today.year else f", {day.year}")
