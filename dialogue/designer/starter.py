"""A small commented task to start from."""

from pathlib import Path

from dialogue.base.shipped import TASKS
from dialogue.task.loader import TASK_FILE
from recognizer.base.errors import PhrasewiseError, Place

SCHEMA = TASKS / "task.schema.json"
STARTER = TASKS / "starter.yaml"


def write_starter(path: Path) -> Path:
    """Write the task to a new file, and return its path. A folder gets a `task.yaml`; a bare name gets the suffix."""
    if path.is_dir():
        path /= TASK_FILE
    elif path.suffix.lower() not in (".yaml", ".yml"):
        path = path.with_name(f"{path.name}.yaml")
    text = f"# yaml-language-server: $schema={SCHEMA.as_uri()}\n{STARTER.read_text(encoding='utf-8')}"
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise PhrasewiseError(
            "the file exists, and was left as it is", Place(str(path)), "choose another name"
        ) from None
    return path
