"""At an offer and at "Anything else?", people say yes or no in many more ways than the grammar has."""

from dialogue.understanding import acts
from dialogue.understanding.acts import Act, Affirm, Ask, Command, Negate
from dialogue.understanding.context import Context
from dialogue.understanding.parsing.cues import REFUSING
from dialogue.understanding.parsing.mentions import ParsedTurn
from dialogue.understanding.policy import heard_twice

_AGAINST = (*REFUSING, "rejection", "contrast", "condition", "hedge", "amendment", "partly", "change_request")


def with_implied_answer(found: list[Act], turn: ParsedTurn, context: Context) -> list[Act]:
    command = next((act for act in found if isinstance(act, Command)), None)
    others = [act for act in found if act is not command]
    is_leave = bool(command and command.name == "cancel" and command.parts)
    is_idle_talk = (
        context.between_requests and command and (command.doubts or (command.name == "help" and turn.find("thanks")))
    )
    if command and command.name not in ("yes", "no", "skip", "more") and not (is_leave or is_idle_talk):
        return found
    if context.offering and not is_leave:
        answer = _to_an_offer(others, command, turn, context)
    elif context.between_requests and not any(
        acts.is_news(act) or (isinstance(act, Ask) and (act != Ask() or _has_question_mark(turn))) for act in others
    ):
        answer = _to_anything_else(command, turn)
    else:
        return found
    return [*(act for act in others if not (answer and act == Ask())), *([answer] if answer else [])]


def _has_question_mark(turn: ParsedTurn) -> bool:
    return any(token.text == "?" for token in turn.tokens)


def _to_an_offer(others: list[Act], command: Command | None, turn: ParsedTurn, context: Context) -> Act | None:
    """Praise takes it, if nothing speaks against it. A refusal in any words declines it."""
    news = [
        act
        for act in others
        if acts.is_news(act) and not (isinstance(act, acts.Inform) and context.filled.get(act.slot) == act.value)
    ]
    if any(isinstance(act, acts.Browse) for act in news):
        return None
    if command and command.name in ("skip", "more"):
        return acts.Browse()
    if news or isinstance(command, Negate) or any(isinstance(act, Ask) and act != Ask() for act in others):
        return command
    against = [cue for cue in turn.find(_AGAINST) if not turn.find("neutral_yes", cue.span)]
    if any(cue.kind in (*REFUSING, "rejection") for cue in against) and not (command or turn.find("approval")):
        return Negate("no", turn.probability(against[0].span))
    if (engaged := turn.find("engaged")) and not (against or (isinstance(command, Affirm) and not command.doubts)):
        return Negate("no", turn.probability(engaged[0].span))  # "I'll be at work" has no praise in it
    yeses = [each.probability for each in turn.mentions if each.value == "yes"]
    praise = [turn.probability(cue.span) for cue in turn.find(("approval", "liking"))]
    is_rhetorical = bool(turn.find("neutral_yes"))  # "sure, why not?"
    is_asking = (_has_question_mark(turn) and not is_rhetorical) or bool(turn.find(("question", "enquiry", "address")))
    if against or is_asking or not (yeses or praise):
        return command
    return Affirm("yes", heard_twice(max(yeses, default=0.0), max(praise, default=0.0)))


def _to_anything_else(command: Command | None, turn: ParsedTurn) -> Act | None:
    closing, thanks = turn.find("closing"), turn.find("thanks")
    goes_on = turn.find("request", range(max((cue.span.stop for cue in closing), default=0), turn.whole.stop))
    is_a_yes = any(each.value == "yes" and "grade" not in dict(each.tags) for each in turn.mentions)
    if command and command.name in ("more", "cancel") and not command.doubts:
        return command
    if goes_on and not turn.find(("thanks", "closing"), range(goes_on[-1].span.start, turn.whole.stop)):
        return None if isinstance(command, Negate) else command
    if closing or (thanks and not is_a_yes):
        return Negate("no", max(turn.probability(cue.span) for cue in (*closing, *thanks)), done=True)
    return command
