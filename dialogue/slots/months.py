"""The `month` type: a month of a year, such as a card's expiry. Its value is written 2028-09."""

from datetime import date

from dialogue.slots.calendar import MONTHS, limit_day, months_on
from dialogue.slots.value import Guess, Hints, Value, fields, flaw
from dialogue.task.model import Slot
from recognizer.grammar.parses import Tags

YEARS_AHEAD = 50  # at most, for a year of two figures


def read_month(slot: Slot, tags: Tags, hints: Hints) -> Value | None:
    """A month or a year alone completes the one from the turn before, or corrects that part of the slot's value."""
    (numbers, marks), today = fields(tags), hints.today
    year, month = numbers.get("year"), numbers.get("month")
    if "months" in marks:
        year, month = months_on(today, int(marks["months"]))
    elif "years" in marks:
        year = today.year + int(marks["years"])
    elif "short_year" in numbers:
        latest = today.year + (0 if slot.prefer == "past" else YEARS_AHEAD)
        year = latest - (latest - numbers["short_year"]) % 100
    if month is not None and not 1 <= month <= len(MONTHS):
        return flaw("no-such-date", said=f"month {month}")
    year_before, _, month_before = (hints.current or "-").partition("-")
    year = year or int(hints.earlier.get("year") or year_before or 0)
    month = month or int(hints.earlier.get("number") or month_before or 0)
    if not year:
        return flaw("missing-month-year", month=MONTHS[month - 1], number=month)
    return _checked(slot, f"{year:04}-{month:02}", today) if month else flaw("missing-month", year=year)


def _checked(slot: Slot, value: str, today: date) -> Value:
    """A month on the unusual side of today is confirmed."""
    first, last = (
        day and day.isoformat()[:7] for day in (limit_day(slot.first_day, today), limit_day(slot.last_day, today))
    )
    said, now = say_month(slot, value, today), today.isoformat()[:7]
    if first and value < first:
        return (
            flaw("past-date", said=said)
            if value < now <= first
            else flaw("too-small", said=said, min=say_month(slot, first, today))
        )
    if last and value > last:
        return (
            flaw("future-date", said=said)
            if last <= now < value
            else flaw("too-large", said=said, max=say_month(slot, last, today))
        )
    is_unusual = value > now if slot.prefer == "past" else value < now and not first
    return Guess(value) if is_unusual else value


def say_month(slot: Slot, value: str, today: date) -> str:
    return f"{MONTHS[int(value[5:]) - 1]} {value[:4]}"
