"""Fitting an n-gram model: interpolated modified Kneser-Ney smoothing (Chen and Goodman 1998, section 3)."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterable

from recognizer.lexicon.ngram import BOUNDARY, NATS_PER_COST, Trie


def fit_trie(sequences: Iterable[bytes], order: int, size: int) -> Trie:
    """A model of `sequences` of symbols, pruned to about `size` n-grams."""
    counts = _count(sequences, order)
    probability = _smooth(counts)
    return _pack(_prune(counts, probability, size), probability)


def _count(sequences: Iterable[bytes], order: int) -> list[Counter[bytes]]:
    """How often each n-gram occurs; those of length n are at index n - 1."""
    boundary = bytes([BOUNDARY])
    padded = [boundary + sequence + boundary for sequence in sequences]
    return [
        Counter(text[i : i + n] for text in padded for i in range(n == 1, len(text) - n + 1))
        for n in range(1, order + 1)
    ]


def _smooth(counts: list[Counter[bytes]]) -> dict[bytes, float]:
    """The probability of each n-gram's last symbol after the others."""
    probability = {b"": 1 / len(counts[0])}
    for occurrences, longer in zip(counts, [*counts[1:], Counter()], strict=True):
        predecessors = Counter(gram[1:] for gram in longer)
        adjusted = {gram: predecessors.get(gram, count) for gram, count in occurrences.items()}
        discounts = _discounts(Counter(adjusted.values()))
        total: dict[bytes, float] = defaultdict(float)
        freed: dict[bytes, float] = defaultdict(float)
        for gram, count in adjusted.items():
            total[gram[:-1]] += count
            freed[gram[:-1]] += discounts[min(count, 3)]
        for gram, count in adjusted.items():
            own = count - discounts[min(count, 3)]
            probability[gram] = (own + freed[gram[:-1]] * probability[gram[1:]]) / total[gram[:-1]]
    return probability


def _discounts(grams_with_count: Counter[int]) -> dict[int, float]:
    """What to take from a count of 1, of 2, and of 3 or more."""
    n = {count: grams_with_count[count] + 1 for count in (1, 2, 3, 4)}
    y = n[1] / (n[1] + 2 * n[2])
    return {count: max(y, count - (count + 1) * y * n[count + 1] / n[count]) for count in (1, 2, 3)}


def _prune(counts: list[Counter[bytes]], probability: dict[bytes, float], size: int) -> set[bytes]:
    """Keep the n-grams that add most to the likelihood of the data, and the shorter ones inside them."""
    gains = (
        (count * math.log(probability[gram] / probability[gram[1:]]), gram)
        for occurrences in counts[1:]
        for gram, count in occurrences.items()
    )
    kept = {b"", *counts[0]}
    for _, best in heapq.nlargest(size, gains):
        if len(kept) >= size:
            break
        pending = [best]
        while pending:
            if (gram := pending.pop()) not in kept:
                kept.add(gram)
                pending += gram[1:], gram[:-1]
    return kept


def _pack(kept: set[bytes], probability: dict[bytes, float]) -> Trie:
    grams = sorted(kept, key=lambda gram: (len(gram), gram))
    children = Counter(gram[:-1] for gram in grams[1:])
    left = dict.fromkeys(grams, 1.0)  # by history: the probability of the symbols for which it backs off
    left_after_backoff = left.copy()
    for gram in grams[1:]:
        left[gram[:-1]] -= probability[gram]
        left_after_backoff[gram[:-1]] -= probability[gram[1:]]
    return Trie(
        symbol=bytes(gram[-1] if gram else BOUNDARY for gram in grams),
        cost=bytes(_cost(probability[gram]) for gram in grams),
        backoff=bytes(_cost(left[gram] / max(left_after_backoff[gram], 1e-12)) for gram in grams),
        children=bytes(children[gram] for gram in grams),
    )


def _cost(probability: float) -> int:
    return min(max(round(-math.log(max(probability, 1e-99)) / NATS_PER_COST), 0), 255)
