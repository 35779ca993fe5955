"""For `check --hooks`: whether the hooks suit the task. None of them is called."""

from collections.abc import Iterator

from dialogue.base.suggest import closest
from dialogue.owner.hooks import Hooks
from dialogue.owner.sources import HOOKS
from dialogue.task.model import OPEN, Task
from recognizer.base.errors import PhrasewiseError


def hook_faults(task: Task, hooks: Hooks) -> Iterator[PhrasewiseError]:
    for name in hooks.others:
        if meant := closest(name, [hook for hook in HOOKS if hook not in hooks]):
            yield PhrasewiseError(
                f"'{name}' is no hook, so it is never called", hooks.place, f"did you mean '{meant}'?"
            )
    facts = [name for name in task.facts if not (name == OPEN and task.hours)]
    if facts and "fetch" not in hooks:
        yield PhrasewiseError(f"there is no hook to fetch '{facts[0]}'", hooks.place, "define fetch(fact, form)")
    records = [name for name, slot in task.slots.items() if slot.fields and not slot.records]
    if records and "choices" not in hooks:
        yield PhrasewiseError(
            f"there is no hook to give the records of '{records[0]}'", hooks.place, "define choices(slot, form)"
        )
    for hook, arguments in HOOKS.items():
        if hook in hooks and not hooks.takes(hook, len(arguments)):
            yield PhrasewiseError(
                f"the hook {hook} has other arguments than it is given",
                hooks.place,
                f"write {hook}({', '.join(arguments)})",
            )
