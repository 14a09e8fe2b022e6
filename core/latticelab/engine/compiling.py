"""Compile the loops with Numba, and keep them on disk in a cache that may be damaged, full or read-only."""

import os
import zlib
from collections.abc import Callable
from contextlib import suppress
from importlib import resources
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache
from numba.core.compiler_lock import global_compiler_lock

# Numba's disk cache watches only the file that defines a function, but code from these is built into the others.
_BUILT_IN = ("lanes.py", "limbs.py", "program.py", "pair_tables.py", "orbits.py")
_VERSION = zlib.crc32(b"".join(resources.files(__package__).joinpath(name).read_bytes() for name in _BUILT_IN))

if hasattr(os, "register_at_fork"):  # a child would wait for ever for a thread that it does not have
    os.register_at_fork(
        before=global_compiler_lock.acquire,
        after_in_parent=global_compiler_lock.release,
        after_in_child=global_compiler_lock.release,
    )


class _ForgivingCache(FunctionCache):
    """A file that cannot be read is compiled again and replaced, and one that cannot be written is done without."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise anything
            try:
                self.flush()
            except OSError:
                self.disable()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, result)


def compiled(function: Callable[..., Any], nogil: bool = True) -> Any:
    """Compile on first use, cached beside the source or, where that is read-only, in the user's cache folder."""
    function.__qualname__ += f"_{_VERSION:x}"  # the cache's files go by this name
    dispatcher = njit(nogil=nogil)(function)
    with suppress(RuntimeError):  # neither place can be written
        dispatcher._cache = _ForgivingCache(function)
    return dispatcher


def inlined(function: Callable[..., Any]) -> Any:
    return njit(nogil=True, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)(function)
