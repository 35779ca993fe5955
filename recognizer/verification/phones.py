"""The likelihood-ratio test of each phone against its anti-phone (Kawahara 1998, IV-A).

An anti-phone has three states, like a phone. Each is an equal mixture of that state of the phones in its cohort: the
context-independent models that lie closest to it.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import word_senones
from recognizer.acoustics.utterance import Ear
from recognizer.search.alignment import align
from recognizer.search.lattice import Word

COHORT_SIZE = 8
PAUSE_FRAMES = 5  # before a word, that the test of its onset looks at
_OWN_STATES = np.arange(3)[None]  # of an anti-phone, as columns of its scores


class PhoneTest(NamedTuple):
    phone: int
    start: int
    end: int
    llr: float  # per frame, against the anti-phone (equation 2)
    fit: float  # per frame, against the acoustic sink


def cohorts(ear: Ear) -> np.ndarray:
    """[phone, member]: the phones of speech that sound most like each phone."""
    distance = ear.phone_distances().astype(float)
    distance[:, ear.hmms.pauses] = np.inf
    np.fill_diagonal(distance, np.inf)
    return np.argsort(distance, axis=1, kind="stable")[:, :COHORT_SIZE]


class PhoneTester:
    def __init__(self, ear: Ear) -> None:
        self.phones = ear.hmms.phones
        self._topology = ear.hmms.topology
        self._rivals = self._topology.senones[cohorts(ear)]

    def test(self, scores: np.ndarray, word: Word) -> list[PhoneTest]:
        phones, scores = np.array(word.phones), scores[word.start : word.end]
        moves = self._topology.moves[phones]
        path, total = align(scores, word_senones(self._topology, word.phones, word.left, word.right), moves)
        rivals = scores[np.arange(len(path))[:, None, None], self._rivals[phones[path // 3]]]
        anti = np.log((np.exp(rivals, dtype=float).sum(axis=1) + 1e-300) / COHORT_SIZE).astype(np.float32)
        tests, edges = [], np.searchsorted(path, 3 * np.arange(len(phones) + 1)).tolist()
        for n, (start, end) in enumerate(pairwise(edges)):
            own = float(total[end - 1] - (total[start - 1] + moves[n - 1, 2, 1] if n else 0.0))
            other = float(align(anti[start:end], _OWN_STATES, moves[n : n + 1])[1][-1])
            llr, fit = (own - other) / (end - start), own / (end - start)
            tests.append(PhoneTest(word.phones[n], word.start + start, word.start + end, llr, fit))
        return tests

    def onset_lead(self, scores: np.ndarray, word: Word) -> float:
        """Nats by which a word after a pause fits better with its first phone than without; infinite if no pause.

        A weak first sound is easily found in the pause's last frames, which makes "Boston" of "Austin".
        """
        topology, silence = self._topology, self._topology.silence
        if word.left != silence or len(word.phones) < 2 or word.start < PAUSE_FRAMES:
            return math.inf
        totals = []
        for phones in (word.phones, word.phones[1:]):
            senones = np.vstack([topology.senones[silence], word_senones(topology, phones, silence, word.right)])
            moves = topology.moves[[silence, *phones]]
            totals.append(align(scores[word.start - PAUSE_FRAMES : word.end], senones, moves)[1][-1])
        return float(totals[0] - totals[1])
