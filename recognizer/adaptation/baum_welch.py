"""The forward-backward algorithm over the HMM of a transcript (Kita 1990, 3.3)."""

from collections.abc import Sequence

import numpy as np

from recognizer.acoustics.gaussian.scoring import Scorer
from recognizer.acoustics.hmm import Topology, word_senones
from recognizer.acoustics.utterance import Utterance
from recognizer.search.lattice import Word

LEAST_OCCUPANCY = 0.01  # of a state in a frame, for it to be counted


def state_occupancy(scores: np.ndarray, moves: np.ndarray) -> np.ndarray:
    """The probability [frame, state] of each state of a chain, from its scores [frame, state] and moves [state, 2]."""
    stay, leave = moves.T
    forward, backward = np.full(scores.shape, -np.inf), np.full(scores.shape, -np.inf)
    forward[0, 0], backward[-1, -1] = scores[0, 0], 0
    for t in range(1, len(scores)):
        forward[t] = forward[t - 1] + stay
        forward[t, 1:] = np.logaddexp(forward[t, 1:], (forward[t - 1] + leave)[:-1])
        forward[t] += scores[t]
        ahead = backward[-t] + scores[-t]
        backward[-t - 1] = ahead + stay
        backward[-t - 1, :-1] = np.logaddexp(backward[-t - 1, :-1], ahead[1:] + leave[:-1])
    return np.exp(forward + backward - forward[-1, -1])


class Counts:
    """How often each Gaussian made a frame, and the sum of those frames: [phone, stream, Gaussian(, cepstrum)]."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self.occupancy = np.zeros(shape[:-1])
        self.sums = np.zeros(shape)

    def add(self, utterance: Utterance, words: Sequence[Word], scorer: Scorer) -> None:
        model = scorer.model
        for start, end, phones, senones in _stretches(words, model.hmms.topology):
            states = senones.ravel()
            occupancy = state_occupancy(
                utterance.scores[start:end, states], model.hmms.topology.moves[phones].reshape(-1, 2)
            )
            features = utterance.features.streams[:, start:end]
            for i, phone in enumerate(phones):
                frames, which = np.nonzero(occupancy[:, 3 * i : 3 * i + 3] > LEAST_OCCUPANCY)
                densities = scorer.densities(features[:, frames], phone)[:, 0].astype(float)
                shares = (
                    np.exp(densities - densities.max(axis=1, keepdims=True)) * model.weights[:, :, senones[i, which]]
                )
                shares *= occupancy[frames, 3 * i + which] / shares.sum(axis=1, keepdims=True)
                counts = shares.sum(axis=-1)[..., None]
                mean = shares @ features[:, frames] / (counts + 1e-30)
                self.sums[phone] += counts * scorer.channel.cepstra(mean, model.means[phone], model.variances[phone])
                self.occupancy[phone] += counts[..., 0]


def _stretches(words: Sequence[Word], topology: Topology) -> list[tuple[int, int, list[int], np.ndarray]]:
    """The runs of words with no pause between them: start, end, phones and senones."""
    runs: list[list[Word]] = []
    for word in words:
        if not runs or runs[-1][-1].end != word.start:
            runs.append([])
        runs[-1].append(word)
    return [
        (
            run[0].start,
            run[-1].end,
            [phone for word in run for phone in word.phones],
            np.concatenate([word_senones(topology, word.phones, word.left, word.right) for word in run]),
        )
        for run in runs
    ]
