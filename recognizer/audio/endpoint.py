"""Finds where speech starts and stops in a stream, against a noise level that it keeps estimating.

It only measures; how long a pause ends a turn is for its user to say. Times are in seconds from the stream's start.
"""

from bisect import bisect_left, insort
from collections import deque
from collections.abc import Iterator

import numpy as np

from recognizer.audio.samples import RATE, Samples

STEP_SAMPLES = 320  # 20 ms: one frame
SILENT_DB = -110.0  # below this a frame is digital silence, which says nothing about the room

_WINDOW = np.hanning(2 * STEP_SAMPLES)
_BAND_HZ = (200, 2000)  # where vowels are strong, and hum, hiss and the clatter of dishes are weak
_BAND = slice(*(hz * len(_WINDOW) // RATE for hz in _BAND_HZ))
_HISS_HZ = (3000, 7000)  # where an s is strong
_HISS = slice(*(hz * len(_WINDOW) // RATE for hz in _HISS_HZ))
_POWER_SCALE = 2 / (len(_WINDOW) * (_WINDOW**2).sum())
_MEMORY_FRAMES = 200  # the noise is judged from the last 4 s
_NOISE_PERCENTILE = 15
_QUIETEST_NOISE_DB = -90.0
_ONSET_DB = 12.0  # above the noise, for speech to start
_CONTINUE_DB = 8.0  # above the noise, for it to go on
_RANGE_DB = 30.0  # further below the caller's loudest is breath or background
_LOUD_DB = 15.0  # below that, for the body of a word; its weak end and an echo are fainter
_RUN_FRAMES = 4  # a shorter sound is a click
_HISS_DB = 15.0  # above the noise of its band, for a hiss to count as the end of a word
_LONGEST_HISS_S = 0.3
_LONGEST_CLOSURE_S = 0.12  # between a vowel and that hiss, as in "six"


class _Noise:
    """The level of the quiet frames among the latest."""

    def __init__(self) -> None:
        self.db = _QUIETEST_NOISE_DB
        self._sounding: deque[float] = deque(maxlen=_MEMORY_FRAMES)
        self._ranked: list[float] = []  # the same, quietest first

    def add(self, level_db: float) -> None:
        if level_db > SILENT_DB:
            if len(self._sounding) == _MEMORY_FRAMES:
                del self._ranked[bisect_left(self._ranked, self._sounding[0])]
            self._sounding.append(level_db)
            insort(self._ranked, level_db)
            self.db = max(self._ranked[len(self._ranked) * _NOISE_PERCENTILE // 100], _QUIETEST_NOISE_DB)


class Endpointer:
    """Follows a stream frame by frame. `onset_s` is None until speech is heard; `offset_s` is where it last stopped."""

    def __init__(self) -> None:
        self.onset_s: float | None = None
        self.offset_s = self.loud_until_s = 0.0
        self.level_db = SILENT_DB
        self._noise, self._hiss_noise = _Noise(), _Noise()
        self._voiced_until_s = 0.0
        self._previous = np.zeros(STEP_SAMPLES, np.float32)
        self._frames = 0
        self._run: deque[float] = deque(maxlen=_RUN_FRAMES)  # the latest levels
        self._held: deque[float] = deque(maxlen=_MEMORY_FRAMES - _RUN_FRAMES + 1)  # the least level of each such run
        self._peak_db = SILENT_DB
        self._judged_db = SILENT_DB  # the threshold that the frames so far were last held against

    @property
    def now_s(self) -> float:
        return _seconds(self._frames)

    @property
    def noise_db(self) -> float:
        return self._noise.db

    @property
    def clearness_db(self) -> float:
        """How far the speech heard stands above the noise."""
        return self._peak_db - self.noise_db

    @property
    def stirring(self) -> bool:
        """Whether the latest frame is loud enough to be speech, which the next few will show."""
        return self.level_db > self._threshold_db()

    def steps(self, frames: Samples) -> Iterator[Samples]:
        """Hears [frame, sample], and yields each once it is heard. Spectra cost far less in a batch."""
        earlier = np.concatenate([[self._previous if self._frames else frames[0, ::-1]], frames[:-1]])
        for frame, (level_db, hiss_db) in zip(frames, _band_levels_db(np.hstack([earlier, frames])), strict=True):
            self._previous = frame
            self._step(level_db)
            self._follow_hiss(hiss_db)
            yield frame

    def _step(self, level_db: float) -> None:
        self.level_db, self._frames = level_db, self._frames + 1
        self._run.append(level_db)
        self._noise.add(level_db)

        # Past frames are judged again: speech at the very start of a stream stands out only once a pause follows it.
        if len(self._run) < _RUN_FRAMES:
            return
        self._held.append(held_db := min(self._run))
        self._peak_db = max(self._peak_db, held_db)
        if held_db > self._peak_db - _LOUD_DB:
            self.loud_until_s = self.now_s
        least_db, onset_db = self._threshold_db(), self.noise_db + _ONSET_DB
        if self.onset_s is None and (self._peak_db < onset_db or max(self._held) < onset_db):
            return
        first = self._frames - _RUN_FRAMES + 1 - len(self._held)
        again = self._held if self.onset_s is None or least_db < self._judged_db else [held_db]
        self._judged_db, first = least_db, first + len(self._held) - len(again)
        if runs := [start for start, each_db in enumerate(again, first) if each_db > least_db]:
            start_s = _seconds(runs[0])
            self.onset_s = start_s if self.onset_s is None else min(self.onset_s, start_s)
            self._voiced_until_s = max(self._voiced_until_s, _seconds(runs[-1] + _RUN_FRAMES))
            self.offset_s = max(self.offset_s, self._voiced_until_s)

    def _follow_hiss(self, level_db: float) -> None:
        """A last "s" lies above the band of vowels. It lengthens speech, and never starts it."""
        self._hiss_noise.add(level_db)
        is_loud = level_db > max(self._hiss_noise.db + _HISS_DB, self._peak_db - _RANGE_DB)
        is_near = (
            self.now_s - self.offset_s <= _LONGEST_CLOSURE_S and self.now_s - self._voiced_until_s <= _LONGEST_HISS_S
        )
        if self.onset_s is not None and is_loud and is_near:
            self.offset_s = self.now_s

    def dismiss(self) -> None:
        """What has been heard so far was not speech: wait for a new onset."""
        self.onset_s = None
        self._run.clear()
        self._held.clear()
        self._peak_db = SILENT_DB

    def _threshold_db(self) -> float:
        return max(self.noise_db + _CONTINUE_DB, self._peak_db - _RANGE_DB)


def _seconds(frames: int) -> float:
    return frames * STEP_SAMPLES / RATE


def _band_levels_db(windows: Samples) -> list[list[float]]:
    """Each window's mean power in the band of vowels and in that of a hiss, in dB of full scale."""
    if not windows.any():
        return [[SILENT_DB, SILENT_DB]] * len(windows)
    spectra = np.fft.rfft((windows - windows.mean(axis=1, keepdims=True)) * _WINDOW)
    squares = spectra.real**2 + spectra.imag**2
    powers = _POWER_SCALE * np.stack([squares[:, band].sum(axis=1) for band in (_BAND, _HISS)], axis=1)
    return list(np.maximum(10 * np.log10(powers + 1e-30), SILENT_DB).tolist())
