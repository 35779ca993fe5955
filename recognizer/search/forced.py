"""Finds where the words of a known text lie in an utterance."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import PhoneModels, Topology, word_senones
from recognizer.acoustics.utterance import Utterance
from recognizer.lexicon.lexicon import Lexicon
from recognizer.search import one_pass
from recognizer.search.alignment import align
from recognizer.search.detection import detect
from recognizer.search.graph import Graph
from recognizer.search.lattice import Word
from recognizer.search.methods import pronouncer

BEAM_WIDTH = 4.0  # times the default
SLACK_BEAM_WIDTH = 1.5  # where parts may be missing: a misfit can be passed over, and far more paths are open
WORST_FIT = -3.0  # nats a frame below the acoustic sink; a transcript that fits worse is not what was said

Forms = Sequence[Sequence[str]]  # the ways to say a part of the text


class Aligned(NamedTuple):
    utterance: Utterance
    words: tuple[Word, ...]


class _Text:
    """A word network for parts in a row. A word is labelled with the number of its part: "3 boston".

    With `slack`, so many parts in a row may be missing, and so may all after any part.
    """

    start = 0

    def __init__(self, parts: Sequence[Forms], slack: int) -> None:
        self._arcs: list[dict[str, int]] = [{}]
        firsts: list[dict[str, int]] = [{} for _ in parts]
        ends: list[set[int]] = [{self.start}]
        for number, forms in enumerate(parts):
            ends.append(set())
            for form in filter(None, forms):
                arcs = firsts[number]
                for word in form:
                    if (node := arcs.setdefault(f"{number} {word}", len(self._arcs))) == len(self._arcs):
                        self._arcs.append({})
                    arcs = self._arcs[node]
                ends[-1].add(node)
        for number, nodes in enumerate(ends):
            for node in nodes:
                for following in firsts[number : number + 1 + slack]:
                    self._arcs[node] |= following
        self._final = set[int]().union(*ends[1:]) if slack else ends[-1]

    def arcs(self, node: int) -> Mapping[str, int]:
        return self._arcs[node]

    def is_final(self, node: int) -> bool:
        return node in self._final


def locate_parts(
    utterance: Utterance, parts: Sequence[Forms], lexicon: Lexicon, hmms: PhoneModels, slack: int = 0
) -> tuple[list[tuple[int, Word]], float]:
    """The words that were said, each with the number of its part, and the score of the whole; none if nothing fits."""
    pronounce = pronouncer(lexicon, hmms)
    graph = Graph(_Text(parts, slack), lambda label: pronounce(label.partition(" ")[2]), hmms.topology, False)
    trellis = one_pass.search(graph, utterance.scores, SLACK_BEAM_WIDTH if slack else BEAM_WIDTH)
    last = trellis.ends[(trellis.ends["frame"] == trellis.frames) & (trellis.ends["node"] == graph.arrays.end)]
    if not len(last):
        return [], -np.inf
    # The backward pass finds the best path first.
    words = next((found.words for found in detect(graph, trellis, None, beam=0.0).candidates if found.words), ())
    labels = [word.text.partition(" ") for word in words]
    located = [(int(part), word._replace(text=text)) for word, (part, _, text) in zip(words, labels, strict=True)]
    return located, float(last["score"].max())


def locate_words(utterance: Utterance, forms: Forms, lexicon: Lexicon, hmms: PhoneModels) -> tuple[Word, ...]:
    """Of the ways to say a transcript, the words that were said, with their times and phones; none if none fits."""
    if utterance.silent:
        return ()
    located, score = locate_parts(utterance, [forms], lexicon, hmms)
    return tuple(word for _, word in located) if score >= WORST_FIT * utterance.speech.sum() else ()


def word_path(scores: np.ndarray, word: Word, topology: Topology) -> tuple[np.ndarray, np.ndarray]:
    """The state of each of a word's frames, counted along its phones, and the score up to that frame's end."""
    senones = word_senones(topology, word.phones, word.left, word.right)
    return align(scores[word.start : word.end], senones, topology.moves[list(word.phones)])
