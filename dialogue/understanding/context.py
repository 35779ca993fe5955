"""What the listener knows when a turn begins."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from dialogue.task.model import Slots
from dialogue.understanding.result import Unfinished


@dataclass(frozen=True)
class Context:
    """The question that was asked and the state of the form.

    `in_dialogue` adds commands, corrections of any slot, denials and slots named without a value. `confirming` adds
    yes and no, as commands; `subtask` is None when the whole form is being confirmed.
    """

    subtask: str | None
    today: date
    in_dialogue: bool = False
    confirming: bool = False
    filled: Slots = field(default_factory=dict)  # values that await a yes included
    unfinished: Mapping[str, Unfinished] = field(default_factory=dict)  # lets "the fifth" complete "August"
    refused: Mapping[str, Collection[str]] = field(default_factory=dict)  # values that are not heard again in speech
    asking: str | None = None  # the one slot that the question is about: its bare value is an answer
    choosing: bool = False  # two values were offered: "the second one" gives the tag `choice=2`
    lists: Mapping[str, Sequence[str]] = field(default_factory=dict)  # this call's own values, from a `choices` hook
