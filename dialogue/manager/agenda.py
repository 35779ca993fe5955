"""Selects what a request needs next: its doubts, then its steps in order. It changes nothing."""

from collections.abc import Sequence

from dialogue.manager import facts, offers, vetting
from dialogue.manager.approvals import given_before_step
from dialogue.manager.events import Consult
from dialogue.manager.form import Form, home, own_slots
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import State
from dialogue.slots.conditions import holds
from dialogue.task.model import Handover, Jump, Lookup, Message, Step, Subtask, Task

Need = Consult | facts.Unfetchable | Question | offers.Outcome | Message | Jump | Handover | Lookup


def select(state: State) -> Need | None:
    """The next step, or None when the form is full."""
    task, form = state.task, state.form
    for slot, doubt in form.doubts.items():
        kind = Kind.ASK if task.slots[slot].private else Kind.CHOOSE if doubt.rival else Kind.CONFIRM
        return Question(kind, home(task, slot, form), slot)
    gap = next_gap(state)
    if isinstance(gap, Question):
        return vetting.choices_needed(state, vetting.open_slots(state, gap)) or offers.next_offer(state, gap) or gap
    return gap


def next_gap(state: State, fetching: bool = True) -> Need | None:
    """Unless it is `fetching`, it looks only for the first question that may be open."""
    task, form = state.task, state.form
    reopened = [name for name, each in form.states.items() if each.reopened]
    # A secret vouches for the others, and a time depends on its day.
    for slot in sorted(reopened, key=lambda name: (task.slots[name].secret, task.date_of(name) in reopened)):
        return Question(Kind.ASK, home(task, slot, form), None if task.slots[slot].each else slot)
    known = form.known
    for place, step in enumerate(task.steps):
        if not holds({name: test for name, test in step.when.items() if not test.is_fact}, known, state.today):
            continue
        if not (fetching or isinstance(step, Subtask)):
            continue
        if fetching and (fetch := facts.next_fetch(state, step.when, step)):
            return fetch
        if not holds(step.when, known, state.today):
            continue
        if isinstance(step, Subtask):
            if question := _gap_in(step, task, form) or _more(step, task.steps[place + 1 :], task, form):
                return question
        elif state.request.told.get(step.name) != given_before_step(task, form.slots, step):
            return step
    return None


def _gap_in(subtask: Subtask, task: Task, form: Form) -> Question | None:
    own = own_slots(task, subtask, form)
    for slot in own:
        if form[slot].unfinished:
            return Question(Kind.ASK, subtask, slot)
    if subtask.name in form.passed:
        return None
    members = [slot for slot in map(task.slots.__getitem__, subtask.required) if slot.group and form.items(slot.group)]
    missing = [name for name in subtask.required if name not in form.slots and task.slots[name] not in members]
    if missing:
        whole = len(missing) == len(subtask.required) > 1 or task.slots[missing[0]].each or task.slots[missing[0]].group
        return Question(Kind.ASK, subtask, None if whole else missing[0])
    gaps = [(n, m.name) for m in members for n, item in enumerate(form.items(m.group or "")) if m.name not in item]
    if gaps:
        item, slot = min(gaps, key=lambda gap: gap[0])
        return Question(Kind.ASK, subtask, slot, item)
    if not subtask.required and not any(slot in form.slots for slot in own):
        return Question(Kind.ASK, subtask)
    return None


def _more(subtask: Subtask, later: Sequence[Step], task: Task, form: Form) -> Question | None:
    """After the last subtask that adds to a slot with several values."""
    for name in subtask.slots:
        if task.slots[name].many and 0 < len(form[name].value or ()) < (task.slots[name].min or 0):
            return Question(Kind.ASK, subtask, name)
    for name in (name for name in subtask.slots if form[name].growing):
        if not any(isinstance(step, Subtask) and name in step.slots and holds(step.when, form.known) for step in later):
            return Question(Kind.MORE, home(task, name, form), name)
    return None
