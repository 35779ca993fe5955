"""Runs the chosen search over an array of scores, keeping on the language whatever it builds."""

from collections.abc import Callable

import numpy as np

from recognizer.acoustics.model import AcousticModel
from recognizer.errors import PhrasewiseError
from recognizer.grammar.analysis import vocabulary
from recognizer.grammar.fsa import Approximation
from recognizer.language import Language, WordNetwork
from recognizer.lattice import PhraseLattice
from recognizer.lexicon.lexicon import Lexicon
from recognizer.search import hmm_lr, one_pass, word_lattice
from recognizer.search.detection import detect
from recognizer.search.graph import Graph
from recognizer.search.n_best import as_lattice, salvaged
from recognizer.settings import Search


def find_phrases(
    search: Search, scores: np.ndarray, language: Language, model: AcousticModel, width: float
) -> tuple[PhraseLattice, float]:
    """The phrase lattice, and the mean number of hypotheses that were active in a frame."""
    if (model, search) not in language.cache:
        network, pronounce = _network(search, language), pronouncer(language.lexicon, model)
        language.cache[model, search] = (
            network,
            Graph(network, pronounce, model.topology, recurrent=search == "phrases"),
        )
    network, graph = language.cache[model, search]
    sink = np.concatenate([[0], np.cumsum(scores[:, -1])])
    if search == "hmm-lr":
        paths, active = hmm_lr.search(graph, scores, width)
        return as_lattice(paths, sink[-1]), active
    trellis = one_pass.search(graph, scores, width)
    if search == "lattice":
        lattice = as_lattice(word_lattice.parse(graph, trellis, network, language.sentences, width), sink[-1])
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


def pronouncer(lexicon: Lexicon, model: AcousticModel) -> Callable[[str], list[tuple[int, ...]]]:
    """Gives a word's pronunciations in the model's phones."""
    numbers = {phone: number for number, phone in enumerate(model.phones)}

    def pronounce(word: str) -> list[tuple[int, ...]]:
        try:
            return [tuple(numbers[phone] for phone in way) for way in lexicon.pronunciations(word) if way]
        except KeyError as error:
            cause = f"{word!r} is pronounced with {error}, which is not a phone of the acoustic model"
            raise PhrasewiseError(cause, hint="give the model's own dictionary with --dict") from None

    return pronounce
