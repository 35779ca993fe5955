"""Answers a look-up task's queries from its table."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from functools import lru_cache

from dialogue.manager.events import Say
from dialogue.manager.form import Form
from dialogue.manager.prompts import check_template, fill, place_of, placeholders
from dialogue.manager.wording import Wording
from dialogue.slots.dates import WEEKDAYS
from dialogue.task.model import Lookup, Task
from recognizer.base.errors import PhrasewiseError, Place

Row = Mapping[str, str]

MOST_NAMED = 5  # items of a spoken list; the rest are counted
EARLIEST_MIN, LATEST_MIN = -30, 90  # a row's time matches from this long before the time asked for to this long after

_DAYS = [day.lower() for day in WEEKDAYS]
_DAY_SETS = {"": "mon-sun", "daily": "mon-sun", "every day": "mon-sun", "weekdays": "mon-fri", "weekends": "sat-sun"}
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_CLOCK = re.compile(r"\d\d:\d\d")


class Listings:
    def __init__(self, task: Task, lookup: Lookup) -> None:
        self._task, self._lookup = task, lookup
        self._slot_of = {column: slot for slot, column in lookup.match.items()}
        self._row_numbers: dict[str, dict[str, list[int]]] = {slot: {} for slot in lookup.match}  # by slot and cell
        for number, row in enumerate(lookup.rows):
            for slot, column in lookup.match.items():
                self._row_numbers[slot].setdefault(row[column], []).append(number)
        self._check()

    def answer(self, query: Form, words: Wording) -> list[Say]:
        """The rows that match. A slot that would leave none, after those before it, is set aside with an apology."""
        asked = {slot: query.slots[slot] for slot in self._lookup.match if slot in query.slots}
        numbers, given = set(range(len(self._lookup.rows))), {}
        for slot, value in asked.items():
            if narrowed := numbers & self._matching(slot, value, query.tags.get("time_is")):
                numbers, given[slot] = narrowed, value
        if not numbers:
            return [words.say("lookup-empty")]
        found = self._describe([self._lookup.rows[number] for number in sorted(numbers)], given, query.tags, words)
        if given == asked:
            return [found]
        nothing = words.say("lookup-none", values=words.values(asked))
        return [nothing, words.say("lookup-instead"), found] if given else [nothing]

    def _matching(self, slot: str, value: str, time_is: str | None) -> set[int]:
        kind, cells = self._task.slots[slot].type, self._row_numbers[slot]
        return {number for cell in cells if _cell_matches(kind, cell, value, time_is) for number in cells[cell]}

    def _describe(self, rows: Sequence[Row], given: Mapping[str, str], tags: Mapping[str, str], words: Wording) -> Say:
        """The first answer that suits the query, else the last. Rows are grouped by the first column that it shows."""
        answers = self._lookup.answers
        suitable = (a for a in answers if a.when.items() <= tags.items() and given.keys() >= set(a.given))
        answer = next(suitable, answers[-1])
        columns = placeholders(answer.show)
        groups: dict[str, list[Row]] = {}
        for row in rows:
            groups.setdefault(row[columns[0]] if columns else "", []).append(row)
        results = [
            fill(answer.show, {column: self._cells(group, column, words) for column in columns})
            for group in groups.values()
        ]
        fields = {slot: words.value(slot, value) for slot, value in given.items()}
        return words.say_text(answer.say, "answer", **{**fields, "results": _first_few(results, words)})

    def _cells(self, rows: Sequence[Row], column: str, words: Wording) -> str:
        cells = list(dict.fromkeys(row[column] for row in rows if row[column]))
        slot = self._slot_of.get(column)
        if slot and self._task.slots[slot].type == "time":
            cells = [words.value(slot, cell) for cell in sorted(cells)]
        elif slot and self._task.slots[slot].type == "date":
            cells = [words.value(slot, cell) if _ISO_DATE.fullmatch(cell) else cell for cell in cells]
        return _first_few(cells, words)

    def _check(self) -> None:
        lookup = self._lookup
        for number, answer in enumerate(lookup.answers):
            place = place_of(self._task, f"lookup.answers.{number}")
            check_template(answer.say, ["results", *self._task.slots], place)
            if lookup.rows:
                check_template(answer.show, list(lookup.rows[0]), place)
        for slot, column in lookup.match.items():
            kind = self._task.slots[slot].type
            for cell in self._row_numbers[slot]:
                if kind == "time" and cell and not _CLOCK.fullmatch(cell):
                    hint = "write one time a row, such as 19:30 or 7:30 PM"
                elif kind == "date" and not _ISO_DATE.fullmatch(cell) and not _weekdays(cell):
                    hint = "write a date, or days such as 'daily', 'Sat Sun' or 'Mon-Fri'"
                else:
                    continue
                raise PhrasewiseError(f"'{cell}' in column '{column}' is no {kind}", Place(str(lookup.file)), hint)


def _cell_matches(kind: str, cell: str, value: str, time_is: str | None) -> bool:
    if kind == "date":
        return cell == value or date.fromisoformat(value).weekday() in _weekdays(cell)
    if kind == "time" and cell and time_is in ("earliest", "latest"):
        return cell >= value if time_is == "earliest" else cell <= value
    if kind == "time":
        return not cell or EARLIEST_MIN <= _minutes(cell) - _minutes(value) <= LATEST_MIN
    return cell.casefold() == value.casefold()


def _minutes(clock: str) -> int:
    return int(clock[:2]) * 60 + int(clock[3:])


@lru_cache(maxsize=1024)
def _weekdays(cell: str) -> frozenset[int]:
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


def _first_few(items: Sequence[str], words: Wording) -> str:
    if len(items) > MOST_NAMED + 1:
        items = [*items[:MOST_NAMED], words.say("lookup-more", count=str(len(items) - MOST_NAMED)).text]
    return words.series(items)
