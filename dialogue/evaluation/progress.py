"""Progress on standard error: a bar on a terminal, and a line now and then in a log."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dialogue.base.console import print_note

_LOG_LINES = 10  # in a whole run
_LOG_PAUSE_S = 2  # at least, between two


@contextmanager
def progress(done: int, total: int) -> Iterator[Callable[[], None]]:
    """Gives the function to call after each utterance."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

        columns = ("Recognizing", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
        with Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
            task = bar.add_task("", completed=done, total=total)
            yield lambda: bar.advance(task)
        return

    logged = time.monotonic()

    def log() -> None:
        nonlocal done, logged
        done += 1
        due = done % math.ceil(total / _LOG_LINES) == 0 and time.monotonic() - logged > _LOG_PAUSE_S
        if due or done == total:
            logged = time.monotonic()
            print_note(f"{done}/{total} utterances")

    yield log
