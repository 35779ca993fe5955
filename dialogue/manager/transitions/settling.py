"""Takes a filled form into its request, and voids the approvals that a change has outdated."""

from dialogue.manager import approvals, clock, vetting, wishing
from dialogue.manager.agenda import next_gap
from dialogue.manager.filling import Filling
from dialogue.manager.form import fault
from dialogue.manager.question import Question
from dialogue.manager.state import State
from dialogue.understanding import acts
from dialogue.understanding.result import Understanding


def filling_of(state: State) -> Filling:
    return Filling(state.task, state.form, state.question, state.today, state.choices)


def fill(state: State, heard: Understanding) -> None:
    """Fills a request's form with the values that were said with it."""
    follow_up(state, heard)
    filling = filling_of(state)
    filling.take(heard, {})
    if heard.tags or filling.effects.accepted:
        filling.form.passed |= {
            each.name for each in state.task.subtasks.values() if each.is_query and not each.required
        }
    settle(state, filling)


def follow_up(state: State, heard: Understanding) -> None:
    """A query may go on from the last: "no, in Wheaton", "what about tomorrow?", "what time?"."""
    served = state.request.follows
    listings = served and served.flow == state.request.flow and state.script.listings_for(served.flow, served.form)
    if not (
        served
        and listings
        and not listings.lookup.whole
        and not state.form.doubts
        and not state.form.slots.keys() - state.shared.slots.keys()
    ):
        return
    tags = {tag for answer in listings.lookup.answers for tag in answer.when.items()}
    same = (
        heard.command == "no" or heard.tags.get("query") == "same" or any(a.by_position for a in heard.all(acts.Inform))
    )
    if same or (not heard.slots and bool(heard.all(acts.Deny) or tags & heard.tags.items())):
        state.request.form = served.form.copy()


def settle(state: State, filling: Filling) -> None:
    """Takes the new form, with its branches opened and closed, and holds it to its constraints."""
    filling.follow_branches()
    task, request, form, news = state.task, state.request, filling.form, state.speech.news
    wishing.settle_references(task, form, request.form)
    request.form, request.saving, state.speech.effects = form, False, filling.effects
    for slot in (slot for slot in filling.effects.accepted if task.slots[slot].secret):
        form.update(slot, given_for=approvals.given_before(task, form.slots, slot))
    news += [state.words.problem(slot, problem) for slot, problem in filling.effects.impossible.items()]
    for constraint in task.constraints:
        if broken := fault(task, constraint, form.slots):
            news.append(state.words.objection(constraint, state.script.task.constraints.index(constraint) + 1, *broken))
            form.clear(broken[0])
            form.reopen(broken[0])
    request.echoed = {slot: value for slot, value in filling.effects.accepted.items() if slot in form.slots}


def void_approvals(state: State) -> None:
    """Also takes out a day or a time that has passed."""
    task, request, form = state.task, state.request, state.form
    if state.now:
        for slot, problem in list(clock.passed(task, form.slots, state.now)):
            if not any(subtask.is_query for subtask in task.askers[slot]):
                state.speech.news.append(state.words.problem(slot, problem))
                take_out(state, slot)
    gap = next_gap(state, fetching=False) if approvals.given_secrets(form) else None
    asking = [name for name in gap.slots if name not in form.slots] if isinstance(gap, Question) else []
    for slot in (*approvals.stale_secrets(task, form, asking), *approvals.stale_consents(task, request)):
        take_out(state, slot)
        form.clear(slot)  # it is asked for in its turn
        form.passed -= {subtask.name for subtask in task.askers[slot]}
    for slot in approvals.stale_checks(task, request):
        del request.vetted[slot]
    request.form_seen = form.slots


def take_out(state: State, slot: str, unavailable: vetting.Unavailable | None = None) -> None:
    request, rest = state.request, vetting.remainder(state, state.task.slots[slot], unavailable)
    request.saving = False
    for kept in (state.speech.effects.accepted, request.echoed, request.vetted):
        kept.pop(slot, None)
    state.shared.kept.pop(slot, None)
    if rest:
        request.form.update(slot, value=rest, growing=True)
    else:
        request.form.clear(slot)
        request.form.reopen(slot)
