"""The stack decoder that joins phrase candidates into sentences (Kawahara 1998, V-A).

A partial sentence is ranked by its shortfall: how far the best way to finish it falls below the best path of the
whole lattice. That bound is exact for scores and priors, so only the semantic constraints and verification can make
a hypothesis drop back in the stack.
"""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import count
from typing import NamedTuple

from recognizer.interface.meaning import Fill, Reading, Semantics
from recognizer.search.lattice import Candidate, PhraseLattice, Word
from recognizer.search.lattice_parser import LONGEST_PHRASE

REFILL_LOG_PRIOR = -3.0  # of giving a slot a second value
MOST_KEY_WORDS = 4  # beside a value, that give it its slot
SLOT_SETS_PER_VERTEX = 24  # extended at most, beyond the number of sentences asked for


class Said(NamedTuple):
    """A fill and the phrase that it came from."""

    fill: Fill
    phrase: Candidate

    @property
    def words(self) -> tuple[Word, ...]:
        return self.phrase.words[self.fill.first : self.fill.end] or self.phrase.words


class Sentence(NamedTuple):
    """`said` has every value, in order. `phrases` has the fillers too."""

    score: float
    said: tuple[Said, ...] = ()
    phrases: tuple[Candidate, ...] = ()

    @property
    def standing(self) -> tuple[Said, ...]:
        """The values that no later one for the same slot replaces."""
        last = {said.fill.slot: said for said in self.said}
        return tuple(said for said in self.said if said.fill.several or last[said.fill.slot] is said)

    @property
    def slots(self) -> Hashable:
        """Equal for two sentences that give the same answer."""
        single = frozenset({fill.slot: fill.value for fill, _ in self.said if not fill.several}.items())
        return single, tuple((fill.slot, fill.value) for fill, _ in self.said if fill.several)


class _Step(NamedTuple):
    """A way to cross a candidate: by one of its readings or, with none, by skipping it."""

    score: float
    candidate: Candidate
    reading: Reading | None


def decode(
    lattice: PhraseLattice,
    semantics: Semantics,
    n_best: int,
    verify: Callable[[Candidate], bool] | None = None,
    readings: Callable[[Candidate], Sequence[Reading]] | None = None,
) -> list[Sentence]:
    """The best sentences with distinct slot sets.

    `verify` is asked only about the phrases that the search reaches; one that fails can only be skipped.
    `readings` gives what a phrase means where it stands; without it, the same words always mean the same.
    """
    steps, to_go = _steps(lattice, readings or (lambda candidate: semantics.readings(candidate.text)))
    order = count()
    # An entry is a sentence and the rank of the next step to try from its vertex; rank -1 is a finished sentence.
    stack = [(0.0, next(order), 0, 0, Sentence(0.0))]
    extended: set[Hashable] = set()
    visits: Counter[int] = Counter()
    found: dict[Hashable, Sentence] = {}

    def push(sentence: Sentence, vertex: int, rank: int) -> None:
        if vertex == lattice.final:
            score = sentence.score + semantics.log_prior([fill for fill, _ in sentence.said])
            sentence, rank = sentence._replace(score=score), -1
        elif rank < len(steps[vertex]):
            step = steps[vertex][rank]
            score = sentence.score + step.score + to_go[step.candidate.target]
        else:
            return
        if score > -math.inf:
            heapq.heappush(stack, (-score, next(order), vertex, rank, sentence))

    if not steps[0]:
        return [Sentence(0.0)] if lattice.final == 0 else []
    while stack and len(found) < n_best:
        _, _, vertex, rank, sentence = heapq.heappop(stack)
        if rank < 0:
            found.setdefault(sentence.slots, sentence)
            continue
        if rank == 0:
            state = (vertex, sentence.slots)
            if state in extended or (sentence.said and visits[vertex] >= n_best + SLOT_SETS_PER_VERTEX):
                continue
            extended.add(state)
            visits[vertex] += 1
        push(sentence, vertex, rank + 1)
        score, candidate, reading = steps[vertex][rank]
        if reading is None:
            push(sentence._replace(score=sentence.score + score), candidate.target, 0)
        elif not _splits_a_phrase(sentence, candidate, reading, semantics) and (not verify or verify(candidate)):
            push(_extend(sentence, score, candidate, reading), candidate.target, 0)
    return list(found.values())


def _steps(
    lattice: PhraseLattice, readings: Callable[[Candidate], Sequence[Reading]]
) -> tuple[dict[int, list[_Step]], dict[int, float]]:
    """Each vertex's steps, best first, and the best score from each vertex to the end."""
    steps: dict[int, list[_Step]] = defaultdict(list)
    to_go = {lattice.final: 0.0}
    for candidate in sorted(lattice.candidates, key=lambda candidate: -candidate.source):
        if candidate.target not in to_go:
            continue
        if candidate.words:
            ways = [_Step(candidate.score + r.log_prior, candidate, r) for r in readings(candidate)]
        else:
            ways = [_Step(candidate.score, candidate, None)]
        if candidate.skip_score is not None:
            ways.append(_Step(candidate.skip_score, candidate, None))
        for step in ways:
            steps[candidate.source].append(step)
            to_go[candidate.source] = max(to_go.get(candidate.source, -math.inf), step.score + to_go[candidate.target])
    for ways in steps.values():
        ways.sort(key=lambda step: -(step.score + to_go[step.candidate.target]))
    return steps, to_go


def _splits_a_phrase(sentence: Sentence, candidate: Candidate, reading: Reading, semantics: Semantics) -> bool:
    """Whether this would read one value as two in a row, like "twenty" and "four" (Kawahara 1998, III-A)."""
    if not sentence.said or not reading.fills:
        return False
    fill, before = sentence.said[-1]
    if before.target != candidate.source or fill.slot != reading.fills[0].slot:
        return False
    if len(before.words) + len(candidate.words) > LONGEST_PHRASE:
        return False
    fills = len({each.slot for each in reading.fills})
    return any(0 < len(joined.fills) <= fills for joined in semantics.readings(before.text + candidate.text))


def _extend(sentence: Sentence, score: float, candidate: Candidate, reading: Reading) -> Sentence:
    said = sentence.said
    for fill in reading.fills:
        before = next((old for old, _ in reversed(said) if old.slot == fill.slot and not fill.several), fill)
        score += REFILL_LOG_PRIOR * (before.complete and before.value != fill.value)
        said = (*said, Said(fill, candidate))
    return Sentence(sentence.score + score, said, (*sentence.phrases, candidate))


def key_words(said: Said, semantics: Semantics) -> tuple[Word, ...]:
    """A value's words, with as few of its phrase's others as give it its slot: "six spoons", but "(with) sugar"."""
    words, (slot, value, first, end, *_) = said.phrase.words, said.fill
    if end > first:
        for extra in range(min(len(words) - (end - first), MOST_KEY_WORDS) + 1):
            for start in range(max(first - extra, 0), min(first, len(words) - (end - first) - extra) + 1):
                part = words[start : start + end - first + extra]
                readings = semantics.readings(tuple(word.text for word in part))
                if any(fill[:2] == (slot, value) for reading in readings[:1] for fill in reading.fills):
                    return part
    return words if len(words) - (end - first) <= MOST_KEY_WORDS else said.words
