"""A caller who reads from a script or a pipe: one turn a line, which is text, `@clip.wav`, or empty for silence."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from dialogue.call.loop import Turn
from dialogue.files import read_text, resolve, straighten
from dialogue.manager.events import Listen, Say
from recognizer.audio.reader import AudioReader
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError, Place


def parse_turn(line: str, folder: Path, reader: AudioReader) -> Turn:
    line = line.strip()
    if not line.startswith("@"):
        return Turn(line)
    return Turn(line, reader.read(_clip(line[1:], folder)))


def _clip(written: str, folder: Path) -> Path:
    """A clip's name is relative to `folder`, and may be quoted, as when a file is dropped on a terminal."""
    name, clip = straighten(written).strip().strip("'"), resolve(folder, written)
    for plain in (name, name.replace("\\ ", " ")):
        clip = clip if _exists(clip) else resolve(folder, plain)
    return clip.absolute() if str(clip) == "-" else clip


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:
        return False


class ScriptedCaller:
    def __init__(self, lines: Iterable[str], name: str, folder: Path, reader: AudioReader) -> None:
        self._reader = reader
        self._lines = iter(lines)
        self._name = name
        self._folder = folder
        self._number = 0

    @classmethod
    def from_file(cls, path: Path, reader: AudioReader) -> "ScriptedCaller":
        text = read_text(path)
        return cls(text.removesuffix("\n").split("\n") if text else [], str(path), path.parent, reader)

    @classmethod
    def from_standard_input(cls, reader: AudioReader) -> "ScriptedCaller":
        return cls(_piped_lines(), "standard input", Path(), reader)

    def turn(self, prompts: Sequence[Say], listen: Listen) -> Turn | None:
        self._number += 1
        line = next(self._lines, None)
        return None if line is None else parse_turn(line, self._folder, self._reader)

    def refuse(self, error: PhrasewiseError) -> None:
        cause = f"{error.place}: {error.cause}" if error.place else error.cause
        raise PhrasewiseError(cause, Place(self._name, self._number), error.hint)

    def part(self, prompts: Sequence[Say]) -> None:
        pass


def _piped_lines() -> Iterator[str]:
    """Each line as it comes, so that another program can answer what it has read. An endless line is cut short."""
    while sys.stdin and (line := sys.stdin.buffer.readline(4 * limits.TYPED_CHARACTERS + 8)):
        try:
            yield line.decode("utf-8-sig")
        except UnicodeDecodeError:
            yield line.decode("cp1252", "replace")
