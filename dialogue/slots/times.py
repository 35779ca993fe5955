"""The `time` type: from the tags of tasks/grammars/time.yaml to a time of day, counted in minutes from midnight."""

from datetime import date, time

from dialogue.slots.value import FRAGMENT, Guess, Hints, Value, fields, flaw
from dialogue.task.model import Slot
from recognizer.grammar.parses import Tags

DAY, HALF_DAY = 24 * 60, 12 * 60
# The hour at which the twelve hours start that each period can mean: "two at night" is 02:00.
PERIOD_STARTS = {"am": 0, "morning": 0, "lunch hour": 7, "pm": 12, "afternoon": 12, "evening": 13, "night": 17}


def read_time(slot: Slot, tags: Tags, hints: Hints) -> Value | None:
    numbers, marks = fields(tags)
    if "hour" not in numbers:
        face = hints.earlier.get("time") or ("lone" in marks and hints.current and _face(minutes_of(hints.current)))
        if not face:
            return FRAGMENT if "lone" in marks else flaw("missing-hour", period=marks["period"])
        numbers = dict(zip(("hour", "minute"), map(int, face.split(":")), strict=True))
    hour, minute = numbers["hour"], numbers.get("minute", 0)
    said = 60 * hour + (-minute if "before" in marks else minute)
    if minute > 59 or said > DAY or (hour > 12 and marks.get("period") in ("am", "morning")):
        return flaw("no-such-time", said=f"{hour}:{minute:02}")
    period = marks.get("period") or hints.period or hints.earlier.get("period")
    if hour > 12 or ("clock" in marks and not (hour and "period" in marks)):
        options = [said % DAY]
    elif period and hour == 12 and "before" in marks:  # the period is that of the twelve, or else of the time itself
        options = [said + HALF_DAY * (period in ("am", "evening", "night"))]
    elif period:
        start = 60 * PERIOD_STARTS[period]
        options = [(start + (said - start) % HALF_DAY) % DAY]
    else:
        options = [said % HALF_DAY, said % HALF_DAY + HALF_DAY]
    possible = [option for option in options if _opened_at(slot, option) is not None]
    if len(possible) > 1 and hints.until:
        possible = [min(possible, key=lambda option: (minutes_of(hints.until or "") - option - 1) % DAY)]
    if len(possible) > 1:
        return flaw("missing-am-pm", time=_face(said))
    value = checked_time(slot, possible or options)
    return Guess(value) if isinstance(value, str) and hour == 12 and "before" in marks and period == "am" else value


def checked_time(slot: Slot, readings: list[int]) -> Value:
    """The time, if the slot allows it. There are two readings only where both are out of hours."""
    moment, opened = readings[0], _opened_at(slot, readings[0])
    if opened is not None and (moment - opened) % DAY % slot.step == 0:
        return _written(moment)
    nearest = _written(min(_moments(slot, slot.step), key=lambda m: min(abs(m - reading) for reading in readings)))
    said = (_face if readings[1:] else _spoken)(moment)
    if opened is not None:
        return flaw("off-step", said=said, step=slot.step, nearest=nearest)
    ends = [[_spoken(_minutes(end)) for end in pair] for pair in slot.hours]
    if len(ends) == 1:
        return flaw("out-of-hours", said=said, opens=ends[0][0], closes=ends[0][1], nearest=nearest)
    return flaw("between-hours", said=said, hours=" and ".join(map(" to ".join, ends)), nearest=nearest)


def both_readings(face: str) -> list[str]:
    """The two times that a clock's face shows, such as "4:30"."""
    hour, minute = map(int, face.split(":"))
    return [_written(60 * (hour % 12) + minute + half) for half in (0, HALF_DAY)]


def times_of(slot: Slot, step: int) -> list[str]:
    """The slot's times, so many minutes apart."""
    return list(map(_written, _moments(slot, step)))


def _moments(slot: Slot, step: int) -> list[int]:
    ranges = [(_minutes(opens), _minutes(closes)) for opens, closes in slot.hours] or [(0, DAY - 1)]
    return sorted((at + m) % DAY for at, end in ranges for m in range(0, (end - at) % DAY + 1, step))


def say_time(slot: Slot, value: str, today: date) -> str:
    return _spoken(minutes_of(value))


def minutes_of(value: str) -> int:
    return _minutes(time.fromisoformat(value))


def _opened_at(slot: Slot, moment: int) -> int | None:
    """The start of the range of hours that holds this moment."""
    for opens, closes in (map(_minutes, ends) for ends in slot.hours):
        if (moment - opens) % DAY <= (closes - opens) % DAY:
            return opens
    return None if slot.hours else 0


def _minutes(moment: time) -> int:
    return 60 * moment.hour + moment.minute


def _written(moment: int) -> str:
    return "{:02}:{:02}".format(*divmod(moment, 60))


def _face(moment: int) -> str:
    return f"{moment // 60 % 12 or 12}:{moment % 60:02}"


def _spoken(moment: int) -> str:
    return f"{_face(moment)} {'AM' if moment < HALF_DAY else 'PM'}"
