"""What a value, a yes or a no leads to, at each kind of question."""

from collections.abc import Callable
from dataclasses import replace

from dialogue.manager import wishing
from dialogue.manager.filling import Effects
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import Step, Wait
from dialogue.manager.transitions import commands, endings, settling
from dialogue.manager.transitions.turn import Turn
from dialogue.task.model import MENU
from dialogue.understanding import acts
from dialogue.understanding.acts import Affirm, Inform, Remark
from dialogue.understanding.result import Understanding


def answer(turn: Turn) -> Step | None:
    state, heard, (kind, subtask, slot, *_) = turn.state, turn.heard, turn.question
    is_query, request = bool(subtask and subtask.is_query), state.request
    if is_query and heard.all(acts.Unlisted):
        if not any(state.task.slots[name].type == "list" for name in heard.slots):
            return turn.question
    elif state.is_idle:
        settling.follow_up(state, heard)
    before, filling = state.form, settling.filling_of(state)
    if slot and turn.command and (doubt := before[slot].doubt):
        is_varied = any(isinstance(act, acts.Browse | acts.Prefer) for act in heard.acts) or any(
            heard.slots.get(name, value) != value for name, value in doubt.offer
        )
        is_varied |= len(doubt.offer) > 1 and heard.slots.keys() == {doubt.offer[0][0]}  # only the day is agreed to
        if heard.command == "no" and not turn.done and not heard.all(acts.Browse):
            filling.turn_down(slot, None, for_good=turn.sure or heard.slots.get(slot, doubt.value) != doubt.value)
        elif heard.command == "yes" and not doubt.rival and not (doubt.offer and is_varied):
            filling.agree(slot, doubt.value, replace(turn.command, confidence=1.0) if turn.sure else turn.command)
    filling.take(_with_the_offer_named(turn), request.read_out)
    if filling.form == before and filling.effects == Effects() and not heard.all(acts.Reopen):
        is_reminder = bool(heard.all(acts.Prefer))
        return (
            None
            if is_reminder
            else commands.fail(turn, "unsure" if heard.command == "yes" or turn.done else "no-match")
        )
    if kind not in (Kind.CONFIRM, Kind.CHOOSE) and not before.unfinished:
        request.history.append(before)
    is_a_query = is_query and any(isinstance(act, acts.Deny | acts.Prefer) for act in heard.acts)
    heard_here = heard.tags or is_a_query or filling.effects.accepted.keys() & set(turn.question.slots)
    if subtask and ((heard_here and not subtask.required) or (heard.command == "skip" and turn.question.skippable)):
        filling.form.passed.add(subtask.name)
    if any(
        each.growing and len(filling.form.items(n)) > len(before.items(n)) for n, each in filling.form.states.items()
    ):
        state.stalled = 0
    state.failures.clear()
    if slot and heard.command == "yes":
        offer = dict(wishing.standing_offer(before))
        filling.effects.confirmed = {n for n in (slot, *offer) if n not in offer or filling.form[n].value == offer[n]}
    settling.settle(state, filling)
    return None


def _with_the_offer_named(turn: Turn) -> Understanding:
    """Where a day and a time were offered together, "the first one you said" names both."""
    named = [act for act in turn.heard.all(Inform) if act.by_position and act.slot in turn.question.slots]
    offers = turn.state.form[named[0].slot].search.offers if named and wishing.standing_offer(turn.state.form) else ()
    if not offers or not (position := named[0].by_position) or abs(position) > len(offers):
        return turn.heard
    rest = [replace(named[0], slot=name, value=value) for name, value in offers[position - (position > 0)][1:]]
    return replace(turn.heard, acts=(*turn.heard.acts, *rest))


def is_unclear_consent(turn: Turn) -> bool:
    informs = turn.heard.all(Inform)
    is_alone = len(informs) == 1 and informs[0].slot in turn.state.task.consents and not turn.asks
    return is_alone and informs[0].value == "yes" and "hedged" in informs[0].doubts


def unclear_yes(turn: Turn) -> Step:
    """The prompt is itself the question."""
    state = turn.state
    state.failures["yes-unclear"] += 1
    state.speech.news.append(state.words.say_as("question", "yes-unclear", None, state.failures["yes-unclear"]))
    return Wait()


def _go_on(turn: Turn) -> None:
    return None


def _yes_to_a_question(turn: Turn) -> Step | None:
    """As to "Do you have an account number?"."""
    state = turn.state
    if not turn.question.skippable:
        return commands.fail(turn, "no-match")
    state.speech.news.append(state.words.with_example("example", turn.question))
    return turn.question


def _yes_to_a_choice(turn: Turn) -> None:
    """It does not say which, so the first is asked about by itself."""
    form, slot = turn.state.form, turn.question.slot or ""
    form.update(slot, doubt=form.doubts[slot]._replace(rival=None))


def _no_to_a_question(turn: Turn) -> Step | None:
    """A bare "no" after an echo means that the echo was wrong; and after a new request, that it was not meant."""
    state, request, slot = turn.state, turn.state.request, turn.question.slot
    if slot and state.form[slot].unfinished:
        state.form.reopen(slot)
        state.say("refused", slot)
        return None
    if request.flow == MENU and state.is_idle:
        return endings.take_leave(state)
    if commands.takes_none(turn) or (turn.question.skippable and state.form.slots):
        return commands.skip(turn)
    if turn.sure and not request.echoed and commands.is_just_begun(state):
        return commands.go_back(turn)
    if not (turn.sure and state.task.public(request.echoed)):
        return commands.fail(turn, "no-match")
    slot, value = request.echoed.popitem()
    if request.echoed or not isinstance(value, str):
        return commands.go_back(turn)
    filling = settling.filling_of(state)
    filling.turn_down(slot, value)
    settling.settle(state, filling)
    return None


def _add_more(turn: Turn) -> Step | None:
    if not any(yes.content for yes in turn.heard.all(Affirm)):
        return commands.what_else(turn)
    commands.that_is_all(turn)
    return None


def _save(turn: Turn) -> Step | None:
    """The owner's systems check every value once more, since things may have changed while the caller spoke."""
    state, request = turn.state, turn.state.request
    if turn.hedged and not turn.asks and turn.question.kind is Kind.REVIEW and Remark("aside") not in turn.heard.acts:
        return unclear_yes(turn)
    if not turn.sure:
        return commands.fail(turn, "unsure")
    request.saving, request.vetted, request.choices = True, {}, {}
    state.parting = any(yes.parts for yes in turn.heard.all(Affirm))
    return None


def _ask_what_to_change(turn: Turn) -> Step:
    turn.state.failures.clear()
    return turn.question if turn.done else Question(Kind.CHANGE)


def _leave_unsaved(turn: Turn) -> Step | None:
    return commands.leave_unsaved(turn.state) if turn.sure else commands.fail(turn, "unsure")


def _another_request(turn: Turn) -> Step | None:
    """In "okay, thanks" and "that's it", a yes asks for nothing more."""
    is_closing = any(yes.content or yes.parts for yes in turn.heard.all(Affirm)) or Remark("thanks") in turn.heard.acts
    return endings.take_leave(turn.state) if is_closing and not turn.asks else None


def _no_other_request(turn: Turn) -> Step | None:
    return turn.question if turn.asks and not turn.done else endings.take_leave(turn.state)


_Transition = Callable[[Turn], Step | None]
YES_AND_NO: dict[Kind, tuple[_Transition, _Transition]] = {
    Kind.ASK: (_yes_to_a_question, _no_to_a_question),
    Kind.CONFIRM: (answer, answer),
    Kind.CHOOSE: (_yes_to_a_choice, answer),
    Kind.MORE: (_add_more, commands.that_is_all),
    Kind.REVIEW: (_save, _ask_what_to_change),
    Kind.CHANGE: (_go_on, _go_on),
    Kind.CANCEL: (commands.cancel, _go_on),
    Kind.START_OVER: (commands.start_over, _go_on),
    Kind.TRANSFER: (commands.transfer, _go_on),
    Kind.SAVE_AGAIN: (_save, _leave_unsaved),
    Kind.ANYTHING_ELSE: (_another_request, _no_other_request),
}
