import json
import random

import pytest

from dialogue.evaluation.tuning import sweep, tune
from dialogue.task.loader import load_task
from recognizer.interface.settings import Settings

SETTINGS = Settings(reject_below=0.2, confirm_below=0.9)


@pytest.fixture
def swept(trial):
    """A trial of one value, with what each `reject_below` leaves of it."""

    def make(right, confidence, **sample):
        heard = {"a": ("1" if right else "2", confidence)}
        made = trial({"a": "1"}, heard, **sample)
        made.record["outcomes"] = [
            trial({"a": "1"}, heard if confidence >= one.reject_below else {}).outcome for one in sweep(SETTINGS)
        ]
        return made

    return make


@pytest.mark.parametrize(("cost", "confirm_below"), [(2, 0.75), (10, 0.972)])
def test_calibrated_values_give_the_thresholds_of_decision_theory(swept, cost, confirm_below):
    """Confirming costs 1/4, so it pays above p = 1/4, and as long as (1 - p)(cost - 1) is more than 1/4."""
    rng = random.Random(0)
    confidences = [rng.random() for _ in range(1500)]
    tuned = tune([swept(rng.random() < p, p, audio=f"{n}.wav") for n, p in enumerate(confidences)], SETTINGS, cost)
    assert tuned.thresholds.reject_below == pytest.approx(0.25, abs=0.11)
    assert 1 - tuned.thresholds.confirm_below == pytest.approx(1 - confirm_below, rel=0.6)
    assert tuned.fitted.cost <= min(tuned.current.cost, tuned.cross_validated.cost)


def test_a_speaker_is_never_tested_on_thresholds_that_they_chose(swept):
    trials = [
        swept(who == "clear", 0.96, speaker=who, audio=f"{who}{n}") for who in ("clear", "hoarse") for n in range(9)
    ]
    tuned = tune(trials, SETTINGS, 10)
    assert (tuned.by_speaker, tuned.folds) == (True, 2)
    assert (tuned.fitted.false_accepts, tuned.cross_validated.false_accepts) == (0, 9)


def test_thresholds_stay_where_the_data_say_nothing(swept):
    assert tune([swept(True, 0.99, audio=f"{n}.wav") for n in range(4)], SETTINGS, 10).thresholds == (0.2, 0.9)


def test_a_task_that_includes_the_output_scores_as_tune_said(evaluate, spoken, task_file, tmp_path):
    status, output, _ = evaluate(spoken, "--cost", 100, "-o", tmp_path / "tuned.yaml", "--json", command="tune")
    tuned = json.loads(output)
    task = tmp_path / "trip.yaml"
    task.write_text(task_file.read_text() + "include: [tuned.yaml]\n")
    settings = load_task(task).settings
    assert status == 0
    assert tuned["thresholds"] == {"reject_below": settings.reject_below, "confirm_below": settings.confirm_below}
    figures = json.loads(evaluate(spoken, "--json", task=task)[1])
    assert figures["all"]["semantic"] == tuned["fitted"]["semantic"]
    assert figures["confidence"]["sure_wrong"] == tuned["fitted"]["false_accepts"]


def test_the_line_to_add_names_the_output_from_the_task(evaluate, spoken, task_file, tmp_path):
    task = tmp_path / "task" / "trip.yaml"
    task.parent.mkdir()
    task.write_bytes(task_file.read_bytes())
    output = evaluate(spoken, "-o", tmp_path / "tuned, at last.yaml", task=task, command="tune")[1]
    task.write_text(task_file.read_text() + output.partition("In the task, add: ")[2])
    assert 'include: ["../tuned, at last.yaml"]' in task.read_text()
    load_task(task)


def test_typed_rows_cannot_be_tuned_on(evaluate, typed):
    status, _, notes = evaluate(typed, command="tune")
    assert status == 2
    assert "too few recordings" in notes
