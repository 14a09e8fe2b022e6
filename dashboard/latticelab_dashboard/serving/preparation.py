"""Get ready, once a process, for what visitors ask first: compiled loops, formulas, and each tab as it opens."""

import functools
import gc
import threading

from latticelab.warm_up import warm_up
from latticelab_dashboard.contents import LEARN, TABS, VIEWS, snapshot_for
from latticelab_dashboard.course import CHAPTERS
from latticelab_dashboard.display.rendering import render
from latticelab_dashboard.display.typesetting import formula
from latticelab_dashboard.model.snapshot import take
from latticelab_dashboard.state.state import DEFAULTS


def prepare() -> None:
    warm_up()
    snapshot = take(DEFAULTS)[0]
    for view in (*(tab.views[0] for tab in TABS.values()), *LEARN.views):
        for figure in view.figures:
            render(figure, snapshot_for(figure, snapshot))
    statements = [view.statement_for(snapshot.settings) for view in VIEWS.values()]
    for stated in filter(None, [*statements, *(chapter.statement for chapter in CHAPTERS.values())]):
        formula(stated.formula)
    # Panel collects garbage whenever a visitor has left, and would walk all that the libraries and Numba have built.
    gc.collect()
    gc.freeze()


@functools.cache
def prepare_in_background() -> None:
    threading.Thread(target=prepare, name="latticelab-preparation", daemon=True).start()
