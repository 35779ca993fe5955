"""Wording by key: the shipped prompts, a task's overrides and its recordings.

A template is plain text with `{name}` placeholders, and parts in [brackets] that are left out when a slot in them
is empty. It is filled in one pass and never evaluated, so braces in a value
stay text, and `{name.attribute}` or `{name:>99}` mean nothing.
"""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache

import yaml

from dialogue.base.shipped import PROMPTS
from dialogue.base.suggest import suggest
from dialogue.manager.events import Say
from dialogue.task.model import Task
from recognizer.base.errors import PhrasewiseError, Place

Fields = Callable[[str], str | None]  # gives the text for a placeholder
Has = Callable[[str], bool | None]  # whether a slot has a value; None for a name that is no slot's

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_PART = re.compile(r"\[([^\[\]]*)\]")
_SECOND_STOP = re.compile(r"(?<=\w[.!?])\.(?= |$)")  # after a value such as "Main St."


def placeholders(template: str) -> list[str]:
    return _PLACEHOLDER.findall(template)


def fill(template: str, fields: Fields) -> str:
    """`template` with its placeholders replaced. Braces around anything else are left as they are."""
    return _PLACEHOLDER.sub(lambda match: match[0] if (text := fields(match[1])) is None else text, template)


def with_parts(template: str, has: Has) -> str:
    """A part in [brackets] that names slots is kept only if each `has` a value; for other names that gives None."""

    def part(match: re.Match[str]) -> str:
        named = [filled for name in placeholders(match[1]) if (filled := has(name)) is not None]
        return match[0] if not named else match[1] * all(named)

    return _PART.sub(part, template)


def check_template(template: str, known: Collection[str], place: Place) -> None:
    for name in placeholders(template):
        if name not in known:
            raise PhrasewiseError(f'{{{name}}} means nothing in "{template}"', place, suggest(name, known))


def place_of(task: Task, key: str) -> Place:
    """Where the task file says `key`, such as `prompts.echo`."""
    return task.places.get(key, Place(str(task.path)))


@cache
def shipped_prompts() -> Mapping[str, tuple[str, ...]]:
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # every scalar is text, and nothing is constructed
    return {
        key: (wording,) if isinstance(wording, str) else tuple(wording)
        for path in sorted(PROMPTS.glob("*.yaml"))
        for key, wording in yaml.load(path.read_text(encoding="utf-8"), loader).items()
    }


class Prompts:
    """A task's wording, checked. `KEY.SLOT` overrides `KEY` where the talk is of that slot."""

    def __init__(self, task: Task) -> None:
        for key in task.prompts:
            _check_override(task, key)
        self._wordings = {**shipped_prompts(), **task.prompts}
        self._recordings = {path.stem: path for path in sorted((task.path.parent / "recordings").glob("*.*"))}

    @property
    def wordings(self) -> list[str]:
        return [wording for wordings in self._wordings.values() for wording in wordings]

    def overrides(self, key: str, slot: str) -> bool:
        return f"{key}.{slot}" in self._wordings

    def variants(self, key: str) -> int:
        return len(self._wordings[key])

    def say(self, key: str, fields: Fields, has: Has, slots: Sequence[str] = (), attempt: int = 1) -> Say:
        """The wording for the `attempt`-th time in a row."""
        key = next((own for slot in slots if (own := f"{key}.{slot}") in self._wordings), key)
        number = min(attempt, self.variants(key))
        return self.say_text(self._wordings[key][number - 1], key if number == 1 else f"{key}.{number}", fields, has)

    def say_text(self, template: str, key: str, fields: Fields, has: Has) -> Say:
        """A recording stands in only for wording that never varies."""
        text = fill(with_parts(template, has).strip() if "[" in template else template, fields)
        text = text if text == template else _SECOND_STOP.sub("", text)
        return Say(text, key, self._recordings.get(key) if text == template else None)


def _check_override(task: Task, key: str) -> None:
    shipped, place = shipped_prompts(), place_of(task, f"prompts.{key}")
    base, dot, slot = key.partition(".")
    if base not in shipped:
        hint = suggest(base, shipped, f"the prompts are listed in {PROMPTS}")
        raise PhrasewiseError(f"there is no prompt named '{base}'", place, hint)
    if dot and slot not in task.slots:
        raise PhrasewiseError(f"prompt '{key}' names no slot", place, suggest(slot, task.slots))
    known = dict.fromkeys([*placeholders(" ".join(shipped[base])), *task.slots, *(["label"] if dot else [])])
    for wording in task.prompts[key]:
        check_template(wording, known, place)
