"""Which facts are to be fetched, and when they may be."""

from collections.abc import Iterable
from typing import NamedTuple

from dialogue.manager.approvals import given_before_step
from dialogue.manager.events import Consult
from dialogue.manager.state import State
from dialogue.task.model import OPEN, Slots, Step, owner_of


class Unfetchable(NamedTuple):
    """A fact whose hook has failed, or that rests on a secret which has not passed its check."""

    fact: str
    is_guarded: bool


def approved(state: State) -> Slots:
    """The hook gets no value that has not passed its check."""
    vetted = state.request.vetted
    return {name: value for name, value in state.slots.items() if vetted.get(name) == value}


def next_fetch(state: State, names: Iterable[str], step: Step | None = None) -> Consult | Unfetchable | None:
    """The request for the first of the facts among these names that is not at hand.

    A fact holds until the form changes. For the `when` of a `step`, only the answers before that step count.
    """
    for fact in dict.fromkeys(each for each in map(owner_of, names) if each in state.task.facts):
        if fact == OPEN and state.task.hours:
            continue
        form, known = approved(state), state.form.facts.get(fact)
        if not state.script.guards[fact] <= {
            *form,
            *state.task.slots,
        }:  # for a fixed answer, in a flow that needs no secret
            form = {**state.shared.vetted, **form}
        is_guarded = not state.script.guards[fact] <= form.keys()
        if is_guarded or fact in state.speech.failed:
            return Unfetchable(fact, is_guarded)
        if (
            known
            and step
            and given_before_step(state.task, known.given, step) == given_before_step(state.task, form, step)
        ):
            continue
        if not known or known.given != form:
            return Consult("fetch", fact, form, state.flow_name)
    return None
