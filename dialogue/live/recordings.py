"""Checks the recordings that stand in for a task's prompts, so that no call is the first to find a bad one."""

from pathlib import Path

from dialogue.manager.prompts import shipped_prompts
from dialogue.task.model import Task
from dialogue.task.node import TaskError
from recognizer.audio.files import read_audio
from recognizer.base.errors import PhrasewiseError, Place

_OWN_KEYS = (
    "greeting",
    "transfer",
    "otherwise",
    "answer",
    "ask",
    "say",
    "question",
    "constraint",
)  # alone, or before a dash


def check_recordings(task: Task) -> None:
    """Raises a `TaskError` with a fault for each that cannot be played. Other files, such as notes, may lie there."""
    by_key = {path.stem: path for path in sorted((task.path.parent / "recordings").glob("*.*"))}
    faults = []
    for path in (path for path in by_key.values() if _is_named_for_a_prompt(path, task)):
        try:
            if not len(read_audio(path)):
                faults.append(PhrasewiseError("the recording holds no sound", Place(str(path)), "record it again"))
        except PhrasewiseError as error:
            faults.append(error)
    if faults:
        raise TaskError(faults)


def _is_named_for_a_prompt(path: Path, task: Task) -> bool:
    key, _, rest = path.name.partition(".")
    key = rest.partition(".")[0] if key in task.flows else key
    return key in shipped_prompts() or key.partition("-")[0] in _OWN_KEYS
