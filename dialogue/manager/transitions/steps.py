"""Carries out what the agenda selects: a question, an offer, a message, a jump, a transfer, a look-up or the save."""

from dialogue.manager import facts, offers, vetting, wishing
from dialogue.manager.agenda import select
from dialogue.manager.approvals import given_before_step
from dialogue.manager.events import Checked, Consult
from dialogue.manager.form import Doubt, Search
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import Leaving, State, Step
from dialogue.manager.transitions import endings, owner, requests, settling, speaking
from dialogue.task.model import MENU, Handover, Jump, Lookup, Message, Subtask
from recognizer.interface.settings import LIKELY

MOST_CHOICES = 6  # values that are read out before a question
MOST_JUMPS = 20  # from one flow to another, with no turn between


def next_step(state: State) -> Step | None:
    """The next step, or None if it has changed the state, and is to be asked again."""
    request = state.request
    owner.look_at_the_clock(state)
    if state.leaving:
        return endings.hand_over(state, state.leaving)
    if request.dropped:
        return _drop(state)
    if not request.finished:
        settling.void_approvals(state)
        match check := vetting.next_check(state):
            case Consult():
                return check
            case Checked(slot):
                return owner.checked(state, slot, None)
            case vetting.Unavailable():
                owner.unavailable(state, check)
                return None
    if (consult := speaking.finish_drafts(state)) or request.dropped:
        return consult
    if request.finished:
        return requests.finish(state)
    if (
        request.flow == MENU
        and not request.form.doubts
        and not state.form.slots
        and (state.stack[:-1] or state.waiting)
    ):
        return requests.finish(state)
    if state.is_idle and not request.is_greeted:
        request.is_greeted = True
        return Question(Kind.ANYTHING_ELSE, state.task.subtask())
    return _carry_out(state)


def _carry_out(state: State) -> Step | None:
    match need := select(state):
        case Consult():
            return need
        case facts.Unfetchable():
            owner.fact_failed(state, need)
        case Question():
            return _ask(state, need)
        case offers.Offer() | offers.Pick() | offers.Tie() | offers.NoOffer() | offers.OtherDay():
            return _offer(state, need)
        case Message() | Jump():
            return _tell(state, need)
        case Handover():
            state.leaving = Leaving(need.transfer, ends_flow=True)
        case Lookup():
            return _look_up(state, need)
        case None:
            return _file(state)
    return None


def _drop(state: State) -> Step | None:
    """The owner's systems have failed the request."""
    state.request.dropped = False
    if not state.task.has_flows or state.request.flow == MENU:
        state.request.follows = None
        return endings.give_up(state, "try-later")
    end = endings.strike(state, "hooks")
    return end if end or state.leaving else requests.finish(state, was_served=False)


def _ask(state: State, question: Question) -> Step | None:
    """Names this caller's choices if they are few."""
    for name in vetting.open_slots(state, question):
        slot, given = state.task.slots[name], state.request.choices.get((name, None))
        values = given.values if given else None
        values = state.choices(name).values if values is None and slot.fields else values
        if values is not None and not values and question.subtask and name in question.subtask.required:
            return _no_choices(state, question, name)
        if values and len(values) <= MOST_CHOICES and not slot.private and not state.form[name].unfinished:
            state.request.read_out[name] = values
            state.speech.news.append(state.words.choices(name, values))
    return question


def _no_choices(state: State, question: Question, name: str) -> Step | None:
    """An earlier answer must change: the day of a time, the only one that there is, or one that the caller names."""
    assert question.subtask
    task, form = state.task, state.form
    state.say("no-choices", name)
    if question.skippable:
        form.skip(task, question.subtask)
        return None
    steering = {slot for when in task.conditions for slot in when}
    own = [slot for slot in state.choices(name).given if task.askers[slot][0].flow == state.request.flow]
    earlier = [slot for slot in own if not task.slots[slot].secret and slot not in steering] or own[-1:]
    if not earlier:
        return requests.finish(state, was_served=False) if task.has_flows else endings.give_up(state, "try-later")
    form.clear(name)
    if (day := task.date_of(name)) in earlier or len(earlier) == 1:
        settling.take_out(state, day if day and day in earlier else earlier[0])
        return None
    state.stalled += endings.MOST_STRIKES
    return Question(Kind.CHANGE)


def _offer(state: State, outcome: offers.Outcome) -> Step | None:
    form, words = state.form, state.words
    match outcome:
        case offers.Offer(candidate, apology):
            lead, search = candidate[0][0], form[candidate[0][0]].search
            if apology:
                state.say(apology, lead, value=words.candidate(candidate))
            if candidate not in search.offers:
                state.stalled, search = 0, search._replace(offers=(*search.offers, candidate))
            form.update(lead, search=search._replace(declined=search.declined - {candidate}))
            for name, value in candidate:
                form.update(name, doubt=Doubt(value, LIKELY, offer=candidate))
        case offers.Pick(slot, id) if form[slot].search.unsure:
            form.update(slot, doubt=Doubt(id, LIKELY), search=Search())
        case offers.Pick(slot, id):
            form.accept(slot, id, state.choices(slot).records[id])
            form.update(slot, search=Search())
            state.speech.effects.accepted[slot] = state.request.echoed[slot] = id
            effects = state.speech.effects
            settling.settle(state, settling.filling_of(state))
            state.speech.effects, state.request.echoed = effects, dict(effects.accepted)
        case offers.Tie(question, ids):
            slot = str(question.slot)
            state.request.read_out[slot] = ids if len(ids) <= MOST_CHOICES else ()
            state.speech.news.append(
                words.choices(slot, ids)
                if len(ids) <= MOST_CHOICES
                else words.say("several-fit", slot, count=str(len(ids)))
            )
            return question
        case offers.OtherDay(day):
            wishing.decline(form, ((day, str(form[day].value)),))
            settling.take_out(state, day)
        case offers.NoOffer(slots):
            state.say("no-more-offers" if form[slots[0]].search.declined else "nothing-fits", slots[0])
            for slot in slots:
                form.update(slot, search=Search(offers=form[slot].search.offers), unfinished=None)
    return None


def _tell(state: State, step: Message | Jump) -> Step | None:
    """A jump is made once its words have their facts."""
    request, given = state.request, given_before_step(state.task, state.form.slots, step)
    if step.say and request.announced != step.name:
        state.speech.news.append(state.words.step(step.say, f"say-{step.name}"))
        request.announced = step.name if isinstance(step, Jump) else None
        if isinstance(step, Jump):
            return None
    if isinstance(step, Message):
        request.told[step.name], request.finished, state.stalled = given, step.ends, 0
        return None
    state.speech.jumps += 1
    if state.speech.jumps > MOST_JUMPS:
        request.follows = None
        return endings.give_up(state, "try-later")
    if step.target:
        requests.jump(state, step.target)
    else:
        requests.dispatch(state)
    return None


def _look_up(state: State, lookup: Lookup) -> Step | None:
    listings, request = state.script.listings[lookup.name], state.request
    if not lookup.whole or listings.has_match(state.form):
        state.speech.news += listings.answer(state.form, state.words)
        request.read_out, request.finished, state.stalled = listings.named(state.form), True, 0
        return None
    state.say("lookup-no-match")
    if (end := endings.strike(state, "lookup")) or state.leaving:
        return end
    asked = [slot for slot in lookup.match if slot in state.form.slots and slot not in lookup.when]
    for slot in asked:
        state.form.clear(slot)
    request.finished = not asked
    return None


def _file(state: State) -> Step | None:
    """The form is full. It is read back and saved, unless its flow saves nothing or has asked nothing itself."""
    flow, request = state.flow, state.request
    own = {slot for step in flow.steps if isinstance(step, Subtask) for slot in step.slots}
    if not state.task.has_flows and not state.form.slots:
        return endings.end(state, "complete" if request.told else "cancelled", "goodbye")
    if state.task.has_flows and (not flow.saves or own.isdisjoint(state.form.slots)):
        request.finished = True
        return None
    if request.saving or not flow.reviews:
        return owner.save(state)
    request.read_back_unheard = True
    return Question(Kind.REVIEW)
