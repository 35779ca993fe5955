"""The loop of a call: show what the system says, get the caller's turn, and hand it to the dialogue."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple, Protocol

from dialogue.api import Actions, Dialogue
from dialogue.manager.events import End, Heard, Listen, SavedForm, Say
from dialogue.task.model import MENU
from dialogue.understanding.acts import Opening
from dialogue.understanding.context import Context
from dialogue.understanding.parsing.keypad import is_keyed
from dialogue.understanding.result import HIDDEN, Understanding
from recognizer.base.errors import PhrasewiseError

if TYPE_CHECKING:
    from dialogue.live.listener import Listener
    from recognizer.audio.samples import Samples


class Turn(NamedTuple):
    """A line as it was typed, with the sound of the clip that it names, if any; or keys; or a spoken turn."""

    line: str = ""
    clip: Samples | None = None
    listener: Listener | None = None
    keyed: bool = False


class Exchange(NamedTuple):
    """A turn that has been taken, with nothing in it that may be a secret."""

    context: Context
    question: str
    line: str
    keyed: bool
    sound: Samples | None
    understanding: Understanding
    asked_again: bool  # the turn led to the same question, for no wish of the caller's

    @property
    def flow(self) -> str | None:
        """The flow of the request that the turn answered."""
        return None if self.context.flow == MENU else self.context.flow


class Caller(Protocol):
    def turn(self, prompts: Sequence[Say], listen: Listen) -> Turn | None:
        """The answer to these prompts, or None for hanging up."""

    def refuse(self, error: PhrasewiseError) -> None:
        """The last turn was bad input. Raises, unless the caller can try again."""

    def part(self, prompts: Sequence[Say]) -> None:
        """The system's last words."""


class View(Protocol):
    """Shows or keeps a call. It is never given a secret."""

    def say(self, prompt: Say) -> None: ...
    def heard(self, exchange: Exchange) -> None: ...
    def end(self, end: End) -> None: ...


@dataclass
class Call:
    dialogue: Dialogue
    views: list[View] = field(default_factory=list)
    working: Callable[[], AbstractContextManager[object]] = nullcontext  # is entered while the caller waits for us

    def run(self, caller: Caller) -> End:
        """Holds the call to its end. However it stops, the form as it stands is shown."""
        with self.working():
            actions = self.dialogue.start()
        prompts, state = self._show(actions)
        present = True
        try:
            while isinstance(state, Listen):
                try:
                    turn = caller.turn(prompts, state)
                    present = turn is not None
                    with self.working():
                        actions = self._take(turn, state) if turn else self.dialogue.hang_up()
                    prompts, state = self._show(actions)
                except PhrasewiseError as error:
                    caller.refuse(error)
                    prompts = []
        except (KeyboardInterrupt, Exception):
            self._show(self.dialogue.hang_up())
            raise
        if present:
            caller.part(prompts)
        return state

    def _take(self, turn: Turn, before: Listen) -> Actions:
        dialogue, (line, sound, listener, keyed) = self.dialogue, turn
        if listener:
            sound, actions = listener.samples, dialogue.hear(listener.finish())
        elif sound is not None:
            actions = dialogue.clip(sound)
        else:
            keyed = keyed or is_keyed(line, dialogue.task, dialogue.context)
            actions = dialogue.keys(line) if keyed else dialogue.text(line)
        heard = next(action.understanding for action in actions if isinstance(action, Heard))
        assert dialogue.last_turn
        context, question, source = dialogue.last_turn
        if listener and not (source is None or isinstance(source, str)):
            sound = source  # with the stretch that it went on from
        if heard.hidden:
            line, sound = line and HIDDEN, None
        stuck = dialogue.question == question and actions[-1] == before and dialogue.context.filled == context.filled
        wished = heard.command in ("help", "repeat", "wait", "more") or bool(heard.topics or heard.all(Opening))
        looked_up = heard.status == "understood" and dialogue.is_idle
        exchange = Exchange(context, question.name, line, keyed, sound, heard, stuck and not (wished or looked_up))
        for view in self.views:
            view.heard(exchange)
        return actions

    def _show(self, actions: Actions) -> tuple[list[Say], Listen | End]:
        prompts = [action for action in actions if isinstance(action, Say)]
        state = next(action for action in actions if isinstance(action, Listen | End))
        for view in self.views:
            for prompt in prompts:
                view.say(prompt)
            if isinstance(state, End):
                view.end(self._without_secrets(state))
        return prompts, state

    def _without_secrets(self, end: End) -> End:
        public = self.dialogue.understander.task.public
        forms = [SavedForm(form.flow, form.code, public(form.slots), form.records) for form in end.forms]
        return replace(end, slots=public(end.slots), forms=forms, unsaved=public(end.unsaved))
