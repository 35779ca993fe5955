"""The keys that limit a slot's values: ranges, days, hours and lengths; and the task's time zone."""

import re
from datetime import date, time, tzinfo
from decimal import Decimal, InvalidOperation

from dialogue.base.holidays import HOLIDAYS
from dialogue.base.suggest import suggest
from dialogue.files import read_time, read_weekdays
from dialogue.task.model import DayLimit, OpeningHours, Slot
from dialogue.task.node import Node

OPEN_KEYS = ("weekdays", "hours", "closed")
LARGEST_NUMBER = 999_999_999
LONGEST_STRING = 40  # digits or letters
_NAMED_DAYS = {"today": 0, "tomorrow": 1, "yesterday": -1}
_SPANS = {"day": (0, 1), "week": (0, 7), "month": (1, 0), "year": (12, 0)}  # months and days
_MINUTES = {"minute": 1, "hour": 60, "day": 24 * 60, "week": 7 * 24 * 60}


def amount(node: Node) -> Decimal | None:
    if node.number(-LARGEST_NUMBER, LARGEST_NUMBER) is None:
        return None
    try:
        return Decimal(node.text())
    except InvalidOperation:
        return None


def whole_number(node: Node) -> Decimal | None:
    number = node.integer(-LARGEST_NUMBER, LARGEST_NUMBER)
    return None if number is None else Decimal(number)


def minutes(node: Node) -> Decimal | None:
    if found := re.fullmatch(rf"(\d{{1,6}}) ?({'|'.join(_MINUTES)})s?", text := node.text().lower()):
        return Decimal(int(found[1]) * _MINUTES[found[2]])
    if text:
        node.fail(f"'{text}' is not a duration", "write it like 30 minutes, 2 hours or 14 days")
    return None


def day_limit(node: Node) -> DayLimit | None:
    if not (text := node.text().lower()):
        return None
    if text in _NAMED_DAYS:
        return DayLimit(days=_NAMED_DAYS[text])
    found = re.fullmatch(rf"(in )?(\d{{1,3}}) ({'|'.join(_SPANS)})s?( ago)?", text)
    if found and bool(found[1]) != bool(found[4]):
        months, days = (size * int(found[2]) * (1 if found[1] else -1) for size in _SPANS[found[3]])
        return DayLimit(months, days)
    if fixed := _date(text):
        return DayLimit(fixed=fixed)
    node.fail(f"unknown limit for a date: '{text}'", "write today, tomorrow, in 60 days, 18 years ago or 2027-03-04")
    return None


def weekdays(node: Node) -> frozenset[int]:
    days = [read_weekdays(item.text()) for item in node.items()]
    for item, found in zip(node.items(), days, strict=True):
        if not found:
            item.fail(f"'{item.text()}' names no days of the week", "write them like Mon-Fri, or Sat Sun")
    return frozenset[int]().union(*days) or frozenset(range(7))


def closed_days(node: Node) -> tuple[str, ...]:
    names = {_plain(name): name for name in HOLIDAYS}
    days = []
    for item in node.items():
        if day := names.get(_plain(item.text())) or _date(item.text()):
            days.append(str(day))
        else:
            item.fail(
                f"'{item.text()}' is neither a date like 2027-03-04 nor a holiday", suggest(item.text(), HOLIDAYS)
            )
    return tuple(days)


def hours(node: Node) -> tuple[tuple[time, time], ...]:
    ranges = []
    for item in node.items() or ([node] if node else []):
        text = item.text()
        ends = [read_time(end) for end in re.split(" ?(?:[-\u2013\u2014]|to) ?", text.replace("24:00", "23:59"))]
        if len(ends) == 2 and ends[0] and ends[1]:
            ranges.append((time.fromisoformat(ends[0]), time.fromisoformat(ends[1])))
        else:
            item.fail(f"'{text}' is not a range of hours", 'write the first and the last time, like "07:00-20:00"')
    return tuple(ranges)


def read_opening_hours(node: Node) -> OpeningHours | None:
    fields = node.fields(OPEN_KEYS)
    if node and not node.value:
        node.key.fail("no days or hours are given here", 'write `open: {weekdays: Mon-Fri, hours: "09:00-17:00"}`')
    days = Slot("", "", "date", weekdays=weekdays(fields["weekdays"]), closed=closed_days(fields["closed"]))
    return OpeningHours(days, hours(fields["hours"])) if node else None


def lengths(node: Node) -> tuple[int, ...]:
    if isinstance(node.value, str) and (ends := re.fullmatch(r"(\d\d?) ?(?:-|to|\.\.) ?(\d\d?)", node.value)):
        least, most = sorted(map(int, ends.groups()))
        node.fail("`length` takes no range", f"write {list(range(least, most + 1))}")
        return ()
    return tuple(sorted({item.integer(1, LONGEST_STRING) or 1 for item in node.items()}))


def pattern(node: Node) -> str:
    text = node.text()
    if text and not (re.fullmatch(r"[A9]+([- ][A9]+)*", text) and len(text) <= LONGEST_STRING):
        node.fail(f"'{text}' is not a pattern", "write A for each letter and 9 for each digit, like AA9999 or A99-999")
        return ""
    return text


def read_timezone(node: Node) -> tzinfo | None:
    if not (name := node.text()):
        return None
    from zoneinfo import ZoneInfo, available_timezones

    try:
        return ZoneInfo(name)
    except (LookupError, OSError, ValueError):
        zones = sorted(available_timezones())
        city = [zone for zone in zones if zone.lower().endswith("/" + name.lower().replace(" ", "_"))]
        hint = f"did you mean '{city[0]}'?" if city else suggest(name, zones, "write it like America/Chicago")
        node.fail(f"there is no time zone '{name}'", hint)
        return None


def _date(text: str) -> date | None:
    try:
        return date.fromisoformat(text) if "-" in text else None
    except ValueError:
        return None


def _plain(holiday: str) -> str:
    return holiday.lower().replace("'", "").removesuffix(" day")
