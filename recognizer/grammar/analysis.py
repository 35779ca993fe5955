"""Figures and pictures of a grammar, for its designer."""

import math
import random
from collections.abc import Iterator
from typing import NamedTuple

from recognizer.grammar.network import Network
from recognizer.grammar.productions import START

LONGEST_SAMPLE = 40  # words; a walk that gets longer is given up
PERPLEXITY_SAMPLES = 200
_WORDS_PER_LABEL = 4


class Size(NamedTuple):
    """The size of a context-free grammar: its nonterminals, their productions and its distinct words."""

    rules: int
    productions: int
    words: int


def size(network: Network) -> Size:
    counts = [len(bodies) for bodies in network.productions.bodies if bodies]
    return Size(len(counts), sum(counts), len(vocabulary(network)))


def vocabulary(network: Network) -> list[str]:
    """Every word of some sentence, in alphabetical order."""
    return sorted(network.words)


def sample_sentences(network: Network, count: int, seed: int = 0) -> list[tuple[str, ...]]:
    """Up to `count` different sentences. Each choice of the grammar is taken evenly, so lists do not crowd the rest."""
    rng = random.Random(seed)
    found: dict[tuple[str, ...], None] = {}
    for _ in range(20 * count):
        if len(found) < count and (sentence := _derive(network, rng)):
            found[sentence] = None
    return list(found)


def perplexity(network: Network) -> float:
    """The geometric mean of the number of choices at each word and at the end (Kita 1995, section 3.1).

    The paper's test set is here a seeded sample of the grammar's own sentences.
    """
    logs = [
        math.log(len(network.arcs(node)) + network.is_final(node))
        for sentence in sample_sentences(network, PERPLEXITY_SAMPLES)
        for node in network.path(sentence) or ()
    ]
    return math.exp(sum(logs) / len(logs)) if logs else 1.0


def graphviz(network: Network, most_nodes: int = 100) -> str:
    """The nodes nearest the start, in the DOT language. Arcs to all others lead to one node labelled `...`."""
    return "\n".join(["digraph network {", *(f"  {line};" for line in _statements(network, most_nodes)), "}", ""])


def _derive(network: Network, rng: random.Random) -> tuple[str, ...] | None:
    bodies = network.productions.bodies
    words: list[str] = []
    pending: list[object] = [START] if bodies[START] else []
    for _ in range(100 * LONGEST_SAMPLE):
        if not pending:
            return tuple(words)
        part = pending.pop()
        if isinstance(part, int):
            pending += reversed(rng.choice(bodies[part]))
        elif isinstance(part, str):
            words.append(part)
            if len(words) > LONGEST_SAMPLE:
                break
    return None


def _statements(network: Network, most_nodes: int) -> Iterator[str]:
    yield "rankdir=LR"
    nodes, names = [network.start], {network.start: "0"}
    for node in nodes:
        yield f"{names[node]} [shape={'doublecircle' if network.is_final(node) else 'circle'}]"
        labels: dict[str, list[str]] = {}
        for word, target in network.arcs(node).items():
            if target not in names and len(nodes) < most_nodes:
                names[target] = str(len(nodes))
                nodes.append(target)
            labels.setdefault(names.get(target, '"..."'), []).append(word.replace("\\", "\\\\").replace('"', '\\"'))
        for name, words in labels.items():
            if len(words) > _WORDS_PER_LABEL + 1:
                words[_WORDS_PER_LABEL:] = [f"and {len(words) - _WORDS_PER_LABEL} more"]
            label = "\\n".join(words)
            yield f'{names[node]} -> {name} [label="{label}"]'
