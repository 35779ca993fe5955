"""How a call ends, and how it is handed to a person."""

from dialogue.manager import facts
from dialogue.manager.events import Consult, End, Outcome
from dialogue.manager.state import Leaving, State
from dialogue.slots.conditions import holds
from dialogue.task.model import placeholders
from dialogue.task.steps import dialable

MOST_STRIKES = 3  # failures of the hooks, wrong secrets, or look-ups that match no record


def end(state: State, status: Outcome, key: str | None = None, to: str | None = None) -> End:
    if key:
        state.say(key)
    last = state.saved[-1] if state.saved else None
    unsaved = {} if state.request.finished else state.slots
    slots = last.slots if last else state.last_slots
    code = last.code if last else None
    return End(status, slots, code, list(state.saved), to, unsaved, state.flow_name, state.records, tuple(state.begun))


def take_leave(state: State) -> End:
    """Between requests."""
    return end(state, "complete" if state.served else "cancelled", "goodbye")


def give_up(state: State, key: str = "gave-up") -> End | None:
    """Ends the call, with a transfer to a person if there is one."""
    if state.is_idle:
        return take_leave(state)
    if not state.task.transfer:
        return end(state, "gave-up", key)
    state.leaving = Leaving(state.task.transfer, parting=key)
    return None


def strike(state: State, kind: str) -> End | None:
    state.strikes[kind] += 1
    return give_up(state, "try-later") if state.strikes[kind] >= MOST_STRIKES else None


def hand_over(state: State, leaving: Leaving) -> Consult | End | None:
    """Nobody is taken to be there, and no number is dialled, on a fact that could not be fetched."""
    transfer, usual = leaving.transfer, state.task.transfer
    need = facts.next_fetch(state, transfer.when)
    is_staffed = not need and holds(transfer.when, state.form.known, state.today)
    named = placeholders(transfer.to or "")
    need = facts.next_fetch(state, named) if is_staffed else need
    if isinstance(need, Consult):
        return need
    state.leaving = None
    to = transfer.to if not named else None if need else dialable(str(state.form.known.get(named[0]) or ""))
    if is_staffed and named and not to and usual and usual != transfer:
        state.leaving = leaving._replace(transfer=usual)
    elif is_staffed:
        words = state.words
        state.speech.news.append(
            words.say_text(transfer.say, "transfer") if transfer.say else words.say("putting-through")
        )
        return end(state, "transferred", to=to)
    else:
        words = state.words
        state.speech.news.append(
            words.say_text(transfer.otherwise, "otherwise") if transfer.otherwise else words.say("no-agent")
        )
        if leaving.parting:
            return end(state, "gave-up", "goodbye" if transfer.otherwise else leaving.parting)
        state.request.finished = leaving.ends_flow
    return None
