"""What each command leads to, and what a turn that was not understood does."""

from collections.abc import Callable

from dialogue.manager.question import Kind, Question
from dialogue.manager.state import Leaving, State, Step, Wait
from dialogue.manager.transitions import endings, requests, settling
from dialogue.manager.transitions.turn import Turn
from dialogue.slots.types import SPELLED_BACK, spell
from dialogue.task.model import FLOW, MENU


def _help(turn: Turn) -> Step:
    state, subtask = turn.state, turn.question.subtask
    state.speech.news.append(state.words.with_example("help", turn.question))
    if subtask and subtask.optional:
        state.say("help-optional")
    return turn.question


def _repeat(turn: Turn) -> Step | None:
    """Says the question again, with the messages and answers that came before it."""
    state = turn.state
    is_between = state.is_idle and state.task.has_flows
    state.speech.remarks += (
        state.last_messages if is_between else [say for say in state.last_said if say.role == "message"]
    )
    return None if turn.question.kind is Kind.REVIEW else turn.question


def _spell(turn: Turn) -> Step | None:
    """Spells the value that awaits a yes, or else the latest that the caller gave in words."""
    state = turn.state
    latest = [*state.doubtful.items(), *reversed(state.request.echoed.items()), *reversed([*state.form.slots.items()])]
    for name, value in latest:
        slot = state.task.slots[name]
        if slot.type in SPELLED_BACK and not slot.private and isinstance(value, str):
            state.speech.news.append(state.words.say("spelled", name, letters=spell(slot, value, state.today)))
            break
    else:
        state.say("nothing-to-spell")
    return turn.question


def _wait(turn: Turn) -> Step:
    turn.state.on_hold = True
    turn.state.say("wait")
    return Wait()


def _more(turn: Turn) -> Step | None:
    state, request = turn.state, turn.state.request
    if turn.question.kind is Kind.MORE:
        return what_else(turn)
    served = request.follows if state.is_idle else None
    if not (served and (listings := state.script.listings_for(served.flow, served.form))):
        return fail(turn, "no-match")
    request.page, state.stalled = request.page + 1, 0
    state.speech.news.append(listings.rest(served.form, state.words_of(served), request.page))
    request.read_out = listings.named(served.form, request.page)
    return turn.question


def what_else(turn: Turn) -> Step:
    turn.state.say("what-else", turn.question.slot)
    return Wait()


def that_is_all(turn: Turn) -> None:
    turn.state.form.update(turn.question.slot or "", growing=False)
    turn.state.failures.clear()


def is_just_begun(state: State) -> bool:
    return state.task.has_flows and state.request.flow != MENU and 0 < state.request.started_at == state.turns - 1


def go_back(turn: Turn) -> Step | None:
    """Before a request's first answer lies the request that was put aside for it, or the menu."""
    state, request = turn.state, turn.state.request
    while request.history and request.history[-1] == request.form:
        request.history.pop()
    if not request.history and request.started_at and state.task.has_flows and request.flow != MENU:
        state.say("back")
        requests.withdraw(state)
        return None
    state.say("back" if request.history else "no-way-back")
    if request.history:
        request.form, request.echoed = request.history.pop(), {}
        for slot in list(request.form.states):
            request.form.update(slot, refused=frozenset())
    return None


def skip(turn: Turn) -> Step | None:
    state, request, (kind, subtask, slot, item, _) = turn.state, turn.state.request, turn.question
    if kind is Kind.MORE:
        that_is_all(turn)
        return None
    if state.is_idle:
        return endings.take_leave(state)
    if not (subtask and (takes_none(turn) or turn.question.skippable)):
        state.say("cannot-skip")
        if turn.command and turn.command.lacks:
            return Question(Kind.TRANSFER) if state.task.transfer else _help(turn)
        return turn.question
    request.history.append(request.form.copy())
    request.echoed, state.stalled = {}, 0
    if slot and item is not None and takes_none(turn):
        group = state.task.slots[slot].group or ""
        items = [{**each, slot: []} if place == item else each for place, each in enumerate(request.form.items(group))]
        request.form.update(group, value=items)
    elif slot and not turn.question.skippable:
        request.form.accept(slot, [])
    else:
        request.form.skip(state.task, subtask)
        state.say("skipped")
    return None


def takes_none(turn: Turn) -> bool:
    """Whether the question is for a slot with many values, which may be none."""
    slot = turn.state.task.slots.get(turn.question.slot or "")
    return bool(slot and slot.many and not slot.min and turn.question.kind is Kind.ASK)


def cancel(turn: Turn) -> Step | None:
    """With flows, it drops the present request alone, unless the caller takes leave."""
    state, command = turn.state, turn.command
    served = state.request.follows if state.is_idle else None
    if served and served.is_saved and command and not command.parts:
        state.say("cannot-undo")
        state.request.follows = served._replace(is_saved=False)
        return Question(Kind.TRANSFER) if state.task.transfer else turn.question
    if command and command.of_earlier_booking and not state.form.slots:
        state.say("cannot-cancel")
        return turn.question
    if state.is_idle:
        return endings.take_leave(state)
    if not turn.sure:
        return _ask_first(turn, Kind.CANCEL)
    if not state.task.has_flows:
        return endings.end(state, "cancelled", "cancelled")
    if state.request.flow != MENU:
        state.say("cancelled")
    if (command and command.parts) or (state.request.flow == MENU and len(state.stack) == 1):
        return endings.take_leave(state)
    return requests.finish(state, was_served=False)


def start_over(turn: Turn) -> Step | None:
    """Values said in the same breath go into the new form."""
    state = turn.state
    if not turn.sure:
        return _ask_first(turn, Kind.START_OVER)
    requests.start_anew(state)
    state.speech.remarks.append(state.words.say("start-over"))
    settling.fill(state, turn.heard)
    return None


def transfer(turn: Turn) -> Step | None:
    state = turn.state
    if not state.task.transfer:
        state.say("no-agent")
        return turn.question
    if not turn.sure:
        return _ask_first(turn, Kind.TRANSFER)
    state.leaving, state.request.is_greeted = Leaving(state.task.transfer), False
    return None


def leave_unsaved(state: State) -> Step | None:
    if not state.task.has_flows:
        return endings.end(state, "incomplete", "not-saved")
    state.say("not-saved")
    return requests.finish(state, was_served=False)


def _ask_first(turn: Turn, kind: Kind) -> Step | None:
    return fail(turn, "unsure") if turn.question.kind is kind else Question(kind)


def fail(turn: Turn, key: str) -> Step | None:
    """Each kind of failure escalates through its own wordings; past the last, there is no point in asking."""
    state, question, news = turn.state, turn.question, turn.state.speech.news
    if key == "unsure" and turn.hedged:
        news += [] if turn.asks else [state.words.with_example(key, question)]
        return question
    state.failures[key] += 1
    state.request.echoed = {}
    if state.request.flow == MENU:  # a no that was misheard must not bar a request for good
        state.form.update(FLOW, refused=frozenset())
    if state.failures[key] <= max(2, state.script.prompts_of(state.request.flow).variants(key)):
        news.append(state.words.with_example(key, question, state.failures[key]))
        return question
    if key != "silence" and (question.kind is Kind.MORE or (question.skippable and state.form.slots)):
        state.failures.clear()
        return skip(turn)
    if question.kind is Kind.SAVE_AGAIN:
        return leave_unsaved(state)
    return (
        endings.end(state, "gave-up", "gave-up") if key == "silence" and not state.is_idle else endings.give_up(state)
    )


COMMANDS: dict[str, Callable[[Turn], Step | None]] = {
    "help": _help,
    "repeat": _repeat,
    "spell": _spell,
    "wait": _wait,
    "more": _more,
    "back": go_back,
    "skip": skip,
    "cancel": cancel,
    "start-over": start_over,
    "agent": transfer,
}
