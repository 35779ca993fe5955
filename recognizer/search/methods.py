"""Runs the chosen search over an array of scores, keeping on the language whatever it builds."""

from collections.abc import Callable

import numpy as np

from recognizer.acoustics.model import AcousticModel
from recognizer.errors import PhrasewiseError
from recognizer.language import Language, WordNetwork
from recognizer.lattice import PhraseLattice
from recognizer.search import one_pass
from recognizer.search.detection import detect
from recognizer.search.graph import Graph
from recognizer.settings import Search


def find_phrases(
    search: Search, scores: np.ndarray, language: Language, model: AcousticModel, width: float
) -> tuple[PhraseLattice, float]:
    """The phrase lattice, and the mean number of hypotheses that were active in a frame."""
    recurrent = search == "phrases"
    graph = _graph(language, model, search, lambda: language.phrases if recurrent else language.sentences, recurrent)
    trellis = one_pass.search(graph, scores, width)
    sink = np.concatenate([[0], np.cumsum(scores[:, -1])])
    return detect(graph, trellis, sink), trellis.active_per_frame


def _graph(
    language: Language, model: AcousticModel, search: Search, network: Callable[[], WordNetwork], recurrent: bool
) -> Graph:
    if (model, search) not in language.cache:
        language.cache[model, search] = Graph(network(), pronouncer(language, model), model.topology, recurrent)
    graph: Graph = language.cache[model, search]
    return graph


def pronouncer(language: Language, model: AcousticModel) -> Callable[[str], list[tuple[int, ...]]]:
    """Gives a word's pronunciations in the model's phones."""
    numbers = {phone: number for number, phone in enumerate(model.phones)}
    lexicon = language.lexicon

    def pronounce(word: str) -> list[tuple[int, ...]]:
        try:
            return [tuple(numbers[phone] for phone in way) for way in lexicon.pronunciations(word) if way]
        except KeyError as error:
            cause = f"{word!r} is pronounced with {error}, which is not a phone of the acoustic model"
            raise PhrasewiseError(cause, hint="give the model's own dictionary with --dict") from None

    return pronounce
