"""The ways that a call can take through a task, found by trying the values that its branches depend on."""

import json
from collections.abc import Iterator, Mapping
from itertools import islice, pairwise, product
from typing import NamedTuple

from dialogue.task.model import Condition, Ending, Lookup, SlotValue, Subtask, Task, holds
from dialogue.understanding.phrases import Phrases, Scope
from recognizer.base.errors import PhrasewiseError

MOST_CALLS = 20_000  # that are tried; past them, nothing is called unreachable
_ANY_OTHER = ""


class Stage(NamedTuple):
    name: str
    does: str
    when: Condition
    key: str  # of `Task.places`

    @property
    def condition(self) -> str:
        return " and ".join(f"{slot} is {' or '.join(values)}" for slot, values in self.when.items())


class Flow:
    def __init__(self, task: Task) -> None:
        self._task = task
        self._parts: list[Subtask | Ending | Lookup] = list(task.subtasks.values())
        for ending in reversed(task.endings):
            self._parts.insert(ending.place, ending)
        self._parts += task.lookups
        self.stages = [*map(self._stage, self._parts), Stage("review", "reads the form back, and saves it", {}, "")]
        self._anywhere = [
            slot.name for slot in Phrases(task, Scope(None, False, frozenset()), "typed").slots_in(task.anywhere)
        ]
        calls = list(islice(self._callers(), MOST_CALLS + 1))
        self._complete = len(calls) <= MOST_CALLS
        self._paths = {tuple(self._path(values)) for values in calls}

    def unreachable(self) -> Iterator[PhrasewiseError]:
        reached = {number for path in self._paths for number in path}
        for number, stage in enumerate(self.stages[:-1]):
            if number not in reached and self._complete:
                hint = "does some question fill the slots of its `when`? Does an earlier branch end the call?"
                yield PhrasewiseError(f"'{stage.name}' can never be reached", self._task.places.get(stage.key), hint)

    def lines(self) -> Iterator[str]:
        """The stages in order, under the conditions that they share."""
        condition, reached = "", {number for path in self._paths for number in path}
        for number, stage in enumerate(self.stages):
            if stage.key or number in reached:
                if stage.condition not in ("", condition):
                    yield f"when {stage.condition}:"
                condition = stage.condition
                yield f"{'  ' * bool(condition)}{stage.name}: {stage.does}"

    def graphviz(self) -> str:
        edges = sorted({pair for path in self._paths for pair in pairwise(path)})
        lines = [
            f"n{number} [label={_quoted(f'{stage.name}: {stage.does}')}]"
            for number, stage in enumerate(self.stages)
            if stage.key or any(number in path for path in self._paths)
        ]
        for source, target in edges:
            before, after = self.stages[source], self.stages[target]
            lines.append(
                f"n{source} -> n{target} [label={_quoted(after.condition if after.when != before.when else '')}]"
            )
        return "\n".join(["digraph flow {", "  node [shape=box];", *(f"  {line};" for line in lines), "}", ""])

    def _stage(self, part: Subtask | Ending | Lookup) -> Stage:
        if isinstance(part, Lookup):
            number = next(number for number, lookup in enumerate(self._task.lookups) if lookup is part)
            return Stage("look-up", f"answers from {part.file.name}", part.when, f"lookup.{number}.when")
        if isinstance(part, Ending):
            does = "transfers the call" if part.transfers else "gives a message"
        else:
            does = f"asks for {', '.join(part.required or part.slots) or 'no slot'}{' (optional)' * part.optional}"
        return Stage(part.name, does, part.when, f"subtasks.{part.name}.when")

    def _callers(self) -> Iterator[dict[str, SlotValue]]:
        """Each choice of the values that branches depend on."""
        named: dict[str, dict[str, None]] = {}
        for condition in self._task.conditions:
            for name, wanted in condition.items():
                named.setdefault(name, {}).update(dict.fromkeys(wanted))
        required = {
            slot for subtask in self._task.subtasks.values() if not subtask.optional for slot in subtask.required
        }
        choices: list[list[SlotValue]] = []
        for name, values in named.items():
            slot = self._task.slots[name]
            has_others = name not in required or len(values) < (
                2 if slot.type == "yes_no" else len(slot.values) or len(values) + 1
            )
            choices.append(
                [*values, *([_ANY_OTHER] if has_others or slot.many else []), *([list(values)] if slot.many else [])]
            )
        return (dict(zip(named, values, strict=True)) for values in product(*choices))

    def _path(self, values: Mapping[str, SlotValue]) -> Iterator[int]:
        known, passed = set[str](), set[int]()
        while True:
            filled = {slot: value for slot, value in values.items() if slot in known}
            waiting = (n for n, part in enumerate(self._parts) if n not in passed and holds(part.when, filled))
            yield (number := next(waiting, len(self._parts)))
            if number == len(self._parts) or not isinstance(part := self._parts[number], Subtask):
                return
            passed.add(number)
            known.update(part.slots, self._anywhere)


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
