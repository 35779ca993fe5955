"""What a turn's acts make of a form: a value with no doubts is accepted, and any other waits for a yes or a choice."""

from copy import deepcopy
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from dialogue.manager.branches import close_branches, implied, wanted_slots
from dialogue.manager.form import Doubt, Form, home
from dialogue.manager.items import edited_items
from dialogue.manager.question import Kind, Question
from dialogue.slots.calendar import checked_day
from dialogue.slots.strings import is_short
from dialogue.task.model import Slot, SlotValue, Task, as_list
from dialogue.understanding.acts import (
    MISSPELLED,
    Command,
    Deny,
    Inform,
    InformPartly,
    Negate,
    Reopen,
    Unfinished,
    Waive,
)
from dialogue.understanding.policy import heard_twice, is_clear
from dialogue.understanding.result import Understanding

SPELL_AFTER = {"text": 2, "name": 1}  # refusals, from which on the caller is asked to spell


@dataclass
class Effects:
    """What the caller should be told about a turn."""

    accepted: dict[str, SlotValue] = field(default_factory=dict)
    replaced: dict[str, SlotValue] = field(default_factory=dict)  # the old values of those among them that changed
    impossible: dict[str, Unfinished] = field(default_factory=dict)
    turned_down: str | None = None  # a slot whose value was wrong
    unwanted: dict[str, list[str]] = field(default_factory=dict)  # values that the caller ruled out or took away
    confirmed: str | None = None  # a slot whose value the caller has just heard


class Filling:
    """Works on its own copy of the form, which is then in `form`."""

    def __init__(self, task: Task, form: Form, question: Question, today: date) -> None:
        self._task, self._question, self._today = task, question, today
        self._wanted_before, self.form, self.effects = wanted_slots(task, form), deepcopy(form), Effects()

    def take(self, heard: Understanding) -> None:
        slots, form, informs = self._task.slots, self.form, {act.slot: act for act in heard.all(Inform)}
        for act in heard.acts:
            match act:
                case Deny(slot, value) if not (slots[slot].many or slots[slot].group):
                    self.turn_down(slot, value)
                case Reopen(slot) if isinstance(form.slots.get(slot), list):  # it keeps its values, and takes more
                    form.growing.add(slot)
                case Reopen(slot) if not slots[slot].group:
                    form.reopen(slot)
                case Waive(slot) if Question(Kind.ASK, subtask := home(self._task, slot, form)).skippable:
                    form.clear(slot)
                    form.skip(self._task, subtask)
        for kind in slots.values():
            if kind.each:
                self._take_items(kind, informs.get(kind.name), heard)
            elif kind.many and not kind.group:
                self._take_many(kind.name, informs.get(kind.name), heard)
        for inform in (act for act in informs.values() if isinstance(act.value, str)):
            self._take_value(inform, heard.typed)
        for partly in (act for act in heard.all(InformPartly) if act.slot not in informs):
            self._take_unfinished(partly)
        self._follow_links()
        self._stop_growing(heard)
        form.tags.update(heard.tags)

    def accept(self, slot: str, value: SlotValue) -> None:
        before, kind = self.form.accept(slot, value), self._task.slots[slot]
        self.effects.accepted[slot] = value
        if before is not None and before != value:
            self.effects.replaced[slot] = before
        if not value and (kind.each or kind.min):
            self.form.clear(slot)
        elif (kind.each and self._question.subtask) or (kind.many and slot in self._question.slots):
            self.form.growing.add(slot)

    def agree(self, slot: str, value: SlotValue, again: Inform | Command) -> None:
        """A yes to a doubtful value, or the value once more. One that cannot be read back needs no more than that."""
        doubt = self.form.doubts[slot]
        surer = heard_twice(doubt.confidence, again.confidence)
        if self._task.slots[slot].private or (is_clear(again) and surer >= self._task.settings.confirm_below):
            self.accept(slot, value)
        elif isinstance(again, Inform):
            self.form.doubts[slot] = doubt._replace(value=value, rival=None, confidence=surer)

    def turn_down(self, slot: str, value: str | None, for_good: bool = True) -> None:
        """The caller does not want `value`, or with None, whatever was offered."""
        form, doubt = self.form, self.form.doubts.get(slot)
        unwanted = [value] if value else [doubt.value, doubt.rival or doubt.value] if doubt else []
        if form.slots.get(slot) in unwanted and not self._task.looks_up(form.slots):
            form.reopen(slot)
        elif doubt and doubt.value in unwanted:
            del form.doubts[slot]
            form.links.pop(slot, None)
        elif doubt and doubt.rival in unwanted:
            form.doubts[slot] = doubt._replace(rival=None)
        else:
            if form.slots.get(slot) == value:
                form.clear(slot)
            form.excluded.setdefault(slot, []).append(str(value))
            self.effects.unwanted.setdefault(slot, []).append(str(value))
            return
        if for_good and not self._task.slots[slot].secret:
            form.refused.setdefault(slot, set()).update(each for each in unwanted if isinstance(each, str))
        self.effects.turned_down = None if doubt and doubt.offered else slot
        if doubt and doubt.dictated and len(form.refused.get(slot, ())) >= SPELL_AFTER[self._task.slots[slot].type]:
            form.unfinished[slot] = Unfinished(MISSPELLED, {"said": str(doubt.value)})

    def follow_branches(self) -> None:
        """A value that is said ahead of its branch opens it, or is held until it opens."""
        task, form = self._task, self.form
        early = [slot for slot in self.effects.accepted if slot in form.slots and slot not in self._wanted_before]
        for slot in early:
            for other, value in implied(task, slot):
                if other not in form.steering and other not in form.doubts:
                    self.accept(other, value)
                    early.append(other)
                elif form.steering.get(other, value) != value and other not in self.effects.accepted:
                    form.doubts[other] = Doubt(value, asked_for=False)
        close_branches(task, form, self._wanted_before)
        while ready := wanted_slots(task, form) & form.held.keys():
            for slot in ready:
                held = form.held.pop(slot)
                if slot not in form.slots:
                    self.accept(slot, held)
        wanted = wanted_slots(task, form)
        form.held |= {slot: form.slots[slot] for slot in form.slots.keys() - wanted}
        for slot in task.slots.keys() - wanted - form.doubts.keys():
            form.clear(slot)

    def _take_value(self, act: Inform, typed: bool) -> None:
        form, slot = self.form, act.slot
        form.links = {name: link for name, link in (form.links | {slot: act.link}).items() if link}
        form.periods = {name: period for name, period in (form.periods | {slot: act.period}).items() if period}
        if form.slots.get(slot) == act.value:
            self.accept(slot, act.value)
        else:
            self._offer(act, dictated="free-text" in act.doubts and not typed)

    def _offer(self, act: Inform, news: SlotValue | None = None, dictated: bool = False) -> None:
        slot, doubt = act.slot, self.form.doubts.get(act.slot)
        if not act.doubts:
            self.accept(slot, act.value)
        elif doubt and act.value in (doubt.value, doubt.rival):
            self.agree(slot, act.value, act)
        else:
            rival = act.rivals[0][0] if act.rivals and not self._task.slots[slot].private else None
            asked_for = slot in self._question.slots or bool(self._task.slots[slot].each)
            self.form.unfinished.pop(slot, None)
            self.form.doubts[slot] = Doubt(
                act.value,
                act.confidence,
                rival,
                asked_for,
                news=news,
                dictated=dictated,
                by_meaning="near-miss" in act.doubts,
            )

    def _take_many(self, name: str, act: Inform | None, heard: Understanding) -> None:
        said, unwanted = as_list(act.value) if act else [], [no.value for no in heard.all(Deny) if no.slot == name]
        before, doubt = as_list(self.form.slots.get(name, [])), self.form.doubts.get(name)
        kept = as_list(doubt.value) if doubt and unwanted and not said else before
        value = [each for each in dict.fromkeys([*kept, *said]) if each not in unwanted]
        if unwanted:
            self.effects.unwanted[name] = unwanted
        if act:
            self._offer(replace(act, value=value), [each for each in said if each not in before] or said)
        elif value != kept:
            self.accept(name, value)

    def _take_items(self, group: Slot, act: Inform | None, heard: Understanding) -> None:
        form, act = self.form, act or Inform(group.name, [])
        if not (edit := edited_items(self._task, group, form.items(group.name), heard, self._question, form.focus)):
            return
        form.focus = edit.focus
        if edit.missing:
            self.effects.impossible[group.name] = Unfinished("no-such-item", {})
        elif edit.focus is not None:
            form.growing.add(group.name)
        elif edit.items != form.items(group.name):
            doubts = (*act.doubts, "inferred") if edit.guessed else act.doubts
            self._offer(replace(act, value=edit.items, doubts=doubts), edit.changed or None)
        for member in group.each if edit.changed else ():
            form.unfinished.pop(member, None)

    def _stop_growing(self, heard: Understanding) -> None:
        """At "that's all", and when the caller goes on to something else."""
        named = {act.slot for act in heard.acts if isinstance(act, Inform | InformPartly | Deny | Reopen)}
        named = {self._task.slots[name].group or name for name in named}
        if any(answer.done for answer in heard.all(Negate)):
            self.form.growing.clear()
        elif self._question.kind is Kind.MORE and named and self._question.slot not in named:
            self.form.growing.discard(self._question.slot or "")

    def _take_unfinished(self, act: InformPartly) -> None:
        form, slot, unfinished = self.form, act.slot, act.unfinished
        kind, asked_for = self._task.slots[slot], slot in self._question.slots
        if act.doubts and not asked_for:
            return  # too faint a reason to change the subject, or to give up a value
        if act.link and not asked_for:
            form.links[slot] = act.link
            return
        partial = unfinished.problem.startswith("missing-") and unfinished.problem != "missing-reference"
        if kind.many or kind.group or not partial:
            self.effects.impossible[slot] = unfinished
        if kind.many or kind.group:
            return
        if asked_for or slot in form.slots or not partial:
            form.reopen(slot)
        if partial or (asked_for and is_short(kind, unfinished.parts)):
            form.unfinished[slot] = unfinished
        elif (nearest := unfinished.parts.get("nearest")) and not kind.secret:
            form.doubts[slot] = Doubt(nearest, offered=True)

    def _follow_links(self) -> None:
        """A "same place" stays the same place when the other changes."""
        form = self.form
        for slot, link in list(form.links.items()):
            if link.other in self.effects.accepted and link.other in form.slots and slot not in form.doubts:
                value = form.slots[link.other]
                if self._task.slots[slot].type == "date":
                    day = date.fromisoformat(str(value)) + timedelta(link.days)
                    if not isinstance(allowed := checked_day(self._task.slots[slot], day, self._today), str):
                        form.reopen(slot)
                        continue
                    value = allowed
                self.accept(slot, value)
