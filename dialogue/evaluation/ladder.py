"""The settings that `--compare` and `--report` run on each recording, beside those that the user chose."""

from dataclasses import replace
from typing import get_args

from recognizer.interface.settings import METHODS, Measure, Settings

# From where each measure rejects nothing to where it rejects most right phrases.
PHRASE_THRESHOLDS: dict[Measure, tuple[float, ...]] = {
    "cm1": (-3, -2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2, 3),
    "cm2": (-3, -2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2, 3),
    "cm3": (-3, -2, -1.5, -1.2, -1, -0.8, -0.6, -0.4, -0.2),
    "cm4": (0, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9),
}


def comparison(settings: Settings) -> list[Settings]:
    """Every method (Kawahara et al. 1998, Table II, and the other papers' searches), and every measure (Table I)."""
    ladder = []
    for method in METHODS:
        for measure in get_args(Measure) if method == "detection+phrase" else [settings.measure]:
            threshold = settings.phrase_threshold if measure == settings.measure else None
            ladder.append(replace(settings, method=method, measure=measure, phrase_threshold=threshold))
    return ladder


def threshold_sweep(settings: Settings) -> list[Settings]:
    """Detection with phrase verification at rising thresholds (Kawahara et al. 1998, Fig. 6)."""
    thresholds = PHRASE_THRESHOLDS[settings.measure]
    return [replace(settings, method="detection+phrase", phrase_threshold=threshold) for threshold in thresholds]
