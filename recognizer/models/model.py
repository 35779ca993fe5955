"""A model is an ear with the verifier's statistics for it. Each kind imports its own libraries only when it is used."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.utterance import Ear
from recognizer.verification.statistics import Statistics, shipped_statistics


class Model(NamedTuple):
    ear: Ear
    statistics: Statistics
    folder: Path | None = None  # of the Sphinx model behind it, unless it is a shipped one


def neural_model(transform: np.ndarray | None = None) -> Model:
    from recognizer.acoustics.neural.ear import NeuralEar

    return Model(NeuralEar(transform=transform), shipped_statistics("neural"))


def gaussian_model(folder: Path | None = None) -> Model:
    from recognizer.acoustics.gaussian.ear import GaussianEar
    from recognizer.acoustics.gaussian.model import load_sphinx_model

    return Model(GaussianEar(load_sphinx_model(folder)), shipped_statistics("gaussian"), folder)
