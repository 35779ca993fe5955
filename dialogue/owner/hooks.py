"""Calls a hook with a time limit, and makes sure that what comes back makes sense."""

import inspect
import threading
import traceback
from collections.abc import Callable, Iterable, Mapping
from copy import copy, deepcopy
from itertools import islice
from pathlib import Path
from typing import Any

from dialogue.base.suggest import closest
from dialogue.manager.events import Offered
from dialogue.owner.answers import Unusable, read_choices, read_fact
from dialogue.owner.sources import HOOKS, load_source, sample_hooks
from dialogue.task.model import Record, Slots, SlotValue, Task
from dialogue.task.records import LONGEST_TEXT, MOST_RECORDS
from dialogue.understanding.secrets import Secrets
from recognizer.base.errors import PhrasewiseError, Place

TIMEOUT_S = 5.0
LONGEST_CODE = 64


class HookError(PhrasewiseError):
    """A hook's fault, worded for the operator. It holds no secret."""


class CallFacts(dict[str, str]):
    """What the line has told of a call. `call["caller"]` is there only if it is known; `call.caller` may be None."""

    id = property(lambda self: self.get("id"))
    caller = property(lambda self: self.get("caller"))
    called = property(lambda self: self.get("called"))


class Form(dict[str, Any]):
    """A hook's own copy of the slots. For `submit`, `key` is the same each time that one form is sent."""

    key: str | None = None
    flow: str | None = None
    call: CallFacts


class Hooks:
    """`source` is a Python file, a URL, or an object or mapping with any of the four hooks."""

    def __init__(self, source: object) -> None:
        self._name = str(source).partition("?")[0].rpartition("@")[2] if isinstance(source, str | Path) else "hooks"
        self._call: Mapping[str, str] = {}
        self._flow: str | None = None
        self._functions, self.others = load_source(source, TIMEOUT_S)
        if not self._functions:
            slips = [f"did you mean '{meant}' for '{name}'?" for name in self.others if (meant := closest(name, HOOKS))]
            hint = next(iter(slips), f"define at least one of {', '.join(HOOKS)}")
            raise PhrasewiseError("there is no hook here", Place(self._name), hint)

    @classmethod
    def of(cls, source: object, task: Task) -> "Hooks | None":
        """As the constructor, but None gives None, and `sample` gives the hooks that come with a shipped task."""
        if source is None or isinstance(source, Hooks):
            return source
        return cls(sample_hooks(task) if source == "sample" else source)

    def for_call(self, call: Mapping[str, str]) -> "Hooks":
        hooks = copy(self)
        hooks._call = call
        return hooks

    def for_flow(self, flow: str | None) -> "Hooks":
        hooks = copy(self)
        hooks._flow = flow
        return hooks

    def __contains__(self, hook: str) -> bool:
        return hook in self._functions

    @property
    def place(self) -> Place:
        return Place(self._name)

    def takes(self, hook: str, count: int) -> bool:
        """Whether a hook can be called with so many arguments."""
        try:
            inspect.signature(self._functions[hook]).bind(*range(count))
        except TypeError:
            return False
        return True

    def check(self, task: Task, slot: str, form: Slots) -> str | None:
        answer = self._answer("check", task, form, slot)
        if answer is None or (isinstance(answer, str) and 0 < len(answer.strip()) <= LONGEST_TEXT):
            return answer and Secrets(task, form).masked(answer.strip())
        raise self._nonsense("check", slot, answer, "None, or what to say against the value")

    def choices(self, task: Task, slot: str, form: Slots) -> Offered:
        answer = self._answer("choices", task, form, slot)
        try:
            return Offered(slot, *read_choices(answer, task.slots[slot]))
        except Unusable as fault:
            raise self._nonsense("choices", slot, answer, *fault.args) from None

    def fetch(self, task: Task, fact: str, form: Slots) -> SlotValue | Record | None:
        answer = self._answer("fetch", task, form, fact)
        try:
            return read_fact(answer, task.facts[fact], Secrets(task, form).masked_if_held)
        except Unusable as fault:
            raise self._nonsense("fetch", fact, answer, *fault.args) from None

    def submit(self, task: Task, form: Slots, key: str) -> str | None:
        answer = self._answer("submit", task, form, key=key)
        code = str(answer).strip() if isinstance(answer, str | int) and not isinstance(answer, bool) else ""
        if answer is None or (0 < len(code) <= LONGEST_CODE and code.isprintable()):
            return code or None
        raise self._nonsense("submit", None, answer, "None, or the confirmation code to give")

    def _answer(self, hook: str, task: Task, slots: Slots, *slot: str, key: str | None = None) -> object:
        """Calls a hook on a thread of its own, which is left behind if it takes too long."""
        form, outcome = Form(deepcopy(dict(slots))), list[Any]()
        form.key, form.flow, form.call = key, self._flow, CallFacts(self._call)
        thread = threading.Thread(target=_run, args=(self._functions[hook], (*slot, form), outcome), daemon=True)
        thread.start()
        thread.join(TIMEOUT_S)
        called = f"the hook {hook}({', '.join([*map(repr, slot), 'form'])})"
        if not outcome:
            raise HookError(f"{called} gave no answer within {TIMEOUT_S:g} s", Place(self._name))
        if isinstance(error := outcome[0], BaseException):
            cause = error.cause if isinstance(error, PhrasewiseError) else f"{type(error).__name__}: {error}"
            frames = [
                frame
                for frame in traceback.extract_tb(error.__traceback__)
                if Path(frame.filename).name == Path(self._name).name
            ]
            place = Place(self._name, frames[-1].lineno if frames else None)
            raise HookError(
                f"{called} failed: {Secrets(task, slots).masked(cause[: 10 * LONGEST_TEXT])[:LONGEST_TEXT]}", place
            )
        return outcome[0]

    def _nonsense(self, hook: str, slot: str | None, answer: object, wanted: str, why: str = "") -> HookError:
        """It does not show the answer, which may be private."""
        about = f" for '{slot}'" if slot else ""
        detail = f": {why}" if why else f", of type {type(answer).__name__}"
        cause = f"the hook {hook} gave an answer{about} that cannot be used{detail}"
        return HookError(cause, Place(self._name), f"return {wanted}")


def _run(function: Callable[..., object], arguments: tuple[object, ...], outcome: list[Any]) -> None:
    try:
        answer = function(*arguments)
        if isinstance(answer, Iterable) and not isinstance(answer, str | bytes | Mapping):
            answer = list(islice(answer, MOST_RECORDS + 1))
        outcome.append(answer)
    except BaseException as error:  # even SystemExit is the hook's own affair
        outcome.append(error)
