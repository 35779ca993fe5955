"""An approval holds only for the form that was approved. These say which ones a change has made void."""

from collections.abc import Sequence

from dialogue.manager.form import Form
from dialogue.manager.state import Request
from dialogue.task.model import Slots, Step, Subtask, Task


def given_before(task: Task, slots: Slots, slot: str) -> Slots:
    """The answers to the questions that come before a slot's own, in its flow or in one that its flow needs."""
    order = task.slot_order
    earlier = [name for name in slots if order.get(name, len(order)) < order.get(slot, 0)]
    if earlier and task.has_flows:
        flow = task.flows[task.askers[slot][0].flow]
        earlier = [name for name in earlier if task.askers[name][0].flow in (flow.name, *flow.needs)]
    return {name: slots[name] for name in earlier if name != task.slots[slot].group}


def given_before_step(task: Task, slots: Slots, step: Step) -> Slots:
    parts = (step.flow, *task.flows[step.flow].needs) if step.flow else None
    earlier = task.steps[: next(place for place, each in enumerate(task.steps) if each is step)]
    asked = {
        name
        for each in earlier
        if isinstance(each, Subtask) and each.flow in (parts or [each.flow])
        for name in each.slots
    }
    return {name: value for name, value in slots.items() if name in asked}


def stale_consents(task: Task, request: Request) -> list[str]:
    """The answers to questions that named a value which has changed since."""
    form, seen = request.form, request.form_seen
    return [
        name
        for name, named in task.consents.items()
        if (form[name].value or form[name].doubt) and any(form[other].value != seen.get(other) for other in named)
    ]


def stale_checks(task: Task, request: Request) -> list[str]:
    """The slots that were checked after one that has changed since, or that are asked for after it."""
    slots, seen, order, vetted = request.form.slots, request.form_seen, task.slot_order, request.vetted
    changed = {name for name in {*slots, *seen} if slots.get(name) != seen.get(name)}
    first = min((order[name] for name in changed if name in order), default=len(order))
    since = next((n for n, name in enumerate(vetted) if name in changed), len(vetted))
    return [name for n, name in enumerate(vetted) if name not in changed and (n > since or order.get(name, 0) > first)]


def given_secrets(form: Form) -> list[str]:
    return [name for name, each in form.states.items() if each.value is not None and each.given_for is not None]


def stale_secrets(task: Task, form: Form, asking: Sequence[str]) -> list[str]:
    """Those that were given for other answers than the form has now, such as another account; or too early, while the
    form is still `asking` for a slot before them."""
    unanswered = dict.fromkeys(asking, "")
    return [
        name
        for name in given_secrets(form)
        if form[name].given_for != given_before(task, form.slots, name) or given_before(task, unanswered, name)
    ]
