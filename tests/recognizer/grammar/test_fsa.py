import pytest

from recognizer.grammar.fsa import Approximation


def test_a_rule_may_be_left_by_the_wrong_door(network, sentences):
    exact = network("a <x> b | c <x> d", x="x | y")
    extra = sentences(Approximation(exact)) - sentences(exact)
    assert extra == {"a x d", "a y d", "c x b", "c y b"}


def test_nesting_is_no_longer_counted(network, sentences):
    approximation = Approximation(network("<x>", x="a <x> b | c"))
    assert {"c", "a c b", "a a c b", "a c b b"} <= sentences(approximation)
    once = approximation.arcs(approximation.start)["a"]
    assert approximation.arcs(once)["a"] == once


@pytest.mark.parametrize("rule", ["[a] <x> b | c", "<x> <x> | a | ", "(a | b <x>)* c", "<x>"])
def test_no_sentence_is_lost(network, sentences, rule):
    exact = network("<x>", x=rule)
    assert sentences(Approximation(exact), 6) >= sentences(exact, 6)
