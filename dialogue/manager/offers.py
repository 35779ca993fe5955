"""Selects the next offer: the first candidate that suits the caller's wishes, and has not been declined."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from dialogue.manager import clock, vetting
from dialogue.manager.branches import wanted_slots
from dialogue.manager.candidates import ordered_part, values_of_type
from dialogue.manager.events import Consult
from dialogue.manager.form import Candidate, Search, fault
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import State
from dialogue.slots.types import rank
from dialogue.slots.wishes import Wish
from dialogue.task.model import ORDERED_TYPES, Slot

MOST_DAYS_TRIED = 21  # that suit the wishes, whose times the owner's system is asked for in one search
MOST_DAYS_OUTSIDE = 7  # and further ones, for the nearest that does not suit


class Offer(NamedTuple):
    candidate: Candidate
    apology: str | None = None  # the key of the prompt that says why it is not what was wished for


class Pick(NamedTuple):
    """The one record that fits what the caller has said of it."""

    slot: str
    id: str


class Tie(NamedTuple):
    """Several records fit, and the question's `field` tells them apart."""

    question: Question
    ids: Sequence[str]


class NoOffer(NamedTuple):
    slots: tuple[str, ...]


class OtherDay(NamedTuple):
    """The system chose the day by the caller's wishes, and no time that is left on it suits."""

    slot: str


Outcome = Offer | Pick | Tie | NoOffer | OtherDay


def next_offer(state: State, question: Question) -> Outcome | Consult | None:
    """The next offer, or None where the question is to be asked as it stands."""
    asked = vetting.open_slots(state, question) if question.subtask and not question.subtask.is_query else []
    for slot in (state.task.slots[name] for name in asked):
        if slot.many or slot.group or slot.private:
            continue
        if slot.fields:
            if outcome := _among_records(state, slot, question):
                return outcome
        elif slot.type == "date" and (time := _time_of(state, slot)):
            if _is_wished(state, slot) or (time.name in asked and _is_wished(state, time)):
                return _Pairs(state, slot, time).search()
        elif _is_wished(state, slot) and (values := _values(state, slot)):
            best = _best(state, slot, values)
            return _other_day(state, slot, best) or best
        given = state.request.choices.get((slot.name, None))
        if given and given.values and len(given.values) == 1 and state.form[slot.name].search == Search():
            return Offer(((slot.name, given.values[0]),))
    return None


def diaries(state: State) -> frozenset[str]:
    """The days and times that the owner's system limits, or may; those with a `step`; and the days of such times."""
    task, found = state.script.task, set[str]()
    for slot in (slot for slot in task.slots.values() if slot.type in ("date", "time") and slot.prefer != "past"):
        given = state.request.choices.get((slot.name, None))
        if slot.step > 1 or (given.values is not None if given else "choices" in state.hooks):
            found.update(filter(None, (slot.name, state.task.date_of(slot.name), task.date_of(slot.name))))
    return frozenset(found)


def _is_wished(state: State, slot: Slot) -> bool:
    """A mere exception, or a part of a day or a week, leads to an offer only where the owner keeps a diary."""
    search = state.form[slot.name].search
    is_plain = any(not (wish.vague or wish.negated) for wish in search.wishes)
    return bool(search.direction) or is_plain or (bool(search.wishes) and slot.name in diaries(state))


def _time_of(state: State, day: Slot) -> Slot | None:
    """The time slot that goes with a day, if it is asked for after it."""
    task, order = state.task, state.task.slot_order
    times = (name for name in wanted_slots(task, state.form) if task.date_of(name) == day.name)
    return next((task.slots[name] for name in times if order.get(name, -1) > order.get(day.name, 0)), None)


def _values(state: State, slot: Slot, day: str | None = None) -> Sequence[str]:
    listed = state.choices(slot.name, day).values
    return values_of_type(slot, state.form[slot.name].search.wishes, state.today) if listed is None else listed


def _best(state: State, slot: Slot, values: Sequence[str]) -> Offer | NoOffer:
    search, choices = state.form[slot.name].search, state.choices(slot.name)
    suiting = choices.suiting(slot, values, _directed(state, slot))
    if found := _first(state, slot, (((slot.name, value),) for value in suiting)):
        return Offer(found)
    if slot.type == "money" and choices.values is None:  # "under 200 dollars" comes to 200 where nothing is listed
        found = _first(state, slot, (((slot.name, value),) for value in values))
        return Offer(found) if found else NoOffer((slot.name,))
    gaps = {
        value: choices.distance(slot, value, search.wishes)
        for value in choices.suiting(slot, values, _directed(state, slot)[-1:] if search.direction else ())
    }
    near = sorted((value for value, gap in gaps.items() if 0 < gap[0] < float("inf")), key=gaps.__getitem__)
    found = _first(state, slot, (((slot.name, value),) for value in near))
    return Offer(found, "nothing-suits") if found else _last_resort(state, slot)


def _other_day(state: State, slot: Slot, best: Offer | NoOffer) -> OtherDay | None:
    day = state.task.date_of(slot.name)
    if not day or (isinstance(best, Offer) and best.apology != "nothing-suits"):
        return None
    was_offered = any(offer[0] == (day, state.form[day].value) for offer in state.form[day].search.offers)
    return OtherDay(day) if was_offered and _is_wished(state, state.task.slots[day]) else None


def _directed(state: State, slot: Slot) -> list[Wish]:
    """After "later" or "earlier", the nearest in that direction comes first, unless the caller has said by how much."""
    search = state.form[slot.name].search
    is_aimed = any(wish.near is not None for wish in search.wishes)
    about = ordered_part(slot)
    return [
        *search.wishes,
        *([Wish(about.name, order=search.direction)] if search.direction and about and not is_aimed else []),
    ]


def _first(state: State, slot: Slot, candidates: Iterable[Candidate], asked_back: bool = True) -> Candidate:
    """One that was passed over comes again only if the caller asks to go back that way, and there is no other."""
    search = state.form[slot.name].search
    passed_over: Candidate = ()
    for candidate in candidates:
        if _is_beyond(state, slot, candidate) and _is_possible(state, candidate):
            if candidate not in search.declined:
                return candidate
            passed_over = passed_over or candidate
    return passed_over if search.direction and asked_back else ()


def _is_beyond(state: State, slot: Slot, candidate: Candidate) -> bool:
    search = state.form[slot.name].search
    if not (search.direction and search.beyond and ordered_part(slot)):
        return True
    start = _position(state, search.beyond)
    here = _position(state, candidate)[: len(start)]
    return here > start[: len(here)] if search.direction > 0 else here < start[: len(here)]


def _position(state: State, candidate: Candidate) -> list[float]:
    slot = state.task.slots[candidate[0][0]]
    if not slot.fields:
        return [rank(state.task.slots[name], value) for name, value in candidate]
    record = state.choices(slot.name).records.get(candidate[0][1], {})
    keys = [
        key for kind in ("date", "time") for key, each in slot.fields.items() if each.type == kind and key in record
    ]
    return [rank(slot.fields[key], record[key]) for key in keys]


def _is_possible(state: State, candidate: Candidate) -> bool:
    """Whether it has not passed, and breaks no constraint."""
    task, slots, names = state.task, {**state.form.slots, **dict(candidate)}, dict(candidate).keys()
    faults = (fault(task, constraint, slots) for constraint in task.constraints)
    has_passed = state.now and any(name in names for name, _ in clock.passed(task, slots, state.now))
    return not (has_passed or any(each and not names.isdisjoint(each) for each in faults))


def _last_resort(state: State, slot: Slot, *others: Slot) -> Offer | NoOffer:
    search = state.form[slot.name].search
    left = [offer for offer in search.offers if search.beyond == offer[: len(search.beyond)]]
    if search.direction and left:
        return Offer(left[-1], "nothing-later" if search.direction > 0 else "nothing-earlier")
    return NoOffer((slot.name, *(other.name for other in others)))


def _among_records(state: State, slot: Slot, question: Question) -> Outcome | None:
    search, choices = state.form[slot.name].search, state.choices(slot.name)
    ids = choices.values or ()
    if not (search.wishes or search.direction):
        return Offer(((slot.name, ids[0]),)) if len(ids) == 1 and not search.offers else None
    if not all(wish.picks for wish in search.wishes) or search.direction:
        return _best(state, slot, ids)
    fitting = [id for id in choices.suiting(slot, ids, search.wishes) if ((slot.name, id),) not in search.declined]
    if len(fitting) == 1 and not search.declined:
        return Pick(slot.name, fitting[0])
    public = [key for key, field in slot.fields.items() if not field.private]
    kinds = {key: len({choices.records[id].get(key) for id in fitting}) for key in public}
    if any(count > 1 for count in kinds.values()):
        field = max(kinds, key=lambda key: min(kinds[key], len(fitting) // 2 + 1))
        return Tie(Question(Kind.ASK, question.subtask, slot.name, field=field), fitting)
    is_near_miss = any(slot.fields[wish.about.partition(".")[2]].type in ORDERED_TYPES for wish in search.wishes)
    return _best(state, slot, ids) if fitting or is_near_miss else NoOffer((slot.name,))


class _Pairs:
    """Searches the days, and the times of each. A day is offered alone if the caller has said nothing of the time."""

    def __init__(self, state: State, day: Slot, time: Slot) -> None:
        self._state, self._day, self._time = state, day, time
        self._search, self._times = state.form[day.name].search, state.form[time.name].search
        is_ordered = any(wish.order for wish in self._search.wishes) or len(self._search.beyond) > 1
        self._with_time = time.name not in state.form.slots and bool(self._times.wishes or is_ordered)

    def search(self) -> Offer | NoOffer | Consult:
        state, day, wishes = self._state, self._day, self._search.wishes
        choices = state.choices(day.name)
        days = [each for each in _values(state, day) if self._may_hold_one(each)]
        suiting = list(islice(choices.suiting(day, days, _directed(state, day)), MOST_DAYS_TRIED))
        for asked_back in (False, True):
            for each in suiting:
                if consult := vetting.choices_needed(state, [self._time.name], each):
                    return consult
                if found := _first(state, day, self._on(each, self._time_wishes()), asked_back):
                    return Offer(found)
        pairs = [pair for each in suiting for pair in self._on(each, ())] if self._with_time else []
        if found := _first(state, day, sorted(filter(self._gap, pairs), key=self._gap), False):
            return Offer(found, "nothing-suits")
        gaps = {each: choices.distance(day, each, wishes) for each in days}
        others = sorted((each for each in days if 0 < gaps[each][0] < float("inf")), key=gaps.__getitem__)
        for each in others[:MOST_DAYS_OUTSIDE]:
            if consult := vetting.choices_needed(state, [self._time.name], each):
                return consult
            if found := _first(state, day, sorted(self._on(each, ()), key=self._gap), False):
                return Offer(found, "nothing-suits")
        return _last_resort(state, day, self._time)

    def _may_hold_one(self, day: str) -> bool:
        beyond, direction = self._search.beyond, self._search.direction
        is_ahead = not (beyond and direction) or day == beyond[0][1] or (day > beyond[0][1]) == (direction > 0)
        is_declined = ((self._day.name, day),) in self._search.declined and not direction
        return is_ahead and not is_declined and _is_possible(self._state, ((self._day.name, day),))

    def _time_wishes(self) -> list[Wish]:
        """An order that the days follow holds for their times too."""
        order = next((wish.order for wish in reversed(_directed(self._state, self._day)) if wish.order), 0)
        is_aimed = any(
            wish.near is not None or (wish.order and not self._search.direction) for wish in self._times.wishes
        )
        return [*self._times.wishes, *([Wish(self._time.name, order=order)] if order and not is_aimed else [])]

    def _on(self, day: str, wishes: Sequence[Wish]) -> list[Candidate]:
        state, time, alone = self._state, self._time, ((self._day.name, day),)
        choices = state.choices(time.name, day)
        if not self._with_time:
            taken = state.form[time.name].value
            is_free = choices.values is None or (taken in choices.allowed if taken else bool(choices.values))
            return [alone] if is_free else []
        return [(*alone, (time.name, each)) for each in choices.suiting(time, _values(state, time, day), wishes)]

    def _gap(self, candidate: Candidate) -> float:
        return sum(wish.distance(self._time, value) for _, value in candidate[1:] for wish in self._times.wishes)
