"""What a turn's wishes, and its "later" or "what else?", make of a form's searches."""

from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import replace

from dialogue.manager.candidates import Choices, ordered_part
from dialogue.manager.form import Candidate, Doubt, Form
from dialogue.manager.question import Question
from dialogue.slots.types import rank
from dialogue.slots.wishes import STRICT, Wish, added
from dialogue.task.model import ORDERED_TYPES, Task
from dialogue.understanding.acts import Browse
from dialogue.understanding.parsing.fields import WORDED_TYPES, words_of
from recognizer.interface.settings import LIKELY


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
        is_refused = any(wish.same and wish.negated for wish in wishes)
        if not is_refused and all(not w.order and w.suits(*part) for w, part in zip(wishes, parts, strict=True)):
            return
        form.reopen(slot)
        form.withdraw(offer)  # it was made for the value that is given up
    elif state.doubt and not state.doubt.offer:
        form.update(slot, doubt=None)
    for name in dict.fromkeys([slot, *dict(offer)] if slot in dict(offer) else [slot]):
        form.update(name, search=form[name].search._replace(direction=0, beyond=()))
    form.withdraw(offer if bears_on(task, slot, offer) else ())
    form.update(slot, search=form[slot].search._replace(wishes=added(state.search.wishes, wishes), unsure=unsure))


def settle_references(task: Task, form: Form, before: Form) -> None:
    """Gives "the same time" its value: that of the offer or of the form `before` the turn, or else that of a record."""
    for name, state in list(form.states.items()):
        if any(wish.same for wish in state.search.wishes) and (value := _referent(task, form, before, name)):
            named = (replace(w, same=False, values=frozenset([value])) if w.same else w for w in state.search.wishes)
            form.update(name, search=state.search._replace(wishes=tuple(named)))


def _referent(task: Task, form: Form, before: Form, name: str) -> str | None:
    held = doubt.value if (doubt := before[name].doubt) else before[name].value
    of_records = (
        each.record.get(key)
        for owner, each in form.states.items()
        for key, field in task.slots[owner].fields.items()
        if each.record and field.type == task.slots[name].type and not field.private
    )
    return held if isinstance(held, str) else next(filter(None, of_records), None)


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
        if named and act.direction and (part := ordered_part(task.slots[slot])) and task.slots[slot].fields:
            return add_wishes(task, form, slot, [Wish(part.name, order=-act.direction)])  # "the later one"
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


def browse_by_price(
    task: Task, form: Form, direction: int, question: Question, choices: Callable[[str], Choices]
) -> None:
    """Asks for the next cheaper or dearer record than the one that is offered or taken; with none, for the extreme."""
    names = [*dict(standing_offer(form)), *question.slots, *reversed(list(form.slots))]
    fields = ((name, key, field) for name in names for key, field in task.slots[name].fields.items())
    if not (found := next((each for each in fields if each[2].type == "money" and not each[2].private), None)):
        return
    name, key, field = found
    present = doubt.value if (doubt := form[name].doubt) else form[name].value
    if (price := choices(name).records.get(str(present), {}).get(key)) is None:
        wish = Wish(field.name, order=-direction)
    elif direction > 0:
        wish = Wish(field.name, low=rank(field, price) + STRICT)
    else:
        wish = Wish(field.name, high=rank(field, price) - STRICT)
    add_wishes(task, form, name, [wish, Wish(field.name, order=direction)] if price else [wish])


def recall(task: Task, form: Form, name: str, choices: Choices, words: Set[str], typed: bool) -> None:
    """Looks in a caller's own list for words that were said with the request, before that list had been fetched."""
    slot = task.slots[name]
    worded = {key: each for key, each in slot.fields.items() if each.type in WORDED_TYPES and not each.private}
    named = {each.name: _named_by(words, choices.field_values(key)) for key, each in worded.items()}
    if wishes := [Wish(field, values=frozenset(values)) for field, values in named.items() if values]:
        add_wishes(task, form, name, wishes, unsure=form[name].search.unsure or not typed)
    is_plain_list = slot.type == "list" and not (slot.fields or slot.many or slot.group or slot.private)
    if is_plain_list and len(values := _named_by(words, choices.values or ())) == 1:
        form.update(name, doubt=Doubt(values[0], LIKELY))


def _named_by(words: Set[str], values: Sequence[str]) -> list[str]:
    """Those that have some of these words, unless another has the same and more."""
    found = {value: frozenset(words & {word.lower() for word in (value, *words_of(value))}) for value in values}
    kinds = set(found.values())
    return [value for value, own in found.items() if own and not any(own < other for other in kinds)]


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
