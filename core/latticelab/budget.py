"""Limits on time and memory. Costly steps ask here first, with an estimate, so that a refusal comes at once."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

LIBRARY_BYTES = 8 * 2**30


class OverBudget(Exception):
    """The next step, of about `seconds`, does not fit into the time that is left."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds


@dataclass
class _Allowance:
    seconds: float
    memory: int


_allowance: ContextVar[_Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def limited(seconds: float = math.inf, memory: int = LIBRARY_BYTES) -> Iterator[None]:
    """Allow the work inside `seconds` in all, as estimated for one core, and `memory` bytes for any one step."""
    token = _allowance.set(_Allowance(seconds, memory))
    try:
        yield
    finally:
        _allowance.reset(token)


def spend(seconds: float) -> None:
    if allowance := _allowance.get():
        if seconds > allowance.seconds:
            raise OverBudget(seconds)
        allowance.seconds -= seconds


def require_memory(values: int, n: int) -> None:
    """Refuse tables of this many float64 values if they pass the limit."""
    allowance = _allowance.get()
    limit = allowance.memory if allowance else LIBRARY_BYTES
    if 8 * values > limit:
        raise ValueError(
            f"n = {n} needs {8 * values / 2**30:.1f} GiB of tables here, past the limit of {limit / 2**30:g} GiB: "
            "lower n or s."
        )
