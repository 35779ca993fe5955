"""Finds where speech starts and stops in a stream, against a noise level that it keeps estimating.

It only measures; how long a pause ends a turn is for its user to say. Times are in seconds from the stream's start.
"""

from collections import deque

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from recognizer.audio.samples import RATE, Samples

STEP_SAMPLES = 320  # 20 ms: one frame
SILENT_DB = -110.0  # below this a frame is digital silence, which says nothing about the room

_WINDOW = np.hanning(2 * STEP_SAMPLES)
_BAND_HZ = (200, 2000)  # where vowels are strong, and hum, hiss and the clatter of dishes are weak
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
        self._levels: list[float] = []
        self._sounding: deque[float] = deque(maxlen=_MEMORY_FRAMES)
        self._first_frame = 0
        self._peak_db = SILENT_DB

    @property
    def now_s(self) -> float:
        return _seconds(len(self._levels))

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
        self.level_db = _band_level_db(np.concatenate([self._previous if self._levels else frame[::-1], frame]))
        self._previous = frame
        self._levels.append(self.level_db)
        if self.level_db > SILENT_DB:
            self._sounding.append(self.level_db)
            quiet_db = sorted(self._sounding)[len(self._sounding) * _NOISE_PERCENTILE // 100]
            self.noise_db = max(quiet_db, _QUIETEST_NOISE_DB)

        # Past frames are judged again: speech at the very start of a stream stands out only once a pause follows it.
        first = max(self._first_frame, len(self._levels) - _MEMORY_FRAMES)
        if len(self._levels) - first < _RUN_FRAMES:
            return
        held = sliding_window_view(np.array(self._levels[first:]), _RUN_FRAMES).min(axis=1)
        self._peak_db = max(self._peak_db, held.max())
        if self.onset_s is None and held.max() < self.noise_db + _ONSET_DB:
            return
        runs = first + np.flatnonzero(held > self._threshold_db())
        if len(runs):
            start_s = _seconds(runs[0])
            self.onset_s = start_s if self.onset_s is None else min(self.onset_s, start_s)
            self.offset_s = max(self.offset_s, _seconds(runs[-1] + _RUN_FRAMES))

    def dismiss(self) -> None:
        """What has been heard so far was not speech: wait for a new onset."""
        self.onset_s = None
        self._first_frame = len(self._levels)
        self._peak_db = SILENT_DB

    def _threshold_db(self) -> float:
        return max(self.noise_db + _CONTINUE_DB, self._peak_db - _RANGE_DB)


def _seconds(frames: int) -> float:
    return int(frames) * STEP_SAMPLES / RATE


def _band_level_db(window: Samples) -> float:
    """The mean power within the band, in dB of full scale."""
    low, high = (hz * len(window) // RATE for hz in _BAND_HZ)
    band = np.fft.rfft((window - window.mean()) * _WINDOW)[low:high]
    power = 2 * np.vdot(band, band).real / (len(window) * (_WINDOW @ _WINDOW))
    return max(10 * float(np.log10(power + 1e-30)), SILENT_DB)
