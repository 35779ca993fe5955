"""All that the manager knows of one call. Only `transitions` changes it.

State lives with what it belongs to: `State` with the call, `Request` with one thing that the caller wants, and
`SlotState` with one slot of that request's form.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple

from dialogue.manager.candidates import Choices
from dialogue.manager.events import Consult, End, Hook, Save, SavedForm, Say
from dialogue.manager.filling import Effects
from dialogue.manager.form import Form, SlotState
from dialogue.manager.question import Kind, Question
from dialogue.manager.script import Script
from dialogue.manager.wording import Wording
from dialogue.task.model import FLOW, MENU, Flow, Slots, SlotValue, Task, Transfer
from dialogue.understanding.acts import Opening


@dataclass(frozen=True)
class Wait:
    """Go on listening, without asking again."""


Step = Question | Wait | Consult | Save | End


class Served(NamedTuple):
    """A request that has ended, which the caller may follow up."""

    flow: str
    form: Form
    results: Mapping[str, Sequence[str]]  # the values that were read out, by slot
    is_saved: bool = False


@dataclass
class Request:
    """One thing that the caller wants, with its own form and approvals. The menu is a request too."""

    flow: str
    number: int
    form: Form = field(default_factory=Form)
    history: list[Form] = field(default_factory=list)  # the form before each answer, for "go back"
    echoed: dict[str, SlotValue] = field(default_factory=dict)  # taken in the last turn; a bare "no" takes them back
    vetted: dict[str, SlotValue] = field(default_factory=dict)  # values that the owner's system has nothing against
    form_seen: Slots = field(default_factory=dict)  # the form when those were last held against it
    choices: dict[tuple[str, str | None], Choices] = field(default_factory=dict)  # by slot, and by a day that is tried
    read_out: dict[str, Sequence[str]] = field(default_factory=dict)  # the values last named for a slot, in order
    told: dict[str, Slots] = field(default_factory=dict)  # each message that was given, with the answers before it
    read_back_unheard: bool = False
    saving: bool = False  # the caller has said yes to the form as it stands
    is_saved: bool = False
    finished: bool = False  # only its last words are left to say
    dropped: bool = False  # the owner's systems have failed it
    announced: str | None = None  # the jump whose words have been said
    follows: Served | None = None
    page: int = 0  # of the results of the look-up that it follows
    is_greeted: bool = False  # "anything else?" has been asked
    openings: list[Opening] = field(default_factory=list)  # of the menu: the values said with each possible request
    opening: Opening | None = None  # the words that asked for it
    recalled: set[str] = field(default_factory=set)  # slots whose choices have been held against those words
    started_at: int = 0  # the number of the turn that asked for it
    left_at: Question | None = None  # the question that was open when it was put aside


@dataclass
class Shared:
    """What outlives a request: the state of the flows that others need, and the slots that are kept."""

    slots: dict[str, SlotState] = field(default_factory=dict)
    vetted: dict[str, SlotValue] = field(default_factory=dict)
    passed: set[str] = field(default_factory=set)
    told: dict[str, Slots] = field(default_factory=dict)
    kept: dict[str, SlotState] = field(default_factory=dict)


@dataclass
class Speech:
    """What is still to be said, in this order. It is held back until the owner's systems have had their say on it."""

    ready: list[Say] = field(default_factory=list)
    remarks: list[Say] = field(default_factory=list)
    effects: Effects = field(default_factory=Effects)
    news: list[Say] = field(default_factory=list)
    step: Question | Wait | End | None = None  # that follows, once it is known and only facts are awaited
    failed: set[str] = field(default_factory=set)  # facts that could not be fetched in this turn
    jumps: int = 0


class Leaving(NamedTuple):
    """A transfer that is under way. If nobody is there, the call goes on, or ends with the prompt `parting`."""

    transfer: Transfer
    parting: str | None = None
    ends_flow: bool = False


@dataclass
class State:
    script: Script  # may be replaced between turns by that of the same task with other lists
    today: date
    hooks: frozenset[Hook]
    keypad: bool
    question: Question
    stack: list[Request]  # the last is being served
    waiting: list[Opening] = field(default_factory=list)  # requests that wait their turn
    shared: Shared = field(default_factory=Shared)
    saved: list[SavedForm] = field(default_factory=list)
    begun: list[str] = field(default_factory=list)  # the flow of each request that was begun
    served: int = 0  # requests that were carried through
    requests: int = 0  # in all
    speech: Speech = field(default_factory=Speech)
    last_said: Sequence[Say] = ()
    last_messages: Sequence[Say] = ()  # the latest answers or code, which "repeat" gives between requests
    last_question: Sequence[Say] = ()  # with its read-back
    last_served: Served | None = None
    consulting: Consult | None = None
    leaving: Leaving | None = None
    parting: bool = False  # the caller has taken leave, so nothing more is asked
    now: datetime | None = None
    question_unheard: bool = False  # the caller cut it short, and it has not been asked again
    is_spoken: bool = False  # the last turn was speech, and not typing, keys or silence
    on_hold: bool = False  # the caller has asked for a moment
    failures: Counter[str] = field(default_factory=Counter)  # by prompt key, since the last turn that was understood
    strikes: Counter[str] = field(default_factory=Counter)  # failed hooks and wrong secrets, over the whole call
    last_command: tuple[object, float] = (None, 0.0)  # with its question; and its confidence
    turns: int = 0
    stalled: int = 0  # turns in a row that have added nothing
    end: End | None = None

    @property
    def request(self) -> Request:
        return self.stack[-1]

    @property
    def form(self) -> Form:
        return self.request.form

    @property
    def task(self) -> Task:
        """The part that the present request can hear and say."""
        return self.script.view(self.request.flow)

    @property
    def flow(self) -> Flow:
        return self.script.task.flows[self.request.flow]

    @property
    def flow_name(self) -> str | None:
        """As hooks and programs get it."""
        return None if self.request.flow in ("", MENU) else self.request.flow

    @property
    def words(self) -> Wording:
        choices = {slot: each for (slot, day), each in self.request.choices.items() if not day}
        return Wording(
            self.task, self.script.prompts_of(self.request.flow), self.today, self.form, self.question.slots, choices
        )

    def words_of(self, served: Served) -> Wording:
        return Wording(self.script.view(served.flow), self.script.prompts_of(served.flow), self.today, served.form)

    @property
    def is_idle(self) -> bool:
        """Whether all that the caller asked for has been dealt with."""
        is_between = self.request.follows and self.request.flow in ("", MENU)
        return bool(is_between) and len(self.stack) == 1 and not self.waiting and self.form == Form()

    @property
    def is_final(self) -> bool:
        """Whether a yes to the question cannot be undone."""
        if self.question.kind in (Kind.ASK, Kind.CONFIRM):
            return any(slot in self.task.consents for slot in self.question.slots)
        return self.question.kind in (Kind.REVIEW, Kind.SAVE_AGAIN, Kind.CANCEL, Kind.START_OVER)

    @property
    def slots(self) -> dict[str, SlotValue]:
        """The form's values, in the order of the task."""
        filled = self.form.slots
        return {slot: filled[slot] for slot in self.task.slots if slot in filled and not self._is_the_menus(slot)}

    @property
    def last_slots(self) -> dict[str, SlotValue]:
        """The present request's or, between requests, those of the one before."""
        if not (self.is_idle and self.request.follows):
            return self.slots
        filled = self.request.follows.form.slots
        return {slot: filled[slot] for slot in self.script.task.slots if slot in filled}

    @property
    def doubtful(self) -> dict[str, SlotValue]:
        return {slot: doubt.value for slot, doubt in self.form.doubts.items()}

    @property
    def records(self) -> dict[str, str]:
        """The words for each record that is in the form or awaits a yes, since its id says nothing to a reader."""
        slots, held = self.task.slots, self.slots | self.doubtful
        return {n: self.words.value(n, value) for n, value in held.items() if slots[n].fields and not slots[n].private}

    @property
    def misses(self) -> int:
        """The misses at this question: turns that were not understood, and values that were turned down."""
        return self.failures.total() + sum(len(self.form[slot].refused) for slot in self.question.slots)

    def choices(self, slot: str, day: str | None = None) -> Choices:
        """What this caller may have: the owner's system's answer, or else the task's own list or table."""
        given = self.request.choices.get((slot, day))
        return given if given and given.values is not None else self.script.own_choices(slot)

    def say(self, key: str, slot: str | None = None, /, **fields: str) -> None:
        self.speech.news.append(self.words.say(key, slot, **fields))

    def _is_the_menus(self, slot: str) -> bool:
        return slot == FLOW and self.request.flow == MENU
