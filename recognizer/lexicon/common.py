"""The words of ordinary talk, and people's common names."""

from functools import cache
from pathlib import Path

COMMON_WORDS = Path(__file__).with_name("data") / "common_words.txt"  # written by training/common_words.py
PERSON_NAMES = COMMON_WORDS.with_name("person_names.txt")  # written by training/person_names.py


def is_common(word: str) -> bool:
    """Whether a word, or the one that it is a plain inflection of, is among the commonest."""
    word = word.lower().replace("\u2019", "'")
    stems = (word.removesuffix(ending) + last for ending in ("", "s", "'s", "ed", "ing", "ly") for last in ("", "e"))
    return not _words(COMMON_WORDS).isdisjoint(stems)


def is_person_name(word: str) -> bool:
    return word.lower().replace("'", "").replace("\u2019", "") in _words(PERSON_NAMES)


def person_names() -> frozenset[str]:
    return _words(PERSON_NAMES)


@cache
def _words(file: Path) -> frozenset[str]:
    return frozenset(file.read_text(encoding="ascii").split())
