"""Answers a look-up task's queries from its table."""

import math
import re
from collections.abc import Mapping, Sequence
from datetime import date, timedelta

from dialogue.files import read_weekdays
from dialogue.manager.events import Say
from dialogue.manager.form import Form
from dialogue.manager.prompts import check_template, fill, place_of
from dialogue.manager.wording import Wording
from dialogue.slots.times import minutes_of
from dialogue.slots.wishes import Wish
from dialogue.task.model import Answer, Lookup, Slot, SlotValue, Task, as_list, likeness, placeholders, tidy_values
from dialogue.task.templates import value_fault
from dialogue.task.wordings import sayable
from recognizer.base.errors import PhrasewiseError, Place

Row = Mapping[str, str]

MOST_NAMED = 5  # items of a spoken list; the rest are counted
EARLIEST_MIN, LATEST_MIN = -30, 90  # a row's time matches from this long before the time asked for to this long after

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_CLOCK = re.compile(r"\d\d:\d\d")


class Listings:
    def __init__(self, task: Task, lookup: Lookup) -> None:
        self._task, self.lookup = task, lookup
        self._slot_of = {column: slot for slot, column in self.lookup.match.items()}
        self._row_numbers: dict[str, dict[str, list[int]]] = {slot: {} for slot in self.lookup.match}  # by cell
        for row_number, row in enumerate(self.lookup.rows):
            for slot, column in self.lookup.match.items():
                self._row_numbers[slot].setdefault(row[column], []).append(row_number)
        self._check()

    def has_match(self, query: Form) -> bool:
        """Whether some row has the value of every slot that is looked up."""
        rows, given = self._find(query)
        return bool(rows) and given.keys() == self.lookup.match.keys()

    def answer(self, query: Form, words: Wording) -> list[Say]:
        """The rows that match. A slot that would leave none, after those before it, is set aside with an apology."""
        rows, given = self._find(query)
        if not rows:
            return [words.say_as("message", "lookup-empty")]
        answer = self._answer_for(given, query)
        fields = {slot: words.value(slot, value) for slot, value in given.items()}
        results = _first_few(self._results(rows, answer, words), words)
        found = words.step(answer.say, "answer", **{**fields, "results": results})
        asked = {slot: query.slots[slot] for slot in self.lookup.match if slot in query.slots}
        if given == asked:
            return [found]
        nothing = words.say_as("message", "lookup-none", values=words.values(asked))
        return [nothing, words.say_as("message", "lookup-instead"), found] if given else [nothing]

    def rest(self, query: Form, words: Wording, page: int) -> Say:
        """A later page of results, for a caller who says "more". The answer itself gave page 0."""
        rows, given = self._find(query)
        answer = self._answer_for(given, query)
        results, start = self._results(rows, answer, words), page * MOST_NAMED
        if len(results) <= start + 1:  # the long lists may lie within the results
            results = [result for result in self._results(rows, answer, words, start) if result]
            return words.say("lookup-rest", results=words.series(results)) if results else words.say("lookup-no-more")
        return words.say("lookup-rest", results=_first_few(results[start:], words))

    def named(self, query: Form, page: int = 0) -> dict[str, Sequence[str]]:
        """The results of a page, by the slot that they are values of, so that "the second one" can refer to them."""
        rows, given = self._find(query)
        columns = placeholders(self._answer_for(given, query).show)
        slot = self._slot_of.get(columns[0]) if columns else None
        if not slot or self.lookup.whole or not self._task.slots[slot].values:
            return {}
        values = list(tidy_values((row[columns[0]], ()) for row in rows))[page * MOST_NAMED :]
        return {slot: values if len(values) <= MOST_NAMED + 1 else values[:MOST_NAMED]}

    def _find(self, query: Form) -> tuple[list[Row], dict[str, SlotValue]]:
        """The rows, and the values that they match."""
        numbers, given = set(range(len(self.lookup.rows))), {}
        time_is = "exact" if self.lookup.whole else query.tags.get("time_is")
        for slot in self.lookup.match:
            if slot not in query.slots:
                for wish in query[slot].search.wishes:
                    numbers &= self._suiting(slot, wish)
        for slot in (slot for slot in self.lookup.match if slot in query.slots):
            wishes = (_as_wish(self._task.slots[slot], each, time_is) for each in as_list(query.slots[slot]))
            matching = set[int]().union(*(self._suiting(slot, wish) for wish in wishes))
            if narrowed := numbers & matching:
                numbers, given[slot] = narrowed, query.slots[slot]
        return [self.lookup.rows[number] for number in sorted(numbers)], given

    def _suiting(self, slot: str, wish: Wish) -> set[int]:
        kind, cells = self._task.slots[slot], self._row_numbers[slot]
        return {number for cell in cells if _suits(kind, cell, wish, self.lookup.whole) for number in cells[cell]}

    def _answer_for(self, given: Mapping[str, SlotValue], query: Form) -> Answer:
        """The first that suits the query, else the last."""
        answers = self.lookup.answers
        suitable = (a for a in answers if a.when.items() <= query.tags.items() and given.keys() >= set(a.given))
        return next(suitable, answers[-1])

    def _results(self, rows: Sequence[Row], answer: Answer, words: Wording, start: int = 0) -> list[str]:
        """Rows are grouped by the first column shown. With a `start`, only groups with a list that long have words."""
        columns = placeholders(answer.show)
        groups: dict[str, list[Row]] = {}
        for row in rows:
            groups.setdefault(likeness(row[columns[0]]) if columns else "", []).append(row)
        results = []
        for group in groups.values():
            cells = {column: self._cells(group, column, words) for column in columns}
            said = {
                column: _first_few(each[start:] if each[start + 1 :] else each, words) for column, each in cells.items()
            }
            results.append(
                fill(answer.show, said.get) if not start or any(c[start + 1 :] for c in cells.values()) else ""
            )
        return results

    def _cells(self, rows: Sequence[Row], column: str, words: Wording) -> list[str]:
        cells = list(tidy_values((row[column], ()) for row in rows))
        slot = self._task.slots.get(self._slot_of.get(column, ""))
        if slot and slot.secret:
            return [slot.label]
        if slot and slot.type == "time":
            return [words.value(slot.name, cell) for cell in sorted(cells)]
        if slot and slot.type == "date":
            return [words.value(slot.name, cell) if _ISO_DATE.fullmatch(cell) else cell for cell in cells]
        return cells

    def _check(self) -> None:
        lookup = self.lookup
        for number, answer in enumerate(lookup.answers):
            place = place_of(self._task, f"{lookup.name}.answers.{number}")
            check_template(answer.say, ["results", *sayable(self._task)], place)
            if lookup.rows:
                check_template(answer.show, list(lookup.rows[0]), place)
        for slot, column in lookup.match.items():
            kind = self._task.slots[slot].type
            for cell in self._row_numbers[slot]:
                if kind == "time" and cell and not _CLOCK.fullmatch(cell):
                    hint = "write one time a row, such as 19:30 or 7:30 PM"
                elif kind == "date" and not _ISO_DATE.fullmatch(cell) and not read_weekdays(cell):
                    hint = "write a date, or days such as 'daily', 'Sat Sun' or 'Mon-Fri'"
                else:
                    continue
                raise PhrasewiseError(f"'{cell}' in column '{column}' is no {kind}", Place(str(lookup.file)), hint)


def _as_wish(slot: Slot, value: str, time_is: str | None) -> Wish:
    """A time stands for the times around it, unless a tag makes it a limit."""
    if slot.type != "time" or time_is == "exact":
        return Wish(slot.name, values=frozenset([value]))
    at = minutes_of(value)
    if time_is in ("earliest", "latest"):
        return Wish(slot.name, low=at) if time_is == "earliest" else Wish(slot.name, high=at)
    return Wish(slot.name, at + EARLIEST_MIN, at + LATEST_MIN)


def _suits(slot: Slot, cell: str, wish: Wish, exactly: bool) -> bool:
    """Unless the match is exact, a cell may name weekdays in place of a date, and an empty one stands for any time."""
    if slot.type == "date" and not (exactly or _ISO_DATE.fullmatch(cell)):
        first = date.fromordinal(math.ceil(wish.low)) if math.isfinite(wish.low) else date.today()
        days = [*map(date.fromisoformat, wish.values)] or [first + timedelta(n) for n in range(7)]
        if wish.negated and wish.values:
            return not any(day.weekday() in read_weekdays(cell) for day in days)
        return any(day.weekday() in read_weekdays(cell) and wish.suits(slot, day.isoformat()) for day in days)
    if slot.type == "time" and not (cell or exactly):
        return not wish.negated
    if wish.values:
        return (likeness(cell) in map(likeness, wish.values)) != wish.negated
    return wish.suits(slot, None if value_fault(cell, slot) else cell)


def _first_few(items: Sequence[str], words: Wording) -> str:
    if len(items) > MOST_NAMED + 1:
        items = [*items[:MOST_NAMED], words.say("lookup-more", count=str(len(items) - MOST_NAMED)).text]
    return words.series(items)
