"""Grapheme-to-phoneme conversion by a joint-sequence n-gram model (after Bisani and Ney 2008).

A graphone is a letter with the phones, none to two, that it stands for; its name is "x K S". The model reads a word
from its end, because English endings settle the vowels before them.
"""

from collections.abc import Iterator
from functools import cache

from recognizer.lexicon.dictionary import Phones
from recognizer.lexicon.ngram import BOUNDARY, DATA, NATS_PER_COST, NGram

MODEL_FILE = DATA / "g2p.zip"
BEAM_SIZE = 12  # hypotheses
BEAM_NATS = 7.0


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
        beam: list[tuple[int, int, Phones]] = [(0, self._ngram.start, ())]  # cost, history, phones
        for letter in reversed(word):
            if letter in self._graphones:
                beam = sorted(self._extend(beam, self._graphones[letter]))[:BEAM_SIZE]
        ended = sorted((cost + self._ngram.step(history, BOUNDARY)[0], phones) for cost, history, phones in beam)
        shortfalls: dict[Phones, float] = {}
        for cost, phones in ended:
            shortfalls.setdefault(phones, (cost - ended[0][0]) * NATS_PER_COST)
        return list(shortfalls.items())

    def _extend(self, beam: list[tuple[int, int, Phones]], graphones: range) -> Iterator[tuple[int, int, Phones]]:
        ceiling = float("inf")
        for so_far, history, phones in beam:
            for graphone, cost, following in self._ngram.successors(history, graphones, ceiling - so_far):
                ceiling = min(ceiling, so_far + cost + BEAM_NATS / NATS_PER_COST)
                yield so_far + cost, following, self._phones[graphone] + phones


@cache
def shipped_model() -> GraphoneModel:
    return GraphoneModel(NGram.load(MODEL_FILE))
