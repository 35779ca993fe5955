"""A wish is what a caller gives in place of a value: a range, an exception, an order, or "any"."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from dialogue.slots.types import rank
from dialogue.task.model import ORDERED_TYPES, Slot

STRICT = 1e-3  # of a rank, by which "after" lies above "from"
ANOTHER_NAME = 1e6  # the distance to a value with another name, which is further than any other day, time or price


@dataclass(frozen=True)
class Wish:
    """About a slot or a field. With nothing else set, any value will do. Limits are ranks, and are inclusive."""

    about: str
    low: float = -math.inf
    high: float = math.inf
    values: frozenset[str] = frozenset()  # it is to be one of these
    weekdays: frozenset[int] = frozenset()
    negated: bool = False  # it is to be anything but that
    order: int = 0  # 1 for the earliest or lowest first, and -1 for the reverse
    near: float | None = None  # the nearest to this first
    same: bool = False  # it is to be the value that was last spoken of, which the manager puts into `values`
    vague: bool = False  # a part of a day or a week, which may just as well be the start of a value

    @property
    def is_range(self) -> bool:
        return self.low > -math.inf or self.high < math.inf

    @property
    def picks(self) -> bool:
        """Whether it names what is wanted, as "Saturday" or "in the morning" does."""
        return not self.negated and (self.vague or bool(self.values or self.weekdays))

    def suits(self, slot: Slot, value: str | None) -> bool:
        if not (self.is_range or self.values or self.weekdays):
            return True
        if value is None:
            return self.negated
        is_named = not self.values or value in self.values
        is_on_day = not self.weekdays or date.fromisoformat(value).weekday() in self.weekdays
        return (is_named and is_on_day and not self._gap(slot, value)) != self.negated

    def distance(self, slot: Slot, value: str | None) -> float:
        """How far a value is from suiting it. One that is ruled out by name is never near."""
        if self.suits(slot, value):
            return 0.0
        if self.negated or value is None:
            return 1.0 if self.is_range else math.inf
        if self.values and slot.type in ORDERED_TYPES:
            return min(abs(rank(slot, value) - rank(slot, each)) for each in self.values)
        return self._gap(slot, value) or (1.0 if slot.type in ORDERED_TYPES else ANOTHER_NAME)

    def _gap(self, slot: Slot, value: str) -> float:
        return max(self.low - (at := rank(slot, value)), at - self.high, 0.0) if self.is_range else 0.0


def added(earlier: Sequence[Wish], later: Iterable[Wish]) -> tuple[Wish, ...]:
    """The wishes of a new turn narrow the earlier ones. One that they restate or contradict is dropped."""
    later = _joined(later)
    return (*(old for old in earlier if not any(_replaces(new, old) for new in later)), *later)


def _joined(wishes: Iterable[Wish]) -> tuple[Wish, ...]:
    """Two of one turn that name different values, as Friday and Tuesday, leave the choice between them open."""
    joined: list[Wish] = []
    for new in wishes:
        place = next((n for n, old in enumerate(joined) if _exclude_each_other(new, old)), None)
        if place is None:
            joined.append(new)
        else:
            old = joined[place]
            joined[place] = replace(old, values=old.values | new.values, weekdays=old.weekdays | new.weekdays)
    return tuple(joined)


def _exclude_each_other(new: Wish, old: Wish) -> bool:
    pairs = ((new.values, old.values), (new.weekdays, old.weekdays))
    is_naming = new.about == old.about and not (new.negated or old.negated)
    return is_naming and any(one and other and one.isdisjoint(other) for one, other in pairs)


def _replaces(new: Wish, old: Wish) -> bool:
    if old.order or old.near is not None:
        return bool(new.order) or new.near is not None or (old.near is not None and not new.negated)
    if new.about != old.about or new.negated:
        return (
            new.about == old.about and new.negated and (new.values, new.weekdays) == (old.values, old.weekdays) != _NONE
        )
    if new == Wish(new.about):
        return not old.negated
    if old.negated:
        return bool(new.values & old.values or new.weekdays & old.weekdays) or (
            old.is_range and old.low <= new.low and new.high <= old.high
        )
    if new.is_range and old.is_range:
        same_sides = (new.low > -math.inf, new.high < math.inf) == (old.low > -math.inf, old.high < math.inf)
        return same_sides or new.low > old.high or old.low > new.high
    return bool(new.values or (new.weekdays and old.weekdays) or (old.values and (new.is_range or new.weekdays)))


_NONE = (frozenset[str](), frozenset[int]())
