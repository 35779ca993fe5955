"""The garbage collector's settings, for processes that are our own."""

import atexit
import gc

_OBJECTS_PER_COLLECTION = 50_000  # at Python's default, collecting takes a tenth of the start-up


def collect_seldom() -> None:
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)  # spares the process a last walk over all its objects
