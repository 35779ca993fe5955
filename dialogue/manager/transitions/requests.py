"""The stack of requests: one is begun, put aside for another, taken up again, finished or dropped."""

from dataclasses import replace

from dialogue.manager.events import End
from dialogue.manager.filling import Effects
from dialogue.manager.form import Search, SlotState
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import Request, Served, State
from dialogue.manager.transitions import endings, settling
from dialogue.task.model import FLOW, MENU, Subtask
from dialogue.understanding.acts import Inform, Opening
from dialogue.understanding.result import Understanding

MOST_PENDING = 8  # requests that are put aside or wait their turn


def begin(state: State, opening: Opening, carried: dict[str, SlotState] | None = None) -> None:
    """Puts the present request aside for a new one. A doubtful one is first asked about, as at the menu."""
    if opening.doubts:
        push(state, MENU).openings = [replace(opening, doubts=()), *opening.rivals]
        rivals = tuple((rival.flow, rival.confidence) for rival in opening.rivals)
        said = Understanding("understood", (Inform(FLOW, opening.flow, opening.confidence, opening.doubts, rivals),))
        settling.fill(state, said)
        return
    put_aside = [place for place, each in enumerate(state.stack) if each.flow == opening.flow]
    if put_aside and not opening.is_further:
        _make_way(state)
        state.stack.append(state.stack.pop(put_aside[-1]))
        _take_up(state)
        _take_over(state, carried or {})
    else:
        served = state.last_served
        request = push(state, opening.flow)
        request.opening = opening
        state.begun.append(opening.flow)
        request.follows = served if served and served.flow == opening.flow and opening.follows_up else None
        kept = state.shared.kept if opening.is_alike or not opening.is_further else {}
        _take_over(state, kept | (carried or {}))
    settling.fill(state, Understanding("understood", opening.acts, opening.typed))
    state.speech.effects.replaced.clear()


def queue(state: State, opening: Opening) -> None:
    if len(state.stack) + len(state.waiting) <= MOST_PENDING:
        state.waiting.append(opening)
    else:
        state.say("too-many-requests")


def push(state: State, flow: str) -> Request:
    _make_way(state)
    state.requests += 1
    state.last_messages = state.last_messages if flow in (MENU, "") else ()
    state.stack.append(request := Request(flow, state.requests, started_at=state.turns))
    state.question = Question(Kind.ASK, state.task.opening or state.task.subtask())
    _load_shared(state)
    return request


def jump(state: State, flow: str) -> None:
    """Leaves the present request for another flow, which gets the values that both have."""
    carried = {
        name: each for name, each in state.form.states.items() if each.value and not state.task.slots[name].secret
    }
    _pop(state)
    begin(state, Opening(flow), carried)
    state.request.started_at = 0


def dispatch(state: State) -> None:
    """The menu has its answer."""
    flow, openings = str(state.form.slots[FLOW]), state.request.openings
    opening = next((each for each in reversed(openings) if each.flow == flow), Opening(flow))
    _pop(state)
    begin(state, replace(opening, doubts=()))


def finish(state: State, was_served: bool = True) -> End | None:
    """Goes on to the request that was put aside, or to one that waits; or asks for another."""
    request = state.request
    if request.flow != MENU:
        state.served += was_served
        state.last_served = Served(request.flow, request.form, request.read_out if was_served else {}, request.is_saved)
    if state.parting and not (state.waiting or state.stack[:-1]):
        return endings.take_leave(state)
    _pop(state)
    if state.stack:
        _take_up(state)
    elif state.waiting:
        opening = state.waiting.pop(0)
        if not opening.doubts:
            label = state.script.task.flows[opening.flow].label
            push(state, MENU)
            state.say("next-request", request=label)
        begin(state, opening)
        state.request.started_at = 0
    else:
        between = push(state, MENU if state.script.task.has_flows else "")
        between.follows = state.last_served
        between.read_out = dict(state.last_served.results) if state.last_served else {}
    return None


def withdraw(state: State) -> None:
    """The present request was not meant."""
    _pop(state)
    if state.stack:
        _take_up(state)
    else:
        between = push(state, MENU)
        between.follows, between.is_greeted = state.last_served, True


def abandon(state: State) -> None:
    """The caller drops the present request for another, which is begun next."""
    state.say("cancelled")
    _pop(state)
    push(state, MENU)


def start_anew(state: State) -> None:
    """The same request, with an empty form. What other flows share with it stays."""
    flow = state.request.flow
    _pop(state)
    state.shared.kept = {
        name: each for name, each in state.shared.kept.items() if name not in state.script.view(flow).slots
    }
    push(state, flow).started_at = 0


def _take_over(state: State, values: dict[str, SlotState]) -> None:
    """The values of another request go into the present one's empty slots."""
    for name, each in values.items():
        if name in state.task.slots and name not in state.form.slots:
            state.form[name] = SlotState(each.value, each.record)


def _pop(state: State) -> None:
    _leave(state)
    state.stack.pop()


def _make_way(state: State) -> None:
    """The present request is put aside, unless it is only the menu."""
    _leave(state)
    if state.stack and state.request.flow == MENU:
        state.stack.pop()


def _leave(state: State) -> None:
    """What was to be said of the present request comes before anything about the next."""
    speech = state.speech
    speech.ready += [*speech.remarks, *speech.news]
    speech.remarks, speech.effects, speech.news = [], Effects(), []
    state.failures.clear()
    if state.stack:
        state.request.saving, state.request.echoed, state.request.left_at = False, {}, state.question
        _store_shared(state)


def _take_up(state: State) -> None:
    state.question = Question(Kind.ASK, state.task.opening or state.task.subtask())
    _load_shared(state)
    state.request.history.clear()
    if state.flow.label and state.request.flow != MENU:
        state.say("resume", request=state.flow.label)


def _shared_steps(state: State) -> list[Subtask | str]:
    """The steps of the present request that belong to a flow which others need."""
    steps = (step for step in state.task.steps if step.flow in state.script.needed)
    return [step if isinstance(step, Subtask) else step.name for step in steps]


def _store_shared(state: State) -> None:
    request, shared, slots = state.request, state.shared, state.task.slots
    for step in _shared_steps(state):
        if isinstance(step, str):
            shared.told |= {step: request.told[step]} if step in request.told else {}
            continue
        shared.passed = shared.passed - {step.name} | (request.form.passed & {step.name})
        for name in step.slots:
            before = shared.slots.get(name)
            if before and before.value is not None and before.value != request.form[name].value:
                shared.kept.clear()  # they may have rested on it
            shared.slots[name] = replace(request.form[name], reopened=False, former=None, search=Search())
            shared.vetted.pop(name, None)
            shared.vetted |= {name: request.vetted[name]} if name in request.vetted else {}
    for name, value in request.form.slots.items():
        if slots[name].keep and (request.vetted.get(name) == value or request.finished):
            shared.kept[name] = request.form[name]


def _load_shared(state: State) -> None:
    """If another request has changed these values, this one's checks are made again."""
    request, shared = state.request, state.shared
    is_new = not request.form.states
    for step in _shared_steps(state):
        if isinstance(step, str):
            request.told |= {step: shared.told[step]} if step in shared.told else {}
            continue
        request.form.passed |= shared.passed & {step.name}
        for name in (name for name in step.slots if name in shared.slots):
            request.form[name] = shared.slots[name]
            request.vetted |= {name: shared.vetted[name]} if name in shared.vetted else {}
    if is_new:
        request.form_seen = dict(request.form.slots)
