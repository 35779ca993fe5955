"""Whole-sentence hypotheses, and how they become the phrase lattice that the later stages read."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from recognizer.interface.language import Language
from recognizer.search import weights
from recognizer.search.lattice import Candidate, PhraseLattice, Word
from recognizer.search.lattice_parser import WordEdge, parse_lattice

N_BEST = 30  # word strings; many of them mean the same


class Path(NamedTuple):
    score: float  # acoustic nats, with the scaled priors
    words: tuple[Word, ...]


def as_lattice(paths: Sequence[Path], sink: float) -> PhraseLattice:
    """One candidate for each path, best first. `sink` is the acoustic sink's score of the whole utterance."""
    scale = weights.GRAMMAR_SCALE
    skip = weights.skip_score(sink, paths[0].score) if paths else None
    return PhraseLattice([Candidate(0, 1, path.words, path.score / scale, skip) for path in paths], 1)


def salvaged(lattice: PhraseLattice, language: Language) -> PhraseLattice:
    """Replaces each word string that is no sentence by the phrases found in it, and its other words by skips."""
    leaving = defaultdict(list)
    for candidate in lattice.candidates:
        leaving[candidate.source].append(
            (candidate, bool(candidate.words) and not language.sentences.accepts(candidate.text))
        )
    # The vertices inside such a string are numbered between its source and the next vertex.
    numbers = [0]
    for vertex in range(lattice.final):
        numbers.append(numbers[-1] + 1 + sum(len(each.words) + 1 for each, broken in leaving[vertex] if broken))
    candidates = []
    for vertex, found in leaving.items():
        free = numbers[vertex] + 1
        for candidate, broken in found:
            source, target, words = numbers[vertex], numbers[candidate.target], candidate.words
            if not broken:
                candidates.append(Candidate(source, target, words, candidate.score, candidate.skip_score))
                continue
            candidates.append(Candidate(source, free, (), candidate.score))
            candidates += _phrases(words, free, language)
            candidates.append(Candidate(free + len(words), target, (), 0.0))
            free += len(words) + 1
    return PhraseLattice(candidates, numbers[lattice.final])


def _phrases(words: tuple[Word, ...], first: int, language: Language) -> list[Candidate]:
    """The phrases in a word string whose vertices start at `first`, and a way to skip each word."""
    edges = [WordEdge(n, n + 1, word.text) for n, word in enumerate(words)]
    return [
        Candidate(first + phrase.source, first + phrase.target, words[phrase.source : phrase.target], phrase.score)
        for phrase in parse_lattice(language.phrases, edges, len(words), weights.PHRASE)
    ] + [Candidate(first + n, first + n + 1, (), weights.SINK) for n in range(len(words))]
