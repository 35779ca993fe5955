"""Finds where speech starts and stops in a stream, against a noise level that it keeps estimating.

It only measures; how long a pause ends a turn is for its user to say. Times are in seconds from the stream's start.
"""

import math
from collections import deque

import numpy as np

from recognizer.audio.samples import RATE, Samples

STEP_SAMPLES = 320  # 20 ms: one frame
SILENT_DB = -110.0  # below this a frame is digital silence, which says nothing about the room

_WINDOW = np.hanning(2 * STEP_SAMPLES)
_BAND_HZ = (200, 2000)  # where vowels are strong, and hum, hiss and the clatter of dishes are weak
_BAND = slice(*(hz * len(_WINDOW) // RATE for hz in _BAND_HZ))
_POWER_SCALE = 2 / (len(_WINDOW) * (_WINDOW**2).sum())
_MEMORY_FRAMES = 200  # the noise is judged from the last 4 s
_NOISE_PERCENTILE = 15
_QUIETEST_NOISE_DB = -90.0
_ONSET_DB = 12.0  # above the noise, for speech to start
_CONTINUE_DB = 8.0  # above the noise, for it to go on
_RANGE_DB = 30.0  # further below the caller's loudest is breath or background
_RUN_FRAMES = 4  # a shorter sound is a click


class Endpointer:
    """Takes one frame at a time. `onset_s` is None until speech is heard; `offset_s` is where it last stopped."""

    def __init__(self) -> None:
        self.onset_s: float | None = None
        self.offset_s = 0.0
        self.level_db = SILENT_DB
        self.noise_db = _QUIETEST_NOISE_DB
        self._previous = np.zeros(STEP_SAMPLES, np.float32)
        self._frames = 0
        self._run: deque[float] = deque(maxlen=_RUN_FRAMES)  # the latest levels
        self._held: deque[float] = deque(maxlen=_MEMORY_FRAMES - _RUN_FRAMES + 1)  # the least level of each such run
        self._sounding: deque[float] = deque(maxlen=_MEMORY_FRAMES)
        self._peak_db = SILENT_DB

    @property
    def now_s(self) -> float:
        return _seconds(self._frames)

    @property
    def clearness_db(self) -> float:
        """How far the speech heard stands above the noise."""
        return self._peak_db - self.noise_db

    @property
    def stirring(self) -> bool:
        """Whether the latest frame is loud enough to be speech, which the next few will show."""
        return self.level_db > self._threshold_db()

    def step(self, frame: Samples) -> None:
        """Hears the next `STEP_SAMPLES` samples."""
        self.level_db = _band_level_db(np.concatenate([self._previous if self._frames else frame[::-1], frame]))
        self._previous, self._frames = frame, self._frames + 1
        self._run.append(self.level_db)
        if self.level_db > SILENT_DB:
            self._sounding.append(self.level_db)
            quiet_db = sorted(self._sounding)[len(self._sounding) * _NOISE_PERCENTILE // 100]
            self.noise_db = max(quiet_db, _QUIETEST_NOISE_DB)

        # Past frames are judged again: speech at the very start of a stream stands out only once a pause follows it.
        if len(self._run) < _RUN_FRAMES:
            return
        self._held.append(min(self._run))
        self._peak_db = max(self._peak_db, self._held[-1])
        if self.onset_s is None and max(self._held) < self.noise_db + _ONSET_DB:
            return
        first, least_db = self._frames - _RUN_FRAMES + 1 - len(self._held), self._threshold_db()
        if runs := [start for start, level_db in enumerate(self._held, first) if level_db > least_db]:
            start_s = _seconds(runs[0])
            self.onset_s = start_s if self.onset_s is None else min(self.onset_s, start_s)
            self.offset_s = max(self.offset_s, _seconds(runs[-1] + _RUN_FRAMES))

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


def _band_level_db(window: Samples) -> float:
    """The mean power within the band, in dB of full scale."""
    band = np.fft.rfft((window - window.sum() / np.float32(len(window))) * _WINDOW)[_BAND]
    return max(10 * math.log10(_POWER_SCALE * np.vdot(band, band).real + 1e-30), SILENT_DB)
