"""What the system is waiting to hear."""

from enum import Enum, auto
from typing import NamedTuple

from dialogue.task.model import Subtask


class Kind(Enum):
    ASK = auto()  # a subtask, or one slot of it
    CONFIRM = auto()  # "Did you say Austin?"
    CHOOSE = auto()  # "Austin or Boston?"
    MORE = auto()  # "Anything else?", of a slot that takes several values
    REVIEW = auto()  # the read-back
    CHANGE = auto()  # "What should I change?"
    CANCEL = auto()  # "Do you want to cancel?"
    START_OVER = auto()
    TRANSFER = auto()
    SAVE_AGAIN = auto()
    ANYTHING_ELSE = auto()  # between requests


class Question(NamedTuple):
    kind: Kind
    subtask: Subtask | None = None
    slot: str | None = None
    item: int | None = None  # of several things ordered, the one whose slot it is; from 0
    field: str | None = None  # of a record, which is to tell several apart

    @property
    def slots(self) -> tuple[str, ...]:
        """The slots that it is about."""
        return (self.slot,) if self.slot else self.subtask.slots if self.subtask else ()

    @property
    def name(self) -> str:
        """The question's name in records and logs: that of the subtask, `confirm SLOT`, `review` and so on."""
        if self.kind is Kind.ASK and self.subtask:
            return self.subtask.name
        if self.kind is Kind.ANYTHING_ELSE:
            return "another-query"
        return f"{self.kind.name.lower().replace('_', '-')} {self.slot or ''}".rstrip()

    @property
    def skippable(self) -> bool:
        """Whether the form can be completed without an answer."""
        if self.subtask is None or self.kind not in (Kind.ASK, Kind.CONFIRM, Kind.CHOOSE):
            return False
        return self.subtask.optional or not self.subtask.required
