"""What the rules of reading share: their form, the word lists, and the words around a stretch of text."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from recognizer.lexicon.normalize import spoken_forms
from recognizer.lexicon.numbers import cardinal, in_pairs

Found = re.Match[str]
Reader = Callable[[Found], str | None]

WORDS: dict[str, Any] = yaml.load(
    Path(__file__).with_name("words.yaml").read_bytes(), getattr(yaml, "CBaseLoader", yaml.BaseLoader)
)
_REACH = 40  # characters, in which a neighbouring word is looked for


class Rule(NamedTuple):
    """`read` gives the words for a match of `pattern`, or None if the match is not what the rule is for."""

    pattern: re.Pattern[str]
    read: Reader


def rule(pattern: str) -> Callable[[Reader], Rule]:
    return lambda read: Rule(re.compile(pattern), read)


def listed(name: str) -> frozenset[str]:
    return frozenset(WORDS[name].split())


def expansions(name: str) -> dict[str, str]:
    """A table of abbreviations. One that is listed with no reading has the recognizer's first."""
    return {short: reading or " ".join(spoken_forms(short)[0]) for short, reading in WORDS[name].items()}


def any_of(words: Iterable[str]) -> str:
    """A pattern that tries the longest first."""
    return f"(?:{'|'.join(map(re.escape, sorted(words, key=lambda word: (-len(word), word))))})"


PLAIN_WORDS = listed("plain_words")
CALENDAR_WORDS = frozenset(
    word.lower() for kind in ("weekdays", "months") for name, short in WORDS[kind].items() for word in (name, *short)
)
STREETS = {short: reading.title() for short, reading in expansions("streets").items()}
_GOES_ON = {*CALENDAR_WORDS, *WORDS["before_a_number"], *STREETS, *map(str.lower, STREETS.values())} - {
    "dr",
    "st",
    "no",
}


def before(found: Found) -> str:
    return found.string[max(found.start() - _REACH, 0) : found.start()]


def after(found: Found) -> str:
    return found.string[found.end() : found.end() + _REACH]


def word_before(found: Found) -> str:
    """Empty if a sign such as a comma stands between."""
    word = re.search(r"([\w']+) ?$", before(found))
    return word[1] if word else ""


def word_after(found: Found) -> str:
    """Empty if a sign such as a comma stands between."""
    word = re.match(r" ?(\w+)", after(found))
    return word[1] if word else ""


def is_name(word: str) -> bool:
    """Whether it has a capital that the start of a sentence does not explain."""
    return word[:1].isupper() and word.lower() not in PLAIN_WORDS and word.lower() not in CALENDAR_WORDS


def full_stop(found: Found) -> str:
    """The dot at the end of an abbreviation, if it also ends the sentence."""
    following = word_after(found)
    starts_anew = following[:1].isupper() and following not in WORDS["directions"] and following.lower() not in _GOES_ON
    return "." if found[0].endswith(".") and (starts_anew or not after(found)) else ""


def spaced(characters: str) -> str:
    return " ".join(filter(str.isalnum, characters))


def in_words(number: int) -> str:
    return " ".join(cardinal(number))


def as_label(digits: str) -> str:
    """A number that names a house, a room or a year: "1420" is "fourteen twenty"."""
    if len(digits) > 4 or digits.startswith("0"):
        return spaced(digits)
    if len(digits) < 3:
        return digits
    number = int(digits)
    return in_words(number) if number % 1000 == 0 or 2000 < number < 2010 else " ".join(in_pairs(number))
