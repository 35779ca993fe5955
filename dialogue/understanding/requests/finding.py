"""Understands a whole turn of a task with flows: at the menu, or in mid-form."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Protocol

from dialogue.task.flows import MENU_SUBTASK
from dialogue.task.model import FLOW, MENU, Task
from dialogue.understanding import acts
from dialogue.understanding.acts import Act, Affirm, Inform, InformPartly, KeyPhrase, Opening
from dialogue.understanding.context import Context
from dialogue.understanding.parsing.cues import REFUSING
from dialogue.understanding.parsing.fills import COMMAND
from dialogue.understanding.parsing.mentions import ParsedTurn
from dialogue.understanding.requests.interruptions import Interruption
from dialogue.understanding.requests.openings import Openings
from dialogue.understanding.requests.pieces import (
    Piece,
    RequestPiece,
    beginnings,
    pieces_of,
    requests_among,
    windows_of,
)
from dialogue.understanding.requests.stretches import WHOLE, Heard, Hearing, Window
from dialogue.understanding.result import Understanding
from dialogue.understanding.words.tokens import Token

MOST_STRAY_WORDS = 2  # in a turn that follows up a query, and in a spoken answer that is taken to hold no request


class Reader(Protocol):
    task: Task

    def read(self, tokens: Sequence[Token], context: Context, typed: bool) -> Heard: ...


def with_requests(hear: Hearing, reader_for: Callable[[Context], Reader], context: Context) -> Understanding:
    finder = _Finder(hear, reader_for, context)
    return finder.at_the_menu() if reader_for(context).task.flow == MENU else finder.in_a_form()


class _Finder:
    def __init__(self, hear: Hearing, reader_for: Callable[[Context], Reader], context: Context) -> None:
        self._hear, self._context, self._task = hear, context, reader_for(context).task
        self._own = hear(context, WHOLE)
        self._menu = Context(MENU_SUBTASK, context.today, in_dialogue=True, asking=FLOW, flow=MENU)
        self._reader, self._typed = reader_for(self._menu), self._own.understanding.typed
        self._openings = Openings(hear, self._own, self._task, context)

    def at_the_menu(self) -> Understanding:
        own = self._own.understanding
        first, later = self._requests_at_the_menu()
        may_follow_up = own.command in (None, "no", "yes") and (not first or "near-miss" in first.doubts)
        if may_follow_up and self._context.last_query and (followed := self._follow_up(self._context.last_query)):
            return followed
        if not first:
            return own
        if command := self._call_for_a_person(str(first.value)):
            return replace(own, acts=(command,))
        found = self._openings.of_request(first, Window(end=later[0].window.start if later else math.inf))
        found += self._openings.of_pieces(later, first_waits=True)
        rest = [act for act in own.acts if not isinstance(act, Inform | InformPartly | acts.Unlisted | acts.Command)]
        said = (first, *rest, *(act for act in found if act not in own.acts))
        return replace(own, status="understood", acts=said, phrases=[*own.phrases, *_phrases_of(found)])

    def in_a_form(self) -> Understanding:
        own, turn = self._own
        pieces = self._pieces(turn)
        if not self._typed and (requests_among(pieces) or self._is_in_doubt()):
            pieces = self._pieces(self._hear(self._menu, WHOLE).turn)  # the search listens for requests only there
        said = (Interruption(piece, self._own, self._task, self._context) for piece in requests_among(pieces))
        starts = beginnings([each.piece for each in said if each.is_a_request()])
        before = Window(end=starts[0].window.start) if starts else WHOLE
        (head, _), further = self._openings.first_form(self._context, before, str(self._task.flow))
        if not starts:
            return replace(head, acts=(*head.acts, *further))
        found = self._openings.of_pieces(starts, first_waits=False)
        kept = list(head.acts) if before.of(turn.tokens) else []
        if self._context.final and self._has_reservations([p for p in pieces if p.window.start >= before.end]):
            kept = [replace(act, doubts=("hedged",)) if isinstance(act, Affirm) else act for act in kept]
        phrases = [*(head.phrases if kept else ()), *(p for piece in starts for p in piece.heard.understanding.phrases)]
        phrases += _phrases_of(found)
        return replace(own, status="understood", acts=(*kept, *found, *further), phrases=phrases, n_best=())

    def _requests_at_the_menu(self) -> tuple[Inform | None, list[RequestPiece]]:
        """The first, and those after it. The whole turn counts, unless its pieces give several or a surer one."""
        own, turn = self._own
        whole = next((act for act in own.all(Inform) if act.slot == FLOW), None)
        starts = beginnings(requests_among(self._pieces(turn))) if windows_of(turn) != [WHOLE] else []
        is_surer = starts and not starts[0].request.doubts and (not whole or whole.doubts)
        return (starts[0].request, starts[1:]) if starts[1:] or is_surer else (whole, [])

    def _call_for_a_person(self, flow: str) -> acts.Command | None:
        """In "let me talk to someone about my balance", the flow is only the subject, unless it leads to a person.

        If it does, it may have a phrase such as "talk to {name}", which is a part of a plain "talk to a person".
        """
        said, turn = self._own
        if self._task.flows[flow].hands_over:
            requests = [each.span for each in turn.mentions if each.name == FLOW]
            said, turn = self._hear(self._openings.context_of(flow), WHOLE)
            commands = [set(each.span) for each in turn.mentions if each.name == COMMAND]
            is_a_part = any(set(request) < command for request in requests for command in commands)
            if (requests and not is_a_part) or turn.unexplained(turn.whole) or any(map(acts.is_news, said.acts)):
                return None
        command = said.first(acts.Command)
        return command if command and command.name == "agent" and not command.doubts else None

    def _follow_up(self, flow: str) -> Understanding | None:
        """After a flow that only answers, a query needs no request of its own: "what about tomorrow?"."""
        own, context = self._own.understanding, self._context
        asked = replace(self._openings.context_of(flow), offered=context.offered, offered_for=context.offered_for)
        heard, turn = self._hear(asked, WHOLE)
        said = tuple(filter(acts.is_news, heard.acts))
        if not said or len(turn.unexplained(turn.whole)) > MOST_STRAY_WORDS:
            return None
        opening = Opening(flow, (*said, *own.all(acts.Negate)), typed=self._typed, follows_up=True)
        return replace(heard, acts=(Inform(FLOW, flow), opening))

    def _pieces(self, turn: ParsedTurn) -> list[Piece]:
        return pieces_of(turn, lambda tokens: self._reader.read(tokens, self._menu, self._typed))

    def _is_in_doubt(self) -> bool:
        """Whether speech that was taken for an answer may have been a request, or may hold one."""
        own, turn = self._own
        has_strays = len(turn.unexplained(turn.whole)) > MOST_STRAY_WORDS
        return own.status != "understood" or bool(own.confirm) or has_strays

    def _has_reservations(self, pieces: Sequence[Piece]) -> bool:
        """Whether these pieces, which follow the last yes, hold more than requests."""
        turn, others = self._own.turn, [piece for piece in pieces if not isinstance(piece, RequestPiece)]
        strays = [n for n in turn.unexplained(turn.whole) if any(p.window.holds(turn.tokens[n]) for p in others)]
        return len(strays) > 1 or any(piece.has(*REFUSING, "contrast", "amendment", "condition") for piece in pieces)


def _phrases_of(found: Iterable[Act]) -> list[KeyPhrase]:
    return [phrase for act in found if isinstance(act, Opening) for phrase in act.phrases]
