"""Understands a form for a caller who has lists of their own. It builds a network only of those lists' values."""

from dataclasses import replace
from functools import cache, lru_cache, partial

from dialogue.task.builtin import Medium
from dialogue.task.model import Task
from dialogue.understanding.context import Context, Lists
from dialogue.understanding.form_understander import FormUnderstander, Resources
from dialogue.understanding.parsing.fields import with_parts
from dialogue.understanding.parsing.own_lists import OwnPhrases, fillings_of
from dialogue.understanding.parsing.phrases import Phrases, Scope
from dialogue.understanding.rules.examples import Examples

NETWORKS_WITH_GAPS_KEPT = 256  # for one flow


class SharedUnderstander(FormUnderstander):
    """The one that all calls use, and that lends its networks to those with lists of their own."""

    def __init__(self, task: Task, resources: Resources) -> None:
        super().__init__(task, resources)
        self.with_gaps = lru_cache(NETWORKS_WITH_GAPS_KEPT)(partial(Phrases, task))
        self._latest: OwnUnderstander | None = None

    def lists_it_lacks(self, context: Context) -> Lists:
        """A caller's list that is a part of the task's needs no network of its own."""
        slots = self.task.slots
        return {
            n: each for n, each in context.lists.items() if n in slots and not all(v in slots[n].values for v in each)
        }

    def with_lists(self, lists: Lists) -> "OwnUnderstander":
        """A hook that gives every caller the same list, such as a directory, has it built only once."""
        if not (own := self._latest) or own.lists != lists:
            own = self._latest = OwnUnderstander(self, self._resources, self._examples, lists)
        return own


class OwnUnderstander(FormUnderstander):
    """Its task has the `lists` in place of the designer's."""

    def __init__(self, shared: SharedUnderstander, resources: Resources, examples: Examples, lists: Lists) -> None:
        task = shared.task
        for name, values in lists.items():
            if "." in name:
                task = replace(task, slots={**task.slots, name: replace(task.slots[name], values=with_parts(values))})
            else:
                task = task.with_values(name, {value: task.slots[name].values.get(value, ()) for value in values})
        super().__init__(task, resources)
        self.lists, self._shared = lists, shared
        self._fillings = cache(partial(fillings_of, [task.slots[name] for name in lists]))
        if not any(shared.task.slots[name].examples for name in lists):
            self._examples = examples

    def _built(self, scope: Scope, medium: Medium) -> Phrases:
        with_gaps = self._shared.with_gaps(scope, medium, frozenset(self.lists))
        return OwnPhrases(self.task, with_gaps, self._fillings(medium))
