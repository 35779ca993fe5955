"""The front end: from samples to mel cepstra and their differences, as the Sphinx models were trained on.

The noise removal that a model's `feat.params` may ask for is left out: it costs accuracy.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from recognizer.acoustics.utterance import HOP
from recognizer.audio.samples import RATE

WINDOW = 410
FFT_SIZE = 512
CEPSTRA = 13
PRE_EMPHASIS = 0.97

_FIXED: Mapping[str, str | float] = {  # each is also Sphinx's default
    **{
        "feat": "1s_c_d_dd",
        "agc": "none",
        "varnorm": "no",
        "round_filters": "yes",
        "unit_area": "yes",
        "doublebw": "no",
    },
    **{
        "samprate": RATE,
        "nfft": FFT_SIZE,
        "wlen": WINDOW / RATE,
        "frate": RATE / HOP,
        "alpha": PRE_EMPHASIS,
        "ncep": CEPSTRA,
    },
}
_TRUTH = {"true": "yes", "1": "yes", "false": "no", "0": "no"}


@dataclass(frozen=True)
class FrontEnd:
    low_hz: float = 130.0
    high_hz: float = 6800.0
    bands: int = 25
    lifter: int = 22
    legacy: bool = False  # Sphinx's older transform, which a model has unless it names another

    @staticmethod
    def from_parameters(given: Mapping[str, str]) -> "FrontEnd":
        """Reads a model's `feat.params`. Raises ValueError for a front end that is not of this kind."""
        for name, value in _FIXED.items():
            text = given.get(name, str(value)).lower()
            if (_TRUTH.get(text, text) != value) if isinstance(value, str) else abs(float(text) / value - 1) > 0.005:
                raise ValueError(f"-{name} {given[name]}")
        if (transform := given.get("transform", "legacy")) not in ("dct", "legacy"):
            raise ValueError(f"-transform {transform}")
        low_hz, high_hz = float(given.get("lowerf", 133.33)), float(given.get("upperf", 6855.5))
        bands, lifter = int(given.get("nfilt", 40)), int(given.get("lifter", 0))
        return FrontEnd(low_hz, high_hz, bands, lifter, transform == "legacy")

    @cached_property
    def edges_hz(self) -> np.ndarray:
        """Band b is the triangle over edges b to b + 2."""
        low, high = np.log1p(np.array([self.low_hz, self.high_hz]) / 700)
        return np.round(700 * np.expm1(np.linspace(low, high, self.bands + 2)) * FFT_SIZE / RATE) * RATE / FFT_SIZE

    def filters(self, warp: float = 1.0) -> np.ndarray:
        """Unit-area mel triangles [FFT bin, band], on a frequency axis stretched by `warp` for the vocal tract."""
        knee = 0.7 * self.high_hz
        edges = np.interp(self.edges_hz, [0, knee, RATE / 2], [0, knee * warp, RATE / 2])
        hz = np.fft.rfftfreq(FFT_SIZE, 1 / RATE)[:, None]
        low, centre, high = edges[:-2], edges[1:-1], edges[2:]
        triangles = np.maximum(np.minimum((hz - low) / (centre - low), (high - hz) / (high - centre)), 0)
        return (triangles * 2 / (high - low)).astype(np.float32)

    @cached_property
    def cosines(self) -> np.ndarray:
        """The liftered DCT-II [band, cepstrum]: orthonormal, or a mean in which the first band counts half."""
        order = np.arange(CEPSTRA)
        basis = cosine_basis(self.bands)[:, :CEPSTRA]
        if self.legacy:
            basis = basis / np.sqrt(self.bands * np.where(order, 2, 1))
            basis[0] /= 2
        return basis * (1 + self.lifter / 2 * np.sin(np.pi * order / self.lifter)) if self.lifter else basis


def cosine_basis(size: int) -> np.ndarray:
    """The orthonormal DCT-II [input, order]."""
    basis = np.cos(np.pi * np.outer(np.arange(size) + 0.5, np.arange(size)) / size) * np.sqrt(2 / size)
    basis[:, 0] /= np.sqrt(2)
    return basis


def power_spectra(samples: np.ndarray) -> np.ndarray:
    """[frame, FFT bin], on the int16 scale."""
    if len(samples) < WINDOW:
        return np.zeros((0, FFT_SIZE // 2 + 1), np.float32)
    signal = samples.astype(np.float32) - np.float32(samples.mean())
    signal[1:] -= np.float32(PRE_EMPHASIS) * signal[:-1]
    frames = np.lib.stride_tricks.sliding_window_view(signal, WINDOW)[::HOP]
    padded = np.zeros((len(frames), FFT_SIZE))
    np.multiply(frames, 32768 * np.hamming(WINDOW), out=padded[:, :WINDOW])
    spectra = np.fft.rfft(padded)
    return (spectra.real**2 + spectra.imag**2).astype(np.float32)


def streams(cepstra: np.ndarray) -> np.ndarray:
    """[stream, frame, cepstrum]: the cepstra and their first and second differences."""
    c = np.pad(cepstra, ((3, 3), (0, 0)), mode="edge")
    return np.stack([cepstra, c[5:-1] - c[1:-5], (c[6:] - c[2:-4]) - (c[4:-2] - c[:-6])])
