"""Selects what the form needs next: the owner's word on new values, then doubts, then gaps, and then its end."""

from dialogue.manager import vetting
from dialogue.manager.events import Save
from dialogue.manager.form import Form, home, own_slots
from dialogue.manager.listings import Listings
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import State, Step
from dialogue.task.model import Ending, Subtask, Task, holds

MOST_MISMATCHES = 3  # of a look-up that demands a whole match


def select(state: State) -> Step:
    task, form = state.task, state.form
    if consult := vetting.next_check(state):
        return consult
    for slot, doubt in form.doubts.items():
        kind = Kind.ASK if task.slots[slot].private else Kind.CHOOSE if doubt.rival else Kind.CONFIRM
        return Question(kind, home(task, slot, form), slot)
    gap = next_gap(task, form)
    if isinstance(gap, Question):
        step = vetting.before_asking(state, gap)
        return select(state) if isinstance(step, vetting.Again) else step or gap
    if gap:
        return _end_with(gap, state)
    if listings := next((each for each in state.script.listings if holds(each.lookup.when, form.slots)), None):
        return _look_up(listings, state)
    if not form.slots:
        return state.finish("cancelled", "goodbye")
    if state.saving:
        return Save(state.slots)
    state.news.append(state.words.read_back())
    return Question(Kind.REVIEW)


def next_gap(task: Task, form: Form) -> Question | Ending | None:
    """None when the form is full."""
    for slot in form.reopened:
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


def _end_with(ending: Ending, state: State) -> Step:
    if ending.transfers:
        return state.hand_over(ending.say)
    state.news.append(state.words.say_text(ending.say, f"say-{ending.name}"))
    return _another_query(state)


def _look_up(listings: Listings, state: State) -> Step:
    if not listings.lookup.whole or listings.has_match(state.form):
        state.news += listings.answer(state.form, state.words)
        return _another_query(state)
    state.strikes["lookup"] += 1
    state.say("lookup-no-match")
    if state.strikes["lookup"] >= MOST_MISMATCHES:
        return state.give_up("try-later")
    asked = [slot for slot in listings.lookup.match if slot in state.form.slots and slot not in listings.lookup.when]
    for slot in asked:
        state.form.clear(slot)
    return select(state) if asked else _another_query(state)


def _another_query(state: State) -> Question:
    state.start_anew(answered=state.form)
    state.stalled = 0
    return Question(Kind.ANOTHER_QUERY, state.task.subtask())
