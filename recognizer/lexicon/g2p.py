"""Grapheme-to-phoneme conversion by a joint-sequence n-gram model (after Bisani and Ney 2008).

A graphone is a letter with the phones, none to two, that it stands for; its name is "x K S". The model reads a word
from its end, because English endings settle the vowels before them.
"""

import math
from collections.abc import Iterator
from functools import cache

from recognizer.lexicon.dictionary import Phones
from recognizer.lexicon.ngram import BOUNDARY, DATA, NATS_PER_COST, ROOT, NGram

MODEL_FILE = DATA / "g2p.zip"
BEAM_SIZE = 12  # hypotheses
BEAM_NATS = 7.0
LOOSENESS = 2.0  # divides the shortfalls of a word's readings, when they give the shares of a letter's sounds
ANY_SOUND = 0.3  # the share of what a letter can stand for in any word
SILENT = 0.2  # times that, for no sound at all; or a name would fit any of its own pieces
RAREST = 0.004  # the share below which a sound is left out

Sounds = list[tuple[Phones, float]]  # what may stand in one place, each with its log-probability against the likeliest
_Path = tuple[int, int, tuple[int, ...]]  # its cost, its history, and its graphones


class GraphoneModel:
    """The n-gram's symbols must be sorted by name, so that the graphones of a letter are a range."""

    def __init__(self, ngram: NGram) -> None:
        self._ngram = ngram
        self._phones = [tuple(name.split()[1:]) for name in ngram.names]
        letters = [name[:1] for name in ngram.names]
        self._graphones = {
            letter: range(letters.index(letter), letters.index(letter) + letters.count(letter)) for letter in letters
        }

    def pronounce(self, word: str) -> list[tuple[Phones, float]]:
        """Pronunciations, the best first, each with its shortfall from the best in nats. Unknown letters are silent."""
        shortfalls: dict[Phones, float] = {}
        for nats, graphones in self._readings(word):
            shortfalls.setdefault(tuple(phone for each in graphones for phone in self._phones[each]), nats)
        return list(shortfalls.items())

    def sounds(self, word: str) -> list[Sounds]:
        """For each known letter, all that it could stand for: mostly what it does in this word, but in part anything.

        This is for names, which people say in ways that neither a dictionary nor a guess foresees.
        """
        readings = [(math.exp(-nats / LOOSENESS), graphones) for nats, graphones in self._readings(word)]
        total, found = sum(weight for weight, _ in readings), []
        for n, letter in enumerate(letter for letter in word if letter in self._graphones):
            anywhere = {g: math.exp(-cost * NATS_PER_COST) for g, cost, _ in self._successors(ROOT, letter)}
            anywhere = {g: weight * (1.0 if self._phones[g] else SILENT) for g, weight in anywhere.items()}
            shares = {g: ANY_SOUND * weight / sum(anywhere.values()) for g, weight in anywhere.items()}
            for weight, graphones in readings:
                shares[graphones[n]] += (1 - ANY_SOUND) * weight / total
            best = max(shares.values())
            found.append([(self._phones[g], math.log(share / best)) for g, share in shares.items() if share > RAREST])
        return found

    def _readings(self, word: str) -> list[tuple[float, tuple[int, ...]]]:
        """Each has its shortfall in nats, and a graphone for each known letter."""
        beam: list[_Path] = [(0, self._ngram.start, ())]
        for letter in reversed(word):
            if letter in self._graphones:
                beam = sorted(self._extend(beam, letter))[:BEAM_SIZE]
        ended = sorted((cost + self._ngram.step(history, BOUNDARY)[0], path) for cost, history, path in beam)
        return [((cost - ended[0][0]) * NATS_PER_COST, path) for cost, path in ended]

    def _extend(self, beam: list[_Path], letter: str) -> Iterator[_Path]:
        ceiling = math.inf
        for so_far, history, path in beam:
            for graphone, cost, following in self._successors(history, letter, ceiling - so_far):
                ceiling = min(ceiling, so_far + cost + BEAM_NATS / NATS_PER_COST)
                yield so_far + cost, following, (graphone, *path)

    def _successors(self, history: int, letter: str, most: float = math.inf) -> Iterator[tuple[int, int, int]]:
        return self._ngram.successors(history, self._graphones[letter], most)


@cache
def shipped_model() -> GraphoneModel:
    return GraphoneModel(NGram.load(MODEL_FILE))
