"""What the search for requests has at hand, at the menu and in mid-form alike."""

from collections.abc import Callable, Iterable, Sequence
from typing import Protocol

from dialogue.task.flows import MENU_SUBTASK
from dialogue.task.model import FLOW, MENU, Task
from dialogue.understanding.acts import Act, KeyPhrase, Opening
from dialogue.understanding.context import Context
from dialogue.understanding.parsing.mentions import ParsedTurn
from dialogue.understanding.requests.openings import Openings
from dialogue.understanding.requests.pieces import (
    Piece,
    pieces_of,
)
from dialogue.understanding.requests.stretches import WHOLE, Heard, Hearing
from dialogue.understanding.words.tokens import Token

MOST_STRAY_WORDS = 2  # in a turn that follows up a query, and in a spoken answer that is taken to hold no request


class Reader(Protocol):
    task: Task

    def read(self, tokens: Sequence[Token], context: Context, typed: bool) -> Heard: ...


class Finder:
    def __init__(self, hear: Hearing, reader_for: Callable[[Context], Reader], context: Context) -> None:
        self._hear, self._context, self._task = hear, context, reader_for(context).task
        self._own = hear(context, WHOLE)
        self._menu = Context(MENU_SUBTASK, context.today, in_dialogue=True, asking=FLOW, flow=MENU)
        self._reader, self._typed = reader_for(self._menu), self._own.understanding.typed
        self._openings = Openings(hear, self._own, self._task, context)

    def _pieces(self, turn: ParsedTurn) -> list[Piece]:
        return pieces_of(turn, lambda tokens: self._reader.read(tokens, self._menu, self._typed))


def phrases_of(found: Iterable[Act]) -> list[KeyPhrase]:
    return [phrase for act in found if isinstance(act, Opening) for phrase in act.phrases]
