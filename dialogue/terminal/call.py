"""The loop of a call: show what the system says, get the caller's turn, and hand it to the dialogue."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol

from dialogue.api import Actions, Dialogue
from dialogue.manager.events import End, Heard, Listen, Say
from dialogue.terminal.loader import Loader
from dialogue.understanding.result import Understanding
from recognizer.base.errors import PhrasewiseError

if TYPE_CHECKING:
    from dialogue.live.listener import Listener
    from dialogue.live.recording import Recorder
    from recognizer.audio.samples import Samples


class Turn(NamedTuple):
    """A line as it was typed, with the clip that it names, if any; or a listener that has heard a spoken turn."""

    line: str = ""
    clip: Path | None = None
    listener: Listener | None = None


class Caller(Protocol):
    def turn(self, prompts: Sequence[Say], listen: Listen) -> Turn | None:
        """The answer to these prompts, or None for hanging up."""

    def refuse(self, error: PhrasewiseError) -> None:
        """The last turn was bad input. Raises, unless the caller can try again."""

    def part(self, prompts: Sequence[Say]) -> None:
        """The system's last words."""


class View(Protocol):
    def say(self, prompt: Say) -> None: ...
    def heard(self, line: str, understanding: Understanding) -> None: ...
    def end(self, end: End) -> None: ...
    def note(self, note: object) -> None: ...


@dataclass
class Call:
    dialogue: Dialogue
    view: View
    loader: Loader
    recorder: Recorder | None = None
    raw_format: str | None = None

    def run(self, caller: Caller) -> None:
        """Holds the call to its end. However it stops, the form as it stands is shown."""
        prompts, state = self._show(self.dialogue.start())
        turn = None
        try:
            while isinstance(state, Listen):
                turn = caller.turn(prompts, state)
                try:
                    prompts, state = self._show(self._take(turn) if turn else self.dialogue.hang_up())
                except PhrasewiseError as error:
                    caller.refuse(error)
                    prompts = []
        except (KeyboardInterrupt, PhrasewiseError):
            self._show(self.dialogue.hang_up())
            raise
        if turn:
            caller.part(prompts)

    def _take(self, turn: Turn) -> Actions:
        context = self.dialogue.context
        said: str | Samples = turn.line
        if turn.listener:
            said, actions = turn.listener.samples, self.dialogue.hear(turn.listener.finish())
        elif turn.clip:
            from recognizer.audio.files import read_audio

            said = read_audio(turn.clip, self.raw_format)
            self.loader.wait_in_view()
            actions = self.dialogue.hear(self.dialogue.understand(said))
        else:
            actions = self.dialogue.text(turn.line)
        understanding = next(action.understanding for action in actions if isinstance(action, Heard))
        self.view.heard(turn.line, understanding)
        if self.recorder:
            try:
                self.recorder.add(context, said, understanding)
            except PhrasewiseError as error:  # The call matters more than its recording.
                self.view.note(error)
        return actions

    def _show(self, actions: Actions) -> tuple[list[Say], Listen | End]:
        prompts = [action for action in actions if isinstance(action, Say)]
        state = next(action for action in actions if isinstance(action, Listen | End))
        for prompt in prompts:
            self.view.say(prompt)
        if isinstance(state, End):
            self.view.end(state)
        return prompts, state
