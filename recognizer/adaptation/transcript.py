"""Finds where the words of a known transcript lie in an utterance."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import PhoneModels, Topology, word_senones
from recognizer.acoustics.utterance import Utterance
from recognizer.lexicon.lexicon import Lexicon
from recognizer.search import one_pass
from recognizer.search.detection import detect
from recognizer.search.graph import Graph
from recognizer.search.lattice import Word
from recognizer.search.methods import pronouncer
from recognizer.verification.alignment import align

BEAM_WIDTH = 4.0  # times the default
WORST_FIT = -3.0  # nats a frame below the acoustic sink; a transcript that fits worse is not what was said


class Aligned(NamedTuple):
    utterance: Utterance
    words: tuple[Word, ...]


class _Transcript:
    """A word network with one path for each way to say the text."""

    start = 0

    def __init__(self, forms: Sequence[Sequence[str]]) -> None:
        self._arcs: list[dict[str, int]] = [{}]
        self._final = set()
        for form in forms:
            node = self.start
            for word in form:
                if word not in self._arcs[node]:
                    self._arcs[node][word] = len(self._arcs)
                    self._arcs.append({})
                node = self._arcs[node][word]
            self._final.add(node)

    def arcs(self, node: int) -> Mapping[str, int]:
        return self._arcs[node]

    def is_final(self, node: int) -> bool:
        return node in self._final


def locate_words(
    utterance: Utterance, forms: Sequence[Sequence[str]], lexicon: Lexicon, model: PhoneModels
) -> tuple[Word, ...]:
    """Of the ways to say a transcript, the words that were said, with their times and phones; none if none fits."""
    if utterance.silent:
        return ()
    graph = Graph(_Transcript(forms), pronouncer(lexicon, model), model.topology, recurrent=False)
    trellis = one_pass.search(graph, utterance.scores, BEAM_WIDTH)
    last = trellis.ends[(trellis.ends["frame"] == trellis.frames) & (trellis.ends["node"] == graph.arrays.end)]
    if not len(last) or last["score"].max() < WORST_FIT * utterance.speech.sum():
        return ()
    # The backward pass finds the best path first.
    return next((found.words for found in detect(graph, trellis, None).candidates if found.words), ())


def word_states(scores: np.ndarray, word: Word, topology: Topology) -> np.ndarray:
    """The state of each of a word's frames, counted along its phones."""
    senones = word_senones(topology, word.phones, word.left, word.right)
    return align(scores[word.start : word.end], senones, topology.moves[list(word.phones)])[0]
