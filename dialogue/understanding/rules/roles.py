"""Which slot a value is for, where its words fit several; and what dates and times say of one another."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from datetime import date, timedelta
from itertools import takewhile

from dialogue.base.english import english, plural
from dialogue.slots.calendar import Shift, checked_day
from dialogue.slots.dates import shift_in
from dialogue.slots.types import rank
from dialogue.slots.value import Flaw
from dialogue.task.model import ORDERED_TYPES, Slot, owner_of
from dialogue.understanding.acts import Inform, Link
from dialogue.understanding.parsing.fills import LABEL
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.phrases import SAME_AS
from dialogue.understanding.parsing.semantics import TurnSemantics
from recognizer.grammar.expression import SlotRef, Word, walk

END_OF_NIGHT = "05:00"
LABEL_REACH = 5  # words between a value and those that point to its slot


def assign_roles(turn: ParsedTurn, semantics: TurnSemantics) -> None:
    """A refused value is of the slot that holds it. A value that could fill several goes to the slot that the turn
    names or empties: "Austin, not Boston", "change Tampa to Miami"."""
    _between_records_and_slots(turn, semantics)
    for mention in turn.values:
        if slot := _marked_slot(mention, turn, semantics):
            _move(mention, slot, semantics)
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
    if semantics.context.confirming and not semantics.context.subtask and not named and len(turn.values) == 1:
        _to_the_nearest(turn.values[0], turn, semantics)


def _to_the_nearest(mention: Mention, turn: ParsedTurn, semantics: TurnSemantics) -> None:
    """At the read-back of two times, "I meant 6 pm" is offered for the one that is nearer to it."""
    held = [slot for slot in _slots_for(mention, semantics) if slot.name in semantics.known]
    if len(held) < 2 or mention.type not in ORDERED_TYPES or mention.is_refused or not isinstance(mention.value, str):
        return
    words = {turn.tokens[n].text.lower() for n in turn.words(turn.clause(mention.span.start))}
    said = [words & (_phrase_words(slot, semantics) | _label_words(slot)) for slot in held]
    if all(each == said[0] for each in said) and not any(semantics.holds(slot.name, mention.value) for slot in held):
        at = rank(held[0], mention.value)
        _move(mention, min(held, key=lambda slot: abs(rank(slot, semantics.known[slot.name]) - at)), semantics)
        mention.note("inferred", rule="a-correction-that-fits-two-slots")


def _marked_slot(mention: Mention, turn: ParsedTurn, semantics: TurnSemantics) -> Slot | None:
    """The slot that the words around a value point to, though they make none of its phrases.

    Such are the "to" of "to Dana's savings", and the label in "for two rooms" and "Reno is my destination".
    """
    slots = _slots_for(mention, semantics)
    if len(slots) < 2 or mention.takes_several or mention.position or mention.type not in ("list", "number"):
        return None
    markers = {slot.name: _phrase_words(slot, semantics) - set(english()["articles"]) for slot in slots}
    labels = {slot.name: _label_words(slot) for slot in slots}

    names = {
        each.span[-1]
        for each in turn.values
        if each.type == "list" and str(each.value).istitle() and each.slot not in slots
    }

    def only_one_with(words: Set[str], among: Mapping[str, Set[str]]) -> Slot | None:
        found = [slot for slot in slots if not words.isdisjoint(among[slot.name])]
        return found[0] if len(found) == 1 else None

    def said(n: int) -> set[str]:
        word = turn.tokens[n].text.lower().replace("\u2019", "'")
        is_possessive = word.endswith("'s") or word == "s" or turn.written(range(n, n + 2)).endswith("s'")
        is_possessive |= n + 1 == mention.span.start and n in names  # speech often loses the "'s" of "Dana's savings"
        return set(english()["possessives"].split()) if is_possessive else {word}

    is_led_up_to = any(only_one_with(said(n), markers) for n in range(mention.phrase.start, mention.span.start))
    after = takewhile(lambda n: all(n not in each.span for each in turn.values), turn.words(turn.after(mention.span)))
    for n in list(after)[: 1 if is_led_up_to else LABEL_REACH]:
        if (slot := only_one_with(said(n), labels)) and (
            n == mention.span.stop or turn.follows("role_of", range(n, n + 1))
        ):
            return slot
    for n in reversed(turn.words(turn.before(mention.span))[-LABEL_REACH:]):
        if slot := only_one_with(said(n), markers):
            return slot
        if not turn.find("determiner", range(n, n + 1)):
            break
    return None


def _phrase_words(slot: Slot, semantics: TurnSemantics) -> set[str]:
    """The words of the phrases that fill this slot alone."""
    phrases = (list(walk(phrase)) for subtask in semantics.task.askers[slot.name] for phrase in subtask.phrases)
    own = (parts for parts in phrases if {part.name for part in parts if isinstance(part, SlotRef)} == {slot.name})
    return {part.text.lower() for parts in own for part in parts if isinstance(part, Word)}


def _label_words(slot: Slot) -> set[str]:
    words = {*slot.label.lower().split(), *(slot.unit.words if slot.unit else ())} - set(
        english()["function_words"].split()
    )
    return words | set(map(plural, words))


def _between_records_and_slots(turn: ParsedTurn, semantics: TurnSemantics) -> None:
    """In "move my Saturday appointment to Monday", Saturday picks the record, and Monday is the new day."""
    task, context, order = semantics.task, semantics.context, semantics.task.slot_order
    starts = [each.span.start for each in turn.values]
    leads = [
        cue.span.stop for cue in turn.find("new_value") if any(0 <= start - cue.span.stop <= 1 for start in starts)
    ]
    if any(slot.fields for slot in task.slots.values()):
        for mention in turn.values:
            slots = _slots_for(mention, semantics, with_fields=True)
            plain = next((slot for slot in slots if "." not in slot.name), None)
            field = next((slot for slot in slots if "." in slot.name), None)
            if not (plain and field) or mention.position or field.type == "number":  # such a field comes with its label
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
    """The part of the day that a time's date has named, in this turn or before."""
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
