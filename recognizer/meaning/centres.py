"""Classifies a sentence by the nearest centre of a few examples, with a calibrated probability and no training.

The probability is that of two logistic models: that the sentence is about such things at all, and that the class is
then the right one. training/meaning.py fits them.
"""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from recognizer.meaning.encoder import cached_vectors, sentence_encoder

WEIGHTS_FILE = Path(__file__).with_name("weights.json")
CLEAR_LEAD = 0.15  # in cosine; a class that leads by more, or has no rival, gains no more
ONE_EXAMPLE = 0.15  # in cosine; less this, nearness to one example counts as nearness to the centre
STRAY = 0.2  # in cosine; good examples differ from one another, so a smaller lead of another class says nothing
FITTED_TIGHTNESS = (0.6, 0.72)  # the weights were fitted on examples that lie so close together

Weights = Mapping[str, Mapping[str, float]]


class Match(NamedTuple):
    number: int  # of the class
    probability: float
    example: str  # the nearest of that class
    evidence: Mapping[str, float]

    @property
    def if_related(self) -> float:
        """The probability of the class, given that the sentence is about such things at all."""
        return probability({"right": _weights()["right"]}, self.evidence)


class Centres:
    """Each class is given by its sentences. Where those lie close together, a match must lie close to them too."""

    def __init__(self, classes: Sequence[Sequence[str]]) -> None:
        self._classes = classes
        vectors = cached_vectors([text for texts in classes for text in texts])
        self._vectors = np.split(vectors, np.cumsum([len(texts) for texts in classes])[:-1])
        self._centres = _unit(np.array([each.sum(axis=0) for each in self._vectors]))
        own = [float(_to_the_rest(each).mean()) for each in self._vectors if len(each) > 1]
        self._tightness = float(np.clip(np.mean(own or [0.0]), *FITTED_TIGHTNESS))

    def matches(self, text: str, among: Sequence[int]) -> list[Match]:
        """The two likeliest `among` these classes, the likelier first."""
        vector = sentence_encoder().vector(text)
        nearest = np.array([(each @ vector).max() for each in self._vectors])
        cosines = np.maximum(self._centres @ vector, nearest - ONE_EXAMPLE)
        best = sorted(among, key=lambda n: -cosines[n])[:2]
        found = []
        for number in best:
            lead = min([CLEAR_LEAD, *(float(cosines[number] - cosines[other]) for other in best if other != number)])
            evidence = {"bias": 1.0, "cosine": float(cosines[number]), "lead": lead, "tightness": self._tightness}
            example = self._classes[number][int(np.argmax(self._vectors[number] @ vector))]
            found.append(Match(number, probability(_weights(), evidence), example, evidence))
        return found

    def strays(self, among: Sequence[int]) -> Iterator[tuple[int, str, int]]:
        """Each sentence that is clearly nearer to another class than to the rest of its own, with both classes."""
        for number in among:
            texts, vectors = self._classes[number], self._vectors[number]
            if len(texts) > 1:
                cosines = vectors @ self._centres.T
                cosines[:, number] = _to_the_rest(vectors) + STRAY
                nearest = [among[n] for n in cosines[:, among].argmax(axis=1)]
                yield from ((number, text, n) for text, n in zip(texts, nearest, strict=True) if n != number)


def probability(weights: Weights, evidence: Mapping[str, float]) -> float:
    log_odds = (sum(weight * evidence[name] for name, weight in model.items()) for model in weights.values())
    return math.prod(0.5 + 0.5 * math.tanh(each / 2) for each in log_odds)


def groups(texts: Sequence[str], least_cosine: float) -> list[list[int]]:
    """The numbers of the texts, in groups of one meaning: the largest group first, and its most typical text first."""
    vectors = np.array([sentence_encoder().vector(text) for text in texts])
    left, found = np.arange(len(texts)), []
    alike = vectors @ vectors.T if texts else np.empty((0, 0))
    near = np.where(alike >= least_cosine, alike, 0.0)
    support = near.sum(axis=1)
    while len(left):
        typical = left[support[left].argmax()]
        members = left[near[typical, left] > 0]
        found.append(sorted(members.tolist(), key=lambda n: -alike[typical, n]))
        left, support = np.setdiff1d(left, members), support - near[:, members].sum(axis=1)
    return sorted(found, key=len, reverse=True)


def _unit(vectors: np.ndarray) -> np.ndarray:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))


def _to_the_rest(vectors: np.ndarray) -> np.ndarray:
    """The cosine of each vector with the centre of the others."""
    return np.asarray((vectors * _unit(vectors.sum(axis=0) - vectors)).sum(axis=1))


@cache
def _weights() -> Weights:
    return dict(json.loads(WEIGHTS_FILE.read_text(encoding="utf-8")))
