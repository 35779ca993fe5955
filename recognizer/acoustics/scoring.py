"""Scores every tied state on every frame: Gaussians by matrix products, mixtures over the near Gaussians only."""

import numpy as np

from recognizer.acoustics.model import AcousticModel
from recognizer.kernels import kernel

BLOCK_FRAMES = 32  # scored at once; small enough to stay in the processor's cache
GAUSSIAN_BEAM = 5.0  # nats below the best of its codebook at which a Gaussian stops counting
SMALLEST_VARIANCE = 1e-2  # a Gaussian any narrower saw no data in training, and is left out
NO_DENSITY = -1e5


class Scorer:
    """Log-likelihoods of feature streams [stream, frame, cepstrum]."""

    def __init__(self, model: AcousticModel) -> None:
        self.model = model
        means, variances = (np.moveaxis(x, 1, 0).reshape(3, -1, x.shape[-1]) for x in (model.means, model.variances))
        unused = (variances < SMALLEST_VARIANCE).any(axis=-1)
        precisions = 1 / np.where(unused[..., None], 1, variances)
        constant = 0.5 * (np.log(precisions / (2 * np.pi)) - means**2 * precisions).sum(axis=-1)
        constant[unused] = NO_DENSITY
        coefficients = np.concatenate([-0.5 * precisions, means * precisions, constant[..., None]], axis=-1)
        self._coefficients = np.ascontiguousarray(coefficients.transpose(0, 2, 1), np.float32)

    def terms(self, features: np.ndarray) -> np.ndarray:
        """The monomials of each frame in which a Gaussian's log-density is linear."""
        return np.concatenate([features**2, features, np.ones_like(features[..., :1])], axis=-1, dtype=np.float32)

    def densities(self, features: np.ndarray) -> np.ndarray:
        """[stream, frame, phone and Gaussian] log-densities."""
        return self.terms(features) @ self._coefficients

    def scores(self, features: np.ndarray) -> np.ndarray:
        """float32 [frame, senone + 1]. The last column is left for the acoustic sink."""
        model = self.model
        terms = self.terms(features)
        scores = np.ones((features.shape[1], model.n_senones + 1), np.float32)
        for start in range(0, len(scores), BLOCK_FRAMES):
            block = scores[start : start + BLOCK_FRAMES]
            densities = terms[:, start : start + BLOCK_FRAMES] @ self._coefficients
            densities = densities.reshape(3, len(block), len(model.phones), -1)
            peaks = _mix(densities, densities.max(axis=-1), model.weights, model.first_senone, GAUSSIAN_BEAM, block)
            np.log(block, out=block)
            _restore(block, peaks, model.first_senone)
        return scores


@kernel
def _mix(
    densities: np.ndarray, peaks: np.ndarray, weights: np.ndarray, first: np.ndarray, beam: float, out: np.ndarray
) -> np.ndarray:
    """Multiply `out` by each stream's mixtures, relative to the codebook's peak; return the peaks [frame, phone]."""
    streams, frames, phones, size = densities.shape
    total = np.zeros((frames, phones), np.float32)
    mixture = np.empty(out.shape[1], np.float32)
    near = np.empty(size + 1, np.uint64)
    for phone in range(phones):
        low, n = np.uint64(first[phone]), np.uint64(first[phone + 1] - first[phone])
        for stream in range(streams):
            for t in range(frames):
                peak = peaks[stream, t, phone]
                total[t, phone] += peak
                floor = np.float32(peak - beam)
                count = np.uint64(0)
                for g in range(size):
                    near[count] = g
                    count += np.uint64(densities[stream, t, phone, g] > floor)
                for i in range(n):
                    mixture[i] = 1e-10
                for k in range(count):
                    gaussian = near[k]
                    density = np.exp(densities[stream, t, phone, gaussian] - peak)
                    for i in range(n):
                        mixture[i] += density * weights[stream, gaussian, low + i]
                for i in range(n):
                    out[t, low + i] *= mixture[i]
    return total


@kernel
def _restore(scores: np.ndarray, peaks: np.ndarray, first: np.ndarray) -> None:
    for t in range(len(scores)):
        for phone in range(peaks.shape[1]):
            peak = peaks[t, phone]
            for senone in range(np.uint64(first[phone]), np.uint64(first[phone + 1])):
                scores[t, senone] += peak
