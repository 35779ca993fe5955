"""Whether a `when` holds."""

from collections.abc import Mapping
from datetime import date

from dialogue.slots.calendar import limit_day
from dialogue.slots.types import rank, same
from dialogue.task.model import Condition, DayLimit, SlotValue, Test, as_list, owner_of

Known = Mapping[str, SlotValue | None]  # slots, facts and fields; a fact that the owner does not know is None


def holds(condition: Condition, known: Known, today: date | None = None) -> bool:
    """What cannot be told yet counts as true: a fact that has not been fetched, or with no `today`, a count from it."""
    return all(
        (test.is_fact and owner_of(name) not in known) or _passes(test, as_list(known.get(name) or []), today)
        for name, test in condition.items()
    )


def _passes(test: Test, values: list[str], today: date | None) -> bool:
    """Of several values, one is enough. Only `known: no` holds of a missing value."""
    if not values or test.known is False:
        return not values and test.known is False
    if any(same(test.slot, value, other) for value in values for other in test.unless):
        return False
    if test.values and not any(same(test.slot, value, other) for value in values for other in test.values):
        return False
    for bound, side in ((test.above, 1), (test.below, -1)):
        if isinstance(bound, DayLimit):
            bound = str(limit_day(bound, today)) if today else None
        if bound and not any(side * (rank(test.slot, value) - rank(test.slot, bound)) > 0 for value in values):
            return False
    return True
