"""What the caller is told about an answer: what changed, what was taken, and what was not wanted."""

from collections.abc import Iterator

from dialogue.manager.events import Say
from dialogue.manager.form import home
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import State, Step
from dialogue.task.model import SlotValue, as_list

_ECHOED_BEFORE = (Kind.ASK, Kind.CONFIRM, Kind.CHOOSE, Kind.MORE)  # a read-back or an answer says it all anyway


def feedback(state: State, step: Step) -> Iterator[Say]:
    """What to say of the last turn's effects. `state.question` is still the question that was answered."""
    task, form, words, effects = state.task, state.form, state.words, state.speech.effects
    taken = {slot: value for slot, value in effects.accepted.items() if state.slots.get(slot) == value}
    changed = [slot for slot in effects.replaced if slot in task.public(taken) and isinstance(taken[slot], str)]
    changed = [slot for slot in changed if slot not in effects.confirmed or not form[slot].search.offers]
    for slot in changed:
        yield words.say(
            "changed", slot, old=words.value(slot, effects.replaced[slot]), value=words.value(slot, taken[slot])
        )
    if not (isinstance(step, Question) and step.kind in _ECHOED_BEFORE):
        return
    known = {*changed, *effects.confirmed, *(effects.repeated - set(state.question.slots))}
    news = {slot: _news(slot, state) for slot in taken if slot not in known}
    gone = {slot: old for slot in news if task.slots[slot].each and (old := _gone(slot, state))}
    is_a_query = bool(state.question.subtask and state.question.subtask.is_query)
    for slot, values in ({} if is_a_query else task.public({**effects.unwanted, **gone})).items():
        if slot in gone or slot not in taken or task.slots[slot].many:
            is_a_kind = task.slots[slot].type == "list" and all(str(each).islower() for each in as_list(values))
            yield words.say(
                "removed"
                if slot in taken
                else "ruled-out"
                if is_a_kind or task.slots[slot].many
                else "ruled-out-value",
                slot,
                value=words.series(
                    [words.value(slot, [v] if slot in gone else v) for v in as_list(values)],
                    "or" if slot not in taken else "and",
                ),
            )
    if news := {slot: value for slot, value in news.items() if value}:
        own = [slot for slot in news if state.script.prompts_of(state.request.flow).overrides("echo", slot)]
        yield from (words.say("echo", slot, values=words.value(slot, news.pop(slot))) for slot in own)
        values = words.values(news, state.question.slots)
        if news:
            yield words.say("echo-yes-no" if values in ("", "yes", "no") else "echo", next(iter(news)), values=values)
    slot = effects.turned_down or ""
    if slot and slot not in form.slots and not form[slot].doubt:
        question = Question(Kind.ASK, home(task, slot, form), slot)
        attempt = 1 if form[slot].unfinished else len(form[slot].refused) or 1
        yield words.with_example("refused", question, attempt)


def _news(slot: str, state: State) -> SlotValue:
    """The part of a value that is worth echoing: of several values, only the new ones."""
    effects = state.speech.effects
    value, before = effects.accepted[slot], as_list(effects.replaced.get(slot, []))
    if isinstance(value, str):
        return value
    added = [each for each in as_list(value) if each not in before]
    return added or as_list(value)[len(before) :]


def _gone(slot: str, state: State) -> SlotValue:
    effects = state.speech.effects
    now, before = as_list(effects.accepted[slot]), as_list(effects.replaced.get(slot, []))
    return [item for item in before if item not in now] or before[-1:] if len(now) < len(before) else []
