"""The words of ordinary talk."""

from functools import cache
from pathlib import Path

COMMON_WORDS = Path(__file__).with_name("data") / "common_words.txt"  # written by training/common_words.py


def is_common(word: str) -> bool:
    """Whether a word, or the one that it is a plain inflection of, is among the commonest."""
    word = word.lower().replace("\u2019", "'")
    stems = (word.removesuffix(ending) + last for ending in ("", "s", "'s", "ed", "ing", "ly") for last in ("", "e"))
    return not _words().isdisjoint(stems)


@cache
def _words() -> frozenset[str]:
    return frozenset(COMMON_WORDS.read_text(encoding="ascii").split())
