"""What one caller turn meant, spoken or typed."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from dialogue.task.model import Slots, SlotValue
from dialogue.understanding.acts import (
    Act,
    Ask,
    Command,
    CommandName,
    Inform,
    InformPartly,
    KeyPhrase,
    Reason,
    Tag,
    Unfinished,
)
from recognizer.interface.recognition import Recognition

HIDDEN = "(secret)"  # stands for a turn that may hold a secret

Status = Literal["understood", "partial", "rejected", "silence", "error"]
_Kind = TypeVar("_Kind")


@dataclass(frozen=True)
class Understanding:
    status: Status
    acts: tuple[Act, ...] = ()
    typed: bool = False
    phrases: Sequence[KeyPhrase] = ()
    n_best: Sequence[Slots] = ()  # slot sets, `slots` first
    transcript: tuple[tuple[str, str | None], ...] = ()  # a spoken turn in pieces, each with the slot that it fills
    goes_on: bool = False  # its last word calls for more
    carries_on: bool = False  # its first word joins it to what was said before
    short: bool = False  # it has digits or a code that more characters could complete
    hidden: bool = False  # it may have held a secret, so its words are not to be shown
    words: str = field(default="", repr=False, compare=False)  # the whole turn
    recognition: Recognition | None = field(default=None, repr=False, compare=False)

    def all(self, kind: type[_Kind]) -> list[_Kind]:
        return [act for act in self.acts if isinstance(act, kind)]

    def first(self, kind: type[_Kind]) -> _Kind | None:
        return next(iter(self.all(kind)), None)

    @property
    def slots(self) -> dict[str, SlotValue]:
        """Whole, valid, verified values only."""
        return {act.slot: act.value for act in self.all(Inform)}

    @property
    def confidence(self) -> dict[str, float]:
        return {act.slot: act.confidence for act in self.all(Inform)}

    @property
    def confirm(self) -> dict[str, list[Reason]]:
        return {act.slot: list(act.doubts) for act in self.all(Inform) if act.doubts}

    @property
    def set_aside(self) -> dict[str, list[Reason]]:
        left = [phrase for phrase in self.phrases if phrase.outcome == "set aside"]
        return {p.slot: list(dict.fromkeys(r for o in left if o.slot == p.slot for r in o.reasons)) for p in left}

    @property
    def unfinished(self) -> dict[str, Unfinished]:
        return {act.slot: act.unfinished for act in self.all(InformPartly)}

    @property
    def command(self) -> CommandName | None:
        return command.name if (command := self.first(Command)) else None

    @property
    def tags(self) -> dict[str, str]:
        return {act.key: act.value for act in self.all(Tag)}

    @property
    def topics(self) -> list[str]:
        """The task's `questions` that were asked."""
        return [act.topic for act in self.all(Ask) if act.topic]

    @property
    def said(self) -> str:
        """The transcript, with brackets around the key-phrases."""
        return "".join(text if slot is None else f"[{text}]" for text, slot in self.transcript)

    def row(self, id: str) -> dict[str, Any]:
        """The result row of `understand --json` and `evaluate --results`."""
        confidence = {slot: round(value, 4) for slot, value in self.confidence.items()}
        more = {
            "confirm": self.confirm,
            "set_aside": self.set_aside,
            "unfinished": {slot: {"problem": u.problem, **u.parts} for slot, u in self.unfinished.items()},
            "transcript": "".join(text for text, _ in self.transcript),
        }
        row = {"id": id, "status": self.status, "slots": self.slots, "confidence": confidence}
        return row | {key: value for key, value in more.items() if value}
