"""The judgement of a yes that cannot be undone: it stands if all of its turn is accounted for, and is hedged otherwise.

It is about the whole turn, and takes the place of what the rules in `answers` have found against each yes.
"""

from functools import reduce

from dialogue.understanding.parsing.fills import ANSWER, COMMAND
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.semantics import IRREVOCABLE, TurnSemantics
from dialogue.understanding.policy import heard_twice
from dialogue.understanding.rules import talk
from dialogue.understanding.rules.agreement import asks_to, is_the_request, left_over
from dialogue.understanding.rules.rule import Scene
from recognizer.interface.settings import LIKELY

RULE = "the-last-yes"


def judge_last_yes(turn: ParsedTurn, semantics: TurnSemantics) -> None:
    if semantics.context.final:
        _judge(turn, semantics)
    elif semantics.context.confirming and any(each.value == "yes" for each in turn.mentions):
        for echo in _echoes(turn, semantics):
            echo.note("in-passing", True, RULE)


def _judge(turn: ParsedTurn, semantics: TurnSemantics) -> None:
    """Where the form itself is a cancellation, "cancel it" may be the yes. It then discards nothing."""
    heard = [mention for mention in turn.mentions if not mention.is_value and mention.probability >= LIKELY]
    yeses, echoes = [mention for mention in heard if mention.value == "yes"], _echoes(turn, semantics)
    if echoes and not any(mention.value in ("yes", "no") for mention in heard):
        yeses, echoes[0].name = echoes[:1], ANSWER
        yeses[0].settle("yes")
        if not asks_to("cancel", semantics.context.said):
            yeses[0].note("hedged", rule=RULE)
            return
    if not yeses:
        return
    closing = [
        each for each in heard if each not in yeses and {("remark", "done"), ("parting", "yes")} & set(each.tags)
    ]
    answers = [*yeses, *echoes, *closing]
    others = [each for each in heard if each not in answers and not each.reasons.get("in-passing")]
    is_plain = any(_is_plain(Scene(yes, turn, semantics)) for yes in yeses)
    if is_plain and not others and not left_over(turn, semantics, answers):
        best = max(yeses, key=lambda yes: yes.probability)
        best.clear()
        best.probability = reduce(heard_twice, _hearings(turn, yeses))
        beside = [mention for mention in answers if mention is not best]
    else:
        meant = [yes for yes in yeses if not _is_no_answer(Scene(yes, turn, semantics))]
        for yes in meant:
            yes.clear()
            yes.note("hedged", rule=RULE)
        beside = [each for each in heard if meant and each.name == COMMAND and each.value in IRREVOCABLE]
        beside += [yes for yes in yeses if yes not in meant]
    for mention in beside:
        mention.note("in-passing", True, RULE)


def _echoes(turn: ParsedTurn, semantics: TurnSemantics) -> list[Mention]:
    """Each "cancel it" that only repeats what the form or the question is about."""
    said = [
        each
        for each in turn.mentions
        if (each.name, each.value) == (COMMAND, "cancel") and each.probability >= LIKELY
        if "cancel" in turn.written(each.span).lower() and not each.reasons.get("in-passing")
    ]
    return said if said and (asks_to("cancel", semantics.context.said) or is_the_request("cancel", semantics)) else []


def _hearings(turn: ParsedTurn, yeses: list[Mention]) -> list[float]:
    """The probability of each yes in the turn. A word of praise beside them is one more."""
    said = {n for yes in yeses for n in yes.span}
    praise = [cue.span for cue in turn.find("approval") if said.isdisjoint(cue.span)]
    return [*(yes.probability for yes in yeses), *map(turn.probability, praise[:1])]


def _is_plain(at: Scene) -> bool:
    """Whether a yes can be meant as an answer: "yes?" asks, and "okay, bye" may only take leave.

    Before a question, "great" approves, and "okay" may only lead up to it.
    """
    parts = any(("parting", "yes") in each.tags for each in at.turn.mentions if each.name == COMMAND)
    leads_up = talk.asks(at.turn) and ("praises" not in at.tags or "mere" in at.tags)
    only_opens = talk.grade(at.mention) == "acknowledgement" and (leads_up or parts)
    is_asked = not at.turn.questions.isdisjoint(at.turn.before(at.mention.span)[:1])  # "how much is the fine"
    return not (only_opens or is_asked or talk.ends_in_a_question(at) or "unsure" in at.tags)


def _is_no_answer(at: Scene) -> bool:
    """Whether a yes is said to somebody else, or of something else, or only leads up to another answer."""
    turn = at.turn
    is_addressed = any(cue.span.start not in turn.in_phrase for cue in turn.find("address"))
    leads_up = talk.grade(at.mention) != "plain" and (talk.asks(turn) or talk.holds_on(turn) or talk.said(at, "no"))
    return bool(is_addressed or leads_up or talk.is_governed(at) or talk.praises_something_else(at))
