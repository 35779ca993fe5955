"""Logistic regression by Newton's method."""

from collections.abc import Sequence

import numpy as np

STEPS = 30


def fit_logistic(
    names: Sequence[str], evidence: np.ndarray, right: np.ndarray, shares: np.ndarray, ridge: float, least: float = 1e-6
) -> dict[str, float]:
    """`evidence` is [case, name], and each case has its share in the fit. The `ridge` is on standardized evidence,
    and `least` on every weight."""
    x, penalty, weights = evidence, np.diag(ridge * evidence.var(axis=0) + least), np.zeros(len(names))
    for _ in range(STEPS):
        p = 0.5 + 0.5 * np.tanh(x @ weights / 2)
        slope = x.T @ (shares * (right - p)) - penalty @ weights
        weights += np.linalg.solve(x.T * (shares * p * (1 - p)) @ x + penalty, slope)
    return dict(zip(names, weights.round(4).tolist(), strict=True))
