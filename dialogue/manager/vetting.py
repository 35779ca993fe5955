"""What to ask the owner's systems about values, and what is left of a value that they will not have."""

from collections.abc import Sequence
from typing import NamedTuple

from dialogue.manager.approvals import given_before
from dialogue.manager.events import Checked, Consult
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import State
from dialogue.task.model import MENU, Slot, Slots, SlotValue, as_list


class Unavailable(NamedTuple):
    """A value in the form that is not among this caller's choices. `part` is the slot's name, or that of its item's."""

    slot: Slot
    part: str
    value: str


def next_check(state: State) -> Consult | Checked | Unavailable | None:
    """The check of the first value that the owner's system has not approved. With no `check` hook, there is none."""
    slots = state.slots
    for name, value in slots.items():
        slot = state.task.slots[name]
        if state.request.vetted.get(name) != value and not (slot.each and state.form[name].growing):
            check = Consult("check", name, slots, state.flow_name) if "check" in state.hooks else Checked(name, None)
            return choices_needed(state, slot.each or (name,)) or _unavailable(state, slot) or check
    return None


def open_slots(state: State, question: Question) -> list[str]:
    slots = question.slots if question.kind is Kind.ASK else ()
    return [name for name in slots if not state.task.slots[name].each and name not in state.form.slots]


def choices_needed(state: State, slots: Sequence[str], day: str | None = None) -> Consult | None:
    """With a `day`, for times on a day that the caller has not accepted yet."""
    if "choices" in state.hooks and state.request.flow != MENU:
        for slot in slots:
            known, form = state.request.choices.get((slot, day)), form_for(state, slot, day)
            if not known or known.given != given_before(state.task, form, slot):
                return Consult("choices", slot, form, state.flow_name)
    return None


def form_for(state: State, slot: str, day: str | None) -> Slots:
    form = {name: value for name, value in state.slots.items() if name != slot}
    return form | ({str(state.task.date_of(slot)): day} if day else {})


def _unavailable(state: State, slot: Slot) -> Unavailable | None:
    holders = state.form.items(slot.name) if slot.each else [{slot.name: state.form.slots[slot.name]}]
    for name, value in [(key, each) for holder in holders for key, held in holder.items() for each in as_list(held)]:
        choices = state.request.choices.get((name, None))
        if choices and choices.values is not None and value not in choices.allowed:
            return Unavailable(slot, name, value)
    return None


def remainder(state: State, slot: Slot, fault: Unavailable | None) -> SlotValue:
    """Of several values, only the part at `fault` or else what is new goes, and the caller may go on with the rest."""
    values, vetted = as_list(state.form[slot.name].value or []) if slot.many or slot.each else [], state.request.vetted
    if fault:
        return [each for each in values if fault.value not in as_list(each.get(fault.part, []) if slot.each else each)]
    if values and vetted.get(slot.name, values) != values:
        return as_list(vetted[slot.name])
    return values if slot.each else []
