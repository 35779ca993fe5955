"""Reads the files of a Sphinx acoustic model with phonetically tied mixtures."""

import struct
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from recognizer.base.errors import PhrasewiseError, Place

T = TypeVar("T")
LOG_WEIGHT_PER_BYTE = -1024 * float(np.log(1.0001))


class Definition(NamedTuple):
    phones: list[str]
    triphones: np.ndarray  # [n, 4] word position, base, left and right phone; the base phones come first
    senones: np.ndarray  # [n, 3] tied state of each triphone's states


def read(path: Path, parse: Callable[[bytes], T]) -> T:
    try:
        return parse(path.read_bytes())
    except OSError as error:
        raise PhrasewiseError(f"cannot read this model file: {error.strerror}", Place(str(path))) from None
    except (ValueError, IndexError, struct.error) as error:
        hint = "the model must be a Sphinx model of type ptm with three states a phone and a binary mdef"
        raise PhrasewiseError(f"damaged or unsupported model file ({error})", Place(str(path)), hint) from None


def parameters(data: bytes) -> dict[str, str]:
    words = data.decode().split()
    return {name.lstrip("-"): value for name, value in zip(words[::2], words[1::2], strict=True)}


def definition(data: bytes) -> Definition:
    if data[:4] != b"BMDF":
        raise ValueError("not a binary model definition")
    at = 12 + struct.unpack_from("<i", data, 8)[0]
    n_base, n_phones, n_states, _, _, _, n_sequences, _, n_tree, _ = struct.unpack_from("<10i", data, at)
    if n_states != 3 or n_base > 62:
        raise ValueError(f"{n_base} phones of {n_states} states")
    at += 40
    names = data[at : at + 64 * n_base].split(b"\0")[:n_base]
    at += -(-sum(len(name) + 1 for name in names) // 4) * 4 + 8 * n_tree
    table = np.frombuffer(data, [("sequence", "<i4"), ("matrix", "<i4"), ("context", "u1", 4)], n_phones, at)
    sequences = np.frombuffer(data, "<i2", 3 * n_sequences, at + table.nbytes + 4).reshape(-1, 3)
    triphones = table["context"].copy()
    triphones[:n_base, 1] = np.arange(n_base)
    return Definition([name.decode() for name in names], triphones, sequences[table["sequence"]])


def gaussians(data: bytes) -> np.ndarray:
    """Means or variances, as [codebook, stream, Gaussian, dimension]."""
    at = _after_header(data)
    codebooks, streams, size, *lengths = struct.unpack_from("<6i", data, at)
    if streams != 3 or lengths != [13, 13, 13]:
        raise ValueError("not three streams of 13 cepstra")
    return np.frombuffer(data, "<f4", codebooks * 3 * size * 13, at + 28).reshape(codebooks, 3, size, 13)


def transitions(data: bytes) -> np.ndarray:
    """Log-probabilities, as [phone, state, (stay, leave)]."""
    at = _after_header(data)
    phones = struct.unpack_from("<i", data, at)[0]
    counts = np.frombuffer(data, "<f4", phones * 12, at + 16).reshape(phones, 3, 4)
    moves = np.stack([np.diagonal(counts, offset, 1, 2) for offset in (0, 1)], axis=-1)
    return np.log(np.maximum(moves / moves.sum(axis=-1, keepdims=True), 1e-4))


def mixture_weights(data: bytes) -> np.ndarray:
    """The `sendump` file, as [stream, Gaussian, senone]."""
    at = 0
    while length := struct.unpack_from("<I", data, at)[0]:
        at += 4 + length
    size, senones = struct.unpack_from("<2i", data, at + 4)
    codes = np.frombuffer(data, np.uint8, 3 * size * senones, at + 12).reshape(3, size, senones)
    return np.exp(LOG_WEIGHT_PER_BYTE * np.arange(256)).astype(np.float32)[codes]


def _after_header(data: bytes) -> int:
    at = data.index(b"endhdr\n") + 7
    if struct.unpack_from("<I", data, at)[0] != 0x11223344:
        raise ValueError("not little-endian")
    return at + 4
