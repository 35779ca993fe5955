"""What the listener knows when a turn begins."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from dialogue.task.model import Slots
from dialogue.understanding.acts import Unfinished

Lists = Mapping[str, Sequence[str]]  # by slot, or by the field of a record


@dataclass(frozen=True)
class Context:
    """The question that was asked and the state of the form.

    `in_dialogue` adds commands and the other subtasks' phrases. `confirming` adds yes and no; `subtask` is None when
    the whole form is being confirmed.
    """

    subtask: str | None
    today: date
    in_dialogue: bool = False
    confirming: bool = False
    filled: Slots = field(default_factory=dict)  # values that await a yes included
    unfinished: Mapping[str, Unfinished] = field(default_factory=dict)  # lets "the fifth" complete "August"
    refused: Mapping[str, Collection[str]] = field(default_factory=dict)  # values that are not heard again in speech
    diaries: Collection[str] = ()  # the slots whose candidates are few or the owner's, so that wishes suit them
    asking: str | None = None  # the one slot that the question is about: its bare value is an answer
    missed: bool = False  # the last answer to this question was not understood
    final: bool = False  # a yes leads to a step that cannot be undone
    said: str = ""  # at such a question, its words and those of the read-back, which the caller may say back
    choosing: bool = False  # the caller was asked which of two values was meant
    offered: Sequence[str] = ()  # the values for `asking` that were read out, so that "the second one" is an answer
    offered_for: str | None = None  # their slot, if it is not the one asked for
    offering: Sequence[str] = ()  # the slots of the offer that awaits a yes
    periods: Mapping[str, str] = field(default_factory=dict)  # the part of the day that a date named, as "tonight" does
    just_taken: Collection[str] = ()  # the slots that the last turn filled
    lists: Lists = field(default_factory=dict)  # this call's own values, from a `choices` hook
    flow: str | None = None  # of the present request, if that is not the subtask's own
    between_requests: bool = False  # the question is "Anything else?"
    caller: str | None = None  # the number that the call comes from
    put_aside: "Context | None" = None  # of the form's question, while a doubtful request in mid-form is asked about
    just_saved: str | None = None  # between requests: the flow whose form was the last thing dealt with
    last_query: str | None = None  # the flow whose look-up has just answered, and may be followed up
