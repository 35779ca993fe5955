"""The mel spectrum that our networks see beside the encoder: it holds the exact times, and who is loudest."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from recognizer.acoustics.neural.encoder import STEP
from recognizer.acoustics.utterance import HOP
from recognizer.audio.samples import RATE, Samples

BANDS = 48
BAND_HZ = (60.0, 7600.0)
WINDOW, FFT_SIZE = 400, 512  # samples
PEAK_STEPS = 6  # the loudest stretch of this length sets the level
VOICE_BANDS = slice(1, 20)  # about 100 to 1,400 Hz
RANGE_DB = 70.0  # below that level, all is silence
_BLOCK_FRAMES = 512  # transformed at once, to keep long recordings small


def mel_energies(samples: Samples) -> np.ndarray:
    """[step, frame and band]: two frames for each whole step. Frame t is centred on the middle of its HOP."""
    count = len(samples) // STEP * (STEP // HOP)
    energies = np.empty((count, BANDS), np.float32)
    if count:
        frames = sliding_window_view(np.pad(samples - samples.mean(), (WINDOW - HOP) // 2), WINDOW)[::HOP][:count]
        bins, weights, starts = _triangles()
        window = np.hanning(WINDOW).astype(np.float32)
        for first in range(0, count, _BLOCK_FRAMES):
            block = slice(first, first + _BLOCK_FRAMES)
            spectra = np.fft.rfft(frames[block] * window, FFT_SIZE)
            energies[block] = np.add.reduceat((spectra.real**2 + spectra.imag**2)[:, bins] * weights, starts, axis=1)
    return energies.reshape(-1, STEP // HOP * BANDS)


def levelled(energies: np.ndarray) -> np.ndarray:
    """Logarithms from about -2 to 2, which do not depend on the gain of the recording."""
    peak = np.convolve(energies.sum(axis=1), np.full(PEAK_STEPS, 1 / PEAK_STEPS)).max() + 1e-20
    return np.asarray(np.log10(energies / np.float32(peak) + 10 ** (-RANGE_DB / 10)) / 1.75 + 2, np.float32)


def voice_levels(energies: np.ndarray) -> np.ndarray:
    """[step]: decibels in the bands where a voice is strong and clatter is not, over the stretch that sets a peak."""
    voiced = energies.reshape(len(energies), -1, BANDS)[:, :, VOICE_BANDS].sum(axis=(1, 2))
    return np.asarray(10 * np.log10(np.convolve(voiced, np.ones(PEAK_STEPS))[PEAK_STEPS // 2 :][: len(voiced)] + 1e-20))


@cache
def _triangles() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The FFT bins of all bands in a row, their weights, and where each band starts. Weights rise with the pitch."""
    lowest, highest = np.log1p(np.array(BAND_HZ) / 700)
    edges = 700 * np.expm1(np.linspace(lowest, highest, BANDS + 2))[:, None]
    hz = np.fft.rfftfreq(FFT_SIZE, 1 / RATE)
    low, centre, high = edges[:-2], edges[1:-1], edges[2:]
    triangles = np.minimum((hz - low) / (centre - low), (high - hz) / (high - centre)) * (0.2 + hz / 1000)
    bands, bins = np.nonzero(triangles > 0)
    return bins, triangles[bands, bins].astype(np.float32), np.searchsorted(bands, np.arange(BANDS))
