"""The values of a YAML file, each knowing where it was written.

Reading a value of the wrong shape records a fault and gives a harmless default, so one pass finds every fault.
"""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from dialogue.base.suggest import closest, suggest
from dialogue.files import Table, clean, column_name, read_table, resolve, straighten
from recognizer.base.errors import PhrasewiseError, Place

MOST_FAULTS = 50


class TaskError(PhrasewiseError):
    """All the faults of a task, in the order of its files and lines. `cause`, `place` and `hint` are the first's."""

    def __init__(self, faults: list[PhrasewiseError]) -> None:
        files = list(dict.fromkeys(fault.place and fault.place.file for fault in faults))
        self.faults = sorted(
            faults, key=lambda f: (files.index(f.place.file), f.place.line or 0, f.place.column or 0) if f.place else ()
        )
        super().__init__(self.faults[0].cause, self.faults[0].place, self.faults[0].hint)
        self.args = (faults,)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


@dataclass(eq=False)
class Source:
    path: Path
    lines: list[str]
    faults: list[PhrasewiseError]  # shared by all the files of a task
    warnings: list[PhrasewiseError] = field(default_factory=list)
    _tables: dict[Path, Table] = field(default_factory=dict)

    def table(self, path: Path, expected: Sequence[str]) -> Table:
        """A table is read once, however many slots take a column of it."""
        if path not in self._tables or set(self._tables[path].columns).isdisjoint(map(column_name, expected)):
            self._tables[path] = read_table(path, expected)
        return self._tables[path]

    def place(self, line: int, column: int) -> Place:
        """The place in the file of a line and a column that count from 0."""
        if line >= len(self.lines):
            line, column = len(self.lines) - 1, len(self.lines[-1])
        return Place(str(self.path), line + 1, column + 1, self.lines[line])

    def report(self, fault: PhrasewiseError) -> None:
        """Record a fault, unless its spot already has one, of which this is then a consequence."""
        if all(str(other.place) != str(fault.place) for other in self.faults):
            self.faults.append(fault)
        if len(self.faults) >= MOST_FAULTS:
            raise TaskError(self.faults)


@dataclass(eq=False, slots=True)
class Node:
    """Text, a list or a mapping. A node whose value is None stands for a key that is absent, and is false."""

    source: Source
    line: int
    column: int
    value: "str | list[Node] | dict[str, Node] | None"
    key: "Node" = field(init=False, repr=False)  # what it stands under; the node itself if it is not in a mapping

    def __post_init__(self) -> None:
        self.key = self

    def __bool__(self) -> bool:
        return self.value is not None

    def place(self, offset: int | None = None) -> Place:
        """Where the node starts, or where character `offset` of its text stands, across quotes and folded lines."""
        if offset is None or not isinstance(self.value, str):
            return self.source.place(self.line, self.column)
        text = self.text(required=False)
        wanted = text[: offset + 1].replace(" ", "")
        found = 0
        for line, column, character in self._written():
            if wanted and character == wanted[found]:
                found += 1
                if found == len(wanted):
                    return self.source.place(line, column + (text[offset : offset + 1] in ("", " ")))
        return self.place()

    def _written(self) -> Iterator[tuple[int, int, str]]:
        lines = self.source.lines
        opener = lines[self.line][self.column : self.column + 1]
        first, start = (self.line + 1, 0) if opener in ("|", ">") else (self.line, self.column + (opener in ("'", '"')))
        for line in range(first, len(lines)):
            for column, character in enumerate(straighten(lines[line])[start:], start):
                yield line, column, character
            start = 0

    def fail(self, cause: str, hint: str | None, offset: int | None = None) -> None:
        self.source.report(PhrasewiseError(cause, self.place(offset), hint))

    def warn(self, cause: str, hint: str | None) -> None:
        """Record what is allowed, but is probably a mistake."""
        self.source.warnings.append(PhrasewiseError(cause, self.place(), hint))

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Record an error raised inside. One that names no line of its own is put at this node."""
        try:
            yield
        except TaskError:
            raise
        except PhrasewiseError as error:
            if error.place and error.place.line:
                self.source.report(error)
            else:
                self.fail(f"{error.place}: {error.cause}" if error.place else error.cause, error.hint)

    def text(self, required: bool = True) -> str:
        if isinstance(self.value, str):
            text = clean(self.value)
            if required and not text:
                self.fail("a value is missing here", "write one; put quotes around text that starts with # or &")
            return text
        if self:
            kind = "a list" if isinstance(self.value, list) else "keys and values"
            self.fail(f"text is needed here, but YAML reads this as {kind}", self._quoting_hint())
        return ""

    def _quoting_hint(self) -> str:
        line = self.source.lines[self.line]
        if line[self.column :].startswith("- "):
            return "write one line of text, not a list"
        written = line[self.column :].split(" #")[0].strip()
        bracketed = re.match(r"\{[^{}]*\}|\[[^][]*\]", written)
        return f"put it in quotes: {quoted(bracketed[0] if bracketed else written)}"

    def items(self) -> "list[Node]":
        """The items of a list. Anything else counts as a list of one."""
        if isinstance(self.value, list):
            return self.value
        if self.line > self.key.line and re.match(r" *-[^\d ]", self.source.lines[self.line]):
            self.fail("a list item needs a space after its dash", "write `- item`")
        return [] if self.value in (None, "") else [self]

    def entries(self) -> "dict[str, Node]":
        if isinstance(self.value, dict):
            return self.value
        if self.value:
            self.fail("keys and values are needed here", "write `key: value` lines, with no dash before the key")
        return {}

    def fields(self, allowed: Collection[str], required: Collection[str] = ()) -> "dict[str, Node]":
        """A node for every allowed key. A misspelled key is reported, and then read as what was meant."""
        given = self.entries()
        fields = dict.fromkeys(allowed, replace(self.key, value=None))
        for name, node in given.items():
            meant = name if name in allowed else closest(name, [key for key in allowed if key not in given])
            if meant != name:
                node.key.fail(f"unknown key '{name}'", suggest(name, [meant] if meant else allowed))
            if meant:
                fields[meant] = node
        missing = [name for name in required if not fields[name]]
        if missing and (given or not self.value):
            keys = " and ".join(f"`{name}:`" for name in missing)
            self.key.fail(f"{keys} must be given here", f"add {keys}, and check the indentation")
        return fields

    def choice(self, choices: Collection[str], what: str) -> str | None:
        text = self.text()
        if text in choices:
            return text
        if text:
            self.fail(f"unknown {what} '{text}'", suggest(text, choices))
        return None

    def choices(self, choices: Collection[str], what: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, (item.choice(choices, what) for item in self.items()))))

    def flag(self) -> bool:
        text = self.text().lower()
        if text and text not in ("true", "yes", "on", "false", "no", "off"):
            self.fail(f"'{self.text()}' is neither true nor false", "write true or false")
        return text in ("true", "yes", "on")

    def number(self, least: float, most: float, whole: bool = False) -> float | None:
        if not (text := self.text()):
            return None
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if least <= number <= most and (number.is_integer() or not whole):
            return number
        kind = "a whole number" if whole else "a number"
        self.fail(f"'{text}' is not {kind} from {least:,} to {most:,}", "write it in digits, with no commas or unit")
        return None

    def integer(self, least: int, most: int) -> int | None:
        number = self.number(least, most, whole=True)
        return None if number is None else int(number)

    def file(self) -> Path | None:
        """The existing file that the text names, relative to the file that it is written in."""
        if not self.text():
            return None
        path = resolve(self.source.path.parent, str(self.value))
        try:
            if path.is_file():
                return path
            beside = [entry.name for entry in path.parent.iterdir() if entry.is_file()]
        except (OSError, ValueError):
            beside = []
        self.fail(f"there is no file {path}", suggest(path.name, beside, "paths are relative to this file's folder"))
        return None


def quoted(text: str) -> str:
    """`text` as a YAML string."""
    return "'" + text.replace("'", "''") + "'" if '"' in text or "\\" in text else f'"{text}"'
