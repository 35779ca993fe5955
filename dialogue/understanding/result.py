"""What one caller turn meant, spoken or typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from recognizer.interface.recognition import Recognition

LIKELY = 0.5  # a confidence

Status = Literal["understood", "partial", "rejected", "silence", "error"]
Command = Literal["help", "repeat", "back", "start-over", "cancel", "skip", "wait", "yes", "no"]


class Unfinished(NamedTuple):
    """A value that is not whole or not valid.

    `problem` names the cause (`missing-day`, `no-such-date`, `out-of-range`...), and is also the key of the prompt
    that asks about it. `parts` holds what was said, as text for that prompt and to complete the value later.
    """

    problem: str
    parts: Mapping[str, str]
    confidence: float = 1.0


class KeyPhrase(NamedTuple):
    slot: str
    text: str
    confidence: float
    start_s: float = 0.0
    end_s: float = 0.0


@dataclass(frozen=True)
class Understanding:
    status: Status
    slots: Mapping[str, str] = field(default_factory=dict)  # whole, valid, verified values only
    confidence: Mapping[str, float] = field(default_factory=dict)
    unfinished: Mapping[str, Unfinished] = field(default_factory=dict)
    rivals: Mapping[str, Sequence[tuple[str, float]]] = field(default_factory=dict)  # other values, best first
    denied: Mapping[str, str] = field(default_factory=dict)  # "not Boston"
    mentioned: Sequence[str] = ()  # slots named without a value: "change the pickup date"
    command: Command | None = None
    command_confidence: float = 0.0
    tags: Mapping[str, str] = field(default_factory=dict)  # tags outside any slot, such as `{ask=where}`
    n_best: Sequence[Mapping[str, str]] = ()  # slot sets, `slots` first
    phrases: Sequence[KeyPhrase] = ()
    typed: bool = False
    recognition: Recognition | None = field(default=None, repr=False, compare=False)

    def row(self, id: str) -> dict[str, Any]:
        """The result row of `understand --json` and `evaluate --results`."""
        row: dict[str, Any] = {
            "id": id,
            "status": self.status,
            "slots": dict(self.slots),
            "confidence": {slot: round(value, 4) for slot, value in self.confidence.items()},
        }
        if self.unfinished:
            row["unfinished"] = {slot: {"problem": u.problem, **u.parts} for slot, u in self.unfinished.items()}
        return row
