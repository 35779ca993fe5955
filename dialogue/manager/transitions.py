"""Every change to the state of a call. The other modules of the manager only read it.

The loop is that of VoiceXML's form interpretation. An event is *processed*; unless that names the next step, the agenda
*selects* what the form needs; and that step is *collected*, with whatever there is to say. Each method that returns
`Step | None` gives None to leave the choice to the agenda.

Three things hold for any sequence of turns. The call ends, because failures, turns without progress and all turns are
counted. `Save` comes only from a sure yes, after the caller has heard a read-back of the very values that are saved.
And no approval outlives a change to the form that it was given for.
"""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from typing import Literal

from dialogue.manager import approvals, clock, events, vetting
from dialogue.manager.agenda import next_gap, select
from dialogue.manager.events import Checked, Consult, End, Event, Hook, Outcome, Save, Say
from dialogue.manager.feedback import feedback
from dialogue.manager.filling import Effects, Filling
from dialogue.manager.form import Doubt, Form, fault
from dialogue.manager.listings import Listings
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import Choices, State, Step, Wait
from dialogue.task.model import Ending
from dialogue.understanding import acts
from dialogue.understanding.acts import Affirm, Ask, Command, Negate, Remark
from dialogue.understanding.policy import LIKELY, heard_twice, is_clear

STALLED_TURNS = 16  # in a row that leave the form as it was; then the system gives up
CALL_TURNS = 500  # in all
MOST_STRIKES = 3  # failures of the hooks, wrong secrets, or look-ups that match no record
MOST_CHOICES, MOST_NAMED, MOST_OPTIONS = 6, 8, 16  # values read out: before a question, after a miss, and when asked
_REPLIES: dict[Literal["local-time", "secret"], str] = {"local-time": "local-time", "secret": "keep-secret"}


def advance(state: State, event: Event) -> tuple[list[Say], Step]:
    """What to say, and the next step. What is said is held back until the owner's systems have had their say on it."""
    call = _Turn(state, event) if isinstance(event, events.Heard) else _Call(state)
    step = call.process(event)
    while step is None:
        step = call.next_step()
    if isinstance(step, Consult | Save):
        return [], step
    if isinstance(step, Question):
        if step.kind is Kind.REVIEW and state.read_back_unheard:
            call.read_back()
        state.question_unheard = False
    said = [*state.remarks, *feedback(state, step), *state.news]
    state.remarks, state.effects, state.news = [], Effects(), []
    if isinstance(step, End):
        state.end = deepcopy(step)
    elif isinstance(step, Question):
        state.question = step
    return said, step


class _Call:
    """The steps of the form, and the answers of the owner's systems."""

    def __init__(self, state: State) -> None:
        self.state, self.task = state, state.task

    def process(self, event: Event) -> Step | None:
        state = self.state
        match event:
            case events.Start() if self.task.greeting:
                state.remarks.append(state.words.say_text(self.task.greeting, "greeting"))
            case Checked(slot, objection):
                return self._checked(slot, objection)
            case events.Offered(slot, values):
                state.choices[slot] = Choices(values, approvals.given_before(self.task, state.form, slot))
            case events.HookFailed(hook, slot):
                return self._hook_failed(hook, slot)
            case events.Saved(code, pending):
                return self.finish("complete", "saved-for-later" if pending else "saved", code)
            case events.SaveFailed(reason):
                state.saving = False
                self.say("save-failed", reason=reason)
                if self.task.transfer and state.question.kind is Kind.SAVE_AGAIN:
                    return self.hand_over(self.task.transfer)
                return Question(Kind.SAVE_AGAIN)
            case events.HangUp():
                return self.finish("complete" if state.between_queries else "incomplete")
        return None

    def next_step(self) -> Step | None:
        state = self.state
        self._void_approvals()
        match need := select(state):
            case Consult():
                return need
            case Checked(slot):
                return self._checked(slot, None)
            case vetting.Unavailable(slot, part, value, nearest):
                self.say("invalid" if slot.secret else "not-available", part, said=state.words.value(part, value))
                self._take_out(slot.name, need)
                state.form.doubts |= {part: Doubt(nearest, offered=True)} if nearest else {}
                return None
            case Question():
                return self._ask(need)
            case Ending(name, words, transfers):
                if transfers:
                    return self.hand_over(words)
                return self._answered([state.words.say_text(words, f"say-{name}")])
            case Listings():
                return self._look_up(need)
        if not state.form.slots:
            return self.finish("cancelled", "goodbye")
        if state.saving:
            return Save(state.slots)
        self.read_back()
        return Question(Kind.REVIEW)

    def read_back(self) -> None:
        self.state.news.append(self.state.words.read_back())
        self.state.read_back_unheard = False

    def _void_approvals(self) -> None:
        """Also takes out a day or a time that has passed."""
        state, form = self.state, self.state.form
        for slot, problem in list(clock.passed(self.task, form.slots, state.now)) if state.now else ():
            if not self.task.looks_up(form.slots):
                state.news.append(state.words.problem(slot, problem))
                self._take_out(slot)
        gap = next_gap(self.task, form) if form.secret_for else None
        asking = [name for name in gap.slots if name not in form.slots] if isinstance(gap, Question) else []
        for slot in approvals.stale_secrets(self.task, form, asking):
            self._take_out(slot)
            del form.reopened[slot]  # it is asked for in its turn
            form.passed -= {subtask.name for subtask in self.task.askers[slot]}
        for slot in approvals.stale_consents(state):
            self._take_out(slot)
            del form.reopened[slot]
            form.passed -= {subtask.name for subtask in self.task.askers[slot]}
        for slot in approvals.stale_checks(state):
            del state.vetted[slot]
        state.form_seen = deepcopy(form.slots)

    def _ask(self, question: Question) -> Step | None:
        """Names this caller's choices if they are few. With none at all, the answer before must change."""
        state = self.state
        for name in (name for name in vetting.open_slots(state, question) if name in state.choices):
            values, given = state.choices[name]
            if values is not None and not values and question.subtask and name in question.subtask.required:
                self.say("no-choices", name)
                if question.skippable:
                    state.form.skip(self.task, question.subtask)
                elif given:
                    state.form.clear(name)
                    self._take_out(list(given)[-1])
                return None if question.skippable or given else self.give_up("try-later")
            if (
                values
                and len(values) <= MOST_CHOICES
                and not self.task.slots[name].private
                and name not in state.form.unfinished
            ):
                state.read_out[name] = values
                state.news.append(state.words.choices(name, values))
        return question

    def _look_up(self, listings: Listings) -> Step | None:
        state, lookup = self.state, listings.lookup
        if not lookup.whole or listings.has_match(state.form):
            return self._answered(listings.answer(state.form, state.words))
        self.say("lookup-no-match")
        if end := self._strike("lookup"):
            return end
        asked = [slot for slot in lookup.match if slot in state.form.slots and slot not in lookup.when]
        for slot in asked:
            state.form.clear(slot)
        return None if asked else self._answered([])

    def _answered(self, answer: list[Say]) -> Question:
        self.state.news += answer
        self.start_anew(answered=self.state.form)
        self.state.stalled = 0
        return Question(Kind.ANOTHER_QUERY, self.task.subtask())

    def _checked(self, slot: str, objection: str | None) -> Step | None:
        state = self.state
        if objection is None:
            state.vetted[slot], state.stalled = state.form.slots[slot], 0
            return None
        self._take_out(slot)
        state.news.append(Say(objection, "objection"))
        return self._strike(slot) if self.task.slots[slot].secret else None

    def _hook_failed(self, hook: Hook, slot: str) -> Step | None:
        """No value is taken unchecked; but a confirmed form is kept, to be checked and sent later."""
        if self.state.saving:
            return Save(self.state.slots, checked=False)
        self.say("hook-failed")
        self.process(events.Offered(slot, None)) if hook == "choices" else self._take_out(slot)
        return self._strike("hooks")

    def _take_out(self, slot: str, unavailable: vetting.Unavailable | None = None) -> None:
        state, rest = self.state, vetting.remainder(self.state, self.task.slots[slot], unavailable)
        state.saving = False
        for kept in (state.effects.accepted, state.echoed, state.vetted):
            kept.pop(slot, None)
        if rest:
            state.form.slots[slot] = rest
            state.form.growing.add(slot)
        else:
            state.form.clear(slot)
            state.form.reopen(slot)

    def _strike(self, kind: str) -> End | None:
        self.state.strikes[kind] += 1
        return self.give_up("try-later") if self.state.strikes[kind] >= MOST_STRIKES else None

    def say(self, key: str, slot: str | None = None, /, **fields: str) -> None:
        self.state.news.append(self.state.words.say(key, slot, **fields))

    def start_anew(self, answered: Form | None = None) -> None:
        state = self.state
        state.form, state.history, state.echoed, state.read_out = Form(), [], {}, {}
        state.vetted, state.choices, state.answered, state.page = {}, {}, answered, 0
        state.failures.clear()

    def finish(self, status: Outcome, key: str | None = None, code: str | None = None) -> End:
        if key:
            self.say(key, code=" ".join(code or ""))
        return End(status, self.state.slots, code)

    def hand_over(self, words: str) -> End:
        self.state.news.append(self.state.words.say_text(words, "transfer"))
        return self.finish("transferred")

    def give_up(self, key: str = "gave-up") -> End:
        """To a person, if there is one."""
        if self.state.between_queries:
            return self.finish("complete", "goodbye")
        return self.hand_over(self.task.transfer) if self.task.transfer else self.finish("gave-up", key)


class _Turn(_Call):
    """What each answer, command or failure of the caller's leads to, at each kind of question."""

    def __init__(self, state: State, turn: events.Heard) -> None:
        super().__init__(state)
        state.now, state.today = turn.now, turn.now.date() if turn.now else state.today
        state.question_unheard |= bool(turn.unheard)
        state.read_back_unheard |= any(said.key.startswith("read-back") for said in turn.unheard)
        heard = turn.understanding
        early = [act for act in heard.acts if state.question_unheard and self._needs_the_question(act, heard.typed)]
        heard, self.too_early = replace(heard, acts=tuple(act for act in heard.acts if act not in early)), bool(early)
        self.heard, self.question, self.command = heard, state.question, heard.first(Command)
        self.asks, self.done = bool(heard.all(Ask)), any(answer.done for answer in heard.all(Negate))
        self.hedged = bool(self.command and not is_clear(self.command))
        self.sure = self._is_sure()

    def _needs_the_question(self, act: acts.Act, keyed: bool) -> bool:
        """A yes may be a nod, or meant for the question before. So may a no, which matters where it ends the call."""
        if isinstance(act, acts.Inform):
            return self.task.slots[act.slot].type == "yes_no" and act.value == "yes" and not keyed
        ends_the_call = self.state.question.kind in (Kind.SAVE_AGAIN, Kind.ANOTHER_QUERY)
        return isinstance(act, Affirm) or (isinstance(act, Negate) and ends_the_call)

    def _is_sure(self) -> bool:
        """Of the command. A likely one gains by being said twice running."""
        said, confidence = (
            (self.question, self.heard.command),
            self.command.confidence if self.command and not self.hedged else 0.0,
        )
        (said_before, before), self.state.last_command = self.state.last_command, (said, confidence)
        if said == said_before and min(confidence, before) >= LIKELY:
            confidence = heard_twice(before, confidence)
        return not self.hedged and confidence >= self.task.settings.confirm_below

    def process(self, event: Event) -> Step | None:
        if not isinstance(event, events.Heard):
            return super().process(event)
        state, heard = self.state, self.heard
        state.turns, state.stalled, state.on_hold = state.turns + 1, state.stalled + (not self.asks), False
        if state.stalled > STALLED_TURNS or state.turns > CALL_TURNS:
            return self.give_up()
        if heard.status == "silence":
            return self.fail("silence")
        self._reply()
        if heard.command in ("start-over", "agent"):
            return _COMMANDS[heard.command](self)
        if self._is_unclear_consent():
            return self._unclear_yes()
        if self._has_news() or (heard.slots and not (heard.command or self.too_early)):
            return self.answer()
        if heard.command in ("yes", "no"):
            return _YES_AND_NO[self.question.kind][heard.command == "no"](self)
        if heard.command:
            state.failures.clear()
            return _COMMANDS[heard.command](self)
        if state.between_queries and Remark("thanks") in heard.acts and not self.asks:
            return self.give_up()
        is_aside = Remark("aside") in heard.acts and self.question.kind is Kind.REVIEW
        is_answered = bool(self.asks or heard.all(acts.Unlisted))
        if Remark("secret") in heard.acts:
            state.failures["secret"] += 1
            is_answered = state.failures["secret"] == 1
        return self.question if is_answered or is_aside or self.too_early else self.no_match()

    def _is_unclear_consent(self) -> bool:
        informs = self.heard.all(acts.Inform)
        is_alone = len(informs) == 1 and informs[0].slot in self.task.consents and not self.asks
        return is_alone and informs[0].value == "yes" and "hedged" in informs[0].doubts

    def _has_news(self) -> bool:
        """Whether the turn says more than a command and values that are known already."""
        heard, known = self.heard, self.state.form.slots | self.state.doubtful
        changes = any(known.get(slot) != value or self.task.slots[slot].each for slot, value in heard.slots.items())
        return changes or any(acts.is_news(act) and not isinstance(act, acts.Inform) for act in heard.acts)

    def _reply(self) -> None:
        """Answers what the caller has asked, or says that it cannot."""
        state, heard, words = self.state, self.heard, self.state.words
        unlisted, options = heard.first(acts.Unlisted), next((ask for ask in heard.all(Ask) if ask.options), None)
        slot = self.task.slots[options.slot] if options and options.slot else words.list_asked_for(self.question)
        state.remarks += [words.say_text(self.task.questions[name].say, f"question-{name}") for name in heard.topics]
        if unlisted and self.task.looks_up(state.form.slots):
            state.remarks.append(words.say("lookup-unknown", said=unlisted.said))
            return
        if unlisted:
            state.failures["not-offered"] += 1
            state.remarks.append(
                words.say(
                    "not-offered" if slot else "not-offered-at-all", slot.name if slot else None, said=unlisted.said
                )
            )
        if (
            slot
            and not slot.private
            and 0 < len(slot.values) <= (MOST_NAMED if unlisted else MOST_OPTIONS if options else 0)
        ):
            state.read_out[slot.name] = list(slot.values)
            state.remarks.append(words.choices(slot.name, list(slot.values)))
        elif unlisted and slot and state.failures["not-offered"] > 1:
            state.remarks.append(words.with_example("example", self.question))
        elif self.asks and not (unlisted or heard.topics):
            state.remarks.append(words.say("cannot-answer"))
        state.remarks += [words.say(key) for kind, key in _REPLIES.items() if Remark(kind) in heard.acts]

    # Values

    def answer(self) -> Step | None:
        state, heard, (kind, subtask, slot, _) = self.state, self.heard, self.question
        looks_up = self.task.looks_up(state.form.slots)
        if looks_up and heard.all(acts.Unlisted):
            if not any(self.task.slots[name].type == "list" for name in heard.slots):
                return self.question
        elif state.answered and state.between_queries and self._follows_up(state.answered):
            state.form = state.answered
        before, filling = state.form, Filling(self.task, state.form, self.question, state.today)
        if slot and self.command and (doubt := before.doubts.get(slot)):
            if heard.command == "no" and not self.done:
                filling.turn_down(slot, None, for_good=self.sure and not doubt.offered)
            elif heard.command == "yes" and not doubt.rival:
                filling.agree(slot, doubt.value, self.command)
        filling.take(heard)
        if filling.form == before and filling.effects == Effects() and not heard.all(acts.Reopen):
            return self.fail("unsure" if heard.command == "yes" or self.done else "no-match")
        if kind not in (Kind.CONFIRM, Kind.CHOOSE) and not before.unfinished:
            state.history.append(before)
        heard_here = (
            heard.tags
            or (looks_up and heard.all(acts.Deny))
            or filling.effects.accepted.keys() & set(self.question.slots)
        )
        if subtask and ((heard_here and not subtask.required) or (heard.command == "skip" and self.question.skippable)):
            filling.form.passed.add(subtask.name)
        if any(len(filling.form.items(n)) > len(before.items(n)) for n in filling.form.growing):
            state.stalled = 0
        state.failures.clear()
        filling.effects.confirmed = slot if heard.command == "yes" else None
        return self._settle(filling)

    def _follows_up(self, answered: Form) -> bool:
        """Whether a query goes on from the last: "no, in Wheaton", "what about tomorrow?", "what time?"."""
        heard, listings = self.heard, self.state.script.listings_for(answered.slots)
        if not listings or listings.lookup.whole:
            return False
        tags = {tag for answer in listings.lookup.answers for tag in answer.when.items()}
        same = heard.command == "no" or heard.tags.get("query") == "same"
        return same or (not heard.slots and bool(heard.all(acts.Deny) or tags & heard.tags.items()))

    def _settle(self, filling: Filling) -> Step | None:
        """Takes the new form, with its branches opened and closed, and holds it to its constraints."""
        filling.follow_branches()
        state, form = self.state, filling.form
        state.form, state.effects, state.saving = form, filling.effects, False
        secrets = [slot for slot in filling.effects.accepted if self.task.slots[slot].secret]
        form.secret_for |= {slot: approvals.given_before(self.task, form, slot) for slot in secrets}
        state.news += [state.words.problem(slot, problem) for slot, problem in filling.effects.impossible.items()]
        for number, constraint in enumerate(self.task.constraints, 1):
            if broken := fault(self.task, constraint, form):
                state.news.append(state.words.objection(constraint, number, *broken))
                form.clear(broken[0])
                form.reopen(broken[0])
        state.echoed = {slot: value for slot, value in filling.effects.accepted.items() if slot in form.slots}
        return None

    # Yes and no

    def go_on(self) -> None:
        return None

    def no_match(self) -> Step | None:
        return self.fail("no-match")

    def yes_to_a_question(self) -> Step | None:
        """As to "Do you have an account number?"."""
        if not self.question.skippable:
            return self.no_match()
        self.state.news.append(self.state.words.with_example("example", self.question))
        return self.question

    def yes_to_a_choice(self) -> None:
        """It does not say which, so the first is asked about by itself."""
        doubts, slot = self.state.form.doubts, self.question.slot or ""
        doubts[slot] = doubts[slot]._replace(rival=None)

    def no_to_a_question(self) -> Step | None:
        """A bare "no" after an echo means that the echo was wrong."""
        state, slot = self.state, self.question.slot
        if slot and slot in state.form.unfinished:
            state.form.reopen(slot)
            self.say("refused", slot)
            return None
        if self._takes_none() or (self.question.skippable and state.form.slots):
            return self.skip()
        if not (self.sure and state.echoed):
            return self.no_match()
        slot, value = state.echoed.popitem()
        if state.echoed or not isinstance(value, str):
            return self.go_back()
        filling = Filling(self.task, state.form, self.question, state.today)
        filling.turn_down(slot, value)
        return self._settle(filling)

    def add_more(self) -> Step | None:
        if any(answer.content for answer in self.heard.all(Affirm)):
            return self.that_is_all()
        self.say("what-else", self.question.slot)
        return Wait()

    def that_is_all(self) -> Step | None:
        self.state.form.growing.discard(self.question.slot or "")
        self.state.failures.clear()
        return None

    def save(self) -> Step | None:
        """The owner's systems check every value once more, since things may have changed while the caller spoke."""
        if (
            self.hedged
            and not self.asks
            and self.question.kind is Kind.REVIEW
            and Remark("aside") not in self.heard.acts
        ):
            return self._unclear_yes()
        if not self.sure:
            return self.fail("unsure")
        self.state.saving, self.state.vetted, self.state.choices = True, {}, {}
        return None

    def _unclear_yes(self) -> Step:
        """The prompt is itself the question."""
        self.state.failures["yes-unclear"] += 1
        self.state.news.append(self.state.words.say("yes-unclear", None, self.state.failures["yes-unclear"]))
        return Wait()

    def ask_what_to_change(self) -> Step:
        self.state.failures.clear()
        return self.question if self.done else Question(Kind.CHANGE)

    def leave_unsaved(self) -> Step | None:
        return self.finish("incomplete", "not-saved") if self.sure else self.fail("unsure")

    # Commands

    def help(self) -> Step:
        self.state.news.append(self.state.words.with_example("help", self.question))
        if self.question.subtask and self.question.subtask.optional:
            self.say("help-optional")
        return self.question

    def repeat(self) -> Step | None:
        if self.state.answered and self.state.between_queries:
            self.state.form = self.state.answered
            return None
        return None if self.question.kind is Kind.REVIEW else self.question

    def wait(self) -> Step:
        self.state.on_hold = True
        self.say("wait")
        return Wait()

    def more(self) -> Step | None:
        state, query = self.state, self.state.answered if self.state.between_queries else None
        if self.question.kind is Kind.MORE:
            return self.add_more()
        if not (query and (listings := state.script.listings_for(query.slots))):
            return self.no_match()
        state.page, state.stalled = state.page + 1, 0
        state.news.append(listings.rest(query, state.words, state.page))
        return self.question

    def go_back(self) -> Step | None:
        state = self.state
        while state.history and state.history[-1] == state.form:
            state.history.pop()
        self.say("back" if state.history else "no-way-back")
        if state.history:
            state.form, state.echoed = state.history.pop(), {}
            state.form.refused = {}
        return None

    def skip(self) -> Step | None:
        state, (kind, subtask, slot, item) = self.state, self.question
        if kind is Kind.MORE:
            return self.that_is_all()
        if not (subtask and (self._takes_none() or self.question.skippable)):
            self.say("cannot-skip")
            return self.question
        state.history.append(deepcopy(state.form))
        state.echoed, state.stalled = {}, 0
        if slot and item is not None and self._takes_none():
            state.form.items(self.task.slots[slot].group or "")[item][slot] = []
        elif slot and not self.question.skippable:
            state.form.accept(slot, [])
        else:
            state.form.skip(self.task, subtask)
            self.say("skipped")
        return None

    def _takes_none(self) -> bool:
        """Whether the question is for a slot with many values, which may be none."""
        slot = self.task.slots.get(self.question.slot or "")
        return bool(slot and slot.many and not slot.min and self.question.kind is Kind.ASK)

    def cancel(self) -> Step | None:
        if self.command and self.command.of_earlier_booking and not self.state.form.slots:
            self.say("cannot-cancel")
            return self.question
        if self.state.between_queries:
            return self.give_up()
        return self.finish("cancelled", "cancelled") if self.sure else self._ask_first(Kind.CANCEL)

    def start_over(self) -> Step | None:
        """Values said in the same breath go into the new form."""
        if not self.sure:
            return self._ask_first(Kind.START_OVER)
        self.start_anew()
        self.state.remarks.append(self.state.words.say("start-over"))
        self.question = self.state.question = Question(Kind.ASK, self.task.subtask())
        return self.answer() if self.heard.slots else None

    def transfer(self) -> Step | None:
        if not self.task.transfer:
            self.say("no-agent")
            return self.question
        return self.hand_over(self.task.transfer) if self.sure else self._ask_first(Kind.TRANSFER)

    def _ask_first(self, kind: Kind) -> Step | None:
        return self.fail("unsure") if self.question.kind is kind else Question(kind)

    def fail(self, key: str) -> Step | None:
        """Each kind of failure escalates through its own wordings; past the last, there is no point in asking."""
        state = self.state
        if key == "unsure" and self.hedged:
            state.news += [] if self.asks else [state.words.with_example(key, self.question)]
            return self.question
        state.failures[key] += 1
        state.echoed = {}
        if state.failures[key] <= max(2, state.script.prompts.variants(key)):
            state.news.append(state.words.with_example(key, self.question, state.failures[key]))
            return self.question
        if key != "silence" and (self.question.kind is Kind.MORE or (self.question.skippable and state.form.slots)):
            state.failures.clear()
            return self.skip()
        if self.question.kind is Kind.SAVE_AGAIN:
            return self.finish("incomplete", "not-saved")
        return self.finish("gave-up", "gave-up") if key == "silence" and not state.between_queries else self.give_up()


_Transition = Callable[[_Turn], Step | None]
_YES_AND_NO: dict[Kind, tuple[_Transition, _Transition]] = {
    Kind.ASK: (_Turn.yes_to_a_question, _Turn.no_to_a_question),
    Kind.CONFIRM: (_Turn.answer, _Turn.answer),
    Kind.CHOOSE: (_Turn.yes_to_a_choice, _Turn.answer),
    Kind.MORE: (_Turn.add_more, _Turn.that_is_all),
    Kind.REVIEW: (_Turn.save, _Turn.ask_what_to_change),
    Kind.CHANGE: (_Turn.go_on, _Turn.go_on),
    Kind.CANCEL: (_Turn.cancel, _Turn.go_on),
    Kind.START_OVER: (_Turn.start_over, _Turn.go_on),
    Kind.TRANSFER: (_Turn.transfer, _Turn.go_on),
    Kind.SAVE_AGAIN: (_Turn.save, _Turn.leave_unsaved),
    Kind.ANOTHER_QUERY: (_Turn.go_on, _Turn.give_up),
}
_COMMANDS: dict[str, _Transition] = {
    "help": _Turn.help,
    "repeat": _Turn.repeat,
    "wait": _Turn.wait,
    "more": _Turn.more,
    "back": _Turn.go_back,
    "skip": _Turn.skip,
    "cancel": _Turn.cancel,
    "start-over": _Turn.start_over,
    "agent": _Turn.transfer,
}
