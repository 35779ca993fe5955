"""Where the shipped tasks and prompts are: inside the package when installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

TASKS = _ROOT / "tasks"
PROMPTS = _ROOT / "prompts"
