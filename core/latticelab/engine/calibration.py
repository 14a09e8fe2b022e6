"""How this machine's speed compares with the one that the estimates of cost are stated for."""

import functools
import time

import numpy as np

from latticelab.engine.chunks import product_seconds
from latticelab.engine.limbs import scale_add, zeros

_LIMBS, _COUNT, _PASSES, _TRIALS = 3, 2**12, 40, 12


@functools.cache
def pace() -> float:
    """The seconds here for each second announced. It takes a few milliseconds, once.

    The best of several short trials leaves out compiling and other threads' turns.
    """
    out, numbers, factor = zeros(_LIMBS, _COUNT), zeros(_LIMBS, _COUNT), np.zeros(_LIMBS)

    def trial() -> float:
        start = time.perf_counter()
        for _ in range(_PASSES):
            scale_add(out, numbers, factor)
        return time.perf_counter() - start

    return min(trial() for _ in range(_TRIALS)) / (_PASSES * _COUNT * product_seconds(_LIMBS))
