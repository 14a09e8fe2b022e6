"""One store of results for the whole process, bounded in bytes."""

import functools
import os
import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from latticelab.support.progress import report

P = ParamSpec("P")
T = TypeVar("T")


def _seal(value: Any) -> int:
    """Make the arrays in `value` read-only, as every caller shares them, and return its size in bytes."""
    size = sys.getsizeof(value)
    if isinstance(value, np.ndarray):
        value.flags.writeable = False
        return size + (0 if value.base is None else getattr(value.base, "nbytes", value.nbytes))
    if isinstance(value, dict):
        return size + _seal(tuple(value.items()))
    if isinstance(value, tuple | list):
        return size + sum(map(_seal, value))
    if hasattr(value, "__dataclass_fields__"):
        return size + _seal(tuple(vars(value).values()))
    return size


class Store:
    """Least recently used results go first. Callers who ask for the same result at once compute it once."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self.size = 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._underway: dict[Hashable, threading.Event] = {}
        self._lock = threading.Lock()

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        while True:
            with self._lock:
                if key in self._entries:
                    self._entries.move_to_end(key)
                    return self._entries[key][0]
                finished = self._underway.get(key)
                if finished is None:
                    finished = self._underway[key] = threading.Event()
                    break
            while not finished.wait(0.05):
                report(0.0)  # lets a caller who only waits be cancelled
        try:
            value = compute()
            self._put(key, value)
            return value
        finally:
            with self._lock:
                self._underway.pop(key, None)
            finished.set()

    def _put(self, key: Hashable, value: Any) -> None:
        size = _seal(key) + _seal(value)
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
        """Forget the work of the parent's other threads, which a forked child would wait for in vain."""
        self._underway, self._lock = {}, threading.Lock()
        self.size = sum(size for _, size in self._entries.values())


STORE = Store(capacity=128 * 2**20)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=STORE.after_fork)


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """Keep the results of a pure function of hashable arguments in `STORE`."""

    @functools.wraps(function)
    def lookup(*args: P.args, **kwargs: P.kwargs) -> T:
        return STORE.get((function, args, tuple(kwargs.items())), lambda: function(*args, **kwargs))

    return lookup


class lazy(Generic[T]):
    """This is `functools.cached_property` without the lock that all instances share on Python 3.11."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = vars(instance)[self._compute.__name__] = self._compute(instance)
        return value
