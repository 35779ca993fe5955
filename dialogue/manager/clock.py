"""What depends on the clock: days and times that have passed or are skipped, and whether the owner is open."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from dialogue.slots.calendar import checked_day
from dialogue.slots.times import DAY, minutes_of, say_time
from dialogue.slots.value import Flaw
from dialogue.task.model import TODAY, OpeningHours, Slots, Task
from dialogue.understanding.acts import Unfinished

MINUTE_S = 60  # a time has passed when its minute is over


def passed(task: Task, slots: Slots, now: datetime) -> Iterator[tuple[str, Unfinished]]:
    """Each slot at fault, with its problem. A call may last past midnight, so a day that was good may not be now."""
    today = now.date()
    for name, value in slots.items():
        slot = task.slots[name]
        if slot.type == "date" and slot.first_day and str(value) < today.isoformat():
            if isinstance(problem := checked_day(slot, date.fromisoformat(str(value)), today), Flaw):
                yield name, Unfinished(problem.problem, dict(problem.parts))
        elif slot.type == "time" and (day := task.date_of(name)) in slots and _looks_ahead(task, str(day)):
            wall = datetime.combine(
                date.fromisoformat(str(slots[str(day)])), time.fromisoformat(str(value)), now.tzinfo
            )
            said = {"said": say_time(slot, str(value), today)}
            if wall.date() == today and wall.replace(fold=1).timestamp() + MINUTE_S <= now.timestamp():
                yield name, Unfinished("past-time", said)
            elif wall.date() >= today and datetime.fromtimestamp(wall.timestamp(), now.tzinfo).time() != wall.time():
                yield name, Unfinished("skipped-time", said)


def is_open(opening: OpeningHours, today: date, now: datetime | None) -> bool:
    """Hours that run past midnight belong to the day on which they began. With no clock, only the day counts."""

    def opens_on(day: date) -> bool:
        return isinstance(checked_day(opening.days, day, day), str)

    if not (now and opening.hours):
        return opens_on(today)
    moment = minutes_of(f"{now:%H:%M}")
    for opens, closes in (map(minutes_of, (f"{end:%H:%M}" for end in ends)) for ends in opening.hours):
        length = (closes + (closes == DAY - 1) - opens) % DAY or DAY
        if (moment - opens) % DAY < length and opens_on(today - timedelta(moment < opens)):
            return True
    return False


def _looks_ahead(task: Task, day: str) -> bool:
    slot = task.slots[day]
    allows_the_past = slot.first_day and (slot.first_day.days < 0 or slot.first_day.months < 0)
    return slot.prefer == "future" and slot.last_day != TODAY and not allows_the_past
