"""Gathers what is to be said, and fills in its facts."""

from collections.abc import Sequence
from dataclasses import replace

from dialogue.manager import facts
from dialogue.manager.events import Consult, End, Say
from dialogue.manager.expectation import context_of
from dialogue.manager.feedback import feedback
from dialogue.manager.filling import Effects
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import State, Wait
from dialogue.manager.transitions import owner
from dialogue.manager.transitions.replies import MOST_OPTIONS
from dialogue.manager.wording import Draft
from dialogue.slots.lists import can_be_spelled
from dialogue.task.model import owner_of
from dialogue.understanding.parsing.keypad import keying

KEYPAD_AFTER = 2  # misses at one question


def collect(state: State, step: Question | Wait | End) -> None:
    speech = state.speech
    if speech.step:
        return
    if isinstance(step, Question) and step.kind is Kind.REVIEW and state.request.read_back_unheard:
        speech.news.append(state.words.read_back())
        state.request.read_back_unheard = False
    speech.ready += [*speech.remarks, *feedback(state, step), *speech.news]
    speech.remarks, speech.effects, speech.news, speech.step = [], Effects(), [], step
    if isinstance(step, Question):
        state.question, state.question_unheard = step, False
        speech.ready += _help_with_a_name(state, step, speech.ready)
        if state.keypad and state.misses >= KEYPAD_AFTER and (how := keying(state.task, context_of(state))):
            speech.ready.append(state.words.keypad(how))
        speech.ready.append(state.words.question(step))


def _help_with_a_name(state: State, question: Question, said: Sequence[Say]) -> list[Say]:
    """A name may sound otherwise than the system expects. After a miss, it is chosen from the list or spelled."""
    slot = state.words.list_asked_for(question) if question.kind is Kind.ASK and state.is_spoken else None
    if not (slot and can_be_spelled(slot) and state.misses):
        return []
    values = state.choices(slot.name).values or tuple(slot.values)
    is_first_refusal = state.misses == 1 and bool(state.form[slot.name].refused)  # the next best may well be right
    if is_first_refusal or any(say.key == "choices" for say in said):
        return []
    if len(values) > MOST_OPTIONS or state.request.read_out.get(slot.name) == values:
        return [state.words.say("can-spell", slot.name)]
    state.request.read_out[slot.name] = values
    return [state.words.choices(slot.name, values)]


def finish_drafts(state: State) -> Consult | None:
    """Words the facts of what is to be said, or returns the next to fetch. A failure may drop the present request."""
    speech = state.speech
    for said in (speech.ready, speech.remarks, speech.news):
        for place, draft in enumerate(said):
            if not isinstance(draft, Draft):
                continue
            owner.look_at_the_clock(state)
            needs = [facts.next_fetch(state, [fact]) for fact in draft.facts]
            if consult := next((need for need in needs if isinstance(need, Consult)), None):
                return consult
            missing = {need.fact: need for need in needs if isinstance(need, facts.Unfetchable)}
            lost = [missing[fact] for fact in map(owner_of, draft.needs) if fact in missing]
            if lost and draft.is_vital and not isinstance(speech.step, End):
                del said[place:]
                owner.fact_failed(state, lost[0])
                return None
            said[place] = _without_facts(state, draft, lost[0]) if lost else _with_facts(state, draft, set(missing))
    return None


def _with_facts(state: State, draft: Draft, missing: set[str]) -> Say:
    """A message whose fact the owner does not know says just that."""
    assert draft.finish
    known = {name: value for name, value in state.form.known.items() if owner_of(name) not in missing}
    unknown = [name for name in draft.needs if known.get(name) is None]
    if unknown and (draft.role == "message" or draft.text):
        label = state.task.named[unknown[0] if known.get(owner_of(unknown[0])) else owner_of(unknown[0])].label
        return (
            Say(draft.text, draft.key, role=draft.role) if draft.text else state.words.say("fact-unknown", fact=label)
        )
    return draft.finish(known)


def _without_facts(state: State, draft: Draft, lost: facts.Unfetchable) -> Say:
    if draft.role == "message" and not draft.text:
        return replace(state.words.say("cannot-answer" if lost.is_guarded else "hook-failed"), role="remark")
    return Say(draft.text, draft.key, role=draft.role)
