"""Silences copies of a prompt, as a telephone line sends them back, at whatever delay.

Over a third of a second, any two words rise and fall alike. Only the waveforms tell a copy from the same word said by a
caller.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dialogue.live.frames import BINS_PER_BAND, FRAMES_PER_S, JITTER, Flags, frame_spectra
from recognizer.audio.endpoint import STEP_SAMPLES
from recognizer.audio.samples import Samples, joined

_WINDOW = 3 * FRAMES_PER_S // 10  # frames that are looked for in the prompt at a time
_SURE = 0.85  # of such frames' power; a vowel at the pitch of the prompt can come close
_LIKELY = 0.5  # the same, at a delay no longer than that of a sure copy
_GAP = 10 ** (-30 / 10)  # a frame so far below the loudest may be a break in the line, and is not compared
_FLOOR = 1e-12


class CopyGate:
    """Takes whole frames from the prompt's start on. A loud one waits until a window of sound has come."""

    def __init__(self, longest_delay: int) -> None:
        self.has_looked = False
        self._longest_delay = longest_delay
        self._sure_delay = -math.inf  # the longest that a sure copy has had
        self._first = 0  # of the frames that wait
        self._audio = joined([])
        self._passes: Flags = np.zeros(0, bool)
        self._loud: Flags = np.zeros(0, bool)

    @property
    def has_found(self) -> bool:
        return self._sure_delay > -math.inf

    def add(self, audio: Samples, passes: Flags, loud: Flags) -> None:
        """`passes` marks the frames that seem to be the caller's. The others will come out silent."""
        self._audio = joined([self._audio, audio])
        self._passes, self._loud = np.append(self._passes, passes), np.append(self._loud, loud)

    def let_by(self, count: int) -> bool:
        """Whether so many quiet frames may pass without being added, since no earlier ones are waiting."""
        if is_empty := not len(self._passes):
            self._first += count
        return is_empty

    def checked(self, prompt: Samples) -> Samples:
        """The frames that need wait no longer."""
        start = 0
        while len(doubted := np.flatnonzero((self._passes & self._loud)[start:])):
            start += int(doubted[0])
            if start + _WINDOW > len(self._passes):
                return self._take(start)
            share, delay = self._look_for(start, prompt)
            if share > _SURE and delay > self._sure_delay:
                self._sure_delay, start = delay + JITTER, 0  # earlier windows may now count as copies
                continue
            if share > _LIKELY and delay <= self._sure_delay:
                self._passes[start : start + _WINDOW] = False
            start += _WINDOW
        return self.flush()

    def flush(self) -> Samples:
        return self._take(len(self._passes)) if len(self._passes) else self._audio

    def _look_for(self, start: int, prompt: Samples) -> tuple[float, int]:
        """A window's copied share, and its delay in frames."""
        self.has_looked, at = True, self._first + start
        earliest, latest = max(at - self._longest_delay, 0), at + 2 * _WINDOW
        frames = self._audio.reshape(-1, STEP_SAMPLES)[start:][:_WINDOW] * self._loud[start:][:_WINDOW, None]
        copy = best_copy(frames.ravel(), prompt[earliest * STEP_SAMPLES : latest * STEP_SAMPLES])
        return copy.share, at - earliest - copy.start // STEP_SAMPLES

    def _take(self, count: int) -> Samples:
        audio, self._audio = self._audio[: count * STEP_SAMPLES], self._audio[count * STEP_SAMPLES :]
        passes, self._passes = self._passes[:count], self._passes[count:]
        self._first, self._loud = self._first + count, self._loud[count:]
        return audio * np.repeat(passes, STEP_SAMPLES)


class Copy(NamedTuple):
    share: float  # of the power of what was heard
    start: int  # the sample of what was played


def best_copy(heard: Samples, played: Samples) -> Copy:
    """The stretch of `played` that explains most of `heard`, which is whole frames."""
    played = np.pad(played, len(heard))
    start = _best_start(heard, played)
    sent, come = _spectra(played[start:][: len(heard)]), _spectra(heard)
    powers = (np.abs(come) ** 2).sum(axis=(1, 2))
    sent[powers < _GAP * powers.max()] = 0
    copied = np.abs((come * sent.conj()).sum(axis=(0, 2))) ** 2 / ((np.abs(sent) ** 2).sum(axis=(0, 2)) + _FLOOR)
    return Copy(float(copied.sum() / (powers.sum() + _FLOOR)), start - len(heard))


def _best_start(heard: Samples, played: Samples) -> int:
    """Where the two correlate best, at any level and either way up."""
    size, count = 1 << len(played).bit_length(), len(played) - len(heard)
    products = np.fft.irfft(np.fft.rfft(played, size) * np.fft.rfft(heard, size).conj())[: count + 1]
    sums = np.cumsum(np.square(np.pad(played, (1, 0)), dtype=np.float64))
    powers = sums[len(heard) :] - sums[: count + 1]
    return int((products**2 / (powers + _GAP**2 * powers.max() + _FLOOR)).argmax())


def _spectra(sound: Samples) -> NDArray[np.complex128]:
    """[frames, bands, bins]"""
    spectra = frame_spectra(sound)[:, 1:]
    return spectra.reshape(len(spectra), -1, BINS_PER_BAND)
