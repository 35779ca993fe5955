"""One call: events go in, and actions come out."""

from collections.abc import Collection
from copy import deepcopy
from dataclasses import replace
from datetime import date

from dialogue.manager.events import Action, End, Event, Heard, Hook, Listen, Save, Say
from dialogue.manager.question import Kind, Question
from dialogue.manager.script import Script
from dialogue.manager.state import State, Wait
from dialogue.manager.transitions import advance
from dialogue.understanding.context import Context
from dialogue.understanding.keypad import keying

KEYPAD_AFTER = 2  # misses at one question


class Manager:
    """`hooks` are those that the owner's system has; `keypad` is whether the caller has one."""

    def __init__(self, script: Script, today: date, hooks: Collection[Hook] = (), keypad: bool = False) -> None:
        self._keypad = keypad
        self.state = State(script, today, frozenset(hooks), Question(Kind.ASK, script.task.subtask()))

    def handle(self, event: Event) -> list[Action]:
        """The actions that answer an event. Once the call is over, that is always its `End`."""
        state = self.state
        said, step = ([], state.end) if state.end else advance(state, event)
        if isinstance(step, Question):
            if self._keypad and state.misses >= KEYPAD_AFTER and (how := keying(state.task, self.context)):
                said.append(state.words.keypad(how))
            said.append(state.words.question(step))
        return [
            *(say for say in said if say.text),
            deepcopy(self._listen() if isinstance(step, Question | Wait) else step),
        ]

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
        return not trial.end and isinstance(advance(trial, turn)[1], Save | End)

    @property
    def question(self) -> Question:
        return self.state.question

    @property
    def context(self) -> Context:
        """What the understander should listen for in the coming turn."""
        state, form, (kind, subtask, slot, _) = self.state, self.state.form, self.question
        doubt = form.doubts.get(slot or "")
        return Context(
            subtask.name if subtask else None,
            state.today,
            in_dialogue=True,
            confirming=kind is not Kind.ASK,
            final=state.is_final,
            said=" ".join(say.text for say in self._last_words()) if state.is_final else "",
            choosing=kind is Kind.CHOOSE,
            offered=(str(doubt.value), doubt.rival) if doubt and doubt.rival else state.read_out.get(slot or "", ()),
            asking=slot,
            filled={**form.slots, **state.doubtful},
            just_taken=tuple(state.echoed),
            periods=dict(form.periods),
            unfinished=dict(form.unfinished),
            refused={slot: frozenset(values) for slot, values in form.refused.items()},
            lists={n: c.values for n, c in state.choices.items() if c.values and state.task.slots[n].type == "list"},
        )

    def _last_words(self) -> list[Say]:
        words, (kind, subtask, *_) = self.state.words, self.question
        if subtask:
            return [words.say_text(subtask.prompt, "")]
        return [words.read_back(), words.say("review")] if kind is Kind.REVIEW else [words.question(self.question)]

    def _listen(self) -> Listen:
        task, (kind, subtask, *_) = self.state.task, self.question
        doubtful = {slot: value for slot, value in self.state.doubtful.items() if not task.slots[slot].private}
        secret = kind is Kind.ASK and any(task.slots[slot].secret for slot in self.question.slots)
        return Listen(subtask.name if subtask else None, task.public(self.state.slots), doubtful, secret)
