"""Gathers the keys of a turn, which come as events of the line or as tones in its audio. Time is that of the audio."""

import math
from collections import deque

import numpy as np

from dialogue.live.tones import ToneDetector
from dialogue.understanding.parsing.keypad import MOST_KEYS
from recognizer.audio.samples import RATE, Samples

PAUSE_S = 2.5  # after a key, which ends an entry
_LATE_HASH_S = 3.0  # after an entry that ended at its length: a "#" within this belongs to it
_SPILL_S = 1.0  # and so does any other key, which must not answer a question that the caller has not heard
_TWICE_S = 1.0  # a key that comes as an event this soon after its tone is one key


class Keypad:
    """`press` may be called from any thread."""

    def __init__(self) -> None:
        self._detector = ToneDetector()
        self._events: deque[str] = deque(maxlen=MOST_KEYS)
        self._has_events = False  # a line that sends them may pass the tones on too
        self._keys = ""
        self._now_s = 0.0
        self._last_s = -math.inf  # of the latest key
        self._last_tone = ""
        self._hash_until_s = self._spill_until_s = -math.inf

    @property
    def in_use(self) -> bool:
        """Whether an entry has begun."""
        self._take_events()
        return bool(self._keys)

    def press(self, key: str) -> None:
        self._events.append(key)

    def hear(self, chunk: Samples) -> Samples:
        """The audio, silenced where a key sounds."""
        self._now_s += len(chunk) / RATE
        keys, sounding = self._detector.feed(chunk)
        self._take_events()
        for key in "" if self._has_events else keys:
            self._add(key)
            self._last_tone = key
        return np.zeros_like(chunk) if sounding else chunk

    def entry(self, length: int | None) -> str | None:
        """The keys of a turn, once it has ended: at "#", after `length` keys, or after a pause."""
        if not self.in_use:
            return None
        most = length or MOST_KEYS
        if "#" in self._keys[: most + 1]:
            keys, mark, self._keys = self._keys.partition("#")
            return keys + mark
        if len(self._keys) < most and self._now_s - self._last_s < PAUSE_S:
            return None
        keys, self._keys = self._keys, ""
        self._hash_until_s = self._now_s + _LATE_HASH_S
        if most > 1 and self._now_s:  # with no audio, no time passes
            self._spill_until_s = self._now_s + _SPILL_S
        return keys

    def question_heard(self) -> None:
        """From now on, every key is an answer."""
        self._hash_until_s = self._spill_until_s = -math.inf

    def _take_events(self) -> None:
        while self._events:
            key = self._events.popleft()
            if self._has_events or key != self._last_tone or self._now_s - self._last_s > _TWICE_S:
                self._add(key)
            self._has_events = True

    def _add(self, key: str) -> None:
        self._last_s = self._now_s
        if key == "#" and not self._keys and self._now_s < self._hash_until_s:
            self.question_heard()
        elif self._now_s < self._spill_until_s:
            self._spill_until_s = self._now_s + _SPILL_S
        else:
            self._keys, self._hash_until_s = (self._keys + key)[:MOST_KEYS], -math.inf
