"""Where each system keeps a user's files of one kind."""

import sys
from pathlib import Path
from typing import Literal


def user_folder(kind: Literal["cache", "data"]) -> Path:
    """The user's folder for phrasewise, which need not exist or be writable. Deleting the cache loses no data."""
    from platformdirs import PlatformDirs

    folders, on_a_mac = PlatformDirs("phrasewise", appauthor=False), Path("~/Library/Application Support/phrasewise")
    if kind == "data" and sys.platform == "darwin" and on_a_mac.expanduser().is_dir():
        return on_a_mac.expanduser()  # saved forms stay in view, even if XDG_DATA_HOME names another place
    return folders.user_data_path if kind == "data" else folders.user_cache_path
