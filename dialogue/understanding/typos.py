"""The words of a grammar that a mistyped word may stand for."""

import re
from collections.abc import Set
from string import ascii_lowercase

from recognizer.lexicon.dictionary import cmudict

SHORTEST_MENDED = 5  # letters; a shorter word is one slip away from too many others


def meant_words(word: str, vocabulary: Set[str]) -> set[str]:
    """For a lower-case word: "ohare" is "o'hare", "nooo" is "no" and "thurday" is "thursday".

    A word of the dictionary is taken at its word, so that Bolton does not become Boston.
    """
    if word in vocabulary or not word.isalpha():
        return set()
    splits = [(word[:cut], word[cut:]) for cut in range(len(word) + 1)]
    undrawn = {re.sub(r"(.)\1{2,}", kept, word) for kept in (r"\1", r"\1\1")}
    if found := {*undrawn, *(f"{head}'{tail}" for head, tail in splits[1:-1])} & vocabulary:
        return found
    if not SHORTEST_MENDED <= len(word) <= 30:
        return set()
    slips = {head + tail[1:2] + tail[:1] + tail[2:] for head, tail in splits}
    for head, tail in splits:
        slips.update(head + letter + rest for letter in ("", *ascii_lowercase) for rest in (tail, tail[1:]))
    found = slips & vocabulary
    return found if found and not cmudict().lookup(word) else set()
