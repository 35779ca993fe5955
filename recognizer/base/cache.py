"""Where compiled kernels and the rows of unfinished evaluations are kept between runs."""

import os
import sys
from collections.abc import Callable
from pathlib import Path

from recognizer.base.folders import user_folder

_KERNELS_AT_FIRST_START = 20  # roughly: it only scales the progress that is shown


def cache_dir() -> Path:
    chosen = os.environ.get("PHRASEWISE_CACHE")
    return Path(chosen) if chosen else user_folder("cache")


def kernel_dir() -> Path:
    return cache_dir() / "kernels" / sys.implementation.cache_tag


class Compiling:
    """How far this process is with compiling kernels that the cache lacks, as after an install or an upgrade.

    `report` is called when it begins and ends one of the kernels that Python calls, and as the parts of one are done.
    """

    def __init__(self) -> None:
        self.report: Callable[[], None] = lambda: None
        self.under_way = 0
        self.done = 0
        self._quarters_told = -1

    def __str__(self) -> str:
        return f"Compiling the recognizer, first start only ({min(self.done / _KERNELS_AT_FIRST_START, 0.99):.0%})"

    def has_news(self) -> bool:
        """True once for each quarter of the way."""
        before, self._quarters_told = self._quarters_told, min(4 * self.done // _KERNELS_AT_FIRST_START, 3)
        return self._quarters_told > before

    def step(self, begun: int = 0, done: int = 0) -> None:
        self.under_way, self.done = self.under_way + begun, self.done + done
        self.report()


compiling = Compiling()
