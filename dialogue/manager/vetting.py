"""What the owner's systems say: the values that a caller may have, and what is wrong with one that was given."""

from collections.abc import Sequence
from datetime import date

from dialogue.manager.events import Consult, Hook, Save, Say
from dialogue.manager.form import Doubt
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import Choices, State, Step
from dialogue.slots.times import minutes_of
from dialogue.task.model import Slot, Slots, as_list

MOST_STRIKES = 3  # failures of the hooks, or wrong secrets, in one call
MOST_NAMED = 6  # choices that are read out


class Again:
    """The form has changed, so the next step must be selected anew."""


def next_check(state: State) -> Consult | None:
    """The next question to the owner's system about the values in the form."""
    for name, value in state.slots.items() if not state.between_queries else ():
        slot = state.task.slots[name]
        if state.vetted.get(name) == value or (slot.each and name in state.form.growing):
            continue
        if consult := _choices_for(state, slot.each or (name,)):
            return consult
        if not _is_on_offer(state, slot):
            continue
        if "check" in state.hooks:
            return Consult("check", name, state.slots)
        checked(state, name, None)
    return None


def before_asking(state: State, question: Question) -> Step | Again | None:
    """Fetches a question's choices, and names them if they are few. With none at all, the answer before must change."""
    task = state.task
    slots = [name for name in question.slots if not task.slots[name].each and name not in state.form.slots]
    if question.kind is not Kind.ASK:
        return None
    if consult := _choices_for(state, slots):
        return consult
    for name in slots:
        values = state.choices[name].values if name in state.choices else None
        if values is not None and not values and question.subtask and name in question.subtask.required:
            return _nothing_left(state, question, name)
        if values and len(values) <= MOST_NAMED and not task.slots[name].private and name not in state.form.unfinished:
            state.say("choices", name, choices=state.words.series([state.words.value(name, v) for v in values], "or"))
    return None


def offered(state: State, slot: str, values: Sequence[str] | None) -> None:
    state.choices[slot] = Choices(values, _given_before(state, slot))


def checked(state: State, slot: str, objection: str | None) -> Step | None:
    if objection is None:
        state.vetted[slot] = state.form.slots[slot]
        state.stalled = 0
        return None
    _take_out(state, slot)
    state.news.append(Say(objection, "objection"))
    state.strikes[slot] += state.task.slots[slot].secret
    return state.give_up("try-later") if state.strikes[slot] >= MOST_STRIKES else None


def failed(state: State, hook: Hook, slot: str) -> Step | None:
    """No value is taken unchecked; but a form that the caller has confirmed is kept, to be checked and sent later."""
    if state.saving:
        return Save(state.slots, checked=False)
    state.say("hook-failed")
    state.strikes["hooks"] += 1
    if hook == "choices":
        offered(state, slot, None)
    else:
        _take_out(state, slot)
    return state.give_up("try-later") if state.strikes["hooks"] >= MOST_STRIKES else None


def _choices_for(state: State, slots: Sequence[str]) -> Consult | None:
    for slot in slots if "choices" in state.hooks else ():
        if slot not in state.choices or state.choices[slot].given != _given_before(state, slot):
            return Consult("choices", slot, {name: value for name, value in state.slots.items() if name != slot})
    return None


def _given_before(state: State, slot: str) -> Slots:
    order = list(dict.fromkeys(name for subtask in state.task.subtasks.values() for name in subtask.slots))
    before = order[: order.index(slot)] if slot in order else []
    return {
        name: state.form.slots[name] for name in before if name in state.form.slots and not state.task.slots[name].each
    }


def _is_on_offer(state: State, slot: Slot) -> bool:
    """If it is not, it is taken out, and the nearest day or time is offered."""
    holders = state.form.items(slot.name) if slot.each else [{slot.name: state.form.slots[slot.name]}]
    for name, value in [(key, each) for holder in holders for key, held in holder.items() for each in as_list(held)]:
        allowed = state.choices[name].values if name in state.choices else None
        if allowed is None or value in allowed:
            continue
        state.say("invalid" if slot.secret else "not-available", name, said=state.words.value(name, value))
        _take_out(state, slot.name, (name, value))
        if allowed and slot.type in ("date", "time") and not slot.private and not slot.secret:
            count = minutes_of if slot.type == "time" else lambda day: date.fromisoformat(day).toordinal()
            nearest = min(allowed, key=lambda other: abs(count(other) - count(value)))
            state.form.doubts[name] = Doubt(nearest, 0.5, offered=True)
        return False
    return True


def _take_out(state: State, slot: str, part: tuple[str, str] | None = None) -> None:
    """Of several values, only the `part` at fault or else what is new goes, and the caller may go on with the rest."""
    form, kind = state.form, state.task.slots[slot]
    state.saving = False
    state.effects.accepted.pop(slot, None)
    state.echoed.pop(slot, None)
    rest = as_list(form.slots[slot]) if kind.many or kind.each else []
    if part:
        rest = [each for each in rest if part[1] not in as_list(each.get(part[0], []) if kind.each else each)]
    elif slot in state.vetted and state.vetted[slot] != rest:
        rest = as_list(state.vetted[slot]) if rest else []
    elif not kind.each:
        rest = []
    state.vetted.pop(slot, None)
    if rest:
        form.slots[slot] = rest
        form.growing.add(slot)
    else:
        form.clear(slot)
        form.reopen(slot)


def _nothing_left(state: State, question: Question, slot: str) -> Step | Again:
    state.say("no-choices", slot)
    assert question.subtask
    if question.skippable:
        state.form.skip(state.task, question.subtask)
    elif before := list(state.choices[slot].given):
        state.form.clear(slot)
        _take_out(state, before[-1])
    else:
        return state.give_up("try-later")
    return Again()
