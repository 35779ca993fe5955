"""The form as a screen shows it."""

from datetime import date

from dialogue.manager.branches import wanted_slots
from dialogue.manager.events import Listen
from dialogue.manager.form import Form
from dialogue.manager.script import Script
from dialogue.manager.wording import Wording
from dialogue.task.model import Slots, Task


def shown_slots(task: Task, listen: Listen) -> list[str]:
    """Those of the open branches, in order. The slots of an item are shown with their items."""
    wanted = {*wanted_slots(task, Form(dict(listen.slots))), *listen.doubtful}
    return [name for name, slot in task.slots.items() if name in wanted and not (slot.group or slot.secret)]


def shown_values(script: Script, slots: Slots, today: date) -> dict[str, str]:
    """As they are read back, in the order of the form."""
    words = Wording(script.task, script.prompts, today, Form())
    return {name: words.value(name, slots[name]) for name in script.task.slots if name in slots}
