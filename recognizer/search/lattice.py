"""The phrase lattice: what every search hands to verification and to the sentence decoder.

Scores are natural-log probabilities on the scale of the grammar (acoustic log-likelihoods are scaled down to it), so
greater is better and a prior can simply be added. Time is counted in frames for speech and in tokens for typed text.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar


class Word(NamedTuple):
    """One word over the times `start` to `end` (exclusive). A spoken word also has its phones and its neighbours'."""

    text: str
    start: int
    end: int
    phones: tuple[int, ...] = ()
    left: int = -1
    right: int = -1


@dataclass(frozen=True, eq=False)
class Candidate:
    """An edge of the lattice: a phrase of the grammar or, with no words, a stretch of silence or other speech.

    `skip_score` is the score of passing over the same stretch as other speech; None where that is no option.
    """

    source: int
    target: int
    words: tuple[Word, ...]
    score: float
    skip_score: float | None = None

    @property
    def text(self) -> tuple[str, ...]:
        return tuple(word.text for word in self.words)


class PhraseLattice(NamedTuple):
    """A graph from vertex 0 to vertex `final`, in which every candidate has `source < target`."""

    candidates: Sequence[Candidate]
    final: int


Scored = TypeVar("Scored", bound=tuple[float, tuple[Word, ...]])


def best_distinct(paths: Iterable[Scored], count: int) -> list[Scored]:
    """The best path of each word string, best first. A path is a pair of a score and words."""
    best: dict[tuple[str, ...], Scored] = {}
    for path in sorted(paths, key=lambda path: -path[0]):
        best.setdefault(tuple(word.text for word in path[1]), path)
    return list(best.values())[:count]
