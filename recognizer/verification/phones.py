"""The likelihood-ratio test of each phone against its anti-phone (Kawahara 1998, IV-A).

An anti-phone has three states, like a phone. Each is an equal mixture of that state of the phones in its cohort: the
context-independent models that lie closest to it.
"""

import math
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import word_senones
from recognizer.acoustics.utterance import Ear
from recognizer.base.kernels import kernel
from recognizer.search.alignment import align
from recognizer.search.lattice import Word

COHORT_SIZE = 8
PAUSE_FRAMES = 5  # before a word, that the test of its onset looks at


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
        phones = np.array(word.phones)
        senones = word_senones(self._topology, word.phones, word.left, word.right)
        tests = _test(scores[word.start : word.end], senones, self._topology.moves[phones], self._rivals[phones])
        return [
            PhoneTest(phone, word.start + int(start), word.start + int(end), llr, fit)
            for phone, (start, end, llr, fit) in zip(word.phones, tests.tolist(), strict=True)
        ]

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


@kernel
def _test(scores: np.ndarray, senones: np.ndarray, moves: np.ndarray, rivals: np.ndarray) -> np.ndarray:
    """[phone, (start, end, llr, fit)]. `rivals` is [phone, member, state]."""
    path, total = align(scores, senones, moves)
    tests, own_states = np.empty((len(senones), 4)), np.empty((1, 3), np.int64)
    own_states[0, 0], own_states[0, 1], own_states[0, 2] = 0, 1, 2
    start = 0
    for i in range(len(senones)):
        end = start
        while end < len(path) and path[end] // 3 == i:
            end += 1
        anti = np.empty((end - start, 3), np.float32)
        for t in range(start, end):
            for state in range(3):
                mixture = 1e-300
                for senone in rivals[i, :, state]:
                    mixture += np.exp(np.float64(scores[t, senone]))
                anti[t - start, state] = np.log(mixture / rivals.shape[1])
        own = total[end - 1] - (total[start - 1] + moves[i - 1, 2, 1] if i else 0.0)
        other = align(anti, own_states, moves[i : i + 1])[1][-1]
        tests[i, 0], tests[i, 1] = start, end
        tests[i, 2], tests[i, 3] = (own - other) / (end - start), own / (end - start)
        start = end
    return tests
