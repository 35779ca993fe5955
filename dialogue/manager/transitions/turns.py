"""Sorts a caller's turn: into requests, answers, a yes or no, a command, or a failure."""

from dataclasses import replace

from dialogue.manager import events
from dialogue.manager.question import Kind
from dialogue.manager.state import State, Step
from dialogue.manager.transitions import answers, commands, endings, replies, requests
from dialogue.manager.transitions.turn import Turn
from dialogue.task.model import MENU
from dialogue.understanding import acts
from dialogue.understanding.acts import Opening, Remark

STALLED_TURNS = 16  # in a row that leave the form as it was; then the system gives up
CALL_TURNS = 500  # in all


def take(state: State, event: events.Heard) -> Step | None:
    state.now, state.today = event.now, event.now.date() if event.now else state.today
    state.question_unheard |= bool(event.unheard)
    state.request.read_back_unheard |= any(say.role == "read-back" and say in event.unheard for say in state.last_said)
    turn = Turn(state, event)
    state.turns, state.stalled, state.on_hold = state.turns + 1, state.stalled + (not turn.asks), False
    if state.stalled > STALLED_TURNS or state.turns > CALL_TURNS:
        return endings.give_up(state)
    state.is_spoken = not turn.heard.typed and turn.heard.status != "silence"
    if turn.heard.status == "silence":
        return commands.fail(turn, "silence")
    replies.reply(turn)
    return _with_requests(turn) if turn.heard.all(Opening) else _within_the_request(turn)


def _within_the_request(turn: Turn) -> Step | None:
    state, heard = turn.state, turn.heard
    if heard.command in ("start-over", "agent"):
        return commands.COMMANDS[heard.command](turn)
    if answers.is_unclear_consent(turn):
        return answers.unclear_yes(turn)
    if turn.has_news or (heard.slots and not (heard.command or turn.too_early)):
        return answers.answer(turn)
    if heard.command in ("yes", "no"):
        return answers.YES_AND_NO[turn.question.kind][heard.command == "no"](turn)
    if heard.command:
        state.failures.clear()
        return commands.COMMANDS[heard.command](turn)
    if state.is_idle and Remark("thanks") in heard.acts and not turn.asks:
        return endings.take_leave(state)
    if state.question != turn.question:
        return None  # an answer about a record has led to its offer
    is_aside = Remark("aside") in heard.acts and turn.question.kind is Kind.REVIEW
    is_answered = bool(turn.asks or heard.all(acts.Unlisted))
    if Remark("secret") in heard.acts:
        state.failures["secret"] += 1
        is_answered = state.failures["secret"] == 1
    return turn.question if is_answered or is_aside or turn.too_early else commands.fail(turn, "no-match")


def _with_requests(turn: Turn) -> Step | None:
    """The first request is served at once, unless it comes with the last yes or is another of the present kind."""
    state, openings = turn.state, turn.heard.all(Opening)
    turn.heard = replace(turn.heard, acts=tuple(act for act in turn.heard.acts if not isinstance(act, Opening)))
    with_the_last_yes = turn.question.kind is Kind.REVIEW and turn.heard.command == "yes" and not turn.has_news
    first = None if openings[0].waits or with_the_last_yes or len(state.stack) > requests.MOST_PENDING else openings[0]
    for opening in openings[bool(first) :]:
        requests.queue(state, opening)
    if state.request.flow == MENU:
        state.request.openings += [first, *first.rivals] if first else []
        return _within_the_request(turn)
    is_answered = turn.has_news or (turn.heard.command in ("yes", "no") and turn.question.kind is not Kind.ASK)
    step = _within_the_request(turn) if is_answered else None
    records = {name: each for name, each in state.form.states.items() if each.record}
    if first and _drops_the_form(turn) and not is_answered:
        requests.abandon(state)
    if first and not isinstance(step, events.End):
        state.stalled = 0
        requests.begin(state, first, records if first.takes_the_record else None)
        return None
    if not (is_answered or first):
        state.say("noted")
    return step


def _drops_the_form(turn: Turn) -> bool:
    """As in "cancel that, and tell me my balance". If that is in doubt, the form is only put aside."""
    command = turn.command
    return bool(command and command.name == "cancel" and turn.sure and not command.of_earlier_booking)
