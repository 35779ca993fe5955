"""The form as it fills: what is accepted, what is in doubt, and what is still to ask."""

from dataclasses import dataclass, field
from typing import NamedTuple

from dialogue.task.model import Constraint, Subtask, Task
from dialogue.understanding.result import Unfinished


class Doubt(NamedTuple):
    """A value to confirm or, with a close `rival`, to choose."""

    value: str
    confidence: float
    rival: str | None = None
    asked_for: bool = True  # false for a slot that the question was not about


@dataclass
class Form:
    slots: dict[str, str] = field(default_factory=dict)
    doubts: dict[str, Doubt] = field(default_factory=dict)
    unfinished: dict[str, Unfinished] = field(default_factory=dict)
    reopened: dict[str, str | None] = field(default_factory=dict)  # slots to ask again, with the value each had
    passed: set[str] = field(default_factory=set)  # subtasks that were skipped, or require nothing and were answered
    tags: dict[str, str] = field(default_factory=dict)

    def accept(self, slot: str, value: str) -> str | None:
        """Fill a slot, and return the value that it had before."""
        before = self.reopened.pop(slot, None) or self.slots.get(slot)
        self.doubts.pop(slot, None)
        self.unfinished.pop(slot, None)
        self.slots[slot] = value
        return before

    def reopen(self, slot: str) -> None:
        self.reopened[slot] = self.slots.pop(slot, None) or self.reopened.get(slot)
        self.doubts.pop(slot, None)
        self.unfinished.pop(slot, None)

    def skip(self, task: Task, subtask: Subtask) -> None:
        self.passed.add(subtask.name)
        for slot in own_slots(task, subtask):
            for pending in (self.doubts, self.unfinished, self.reopened):
                pending.pop(slot, None)


def home(task: Task, slot: str) -> Subtask:
    """The subtask that asks for a slot: the first that requires it, else the first that hears it."""
    subtasks = list(task.subtasks.values())
    return max(subtasks, key=lambda subtask: (slot in subtask.required, slot in subtask.slots))


def own_slots(task: Task, subtask: Subtask) -> list[str]:
    return [slot for slot in task.slots if home(task, slot).name == subtask.name]


def next_gap(task: Task, form: Form) -> tuple[Subtask, str | None] | None:
    """The subtask to ask next, with the slot that is wanted if it is a certain one. None when the form is full."""
    for slot in form.reopened:
        return home(task, slot), slot
    for subtask in task.subtasks.values():
        own = own_slots(task, subtask)
        for slot in own:
            if slot in form.unfinished:
                return subtask, slot
        if subtask.name in form.passed:
            continue
        missing = [slot for slot in subtask.required if slot not in form.slots]
        if missing:
            return subtask, None if len(missing) == len(subtask.required) > 1 else missing[0]
        if not subtask.required and not any(slot in form.slots for slot in own):
            return subtask, None
    return None


def fault(task: Task, constraint: Constraint, form: Form) -> tuple[str, str] | None:
    """The slot that breaks a constraint, and the one it was held against.

    Pairs are compared in order, so that a return on an earlier day is caught before its time is known.
    """
    for slot, other in zip(constraint.slots, constraint.others, strict=True):
        if slot not in form.slots or other not in form.slots:
            return None
        value, bound = form.slots[slot], form.slots[other]
        if value != bound:
            earlier = float(value) < float(bound) if task.slots[slot].type == "number" else value < bound
            return (slot, other) if earlier and constraint.relation == "after" else None
    return slot, other
