"""phrasewise: offline spoken dialogue. The names in `__all__` are the public API; see docs/python-api.md.

This file is installed as the top-level module `phrasewise`. `from dialogue import ...` gives the same objects.
"""

from dialogue.api import Dialogue, End, Heard, Listen, PhrasewiseError, Say, Service

__all__ = ["Dialogue", "End", "Heard", "Listen", "PhrasewiseError", "Say", "Service"]
