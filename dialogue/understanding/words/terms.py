"""Words of a task's examples that are written with figures, such as "401k", and heard as several: "four oh one k"."""

import re
from collections.abc import Iterable, Mapping, Sequence

from dialogue.understanding.words.tokens import Token
from recognizer.lexicon.normalize import spoken_forms

MOST_TERMS = 50
STRAY_WORDS = 2  # among a term's own, where the search and the transcriber have heard different things
_TERM = re.compile(r"\b(?!\d+(?:st|nd|rd|th|am|pm)\b)(?:[a-z]+\d+|\d+[a-z]+)\b")


Terms = Mapping[str, Sequence[Sequence[str]]]  # each with the ways to say it


def terms_in(texts: Iterable[str]) -> Terms:
    found = list(dict.fromkeys(_TERM.findall(" ".join(texts).lower())))
    return {term: spoken_forms(term) for term in found[:MOST_TERMS]}


def with_terms(tokens: Sequence[Token], terms: Terms) -> list[Token]:
    """The tokens, with each term in place of the words that say it."""
    tokens = list(tokens)
    for term, form in ((each, way) for each, ways in terms.items() for way in ways):
        for first in range(len(tokens)):
            if places := _places(form, tokens, first):
                tokens[first : places[-1] + 1] = [tokens[first]._replace(text=term)]
                break
    return tokens


def _places(form: Sequence[str], tokens: Sequence[Token], first: int) -> list[int]:
    found: list[int] = []
    for n, token in enumerate(tokens[first : first + len(form) + STRAY_WORDS], first):
        if len(found) < len(form) and _plain(token.text) == _plain(form[len(found)]):
            found.append(n)
    return found if len(found) == len(form) and found[0] == first else []


def _plain(word: str) -> str:
    """The letter O is said as "oh" is."""
    return word.lower().rstrip(".").removesuffix("h") if len(word) < 3 else word.lower()
