"""What the caller is told about an answer: what changed, what was taken, and what cannot be."""

from collections.abc import Collection, Mapping

from dialogue.manager.events import Say
from dialogue.manager.filling import Effects
from dialogue.manager.form import Form, fault, home, next_gap
from dialogue.manager.question import Kind, Question
from dialogue.manager.wording import Wording
from dialogue.task.model import Task


class Feedback:
    """On the `effects` of one turn. `words` must be those of the same `form`."""

    def __init__(self, task: Task, form: Form, words: Wording, effects: Effects) -> None:
        self._task, self._form, self._words, self._effects = task, form, words, effects

    def objections(self) -> list[Say]:
        """To impossible values, and to those that break a constraint, which are taken out of the form."""
        task, form, words = self._task, self._form, self._words
        said = [words.problem(slot, problem) for slot, problem in self._effects.impossible.items()]
        for number, constraint in enumerate(task.constraints, 1):
            if not (broken := fault(task, constraint, form)):
                continue
            slot, other = broken
            if constraint.say:
                said.append(words.say_text(constraint.say, f"constraint-{number}"))
            elif constraint.relation == "after":
                said.append(words.say("must-be-after", slot, other=words.value(other, form.slots[other])))
            else:
                said.append(words.say("must-differ", slot, other_label=task.slots[other].label))
            del form.slots[slot]
            form.reopen(slot)
        return said

    def changes(self) -> list[Say]:
        words, slots = self._words, self._form.slots
        return [
            words.say("changed", slot, old=words.value(slot, old), value=words.value(slot, slots[slot]))
            for slot, old in self._effects.replaced.items()
            if slot in slots
        ]

    def echo(self, taken: Mapping[str, str], question: Question, objected: bool) -> list[Say]:
        """The new values among those `taken`, unless the read-back or a look-up's answer comes next."""
        news = {slot: value for slot, value in taken.items() if slot not in self._effects.replaced}
        if not news or not (objected or self._form.doubts or next_gap(self._task, self._form)):
            return []
        values = self._words.values(news, question.slots)
        return [self._words.say("echo-yes-no" if values in ("yes", "no") else "echo", values=values)]

    def apology(self, refused: Mapping[str, Collection[str]]) -> list[Say]:
        """For a value that the caller turned down without giving another."""
        slot = self._effects.turned_down
        if not slot or slot in self._form.slots or slot in self._form.doubts:
            return []
        example = self._words.example(Question(Kind.ASK, home(self._task, slot), slot))
        return [self._words.say("refused", slot, len(refused.get(slot, ())) or 1, example=example)]
