"""Let expensive computations announce their time and memory before they start, so that a caller can refuse them.

Numerical code calls `announce_cost` and `require_memory` before each expensive step. A caller such as the dashboard
sets limits with `cost_limits`, which reach the numerical code through a context variable.
"""

import math
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from latticelab.support.progress import report_progress

# The default limit on the memory of one step.
LIBRARY_BYTES = 8 * 2**30


class _Meter(NamedTuple):
    """The limits that are currently in force. See `cost_limits` for the fields."""

    on_step: Callable[[float], object]
    memory: int
    large: float
    at_end: ExitStack | None = None  # runs its callbacks when the current `announce_total_cost` block ends


_UNMETERED = _Meter(lambda seconds: None, LIBRARY_BYTES, math.inf)
_meter = ContextVar("meter", default=_UNMETERED)
# Only the thread that holds this lock may build large tables, which limits the memory of the process.
_large_tables_lock = threading.RLock()


def _reset_lock_after_fork() -> None:
    global _large_tables_lock
    _large_tables_lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_reset_lock_after_fork)


@contextmanager
def _using_meter(meter: _Meter) -> Iterator[None]:
    token = _meter.set(meter)
    try:
        yield
    finally:
        _meter.reset(token)


def cost_limits(
    on_step: Callable[[float], object], memory: int = LIBRARY_BYTES, large: float = math.inf
) -> AbstractContextManager[None]:
    """Return a context that applies limits on time and memory to the computations inside it.

    `on_step` is called with the estimated seconds of each step before it starts, and may raise to refuse it. The
    estimate is for one core of the benchmark machine, and `engine.machine_slowness` converts it to this machine.

    A step that needs more than `memory` bytes is refused. Searches and sums that need more than `large` bytes run one
    at a time in the process.
    """
    return _using_meter(_Meter(on_step, memory, large))


def announce_cost(seconds: float) -> None:
    """Announce that a step of about this many seconds is about to start. The caller's `on_step` may raise."""
    _meter.get().on_step(seconds)


class _DryRunAborted(Exception):
    """Raised to abort a dry run once it has reported its first cost estimate."""


def first_step_seconds(work: Callable[[], object]) -> float:
    """Return the estimated seconds of the first expensive step of `work`, without running that step.

    If `work` announces no cost, for example because its result is cached, it runs to its end and 0 is returned.
    """

    def interrupt(seconds: float) -> None:
        if seconds > 0:
            raise _DryRunAborted(seconds)

    try:
        with _using_meter(_meter.get()._replace(on_step=interrupt)):
            work()
    except _DryRunAborted as step:
        return float(step.args[0])
    return 0.0


@contextmanager
def announce_total_cost(seconds: float) -> Iterator[None]:
    """Announce the total cost of the steps inside this block at once, before the first one starts.

    The steps' own announcements are deducted from that total, and only an excess is passed on.
    """
    outer, credit = _meter.get(), seconds
    outer.on_step(seconds)

    def charge(step: float) -> None:
        nonlocal credit
        if step > credit:
            outer.on_step(step - credit)
        credit = max(credit - step, 0.0)

    with ExitStack() as at_end, _using_meter(outer._replace(on_step=charge, at_end=at_end)):
        yield


def require_memory(values: int, n: int) -> None:
    """Raise ValueError if `values` float64 numbers exceed the memory limit. `n` is only used in the message.

    Inside an `announce_total_cost` block, a large request also waits until no other thread holds large tables.
    """
    _, limit, large, at_end = _meter.get()
    if 8 * values > limit:
        raise ValueError(
            f"n = {n} needs {8 * values / 2**30:.1f} GiB of memory, past the limit of {limit / 2**30:g} GiB: "
            "lower n or s."
        )
    if 8 * values > large and at_end is not None:
        while not _large_tables_lock.acquire(timeout=0.05):
            report_progress(0.0)  # gives the progress listener a chance to cancel the wait
        at_end.callback(_large_tables_lock.release)
