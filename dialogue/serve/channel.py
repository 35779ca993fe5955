"""Joins a connection on the event loop to the thread of its call, for which it is microphone and speaker."""

import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from recognizer.audio.samples import RATE, Resampler, Samples, joined

_READ_S, _READ_NEAR_END_S = 0.1, 0.04  # between readings, each of which costs more than its audio does
_MOST_READ_S = 0.2  # at once, so that audio which comes faster than speech is still heard turn by turn
_GONE_QUIET_S = 0.4  # with no audio for this long, a telephone line is taken to carry silence
_MOST_BACKLOG_S, _MOST_AHEAD_S = 10.0, 120.0  # of the call's thread and of the clock; past them, the sender waits
_LATE_MARK_S = 1.5  # after a prompt should have ended, when its mark is no longer waited for
_MOST_LINES = 20  # typed ahead


class Sound(NamedTuple):
    samples: Samples


class Mark(NamedTuple):
    """To be sent back when the sound before it has been played."""

    name: str


class Clear(NamedTuple):
    """Drop the sound that has not been played yet."""


Outgoing = Sound | Mark | Clear | dict[str, Any]  # the last is for a screen


class Channel:
    """`has_marks`: the far end sends marks back. `is_telephone`: it is heard all the time, if only as silence."""

    def __init__(self, send: Callable[[Outgoing], None], has_marks: bool, is_telephone: bool) -> None:
        self.send, self.has_marks = send, has_marks
        self.press: Callable[[str], None] = lambda key: None
        self.turn_may_end: Callable[[], bool] = lambda: False
        self.wake = threading.Event()  # a line has been typed, or the call is to end
        self.lines: deque[str] = deque(maxlen=_MOST_LINES)
        self.typing_until = 0.0
        self.ended = self.expired = False
        self.last_mark = ""
        self.read_from_s = 0.0  # where in the caller's audio the latest reading began
        self.read_since = self.started = time.monotonic()  # and when that audio came
        self._is_telephone = is_telephone
        self._chunks: deque[tuple[np.ndarray, float, float]] = deque()  # each with its rate, and when it came
        self._resampler = (float(RATE), Resampler(RATE))
        self._received_s = self._taken_s = 0.0
        self._read_at = self._heard_at = self.started

    # For the connection

    @property
    def is_flooded(self) -> bool:
        ahead_s = self._received_s - (time.monotonic() - self.started)
        return not self.ended and (self._received_s - self._taken_s > _MOST_BACKLOG_S or ahead_s > _MOST_AHEAD_S)

    def hear(self, samples: np.ndarray, rate: float) -> None:
        """Mono, as 16-bit integers or as floats."""
        now, most = time.monotonic(), round(_MOST_READ_S * rate)
        self._received_s += len(samples) / rate
        self._chunks.extend((samples[first : first + most], rate, now) for first in range(0, len(samples), most))

    def type(self, line: str) -> None:
        self.lines.append(line)
        self.typing_until = 0.0
        self.wake.set()

    def end(self, expired: bool = False) -> None:
        self.expired, self.ended = expired, not expired
        self.wake.set()

    # For the call

    def read(self) -> Samples:
        if self._received_s - self._taken_s < _MOST_READ_S:
            interval_s = _READ_NEAR_END_S if self.turn_may_end() else _READ_S
            self.wake.wait(max(self._read_at + interval_s - time.monotonic(), 0))
        sound, since_s = self._take(_MOST_READ_S), time.monotonic() - self._read_at
        self._read_at += since_s
        if len(sound):
            self._heard_at = self._read_at
        elif self._is_telephone and self._read_at - self._heard_at > _GONE_QUIET_S:
            self.read_since = self._read_at
            return np.zeros(round(min(since_s, _MOST_READ_S) * RATE), np.float32)
        return sound

    def discard(self) -> Samples:
        """No more than could have been spoken in the time."""
        since_s, turn_end = time.monotonic() - self._read_at, (self.read_from_s, self.read_since)
        sound = self._take(since_s)
        self._read_at += since_s
        self.read_from_s, self.read_since = turn_end
        return sound

    def close(self) -> None:
        self.end()

    def _take(self, most_s: float) -> Samples:
        sounds, first_s = list[Samples](), self._taken_s
        while self._chunks and self._taken_s - first_s < most_s:
            _, rate, came = self._chunks[0]
            if not sounds:
                self.read_from_s, self.read_since = first_s, came
            run = []
            while self._chunks and self._chunks[0][1] == rate and self._taken_s - first_s < most_s:
                run.append(self._chunks.popleft()[0])
                self._taken_s += len(run[-1]) / rate
            if rate != self._resampler[0]:
                self._resampler = rate, Resampler(rate)
            sounds.append(self._resampler[1].feed(np.concatenate(run)))
        return joined(sounds)


class RemotePlayback:
    """Sound that the far end plays. How far it has come is known by the clock, and its end by a mark."""

    def __init__(self, channel: Channel, sound: Samples) -> None:
        self._channel, self._mark = channel, ""
        self._started = self._ends = time.monotonic()
        self.extend(sound)

    @property
    def playing(self) -> bool:
        channel = self._channel
        if channel.has_marks:
            return channel.last_mark != self._mark and time.monotonic() < self._ends + _LATE_MARK_S
        return time.monotonic() < self._ends

    def extend(self, sound: Samples) -> float:
        channel = self._channel
        gap_s = max(time.monotonic() - self._ends, 0)
        self._ends += gap_s + len(sound) / RATE
        channel.send(Sound(sound))
        if channel.has_marks:
            self._mark = f"prompt-{round(1000 * (self._ends - channel.started))}"
            channel.send(Mark(self._mark))
        return gap_s

    def stop(self) -> float:
        if self.playing:
            self._channel.send(Clear())
        self._ends = min(time.monotonic(), self._ends)
        return self._ends - self._started
