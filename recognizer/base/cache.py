"""Where compiled kernels and the rows of unfinished evaluations are kept between runs."""

import os
import sys
from pathlib import Path

from recognizer.base.folders import user_folder


def cache_dir() -> Path:
    chosen = os.environ.get("PHRASEWISE_CACHE")
    return Path(chosen) if chosen else user_folder("cache")


def kernel_dir() -> Path:
    return cache_dir() / "kernels" / sys.implementation.cache_tag


def kernels_cached() -> bool:
    """Whether the kernels have been compiled before, so that the recognizer will start at once."""
    return any(kernel_dir().glob("recognizer.verification.phones.*.kernel"))
