"""Stretches of a turn that no grammar can list: the name of a street, and the words of an email address.

Each is offered to the grammar as one word, such as "streetname". The grammar decides whether it is used.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from dialogue.base.english import english
from dialogue.slots.streets import full_words
from dialogue.understanding.words.figures import is_number_word
from dialogue.understanding.words.tokens import Token, written
from recognizer.lexicon.common import is_common

LONGEST_STREET = 7  # tokens of a name, with its hyphens and dots
STREET_WORD = -0.3  # natural-log score of each word of a name, so that a word which the grammar has is not a part of it
MAIL_WORD = -0.5
SIGN_IN_A_WORD = 0.4  # of reading "_" or "." as a part of an email address, where no space is beside it
FILLED_IN = ("streetname", "wholestreet", "mailword", "wholeemail")  # the words that stand for their own tokens


class OpenWord(NamedTuple):
    tokens: range
    word: str  # for the grammar
    score: float = 0.0


def street_words(tokens: Sequence[Token]) -> Iterator[OpenWord]:
    """Possible names of streets, and the full words for abbreviations such as "Ct" and "NW"."""
    for first, token in enumerate(tokens):
        for kind in ("street_suffixes", "directions"):
            if (word := full_words(kind).get(token.text.lower(), token.text).lower()) != token.text.lower():
                yield OpenWord(range(first, first + 1), word)
        if token.text == "#":
            yield OpenWord(range(first, first + 1), "number")
        if token.kind == "word" and not token.spaced and tokens[first - 1].kind == "numeral":  # "221B"
            continue
        follows_figures = first > 0 and tokens[first - 1].kind == "numeral"
        if is_number_word(token.text) and not (follows_figures and token.text.istitle()):  # "12 Seven Hills Road"
            continue
        for end in (
            range(first + 1, min(first + LONGEST_STREET, len(tokens)) + 1) if _in_a_street(tokens, first) else ()
        ):
            if _in_a_street(tokens, end - 1):
                name = tokens[first:end]
                score = STREET_WORD * (len(name) - 2 * is_number_word(token.text))
                yield OpenWord(range(first, end), "streetname", score)
                if all(each.text[0].isupper() or not is_common(each.text) for each in name):
                    yield OpenWord(range(first, end), "wholestreet", score)
            elif not _links_a_street(tokens, end - 1):
                break


def _in_a_street(tokens: Sequence[Token], n: int) -> bool:
    token, word = tokens[n], tokens[n].text.lower()
    if token.kind != "word":
        return token.kind == "ordinal"
    if len(word) == 1:
        return word not in _small_words() or (token.text == "A" and n > 0)
    return word not in _small_words() and word not in english()["unit_words"].split()


def _links_a_street(tokens: Sequence[Token], n: int) -> bool:
    """As in "Avenue of the Americas", "St. Mary" and "Wilkes-Barre"."""
    text = tokens[n].text.lower()
    is_sign = not tokens[n].spaced and (text == "-" or (text == "." and len(tokens[n - 1].text) <= 2))
    return is_sign or text in english()["street_particles"].split()


@cache
def _small_words() -> frozenset[str]:
    words = english()
    return frozenset(f"{words['function_words']} {words['contractions']} {words['never_in_addresses']}".split())


def mail_words(tokens: Sequence[Token]) -> Iterator[OpenWord]:
    signs, never = english()["mail_signs"], english()["mail_words"].split()
    for start, stop in pairwise([*(n for n, token in enumerate(tokens) if token.spaced or not n), len(tokens)]):
        inner = [n for n in range(start, stop) if tokens[n].kind != "sign"]
        if inner and re.search(r"\w@+\w", written(tokens[start:stop])):
            yield OpenWord(range(inner[0], inner[-1] + 1), "wholeemail", SIGN_IN_A_WORD * len(tokens))
    for n, token in enumerate(tokens):
        here, word = range(n, n + 1), token.text.lower()
        beside = [each.text.lower() for each in (*tokens[max(n - 1, 0) : n], *tokens[n + 1 : n + 2])]
        is_inside = not token.spaced and n + 1 < len(tokens) and not tokens[n + 1].spaced
        if word in signs and is_inside and (word != "-" or not _is_spelling(beside)):
            yield OpenWord(here, signs[word], SIGN_IN_A_WORD)
        elif token.kind == "word" and len(word) > 1 and word.isalpha() and word not in never:
            is_joined = not {".", "_", signs["."], signs["_"]}.isdisjoint(beside) and n + 2 < len(tokens)
            is_talk = word in _small_words() or re.fullmatch(english()["hesitation"], word)
            if not is_number_word(word) and (is_joined or not is_talk):
                yield OpenWord(here, "mailword", MAIL_WORD)


def _is_spelling(beside: Sequence[str]) -> bool:
    """Whether a hyphen only parts letters or the words of a number: "W-U", "forty-two"."""
    return any(len(each) == 1 for each in beside) or all(map(is_number_word, beside))


def street_name(tokens: Sequence[Token]) -> str:
    """A street's name, with capitals added if it was written with none."""
    words = written(tokens).split()
    small = english()["function_words"].split()
    return " ".join(word.capitalize() if word.islower() and word not in small else word for word in words)
