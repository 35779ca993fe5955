"""Finds the phrases in a lattice of words by walking the LR network."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Set
from typing import NamedTuple

from recognizer.interface.language import WordNetwork
from recognizer.search.lattice import Candidate, Word, best_distinct

# Word strings kept for one start, vertex and network node, and words in one phrase: these bound the work on any input.
PATHS_PER_NODE = 8
LONGEST_PHRASE = 64
# A run of digits or letters may start at any of them. The earliest go on: all in a short turn, few in a long one.
STARTS_IN_ALL, FEWEST_STARTS = 3000, 2


class WordEdge(NamedTuple):
    """A word between two vertices, `source < target`. An empty `text` is passed over inside a phrase."""

    source: int
    target: int
    text: str
    score: float = 0.0


def parse_lattice(
    network: WordNetwork, edges: Iterable[WordEdge], final: int, phrase_score: float, firsts: Set[int] | None = None
) -> list[Candidate]:
    """Every path of edges that the network accepts, scored as the sum of its edges plus `phrase_score`.

    With `firsts`, a path may start at those vertices only.
    """
    leaving = defaultdict(list)
    for edge in edges:
        leaving[edge.source].append(edge)
    # vertex -> (first vertex, network node) -> [(score, words)]
    paths: dict[int, dict[tuple[int, int], list[tuple[float, tuple[Word, ...]]]]] = defaultdict(dict)
    candidates, most_starts = [], max(STARTS_IN_ALL // len(firsts), FEWEST_STARTS) if firsts else final + 1
    for vertex in range(final + 1):
        here = paths.pop(vertex, {})
        if firsts is None or vertex in firsts:
            here[vertex, network.start] = [(phrase_score, ())]
        starts = Counter[int]()
        for (first, node), found in sorted(here.items()) if len(here) > most_starts else here.items():
            starts[node] += 1
            if starts[node] > most_starts:
                continue
            arcs = network.arcs(node)
            for score, words in best_distinct(found, PATHS_PER_NODE) if found[1:] else found:
                if words and words[-1].end == vertex and network.is_final(node):
                    candidates.append(Candidate(first, vertex, words, score))
                for edge in leaving[vertex]:
                    if edge.text in arcs and len(words) < LONGEST_PHRASE:
                        longer = (*words, Word(edge.text, vertex, edge.target))
                        paths[edge.target].setdefault((first, arcs[edge.text]), []).append((score + edge.score, longer))
                    elif words and not edge.text:
                        paths[edge.target].setdefault((first, node), []).append((score + edge.score, words))
    return candidates
