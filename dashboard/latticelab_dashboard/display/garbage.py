"""Keep full garbage collections rare: one walks every visitor's page, and stops a class of 30 for about a second."""

import ctypes
import functools
import gc
import sys
from collections.abc import Callable

from panel.io import document

FEW_VISITORS = 3


def _return_free_memory() -> None:
    """glibc keeps what is freed unless asked. Python's small objects count only under PYTHONMALLOC=malloc."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


@functools.cache
def collect_rarely(count_visitors: Callable[[], int]) -> None:
    """Panel collects after every visitor who leaves. Let it once few are left; until then Python's own turns do."""

    def collect() -> None:
        if count_visitors() <= FEW_VISITORS:
            gc.collect()
            _return_free_memory()

    gc.set_threshold(10_000, 10, 60)
    document._garbage_collect = collect
