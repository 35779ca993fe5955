"""What goes into the manager and what comes out.

The actions that answer one event are any number of `Say`, then exactly one of `Listen`, `Save` and `End`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from dialogue.understanding.result import Understanding

Outcome = Literal["complete", "cancelled", "gave-up", "incomplete"]


@dataclass(frozen=True)
class Start:
    """The caller is on the line."""


@dataclass(frozen=True)
class Heard:
    """The caller took a turn, which may have been silence."""

    understanding: Understanding


@dataclass(frozen=True)
class Saved:
    """The form of a `Save` is safe under this confirmation code."""

    code: str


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
    slots: Mapping[str, str]  # the form so far
    doubtful: Mapping[str, str] = field(default_factory=dict)  # heard, but not yet confirmed


@dataclass(frozen=True)
class Save:
    """Store the confirmed form, then send `Saved` or `SaveFailed`."""

    slots: Mapping[str, str]


@dataclass(frozen=True)
class End:
    """The call is over. `slots` holds what was filled, however it ended; `code` is that of a saved form."""

    status: Outcome
    slots: Mapping[str, str]
    code: str | None = None


Event = Start | Heard | Saved | SaveFailed | HangUp
Action = Say | Listen | Save | End
