"""Pronunciations for words that no dictionary lists."""

from collections.abc import Callable

from recognizer.lexicon.dictionary import Phones
from recognizer.lexicon.normalize import letter_names

Lookup = Callable[[str], tuple[Phones, ...]]


def guess(word: str, lookup: Lookup) -> tuple[Phones, ...]:
    """The word spelled aloud."""
    return (tuple(phone for name in letter_names(word) for phone in lookup(name)[0]),)
