"""Cuts a turn at its joints, and tells the pieces that begin a request from those that only add to one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from dialogue.task.model import FLOW
from dialogue.understanding.acts import Deny, Inform
from dialogue.understanding.parsing.cues import REFUSING
from dialogue.understanding.parsing.fills import ANSWER
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.requests.stretches import Heard, Window
from dialogue.understanding.words.tokens import Token

MOST_PIECES = 12  # of a turn, that are read by themselves
LIKELY_FURTHER = 0.7  # the probability from which a piece's meaning counts as a further request
LEAST_FURTHER_QUESTION = 0.3  # the same for a question, which is seldom only a reason for the first request


@dataclass(frozen=True)
class Piece:
    window: Window
    heard: Heard  # as an answer to the menu

    @property
    def words(self) -> list[int]:
        return self.heard.turn.words(self.heard.turn.whole)

    def has(self, *kinds: str) -> bool:
        return bool(self.heard.turn.find(kinds))

    def refuses(self, flow: str | None) -> bool:
        """As in "I don't want to pay"."""
        return any(no.value == flow for no in self.heard.understanding.all(Deny))


@dataclass(frozen=True)
class RequestPiece(Piece):
    """A piece that names a flow."""

    request: Inform

    @property
    def mention(self) -> Mention:
        turn = self.heard.turn
        found = (each for each in (*turn.mentions, *turn.by_meaning) if each.name == FLOW)
        return min(found, key=lambda each: any(each.reasons.values()))

    @property
    def is_by_meaning(self) -> bool:
        return bool(self.mention.example)

    @property
    def is_exact(self) -> bool:
        """Whether it has one of the flow's phrases, and no word that is unexplained."""
        return not self.is_by_meaning and not self.heard.turn.unexplained(self.heard.turn.whole)


def piece_of(window: Window, heard: Heard) -> Piece:
    request = heard.understanding.first(Inform)
    return RequestPiece(window, heard, request) if request else Piece(window, heard)


def windows_of(turn: ParsedTurn) -> list[Window]:
    """A turn is cut at each clause and each "and", and after a yes or no that begins a clause."""
    cuts = {cue.span.start for cue in turn.find(("both", "break", "contrast"))}
    cuts |= {clause.start for clause in turn.clauses()}
    answers = (mention.phrase for mention in turn.mentions if mention.name == ANSWER)
    refusals = [cue.span for cue in turn.find(REFUSING) if "or_repair" not in cue.tags]  # as in "I don't want to pay"
    cuts |= {
        phrase.stop
        for phrase in answers
        if not turn.words(turn.before(phrase)) and not any(phrase[-1] in span for span in refusals)
    }
    cuts -= {n for mention in turn.values for n in mention.span[1:]}
    starts = sorted(n for n in cuts if turn.words(range(n, n + 1)) and turn.words(range(n)))
    times = [turn.tokens[n].start_s for n in starts[: MOST_PIECES - 1]]
    return [Window(*ends) for ends in pairwise([-math.inf, *times, math.inf])]


def pieces_of(turn: ParsedTurn, read: Callable[[Sequence[Token]], Heard]) -> list[Piece]:
    """`read` understands words as an answer to the menu."""
    pieces: list[Piece] = []
    for window in windows_of(turn):
        if pieces and _is_a_mere_joint(pieces[-1]):
            window = Window(pieces.pop().window.start, window.end)
        pieces.append(piece_of(window, read(window.of(turn.tokens))))
    return pieces


def requests_among(pieces: Sequence[Piece]) -> list[RequestPiece]:
    return [piece for piece in pieces if isinstance(piece, RequestPiece)]


def beginnings(pieces: Sequence[RequestPiece]) -> list[RequestPiece]:
    """The pieces that begin a request of their own, and do not only give a reason for another, or take it back."""
    solid = [piece for piece in pieces if set(piece.request.doubts) <= {"not-heard-well", "near-miss"}]
    starts: list[RequestPiece] = []
    for piece in solid or pieces[:1]:
        if not starts or (_is_further(piece, starts[-1]) and not _takes_back(piece, starts[-1])):
            starts.append(piece)
        elif _takes_back(piece, starts[-1]) or _is_surer(piece, starts[-1]):
            starts[-1] = replace(piece, window=Window(starts[-1].window.start, piece.window.end))
    return starts


def _is_a_mere_joint(piece: Piece) -> bool:
    """As the first words are in "and, also, ..." and "first, ..."."""
    cues = piece.heard.turn.find(("both", "addition", "break", "contrast", "digression"))
    return not isinstance(piece, RequestPiece) and any(list(cue.span) == piece.words for cue in cues)


def _takes_back(piece: RequestPiece, last: RequestPiece) -> bool:
    """As in "book, no, move" and "I can't come, so move it". A question is no such reason, and wants its answer."""
    was_a_reason = piece.has("anaphor") and last.is_by_meaning and not last.has("query", "question")
    return piece.has("amendment") or bool(piece.heard.turn.says_no) or was_a_reason


def _is_further(piece: RequestPiece, last: RequestPiece) -> bool:
    if piece.request.value == last.request.value:
        return piece.has("addition")
    if not (piece.is_by_meaning or last.is_by_meaning):
        return True
    least = LEAST_FURTHER_QUESTION if piece.has("query", "question") else LIKELY_FURTHER
    return (
        piece.request.confidence >= least
        and last.request.confidence >= LIKELY_FURTHER
        and piece.has("both", "addition")
    )


def _is_surer(piece: RequestPiece, last: RequestPiece) -> bool:
    return bool(last.request.doubts) and piece.request.confidence > last.request.confidence
