"""How much time and memory the page gives a figure. The core announces each step's cost before taking it."""

import math
from contextlib import AbstractContextManager

from latticelab.support import metered

LIVE_SECONDS = 4.0
PATIENT_SECONDS = 1800.0
MEMORY_BYTES = 2**30


class OverBudget(Exception):
    """The next step, of about `seconds`, does not fit into the time that is left."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds


def limited(seconds: float = math.inf, memory: int = MEMORY_BYTES) -> AbstractContextManager[None]:
    """Allow the work inside `seconds` in all, as estimated for one core, and `memory` bytes for any one step."""

    def pay(step: float) -> None:
        nonlocal seconds
        if step > seconds:
            raise OverBudget(step)
        seconds -= step

    return metered(pay, memory)
