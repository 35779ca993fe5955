"""What happens to speech on its way: rooms, noise, other people, microphones and telephone lines."""

import io
from collections.abc import Callable

import numpy as np
import soundfile
import soxr
from scipy import fft, signal

from recognizer.audio.samples import RATE, Samples
from training.acoustic.recordings import NOISE, Library

_CODECS = ("ULAW", "ULAW", "ULAW", "ALAW", "GSM610", "G721_32")
_BLOCK = 2048  # samples; a ratio of levels is that of the loudest such block of each sound


class Conditions:
    def __init__(self, library: Library, chance: np.random.Generator, hard: bool) -> None:
        """`hard` adds loud noise, muffled microphones and coarse samples."""
        self._library, self._chance, self._hard = library, chance, hard
        self._noises = [each for each in library.recordings if each.source == NOISE]
        self._talk = [each for each in library.recordings if each.source == "librispeech"]

    def apply(self, speech: Samples) -> Samples:
        """The same length, and each sound at the same time. Silence gives noise with no talker in it."""
        happens, between = (lambda share: self._chance.random() < share), self._chance.uniform
        spoken = bool(speech.any())
        sound = self._in_a_room(speech) if happens(0.3) else speech
        noises: list[tuple[bool, Callable[[int], np.ndarray], float]] = [
            (happens(0.35 if spoken else 0.7), self._recorded_noise, between(-2, 26)),
            (happens(0.12), self._clatter, between(-3, 18)),
            (happens(0.22) and spoken, self._other_people, between(8, 24)),
            (happens(0.03 if spoken else 0.25), self._tune, between(8, 25)),
            (happens(0.2), self._steady_noise, between(5, 30)),
            (happens(0.75) or not spoken, self._steady_noise, between(30, 60)),
        ]
        if self._hard and not any(wanted for wanted, _, _ in noises[:-1]) and happens(0.35):
            noises += [
                (happens(0.7), self._recorded_noise, between(0, 14)),
                (happens(0.5), self._clatter, between(0, 14)),
            ]
            noises += [(happens(0.6), self._steady_noise, between(8, 22))]
        level = loudest(sound) if spoken else 1.0
        for wanted, make, below_db in noises:
            if wanted:
                noise = make(len(sound))
                sound = sound + noise * (level / loudest(noise) * 10 ** (-below_db / 20))
        if happens(0.6):
            sound = self._coloured(sound, between(2, 7))
        if self._hard and happens(0.12):
            sound = signal.sosfilt(signal.butter(1 + happens(0.5), between(600, 2500), fs=RATE, output="sos"), sound)
        sound = sound / (np.abs(sound).max() + 1e-9)
        if self._hard and happens(0.08):
            steps = between(12, 80)
            sound = np.floor(sound * steps + self._chance.normal(0, between(0, 0.7), len(sound))) / steps
        if happens(0.06):
            sound = np.clip(sound * between(1.5, 8), -1, 1)
        sound = sound * 10 ** (-between(1, 36 if happens(0.3) else 12) / 20)
        if happens(0.3):
            sound = self._by_telephone(sound)
        elif happens(0.1):
            sound = signal.sosfilt(signal.butter(8, between(4000, 7000), fs=RATE, output="sos"), sound)
        return np.asarray(np.round(sound * 32767) / 32767, np.float32)

    def _in_a_room(self, sound: np.ndarray) -> np.ndarray:
        """The direct sound, early reflections, and a tail in which high notes die sooner."""
        between = self._chance.uniform
        decay_s = between(0.15, 0.85)
        times_s = np.arange(int(decay_s * RATE)) / RATE
        density = np.minimum((times_s / between(0.02, 0.08)) ** 2 + 0.004, 1)
        echoes = self._chance.normal(size=len(times_s)) * (self._chance.random(len(times_s)) < density) / density**0.4
        low = signal.sosfilt(signal.butter(1, between(800, 4000), fs=RATE, output="sos"), echoes)
        tail = low * 1e-3 ** (times_s / decay_s) + (echoes - low) * 1e-3 ** (times_s / decay_s / between(0.5, 1))
        tail[: int(between(0.001, 0.006) * RATE)] = 0
        response = tail * (10 ** (between(-8, 11) / 20) / np.linalg.norm(tail))
        response[0] = 1
        return np.asarray(signal.fftconvolve(sound, response.astype(np.float32))[: len(sound)])

    def _recorded_noise(self, length: int) -> np.ndarray:
        samples = self.somewhere(np.trim_zeros(self.any_noise()), int(length * 1.5) + 200)
        return self._coloured(soxr.resample(samples, RATE, RATE * self._chance.uniform(0.7, 1.4), "LQ")[:length], 5)

    def _other_people(self, length: int) -> np.ndarray:
        voices = np.zeros(length, np.float32)
        for index in self._chance.integers(len(self._talk), size=self._chance.choice([1, 1, 2, 2, 3, 4, 5, 6, 8])):
            samples = self._library.samples(self._talk[index])
            voices += self.somewhere(samples, length) * (self._chance.uniform(0.5, 1) / samples.std())
        return self._in_a_room(voices) if self._chance.random() < 0.4 else voices

    def _clatter(self, length: int) -> np.ndarray:
        """Knocks and clinks over a little noise."""
        between = self._chance.uniform
        sound = self._steady_noise(length)
        sound *= between(0, 0.15) / sound.std()
        for start in self._chance.integers(length, size=1 + int(length / RATE * between(0.3, 5))):
            times_s = np.arange(min(length - start, RATE // 3), dtype=np.float32) / RATE
            ringing = sum(np.sin(2 * np.pi * 300 * 24 ** between() * times_s) * between() for _ in range(5))
            hit = ringing * np.exp(-times_s / between(0.005, 0.08))
            hit += self._chance.normal(size=len(times_s)) * np.exp(-times_s / between(0.002, 0.04))
            sound[start : start + len(hit)] += hit * between() ** 2
        return sound

    def _tune(self, length: int) -> np.ndarray:
        between = self._chance.uniform
        note = int(between(0.1, 0.6) * RATE)
        pitches = between(110, 700) * 2 ** (self._chance.integers(0, 13, length // note + 1) / 12)
        phase = np.cumsum(np.repeat(pitches, note)[:length]) * (2 * np.pi / RATE)
        tones = sum(np.sin(n * phase) * between() / n for n in range(1, self._chance.integers(2, 7)))
        return np.asarray(tones * np.exp(-(np.arange(length) % note) / note * between(0, 4)), np.float32)

    def _steady_noise(self, length: int) -> np.ndarray:
        white = self._chance.standard_normal(length, np.float32)
        return self._coloured(signal.lfilter([1], [1, -self._chance.choice([0, 0.7, 0.9, 0.98])], white), 5)

    def _coloured(self, sound: np.ndarray, spread_db: float) -> np.ndarray:
        size = fft.next_fast_len(len(sound) + 256, real=True)
        knots_hz = [0, 150, 350, 700, 1200, 2000, 3000, 4500, 6000, 8000]
        gains = np.interp(fft.rfftfreq(size, 1 / RATE), knots_hz, 10 ** (self._chance.normal(0, spread_db, 10) / 20))
        return np.asarray(fft.irfft(fft.rfft(sound.astype(np.float32), size) * gains.astype(np.float32))[: len(sound)])

    def _by_telephone(self, sound: np.ndarray) -> np.ndarray:
        """8 kHz, most often with a telephone's band and codec."""
        narrow = soxr.resample(sound.astype(np.float32), RATE, RATE // 2)
        if self._chance.random() < 0.65:
            band = self._chance.uniform([150, 3100], [400, 3800])
            narrow = signal.sosfilt(signal.butter(4, band, "bandpass", fs=RATE // 2, output="sos"), narrow)
            coded = io.BytesIO()
            soundfile.write(coded, narrow.clip(-1, 1), RATE // 2, str(self._chance.choice(_CODECS)), format="WAV")
            coded.seek(0)
            with soundfile.SoundFile(coded) as file:
                narrow = file.read(len(narrow), "float32")
        wide = soxr.resample(narrow, RATE // 2, RATE)
        return np.pad(wide, (0, len(sound)))[: len(sound)]

    def any_noise(self) -> Samples:
        return self._library.samples(self._noises[self._chance.integers(len(self._noises))])

    def somewhere(self, samples: np.ndarray, length: int) -> np.ndarray:
        return samples.take(self._chance.integers(len(samples)) + np.arange(length), mode="wrap")


def loudest(sound: np.ndarray) -> float:
    blocks = np.pad(sound, (0, -len(sound) % _BLOCK)).reshape(-1, _BLOCK)
    return float(np.sqrt(np.einsum("ij,ij->i", blocks, blocks).max() / _BLOCK)) + 1e-9
