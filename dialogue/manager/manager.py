"""The loop of a call, as in VoiceXML's form interpretation: process an event, select the next step, and collect it.

Two things hold for any sequence of turns. The call ends, because failures, turns without progress and all turns are
counted. And `Save` comes only from a sure yes to a read-back of the very values that are saved.
"""

from collections.abc import Collection
from copy import deepcopy
from datetime import date

from dialogue.manager import vetting
from dialogue.manager.agenda import select
from dialogue.manager.events import (
    Action,
    Checked,
    Consult,
    End,
    Event,
    HangUp,
    Heard,
    Hook,
    HookFailed,
    Listen,
    Offered,
    Save,
    Saved,
    SaveFailed,
    Start,
)
from dialogue.manager.feedback import feedback
from dialogue.manager.filling import Effects
from dialogue.manager.question import Kind, Question
from dialogue.manager.script import Script
from dialogue.manager.state import State, Step, Wait
from dialogue.manager.turn import Turn
from dialogue.understanding.context import Context
from dialogue.understanding.keypad import keying

KEYPAD_AFTER = 2  # misses at one question


class Manager:
    """One call. `hooks` are those that the owner's system has; `keypad` is whether the caller has one."""

    def __init__(self, script: Script, today: date, hooks: Collection[Hook] = (), keypad: bool = False) -> None:
        self._keypad = keypad
        self.state = State(script, today, frozenset(hooks), Question(Kind.ASK, script.task.subtask()))

    def handle(self, event: Event) -> list[Action]:
        """The actions that answer an event. Once the call is over, that is always its `End`."""
        if self.state.end:
            return [self.state.end]
        return self._collect(self._process(event) or select(self.state))

    @property
    def question(self) -> Question:
        return self.state.question

    @property
    def context(self) -> Context:
        """What the understander should listen for in the coming turn."""
        state, (kind, subtask, slot, _) = self.state, self.question
        return Context(
            subtask.name if subtask else None,
            state.today,
            in_dialogue=True,
            confirming=kind is not Kind.ASK,
            choosing=kind is Kind.CHOOSE,
            asking=slot,
            filled={**state.form.slots, **state.doubtful},
            unfinished=dict(state.form.unfinished),
            refused={slot: frozenset(values) for slot, values in state.refused.items()},
            lists={n: c.values for n, c in state.choices.items() if c.values and state.task.slots[n].type == "list"},
        )

    def _process(self, event: Event) -> Step | None:
        """Changes the state. It names the next step only where that is not simply what the form needs."""
        state = self.state
        match event:
            case Start() if state.task.greeting:
                state.remarks.append(state.words.say_text(state.task.greeting, "greeting"))
            case Heard(understanding):
                return Turn(state, understanding).process()
            case Checked(slot, objection):
                return vetting.checked(state, slot, objection)
            case Offered(slot, values):
                vetting.offered(state, slot, values)
            case HookFailed(hook, slot):
                return vetting.failed(state, hook, slot)
            case Saved(code, pending):
                return state.finish("complete", "saved-for-later" if pending else "saved", code)
            case SaveFailed(reason):
                state.saving = False
                state.say("save-failed", reason=reason)
                return Question(Kind.SAVE_AGAIN)
            case HangUp():
                return state.finish("complete" if state.between_queries else "incomplete")
        return None

    def _collect(self, step: Step) -> list[Action]:
        """What is said is held back until the owner's systems have had their say on it."""
        state = self.state
        if isinstance(step, Consult | Save):
            return [deepcopy(step)]
        said = [*state.remarks, *feedback(state, step), *state.news]
        state.remarks, state.effects, state.news = [], Effects(), []
        if isinstance(step, End):
            state.end = deepcopy(step)
            return [*(say for say in said if say.text), state.end]
        if not isinstance(step, Wait):
            state.question = step
            if self._keypad and state.misses >= KEYPAD_AFTER and (how := keying(state.task, self.context)):
                said.append(state.words.keypad(how))
            said.append(state.words.question(step))
        return [*(say for say in said if say.text), self._listen()]

    def _listen(self) -> Listen:
        task, (kind, subtask, *_) = self.state.task, self.question
        doubtful = {slot: value for slot, value in self.state.doubtful.items() if not task.slots[slot].private}
        secret = kind is Kind.ASK and any(task.slots[slot].secret for slot in self.question.slots)
        return deepcopy(
            Listen(subtask.name if subtask else None, task.public(self.state.slots), task.public(doubtful), secret)
        )
