"""Processes one turn of the caller: what each answer, command or failure leads to, at each kind of question."""

from collections.abc import Callable
from copy import deepcopy

from dialogue.manager.branches import wanted_slots
from dialogue.manager.filling import Effects, Filling, heard_twice
from dialogue.manager.form import Form, fault
from dialogue.manager.question import Kind, Question
from dialogue.manager.state import State, Step, Wait
from dialogue.task.model import holds
from dialogue.understanding.result import LIKELY, Understanding

STALLED_TURNS = 16  # in a row that leave the form as it was; then the system gives up
CALL_TURNS = 500  # in all


class Turn:
    """Each method returns the next step, or None to go on with whatever the form needs."""

    def __init__(self, state: State, heard: Understanding) -> None:
        self.state, self.heard, self.question = state, heard, state.question
        self.asks = bool(heard.topics) or not heard.remarks.isdisjoint(("question", "options"))
        self.sure = self._confidence() >= state.task.settings.confirm_below and "hedged" not in heard.remarks

    def process(self) -> Step | None:
        state, heard = self.state, self.heard
        state.turns += 1
        state.stalled += not self.asks
        if state.stalled > STALLED_TURNS or state.turns > CALL_TURNS:
            return state.give_up()
        if heard.status == "silence":
            return self.fail("silence")
        self._remark()
        if heard.command in ("start-over", "agent"):
            return _COMMANDS[heard.command](self)
        if self._has_news() or (heard.slots and not heard.command):
            return self.answer()
        if heard.command in ("yes", "no"):
            return _YES_AND_NO[self.question.kind][heard.command == "no"](self)
        if heard.command:
            state.failures.clear()
            return _COMMANDS[heard.command](self)
        if state.between_queries and "thanks" in heard.remarks and not self.asks:
            return state.give_up()
        is_aside = "aside" in heard.remarks and self.question.kind is Kind.REVIEW
        return self.question if self.asks or heard.unknown or is_aside else self.fail("no-match")

    def _confidence(self) -> float:
        """Of the command. A likely one gains by being said twice running."""
        said, confidence = (self.question, self.heard.command), self.heard.command_confidence
        (said_before, before), self.state.last_command = self.state.last_command, (said, confidence)
        if "hedged" in self.heard.remarks:
            self.state.last_command = (None, 0.0)
        repeated = said == said_before and min(confidence, before) >= LIKELY
        return heard_twice(before, confidence) if repeated else confidence

    def _has_news(self) -> bool:
        """Whether the turn says more than a command and values that are known already."""
        heard, known = self.heard, self.state.form.slots | self.state.doubtful
        changes = any(
            known.get(slot) != value or self.state.task.slots[slot].each for slot, value in heard.slots.items()
        )
        return bool(changes or heard.unfinished or heard.denied or heard.mentioned or heard.tags or heard.item)

    def _remark(self) -> None:
        """Answers what the caller has asked, or says that it cannot."""
        state, heard, words = self.state, self.heard, self.state.words
        state.remarks += [
            words.say_text(state.task.questions[topic].say, f"question-{topic}") for topic in heard.topics
        ]
        if heard.unknown and state.task.looks_up(state.form.slots):
            state.remarks.append(words.say("lookup-unknown", said=heard.unknown))
        elif heard.unknown:
            state.failures["not-offered"] += 1
            state.remarks += words.not_offered(self.question, heard.unknown, state.failures["not-offered"])
        elif "options" in heard.remarks and (options := words.options(self.question, heard.asked_about)):
            state.remarks.append(options)
        elif self.asks and not heard.topics:
            state.remarks.append(words.say("cannot-answer"))
        if "local-time" in heard.remarks:
            state.remarks.append(words.say("local-time"))

    # Values

    def answer(self) -> Step | None:
        state, heard, (kind, subtask, slot, _) = self.state, self.heard, self.question
        if heard.unknown and state.task.looks_up(state.form.slots):
            if not any(state.task.slots[name].type == "list" for name in heard.slots):
                return self.question
        elif state.answered and state.between_queries and self._follows_up():
            state.form = deepcopy(state.answered)
        before = deepcopy(state.form)
        filling = Filling(state.task, state.form, state.refused, self.question, state.today)
        if slot and (doubt := state.form.doubts.get(slot)):
            if heard.command == "no" and "done" not in heard.remarks:
                filling.turn_down(slot, None, for_good=self.sure and not doubt.offered)
            elif heard.command == "yes" and not doubt.rival:
                filling.agree(slot, doubt.value, heard.command_confidence)
            elif doubt.rival and (choice := heard.tags.get("choice")):
                filling.agree(slot, doubt.value if choice == "1" else doubt.rival, heard.command_confidence)
        filling.take(heard)
        if state.form == before and filling.effects == Effects() and not heard.mentioned:
            return self.fail("unsure" if heard.command == "yes" or "done" in heard.remarks else "no-match")
        if kind not in (Kind.CONFIRM, Kind.CHOOSE) and not before.unfinished:
            state.history.append(before)
        heard_here = heard.tags or (heard.denied and state.task.looks_up(state.form.slots))
        if subtask and not subtask.required and (heard_here or filling.effects.accepted.keys() & set(subtask.slots)):
            state.form.passed.add(subtask.name)
        state.failures.clear()
        filling.effects.confirmed = slot if heard.command == "yes" else None
        return self._settle(filling, before)

    def _follows_up(self) -> bool:
        """Whether a query goes on from the last: "no, in Wheaton", "what about tomorrow?", "what time?"."""
        heard, answered = self.heard, self.state.answered
        assert answered
        lookups = [each for each in self.state.task.lookups if holds(each.when, answered.slots) and not each.whole]
        tags = {tag for lookup in lookups for answer in lookup.answers for tag in answer.when.items()}
        same = heard.command == "no" or heard.tags.get("query") == "same"
        return bool(lookups) and (same or (not heard.slots and bool(heard.denied or tags & heard.tags.items())))

    def _settle(self, filling: Filling, before: Form) -> Step | None:
        """Opens and closes branches, and holds the form to its constraints."""
        state, task, form = self.state, self.state.task, self.state.form
        filling.follow_branches(wanted_slots(task, before))
        state.effects, state.saving = filling.effects, False
        state.news += [state.words.problem(slot, problem) for slot, problem in filling.effects.impossible.items()]
        for number, constraint in enumerate(task.constraints, 1):
            if broken := fault(task, constraint, form):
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

    def yes_to_a_choice(self) -> Step | None:
        """It does not say which, so the first is asked about by itself."""
        doubts, slot = self.state.form.doubts, self.question.slot or ""
        doubts[slot] = doubts[slot]._replace(rival=None)
        return None

    def no_to_a_question(self) -> Step | None:
        state, slot = self.state, self.question.slot
        if slot and slot in state.form.unfinished:
            state.form.reopen(slot)
            state.say("refused", slot)
            return None
        if self._takes_none() or (self.question.skippable and state.form.slots):
            return self.skip()
        return self._take_back() if self.sure and state.echoed else self.no_match()

    def _take_back(self) -> Step | None:
        """A bare "no" after an echo means that the echo was wrong."""
        state = self.state
        slot, value = state.echoed.popitem()
        if state.echoed or not isinstance(value, str):
            return self.go_back()
        before = deepcopy(state.form)
        filling = Filling(state.task, state.form, state.refused, self.question, state.today)
        filling.turn_down(slot, value)
        return self._settle(filling, before)

    def add_more(self) -> Step | None:
        if "content" in self.heard.remarks:
            return self.that_is_all()
        self.state.say("what-else", self.question.slot)
        return Wait()

    def that_is_all(self) -> Step | None:
        self.state.form.growing.discard(self.question.slot or "")
        self.state.failures.clear()
        return None

    def save(self) -> Step | None:
        """The owner's systems check every value once more, since things may have changed while the caller spoke."""
        if not self.sure:
            return self.fail("unsure")
        self.state.saving, self.state.vetted, self.state.choices = True, {}, {}
        return None

    def ask_what_to_change(self) -> Step | None:
        self.state.failures.clear()
        return self.question if "done" in self.heard.remarks else Question(Kind.CHANGE)

    def leave_unsaved(self) -> Step | None:
        return self.state.finish("incomplete", "not-saved") if self.sure else self.fail("unsure")

    def leave(self) -> Step:
        return self.state.give_up()

    # Commands

    def help(self) -> Step:
        self.state.news.append(self.state.words.with_example("help", self.question))
        if self.question.subtask and self.question.subtask.optional:
            self.state.say("help-optional")
        return self.question

    def repeat(self) -> Step | None:
        if self.state.answered and self.state.between_queries:
            self.state.form = self.state.answered
            return None
        return None if self.question.kind is Kind.REVIEW else self.question

    def wait(self) -> Step:
        self.state.say("wait")
        return Wait()

    def more(self) -> Step | None:
        state = self.state
        if self.question.kind is Kind.MORE:
            return self.add_more()
        query = state.answered if state.between_queries else None
        listings = next(
            (each for each in state.script.listings if query and holds(each.lookup.when, query.slots)), None
        )
        if not (query and listings):
            return self.no_match()
        state.page, state.stalled = state.page + 1, 0
        state.news.append(listings.rest(query, state.words, state.page))
        return self.question

    def go_back(self) -> Step | None:
        state = self.state
        while state.history and state.history[-1] == state.form:
            state.history.pop()
        state.say("back" if state.history else "no-way-back")
        if state.history:
            state.form, state.refused, state.echoed = state.history.pop(), {}, {}
        return None

    def skip(self) -> Step | None:
        state, (kind, subtask, slot, item) = self.state, self.question
        if kind is Kind.MORE:
            return self.that_is_all()
        if not (subtask and (self._takes_none() or self.question.skippable)):
            state.say("cannot-skip")
            return self.question
        state.history.append(deepcopy(state.form))
        state.echoed, state.stalled = {}, 0
        if slot and item is not None and self._takes_none():
            state.form.items(state.task.slots[slot].group or "")[item][slot] = []
        elif slot and not self.question.skippable:
            state.form.accept(slot, [])
        else:
            state.form.skip(state.task, subtask)
            state.say("skipped")
        return None

    def _takes_none(self) -> bool:
        """Whether the question is for a slot with many values, which may be none."""
        slot = self.state.task.slots.get(self.question.slot or "")
        return bool(slot and slot.many and not slot.min and self.question.kind is Kind.ASK)

    def cancel(self) -> Step | None:
        state = self.state
        if "existing" in self.heard.remarks and not state.form.slots:
            state.say("cannot-cancel")
            return self.question
        if state.between_queries:
            return state.give_up()
        return state.finish("cancelled", "cancelled") if self.sure else self._ask_first(Kind.CANCEL)

    def start_over(self) -> Step | None:
        """Values said in the same breath go into the new form."""
        if not self.sure:
            return self._ask_first(Kind.START_OVER)
        self.state.start_anew()
        self.state.remarks.append(self.state.words.say("start-over"))
        self.question = self.state.question = Question(Kind.ASK, self.state.task.subtask())
        return self.answer() if self.heard.slots else None

    def transfer(self) -> Step | None:
        state = self.state
        if not state.task.transfer:
            state.say("no-agent")
            return self.question
        return state.hand_over(state.task.transfer) if self.sure else self._ask_first(Kind.TRANSFER)

    def _ask_first(self, kind: Kind) -> Step | None:
        return self.fail("unsure") if self.question.kind is kind else Question(kind)

    def fail(self, key: str) -> Step | None:
        """Each kind of failure escalates through its own wordings; past the last, there is no point in asking."""
        state = self.state
        if key == "unsure" and "hedged" in self.heard.remarks:
            state.news += [] if self.asks else [state.words.with_example(key, self.question)]
            return self.question
        state.failures[key] += 1
        state.echoed = {}
        if state.failures[key] <= max(2, state.script.prompts.variants(key)):
            state.news.append(state.words.with_example(key, self.question, state.failures[key]))
            return self.question
        if self.question.kind is Kind.MORE and key != "silence":
            return self.that_is_all()
        if self.question.skippable and key != "silence" and state.form.slots:
            state.failures.clear()
            return self.skip()
        if self.question.kind is Kind.SAVE_AGAIN:
            return state.finish("incomplete", "not-saved")
        return state.finish("gave-up", "gave-up") if key == "silence" and not state.between_queries else state.give_up()


_Transition = Callable[[Turn], Step | None]
_YES_AND_NO: dict[Kind, tuple[_Transition, _Transition]] = {
    Kind.ASK: (Turn.yes_to_a_question, Turn.no_to_a_question),
    Kind.CONFIRM: (Turn.answer, Turn.answer),
    Kind.CHOOSE: (Turn.yes_to_a_choice, Turn.answer),
    Kind.MORE: (Turn.add_more, Turn.that_is_all),
    Kind.REVIEW: (Turn.save, Turn.ask_what_to_change),
    Kind.CHANGE: (Turn.go_on, Turn.go_on),
    Kind.CANCEL: (Turn.cancel, Turn.go_on),
    Kind.START_OVER: (Turn.start_over, Turn.go_on),
    Kind.TRANSFER: (Turn.transfer, Turn.go_on),
    Kind.SAVE_AGAIN: (Turn.save, Turn.leave_unsaved),
    Kind.ANOTHER_QUERY: (Turn.go_on, Turn.leave),
}
_COMMANDS: dict[str, _Transition] = {
    "help": Turn.help,
    "repeat": Turn.repeat,
    "wait": Turn.wait,
    "more": Turn.more,
    "back": Turn.go_back,
    "skip": Turn.skip,
    "cancel": Turn.cancel,
    "start-over": Turn.start_over,
    "agent": Turn.transfer,
}
