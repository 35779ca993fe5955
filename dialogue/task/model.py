"""A task as loaded and checked: every name in it is defined, and every template is parsed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import time
from pathlib import Path
from typing import Literal

from dialogue.base.suggest import suggest
from dialogue.files import clean
from recognizer.base.errors import PhrasewiseError, Place
from recognizer.grammar.expression import Expr
from recognizer.interface.settings import Settings

SlotType = Literal["list", "date", "time", "number", "digits", "spelling", "yes_no"]
Values = Mapping[str, tuple[str, ...]]  # each value, with further ways to say it; all plain text, never templates


def tidy_values(entries: Iterable[tuple[str, Iterable[str]]]) -> Values:
    """Without empty or repeated entries. Values that differ only in case are one value, spelled as it was first."""
    spelled: dict[str, str] = {}
    ways: dict[str, dict[str, None]] = {}
    for written, aliases in entries:
        if value := clean(written):
            known = ways.setdefault(spelled.setdefault(value.casefold(), value), {})
            known.update(dict.fromkeys(filter(None, map(clean, [aliases] if isinstance(aliases, str) else aliases))))
    return {value: tuple(aliases) for value, aliases in ways.items()}


@dataclass(frozen=True)
class Slot:
    name: str
    label: str  # how prompts name it
    type: SlotType = "list"
    values: Values = field(default_factory=dict)  # list
    prefer: Literal["future", "past"] = "future"  # date
    from_today: bool = False  # date, `min: today`: none before today is valid
    until_today: bool = False  # date, `max: today`
    hours: tuple[time, time] | None = None  # time: first and last, inclusive; a last before the first is past midnight
    min: int | None = None  # number
    max: int | None = None
    length: tuple[int, ...] = ()  # digits, spelling: the lengths allowed, ascending; empty allows any
    same_as: Mapping[str, tuple[Expr, ...]] = field(default_factory=dict)  # another slot: ways to ask for its value


@dataclass(frozen=True)
class Listening:
    """When a turn ends, in seconds."""

    silence_s: float = 6.0  # the caller has not started to speak
    complete_s: float = 0.5  # pause after a complete answer
    incomplete_s: float = 1.2  # pause in the middle of one
    longest_s: float = 20.0  # the whole turn


@dataclass(frozen=True)
class Subtask:
    name: str
    prompt: str
    phrases: tuple[Expr, ...]
    slots: tuple[str, ...]  # those in `phrases`, also by way of rules, in the order written
    required: tuple[str, ...]
    fillers: tuple[Expr, ...] = ()
    sentences: tuple[Expr, ...] = ()
    example: str | None = None
    optional: bool = False
    listen: Listening = Listening()


@dataclass(frozen=True)
class Constraint:
    """`slots`, taken together, must come after or differ from `others`, which are as many and of the same types."""

    slots: tuple[str, ...]
    relation: Literal["after", "differs_from"]
    others: tuple[str, ...]
    say: str | None = None


@dataclass(frozen=True)
class Answer:
    """How a look-up answers a query that has all the tags of `when` and all the slots of `given`."""

    say: str
    when: Mapping[str, str] = field(default_factory=dict)
    given: tuple[str, ...] = ()
    show: str = ""  # how one row is worded, with columns in braces


@dataclass(frozen=True)
class Lookup:
    """A table that queries are answered from. Column names are lower case, with `_` for spaces."""

    file: Path
    rows: tuple[Mapping[str, str], ...]
    match: Mapping[str, str]  # slot: column
    answers: tuple[Answer, ...]


@dataclass(frozen=True, eq=False)
class Task:
    name: str
    path: Path  # the task file; other files are named relative to its folder
    slots: Mapping[str, Slot]
    subtasks: Mapping[str, Subtask]  # in the order asked
    rules: Mapping[str, Expr] = field(default_factory=dict)
    anywhere: tuple[Expr, ...] = ()  # key-phrases heard in every subtask
    fillers: tuple[Expr, ...] = ()  # fillers heard in every subtask
    pronunciations: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # word: "AA R K", ...
    prompts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # overrides, by key
    constraints: tuple[Constraint, ...] = ()
    lookup: Lookup | None = None
    settings: Settings = field(default_factory=Settings)
    greeting: str | None = None
    sample_call: Path | None = None
    # Where things were written: "greeting", "prompts.KEY", "slots.NAME", "subtasks.NAME.prompt" (or ".example"),
    # "constraints.0", "lookup.answers.0"
    places: Mapping[str, Place] = field(default_factory=dict, repr=False)
    warnings: tuple[PhrasewiseError, ...] = field(default=(), repr=False)  # what is allowed, but probably a mistake

    def subtask(self, name: str | None = None) -> Subtask:
        """The subtask that a user names, or the first."""
        if name and name not in self.subtasks:
            raise PhrasewiseError(f"the task has no subtask '{name}'", hint=suggest(name, self.subtasks))
        return self.subtasks[name or next(iter(self.subtasks))]

    def with_values(self, slot: str, values: Iterable[str] | Mapping[str, Iterable[str]]) -> "Task":
        """A copy in which a list slot has other values: texts, or a mapping from each to further ways to say it."""
        lists = [name for name, known in self.slots.items() if known.type == "list"]
        if slot not in lists:
            raise PhrasewiseError(f"'{slot}' is not a list slot of this task", hint=f"its lists: {', '.join(lists)}")
        ways = values if isinstance(values, Mapping) else dict.fromkeys(values, ())
        if isinstance(values, str) or not all(isinstance(value, str) for value in ways):
            raise PhrasewiseError(f"the values of '{slot}' must be a list of texts", hint='write ["Boston", "Denver"]')
        if not (tidied := tidy_values((value, aliases or ()) for value, aliases in ways.items())):
            raise PhrasewiseError(f"the slot '{slot}' would have no values", hint="give at least one")
        return replace(self, slots={**self.slots, slot: replace(self.slots[slot], values=tidied)})
