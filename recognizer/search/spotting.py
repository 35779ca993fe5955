"""Spots names in speech, however they are pronounced: each letter may stand for any of its usual sounds.

A name is a chain of *places*, one for each letter of a rare word and one for a whole common word. A place has *arcs*,
the ways to say it; an arc has three *states* for each of its phones, and none if it is silent. A state scores a frame
as well as the best of its senones does, so the scores suit ranking, and the best names are to be verified afterwards.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import PhoneModels
from recognizer.base.kernels import lean_kernel
from recognizer.lexicon.lexicon import Lexicon
from recognizer.search.lattice import Word
from recognizer.search.weights import GRAMMAR_SCALE

BACKGROUND = -0.5  # nats a frame that other speech scores
BEAM = 90.0  # nats below other speech, at which a path is dropped
SPELLING_SCALE = 0.5 * GRAMMAR_SCALE  # acoustic nats for one nat of a sound's log-probability


class Spotted(NamedTuple):
    number: int  # of the name
    words: tuple[Word, ...]
    score: float  # nats of prior, against other speech
    oddness: float  # nats by which its sounds are less likely than the likeliest


class _Chains(NamedTuple):
    """Each `first_` array has one more entry than there are owners, so that the next entry is an owner's end."""

    first_place: np.ndarray  # [name + 1]
    first_arc: np.ndarray  # [place + 1]
    first_state: np.ndarray  # [arc + 1]
    prior: np.ndarray  # [arc], in acoustic nats
    plain: np.ndarray  # [state]: 3 * phone + its number within the phone


class Spotter:
    def __init__(self, names: Sequence[Sequence[str]], lexicon: Lexicon, hmms: PhoneModels) -> None:
        numbers = {phone: number for number, phone in enumerate(hmms.phones)}
        places = [[(n, place) for n, word in enumerate(name) for place in lexicon.sounds(word)] for name in names]
        arcs = [arc for name in places for _, place in name for arc in place]
        self._names, self._unknown, self._plain_of = names, hmms.topology.unknown, hmms.plain_of
        self._word_of = [n for name in places for n, _ in name]
        self._chains = _Chains(
            _firsts(map(len, places)),
            _firsts(len(place) for name in places for _, place in name),
            _firsts(3 * len(phones) for phones, _ in arcs),
            np.array([SPELLING_SCALE * prior for _, prior in arcs], np.float32),
            np.array([3 * numbers[phone] + n for phones, _ in arcs for phone in phones for n in range(3)], np.int16),
        )

    def spot(self, scores: np.ndarray, is_edge: np.ndarray, is_free: np.ndarray, most: int) -> list[Spotted]:
        """The best names, each where it fits best. It lies on frames that are free, and begins and ends at an edge.

        `is_edge` has one more entry than there are frames.
        """
        chains, plain = self._chains, np.full((len(scores), self._plain_of.max() + 1), -np.inf, np.float32)
        _best_of_variants(scores, self._plain_of, is_free, plain)
        longest = int(np.diff(chains.first_place).max()) + 1
        states, entered = np.empty(len(chains.plain), np.float32), np.empty(len(chains.plain), np.int32)
        work = (plain, is_edge, states, entered, np.empty(longest, np.float32))
        back, ends = np.empty((len(is_edge), longest, 2), np.int32), np.empty((len(self._names), 2), np.float32)
        _viterbi(chains, 0, len(self._names), *work, back, ends)
        found = []
        for number in np.argsort(-ends[:, 0], kind="stable")[:most].tolist():
            if ends[number, 0] > -np.inf:
                _viterbi(chains, number, number + 1, *work, back, ends)
                found.append(self._traced(number, back, *ends[number].tolist()))
        return [each for each in found if all(word.phones for word in each.words)]

    def _traced(self, number: int, back: np.ndarray, score: float, end: float) -> Spotted:
        chains, frame, steps = self._chains, int(end), []
        for place in reversed(range(*chains.first_place[number : number + 2])):
            arc, start = back[frame, place - chains.first_place[number] + 1].tolist()
            steps.append((self._word_of[place], arc, start, frame))
            frame = start
        words = []
        for n, group in groupby(reversed(steps), key=lambda step: step[0]):
            own = list(group)
            plain = (chains.plain[chains.first_state[arc] : chains.first_state[arc + 1] : 3] for _, arc, *_ in own)
            phones = tuple((np.concatenate(list(plain)) // 3).tolist())
            words.append(Word(self._names[number][n], own[0][2], own[-1][3], phones, self._unknown, self._unknown))
        oddness = -float(sum(chains.prior[arc] for _, arc, *_ in steps)) / SPELLING_SCALE
        return Spotted(number, tuple(words), score / GRAMMAR_SCALE, oddness)


def _firsts(sizes: Iterator[int]) -> np.ndarray:
    return np.array([0, *accumulate(sizes)], np.int32)


@lean_kernel
def _best_of_variants(scores: np.ndarray, plain_of: np.ndarray, is_free: np.ndarray, plain: np.ndarray) -> None:
    for t in range(len(scores)):
        if is_free[t]:
            for senone in range(len(plain_of)):
                plain[t, plain_of[senone]] = max(plain[t, plain_of[senone]], scores[t, senone] - BACKGROUND)


@lean_kernel
def _viterbi(
    chains: _Chains,
    first: int,
    end: int,
    plain: np.ndarray,
    is_edge: np.ndarray,
    states: np.ndarray,
    entered: np.ndarray,
    nodes: np.ndarray,
    back: np.ndarray,
    ends: np.ndarray,
) -> None:
    """Searches the names `first` to `end`. Node n lies before a name's place n, and time t before frame t.

    `back` [time, node] gets the arc that led there and the time at which it was entered, for the last of the names.
    `ends` [name] gets the best score and its time.
    """
    for name in range(first, end):
        base, size = chains.first_place[name], chains.first_place[name + 1] - chains.first_place[name]
        states[chains.first_state[chains.first_arc[base]] : chains.first_state[chains.first_arc[base + size]]] = -np.inf
        nodes[:], ends[name, 0], reach = -np.inf, -np.inf, 0
        for t in range(len(is_edge)):
            nodes[0] = 0.0 if is_edge[t] else -np.inf
            arriving, furthest = -np.inf, 0
            for n in range(size):
                if n >= reach and nodes[n] < -BEAM:
                    nodes[n + 1] = -np.inf
                    continue
                arriving = -np.inf
                for arc in range(chains.first_arc[base + n], chains.first_arc[base + n + 1]):
                    head, tail = chains.first_state[arc], chains.first_state[arc + 1] - 1
                    entry = nodes[n] + chains.prior[arc]
                    leaving, since = (states[tail], entered[tail]) if tail >= head else (entry, t)
                    if leaving > arriving:
                        arriving, back[t, n + 1, 0], back[t, n + 1, 1] = leaving, arc, since
                    for s in range(tail, head - 1, -1) if t < len(plain) else range(0):
                        before, since = (states[s - 1], entered[s - 1]) if s > head else (entry, t)
                        if before > states[s]:
                            states[s], entered[s] = before, since
                        states[s] += plain[t, chains.plain[s]]
                        if states[s] < -BEAM:
                            states[s] = -np.inf
                        else:
                            furthest = n + 1
                nodes[n + 1] = arriving
            reach = furthest
            if is_edge[t] and nodes[size] > ends[name, 0]:
                ends[name, 0], ends[name, 1] = nodes[size], t
