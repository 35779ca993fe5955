"""The audio line to the caller: prompts go out, and a spoken turn comes back."""

import threading
from collections.abc import Callable, Sequence

from dialogue.live import voice
from dialogue.live.devices import Microphone, Playback
from dialogue.live.echo import EchoGate
from dialogue.live.listener import Listener
from dialogue.manager.events import Say
from recognizer.audio.samples import Samples, joined
from recognizer.base.errors import PhrasewiseError

_POLL_S = 0.02


class Line:
    """A microphone and a voice, either of which may be missing. One that fails is reported and then done without.

    One thread runs `turn`. Another may watch `listener` and `prompting`, and set `hush` (stop the prompt) or `leave`
    (end the turn with no result), which it clears again before the next turn.
    """

    def __init__(
        self, microphone: Microphone | None, aloud: bool, barge_in: bool, report: Callable[[PhrasewiseError], None]
    ) -> None:
        self.microphone = microphone
        self.listener: Listener | None = None
        self.hush = threading.Event()
        self.leave = threading.Event()
        self._aloud = aloud
        self._barge_in = barge_in
        self._report = report
        self._synthesizer = voice.find_synthesizer()
        self._signal_checked = False
        self._playback: Playback | None = None
        self._gate = EchoGate(joined([]), barge_in)

    @property
    def prompting(self) -> bool:
        return self._playback is not None

    def turn(
        self, prompts: Sequence[Say], new_listener: Callable[[], Listener], deaf: Callable[[], bool] = lambda: False
    ) -> Listener | None:
        """Says the prompts and listens. Returns the listener at its endpoint, or None if there will be no such thing.

        While `deaf()` holds, as when the caller is typing, sound is ignored and silence is not counted.
        """
        self.listener = None
        sound = self._render(prompts)
        self._read()  # What was said before the question is no answer to it.
        self._play(sound)
        self.listener = listener = new_listener()
        try:
            while not self.leave.is_set() and (self.microphone or self._playback):
                chunk = self._gate.filter(self._read())
                if self._playback and (self.hush.is_set() or listener.speaking or not self._playback.playing):
                    self._stop_playing()
                if self._playback:
                    listener.keep_waiting()
                if deaf():
                    self.listener = listener = new_listener()
                elif listener.feed(chunk):
                    self._check_signal(listener.samples)
                    return listener
            return None
        finally:
            self._stop_playing()

    def say(self, prompts: Sequence[Say]) -> None:
        """Says the last words of a call."""
        self._play(self._render(prompts))
        try:
            while self._playback and self._playback.playing and not (self.hush.is_set() or self.leave.wait(_POLL_S)):
                pass
        finally:
            self._stop_playing()

    def close(self) -> None:
        if self.microphone:
            self.microphone.close()
            self.microphone = None

    def _read(self) -> Samples:
        if not self.microphone:
            self.leave.wait(_POLL_S)
            return joined([])
        try:
            return self.microphone.read()
        except PhrasewiseError as error:
            self.close()
            self._report(error)
            return joined([])

    def _check_signal(self, heard: Samples) -> None:
        """A microphone that is muted, or that the system denies to this program, delivers zeros and no error."""
        if not (self._signal_checked or heard.any()):
            hint = "unmute it, let this terminal use it, or choose another with --device"
            self._report(PhrasewiseError("the microphone delivers no sound at all", hint=hint))
        self._signal_checked = True

    def _render(self, prompts: Sequence[Say]) -> Samples:
        try:
            return voice.render(prompts if self._aloud and not self.hush.is_set() else (), self._synthesizer)
        except PhrasewiseError as error:
            self._fall_silent(error)
            return joined([])

    def _play(self, sound: Samples) -> None:
        """With nothing to play, the gate stays as it is: the last prompt may still be echoing."""
        if not len(sound) or self.hush.is_set() or self.leave.is_set():
            return
        try:
            self._playback = Playback(sound)
            self._gate = EchoGate(sound, self._barge_in)
        except PhrasewiseError as error:
            self._fall_silent(error)

    def _stop_playing(self) -> None:
        if playback := self._playback:
            self._playback = None
            self._gate.cut(playback.stop())

    def _fall_silent(self, error: PhrasewiseError) -> None:
        self._aloud = False
        self._report(error)
