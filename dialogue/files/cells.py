"""Dates and times in the forms that spreadsheets rewrite them to."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from functools import lru_cache

from recognizer.base.errors import PhrasewiseError, Place

_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY_SETS = {"": "mon-sun", "daily": "mon-sun", "every day": "mon-sun", "weekdays": "mon-fri", "weekends": "sat-sun"}
_SERIAL_EPOCH = date(1899, 12, 30)
_MIDNIGHT = re.compile(r"[ T](?:0?0:00(?::00(?:\.0+)?)?Z?|12:00(?::00)? ?AM)$", re.IGNORECASE)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)")
_NAMED_MONTHS = [
    f"{weekday}{day_and_month} {year}"
    for weekday in ("", "%A ", "%a ")
    for day_and_month in ("%d %b", "%d %B", "%b %d", "%B %d")
    for year in ("%Y", "%y")
]
_CLOCK = re.compile(r"(\d\d?)(?::(\d\d)(?::00(?:\.0+)?)?)? ?(?:([ap])\.?(?:m\.?)?)?", re.IGNORECASE)


class DateColumn:
    """Reads the dates of one column or file, whose other cells settle whether 3/4/2027 is in March or in April."""

    def __init__(self, cells: Iterable[str]) -> None:
        self._day_first: set[bool] = set()
        for cell in set(cells):
            if numbers := _YEAR_LAST.fullmatch(_MIDNIGHT.sub("", cell)):
                first, second = int(numbers[1]), int(numbers[3])
                if numbers[2] == "." or min(first, second) <= 12 < max(first, second):
                    self._day_first.add(second <= 12)

    def iso(self, cell: str, place: Place | None = None) -> str | None:
        """The cell as YYYY-MM-DD, or None if it is no date. An ambiguous one is an error."""
        text = _MIDNIGHT.sub("", cell)
        try:
            if numbers := _YEAR_FIRST.fullmatch(text):
                return date(*map(int, numbers.groups())).isoformat()
            if numbers := _YEAR_LAST.fullmatch(text):
                return self._year_last(numbers, place).isoformat()
        except ValueError:
            return None
        if re.fullmatch(r"\d{5}(\.0+)?", text):
            return (_SERIAL_EPOCH + timedelta(days=float(text))).isoformat()
        return _named_month(text)

    def _year_last(self, numbers: re.Match[str], place: Place | None) -> date:
        first, second, year = int(numbers[1]), int(numbers[3]), numbers[4]
        if first == second or max(first, second) > 12:
            day_first = first > 12
        elif len(self._day_first) == 1:
            (day_first,) = self._day_first
        else:
            cause = f"the date {numbers[0]} is ambiguous: nothing shows whether the month or the day comes first"
            raise PhrasewiseError(cause, place, "write dates as YYYY-MM-DD (in a spreadsheet, set that cell format)")
        month, day = (second, first) if day_first else (first, second)
        return datetime.strptime(f"{year} {month} {day}", "%Y %m %d" if len(year) == 4 else "%y %m %d").date()


def _named_month(text: str) -> str | None:
    words = " ".join(re.split(r"[-,./ ]+", text))
    if re.search(r"\d$", words):
        for layout in _NAMED_MONTHS:
            try:
                return datetime.strptime(words, layout).date().isoformat()
            except ValueError:
                continue
    return None


def read_time(cell: str) -> str | None:
    """`7:30 PM`, `7pm`, `19:30:00` or a fraction of a day, as HH:MM; None if the cell is no time."""
    if re.fullmatch(r"0[.,]\d+", cell):
        hour, minute = divmod(round(float(cell.replace(",", ".")) * 24 * 60), 60)
    elif (clock := _CLOCK.fullmatch(cell)) and (clock[2] or clock[3]):
        hour, minute = int(clock[1]), int(clock[2] or 0)
        if clock[3]:
            if not 1 <= hour <= 12:
                return None
            hour = hour % 12 + 12 * (clock[3].lower() == "p")
    else:
        return None
    return f"{hour:02}:{minute:02}" if hour < 24 and minute < 60 else None


@lru_cache(maxsize=1024)
def read_weekdays(cell: str) -> frozenset[int]:
    """The days (Monday is 0) that a cell such as "daily", "Sat Sun" or "Fri-Mon" names; none if it is anything else."""
    text = re.sub(r"\s*(?:[-\u2013]|\bto\b)\s*", "-", cell.casefold())
    days: set[int] = set()
    for stretch in re.findall(r"[^\s,;/&.]+", _DAY_SETS.get(text, text)):
        names = stretch.split("-")
        ends = [n for name in names for n, day in enumerate(_DAYS) if len(name) > 1 and f"{day}s".startswith(name)]
        if len(ends) != len(names):
            return frozenset()
        days.update((ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1))
    return frozenset(days)
