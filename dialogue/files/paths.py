"""Paths that one file gives to another, perhaps written on a different system."""

import contextlib
import unicodedata
from collections.abc import Sequence
from pathlib import Path, PureWindowsPath


def resolve(base: Path, written: str) -> Path:
    """The file that `written` names, relative to the folder `base`. It may not exist.

    A path that does not exist as written is read as Windows would: with backslashes, and in any case. If it starts
    with a drive, the folder has been copied from another machine, so the longest tail found under `base` is taken.
    """
    written = written.strip().strip('"')
    windows = PureWindowsPath(written)
    with contextlib.suppress(OSError, ValueError, RuntimeError):
        if (path := base / Path(written).expanduser()).exists():
            return path
        if windows.drive:
            tails = [windows.parts[first:] for first in range(1, len(windows.parts))]
        else:
            tails = [] if windows.root else [windows.parts]
        for parts in tails:
            if found := _find(base, parts):
                return found
    return Path(written) if windows.drive else base / written.replace("\\", "/")


def _find(path: Path, parts: Sequence[str]) -> Path | None:
    for part in parts:
        if (path / part).exists():
            path /= part
            continue
        alike = [entry for entry in path.iterdir() if _folded(entry.name) == _folded(part)] if path.is_dir() else []
        if len(alike) != 1:
            return None
        path = alike[0]
    return path


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
