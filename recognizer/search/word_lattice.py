"""Word-lattice parsing, the baseline of Moore et al. 1989: recognize with no grammar, and parse afterwards."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping

from recognizer.interface.language import WordNetwork
from recognizer.search import weights
from recognizer.search.detection import word_graph
from recognizer.search.graph import Graph
from recognizer.search.lattice import Word, best_distinct
from recognizer.search.n_best import N_BEST, Path
from recognizer.search.one_pass import Trellis

LATTICE_BEAM = 200.0  # acoustic nats below the best path with no grammar
NODES_PER_VERTEX = 30  # parser configurations that go on from one vertex
PATHS_PER_NODE = 3  # word strings in one of them


class WordLoop:
    """The network of no grammar: any word may follow any other."""

    start = 0

    def __init__(self, words: Iterable[str]) -> None:
        self._arcs = dict.fromkeys(words, 1)

    def arcs(self, node: int) -> Mapping[str, int]:
        return self._arcs

    def is_final(self, node: int) -> bool:
        return node != self.start


def parse(graph: Graph, trellis: Trellis, network: WordNetwork, width: float) -> list[Path]:
    """The N best paths that the network accepts, in the lattice that a search over a `WordLoop` has left."""
    lattice = word_graph(graph, trellis, LATTICE_BEAM * width)
    if lattice is None:
        return []
    at = trellis.ends[[end for end, _ in lattice.vertices]]
    frames, lefts, branches = at["frame"].tolist(), at["phone"].tolist(), trellis.ends["branch"]
    vocabulary_size = len(graph.network.arcs(graph.network.start))
    leaving = defaultdict(list)
    for (target, source, end), shortfall in zip(lattice.edges, lattice.shortfalls, strict=True):
        leaving[source].append((target, end, shortfall))
    paths: dict[int, dict[int, list[Path]]] = defaultdict(lambda: defaultdict(list))  # by vertex and network node
    for vertex in sorted(leaving, key=frames.__getitem__):
        if frames[vertex] == 0:
            paths[vertex][network.start].append(Path(float(at["score"][0]), ()))
        reached = [(node, best_distinct(found, PATHS_PER_NODE)) for node, found in paths.pop(vertex, {}).items()]
        reached = sorted(reached, key=lambda pair: -pair[1][0].score)[: math.ceil(NODES_PER_VERTEX * width)]
        if reached:
            for target, end, shortfall in leaving[vertex]:
                unit = graph.unit(branches[end])
                word = Word(
                    unit.text, frames[vertex], frames[target], unit.phones, lefts[vertex], lattice.vertices[target][1]
                )
                for node, found in reached:
                    arcs = network.arcs(node)
                    if not unit.text:
                        paths[target][node] += [Path(score - shortfall, words) for score, words in found]
                    elif unit.text in arcs:
                        # The loop's prior for the word is exchanged for the grammar's.
                        gain = weights.GRAMMAR_SCALE * math.log(vocabulary_size / len(arcs)) - shortfall
                        paths[target][arcs[unit.text]] += [Path(score + gain, (*words, word)) for score, words in found]
    return best_distinct([path for node, found in paths[0].items() if network.is_final(node) for path in found], N_BEST)
