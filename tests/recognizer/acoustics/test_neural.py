"""The neural ear, on synthetic speech."""

import numpy as np
import pytest

from recognizer.acoustics.neural import encoder
from recognizer.acoustics.neural.ear import SHIPPED, NeuralEar
from recognizer.acoustics.neural.encoder import Encoder
from recognizer.base.errors import PhrasewiseError

SENTENCE = "the weather in spring is hard to predict"


@pytest.fixture
def encoded(monkeypatch):
    """The seconds of each stretch that the encoder is given."""
    lengths, encode = [], Encoder.encode
    monkeypatch.setattr(
        Encoder, "encode", lambda self, sound: lengths.append(len(sound) / 16000) or encode(self, sound)
    )
    return lengths


def test_only_speech_is_encoded_and_never_much_at_once(recognizer, speak, encoded):
    sentence = speak(SENTENCE)
    recognizer.listen(np.tile(np.pad(sentence, 5 * 16000), 8))
    assert max(encoded) <= 8 and sum(encoded) < 8 * (len(sentence) / 16000 + 0.5)


def test_a_live_turn_is_not_encoded_over_again(recognizer, speak, encoded):
    first = np.pad(speak(SENTENCE), (0, 8000))
    recognizer.listen(np.concatenate([first, speak("Boston")]), recognizer.listen(first))
    assert len(encoded) == 2 and encoded[1] < 1.5


def test_the_pretrained_decoder_writes_ordinary_talk(recognizer, speak):
    written = recognizer.ear.transcribe(recognizer.listen(speak(SENTENCE, "rms")))
    assert " ".join(word.text for word in written.words).lower().rstrip(".") == SENTENCE


def test_another_encoder_is_refused(tmp_path, monkeypatch):
    (tmp_path / "encoder_model.ort").write_bytes(b"another model")
    monkeypatch.setattr(encoder, "MOONSHINE", encoder.MOONSHINE._replace(folder=str(tmp_path)))
    with pytest.raises(PhrasewiseError, match="not the pretrained model that phrasewise was trained for"):
        NeuralEar()


def test_our_weights_are_small_and_hold_no_pickle():
    assert sum(path.stat().st_size for path in SHIPPED.iterdir()) < 15e6
    assert {path.suffix for path in SHIPPED.iterdir()} == {".onnx", ".npz"}
    with np.load(SHIPPED / "facts.npz", allow_pickle=False) as facts:
        assert all(facts[name].dtype != object for name in facts)
