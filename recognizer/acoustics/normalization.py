"""Fits an utterance to the model before it is scored: the length of the vocal tract, and the colour of the channel.

Both are chosen by maximum likelihood under a small mixture that stands for all the model's states. The mean of the
speech frames is only the first guess at the channel: for a short word it is mostly the word's own vowel.
"""

import numpy as np

from recognizer.acoustics.channel import Channel
from recognizer.acoustics.model import AcousticModel

EVERY_NTH_SENONE = 8
PRIOR_FRAMES = 10.0  # that speak for the first guess
SHARPNESS = 0.5  # power of the mixture's densities


class Voices:
    """A sample of the senones, each as one diagonal Gaussian over all three streams."""

    def __init__(self, model: AcousticModel, channel: Channel) -> None:
        pauses, first = model.pauses, model.first_senone
        moments = [
            model.moments(phone, slice(first[phone], first[phone + 1], 1 if phone in pauses else EVERY_NTH_SENONE))
            for phone in range(len(model.phones))
        ]
        means, variances = (np.concatenate(part) for part in zip(*moments, strict=True))
        projection = np.kron(np.eye(3), channel.projection)
        means, precisions = means @ projection, 1 / (variances @ projection**2)
        constant = 0.5 * (np.log(precisions) - means**2 * precisions).sum(axis=1)
        coefficients = np.column_stack([-0.5 * precisions, means * precisions, constant]).T
        self._coefficients = (SHARPNESS * coefficients).astype(np.float32)
        size = channel.projection.shape[1]
        self._pulls = np.stack([precisions[:, :size], (means * precisions)[:, :size]]).astype(np.float32)

    def fit(self, streams: np.ndarray, offset: np.ndarray) -> tuple[np.ndarray, float]:
        """One step of EM: a better offset to add to the first stream, and the log-likelihood with the given one."""
        x = np.concatenate([streams[0] + offset, *streams[1:]], axis=1, dtype=np.float32)
        densities = np.column_stack([x**2, x, np.ones(len(x), np.float32)]) @ self._coefficients
        peak = densities.max(axis=1, keepdims=True)
        shares = np.exp(np.maximum(densities - peak, -30))
        total = shares.sum(axis=1, keepdims=True)
        precision, pull = shares @ self._pulls / total
        offset = (pull - precision * streams[0]).sum(axis=0) / (precision.mean(axis=0) * (len(x) + PRIOR_FRAMES))
        return offset, float((peak + np.log(total)).sum() / SHARPNESS)
