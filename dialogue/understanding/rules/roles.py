"""Which slot a value is for, where its words fit several; and what dates and times say of one another."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from dialogue.slots.calendar import Shift, checked_day
from dialogue.slots.dates import shift_in
from dialogue.slots.value import Flaw
from dialogue.task.model import Slot, owner_of
from dialogue.understanding.acts import Inform, Link
from dialogue.understanding.parsing.fills import LABEL
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.phrases import SAME_AS
from dialogue.understanding.parsing.semantics import TurnSemantics

END_OF_NIGHT = "05:00"


def assign_roles(turn: ParsedTurn, semantics: TurnSemantics) -> None:
    """A refused value is of the slot that holds it. A value that could fill several goes to the slot that the turn
    names or empties: "Austin, not Boston", "change Tampa to Miami"."""
    _between_records_and_slots(turn, semantics)
    named = [str(mention.value) for mention in turn.mentions if mention.name == LABEL and not mention.reasons]
    for mention, following in zip(turn.values, [*turn.values[1:], None], strict=False):
        values = {slot.name: semantics.value(slot.name, mention.tags, {}) for slot in _slots_for(mention, semantics)}
        holders = [semantics.task.slots[n] for n, value in values.items() if value and semantics.holds(n, value)]
        cues = turn.find("replacement", turn.before(mention.span)[-3:])
        is_replaced = cues and holders and not (mention.slot and mention.slot.group)
        if following and is_replaced and holders[0] in _slots_for(following, semantics):
            mention.note("refused", True, "replaced-by-the-next-value")
            _move(following, holders[0], semantics)
        if mention.is_refused and holders:
            _move(mention, holders[0], semantics)
            named.append(mention.name)
    for mention in (each for each in turn.values if each.meaning.contested and not each.is_refused):
        free = [s for s in _slots_for(mention, semantics) if s.name in named and s.name in semantics.context.filled]
        if free and not any(other.name == free[0].name and not other.is_refused for other in turn.values):
            _move(mention, free[0], semantics)


def _between_records_and_slots(turn: ParsedTurn, semantics: TurnSemantics) -> None:
    """In "move my Saturday appointment to Monday", Saturday picks the record, and Monday is the new day."""
    task, context, order = semantics.task, semantics.context, semantics.task.slot_order
    starts = [each.span.start for each in turn.values]
    leads = [
        cue.span.stop for cue in turn.find("new_value") if any(0 <= start - cue.span.stop <= 1 for start in starts)
    ]
    for mention in turn.values if any(slot.fields for slot in task.slots.values()) else ():
        slots = _slots_for(mention, semantics, with_fields=True)
        plain = next((slot for slot in slots if "." not in slot.name), None)
        field = next((slot for slot in slots if "." in slot.name), None)
        if not (plain and field) or mention.position:
            continue
        record, after = task.slots[owner_of(field.name)], turn.after(mention.span)
        is_open = record.name not in context.filled or record.name in context.offering
        is_ahead = plain.name not in semantics.asked and order.get(record.name, 0) < order.get(plain.name, 0)
        is_named = (
            turn.written(after[:1]).lower() in ("one", *record.label.lower().split()[-1:])
            and mention.name not in semantics.asked
        )
        is_new = any(lead in range(turn.clause(mention.span.start).start, mention.span.start + 1) for lead in leads)
        is_new |= any(
            each.name == field.name
            and not turn.find(("either", "both", "amendment"), range(each.span.stop, mention.span.start))
            for each in turn.values
            if each.span.stop <= mention.span.start
        )
        _move(mention, field if is_named or (is_open and is_ahead and not is_new) else plain, semantics)


def _slots_for(mention: Mention, semantics: TurnSemantics, with_fields: bool = False) -> list[Slot]:
    """Its own slot, and then the others that could hold its value."""
    alike = (slot for slot in semantics.task.slots.values() if slot.type == mention.type and not mention.settled)
    alike = (slot for slot in alike if with_fields or ("." in slot.name) == ("." in mention.name))
    if len(mention.tags) == 1 and mention.tags[0][0] == mention.name:  # the designer's tag names its slot
        alike = (slot for slot in alike if slot is mention.slot)
    fitting = [slot for slot in alike if mention.type != "list" or mention.value in slot.values]
    return sorted(fitting, key=lambda slot: slot is not mention.slot)


def _move(mention: Mention, slot: Slot, semantics: TurnSemantics) -> None:
    mention.name, mention.slot = slot.name, slot
    mention.value = semantics.value(slot.name, mention.tags, semantics.known) or mention.value


def read_together(singles: Sequence[Mention], semantics: TurnSemantics) -> None:
    """Reads each value again in the light of the others: "tonight at eight", "the 28th to the 3rd"."""
    by_slot, known = {mention.name: mention for mention in singles}, dict(semantics.known)
    dates, times = ([mention for mention in singles if mention.type == kind] for kind in ("date", "time"))
    ends = {  # only an end that names its month says in which month the start is
        earlier: end.value
        for later, earlier in semantics.follows.items()
        if (end := by_slot.get(later)) and ("part", "month") in end.tags and isinstance(end.value, str)
    }
    for mention in sorted(singles, key=lambda each: (SAME_AS in dict(each.tags), each.name in semantics.follows)):
        assert mention.slot
        hints = replace(semantics.hints(mention.slot, known), end=ends.get(mention.name))
        if mention.type == "time":
            hints = replace(hints, period=_period_of_day(mention, dates, semantics))
            if mention is times[0] is not times[-1] and len(dates) < 2 and isinstance(times[-1].value, str):
                hints = replace(hints, until=times[-1].value)
        if not mention.settled:
            mention.value = semantics.value(mention.name, mention.tags, known, hints) or mention.value
        if isinstance(mention.value, str):
            known[mention.name] = mention.value


def _period_of_day(time: Mention, dates: Sequence[Mention], semantics: TurnSemantics) -> str | None:
    """That which its date has named, in this turn or before."""
    earlier = semantics.context.periods.get(semantics.task.date_of(time.name) or "")
    return dict(dates[0].tags).get("period") if dates else earlier


def past_midnight(singles: Sequence[Mention], semantics: TurnSemantics) -> list[Inform]:
    """The small hours of "tonight" are on the next day. Moves the turn's own date, or gives one for the form's."""
    moved = []
    times = [each for each in singles if each.type == "time" and isinstance(each.value, str)]
    for time in (each for each in times if str(each.value) < END_OF_NIGHT):
        name = semantics.task.date_of(time.name) or ""
        said = [each for each in singles if each.name == name and isinstance(each.value, str)]
        unfinished = semantics.context.unfinished.get(time.name)
        periods = {_period_of_day(time, said, semantics), unfinished and unfinished.parts.get("period")}
        periods |= {value for key, value in time.tags if key == "period"}
        if (day := str(said[0].value) if said else semantics.known.get(name)) and periods & {"night", "evening"}:
            next_day = date.fromisoformat(day) + timedelta(1)
            value = checked_day(semantics.task.slots[name], next_day, semantics.context.today)
            if said:
                said[0].settle(value)
                said[0].tags = ()
            elif not isinstance(value, Flaw):
                moved.append(Inform(name, value, time.probability))
    return moved


def link_of(mention: Mention, semantics: TurnSemantics) -> Link | None:
    """The slot whose changes this value is to follow."""
    marks, shift = dict(mention.tags), shift_in(mention.tags) if mention.type == "date" else Shift()
    if SAME_AS in marks:
        return Link(marks[SAME_AS])
    is_in_days = "weekday" not in marks and shift == Shift(days=shift.days)
    if marks.get("from") == "other" and mention.name in semantics.follows and is_in_days:
        return Link(semantics.follows[mention.name], shift.days + int(marks.get("days", 0)))
    return None
