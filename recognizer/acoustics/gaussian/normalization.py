"""Fits an utterance to the model before it is scored: the length of the vocal tract, and the colour of the channel.

Both are chosen by maximum likelihood under a small mixture that stands for all the model's states. The first guess at
the channel lies between the mean of the speech frames and that of typical speech, since the mean of a short word is
mostly the word's own vowel.
"""

import numpy as np

from recognizer.acoustics.gaussian.channel import Channel
from recognizer.acoustics.gaussian.features import streams
from recognizer.acoustics.gaussian.model import GaussianModel
from recognizer.base.products import product

WARPS = (0.88, 0.94, 1.0, 1.06, 1.12)  # of the frequency axis
WARP_DEVIATION = 0.04  # of the prior on a warp
FLOOR_DB = 60.0  # below the mean level of the speech in each band; digital silence is raised to it
MOST_FRAMES = 150  # that the fit looks at
FURTHER_ROUNDS = 2  # of EM, once the warp is chosen
EVERY_NTH_SENONE = 8
PRIOR_FRAMES = 30.0  # that speak for the first guess
# The mean log spectrum of speech after pre-emphasis, by frequency in Hz: that of the census recordings, smoothed.
TYPICAL_DB = {200: 2.0, 450: 4.5, 800: 0.0, 1250: -3.0, 2500: 3.0, 3600: 3.0, 5600: -6.5}
TYPICAL_FRAMES = 150.0  # that it counts for in the first guess
SHARPNESS = 0.5  # power of the mixture's densities


class Normalizer:
    """Its mixture is a sample of the senones, each as one diagonal Gaussian over all three streams."""

    def __init__(self, model: GaussianModel, channel: Channel) -> None:
        self._filters = np.concatenate([model.front_end.filters(warp) for warp in WARPS], axis=1)
        self._cosines = channel.cosines
        typical_db = np.interp(model.front_end.edges_hz[1:-1], list(TYPICAL_DB), list(TYPICAL_DB.values()))
        self._typical = typical_db * np.log(10) / 10 @ channel.cosines
        pauses, first = model.hmms.pauses, model.hmms.first_senone
        moments = [
            model.moments(phone, slice(first[phone], first[phone + 1], 1 if phone in pauses else EVERY_NTH_SENONE))
            for phone in range(len(model.hmms.phones))
        ]
        means, variances = (np.concatenate(part) for part in zip(*moments, strict=True))
        projection = np.kron(np.eye(3), channel.projection)
        means, precisions = means @ projection, 1 / (variances @ projection**2)
        constant = 0.5 * (np.log(precisions) - means**2 * precisions).sum(axis=1)
        coefficients = np.column_stack([-0.5 * precisions, means * precisions, constant]).T
        self._coefficients = (SHARPNESS * coefficients).astype(np.float32)
        size = channel.projection.shape[1]
        self._pulls = np.stack([precisions[:, :size], (means * precisions)[:, :size]]).astype(np.float32)

    def features(self, spectra: np.ndarray, speech: np.ndarray) -> np.ndarray:
        """[stream, frame, feature] of power spectra, fitted on the frames that `speech` marks."""
        options = []
        sample = np.flatnonzero(speech)[:: max(2, -(-speech.sum() // MOST_FRAMES))]
        for warp, energies in zip(WARPS, np.split(product(spectra, self._filters), len(WARPS), axis=1), strict=True):
            floor = energies[speech].mean(axis=0) * 10 ** (-FLOOR_DB / 10) + 1e-20
            cepstra = product(np.log(energies + floor), self._cosines)
            mean = cepstra[speech].mean(axis=0)
            mean[1:] += (self._typical[1:] - mean[1:]) * TYPICAL_FRAMES / (TYPICAL_FRAMES + speech.sum())
            warped = streams(cepstra - mean)
            offset, _ = self._fit(warped[:, sample], np.zeros(cepstra.shape[1]))
            offset, likelihood = self._fit(warped[:, sample], offset)
            # The features' spread stands in for the Jacobian, without which a warp would gain by shrinking them.
            spread = 0.5 * len(sample) * np.log(warped[:, sample].var(axis=1) + 1e-6).sum()
            options.append((likelihood + spread - 0.5 * ((warp - 1) / WARP_DEVIATION) ** 2, warped, offset))
        _, best, offset = max(options, key=lambda option: option[0])
        for _ in range(FURTHER_ROUNDS):
            offset, _ = self._fit(best[:, sample], offset)
        best[0] += offset
        return best

    def _fit(self, frames: np.ndarray, offset: np.ndarray) -> tuple[np.ndarray, float]:
        """One step of EM: a better offset to add to the first stream, and the log-likelihood with the given one."""
        x = np.concatenate([frames[0] + offset, *frames[1:]], axis=1, dtype=np.float32)
        densities = product(np.column_stack([x**2, x, np.ones(len(x), np.float32)]), self._coefficients)
        peak = densities.max(axis=1, keepdims=True)
        shares = np.exp(np.maximum(densities - peak, -30))
        total = shares.sum(axis=1, keepdims=True)
        precision, pull = product(shares, self._pulls) / total
        offset = (pull - precision * frames[0]).sum(axis=0) / (precision.mean(axis=0) * (len(x) + PRIOR_FRAMES))
        return offset, float((peak + np.log(total)).sum() / SHARPNESS)
