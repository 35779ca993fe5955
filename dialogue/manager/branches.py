"""Which slots belong in the form, given the `when` of the subtasks that ask for them."""

from collections.abc import Iterator

from dialogue.manager.form import Form
from dialogue.slots.conditions import holds
from dialogue.task.model import Task


def wanted_slots(task: Task, form: Form) -> set[str]:
    """The slots of the open branches, and those that no subtask asks for."""
    steering = form.steering
    return {
        name
        for name in task.slots
        if not (subtasks := task.askers[name]) or any(holds(subtask.when, steering) for subtask in subtasks)
    }


def implied(task: Task, slot: str) -> Iterator[tuple[str, str]]:
    """The values that other slots must have for this one to be asked at all: olives imply an order."""
    whens = [subtask.when for subtask in task.askers[slot]]
    if whens:
        for other in whens[0]:
            tests = [when.get(other) for when in whens]
            values = {value for test in tests for value in (test.values if test and test.values else ("", " "))}
            if len(values) == 1 and other in task.slots and not task.slots[other].many:
                yield other, values.pop()


def close_branches(task: Task, form: Form, wanted_before: set[str]) -> None:
    """Takes out the values of the branches that are no longer open, which may close others."""
    while closed := wanted_before - wanted_slots(task, form):
        for slot in closed:
            form.clear(slot)
        wanted_before = wanted_before - closed
    steering = form.steering
    form.passed = {name for name in form.passed if holds(task.subtasks[name].when, steering)}
