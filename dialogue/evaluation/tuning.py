"""Thresholds that make a dialogue cheapest, given what a wrong value costs.

The unit of cost is one question asked again. Each recording is really recognized under every `reject_below`, because
dropping a value can bring another hypothesis to the top. `confirm_below` does not change what is recognized.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from dialogue.evaluation.records import Trial
from dialogue.evaluation.scoring import is_right, score
from recognizer.interface.settings import Settings

CONFIRMATION_COST = 0.25  # A yes or no is quicker and safer than answering again.
FOLDS = 5
_REJECT_GRID = (0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_CONFIRM_GRID = (*_REJECT_GRID, 0.93, 0.95, 0.97, 0.98, 0.99, 0.995, 1.0)


class Thresholds(NamedTuple):
    reject_below: float
    confirm_below: float


@dataclass(frozen=True)
class Outlay:
    """The cost and accuracy that a pair of thresholds leads to. The counts are of values, not of utterances."""

    cost: float  # for one utterance, on average
    false_accepts: int  # wrong, and taken without confirmation
    confirmations: int
    asked_again: int  # said by the caller, but missed or turned down when confirmed
    semantic: float | None


@dataclass(frozen=True)
class Tuning:
    thresholds: Thresholds
    current: Outlay
    fitted: Outlay  # on the utterances that chose the thresholds, and so too good
    cross_validated: Outlay  # each fold under the thresholds that the others chose
    folds: int
    by_speaker: bool


def sweep(settings: Settings) -> tuple[Settings, ...]:
    """The settings that `tune` needs records of; the current ones come first."""
    return tuple(replace(settings, reject_below=low) for low in dict.fromkeys((settings.reject_below, *_REJECT_GRID)))


def tune(trials: Sequence[Trial], settings: Settings, false_accept: float) -> Tuning:
    """Picks and cross-validates thresholds. It needs two trials or more, from a plan with `sweep(settings)`."""
    current = Thresholds(settings.reject_below, settings.confirm_below)
    outcome_of = {swept.reject_below: number for number, swept in enumerate(sweep(settings))}
    grid = [Thresholds(low, high) for low in outcome_of for high in _CONFIRM_GRID if low <= high]
    # Of equally cheap thresholds the nearest to the current ones win: change nothing without evidence.
    grid = sorted([current, *grid], key=lambda pair: abs(pair[0] - current[0]) + abs(pair[1] - current[1]))

    def turns(some: Iterable[Trial], pair: Thresholds) -> list[tuple[Trial, float]]:
        number = outcome_of[pair.reject_below]
        return [(trial._replace(outcome=trial.record["outcomes"][number]), pair.confirm_below) for trial in some]

    folds, by_speaker = _folds(trials)
    costs = {pair: [_cost(_counts(turns(fold, pair)), false_accept) for fold in folds] for pair in grid}

    def cheapest(without: int | None) -> Thresholds:
        return min(grid, key=lambda pair: sum(cost for fold, cost in enumerate(costs[pair]) if fold != without))

    best = cheapest(None)
    held_out = [turn for number, fold in enumerate(folds) for turn in turns(fold, cheapest(number))]
    return Tuning(
        thresholds=best,
        current=_outlay(turns(trials, current), false_accept),
        fitted=_outlay(turns(trials, best), false_accept),
        cross_validated=_outlay(held_out, false_accept),
        folds=len(folds),
        by_speaker=by_speaker,
    )


def settings_file(thresholds: Thresholds, false_accept: float) -> str:
    return (
        f"# Written by `phrasewise tune --cost {false_accept:g}`. Name this file under `include` in the task.\n"
        f"settings:\n  reject_below: {thresholds.reject_below:g}\n  confirm_below: {thresholds.confirm_below:g}\n"
    )


def _folds(trials: Sequence[Trial]) -> tuple[list[list[Trial]], bool]:
    """Splits the trials into folds, and says whether it did so by speaker. One speaker's are split by recording."""
    samples = [trial.sample for trial in trials]
    recordings = [str(sample.audio) for sample in samples]
    speakers = [sample.speaker or recording for sample, recording in zip(samples, recordings, strict=True)]
    keys = next(keys for keys in (speakers, recordings, [sample.id for sample in samples]) if len(set(keys)) > 1)
    groups: dict[str, list[Trial]] = {}
    for trial, key in zip(trials, keys, strict=True):
        groups.setdefault(key, []).append(trial)
    folds: list[list[Trial]] = [[] for _ in range(min(FOLDS, len(groups)))]
    for group in sorted(groups.values(), key=len, reverse=True):
        min(folds, key=len).extend(group)
    return folds, keys is speakers and any(sample.speaker for sample in samples)


def _counts(turns: Iterable[tuple[Trial, float]]) -> tuple[int, int, int]:
    """False accepts, confirmations and questions asked again, from each trial and its `confirm_below`."""
    false_accepts = confirmations = asked_again = 0
    for trial, confirm_below in turns:
        expected, got = trial.sample.slots, trial.slots
        sure = {slot for slot in got if trial.is_taken(slot, confirm_below)}
        false_accepts += sum(not is_right(expected, got, slot) for slot in sure)
        confirmations += len(got) - len(sure)
        asked_again += sum(not is_right(expected, got, slot) for slot in expected if slot not in sure)
    return false_accepts, confirmations, asked_again


def _cost(counts: tuple[int, int, int], false_accept: float) -> float:
    false_accepts, confirmations, asked_again = counts
    return false_accept * false_accepts + CONFIRMATION_COST * confirmations + asked_again


def _outlay(turns: Sequence[tuple[Trial, float]], false_accept: float) -> Outlay:
    counts = _counts(turns)
    return Outlay(_cost(counts, false_accept) / len(turns), *counts, score(trial for trial, _ in turns).semantic)
