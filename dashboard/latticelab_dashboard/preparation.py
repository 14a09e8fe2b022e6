"""Get ready, once a process, for what visitors ask: compiled loops, SciPy's Sobol' points and the formulas' font."""

import functools
import sys
import threading

from latticelab.integration.sobol import sobol
from latticelab.warm_up import warm_up
from latticelab_dashboard.display import markup


def prepare() -> None:
    # The event loop gives up the GIL at each write to a socket, and would wait 5 ms for it whenever a lane is busy.
    sys.setswitchinterval(0.001)
    markup.formula("e")
    warm_up()
    sobol(m=1, s=1)


@functools.cache
def prepare_in_background() -> None:
    threading.Thread(target=prepare, name="latticelab-preparation", daemon=True).start()
