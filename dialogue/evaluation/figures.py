"""All the figures of one choice of settings."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from dialogue.evaluation import scoring
from dialogue.evaluation.confidence import calibration_error, judged_values
from dialogue.evaluation.records import Trial
from dialogue.evaluation.scoring import Score
from recognizer.interface.settings import Settings


@dataclass(frozen=True)
class Confidence:
    """Figures on the values heard in audio. A value is sure if a dialogue would take it without confirming it."""

    values: int
    calibration_error: float
    sure: int
    sure_wrong: int
    sure_wrong_percent: float


@dataclass(frozen=True)
class Speed:
    """CPU time without start-up. `effort` holds the means of the search's own counters, for one utterance."""

    audio_s: float
    cpu_s: float
    real_time_factor: float
    effort: dict[str, float]


@dataclass(frozen=True)
class Figures:
    """The figures of one choice of settings. As a dictionary, this is the line that `evaluate --json` prints."""

    settings: Settings
    all: Score
    in_task: Score | None
    categories: dict[str, Score]
    subtasks: dict[str, Score]
    slots: dict[str, Score]
    top_n: list[float]
    errors: int
    confidence: Confidence | None
    speed: Speed | None


def figures_of(trials: Sequence[Trial], settings: Settings) -> Figures:
    in_task = [trial for trial in trials if trial.sample.slots]
    return Figures(
        settings=settings,
        all=scoring.score(trials),
        in_task=scoring.score(in_task) if in_task else None,
        categories=scoring.by_category(trials),
        subtasks=scoring.by_subtask(trials),
        slots=scoring.by_slot(trials),
        top_n=scoring.top_n(trials, settings.n_best),
        errors=sum(trial.failed for trial in trials),
        confidence=_confidence(trials, settings.confirm_below),
        speed=_speed(trials),
    )


def _confidence(trials: Sequence[Trial], confirm_below: float) -> Confidence | None:
    values = judged_values(trials)
    if not values:
        return None
    sure = [(t, slot) for t in trials if t.sample.audio for slot in t.slots if t.is_taken(slot, confirm_below)]
    wrong = sum(not scoring.is_right(trial.sample.slots, trial.slots, slot) for trial, slot in sure)
    return Confidence(len(values), calibration_error(values), len(sure), wrong, 100 * wrong / max(len(sure), 1))


def _speed(trials: Sequence[Trial]) -> Speed | None:
    audio_s = sum(trial.record["audio_s"] for trial in trials)
    if not audio_s:
        return None
    cpu_s = sum(trial.record["listen_cpu_s"] + trial.outcome["cpu_s"] for trial in trials)
    efforts = [trial.outcome["effort"] for trial in trials]
    names = sorted({name for effort in efforts for name in effort})
    means = {name: fmean(effort[name] for effort in efforts if name in effort) for name in names}
    return Speed(audio_s, cpu_s, cpu_s / audio_s, means)
