"""Files that a long run writes at its end."""

import os
from collections.abc import Iterable
from pathlib import Path

from recognizer.base.errors import PhrasewiseError, Place


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path | None]) -> None:
    """Refuse, before the run rather than after it, a file that cannot be written or must not be."""
    taken = {os.path.realpath(path) for path in inputs if path and "\0" not in str(path)}
    for path in filter(None, outputs):
        place = Place(str(path))
        if path.is_dir():
            raise PhrasewiseError("this is a folder", place, "name a file to write")
        if not path.parent.is_dir():
            raise PhrasewiseError(f"there is no folder {path.parent}", place, "make it first")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise PhrasewiseError("there is no permission to write it", place)
        if os.path.realpath(path) in taken:
            raise PhrasewiseError("this command also reads or writes that file", place, "choose another name")
        taken.add(os.path.realpath(path))


def write_output(path: Path, content: str | bytes) -> None:
    """A file is replaced whole or not at all. A device or a pipe is simply written to."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        if path.is_symlink() or (path.exists() and not path.is_file()):
            path.write_bytes(data)
            return
        draft = path.with_name(f".{path.name}.{os.getpid()}")
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        hint = "when that is mended, give the same command again"
        raise PhrasewiseError(f"cannot be written: {error.strerror}", Place(str(path)), hint) from None
