"""Puts the manager's questions and remarks into words, all of which come from the prompts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import cycle, islice

from dialogue.base.english import plural
from dialogue.manager.candidates import Choices
from dialogue.manager.events import Role, Say
from dialogue.manager.form import Candidate, Form
from dialogue.manager.prompts import Prompts, filled, needed, shipped_prompts
from dialogue.manager.question import Kind, Question
from dialogue.slots.conditions import Known
from dialogue.slots.lists import SEVERAL_NAMES, names_in
from dialogue.slots.strings import example_code, is_short
from dialogue.slots.types import say as say_value
from dialogue.task.model import (
    FLOW,
    MENU,
    Constraint,
    Item,
    Record,
    Slot,
    Slots,
    SlotValue,
    Subtask,
    Task,
    as_list,
    owner_of,
    placeholders,
)
from dialogue.task.steps import hint_in
from dialogue.understanding.acts import Unfinished
from dialogue.understanding.parsing.keypad import MENU_KEYS, Keying
from recognizer.lexicon.numbers import ordinal

MOST_REQUESTS_NAMED = 6
_PLAIN_QUESTIONS = {
    Kind.REVIEW: "review",
    Kind.CHANGE: "what-to-change",
    Kind.CANCEL: "confirm-cancel",
    Kind.START_OVER: "confirm-start-over",
    Kind.TRANSFER: "confirm-transfer",
    Kind.SAVE_AGAIN: "save-again",
    Kind.ANYTHING_ELSE: "another-query",
}


@dataclass(frozen=True)
class Draft(Say):
    """Wording that names facts. Its `text` is what is said if they cannot be had, and may be empty."""

    facts: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()  # the facts and fields outside [brackets]
    finish: Callable[[Known], Say] | None = None
    is_vital: bool = False  # its request cannot go on without it

    def __deepcopy__(self, memo: object) -> "Draft":
        return self


class Wording:
    """The words for one moment of a call. Any prompt may name a slot of `form`; an empty one reads as its label."""

    def __init__(
        self,
        task: Task,
        prompts: Prompts,
        today: date,
        form: Form,
        topic: Sequence[str] = (),
        choices: Mapping[str, Choices] | None = None,
    ) -> None:
        """`topic` are the slots that the talk is of, for a prompt that is about none in particular.

        `choices` are those that the owner's system has given for this caller.
        """
        self._task, self._prompts, self._today, self._form, self._topic = task, prompts, today, form, topic
        self._choices = choices or {}
        self._offered = {n: c.values[0] for n, c in self._choices.items() if c.values and not task.slots[n].private}

    def say(self, key: str, slot: str | None = None, attempt: int = 1, /, **fields: str) -> Say:
        return self.say_as("remark", key, slot, attempt, **fields)

    def say_as(self, role: Role, key: str, slot: str | None = None, attempt: int = 1, /, **fields: str) -> Say:
        about = [slot] if slot else [name for name in self._topic if name in self._task.slots]
        fields = ({"label": self._task.named[about[0]].label} if about else {}) | fields
        template = self._prompts.template(key, about, attempt)
        hint = hint_in(template.text) if role == "question" else ""
        said = self._said(template.text, template.key, fields, role, hint)
        if isinstance(said, Draft):
            return replace(said, text=self._text(template.shipped, fields, {}), is_vital=role == "read-back")
        return said

    def say_text(self, template: str, key: str, role: Role = "remark", /, **fields: str) -> Say:
        """Wording that the task file holds outside `prompts`."""
        return self._said(template, key, fields, role, "")

    def step(self, template: str, key: str, role: Role = "message", hint: str = "", /, **fields: str) -> Say:
        """The words of a step, whose request fails if its facts cannot be had."""
        said = self._said(template, key, fields, role, hint)
        return replace(said, is_vital=True) if isinstance(said, Draft) else said

    def record(self, slot: Slot, record: Record) -> str:
        said = {
            key: self.part(slot.fields[key], value) for key, value in record.items() if not slot.fields[key].private
        }
        return filled(slot.show, lambda key: said.get(key, self.say("unknown").text), said.__contains__)

    def part(self, slot: Slot, value: SlotValue) -> str:
        """The value of a fact or a field."""
        return self.series([say_value(slot, each, self._today) for each in as_list(value)])

    def candidate(self, candidate: Candidate) -> str:
        said = [self.value(slot, value) for slot, value in candidate]
        return self.say("day-at-time", day=said[0], time=said[1]).text if said[1:] else said[0]

    def value(self, slot: str, value: SlotValue) -> str:
        kind = self._task.slots[slot]
        if kind.secret:
            return kind.label
        if kind.fields and isinstance(value, str):
            record = self._form[slot].record if self._form[slot].value == value else None
            records = self._choices[slot].records if slot in self._choices else {}
            record = record or records.get(value) or kind.records.get(value)
            return self.record(kind, record) if record else kind.label
        if isinstance(value, str):
            return say_value(kind, value, self._today)
        said = [each if isinstance(each, str) else self._item(kind, each) for each in value]
        return self.series(said) or self.say("none", slot).text

    def read_back(self) -> Say:
        """Every value, with its label unless it holds that itself, as "dark roast" does."""
        slots, values = self._task.slots, self._form.slots
        bare = [
            name for name in values if slots[name].each or slots[name].label in self.value(name, values[name]).split()
        ]
        return self.say_as("read-back", "read-back", values=self._values(values, bare))

    def values(self, values: Slots, asked: Sequence[str] = ()) -> str:
        """Values, each with its label unless it speaks for itself or is the one answer to what was `asked`."""
        bare = [slot for slot, value in values.items() if self._speaks_for_itself(slot, value)]
        return self._values(values, [*bare, *asked] if len(values) == 1 else bare)

    def series(self, items: Sequence[str], joint: str = "and") -> str:
        """Items as one says a list, with semicolons between those that have commas or lists of their own."""
        if len(items) < 2:
            return "".join(items)
        if any(", " in item or " with " in item for item in items[:-1]):
            return self.say(joint, first="; ".join(items[:-1]) + ";", last=items[-1]).text
        return self.say(joint, first=", ".join(items[:-1]), last=items[-1]).text

    def problem(self, slot: str, unfinished: Unfinished) -> Say:
        """The question about a partial value, or what is wrong with an impossible one."""
        key, parts = unfinished.problem if unfinished.problem in shipped_prompts() else "invalid", unfinished.parts
        if self._task.slots[slot].secret:
            key, parts = (
                "secret-length" if key == "wrong-length" else "invalid",
                {k: parts.get(k, "") for k in ("count", "length")},
            )
        return self.say(key, slot, **parts)

    def objection(self, constraint: Constraint, number: int, slot: str, other: str) -> Say:
        if constraint.say:
            return self.say_text(constraint.say, f"constraint-{number}")
        if constraint.relation == "after":
            return self.say("must-be-after", slot, other=self.value(other, self._form.slots[other]))
        return self.say("must-differ", slot, other_label=self._task.slots[other].label)

    def choices(self, slot: str, values: Sequence[str]) -> Say:
        return self.say("choices", slot, choices=self.series([self.value(slot, value) for value in values], "or"))

    def list_asked_for(self, question: Question) -> Slot | None:
        slots = [self._task.slots[name] for slot in question.slots for name in self._task.slots[slot].each or (slot,)]
        lists = list({slot.name: slot for slot in slots if slot.type == "list" and not slot.private}.values())
        required = question.subtask.required if question.subtask else ()
        lists = [slot for slot in lists if slot.name in required and not slot.group] or lists
        return lists[0] if len(lists) == 1 else None

    def question(self, question: Question) -> Say:
        kind, subtask, slot, item, field = question
        if kind in _PLAIN_QUESTIONS or subtask is None:
            return self.say_as("question", _PLAIN_QUESTIONS[kind])
        if slot is None:
            return self.prompt(subtask)
        state, described = self._form[slot], self._task.slots[slot]
        if state.doubt:
            return self._about_a_doubt(slot)
        if field:
            return self.say_as("question", "which-one", slot, field=described.fields[field].label)
        if kind is Kind.MORE:
            return self.say_as("question", "more" if self._form.focus is None else "what-to-change", slot)
        if state.unfinished and is_short(described, state.unfinished.parts):
            return self.say_as("question", "the-rest", slot)
        if state.unfinished and state.unfinished.problem == SEVERAL_NAMES:
            names = self.series(names_in(state.unfinished.parts), "or")
            return self.say_as("question", SEVERAL_NAMES, slot, choices=names)
        if state.unfinished:
            return replace(self.problem(slot, state.unfinished), role="question")
        if described.many and state.value:
            return self.say_as("question", "too-few", slot, min=str(described.min))
        group = described.group
        if item is not None and group and len(self._form.items(group)) > 1:
            which = f"{' '.join(ordinal(item + 1))} {self._task.slots[group].label}"
            return self.say_as("question", "ask-item", slot, item=which)
        if (subtask.required or subtask.slots) == (slot,) and not (group and subtask.slots[:-1] != (slot,)):
            return self.prompt(subtask)
        return self.say_as("question", "ask-slot", slot)

    def prompt(self, subtask: Subtask) -> Say:
        if subtask.flow == MENU:
            return self.say_as("question", "menu")
        return self.step(subtask.prompt, f"ask-{subtask.name}", "question", subtask.hint)

    def with_example(self, key: str, question: Question, attempt: int = 1) -> Say:
        """A prompt that may hold something that the caller could say now. A private list gives no example."""
        if self._task.flow == MENU and key == "help" and question.kind is not Kind.CONFIRM:
            return self.choices(FLOW, list(self._task.slots[FLOW].values)[:MOST_REQUESTS_NAMED])
        if (example := self._example(question)) is None and key in ("help", "example"):
            slot = self._task.slots[question.slot or question.slots[0]]
            return self.say("help-text" if slot.type == "text" and not slot.private else "help-private", slot.name)
        return self.say(key, question.slot, attempt if example else 1, example=example or "help")

    def keypad(self, how: Keying) -> Say:
        slot = how.slot.name if how.slot else None
        values = [self.value(slot, value) for value in how.values[:MENU_KEYS]] if slot and how.kind == "menu" else []
        keys = [self.say("keypad-item", slot, key=str(key), value=value).text for key, value in enumerate(values, 1)]
        return self.say(f"keypad-{how.kind}", slot, choices=self.series(keys, "or"))

    def _about_a_doubt(self, slot: str) -> Say:
        doubt = self._form.doubts[slot]
        if self._task.slots[slot].private:
            return self.say_as("question", "once-more", slot)
        if doubt.offer:
            return self.say_as("question", "offer", slot, value=self.candidate(doubt.offer))
        value = self.value(slot, doubt.news or doubt.value)
        if doubt.rival:
            return self.say_as("question", "choose", slot, value=value, rival=self.value(slot, doubt.rival))
        is_paraphrase = doubt.by_meaning or self._task.flow == MENU or self._task.slots[slot].fields
        key = "confirm-meaning" if is_paraphrase else "confirm" if doubt.asked_for else "confirm-slot"
        return self.say_as("question", key, slot, value=value)

    def _example(self, question: Question) -> str | None:
        kind, subtask, slot, *_ = question
        if kind is Kind.CHANGE:
            return self.say("example-change", next(iter(self._form.slots), None)).text
        if kind is Kind.CHOOSE and slot and (doubt := self._form[slot].doubt):
            return self.value(slot, doubt.value)
        if kind is Kind.MORE:
            return self.say("example-more").text
        if subtask is None or kind is Kind.CONFIRM:
            return self.say("example-yes-no").text
        names = [slot] if slot else subtask.required or subtask.slots[:1]
        if subtask.example and (slot is None or subtask.required == (slot,)) and self._offered.keys().isdisjoint(names):
            return subtask.example
        slots = [
            self._task.slots[self._task.slots[name].each[-1] if self._task.slots[name].each else name] for name in names
        ]
        if any(each.private or (each.type == "text" and not self._has_own("example-text", each)) for each in slots):
            return None
        return ", ".join(map(self._example_value, slots)) or subtask.name

    def _has_own(self, key: str, slot: Slot) -> bool:
        template = self._prompts.template(key, [slot.name], 1)
        return template.text != template.shipped

    def _item(self, group: Slot, item: Item) -> str:
        """As in "2 small margherita pizzas with ham and olives"."""
        count, slots = str(item.get(group.count or "", "1")), self._task.slots
        kinds = [str(value) for name, value in item.items() if slots[name].type == "list" and not slots[name].many]
        extras = [each for name, value in item.items() if slots[name].many for each in as_list(value)]
        extras += [
            self.say("labelled", name, value=self.value(name, value)).text
            for name, value in item.items()
            if slots[name].type != "list" and name != group.count
        ]
        own = [name for name in item if slots[name].label == group.label and slots[name].type == "list"]
        noun = str(item[own[0]]) if own else group.label  # a coke is a drink, so it is no "coke drink"
        kind = [*(each for each in kinds if each != noun), noun if count == "1" or noun.endswith("s") else plural(noun)]
        said = self.say("item", group.name, count=count, kind=" ".join(kind)).text
        return self.say("item-with", group.name, item=said, extras=self.series(extras)).text if extras else said

    def _values(self, values: Slots, bare: Sequence[str]) -> str:
        said = {slot: self.value(slot, values[slot]) for slot in self._task.slots if slot in self._task.public(values)}
        return self.series(
            [t if slot in bare else self.say("labelled", slot, value=t).text for slot, t in said.items()]
        )

    def _example_value(self, slot: Slot) -> str:
        if slot.name in self._offered:
            return self.value(slot.name, self._offered[slot.name])
        match slot.type:
            case "list":
                return self.value(slot.name, next(iter(slot.values or slot.records), slot.label))
            case "number":
                return str(min(max(2, slot.min or 0), 2 if slot.max is None else slot.max))
            case "digits":
                return " ".join(islice(cycle("1234567890"), slot.length[0] if slot.length else 5))
            case "code":
                return " ".join(example_code(slot.pattern or ("AA" + "9" * 40)[: slot.length[0] if slot.length else 6]))
            case "address" if slot.streets:
                return f"12 {min(slot.streets)}"
            case "time" if slot.hours:
                return self.value(slot.name, f"{slot.hours[0][0]:%H:%M}")
        return self.say(f"example-{slot.type.replace('_', '-')}", slot.name).text

    def _speaks_for_itself(self, slot: str, value: SlotValue) -> bool:
        """Whether a value could belong to no other slot: "compact", but not "Boston" where there are two places."""
        kind = self._task.slots[slot].type
        alike = [other for other in self._task.slots.values() if other.type == kind and other.name != slot]
        if kind == "list":
            return bool(self._task.slots[slot].fields) or not any(
                each.isdigit() or any(each in other.values for other in alike) for each in as_list(value)
            )
        return kind == "items" or (
            kind in ("date", "month", "time", "money", "duration", "name", "email") and not alike
        )

    def _said(self, template: str, key: str, fields: Mapping[str, str], role: Role, hint: str) -> Say:
        """A recording stands in only for wording that never varies."""

        def facts_among(names: Sequence[str]) -> tuple[str, ...]:
            return tuple(name for name in names if name not in fields and owner_of(name) in self._task.facts)

        def finish(facts: Known, words: Wording = self) -> Say:
            text, end = (words._text(each, fields, facts) for each in (template, hint))
            recording = self._prompts.recording(key) if text == template else None
            return Say(text, key, recording, role, end if text.endswith(end) else "")

        if not (facts := facts_among(placeholders(template))):
            return finish({})
        now = Wording(self._task, self._prompts, self._today, self._form.copy(), self._topic, self._choices)
        named = tuple(dict.fromkeys(map(owner_of, facts)))
        return Draft("", key, None, role, "", named, facts_among(needed(template)), lambda known: finish(known, now))

    def _text(self, template: str, given: Mapping[str, str], facts: Known) -> str:
        def value_of(name: str) -> SlotValue | None:
            owner, _, key = name.partition(".")
            if owner in self._task.facts:
                return facts.get(name)
            return (self._form[owner].record or {}).get(key) if key else self._form[name].value

        def has(name: str) -> bool | None:
            is_named = name in self._task.named or name in self._task.labels
            return value_of(name) not in (None, [], "no") if is_named else None

        def field(name: str) -> str | None:
            if name in given or name not in self._task.named:
                return given.get(name, self._task.labels.get(name, name.replace("_", " ")))
            slot, value = self._task.named[name], value_of(name)
            if value is None:
                return slot.label if name in self._task.slots else self.say("unknown").text
            if name in self._task.slots:
                return self.value(name, value)
            record = {key: each for key in slot.fields if isinstance(each := facts.get(f"{name}.{key}"), str)}
            return self.record(slot, record) if slot.fields else self.part(slot, value)

        return filled(template, field, has)
