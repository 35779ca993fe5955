"""One call: events go in, and actions come out."""

from collections.abc import Collection
from copy import deepcopy
from dataclasses import replace
from datetime import date

from dialogue.manager.events import Action, End, Event, Heard, Hook, Listen, Save
from dialogue.manager.expectation import context_of
from dialogue.manager.question import Kind, Question
from dialogue.manager.script import Script
from dialogue.manager.state import Request, State, Wait
from dialogue.manager.transitions import advance
from dialogue.task.model import MENU
from dialogue.understanding.context import Context


class Manager:
    """`hooks` are those that the owner's system has; `keypad` is whether the caller has one."""

    def __init__(self, script: Script, today: date, hooks: Collection[Hook] = (), keypad: bool = False) -> None:
        first = Request(MENU if script.task.has_flows else "", 0)
        question = Question(Kind.ASK, script.view(first.flow).subtask())
        self.state = State(script, today, frozenset(hooks), keypad, question, [first])

    def handle(self, event: Event) -> list[Action]:
        """The actions that answer an event. Once the call is over, that is always its `End`."""
        said, step = ([], self.state.end) if self.state.end else advance(self.state, event)
        return [*said, deepcopy(self._listen() if isinstance(step, Question | Wait) else step)]

    def saved_state(self) -> State:
        return deepcopy(self.state)

    def step_back(self, earlier: State) -> None:
        """Returns to a saved state. What counts against the caller since then still counts."""
        strikes, turns = self.state.strikes, self.state.turns
        self.state = deepcopy(earlier)
        self.state.strikes, self.state.turns = strikes, turns

    def is_irreversible(self, turn: Heard) -> bool:
        """Whether a turn would save a form or end the call, if the owner's systems had nothing against it."""
        trial = replace(self.saved_state(), hooks=frozenset())
        if trial.end:
            return False
        return isinstance(advance(trial, turn)[1], Save | End) or trial.request.saving or bool(trial.leaving)

    @property
    def question(self) -> Question:
        return self.state.question

    @property
    def context(self) -> Context:
        """What the understander should listen for in the coming turn."""
        return context_of(self.state)

    def _listen(self) -> Listen:
        state, task, (kind, subtask, *_) = self.state, self.state.task, self.question
        if state.request.flow == MENU:
            return Listen(None, {})
        doubtful = {slot: value for slot, value in state.doubtful.items() if not task.slots[slot].private}
        secret = kind is Kind.ASK and any(task.slots[slot].secret for slot in self.question.slots)
        name = subtask.written_name if subtask else None
        return Listen(name, task.public(state.last_slots), doubtful, secret, state.flow_name, state.records)
