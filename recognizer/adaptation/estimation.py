"""Re-estimates the model's means from a little speech, and refits the verifier to the result (Kita 1990, 5.4).

A linear transform of each stream (MLLR) moves all Gaussians, also those that the speech never used. Each then moves on
towards its own frames as far as their number warrants (MAP).
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.model import AcousticModel
from recognizer.acoustics.scoring import SMALLEST_VARIANCE
from recognizer.acoustics.utterance import Ear
from recognizer.adaptation.baum_welch import Counts
from recognizer.adaptation.transcript import locate_words
from recognizer.lexicon.lexicon import Lexicon
from recognizer.verification.phones import PhoneTest, PhoneTester
from recognizer.verification.statistics import Statistics, refit_phones

ROUNDS = 2
TRANSFORM_PRIOR_FRAMES = 300.0  # that speak for the unchanged model, spread over all Gaussians
MEAN_PRIOR_FRAMES = 10.0  # that speak for each transformed mean


class Recording(NamedTuple):
    name: str
    samples: np.ndarray
    transcript: str


class Adapted(NamedTuple):
    model: AcousticModel
    statistics: Statistics
    speech_frames: int
    unfit: list[str]  # the recordings whose transcripts do not fit them


def adapt(
    model: AcousticModel,
    statistics: Statistics,
    lexicon: Lexicon,
    recordings: Callable[[], Iterable[Recording]],
    rounds: int = ROUNDS,
) -> Adapted:
    """`recordings` is called once a round, so that no audio is kept. With no rounds, only the verifier is refitted."""
    adapted = model
    for _ in range(rounds):
        ear, counts = Ear(adapted), Counts(model.means.shape)
        for recording in recordings():
            utterance = ear.listen(recording.samples)
            if words := locate_words(utterance, recording.transcript, lexicon, adapted):
                counts.add(utterance, words, ear.scorer(utterance.narrow))
        adapted = replace(model, means=estimate_means(model, counts))

    ear, tester = Ear(adapted), PhoneTester(adapted)
    tests: list[PhoneTest] = []
    unfit = []
    for recording in recordings():
        utterance = ear.listen(recording.samples)
        words = locate_words(utterance, recording.transcript, lexicon, adapted)
        tests += [test for word in words for test in tester.test(utterance.scores, word)]
        if not words:
            unfit.append(recording.name)
    statistics = statistics._replace(phones=refit_phones(statistics.phones, model.phones, tests))
    return Adapted(adapted, statistics, sum(test.end - test.start for test in tests), unfit)


def estimate_means(model: AcousticModel, counts: Counts) -> np.ndarray:
    means = model.means.astype(float)
    speech = np.setdiff1d(np.arange(len(model.phones)), model.pauses)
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
