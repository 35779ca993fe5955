"""The acoustic sink: a model of any English at all, which key-phrases must beat (Kawahara 1998, III-A).

It is a loop of triphones in which each tied state is one state, whatever triphones share it, and leads on to the others
as often as it does in English. Phones meet in silent junctions, one for each pair. The loop is searched once for an
utterance, and all scores are then taken relative to its best path. That makes the sink itself a single column.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import PhoneModels
from recognizer.base.kernels import lean_kernel, part

TRIPHONES = Path(__file__).with_name("english_triphones.npz")  # written by training/sink.py; code 0 is never
STEPS_PER_NAT = 4
NOISE_SHARE = 1e-3  # against silence
PAUSE_AGAIN_ODDS = 0.37  # of another pause after a pause, against speech
TOKENS_PER_FRAME = 1024  # of room at first; memory that is never written to costs nothing

_Arrays = tuple[np.ndarray, ...]


class SinkSettings(NamedTuple):
    """They depend on how sharply an ear tells states apart."""

    prior_scale: float  # acoustic nats for one nat of the loop's prior
    beam: float  # acoustic nats
    per_frame: float  # nats by which the sink falls short of the loop on a frame of speech


class Loop(NamedTuple):
    """States are the senones, then the junctions. State s has the arcs `first[s]` to `first[s + 1]`."""

    first: np.ndarray
    targets: np.ndarray
    weights: np.ndarray
    stay: np.ndarray  # [senone]: log-probability of the self-loop
    start: int  # the junction after a pause


class Sink:
    def __init__(self, model: PhoneModels, settings: SinkSettings) -> None:
        self._settings = settings
        topology, phone_of = model.topology, model.phone_of
        self._is_speech = topology.context[phone_of] != topology.silence
        shares, paths, start = _paths(model)
        size = model.n_senones + len(model.phones) ** 2
        arcs, which = np.unique((paths[:, :-1] * size + paths[:, 1:]).ravel(), return_inverse=True)
        counts = np.bincount(which, np.repeat(shares, 4))
        sources, targets = np.divmod(arcs, size)
        moves = np.zeros((size, 2), np.float32)
        moves[paths[:, 1:4]] = topology.moves[phone_of[paths[:, 1]]]
        weights = settings.prior_scale * np.log(counts / np.bincount(sources, counts)[sources]) + moves[sources, 1]
        order = np.lexsort((-weights, sources))
        first = np.searchsorted(sources, np.arange(size + 1)).astype(np.uint32)
        stay = moves[: model.n_senones, 0].copy()
        self._loop = Loop(first, targets[order].astype(np.uint32), weights[order].astype(np.float32), stay, start)

    def normalize(self, scores: np.ndarray) -> np.ndarray:
        """Make `scores` relative to the loop's best path, and fill the sink's column. Returns the speech frames."""
        senones, moves = _best_path(self._loop, scores, self._settings.beam)
        # A move's prior is spread over its neighbourhood, or a phrase would gain by where exactly it is cut.
        spread = np.convolve(np.pad(moves, 2, mode="symmetric"), np.full(5, 0.2), "valid")
        level = (scores[np.arange(len(scores)), senones] + spread).astype(np.float32)
        scores -= level[:, None]
        speech = self._is_speech[senones]
        scores[:, -1] = -self._settings.per_frame * speech
        return speech


def _paths(model: PhoneModels) -> tuple[np.ndarray, np.ndarray, int]:
    """Each triphone's share and path [junction, three senones, junction], and the junction at which speech starts."""
    topology, n = model.topology, len(model.phones)
    with np.load(TRIPHONES) as stored:
        names, codes = stored["phones"], stored["codes"]
    ours = np.array([model.phones.index(name) if name in model.phones else topology.silence for name in names])
    position, *heard = np.nonzero(codes)
    phone, left, right = (ours[part] for part in heard)
    shares = np.exp(codes[codes > 0] / -STEPS_PER_NAT)
    # The junctions into silence are all one, and so are those out of it; the pauses lie between these two.
    stop = model.n_senones + topology.silence * n
    start = stop + 1
    before = np.where(left == topology.silence, start, model.n_senones + left * n + phone)
    after = np.where(right == topology.silence, stop, model.n_senones + phone * n + right)
    spoken = np.column_stack([before, topology.senones[topology.triphones[position, phone, left, right]], after])
    pauses = [[junction, *topology.senones[pause], start] for junction in (stop, start) for pause in model.pauses]
    pause_shares = np.where(model.pauses == topology.silence, 1.0, NOISE_SHARE)
    another_pause = pause_shares * PAUSE_AGAIN_ODDS * shares[before == start].sum()
    return np.concatenate([shares, pause_shares, another_pause]), np.vstack([spoken, *pauses]), int(start)


def _best_path(loop: Loop, scores: np.ndarray, beam: float) -> tuple[np.ndarray, np.ndarray]:
    """The senone of each frame, and the weight of the move into it."""
    size, room = len(loop.first) - 1, TOKENS_PER_FRAME * len(scores) + len(loop.stay)
    found = np.empty(len(scores), np.int64), np.empty(len(scores))
    while True:
        offers = np.full(size, -np.inf, np.float32), np.zeros(size, np.int32)
        tokens = np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room, np.float32)
        if _search(loop, scores, beam, offers, tokens, found):
            return found
        room *= 4


@lean_kernel
def _search(loop: Loop, scores: np.ndarray, beam: float, offers: _Arrays, tokens: _Arrays, found: _Arrays) -> bool:
    """Viterbi beam search, which fails if the tokens run out.

    There is a token for each senone and frame in the beam: its senone, the token before it, and its score.
    """
    first, targets, weights, stay = loop.first, loop.targets, loop.weights, loop.stay
    frames, senones, size = len(scores), len(stay), len(first) - 1
    (offer, offered_by), (senone, before, score), (path, moves) = offers, tokens, found
    offer[loop.start], offered_by[loop.start] = 0, -1
    count, floor, best_token = 0, np.float32(-np.inf), 0
    for t in range(frames):
        for junction in range(senones, size):
            if offer[junction] > floor:
                for arc in range(first[junction], first[junction + 1]):
                    reached = offer[junction] + weights[arc]
                    if reached <= floor:
                        break
                    if reached > offer[targets[arc]]:
                        offer[targets[arc]], offered_by[targets[arc]] = reached, offered_by[junction]
        for s in range(senones):
            offer[s] += scores[t, s]
        floor = np.float32(_largest(offer, senones) - beam)
        if count + senones > len(senone):
            return False
        oldest = best_token = count
        for s in range(senones):
            if offer[s] > floor:
                senone[count], before[count], score[count] = s, offered_by[s], offer[s]
                if offer[s] > score[best_token]:
                    best_token = count
                count += 1
        for s in range(size):
            offer[s] = -np.inf
        for token in range(oldest, count):
            s = senone[token]
            if score[token] + stay[s] > offer[s]:
                offer[s], offered_by[s] = score[token] + stay[s], token
            for arc in range(first[s], first[s + 1]):
                reached = score[token] + weights[arc]
                if reached <= floor:
                    break
                if reached > offer[targets[arc]]:
                    offer[targets[arc]], offered_by[targets[arc]] = reached, token
    token = best_token
    for t in range(frames - 1, -1, -1):
        path[t] = senone[token]
        moves[t] = score[token] - scores[t, senone[token]] - (score[before[token]] if t else 0)
        token = before[token]
    return True


@part
def _largest(values: np.ndarray, count: int) -> float:
    """In four interleaved runs, since each comparison of one run must wait for the one before."""
    a = b = c = d = values[0]
    for i in range(0, count - 3, 4):
        a, b, c, d = max(a, values[i]), max(b, values[i + 1]), max(c, values[i + 2]), max(d, values[i + 3])
    for i in range(count - count % 4, count):
        a = max(a, values[i])
    return max(max(a, b), max(c, d))
