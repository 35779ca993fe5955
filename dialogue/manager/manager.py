"""The transitions of a call: which question comes next, and what each answer, command or failure leads to.

Two things hold for any sequence of turns. The call ends, because failures, turns without progress and all turns are
counted. And `Save` comes only from a sure yes to a read-back of the very values that are saved.
"""

from collections import Counter
from copy import deepcopy
from datetime import date

from dialogue.manager.events import Action, End, Event, HangUp, Heard, Listen, Outcome, Save, Saved, SaveFailed, Say
from dialogue.manager.feedback import Feedback
from dialogue.manager.filling import Effects, Filling, heard_twice
from dialogue.manager.form import Form, home, next_gap
from dialogue.manager.question import Kind, Question
from dialogue.manager.script import Script
from dialogue.manager.wording import Wording
from dialogue.understanding.context import Context
from dialogue.understanding.result import LIKELY, Understanding

STALLED_TURNS = 16  # in a row that leave the form as it was; then the system gives up
CALL_TURNS = 500  # in all


class Manager:
    """One call. `script` may be replaced between turns by that of the same task with other lists."""

    def __init__(self, script: Script, today: date) -> None:
        self.script = script
        self._today = today
        self._form = Form()
        self._history: list[Form] = []  # the form before each answer, for "go back"
        self._refused: dict[str, set[str]] = {}
        self._echoed: dict[str, str] = {}  # values taken in the last turn, which a bare "no" takes back
        self._answered: Form | None = None  # a look-up's last query
        self._failures: Counter[str] = Counter()  # by prompt key, since the last turn that was understood
        self._last_command: tuple[object, float] = (None, 0.0)  # with its question; and its confidence
        self._turns = self._stalled = 0
        self._end: End | None = None
        self.question = Question(Kind.ASK, script.task.subtask())

    @property
    def context(self) -> Context:
        """What the understander should listen for in the coming turn."""
        kind, subtask, slot = self.question
        return Context(
            subtask.name if subtask else None,
            self._today,
            in_dialogue=True,
            confirming=kind is not Kind.ASK,
            choosing=kind is Kind.CHOOSE,
            asking=slot,
            filled={**self._form.slots, **self._doubtful()},
            unfinished=dict(self._form.unfinished),
            refused={slot: frozenset(values) for slot, values in self._refused.items()},
        )

    def handle(self, event: Event) -> list[Action]:
        """The actions that answer an event. Once the call is over, that is always its `End`."""
        if self._end:
            return [self._end]
        match event:
            case Heard(understanding):
                return self._turn(understanding)
            case Saved(code):
                return self._finish("complete", self._words.say("saved", code=" ".join(code)), code=code)
            case SaveFailed(reason):
                return self._ask(Question(Kind.SAVE_AGAIN), self._words.say("save-failed", reason=reason))
            case HangUp():
                return self._finish("complete" if self._between_queries else "incomplete")
        greeting = self.script.task.greeting
        return self._go_on(*([self._words.say_text(greeting, "greeting")] if greeting else []))

    def _turn(self, heard: Understanding) -> list[Action]:
        self._turns += 1
        self._stalled += 1
        if self._stalled > STALLED_TURNS or self._turns > CALL_TURNS:
            return self._give_up()
        if heard.status == "silence":
            return self._fail("silence")
        sure = heard.typed or self._confidence(heard) >= self.script.task.settings.confirm_below
        if heard.command == "start-over":
            return self._start_over(heard) if sure else self._ask(Question(Kind.START_OVER))
        if self._has_news(heard) or (heard.command == "no" and self.question.kind in (Kind.CONFIRM, Kind.CHOOSE)):
            return self._answer(heard, sure)
        if heard.command is None:
            return self._answer(heard, sure) if heard.slots else self._fail("no-match")
        if heard.command in ("yes", "no"):
            return self._yes(heard, sure) if heard.command == "yes" else self._no(sure)
        self._failures.clear()
        return self._command(heard.command, sure)

    def _confidence(self, heard: Understanding) -> float:
        """Of a turn's command. A likely one gains by being said twice running."""
        said, confidence = (self.question, heard.command), heard.command_confidence
        (said_before, before), self._last_command = self._last_command, (said, confidence)
        repeated = said == said_before and min(confidence, before) >= LIKELY
        return heard_twice(before, confidence) if repeated else confidence

    def _has_news(self, heard: Understanding) -> bool:
        """Whether a turn says more than a command and values that are known already."""
        known = self.context.filled
        changes = any(known.get(slot) != value for slot, value in heard.slots.items())
        return bool(changes or heard.unfinished or heard.denied or heard.mentioned or heard.tags)

    def _answer(self, heard: Understanding, sure: bool) -> list[Action]:
        kind, subtask, slot = self.question
        if self._answered and self._between_queries and (heard.command == "no" or heard.tags.get("query") == "same"):
            self._form = deepcopy(self._answered)
        before = deepcopy(self._form)
        filling = Filling(self.script.task, self._form, self._refused, self.question)
        if slot in self._form.doubts:
            doubt = self._form.doubts[slot]
            if heard.command == "no":
                filling.turn_down(slot, None, for_good=sure)
            elif heard.command == "yes" and not doubt.rival:
                filling.agree(slot, doubt.value, heard.command_confidence)
            elif doubt.rival and (choice := heard.tags.get("choice")):
                filling.agree(slot, doubt.value if choice == "1" else doubt.rival, heard.command_confidence)
        filling.take(heard)
        self._form.tags.pop("choice", None)
        effects = filling.effects
        if self._form == before and effects == Effects() and not heard.mentioned:
            return self._fail("unsure" if heard.command == "yes" else "no-match")
        if kind not in (Kind.CONFIRM, Kind.CHOOSE) and not before.unfinished:
            self._history.append(before)
        if subtask and not subtask.required and (heard.tags or effects.accepted.keys() & set(subtask.slots)):
            self._form.passed.add(subtask.name)
        self._failures.clear()
        return self._report(effects, slot if heard.command == "yes" else None, before)

    def _report(self, effects: Effects, confirmed: str | None, before: Form) -> list[Action]:
        """Hold the form to its constraints, tell the caller what the turn did, and go on."""
        form = self._form
        feedback = Feedback(self.script.task, form, self._words, effects)
        objections = feedback.objections()
        if form.slots.items() - before.slots.items():
            self._stalled = 0
        self._echoed = {slot: value for slot, value in effects.accepted.items() if slot in form.slots}
        taken = {slot: value for slot, value in self._echoed.items() if slot != confirmed}
        echo = feedback.echo(taken, self.question, bool(objections))
        return self._go_on(*feedback.changes(), *echo, *feedback.apology(self._refused), *objections)

    def _yes(self, heard: Understanding, sure: bool) -> list[Action]:
        match self.question.kind:
            case Kind.CONFIRM:
                return self._answer(heard, sure)
            case Kind.ASK if self.question.skippable:  # "Do you have an account number?"
                return self._ask(self.question, self._example("example"))
            case Kind.ASK | Kind.CHOOSE:
                return self._fail("no-match")
            case Kind.CHANGE | Kind.ANOTHER_QUERY:
                return self._go_on()
            case _ if not sure:
                return self._fail("unsure")
            case Kind.CANCEL:
                return self._command("cancel", sure)
            case Kind.START_OVER:
                return self._start_over(heard)
        return [Save(self._slots())]

    def _no(self, sure: bool) -> list[Action]:
        kind, _, slot = self.question
        if kind is Kind.ASK:
            if slot in self._form.unfinished:
                self._form.reopen(slot)
                return self._go_on(self._words.say("refused", slot))
            if self.question.skippable and self._form.slots:
                return self._command("skip", sure)
            return self._take_back() if sure and self._echoed else self._fail("no-match")
        if kind is Kind.REVIEW:
            self._failures.clear()
            return self._ask(Question(Kind.CHANGE))
        if kind in (Kind.SAVE_AGAIN, Kind.ANOTHER_QUERY):
            return self._give_up() if sure or kind is Kind.ANOTHER_QUERY else self._fail("unsure")
        return self._go_on()

    def _take_back(self) -> list[Action]:
        """A bare "no" after an echo means that the echo was wrong."""
        if len(self._echoed) > 1:
            return self._command("back", sure=True)
        before = deepcopy(self._form)
        filling = Filling(self.script.task, self._form, self._refused, self.question)
        filling.turn_down(*self._echoed.popitem())
        return self._report(filling.effects, None, before)

    def _command(self, command: str, sure: bool) -> list[Action]:
        words, question = self._words, self.question
        match command:
            case "help":
                optional = [words.say("help-optional")] if question.subtask and question.subtask.optional else []
                return self._ask(question, self._example("help"), *optional)
            case "repeat" if self._answered and self._between_queries:
                self._form = self._answered
                return self._go_on()
            case "repeat":
                return self._go_on() if question.kind is Kind.REVIEW else self._ask(question)
            case "wait":
                return [words.say("wait"), self._listen()]
            case "back":
                return self._go_back()
            case "skip" if question.subtask and question.skippable:
                self._history.append(deepcopy(self._form))
                self._form.skip(self.script.task, question.subtask)
                self._echoed, self._stalled = {}, 0
                return self._go_on(words.say("skipped"))
            case "skip":
                return self._ask(question, words.say("cannot-skip"))
        if self._between_queries:
            return self._give_up()
        return self._finish("cancelled", words.say("cancelled")) if sure else self._ask(Question(Kind.CANCEL))

    def _start_over(self, heard: Understanding) -> list[Action]:
        """Values said in the same breath go into the new form."""
        self._form, self._history, self._refused, self._echoed = Form(), [], {}, {}
        self._failures.clear()
        self.question = Question(Kind.ASK, self.script.task.subtask())
        said = self._words.say("start-over")
        return [said, *self._answer(heard, sure=True)] if heard.slots else self._go_on(said)

    def _go_back(self) -> list[Action]:
        while self._history and self._history[-1] == self._form:
            self._history.pop()
        if not self._history:
            return self._go_on(self._words.say("no-way-back"))
        self._form, self._refused, self._echoed = self._history.pop(), {}, {}
        return self._go_on(self._words.say("back"))

    def _fail(self, key: str) -> list[Action]:
        """Each kind of failure escalates through its own wordings; past the last, there is no point in asking."""
        self._failures[key] += 1
        self._echoed = {}
        attempt, subtask = self._failures[key], self.question.subtask
        if attempt <= max(2, self.script.prompts.variants(key)):
            return self._ask(self.question, self._example(key, attempt))
        if subtask and self.question.skippable and key != "silence" and self._form.slots:
            self._failures.clear()
            return self._command("skip", sure=True)
        return self._give_up()

    def _give_up(self) -> list[Action]:
        if self._between_queries:
            return self._finish("complete", self._words.say("goodbye"))
        if self.question.kind is Kind.SAVE_AGAIN:
            return self._finish("incomplete", self._words.say("not-saved"))
        return self._finish("gave-up", self._words.say("gave-up"))

    def _go_on(self, *said: Say) -> list[Action]:
        """Ask what the form needs next: doubts first, then gaps, then the read-back or the look-up's answer."""
        task, words, form = self.script.task, self._words, self._form
        for slot, doubt in form.doubts.items():
            return self._ask(Question(Kind.CHOOSE if doubt.rival else Kind.CONFIRM, home(task, slot), slot), *said)
        if gap := next_gap(task, form):
            return self._ask(Question(Kind.ASK, *gap), *said)
        if self.script.listings:
            answer = self.script.listings.answer(form, words)
            self._answered, self._form, self._history, self._refused = form, Form(), [], {}
            self._stalled = 0
            return self._ask(Question(Kind.ANOTHER_QUERY, task.subtask()), *said, *answer)
        if not form.slots:
            return self._finish("cancelled", *said, words.say("goodbye"))
        return self._ask(Question(Kind.REVIEW), *said, words.read_back())

    def _ask(self, question: Question, *said: Say) -> list[Action]:
        self.question = question
        return [*(say for say in (*said, self._words.question(question)) if say.text), self._listen()]

    def _listen(self) -> Listen:
        subtask = self.question.subtask
        return Listen(subtask.name if subtask else None, self._slots(), self._doubtful())

    def _finish(self, status: Outcome, *said: Say, code: str | None = None) -> list[Action]:
        self._end = End(status, self._slots(), code)
        return [*said, self._end]

    def _example(self, key: str, attempt: int = 1) -> Say:
        return self._words.say(key, self.question.slot, attempt, example=self._words.example(self.question))

    def _slots(self) -> dict[str, str]:
        form = self._answered if self._answered and self._between_queries else self._form
        return {slot: form.slots[slot] for slot in self.script.task.slots if slot in form.slots}

    def _doubtful(self) -> dict[str, str]:
        return {slot: doubt.value for slot, doubt in self._form.doubts.items()}

    @property
    def _between_queries(self) -> bool:
        return self._answered is not None and self._form == Form()

    @property
    def _words(self) -> Wording:
        return Wording(self.script.task, self.script.prompts, self._today, self._form)
