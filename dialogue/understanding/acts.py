"""Dialogue acts: what a caller does in a turn. They are all that the manager learns of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from dialogue.slots.wishes import Wish
from dialogue.task.model import SlotValue

# What can speak against a mention. docs/dialogue.md explains each.
Reason = Literal[
    "refused", "corrected", "answered", "in-passing", "turned-down", "unrelated", "outweighed",
    "question", "condition", "aside",
    "not-heard-well", "part", "limit", "rival", "inferred", "unasked", "hedged", "free-text", "near-miss",
]  # fmt: skip
CommandName = Literal[
    "help", "repeat", "back", "start-over", "cancel", "skip", "wait", "agent", "more", "spell", "yes", "no"
]

MISSPELLED = "missing-spelling"  # the problem of a free text, given as `said`, of which the caller is to spell a word
UNSPELLED = "missing-letters"  # that of an email address whose part before the at sign the caller is to spell

Outcome = Literal["taken", "confirmed", "set aside"]


class KeyPhrase(NamedTuple):
    """What became of one mention of a slot, and why."""

    slot: str
    text: str
    confidence: float
    outcome: Outcome = "taken"
    reasons: tuple[Reason, ...] = ()
    example: str | None = None  # the nearest of the task's, if it was found by its meaning
    rules: tuple[str, ...] = ()  # the names of those that gave the reasons


class Link(NamedTuple):
    """A value that follows another slot's: "same place", "for two days"."""

    other: str
    days: int = 0


class Unfinished(NamedTuple):
    """A value that is not whole or not valid.

    `problem` names the cause (`missing-day`, `no-such-date`, `out-of-range`...), and is also the key of the prompt
    that asks about it. `parts` holds what was said, as text for that prompt and to complete the value later.
    """

    problem: str
    parts: Mapping[str, str]
    confidence: float = 1.0


@dataclass(frozen=True)
class Inform:
    """Gives a slot a value. With any `doubts`, it is confirmed before it is taken."""

    slot: str
    value: SlotValue
    confidence: float = 1.0  # the probability that the value is right and was meant
    doubts: tuple[Reason, ...] = ()
    rivals: tuple[tuple[str, float], ...] = ()  # other values that may have been meant, likeliest first
    link: Link | None = None
    period: str | None = None  # the part of the day that a date named
    by_position: int = 0  # its place among the values that were read out, if the caller named it so


@dataclass(frozen=True)
class InformPartly:
    """Gives a value that is not whole, or not valid."""

    slot: str
    unfinished: Unfinished
    doubts: tuple[Reason, ...] = ()
    link: Link | None = None


@dataclass(frozen=True)
class Deny:
    """Refuses a value: "not Boston"."""

    slot: str
    value: str


@dataclass(frozen=True)
class Reopen:
    """Names a slot and gives it no value: "change the date"."""

    slot: str


@dataclass(frozen=True)
class Waive:
    """Has no preference for a slot: "any price"."""

    slot: str


@dataclass(frozen=True)
class Refer:
    """Says which of several things ordered the turn's values are about."""

    position: int | None = None  # from 1, or from -1 for the last
    amends: bool = False  # "make that large"
    removes: bool = False
    adds: bool = False  # "and a large one"
    definite: bool = False  # "the large one"


@dataclass(frozen=True)
class Command:
    name: CommandName
    confidence: float = 1.0
    doubts: tuple[Reason, ...] = ()
    of_earlier_booking: bool = False  # a cancellation speaks of "my reservation"
    parts: bool = False  # the caller takes leave with it
    lacks: bool = False  # the caller does not have what is asked for


@dataclass(frozen=True)
class Affirm(Command):
    name: CommandName = "yes"
    content: bool = False  # as "that's it" is, which asks for nothing more


@dataclass(frozen=True)
class Negate(Command):
    name: CommandName = "no"
    done: bool = False  # "that's all"


@dataclass(frozen=True)
class Ask:
    topic: str | None = None  # one of the task's `questions`
    options: bool = False  # it asks what there is to choose from
    slot: str | None = None  # whose options
    field: str | None = None  # of a record, such as `appointment.price`


@dataclass(frozen=True)
class Unlisted:
    """Gives a plain answer that is not on the list."""

    said: str


@dataclass(frozen=True)
class Tag:
    """Sets a tag outside any slot, such as `{ask=where}`."""

    key: str
    value: str


@dataclass(frozen=True)
class Remark:
    """Says something that changes no value: thanks, an aside, a time zone, or a secret where none belongs."""

    kind: Literal["thanks", "aside", "local-time", "secret"]


@dataclass(frozen=True)
class Prefer:
    """Gives a wish in place of a value, or says something of a record."""

    wish: Wish
    doubts: tuple[Reason, ...] = ()


@dataclass(frozen=True)
class Browse:
    """Asks for another offer: any other, or a later or an earlier one."""

    direction: int = 0
    minutes: int = 0  # by how much
    type: str | None = None  # of the slot that it names: "another day"


@dataclass(frozen=True)
class Opening:
    """Asks for a flow. `acts` are those of the same words, as that flow understands them."""

    flow: str
    acts: "tuple[Act, ...]" = ()
    confidence: float = 1.0
    doubts: tuple[Reason, ...] = ()
    rivals: "tuple[Opening, ...]" = ()
    typed: bool = False
    waits: bool = False  # it comes after another request of the same turn, or after the present one
    is_further: bool = False  # it is for another form, even if the call has one of that flow
    is_alike: bool = False  # that further form was asked for by a value alone, so it shares the slots that are kept
    takes_the_record: bool = False  # it is about the record in the present form, as "no, move it" is
    follows_up: bool = False  # it names no flow, and goes on from the last look-up
    phrases: Sequence[KeyPhrase] = field(default=(), compare=False, repr=False)
    strays: frozenset[str] = field(default=frozenset(), compare=False, repr=False)  # words that meant nothing yet


Act = (
    Inform
    | InformPartly
    | Deny
    | Reopen
    | Waive
    | Refer
    | Command
    | Ask
    | Unlisted
    | Tag
    | Remark
    | Prefer
    | Browse
    | Opening
)


def is_news(act: Act) -> bool:
    """Whether it bears on the form."""
    is_pointed_at = isinstance(act, Refer) and act.position is not None
    return is_pointed_at or isinstance(act, Inform | InformPartly | Deny | Reopen | Waive | Tag | Prefer | Browse)


def is_understood(act: Act) -> bool:
    return is_news(act) or isinstance(act, Command | Opening) or (isinstance(act, Ask) and bool(act.topic or act.field))
