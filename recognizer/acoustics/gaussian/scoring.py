"""Scores every tied state on every frame: Gaussians by matrix products, mixtures over the near Gaussians only."""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from recognizer.acoustics.gaussian.channel import Channel
from recognizer.acoustics.gaussian.model import GaussianModel
from recognizer.base.kernels import kernel
from recognizer.base.products import product

BLOCK_FRAMES = 32  # scored at once; small enough to stay in the processor's cache
GAUSSIAN_BEAM = 5.0  # nats below the best of its codebook at which a Gaussian stops counting
BEAM_SLOPE = 0.3  # by which that narrows for each nat that the phone lies below the frame's best phone
SMALLEST_VARIANCE = 1e-2  # a Gaussian any narrower saw no data in training, and is left out
NO_DENSITY = -1e5


class Scorer:
    """Log-likelihoods of feature streams [stream, frame, feature] that came through one kind of channel."""

    def __init__(self, model: GaussianModel, channel: Channel) -> None:
        self.model = model
        self.channel = channel
        means, variances = (np.moveaxis(x, 1, 0).reshape(3, -1, x.shape[-1]) for x in (model.means, model.variances))
        unused = variances.min(axis=-1) < SMALLEST_VARIANCE
        self._coefficients = channel.coefficients(means, np.where(unused[..., None], 1, variances))
        self._coefficients[unused, -1] = NO_DENSITY

    def densities(self, features: np.ndarray, phone: int | None = None) -> np.ndarray:
        """Log-densities [stream, phone, Gaussian, frame], of all phones or of one."""
        size = self.model.means.shape[2]
        coefficients = self._coefficients if phone is None else self._coefficients[:, phone * size : (phone + 1) * size]
        return product(coefficients, self.channel.terms(features).transpose(0, 2, 1)).reshape(
            3, -1, size, features.shape[1]
        )

    def scores(self, features: np.ndarray) -> np.ndarray:
        """float32 [frame, senone + 1]. The last column is left for the sink."""
        first, weights = self.model.hmms.first_senone, self.model.weights
        scores = np.ones((features.shape[1], self.model.hmms.n_senones + 1), np.float32)
        for start in range(0, len(scores), BLOCK_FRAMES):
            frames = slice(start, start + BLOCK_FRAMES)
            peaks = _mix(self.densities(features[:, frames]), weights, first, GAUSSIAN_BEAM, BEAM_SLOPE, scores[frames])
            _restore(scores[frames], peaks, first)
        return scores


@kernel
def _mix(
    densities: np.ndarray, weights: np.ndarray, first: np.ndarray, beam: float, slope: float, out: np.ndarray
) -> np.ndarray:
    """Multiply `out` by each stream's mixtures, relative to the codebook's peak; return the peaks [phone, frame].

    Unsigned indices spare the inner loops numba's test for negative ones, which would keep them from vectorizing.
    """
    streams, phones, size, frames = densities.shape
    peaks = np.full((streams, phones, frames), -np.inf, np.float32)
    total, best = np.zeros((phones, frames), np.float32), np.full(frames, -np.inf, np.float32)
    for phone in range(phones):
        for stream in range(streams):
            for g in range(size):
                for t in range(frames):
                    density, peak = densities[stream, phone, g, t], peaks[stream, phone, t]
                    peaks[stream, phone, t] = density if density > peak else peak
            for t in range(frames):
                total[phone, t] += peaks[stream, phone, t]
        for t in range(frames):
            best[t] = max(best[t], total[phone, t])

    mixture, floor = np.empty(out.shape[1], np.float32), np.empty(frames, np.float32)
    near = np.empty(((size + 31) // 32, frames), np.uint32)  # bit sets of the Gaussians in the beam
    for phone in range(phones):
        low, n = np.uint64(first[phone]), np.uint64(first[phone + 1] - first[phone])
        for stream in range(streams):
            for t in range(frames):
                floor[t] = peaks[stream, phone, t] - max(beam - slope * (best[t] - total[phone, t]), 0.5)
            near[:] = 0
            for g in range(size):
                row, flag = near[g // 32], np.uint32(1 << g % 32)
                for t in range(frames):
                    row[t] |= flag if densities[stream, phone, g, t] > floor[t] else np.uint32(0)
            for t in range(frames):
                for i in range(n):
                    mixture[i] = 1e-10
                for part in range(len(near)):
                    flags = np.int64(near[part, t])
                    while flags:
                        gaussian = np.uint64(32 * part + trailing_zeros(flags))  # type: ignore[call-arg]
                        flags &= flags - 1
                        share = np.exp(densities[stream, phone, gaussian, t] - peaks[stream, phone, t])
                        for i in range(n):
                            mixture[i] += share * weights[stream, gaussian, low + i]
                for i in range(n):
                    out[t, low + i] *= mixture[i]
    return total


@kernel
def _restore(scores: np.ndarray, peaks: np.ndarray, first: np.ndarray) -> None:
    """Take the logarithms of the mixtures, to within 1e-4, and add the peaks. numpy's own is several times slower."""
    values = scores.reshape(-1)
    bits = values.view(np.int32)
    for i in range(np.uint64(len(values))):
        exponent = np.float32((bits[i] >> 23) - 127)
        x = np.float32(bits[i] & 0x7FFFFF) * np.float32(2.0**-23)  # the mantissa, less 1
        terms = np.float32(0.216449) - np.float32(0.054371) * x
        terms = np.float32(0.995966) + x * (np.float32(-0.465020) + x * terms)
        values[i] = exponent * np.float32(0.693147) + x * terms + np.float32(0.000079)
    for t in range(len(scores)):
        for phone in range(len(peaks)):
            peak = peaks[phone, t]
            for senone in range(np.uint64(first[phone]), np.uint64(first[phone + 1])):
                scores[t, senone] += peak
