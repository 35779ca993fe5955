"""What one caller turn meant, spoken or typed."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from dialogue.task.model import Slots, Task
from recognizer.interface.recognition import Recognition

LIKELY = 0.5  # a confidence
UNSURE = 0.6  # the confidence in a value whose words were clear, and whose meaning is not
HIDDEN = "(secret)"  # stands for a turn that may hold a secret

Status = Literal["understood", "partial", "rejected", "silence", "error"]
Command = Literal["help", "repeat", "back", "start-over", "cancel", "skip", "wait", "agent", "more", "yes", "no"]
Remark = Literal[
    "question",  # that the task has no answer to
    "what-was-it",  # a question about a slot's value
    "aside",
    "thanks",
    "hedged",  # the command or answer has a reservation
    "done",  # "that's all"
    "content",  # a yes such as "that's it", which asks for nothing more
    "options",  # a question about what there is to choose from
    "existing",  # a cancellation speaks of "my reservation"
    "local-time",  # a time had a zone
    "amendment",
    "removal",
    "another",
    "definite",  # "the large one" speaks of an item that there is already
    "goes-on",  # its last word calls for more
    "short",  # of digits or a code: more characters could complete it
]


class Link(NamedTuple):
    """A value that follows another slot's: "same place", "for two days"."""

    other: str
    days: int = 0


MISSPELLED = "missing-spelling"  # the problem of a free text, given as `said`, of which the caller is to spell a word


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
    slots: Slots = field(default_factory=dict)  # whole, valid, verified values only
    confidence: Mapping[str, float] = field(default_factory=dict)
    unfinished: Mapping[str, Unfinished] = field(default_factory=dict)
    rivals: Mapping[str, Sequence[tuple[str, float]]] = field(default_factory=dict)  # other values, best first
    denied: Slots = field(default_factory=dict)  # "not Boston"
    mentioned: Sequence[str] = ()  # slots named without a value: "change the pickup date"
    command: Command | None = None
    command_confidence: float = 0.0
    tags: Mapping[str, str] = field(default_factory=dict)  # tags outside any slot, such as `{ask=where}`
    n_best: Sequence[Slots] = ()  # slot sets, `slots` first
    phrases: Sequence[KeyPhrase] = ()
    typed: bool = False
    recognition: Recognition | None = field(default=None, repr=False, compare=False)
    links: Mapping[str, Link] = field(default_factory=dict)
    item: int | None = None  # of several things ordered, the one that was named: from 1, or from -1 for the last
    remarks: frozenset[Remark] = frozenset()
    topics: tuple[str, ...] = ()  # the task's `questions` that were asked
    unknown: str | None = None  # a plain answer that is not on the list
    asked_about: str | None = None  # the slot whose label stands in a question about the options
    transcript: tuple[tuple[str, str | None], ...] = ()  # a spoken turn in pieces, each with the slot that it fills
    hidden: bool = False  # it may have held a secret, so its words have been taken out

    @property
    def said(self) -> str:
        """The transcript, with brackets around the key-phrases."""
        return "".join(text if slot is None else f"[{text}]" for text, slot in self.transcript)

    def shown(self, task: Task, asked: Collection[str]) -> "Understanding":
        """As it may be shown or kept: with no words, if it may hold a secret or was `asked` for one."""
        about = {*asked, *self.unfinished, *self.denied, *self.mentioned, *self.slots}.union(*self.n_best)
        if not any(task.slots[name].secret for name in about):
            return self
        slots = task.public(self.slots)
        confidence = {slot: self.confidence[slot] for slot in slots}
        return Understanding(
            self.status,
            slots,
            confidence,
            command=self.command,
            command_confidence=self.command_confidence,
            typed=self.typed,
            hidden=True,
        )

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
        if self.transcript:
            row["transcript"] = "".join(text for text, _ in self.transcript)
        return row
