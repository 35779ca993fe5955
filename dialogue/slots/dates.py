"""The `date` type: from the tags of tasks/grammars/date.yaml to a day of the calendar.

Weeks start on Monday. "Friday" is the first Friday after today, "this Friday" may also be today, and "next Friday" is
the Friday of next week.
"""

from datetime import date, timedelta

from dialogue.base.holidays import holiday
from dialogue.slots.calendar import MONTHS, WEEKDAYS, Shift, checked_day, months_on, named, nth, valid_date
from dialogue.slots.value import FRAGMENT, Guess, Hints, Value, fields, flaw
from dialogue.task.model import Slot
from recognizer.grammar.parses import Tags

# Natural-log priors, for speech, of the year of a past date: most are callers' birth dates.
ADULT_YEARS = range(16, 96)
YOUNGER, OLDER = -2.0, -5.0
SPANS = {  # by weeks from now, and whether the weekend is meant
    (-1, False): "last week",
    (0, False): "this week",
    (1, False): "next week",
    (2, False): "the week after next",
    (0, True): "this weekend",
    (1, True): "next weekend",
}


def read_date(slot: Slot, tags: Tags, hints: Hints) -> Value | None:
    numbers, marks = fields(tags)
    numbers.pop("count", None)
    shift, side = shift_in(tags), int(marks.get("side", 1))
    if marks.get("from") == "either":
        marks["from"] = "current" if hints.current else "other" if hints.follows and side > 0 else "guess"
    if marks.get("from") == "current" and not (hints.current and (hints.follows or "end" not in marks)):
        return None
    if marks.get("from") == "other" and not hints.start:
        return flaw("missing-reference", other=hints.follows) if hints.follows else None
    if "lone" in marks and not (hints.end or _awaited(numbers, hints)):
        return FRAGMENT
    try:
        found = _start(slot, numbers, marks, hints, shifted=any(shift))
        if not isinstance(found, date):
            return found
        day = _to_weekday(shift.applied(found, side), marks)
        value = checked_day(slot, day, hints.today)
    except (OverflowError, ValueError):
        return flaw("no-such-date", said="such date")
    counted = "unsure_weekday" in marks and day != shift.applied(found)
    doubtful = marks.get("from") == "guess" or counted or isinstance(found, _Inferred)
    return Guess(value) if doubtful and isinstance(value, str) else value


def shift_in(tags: Tags) -> Shift:
    """The sum of the stretches that the words name, each a count and then a unit."""
    sizes, count = dict.fromkeys(Shift._fields, 0), 0
    for key, value in tags:
        if key in ("part", "n"):
            count = count + int(value) if key == "n" else 0
        elif key.startswith("unit_"):
            sizes[key.removeprefix("unit_")] += count * int(value)
    return Shift(**sizes)


class _Inferred(date):
    """A day whose month nobody named, and which is not simply the next of its number."""


def _start(
    slot: Slot, numbers: dict[str, int], marks: dict[str, str], hints: Hints, shifted: bool
) -> date | Value | None:
    """The day that the words name, before they count on or back from it."""
    if "holiday" in marks:
        return _holiday(slot, numbers, marks, hints)
    if "which" in marks:
        return _weekday_of_month(numbers, marks, hints)
    if numbers or "months" in marks:
        return _calendar_date(slot, numbers, marks, hints)
    return _relative_date(slot, marks, hints, shifted)


def date_log_prior(slot: Slot, tags: Tags, value: Value, today: date) -> float:
    if not isinstance(value, str):
        return 0.0
    age = today.year - date.fromisoformat(value).year
    if slot.prefer != "past" or age in ADULT_YEARS or not fields(tags)[0].keys() & {"year", "short_year"}:
        return 0.0
    return YOUNGER if age < ADULT_YEARS.start else OLDER


def _awaited(numbers: dict[str, int], hints: Hints) -> bool:
    """Whether a bare number is the part that the caller was asked for."""
    return bool(hints.earlier) and ("short_year" in numbers) == ("day" in hints.earlier)


def _relative_date(slot: Slot, marks: dict[str, str], hints: Hints, shifted: bool) -> date | Value:
    today = hints.today
    start = date.fromisoformat(hints.start) if hints.start else today
    if "weekday" not in marks:
        if "weeks" in marks or "weekend" in marks:
            return flaw("missing-date", span=SPANS[int(marks.get("weeks", 0)), "weekend" in marks])
        origins = {"other": start, "current": date.fromisoformat(hints.current or str(today))}
        return origins.get(marks.get("from", ""), today) + timedelta(int(marks.get("days", 0)))
    weekday = int(marks["weekday"])
    asked_weeks = next((weeks for (weeks, _), span in SPANS.items() if span == hints.earlier.get("span")), None)
    if (weeks := marks.get("weeks", asked_weeks)) is not None:
        return today + timedelta(7 * int(weeks) + weekday - today.weekday())
    if slot.prefer == "past" or "ago" in marks:
        return today - timedelta((today.weekday() - weekday) % 7 or 7) + timedelta(int(marks.get("days", 0)))
    if marks.get("from") == "today":
        return today + timedelta((weekday - today.weekday()) % 7)
    start = today if shifted else start
    return start + timedelta(((weekday - start.weekday()) % 7 or 7) + int(marks.get("days", 0)))


def _holiday(slot: Slot, numbers: dict[str, int], marks: dict[str, str], hints: Hints) -> date | Value:
    today, name = hints.today, marks["holiday"]
    year = numbers.get("year") or (today.year + int(marks["years"]) if "years" in marks else None)
    years = [year] if year else range(today.year - 1, today.year + 3)
    days = [day + timedelta(int(marks.get("days", 0))) for each in years if (day := holiday(name, each))]
    if not year and "ago" not in marks and slot.prefer == "past" and days:
        return flaw("missing-year", month=MONTHS[days[0].month - 1], day=nth(days[0].day))
    if not year:
        start = date.fromisoformat(hints.start) if hints.start else today
        days = [day for day in days if day < today][-1:] if "ago" in marks else [day for day in days if day >= start]
    return days[0] if days else flaw("no-such-date", said=f"{name} in that year")


def _weekday_of_month(numbers: dict[str, int], marks: dict[str, str], hints: Hints) -> date:
    """The next day that is, say, the first Monday in July. `which` counts from 0, and -1 is the last."""
    today = hints.today
    if "months" in marks:
        months = [months_on(today, int(marks["months"]))]
    elif "month" in numbers:
        months = [(numbers.get("year") or today.year + later, numbers["month"]) for later in (0, 1)]
    else:
        months = [months_on(today, later) for later in (0, 1)]
    for month in months:
        days = filter(None, (valid_date(*month, day) for day in range(1, 32)))
        found = [day for day in days if day.weekday() == int(marks["weekday"])][int(marks["which"])]
        if found >= today:
            break
    return found


def _to_weekday(day: date, marks: dict[str, str]) -> date:
    """The nearest such weekday on one `side` of a day or, with no side, the one in its week."""
    if "to_weekday" not in marks:
        return day
    ahead, side = int(marks["to_weekday"]) - day.weekday(), int(marks.get("side", 0))
    return day + timedelta(side * (side * ahead % 7 or 7) if side else ahead)


def _calendar_date(slot: Slot, numbers: dict[str, int], marks: dict[str, str], hints: Hints) -> date | Value | None:
    year, month, day = _known_parts(slot, numbers, marks, hints)
    if month is None:
        if day is None or slot.prefer == "past":
            return flaw("missing-date", span=year) if year else FRAGMENT
        if not 1 <= day <= 31:
            return flaw("no-such-date", said=f"the {nth(day)}")
        year, month = _likely_month(day, hints)
    if day is not None and day <= 12 < month <= 31:  # 25/12 can only be the day first
        month, day = day, month
    if not 1 <= month <= 12:
        return flaw("no-such-date", said=f"{month}/{day}")
    if "last" in marks:
        year = year or _likely_year(month, 28, hints)
        day = next(last for last in (31, 30, 29, 28) if valid_date(year, month, last))
    if day is None:
        return flaw("missing-day", month=MONTHS[month - 1], year=year)
    said = named(month, day)
    if year is None and slot.prefer == "past" and valid_date(2000, month, day):
        return flaw("missing-year", month=MONTHS[month - 1], day=nth(day))
    likely = _likely_year(month, day, hints) - ("ago" in marks)
    found = next(
        filter(None, (valid_date(each, month, day) for each in ([year] if year else range(likely, likely + 8)))), None
    )
    if not found:
        return flaw("no-such-date", said=said, month=MONTHS[month - 1], year=year)
    if "weekday" in marks and int(marks["weekday"]) != found.weekday():
        bare_day = numbers.keys() == {"day"} and "months" not in marks and not hints.earlier
        if bare_day and (other := _on_weekday(day, int(marks["weekday"]), hints.today)):
            return other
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
        year, month = months_on(today, int(marks["months"]) + passed)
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
        year, month = months_on(end, 0 if day <= end.day else -1)
        if (found := valid_date(year, month, day)) and found >= hints.today:
            return year, month
    start = date.fromisoformat(hints.start) if hints.start else hints.today
    months = (months_on(start, count) for count in range(0 if day >= start.day else 1, 3))
    return next(month for month in months if valid_date(*month, day))


def _likely_year(month: int, day: int, hints: Hints) -> int:
    """The year in which that day next comes or, after another date, is nearest to it: a slip is not a year's stay."""
    if hints.start:
        start = date.fromisoformat(hints.start)
        months_later = month - start.month
        return start.year + (months_later < -2) - (months_later > 9)
    return hints.today.year + ((month, day) < (hints.today.month, hints.today.day))


def _on_weekday(day: int, weekday: int, today: date) -> date | None:
    """The nearest "Friday the 13th", from this month on."""
    days = (valid_date(*months_on(today, later), day) for later in range(13))
    return next((_Inferred(d.year, d.month, d.day) for d in days if d and d.weekday() == weekday), None)
