"""Runs the chosen search over an array of scores."""

import threading
from collections.abc import Callable
from weakref import WeakKeyDictionary, WeakValueDictionary

import numpy as np

from recognizer.acoustics.hmm import PhoneModels
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.analysis import vocabulary
from recognizer.grammar.fsa import Approximation
from recognizer.interface.language import Language, WordNetwork
from recognizer.interface.settings import Search
from recognizer.lexicon.lexicon import Lexicon
from recognizer.search import hmm_lr, one_pass, word_lattice
from recognizer.search.detection import detect
from recognizer.search.graph import Graph, Trees
from recognizer.search.lattice import PhraseLattice
from recognizer.search.n_best import as_lattice, salvaged

GRAPH_BYTES = 64 << 20  # kept between utterances, over all languages; the least recently used graphs go first
MOST_GRAPHS = 64


class Searcher:
    """Keeps the graphs that its searches grow. A search writes in its graph, so each that runs at once has its own."""

    def __init__(self, model: PhoneModels) -> None:
        self._model = model
        self.graphs: dict[Graph, tuple[Language, Search]] = {}  # those that are not in use, oldest first
        self._trees: WeakKeyDictionary[Lexicon, Trees] = WeakKeyDictionary()  # those that some graph has
        self._lock = threading.Lock()

    def find_phrases(
        self, search: Search, scores: np.ndarray, language: Language, width: float = 1.0
    ) -> tuple[PhraseLattice, float]:
        """The phrase lattice, and the mean number of hypotheses that were active in a frame."""
        with self._lock:
            graph = next((each for each, use in reversed(self.graphs.items()) if use == (language, search)), None)
            if graph:
                del self.graphs[graph]
            trees = self._trees.setdefault(language.lexicon, WeakValueDictionary())
        if graph is None:
            pronounce = pronouncer(language.lexicon, self._model)
            graph = Graph(_network(search, language), pronounce, self._model.topology, search == "phrases", trees)
        found = _run(search, graph, scores, language, width)
        with self._lock:
            self.graphs[graph] = language, search
            while len(self.graphs) > MOST_GRAPHS or sum(kept.nbytes for kept in self.graphs) > GRAPH_BYTES:
                del self.graphs[next(iter(self.graphs))]
        return found


def _run(
    search: Search, graph: Graph, scores: np.ndarray, language: Language, width: float
) -> tuple[PhraseLattice, float]:
    sink = np.concatenate([[0], np.cumsum(scores[:, -1])])
    if search == "hmm-lr":
        paths, active = hmm_lr.search(graph, scores, width)
        return as_lattice(paths, sink[-1]), active
    trellis = one_pass.search(graph, scores, width)
    if search == "lattice":
        lattice = as_lattice(word_lattice.parse(graph, trellis, language.sentences, width), sink[-1])
    elif search == "fsa":
        lattice = salvaged(detect(graph, trellis, sink), language)
    else:
        lattice = detect(graph, trellis, sink)
    return lattice, trellis.active_per_frame


def _network(search: Search, language: Language) -> WordNetwork:
    """What constrains a search while it listens."""
    if search == "fsa":
        return Approximation(language.sentences)
    if search == "lattice":
        return word_lattice.WordLoop(vocabulary(language.sentences))
    return language.phrases if search == "phrases" else language.sentences


def pronouncer(lexicon: Lexicon, model: PhoneModels) -> Callable[[str], list[tuple[int, ...]]]:
    """Gives a word's pronunciations in the model's phones."""
    numbers = {phone: number for number, phone in enumerate(model.phones)}

    def pronounce(word: str) -> list[tuple[int, ...]]:
        try:
            return [tuple(numbers[phone] for phone in way) for way in lexicon.pronunciations(word) if way]
        except KeyError as error:
            cause = f"{word!r} is pronounced with {error}, which is not a phone of the acoustic model"
            raise PhrasewiseError(cause, hint="give the model's own dictionary with --dict") from None

    return pronounce
