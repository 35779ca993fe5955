"""Pronunciations for words that no dictionary lists."""

from collections.abc import Callable, Iterator

from recognizer.lexicon.dictionary import VOWELS, Phones
from recognizer.lexicon.g2p import GraphoneModel
from recognizer.lexicon.normalize import letter_names

Lookup = Callable[[str], tuple[Phones, ...]]

MAX_GUESSES = 2
RIVAL_NATS = 2.5  # a further guess of the model's must be this close to its best
SHORTEST_PART = 4  # letters in a stem, or in half of a compound
LONGEST_INITIALISM = 3  # letters; an unknown word this short may also be spelled aloud

_SIBILANTS = frozenset(("S", "Z", "SH", "ZH", "CH", "JH"))
_VOICELESS = frozenset(("P", "T", "K", "F", "TH", "S", "SH", "CH"))


def guess(word: str, lookup: Lookup, model: GraphoneModel) -> tuple[Phones, ...]:
    """Build the word from listed words where that is possible, and let the model fill the remaining places."""
    if word.endswith("'s") and (stems := lookup(word[:-2])):
        return tuple(map(_add_s, stems))
    modelled = [phones for phones, nats in model.pronounce(word) if nats <= RIVAL_NATS and VOWELS.intersection(phones)]
    guesses = list(dict.fromkeys([*_inflections(word, lookup), *_compounds(word, lookup)][:1] + modelled))[:MAX_GUESSES]
    if not guesses or len(word) <= LONGEST_INITIALISM:
        guesses.append(tuple(phone for name in letter_names(word) for phones in lookup(name)[:1] for phone in phones))
    return tuple(dict.fromkeys(filter(None, guesses)))


def _inflections(word: str, lookup: Lookup) -> Iterator[Phones]:
    for ending, add in (("s", _add_s), ("ed", _add_ed), ("ing", lambda stem: (*stem, "IH", "NG"))):
        stem = word.removesuffix(ending)
        if stem != word and len(stem) >= SHORTEST_PART:
            yield from map(add, (ending != "s" and lookup(stem + "e")) or lookup(stem))


def _compounds(word: str, lookup: Lookup) -> Iterator[Phones]:
    for cut in sorted(range(SHORTEST_PART, len(word) - SHORTEST_PART + 1), key=lambda cut: abs(2 * cut - len(word))):
        if (heads := lookup(word[:cut])) and (tails := lookup(word[cut:])):
            yield heads[0] + tails[0]


def _add_s(stem: Phones) -> Phones:
    if stem[-1] in _SIBILANTS:
        return (*stem, "IH", "Z")
    return (*stem, "S" if stem[-1] in _VOICELESS else "Z")


def _add_ed(stem: Phones) -> Phones:
    if stem[-1] in ("T", "D"):
        return (*stem, "IH", "D")
    return (*stem, "T" if stem[-1] in _VOICELESS else "D")
