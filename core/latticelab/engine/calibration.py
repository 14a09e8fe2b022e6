"""How this machine's speed compares with the one that the estimates of cost are stated for."""

import functools
import time

import numpy as np

from latticelab.engine.chunks import product_seconds
from latticelab.engine.compiling import compiled
from latticelab.engine.limbs import scale_add, zeros
from latticelab.support import Floats

_LIMBS, _COUNT, _PASSES, _TRIALS = 3, 2**12, 40, 12


# It keeps the GIL: waiting to get that back from a busy thread would count as slowness.
@functools.partial(compiled, nogil=False)
def _exercise(out: Floats, numbers: Floats, factor: Floats) -> None:
    for _ in range(_PASSES):
        scale_add(out, numbers, factor)


@functools.cache
def pace() -> float:
    """The seconds here for each second announced. It takes a few milliseconds, once.

    The best of several short trials leaves out compiling and other threads' turns.
    """
    arrays = zeros(_LIMBS, _COUNT), zeros(_LIMBS, _COUNT), np.zeros(_LIMBS)

    def trial() -> float:
        start = time.perf_counter()
        _exercise(*arrays)
        return time.perf_counter() - start

    return min(trial() for _ in range(_TRIALS)) / (_PASSES * _COUNT * product_seconds(_LIMBS))
