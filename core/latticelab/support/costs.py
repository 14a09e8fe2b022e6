"""Costly steps announce their time and memory before they start, so that a caller can refuse them at once."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

LIBRARY_BYTES = 8 * 2**30

_meter: ContextVar[tuple[Callable[[float], object], int]] = ContextVar(
    "meter", default=(lambda seconds: None, LIBRARY_BYTES)
)


@contextmanager
def metered(on_step: Callable[[float], object], memory: int = LIBRARY_BYTES) -> Iterator[None]:
    """`on_step` hears each step's estimated seconds, and may raise. `memory` limits any one step.

    The seconds are those of one core of the benchmarks' machine; `engine.pace` converts them.
    """
    token = _meter.set((on_step, memory))
    try:
        yield
    finally:
        _meter.reset(token)


def spend(seconds: float) -> None:
    _meter.get()[0](seconds)


@contextmanager
def prepaid(seconds: float) -> Iterator[None]:
    """Announce the steps inside as one, before the first starts. Any excess is announced as it comes."""
    outer, memory = _meter.get()
    outer(seconds)
    credit = seconds

    def draw(step: float) -> None:
        nonlocal credit
        if step > credit:
            outer(step - credit)
        credit = max(credit - step, 0.0)

    with metered(draw, memory):
        yield


def require_memory(values: int, n: int) -> None:
    """Refuse tables of this many float64 values if they pass the limit."""
    limit = _meter.get()[1]
    if 8 * values > limit:
        raise ValueError(
            f"n = {n} needs {8 * values / 2**30:.1f} GiB of tables here, past the limit of {limit / 2**30:g} GiB: "
            "lower n or s."
        )
