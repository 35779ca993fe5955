"""The form as it fills: what is accepted, what is in doubt, and what is still to ask."""

from dataclasses import dataclass, field
from typing import NamedTuple

from dialogue.task.model import Constraint, Item, Slots, SlotValue, Subtask, Task, as_list, holds
from dialogue.understanding.acts import Link, Unfinished


class Doubt(NamedTuple):
    """A value to confirm or, with a close `rival`, to choose."""

    value: SlotValue
    confidence: float = 0.0
    rival: str | None = None
    asked_for: bool = True  # false for a slot that the question was not about
    offered: bool = False  # it is the system's own idea: the nearest to one that cannot be had
    news: SlotValue | None = None  # of several values, those that are new
    dictated: bool = False  # it is free text, and was spoken
    by_meaning: bool = False  # the caller used other words for it


@dataclass
class Form:
    slots: dict[str, SlotValue] = field(default_factory=dict)
    doubts: dict[str, Doubt] = field(default_factory=dict)
    unfinished: dict[str, Unfinished] = field(default_factory=dict)
    reopened: dict[str, SlotValue | None] = field(default_factory=dict)  # slots to ask again, with the value each had
    passed: set[str] = field(default_factory=set)  # subtasks that were skipped, or require nothing and were answered
    tags: dict[str, str] = field(default_factory=dict)
    links: dict[str, Link] = field(default_factory=dict)
    held: dict[str, SlotValue] = field(default_factory=dict)  # said ahead of the branch that they belong to
    growing: set[str] = field(default_factory=set)  # slots with several values, until the caller says "that's all"
    focus: int | None = None  # the item that the caller has named and said nothing of yet
    excluded: dict[str, list[str]] = field(default_factory=dict)  # what a look-up is to leave out
    periods: dict[str, str] = field(default_factory=dict)  # the part of the day that a date named: "tonight"
    secret_for: dict[str, Slots] = field(default_factory=dict, compare=False)  # the answers that came before each
    refused: dict[str, set[str]] = field(default_factory=dict, compare=False)  # values not to be offered again

    def accept(self, slot: str, value: SlotValue) -> SlotValue | None:
        """Fill a slot, and return the value that it had before."""
        before = self.reopened.pop(slot, None) or self.slots.get(slot)
        self.doubts.pop(slot, None)
        self.unfinished.pop(slot, None)
        self.refused.pop(slot, None)
        self.slots[slot] = value
        return before

    def reopen(self, slot: str) -> None:
        before = self.slots.get(slot) or self.reopened.get(slot)
        self.clear(slot)
        self.reopened[slot] = before

    def clear(self, slot: str) -> None:
        for kept in (self.slots, self.doubts, self.unfinished, self.reopened, self.links, self.periods):
            kept.pop(slot, None)
        self.growing.discard(slot)

    def skip(self, task: Task, subtask: Subtask) -> None:
        self.passed.add(subtask.name)
        for slot in own_slots(task, subtask, self):
            for pending in (self.doubts, self.unfinished, self.reopened):
                pending.pop(slot, None)

    def items(self, group: str) -> list[Item]:
        return as_list(self.slots.get(group, []))

    @property
    def steering(self) -> Slots:
        """What branches depend on. A slot that is being asked again keeps its branch open until it is answered."""
        return {slot: value for slot, value in self.reopened.items() if value} | self.slots


def home(task: Task, slot: str, form: Form) -> Subtask:
    """The subtask that asks for a slot: the first that requires it, else the first that hears it; in an open branch."""
    if len(askers := task.askers[slot]) < 2:
        return askers[0] if askers else task.subtask()
    steering = form.steering
    return max(askers, key=lambda subtask: (holds(subtask.when, steering), slot in subtask.required))


def own_slots(task: Task, subtask: Subtask, form: Form) -> list[str]:
    slots = (
        task.slots
        if subtask is task.subtask()
        else sorted({*subtask.slots, *subtask.required}, key=list(task.slots).index)
    )
    return [slot for slot in slots if home(task, slot, form).name == subtask.name]


def fault(task: Task, constraint: Constraint, form: Form) -> tuple[str, str] | None:
    """The slot that breaks a constraint, and the one it was held against.

    Pairs are compared in order, so that a return on an earlier day is caught before its time is known.
    """
    for slot, other in zip(constraint.slots, constraint.others, strict=True):
        if slot not in form.slots or other not in form.slots:
            return None
        value, bound = str(form.slots[slot]), str(form.slots[other])
        if value != bound:
            earlier = float(value) < float(bound) if task.slots[slot].type in ("number", "money") else value < bound
            return (slot, other) if earlier and constraint.relation == "after" else None
    return slot, other
