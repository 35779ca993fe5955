"""Compiles the inner loops with numba, and keeps them on disk in a way that survives a bad cache.

numba's own cache trusts the timestamp of one source file and fails on a damaged entry. Here an entry is named after
all the code and constants that went into it and carries a checksum, so one that is stale or damaged, like a folder
that cannot be written, only costs a new compilation. Like `__pycache__`, the folder holds code and is the user's own.
"""

import contextlib
import hashlib
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

from recognizer.base.cache import compiling, kernel_dir

Function = TypeVar("Function", bound=Callable[..., Any])
Index = int | np.int64  # kernels pass np.int64, since numba compiles a callee anew for each literal and width
_CHECKSUM_BYTES = 32


def kernel(function: Function) -> Function:
    """Compile on first use. Arithmetic may be reordered, but infinities are kept: -inf is the score of no path."""
    return _compiled(function, _Cache(function))


def lean_kernel(function: Function) -> Function:
    """Like `kernel`, for what makes and returns no array. It counts no references, and compiles in half the time."""
    return _compiled(function, _Cache(function), _nrt=False)


def part(function: Function) -> Function:
    """Like `lean_kernel`, for what only kernels call. It has no way in from Python, which must never call it."""
    return _compiled(function, _NoCache(), no_cpython_wrapper=True, _nrt=False)


def _compiled(function: Function, cache: object, **options: bool) -> Function:
    fastmath = {"reassoc", "contract", "arcp", "nsz"}
    njit: Any = numba.njit
    compiled = njit(nogil=True, fastmath=fastmath, error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    with contextlib.suppress(Exception):  # there is none with NUMBA_DISABLE_JIT, and numba's own may change
        if _is_like(compiled._cache, cache):
            compiled._cache = cache
    return cast(Function, compiled)


def _is_like(theirs: object, ours: object) -> bool:
    """Whether numba's cache still has the methods that ours was written for, with as many parameters."""
    names = [
        name for name in dir(theirs) if not name.startswith("_") and name not in ("enable", "disable", "cache_path")
    ]
    return all(getattr(ours, name).__code__.co_argcount == getattr(theirs, name).__code__.co_argcount for name in names)


class _NoCache:
    """A part is kept within the kernels that call it."""

    cache_path = None

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        compiling.step(done=1)

    def flush(self) -> None:
        pass


class _Cache(_NoCache):
    """It rests on numba's private parts. Whatever goes wrong with them or with an entry, the kernel is compiled."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        with contextlib.suppress(Exception):
            from numba.core import compiler
            from numba.core.runtime import rtsys

            stored = self._path(signature, target_context.codegen()).read_bytes()
            if stored[:_CHECKSUM_BYTES] == hashlib.sha256(stored[_CHECKSUM_BYTES:]).digest():
                rtsys.initialize(target_context)  # all that compiled code needs; numba's cache loads the whole compiler
                return compiler.CompileResult._rebuild(target_context, *pickle.loads(stored[_CHECKSUM_BYTES:]))
        compiling.step(begun=1)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with contextlib.suppress(Exception):
            from numba.core import serialize

            payload = serialize.dumps(result._reduce())
            path = self._path(signature, result.codegen)
            path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            path.write_bytes(hashlib.sha256(payload).digest() + payload)
        compiling.step(begun=-1, done=1)

    def _path(self, signature: Any, codegen: Any) -> Path:
        key = repr((numba.__version__, codegen.magic_tuple(), list(map(_layout, signature)), _content(self._function)))
        name = f"{self._function.__module__}.{self._function.__name__}"
        return kernel_dir() / f"{name}-{hashlib.sha256(key.encode()).hexdigest()[:16]}.kernel"


def _layout(argument: Any) -> tuple[str, Any]:
    return str(argument), getattr(argument, "fields", None) if isinstance(argument, numba.types.BaseTuple) else None


def _content(function: Callable[..., Any]) -> list[Any]:
    """A function's code, with the kernels that it calls and the numbers that it reads."""
    code = function.__code__
    used: list[Any] = [function.__globals__.get(name) for name in code.co_names]
    numbers = [value for value in used if isinstance(value, int | float)]
    callees = [_content(value.py_func) for value in used if hasattr(value, "py_func")]
    return [code.co_code, code.co_consts, code.co_names, numbers, callees]
