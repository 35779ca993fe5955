"""Finds a keypad's tones in audio (DTMF, ITU-T Q.23): each key is one low and one high frequency, and little else."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from recognizer.audio.samples import RATE, Samples, joined

LAYOUT = ("123A", "456B", "789C", "*0#D")
ROWS_HZ, COLUMNS_HZ = (697, 770, 852, 941), (1209, 1336, 1477, 1633)

_HOP, _WINDOW, _FFT_SIZE = RATE // 100, RATE // 50, 1024  # samples
_TONE_WINDOWS = 3  # in a row, for a key: 40 ms
_GAP_WINDOWS = 3  # in a row without it, before the same key counts again
_TOLERANCE = 0.03  # of each frequency
_LOBE_BINS = 5  # on each side of a peak, which hold its power
_LEAST_SHARE = 0.9  # of all power, for the two peaks
_MOST_TWIST = 10.0  # the ratio of their powers
_QUIETEST = 10 ** (-45 / 10)  # of full scale
_BIN_HZ = RATE / _FFT_SIZE
_HANN = np.hanning(_WINDOW).astype(np.float32)


class ToneDetector:
    def __init__(self) -> None:
        self._rest = joined([])
        self._key: str | None = None  # that is being held
        self._latest: str | None = None
        self._run = 0  # windows in a row that have been like the latest

    def feed(self, chunk: Samples) -> tuple[str, bool]:
        """The keys that begin in the next piece of a stream, and whether any key sounds in it."""
        audio = joined([self._rest, chunk])
        if len(audio) < _WINDOW:
            self._rest = audio
            return "", self._key is not None
        count = (len(audio) - _WINDOW) // _HOP + 1
        self._rest = audio[count * _HOP :]
        keys, sounding = "", self._key is not None
        if not _may_have_a_key(audio, count):
            found: list[str | None] = [None] * min(count, _GAP_WINDOWS)
        else:
            found = _keys_in(sliding_window_view(audio, _WINDOW)[::_HOP])
        for key in found:
            self._latest, self._run = key, self._run + 1 if key == self._latest else 1
            if key != self._key and self._run >= (_TONE_WINDOWS if key else _GAP_WINDOWS):
                self._key, keys = key, keys + (key or "")
        return keys, sounding or bool(keys)


def _keys_in(windows: np.ndarray) -> list[str | None]:
    keys: list[str | None] = [None] * len(windows)
    loud = np.flatnonzero(windows.var(axis=1) > _QUIETEST)
    spectra = _powers(windows[loud])
    total = spectra[:, _bin(100) :].sum(axis=1)
    (rows, low), (columns, high) = _peaks(spectra, ROWS_HZ), _peaks(spectra, COLUMNS_HZ)
    pure = (low + high > _LEAST_SHARE * total) & (low < _MOST_TWIST * high) & (high < _MOST_TWIST * low)
    for at in np.flatnonzero(pure):
        keys[loud[at]] = LAYOUT[rows[at]][columns[at]]
    return keys


def _may_have_a_key(audio: Samples, count: int) -> bool:
    """A quick test that most speech fails. A key fills several of the `count` windows in a row, so some will do."""
    if max(audio.max(), -audio.min()) ** 2 <= _QUIETEST:
        return False
    starts = _HOP * np.array([*range(0, count - 1, _TONE_WINDOWS), count - 1])
    spectra = _powers(audio[starts[:, None] + np.arange(_WINDOW)])
    return bool(
        (spectra[:, _bin(600) : _bin(1750)].sum(axis=1) > _LEAST_SHARE * spectra[:, _bin(100) :].sum(axis=1)).any()
    )


def _powers(windows: np.ndarray) -> np.ndarray:
    return np.asarray(np.abs(np.fft.rfft(windows * _HANN, _FFT_SIZE)[:, : _bin(4000)]) ** 2)


def _peaks(spectra: np.ndarray, group_hz: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray]:
    """For each spectrum, which tone of the group is strongest, and its power: none if it is out of tune."""
    first = _bin(0.9 * group_hz[0])
    peaks = first + spectra[:, first : _bin(1.1 * group_hz[-1])].argmax(axis=1)
    errors = np.abs(peaks[:, None] * _BIN_HZ / group_hz - 1)
    lobes = np.take_along_axis(spectra, peaks[:, None] + np.arange(-_LOBE_BINS, _LOBE_BINS + 1), axis=1)
    return errors.argmin(axis=1), lobes.sum(axis=1) * (errors.min(axis=1) < _TOLERANCE)


def _bin(hz: float) -> int:
    return round(hz / _BIN_HZ)
