"""What the gate learns from: a caller who pauses and goes on more softly, among other voices and loud noises."""

from functools import cache
from pathlib import Path

import numpy as np

from recognizer.acoustics.hmm import load_phone_models
from recognizer.audio.samples import RATE, Samples
from training.acoustic.conditions import Conditions, loudest
from training.acoustic.recordings import Library
from training.acoustic.shards import CLIPPED, LEAST_FRAMES, shard_of
from training.acoustic.speech import Speech, in_a_row, pause
from training.acoustic.turns import Turns

ALIGNMENTS = "alignments"  # a folder of the work folder
LONGEST_PAUSE = 400  # frames on each side of a turn
GOES_ON, SOFTER_DB = 0.35, 12.0  # the share of callers who go on after a pause, and how much softer at most
TALKER, TALKER_DB = 0.45, (7.0, 17.0)  # the share of turns with a second talker, and how far below the caller
BANG, BANG_DB = 0.08, 12.0  # the share with a short noise, and how far above the caller at most


class Scenes:
    def __init__(self, work: Path) -> None:
        self.chance, library = np.random.default_rng(), Library(work)
        self._turns = Turns(library, work / ALIGNMENTS, load_phone_models(), self.chance, hard=True)
        self._conditions = Conditions(library, self.chance, hard=True)

    def draw(self) -> tuple[Speech, Samples]:
        """The caller alone, and all that is heard."""
        chance = self.chance
        if is_long := chance.random() < GOES_ON:
            turn = self._in_parts()
        elif (turn := self._turns.draw()).words and chance.random() < CLIPPED:
            turn = turn.clipped(chance.uniform(6, 24))
            turn = in_a_row([turn, pause(max(LEAST_FRAMES - turn.frames, 0))])
            return turn, self._conditions.apply(turn.samples)
        before, after = chance.integers(0, LONGEST_PAUSE, 2) * (chance.random(2) < (0.6, 0.75))
        speech = in_a_row([pause(before // (1 + is_long)), turn, pause(max(after, LEAST_FRAMES - turn.frames))])
        sound = speech.samples.copy()
        if speech.words and chance.random() < TALKER:
            sound += self._talker(len(sound)) * loudest(speech.samples) * 10 ** (-chance.uniform(*TALKER_DB) / 20)
        sound = self._conditions.apply(sound)
        return speech, self._with_a_bang(sound) if chance.random() < BANG else sound

    def _in_parts(self) -> Speech:
        chance, parts = self.chance, []
        for number, part in enumerate(self._turns.of_one_speaker(int(chance.integers(2, 5)))):
            gain = 10 ** (-SOFTER_DB * chance.random() ** 2 / 20) if number else 1.0
            gap = pause(int(5 + 200 * chance.random() ** 2))
            parts += [gap, part._replace(samples=part.samples * np.float32(gain))]
        return in_a_row(parts[1:]).slowed(chance.uniform(0.87, 1.15))

    def _talker(self, length: int) -> Samples:
        """At a level of 1. The talk may start late or end early."""
        talk = in_a_row(self._turns.of_one_speaker(4, whole=True)).slowed(self.chance.uniform(0.87, 1.15)).samples
        start = int(self.chance.integers(length * 3 // 4)) * (self.chance.random() < 0.6)
        end = length if self.chance.random() < 0.7 else int(self.chance.integers(start, length)) + 1
        heard = self._conditions.somewhere(talk, end - start) / loudest(talk)
        return np.pad(heard, (start, length - end))

    def _with_a_bang(self, sound: Samples) -> Samples:
        noise = self._conditions.any_noise()
        size = min(int(self.chance.uniform(0.1, 0.6) * RATE), len(sound) // 4)
        peak = max(int(np.abs(noise[:-size]).argmax()) - size // 8, 0)
        bang = noise[peak : peak + size] * np.linspace(1, 0, size, dtype=np.float32)
        gain = loudest(sound) / loudest(bang) * 10 ** (self.chance.uniform(0, BANG_DB) / 20)
        start = int(self.chance.integers(len(sound) - size))
        return sound + np.pad(bang * np.float32(gain), (start, len(sound) - size - start))


def make_shard(work: Path, number: int) -> bytes:
    scenes = _scenes(work)
    scenes.chance.bit_generator.state = np.random.default_rng(number).bit_generator.state
    return shard_of(scenes.draw, None)


_scenes = cache(Scenes)
