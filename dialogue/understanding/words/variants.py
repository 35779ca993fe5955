"""The words of a task that a caller's word may stand for: by a typing slip, or as another form of the same word."""

import re
from collections.abc import Iterable, Set
from difflib import get_close_matches
from string import ascii_lowercase

from dialogue.base.english import english
from recognizer.lexicon.common import is_common
from recognizer.lexicon.dictionary import cmudict

SHORTEST_MENDED = 5  # letters; a shorter word is one slip away from too many others
LONGEST_ENDING = 3  # letters by which two forms of one stem may each go on: "Belgium" and "Belgian"
LEAST_LIKENESS = 0.75  # of a word that is in no dictionary to the one that it is taken for


def mended_typos(word: str, vocabulary: Set[str]) -> set[str]:
    """What a lower-case word may stand for: "ohare" is "o'hare", "nooo" is "no" and "thurday" is "thursday".

    A word of the dictionary is taken at its word, so that Bolton does not become Boston.
    """
    if word in vocabulary or not word.isalpha() or len(word) > 30:
        return set()
    splits = [(word[:cut], word[cut:]) for cut in range(len(word) + 1)]
    undrawn = {re.sub(r"(.)\1{2,}", kept, word) for kept in (r"\1", r"\1\1")}
    found = {*undrawn, *(f"{head}'{tail}" for head, tail in splits[1:-1])} & vocabulary
    if found or len(word) < SHORTEST_MENDED:
        return found
    slips = {head + tail[1:2] + tail[:1] + tail[2:] for head, tail in splits}
    for head, tail in splits:
        slips.update(head + letter + rest for letter in ("", *ascii_lowercase) for rest in (tail, tail[1:]))
    found = slips & vocabulary
    return found if found and not cmudict().lookup(word) else set()


class ListWords:
    """The words that a task's lists write in lower case. Those with a capital are names, and have no other forms."""

    def __init__(self, values: Iterable[str]) -> None:
        self.words = frozenset(word for value in values for word in value.split() if word.islower())
        self._by_stem = {stem: [word] for word in self.words for stem in _stems(word, english()["asking_ending"])}

    def same_as(self, word: str) -> set[str]:
        """The known words that say the same: "paying" is "pay", and "book" is "booking"."""
        ending = english()["asking_ending"]
        return {english()["synonyms"].get(word), *_stems(word, ending), *self._by_stem.get(word, ())} & self.words

    def near(self, word: str) -> set[str]:
        """The known words that the caller may have meant."""
        found = _stems(word, english()["past_ending"]) & self.words
        if found or len(word) < SHORTEST_MENDED or is_common(word):
            return found
        shared = {other: max(SHORTEST_MENDED, max(len(word), len(other)) - LONGEST_ENDING) for other in self.words}
        found = {other for other, size in shared.items() if other[:size] == word[:size]}
        return found if found or cmudict().lookup(word) else set(get_close_matches(word, self.words, 1, LEAST_LIKENESS))


def _stems(word: str, ending: str) -> set[str]:
    stem = word.removesuffix(ending)
    return {stem, f"{stem}e", re.sub(r"(.)\1$", r"\1", stem)} if stem != word and len(stem) > 2 else set()
