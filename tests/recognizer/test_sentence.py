import math

import pytest

from recognizer.search.lattice import Candidate, PhraseLattice, Word
from recognizer.search.lattice_parser import WordEdge, parse_lattice
from recognizer.sentence import REFILL_LOG_PRIOR, decode


@pytest.fixture
def trip(make_language):
    return make_language("[to] {city} | {day} | please", city="boston | austin", day="twenty [four] | four | six")


def phrase(text, source, target, score=0.0, skip=None):
    return Candidate(source, target, tuple(Word(word, source, target) for word in text.split()), score, skip)


def decoded(semantics, *candidates, **options):
    lattice = PhraseLattice(candidates, max(candidate.target for candidate in candidates))
    return [(dict(sentence.slots[0]), sentence.score) for sentence in decode(lattice, semantics, 5, **options)]


def test_the_n_best_are_distinct_slot_sets_in_order(trip):
    rivals = phrase("to boston", 0, 1), phrase("boston", 0, 1, -1), phrase("austin", 0, 1, -2, skip=-9)
    assert decoded(trip[1], *rivals, phrase("please", 1, 2)) == [
        ({"city": "boston"}, 0),
        ({"city": "austin"}, -2),
        ({}, -9),
    ]


def test_the_last_value_said_stands(trip):
    found = decoded(trip[1], phrase("four", 0, 1, skip=-9), phrase("", 1, 2), phrase("six", 2, 3, skip=-9))
    assert found[0] == ({"day": "six"}, REFILL_LOG_PRIOR)


def test_twenty_four_is_never_twenty_and_four(trip):
    found = decoded(trip[1], phrase("twenty", 0, 1), phrase("four", 1, 2), phrase("twenty four", 0, 2, -20))
    assert found == [({"day": "twenty four"}, -20)]


def test_a_phrase_that_fails_verification_can_only_be_skipped(trip):
    found = decoded(trip[1], phrase("boston", 0, 1, skip=-5), phrase("six", 1, 2), verify=lambda c: c.text == ("six",))
    assert found == [({"day": "six"}, -5)]


def test_semantic_constraints_rule_sentences_out(trip):
    semantics = trip[1]
    semantics.log_prior = lambda fills: -math.inf if {fill.value for fill in fills} == {"boston", "six"} else 0.0
    found = decoded(semantics, phrase("boston", 0, 1), phrase("austin", 0, 1, -3), phrase("six", 1, 2))
    assert found == [({"city": "austin", "day": "six"}, -3)]


def test_the_lattice_parser_finds_every_phrase(trip):
    edges = [WordEdge(n, n + 1, text) for n, text in enumerate(["go", "to", "", "boston", "twenty", "four"])]
    found = {(c.source, c.target, " ".join(c.text)) for c in parse_lattice(trip[0].phrases, edges, 6, 0.0)}
    assert found == {(1, 4, "to boston"), (3, 4, "boston"), (4, 5, "twenty"), (4, 6, "twenty four"), (5, 6, "four")}
