"""What a turn does to the form, by the verifier's confidence.

A sure value is accepted, a doubtful one waits for a yes, and two close rivals wait for a choice. Kawahara, Lee and
Juang (1998, section VII) leave this use of confidence as future work.
"""

from dataclasses import dataclass, field

from dialogue.manager.form import Doubt, Form
from dialogue.manager.question import Question
from dialogue.task.model import Task
from dialogue.understanding.result import Understanding, Unfinished

CLOSE_RIVAL = 0.5  # a rival is offered as a choice when its confidence is at least this share of the best value's


@dataclass
class Effects:
    """What the caller should be told about a turn."""

    accepted: dict[str, str] = field(default_factory=dict)
    replaced: dict[str, str] = field(default_factory=dict)  # the old values of those among them that changed
    impossible: dict[str, Unfinished] = field(default_factory=dict)
    turned_down: str | None = None  # a slot


def heard_twice(first: float, second: float) -> float:
    """The confidence in what was heard two times: it is wrong only if both hearings were."""
    return 1 - (1 - first) * (1 - second)


class Filling:
    """Applies one turn's answer to `form`, and to the values `refused` for each slot."""

    def __init__(self, task: Task, form: Form, refused: dict[str, set[str]], question: Question) -> None:
        self._task, self._form, self._refused, self._question = task, form, refused, question
        self._sure = task.settings.confirm_below
        self.effects = Effects()

    def take(self, heard: Understanding) -> None:
        for slot, value in heard.denied.items():
            self.turn_down(slot, value)
        for slot in heard.mentioned:
            if slot not in heard.slots:
                self._form.reopen(slot)
        for slot, value in heard.slots.items():
            self._take_value(slot, value, heard)
        for slot, unfinished in heard.unfinished.items():
            if slot not in heard.slots:
                self._take_unfinished(slot, unfinished)
        self._form.tags.update(heard.tags)

    def accept(self, slot: str, value: str) -> None:
        before = self._form.accept(slot, value)
        self._refused.pop(slot, None)
        self.effects.accepted[slot] = value
        if before not in (None, value):
            self.effects.replaced[slot] = before

    def agree(self, slot: str, value: str, confidence: float) -> None:
        """A yes to a doubtful value, or the value once more."""
        doubt = self._form.doubts[slot]
        if heard_twice(doubt.confidence, confidence) >= self._sure:
            self.accept(slot, value)
        else:
            self._form.doubts[slot] = doubt._replace(value=value, rival=None)

    def turn_down(self, slot: str, value: str | None, for_good: bool = True) -> None:
        """The caller does not want `value`, or with None, whatever was offered."""
        doubt = self._form.doubts.get(slot)
        unwanted = {value} if value else {doubt.value, doubt.rival or doubt.value} if doubt else set()
        if for_good:
            self._refused.setdefault(slot, set()).update(unwanted)
        if self._form.slots.get(slot) in unwanted:
            self._form.reopen(slot)
        elif doubt and doubt.value in unwanted:
            del self._form.doubts[slot]
        elif doubt and doubt.rival in unwanted:
            self._form.doubts[slot] = doubt._replace(rival=None)
        self.effects.turned_down = slot

    def _take_value(self, slot: str, value: str, heard: Understanding) -> None:
        if self._form.slots.get(slot) == value:
            self.accept(slot, value)
            return
        ranked = [(value, heard.confidence.get(slot, 0.0)), *heard.rivals.get(slot, ())]
        offers = [offer for offer in ranked if heard.typed or offer[0] not in self._refused.get(slot, ())]
        if not offers:
            return
        (value, confidence), *rivals = offers
        doubt = self._form.doubts.get(slot)
        if doubt and value in (doubt.value, doubt.rival):
            self.agree(slot, value, confidence)
        elif confidence >= self._sure:
            self.accept(slot, value)
        else:
            rival = next((other for other, score in rivals if score >= CLOSE_RIVAL * confidence), None)
            self._form.doubts[slot] = Doubt(value, confidence, rival, slot in self._question.slots)

    def _take_unfinished(self, slot: str, unfinished: Unfinished) -> None:
        asked_for = slot in self._question.slots
        if unfinished.confidence < self._sure and not asked_for:
            return  # too faint a reason to change the subject, or to give up a value
        partial = unfinished.problem.startswith("missing-") and unfinished.problem != "missing-reference"
        if asked_for or slot in self._form.slots or not partial:
            self._form.reopen(slot)
        if partial:
            self._form.unfinished[slot] = unfinished
        else:
            self.effects.impossible[slot] = unfinished
