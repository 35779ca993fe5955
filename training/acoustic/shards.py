"""Training examples: turns under random conditions, as the networks will see them. A shard's number is its seed."""

import io
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import load_phone_models
from recognizer.acoustics.neural.encoder import STEP, Encoder
from recognizer.acoustics.neural.spectrum import levelled, mel_energies
from recognizer.acoustics.utterance import HOP
from recognizer.audio.samples import RATE, Samples
from training.acoustic.conditions import Conditions
from training.acoustic.recordings import Library
from training.acoustic.speech import Speech, in_a_row, pause
from training.acoustic.turns import Turns

SHARD_S = 1200
LEAST_FRAMES = 16
LONGEST_PAUSE = 30  # frames on each side of a turn
CLIPPED = 0.16  # of the turns in a hard round


class Example(NamedTuple):
    spectrum: np.ndarray  # [step, frame and band]
    encoded: np.ndarray  # [step, layer and number]; empty rows for the gate, which does without
    senones: np.ndarray  # [step, frame]


class Recipe(NamedTuple):
    seed: int
    alignments: str  # a folder of the work folder
    layers: tuple[int, ...]  # of the encoder
    hard: bool = False  # adds worse conditions, clipped and fading speech, and synthetic words of any kind


def make_shard(work: Path, recipe: Recipe, number: int) -> bytes:
    chance, turns, conditions, encoder = _tools(work, recipe)
    chance.bit_generator.state = np.random.default_rng([recipe.seed, number]).bit_generator.state

    def draw() -> tuple[Speech, Samples]:
        before, after = chance.integers(0, LONGEST_PAUSE, 2) * (chance.random() < 0.7)
        turn = turns.draw()
        if recipe.hard and turn.words and chance.random() < CLIPPED:
            turn, before, after = turn.clipped(chance.uniform(6, 24)), 0, 0
        speech = in_a_row([pause(before), turn, pause(max(after, LEAST_FRAMES - turn.frames))])
        return speech, conditions.apply(speech.samples)

    return shard_of(draw, encoder)


def shard_of(draw: Callable[[], tuple[Speech, Samples]], encoder: Encoder | None) -> bytes:
    """`draw` gives what was said, and what is heard of it."""
    topology, examples, seconds = load_phone_models().topology, [], 0.0
    while seconds < SHARD_S:
        speech, samples = draw()
        spectrum = levelled(mel_energies(samples))
        encoded = encoder.encode(samples).rows if encoder else np.zeros((len(spectrum), 0))
        senones = speech.senones(topology)[: len(spectrum) * STEP // HOP].reshape(len(spectrum), -1)
        examples.append(Example(spectrum.astype(np.float16), encoded.astype(np.float16), senones))
        seconds += len(samples) / RATE
    data = io.BytesIO()
    ends = np.cumsum([len(example.senones) for example in examples])
    np.savez(data, ends, *(np.concatenate(part) for part in zip(*examples, strict=True)))
    return data.getvalue()


def read_shards(paths: Sequence[Path]) -> list[Example]:
    examples: list[Example] = []
    for path in paths:
        with np.load(path) as stored:
            ends, *parts = stored.values()
            examples += map(Example, *(np.split(part, ends[:-1]) for part in parts))
    return examples


@cache
def _tools(work: Path, recipe: Recipe) -> tuple[np.random.Generator, Turns, Conditions, Encoder]:
    library, chance = Library(work), np.random.default_rng()
    turns = Turns(library, work / recipe.alignments, load_phone_models(), chance, recipe.hard)
    return chance, turns, Conditions(library, chance, recipe.hard), Encoder(recipe.layers)
