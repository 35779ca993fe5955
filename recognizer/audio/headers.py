"""Mends the headers of files that were written to a pipe, or whose recorder was killed: they state no length."""

import struct

_UNSTATED = (0, 0xFFFFFFFF)


def with_length(data: bytes) -> bytes:
    """If the header states no length, writes in the length of all that follows it."""
    try:
        if data.startswith((b"RIFF", b"RF64")) and data[8:12] == b"WAVE":
            return _wave(data)
        return _core_audio(data) if data.startswith(b"caff") else data
    except struct.error:
        return data


def _wave(data: bytes) -> bytes:
    """RF64 keeps its lengths in a first chunk, `ds64`."""
    at, (name, size) = 12, struct.unpack_from("<4sI", data, 12)
    while name != b"data":
        at += 8 + size + size % 2
        name, size = struct.unpack_from("<4sI", data, at)
    rest = len(data) - at - 8
    if data[12:16] == b"ds64":
        is_stated = 0 < struct.unpack_from("<Q", data, 28)[0] <= rest
        return data if is_stated else data[:20] + struct.pack("<QQ", len(data) - 8, rest) + data[36:]
    return data[: at + 4] + struct.pack("<I", rest) + data[at + 8 :] if size in _UNSTATED else data


def _core_audio(data: bytes) -> bytes:
    at, (name, size) = 8, struct.unpack_from(">4sq", data, 8)
    while name != b"data" and size >= 0:
        at += 12 + size
        name, size = struct.unpack_from(">4sq", data, min(at, len(data)))
    return data[: at + 4] + struct.pack(">q", len(data) - at - 12) + data[at + 12 :] if size <= 4 else data
