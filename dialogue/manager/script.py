"""What all calls of a task share."""

from collections.abc import Mapping

from dialogue.manager.candidates import Choices
from dialogue.manager.form import Form
from dialogue.manager.listings import Listings
from dialogue.manager.prompts import Prompts
from dialogue.slots.conditions import holds
from dialogue.task.model import Subtask, Task, owner_of, placeholders
from dialogue.task.views import view_of
from dialogue.task.wordings import names_used


class Script:
    """A task with its wording and listings. Making one checks them, and raises `PhrasewiseError` at a fault."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.prompts = Prompts(task)
        self._prompts = {name: self.prompts.for_flow(self.view(name)) for name in task.flows}
        self.listings = {lookup.name: Listings(task, lookup) for lookup in task.lookups}
        self.needed = {name for flow in task.flows.values() for name in flow.needs}  # flows that others need
        self.guards = _guards(task)
        self._choices: dict[str, Choices] = {}

    def __deepcopy__(self, memo: object) -> "Script":
        return self

    def view(self, flow: str | None) -> Task:
        return view_of(self.task, flow)

    def prompts_of(self, flow: str) -> Prompts:
        return self._prompts[flow]

    def listings_for(self, flow: str, form: Form) -> Listings | None:
        lookups = self.view(flow).lookups
        return next((self.listings[each.name] for each in lookups if holds(each.when, form.known)), None)

    def own_choices(self, name: str) -> Choices:
        """A slot's list, or its table's records."""
        if name not in self._choices:
            slot = self.task.slots[name]
            self._choices[name] = Choices(
                tuple(slot.records or slot.values) if slot.type == "list" else None, slot.records
            )
        return self._choices[name]


def _guards(task: Task) -> Mapping[str, frozenset[str]]:
    """For each fact, the secrets that it rests on: those that are asked for before every step that uses it.

    A fact that only a fixed answer or a prompt uses rests on all of the task's secrets, unless the greeting has it.
    """
    secrets = frozenset(name for name, slot in task.slots.items() if slot.secret)
    guards = dict.fromkeys(task.facts, secrets)
    opening = [task.greeting or "", *task.prompts.get("menu", ()), (task.transfer and task.transfer.to) or ""]
    public = [
        *(name for text in opening for name in placeholders(text)),
        *(task.transfer.when if task.transfer else ()),
    ]
    guards |= {owner_of(name): frozenset() for name in public if owner_of(name) in guards}
    for flow in task.flows.values():
        asked: list[Subtask] = []
        steps = view_of(task, flow.name).steps
        for step in steps:
            if step.flow in (flow.name, ""):
                before = [
                    each for each in asked if all(step.when.get(name) == test for name, test in each.when.items())
                ]
                for fact in names_used(step) & guards.keys():
                    guards[fact] &= {slot for each in before for slot in each.slots}
            if isinstance(step, Subtask):
                asked.append(step)
        for text in (text for texts in flow.prompts.values() for text in texts):
            for fact in set(map(owner_of, placeholders(text))) & guards.keys():
                guards[fact] &= {slot for each in asked for slot in each.slots}
    return guards
