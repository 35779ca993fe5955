"""Every change to the state of a call. The other modules of the manager only read it.

The loop is that of VoiceXML's form interpretation. An event is *processed*; unless that names the next step, the agenda
*selects* what the present request needs; and that step is *collected*, with whatever there is to say. Each function
that returns `Step | None` gives None to leave the choice to the agenda.

Three things hold for any sequence of turns. The call ends, because failures, turns without progress and all turns are
counted. Unless its flow has `review: false`, a form is saved only on a sure yes, after the caller has heard a read-back
of the very values that are saved. And no approval outlives a change to the form that it was given for.
"""

from copy import deepcopy

from dialogue.manager import events
from dialogue.manager.events import Consult, End, Event, Save, Say
from dialogue.manager.question import Question
from dialogue.manager.state import Speech, State, Step
from dialogue.manager.transitions import endings, owner, speaking, steps, turns


def advance(state: State, event: Event) -> tuple[list[Say], Step]:
    """What to say, and the next step. Nothing is said before a `Consult` or a `Save`."""
    step = _process(state, event)
    while True:
        while step is None:
            step = steps.next_step(state)
        if not isinstance(step, Consult | Save):
            speaking.collect(state, step)
            step = speaking.finish_drafts(state) or state.speech.step
        if isinstance(step, Consult | Save):
            state.consulting = step if isinstance(step, Consult) else None
            return [], step
        if step is not None:
            return _spoken(state, step), step


def _process(state: State, event: Event) -> Step | None:
    match event:
        case events.Start(now):
            state.now = now
            if greeting := state.task.greeting:
                state.speech.remarks.append(state.words.say_text(greeting, "greeting"))
            return None
        case events.Heard():
            return turns.take(state, event)
        case events.HangUp():
            return endings.end(state, "complete" if state.is_idle else "incomplete")
    return owner.take(state, event)


def _spoken(state: State, step: Step) -> list[Say]:
    said, state.speech = [say for say in state.speech.ready if say.text], Speech()
    state.last_said = said
    state.last_messages = [say for say in said if say.role == "message"] or state.last_messages
    if isinstance(step, End):
        state.end = deepcopy(step)
    elif isinstance(step, Question):
        read_backs = [say for say in (*state.last_question, *said) if say.role == "read-back"]
        state.last_question = [*(read_backs[-1:] if step.subtask is None else []), *said[-1:]]
    return said
