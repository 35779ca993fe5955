"""The dual-signal transformation LSTM network for noise suppression (Westhausen and Meyer 2020), with its weights.

Two stages of two LSTM layers each mask every frame: the first its spectrum, the second its coefficients in a learned
basis. A layer's matrix is [input, output], and an LSTM's gates are in the order input, forget, cell, output.
"""

from collections import defaultdict
from functools import cache
from pathlib import Path

import numpy as np

from recognizer.audio.samples import Samples
from recognizer.kernels import kernel

WEIGHTS_FILE = Path(__file__).with_name("data") / "dtln.npz"
WINDOW = 512  # samples
HOP = 128  # samples
UNITS = 128
BLOCK_FRAMES = 256  # worked on at once, so that memory does not grow with the audio

States = dict[str, np.ndarray]  # by layer: its output and its cell, [2, unit]


def enhance(samples: Samples) -> Samples:
    """The network's estimate of the speech in `samples`, aligned with them."""
    lead_in = WINDOW - HOP
    padded = np.pad(samples, (lead_in, WINDOW))
    frames = np.lib.stride_tricks.sliding_window_view(padded, WINDOW)[::HOP]
    states: States = defaultdict(lambda: np.zeros((2, UNITS), np.float32))
    speech = np.zeros((len(frames) + WINDOW // HOP, HOP), np.float32)
    for first in range(0, len(frames), BLOCK_FRAMES):
        block = _mask_basis(_mask_spectrum(frames[first : first + BLOCK_FRAMES], states), states)
        for row, part in enumerate(np.hsplit(block, WINDOW // HOP), first):
            speech[row : row + len(part)] += part
    return speech.ravel()[lead_in : lead_in + len(samples)]


def _mask_spectrum(frames: np.ndarray, states: States) -> np.ndarray:
    spectra = np.fft.rfft(frames).astype(np.complex64, copy=False)
    return np.fft.irfft(spectra * _mask("spectrum", np.abs(spectra), states)).astype(np.float32, copy=False)


def _mask_basis(frames: np.ndarray, states: States) -> np.ndarray:
    weights = _weights()
    encoded = frames @ weights["analysis"]
    normalized = (encoded - encoded.mean(axis=1, keepdims=True)) / np.sqrt(encoded.var(axis=1, keepdims=True) + 1e-7)
    mask = _mask("basis", normalized * weights["norm"] + weights["norm.bias"], states)
    return (encoded * mask) @ weights["synthesis"]


def _mask(stage: str, inputs: np.ndarray, states: States) -> np.ndarray:
    weights = _weights()
    for layer in (f"{stage}.1", f"{stage}.2"):
        inputs = _lstm(inputs @ weights[layer] + weights[f"{layer}.bias"], weights[f"{layer}.recurrent"], states[layer])
    return 0.5 + 0.5 * np.tanh(0.5 * (inputs @ weights[f"{stage}.mask"] + weights[f"{stage}.mask.bias"]))


@kernel
def _lstm(gates: np.ndarray, recurrent: np.ndarray, state: np.ndarray) -> np.ndarray:
    """The outputs [frame, unit], given the inputs' share of the `gates` [frame, 4 * unit]. Both arguments change."""
    outputs = np.empty((len(gates), UNITS), np.float32)
    output, cell = state[0], state[1]
    for t in range(len(gates)):
        gate = gates[t]
        for unit in range(UNITS):
            previous, weights = output[unit], recurrent[unit]
            for g in range(4 * UNITS):
                gate[g] += previous * weights[g]
        for unit in range(UNITS):
            kept = _sigmoid(gate[UNITS + unit]) * cell[unit]
            cell[unit] = kept + _sigmoid(gate[unit]) * (2 * _sigmoid(2 * gate[2 * UNITS + unit]) - 1)
            output[unit] = _sigmoid(gate[3 * UNITS + unit]) * (2 * _sigmoid(2 * cell[unit]) - 1)
            outputs[t, unit] = output[unit]
    return outputs


@kernel
def _sigmoid(x: float) -> float:
    return 1 / (1 + np.exp(-np.float32(x)))


@cache
def _weights() -> dict[str, np.ndarray]:
    with np.load(WEIGHTS_FILE) as stored:
        return {name: stored[name].astype(np.float32) for name in stored.files}
