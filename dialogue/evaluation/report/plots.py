"""The report's charts, after Figs. 4 to 6 of Kawahara et al. 1998. Each is left out where there is nothing to draw."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import get_args

from dialogue.evaluation.confidence import (
    calibration_bins,
    calibration_error,
    error_tradeoff,
    judged_phrases,
    judged_values,
)
from dialogue.evaluation.figures import Figures
from dialogue.evaluation.plan import MOST_PHRASES
from dialogue.evaluation.records import Trial
from dialogue.evaluation.report.chart import Axis, Points, line_chart
from dialogue.evaluation.report.markup import Markup
from recognizer.interface.settings import Measure

_HISTOGRAM_BINS = 20
_MOST_FALSE_REJECTIONS = 30  # percent: nobody sets a threshold beyond


def plots(trials: Sequence[Trial], measure: Measure, sweep: Sequence[Figures]) -> list[Markup]:
    return [*_tradeoff(trials), *_distributions(trials, measure), *_thresholds(sweep), *_calibration(trials)]


def _tradeoff(trials: Sequence[Trial]) -> Iterator[Markup]:
    series = {}
    for measure in get_args(Measure):
        if points := error_tradeoff(judged_phrases(trials, measure)):
            shown = [point for point in points if point[0] <= _MOST_FALSE_REJECTIONS]
            series[measure.upper()] = [*shown, (_MOST_FALSE_REJECTIONS, shown[-1][1])]
    if series:
        yield line_chart(
            "False alarms against false rejections",
            f"The {MOST_PHRASES} best candidates of each utterance, as each measure's threshold rises. "
            "Lower is better. A candidate is right if its values are in the label.",
            Axis("right phrases rejected, %", 0, _MOST_FALSE_REJECTIONS),
            Axis("wrong phrases accepted, %", 0, 100),
            series,
        )


def _distributions(trials: Sequence[Trial], measure: Measure) -> Iterator[Markup]:
    phrases = [phrase for phrase in judged_phrases(trials, measure) if math.isfinite(phrase.score)]
    scores = [phrase.score for phrase in phrases]
    if len(set(scores)) < 2:
        return
    x = Axis(measure.upper(), min(scores), max(scores))
    series = {}
    for name, right in (("right", True), ("wrong", False)):
        if chosen := [phrase.score for phrase in phrases if phrase.right == right]:
            series[f"{name} ({len(chosen)})"] = _histogram(chosen, x)
    highest = max(share for points in series.values() for _, share in points)
    yield line_chart(
        f"Distributions of {measure.upper()}",
        "The less the right and the wrong key-phrase candidates overlap, the more a threshold can do.",
        x,
        Axis("candidates, %", 0, 1.05 * highest),
        series,
    )


def _histogram(scores: Sequence[float], x: Axis) -> Points:
    counts = Counter(min(int(x.scale(score, 0, _HISTOGRAM_BINS)), _HISTOGRAM_BINS - 1) for score in scores)
    width = (x.high - x.low) / _HISTOGRAM_BINS
    return [
        (x.low + width * edge, 100 * counts[index] / len(scores))
        for index in range(_HISTOGRAM_BINS)
        for edge in (index, index + 1)
    ]


def _thresholds(sweep: Sequence[Figures]) -> Iterator[Markup]:
    series: dict[str, list[tuple[float, float]]] = {}
    for figures in sweep:
        groups = {**figures.categories, "all": figures.all} if len(figures.categories) > 1 else figures.categories
        for name, score in groups.items():
            series.setdefault(name, []).append((figures.settings.phrase_threshold or 0.0, score.semantic or 0.0))
    if series:
        thresholds, accuracies = zip(*(point for points in series.values() for point in points), strict=True)
        yield line_chart(
            "Accuracy against threshold",
            "Detection with phrase verification alone, run again at each phrase_threshold.",
            Axis(f"threshold on {sweep[0].settings.measure.upper()}", min(thresholds), max(thresholds)),
            Axis("semantic accuracy, %", min(0, *accuracies), 100),
            series,
        )


def _calibration(trials: Sequence[Trial]) -> Iterator[Markup]:
    if values := judged_values(trials):
        bins = calibration_bins(values)
        yield line_chart(
            "Calibration",
            f"A confidence of 0.8 should be right 80% of the time (dashed). Expected calibration error: "
            f"{calibration_error(values):.3f}. Values at each point: {', '.join(str(bin.n) for bin in bins)}.",
            Axis("confidence", 0, 1),
            Axis("values right, %", 0, 100),
            {"measured": [(bin.confidence, 100 * bin.accuracy) for bin in bins]},
            guide=[(0, 0), (1, 100)],
        )
