"""A caller who speaks, or presses keys, on an audio line."""

from collections.abc import Callable, Sequence

from dialogue.api import Dialogue
from dialogue.call.loop import Turn
from dialogue.live.line import Line
from dialogue.manager.events import Listen, Say
from dialogue.understanding.result import Understanding
from recognizer.audio.samples import Samples
from recognizer.base.errors import PhrasewiseError


class SpeakingCaller:
    def __init__(self, dialogue: Dialogue, line: Line) -> None:
        self.dialogue = dialogue
        self.line = line

    def turn(self, prompts: Sequence[Say], listen: Listen) -> Turn | None:
        return self.speak(prompts)

    def speak(self, prompts: Sequence[Say], deaf: Callable[[], bool] = lambda: False) -> Turn | None:
        """Says the prompts and takes a turn. It is None if the line was left, or has no microphone."""
        heard = self.line.turn(prompts, lambda: self.dialogue.listener(self.understand), deaf, self.dialogue.most_keys)
        self.dialogue.interrupted(self.line.unheard if heard is not None else ())
        if isinstance(heard, str):
            return Turn(heard, keyed=True)
        return Turn(listener=heard) if heard else None

    def refuse(self, error: PhrasewiseError) -> None:
        raise error

    def part(self, prompts: Sequence[Say]) -> None:
        self.line.say(prompts)

    def understand(self, samples: Samples) -> Understanding:
        return self.dialogue.understand(samples, self.line.is_resumed)
