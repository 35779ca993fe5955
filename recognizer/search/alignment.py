"""Forced Viterbi alignment of frames with a chain of phone HMMs."""

import numpy as np

from recognizer.base.kernels import lean_kernel


def align(scores: np.ndarray, senones: np.ndarray, moves: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The best state of each frame, counted along the chain, and the path's score up to each frame's end.

    `senones` [phone, state] are columns of `scores`; `moves` is [phone, state, (stay, leave)]. There must be at least
    as many frames as states.
    """
    best, moved = np.full((len(scores), senones.size), -np.inf), np.zeros((len(scores), senones.size), np.bool_)
    path, total = np.empty(len(scores), np.int64), np.empty(len(scores))
    _viterbi(scores, np.ascontiguousarray(senones, np.int64), moves, best, moved, path, total)
    return path, total


@lean_kernel
def _viterbi(
    scores: np.ndarray,
    senones: np.ndarray,
    moves: np.ndarray,
    best: np.ndarray,
    moved: np.ndarray,
    path: np.ndarray,
    total: np.ndarray,
) -> None:
    frames, states = best.shape
    best[0, 0] = scores[0, senones[0, 0]]
    for t in range(1, frames):
        for s in range(max(0, states - frames + t), min(t + 1, states)):
            staying = best[t - 1, s] + moves[s // 3, s % 3, 0]
            arriving = best[t - 1, s - 1] + moves[(s - 1) // 3, (s - 1) % 3, 1] if s else -np.inf
            moved[t, s] = arriving > staying
            best[t, s] = max(staying, arriving) + scores[t, senones[s // 3, s % 3]]
    s = states - 1
    for t in range(frames - 1, -1, -1):
        path[t], total[t] = s, best[t, s]
        s -= moved[t, s]
