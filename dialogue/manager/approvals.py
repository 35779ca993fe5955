"""An approval holds only for the form that was approved. These say which ones a change has made void."""

from collections.abc import Sequence
from copy import deepcopy

from dialogue.manager.form import Form
from dialogue.manager.state import State
from dialogue.task.model import Slots, Task


def given_before(task: Task, form: Form, slot: str) -> Slots:
    """The answers to the questions that come before a slot's own."""
    order = task.slot_order
    earlier = (name for name in form.slots if order.get(name, len(order)) < order.get(slot, 0))
    return {name: deepcopy(form.slots[name]) for name in earlier if name != task.slots[slot].group}


def stale_consents(state: State) -> list[str]:
    """The answers to questions that named a value which has changed since."""
    form, seen = state.form, state.form_seen
    return [
        name
        for name, named in state.task.consents.items()
        if name in form.slots | form.doubts and any(form.slots.get(other) != seen.get(other) for other in named)
    ]


def stale_checks(state: State) -> list[str]:
    """The slots that were checked after one that has changed since, or that are asked for after it."""
    slots, seen, order = state.form.slots, state.form_seen, state.task.slot_order
    changed = {name for name in slots.keys() | seen.keys() if slots.get(name) != seen.get(name)}
    first = min((order[name] for name in changed if name in order), default=len(order))
    since = next((n for n, name in enumerate(state.vetted) if name in changed), len(state.vetted))
    return [
        name for n, name in enumerate(state.vetted) if name not in changed and (n > since or order.get(name, 0) > first)
    ]


def stale_secrets(task: Task, form: Form, asking: Sequence[str]) -> list[str]:
    """Those that were given for other answers than the form has now, such as another account; or too early, while the
    form is still `asking` for a slot before them."""
    order = task.slot_order
    first_open = min((order[name] for name in asking if name in order), default=len(order))
    return [
        name
        for name, basis in form.secret_for.items()
        if name in form.slots and (basis != given_before(task, form, name) or first_open < order.get(name, 0))
    ]
