"""Finds the requests in a turn of a task with flows, and the values that are said with each.

A turn is cut at its joints, and each piece is read as an answer to the menu. The words of a request, up to the next
request, are then understood once more, as that flow hears them. What comes before the first request answers the
present question.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, Protocol

from dialogue.task.flows import MENU_SUBTASK
from dialogue.task.model import FLOW, MENU, OPENING, Flow, Subtask, Task
from dialogue.understanding import acts
from dialogue.understanding.acts import Act, Affirm, Ask, Inform, InformPartly, Opening
from dialogue.understanding.context import Context
from dialogue.understanding.parsing.cues import REFUSING
from dialogue.understanding.parsing.fills import ANSWER, COMMAND, LABEL
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.policy import LIKELY
from dialogue.understanding.result import Understanding
from dialogue.understanding.words.tokens import Token

MOST_PIECES = 12  # of a turn, that are read by themselves
LIKELY_FURTHER = 0.7  # the probability from which a piece's meaning counts as a further request
MOST_STRAY_WORDS = 2  # in a turn that follows up a query
_TELL_FORMS_APART = ("list", "digits", "code")  # two values of such a slot, joined by "and", ask for two forms


class Window(NamedTuple):
    """A stretch of a turn, in seconds; or for typed text, in tokens."""

    start: float = -math.inf
    end: float = math.inf

    def of(self, tokens: Sequence[Token]) -> list[Token]:
        """Punctuation belongs to the word before it."""
        kept, is_inside = list[Token](), False
        for token in tokens:
            is_inside = is_inside if token.is_punctuation and kept else self.holds(token)
            kept += [token] if is_inside and (kept or not token.is_punctuation or self.start == -math.inf) else []
        return kept

    def holds(self, token: Token) -> bool:
        return self.start <= (token.start_s + token.end_s) / 2 < self.end


WHOLE = Window()


class Heard(NamedTuple):
    understanding: Understanding
    turn: ParsedTurn


class Reader(Protocol):
    task: Task

    def read(self, tokens: Sequence[Token], context: Context, typed: bool) -> Heard: ...


Hearing = Callable[[Context, Window], Heard]  # understands a stretch of the turn in a context


class _Piece(NamedTuple):
    window: Window
    heard: Heard  # as an answer to the menu
    request: Inform | None

    @property
    def mention(self) -> Mention:
        turn = self.heard.turn
        found = (each for each in (*turn.mentions, *turn.by_meaning) if self.request and each.name == FLOW)
        return min(found, key=lambda each: any(each.reasons.values()))

    def has(self, *kinds: str) -> bool:
        return bool(self.heard.turn.find(kinds))


def numbered(tokens: Sequence[Token]) -> list[Token]:
    return [token._replace(start_s=place, end_s=place + 1) for place, token in enumerate(tokens)]


def with_requests(hear: Hearing, reader_for: Callable[[Context], Reader], context: Context) -> Understanding:
    return _Requests(hear, reader_for, context).understanding()


class _Requests:
    def __init__(self, hear: Hearing, reader_for: Callable[[Context], Reader], context: Context) -> None:
        self._hear, self._context, self._task = hear, context, reader_for(context).task
        self._own = hear(context, WHOLE)
        self._menu = Context(MENU_SUBTASK, context.today, in_dialogue=True, asking=FLOW, flow=MENU)
        self._reader, self._typed = reader_for(self._menu), self._own.understanding.typed

    def understanding(self) -> Understanding:
        return self._at_the_menu() if self._task.flow == MENU else self._in_a_form()

    def _at_the_menu(self) -> Understanding:
        own = self._own.understanding
        whole = next((act for act in own.all(Inform) if act.slot == FLOW), None)
        pieces = self._pieces(self._own.turn, whole)
        starts = self._apart([piece for piece in pieces if piece.request])
        if len(starts) > 1 or (
            starts and (not whole or whole.doubts) and starts[0].request and not starts[0].request.doubts
        ):
            whole = starts[0].request
        elif whole:
            starts = []
        is_follow_up = (
            self._context.last_query
            and own.command in (None, "no", "yes")
            and (not whole or "near-miss" in whole.doubts)
        )
        if is_follow_up and (followed := self._follow_up(str(self._context.last_query))):
            return followed
        if whole:
            ends = [piece.window.start for piece in starts[1:]]
            found = self._openings(whole, Window(end=min(ends, default=math.inf)), waits=False)
            found += self._further(starts[1:])
            rest = (
                act for act in own.acts if not (isinstance(act, Inform | InformPartly | acts.Unlisted | acts.Command))
            )
            phrases = [*own.phrases, *(phrase for act in found if isinstance(act, Opening) for phrase in act.phrases)]
            return replace(
                own,
                status="understood",
                phrases=phrases,
                acts=(whole, *rest, *(act for act in found if act not in own.acts)),
            )
        return own

    def _follow_up(self, flow: str) -> Understanding | None:
        """After a flow that only answers, a query needs no request of its own: "what about tomorrow?"."""
        own, context = self._own.understanding, self._context
        heard = self._hear(
            replace(self._opening(flow), offered=context.offered, offered_for=context.offered_for), WHOLE
        )
        said = tuple(filter(acts.is_news, heard.understanding.acts))
        if not said or len(heard.turn.unexplained(heard.turn.whole)) > MOST_STRAY_WORDS:
            return None
        opening = Opening(flow, (*said, *own.all(acts.Negate)), typed=self._typed, follows_up=True)
        return replace(heard.understanding, acts=(Inform(FLOW, flow), opening))

    def _in_a_form(self) -> Understanding:
        own, turn = self._own
        pieces = self._pieces(turn)
        if not self._typed and (own.status == "rejected" or any(piece.request for piece in pieces)):
            pieces = self._pieces(self._hear(self._menu, WHOLE).turn)  # the search listens for requests only there
        starts = self._apart([piece for piece in pieces if self._is_a_request(piece)])
        before = Window(end=starts[0].window.start) if starts else WHOLE
        head, further = self._first_form(self._context, before, str(self._task.flow))
        if not starts:
            return replace(head, acts=(*head.acts, *further))
        found = self._further(starts, first_waits=False)
        kept = list(head.acts) if before.of(turn.tokens) else []
        if self._context.final and self._has_reservations(starts[0].window.start, pieces):
            kept = [replace(act, doubts=("hedged",)) if isinstance(act, Affirm) else act for act in kept]
        phrases = [*(head.phrases if kept else ()), *(p for piece in starts for p in piece.heard.understanding.phrases)]
        phrases += [phrase for act in found if isinstance(act, Opening) for phrase in act.phrases]
        return replace(own, status="understood", acts=(*kept, *found, *further), phrases=phrases, n_best=())

    def _pieces(self, turn: ParsedTurn, whole: Inform | None = None) -> list[_Piece]:
        """`whole` is the request of the whole turn, if that has been read as an answer to the menu."""
        inside = {n for mention in turn.mentions if mention.is_value for n in mention.span[1:]}
        cuts = {cue.span.start for cue in turn.find(("both", "break", "contrast"))}
        cuts |= {clause.start for clause in turn.clauses()}
        cuts |= {
            mention.phrase.stop
            for mention in turn.mentions
            if mention.name == ANSWER and not turn.words(turn.before(mention.phrase))
        }
        starts = sorted({n for n in cuts - inside if turn.words(range(n, n + 1)) and turn.words(range(n))})[
            : MOST_PIECES - 1
        ]
        if not starts and self._task.flow == MENU:
            return [_Piece(WHOLE, self._own, whole)]
        windows = [Window(*ends) for ends in pairwise([-math.inf, *(turn.tokens[n].start_s for n in starts), math.inf])]
        pieces: list[_Piece] = []
        for window in windows:
            if (
                pieces
                and not pieces[-1].request
                and len(pieces[-1].heard.turn.words(pieces[-1].heard.turn.whole)) == 1
                and pieces[-1].has("both", "addition", "break", "contrast")
            ):
                window = Window(pieces.pop().window.start, window.end)  # "and, also, ..."
            heard = self._reader.read(window.of(turn.tokens), self._menu, self._typed)
            pieces.append(_Piece(window, heard, next(iter(heard.understanding.all(Inform)), None)))
        return pieces

    def _apart(self, pieces: Sequence[_Piece]) -> list[_Piece]:
        """Those that begin a request of their own, and do not only give a reason for another, or take it back."""
        solid = [
            piece for piece in pieces if piece.request and set(piece.request.doubts) <= {"not-heard-well", "near-miss"}
        ]
        starts: list[_Piece] = []
        for piece in solid or pieces[:1]:
            assert piece.request
            if not starts:
                starts.append(piece)
            elif (
                piece.has("amendment")
                or piece.heard.turn.says_no
                or (piece.has("anaphor") and starts[-1].mention.example)
            ):
                starts[-1] = piece._replace(window=Window(starts[-1].window.start, piece.window.end))
            elif self._is_further(piece, starts[-1]):
                starts.append(piece)
            elif (
                starts[-1].request
                and starts[-1].request.doubts
                and piece.request.confidence > starts[-1].request.confidence
            ):
                starts[-1] = piece._replace(window=Window(starts[-1].window.start, piece.window.end))
        return starts

    def _is_further(self, piece: _Piece, last: _Piece) -> bool:
        assert piece.request and last.request
        if piece.request.value == last.request.value:
            return piece.has("addition")
        by_phrases = not (piece.mention.example or last.mention.example)
        is_likely = min(piece.request.confidence, last.request.confidence) >= LIKELY_FURTHER
        return by_phrases or (is_likely and piece.has("both", "addition"))

    def _is_a_request(self, piece: _Piece) -> bool:
        """In mid-form, the words must not be an answer, a command or a correction."""
        request, (own, turn), context = piece.request, self._own, self._context
        if not request or request.confidence < LIKELY or (piece.has("anaphor") and not piece.has("addition")):
            return False
        here = [
            each
            for each in (*turn.mentions, *turn.by_meaning)
            if piece.window.holds(turn.tokens[each.span.start]) and not any(each.reasons.values())
        ]
        here = [
            each
            for each in here
            if not (each.is_value and (each.meaning.weak or (each.position and len(each.span) < 2)))
        ]
        is_wishing = any(isinstance(act, acts.Prefer | acts.Browse) for act in own.acts)
        is_wishing |= bool(context.offering and own.all(Affirm) and request.doubts)
        if any(ask.field for ask in own.all(Ask)) or (is_wishing and piece.mention.example):
            return False
        asked = {context.asking, *(self._task.subtasks[context.subtask].slots if context.subtask else ())}
        is_exact = not piece.mention.example and not piece.heard.turn.unexplained(piece.heard.turn.whole)
        if any(each.type in ("text", "name") and each.name in asked for each in turn.mentions) and not (
            is_exact and piece.has("request", "query")
        ):
            return False
        if request.value == self._task.flow:
            is_added = piece.has("addition") or (
                context.final and piece.has("both") and any(each.is_value for each in here)
            )
            return is_added and not request.doubts
        if any(piece.window.holds(turn.tokens[cue.span.start]) for cue in turn.find("fixed_answer")):
            return False
        if any(each.name == LABEL and each.value in context.filled and not each.meaning.weak for each in here):
            return False
        commands = [each for each in here if each.name == COMMAND and ("remark", "existing") not in each.tags]
        if any(
            not (each.meaning.weak and len(piece.heard.turn.words(piece.heard.turn.whole)) > 2) for each in commands
        ):
            return False
        is_introduced = piece.has("request", "query", "question", "addition")
        if any(each.is_value and each.name in asked and self._overlaps(each, piece) for each in here):
            return False
        if any(each.is_value for each in here) and not (
            (
                is_introduced
                or is_exact
                or (not request.doubts and not piece.mention.example and not asked & {each.name for each in here})
            )
            and "near-miss" not in request.doubts
        ):
            return False
        if context.final and own.all(Affirm):
            return not (request.doubts and piece.mention.example) and not piece.has("contrast", "amendment")
        return not request.doubts or not any(each.name == ANSWER for each in here)

    def _overlaps(self, answer: Mention, piece: _Piece) -> bool:
        if piece.mention.example:
            return False
        words, tokens = piece.heard.turn.tokens, self._own.turn.tokens
        said = Window(tokens[answer.span.start].start_s, tokens[answer.span[-1]].end_s)
        return all(said.holds(words[n]) for n in piece.mention.span)

    def _has_reservations(self, start: float, pieces: Sequence[_Piece]) -> bool:
        """Whether the words after the last yes hold more than requests."""
        later = [piece for piece in pieces if piece.window.start >= start]
        turn = self._own.turn
        strays = [
            n
            for n in turn.unexplained(turn.whole)
            if any(p.window.holds(turn.tokens[n]) for p in later if not p.request)
        ]
        return len(strays) > 1 or any(piece.has(*REFUSING, "contrast", "amendment", "condition") for piece in later)

    def _further(self, starts: Sequence[_Piece], first_waits: bool = True) -> list[Act]:
        found: list[Act] = []
        for number, piece in enumerate(starts):
            assert piece.request
            end = starts[number + 1].window.start if starts[number + 1 :] else math.inf
            flows = [self._task.flow, *(act.flow for act in found if isinstance(act, Opening))]
            is_further = piece.request.value in flows or piece.has("another_one")
            waits = first_waits or number > 0 or piece.request.value == self._task.flow
            found += self._openings(piece.request, Window(piece.window.start, end), waits, is_further)
        return found

    def _openings(self, request: Inform, window: Window, waits: bool, is_further: bool = False) -> list[Act]:
        """The request's own, and those of any further forms. Fixed answers that are asked for beside it come along."""
        flow = str(request.value)
        heard, further = self._first_form(self._opening(flow), window, flow)
        is_further |= any(
            window.holds(self._own.turn.tokens[cue.span.start]) for cue in self._own.turn.find("another_one")
        )
        rivals = tuple(
            Opening(rival, tuple(_values(self._hear(self._opening(rival), window).understanding)), p, typed=self._typed)
            for rival, p in request.rivals[:1]
        )
        opening = Opening(
            flow,
            tuple(_values(heard)),
            request.confidence,
            request.doubts,
            rivals,
            self._typed,
            waits,
            is_further,
            phrases=heard.phrases,
        )
        return [opening, *further, *(ask for ask in heard.all(Ask) if ask.topic)]

    def _first_form(self, context: Context, window: Window, flow: str) -> tuple[Understanding, list[Opening]]:
        """In "the water bill and the gas bill", the words after "and" ask for a second form of the same flow."""
        heard = self._own if window == WHOLE and context is self._context else self._hear(context, window)
        if (cut := next(_second_forms(heard.turn, self._task.flows[flow]), None)) is None:
            return heard.understanding, []
        second, others = self._first_form(self._opening(flow), Window(cut, window.end), flow)
        opening = Opening(
            flow, tuple(_values(second)), typed=self._typed, waits=True, is_further=True, phrases=second.phrases
        )
        first = self._hear(context, Window(window.start, cut)).understanding
        return replace(first, words=heard.understanding.words, transcript=heard.understanding.transcript), [
            opening,
            *others,
        ]

    def _opening(self, flow: str) -> Context:
        return Context(OPENING, self._context.today, in_dialogue=True, flow=flow, diaries=self._context.diaries)


def _second_forms(turn: ParsedTurn, flow: Flow) -> Iterator[float]:
    """The times at which a further value for one slot is joined to the one before."""
    own_slots = {slot for step in flow.steps if isinstance(step, Subtask) and not step.is_query for slot in step.slots}
    values = [
        each
        for each in turn.values
        if each.name in own_slots
        and each.type in _TELL_FORMS_APART
        and not each.takes_several
        and not any(each.reasons.values())
    ]
    for first, second in ((a, b) for a in values for b in values if a.name == b.name and a.span.stop <= b.span.start):
        between = range(first.span.stop, second.span.start)
        joints = [cue.span.start for cue in turn.find("both", between)]
        joints += [
            n + 1
            for n in between
            if turn.tokens[n].text == "," and turn.find("both", range(second.span.stop, turn.whole.stop))
        ]
        if joints and isinstance(first.value, str) and first.value != second.value and not turn.is_amendment(between):
            yield turn.tokens[min(joints)].start_s


def _values(heard: Understanding) -> Iterator[Act]:
    """A stray number is no sign of a string that nobody has asked for yet."""
    for act in filter(acts.is_news, heard.acts):
        is_stray = isinstance(act, InformPartly) and act.unfinished.problem in ("wrong-length", "wrong-pattern")
        if not (is_stray or isinstance(act, acts.Reopen | acts.Browse)):
            yield act
