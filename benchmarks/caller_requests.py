"""A simulated caller with several requests. It hands each form to a caller of its own."""

import random
from collections.abc import Sequence
from string import Formatter

from benchmarks.caller import NO, YES, Caller
from benchmarks.caller_errands import DAY_WISHES, RECORDS, TIME_WISHES, Errand, Plan, free_times
from benchmarks.caller_goals import Goal
from dialogue import Listen, Say
from dialogue.manager.question import Kind, Question
from dialogue.task.model import Task
from dialogue.task.views import view_of

GOODBYES = ("no thanks", "that's all", "no, that's everything, thank you", "no, goodbye")
DECLINES = ("what else do you have?", "anything later?", "no, that doesn't work for me", "do you have another time?")
IN_ONE_BREATH, WITH_THE_LAST_YES, WISHES, DECLINES_AN_OFFER = 0.25, 0.3, 0.8, 0.4  # chances
MOST_WISHFUL_TURNS = 5  # then the caller names a day and a time that it knows to be free


class FormCaller(Caller):
    """Serves one errand. For a day and a time, it mostly gives wishes, and takes an offer that suits them."""

    def __init__(self, task: Task, errand: Errand, known: Goal, rng: random.Random, chatty: bool) -> None:
        super().__init__(view_of(task, errand.flow), errand.habits, rng, chatty)
        self.errand, self.times_asked, self.is_done = errand, 0, False
        self.goal |= {slot: value for slot, value in known.items() if slot in self._task.slots}
        self._wishes = {"day": rng.choice(DAY_WISHES), "time": rng.choice(TIME_WISHES)}
        self._wishful_turns, self._is_choosy = 0, rng.random() < DECLINES_AN_OFFER
        suiting = [pair for pair in free_times() if self._suits(*pair)]
        if "time" in self.goal and suiting and rng.random() < WISHES:
            self.goal["day"], self.goal["time"] = rng.choice(suiting)
            self._wishful_turns = MOST_WISHFUL_TURNS

    def request(self) -> str:
        """In any of its wordings; and in the plainest once the system has had trouble with two."""
        self.times_asked += 1
        wording = self._rng.choice(self.errand.wordings) if self.times_asked < 3 else self.errand.wordings[0]
        named = [slot for _, slot, _, _ in Formatter().parse(wording) if slot]
        return wording.format(**{s: RECORDS[self.goal[s]][0] if self._is_record(s) else self._value(s) for s in named})

    def reply(self, question: Question, listen: Listen, prompt_key: str) -> str:
        if question.slot in self._wishes and self._wishful_turns:
            self._wishful_turns -= 1
            return self._wish(question, listen, is_offered=prompt_key == "offer")
        if question.slot == "day" and "time" in listen.doubtful:
            is_right = all(listen.doubtful[slot] == self.goal[slot] for slot in self._wishes)
            return self._rng.choice(YES) if is_right else f"no, {self._value('day')} at {self._value('time')}"
        if question.slot == "time" and listen.slots.get("day") != self.goal["day"]:
            return f"{self._value('day')} at {self._value('time')}"
        return super().reply(question, listen, prompt_key)

    def _wish(self, question: Question, listen: Listen, is_offered: bool) -> str:
        offered = {**listen.slots, **listen.doubtful}
        unmet = [w.words for slot, w in self._wishes.items() if slot in offered and not w.suits(str(offered[slot]))]
        if unmet:
            return f"no, {', '.join(unmet)}"
        if question.kind is Kind.ASK:
            both = question.slot == "day" and self._rng.random() < 0.5
            return ", ".join(w.words for slot, w in self._wishes.items() if both or slot == question.slot)
        if not is_offered:  # a wish was misheard as a value
            return f"no, {self._wishes[str(question.slot)].words}"
        if "time" not in listen.doubtful:
            return self._rng.choice(YES)
        if "day" not in offered:
            return f"no, {self._wishes['day'].words}"
        if self._is_choosy:
            self._is_choosy = False
            return self._rng.choice(DECLINES)
        self.goal |= {slot: offered[slot] for slot in self._wishes}
        self._wishful_turns = 0
        return self._rng.choice((*YES, "that sounds good", "perfect", "I'll take it"))

    def _suits(self, day: str, time: str) -> bool:
        return self._wishes["day"].suits(day) and self._wishes["time"].suits(time)

    def _is_record(self, slot: str) -> bool:
        return bool(self._task.slots[slot].fields)

    def _value(self, slot: str) -> str:
        if not self._is_record(slot):
            return super()._value(slot)
        self._tries[slot] += 1
        first, *others = RECORDS[self.goal[slot]]
        return self._rng.choice((f"the {first}", *others))


class CallerWithRequests:
    """It asks for its errands in one breath, with a last yes or after "Anything else?", and digresses once."""

    def __init__(self, task: Task, plan: Plan, rng: random.Random, chatty: bool) -> None:
        self._rng, self._flows, self._last_words = rng, task.flows, ""
        self._errands = [FormCaller(task, errand, plan.known, rng, chatty) for errand in plan.errands]
        self._digression = FormCaller(task, plan.digression, plan.known, rng, chatty=False)
        self._digresses_in = rng.randint(1, 3)  # turns of the first form; or at its read-back

    @property
    def goal(self) -> list[tuple[str, Goal]]:
        return [(each.errand.flow, each.goal) for each in (*self._errands, self._digression)]

    @property
    def forms(self) -> list[tuple[str, Goal]]:
        """Those that are to be saved."""
        return [(each.errand.flow, each.goal) for each in self._errands if each.errand.saves]

    @property
    def is_content(self) -> bool:
        return not self._open

    def hear(self, prompts: Sequence[Say], last_flow: str | None) -> None:
        """An errand is done when its form has been saved, or its answer has been told."""
        self._last_words = prompts[-1].text if prompts else ""
        told = [say.key.removeprefix("say-").removesuffix(".tell") for say in prompts if say.key.endswith("tell")]
        saved = [last_flow] if any(say.key == "saved" for say in prompts) else []
        for each in self._open:
            each.is_done = each.errand.flow in (saved if each.errand.saves else told)

    def reply(self, question: Question, listen: Listen, prompt_key: str) -> str:
        rng, wanted = self._rng, {each.errand.flow: each for each in self._open}
        if question.kind is Kind.TRANSFER:
            return "no"
        if not listen.flow:
            return self._at_the_menu(question)
        if question.slot == "agreed":
            return rng.choice(YES if "fee" in wanted and self._digression.is_done else ("no", "no thanks", "not now"))
        if listen.flow not in wanted:
            return "yes" if question.kind is Kind.CANCEL else rng.choice(("cancel that", "no, cancel this"))
        if self._digresses(wanted[listen.flow], question):
            return rng.choice(("", "", "first, ", "sorry, ", "before that, ")) + self._digression.request()
        said = wanted[listen.flow].reply(question, listen, prompt_key)
        later = [each for each in self._unasked if each is not wanted[listen.flow]]
        if question.kind is Kind.REVIEW and said in YES and later and rng.random() < WITH_THE_LAST_YES:
            return f"{said}, and {later[0].request()}"
        return said

    @property
    def _open(self) -> list[FormCaller]:
        return [each for each in (*self._errands, self._digression) if not each.is_done]

    @property
    def _unasked(self) -> list[FormCaller]:
        return [each for each in self._errands if not (each.is_done or each.times_asked)]

    def _digresses(self, present: FormCaller, question: Question) -> bool:
        """It tries again if it was not heard."""
        if present is not self._errands[0] or self._digression.is_done or question.kind not in (Kind.ASK, Kind.REVIEW):
            return False
        self._digresses_in -= 1
        return (self._digresses_in <= 0 or question.kind is Kind.REVIEW) and self._digression.times_asked < 3

    def _at_the_menu(self, question: Question) -> str:
        rng, labels = self._rng, [self._flows[each.errand.flow].label for each in self._open if each.times_asked]
        named = [label for label in labels if label in self._last_words]
        if question.kind is Kind.CONFIRM:
            return rng.choice(YES if named else NO)
        if question.kind is Kind.CHOOSE:
            return named[-1] if named else "neither"
        if not self._open:
            return rng.choice(GOODBYES)
        said = self._open[0].request()
        return (
            f"{said}, and also {self._unasked[0].request()}" if self._unasked and rng.random() < IN_ONE_BREATH else said
        )
