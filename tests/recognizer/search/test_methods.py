"""The searches of the sentence grammar against one another, on made-up scores and on synthetic speech."""

import numpy as np
import pytest

from recognizer.acoustics.hmm import word_senones
from recognizer.search import hmm_lr, weights
from recognizer.search.graph import Graph
from recognizer.search.methods import Searcher, pronouncer
from recognizer.sentence import decode

SEARCHES = ["one-pass", "hmm-lr", "fsa", "lattice"]
WIDE_OPEN = 1e4


@pytest.fixture
def language_of(make_language):
    slots = {"city": "boston | denver | new york", "days": "two | three | ten"}
    return lambda sentence: make_language(f"{{city}} | {{days}} | {sentence}", sentence, **slots)


def scores_of(text, language, hmms, frames_a_state=3):
    """Scores in which the states of these words, between silences, stand out in turn."""
    silence = hmms.topology.silence
    words = [(silence,), *(pronouncer(language.lexicon, hmms)(word)[0] for word in text.split()), (silence,)]
    edges = [(silence,), *words, (silence,)]
    states = [word_senones(hmms.topology, w, edges[n][-1], edges[n + 2][0]).ravel() for n, w in enumerate(words)]
    path = np.repeat(np.concatenate(states), frames_a_state)
    scores = np.full((len(path), hmms.n_senones + 1), -6, np.float32)
    scores[np.arange(len(path)), path] = 0
    return scores


def slots_heard(search, scores, language, semantics, hmms):
    lattice, active = Searcher(hmms).find_phrases(search, scores, language)
    assert active > 0
    return [dict(sentence.slots[0]) for sentence in decode(lattice, semantics, 5)]


@pytest.mark.parametrize("seed", range(6))
def test_wide_open_hmm_lr_finds_the_one_pass_path(hmms, language_of, seed):
    language, semantics = language_of("[to] {city} [for {days} [days]]")
    scores = np.random.default_rng(seed).normal(0, 8, (70, hmms.n_senones + 1)).astype(np.float32)
    graph = Graph(language.sentences, pronouncer(language.lexicon, hmms), hmms.topology, recurrent=False)
    paths, _ = hmm_lr.search(graph, scores, WIDE_OPEN, duration_control=False)
    lattice, _ = Searcher(hmms).find_phrases("one-pass", scores, language, WIDE_OPEN)
    [best] = decode(lattice, semantics, 1)
    assert paths[0].words == best.phrases[0].words
    assert paths[0].score / weights.GRAMMAR_SCALE == pytest.approx(best.score, abs=1e-3)


@pytest.mark.parametrize("search", SEARCHES)
def test_each_search_hears_synthetic_speech(recognizer, hmms, language_of, speak, search):
    scores = recognizer.listen(speak("to new york for three days")).scores
    heard = slots_heard(search, scores, *language_of("[to] {city} [for {days} days]"), hmms)
    assert heard[0] == {"city": "new york", "days": "three"}


@pytest.mark.parametrize("search", SEARCHES)
def test_speech_too_short_for_any_sentence_gives_nothing(hmms, language_of, search):
    scores = np.zeros((7, hmms.n_senones + 1), np.float32)
    assert not any(slots_heard(search, scores, *language_of("to {city}"), hmms))


def test_hmm_lr_gives_the_n_best_of_an_endless_grammar(hmms, language_of):
    language, _semantics = language_of("{days}+")
    lattice, _ = Searcher(hmms).find_phrases("hmm-lr", scores_of("two ten three", language, hmms), language)
    texts, scores = zip(*((each.text, each.score) for each in lattice.candidates), strict=True)
    assert texts[0] == ("two", "ten", "three") and len(set(texts)) == len(texts) > 3
    assert list(scores) == sorted(scores, reverse=True)


def test_duration_control_charges_for_unlikely_lengths(hmms, language_of):
    language, _semantics = language_of("{city}")
    graph = Graph(language.sentences, pronouncer(language.lexicon, hmms), hmms.topology, recurrent=False)

    def charge(frames_a_state):
        scores = scores_of("boston", language, hmms, frames_a_state)
        free, controlled = (hmm_lr.search(graph, scores, duration_control=on)[0][0].score for on in (False, True))
        return free - controlled

    assert charge(20) > 3 * charge(3) > 0


def test_only_fsa_hears_a_string_outside_the_grammar_and_keeps_its_slots(hmms, language_of):
    language, semantics = language_of("to {city} please | from {city} for {days}")
    scores = scores_of("to denver for ten", language, hmms)
    exact, _ = Searcher(hmms).find_phrases("one-pass", scores, language)
    assert all(language.sentences.accepts(each.text) for each in exact.candidates if each.words)
    lattice, _ = Searcher(hmms).find_phrases("fsa", scores, language)
    [best] = decode(lattice, semantics, 1)
    assert [phrase.text for phrase in best.phrases] == [("denver",), ("ten",)]
