"""A network whose gaps are filled is the network of the whole grammar."""

from itertools import product

import pytest

from recognizer.grammar.cfg import Grammar
from recognizer.grammar.network import Network
from recognizer.grammar.spliced import SplicedNetwork
from recognizer.grammar.template import parse_template

LISTS = {"who": "ann {v=1} | ann lee {v=2} | lee {v=3} | lee {v=4} | to {v=5}", "what": "lee [and] ann {v=6}"}
WORDS = ("ann", "lee", "to", "and")


@pytest.mark.parametrize(
    "start", ["{who}", "[to] {who} {t=1} | to ann", "{who}+ [and {what}]", "{who} lee | {what} | ann {who} to"]
)
def test_it_has_the_sentences_arcs_and_meanings_of_the_whole(start):
    lists = {name: parse_template(text) for name, text in LISTS.items()}
    whole = Network(Grammar(parse_template(start), slots=lists))
    outer = Network(Grammar(parse_template(start), slots={name: parse_template(name) for name in lists}))
    spliced = SplicedNetwork(outer, {n: Network(Grammar(each)) for n, each in lists.items() if n in outer.words})
    assert spliced.words == whole.words and list(spliced.arcs(0)) == list(whole.arcs(0))
    for words in (words for length in range(5) for words in product(WORDS, repeat=length)):
        assert spliced.accepts(words) == whole.accepts(words), words
        assert set(spliced.parses(words)) == set(whole.parses(words)), words
