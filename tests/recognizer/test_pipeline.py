"""The whole recognizer, on synthetic speech."""

import gc
import weakref
from pathlib import Path

import numpy as np
import pocketsphinx
import pytest
import soxr

from recognizer.interface.settings import Settings
from recognizer.lexicon.lexicon import Lexicon
from recognizer.pipeline import Recognizer
from recognizer.search.forced import locate_words

SENTENCE = "well I think I would rather go to Denver for three days if that is possible"


@pytest.fixture(scope="module")
def hear(recognizer, make_language):
    language, semantics = make_language(
        "[to] {city} | {days} days", "to {city}", city="boston | austin | denver", days="two | three | ten"
    )
    return lambda samples, **settings: recognizer.recognize(
        recognizer.listen(samples), language, semantics, Settings(**settings), explain=True
    )


def slots(recognition):
    return {heard.fill.slot: heard.fill.value for heard in recognition.hypotheses[0].heard}


def test_key_phrases_are_found_amid_other_speech(hear, speak):
    assert slots(hear(speak(SENTENCE))) == {"city": "denver", "days": "three"}


def test_by_telephone_too(hear, speak):
    samples = soxr.resample(soxr.resample(speak(SENTENCE, "rms"), 16000, 8000), 8000, 16000)
    assert slots(hear(samples)) == {"city": "denver", "days": "three"}


@pytest.mark.parametrize("text", ["what is the weather like", "to whom it may concern"])
def test_the_rigid_grammar_accepts_what_verification_rejects(hear, speak, text):
    samples = speak(text)
    assert "city" in slots(hear(samples, method="decoding"))
    assert slots(hear(samples)) == slots(hear(samples, method="decoding+sentence")) == {}


@pytest.mark.parametrize("voice", ["slt", "rms"])
def test_the_lattice_holds_rivals_with_times_and_reasons(hear, speak, voice):
    verdicts = {verdict.words[-1]: verdict for verdict in reversed(hear(speak("Boston", voice)).verdicts)}
    boston, austin = verdicts["boston"], verdicts["austin"]
    assert (boston.kept, boston.shortfall, austin.kept, austin.reason) == (True, 0, False, "lost to 'boston'")
    assert austin.shortfall > 0
    assert [score.phone for score in boston.phones][2:] == ["S", "T", "AH", "N"]
    assert (boston.phones[0].start_s, boston.phones[-1].end_s) == (boston.start_s, boston.end_s)


def test_a_phrase_threshold_drops_phrases_and_says_so(hear, speak):
    recognition = hear(speak("Boston"), phrase_threshold=1.0)
    assert slots(recognition) == {}
    assert all(verdict.reason.startswith("failed verification: CM3") for verdict in recognition.verdicts)


def test_a_transcribed_turn_is_freed_with_no_garbage_collection(hear, speak, monkeypatch):
    scores, listen = [], Recognizer.listen

    def watched(*arguments):
        utterance = listen(*arguments)
        scores.append(weakref.ref(utterance.scores))
        return utterance

    monkeypatch.setattr(Recognizer, "listen", watched)
    gc.disable()
    try:
        assert hear(speak("what is the weather like")).transcribed
        assert scores[0]() is None
    finally:
        gc.enable()


def test_nothing_carries_over_between_utterances(hear, speak):
    first = hear(speak(SENTENCE))
    hear(speak("ten days in Austin", "awb") * 0.1)
    again = hear(speak(SENTENCE))
    assert (again.hypotheses, again.verdicts) == (first.hypotheses, first.verdicts)


@pytest.mark.parametrize("model", ["neural", "gaussian"])
def test_word_times_agree_with_pocketsphinx(model, speak):
    recognizer = Recognizer(Path(model))
    text = "please return the compact before seven tomorrow"
    samples = speak(text, "rms")
    oracle = pocketsphinx.Decoder(lm=None, bestpath=False, loglevel="FATAL")
    oracle.set_align_text(text)
    oracle.start_utt()
    oracle.process_raw((samples * 32767).astype(np.int16).tobytes(), full_utt=True)
    oracle.end_utt()
    theirs = [segment.start_frame for segment in oracle.seg() if segment.word[0].isalpha()]
    utterance = recognizer.listen(samples)
    ours = [
        utterance.frames[word.start]
        for word in locate_words(utterance, [tuple(text.split())], Lexicon(), recognizer.ear.hmms)
    ]
    assert ours[1:] == pytest.approx(theirs[1:], abs=4)  # their first word takes in the silence before it
