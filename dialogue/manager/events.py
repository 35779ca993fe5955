"""What goes into the manager and what comes out.

The actions that answer one event are any number of `Say`, then exactly one of `Listen`, `Consult`, `Save` and `End`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, Literal

from dialogue.task.model import Record, Slots, SlotValue
from dialogue.understanding.result import Understanding

Outcome = Literal["complete", "cancelled", "gave-up", "incomplete", "transferred"]
Hook = Literal["check", "choices", "fetch"]
Role = Literal["remark", "message", "read-back", "question"]


@dataclass(frozen=True)
class Start:
    """The caller is on the line."""

    now: datetime | None = None


@dataclass(frozen=True)
class Heard:
    """The caller took a turn, which may have been silence."""

    understanding: Understanding
    unheard: Sequence["Say"] = field(default=(), repr=False)  # the prompts that had not been played when it began
    now: datetime | None = field(default=None, repr=False)  # None where only the day is known


@dataclass(frozen=True)
class Checked:
    """What the owner's system has against a slot's value, if anything."""

    slot: str
    objection: str | None


@dataclass(frozen=True)
class Offered:
    """The values that this caller may have for a slot; None leaves it as the task has it. Records come by their ids."""

    slot: str
    values: Sequence[str] | None
    records: Mapping[str, Record] = field(default_factory=dict)


@dataclass(frozen=True)
class Fetched:
    """A fact's value or its fields; None if the owner's system does not know it."""

    fact: str
    value: SlotValue | Record | None = field(repr=False)


@dataclass(frozen=True)
class HookFailed:
    hook: Hook
    name: str


@dataclass(frozen=True)
class Saved:
    """The form of a `Save` is safe under this confirmation code. `pending`: the owner's system has yet to take it."""

    code: str
    pending: bool = False


@dataclass(frozen=True)
class SaveFailed:
    reason: str


@dataclass(frozen=True)
class HangUp:
    """The caller has gone."""


@dataclass(frozen=True)
class Say:
    """One thing to say. `key` names its wording; `recording` is the task's own audio for it, if there is any."""

    text: str
    key: str
    recording: Path | None = None
    role: Role = field(default="remark", compare=False)
    hint: str = field(default="", compare=False, repr=False)  # the end of `text`, after its question


@dataclass(frozen=True)
class Listen:
    """Wait for the caller's turn. `subtask` is None at a question that belongs to none, such as the read-back."""

    subtask: str | None
    slots: Slots  # the form so far, without its secrets
    doubtful: Slots = field(default_factory=dict)  # heard or offered, but not yet confirmed
    secret: bool = False  # the answer is a secret: do not show or keep it
    flow: str | None = None  # None between requests, and in a task without flows
    records: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)  # worded, by slot


@dataclass(frozen=True)
class Consult:
    """Call a hook about a slot or a fact, then send `Checked`, `Offered`, `Fetched` or `HookFailed`."""

    hook: Hook
    name: str
    form: Slots
    flow: str | None = None


@dataclass(frozen=True)
class Save:
    """Store the confirmed form, then send `Saved` or `SaveFailed`. Unless it is `checked`, do not submit it."""

    slots: Slots
    checked: bool = True
    flow: str | None = None
    request: int = field(default=0, compare=False)  # its number in the call; each has an idempotency key of its own
    records: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)  # worded, by slot


class SavedForm(dict[str, Any]):
    """Has `flow`, `code` and `slots`, as keys and as attributes."""

    def __init__(self, flow: str | None, code: str, slots: Slots, records: Mapping[str, str]) -> None:
        super().__init__(flow=flow, code=code, slots=slots)
        self.records = records  # worded, by slot

    flow = property(lambda self: self["flow"])
    code = property(lambda self: self["code"])
    slots = property(lambda self: self["slots"])


@dataclass(frozen=True)
class End:
    """The call is over. `slots` and `code` are those of the last saved form; with none, `slots` has what was filled."""

    status: Outcome
    slots: Slots
    code: str | None = None
    forms: list[SavedForm] = field(default_factory=list, compare=False)
    to: str | None = None  # where a transfer goes, if the task says
    unsaved: Slots = field(default_factory=dict, compare=False, repr=False)  # of a request that was broken off
    flow: str | None = field(default=None, compare=False, repr=False)  # of that request
    records: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)  # its own, worded, by slot
    begun: Sequence[str] = field(default=(), compare=False, repr=False)  # the flow of each request, in order


Event = Start | Heard | Checked | Offered | Fetched | HookFailed | Saved | SaveFailed | HangUp
Action = Say | Listen | Consult | Save | End
