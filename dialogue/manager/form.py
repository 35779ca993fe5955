"""The form as it fills: what is accepted, what is in doubt, and what is still to ask."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from dialogue.slots.conditions import Known, holds
from dialogue.slots.types import rank
from dialogue.slots.wishes import Wish
from dialogue.task.model import Constraint, Item, Record, Slots, SlotValue, Subtask, Task, as_list
from dialogue.understanding.acts import Link, Unfinished

Candidate = tuple[tuple[str, str], ...]  # a slot with a value; or a day's and a time's, which are offered together


class Doubt(NamedTuple):
    """A value to confirm or, with a close `rival`, to choose."""

    value: SlotValue
    confidence: float = 0.0
    rival: str | None = None
    asked_for: bool = True  # false for a slot that the question was not about
    offer: Candidate = ()  # the system's own proposal, of which this value is a part
    news: SlotValue | None = None  # of several values, those that are new
    dictated: bool = False  # it is free text, and was spoken
    by_meaning: bool = False  # the caller used other words for it


class Search(NamedTuple):
    """How far the offers for a slot have come."""

    wishes: tuple[Wish, ...] = ()
    offers: tuple[Candidate, ...] = ()  # in the order made
    declined: frozenset[Candidate] = frozenset()
    beyond: Candidate = ()  # the next is to be later or earlier than this
    direction: int = 0
    unsure: bool = False  # a wish may have been misheard, so what it picks is confirmed


@dataclass(frozen=True)
class SlotState:
    value: SlotValue | None = None
    record: Record | None = None  # the fields of that value
    doubt: Doubt | None = None
    unfinished: Unfinished | None = None
    reopened: bool = False  # it is to be asked again
    former: SlotValue | None = None  # its value until then
    link: Link | None = None
    period: str | None = None  # the part of the day that a date named: "tonight"
    growing: bool = False  # it takes more values, until the caller says "that's all"
    held: SlotValue | None = None  # said ahead of the branch that it belongs to
    search: Search = field(default_factory=Search)
    refused: frozenset[str] = field(default=frozenset(), compare=False)  # values that were misheard
    given_for: Slots | None = field(default=None, compare=False)  # of a secret: the answers that came before it


class Fact(NamedTuple):
    value: SlotValue | Record | None  # None if the owner does not know it
    given: Slots  # the form that it was fetched for


_BLANK = SlotState()


class Form:
    """Values are never changed in place, so copies of a form share them. Its copies share its `facts` too."""

    def __init__(self, slots: Slots | None = None) -> None:
        self._states = {name: SlotState(value) for name, value in (slots or {}).items()}
        self._slots: dict[str, SlotValue] | None = None
        self.passed: set[str] = set()  # subtasks that were skipped, or require nothing and were answered
        self.tags: dict[str, str] = {}
        self.focus: int | None = None  # the item that the caller has named and said nothing of yet
        self.facts: dict[str, Fact] = {}

    def __getitem__(self, slot: str) -> SlotState:
        return self._states.get(slot, _BLANK)

    def __setitem__(self, slot: str, state: SlotState) -> None:
        before = self[slot]
        if (state.doubt and not before.doubt) or (state.reopened and not before.reopened):
            self._states.pop(slot, None)  # so that they are asked about in the order in which they arose
        self._states[slot], self._slots = state, None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Form) or (self.passed, self.tags, self.focus) != (
            other.passed,
            other.tags,
            other.focus,
        ):
            return False
        return all(self[slot] == other[slot] for slot in (*self._states, *other._states))

    __hash__ = None  # type: ignore[assignment]

    def __deepcopy__(self, memo: object) -> "Form":
        return self.copy()

    def copy(self) -> "Form":
        form = Form()
        form._states, form.passed, form.tags = dict(self._states), set(self.passed), dict(self.tags)
        form.focus, form.facts = self.focus, self.facts
        return form

    def update(self, slot: str, **changes: Any) -> None:
        self[slot] = replace(self[slot], **changes)

    @property
    def states(self) -> Mapping[str, SlotState]:
        return self._states

    @property
    def slots(self) -> Slots:
        if self._slots is None:
            self._slots = {name: each.value for name, each in self._states.items() if each.value is not None}
        return self._slots

    @property
    def doubts(self) -> dict[str, Doubt]:
        return {name: each.doubt for name, each in self._states.items() if each.doubt}

    @property
    def unfinished(self) -> dict[str, Unfinished]:
        return {name: each.unfinished for name, each in self._states.items() if each.unfinished}

    @property
    def known(self) -> Known:
        """The slots, the facts that have been fetched, and the fields of both."""
        known: dict[str, SlotValue | None] = dict(self.slots)
        records = {name: each.record for name, each in self._states.items() if each.record}
        for name, (value, _) in self.facts.items():
            known[name] = name if isinstance(value, Mapping) else value
            records |= {name: value} if isinstance(value, Mapping) else {}
        return known | {f"{name}.{key}": value for name, record in records.items() for key, value in record.items()}

    @property
    def steering(self) -> Known:
        """What branches depend on. A slot that is being asked again keeps its branch open until it is answered."""
        return {**{name: each.former for name, each in self._states.items() if each.former}, **self.known}

    def accept(self, slot: str, value: SlotValue, record: Record | None = None) -> SlotValue | None:
        """Fills a slot, and returns the value that it had before."""
        before = self[slot]
        self.update(
            slot,
            value=value,
            record=record,
            doubt=None,
            unfinished=None,
            reopened=False,
            former=None,
            refused=frozenset(),
        )
        return before.former or before.value

    def reopen(self, slot: str) -> None:
        before = self[slot].value or self[slot].former
        self.clear(slot)
        self.update(slot, reopened=True, former=before)

    def clear(self, slot: str) -> None:
        if old := self._states.get(slot):
            self[slot] = SlotState(held=old.held, search=old.search, refused=old.refused, given_for=old.given_for)

    def withdraw(self, offer: Candidate) -> None:
        for slot, _ in offer:
            if (doubt := self[slot].doubt) and doubt.offer == offer:
                self.update(slot, doubt=None)

    def skip(self, task: Task, subtask: Subtask) -> None:
        self.passed.add(subtask.name)
        for slot in own_slots(task, subtask, self):
            self.update(slot, doubt=None, unfinished=None, reopened=False, former=None, search=Search())

    def items(self, group: str) -> list[Item]:
        return as_list(self[group].value or [])


def home(task: Task, slot: str, form: Form) -> Subtask:
    """The subtask that asks for a slot: the first that requires it, else the first that hears it; in an open branch."""
    if len(askers := task.askers[slot]) < 2:
        return askers[0] if askers else task.subtask()
    steering = form.steering
    return max(askers, key=lambda subtask: (holds(subtask.when, steering), slot in subtask.required))


def own_slots(task: Task, subtask: Subtask, form: Form) -> list[str]:
    slots = list(task.slots)
    if subtask is not task.subtask():
        slots = sorted({*subtask.slots, *subtask.required}, key=slots.index)
    return [slot for slot in slots if home(task, slot, form).name == subtask.name]


def fault(task: Task, constraint: Constraint, slots: Slots) -> tuple[str, str] | None:
    """The slot that breaks a constraint, and the one it was held against.

    Pairs are compared in order, so that a return on an earlier day is caught before its time is known.
    """
    for slot, other in zip(constraint.slots, constraint.others, strict=True):
        if slot not in slots or other not in slots:
            return None
        value, bound = str(slots[slot]), str(slots[other])
        if value != bound:
            kind = task.slots[slot]
            return (slot, other) if constraint.relation == "after" and rank(kind, value) < rank(kind, bound) else None
    return slot, other
