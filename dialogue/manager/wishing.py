"""What a turn's wishes, and its "later" or "what else?", make of a form's searches."""

from collections.abc import Mapping, Sequence

from dialogue.manager.form import Candidate, Form
from dialogue.manager.question import Question
from dialogue.slots.types import rank
from dialogue.slots.wishes import Wish, added
from dialogue.task.model import ORDERED_TYPES, Task
from dialogue.understanding.acts import Browse


def standing_offer(form: Form) -> Candidate:
    return next((doubt.offer for doubt in form.doubts.values() if doubt.offer), ())


def bears_on(task: Task, slot: str, offer: Candidate) -> bool:
    """Whether a change to the slot outdates the offer: it is a part of it, or the day or the time of a part."""
    return any(slot in (name, task.date_of(name)) or task.date_of(slot) == name for name, _ in offer)


def decline(form: Form, offer: Candidate) -> None:
    """The search goes on from there, with the same wishes."""
    slot = offer[0][0]
    search = form[slot].search
    form.withdraw(offer)
    form.update(
        slot, search=search._replace(declined=search.declined | {offer}, beyond=offer if search.direction else ())
    )


def add_wishes(task: Task, form: Form, slot: str, wishes: Sequence[Wish], unsure: bool = False) -> None:
    """A value that the form has already stays if it suits them, and they ask for no order."""
    state, offer = form[slot], standing_offer(form)
    if isinstance(state.value, str):
        parts = [
            (task.named[w.about], (state.record or {}).get(w.about.partition(".")[2], state.value)) for w in wishes
        ]
        if all(not wish.order and wish.suits(*part) for wish, part in zip(wishes, parts, strict=True)):
            return
        form.reopen(slot)
    elif state.doubt and not state.doubt.offer:
        form.update(slot, doubt=None)
    for name in dict.fromkeys([slot, *dict(offer)] if slot in dict(offer) else [slot]):
        form.update(name, search=form[name].search._replace(direction=0, beyond=()))
    form.withdraw(offer if bears_on(task, slot, offer) else ())
    form.update(slot, search=form[slot].search._replace(wishes=added(state.search.wishes, wishes), unsure=unsure))


def browse(task: Task, form: Form, act: Browse, question: Question, read_out: Mapping[str, Sequence[str]]) -> None:
    """Moves on from the offer; or else from the value that the form has, or the last of those that were read out."""
    start = standing_offer(form)
    if start:
        decline(form, start)
    elif not (slot := _slot_to_browse(task, form, act, question)):
        return
    elif isinstance(value := form[slot].value, str):
        start = ((slot, value),)
        form.reopen(slot)
        decline(form, start)
    else:
        named = list(read_out.get(slot, ()))
        form.update(slot, search=form[slot].search._replace(wishes=form[slot].search.wishes or (Wish(slot),)))
        if not (named and act.direction):
            return
        start = ((slot, named[-1 if act.direction > 0 else 0]),)
    (lead, value), (last, last_value) = start[0], start[-1]
    is_of_days = act.type == "date" and task.slots[lead].type == "date"
    search = form[lead].search
    wishes = [wish for wish in search.wishes if not (act.direction and wish.near is not None)] or [Wish(lead)]
    if is_of_days and not act.direction:
        wishes.append(Wish(lead, values=frozenset([value]), negated=True))
    direction = act.direction or search.direction
    form.update(
        lead,
        search=search._replace(wishes=tuple(wishes), direction=direction, beyond=start[:1] if is_of_days else start),
    )
    if act.direction and task.slots[last].type == "time":
        kept = tuple(wish for wish in form[last].search.wishes if wish.near is None)
        aim = (
            (Wish(last, near=rank(task.slots[last], last_value) + act.direction * act.minutes),) if act.minutes else ()
        )
        form.update(last, search=form[last].search._replace(wishes=(*kept, *aim)))


def _slot_to_browse(task: Task, form: Form, act: Browse, question: Question) -> str | None:
    """The one that is being asked for, or else the last that was filled and has an order."""

    def suits(name: str) -> bool:
        slot = task.slots[name]
        is_ordered = slot.type in ("date", "time") or any(each.type in ORDERED_TYPES for each in slot.fields.values())
        is_plain = not (slot.many or slot.group or slot.private or slot.prefer == "past")
        return is_plain and (
            slot.type == act.type
            if act.type and not slot.fields
            else is_ordered or (not act.direction and slot.type == "list")
        )

    filled = [name for name in reversed(task.slot_order) if name in form.slots] if act.direction or act.type else []
    return next(filter(suits, [*question.slots, *filled]), None)
