"""The audio line to the caller: prompts go out, and a turn comes back, spoken or keyed."""

import threading
from collections.abc import Callable, Iterator, Sequence
from typing import Protocol

import numpy as np

from dialogue.live.echo import EchoGate
from dialogue.live.keypad import Keypad
from dialogue.live.listener import Listener
from dialogue.live.voice import Voice
from dialogue.manager.events import Say
from recognizer.audio.samples import RATE, Samples, joined
from recognizer.base.errors import PhrasewiseError

_POLL_S = 0.02


class Source(Protocol):
    """A microphone, or the far end of a connection."""

    def read(self) -> Samples:
        """What has come since the last reading, after a short wait if that is nothing."""

    def discard(self) -> Samples:
        """What has come while nobody was reading."""

    def close(self) -> None: ...


class Playing(Protocol):
    """Sound on its way to the caller."""

    @property
    def playing(self) -> bool: ...

    def extend(self, sound: Samples) -> float:
        """Adds to it. Returns the seconds of silence in between, if it had run out."""

    def stop(self) -> float:
        """Stops at once, and returns how many seconds have been played."""


class Line:
    """A microphone and a voice, either of which may be missing. One that fails is reported and then done without.

    One thread runs `turn`. Another may watch `listener` and `prompting`, press keys, and set `hush` (stop the prompt)
    or `leave` (end the turn with no result), which it clears again before the next turn.
    """

    def __init__(
        self,
        microphone: Source | None,
        play: Callable[[Samples], Playing],
        voice: Voice | None,
        barge_in: bool,
        report: Callable[[PhrasewiseError], None],
    ) -> None:
        self.microphone = microphone
        self.listener: Listener | None = None
        self.keypad = Keypad()
        self.hush = threading.Event()
        self.leave = threading.Event()
        self._play = play
        self._voice = voice
        self._barge_in = barge_in
        self._report = report
        self._signal_checked = False
        self._playback: Playing | None = None
        self._unplayed: Iterator[Samples] = iter(())
        self._gate = EchoGate(joined([]), barge_in)

    @property
    def prompting(self) -> bool:
        return self._playback is not None

    def turn(
        self,
        prompts: Sequence[Say],
        new_listener: Callable[[], Listener],
        deaf: Callable[[], bool] = lambda: False,
        most_keys: int | None = None,
    ) -> Listener | str | None:
        """Says the prompts and listens. Returns the listener at its endpoint, the keys pressed, or None for no turn.

        While `deaf()` holds, as when the caller is typing, sound is ignored and silence is not counted.
        """
        self.listener = None
        self._start(prompts)
        self.listener = listener = new_listener()
        interrupted, repeats = False, 1
        try:
            while not self.leave.is_set() and (self.microphone or self._playback):
                chunk = self._gate.filter(self.keypad.hear(self._read()))
                if self._playback and (self.hush.is_set() or listener.speaking or self.keypad.in_use):
                    interrupted = listener.speaking
                    self._stop_playing()
                if self._goes_on_playing():
                    listener.keep_waiting()
                if (keys := self.keypad.entry(most_keys)) is not None:
                    return keys
                if deaf() or self.keypad.in_use:
                    self.listener, interrupted = (listener := new_listener()), False
                elif listener.feed(chunk):
                    self._check_signal(listener.samples)
                    return listener
                elif interrupted and repeats and not listener.speaking:  # by a cough or a clatter, as it turns out
                    interrupted, repeats = False, repeats - 1
                    self._start(prompts)
            return None
        finally:
            self._stop_playing()

    def say(self, prompts: Sequence[Say]) -> None:
        """Says the last words of a call."""
        self._start(prompts)
        try:
            while self._goes_on_playing() and not (self.hush.is_set() or self.leave.wait(_POLL_S)):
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

    def _start(self, prompts: Sequence[Say]) -> None:
        """With nothing to play, the gate stays as it is: the last prompt may still be echoing."""
        self._unplayed = self._voice.sounds(prompts) if self._voice else iter(())
        sound = None if self.hush.is_set() or self.leave.is_set() else self._next_sound()
        if self.microphone:  # What was said before the question is no answer to it, but keys may be pressed ahead.
            self.keypad.hear(self.microphone.discard())
        if sound is not None and not (self.hush.is_set() or self.leave.is_set()):
            try:
                self._playback = self._play(sound)
                self._gate = EchoGate(sound, self._barge_in)
            except PhrasewiseError as error:
                self._fall_silent(error)

    def _goes_on_playing(self) -> bool:
        """Adds the prompts' next piece, if there is one."""
        if self._playback and (sound := self._next_sound()) is not None:
            gap_s = self._playback.extend(sound)
            self._gate.extend(np.pad(sound, (round(gap_s * RATE), 0)))
        elif self._playback and not self._playback.playing:
            self._stop_playing()
            self.keypad.question_heard()
        return self.prompting

    def _next_sound(self) -> Samples | None:
        try:
            return next(self._unplayed, None)
        except PhrasewiseError as error:
            self._fall_silent(error)
            return None

    def _stop_playing(self) -> None:
        if playback := self._playback:
            self._playback = None
            self._gate.cut(playback.stop())

    def _fall_silent(self, error: PhrasewiseError) -> None:
        self._voice = None
        self._report(error)
