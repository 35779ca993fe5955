"""Fits a linear transform of the network's last layer to a little speech.

The rest of the network stays as it is. Each frame is taught its aligned state, mixed with what the network said before
(Yu et al. 2013), so that the states that the speech never used are not forgotten.
"""

from collections.abc import Iterable

import numpy as np

from recognizer.acoustics.hmm import word_senones
from recognizer.acoustics.neural.ear import NeuralEar
from recognizer.search.forced import Aligned, word_path

MOST_FRAMES = 60_000  # that are kept, as an even sample of all
BATCH_FRAMES = 256
PASSES = 4
RATE = 2e-3  # Adam's, at the start
OLD_SHARE = 0.2  # of each frame's target
PRIOR_FRAMES = 2e3  # that speak for no change, as a weight on the transform's square


def adapt_network(start: NeuralEar, speech: Iterable[Aligned]) -> NeuralEar:
    hidden, senones = _frames(start, speech)
    if not len(senones):
        return start
    size = hidden.shape[1]
    inputs = np.column_stack([hidden, np.ones(len(hidden), np.float32)])
    # The scores are affine in the last layer, so their weights are the answers to unit vectors.
    answers = start.state_scores(np.eye(size + 1, size, dtype=np.float32))[:, :-1] / np.float32(start.facts["scale"])
    weights, bias = answers[:-1] - answers[-1], answers[-1] + start.facts["log_prior"]
    before = np.zeros((size + 1, size), np.float32) if start.transform is None else start.transform

    def posteriors(frames: np.ndarray, transform: np.ndarray) -> np.ndarray:
        logits = (frames[:, :-1] + frames @ transform) @ weights + bias
        odds = np.exp(logits - logits.max(axis=1, keepdims=True))
        return np.asarray(odds / odds.sum(axis=1, keepdims=True))

    change, mean, square = (np.zeros_like(before) for _ in range(3))
    chance, steps = np.random.default_rng(0), 1 + PASSES * len(senones) // BATCH_FRAMES
    for step in range(1, steps + 1):
        batch = chance.integers(len(senones), size=BATCH_FRAMES)
        error = posteriors(inputs[batch], before + change) - OLD_SHARE * posteriors(inputs[batch], before)
        error[np.arange(BATCH_FRAMES), senones[batch]] -= 1 - OLD_SHARE
        gradient = inputs[batch].T @ (error @ weights.T) / BATCH_FRAMES + PRIOR_FRAMES / len(senones) * change
        mean += 0.1 * (gradient - mean)
        square += 0.01 * (gradient**2 - square)
        direction = mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.99**step)) + 1e-8)
        change -= RATE * (1 - step / (steps + 1)) * direction
    return NeuralEar(start.folder, before + change)


def _frames(ear: NeuralEar, speech: Iterable[Aligned]) -> tuple[np.ndarray, np.ndarray]:
    """The last layer [frame, number] and the senone of each frame. Between the words is silence."""
    topology = ear.hmms.topology
    hidden: list[np.ndarray] = []
    senones: list[np.ndarray] = []
    stride = 1
    for utterance, words in speech:
        labels = np.full(len(utterance.scores), topology.senones[topology.silence, 0])
        for word in words:
            chain = word_senones(topology, word.phones, word.left, word.right).ravel()
            labels[word.start : word.end] = chain[word_path(utterance.scores, word, topology)[0]]
        hidden.append(utterance.features.hidden[::stride].copy())
        senones.append(labels[::stride])
        if sum(map(len, senones)) > MOST_FRAMES:
            hidden, senones, stride = [np.concatenate(hidden)[::2]], [np.concatenate(senones)[::2]], 2 * stride
    return (np.concatenate(hidden), np.concatenate(senones)) if senones else (np.zeros((0, 0)), np.zeros(0, int))
