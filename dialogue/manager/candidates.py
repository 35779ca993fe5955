"""The values that a caller may have for a slot, and which of them suit the caller's wishes."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

from dialogue.slots.calendar import checked_day, limit_day, months_on
from dialogue.slots.times import DAY, times_of
from dialogue.slots.types import rank
from dialogue.slots.wishes import Wish
from dialogue.task.model import ORDERED_TYPES, Record, Slot, Slots

DAYS_AHEAD, MONTHS_AHEAD = 400, 24  # that are candidates, where the slot has no last day
USUAL_STEP_MIN = 30  # between the times that are offered, where the slot allows any
DAYTIME = range(8 * 60, 20 * 60 + 1)  # minutes; where the slot has no hours, other times are offered only on request


@dataclass(frozen=True, eq=False)
class Choices:
    """`values` is None where nothing limits them but the slot's type. `given` is the form that they hold for."""

    values: Sequence[str] | None = None
    records: Mapping[str, Record] = field(default_factory=dict)
    given: Slots = field(default_factory=dict)

    def __deepcopy__(self, memo: object) -> "Choices":
        return self

    @cached_property
    def allowed(self) -> frozenset[str]:
        return frozenset(self.values or ())

    def field_values(self, key: str) -> tuple[str, ...]:
        """The different values that the records have for a field."""
        return tuple(self._by_field(key))

    def suiting(self, slot: Slot, values: Iterable[str], wishes: Sequence[Wish]) -> list[str]:
        """In the order that the wishes ask for; or else by their own order, or as the owner gave them."""
        found = list(values)
        for wish in wishes:
            part, key = _part(slot, wish)
            if key and wish.values and not wish.negated:
                index = self._by_field(key)
                named = {id for value in wish.values for id in index.get(value, ())}
                found = [each for each in found if each in named]
            elif wish.is_range or wish.values or wish.weekdays:
                found = [each for each in found if wish.suits(part, self._value(each, key))]
        return self._in_order(slot, found, wishes)

    def distance(self, slot: Slot, value: str, wishes: Sequence[Wish]) -> tuple[float, float]:
        """How many of the wishes a value misses, and by how much."""
        gaps = [wish.distance(part, self._value(value, key)) for wish in wishes for part, key in [_part(slot, wish)]]
        return math.inf if math.inf in gaps else sum(map(bool, gaps)), sum(gaps)

    def _in_order(self, slot: Slot, values: list[str], wishes: Sequence[Wish]) -> list[str]:
        wish = next((each for each in reversed(wishes) if each.order or each.near is not None), Wish(slot.name))
        part, key = _part(slot, wish)
        if part.type not in ORDERED_TYPES:
            return values[::-1] if wish.order < 0 else values
        then = [name for name, each in slot.fields.items() if part.type == "date" and each.type == "time"][:1]

        def place(each: str) -> tuple[float, ...]:
            if (value := self._value(each, key)) is None:
                return (math.inf,)
            at = rank(part, value) + sum(rank(slot.fields[n], self._value(each, n) or "00:00") / DAY for n in then)
            return (abs(at - wish.near), at) if wish.near is not None else (at * (wish.order or 1),)

        return sorted(values, key=place)

    def _value(self, value: str, key: str) -> str | None:
        return self.records[value].get(key) if key else value

    def _by_field(self, key: str) -> Mapping[str, list[str]]:
        if key not in self._indexes:
            index = self._indexes[key] = {}
            for id, record in self.records.items():
                if key in record:
                    index.setdefault(record[key], []).append(id)
        return self._indexes[key]

    @cached_property
    def _indexes(self) -> dict[str, dict[str, list[str]]]:
        return {}


def ordered_part(slot: Slot) -> Slot | None:
    """What "later" is about: the slot itself or, of a record, its day or else its time."""
    parts = [
        each for kind in ("date", "time") for each in slot.fields.values() if each.type == kind and not each.private
    ]
    return next(iter(parts), slot if slot.type in ORDERED_TYPES else None)


def _part(slot: Slot, wish: Wish) -> tuple[Slot, str]:
    """The slot or the field that a wish is about, with the field's key."""
    key = wish.about.partition(".")[2]
    return slot.fields[key] if key else slot, key


def values_of_type(slot: Slot, wishes: Sequence[Wish], today: date) -> list[str]:
    """The candidates of a slot with no list: its days, or its hours and step; for an amount, the limits named."""
    if slot.type == "date" and slot.prefer != "past":
        first = max(limit_day(slot.first_day, today) or today, today)
        days = (first + timedelta(n) for n in range(DAYS_AHEAD))
        last = limit_day(slot.last_day, today) or date.max
        return [day.isoformat() for day in days if day <= last and _is_open(slot, day, today)]
    if slot.type == "month" and slot.prefer != "past":
        return ["{}-{:02}".format(*months_on(today, n)) for n in range(MONTHS_AHEAD)]
    if slot.type == "time":
        times = times_of(slot, slot.step if slot.step > 1 else USUAL_STEP_MIN)
        by_day = [each for each in times if slot.hours or rank(slot, each) in DAYTIME]
        return by_day if Choices().suiting(slot, by_day, wishes) else times
    return list(dict.fromkeys(_amounts(slot, wishes))) if slot.type in ("number", "money", "duration") else []


def _is_open(slot: Slot, day: date, today: date) -> bool:
    return day.weekday() in slot.weekdays and (not slot.closed or checked_day(slot, day, today) == day.isoformat())


def _amounts(slot: Slot, wishes: Sequence[Wish]) -> Iterator[str]:
    least, most = (default if end is None else float(end) for end, default in ((slot.min, 0), (slot.max, math.inf)))
    named = [
        end for wish in wishes for end in (wish.low, wish.high, wish.near) if end is not None and math.isfinite(end)
    ]
    for end in named or [least, most]:
        is_whole = slot.type == "duration" or (slot.type == "number" and not slot.decimals)
        amounts = {math.floor(end), math.ceil(end)} if is_whole and math.isfinite(end) else {round(end, 2)}
        for amount in (min(max(each, least), most) for each in sorted(amounts)):
            if math.isfinite(amount):
                yield {"money": f"{amount:.2f}", "duration": f"PT{amount:.0f}M"}.get(slot.type, f"{amount:.10g}")
