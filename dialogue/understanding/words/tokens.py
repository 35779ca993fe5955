"""The words of a turn, typed or spoken."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, cast

from dialogue.base.english import english
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError
from recognizer.interface.recognition import SpokenWord

Kind = Literal["word", "numeral", "ordinal", "sign", "noise"]

NOISE = "\u2026"  # stands for speech that nobody could make out
CLEAR = 0.7  # the probability from which on a word that no phrase explains is taken at face value
_PLAIN = {0xBD: " 1/2", 0xBC: " 1/4", 0xBE: " 3/4"} | dict.fromkeys(
    map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-"
)
_TOKEN = re.compile(
    r"""(?P<ordinal>[0-9]{1,4}(?:st|nd|rd|th)\b)
      | (?P<numeral>(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])|[0-9]+)(?:[:/.][0-9]+)*)
      | (?P<word>[^\W\d_]+(?:['"`\u2019][^\W\d_]+)*)
      | (?P<sign>\S)""",
    re.VERBOSE | re.IGNORECASE,
)


class Token(NamedTuple):
    """A word, a numeral or a sign. Typed ones have a probability of 1, and no times."""

    text: str
    kind: Kind
    spaced: bool = True  # whether a space comes before it
    is_punctuation: bool = False  # it can be passed over at no cost
    probability: float = 1.0
    start_s: float = 0.0
    end_s: float = 0.0

    @property
    def is_unclear(self) -> bool:
        """Whether it may well have been any other word."""
        return self.probability < CLEAR


def typed_tokens(text: str) -> list[Token]:
    if len(text) > limits.TYPED_CHARACTERS:
        cause = f"the line has {len(text):,} characters; the limit is {limits.TYPED_CHARACTERS:,}"
        raise PhrasewiseError(cause, hint="say it in fewer words")
    text, tokens = unicodedata.normalize("NFKC", text.translate(_PLAIN)), list[Token]()
    for match in _TOKEN.finditer(text):
        spaced, after = not text[match.start() - 1 : match.start()].strip(), text[match.end() :]
        is_minus = match[0] == "-" and spaced and (after if tokens else after.lstrip())[:1].isdigit()
        is_punctuation = bool(match["sign"]) and not is_minus and match[0] not in english()["gestures"]
        tokens.append(Token(match[0], cast(Kind, match.lastgroup), spaced, is_punctuation))
    return tokens


def spoken_tokens(words: Sequence[SpokenWord]) -> Iterator[Token]:
    """The recognizer names a letter "b.", which is written "B"."""
    for word in words:
        is_letter = word.text.endswith(".") or word.text == "i"
        text = word.text.rstrip(".").capitalize() if is_letter or word.capital else word.text
        yield Token(text or NOISE, "word" if text else "noise", True, False, word.probability, word.start_s, word.end_s)
        if word.mark:
            yield Token(word.mark, "sign", False, True, 1.0, word.end_s, word.end_s)


def written(tokens: Sequence[Token]) -> str:
    return "".join(f" {token.text}" if token.spaced else token.text for token in tokens).lstrip()
