"""What a turn does to several things ordered: adds one, completes one, changes one or takes one away."""

from copy import deepcopy
from typing import NamedTuple

from dialogue.manager.question import Question
from dialogue.task.model import Item, Slot, Task, as_list
from dialogue.understanding.acts import Deny, Refer, Reopen
from dialogue.understanding.result import Understanding

MOST_ITEMS = 50


class Edit(NamedTuple):
    items: list[Item]
    changed: list[Item]  # the new and the changed among them
    guessed: bool = False  # which item the caller meant
    focus: int | None = None  # an item that was named, with nothing said of it
    missing: bool = False  # an item was named that is not there
    too_many: bool = False


def edited_items(
    task: Task, group: Slot, before: list[Item], heard: Understanding, question: Question, focus: int | None
) -> Edit | None:
    """The items as the turn has changed them, or None if the turn says nothing of these items."""
    said: list[Item] = as_list(heard.slots.get(group.name, []))
    denied = {name: values for name in group.each if (values := [d.value for d in heard.all(Deny) if d.slot == name])}
    mentioned, refer = [act.slot for act in heard.all(Reopen) if act.slot in group.each], heard.first(Refer) or Refer()
    if not (said or denied or mentioned or (refer.position and (before or group.name in question.slots))):
        return None
    items = deepcopy(before)
    named = focus if focus is not None and focus < len(items) else None
    if refer.position:
        if abs(refer.position) > len(items):
            return Edit(items, [], missing=True)
        named = refer.position - 1 if refer.position > 0 else len(items) + refer.position
    target, guessed = (
        _target(task, items, said[0] if said else {}, denied, heard, question) if named is None else (named, False)
    )
    changed = []
    if target is not None:
        singles = [name for name in denied if not task.slots[name].many]
        if refer.removes and not said and (singles or (refer.position and not denied)):
            return Edit([item for number, item in enumerate(items) if number != target], [], guessed)
        if not (said or denied or mentioned):
            return Edit(items, [], focus=target)
        changed.append(items[target])
        _change(items[target], said.pop(0) if said else {}, denied, mentioned)
    new = said[: MOST_ITEMS - len(items)]
    kept, changed = ([_in_order(item, group) for item in each] for each in ([*items, *new], [*changed, *new]))
    return Edit([item for item in kept if item], changed, guessed, too_many=len(new) < len(said))


def _in_order(item: Item, group: Slot) -> Item:
    """An item that has no count is one of its kind."""
    whole = {**({group.count: "1"} if group.count else {}), **item}
    return {name: whole[name] for name in group.each if name in whole}


def _target(
    task: Task, items: list[Item], said: Item, denied: dict[str, list[str]], heard: Understanding, question: Question
) -> tuple[int | None, bool]:
    """The item that the turn's first values are about, if it is no new one; and whether that is a guess."""
    refer = heard.first(Refer) or Refer()
    if not items or (refer.adds and len(as_list(next(iter(heard.slots.values()), []))) < 2 and said):
        return None, False
    singles = {name: value for name, value in said.items() if not task.slots[name].many}
    amends = refer.amends or heard.command == "no"
    if question.item is not None and question.item < len(items):
        asked = items[question.item]
        if amends or all(asked.get(name, value) == value for name, value in singles.items()) or question.slot in said:
            return question.item, False
    holding = [
        n
        for n, item in enumerate(items)
        if denied and all(set(v) & set(as_list(item.get(k, []))) for k, v in denied.items())
    ]
    if holding and not (singles.keys() - denied.keys()):
        return holding[-1], len(holding) > 1
    sharing = [n for n, item in enumerate(items) if any(item.get(name) == value for name, value in singles.items())]
    if sharing and amends:
        return sharing[-1], len(sharing) > 1
    if sharing and refer.definite:  # "the small vegetarian" is no name for any other small one
        named = [n for n in sharing if all(items[n].get(name) == value for name, value in singles.items())]
        return (named[-1], len(named) > 1) if named and (denied or said != singles) else (None, True)
    if (amends and said) or (not singles and (said or heard.all(Reopen))):
        return len(items) - 1, len(items) > 1 and question.subtask is None
    return None, False


def _change(item: Item, said: Item, denied: dict[str, list[str]], mentioned: list[str]) -> None:
    for name in mentioned:
        item.pop(name, None)
    for name, unwanted in denied.items():
        if isinstance(value := item.get(name), list):
            item[name] = [each for each in value if each not in unwanted]
        elif value in unwanted:
            del item[name]
    for name, value in said.items():
        item[name] = value if isinstance(value, str) else list(dict.fromkeys([*as_list(item.get(name, [])), *value]))
