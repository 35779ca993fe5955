"""Joins a connection on the event loop to the thread of its call, for which it is microphone and speaker.

A line's time is counted in the samples that have come from the far end. Keys and marks take their place among those
samples, so a call's thread sees everything in the order in which it happened, however far behind it is.
"""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from recognizer.audio.samples import RATE, Resampler, Samples, joined

_JITTER_S = 0.04  # for which audio that is due is waited for
_EARLY_S = 0.2  # by which audio may be ahead of the clock, though it keeps to the pace of speech
_MOST_READ_S = 0.3  # at once, so that audio which comes faster than speech is still heard turn by turn
# With no audio for this long, a telephone line is taken to carry silence. One that has always sent is merely late.
_GONE_QUIET_S, _STEADY_GONE_QUIET_S = 0.4, 1.5
_STEADY_SHARE = 0.9  # of the time, for which such a line has sent audio
_MOST_BACKLOG_S, _MOST_AHEAD_S = 10.0, 120.0  # of the call's thread and of the clock; past them, the sender waits
_LATE_MARK_S = 1.5  # after a prompt should have ended, when its mark is no longer waited for
_MOST_LINES, _MOST_WAITING = 20, 10_000  # typed ahead; and pieces of audio, keys and marks that have not been read


class Sound(NamedTuple):
    samples: Samples


class Mark(NamedTuple):
    """A marker in the outgoing sound, which the far end sends back when it has played up to it."""

    name: str


class Clear(NamedTuple):
    """Drop the sound that has not been played yet."""


Outgoing = Sound | Mark | Clear | dict[str, Any]  # the last is for a screen


class _Chunk(NamedTuple):
    samples: np.ndarray
    rate: float
    came_at: float


class Channel:
    """Queues what the far end sends. On a telephone line, time in which no audio comes is read as silence."""

    def __init__(self, send: Callable[[Outgoing], None], is_telephone: bool) -> None:
        self.send = send
        self.on_key: Callable[[str], None] = lambda key: None
        self.lull_s: Callable[[], float] = lambda: _MOST_READ_S  # how much audio may gather before it is needed
        self.wake = threading.Event()  # a line has been typed, or the call is to end
        self.lines: deque[str] = deque(maxlen=_MOST_LINES)
        self.typing_until = 0.0
        self.ended = self.expired = False
        self.dropped = False  # the connection failed, and the caller may still be on the line
        self.last_mark = ""  # that has been read
        self.started = time.monotonic()
        self.turn_end_s = 0.0  # where in the caller's audio the latest turn ended
        self._is_telephone = is_telephone
        self._waiting: deque[_Chunk | Callable[[], None]] = deque()
        self._news = threading.Event()  # there is something that should not wait for the next reading
        self._resampler = (float(RATE), Resampler(RATE))
        self._received_s = self._taken_s = self._silence_s = 0.0  # the last was not sent, but stood in for
        self._awaited_s = math.inf  # the call's thread is asleep until so much has been received
        self._read_at = self._heard_at = self._filled_to = self._came_at = self.started  # the last, of what was read

    # For the connection

    @property
    def is_flooded(self) -> bool:
        ahead_s = self._received_s - (time.monotonic() - self.started)
        is_behind = self._received_s - self._taken_s > _MOST_BACKLOG_S or len(self._waiting) > _MOST_WAITING
        return not self.ended and (is_behind or ahead_s > _MOST_AHEAD_S)

    def awaits_audio(self, now: float) -> bool:
        """Whether the audio that the call is waiting for should have come by now."""
        return self._received_s + now - self._heard_at >= self._awaited_s

    def hear(self, samples: np.ndarray, rate: float) -> None:
        """Queues mono audio, given as 16-bit integers or as floats."""
        now, most = time.monotonic(), round(_MOST_READ_S * rate)
        self._heard_at = self._filled_to = now
        self._received_s += len(samples) / rate
        if len(samples) <= most:
            self._waiting.append(_Chunk(samples, rate, now))
        else:
            self._waiting.extend(_Chunk(samples[at : at + most], rate, now) for at in range(0, len(samples), most))
        if self._received_s >= self._awaited_s:
            self._news.set()

    def press(self, key: str) -> None:
        self._waiting.append(partial(self.on_key, key))
        self._news.set()

    def marked(self, name: str) -> None:
        self._waiting.append(partial(setattr, self, "last_mark", name))

    def type(self, line: str) -> None:
        self.lines.append(line)
        self.typing_until = 0.0
        self.wake.set()
        self._news.set()

    def end(self, expired: bool = False) -> None:
        self.expired, self.ended = expired, not expired
        self.wake.set()
        self._news.set()

    # For the call

    @property
    def read_s(self) -> float:
        """The line's time, as far as it has been read."""
        return self._taken_s + self._silence_s

    @property
    def now_s(self) -> float:
        """The line's time. Audio that has come faster than speech is still in the future."""
        return max(min(self._received_s, self._due_s), self._taken_s) + self._silence_s

    @property
    def is_read(self) -> bool:
        return not self._waiting

    def read(self) -> Samples:
        """A reading costs more than its audio does, so it waits for as long as the call can do without."""
        lull_s = min(self.lull_s(), _MOST_READ_S)
        self._news.clear()
        self._awaited_s = self._taken_s + lull_s - 1 / RATE
        if not (self._received_s >= self._awaited_s or self.wake.is_set() or any(map(callable, list(self._waiting)))):
            self._news.wait(max(self._read_at + lull_s + _JITTER_S - time.monotonic(), 0))
        self._awaited_s, self._read_at = math.inf, time.monotonic()
        return self._take(self._taken_s + _MOST_READ_S) if self._waiting else self._silence()

    def discard(self) -> Samples:
        """Takes the waiting audio off the queue and returns it, but no more than could have been spoken by now."""
        until_s, sounds = self._due_s, [self._silence()]
        while self._waiting and (self._taken_s < until_s or callable(self._waiting[0])):
            sounds.append(self._take(until_s))
        return joined(sounds)

    def end_turn(self, ago_s: float) -> float:
        """Notes that a turn ended so long before the end of what has been read. Returns when that audio came."""
        self.turn_end_s = max(self._taken_s - ago_s, 0.0)
        return self._came_at - ago_s

    def close(self) -> None:
        self.end()

    @property
    def _due_s(self) -> float:
        """The most audio that the far end can have sent, if it keeps to the pace of speech."""
        return time.monotonic() - self.started - self._silence_s + _EARLY_S

    def _silence(self) -> Samples:
        now, is_steady = time.monotonic(), self._received_s > _STEADY_SHARE * (self._heard_at - self.started)
        patience_s = _STEADY_GONE_QUIET_S if is_steady and not self._silence_s else _GONE_QUIET_S
        if self._waiting or not self._is_telephone or now - self._heard_at < patience_s:
            return joined([])
        count, self._filled_to, self._came_at = round((now - self._filled_to) * RATE), now, now
        self._silence_s += count / RATE
        return np.zeros(count, np.float32)

    def _take(self, until_s: float) -> Samples:
        """Handles the next key or mark, or else returns the audio up to the next of those."""
        waiting, run = self._waiting, list[np.ndarray]()
        if not isinstance(first := waiting[0], _Chunk):
            waiting.popleft()
            first()
            return joined([])
        while waiting and isinstance(chunk := waiting[0], _Chunk) and chunk.rate == first.rate:
            waiting.popleft()
            run.append(chunk.samples)
            self._taken_s, self._came_at = self._taken_s + len(chunk.samples) / chunk.rate, chunk.came_at
            if self._taken_s >= until_s:
                break
        if first.rate != self._resampler[0]:
            self._resampler = first.rate, Resampler(first.rate)
        return self._resampler[1].feed(np.concatenate(run))


class RemotePlayback:
    """Sound that the far end plays. It has ended when its last mark comes back."""

    def __init__(self, channel: Channel, sound: Samples) -> None:
        self._channel, self._mark = channel, ""
        self._started_s = self._ends_s = channel.now_s
        self._due_at = 0.0
        self.extend(sound)

    @property
    def playing(self) -> bool:
        channel = self._channel
        is_overdue = time.monotonic() > self._due_at + _LATE_MARK_S and channel.is_read
        return channel.last_mark != self._mark and not is_overdue

    def extend(self, sound: Samples) -> float:
        channel = self._channel
        gap_s = max(channel.now_s - self._ends_s, 0) if self._mark else 0.0
        self._ends_s += gap_s + len(sound) / RATE
        self._due_at = max(self._due_at, time.monotonic()) + len(sound) / RATE
        self._mark = f"prompt-{round(1000 * (self._due_at - channel.started))}"
        channel.send(Sound(sound))
        channel.send(Mark(self._mark))
        return gap_s

    def stop(self) -> float:
        if self.playing:
            self._channel.send(Clear())
        return min(self._channel.now_s, self._ends_s) - self._started_s
