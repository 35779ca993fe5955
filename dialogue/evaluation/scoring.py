"""Semantic accuracy (Kawahara et al. 1998, section VI, equation 9). Errors are counted once, pooled, then divided."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from dialogue.evaluation.records import CATEGORIES, Trial
from dialogue.slots.types import as_text
from dialogue.task.model import Item, Slots, SlotValue

_Z_95 = 1.96  # standard deviations that hold 95% of a normal distribution


class Errors(NamedTuple):
    answers: int
    substitutions: int = 0
    insertions: int = 0
    deletions: int = 0

    @property
    def total(self) -> int:
        return self.substitutions + self.insertions + self.deletions


@dataclass(frozen=True)
class Score:
    """The figures of a group of utterances, in percent. `semantic` is None for a slot that no label has."""

    n: int
    answers: int
    substitutions: int
    insertions: int
    deletions: int
    semantic: float | None
    semantic_interval: tuple[float, float] | None
    exact: float
    exact_interval: tuple[float, float]


def comparable(value: SlotValue | Item | None) -> object:
    """Normalizes a value for comparing: case, order and an item's count of 1 make no difference."""
    if isinstance(value, dict):
        return sorted((key, comparable(part)) for key, part in value.items() if part and part != "1")
    if isinstance(value, list):
        return sorted(map(comparable, value), key=str)
    return value and value.casefold().strip(" .,!")


def is_right(expected: Slots, got: Slots, slot: str) -> bool:
    return comparable(expected.get(slot)) == comparable(got.get(slot))


def align(expected: Slots, got: Slots) -> Errors:
    return Errors(
        answers=len(expected),
        substitutions=sum(not is_right(expected, got, slot) for slot in expected.keys() & got.keys()),
        insertions=len(got.keys() - expected.keys()),
        deletions=len(expected.keys() - got.keys()),
    )


def utterance_errors(expected: Slots, got: Slots, failed: bool = False) -> Errors:
    """Counts a row's errors. An out-of-task row has one answer, that nothing is filled; an error row misses it."""
    if expected:
        return align(expected, got)
    return Errors(1, insertions=int(bool(got)), deletions=int(failed))


def errors_of(trial: Trial) -> Errors:
    return utterance_errors(trial.sample.slots, trial.slots, trial.failed)


def pool(utterances: Sequence[Errors]) -> Score:
    pooled = Errors(*map(sum, zip(*utterances, strict=True)))
    semantic = [(errors.total, errors.answers) for errors in utterances]
    exact = [(int(errors.total > 0), 1) for errors in utterances]
    return Score(
        len(utterances),
        *pooled,
        semantic=_accuracy(semantic) if pooled.answers else None,
        semantic_interval=_interval(semantic) if pooled.answers else None,
        exact=_accuracy(exact),
        exact_interval=_interval(exact),
    )


def score(trials: Iterable[Trial]) -> Score:
    return pool([errors_of(trial) for trial in trials])


def by_category(trials: Sequence[Trial]) -> dict[str, Score]:
    """The paper's three categories first, then any of the manifest's own."""
    scores = _grouped(trials, lambda trial: trial.record["category"])
    return {name: scores[name] for name in CATEGORIES if name in scores} | scores


def by_subtask(trials: Sequence[Trial]) -> dict[str, Score]:
    """Scores each subtask on its in-task rows only, so that its figure does not depend on the share of the others."""
    return _grouped([trial for trial in trials if trial.sample.slots], lambda trial: trial.sample.subtask)


def by_slot(trials: Sequence[Trial]) -> dict[str, Score]:
    """Scores each slot on the utterances in which it was expected or filled."""
    groups = defaultdict(list)
    for trial in trials:
        for slot in {**trial.sample.slots, **trial.slots}:
            expected, got = ({slot: side[slot]} if slot in side else {} for side in (trial.sample.slots, trial.slots))
            groups[slot].append(align(expected, got))
    return {slot: pool(groups[slot]) for slot in sorted(groups)}


def top_n(trials: Sequence[Trial], most: int) -> list[float]:
    """Percent of the in-task utterances whose whole answer is among the first 1, 2... `most` (Kita 1990, Table 2)."""
    in_task = [trial for trial in trials if trial.sample.slots]
    return [
        100
        * sum(any(not align(trial.sample.slots, got).total for got in trial.outcome["n_best"][:n]) for trial in in_task)
        / len(in_task)
        for n in range(1, most + 1)
        if in_task
    ]


def confusions(trials: Iterable[Trial]) -> Counter[tuple[str, str | None, str | None]]:
    """How often each (slot, expected, heard) went wrong; None stands for no value."""
    return Counter(
        (slot, as_text(trial.sample.slots.get(slot, "")) or None, as_text(trial.slots.get(slot, "")) or None)
        for trial in trials
        for slot in {**trial.sample.slots, **trial.slots}
        if not trial.failed and not is_right(trial.sample.slots, trial.slots, slot)
    )


def _grouped(trials: Iterable[Trial], key: Callable[[Trial], str]) -> dict[str, Score]:
    groups = defaultdict(list)
    for trial in trials:
        groups[key(trial)].append(trial)
    return {name: score(groups[name]) for name in sorted(groups)}


def _accuracy(counts: Sequence[tuple[float, float]]) -> float:
    """Pools the (errors, answers) of each utterance into one accuracy."""
    return 100 * (1 - sum(errors for errors, _ in counts) / sum(answers for _, answers in counts))


def _interval(counts: Sequence[tuple[float, float]]) -> tuple[float, float]:
    """A 95% interval of `_accuracy`, with the utterance as the unit, because its slots tend to fail together.

    Two right and two wrong utterances are added first (Agresti and Coull 1998), so that ten right out of ten is no
    certainty. Insertions can take semantic accuracy below zero.
    """
    typical = sum(answers for _, answers in counts) / len(counts)
    padded = [*counts, *[(0, typical), (typical, typical)] * 2]
    centre = _accuracy(padded)
    rate = 1 - centre / 100
    spread = math.sqrt(sum((errors - rate * answers) ** 2 for errors, answers in padded))
    margin = 100 * _Z_95 * spread / (typical * len(padded))
    low = centre - margin
    if all(errors <= answers for errors, answers in counts):
        low = max(low, 0.0)
    return min(low, _accuracy(counts)), min(centre + margin, 100.0)
