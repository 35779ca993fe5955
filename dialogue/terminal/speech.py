"""A caller who only speaks."""

from collections.abc import Callable, Sequence

from dialogue.api import Dialogue
from dialogue.live.line import Line
from dialogue.live.listener import Listener, wanted_slots
from dialogue.manager.events import Listen, Say
from dialogue.task.model import Task
from dialogue.terminal.call import Turn
from dialogue.terminal.loader import Loader
from dialogue.understanding.result import Understanding
from recognizer.audio.samples import Samples
from recognizer.base.errors import PhrasewiseError


class SpeakingCaller:
    def __init__(self, task: Task, dialogue: Dialogue, line: Line, loader: Loader) -> None:
        self._task = task
        self.dialogue = dialogue
        self.line = line
        self.loader = loader

    def turn(self, prompts: Sequence[Say], listen: Listen) -> Turn | None:
        self.loader.wait_in_view()
        return self.speak(prompts, lambda: False)

    def speak(self, prompts: Sequence[Say], deaf: Callable[[], bool]) -> Turn | None:
        """None if the line was left, or has no microphone."""
        if self.line.microphone:
            self.loader.prepare()
        listening, wanted = self.dialogue.listening, wanted_slots(self._task, self.dialogue.context)
        listener = self.line.turn(prompts, lambda: Listener(self._understand, listening, wanted), deaf)
        return Turn(listener=listener) if listener else None

    def refuse(self, error: PhrasewiseError) -> None:
        raise error

    def part(self, prompts: Sequence[Say]) -> None:
        self.line.say(prompts)

    def _understand(self, samples: Samples) -> Understanding:
        self.loader.wait()
        return self.dialogue.understand(samples)
