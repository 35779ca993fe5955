"""What a turn does to the form, by the confidence in each value.

A sure value is accepted, a doubtful one waits for a yes, and two close rivals wait for a choice. Kawahara, Lee and
Juang (1998, section VII) leave this use of confidence as future work.
"""

from dataclasses import dataclass, field
from datetime import date, timedelta

from dialogue.manager.branches import close_branches, implied, wanted_slots
from dialogue.manager.form import Doubt, Form
from dialogue.manager.items import edited_items
from dialogue.manager.question import Kind, Question
from dialogue.slots.calendar import checked_day
from dialogue.slots.strings import is_short
from dialogue.task.model import Slot, SlotValue, Task, as_list
from dialogue.understanding.result import MISSPELLED, UNSURE, Understanding, Unfinished

CLOSE_RIVAL = 0.5  # a rival is offered as a choice when its confidence is at least this share of the best value's
SPELL_AFTER = 2  # refusals of a free text, from which on the caller is asked to spell


@dataclass
class Effects:
    """What the caller should be told about a turn."""

    accepted: dict[str, SlotValue] = field(default_factory=dict)
    replaced: dict[str, SlotValue] = field(default_factory=dict)  # the old values of those among them that changed
    impossible: dict[str, Unfinished] = field(default_factory=dict)
    turned_down: str | None = None  # a slot whose value was wrong
    unwanted: dict[str, list[str]] = field(default_factory=dict)  # values that the caller ruled out or took away
    confirmed: str | None = None  # a slot whose value the caller has just heard


def heard_twice(first: float, second: float) -> float:
    """The confidence in what was heard two times: it is wrong only if both hearings were."""
    return 1 - (1 - first) * (1 - second)


class Filling:
    """Applies one turn's answer to `form`, and to the values `refused` for each slot."""

    def __init__(self, task: Task, form: Form, refused: dict[str, set[str]], question: Question, today: date) -> None:
        self._task, self._form, self._refused, self._question, self._today = task, form, refused, question, today
        self._sure = task.settings.confirm_below
        self.effects = Effects()

    def take(self, heard: Understanding) -> None:
        slots, form = self._task.slots, self._form
        for name, values in heard.denied.items():
            if not (slots[name].many or slots[name].group):
                for value in as_list(values):
                    self.turn_down(name, value)
        for name in heard.mentioned:
            if name not in heard.slots and not (slots[name].group or self._grows(name)):
                form.reopen(name)
        for slot in slots.values():
            if slot.each:
                self._take_items(slot, heard)
            elif slot.many and not slot.group:
                self._take_many(slot, heard)
        for name, value in heard.slots.items():
            if isinstance(value, str):
                self._take_value(name, value, heard)
        for name, unfinished in heard.unfinished.items():
            if name not in heard.slots:
                self._take_unfinished(name, unfinished, heard)
        self._follow_links()
        self._stop_growing(heard)
        form.tags.update({key: value for key, value in heard.tags.items() if key != "choice"})

    def accept(self, slot: str, value: SlotValue) -> None:
        before = self._form.accept(slot, value)
        self._refused.pop(slot, None)
        self.effects.accepted[slot] = value
        if before is not None and before != value:
            self.effects.replaced[slot] = before
        kind = self._task.slots[slot]
        if not value and (kind.each or kind.min):
            self._form.clear(slot)
        elif (kind.each and self._question.subtask) or (kind.many and slot in self._question.slots):
            self._form.growing.add(slot)

    def agree(self, slot: str, value: SlotValue, confidence: float) -> None:
        """A yes to a doubtful value, or the value once more."""
        doubt = self._form.doubts[slot]
        if heard_twice(doubt.confidence, confidence) >= self._sure:
            self.accept(slot, value)
        else:
            self._form.doubts[slot] = doubt._replace(value=value, rival=None)

    def turn_down(self, slot: str, value: str | None, for_good: bool = True) -> None:
        """The caller does not want `value`, or with None, whatever was offered."""
        form, doubt = self._form, self._form.doubts.get(slot)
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
            self._refused.setdefault(slot, set()).update(each for each in unwanted if isinstance(each, str))
        self.effects.turned_down = None if doubt and doubt.offered else slot
        if doubt and doubt.dictated and len(self._refused.get(slot, ())) >= SPELL_AFTER:
            form.unfinished[slot] = Unfinished(MISSPELLED, {"said": str(doubt.value)})

    def follow_branches(self, wanted_before: set[str]) -> None:
        """A value that is said ahead of its branch opens it, or is held until it opens."""
        task, form = self._task, self._form
        early = [slot for slot in self.effects.accepted if slot in form.slots and slot not in wanted_before]
        for slot in early:
            for other, value in implied(task, slot):
                if other not in form.steering and other not in form.doubts:
                    self.accept(other, value)
                    early.append(other)
                elif form.steering.get(other, value) != value and other not in self.effects.accepted:
                    form.doubts[other] = Doubt(value, UNSURE, asked_for=False)
        close_branches(task, form, wanted_before)
        while ready := wanted_slots(task, form) & form.held.keys():
            for slot in ready:
                held = form.held.pop(slot)
                if slot not in form.slots:
                    self.accept(slot, held)
        wanted = wanted_slots(task, form)
        form.held |= {slot: form.slots[slot] for slot in form.slots.keys() - wanted}
        for slot in task.slots.keys() - wanted - form.doubts.keys():
            form.clear(slot)

    def _take_value(self, slot: str, value: str, heard: Understanding) -> None:
        form = self._form
        form.links.pop(slot, None)
        if slot in heard.links:
            form.links[slot] = heard.links[slot]
        if form.slots.get(slot) == value:
            self.accept(slot, value)
            return
        begun = form.unfinished.get(slot)
        most = begun.confidence if begun and is_short(self._task.slots[slot], begun.parts) else 1.0
        ranked = [(value, min(heard.confidence.get(slot, 0.0), most)), *heard.rivals.get(slot, ())]
        offers = [offer for offer in ranked if heard.typed or offer[0] not in self._refused.get(slot, ())]
        if offers:
            (value, confidence), *rivals = offers
            rival = next((other for other, score in rivals if score >= CLOSE_RIVAL * confidence), None)
            dictated = self._task.slots[slot].type == "text" and not heard.typed
            self._offer(slot, Doubt(value, confidence, rival, slot in self._question.slots, dictated=dictated))

    def _offer(self, slot: str, new: Doubt) -> None:
        """A value that cannot be read back is taken when it has been heard twice."""
        doubt, kind = self._form.doubts.get(slot), self._task.slots[slot]
        if doubt and new.value in (doubt.value, doubt.rival) and kind.type != "text":
            self.agree(slot, new.value, 1.0 if kind.private else new.confidence)
            if slot in self._form.doubts:
                surer = heard_twice(doubt.confidence, new.confidence)
                self._form.doubts[slot] = self._form.doubts[slot]._replace(confidence=surer)
        elif new.confidence >= self._sure and kind.type != "text":
            self.accept(slot, new.value)
        else:
            self._form.unfinished.pop(slot, None)
            self._form.doubts[slot] = new._replace(rival=None) if kind.private else new

    def _take_many(self, slot: Slot, heard: Understanding) -> None:
        name, said = slot.name, as_list(heard.slots.get(slot.name, []))
        unwanted, before = as_list(heard.denied.get(name, [])), as_list(self._form.slots.get(name, []))
        doubt = self._form.doubts.get(name)
        kept = as_list(doubt.value) if doubt and unwanted and not said else before
        value = [each for each in dict.fromkeys([*kept, *said]) if each not in unwanted]
        if unwanted:
            self.effects.unwanted[name] = unwanted
        if said:
            news = [each for each in said if each not in before] or said
            self._offer(name, Doubt(value, heard.confidence[name], asked_for=name in self._question.slots, news=news))
        elif value != kept:
            self.accept(name, value)

    def _take_items(self, group: Slot, heard: Understanding) -> None:
        form = self._form
        edit = edited_items(self._task, group, form.items(group.name), heard, self._question, form.focus)
        if edit is None:
            return
        form.focus = edit.focus
        if edit.missing:
            self.effects.impossible[group.name] = Unfinished("no-such-item", {})
        elif edit.focus is not None:
            form.growing.add(group.name)
        elif edit.items != form.items(group.name):
            confidence = min(heard.confidence.get(group.name, 1.0), UNSURE if edit.guessed else 1.0)
            self._offer(group.name, Doubt(edit.items, confidence, news=edit.changed or None))
        for member in group.each if edit.changed else ():
            form.unfinished.pop(member, None)

    def _grows(self, slot: str) -> bool:
        """Naming a slot with several values opens it for more, and keeps those that it has."""
        if isinstance(self._form.slots.get(slot), list):
            self._form.growing.add(slot)
        return slot in self._form.growing

    def _stop_growing(self, heard: Understanding) -> None:
        """At "that's all", and when the caller goes on to something else."""
        slot = self._question.slot or ""
        moved_on = self._question.kind is Kind.MORE and self.effects.accepted and slot not in self.effects.accepted
        if "done" in heard.remarks or (moved_on and slot not in self._form.doubts):
            self._form.growing.difference_update([slot] if moved_on else list(self._form.growing))

    def _take_unfinished(self, slot: str, unfinished: Unfinished, heard: Understanding) -> None:
        form, kind, asked_for = self._form, self._task.slots[slot], slot in self._question.slots
        if unfinished.confidence < self._sure and not asked_for:
            return  # too faint a reason to change the subject, or to give up a value
        if slot in heard.links and not asked_for:
            form.links[slot] = heard.links[slot]
            return
        partial = unfinished.problem.startswith("missing-") and unfinished.problem != "missing-reference"
        if kind.many or kind.group:
            self.effects.impossible[slot] = unfinished
            return
        if asked_for or slot in form.slots or not partial:
            form.reopen(slot)
        if not partial:
            self.effects.impossible[slot] = unfinished
        if partial or (asked_for and is_short(kind, unfinished.parts)):
            form.unfinished[slot] = unfinished
        elif (nearest := unfinished.parts.get("nearest")) and not kind.secret:
            form.doubts[slot] = Doubt(nearest, 0.5, offered=True)

    def _follow_links(self) -> None:
        """A "same place" stays the same place when the other changes."""
        form = self._form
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
