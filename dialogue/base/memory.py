"""The settings of the garbage collector and of the allocator, for processes that are our own."""

import atexit
import ctypes
import gc
import sys
from contextlib import suppress

_OBJECTS_PER_COLLECTION = 50_000  # at Python's default, collecting takes a tenth of the start-up
_MMAP_THRESHOLD, _TRIM_THRESHOLD = -3, -1  # of glibc's mallopt
_LARGE_BYTES, _SPARE_BYTES = 2 << 20, 32 << 20


def tune_memory() -> None:
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)  # spares the process a last walk over all its objects
    tune_allocator()


def tune_allocator() -> None:
    """All that suits a server, where a rare collector would let the audio of past calls pile up."""
    if sys.platform == "linux":
        with suppress(AttributeError):  # another C library
            mallopt = ctypes.CDLL(None).mallopt
            mallopt(_MMAP_THRESHOLD, _LARGE_BYTES)  # or the arrays of past turns leave holes of up to 60 MB in the heap
            mallopt(_TRIM_THRESHOLD, _SPARE_BYTES)
