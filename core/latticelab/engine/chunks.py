"""Spread a sum over the machine's cores, in chunks short enough to report progress and to cancel between them."""

import functools
import math
import os
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import pairwise

from latticelab.engine.limbs import to_integer
from latticelab.support import Ints, report

# Costs are in seconds on one core of the machine of docs/benchmarks.md. `calibration.py` relates another machine to it.
GATHER_SECONDS = 4e-9  # to fetch one limb from a large table
START_SECONDS = 4e-4  # to set a sum up
CHUNK_SECONDS = 8e-4
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@functools.cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(CORES, thread_name_prefix="latticelab-sum")


if hasattr(os, "register_at_fork"):  # a child has none of the pool's threads
    os.register_at_fork(after_in_child=_pool.cache_clear)


def product_seconds(limbs: int) -> float:
    """One `multiply_add`, for each lane."""
    return 8.5e-11 * (limbs + 1) ** 2


def in_chunks(run: Callable[[int, int], Ints], count: int, seconds_each: float) -> list[int]:
    """Add up run(start, stop) over [0, count), one integer a register. Integers make the order irrelevant.

    The caller works too and waits only for helpers that have begun, so a long sum never holds up a short one.
    """
    short_chunks = count * seconds_each / CHUNK_SECONDS
    # Long sums take longer chunks, up to 20 times, to spend less time waiting for the GIL.
    chunks = min(count, math.ceil(max(min(short_chunks, 4 * CORES), short_chunks / 20)))
    # They shrink towards the end, so that the threads finish together.
    waiting = deque(pairwise(sorted({count - count * left**2 // chunks**2 for left in range(chunks + 1)})))

    def take_chunks() -> list[int]:
        sums: list[int] = []
        while True:
            try:
                start, stop = waiting.popleft()
            except IndexError:
                report(1.0)
                return sums
            report(start / count)  # only the caller's thread has a listener
            totals = run(start, stop)
            sums = [to_integer(row) + old for row, old in zip(totals, sums or [0] * len(totals), strict=True)]

    helpers = []
    with suppress(RuntimeError):  # once the main script has ended the pool takes no work, and the caller does it all
        for _ in range(min(CORES, len(waiting)) - 1):
            helpers.append(_pool().submit(take_chunks))
    try:
        parts = [take_chunks()]
    finally:
        waiting.clear()
    parts += [helper.result() for helper in helpers if not helper.cancel()]
    return [sum(register) for register in zip(*filter(None, parts), strict=True)]
