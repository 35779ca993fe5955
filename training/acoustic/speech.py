"""Speech whose states are known, and the ways to cut, join and stretch it that keep them known."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import soxr

from recognizer.acoustics.hmm import Topology, word_senones
from recognizer.acoustics.utterance import HOP
from recognizer.audio.samples import RATE, Samples

FADE_SAMPLES = 80
_GRAIN, _SEARCH = 400, 130  # samples of a stretch's windows, and how far each may slide to fit the one before


class SpokenWord(NamedTuple):
    text: str
    phones: tuple[int, ...]
    start: int  # frame
    states: np.ndarray  # [frame]: counted along the phones, three for each

    @property
    def end(self) -> int:
        return self.start + len(self.states)


class Speech(NamedTuple):
    samples: Samples
    words: Sequence[SpokenWord] = ()

    @property
    def frames(self) -> int:
        return len(self.samples) // HOP

    def cut(self, start: int, end: int) -> "Speech":
        """Those frames, with the words that lie wholly in them."""
        samples = self.samples[start * HOP : end * HOP].copy()
        fade = np.linspace(0, 1, min(FADE_SAMPLES, len(samples)), dtype=np.float32)
        samples[: len(fade)] *= fade
        samples[-len(fade) :] *= fade[::-1]
        return Speech(
            samples, [w._replace(start=w.start - start) for w in self.words if start <= w.start < w.end <= end]
        )

    def slowed(self, factor: float) -> "Speech":
        """Longer and lower, as from a larger person."""
        return self._retimed(soxr.resample(self.samples, RATE, RATE * factor), factor)

    def stretched(self, factor: float) -> "Speech":
        """Longer at the same pitch, by overlapping and adding the most similar windows (WSOLA)."""
        half, length = _GRAIN // 2, int(len(self.samples) * factor)
        source = np.pad(self.samples, (half + _SEARCH, 3 * _GRAIN + _SEARCH))
        window, out = np.hanning(_GRAIN).astype(np.float32), np.zeros(length + 2 * _GRAIN, np.float32)
        at = _SEARCH - half
        for first in range(0, length + half, half):
            low = int(first / factor)
            natural = source[at + half : at + half + _GRAIN] if first else source[_SEARCH : _SEARCH + _GRAIN]
            at = low + int(np.correlate(source[low : low + _GRAIN + 2 * _SEARCH], natural).argmax())
            out[first : first + _GRAIN] += source[at : at + _GRAIN] * window
        return self._retimed(out[half : half + length], factor)

    def trailing_off(self, frames: int, by_db: float) -> "Speech":
        """Ever softer over so many frames, up to the end of the last word."""
        end = self.words[-1].end * HOP
        softer_db = np.interp(np.arange(len(self.samples)), [end - frames * HOP, end - frames * HOP // 3], [0, by_db])
        return self._replace(samples=(self.samples * 10 ** (-softer_db / 20)).astype(np.float32))

    def clipped(self, below_db: float) -> "Speech":
        """Without the weak sounds at its ends, as a switch worked by the voice leaves it: the F of "four" is lost.

        The states that were cut away get a frame each at the edge, since a search must still pass through them.
        """
        power = np.square(self.samples[: self.frames * HOP]).reshape(-1, HOP).mean(axis=1)
        first, last = self.words[0], self.words[-1]
        opening, closing = (power[word.start : word.end] for word in (first, last))
        loud = 10 ** (-below_db / 10)
        start = first.start + int(np.argmax((opening >= loud * opening.max()) | (first.states >= 3)))
        end = last.end - int(
            np.argmax(((closing >= loud * closing.max()) | (last.states <= last.states[-1] - 5))[::-1])
        )
        words = []
        for word in self.words:
            states = word.states[max(start - word.start, 0) : max(end - word.start, 0)]
            count, steps = 3 * len(word.phones), np.arange(len(states))
            if word is first or word is last:
                if len(states) < count + 2:
                    return self
                states = np.clip(states, count - 1 - steps[::-1], steps)
            words.append(word._replace(start=max(word.start - start, 0), states=states))
        return Speech(self.samples[start * HOP : end * HOP], words)

    def senones(self, topology: Topology) -> np.ndarray:
        """[frame]. A word's contexts are its neighbours here, and every pause is the first state of silence."""
        labels = np.full(self.frames, topology.senones[topology.silence, 0], np.int16)
        last_phones = {word.end: word.phones[-1] for word in self.words}
        first_phones = {word.start: word.phones[0] for word in self.words}
        for word in self.words:
            left, right = last_phones.get(word.start, topology.silence), first_phones.get(word.end, topology.silence)
            states = word.states[: max(self.frames - word.start, 0)]
            labels[word.start : word.end] = word_senones(topology, word.phones, left, right).ravel()[states]
        return labels

    def _retimed(self, samples: Samples, factor: float) -> "Speech":
        words = []
        for word in self.words:
            start, end = round(word.start * factor), round(word.end * factor)
            was = (np.arange(end - start) + 0.5) * len(word.states) / (end - start)
            words.append(word._replace(start=start, states=word.states[was.astype(int)]))
        return Speech(np.pad(samples, (0, -len(samples) % HOP)), words)


def pause(frames: int) -> Speech:
    return Speech(np.zeros(frames * HOP, np.float32))


def in_a_row(parts: Sequence[Speech]) -> Speech:
    starts = np.cumsum([0, *(part.frames for part in parts)]).tolist()
    words = [w._replace(start=w.start + start) for part, start in zip(parts, starts, strict=False) for w in part.words]
    return Speech(np.concatenate([part.samples[: part.frames * HOP] for part in parts]), words)
