import shutil

import numpy as np
import pytest

from recognizer.base.errors import PhrasewiseError
from recognizer.meaning import encoder

# Every 48th number of the vector that the published model gives, in 32 bits.
PUBLISHED = {
    "my tooth is killing me, my tooth": [-0.04, 0.047, -0.023, 0.003, -0.028, 0.095, 0.091, -0.032],
    "Où est le café? I'd pay $40.50!": [0.035, -0.052, 0.035, 0.071, -0.031, -0.04, 0.076, 0.002],
    "are you open on Saturdays": [0.035, 0.058, -0.056, 0.066, -0.084, 0.053, 0.024, 0.043],
    "zygomorphic " * 100: [-0.108, -0.037, 0.057, -0.02, 0.009, 0.079, 0.08, -0.04],
}


@pytest.mark.parametrize("text", PUBLISHED, ids=lambda text: text[:11])
def test_the_encoder_gives_the_vectors_of_the_published_model(text):
    np.testing.assert_allclose(encoder.sentence_encoder().vector(text)[::48], PUBLISHED[text], atol=0.006)


def test_a_turn_without_words_has_a_vector():
    assert np.linalg.norm(encoder.sentence_encoder().vector("")) == pytest.approx(1)


@pytest.mark.parametrize("name", encoder.DIGESTS)
def test_a_damaged_file_is_named(name, tmp_path, monkeypatch):
    folder = shutil.copytree(encoder.FILES.path(name).parent, tmp_path / "data")
    (folder / name).write_bytes((folder / name).read_bytes()[:-1])
    monkeypatch.setattr(encoder, "FILES", encoder.FILES._replace(folder=str(folder)))
    with pytest.raises(PhrasewiseError, match=rf"(?s){name}.*not the pretrained model"):
        encoder.SentenceEncoder()


@pytest.mark.parametrize(
    "unseen", ["\xad", "\u200b", "\u200c", "\u200d", "\u2060", "\ufeff", "\u200e", "\0", "\ud800"], ids=ascii
)
def test_invisible_characters_change_nothing(unseen):
    tokens = encoder.sentence_encoder().tokens
    assert tokens(f"{unseen}please reim{unseen}burse {unseen}me") == tokens("please reimburse me")


@pytest.mark.parametrize("space", ["\xa0", "\t", "\n", "\u2009", "\u3000"], ids=ascii)
def test_any_space_parts_words(space):
    tokens = encoder.sentence_encoder().tokens
    assert tokens(f"money{space}back") == tokens("money back") != tokens("moneyback")
