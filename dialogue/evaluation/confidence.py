"""How well confidences and confidence measures tell right values from wrong ones."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import NamedTuple

from dialogue.evaluation.records import Trial
from dialogue.evaluation.scoring import is_right

CALIBRATION_BINS = 10


class Judged(NamedTuple):
    score: float
    right: bool


class Bin(NamedTuple):
    confidence: float  # the mean of its values
    accuracy: float
    n: int


def judged_values(trials: Iterable[Trial]) -> list[Judged]:
    """The confidence of each value heard. That of a typed one is no probability, so it is left out."""
    return [
        Judged(trial.outcome["row"]["confidence"][slot], is_right(trial.sample.slots, trial.slots, slot))
        for trial in trials
        if trial.sample.audio
        for slot in trial.slots
    ]


def judged_phrases(trials: Iterable[Trial], measure: str) -> list[Judged]:
    """One confidence measure of each key-phrase candidate, kept or not."""
    return [
        Judged(phrase["measures"][measure], phrase["right"])
        for trial in trials
        for phrase in trial.record["phrases"]
        if phrase["right"] is not None and measure in phrase["measures"]
    ]


def calibration_bins(values: Iterable[Judged]) -> list[Bin]:
    """Bins of equal width, lowest first; empty ones are left out."""
    bins = defaultdict(list)
    for value in values:
        bins[min(int(value.score * CALIBRATION_BINS), CALIBRATION_BINS - 1)].append(value)
    return [
        Bin(fmean(value.score for value in held), fmean(value.right for value in held), len(held))
        for _, held in sorted(bins.items())
    ]


def calibration_error(values: Sequence[Judged]) -> float:
    """Expected calibration error: the gap between confidence and accuracy in each bin, weighted by its share."""
    return sum(abs(bin.confidence - bin.accuracy) * bin.n for bin in calibration_bins(values)) / len(values)


def error_tradeoff(phrases: Sequence[Judged]) -> list[tuple[float, float]]:
    """Percent of (right phrases rejected, wrong ones accepted) as the threshold rises (Kawahara 1998, Fig. 4)."""
    right = sorted(phrase.score for phrase in phrases if phrase.right)
    wrong = sorted(phrase.score for phrase in phrases if not phrase.right)
    if not right or not wrong:
        return []
    return [
        (100 * bisect_left(right, threshold) / len(right), 100 * (1 - bisect_left(wrong, threshold) / len(wrong)))
        for threshold in [float("-inf"), *dict.fromkeys(right), float("inf")]
    ]
