"""The part of a task that one flow can hear and say. A turn then costs the same, however many flows there are."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from weakref import WeakKeyDictionary

from dialogue.task.model import MENU, OPENING, Lookup, Slot, Subtask, Task, owner_of, placeholders
from dialogue.task.steps import with_groups
from dialogue.task.wordings import names_used
from recognizer.grammar.expression import Expr, RuleRef, SlotRef, Tag, walk

_views: "WeakKeyDictionary[Task, dict[str, Task]]" = WeakKeyDictionary()


def view_of(task: Task, flow: str | None) -> Task:
    """It has the steps of the flows that this one needs, and then its own. None is the menu."""
    if task.flow is not None:
        return task
    known, flow = _views.setdefault(task, {}), flow or MENU
    return known.get(flow) or known.setdefault(flow, _view(task, flow))


def _view(task: Task, name: str) -> Task:
    flow = task.flows[name]
    steps = tuple(step for part in (*flow.needs, name) for step in task.flows[part].steps)
    asking = [step for step in steps if isinstance(step, Subtask)]
    said = {owner_of(each) for texts in flow.prompts.values() for text in texts for each in placeholders(text)}
    names = {slot for each in asking for slot in (*each.slots, *each.required, *slots_in(each.sentences, task))}
    names |= {
        *slots_in(flow.phrases, task),
        *(slot for step in steps if isinstance(step, Lookup) for slot in step.match),
    }
    names |= {each for each in said.union(*map(names_used, steps)) if each in task.slots and task.slots[each].keep}
    anywhere = [p for p in task.anywhere if all(s in names or not task.askers[s] for s in slots_in([p], task))]
    names.update(slots_in(anywhere, task) if asking and name != MENU else ())
    names.update(with_groups(tuple(names), task.slots))
    names.update(*(task.slots[each].each for each in list(names)))
    first_asked = {slot: place for place, each in reversed(list(enumerate(asking))) for slot in each.required}
    in_order = sorted(task.slots.items(), key=lambda item: first_asked.get(item[0], len(asking)))  # as it is read back
    slots = {
        key: replace(slot, same_as={other: ways for other, ways in slot.same_as.items() if other in names})
        for key, slot in in_order
        if key in names
    }
    own_prompts = {key: texts for part in flow.needs for key, texts in task.flows[part].prompts.items() if "." in key}
    return replace(
        task,
        flow=name,
        slots=slots,
        steps=steps,
        labels={key: each.label for key, each in task.named.items() if owner_of(key) not in (*slots, *task.facts)},
        opening=None if name == MENU else _opening(task, name, asking, slots),
        anywhere=tuple(phrase for phrase in anywhere if names.issuperset(slots_in([phrase], task))),
        fillers=(*task.fillers, *(phrase for phrase in flow.phrases if not slots_in([phrase], task))),
        prompts={**task.prompts, **own_prompts, **flow.prompts},
        constraints=tuple(each for each in task.constraints if names.issuperset((*each.slots, *each.others))),
    )


def _opening(task: Task, flow: str, asking: list[Subtask], slots: Mapping[str, Slot]) -> Subtask:
    """Other subtasks' phrases are heard anywhere. Here, so are those of strings that have a fixed length."""

    def is_told_by_its_length(name: str) -> bool:
        slot = slots[name]
        is_fixed = slot.type == "phone" or (slot.type in ("digits", "code") and bool(slot.length or slot.pattern))
        return is_fixed and not slot.secret

    strings = [p for each in asking for p in each.phrases if any(map(is_told_by_its_length, slots_in([p], task)))]
    phrases = (*(phrase for phrase in task.flows[flow].phrases if slots_in([phrase], task)), *strings)
    if queries := [each for each in asking if each.is_query and not each.required]:
        phrases += queries[0].phrases
    own = with_groups(slots_in(phrases, task), slots)
    return Subtask(OPENING, "", phrases, own, (), flow=flow, is_open=True, is_query=bool(queries))


def slots_in(templates: Iterable[Expr], task: Task) -> tuple[str, ...]:
    """The slots that the templates can fill, also by way of rules and tags."""
    found, seen, pending = dict[str, None](), set[str](), list(templates)
    while pending:
        for part in walk(pending.pop()):
            if isinstance(part, RuleRef) and part.name in task.rules and part.name not in seen:
                seen.add(part.name)
                pending.append(task.rules[part.name])
            elif isinstance(part, SlotRef | Tag):
                found[part.name if isinstance(part, SlotRef) else part.key] = None
    return tuple(name for name in found if name in task.slots)
