"""One store of results for the whole process, bounded in bytes."""

import functools
import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, ParamSpec, TypeVar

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
                del self._underway[key]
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


STORE = Store(capacity=128 * 2**20)


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """Keep the results of a pure function of hashable arguments in `STORE`."""

    @functools.wraps(function)
    def lookup(*args: P.args, **kwargs: P.kwargs) -> T:
        return STORE.get((function, args, tuple(kwargs.items())), lambda: function(*args, **kwargs))

    return lookup
