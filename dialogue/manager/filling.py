"""What a turn's acts make of a form: a value with no doubts is accepted, and any other waits for a yes or a choice."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from dialogue.manager import wishing
from dialogue.manager.branches import close_branches, implied, wanted_slots
from dialogue.manager.candidates import Choices
from dialogue.manager.form import Doubt, Form, Search, home
from dialogue.manager.items import MOST_ITEMS, edited_items
from dialogue.manager.question import Kind, Question
from dialogue.slots.calendar import checked_day
from dialogue.slots.strings import is_short
from dialogue.slots.times import both_readings
from dialogue.slots.types import rank
from dialogue.slots.wishes import Wish
from dialogue.task.model import Slot, SlotValue, Task, as_list, owner_of
from dialogue.understanding import acts
from dialogue.understanding.acts import MISSPELLED, Command, Deny, Inform, InformPartly, Prefer, Reopen, Unfinished
from dialogue.understanding.policy import heard_twice, is_clear
from dialogue.understanding.result import Understanding

SPELL_AFTER = {"text": 2, "address": 2, "name": 1, "email": 1}  # refusals, from which on the caller is asked to spell


@dataclass
class Effects:
    """What the caller should be told about a turn."""

    accepted: dict[str, SlotValue] = field(default_factory=dict)
    replaced: dict[str, SlotValue] = field(default_factory=dict)  # the old values of those among them that changed
    repeated: set[str] = field(default_factory=set)  # those among them that the form had already
    impossible: dict[str, Unfinished] = field(default_factory=dict)
    turned_down: str | None = None  # a slot whose value was wrong
    unwanted: dict[str, list[str]] = field(default_factory=dict)  # values that the caller ruled out or took away
    confirmed: set[str] = field(default_factory=set)  # slots whose values the caller has just heard


class Filling:
    """Works on its own copy of the form, which is then in `form`. `choices` gives this caller's for a slot."""

    def __init__(
        self, task: Task, form: Form, question: Question, today: date, choices: Callable[[str], Choices]
    ) -> None:
        self._task, self._question, self._today, self._choices = task, question, today, choices
        self._wanted_before, self.form, self.effects = wanted_slots(task, form), form.copy(), Effects()

    def take(self, heard: Understanding, read_out: Mapping[str, Sequence[str]]) -> None:
        slots, form = self._task.slots, self.form
        wished = {owner_of(act.wish.about) for act in heard.all(Prefer)}
        informs = {act.slot: act for act in heard.all(Inform) if not (act.slot in wished and "limit" in act.doubts)}
        for act in heard.acts:
            match act:
                case Deny(slot, value) if not (slots[slot].many or slots[slot].group):
                    self.turn_down(slot, value)
                case Reopen(slot) if isinstance(form[slot].value, list):  # it keeps its values, and takes more
                    form.update(slot, growing=True)
                case Reopen(slot) if not slots[slot].group:
                    form.reopen(slot)
                    form.update(slot, search=Search())
                case acts.Waive(slot) if Question(Kind.ASK, subtask := home(self._task, slot, form)).skippable:
                    form.clear(slot)
                    form.skip(self._task, subtask)
                case acts.Browse(direction, type="money"):
                    wishing.browse_by_price(self._task, form, direction, self._question, self._choices)
                case acts.Browse():
                    wishing.browse(self._task, form, act, self._question, read_out)
        self._take_wishes([act for act in heard.all(Prefer) if owner_of(act.wish.about) not in informs])
        for kind in slots.values():
            if kind.each:
                self._take_items(kind, informs.get(kind.name), heard)
            elif kind.many and not kind.group:
                self._take_many(kind.name, informs.get(kind.name), heard)
        for inform in (act for act in informs.values() if isinstance(act.value, str)):
            self._take_value(inform, heard.typed, informs)
        limited = {owner_of(act.wish.about) for act in heard.all(Prefer) if not act.wish.vague}
        for partly in (act for act in heard.all(InformPartly) if act.slot not in {*informs, *limited}):
            self._take_unfinished(partly)
        self._follow_links()
        self._stop_growing(heard)
        form.tags.update(heard.tags)

    def accept(self, slot: str, value: SlotValue) -> None:
        kind, form = self._task.slots[slot], self.form
        record = self._choices(slot).records.get(str(value), form[slot].record) if kind.fields else None
        before = form.accept(slot, value, record)
        self.effects.accepted[slot] = value
        if before == value:
            self.effects.repeated.add(slot)
        elif before is not None:
            self.effects.replaced[slot] = before
        if not value and (kind.each or kind.min):
            form.clear(slot)
        elif (kind.each and self._question.subtask) or (kind.many and slot in self._question.slots):
            form.update(slot, growing=True)

    def agree(self, slot: str, value: SlotValue, again: Inform | Command) -> None:
        """A yes to a doubtful value, or the value once more. One that cannot be read back needs no more than that."""
        doubt = self.form.doubts[slot]
        surer = heard_twice(doubt.confidence, again.confidence)
        if self._task.slots[slot].private or (is_clear(again) and surer >= self._task.settings.confirm_below):
            for name, each in doubt.offer or [(slot, value)]:
                self.accept(name, each)
        elif isinstance(again, Inform):
            self.form.update(slot, doubt=doubt._replace(value=value, rival=None, confidence=surer))

    def turn_down(self, slot: str, value: str | None, for_good: bool = True) -> None:
        """The caller does not want `value`, or with None, whatever was offered."""
        form, (filled, doubt) = self.form, (self.form[slot].value, self.form[slot].doubt)
        unwanted = [value] if value else [doubt.value, doubt.rival or doubt.value] if doubt else []
        if doubt and doubt.offer and doubt.value in unwanted:
            wishing.decline(form, doubt.offer)
            return self._rule_out(slot, value) if value else None
        if filled in unwanted and not home(self._task, slot, form).is_query:
            form.reopen(slot)
        elif doubt and doubt.value in unwanted:
            form.update(slot, doubt=None, link=None)
        elif doubt and doubt.rival in unwanted:
            form.update(slot, doubt=doubt._replace(rival=None))
        else:
            if filled == value:
                form.clear(slot)
            self.effects.unwanted.setdefault(slot, []).append(str(value))
            return self._rule_out(slot, str(value))
        if for_good and not self._task.slots[slot].secret:
            form.update(slot, refused=form[slot].refused | {each for each in unwanted if isinstance(each, str)})
        self.effects.turned_down = slot
        if doubt and doubt.dictated and len(form[slot].refused) >= SPELL_AFTER[self._task.slots[slot].type]:
            problem = acts.UNSPELLED if self._task.slots[slot].type == "email" else MISSPELLED
            form.update(slot, unfinished=Unfinished(problem, {"said": str(doubt.value)}))
        return None

    def follow_branches(self) -> None:
        """A value that is said ahead of its branch opens it, or is held until it opens."""
        task, form = self._task, self.form
        early = [slot for slot in self.effects.accepted if slot in form.slots and slot not in self._wanted_before]
        for slot in early:
            for other, value in implied(task, slot):
                if other not in form.steering and not form[other].doubt:
                    self.accept(other, value)
                    early.append(other)
                elif form.steering.get(other, value) != value and other not in self.effects.accepted:
                    form.update(other, doubt=Doubt(value, asked_for=False))
        close_branches(task, form, self._wanted_before)
        while ready := [slot for slot in wanted_slots(task, form) if form[slot].held is not None]:
            for slot in ready:
                held = form[slot].held
                form.update(slot, held=None)
                if held is not None and slot not in form.slots:
                    self.accept(slot, held)
        for slot in form.states.keys() - wanted_slots(task, form):
            if slot in form.slots:
                form.update(slot, held=form[slot].value)
            if not form[slot].doubt:
                form.clear(slot)

    def _rule_out(self, slot: str, value: str) -> None:
        wish = Wish(slot, values=frozenset([value]), negated=True)
        self.form.update(slot, search=self.form[slot].search._replace(wishes=(*self.form[slot].search.wishes, wish)))

    def _take_wishes(self, said: Sequence[Prefer]) -> None:
        """A wish about the time, given at the question for its day, leaves the day to the system."""
        form = self.form
        for slot in dict.fromkeys(owner_of(act.wish.about) for act in said):
            own = [act for act in said if owner_of(act.wish.about) == slot]
            wishing.add_wishes(self._task, form, slot, [act.wish for act in own], any(act.doubts for act in own))
            day = self._task.date_of(slot) or ""
            if day in self._question.slots and not (day in form.slots or form[day].search.wishes):
                is_vague = all(act.wish.vague for act in own)
                form.update(day, search=form[day].search._replace(wishes=(Wish(day, vague=is_vague),)))

    def _take_value(self, act: Inform, typed: bool, others: Mapping[str, Inform]) -> None:
        form, slot, offer = self.form, act.slot, dict(wishing.standing_offer(self.form))
        form.update(slot, link=act.link, period=act.period)
        is_the_offer = all(name in others and others[name].value == value for name, value in offer.items())
        if form[slot].value == act.value:
            self.accept(slot, act.value)
        elif slot in offer and len(offer) > 1 and not is_the_offer and not offer.keys() <= others.keys():
            self._take_half_of_a_pair(act, offer)
        elif not (slot in offer and is_the_offer and slot in self.effects.accepted):
            if wishing.bears_on(self._task, slot, tuple(offer.items())):
                form.withdraw(tuple(offer.items()))
            if offer.get(slot) != act.value:
                form.update(slot, search=Search(offers=form[slot].search.offers))
            self._offer(act, dictated="free-text" in act.doubts and not typed)

    def _take_half_of_a_pair(self, act: Inform, offer: Mapping[str, str]) -> None:
        """A day and a time were offered, and the caller names only one: "how about four?", "Friday is fine"."""
        form, day = self.form, next(iter(offer))
        form.withdraw(tuple(offer.items()))
        if act.slot == day or offer[act.slot] == act.value:
            time = next(name for name in offer if name != day)
            form.update(time, search=form[time].search._replace(wishes=form[time].search.wishes or (Wish(time),)))
        if act.slot == day:
            self._offer(act)
        else:
            stay = Wish(day, near=rank(self._task.slots[day], offer[day]))
            wishing.add_wishes(self._task, form, day, [stay])
            wishing.add_wishes(self._task, form, act.slot, [Wish(act.slot, values=frozenset([str(act.value)]))])

    def _offer(self, act: Inform, news: SlotValue | None = None, dictated: bool = False) -> None:
        slot, doubt = act.slot, self.form[act.slot].doubt
        if not act.doubts:
            self.accept(slot, act.value)
        elif doubt and act.value in (doubt.value, doubt.rival):
            self.agree(slot, act.value, act)
        else:
            rival = act.rivals[0][0] if act.rivals and not self._task.slots[slot].private else None
            asked_for = slot in self._question.slots or bool(self._task.slots[slot].each)
            by_meaning = "near-miss" in act.doubts
            doubt = Doubt(
                act.value, act.confidence, rival, asked_for, news=news, dictated=dictated, by_meaning=by_meaning
            )
            self.form.update(slot, doubt=doubt, unfinished=None)

    def _take_many(self, name: str, act: Inform | None, heard: Understanding) -> None:
        said, unwanted = as_list(act.value) if act else [], [no.value for no in heard.all(Deny) if no.slot == name]
        before, doubt = as_list(self.form[name].value or []), self.form[name].doubt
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
        for no in (no for no in heard.all(Deny) if no.slot in group.each and self._task.slots[no.slot].many):
            is_held = any(no.value in item.get(no.slot, []) for item in form.items(group.name))
            if not is_held and edit.items and not (edit.changed or edit.items)[-1].get(no.slot):
                self.effects.impossible[group.name] = Unfinished("cannot-leave-out", {"said": no.value})
        form.focus = edit.focus
        if edit.too_many:
            self.effects.impossible[group.name] = Unfinished("too-many-items", {"max": str(MOST_ITEMS)})
        if edit.missing:
            self.effects.impossible[group.name] = Unfinished("no-such-item", {})
        elif edit.focus is not None:
            form.update(group.name, growing=True)
        elif edit.items != form.items(group.name):
            doubts = (*act.doubts, "inferred") if edit.guessed else act.doubts
            self._offer(replace(act, value=edit.items, doubts=doubts), edit.changed or None)
        if edit.changed:
            for member in group.each:
                form.update(member, unfinished=None)

    def _stop_growing(self, heard: Understanding) -> None:
        """At "that's all", and when the caller goes on to something else."""
        named = {act.slot for act in heard.acts if isinstance(act, Inform | InformPartly | Deny | Reopen)}
        named = {self._task.slots[name].group or name for name in named}
        if any(answer.done for answer in heard.all(acts.Negate)):
            for slot in list(self.form.states):
                self.form.update(slot, growing=False)
        elif self._question.kind is Kind.MORE and self._question.slot and named and self._question.slot not in named:
            self.form.update(self._question.slot, growing=False)

    def _take_unfinished(self, act: InformPartly) -> None:
        form, slot, unfinished = self.form, act.slot, act.unfinished
        kind, asked_for = self._task.slots[slot], slot in self._question.slots
        offer = wishing.standing_offer(form)
        if act.doubts and not (asked_for or slot in dict(offer)):
            return  # too faint a reason to change the subject, or to give up a value
        if act.link and not asked_for:
            form.update(slot, link=act.link)
            return
        readings = both_readings(unfinished.parts["time"]) if unfinished.problem == "missing-am-pm" else []
        if len(fitting := self._choices(slot).allowed.intersection(readings)) == 1:
            self._take_value(Inform(slot, min(fitting), unfinished.confidence, act.doubts), True, {})
            return
        partial = unfinished.problem.startswith("missing-") and unfinished.problem != "missing-reference"
        if kind.many or kind.group or not partial:
            self.effects.impossible[slot] = unfinished
        if kind.many or kind.group:
            return
        form.withdraw(offer if slot in dict(offer) else ())
        if asked_for or slot in form.slots or not (partial or form[slot].search.wishes):
            form.reopen(slot)
        if partial or (asked_for and is_short(kind, unfinished.parts)):
            form.update(slot, unfinished=unfinished)
        elif (nearest := unfinished.parts.get("nearest")) and not kind.secret:
            wishing.add_wishes(self._task, form, slot, [Wish(slot, near=rank(kind, nearest))])

    def _follow_links(self) -> None:
        """A "same place" stays the same place when the other changes."""
        form = self.form
        for slot, state in list(form.states.items()):
            link = state.link
            if link and link.other in self.effects.accepted and link.other in form.slots and not state.doubt:
                value = form.slots[link.other]
                if self._task.slots[slot].type == "date":
                    day = date.fromisoformat(str(value)) + timedelta(link.days)
                    if not isinstance(allowed := checked_day(self._task.slots[slot], day, self._today), str):
                        form.reopen(slot)
                        continue
                    value = allowed
                self.accept(slot, value)
