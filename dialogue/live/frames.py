"""The frames in which a prompt is compared with what is heard."""

import numpy as np
from numpy.typing import NDArray

from recognizer.audio.endpoint import STEP_SAMPLES
from recognizer.audio.samples import RATE, Samples

Flags = NDArray[np.bool_]  # [frames]

FRAMES_PER_S = RATE // STEP_SAMPLES
BINS_PER_BAND = 5  # a line or a room may colour each band in its own way
JITTER = 2  # frames by which an echo may be early or late
_HAMMING = np.hamming(STEP_SAMPLES)


def frame_spectra(samples: Samples) -> NDArray[np.complex128]:
    """[frames, bins], of the whole frames."""
    frames = samples[: len(samples) - len(samples) % STEP_SAMPLES].reshape(-1, STEP_SAMPLES)
    return np.fft.rfft(frames * _HAMMING)
