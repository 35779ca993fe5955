"""Wording by key: the shipped prompts, a task's overrides and its recordings.

A template is plain text with `{name}` placeholders, and parts in [brackets] that are left out when a slot in them
is empty. It is filled in one pass and never evaluated, so braces in a value stay text, and `{name:>99}` means nothing.
"""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from copy import copy
from functools import cache
from pathlib import Path
from typing import NamedTuple

import yaml

from dialogue.base.shipped import PROMPTS
from dialogue.base.suggest import suggest
from dialogue.task.model import Task, placeholders
from dialogue.task.wordings import sayable
from recognizer.base.errors import PhrasewiseError, Place

Fields = Callable[[str], str | None]  # gives the text for a placeholder
Has = Callable[[str], bool | None]  # whether a slot has a value; None for a name that is no slot's

FOR_FLOWS = "flows.yaml"  # has the wordings that differ where a call may go on after a request
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_PART = re.compile(r"\[([^\[\]]*)\]")
_SECOND_STOP = re.compile(r"(?<=\w[.!?])\.(?= |$)")  # after a value such as "Main St."


def fill(template: str, fields: Fields) -> str:
    """`template` with its placeholders replaced. Braces around anything else are left as they are."""
    return _PLACEHOLDER.sub(lambda match: match[0] if (text := fields(match[1])) is None else text, template)


def filled(template: str, fields: Fields, has: Has) -> str:
    """A part in [brackets] that names slots is kept only if each `has` a value."""

    def part(match: re.Match[str]) -> str:
        named = [is_filled for name in placeholders(match[1]) if (is_filled := has(name)) is not None]
        return match[0] if not named else match[1] if all(named) else ""

    text = fill(_PART.sub(part, template).strip() if "[" in template else template, fields)
    return text if text == template else _SECOND_STOP.sub("", text)


def needed(template: str) -> list[str]:
    """The placeholders outside [brackets]."""
    return placeholders(_PART.sub("", template))


def check_template(template: str, known: Collection[str], place: Place) -> None:
    for name in placeholders(template):
        if name not in known:
            raise PhrasewiseError(f'{{{name}}} means nothing in "{template}"', place, suggest(name, known))


def place_of(task: Task, key: str) -> Place:
    """Where the task file says `key`, such as `prompts.echo`."""
    return task.places.get(key, Place(str(task.path)))


@cache
def shipped_prompts(for_flows: bool = False) -> Mapping[str, tuple[str, ...]]:
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # every scalar is text, and nothing is constructed
    paths = [path for path in sorted(PROMPTS.glob("*.yaml")) if path.name != FOR_FLOWS]
    return {
        key: (wording,) if isinstance(wording, str) else tuple(wording)
        for path in ([*paths, PROMPTS / FOR_FLOWS] if for_flows else paths)
        for key, wording in yaml.load(path.read_text(encoding="utf-8"), loader).items()
    }


class Template(NamedTuple):
    text: str
    key: str
    shipped: str  # what it overrides


class Prompts:
    """A task's wording, checked. `KEY.SLOT` overrides `KEY` where the talk is of that slot."""

    def __init__(self, task: Task) -> None:
        for key, wordings in task.prompts.items():
            _check_override(task, key, wordings, f"prompts.{key}")
        for flow in task.flows.values():
            for key, wordings in flow.prompts.items():
                _check_override(task, key, wordings, f"flows.{flow.name}.prompts.{key}")
        self._shipped = shipped_prompts(task.has_flows)
        self._wordings = {**self._shipped, **task.prompts}
        self._of_flows = [text for flow in task.flows.values() for texts in flow.prompts.values() for text in texts]
        self._recordings = {path.stem: path for path in sorted((task.path.parent / "recordings").glob("*.*"))}

    def for_flow(self, view: Task) -> "Prompts":
        """The recording of a flow's own wording has the flow's name and a dot before its key."""
        own = {key: texts for key, texts in view.prompts.items() if self._wordings.get(key) != texts}
        if not own:
            return self
        prompts, prefix = copy(self), f"{view.flow}."
        prompts._wordings = self._wordings | own
        prompts._recordings = {k: path for k, path in self._recordings.items() if re.sub(r"\.\d+$", "", k) not in own}
        prompts._recordings |= {k.removeprefix(prefix): p for k, p in self._recordings.items() if k.startswith(prefix)}
        return prompts

    @property
    def wordings(self) -> list[str]:
        return [*(wording for wordings in self._wordings.values() for wording in wordings), *self._of_flows]

    def overrides(self, key: str, slot: str) -> bool:
        return f"{key}.{slot}" in self._wordings

    def variants(self, key: str) -> int:
        return len(self._wordings[key])

    def template(self, key: str, slots: Sequence[str] = (), attempt: int = 1) -> Template:
        """The wording for the `attempt`-th time in a row."""
        own = next((own for slot in slots if (own := f"{key}.{slot}") in self._wordings), key)
        number = min(attempt, self.variants(own))
        return Template(
            self._wordings[own][number - 1], own if number == 1 else f"{own}.{number}", self._shipped[key][0]
        )

    def recording(self, key: str) -> Path | None:
        return self._recordings.get(key)


def _check_override(task: Task, key: str, wordings: Sequence[str], where: str) -> None:
    shipped, place = shipped_prompts(), place_of(task, where)
    base, dot, slot = key.partition(".")
    if base not in shipped:
        hint = suggest(base, shipped, f"the prompts are listed in {PROMPTS}")
        raise PhrasewiseError(f"there is no prompt named '{base}'", place, hint)
    if dot and slot not in task.slots:
        raise PhrasewiseError(f"prompt '{key}' names no slot", place, suggest(slot, task.slots))
    known = dict.fromkeys([*placeholders(" ".join(shipped[base])), *sayable(task), *(["label"] if dot else [])])
    for wording in wordings:
        check_template(wording, known, place)
