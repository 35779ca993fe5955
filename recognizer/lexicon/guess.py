"""Pronunciations for words that no dictionary lists."""

from collections.abc import Callable, Iterator
from itertools import groupby, islice

from recognizer.lexicon.dictionary import VOWELS, Phones
from recognizer.lexicon.g2p import GraphoneModel
from recognizer.lexicon.normalize import HUM, letter_names

Lookup = Callable[[str], tuple[Phones, ...]]

MAX_GUESSES = 2
RIVAL_NATS = 2.5  # a further guess of the model's must be this close to its best
SHORTEST_STEM = 4  # letters
LONGEST_INITIALISM = 3  # letters; an unknown word this short may also be spelled aloud

_HUMMED = {"h": "HH", "m": "M", "u": "AH"}
_SIBILANTS = frozenset(("S", "Z", "SH", "ZH", "CH", "JH"))
_VOICELESS = frozenset(("P", "T", "K", "F", "TH", "S", "SH", "CH"))


def guess(word: str, lookup: Lookup, model: GraphoneModel) -> tuple[Phones, ...]:
    """Inflect a listed stem if there is one, and let the model fill the remaining places."""
    if word.endswith("'s") and (stems := lookup(word[:-2])):
        return tuple(map(_add_s, stems))
    if HUM.fullmatch(word):
        return (tuple(_HUMMED[letter] for letter, _ in groupby(word)),)
    ranked = model.pronounce(word) if set(word) & set("aeiouy") else []
    modelled = [phones for phones, nats in ranked if nats <= RIVAL_NATS and VOWELS.intersection(phones)]
    guesses = list(dict.fromkeys([*islice(_inflections(word, lookup), 1), *modelled]))[:MAX_GUESSES]
    if not guesses or len(word) <= LONGEST_INITIALISM:
        guesses.append(tuple(phone for name in letter_names(word) for phones in lookup(name)[:1] for phone in phones))
    return tuple(dict.fromkeys(filter(None, guesses)))


def _inflections(word: str, lookup: Lookup) -> Iterator[Phones]:
    for ending, add in (("s", _add_s), ("ed", _add_ed), ("ing", lambda stem: (*stem, "IH", "NG"))):
        stem = word.removesuffix(ending)
        if stem != word and len(stem) >= SHORTEST_STEM:
            yield from map(add, (ending != "s" and lookup(stem + "e")) or lookup(stem))


def _add_s(stem: Phones) -> Phones:
    if stem[-1] in _SIBILANTS:
        return (*stem, "IH", "Z")
    return (*stem, "S" if stem[-1] in _VOICELESS else "Z")


def _add_ed(stem: Phones) -> Phones:
    if stem[-1] in ("T", "D"):
        return (*stem, "IH", "D")
    return (*stem, "T" if stem[-1] in _VOICELESS else "D")
