"""A stretch of a turn, and what it is understood as."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from dialogue.understanding.context import Context
from dialogue.understanding.parsing.mentions import ParsedTurn
from dialogue.understanding.result import Understanding
from dialogue.understanding.words.tokens import Token


class Window(NamedTuple):
    """A stretch of a turn, in seconds; or for typed text, in tokens."""

    start: float = -math.inf
    end: float = math.inf

    @classmethod
    def around(cls, turn: ParsedTurn, span: range) -> "Window":
        return cls(turn.tokens[span.start].start_s, turn.tokens[span[-1]].end_s)

    def of(self, tokens: Sequence[Token]) -> list[Token]:
        """Punctuation belongs to the word before it."""
        kept, is_inside = list[Token](), False
        for token in tokens:
            if not (token.is_punctuation and kept):
                is_inside = self.holds(token)
            if is_inside and (kept or not token.is_punctuation or self.start == -math.inf):
                kept.append(token)
        return kept

    def holds(self, token: Token) -> bool:
        return self.start <= (token.start_s + token.end_s) / 2 < self.end


WHOLE = Window()


class Heard(NamedTuple):
    understanding: Understanding
    turn: ParsedTurn


Hearing = Callable[[Context, Window], Heard]  # understands a stretch of the turn in a context


def numbered(tokens: Sequence[Token]) -> list[Token]:
    """Gives typed tokens their places for times, so that a window can hold them."""
    return [token._replace(start_s=place, end_s=place + 1) for place, token in enumerate(tokens)]
