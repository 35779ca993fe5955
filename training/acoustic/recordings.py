"""The transcribed speech and the noises to train on, decoded once into the work folder."""

import json
from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from recognizer.audio.files import read_audio
from recognizer.audio.samples import Samples
from training.acoustic import asterisk
from training.acoustic.jobs import progress, write_whole
from training.acoustic.synthetic import any_words, letters_or_numbers, synthesize

SYNTHETIC_NUMBERS, SYNTHETIC_WORDS = 3000, 5000  # utterances
NOISE = "noise"  # the source of recordings that hold no speech
_FULL_SCALE = 32767
_File = tuple[str, str, str, Path]  # source, speaker, transcript and path


class Recording(NamedTuple):
    source: str
    speaker: str
    text: str
    first: int  # sample of `audio.bin`
    end: int


class Library:
    """`audio.bin` has all recordings in a row, as 16-bit samples; `recordings.json` lists them."""

    def __init__(self, work: Path) -> None:
        self._work = work

    @cached_property
    def recordings(self) -> list[Recording]:
        return [Recording(*row) for row in json.loads((self._work / "recordings.json").read_bytes())]

    def samples(self, recording: Recording) -> Samples:
        return np.asarray(self._audio[recording.first : recording.end] / np.float32(_FULL_SCALE), np.float32)

    def gather(self, corpora: Path, more: bool = True) -> None:
        """With `more`, the corpora are joined by the Asterisk prompts and synthetic speech."""
        if (self._work / "recordings.json").exists():
            return
        rows, first = [], 0
        with (self._work / "audio.bin").open("wb") as audio:
            for source, speaker, text, path in progress("decoding", list(_files(corpora, self._work, more))):
                samples = read_audio(path)
                audio.write((samples * (_FULL_SCALE / (np.abs(samples).max() + 1e-9))).astype("<i2").tobytes())
                rows.append(Recording(source, speaker, text, first, first := first + len(samples)))
        write_whole(self._work / "recordings.json", json.dumps(rows).encode())

    @cached_property
    def _audio(self) -> np.ndarray:
        return np.memmap(self._work / "audio.bin", "<i2", "r")


def _files(corpora: Path, work: Path, more: bool) -> Iterator[_File]:
    """Nothing here is in a test set."""
    for row in map(json.loads, (corpora / "speech" / "speech.jsonl").read_text(encoding="utf-8").splitlines()):
        yield row["source"], row["speaker"], row["text"], corpora / "speech" / row["audio"]
    if more:
        for path, text in sorted(asterisk.recordings(work, r"[A-Za-z ,.'?]{1,200}").items()):
            yield "asterisk", "asterisk", text, path
        yield from _synthesized(work, "synthetic", letters_or_numbers, range(SYNTHETIC_NUMBERS))
    for path in sorted((corpora / "noise").glob("*.opus")):
        yield NOISE, path.stem, "", path
    if more:
        numbers = range(SYNTHETIC_NUMBERS, SYNTHETIC_NUMBERS + SYNTHETIC_WORDS)
        yield from _synthesized(work, "synthetic words", any_words, numbers)


def _synthesized(work: Path, source: str, text_of: Callable[[Random], list[str]], numbers: range) -> Iterator[_File]:
    (work / "synthetic").mkdir(exist_ok=True)
    for number in progress(source, numbers):
        path = work / "synthetic" / f"{number}.wav"
        text, voice = synthesize(number, text_of, path)
        yield source, voice, text, path
