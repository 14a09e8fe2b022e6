"""A cache of computed results that the whole process shares, with a limit on its size in bytes."""

import functools
import os
import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from latticelab.support.progress import report_progress

P = ParamSpec("P")
T = TypeVar("T")


def _freeze_and_measure(value: Any) -> int:
    """Make the arrays in `value` read-only, because all callers share them, and return its size in bytes."""
    size = sys.getsizeof(value)
    if isinstance(value, np.ndarray):
        value.flags.writeable = False
        return size + (0 if value.base is None else getattr(value.base, "nbytes", value.nbytes))
    if isinstance(value, dict):
        return size + _freeze_and_measure(tuple(value.items()))
    if isinstance(value, tuple | list):
        has_only_numbers = set(map(type, value)) <= {int, float}  # such as z or the weights, which occur in most keys
        return size + sum(map(sys.getsizeof if has_only_numbers else _freeze_and_measure, value))
    if hasattr(value, "__dataclass_fields__"):
        return size + _freeze_and_measure(tuple(vars(value).values()))
    return size


class Store:
    """A thread-safe cache of at most `capacity` bytes, which drops the least recently used results first."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self.size = 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._in_progress: dict[Hashable, threading.Event] = {}
        self._lock = threading.Lock()

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Return the result stored under `key`, calling `compute` to create it if necessary.

        If another thread is already computing it, wait for that thread. If that thread fails or is cancelled, one of
        the waiting threads computes the result instead.
        """
        while True:
            with self._lock:
                if key in self._entries:
                    self._entries.move_to_end(key)
                    return self._entries[key][0]
                finished = self._in_progress.get(key)
                if finished is None:
                    finished = self._in_progress[key] = threading.Event()
                    break
            while not finished.wait(0.05):
                report_progress(0.0)  # gives the progress listener a chance to cancel the wait
        try:
            value = compute()
            self._put(key, value)
            return value
        finally:
            with self._lock:
                self._in_progress.pop(key, None)
            finished.set()

    def _put(self, key: Hashable, value: Any) -> None:
        """Store a result and drop old ones to make room. A result larger than the whole cache is not stored."""
        size = _freeze_and_measure(key) + _freeze_and_measure(value)
        if size > self.capacity:
            return
        with self._lock:
            self._entries[key] = value, size
            self.size += size
            while self.size > self.capacity:
                self.size -= self._entries.popitem(last=False)[1][1]

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self.size = 0

    def after_fork(self) -> None:
        """Reset the locks in a forked child, which would otherwise wait for ever for the parent's other threads."""
        self._in_progress, self._lock = {}, threading.Lock()
        self.size = sum(size for _, size in self._entries.values())


CACHE = Store(capacity=128 * 2**20)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=CACHE.after_fork)


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """Decorate a pure function of hashable arguments, so that its results are kept in `CACHE`."""

    @functools.wraps(function)
    def lookup(*args: P.args, **kwargs: P.kwargs) -> T:
        return CACHE.get((function, args, tuple(kwargs.items())), lambda: function(*args, **kwargs))

    return lookup


class lazy_property(Generic[T]):
    """Decorate a method as a property that is computed at its first use and then stored on the instance.

    This is `functools.cached_property` without the lock that all instances share on Python 3.11.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = vars(instance)[self._compute.__name__] = self._compute(instance)
        return value
