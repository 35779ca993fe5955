"""Keeps the system from hearing its own prompt.

The prompt is known, so its echo can be foretold: the delay is the one at which the two spectrograms agree best, and
each band's gain is the usual ratio between them. A frame that this echo could explain is replaced by silence. That
is double-talk detection rather than cancellation, and so it bears cheap loudspeakers and clocks that drift.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from recognizer.audio.endpoint import STEP_SAMPLES
from recognizer.audio.samples import RATE, Samples, joined

Powers = NDArray[np.float64]  # [frames, bands]

_FRAMES_PER_S = RATE // STEP_SAMPLES
_BINS = slice(3, 83)  # 150 to 4150 Hz
_BINS_PER_BAND = 4
_LONGEST_DELAY = 1 * _FRAMES_PER_S
_LEARNING = _LONGEST_DELAY + _FRAMES_PER_S // 4  # frames held back at the start, until any echo has shown itself
_MEMORY = 4 * _FRAMES_PER_S  # frames that the delay and the gains are judged from
_JITTER = 2  # frames by which the echo may be early or late
_RING = 1 * _FRAMES_PER_S  # frames that a room may ring on for, dying away by 60 dB
_DISTORTION = 10 ** (-25 / 10)  # the share of the echo's power that may turn up in any other band
_MARGIN = 10 ** (9 / 10)  # the caller is this much louder than the foretold echo
_STRONG = 10 ** (-20 / 10)  # gains are measured where a band is within this of its loudest
_FLOOR = 1e-9


class EchoGate:
    """Filters the microphone from the moment that `prompt` starts to play.

    Without `barge_in` nothing passes until the prompt has ended, and only its dying echo is left to be told apart.
    """

    def __init__(self, prompt: Samples, barge_in: bool) -> None:
        self._prompt = _band_powers(prompt)
        self._barge_in = barge_in
        self._heard = self._prompt[:0]
        self._held = joined([])

    def cut(self, played_s: float) -> None:
        """The prompt was stopped after this much of it."""
        self._prompt = self._prompt[: round(played_s * _FRAMES_PER_S) + 1]

    def filter(self, chunk: Samples) -> Samples:
        """The stream with its echo silenced. Samples may come out later than they went in."""
        audio, first = joined([self._held, chunk]), len(self._heard)
        if not len(self._prompt) or first > len(self._prompt) + _LONGEST_DELAY + _RING:
            self._held = joined([])
            return audio
        count = len(audio) // STEP_SAMPLES
        if not count or first + count < _LEARNING:
            self._held = audio
            return joined([])
        audio, self._held = np.split(audio, [count * STEP_SAMPLES])
        powers = _band_powers(audio)
        self._heard = np.concatenate([self._heard, powers])

        unexplained = np.where(powers > _MARGIN * self._foretell()[first:], powers, 0)
        passes = 2 * unexplained.sum(axis=1) > powers.sum(axis=1)
        if not self._barge_in:
            passes &= first + np.arange(count) >= len(self._prompt)
        return audio * np.repeat(passes, STEP_SAMPLES)

    def _foretell(self) -> Powers:
        """The most echo to be expected in each frame heard so far."""
        now = len(self._heard)
        recent = slice(max(0, min(now, len(self._prompt)) - _MEMORY), now)
        played = np.pad(self._prompt[: now + _JITTER], ((_LONGEST_DELAY + _JITTER, now + _JITTER), (0, 0)))
        start = _LONGEST_DELAY - _delay(played[_JITTER:], self._heard, recent)
        nearby = sliding_window_view(played[start : start + now + 2 * _JITTER], 2 * _JITTER + 1, axis=0)
        source = nearby[:, :, _JITTER]

        strong = source[recent] >= _STRONG * source[recent].max(axis=0)
        ratios = np.where(strong, self._heard[recent] / (source[recent] + _FLOOR), np.inf)
        gains = np.sort(ratios, axis=0)[strong.sum(axis=0) // 2, np.arange(ratios.shape[1])]  # the median of each band

        fall = np.log(1e6) / _RING * np.arange(now)[:, None]  # a running maximum that dies away, in logarithms
        echo = gains * np.exp(np.maximum.accumulate(np.log(nearby.max(axis=2) + _FLOOR) + fall) - fall)
        return echo + _DISTORTION * echo.sum(axis=1, keepdims=True)


def _delay(played: Powers, heard: Powers, recent: slice) -> int:
    """In frames. `played` starts `_LONGEST_DELAY` frames before `heard`."""
    target = heard[recent] ** 0.25  # compressed, so that a few loud frames do not decide
    target -= target.mean(axis=0)
    stretch = played[recent.start : recent.stop + _LONGEST_DELAY] ** 0.25
    shifts = sliding_window_view(stretch, len(target), axis=0)
    shifts = shifts - shifts.mean(axis=2, keepdims=True)
    agreement = np.einsum("sbf,fb->s", shifts, target) / np.sqrt(np.einsum("sbf,sbf->s", shifts, shifts) + _FLOOR)
    return _LONGEST_DELAY - int(agreement.argmax())


def _band_powers(samples: Samples) -> Powers:
    frames = samples[: len(samples) - len(samples) % STEP_SAMPLES].reshape(-1, STEP_SAMPLES)
    spectrum = np.abs(np.fft.rfft(frames * np.hamming(STEP_SAMPLES))[:, _BINS]) ** 2
    return np.add.reduceat(spectrum, np.arange(0, spectrum.shape[1], _BINS_PER_BAND), axis=1)
