"""What goes into the manager and what comes out.

The actions that answer one event are any number of `Say`, then exactly one of `Listen`, `Consult`, `Save` and `End`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Literal

from dialogue.task.model import Slots
from dialogue.understanding.result import Understanding

Outcome = Literal["complete", "cancelled", "gave-up", "incomplete", "transferred"]
Hook = Literal["check", "choices"]


@dataclass(frozen=True)
class Start:
    """The caller is on the line."""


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
    """The values that this caller may have for a slot; None leaves it as the task has it."""

    slot: str
    values: Sequence[str] | None


@dataclass(frozen=True)
class HookFailed:
    hook: Hook
    slot: str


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


@dataclass(frozen=True)
class Listen:
    """Wait for the caller's turn. `subtask` is None at a question that belongs to none, such as the read-back."""

    subtask: str | None
    slots: Slots  # the form so far, without its secrets
    doubtful: Slots = field(default_factory=dict)  # heard, but not yet confirmed
    secret: bool = False  # the answer is a secret: do not show or keep it


@dataclass(frozen=True)
class Consult:
    """Call a hook, then send `Checked`, `Offered` or `HookFailed`."""

    hook: Hook
    slot: str
    form: Slots


@dataclass(frozen=True)
class Save:
    """Store the confirmed form, then send `Saved` or `SaveFailed`. Unless it is `checked`, do not submit it."""

    slots: Slots
    checked: bool = True


@dataclass(frozen=True)
class End:
    """The call is over. `slots` holds what was filled, however it ended; `code` is that of a saved form."""

    status: Outcome
    slots: Slots
    code: str | None = None


Event = Start | Heard | Checked | Offered | HookFailed | Saved | SaveFailed | HangUp
Action = Say | Listen | Consult | Save | End
