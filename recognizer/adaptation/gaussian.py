"""Re-estimates the Gaussians' means from a little speech (Kita 1990, 5.4).

A linear transform of each stream (MLLR) moves all Gaussians, also those that the speech never used. Each then moves on
towards its own frames as far as their number warrants (MAP).
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from recognizer.acoustics.gaussian.ear import GaussianEar
from recognizer.acoustics.gaussian.model import GaussianModel
from recognizer.acoustics.gaussian.scoring import SMALLEST_VARIANCE
from recognizer.adaptation.baum_welch import Counts
from recognizer.search.forced import Aligned

TRANSFORM_PRIOR_FRAMES = 300.0  # that speak for the unchanged model, spread over all Gaussians
MEAN_PRIOR_FRAMES = 10.0  # that speak for each transformed mean


def adapt_gaussians(start: GaussianEar, listener: GaussianEar, speech: Iterable[Aligned]) -> GaussianEar:
    """`start`, moved towards the speech as `listener` has heard it."""
    counts = Counts(start.model.means.shape)
    for utterance, words in speech:
        counts.add(utterance, words, listener.scorer(utterance.features.narrow))
    return GaussianEar(replace(start.model, means=estimate_means(start.model, counts)))


def estimate_means(model: GaussianModel, counts: Counts) -> np.ndarray:
    means = model.means.astype(float)
    speech = np.setdiff1d(np.arange(len(model.hmms.phones)), model.hmms.pauses)
    prior = TRANSFORM_PRIOR_FRAMES / (len(speech) * means.shape[2])
    for stream in range(3):
        old, variances, sums = (
            x[speech, stream].reshape(-1, means.shape[-1]) for x in (means, model.variances, counts.sums)
        )
        occupancy = counts.occupancy[speech, stream].reshape(-1, 1) + prior
        precisions = (variances >= SMALLEST_VARIANCE).all(axis=1, keepdims=True) / np.maximum(
            variances, SMALLEST_VARIANCE
        )
        extended = np.column_stack([old, np.ones(len(old))])
        normal = np.einsum("gd,gi,gj->dij", occupancy * precisions, extended, extended, optimize=True)
        target = ((sums + prior * old) * precisions).T @ extended
        transform = np.linalg.solve(normal, target[..., None])[..., 0]
        means[speech, stream] = (extended @ transform.T).reshape(len(speech), -1, old.shape[1])
    means = (MEAN_PRIOR_FRAMES * means + counts.sums) / (MEAN_PRIOR_FRAMES + counts.occupancy[..., None])
    return means.astype(np.float32)
