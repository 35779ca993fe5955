"""The form as a screen shows it. Prompts word values for the ear, as in "O K A F O R"; a screen writes "Okafor"."""

import re
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal

from dialogue.manager.branches import wanted_slots
from dialogue.manager.events import Listen
from dialogue.manager.form import Form
from dialogue.manager.script import Script
from dialogue.manager.wording import Wording
from dialogue.slots.types import say
from dialogue.task.model import Slot, Slots, Task, as_list
from dialogue.task.views import view_of

_CHARACTER = "[A-Z0-9]"  # of something that is spelled out


def shown_slots(task: Task, listen: Listen) -> list[str]:
    """The slots of the open branches, in order. The slots of an item are shown with their items."""
    if task.has_flows and not listen.flow:
        return [name for name in task.public(listen.slots) if not task.slots[name].group]
    task = view_of(task, listen.flow)
    wanted = {*wanted_slots(task, Form(dict(listen.slots))), *listen.doubtful}
    return [name for name, slot in task.slots.items() if name in wanted and not (slot.group or slot.secret)]


def asked_slots(task: Task, listen: Listen) -> list[str]:
    """The slots that the question requires, as they are shown."""
    subtasks = view_of(task, listen.flow).subtasks.values()
    required = next((each.required for each in reversed([*subtasks]) if each.written_name == listen.subtask), ())
    return [task.slots[name].group or name for name in required]


def shown_values(script: Script, slots: Slots, today: date, worded: Mapping[str, str] | None = None) -> dict[str, str]:
    """The values as people write them, in the order of the form. `worded` has the records, whose ids say nothing."""
    task = script.task
    words = Wording(task, script.prompts, today, Form())
    return {
        name: as_written(
            (worded or {}).get(name) or words.value(name, slots[name]), written_forms(task, {name: slots[name]}, today)
        )
        for name in (slots if task.has_flows else task.slots)
        if name in slots
    }


def written_forms(task: Task, slots: Slots, today: date) -> dict[str, str]:
    """Maps the spoken form of each value that is written differently to its written form."""
    forms = ((slot, value, _written(slot, value)) for slot, value in _single_values(task, task.public(slots)))
    return {say(slot, value, today): written for slot, value, written in forms if written}


def as_written(text: str, forms: Mapping[str, str]) -> str:
    """Replaces each spoken form in a text, unless it is only a part of a longer spelling or amount."""
    if not forms:
        return text
    spoken = "|".join(map(re.escape, sorted(forms, key=len, reverse=True)))
    before = rf"(?<![\w$])(?<!\d[.,])(?<!\b{_CHARACTER} )(?!(?:(?<=dollars and )|(?<=dollar and ))\d+ cent)"
    after = rf"(?!\w| {_CHARACTER}\b| and \d+ cent)"
    return re.sub(f"{before}(?:{spoken}){after}", lambda found: forms[found[0]], text)


def _single_values(task: Task, slots: Slots) -> Iterator[tuple[Slot, str]]:
    for name, value in slots.items():
        for each in as_list(value):
            if isinstance(each, str):
                yield task.slots[name], each
            else:
                yield from _single_values(task, each)


def _written(slot: Slot, value: str) -> str | None:
    """None for a type whose spoken form reads well, such as a date."""
    if slot.type == "money":
        amount = Decimal(value)
        return f"{'-' if amount < 0 else ''}${abs(amount):,.2f}".removesuffix(".00")
    if slot.type == "spelling" and "name" in f"{slot.name} {slot.label}".lower():
        return value.title()
    return value if slot.type in ("digits", "code", "spelling", "email") else None
