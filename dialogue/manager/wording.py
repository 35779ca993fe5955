"""Puts the manager's questions and remarks into words, all of which come from the prompts."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from itertools import cycle, islice

from dialogue.base.english import plural
from dialogue.manager.events import Say
from dialogue.manager.form import Form
from dialogue.manager.prompts import Prompts, shipped_prompts
from dialogue.manager.question import Kind, Question
from dialogue.slots.strings import example_code, is_short
from dialogue.slots.types import say as say_value
from dialogue.task.model import Constraint, Item, Slot, Slots, SlotValue, Task, as_list
from dialogue.understanding.acts import Unfinished
from dialogue.understanding.keypad import Keying
from recognizer.lexicon.numbers import ordinal

_PLAIN_QUESTIONS = {
    Kind.REVIEW: "review",
    Kind.CHANGE: "what-to-change",
    Kind.CANCEL: "confirm-cancel",
    Kind.START_OVER: "confirm-start-over",
    Kind.TRANSFER: "confirm-transfer",
    Kind.SAVE_AGAIN: "save-again",
    Kind.ANOTHER_QUERY: "another-query",
}


class Wording:
    """The words for one moment of a call. Any prompt may name a slot of `form`; an empty one reads as its label."""

    def __init__(
        self,
        task: Task,
        prompts: Prompts,
        today: date,
        form: Form,
        topic: Sequence[str] = (),
        offered: Mapping[str, str] | None = None,
    ) -> None:
        """`topic` are the slots that the talk is of, for a prompt that is about none in particular.

        `offered` has a value that this caller may have, for each slot whose choices come from the owner's system.
        """
        self._task, self._prompts, self._today, self._form, self._topic = task, prompts, today, form, topic
        self._offered = {slot: value for slot, value in (offered or {}).items() if not task.slots[slot].private}

    def say(self, key: str, slot: str | None = None, attempt: int = 1, /, **fields: str) -> Say:
        about = [slot] if slot else self._topic
        label = {"label": self._task.slots[about[0]].label} if about else {}
        return self._prompts.say(key, self._fields(label | fields), self._has, about, attempt)

    def say_text(self, template: str, key: str, /, **fields: str) -> Say:
        """Wording that the task file holds outside `prompts`."""
        return self._prompts.say_text(template, key, self._fields(fields), self._has)

    def value(self, slot: str, value: SlotValue) -> str:
        kind = self._task.slots[slot]
        if kind.secret:
            return kind.label
        if isinstance(value, str):
            return say_value(kind, value, self._today)
        said = [each if isinstance(each, str) else self._item(kind, each) for each in value]
        return self.series(said) or self.say("none", slot).text

    def read_back(self) -> Say:
        """Every value, with its label unless it holds that itself, as "dark roast" does."""
        slots, filled = self._task.slots, self._form.slots
        bare = [
            slot for slot in filled if slots[slot].each or slots[slot].label in self.value(slot, filled[slot]).split()
        ]
        return self.say("read-back", values=self._values(filled, bare))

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
        kind, subtask, slot, item = question
        if kind in _PLAIN_QUESTIONS or subtask is None:
            return self.say(_PLAIN_QUESTIONS[kind])
        if slot is None:
            return self.say_text(subtask.prompt, f"ask-{subtask.name}")
        if slot in self._form.doubts:
            return self._about_a_doubt(slot)
        if kind is Kind.MORE:
            return self.say("more" if self._form.focus is None else "what-to-change", slot)
        if unfinished := self._form.unfinished.get(slot):
            short = is_short(self._task.slots[slot], unfinished.parts)
            return self.say("the-rest", slot) if short else self.problem(slot, unfinished)
        if self._task.slots[slot].many and self._form.slots.get(slot):
            return self.say("too-few", slot, min=str(self._task.slots[slot].min))
        group = self._task.slots[slot].group
        if item is not None and group and len(self._form.items(group)) > 1:
            which = f"{' '.join(ordinal(item + 1))} {self._task.slots[group].label}"
            return self.say("ask-item", slot, item=which)
        if (subtask.required or subtask.slots) == (slot,) and not (group and subtask.slots[:-1] != (slot,)):
            return self.say_text(subtask.prompt, f"ask-{subtask.name}")
        return self.say("ask-slot", slot)

    def with_example(self, key: str, question: Question, attempt: int = 1) -> Say:
        """A prompt that may hold something that the caller could say now. A private list gives no example."""
        if (example := self._example(question)) is None and key in ("help", "example"):
            return self.say("help-private", question.slot or question.slots[0])
        return self.say(key, question.slot, attempt if example else 1, example=example or "help")

    def keypad(self, how: Keying) -> Say:
        slot, values = how.slot.name if how.slot else None, how.slot.values if how.slot and how.kind == "menu" else ()
        keys = [self.say("keypad-item", slot, key=str(key), value=value).text for key, value in enumerate(values, 1)]
        return self.say(f"keypad-{how.kind}", slot, choices=self.series(keys, "or"))

    def _about_a_doubt(self, slot: str) -> Say:
        doubt = self._form.doubts[slot]
        if self._task.slots[slot].private:
            return self.say("once-more", slot)
        value = self.value(slot, doubt.news or doubt.value)
        if doubt.rival:
            return self.say("choose", slot, value=value, rival=self.value(slot, doubt.rival))
        key = "confirm-meaning" if doubt.by_meaning else "confirm" if doubt.asked_for else "confirm-slot"
        return self.say("offer" if doubt.offered else key, slot, value=value)

    def _example(self, question: Question) -> str | None:
        kind, subtask, slot, _ = question
        if kind is Kind.CHANGE:
            return self.say("example-change", next(iter(self._form.slots), None)).text
        if kind is Kind.CHOOSE and slot:
            return self.value(slot, self._form.doubts[slot].value)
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
        if any(each.private for each in slots):
            return None
        return ", ".join(map(self._example_value, slots)) or subtask.name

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
                return next(iter(slot.values), slot.label)
            case "number":
                return str(min(max(2, slot.min or 0), 2 if slot.max is None else slot.max))
            case "digits":
                return " ".join(islice(cycle("1234567890"), slot.length[0] if slot.length else 5))
            case "code":
                return " ".join(example_code(slot.pattern or ("AA" + "9" * 40)[: slot.length[0] if slot.length else 6]))
            case "time" if slot.hours:
                return self.value(slot.name, f"{slot.hours[0][0]:%H:%M}")
        return self.say(f"example-{slot.type.replace('_', '-')}", slot.name).text

    def _speaks_for_itself(self, slot: str, value: SlotValue) -> bool:
        """Whether a value could belong to no other slot: "compact", but not "Boston" where there are two places."""
        kind = self._task.slots[slot].type
        alike = [other for other in self._task.slots.values() if other.type == kind and other.name != slot]
        if kind == "list":
            return not any(each.isdigit() or any(each in other.values for other in alike) for each in as_list(value))
        return kind == "items" or (kind in ("date", "month", "time", "money", "duration", "name") and not alike)

    def _has(self, name: str) -> bool | None:
        return self._form.slots.get(name, []) not in ([], "no") if name in self._task.slots else None

    def _fields(self, given: Mapping[str, str]) -> Callable[[str], str | None]:
        def field(name: str) -> str | None:
            if name in given or name not in self._task.slots:
                return given.get(name)
            return (
                self.value(name, self._form.slots[name]) if name in self._form.slots else self._task.slots[name].label
            )

        return field
