"""What the understander is told of a call before each turn."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from dialogue.manager.offers import diaries
from dialogue.manager.question import Kind
from dialogue.manager.state import State
from dialogue.manager.wishing import standing_offer
from dialogue.slots.lists import SEVERAL_NAMES, names_in
from dialogue.task.model import MENU, Lookup
from dialogue.understanding.context import Context


def context_of(state: State) -> Context:
    form, (kind, subtask, slot, *_) = state.form, state.question
    offer, served = standing_offer(form) if kind is Kind.CONFIRM else (), state.request.follows
    last_words = (say.text for say in state.last_question)
    is_a_query = served and any(
        isinstance(s, Lookup) and not s.whole for s in state.script.task.flows[served.flow].steps
    )
    is_a_query = is_a_query or (served and not state.script.task.flows[served.flow].saves)
    offered_for, offered = _read_out(state)
    return Context(
        subtask.name if subtask else None,
        state.today,
        in_dialogue=True,
        confirming=kind is not Kind.ASK,
        final=state.is_final,
        said=" ".join(last_words) if state.is_final or offer else "",
        choosing=kind is Kind.CHOOSE,
        offered=offered,
        offered_for=offered_for if offered_for != slot else None,
        offering=tuple(name for name, _ in offer),
        diaries=diaries(state),
        asking=slot,
        missed=bool(state.misses),
        filled={**form.slots, **state.doubtful},
        just_taken=tuple(state.request.echoed),
        periods={name: each.period for name, each in form.states.items() if each.period},
        unfinished=form.unfinished,
        refused={name: each.refused for name, each in form.states.items() if each.refused},
        lists=dict(_lists(state)),
        flow=state.request.flow or None,
        between_requests=kind is Kind.ANYTHING_ELSE,
        put_aside=_put_aside(state),
        just_saved=served.flow if served and served.is_saved and state.is_idle else None,
        last_query=served.flow if served and is_a_query and state.is_idle else None,
    )


def _put_aside(state: State) -> Context | None:
    """A secret is heard only at its own question."""
    if state.request.flow != MENU or len(state.stack) < 2 or not (question := state.stack[-2].left_at):
        return None
    if question.kind is not Kind.ASK or any(state.script.task.slots[name].secret for name in question.slots):
        return None
    return context_of(replace(state, stack=state.stack[:-1], question=question))


def _read_out(state: State) -> tuple[str | None, Sequence[str]]:
    """The values that "the second one" refers to, with their slot."""
    slot, read_out = state.question.slot, state.request.read_out
    if slot and (doubt := state.form[slot].doubt):
        if doubt.rival:
            return slot, (str(doubt.value), doubt.rival)
        if doubt.offer:
            offered = [offer[0][1] for offer in state.form[slot].search.offers]
            return slot, [*offered, *read_out.get(slot, ())[len(offered) :]] if len(offered) < 2 else offered
    if slot and (part := state.form[slot].unfinished) and part.problem == SEVERAL_NAMES:
        return slot, names_in(part.parts)
    if state.question.kind is Kind.ANYTHING_ELSE and read_out:
        return next(iter(read_out.items()))
    return slot, read_out.get(slot or "", ())


def _lists(state: State) -> Iterator[tuple[str, Sequence[str]]]:
    """This caller's own values, for lists and for the fields of records that have words."""
    for (name, day), choices in state.request.choices.items():
        slot = state.task.slots[name]
        if choices.values and slot.type == "list" and not (day or slot.fields):
            yield name, choices.values
        if choices.values:
            for key, field in slot.fields.items():
                if field.type in ("list", "name", "text") and not (field.values or field.private):
                    yield field.name, choices.field_values(key)
