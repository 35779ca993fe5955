"""phrasewise: offline spoken dialogue. The names in `__all__` are the public API; see docs/python-api.md.

They are imported when first used, so that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dialogue.api import Dialogue, End, Heard, Listen, PhrasewiseError, Say, Service

__all__ = ["Dialogue", "End", "Heard", "Listen", "PhrasewiseError", "Say", "Service"]


def __getattr__(name: str) -> object:
    if name in __all__:
        return getattr(import_module("dialogue.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
