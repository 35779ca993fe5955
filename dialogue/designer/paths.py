"""The ways that a call can take through a task, found by trying the values that its branches depend on."""

import json
from collections.abc import Iterator, Mapping
from itertools import islice, pairwise, product
from typing import NamedTuple

from dialogue.slots.conditions import holds
from dialogue.task.model import (
    MENU,
    Condition,
    DayLimit,
    Flow,
    Handover,
    Jump,
    Lookup,
    Message,
    SlotValue,
    Step,
    Subtask,
    Task,
    Test,
    owner_of,
)
from dialogue.task.views import slots_in, view_of
from recognizer.base.errors import PhrasewiseError

MOST_CALLS = 20_000  # that are tried in one flow; past them, nothing is called unreachable
_ANY_OTHER = ""


class Stage(NamedTuple):
    name: str
    does: str
    when: Condition
    key: str  # of `Task.places`

    @property
    def condition(self) -> str:
        return " and ".join(f"{name} is {_described(test)}" for name, test in self.when.items())


class Paths:
    """The paths through the whole task."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._flows = {name: _FlowPaths(task, flow) for name, flow in task.flows.items() if name != MENU}

    def faults(self) -> Iterator[PhrasewiseError]:
        """Steps and flows that no call reaches, and jumps that may go round without end."""
        reached = self._reachable()
        for name, paths in self._flows.items():
            place = self._task.places.get(f"flows.{name}")
            if name not in reached:
                hint = "give it `phrases` or `examples`, or name it in another flow's `needs` or `go`"
                yield PhrasewiseError(f"the flow '{name}' can never be reached", place, hint)
            elif (loop := self._loop(name)) and name == min(loop):
                hint = "unless a `when` ends it, the call is given up; remove one `go`"
                yield PhrasewiseError(f"these flows go round in a loop: {' -> '.join(loop)}", place, hint)
            yield from paths.unreachable()

    def lines(self) -> Iterator[str]:
        for name, paths in self._flows.items():
            flow = self._task.flows[name]
            if name:
                yield f"{name}, after {' and '.join(flow.needs)}:" if flow.needs else f"{name}:"
            yield from (f"{'  ' if name else ''}{line}" for line in paths.lines())

    def graphviz(self) -> str:
        prefixes = {name: f"f{number}n" if name else "n" for number, name in enumerate(self._flows)}
        lines = ['menu [label="menu: asks what the caller wants"]'] if self._task.has_flows else []
        for name, paths in self._flows.items():
            flow, prefix = self._task.flows[name], prefixes[name]
            nodes, edges = paths.graph(prefix)
            lines += [f"subgraph cluster_{prefix} {{ label={_quoted(name)}; {'; '.join(nodes)} }}"] if name else nodes
            lines += edges
            if flow.phrases or flow.examples:
                lines.append(f"menu -> {prefix}0 [label={_quoted(flow.label)}]")
            lines += [f'{prefix}0 -> {prefixes[need]}0 [label="needs", style=dashed]' for need in flow.needs]
            lines += [f'{prefix}{number} -> {prefixes[target]}0 [label="go"]' for number, target in paths.jumps()]
        return "\n".join(["digraph flow {", "  node [shape=box];", *(f"  {line};" for line in lines), "}", ""])

    def _reachable(self) -> set[str]:
        flows = self._task.flows
        found = [name for name in self._flows if not name or flows[name].phrases or flows[name].examples]
        for name in found:
            found += {*flows[name].needs, *(target for _, target in self._flows[name].jumps())}.difference(found)
        return set(found)

    def _loop(self, start: str) -> list[str] | None:
        routes, seen = [[start]], {start}
        for route in routes:
            parts = (*self._task.flows[route[-1]].needs, route[-1])
            for target in (target for part in parts for _, target in self._flows[part].jumps()):
                if target == start:
                    return [*route, start]
                if target not in seen:
                    seen.add(target)
                    routes.append([*route, target])
        return None


class _FlowPaths:
    def __init__(self, task: Task, flow: Flow) -> None:
        self._task, self._steps = task, flow.steps
        asks = any(isinstance(step, Subtask) for step in flow.steps)
        is_saved = not flow.name or (
            flow.saves and asks and (flow.phrases or flow.examples or not _is_needed(task, flow))
        )
        does = (
            "ends the flow"
            if not is_saved
            else "reads the form back, and saves it"
            if flow.reviews
            else "saves the form"
        )
        self.stages = [*map(_stage, flow.steps), Stage("review" if is_saved else "end", does, {}, "")]
        view = view_of(task, flow.name)
        self._given = {
            *slots_in((*task.anywhere, *flow.phrases), task),
            *(name for name in view.slots if task.slots[name].keep),
        }
        self._given.update(
            *(step.slots for step in view.steps if isinstance(step, Subtask) and step.flow in flow.needs)
        )
        calls = list(islice(self._callers(), MOST_CALLS + 1))
        self._complete = len(calls) <= MOST_CALLS
        self._paths = {tuple(self._path(*call)) for call in calls}
        self._reached = {number for path in self._paths for number in path}

    def unreachable(self) -> Iterator[PhrasewiseError]:
        for number, stage in enumerate(self.stages[:-1]):
            if number not in self._reached and self._complete:
                hint = "does some question fill the slots of its `when`? Does an earlier branch end the call?"
                yield PhrasewiseError(f"'{stage.name}' can never be reached", self._task.places.get(stage.key), hint)

    def jumps(self) -> list[tuple[int, str]]:
        numbered = ((n, step) for n, step in enumerate(self._steps) if n in self._reached or not self._complete)
        return [(number, step.target) for number, step in numbered if isinstance(step, Jump) and step.target]

    def lines(self) -> Iterator[str]:
        """The stages in order, under the conditions that they share."""
        condition = ""
        for number, stage in enumerate(self.stages):
            if stage.key or number in self._reached:
                if stage.condition not in ("", condition):
                    yield f"when {stage.condition}:"
                condition = stage.condition
                yield f"{'  ' if condition else ''}{stage.name}: {stage.does}"

    def graph(self, prefix: str) -> tuple[list[str], list[str]]:
        """Its nodes and its edges."""
        nodes = [
            f"{prefix}{number} [label={_quoted(f'{stage.name}: {stage.does}')}]"
            for number, stage in enumerate(self.stages)
            if stage.key or number in self._reached
        ]
        edges = []
        for source, target in sorted({pair for path in self._paths for pair in pairwise(path)}):
            before, after = self.stages[source], self.stages[target]
            label = after.condition if after.when != before.when else ""
            edges.append(f"{prefix}{source} -> {prefix}{target} [label={_quoted(label)}]")
        return nodes, edges

    def _callers(self) -> Iterator[tuple[dict[str, SlotValue], set[tuple[str, str]]]]:
        """Each choice of the values that branches name, with each choice of the other tests that pass."""
        named: dict[str, dict[str, None]] = {}
        others: dict[tuple[str, str], None] = {}
        for name, test in (pair for step in self._steps for pair in step.when.items()):
            if test.values:
                named.setdefault(name, {}).update(dict.fromkeys(test.values))
            else:
                others[name, _described(test)] = None
        asking = (step for step in self._steps if isinstance(step, Subtask) and not step.optional)
        required = {slot for subtask in asking for slot in subtask.required}
        choices: list[list[SlotValue]] = []
        for name, values in named.items():
            slot = self._task.named[name]
            count = 2 if slot.type == "yes_no" else len(slot.values) or len(values) + 1
            choices.append(
                [*values, _ANY_OTHER] if name not in required or len(values) < count or slot.many else [*values]
            )
            choices[-1] += [list(values)] if slot.many else []
        for chosen in product(*choices):
            for passing in product((True, False), repeat=len(others)):
                yield (
                    dict(zip(named, chosen, strict=True)),
                    {test for test, passes in zip(others, passing, strict=True) if passes},
                )

    def _path(self, values: Mapping[str, SlotValue], passing: set[tuple[str, str]]) -> Iterator[int]:
        known, passed = {*self._given, *self._task.facts} - set(slots_in(self._task.anywhere, self._task)), set[int]()

        def is_met(name: str, test: Test) -> bool:
            if owner_of(name) not in known:
                return test.known is False
            return (
                holds({name: test}, {owner_of(name): "", **values})
                if test.values
                else (name, _described(test)) in passing
            )

        while True:
            waiting = (
                n
                for n, step in enumerate(self._steps)
                if n not in passed and all(map(is_met, step.when, step.when.values()))
            )
            yield (number := next(waiting, len(self._steps)))
            step = self._steps[number] if number < len(self._steps) else None
            if not (isinstance(step, Subtask) or (isinstance(step, Message) and not step.ends)):
                return
            passed.add(number)
            known.update(step.slots if isinstance(step, Subtask) else (), self._given)


def _is_needed(task: Task, flow: Flow) -> bool:
    return any(flow.name in other.needs for other in task.flows.values())


def _stage(step: Step) -> Stage:
    if isinstance(step, Lookup):
        return Stage("look-up", f"answers from {step.file.name}", step.when, f"{step.name}.when")
    if isinstance(step, Subtask):
        does = f"asks for {', '.join(step.required or step.slots) or 'no slot'}{' (optional)' if step.optional else ''}"
    elif isinstance(step, Jump):
        does = f"goes to {step.target}"
    else:
        does = "transfers the call" if isinstance(step, Handover) else "gives a message"
    return Stage(step.name.removeprefix(f"{step.flow}."), does, step.when, f"subtasks.{step.name}.when")


def _described(test: Test) -> str:
    parts = [" or ".join(test.values), f"not {' or '.join(test.unless)}" if test.unless else ""]
    for word, bound in (("above", test.above), ("below", test.below)):
        if isinstance(bound, DayLimit):
            spans = [f"{count:+} {unit}" for count, unit in ((bound.months, "months"), (bound.days, "days")) if count]
            bound = str(bound.fixed or " ".join(["today", *spans]))
        parts.append(f"{word} {bound}" if bound else "")
    parts.append("" if test.known is None else "known" if test.known else "not known")
    return " and ".join(filter(None, parts))


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
