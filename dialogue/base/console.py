"""The one way to print: users' text stays text, whatever control characters it holds."""

import json
import logging
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from recognizer.base.cache import compiling

# C0 and C1 controls but tab and newline, the marks that reorder a line, and halves of surrogate pairs.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: object) -> str:
    """`text` with everything that a terminal would obey written out, as in `\\x1b`."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], str(text))


def as_argument(path: object) -> str:
    """A path as it would be typed in a command."""
    return f'"{path}"' if " " in str(path) else str(path)


def print_text(text: object = "") -> None:
    print(printable(text), flush=True)


def print_json(row: Any) -> None:
    """One JSON line, in ASCII, so that it is the same in every console encoding."""
    print(json.dumps(row), flush=True)


def print_note(text: object) -> None:
    """A remark on standard error, which keeps standard output for results."""
    print(printable(text), file=sys.stderr, flush=True)


def print_notes(notes: Sequence[object], most: int = 5) -> None:
    """The first few of what may be many remarks of one kind."""
    for note in notes[:most]:
        print_note(note)
    if len(notes) > most:
        print_note(f"... and {len(notes) - most} more")


def print_error(error: object) -> None:
    print_note(f"phrasewise: {error}")


@contextmanager
def logged_to(note: Callable[[str], None]) -> Iterator[None]:
    """Gives `note` the warnings and errors that are meant for the operator, such as those of the hooks."""

    class Notes(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            note(record.getMessage())

    log, handler = logging.getLogger("phrasewise"), Notes(logging.WARNING)
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)


def show_compiling() -> None:
    """Reports progress: in one line on a terminal, and elsewhere at the start and at each quarter."""
    if sys.stderr.isatty():
        print(
            f"\r{compiling}" if compiling.under_way else f"\r{' ' * len(str(compiling))}\r",
            end="",
            file=sys.stderr,
            flush=True,
        )
    elif compiling.has_news():
        print_note(compiling)
