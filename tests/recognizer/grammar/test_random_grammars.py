"""The network against a plain reading of what templates mean, which shares no code with the LR parser."""

import random

import pytest

from recognizer.grammar.cfg import Grammar
from recognizer.grammar.expression import Alt, Opt, Repeat, RuleRef, Seq, Tag, Word
from recognizer.grammar.network import Network
from recognizer.grammar.parses import MOST_PARSES

LONGEST = 5
RULES = "xyz"


def random_expression(rng, depth, tagged):
    kind = rng.choice("wwr" if depth == 0 else "wrsssaaao*")
    if kind == "w":
        word = Word(rng.choice("ab"))
        return Seq((word, Tag("t", rng.choice("12")))) if tagged and rng.random() < 0.4 else word
    if kind == "r":
        return RuleRef(rng.choice(RULES))
    items = tuple(random_expression(rng, depth - 1, tagged) for _ in range(rng.choice([0, 2, 2, 2, 2, 3, 3])))
    if kind in "sa":
        return Seq(items) if kind == "s" else Alt(items)
    item = random_expression(rng, depth - 1, tagged)
    return Opt(item) if kind == "o" else Repeat(item, rng.randrange(3))


def join(left, right):
    return {(a + b, s + t) for a, s in left for b, t in right if len(a + b) <= LONGEST}


def denotation(part, known):
    """The pairs of a sentence and its tags that an expression stands for, given those of the rules."""
    found = {("", "")}
    match part:
        case Word(text):
            return {(text, "")}
        case Tag(_, value):
            return {("", value)}
        case RuleRef(name):
            return known[name]
        case Alt(items):
            return set().union(*(denotation(item, known) for item in items))
        case Opt(item):
            return found | denotation(item, known)
        case Seq(items):
            for item in items:
                found = join(found, denotation(item, known))
        case Repeat(item, minimum):
            once = denotation(item, known)
            for count in range(minimum + LONGEST):
                found = join(found, once) | (found if count >= minimum else set())
    return found


def random_case(seed, tagged):
    rng = random.Random(seed)
    rules = {name: random_expression(rng, 3, tagged) for name in RULES}
    known = {name: set() for name in RULES}
    while (grown := {name: denotation(rules[name], known) for name in RULES}) != known:
        known = grown
    return Network(Grammar(RuleRef("x"), rules)), known["x"]


@pytest.mark.parametrize("first_seed", range(0, 400, 100))
def test_network_accepts_exactly_the_language(first_seed, sentences):
    for seed in range(first_seed, first_seed + 100):
        network, expected = random_case(seed, tagged=False)
        assert sentences(network, LONGEST) == {" ".join(text) for text, _ in expected}, seed


def test_parses_are_exactly_the_meanings():
    checked = 0
    for seed in range(120):
        network, expected = random_case(seed, tagged=True)
        for text in {text for text, _ in expected}:
            meanings = {tags for other, tags in expected if other == text}
            found = ["".join(value for _, value in parse.tags) for parse in network.parses(tuple(text))]
            assert len(found) == len(set(found)) == min(len(meanings), MOST_PARSES), (seed, text)
            assert set(found) <= meanings, (seed, text)
            checked += len(found)
    assert checked > 1000


def test_no_node_is_a_dead_end():
    for seed in range(200):
        network, _ = random_case(seed, tagged=False)
        nodes = {network.start}
        for _ in range(LONGEST):
            nodes = {target for node in nodes for target in network.arcs(node).values()}
            assert all(network.arcs(node) or network.is_final(node) for node in nodes), seed
