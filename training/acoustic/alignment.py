"""Finds the state of each frame of each recording, with the product's own search."""

import json
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np

from recognizer.acoustics.gaussian.ear import GaussianEar
from recognizer.acoustics.gaussian.model import load_sphinx_model
from recognizer.acoustics.utterance import Ear, Utterance
from recognizer.lexicon.lexicon import Lexicon
from recognizer.lexicon.normalize import spoken_forms
from recognizer.search.forced import locate_words, word_path
from recognizer.search.lattice import Word
from training.acoustic.recordings import NOISE, Library, Recording
from training.acoustic.speech import SpokenWord

PARTS = 40


def align_part(work: Path, networks: Path | None, number: int) -> bytes:
    """JSON: the words of every PARTS-th recording, by its number. With no `networks`, the Gaussians listen."""
    library, ear, lexicon = Library(work), _ear(networks), Lexicon()
    found = {}
    for index in range(number, len(library.recordings), PARTS):
        recording = library.recordings[index]
        if recording.source != NOISE:
            utterance = ear.listen(library.samples(recording))
            words = locate_words(utterance, _forms(recording), lexicon, ear.hmms)
            found[index] = [_spoken(word, utterance, ear) for word in words]
    return json.dumps(found).encode()


def read_alignments(folder: Path) -> Iterator[tuple[int, list[SpokenWord]]]:
    """Each recording that fits its transcript, by its number."""
    for path in sorted(folder.glob("*.bin")):
        for index, words in json.loads(path.read_bytes()).items():
            if words:
                spoken = [SpokenWord(text, tuple(phones), start, np.array(s)) for text, phones, start, s in words]
                yield int(index), spoken


def _forms(recording: Recording) -> list[tuple[str, ...]]:
    synthetic = recording.source.startswith("synthetic")
    return [tuple(recording.text.split())] if synthetic else spoken_forms(recording.text)


def _spoken(word: Word, utterance: Utterance, ear: Ear) -> tuple[str, tuple[int, ...], int, list[int]]:
    """A frame that the ear left out of a word has the state of the one before it."""
    frames = utterance.frames[word.start : word.end]
    states = word_path(utterance.scores, word, ear.hmms.topology)[0]
    before = np.searchsorted(frames, np.arange(frames[0], frames[-1] + 1), "right") - 1
    late = isinstance(ear, GaussianEar)  # its frames begin where the network's are centred
    return word.text, word.phones, int(frames[0]) + late, states[before].tolist()


@cache
def _ear(networks: Path | None) -> Ear:
    if networks is None:
        return GaussianEar(load_sphinx_model())
    from recognizer.acoustics.neural.ear import NeuralEar

    return NeuralEar(networks)
