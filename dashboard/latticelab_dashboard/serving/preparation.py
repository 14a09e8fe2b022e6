"""Get ready, once a process, for what visitors ask first: compiled loops, formulas, and each tab as it opens."""

import functools
import gc
import threading

from latticelab.warm_up import warm_up
from latticelab_dashboard.content.catalogue import BUILT_IN, LEARN
from latticelab_dashboard.display.rendering import render
from latticelab_dashboard.display.typesetting import formula
from latticelab_dashboard.settings.declarations import DEFAULTS
from latticelab_dashboard.settings.snapshot import take


def prepare() -> None:
    warm_up()
    snapshot = take(DEFAULTS)[0]
    for view in (*(tab.views[0] for tab in BUILT_IN.tabs.values()), *BUILT_IN.tabs[LEARN].views):
        for figure in view.figures:
            render(figure, figure.inputs(snapshot))
    statements = [view.statement_for(snapshot.settings) for view in BUILT_IN.views.values()]
    for stated in filter(None, [*statements, *(chapter.statement for chapter in BUILT_IN.lessons.values())]):
        formula(stated.formula)
    # Panel collects garbage whenever a visitor has left, and would walk all that the libraries and Numba have built.
    gc.collect()
    gc.freeze()


@functools.cache
def prepare_in_background() -> None:
    threading.Thread(target=prepare, name="latticelab-preparation", daemon=True).start()
