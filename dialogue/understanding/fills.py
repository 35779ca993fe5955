"""What a phrase can give. A fill's slot is one of the task's, by name, or one of the kinds here."""

from dataclasses import dataclass, field, replace
from typing import Any

from dialogue.slots.value import Flaw, Value
from recognizer.grammar.parses import Tags
from recognizer.interface.meaning import Fill

# The slots of the conversation itself. No template can spell a name with brackets.
COMMAND, ANSWER, CHOICE, ITEM = "(command)", "(answer)", "(choice)", "(item)"


@dataclass(frozen=True)
class Denied:
    """A value that the caller turns down: "not Boston"."""

    slot: str

    def __str__(self) -> str:
        return f"(not) {self.slot}"


@dataclass(frozen=True)
class Mentioned:
    """A slot that is named with no value: "change the date"."""

    slot: str

    def __str__(self) -> str:
        return f"(about) {self.slot}"


@dataclass(frozen=True)
class Tagged:
    """A tag outside any slot, such as `{ask=where}`."""

    key: str

    def __str__(self) -> str:
        return f"(tag) {self.key}"


@dataclass(frozen=True)
class Meaning:
    """The value of a `Fill`. Only `value` says which answer it is."""

    value: Value
    tags: Tags = field(default=(), compare=False)
    weak: bool = field(default=False, compare=False)  # its words often mean something else
    contested: bool = field(default=False, compare=False)  # its words could fill another slot
    needs: frozenset[object] = field(default=frozenset(), compare=False)  # if any: the sentence must fill one of these
    # What the words around it have shown:
    settled: bool = field(default=False, compare=False)  # the value no longer follows from the tags
    rival: str | None = field(default=None, compare=False)  # another value that was said for the slot
    opens_item: bool = field(default=False, compare=False)  # "and a ..." stands before it
    amends: bool = field(default=False, compare=False)  # "no, I mean ..." stands before it

    def __str__(self) -> str:
        return f"({self.value.problem})" if isinstance(self.value, Flaw) else self.value


def meaning_of(fill: Fill) -> Meaning:
    assert isinstance(fill.value, Meaning)
    return fill.value


def with_meaning(fill: Fill, **changes: Any) -> Fill:
    meaning = replace(meaning_of(fill), **changes)
    return fill._replace(value=meaning, complete=isinstance(meaning.value, str))


def slot_name(fill: Fill) -> str:
    """The slot that a fill gives, denies or names."""
    return fill.slot.slot if isinstance(fill.slot, Denied | Mentioned) else str(fill.slot)
