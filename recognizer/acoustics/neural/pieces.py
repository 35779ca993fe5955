"""Chooses the steps of a recording that are worth encoding, and which of them to encode together."""

from collections.abc import Iterator

import numpy as np

from recognizer.acoustics.utterance import LIKELY_THE_CALLER

SPEECH_LOG_ODDS = 0.0  # of the gate, above which a step is kept
LEAST_STEPS = 3  # in a row, for a sound to be speech
MARGIN_STEPS = 9  # kept on each side of it
LONGEST_STEPS = 400  # of a piece: training had none longer, and the encoder costs more for each further second
SETTLED_STEPS = 75  # a piece of this length has context enough


def speech_steps(log_odds: np.ndarray) -> np.ndarray:
    """The numbers of the steps with the caller's speech, or near it.

    A stretch that is doubtful all through is left out, if the turn has another that is much surer.
    """
    runs = np.convolve(log_odds > SPEECH_LOG_ODDS, np.ones(LEAST_STEPS), "same") == LEAST_STEPS
    reach = MARGIN_STEPS + LEAST_STEPS // 2
    steps = np.flatnonzero(np.convolve(runs, np.ones(2 * reach + 1))[reach:-reach])
    stretches = np.split(steps, np.flatnonzero(np.diff(steps) > 1) + 1) if len(steps) else []
    least = min(LIKELY_THE_CALLER, log_odds.max() / 2)
    return np.concatenate([steps[:0], *(each for each in stretches if log_odds[each].max() >= least)])


def split(steps: np.ndarray, log_odds: np.ndarray) -> Iterator[np.ndarray]:
    """Pieces that are neither too long nor too short, cut where speech is least likely."""
    while len(steps) > LONGEST_STEPS:
        first, end = LONGEST_STEPS // 3, min(LONGEST_STEPS, len(steps) - LONGEST_STEPS // 3)
        cut = first + int(np.convolve(log_odds[steps[first:end]], np.ones(5), "same").argmin())
        yield steps[:cut]
        steps = steps[cut:]
    if len(steps):
        yield steps
