"""All that the manager knows of one call. Only `transitions` changes it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple

from dialogue.manager.events import Consult, End, Hook, Save, Say
from dialogue.manager.filling import Effects
from dialogue.manager.form import Form
from dialogue.manager.question import Kind, Question
from dialogue.manager.script import Script
from dialogue.manager.wording import Wording
from dialogue.task.model import Slots, SlotValue, Task


class Choices(NamedTuple):
    values: Sequence[str] | None
    given: Slots  # the answers that came before the slot, when the owner's system was asked


@dataclass(frozen=True)
class Wait:
    """Go on listening, without asking again."""


Step = Question | Wait | Consult | Save | End


@dataclass
class State:
    script: Script  # may be replaced between turns by that of the same task with other lists
    today: date
    hooks: frozenset[Hook]
    question: Question
    form: Form = field(default_factory=Form)
    history: list[Form] = field(default_factory=list)  # the form before each answer, for "go back"
    echoed: dict[str, SlotValue] = field(default_factory=dict)  # taken in the last turn; a bare "no" takes them back
    answered: Form | None = None  # the last form that ended in a look-up or a message
    page: int = 0  # of that look-up's results
    vetted: dict[str, SlotValue] = field(default_factory=dict)  # values that the owner's system has nothing against
    form_seen: Slots = field(default_factory=dict)  # the form when those were last held against it
    choices: dict[str, Choices] = field(default_factory=dict)
    read_out: dict[str, Sequence[str]] = field(default_factory=dict)  # the values last named for a slot, in order
    now: datetime | None = None  # of the last turn
    question_unheard: bool = False  # the caller cut it short, and it has not been asked again
    read_back_unheard: bool = False
    on_hold: bool = False  # the caller has asked for a moment
    saving: bool = False  # the caller has said yes to the form as it stands
    failures: Counter[str] = field(default_factory=Counter)  # by prompt key, since the last turn that was understood
    strikes: Counter[str] = field(default_factory=Counter)  # failed hooks and wrong secrets, over the whole call
    last_command: tuple[object, float] = (None, 0.0)  # with its question; and its confidence
    turns: int = 0
    stalled: int = 0  # turns in a row that have added nothing
    end: End | None = None
    # What is still to be said, in this order:
    remarks: list[Say] = field(default_factory=list)
    effects: Effects = field(default_factory=Effects)
    news: list[Say] = field(default_factory=list)

    @property
    def task(self) -> Task:
        return self.script.task

    @property
    def words(self) -> Wording:
        offered = {slot: choices.values[0] for slot, choices in self.choices.items() if choices.values}
        return Wording(self.task, self.script.prompts, self.today, self.form, self.question.slots, offered)

    @property
    def between_queries(self) -> bool:
        return self.answered is not None and self.form == Form()

    @property
    def is_final(self) -> bool:
        """Whether a yes to the question cannot be undone."""
        if self.question.kind in (Kind.ASK, Kind.CONFIRM):
            return any(slot in self.task.consents for slot in self.question.slots)
        return self.question.kind in (Kind.REVIEW, Kind.SAVE_AGAIN, Kind.CANCEL, Kind.START_OVER)

    @property
    def slots(self) -> dict[str, SlotValue]:
        """In the order of the task."""
        form = self.answered if self.answered and self.between_queries else self.form
        return {slot: form.slots[slot] for slot in self.task.slots if slot in form.slots}

    @property
    def doubtful(self) -> dict[str, SlotValue]:
        return {slot: doubt.value for slot, doubt in self.form.doubts.items()}

    @property
    def misses(self) -> int:
        """At this question: turns that were not understood, and values that were turned down."""
        return self.failures.total() + sum(len(self.form.refused.get(slot, ())) for slot in self.question.slots)
