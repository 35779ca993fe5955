"""Days of the calendar: their names, counting from one to another, and which of them a slot allows."""

from datetime import date, timedelta
from typing import NamedTuple

from dialogue.base.holidays import HOLIDAYS, holiday
from dialogue.slots.value import Value, flaw
from dialogue.task.model import TODAY, DayLimit, Slot

MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
SEARCHED_DAYS = 400  # on each side, for the nearest day that is allowed


class Shift(NamedTuple):
    months: int = 0
    days: int = 0
    workdays: int = 0

    def applied(self, day: date, side: int = 1) -> date:
        """A month on from the 31st is the last day of a shorter month."""
        month = months_on(day, side * self.months)
        day = next(filter(None, (valid_date(*month, number) for number in range(day.day, 0, -1))), day)
        day += timedelta(side * self.days)
        for _ in range(self.workdays):
            day += timedelta(side)
            while day.weekday() > 4:
                day += timedelta(side)
        return day


def checked_day(slot: Slot, day: date, today: date) -> Value:
    """The day, if the slot allows it."""
    first, last = (limit_day(limit, today) for limit in (slot.first_day, slot.last_day))
    said = with_year(day, today)
    if first and day < min(first, today):
        return flaw("past-date" if first >= today else "too-early", said=said, first=_named_limit(first, today))
    if day > today and (slot.last_day == TODAY or (slot.prefer == "past" and not last)):
        return flaw("future-date", said=said)

    def is_allowed(other: date) -> bool:
        return (first or other) <= other <= (last or other) and not _closed_for(slot, other)

    if is_allowed(day):
        return day.isoformat()
    start = min(max(day, first or day), last or day)
    around = (start + timedelta(side * n) for n in range(SEARCHED_DAYS) for side in (1, -1))
    nearest = None if slot.prefer == "past" else next((d for d in around if d >= today and is_allowed(d)), None)
    if first and day < first:
        return flaw("too-early", said=said, first=with_year(first, today), nearest=nearest)
    if last and day > last:
        return flaw("too-late", said=said, last=with_year(last, today), nearest=nearest)
    return flaw("closed-day", said=_closed_for(slot, day), nearest=nearest)


def say_date(slot: Slot, value: str, today: date) -> str:
    day = date.fromisoformat(value)
    if slot.prefer == "past":
        return f"{named(day.month, day.day)}, {day.year}"
    return f"{WEEKDAYS[day.weekday()]}, {with_year(day, today)}"


def months_on(start: date, count: int) -> tuple[int, int]:
    year, month = divmod(12 * start.year + start.month - 1 + count, 12)
    return year, month + 1


def valid_date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None


def nth(day: int) -> str:
    return f"{day}{'th' if 11 <= day <= 13 else {1: 'st', 2: 'nd', 3: 'rd'}.get(day % 10, 'th')}"


def named(month: int, day: int) -> str:
    return f"{MONTHS[month - 1]} {nth(day)}"


def with_year(day: date, today: date) -> str:
    return named(day.month, day.day) + ("" if day.year == today.year else f", {day.year}")


def _named_limit(first: date, today: date) -> str | None:
    return with_year(first, today) if first < today else None


def limit_day(limit: DayLimit | None, today: date) -> date | None:
    return None if limit is None else limit.fixed or Shift(limit.months, limit.days).applied(today)


def _closed_for(slot: Slot, day: date) -> str | None:
    """Why nothing can be had on this day, as it is said after "on"."""
    if day.weekday() not in slot.weekdays:
        return f"{WEEKDAYS[day.weekday()]}s"
    if day.isoformat() in slot.closed:
        return named(day.month, day.day)
    return next((name for name in slot.closed if name in HOLIDAYS and holiday(name, day.year) == day), None)
