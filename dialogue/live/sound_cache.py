"""Synthesized pieces on disk, which all processes share. It is never needed, so a fault in it is passed over."""

import hashlib
import os
import threading
from contextlib import suppress
from pathlib import Path

import numpy as np

from recognizer.audio.samples import Samples, as_pcm
from recognizer.base.cache import cache_dir

MOST_BYTES = 200 << 20  # past this, the pieces that were used longest ago are deleted
_SPARE = 0.9  # of the most, that is left after such a pruning


class SoundCache:
    """A file has 16-bit samples, and then a digest of them, so that a damaged one is never played."""

    def __init__(self) -> None:
        self._folder = cache_dir() / "voice"
        self._bytes: int | None = None  # in the folder, as far as this process knows

    def __contains__(self, key: str) -> bool:
        return os.path.exists(self._path(key))  # noqa: PTH110 (this never raises)

    def get(self, key: str) -> Samples | None:
        try:
            data = self._path(key).read_bytes()
        except OSError:
            return None
        with suppress(OSError):
            os.utime(self._path(key))
        sound, digest = data[:-8], data[-8:]
        return np.frombuffer(sound, "<i2") / np.float32(32768) if sound and digest == _digest(sound) else None

    def put(self, key: str, samples: Samples) -> None:
        part, sound = self._path(key).with_suffix(f".{os.getpid()}-{threading.get_ident()}"), as_pcm(samples)
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            try:
                part.write_bytes(sound + _digest(sound))
                part.replace(self._path(key))
            finally:
                part.unlink(missing_ok=True)
            is_known = self._bytes is not None and self._bytes + len(sound) < MOST_BYTES
            self._bytes = (self._bytes or 0) + len(sound) if is_known else self._pruned()

    def _pruned(self) -> int:
        files = sorted(((entry.stat(), entry.path) for entry in os.scandir(self._folder)), key=lambda f: f[0].st_mtime)
        total = sum(stat.st_size for stat, _ in files)
        if total >= MOST_BYTES:
            for stat, path in files:
                if total > _SPARE * MOST_BYTES:
                    Path(path).unlink(missing_ok=True)
                    total -= stat.st_size
        return total

    def _path(self, key: str) -> Path:
        return self._folder / hashlib.sha256(key.encode(errors="replace")).hexdigest()[:32]


def _digest(sound: bytes) -> bytes:
    return hashlib.blake2b(sound, digest_size=8).digest()
