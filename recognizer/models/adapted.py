"""Reads and writes adapted models.

An adapted model is a zip archive, and nothing in it is code. `model.json` has the format's version, a digest of the
model that it was made from, and the verifier's statistics.

Version 1 is a Gaussian model. `base` is its Sphinx folder, or null for the shipped one. `shifts.bin` has what to add
to each mean, as little-endian float16 in the order of the `means` file.

Version 2 is the neural model. `transform.bin` has `NeuralEar`'s transform by rows, as little-endian float32.
"""

import hashlib
import io
import json
import math
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from recognizer.acoustics.gaussian.ear import GaussianEar
from recognizer.acoustics.gaussian.model import GaussianModel, load_sphinx_model
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError, Place
from recognizer.models.model import Model, neural_model
from recognizer.verification.statistics import parse_statistics, shipped_statistics

FORMAT = "phrasewise adapted model"
GAUSSIAN, NEURAL = 1, 2  # versions
_HINT = "give `neural`, `gaussian`, a file that `phrasewise adapt` wrote, or the folder of a Sphinx model"


def read_adapted(path: Path) -> Model:
    place = Place(str(path))
    try:
        with zipfile.ZipFile(path) as archive:
            header = json.loads(_member(archive, "model.json"))
            if header["format"] != FORMAT:
                raise ValueError("another format")
            if header["version"] > NEURAL:
                raise PhrasewiseError(f"this model is of version {header['version']}", place, "upgrade phrasewise")
            model, digest = _neural(archive) if header["version"] == NEURAL else _gaussian(archive, header, place)
        if header["base_digest"] != digest:
            raise PhrasewiseError("it was adapted from another acoustic model", place, "run `phrasewise adapt` again")
        return model._replace(statistics=model.statistics._replace(phones=parse_statistics(header).phones))
    except OSError as error:
        raise PhrasewiseError(f"cannot read the model: {error.strerror or error}", place, _HINT) from None
    except (zipfile.BadZipFile, zlib.error, EOFError, LookupError, ValueError, TypeError, AttributeError, RuntimeError):
        raise PhrasewiseError("this is not an adapted model, or it is damaged", place, _HINT) from None


def model_bytes(adapted: Model) -> bytes:
    ear = adapted.ear
    if isinstance(ear, GaussianEar):
        base = load_sphinx_model(adapted.folder)
        folder = adapted.folder and str(adapted.folder.resolve())
        about = {"version": GAUSSIAN, "base": folder, "base_digest": _means_digest(base)}
        name, numbers = "shifts.bin", (ear.model.means - base.means).astype("<f2")
    else:
        from recognizer.acoustics.neural.ear import NeuralEar

        assert isinstance(ear, NeuralEar)
        assert ear.transform is not None
        about = {"version": NEURAL, "base_digest": _network_digest()}
        name, numbers = "transform.bin", ear.transform.astype("<f4")
    phones = {phone: statistics._asdict() for phone, statistics in adapted.statistics.phones.items()}
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("model.json", json.dumps({"format": FORMAT, **about, "phones": phones}))
        archive.writestr(name, numbers.tobytes())
    return data.getvalue()


def _gaussian(archive: zipfile.ZipFile, header: dict[str, Any], place: Place) -> tuple[Model, str]:
    shifts = _numbers(archive, "shifts.bin", "<f2")
    folder = Path(header["base"]) if header["base"] else None
    if folder and not folder.is_dir():
        raise PhrasewiseError(f"the model that it was adapted from is no longer at {folder}", place)
    base = load_sphinx_model(folder)
    digest = _means_digest(base)
    if digest == header["base_digest"]:
        base = replace(base, means=base.means + shifts.reshape(base.means.shape))
    return Model(GaussianEar(base), shipped_statistics("gaussian"), folder), digest


def _neural(archive: zipfile.ZipFile) -> tuple[Model, str]:
    transform = _numbers(archive, "transform.bin", "<f4")
    size = math.isqrt(len(transform))
    return neural_model(transform.reshape(size + 1, size)), _network_digest()


def _numbers(archive: zipfile.ZipFile, name: str, dtype: str) -> np.ndarray:
    numbers = np.frombuffer(_member(archive, name), dtype)
    if not np.isfinite(numbers).all():
        raise ValueError("not numbers")
    return numbers


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as member:
        return member.read(limits.ADAPTED_MODEL_BYTES)


def _means_digest(model: GaussianModel) -> str:
    return hashlib.sha256(model.means.tobytes()).hexdigest()


def _network_digest() -> str:
    """The digest of the shipped network as it was trained, before its weights were rounded to 8 bits."""
    from recognizer.acoustics.neural.ear import SHIPPED

    with np.load(SHIPPED / "facts.npz") as facts:
        return str(facts["network"])
