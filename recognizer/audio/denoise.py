"""Takes the noise out of noisy speech, and leaves all other audio alone."""

import numpy as np

from recognizer.audio.dtln import enhance
from recognizer.audio.samples import Samples

CLEAN_CONTRAST_DB = 35.0  # speech that stands this far above the noise is recognized as well without help
STEADY_CONTRAST_DB = 8.0  # with less, there is only noise
ORIGINAL_SHARES = (0.05, 0.4)  # of the amplitude; the original covers the holes that the network cuts in weak speech
NETWORK_PEAK = 0.5  # the network's result depends on the level, so it always hears this one

_FRAME = 512  # samples
_BAND_EDGES = range(8, 217, 16)  # FFT bins: 500 Hz bands from 250 Hz
_PEAK_FRAMES = 4
_NOISE_PERCENTILE = 10
_DIGITAL_SILENCE_DB = 80.0  # below the peak


def suppress_noise(samples: Samples) -> list[Samples]:
    """Versions with less noise, at the same level and times; only `samples` if they are clean or hold only noise.

    One version has lost some speech and the other has kept some noise, so they mislead a recognizer in different ways.
    """
    if not STEADY_CONTRAST_DB < contrast_db(samples) < CLEAN_CONTRAST_DB:
        return [samples]
    centred = samples - samples.mean()
    gain = NETWORK_PEAK / float(np.abs(centred).max())
    enhanced = enhance(gain * centred) / gain
    return [(1 - share) * enhanced + share * centred for share in ORIGINAL_SHARES]


def contrast_db(samples: Samples) -> float:
    """How far the loudest stretch stands above the noise; 0 if there is no sound to judge.

    Each band's noise is read in its own quietest frames, so speech with no pause in it does not pass for noise.
    """
    frames = samples[: len(samples) // _FRAME * _FRAME].reshape(-1, _FRAME)
    if len(frames) < _PEAK_FRAMES:
        return 0.0
    power = np.abs(np.fft.rfft(frames * np.hanning(_FRAME).astype(np.float32))) ** 2
    bands = np.add.reduceat(power, _BAND_EDGES, axis=1, dtype=float)[:, :-1]
    levels = bands.sum(axis=1)
    peak = np.convolve(levels, np.ones(_PEAK_FRAMES)).max() / _PEAK_FRAMES
    if not peak > 0:
        return 0.0
    live = levels > peak * 10 ** (-_DIGITAL_SILENCE_DB / 10)
    return float(10 * np.log10(peak / np.percentile(bands[live], _NOISE_PERCENTILE, axis=0).sum()))
