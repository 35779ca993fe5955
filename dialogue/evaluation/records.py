"""What goes into an evaluation and what comes out of it, for one utterance."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple, TypedDict

from dialogue.task.model import Slots, SlotValue
from dialogue.understanding.context import Context

IN_GRAMMAR = "in-grammar"
OUT_OF_GRAMMAR = "out-of-grammar"
OUT_OF_TASK = "out-of-task"
UNCLASSIFIED = "unclassified"  # neither a category nor a transcript was given
CATEGORIES = (IN_GRAMMAR, OUT_OF_GRAMMAR, OUT_OF_TASK)


@dataclass(frozen=True)
class Sample:
    """A manifest row. With `audio`, `text` is its transcript and is never recognized; without, it is typed input."""

    id: str
    subtask: str
    today: date
    slots: Slots = field(default_factory=dict)
    audio: Path | None = None
    text: str = ""
    category: str = ""
    speaker: str = ""
    state: Context | None = None  # of the dialogue in which it was recorded

    @property
    def context(self) -> Context:
        return self.state or Context(self.subtask, self.today)


# What follows is plain JSON, because it is kept on disk for a run to resume from.


class Outcome(TypedDict):
    """What one choice of settings made of a sample."""

    row: dict[str, Any]  # the result row
    n_best: list[dict[str, SlotValue]]
    cpu_s: float
    effort: dict[str, float]
    said: str  # the transcript, with brackets around the key-phrases


class Phrase(TypedDict):
    """A key-phrase candidate. `right` compares its values with the label, and is None if it has no whole value."""

    text: str
    slot: str
    start_s: float
    end_s: float
    measures: dict[str, float]
    kept: bool
    reason: str
    right: bool | None


class Record(TypedDict):
    category: str
    audio_s: float
    listen_cpu_s: float  # reading and scoring the audio, which is done once for all settings
    outcomes: list[Outcome]  # one for each of the plan's settings
    phrases: list[Phrase]  # under the first settings, if the plan asks for them


class Trial(NamedTuple):
    """A sample beside what one choice of settings made of it."""

    sample: Sample
    record: Record
    outcome: Outcome

    @property
    def slots(self) -> Slots:
        return self.outcome["row"]["slots"]

    def is_taken(self, slot: str, confirm_below: float) -> bool:
        """Whether a dialogue would take the value unconfirmed. Only `not-heard-well` depends on the threshold."""
        row = self.outcome["row"]
        return row["confidence"][slot] >= confirm_below and set(row.get("confirm", {}).get(slot, ())) <= {
            "not-heard-well"
        }

    @property
    def failed(self) -> bool:
        return self.outcome["row"]["status"] == "error"


def trials_of(samples: Sequence[Sample], records: Sequence[Record], setting: int = 0) -> list[Trial]:
    """The trials under the plan's settings number `setting`."""
    return [Trial(sample, record, record["outcomes"][setting]) for sample, record in zip(samples, records, strict=True)]
