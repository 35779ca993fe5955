"""Selects what the form needs next: the owner's word on new values, then doubts, then gaps, and then its end."""

from dialogue.manager import vetting
from dialogue.manager.events import Checked, Consult
from dialogue.manager.form import Form, home, own_slots
from dialogue.manager.listings import Listings
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import State
from dialogue.task.model import Ending, Subtask, Task, holds

Need = Consult | Checked | vetting.Unavailable | Question | Ending | Listings


def select(state: State) -> Need | None:
    """None when the form is full."""
    task, form = state.task, state.form
    if check := vetting.next_check(state):
        return check
    for slot, doubt in form.doubts.items():
        kind = Kind.ASK if task.slots[slot].private else Kind.CHOOSE if doubt.rival else Kind.CONFIRM
        return Question(kind, home(task, slot, form), slot)
    gap = next_gap(task, form)
    if isinstance(gap, Question):
        return vetting.choices_needed(state, vetting.open_slots(state, gap)) or gap
    return gap or state.script.listings_for(form.slots)


def next_gap(task: Task, form: Form) -> Question | Ending | None:
    for slot in sorted(form.reopened, key=lambda name: task.slots[name].secret):  # a secret vouches for the others
        return Question(Kind.ASK, home(task, slot, form), None if task.slots[slot].each else slot)
    subtasks = list(task.subtasks.values())
    for place in range(len(subtasks) + 1):
        for ending in task.endings:
            if ending.place <= place and holds(ending.when, form.slots):
                return ending
        is_asked = place < len(subtasks) and holds(subtasks[place].when, form.slots)
        if is_asked and (question := _gap_in(subtasks[place], task, form) or _more(subtasks[place:], task, form)):
            return question
    return None


def _gap_in(subtask: Subtask, task: Task, form: Form) -> Question | None:
    own = own_slots(task, subtask, form)
    for slot in own:
        if slot in form.unfinished:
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


def _more(remaining: list[Subtask], task: Task, form: Form) -> Question | None:
    """After the last subtask that adds to a slot with several values."""
    later = {slot for subtask in remaining[1:] if holds(subtask.when, form.slots) for slot in subtask.slots}
    growing = [slot for slot in remaining[0].slots if slot in form.growing and slot not in later]
    too_few = [
        s
        for s in remaining[0].slots
        if task.slots[s].many and 0 < len(form.slots.get(s, ())) < (task.slots[s].min or 0)
    ]
    if too_few:
        return Question(Kind.ASK, remaining[0], too_few[0])
    return Question(Kind.MORE, home(task, growing[0], form), growing[0]) if growing else None
