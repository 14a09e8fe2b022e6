"""Get ready, once a process, for what visitors ask: compiled loops, SciPy's Sobol' points and the formulas' font."""

import functools
import threading

from latticelab.integration import sobol
from latticelab.warm_up import warm_up
from latticelab_dashboard.display import markup


def prepare() -> None:
    markup.formula("e")
    warm_up()
    sobol(m=1, s=1)


@functools.cache
def prepare_in_background() -> None:
    threading.Thread(target=prepare, name="latticelab-preparation", daemon=True).start()
