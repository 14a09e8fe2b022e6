"""Progress of long computations. A listener cancels the work by raising an exception."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from latticelab.support.arguments import shown

Progress = Callable[[float], object]
T = TypeVar("T")

_listener: ContextVar[Progress] = ContextVar("listener", default=lambda fraction: None)


def report(fraction: float) -> None:
    _listener.get()(fraction)


@contextmanager
def listening(listener: Progress | None) -> Iterator[None]:
    """Send the reports made inside to `listener`; None keeps the present one."""
    if listener is not None and not callable(listener):
        raise ValueError(f"progress = {shown(listener)} is not a function: give one that takes the fraction done.")
    token = _listener.set(_listener.get() if listener is None else listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def portion(start: float, stop: float) -> Iterator[None]:
    """Count the work inside as the part from `start` to `stop` of the whole."""
    outer = _listener.get()
    outer(start)
    with listening(lambda fraction: outer(start + (stop - start) * fraction)):
        yield


def each(work: Callable[..., T], items: Sequence[object]) -> list[T]:
    """Map `work` over `items`, each with an equal portion."""
    results = []
    for index, item in enumerate(items):
        with portion(index / len(items), (index + 1) / len(items)):
            results.append(work(item))
    return results
