"""Where compiled kernels are kept between runs."""

import os
import sys
from pathlib import Path


def cache_dir() -> Path:
    """The user's cache folder for phrasewise, which need not exist or be writable."""
    if chosen := os.environ.get("PHRASEWISE_CACHE"):
        return Path(chosen)
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA", "~/AppData/Local")
    elif sys.platform == "darwin":
        base = "~/Library/Caches"
    else:
        base = os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    return Path(base).expanduser() / "phrasewise"


def kernel_dir() -> Path:
    return cache_dir() / "kernels" / sys.implementation.cache_tag


def kernels_cached() -> bool:
    """Whether the kernels have been compiled before, so that the recognizer will start at once."""
    return any(kernel_dir().glob("recognizer.verification.phones.*.kernel"))
