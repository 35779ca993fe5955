"""The caller at this machine's microphone, for whom the recognizer may still be loading."""

from collections.abc import Callable, Sequence

from dialogue.api import Dialogue
from dialogue.call.loop import Turn
from dialogue.call.speech import SpeakingCaller
from dialogue.live.line import Line
from dialogue.manager.events import Say
from dialogue.terminal.loader import Loader
from dialogue.understanding.result import Understanding
from recognizer.audio.samples import Samples


class MicrophoneCaller(SpeakingCaller):
    def __init__(self, dialogue: Dialogue, line: Line) -> None:
        super().__init__(dialogue, line)
        self.loader = Loader(dialogue)

    def speak(self, prompts: Sequence[Say], deaf: Callable[[], bool] = lambda: False) -> Turn | None:
        if self.line.microphone:
            self.loader.prepare()
        return super().speak(prompts, lambda: deaf() or self.loader.compiling)

    def understand(self, samples: Samples) -> Understanding:
        self.loader.wait()
        return super().understand(samples)
