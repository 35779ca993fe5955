"""The `time` type: from the tags of tasks/grammars/time.yaml to a time of day, counted in minutes from midnight."""

from datetime import date, time

from dialogue.slots.value import Hints, Value, fields, flaw
from dialogue.task.model import Slot
from recognizer.grammar.parses import Tags

HALF_DAY = 12 * 60
# The hour at which the twelve hours start that each period can mean: "two at night" is 02:00.
PERIOD_STARTS = {"am": 0, "morning": 0, "pm": 12, "afternoon": 12, "evening": 13, "night": 17}


def read_time(slot: Slot, tags: Tags, hints: Hints) -> Value | None:
    numbers, marks = fields(tags)
    if "hour" not in numbers:
        if "time" not in hints.earlier:
            return None if "lone" in marks else flaw("missing-hour", period=marks["period"])
        numbers = dict(zip(("hour", "minute"), map(int, hints.earlier["time"].split(":")), strict=True))
    hour, minute = numbers["hour"], numbers.get("minute", 0)
    said = 60 * hour + (-minute if "before" in marks else minute)
    if minute > 59 or said > 2 * HALF_DAY or (hour > 12 and marks.get("period") in ("am", "morning")):
        return flaw("no-such-time", said=f"{hour}:{minute:02}")
    period = marks.get("period") or hints.period or hints.earlier.get("period")
    if hour > 12 or ("clock" in marks and not (hour and "period" in marks)):
        options = [said % (2 * HALF_DAY)]
    elif period:
        start = 60 * PERIOD_STARTS[period]
        options = [(start + (said - start) % HALF_DAY) % (2 * HALF_DAY)]
    else:
        options = [said % HALF_DAY, said % HALF_DAY + HALF_DAY]
    possible = [option for option in options if _is_open(slot, option)]
    if slot.hours and not possible:
        opens, closes = (_spoken(_minutes(limit)) for limit in slot.hours)
        return flaw("out-of-hours", said=(_face if options[1:] else _spoken)(options[0]), opens=opens, closes=closes)
    if len(possible) > 1:
        return flaw("missing-am-pm", time=_face(said))
    return "{:02}:{:02}".format(*divmod(possible[0], 60))


def say_time(slot: Slot, value: str, today: date) -> str:
    return _spoken(_minutes(time.fromisoformat(value)))


def _is_open(slot: Slot, moment: int) -> bool:
    if not slot.hours:
        return True
    opens, closes = map(_minutes, slot.hours)
    return opens <= moment <= closes if opens <= closes else not closes < moment < opens


def _minutes(moment: time) -> int:
    return 60 * moment.hour + moment.minute


def _face(moment: int) -> str:
    return f"{moment // 60 % 12 or 12}:{moment % 60:02}"


def _spoken(moment: int) -> str:
    return f"{_face(moment)} {'AM' if moment < HALF_DAY else 'PM'}"
