"""Each process gets ready, once, for what visitors ask first: compiled loops, formulas, and each tab as it opens."""

import gc
import threading
from contextlib import suppress

from latticelab.warm_up import warm_up
from latticelab_dashboard.content.catalogue import LEARN, Catalogue
from latticelab_dashboard.display.rendering import render
from latticelab_dashboard.display.typesetting import formula
from latticelab_dashboard.figures.allowance import LIVE_SECONDS, OverBudget, limited
from latticelab_dashboard.settings.declarations import DEFAULTS
from latticelab_dashboard.settings.snapshot import take

_is_first = threading.Lock()


def prepare(catalogue: Catalogue) -> None:
    warm_up()
    snapshot = take(DEFAULTS)[0]
    for view in (*(tab.views[0] for tab in catalogue.tabs.values()), *catalogue.tabs[LEARN].views):
        for figure in view.figures:
            with suppress(ValueError, OverBudget), limited(LIVE_SECONDS):  # an added figure may be slow, or refuse
                render(figure, figure.inputs(snapshot))
    statements = [view.statement_for(snapshot.settings) for view in catalogue.views.values()]
    for stated in filter(None, [*statements, *(chapter.statement for chapter in catalogue.lessons.values())]):
        formula(stated.formula)
    # Panel collects garbage whenever a visitor has left, and would walk all that the libraries and Numba have built.
    gc.collect()
    gc.freeze()


def prepare_in_background(catalogue: Catalogue) -> None:
    """Prepare behind the first page of this process, and do nothing for later ones."""
    if _is_first.acquire(blocking=False):
        threading.Thread(target=prepare, args=(catalogue,), name="latticelab-preparation", daemon=True).start()
