"""Run a sum on all cores, in chunks that are short enough to report progress and to allow cancelling between them.

The module also holds the basic constants from which the running times of the sums are estimated.

A fixed-point number consists of L floats, called limbs. A register is one of several sums that are accumulated side by
side.
"""

import functools
import math
import os
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import pairwise

from latticelab.engine.limbs import to_integer
from latticelab.support import Ints, report_progress

# Times are in seconds on one core of the reference machine in docs/benchmarks.md. See also calibration.py.
GATHER_SECONDS = 4e-9  # to fetch one limb from a large table
START_SECONDS = 4e-4  # to set up a sum
CHUNK_SECONDS = 8e-4  # the duration of a short chunk
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@functools.cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(CORES, thread_name_prefix="latticelab-sum")


if hasattr(os, "register_at_fork"):  # a forked child inherits no threads, so it needs a new pool
    os.register_at_fork(after_in_child=_pool.cache_clear)


def multiply_add_seconds(limbs: int) -> float:
    """Estimate the time of one fixed-point multiply-add with this many limbs, per SIMD lane."""
    return 8.5e-11 * (limbs + 1) ** 2


def parallel_sum(run: Callable[[int, int], Ints], count: int, seconds_each: float) -> list[int]:
    """Split range(count) into chunks, call run(start, stop) on each in parallel, and add up the results.

    `run` returns one row of integer digits per register, as `limbs.flush` writes them. The result is one integer per
    register, so it does not depend on the order of the chunks. `seconds_each` is the estimated time per item.

    The calling thread processes chunks too, and waits only for workers that have started. A long sum that occupies the
    thread pool therefore never delays a short one.
    """
    short_chunks = count * seconds_each / CHUNK_SECONDS
    # Long sums use chunks up to 20 times longer, to spend less time waiting for the GIL.
    chunks = min(count, math.ceil(max(min(short_chunks, 4 * CORES), short_chunks / 20)))
    # The chunks get shorter towards the end, so that the threads finish at about the same time.
    waiting = deque(pairwise(sorted({count - count * left**2 // chunks**2 for left in range(chunks + 1)})))

    def take_chunks() -> list[int]:
        sums: list[int] = []
        while True:
            try:
                start, stop = waiting.popleft()
            except IndexError:
                report_progress(1.0)
                return sums
            report_progress(start / count)  # only the calling thread has a progress callback
            totals = run(start, stop)
            sums = [to_integer(row) + old for row, old in zip(totals, sums or [0] * len(totals), strict=True)]

    workers = []
    # After the main script has ended, the pool refuses new work. The calling thread then processes every chunk.
    with suppress(RuntimeError):
        for _ in range(min(CORES, len(waiting)) - 1):
            workers.append(_pool().submit(take_chunks))
    try:
        parts = [take_chunks()]
    finally:
        waiting.clear()
    parts += [worker.result() for worker in workers if not worker.cancel()]
    return [sum(register) for register in zip(*filter(None, parts), strict=True)]
