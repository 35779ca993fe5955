"""The one form that sound has inside the program, and how any other becomes it."""

import numpy as np
from numpy.typing import NDArray

RATE = 16_000
Samples = NDArray[np.float32]  # mono, at RATE, within [-1, 1]

_INVERTED_BELOW = -0.5  # correlation of a channel with the loudest one
_LARGEST = 2.0**31  # floats on the scale of the widest integers; anything beyond is damage


def joined(chunks: list[Samples]) -> Samples:
    if len(chunks) == 1:
        return chunks[0]
    return np.concatenate(chunks) if chunks else np.zeros(0, np.float32)


def at_rate(samples: Samples, rate: float) -> Samples:
    """Resamples for a device or a line that wants another rate."""
    import soxr

    return samples if rate == RATE else soxr.resample(samples, RATE, rate)


def as_pcm(samples: Samples) -> bytes:
    """Encodes samples as 16-bit little-endian integers."""
    return (np.clip(samples, -1, 1) * 32767).astype("<i2").tobytes()


class Resampler:
    """Turns a stream of chunks at any rate, shaped `[frames]` or `[frames, channels]`, into mono at `RATE`.

    Chunks are floats, or signed integers on their type's full scale. What is not a number becomes silence.
    """

    def __init__(self, rate: float) -> None:
        self._stream = None
        if rate != RATE:
            import soxr

            self._stream = soxr.ResampleStream(rate, RATE, 1)
        self._covariance: NDArray[np.float64] | None = None
        self._signs: NDArray[np.float32] | None = None

    def feed(self, chunk: NDArray[np.floating] | NDArray[np.signedinteger]) -> Samples:
        sound = chunk.astype(np.float32, copy=False)
        if chunk.dtype.kind == "i":
            sound = sound / np.float32(2.0 ** (8 * chunk.itemsize - 1))
        if not sound.size:
            return joined([])
        if chunk.dtype.kind != "i" and not -_LARGEST <= sound.min() <= sound.max() <= _LARGEST:
            sound = np.where(np.abs(sound) <= _LARGEST, sound, np.float32(0))
        mono = sound.reshape(-1) if sound.size == len(sound) else self._mix(sound)
        return self._stream.resample_chunk(np.ascontiguousarray(mono)) if self._stream else mono

    def finish(self) -> Samples:
        """What the filter still holds when the stream ends."""
        return self._stream.resample_chunk(joined([]), last=True) if self._stream else joined([])

    def _mix(self, sound: NDArray[np.float32]) -> Samples:
        """The mean of the channels, after turning over any that is wired backwards and would cancel the others."""
        centred = sound - sound.mean(axis=0, dtype=np.float64)
        self._covariance = centred.T @ centred + (0 if self._covariance is None else self._covariance)
        spread = np.sqrt(self._covariance.diagonal())
        loudest = spread.argmax()
        inverted = self._covariance[loudest] < _INVERTED_BELOW * spread * spread[loudest]
        signs = np.where(inverted, np.float32(-1), np.float32(1))
        if self._signs is not None:
            signs *= self._signs[loudest]  # A new loudest channel must not flip the waveform.
        self._signs = signs
        return np.asarray(sound @ signs / len(signs), np.float32)
