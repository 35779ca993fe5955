"""Fits an utterance to the model before it is scored: the length of the vocal tract, and the channel.

Both are chosen by maximum likelihood under a small mixture that stands for all the model's states.
"""

import numpy as np

from recognizer.acoustics.features import CEPSTRA
from recognizer.acoustics.model import AcousticModel

EVERY_NTH_SENONE = 8
CHANNEL_ROUNDS = 3
CHANNEL_PRIOR_FRAMES = 10.0
SHARPNESS = 0.5


class Voices:
    """Each of a sample of the senones, as one Gaussian over all three streams."""

    def __init__(self, model: AcousticModel) -> None:
        means, variances = [], []
        for phone in range(len(model.phones)):
            first, last = model.first_senone[phone : phone + 2]
            chosen = slice(first, last, 1 if phone in model.pauses else EVERY_NTH_SENONE)
            mean, variance = model.moments(phone, chosen)
            means.append(mean)
            variances.append(variance)
        self._means, self._precisions = np.concatenate(means), 1 / np.concatenate(variances)
        constant = 0.5 * (np.log(self._precisions) - self._means**2 * self._precisions).sum(axis=1)
        self._coefficients = np.column_stack([-0.5 * self._precisions, self._means * self._precisions, constant]).T

    def fit(self, streams: np.ndarray, rounds: int) -> tuple[np.ndarray, float]:
        """The offset to add to the cepstra, and the log-likelihood of a frame with it."""
        frames = np.concatenate(streams, axis=1, dtype=np.float32)
        offset = np.zeros(3 * CEPSTRA, np.float32)
        for round in range(rounds + 1):
            x = frames + offset
            densities = SHARPNESS * (np.column_stack([x**2, x, np.ones(len(x), np.float32)]) @ self._coefficients)
            peak = densities.max(axis=1, keepdims=True)
            shares = np.exp(np.maximum(densities - peak, -30))
            total = shares.sum(axis=1, keepdims=True)
            if round == rounds:
                break
            shares /= total
            precision = shares @ self._precisions[:, :CEPSTRA]
            pull = shares @ (self._means * self._precisions)[:, :CEPSTRA] - precision * frames[:, :CEPSTRA]
            offset[:CEPSTRA] = pull.sum(axis=0) / (precision.mean(axis=0) * (len(x) + CHANNEL_PRIOR_FRAMES))
        return offset[:CEPSTRA], float((peak + np.log(total)).mean() / SHARPNESS)
