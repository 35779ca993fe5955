"""Puts the manager's questions and remarks into words, all of which come from the prompts."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import cycle, islice

from dialogue.manager.events import Say
from dialogue.manager.form import Form
from dialogue.manager.prompts import Prompts, shipped_prompts
from dialogue.manager.question import Kind, Question
from dialogue.slots.types import say as say_value
from dialogue.task.model import Slot, Task
from dialogue.understanding.result import Unfinished

_PLAIN_QUESTIONS = {
    Kind.REVIEW: "review",
    Kind.CHANGE: "what-to-change",
    Kind.CANCEL: "confirm-cancel",
    Kind.START_OVER: "confirm-start-over",
    Kind.SAVE_AGAIN: "save-again",
    Kind.ANOTHER_QUERY: "another-query",
}


class Wording:
    """The words for one moment of a call. Any prompt may name a slot of `form`; an empty one reads as its label."""

    def __init__(self, task: Task, prompts: Prompts, today: date, form: Form) -> None:
        self._task, self._prompts, self._today, self._form = task, prompts, today, form

    def say(self, key: str, slot: str | None = None, attempt: int = 1, /, **fields: str) -> Say:
        label = {"label": self._task.slots[slot].label} if slot else {}
        return self._prompts.say(key, {**self._slot_fields(), **label, **fields}, slot, attempt)

    def say_text(self, template: str, key: str, /, **fields: str) -> Say:
        """Wording that the task file holds outside `prompts`."""
        return self._prompts.say_text(template, key, {**self._slot_fields(), **fields})

    def value(self, slot: str, value: str) -> str:
        return say_value(self._task.slots[slot], value, self._today)

    def read_back(self) -> Say:
        """Every value, with its label unless it holds that itself, as "dark roast" does."""
        filled = self._form.slots
        bare = [slot for slot, value in filled.items() if self._task.slots[slot].label in value.split()]
        return self.say("read-back", values=self._values(filled, bare))

    def values(self, values: Mapping[str, str], asked: Sequence[str] = ()) -> str:
        """Values, each with its label unless it speaks for itself or is the one answer to what was `asked`."""
        bare = [slot for slot, value in values.items() if self._speaks_for_itself(slot, value)]
        return self._values(values, [*bare, *asked] if len(values) == 1 else bare)

    def series(self, items: Sequence[str]) -> str:
        """Items as one says a list, with semicolons between those that have commas."""
        if len(items) < 2:
            return "".join(items)
        if any(", " in item for item in items[:-1]):
            return self.say("and", first="; ".join(items[:-1]) + ";", last=items[-1]).text
        return self.say("and", first=", ".join(items[:-1]), last=items[-1]).text

    def problem(self, slot: str, unfinished: Unfinished) -> Say:
        """The question about a partial value, or what is wrong with an impossible one."""
        key = unfinished.problem if unfinished.problem in shipped_prompts() else "invalid"
        return self.say(key, slot, **unfinished.parts)

    def question(self, question: Question) -> Say:
        kind, subtask, slot = question
        if kind in _PLAIN_QUESTIONS or subtask is None:
            return self.say(_PLAIN_QUESTIONS[kind])
        if slot in self._form.doubts:
            doubt = self._form.doubts[slot]
            value = self.value(slot, doubt.value)
            if doubt.rival:
                return self.say("choose", slot, value=value, rival=self.value(slot, doubt.rival))
            return self.say("confirm" if doubt.asked_for else "confirm-slot", slot, value=value)
        if slot in self._form.unfinished:
            return self.problem(slot, self._form.unfinished[slot])
        if slot is None or (subtask.required or subtask.slots) == (slot,):
            return self.say_text(subtask.prompt, f"ask-{subtask.name}")
        return self.say("ask-slot", slot)

    def example(self, question: Question) -> str:
        """Something that the caller could say now."""
        kind, subtask, slot = question
        if kind is Kind.CHANGE:
            return self.say("example-change", next(iter(self._form.slots), None)).text
        if kind is Kind.CHOOSE and slot:
            return self.value(slot, self._form.doubts[slot].value)
        if subtask is None or kind is Kind.CONFIRM:
            return self.say("example-yes-no").text
        if subtask.example and (slot is None or subtask.required == (slot,)):
            return subtask.example
        slots = [slot] if slot else subtask.required or subtask.slots[:1]
        return ", ".join(self._example_value(self._task.slots[name]) for name in slots) or subtask.name

    def _values(self, values: Mapping[str, str], bare: Sequence[str]) -> str:
        said = {slot: self.value(slot, values[slot]) for slot in self._task.slots if slot in values}
        return self.series(
            [t if slot in bare else self.say("labelled", slot, value=t).text for slot, t in said.items()]
        )

    def _example_value(self, slot: Slot) -> str:
        match slot.type:
            case "list":
                return next(iter(slot.values), slot.label)
            case "number":
                return str(min(max(2, slot.min or 0), 2 if slot.max is None else slot.max))
            case "digits":
                return " ".join(islice(cycle("1234567890"), slot.length[0] if slot.length else 5))
            case "time" if slot.hours:
                return self.value(slot.name, f"{slot.hours[0]:%H:%M}")
        return self.say(f"example-{slot.type.replace('_', '-')}", slot.name).text

    def _speaks_for_itself(self, slot: str, value: str) -> bool:
        """Whether a value could belong to no other slot: "compact", but not "Boston" where there are two places."""
        kind = self._task.slots[slot].type
        alike = [other for other in self._task.slots.values() if other.type == kind and other.name != slot]
        if kind == "list":
            return not value.isdigit() and not any(value in other.values for other in alike)
        return kind in ("date", "time") and not alike

    def _slot_fields(self) -> dict[str, str]:
        filled = self._form.slots
        return {n: self.value(n, filled[n]) if n in filled else slot.label for n, slot in self._task.slots.items()}
