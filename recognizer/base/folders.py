"""Where each system keeps a user's files of one kind."""

import os
import sys
from pathlib import Path
from typing import Literal

# The subfolder on Windows, which has one place for both kinds; the place on macOS; the XDG variable and its default.
_FOLDERS = {
    "cache": ("Cache", "~/Library/Caches", "XDG_CACHE_HOME", "~/.cache"),
    "data": ("", "~/Library/Application Support", "XDG_DATA_HOME", "~/.local/share"),
}


def user_folder(kind: Literal["cache", "data"]) -> Path:
    """The user's folder for phrasewise, which need not exist or be writable. Deleting the cache loses no data."""
    windows, macos, variable, default = _FOLDERS[kind]
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA", "~/AppData/Local"), "phrasewise", windows).expanduser()
    return Path(macos if sys.platform == "darwin" else os.environ.get(variable) or default, "phrasewise").expanduser()
