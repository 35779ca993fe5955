"""Takes the table of word vectors out of the sentence encoder's ONNX file.

It is half of the weights, and a sentence needs a dozen of its rows. So it stays on the disk.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

TABLE = "inner.embeddings.word_embeddings.weight"
_GRAPH = 7  # fields in onnx.proto: of ModelProto
_NODE, _INITIALIZER, _INPUT, _VALUE_INFO = 1, 5, 11, 13  # of GraphProto
_NAME_FIELDS = {_NODE: 2, _INITIALIZER: 8, _VALUE_INFO: 1}  # a node goes by the name of its output
_RAW_DATA = 9  # of TensorProto
_FLOAT_TENSOR = b"\x12\x04\x0a\x02\x08\x01"  # the type of a ValueInfoProto, with no shape


class WordTable(NamedTuple):
    levels: np.ndarray  # [token, number], in 8 bits
    scales: np.ndarray  # [token, 1]

    def rows(self, tokens: list[int]) -> np.ndarray:
        return np.asarray(self.levels[tokens] * self.scales[tokens])


class _Field(NamedTuple):
    number: int
    content: slice
    whole: slice


def split_off_table(model: bytes, path: Path) -> tuple[bytes, WordTable]:
    """The model with an input named TABLE in place of the table, and the table in the model's file."""
    view, outer = memoryview(model), list(_fields(model, slice(0, len(model))))
    name = _head(1, len(TABLE)) + TABLE.encode()
    graph: list[bytes | memoryview] = [_head(_INPUT, len(name + _FLOAT_TENSOR)), name, _FLOAT_TENSOR]
    data: dict[str, slice] = {}
    for entry in _fields(model, next(field.content for field in outer if field.number == _GRAPH)):
        parts = {f.number: f.content for f in _fields(model, entry.content)} if entry.number in _NAME_FIELDS else {}
        called = model[parts[_NAME_FIELDS[entry.number]]].decode() if parts else ""
        if not called.startswith(TABLE):
            graph.append(view[entry.whole])
        elif entry.number == _INITIALIZER:
            data[called.removeprefix(TABLE)] = parts[_RAW_DATA]
    scales = np.frombuffer(model[data["_scale"]], "<f4")[:, None]
    levels = np.memmap(path, np.int8, "r")[data["_q"]].reshape(len(scales), -1)
    rest = [view[field.whole] for field in outer if field.number != _GRAPH]
    return b"".join([*rest, _head(_GRAPH, sum(map(len, graph))), *graph]), WordTable(levels, scales)


def _fields(data: bytes, message: slice) -> Iterator[_Field]:
    """Of a protocol buffer that has only integers and fields with a length."""
    start = message.start
    while start < message.stop:
        key, at = _varint(data, start)
        size, at = _varint(data, at)
        end = at + size if key % 8 else at
        yield _Field(key // 8, slice(at, end), slice(start, end))
        start = end


def _varint(data: bytes, start: int) -> tuple[int, int]:
    end = next(at for at in range(start, len(data)) if data[at] < 128) + 1
    return sum(byte % 128 << 7 * place for place, byte in enumerate(data[start:end])), end


def _head(number: int, size: int) -> bytes:
    """What comes before the content of a field of that size."""
    head = [8 * number + 2]
    while size >= 128:
        size, low = divmod(size, 128)
        head.append(low + 128)
    return bytes([*head, size])
