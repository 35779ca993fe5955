import random

import pytest

from dialogue.evaluation import scoring
from dialogue.evaluation.confidence import Judged, calibration_error, error_tradeoff
from dialogue.evaluation.figures import figures_of
from dialogue.evaluation.scoring import Errors
from recognizer.interface.settings import Settings


def test_errors_are_pooled_before_dividing(trial):
    score = scoring.score(
        [
            trial({"a": "1", "b": "2", "c": "3"}, {"a": "1", "b": "9", "d": "4"}),
            trial({"a": "1"}, {"a": "1"}),
        ]
    )
    assert (score.answers, score.substitutions, score.insertions, score.deletions) == (4, 1, 1, 1)
    assert (score.semantic, score.exact) == (25, 50)


def test_out_of_task_speech_has_one_answer(trial):
    score = scoring.score([trial({}, {"a": "1", "b": "2"}), trial({}, {})])
    assert (score.answers, score.insertions, score.semantic) == (2, 1, 50)


@pytest.mark.parametrize("label", [{}, {"a": "1", "b": "2"}])
def test_an_error_row_is_wrong_whatever_its_label(trial, label):
    assert scoring.score([trial(label, {}, status="error")]).semantic == 0


def test_a_slot_that_is_only_inserted_has_no_accuracy(trial):
    slots = scoring.by_slot([trial({"a": "1"}, {"a": "1", "b": "2"}), trial({}, {"a": "3"})])
    assert (slots["a"].insertions, slots["a"].semantic) == (1, 0)
    assert (slots["b"].insertions, slots["b"].semantic) == (1, None)


def test_top_n_counts_whole_answers_of_in_task_rows(trial):
    trials = [trial({"a": "1"}, {"a": "1"}), trial({"a": "1"}, {"a": "2"}, n_best=[{}, {"a": "1"}]), trial({}, {})]
    assert scoring.top_n(trials, 4) == [50, 50, 100, 100]


def test_the_interval_covers_the_truth_when_slots_fail_together():
    rng = random.Random(1)
    covered = 0
    for _ in range(400):
        score = scoring.pool([Errors(3, deletions=3 * (rng.random() < 0.1)) for _ in range(60)])
        covered += score.semantic_interval[0] <= 90 <= score.semantic_interval[1]
    assert 0.92 < covered / 400 < 0.995


def test_a_few_right_answers_are_no_certainty():
    assert scoring.pool([Errors(1)] * 10).semantic_interval == (pytest.approx(67, abs=2), 100)


def test_calibration_error_weights_each_bin_by_its_share():
    values = [Judged(0.95, True)] * 3 + [Judged(0.55, False)]
    assert calibration_error(values) == pytest.approx((3 * 0.05 + 0.55) / 4)


def test_tradeoff_runs_from_accepting_all_to_rejecting_all():
    points = error_tradeoff([Judged(1, False), Judged(2, True), Judged(3, False), Judged(4, True)])
    assert points == [(0, 100), (0, 50), (50, 0), (100, 0)]


def test_figures_count_wrong_values_that_would_not_be_confirmed(trial):
    trials = [trial({"a": "1"}, {"a": (value, sure)}) for value, sure in [("1", 0.99), ("2", 0.9), ("2", 0.89)]]
    figures = figures_of(trials, Settings(confirm_below=0.9))
    assert (figures.confidence.sure, figures.confidence.sure_wrong_percent) == (2, 50)
    assert figures.speed.real_time_factor == pytest.approx(0.01)
