"""Finds the model that a path names, and reads and writes adapted models.

An adapted model is a zip archive. `model.json` has the format's version, the Sphinx model that it was made from (null
for the default one) with a digest of that model's means, and the verifier's statistics. `shifts.bin` has what to add
to each mean, as little-endian float16 in the order of the `means` file. Nothing in it is code.
"""

import hashlib
import io
import json
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from recognizer import limits
from recognizer.acoustics.model import AcousticModel, load_sphinx_model
from recognizer.errors import PhrasewiseError, Place
from recognizer.verification.statistics import Statistics, parse_statistics, shipped_statistics

FORMAT, VERSION = "phrasewise adapted model", 1
_HINT = "give a file that `phrasewise adapt` wrote, or the folder of a Sphinx model"


class LoadedModel(NamedTuple):
    model: AcousticModel
    statistics: Statistics
    base: Path | None  # the folder of the Sphinx model, unless it is the default one


def load_model(path: Path | None) -> LoadedModel:
    if path is None or path.is_dir():
        return LoadedModel(load_sphinx_model(path), shipped_statistics(), path)
    place = Place(str(path))
    try:
        with zipfile.ZipFile(path) as archive:
            header = json.loads(_member(archive, "model.json"))
            if header["format"] != FORMAT:
                raise ValueError("another format")
            if header["version"] > VERSION:
                raise PhrasewiseError(f"this model is of version {header['version']}", place, "upgrade phrasewise")
            shifts = np.frombuffer(_member(archive, "shifts.bin"), "<f2")
        folder = Path(header["base"]) if header["base"] else None
        if folder and not folder.is_dir():
            raise PhrasewiseError(f"the model that it was adapted from is no longer at {folder}", place)
        model, shipped, _ = load_model(folder)
        if header["base_digest"] != _digest(model):
            raise PhrasewiseError("it was adapted from another acoustic model", place, "run `phrasewise adapt` again")
        if not np.isfinite(shifts).all():
            raise ValueError("not numbers")
        model = replace(model, means=model.means + shifts.reshape(model.means.shape))
        return LoadedModel(model, shipped._replace(phones=parse_statistics(header).phones), folder)
    except OSError as error:
        raise PhrasewiseError(f"cannot read the model: {error.strerror or error}", place, _HINT) from None
    except (zipfile.BadZipFile, zlib.error, EOFError, LookupError, ValueError, TypeError, AttributeError, RuntimeError):
        raise PhrasewiseError("this is not an adapted model, or it is damaged", place, _HINT) from None


def model_bytes(adapted: LoadedModel) -> bytes:
    base = load_model(adapted.base).model
    header = {
        "format": FORMAT,
        "version": VERSION,
        "base": adapted.base and str(adapted.base.resolve()),
        "base_digest": _digest(base),
        "phones": {phone: statistics._asdict() for phone, statistics in adapted.statistics.phones.items()},
    }
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("model.json", json.dumps(header))
        archive.writestr("shifts.bin", (adapted.model.means - base.means).astype("<f2").tobytes())
    return data.getvalue()


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as member:
        return member.read(limits.ADAPTED_MODEL_BYTES)


def _digest(model: AcousticModel) -> str:
    return hashlib.sha256(model.means.tobytes()).hexdigest()
