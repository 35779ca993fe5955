"""Understands the words of each request as its own flow hears them."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, combinations

from dialogue.task.model import OPENING, Flow, Subtask, Task, owner_of
from dialogue.understanding import acts
from dialogue.understanding.acts import Act, Ask, Inform, InformPartly, Opening
from dialogue.understanding.context import Context
from dialogue.understanding.parsing.cues import REFUSING
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.requests.pieces import RequestPiece
from dialogue.understanding.requests.stretches import WHOLE, Heard, Hearing, Window
from dialogue.understanding.result import Understanding

_TELL_FORMS_APART = ("list", "digits", "code")  # two values of such a slot, joined by "and", ask for two forms


class Openings:
    """`own` is the whole turn, as an answer to the present question."""

    def __init__(self, hear: Hearing, own: Heard, task: Task, context: Context) -> None:
        self._hear, self._own, self._task, self._context = hear, own, task, context
        self._typed = own.understanding.typed

    def of_pieces(self, starts: Sequence[RequestPiece], first_waits: bool) -> list[Act]:
        found: list[Act] = []
        ends = [*(piece.window.start for piece in starts[1:]), math.inf]
        for piece, end in zip(starts, ends, strict=False):
            flows = [self._task.flow, *(act.flow for act in found if isinstance(act, Opening))]
            is_further = piece.request.value in flows or piece.has("another_one")
            waits = first_waits or bool(found) or piece.request.value == self._task.flow
            found += self.of_request(piece.request, Window(piece.window.start, end), waits, is_further)
        return found

    def of_request(self, request: Inform, window: Window, waits: bool = False, is_further: bool = False) -> list[Act]:
        """The request's own, and those of any further forms. Fixed answers that are asked for beside it come along."""
        flow, turn = str(request.value), self._own.turn
        heard, further = self.first_form(self.context_of(flow), window, flow)
        rivals = tuple(
            Opening(rival, _values(self._hear(self.context_of(rival), window).understanding), p, typed=self._typed)
            for rival, p in request.rivals[:1]
        )
        opening = replace(
            self._opening(flow, heard),
            confidence=request.confidence,
            doubts=request.doubts,
            rivals=rivals,
            waits=waits,
            is_further=is_further or any(window.holds(turn.tokens[c.span.start]) for c in turn.find("another_one")),
        )
        return [opening, *further, *(ask for ask in heard.understanding.all(Ask) if ask.topic)]

    def first_form(self, context: Context, window: Window, flow: str) -> tuple[Heard, list[Opening]]:
        """In "the water bill and the gas bill", the words after "and" ask for a second form of the same flow."""
        heard = self._own if window == WHOLE and context is self._context else self._hear(context, window)
        heard = heard if self._task.flows[flow].reviews else _with_talk_in_doubt(heard)
        values = _telling_values(heard.turn, self._task.flows[flow])
        if (
            cut := next(chain(_added_forms(heard.turn, values, context), _second_forms(heard.turn, values)), None)
        ) is None:
            return heard, []
        second, others = self.first_form(self.context_of(flow), Window(cut, window.end), flow)
        first, turn = self._hear(context, Window(window.start, cut))
        first = replace(first, words=heard.understanding.words, transcript=heard.understanding.transcript)
        return Heard(first, turn), [
            replace(self._opening(flow, second), waits=True, is_further=True, is_alike=True),
            *others,
        ]

    def further_forms(self, flow: str) -> set[float]:
        """The times at which the whole turn, as this flow hears it, goes on to the value of another form."""
        turn = self._hear(self.context_of(flow), WHOLE).turn
        return set(_second_forms(turn, _telling_values(turn, self._task.flows[flow])))

    def context_of(self, flow: str) -> Context:
        now = self._context
        return Context(OPENING, now.today, in_dialogue=True, flow=flow, diaries=now.diaries, caller=now.caller)

    def _opening(self, flow: str, heard: Heard) -> Opening:
        said, turn = heard
        return Opening(flow, _values(said), typed=self._typed, phrases=said.phrases, strays=_strays(turn))


def _with_talk_in_doubt(heard: Heard) -> Heard:
    """Where no read-back follows, a value amid unknown words is confirmed: "I waited two weeks" is no rating."""
    said, turn = heard
    amid_talk = {each.name for each in turn.values if turn.unexplained(turn.clause(each.span.start))}
    doubted = (
        replace(act, doubts=("inferred",))
        if isinstance(act, Inform) and act.slot in amid_talk and not act.doubts
        else act
        for act in said.acts
    )
    return Heard(replace(said, acts=tuple(doubted)), turn)


def _strays(turn: ParsedTurn) -> frozenset[str]:
    """The words that may name a value of the caller's own, which is not known until the owner's system is asked."""
    free = (n for n in turn.unexplained(turn.whole) if not turn.find((*REFUSING, "rejection"), turn.clause(n)))
    return frozenset(
        re.sub("['\u2019]s$", "", turn.tokens[n].text.lower()) for n in free if turn.tokens[n].kind == "word"
    )


def _telling_values(turn: ParsedTurn, flow: Flow) -> list[Mention]:
    """The values that tell one form from another: a payee, an order number, or anything that picks a record."""
    own_slots = {slot for step in flow.steps if isinstance(step, Subtask) and not step.is_query for slot in step.slots}
    return [
        each
        for each in turn.values
        if owner_of(each.name) in own_slots and (each.type in _TELL_FORMS_APART or "." in each.name)
        if not (each.takes_several or any(each.reasons.values()))
    ]


def _added_forms(turn: ParsedTurn, values: Sequence[Mention], context: Context) -> Iterator[float]:
    """The time at which the words of "and the gas too" begin, if the form has another such value already."""
    for value in values[:1]:
        held, clause = context.filled.get(owner_of(value.name)), turn.clause(value.span.start)
        is_settled = held not in (None, value.value) and context.asking != owner_of(value.name)
        joints = [cue.span.start for cue in turn.find("both", turn.before(value.span))]
        is_a_correction = turn.find("amendment") or turn.find("approval", turn.after(value.span))  # "gas is fine too"
        if is_settled and turn.find("in_addition", clause) and not is_a_correction:
            yield turn.tokens[max(joints, default=clause.start)].start_s


def _second_forms(turn: ParsedTurn, values: Sequence[Mention]) -> Iterator[float]:
    """The times at which a further value for one slot is joined to the one before."""
    for first, second in combinations(values, 2):
        if first.name != second.name or first.value == second.value or not isinstance(first.value, str):
            continue
        between = range(first.span.stop, second.span.start)
        joints = [cue.span.start for cue in turn.find("both", between)]
        if turn.find("both", range(second.span.stop, turn.whole.stop)):  # "water, gas and rent"
            joints += [n + 1 for n in between if turn.tokens[n].text == ","]
        is_a_range = "." in first.name and turn.find("range_start", turn.before(first.span)[-3:])
        if joints and not turn.is_amendment(between) and not is_a_range:
            yield turn.tokens[min(joints)].start_s


def _values(heard: Understanding) -> tuple[Act, ...]:
    news = filter(acts.is_news, heard.acts)
    return tuple(act for act in news if not (_is_stray(act) or isinstance(act, acts.Reopen | acts.Browse)))


def _is_stray(act: Act) -> bool:
    """A stray number is no sign of a string that nobody has asked for yet."""
    return isinstance(act, InformPartly) and act.unfinished.problem in ("wrong-length", "wrong-pattern")
