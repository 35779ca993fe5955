"""People's names: which words of a turn may be one, and how a name that is said goes with its spelling."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from enum import IntEnum
from functools import cache

from dialogue.base.english import english
from dialogue.slots.value import Guess
from dialogue.understanding.words.normalization import ascii_letters, ends_sentence
from dialogue.understanding.words.open_words import OpenWord
from dialogue.understanding.words.tokens import Token
from recognizer.lexicon.common import is_common, is_person_name, person_names
from recognizer.lexicon.dictionary import cmudict

NAME_WORDS = ("fullname", "surename", "maybename")  # what a name is for the grammar
LONGEST_NAME = 7  # tokens, with initials, hyphens and particles
OTHER_USE = -1.3  # natural-log score of each word that the task's phrases have too: more than one more phrase costs
LEAST_LIKENESS = 0.4  # of a word and its spelling; with less, another part of the name was spelled


class _Look(IntEnum):
    """How much a word looks like a name."""

    NOT = 0
    POSSIBLY = 1  # "brown", "reservation"
    PROBABLY = 2  # "priya"; "Mark" at the start of a sentence
    SURELY = 3  # "wu"; "Brown" elsewhere


def name_starts(tokens: Sequence[Token], cues: Iterable[tuple[str, range]], is_asked: bool) -> set[int]:
    """A name is expected after "my name is"; and at its question, wherever other words have not come first."""
    ends = [(kind, span.stop) for kind, span in cues]
    expected = {end for kind, end in ends if kind == "naming"}
    expected |= {0} if expected else set()  # "Ribeiro is my surname"
    expected |= {n + 1 for n in expected if n < len(tokens) and tokens[n].is_punctuation}
    if is_asked:
        expected |= {0, *(end for kind, end in ends if kind in ("small_word", "introduction"))}
        expected |= {n + 1 for n, token in enumerate(tokens) if token.is_punctuation}
    return expected


def possible_names(tokens: Sequence[Token], known: Container[str], expected: Container[int]) -> Iterator[OpenWord]:
    """Each stretch that may be a name. `known` has the task's words; a name is `expected` to start at some tokens."""
    has_case = any(token.text.islower() for token in tokens) or len(tokens) <= LONGEST_NAME
    looks = [_look(tokens, n, has_case) for n in range(len(tokens))] + [_Look.NOT]
    for first in (n for n, look in enumerate(looks) if look):
        words: list[int] = []
        for n in range(first, min(first + LONGEST_NAME, len(tokens))):
            text, ends = tokens[n].text, n + 1 == len(tokens) or _ends_a_name(tokens[n + 1])
            in_lower_case = bool(words) and text.islower() and tokens[words[-1]].text.istitle()
            if not looks[n] or (words and looks[n] == _Look.POSSIBLY and (in_lower_case or not ends)):
                if _links(tokens, n):
                    continue
                break
            words.append(n)
            look, shared = max(looks[n] for n in words), sum(tokens[n].text.lower() in known for n in words)
            is_full = is_person_name(tokens[first].text) and all(tokens[n].text.istitle() for n in words)
            if look == _Look.SURELY and is_full and not shared and (len(words) > 1 or len(tokens) == 1):
                word = "fullname"
            elif look >= _Look.SURELY - (first in expected and ends) and shared < len(words):
                word = "surename"
            elif first in expected and (ends or look > _Look.POSSIBLY):
                word = "maybename"
            else:
                continue
            yield OpenWord(range(first, n + 1), word, OTHER_USE * shared)


def _look(tokens: Sequence[Token], n: int, has_case: bool) -> _Look:
    text = tokens[n].text
    if tokens[n].kind != "word" or len(text) < 2 or _ends_a_name(tokens[n]):
        return _Look.NOT
    is_capital, is_listed = has_case and text[0].isupper(), is_person_name(text)
    opens = not n or ends_sentence(tokens, n - 1)
    is_word = is_common(text) or bool(cmudict().lookup(text.lower()))
    if (is_listed and not is_common(text)) or (is_capital and not (opens and is_word)):
        return _Look.SURELY
    if not is_word or (is_listed and is_capital):
        return _Look.PROBABLY
    return _Look.POSSIBLY if is_listed or not is_common(text) else _Look.NOT


def _ends_a_name(token: Token) -> bool:
    is_contraction = re.search("['\u2019](s|t|m|d|ll|re|ve)$", token.text.lower())
    return token.kind != "word" or bool(is_contraction) or token.text.lower() in _never_names()


@cache
def _never_names() -> set[str]:
    return {*english()["function_words"].split(), *english()["never_names"].split()}


def _links(tokens: Sequence[Token], n: int) -> bool:
    """Whether a token may stand inside a name: "Mary-Jane", "John F. Kennedy", "Ada van Dam"."""
    text, before = tokens[n].text, tokens[n - 1].text
    is_initial = len(text) == 1 and text.isupper() and len(before) > 1 and text != "I"
    is_sign = (text == "-" and not tokens[n].spaced and len(before) > 1) or (text == "." and len(before) == 1)
    return is_initial or is_sign or text.lower() in english()["name_particles"]


def capitalized(name: str) -> str:
    """A name that was written with no capitals, or with nothing else, gets the usual ones."""
    name = name.lower() if name.isupper() else name
    words = name.split()
    kept = [word for word in words[1:-1] if word in english()["name_particles"]]
    return " ".join(word.title() if word.islower() and word not in kept else word for word in words)


def with_letters(name: str, letters: str) -> str:
    """The name, if it has the letters; or else a guess at one that sounds the same: "Steven" and PH give "Stephen"."""
    if letters.lower() in name.lower():
        return name
    words = name.split()
    for n, word in reversed(list(enumerate(words))):
        others = sorted(each for each in names_that_sound_like(word) if letters.lower() in each)
        if other := max(others, key=lambda each: _likeness(each, word.lower()), default=None):
            return Guess(" ".join([*words[:n], other.capitalize(), *words[n + 1 :]]))
    return Guess(name)


def names_that_sound_like(word: str) -> set[str]:
    return {name for sound in cmudict().lookup(word.lower()) for name in _names_by_sound().get(tuple(sound), ())}


@cache
def _names_by_sound() -> dict[tuple[str, ...], list[str]]:
    names: dict[tuple[str, ...], list[str]] = {}
    for name in person_names():
        for sound in cmudict().lookup(name):
            names.setdefault(tuple(sound), []).append(name)
    return names


def spelled_part(words: Sequence[str], letters: str) -> range:
    """Which words of a name these letters spell; an empty range at its end, if they spell a further one."""
    parts = [range(first, end) for end in range(len(words), 0, -1) for first in range(end)]
    alike = {
        part: _likeness(ascii_letters("".join(words[part.start : part.stop])), letters) ** len(part) for part in parts
    }
    best = max(alike, key=alike.__getitem__, default=None)
    return best if best and alike[best] >= LEAST_LIKENESS else range(len(words), len(words))


def respelled(name: str, letters: str) -> str:
    """The name with its spelling in place of the words that were said: "Cheryl Terner" and TURNER."""
    cased = (
        letters if letters.isascii() and letters.isalpha() and not letters.isupper() else ascii_letters(letters).lower()
    )
    words, letters = name.split(), ascii_letters(letters)
    part = spelled_part(words, letters)
    spelled, rest = [], letters
    for n in part or [len(words)]:
        said, later = ascii_letters("".join(words[n : n + 1])), ascii_letters("".join(words[n + 1 : part.stop]))
        cuts = range(1, len(rest)) if later and len(rest) > 1 else [len(rest)]
        cut = max(cuts, key=lambda cut: _likeness(said, rest[:cut]) + _likeness(later, rest[cut:]))
        spelled.append(words[n] if said == rest[:cut] else cased[-len(rest) :][:cut])
        spelled[-1], rest = spelled[-1][:1].upper() + spelled[-1][1:], rest[cut:]
    return " ".join(filter(None, [*words[: part.start], *spelled, *words[part.stop :]]))


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other, autojunk=False).ratio()
