import shutil

import numpy as np
import pytest
from scipy.special import logsumexp
from scipy.stats import multivariate_normal, norm

from recognizer.acoustics.gaussian import scoring
from recognizer.acoustics.gaussian.channel import Channel, NarrowChannel
from recognizer.acoustics.gaussian.model import load_sphinx_model
from recognizer.acoustics.gaussian.scoring import Scorer
from recognizer.acoustics.hmm import word_senones
from recognizer.base.errors import PhrasewiseError
from recognizer.base.products import product
from recognizer.lexicon.dictionary import model_folder


def plain_score(model, frame, senone):
    phone = np.searchsorted(model.hmms.first_senone, senone, "right") - 1
    deviations = np.sqrt(np.maximum(model.variances[phone], 1e-4))
    densities = norm.logpdf(frame[:, None], model.means[phone], deviations).sum(axis=-1)
    return logsumexp(densities, b=model.weights[:, :, senone], axis=1).sum()


@pytest.fixture(scope="module")
def frames(model):
    return model.means[[2, 19, 30], :, 7].transpose(1, 0, 2) + 1.0


def test_scores_are_the_mixtures_of_the_model(model, frames, monkeypatch):
    monkeypatch.setattr(scoring, "GAUSSIAN_BEAM", 1e3)
    scores = Scorer(model, Channel(model.front_end)).scores(frames)
    for t, senone in [(0, 10), (1, 2500), (2, 5125), (2, 0)]:
        assert scores[t, senone] == pytest.approx(plain_score(model, frames[:, t], senone), abs=0.02)


def test_the_gaussian_beam_hardly_moves_the_likely_states(model, frames):
    for t, row in enumerate(Scorer(model, Channel(model.front_end)).scores(frames)[:, :-1]):
        assert row.max() == pytest.approx(plain_score(model, frames[:, t], row.argmax()), abs=0.5)


def test_a_narrow_channel_sees_each_gaussians_marginal(model, monkeypatch):
    monkeypatch.setattr("recognizer.acoustics.gaussian.channel.RIPPLE_VARIANCE", 0.0)
    channel = NarrowChannel(model.front_end)
    mean, variance, p = model.means[5, 0, 3], model.variances[5, 0, 3], channel.projection
    frame = (mean + 3) @ p
    expected = multivariate_normal(mean @ p, p.T * variance @ p).logpdf(frame)
    assert channel.terms(frame) @ channel.coefficients(mean, variance) == pytest.approx(expected, abs=1e-2)
    assert channel.cepstra(frame, mean, variance) @ p == pytest.approx(frame)


def test_a_phone_sounds_different_after_another_word(model):
    t, s, n, uw = (model.hmms.phones.index(name) for name in ("T", "S", "N", "UW"))
    after_s, after_n = (word_senones(model.hmms.topology, (t, uw), left, s)[0] for left in (s, n))
    assert after_s[0] != after_n[0]
    assert all(model.hmms.first_senone[t] <= senone < model.hmms.first_senone[t + 1] for senone in (*after_s, *after_n))


@pytest.mark.parametrize("name", ["mdef", "means", "sendump", "transition_matrices", "feat.params"])
def test_a_damaged_or_missing_model_file_is_named(tmp_path, name):
    folder = shutil.copytree(model_folder() / "en-us", tmp_path / "model")
    (folder / name).write_bytes((folder / name).read_bytes()[:140] if name != "feat.params" else b"-feat s2_4x")
    with pytest.raises(PhrasewiseError, match=f"{name}: damaged or unsupported"):
        load_sphinx_model(folder)
    (folder / name).unlink()
    with pytest.raises(PhrasewiseError, match=f"{name}: cannot read"):
        load_sphinx_model(folder)


@pytest.mark.parametrize("line", ["-wlen 0.032", "-frate 80", "-alpha 0", "-round_filters no", "-transform htk"])
def test_a_front_end_that_is_not_ours_is_refused_by_name(tmp_path, line):
    folder = shutil.copytree(model_folder() / "en-us", tmp_path / "model")
    (folder / "feat.params").write_text(f"{(folder / 'feat.params').read_text()}\n{line}\n")
    with pytest.raises(PhrasewiseError, match=line):
        load_sphinx_model(folder)


@pytest.mark.parametrize(
    "shapes", [((1000, 257), (257, 125)), ((3, 5376, 27), (3, 27, 32)), ((149, 750), (2, 750, 13)), ((0, 4), (4, 2))]
)
def test_a_product_in_tiles_is_the_product(shapes):
    left, right = (np.random.default_rng(0).normal(size=shape) for shape in shapes)
    assert np.allclose(product(left, right), left @ right)
