import itertools
import json
import pickle
import shutil
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from recognizer.acoustics.gaussian.ear import GaussianEar
from recognizer.acoustics.neural.ear import NeuralEar
from recognizer.adaptation.baum_welch import Counts, state_occupancy
from recognizer.adaptation.gaussian import estimate_means
from recognizer.base.errors import PhrasewiseError
from recognizer.lexicon.dictionary import model_folder
from recognizer.models.adapted import model_bytes
from recognizer.models.loading import load_model
from recognizer.verification.statistics import shipped_statistics


def test_forward_backward_sums_over_all_paths():
    rng = np.random.default_rng(0)
    scores, moves = rng.normal(size=(6, 3)), np.log(rng.dirichlet([2, 2], 3))
    expected = np.zeros((6, 3))
    for steps in (steps for steps in itertools.product((0, 1), repeat=5) if sum(steps) == 2):
        path = np.cumsum((0, *steps))
        expected[range(6), path] += np.exp(scores[range(6), path].sum() + moves[path[:-1], steps].sum())
    assert state_occupancy(scores, moves) == pytest.approx(expected / expected[0].sum())


def test_the_transform_moves_phones_that_were_never_heard(model):
    counts, moved = Counts(model.means.shape), 0.9 * model.means + 2
    counts.occupancy[2:30] = 100
    counts.sums[2:30] = 100 * moved[2:30]
    assert estimate_means(model, counts)[35] == pytest.approx(moved[35], abs=0.05)


def test_no_speech_changes_nothing(model):
    assert estimate_means(model, Counts(model.means.shape)) == pytest.approx(model.means, abs=1e-3)


def saved(path, base=Path("gaussian")):
    loaded = load_model(base)
    path.write_bytes(
        model_bytes(loaded._replace(ear=GaussianEar(replace(loaded.ear.model, means=loaded.ear.model.means + 0.5))))
    )
    return path


def test_a_saved_model_opens_whole(model, tmp_path):
    loaded = load_model(saved(tmp_path / "a.model"))
    assert np.allclose(loaded.ear.model.means, model.means + 0.5, atol=1e-3)
    assert loaded.statistics == shipped_statistics("gaussian")


def test_a_model_remembers_the_folder_that_it_was_adapted_from(tmp_path):
    base = shutil.copytree(model_folder() / "en-us", tmp_path / "base")
    path = saved(tmp_path / "a.model", base)
    assert load_model(path).folder == base
    shutil.rmtree(base)
    with pytest.raises(PhrasewiseError, match="no longer at"):
        load_model(path)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "upgrade phrasewise"),
        ({"base_digest": "0"}, "another acoustic model"),
        ({"phones": {"AA": {"llr_deviation": 0}}}, "damaged"),
        ({"phones": 3}, "damaged"),
    ],
)
def test_a_model_that_cannot_be_trusted_is_refused(tmp_path, change, message):
    with zipfile.ZipFile(saved(tmp_path / "a.model")) as old, zipfile.ZipFile(tmp_path / "b.model", "w") as new:
        new.writestr("model.json", json.dumps(json.loads(old.read("model.json")) | change))
        new.writestr("shifts.bin", old.read("shifts.bin"))
    with pytest.raises(PhrasewiseError, match=message):
        load_model(tmp_path / "b.model")


@pytest.mark.parametrize("data", [b"", b"PK\3\4 cut short", pickle.dumps({"version": 1})])
def test_other_files_are_no_models(tmp_path, data):
    (tmp_path / "a.model").write_bytes(data)
    with pytest.raises(PhrasewiseError, match=r"a\.model: this is not an adapted model"):
        load_model(tmp_path / "a.model")


def test_a_saved_neural_model_opens_whole(recognizer, speak, tmp_path):
    size = recognizer.listen(speak("Boston")).features.hidden.shape[1]
    transform = np.random.default_rng(0).normal(0, 0.01, (size + 1, size)).astype(np.float32)
    (tmp_path / "a.model").write_bytes(model_bytes(load_model()._replace(ear=NeuralEar(transform=transform))))
    assert np.array_equal(load_model(tmp_path / "a.model").ear.transform, transform)
