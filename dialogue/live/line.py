"""The audio line to the caller: prompts go out, and a turn comes back, spoken or keyed."""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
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
_AHEAD_S = 2.0  # of sound that is handed over before the microphone is read again
_OVERLAP_S = 0.6  # by which an answer may begin before its question has ended
_RESUMED_S = 2.0  # of pause, within which a caller who speaks again may be going on with the last turn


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
        is_local: bool = True,
    ) -> None:
        self.microphone = microphone
        self.listener: Listener | None = None
        self.unheard: Sequence[Say] = ()  # the prompts that had not been played when the last turn began
        self.keypad = Keypad()
        self.hush = threading.Event()
        self.leave = threading.Event()
        self._play = play
        self._voice = voice
        self._barge_in = barge_in
        self._report = report
        self._signal_checked = not is_local  # a telephone line is often digitally silent
        self._answered: Listener | None = None  # of a turn that may still go on
        self._playback: Playing | None = None
        self._unplayed: Iterator[Samples] = iter(())
        self._is_made = True  # all the sound of the prompts
        self._gate = EchoGate(joined([]), barge_in)
        # In samples of the line, as seconds since the prompts began:
        self._now_s = self._sent_s = 0.0
        self._ends_s: list[float] = []  # of each prompt, as far as its sound has been made
        self._prompts: Sequence[Say] = ()
        self._listening_since_s = 0.0  # the listener counts from here
        self._paused_at_s = -math.inf  # when the caller's last turn stopped

    @property
    def is_resumed(self) -> bool:
        """Whether the caller has spoken again soon after the last turn, and before the prompts had ended."""
        if not (self.listener and self._prompts) or self.listener.onset_s is None:
            return False
        onset_s = self._listening_since_s + self.listener.onset_s
        is_early = len(self._ends_s) < len(self._prompts) or onset_s < self._ends_s[-1]
        return is_early and onset_s - self._paused_at_s <= _RESUMED_S

    @property
    def prompting(self) -> bool:
        return self._playback is not None

    @property
    def lull_s(self) -> float:
        """For how long the microphone need not be read. Between readings, more of the prompts is handed over."""
        if self._playback and not self._is_made:
            return _POLL_S
        return self.listener.lull_s if self.listener else math.inf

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
        last, self.listener, self.unheard = self._answered, None, ()
        meanwhile = self._start(prompts)
        early = joined([last.rest, meanwhile] if last and self._playback else [])
        listener = self._listen(new_listener(), -len(early) / RATE)
        self._paused_at_s = self._listening_since_s - last.pause_s if last else -math.inf
        interrupted, repeats, keyed_s = False, 1, None
        try:
            while not self.leave.is_set() and (self.microphone or self._playback):
                chunk, early = joined([early, self._gate.filter(self.keypad.hear(self._read()))]), early[:0]
                if self._goes_on_playing():
                    listener.keep_waiting()
                keyed_s = self._now_s if keyed_s is None and self.keypad.in_use else keyed_s
                if self._playback and (self.hush.is_set() or self.keypad.in_use):
                    self._stop_playing(heard_out=self.hush.is_set())  # whoever types can read the prompts
                if (keys := self.keypad.entry(most_keys)) is not None:
                    self.unheard = self._unheard_at(keyed_s or 0.0)
                    return keys
                if deaf() or self.keypad.in_use:
                    listener, interrupted = self._listen(new_listener(), self._now_s), False
                    continue
                listener.question_heard_s = self._heard_s(len(self._prompts) - 1) - self._listening_since_s
                if listener.feed(chunk):
                    self._check_signal(listener.samples)
                    onset_s = math.inf if listener.onset_s is None else self._listening_since_s + listener.onset_s
                    self.unheard = self._unheard_at(onset_s)
                    self._answered = listener if self._barge_in and listener.speaking else None
                    return listener
                if self._playback and listener.interrupts:
                    interrupted = True
                    self._stop_playing()
                elif interrupted and repeats and not listener.speaking:  # by a cough or a clatter, as it turns out
                    self._start(self._unheard_at(self._now_s))
                    listener, interrupted, repeats, self._paused_at_s = (
                        self._listen(new_listener(), 0.0),
                        False,
                        0,
                        -math.inf,
                    )
            return None
        finally:
            self._stop_playing()

    def say(self, prompts: Sequence[Say]) -> None:
        """Says words that take no answer, such as the last of a call."""
        self._start(prompts)
        try:
            while self._goes_on_playing() and not self._is_unwanted:
                self.keypad.hear(self._read())
        finally:
            self._stop_playing()

    def close(self) -> None:
        if self.microphone:
            self.microphone.close()
            self.microphone = None

    @property
    def _is_unwanted(self) -> bool:
        """Whether the prompts are. No more of their sound is then made, for which other calls would have to wait."""
        return self.hush.is_set() or self.leave.is_set()

    def _listen(self, listener: Listener, since_s: float) -> Listener:
        self.listener, self._listening_since_s = listener, since_s
        return listener

    def _read(self) -> Samples:
        if not self.microphone:
            self.leave.wait(_POLL_S)
            return joined([])
        try:
            sound = self.microphone.read()
        except PhrasewiseError as error:
            self.close()
            self._report(error)
            return joined([])
        self._now_s += len(sound) / RATE
        return sound

    def _heard_s(self, number: int) -> float:
        """The time from which a prompt counts as heard."""
        return (
            self._ends_s[number] - _OVERLAP_S if 0 <= number < len(self._ends_s) else math.inf if number >= 0 else 0.0
        )

    def _unheard_at(self, moment_s: float) -> list[Say]:
        return [prompt for number, prompt in enumerate(self._prompts) if moment_s < self._heard_s(number)]

    def _sounds(self, voice: Voice) -> Iterator[Samples]:
        """Notes where each prompt ends. A question has been heard before its hint begins."""
        for prompt in self._prompts:
            hint = "" if prompt.recording else prompt.hint
            yield from voice.sounds([replace(prompt, text=prompt.text.removesuffix(hint).rstrip())])
            self._ends_s.append(self._sent_s)
            if hint:
                yield from voice.sounds([replace(prompt, text=hint)])

    def _check_signal(self, heard: Samples) -> None:
        """A microphone that is muted, or that the system denies to this program, delivers zeros and no error."""
        if not (self._signal_checked or heard.any()):
            hint = "unmute it, let this terminal use it, or choose another with --device"
            self._report(PhrasewiseError("the microphone delivers no sound at all", hint=hint))
        self._signal_checked = True

    def _start(self, prompts: Sequence[Say]) -> Samples:
        """Returns what has come since the last reading.

        With nothing to play, the gate stays as it is: the last prompt may still be echoing.
        """
        self._answered, self._is_made = None, False
        self._prompts, self._ends_s, self._now_s, self._sent_s = prompts, [], 0.0, 0.0
        self._unplayed = self._sounds(self._voice) if self._voice else iter(())
        sound = self._next_sound()
        meanwhile = self.keypad.hear(self.microphone.discard()) if self.microphone else joined([])
        if sound is not None and not self._is_unwanted:
            try:
                self._playback = self._play(sound)
                self._gate, self._sent_s = EchoGate(sound, self._barge_in, self._gate.line_echoes), len(sound) / RATE
            except PhrasewiseError as error:
                self._fall_silent(error)
        if not self._playback:
            self._prompts = ()
        return meanwhile

    def _goes_on_playing(self) -> bool:
        """Adds the prompts' next pieces: one, and more while the sound might run out before the next reading."""
        while self._playback:
            if (sound := self._next_sound()) is None:
                self._is_made = True
                break
            gap_s = self._playback.extend(sound)
            self._gate.extend(np.pad(sound, (round(gap_s * RATE), 0)))
            self._sent_s += gap_s + len(sound) / RATE
            if self._sent_s > self._now_s + _AHEAD_S:
                break
        if self._playback and self._is_made and not self._playback.playing:
            self._stop_playing(heard_out=True)
            self.keypad.question_heard()
        return self.prompting

    def _next_sound(self) -> Samples | None:
        try:
            return None if self._is_unwanted else next(self._unplayed, None)
        except PhrasewiseError as error:
            self._fall_silent(error)
            return None

    def _stop_playing(self, heard_out: bool = False) -> None:
        """A prompt that is cut off before it counts as heard never will."""
        if playback := self._playback:
            self._playback = None
            self._gate.cut(played_s := playback.stop())
            if heard_out:
                ends_s = self._ends_s + [self._now_s] * (len(self._prompts) - len(self._ends_s))
                self._ends_s = [min(end_s, self._now_s) for end_s in ends_s]
            else:
                self._ends_s = [end_s for end_s in self._ends_s if end_s - _OVERLAP_S <= played_s]

    def _fall_silent(self, error: PhrasewiseError) -> None:
        self._voice = None
        self._report(error)
