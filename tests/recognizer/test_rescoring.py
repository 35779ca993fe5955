"""The decoder as a verifier. The speech is synthetic."""

import pytest

from recognizer.interface.meaning import Fill
from recognizer.lexicon.lexicon import Lexicon
from recognizer.rescoring import DECODER_WEIGHT, rescored
from recognizer.search.lattice import Candidate
from recognizer.sentence import Said, Sentence
from recognizer.transcript import Transcript

SENTENCE = "I would like to fly to Boston next week"


@pytest.fixture
def transcript(recognizer, speak):
    utterance = recognizer.listen(speak(SENTENCE, "rms"))
    return Transcript(utterance, recognizer.ear.transcribe(utterance), Lexicon(), recognizer.ear.hmms)


def city(transcript, name):
    """In the place of the transcript's own."""
    own = next(each.word for each in transcript.placed if each.word.text == "boston")
    return (own if name == "boston" else own._replace(text=name, phones=own.phones[1:]),)


def sentence(score, words):
    return Sentence(score, (Said(Fill("city", words[0].text, 0, 1), Candidate(0, 1, words, score)),))


def test_words_cost_more_the_less_they_sound_like_what_was_said(transcript):
    boston, austin, chicago = (transcript.distance(city(transcript, name)) for name in ("boston", "austin", "chicago"))
    assert boston == 0 < austin < chicago


def test_forcing_the_decoders_own_words_costs_next_to_nothing(recognizer, speak):
    written = recognizer.ear.transcribe(recognizer.listen(speak(SENTENCE, "rms")))
    for first in range(len(written.words) - 1):
        assert written.distance(first, first + 1, [written.words[first].text.lower()]) < 1


@pytest.mark.parametrize(("lead", "winner"), [(0.9, "boston"), (1.1, "austin")])
def test_the_decoder_overturns_a_narrow_lead_and_not_a_wide_one(transcript, lead, winner):
    austin, boston = city(transcript, "austin"), city(transcript, "boston")
    sentences = [sentence(lead * DECODER_WEIGHT * transcript.distance(austin), austin), sentence(0.0, boston)]
    assert rescored(sentences, transcript, lambda said: said.words)[0].said[0].fill.value == winner


def test_a_transcript_that_lacks_a_value_does_not_veto_it(transcript):
    sentences = [sentence(0.1, city(transcript, "chicago")), Sentence(0.0)]
    assert rescored(sentences, transcript, lambda said: said.words) == sentences
