import pytest

from recognizer.grammar.cfg import Grammar
from recognizer.grammar.network import Network
from recognizer.grammar.template import parse_template


@pytest.fixture
def network():
    """Builds a network from a start template, and rules as keywords."""

    def build(start, slots=None, **rules):
        def parsed(templates):
            return {name: parse_template(text) for name, text in templates.items()}

        return Network(Grammar(parse_template(start), parsed(rules), parsed(slots or {})))

    return build


@pytest.fixture
def sentences():
    """Lists a network's sentences of up to `longest` words."""

    def listed(network, longest=8):
        found, paths = set(), [((), network.start)]
        for words, node in paths:
            if network.is_final(node):
                found.add(" ".join(words))
            if len(words) < longest:
                paths += [((*words, word), target) for word, target in network.arcs(node).items()]
        return found

    return listed
