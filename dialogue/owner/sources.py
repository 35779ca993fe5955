"""Where hooks come from. Only the operator names them: a task file never does."""

import sys
import traceback
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from types import ModuleType

from dialogue.base.shipped import TASKS
from dialogue.files import read_text
from dialogue.task.model import Task
from recognizer.base.errors import PhrasewiseError, Place

HOOKS = {"check": ("slot", "form"), "choices": ("slot", "form"), "fetch": ("fact", "form"), "submit": ("form",)}


def load_source(source: object, timeout_s: float) -> tuple[dict[str, Callable[..., object]], list[str]]:
    """The hooks, and the names of the source's other functions."""
    if isinstance(source, str) and source.startswith(("http://", "https://")):
        from dialogue.owner.posting import post

        return {hook: partial(post, source, hook, timeout_s) for hook in HOOKS}, []
    holder = _run_file(Path(source)) if isinstance(source, str | Path) else source
    found = {hook: holder.get(hook) if isinstance(holder, Mapping) else getattr(holder, hook, None) for hook in HOOKS}
    others = [name for name, each in vars(holder).items() if callable(each)] if isinstance(holder, ModuleType) else []
    hooks = {hook: function for hook, function in found.items() if callable(function)}
    return hooks, [name for name in others if name not in HOOKS]


def sample_hooks(task: Task) -> str:
    sample = task.path.resolve().with_name("hooks.py")
    if not (sample.is_relative_to(TASKS) and sample.exists()):
        raise PhrasewiseError(
            "only the shipped tasks clinic, pizza, bank, parcel and salon have sample hooks", hint="name your file"
        )
    return str(sample)


def _run_file(path: Path) -> ModuleType:
    """As Python runs a script: the modules beside it can be imported."""
    text, module = read_text(path), ModuleType("phrasewise_hooks")
    module.__file__ = str(path.resolve())
    sys.modules[module.__name__] = module
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)
    try:
        exec(compile(text, module.__file__, "exec"), module.__dict__)
    except (Exception, SystemExit) as error:
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == module.__file__
        ]
        line, words = (
            (error.lineno, error.msg) if isinstance(error, SyntaxError) else (lines[-1] if lines else None, error)
        )
        raise PhrasewiseError(
            f"the hooks cannot be loaded: {type(error).__name__}: {words}", Place(str(path), line)
        ) from None
    return module
