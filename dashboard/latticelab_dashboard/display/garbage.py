"""Keep full garbage collections rare: one walks every visitor's page, and stops a class of 30 for about a second."""

import functools
import gc
from collections.abc import Callable

from panel.io import document


@functools.cache
def collect_rarely(has_visitors: Callable[[], bool]) -> None:
    """Panel collects after every visitor who leaves. Let it do so after the last; until then Python's own turns do."""

    def collect() -> None:
        if not has_visitors():
            gc.collect()

    gc.set_threshold(10_000, 10, 60)
    document._garbage_collect = collect
