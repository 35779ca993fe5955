"""What each answer of the owner's systems leads to."""

from dialogue.manager import clock, events, facts, vetting, wishing
from dialogue.manager.approvals import given_before
from dialogue.manager.candidates import Choices
from dialogue.manager.events import Event, Save, SavedForm, Say
from dialogue.manager.form import Fact
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import Leaving, State, Step
from dialogue.manager.transitions import endings, settling
from dialogue.slots.types import rank
from dialogue.slots.wishes import Wish
from dialogue.task.model import OPEN, Record, SlotValue


def take(state: State, event: Event) -> Step | None:
    match event:
        case events.Checked(slot, objection):
            return checked(state, slot, objection)
        case events.Offered(slot, values, records):
            _note_choices(state, slot, Choices(values, records))
        case events.Fetched(fact, value):
            _note_fact(state, fact, value)
            return state.speech.step
        case events.HookFailed("fetch", fact):
            state.speech.failed.add(fact)
            return state.speech.step
        case events.HookFailed(hook, slot):
            return _hook_failed(state, hook, slot)
        case events.Saved(code, pending):
            return _saved(state, code, pending)
        case events.SaveFailed(reason):
            return _save_failed(state, reason)
    return None


def save(state: State, checked: bool = True) -> Save:
    return Save(state.slots, checked, state.flow_name, state.request.number, state.records)


def checked(state: State, slot: str, objection: str | None) -> Step | None:
    value = state.form.slots[slot]
    if objection is None:
        state.request.vetted[slot], state.stalled = value, 0
        return None
    _decline(state, slot, value)
    settling.take_out(state, slot)
    state.speech.news.append(Say(objection, "objection"))
    return endings.strike(state, slot) if state.task.slots[slot].secret else None


def unavailable(state: State, fault: vetting.Unavailable) -> None:
    """Handles a value that cannot be had. For a day or a time, the nearest free one is offered."""
    slot, part, value = fault
    state.say("invalid" if slot.secret else "not-available", part, said=state.words.value(part, value))
    settling.take_out(state, slot.name, fault)
    if slot.type in ("date", "time") and not slot.private and state.choices(slot.name).values:
        wishing.add_wishes(state.task, state.form, slot.name, [Wish(slot.name, near=rank(slot, value))])


def look_at_the_clock(state: State) -> None:
    if hours := state.task.hours:
        state.form.facts[OPEN] = Fact("yes" if clock.is_open(hours, state.today, state.now) else "no", {})


def fact_failed(state: State, fact: facts.Unfetchable) -> None:
    """The request that needed it is given up. A question that was about to be asked is not."""
    speech = state.speech
    if speech.step:
        speech.ready, speech.step = [say for say in speech.ready if say.role not in ("question", "read-back")], None
    state.say("cannot-answer" if fact.is_guarded else "hook-failed")
    state.request.saving, state.request.dropped = False, True


def _decline(state: State, slot: str, value: SlotValue) -> None:
    """Notes a value that the owner has refused, so that it is not offered again."""
    for lead in filter(None, (slot, state.task.date_of(slot))):
        for offer in state.form[lead].search.offers[-1:]:
            if (slot, value) in offer:
                wishing.decline(state.form, offer)
    if isinstance(value, str) and not state.task.slots[slot].secret:
        wishing.decline(state.form, ((slot, value),))


def _note_choices(state: State, slot: str, choices: Choices) -> None:
    """The hook may have been asked about a day that is not in the form."""
    assert state.consulting
    asked_with, day = state.consulting.form, state.task.date_of(slot) or ""
    tried = str(asked_with[day]) if asked_with.get(day) != state.form[day].value else None
    given = given_before(state.task, asked_with, slot)
    state.request.choices[slot, tried] = Choices(choices.values, choices.records, given)
    opening = state.request.opening
    if opening and opening.strays and slot not in state.request.recalled and slot not in state.form.slots:
        state.request.recalled.add(slot)
        wishing.recall(state.task, state.form, slot, choices, opening.strays, opening.typed)
    if (record := choices.records.get(str(state.form[slot].value))) and record != state.form[slot].record:
        state.form.update(slot, record=record)
        state.request.saving = False  # what was read back has changed


def _note_fact(state: State, name: str, value: SlotValue | Record | None) -> None:
    """Branches open and close by it."""
    assert state.consulting
    filling = settling.filling_of(state)
    state.form.facts[name] = Fact(value, state.consulting.form)
    if not (state.speech.step or state.request.finished):
        filling.follow_branches()
        state.request.saving &= filling.form.slots == state.form.slots
        state.request.form = filling.form


def _hook_failed(state: State, hook: str, slot: str) -> Step | None:
    """No value is taken unchecked; but a confirmed form is kept, to be checked and sent later."""
    if state.request.saving:
        return save(state, checked=False)
    if not any(say.key == "hook-failed" for say in state.speech.news):
        state.say("hook-failed")
    if hook == "check":
        settling.take_out(state, slot)
    elif state.task.slots[slot].fields and not state.task.slots[slot].records:
        state.request.dropped = True  # there is nothing to choose from
        return None
    else:
        _note_choices(state, slot, Choices())
    return endings.strike(state, "hooks")


def _saved(state: State, code: str, pending: bool) -> Step | None:
    state.saved.append(SavedForm(state.flow_name, code, state.slots, state.records))
    for request in state.stack:
        request.form.facts.clear()
        request.choices.clear()
    said = state.words.say_as("message", "saved-for-later" if pending else "saved", code=" ".join(code))
    state.speech.news.append(said)
    state.request.is_saved, state.request.finished, state.stalled = True, True, 0
    return None if state.task.has_flows else endings.end(state, "complete")


def _save_failed(state: State, reason: str) -> Step | None:
    state.request.saving = False
    state.say("save-failed", reason=reason)
    if state.task.transfer and state.question.kind is Kind.SAVE_AGAIN:
        state.leaving = Leaving(state.task.transfer, parting="not-saved")
        return None
    return Question(Kind.SAVE_AGAIN)
