"""The neural ear, on synthetic speech."""

import numpy as np
import pytest

from recognizer.acoustics.neural import encoder
from recognizer.acoustics.neural.decoder import Steps
from recognizer.acoustics.neural.ear import SHIPPED, NeuralEar
from recognizer.acoustics.neural.encoder import Encoder
from recognizer.acoustics.neural.pieces import speech_steps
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


def share_kept(recognizer, first, then):
    """Of the speech that follows a pause."""
    frames = recognizer.listen(np.concatenate([first, np.zeros(8000, np.float32), then])).frames
    return (frames * 160 >= len(first) + 8000).sum() * 160 / len(then)


def below(quiet, loud, db):
    return quiet * np.float32(loud.std() / quiet.std() * 10 ** (-db / 20))


@pytest.mark.parametrize(("caller", "other"), [("slt", "rms"), ("rms", "slt"), ("awb", "slt"), ("slt", "awb")])
def test_a_quieter_talker_is_not_encoded(recognizer, speak, caller, other):
    order = speak("I would like a large coffee", caller)
    assert share_kept(recognizer, order, below(speak(SENTENCE, other), order, 14)) < 0.2


@pytest.mark.parametrize("voice", ["slt", "rms", "awb"])
def test_a_caller_who_goes_on_softly_is_heard(recognizer, speak, voice):
    order = speak("I would like a large coffee", voice)
    assert share_kept(recognizer, order, below(speak("and a little bit of sugar", voice), order, 10)) > 0.8


def test_a_doubtful_stretch_is_left_out_only_beside_a_sure_one():
    pause, doubtful, sure = np.full(50, -6.0), np.full(20, 1.0), np.full(20, 8.0)
    assert 60 in speech_steps(np.concatenate([pause, doubtful, pause]))
    assert 60 in speech_steps(np.concatenate([pause, doubtful, sure]))
    kept = speech_steps(np.concatenate([pause, doubtful, pause, sure]))
    assert 60 not in kept and 130 in kept
    assert not len(speech_steps(pause))


def test_a_live_turn_is_not_encoded_over_again(recognizer, speak, encoded):
    first = np.pad(speak(SENTENCE), (0, 8000))
    recognizer.listen(np.concatenate([first, speak("Boston")]), recognizer.listen(first))
    assert len(encoded) == 2 and encoded[1] < 1.5


def test_the_pretrained_decoder_writes_ordinary_talk(recognizer, speak):
    written = recognizer.ear.transcribe(recognizer.listen(speak(SENTENCE, "rms")))
    assert " ".join(word.text for word in written.words).lower().rstrip(".") == SENTENCE


@pytest.mark.parametrize("guess", [SENTENCE, "a large latte", SENTENCE.replace(" the ", " a big ")])
def test_a_guess_saves_passes_where_it_is_right_and_changes_no_word(recognizer, speak, monkeypatch, guess):
    passes, read = [], Steps.read
    monkeypatch.setattr(Steps, "read", lambda *given: passes.append(given) or read(*given))
    written = recognizer.ear.transcribe(recognizer.listen(speak(SENTENCE, "rms")), guess=guess.split())
    assert " ".join(word.text for word in written.words).lower().rstrip(".") == SENTENCE
    assert (len(passes) < len(written.words) / 2) == (guess != "a large latte")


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
