"""Aligning the letters of dictionary words with their phones, to find the graphones that `g2p` is fitted on."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

from recognizer.lexicon.dictionary import Phones

Graphone = tuple[str, Phones]

ROUNDS = 3
SAMPLE_SIZE = 20_000  # words, for estimating the graphones' costs
UNSEEN_CENTINATS = (600, 1400, 1800)  # the cost of a new graphone with 0, 1 and 2 phones


def align(entries: Sequence[tuple[str, Phones]]) -> list[list[Graphone]]:
    """Each entry as graphones, or as none if it has too many phones.

    Viterbi training, which starts from the words that have a phone for each letter.
    """
    sample = entries[:: len(entries) // SAMPLE_SIZE + 1]
    alignments: list[list[Graphone]] = [
        [(letter, (phone,)) for letter, phone in zip(word, phones, strict=True)]
        for word, phones in sample
        if len(word) == len(phones)
    ]
    for batch in [*[sample] * ROUNDS, entries]:
        counts = Counter(graphone for alignment in alignments for graphone in alignment)
        total = counts.total()
        # Whole numbers, so that ties ("ll" as L and nothing, or nothing and L) always fall the same way.
        costs = {graphone: round(100 * math.log(total / count)) for graphone, count in counts.items()}
        alignments = [_best_alignment(word, phones, costs) for word, phones in batch]
    return alignments


def _best_alignment(word: str, phones: Phones, costs: Mapping[Graphone, int]) -> list[Graphone]:
    best: dict[int, tuple[int, list[Graphone]]] = {0: (0, [])}  # by the number of phones used
    for letter in word:
        extended: dict[int, tuple[int, list[Graphone]]] = {}
        for used, (so_far, graphones) in best.items():
            for end in range(used, min(used + 2, len(phones)) + 1):
                graphone = (letter, phones[used:end])
                cost = so_far + costs.get(graphone, UNSEEN_CENTINATS[end - used])
                if end not in extended or cost < extended[end][0]:
                    extended[end] = (cost, [*graphones, graphone])
        best = extended
    return best[len(phones)][1] if len(phones) in best else []
