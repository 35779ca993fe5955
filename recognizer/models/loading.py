"""Finds the model that a user names."""

from collections.abc import Callable
from pathlib import Path

from recognizer.models.model import Model, gaussian_model, neural_model

_NAMED: dict[str, Callable[[], Model]] = {"neural": neural_model, "gaussian": gaussian_model}


def load_model(path: Path | None = None) -> Model:
    """A Sphinx model's folder, an adapted model or, if there is no such file, the name of a shipped model."""
    if path is None:
        return neural_model()
    if path.is_dir():
        return gaussian_model(path)
    if str(path) in _NAMED and not path.exists():
        return _NAMED[str(path)]()
    from recognizer.models.adapted import read_adapted

    return read_adapted(path)
