"""Costly steps announce their time and memory before they start, so that a caller can refuse them at once."""

import math
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from latticelab.support.progress import report

LIBRARY_BYTES = 8 * 2**30


class _Meter(NamedTuple):
    on_step: Callable[[float], object]
    memory: int
    large: float
    at_end: ExitStack | None = None  # of the prepaid work that is under way


_UNMETERED = _Meter(lambda seconds: None, LIBRARY_BYTES, math.inf)
_meter = ContextVar("meter", default=_UNMETERED)
# The one thread whose tables are large holds this.
_large_tables = threading.RLock()


def _after_fork() -> None:
    global _large_tables
    _large_tables = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


@contextmanager
def _using(meter: _Meter) -> Iterator[None]:
    token = _meter.set(meter)
    try:
        yield
    finally:
        _meter.reset(token)


@contextmanager
def metered(on_step: Callable[[float], object], memory: int = LIBRARY_BYTES, large: float = math.inf) -> Iterator[None]:
    """`on_step` hears each step's estimated seconds, and may raise. `memory` limits any one step.

    The seconds are those of one core of the benchmarks' machine; `engine.pace` converts them. Searches and sums that
    need more than `large` bytes run one at a time in the process.
    """
    with _using(_Meter(on_step, memory, large)):
        yield


def spend(seconds: float) -> None:
    _meter.get().on_step(seconds)


class _Announced(Exception):
    """This ends work whose first step was only to be heard."""


def first_step(work: Callable[[], object]) -> float:
    """Return the seconds of the first step of `work` without taking it, or 0 if its result is kept or costs nothing."""

    def interrupt(seconds: float) -> None:
        if seconds > 0:
            raise _Announced(seconds)

    try:
        with _using(_meter.get()._replace(on_step=interrupt)):
            work()
    except _Announced as step:
        return float(step.args[0])
    return 0.0


@contextmanager
def prepaid(seconds: float) -> Iterator[None]:
    """Announce the steps inside as one, before the first starts. Any excess is announced as it comes."""
    outer, credit = _meter.get(), seconds
    outer.on_step(seconds)

    def draw(step: float) -> None:
        nonlocal credit
        if step > credit:
            outer.on_step(step - credit)
        credit = max(credit - step, 0.0)

    with ExitStack() as at_end, _using(outer._replace(on_step=draw, at_end=at_end)):
        yield


def require_memory(values: int, n: int) -> None:
    """Refuse tables of this many float64 values if they pass the limit, and wait for room if they are large."""
    _, limit, large, at_end = _meter.get()
    if 8 * values > limit:
        raise ValueError(
            f"n = {n} needs {8 * values / 2**30:.1f} GiB of tables here, past the limit of {limit / 2**30:g} GiB: "
            "lower n or s."
        )
    if 8 * values > large and at_end is not None:
        while not _large_tables.acquire(timeout=0.05):
            report(0.0)  # lets a caller who only waits be cancelled
        at_end.callback(_large_tables.release)
