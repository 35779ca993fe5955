"""A task as loaded and checked: every name in it is defined, and every template is parsed."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, tzinfo
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

from dialogue.base.suggest import suggest
from dialogue.files import clean
from dialogue.task.units import Unit
from recognizer.base.errors import PhrasewiseError, Place
from recognizer.grammar.expression import Expr
from recognizer.interface.settings import Settings

SlotType = Literal[
    "list", "date", "month", "time", "duration", "number", "money",
    "digits", "code", "spelling", "name", "text", "phone", "email", "address", "yes_no", "items",
]  # fmt: skip
ORDERED_TYPES = ("date", "month", "time", "duration", "number", "money")
Values = Mapping[str, tuple[str, ...]]  # each value, with further ways to say it; all plain text, never templates
Item = dict[str, str | list[str]]  # the slots of one of several things ordered
SlotValue = str | list[str] | list[Item]  # a list for a slot that takes `many`, or `each`
Slots = Mapping[str, SlotValue]
Record = Mapping[str, str]  # the fields that have a value

FLOW = "flow"  # in a task with flows, the slot that holds what the caller asks for
MENU = "(menu)"  # the flow that asks for it
OPENING = "(opening)"  # in each flow, the subtask that hears the values which are said with its request
OPEN = "open"  # the fact that a task's opening hours give
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


def placeholders(template: str) -> list[str]:
    return _PLACEHOLDER.findall(template)


def owner_of(name: str) -> str:
    """The slot or fact that a name such as `parcel.due` belongs to."""
    return name.partition(".")[0]


def with_fields(slots: Mapping[str, "Slot"]) -> dict[str, "Slot"]:
    return {**slots, **{each.name: each for slot in slots.values() for each in slot.fields.values()}}


def likeness(value: str) -> str:
    """The same for values that differ only in case, or in a last full stop."""
    return value.casefold().rstrip(". ") or value


def tidy_values(entries: Iterable[tuple[str, Iterable[str]]]) -> Values:
    """Drops empty and repeated entries. Values of the same `likeness` are one value, spelled as it was first."""
    spelled: dict[str, str] = {}
    ways: dict[str, dict[str, None]] = {}
    for written, aliases in entries:
        if value := clean(written):
            known = ways.setdefault(spelled.setdefault(likeness(value), value), {})
            known.update(dict.fromkeys(filter(None, map(clean, [aliases] if isinstance(aliases, str) else aliases))))
    return {value: tuple(aliases) for value, aliases in ways.items()}


def as_list(value: SlotValue) -> list[Any]:
    return [value] if isinstance(value, str) else list(value)


class DayLimit(NamedTuple):
    """A first or last day: so long after the day of the call, or a fixed one."""

    months: int = 0
    days: int = 0
    fixed: date | None = None


TODAY = DayLimit()


@dataclass(frozen=True)
class Slot:
    """One value of a form. It also describes a fact, or a field, which is named like `parcel.due`."""

    name: str
    label: str  # how prompts name it
    type: SlotType = "list"
    values: Values = field(default_factory=dict)  # list
    examples: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # list: sentences that mean a value
    many: bool = False  # list
    private: bool = False  # list: its values are never offered
    secret: bool = False
    prefer: Literal["future", "past"] = "future"  # date, month
    first_day: DayLimit | None = None  # date, month
    last_day: DayLimit | None = None
    weekdays: frozenset[int] = frozenset(range(7))  # date: those that are open; Monday is 0
    closed: tuple[str, ...] = ()  # date: days as YYYY-MM-DD, and holidays by name
    hours: tuple[tuple[time, time], ...] = ()  # time: firsts and lasts; a last before its first is past midnight
    step: int = 1  # time: minutes, from the start of each range
    min: Decimal | None = None  # number, money; duration, in minutes; how many values, with `many`
    max: Decimal | None = None
    decimals: int = 0  # number
    unit: Unit | None = None  # number
    length: tuple[int, ...] = ()  # digits, spelling, code: the lengths allowed, ascending; empty allows any
    pattern: str = ""  # code
    streets: frozenset[str] = frozenset()  # address: the only ones allowed; empty allows any
    each: tuple[str, ...] = ()  # items: the slots of one
    count: str | None = None  # items: the one among them that says how many there are of it
    group: str | None = None  # the slot of type `items` that this one belongs to
    same_as: Mapping[str, tuple[Expr, ...]] = field(default_factory=dict)  # another slot: ways to ask for its value
    keep: bool = False  # later flows of the call need not ask for it
    fields: Mapping[str, "Slot"] = field(default_factory=dict)  # it holds a record, and its value is the record's id
    show: str = ""  # how a record is worded
    records: Mapping[str, Record] = field(default_factory=dict)  # from a table, by id
    templates: Mapping[str, Expr] = field(default_factory=dict)  # of `FLOW`: the phrases that ask for each flow

    def __deepcopy__(self, memo: object) -> "Slot":
        return self


class Test(NamedTuple):
    """What a `when` asks of one slot, fact or field, which `slot` describes."""

    slot: Slot
    is_fact: bool = False
    values: tuple[str, ...] = ()  # of which it must have one
    unless: tuple[str, ...] = ()
    above: str | DayLimit | None = None
    below: str | DayLimit | None = None
    known: bool | None = None


Condition = Mapping[str, Test]


@dataclass(frozen=True)
class Listening:
    """When a turn ends, in seconds."""

    silence_s: float = 6.0  # the caller has not started to speak
    complete_s: float = 0.5  # pause after a complete answer
    incomplete_s: float = 1.2  # pause in the middle of one
    longest_s: float = 20.0  # the whole turn


@dataclass(frozen=True)
class Subtask:
    """A step that asks. Where two flows have a step of one name, `name` begins with the flow's, and a dot."""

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
    when: Condition = field(default_factory=dict)
    flow: str = ""
    hint: str = ""  # said after the question, which the caller may answer without hearing this
    is_open: bool | None = None  # whether the caller may ask for anything; None leaves it to the prompt's words
    is_query: bool = False  # it leads to a look-up, and to no form

    @property
    def written_name(self) -> str:
        return self.name.removeprefix(f"{self.flow}.") if self.flow else self.name

    def __deepcopy__(self, memo: object) -> "Subtask":
        return self


@dataclass(frozen=True)
class Message:
    """A step that tells the caller something."""

    name: str
    say: str
    ends: bool  # its flow
    when: Condition
    flow: str


@dataclass(frozen=True)
class Jump:
    """A step that leaves for another flow: `target`, or with none, the one that the caller has asked for."""

    name: str
    say: str
    target: str | None
    when: Condition
    flow: str


@dataclass(frozen=True)
class Transfer:
    """How a call is handed to a person."""

    say: str
    to: str | None = None  # a number or a SIP address; or, in braces, the fact or field that has one
    when: Condition = field(default_factory=dict)  # somebody is there
    otherwise: str = ""


@dataclass(frozen=True)
class Handover:
    """A step that transfers the call."""

    name: str
    transfer: Transfer
    when: Condition
    flow: str


@dataclass(frozen=True)
class FixedAnswer:
    """The answer to a question that callers may ask at any point."""

    phrases: tuple[Expr, ...]
    say: str
    examples: tuple[str, ...] = ()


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
    when: Condition = field(default_factory=dict)
    whole: bool = False  # whether every slot must match exactly, for anything at all to be told
    name: str = ""
    flow: str = ""

    def __deepcopy__(self, memo: object) -> "Lookup":
        return self


Step = Subtask | Message | Jump | Handover | Lookup


@dataclass(frozen=True)
class Flow:
    """One thing that a caller may want. A task with `subtasks` is a single flow with no name."""

    name: str
    steps: tuple[Step, ...]
    label: str = ""
    phrases: tuple[Expr, ...] = ()
    examples: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()  # with those that they need in turn, in the order in which they run
    saves: bool = True
    reviews: bool = True
    prompts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def hands_over(self) -> bool:
        """Whether it may end with a person."""
        return any(isinstance(step, Handover) for step in self.steps)


class OpeningHours(NamedTuple):
    days: Slot  # with `weekdays` and `closed`
    hours: tuple[tuple[time, time], ...]


@dataclass(frozen=True, eq=False)
class Task:
    """A whole task or, from `views.view_of`, the part of it that one flow can hear and say."""

    name: str
    path: Path  # the task file; other files are named relative to its folder
    slots: Mapping[str, Slot]
    steps: tuple[Step, ...]  # in the order taken
    flows: Mapping[str, Flow]
    flow: str | None = ""  # whose part this is; None for the whole of a task with flows
    opening: Subtask | None = None
    labels: Mapping[str, str] = field(default_factory=dict)  # of the slots and fields that are outside this part
    facts: Mapping[str, Slot] = field(default_factory=dict)
    hours: OpeningHours | None = None
    rules: Mapping[str, Expr] = field(default_factory=dict)
    anywhere: tuple[Expr, ...] = ()  # key-phrases heard in every subtask
    fillers: tuple[Expr, ...] = ()  # fillers heard in every subtask
    pronunciations: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # word: "AA R K", ...
    prompts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # overrides, by key
    constraints: tuple[Constraint, ...] = ()
    questions: Mapping[str, FixedAnswer] = field(default_factory=dict)
    cues: Mapping[str, tuple[Expr, ...]] = field(default_factory=dict)  # by kind, beside the built-in ones
    transfer: Transfer | None = None  # None if there is nobody
    settings: Settings = field(default_factory=Settings)
    greeting: str | None = None
    timezone: tzinfo | None = None  # None is the machine's
    sample_call: Path | None = None
    # Where things were written: "greeting", "prompts.KEY", "slots.NAME", "subtasks.NAME.prompt" (or ".example"),
    # "constraints.0", "lookup.0.answers.0", "questions.NAME", "subtasks.NAME.when", "examples.SENTENCE", "flows.NAME"
    places: Mapping[str, Place] = field(default_factory=dict, repr=False)
    warnings: tuple[PhrasewiseError, ...] = field(default=(), repr=False)  # what is allowed, but probably a mistake

    @property
    def has_flows(self) -> bool:
        return self.flow != ""

    @cached_property
    def subtasks(self) -> Mapping[str, Subtask]:
        """The subtasks, in the order in which they are asked."""
        return {step.name: step for step in (*self.steps, self.opening) if isinstance(step, Subtask)}

    @cached_property
    def lookups(self) -> list[Lookup]:
        return [step for step in self.steps if isinstance(step, Lookup)]

    @cached_property
    def named(self) -> Mapping[str, Slot]:
        """All that a prompt or a `when` may name: slots, facts and their fields."""
        return with_fields({**self.slots, **self.facts})

    def subtask(self, name: str | None = None) -> Subtask:
        """The subtask that a user names, or the first."""
        if name and name not in self.subtasks:
            if alike := [each.name for each in self.subtasks.values() if name == f"{each.flow}.{each.written_name}"]:
                return self.subtasks[alike[0]]
            raise PhrasewiseError(f"the task has no subtask '{name}'", hint=suggest(name, self.subtasks))
        return self.subtasks[name or next(iter(self.subtasks))]

    def now(self) -> datetime:
        return datetime.now(self.timezone)

    def date_of(self, time_slot: str) -> str | None:
        """The first time slot goes with the first date slot, and so on. Dates in the past are left out."""
        return self._dates_of_times.get(time_slot)

    @cached_property
    def _dates_of_times(self) -> dict[str, str]:
        slots = [slot for slot in self.slots.values() if "." not in slot.name]
        dates = [slot.name for slot in slots if slot.type == "date" and slot.prefer != "past"]
        return dict(zip((slot.name for slot in slots if slot.type == "time"), dates, strict=False))

    @cached_property
    def askers(self) -> dict[str, list[Subtask]]:
        """The subtasks that hear each slot."""
        askers: dict[str, list[Subtask]] = {name: [] for name in self.slots}
        for subtask in (step for step in self.steps if isinstance(step, Subtask)):
            for name in dict.fromkeys((*subtask.slots, *subtask.required)):
                askers[name].append(subtask)
        return askers

    @cached_property
    def slot_order(self) -> dict[str, int]:
        """The place of each slot among those that are asked for."""
        names = dict.fromkeys(name for step in self.steps if isinstance(step, Subtask) for name in step.slots)
        return {name: place for place, name in enumerate(names)}

    @cached_property
    def consents(self) -> dict[str, set[str]]:
        """Each `yes_no` slot whose question names other slots, with those. Its yes approves their values."""
        named = {
            name: {owner_of(other) for subtask in self.askers[name] for other in placeholders(subtask.prompt)}
            for name, slot in self.slots.items()
            if slot.type == "yes_no"
        }
        return {name: others for name, others in named.items() if others}

    @cached_property
    def conditions(self) -> list[Condition]:
        """The `when` of every branch."""
        return [step.when for step in self.steps]

    def public(self, slots: Slots) -> dict[str, SlotValue]:
        """These slots without the secrets."""
        return {name: value for name, value in slots.items() if not self.slots[name].secret}

    def with_values(self, slot: str, values: Iterable[str] | Mapping[str, Iterable[str]]) -> "Task":
        """A copy in which a list slot has other values: texts, or a mapping from each to further ways to say it."""
        lists = [
            name for name, each in self.slots.items() if each.type == "list" and not (each.fields or each.templates)
        ]
        if slot not in lists:
            raise PhrasewiseError(f"'{slot}' is not a list slot of this task", hint=f"its lists: {', '.join(lists)}")
        ways = values if isinstance(values, Mapping) else dict.fromkeys(values, ())
        if isinstance(values, str) or not all(isinstance(value, str) for value in ways):
            raise PhrasewiseError(f"the values of '{slot}' must be a list of texts", hint='write ["Boston", "Denver"]')
        if not (tidied := tidy_values((value, aliases or ()) for value, aliases in ways.items())):
            raise PhrasewiseError(f"the slot '{slot}' would have no values", hint="give at least one")
        given = {likeness(value): sentences for value, sentences in self.slots[slot].examples.items()}
        examples = {value: given[likeness(value)] for value in tidied if likeness(value) in given}
        return replace(self, slots={**self.slots, slot: replace(self.slots[slot], values=tidied, examples=examples)})
