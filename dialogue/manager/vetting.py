"""What to ask the owner's systems, and what is left of a value that they will not have."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from dialogue.manager.approvals import given_before
from dialogue.manager.events import Checked, Consult
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import State
from dialogue.slots.times import minutes_of
from dialogue.task.model import Slot, SlotValue, as_list


class Unavailable(NamedTuple):
    """A value in the form that is not among this caller's choices. `part` is the slot's name, or that of its item's."""

    slot: Slot
    part: str
    value: str
    nearest: str | None


def next_check(state: State) -> Consult | Checked | Unavailable | None:
    """Of the first value in the form that the owner's system has not approved. With no `check` hook, all are."""
    for name, value in state.slots.items() if not state.between_queries else ():
        slot = state.task.slots[name]
        if state.vetted.get(name) != value and not (slot.each and name in state.form.growing):
            check = Consult("check", name, state.slots) if "check" in state.hooks else Checked(name, None)
            return choices_needed(state, slot.each or (name,)) or _unavailable(state, slot) or check
    return None


def open_slots(state: State, question: Question) -> list[str]:
    slots = question.slots if question.kind is Kind.ASK else ()
    return [name for name in slots if not state.task.slots[name].each and name not in state.form.slots]


def choices_needed(state: State, slots: Sequence[str]) -> Consult | None:
    for slot in slots if "choices" in state.hooks else ():
        if slot not in state.choices or state.choices[slot].given != given_before(state.task, state.form, slot):
            return Consult("choices", slot, {name: value for name, value in state.slots.items() if name != slot})
    return None


def _unavailable(state: State, slot: Slot) -> Unavailable | None:
    holders = state.form.items(slot.name) if slot.each else [{slot.name: state.form.slots[slot.name]}]
    for name, value in [(key, each) for holder in holders for key, held in holder.items() for each in as_list(held)]:
        allowed = state.choices[name].values if name in state.choices else None
        if allowed is not None and value not in allowed:
            count = minutes_of if slot.type == "time" else lambda day: date.fromisoformat(day).toordinal()
            near = allowed if slot.type in ("date", "time") and not slot.private else ()
            return Unavailable(slot, name, value, min(near, key=lambda n: abs(count(n) - count(value)), default=None))
    return None


def remainder(state: State, slot: Slot, fault: Unavailable | None) -> SlotValue:
    """Of several values, only the part at `fault` or else what is new goes, and the caller may go on with the rest."""
    values = as_list(state.form.slots[slot.name]) if slot.many or slot.each else []
    if fault:
        return [each for each in values if fault.value not in as_list(each.get(fault.part, []) if slot.each else each)]
    if values and state.vetted.get(slot.name, values) != values:
        return as_list(state.vetted[slot.name])
    return values if slot.each else []
