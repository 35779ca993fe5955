"""Whether words that name a flow in mid-form ask for it. They may just as well be an answer, a command or a correction.

Each rule gives one reason why they do not.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from dialogue.task.model import Subtask, Task, owner_of
from dialogue.understanding.acts import Affirm, Ask, Browse, Prefer
from dialogue.understanding.context import Context
from dialogue.understanding.parsing.fills import ANSWER, COMMAND, LABEL
from dialogue.understanding.parsing.mentions import Mention
from dialogue.understanding.parsing.semantics import DICTATED
from dialogue.understanding.requests.pieces import RequestPiece
from dialogue.understanding.requests.stretches import Heard, Window
from recognizer.interface.settings import LIKELY

_LEAD_UP_TO_A_REQUEST = ("help", "wait", "repeat", "back", "more")  # commands, as in "help me track my parcel"


@dataclass
class Interruption:
    piece: RequestPiece
    own: Heard  # the whole turn, as an answer to the present question
    task: Task
    context: Context

    def is_a_request(self) -> bool:
        rules = _OF_THE_PRESENT_FLOW if self.piece.request.value == self.task.flow else _OF_ANOTHER_FLOW
        return not any(rule(self) for rule in rules)

    @cached_property
    def mentions(self) -> list[Mention]:
        """What the present question makes of the piece's words, as far as that is a rival to the request."""
        turn = self.own.turn
        return [
            each
            for each in (*turn.mentions, *turn.by_meaning)
            if self.piece.window.holds(turn.tokens[each.span.start]) and not any(each.reasons.values())
            if not (each.is_value and (each.meaning.weak or (each.position and len(each.span) < 2)))
            if not self._is_misheard(each)
        ]

    @cached_property
    def values(self) -> list[Mention]:
        return [each for each in self.mentions if each.is_value]

    @cached_property
    def asked(self) -> set[str | None]:
        subtask = self.context.subtask
        return {self.context.asking, *(self.task.subtasks[subtask].slots if subtask else ())}

    @cached_property
    def is_about_the_record(self) -> bool:
        """Whether the "it" of a plain request is the record that the form has, and which that flow asks for too."""
        piece, flow = self.piece, self.task.flows[str(self.piece.request.value)]
        if flow.name == self.task.flow or piece.is_by_meaning or piece.request.doubts or not piece.has("anaphor"):
            return False
        asked = {name for step in flow.steps if isinstance(step, Subtask) for name in step.slots}
        return any(self.task.slots[name].fields for name in asked.intersection(self.context.filled))

    def share_within(self, mention: Mention) -> float:
        """How much of the request's own words lies within a mention of the present question."""
        said, turn = Window.around(self.own.turn, mention.span), self.piece.heard.turn
        words = self.piece.words if self.piece.is_by_meaning else self.piece.mention.span
        return sum(said.holds(turn.tokens[n]) for n in words) / len(words)

    def _is_misheard(self, mention: Mention) -> bool:
        """The search of a form knows no requests, so it may have forced a doubtful value on the sound of one."""
        is_doubtful = mention.probability < min(self.task.settings.confirm_below, self.piece.request.confidence)
        return is_doubtful and self.share_within(mention) > 0


def _is_unlikely(said: Interruption) -> bool:
    return said.piece.request.confidence < LIKELY


def _refers_to_the_form(said: Interruption) -> bool:
    """As in "move it to Friday", unless that is another thing to do with the form's record."""
    return said.piece.has("anaphor") and not (said.piece.has("addition") or said.is_about_the_record)


def _asks_about_a_record(said: Interruption) -> bool:
    """As in "how much is that one?", where a flow tells prices. Once a record is taken, no other one is meant."""
    own = said.own.understanding
    records = {owner_of(ask.field) for ask in own.all(Ask) if ask.field}
    described = {owner_of(act.wish.about) for act in own.all(Prefer)}
    piece = said.piece
    is_its_own_subject = piece.is_by_meaning and not piece.request.doubts and not piece.has("pointer")
    return bool((records - described and not is_its_own_subject) or records & said.asked)


def _is_a_wish(said: Interruption) -> bool:
    """As in "do you have anything later?" or "yes, book me in", which are near in meaning to a request."""
    own = said.own.understanding
    takes_the_offer = bool(said.context.offering and own.all(Affirm) and said.piece.request.doubts)
    return said.piece.is_by_meaning and bool(takes_the_offer or own.all(Prefer) or own.all(Browse))


def _is_dictated(said: Interruption) -> bool:
    """Free text may have any words, so it gives way only to a plain "I want to track a parcel"."""
    is_text = any(each.type in DICTATED and each.name in said.asked for each in said.own.turn.mentions)
    return is_text and not (said.piece.is_exact and said.piece.has("request", "query"))


def _adds_no_form(said: Interruption) -> bool:
    """The present flow is asked for again only in words such as "also pay the gas bill"."""
    piece = said.piece
    is_added = piece.has("addition") or (said.context.final and piece.has("both") and bool(said.values))
    return not is_added or bool(piece.request.doubts)


def _has_a_fixed_answer(said: Interruption) -> bool:
    turn = said.own.turn
    return any(said.piece.window.holds(turn.tokens[cue.span.start]) for cue in turn.find("fixed_answer"))


def _names_a_filled_slot(said: Interruption) -> bool:
    """As in "change the address", once the form has one."""
    labels = (each for each in said.mentions if each.name == LABEL and not each.meaning.weak)
    return any(label.value in said.context.filled for label in labels)


def _is_a_command(said: Interruption) -> bool:
    """A bare "cancel" is one. "Cancel my order" and "skip a payment" are requests, since their words go beyond it."""

    def stands(command: Mention) -> bool:
        if ("remark", "existing") in command.tags or (command.meaning.weak and len(said.piece.words) > 2):
            return False
        if command.value == "cancel" and said.is_about_the_record and said.piece.has("in_its_place"):
            return False
        if command.value == "agent" and said.task.flows[str(said.piece.request.value)].hands_over:
            return not said.own.turn.unexplained(said.own.turn.whole)
        share = said.share_within(command)
        if said.piece.is_by_meaning:
            return command.value == "agent" or share > 0.5 or bool(said.piece.request.doubts)
        return share == 1 or (share == 0 and command.value not in _LEAD_UP_TO_A_REQUEST)

    return any(stands(each) for each in said.mentions if each.name == COMMAND)


def _is_the_answer(said: Interruption) -> bool:
    """All the request's words are a value that was asked for."""
    answers = (each for each in said.values if each.name in said.asked)
    return not said.piece.is_by_meaning and any(said.share_within(answer) == 1 for answer in answers)


def _stands_beside_a_value(said: Interruption) -> bool:
    """As in "Friday, for the delivery". Beside a value, a request must be plain to see."""
    piece = said.piece
    is_sure_phrase = not (piece.request.doubts or piece.is_by_meaning)
    is_no_answer = is_sure_phrase and not any(each.name in said.asked for each in said.mentions)
    is_plain = piece.has("request", "query", "question", "addition", "digression") or piece.is_exact or is_no_answer
    return bool(said.values) and (not (is_plain or said.is_about_the_record) or "near-miss" in piece.request.doubts)


def _qualifies_the_last_yes(said: Interruption) -> bool:
    """As in "yes, but a refund first". A vague request may be an objection too, unless the yes stands without it."""
    piece, yes = said.piece, said.own.understanding.first(Affirm)
    if not (yes and said.context.final):
        return False
    is_harmless = not yes.doubts and piece.has("both", "addition", "request")
    is_vague = piece.is_by_meaning and bool(piece.request.doubts)
    return (is_vague and not is_harmless) or piece.has("contrast", "amendment")


def _is_a_yes_or_no(said: Interruption) -> bool:
    """As in "no, I'd rather not pay that"."""
    is_the_last_yes = said.context.final and bool(said.own.understanding.all(Affirm))
    explains_the_no = said.context.final and said.own.understanding.command == "no" and not said.piece.has("request")
    is_an_answer = explains_the_no or any(each.name == ANSWER for each in said.mentions)
    return bool(said.piece.request.doubts) and not is_the_last_yes and is_an_answer


_Rule = Callable[[Interruption], bool]
_OF_ANY_FLOW: tuple[_Rule, ...] = (_is_unlikely, _refers_to_the_form, _asks_about_a_record, _is_a_wish, _is_dictated)
_OF_THE_PRESENT_FLOW = (*_OF_ANY_FLOW, _adds_no_form)
_OF_ANOTHER_FLOW = (
    *_OF_ANY_FLOW,
    _has_a_fixed_answer,
    _names_a_filled_slot,
    _is_a_command,
    _is_the_answer,
    _stands_beside_a_value,
    _qualifies_the_last_yes,
    _is_a_yes_or_no,
)
