"""Keep one figure up to date with the settings, for a DynamicMap or a card in a user's own app.

The figure comes from the same cache as on the page, and has the same time limit. On a server it is computed in a
background thread. In a notebook or a script it is computed at once, so that the next line of code can rely on it.
"""

import threading
from collections.abc import Callable
from typing import NamedTuple

from latticelab_dashboard.compute.tasks import TaskQueue
from latticelab_dashboard.compute.time_limits import LIVE_SECONDS, OverBudget
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.plots import Description
from latticelab_dashboard.settings.declarations import FIGURE_KEYS
from latticelab_dashboard.settings.snapshot import take_snapshot
from latticelab_dashboard.settings.state import State
from latticelab_dashboard.ui.live.jobs import FigureJob
from latticelab_dashboard.ui.live.runtime import Runtime

# A redraw is costly in HoloViews, so an outdated figure stays this long before it is replaced by a message.
PATIENCE_SECONDS = 1.0
# A display that has just appeared waits this long for a cached figure, which saves showing a message first.
FIRST_WAIT_SECONDS = 0.03


class Outcome(NamedTuple):
    """What to show for a figure: its description, a message, or an incomplete description with a message."""

    description: Description | None
    message: str = ""


COMPUTING = Outcome(None, "Computing…")


def _failure_message(failure: Exception) -> str:
    if not isinstance(failure, OverBudget):
        return str(failure)
    needed, limit = wording.duration(failure.seconds), wording.duration(LIVE_SECONDS)
    return f"Stopped at the time limit of {limit}: the next step would take about {needed}. Use smaller sizes."


class FollowedFigure:
    """The outcome of drawing `figure` at the current settings of `state`.

    After a change of the settings, the figure is computed only if `is_shown()` is true, and otherwise when `outcome`
    is next called. `on_change` is called whenever a display has to call `outcome` again.
    """

    def __init__(
        self, state: State, figure: Figure, is_shown: Callable[[], bool], on_change: Callable[[], object]
    ) -> None:
        self._state, self._is_shown = state, is_shown
        self._runtime, self._job = Runtime(), FigureJob(figure)
        self._on_change = self._runtime.postponed_while_loading(on_change)
        self._queue = TaskQueue(self._report_from_thread, self._runtime.is_open)
        self._has_finished = threading.Event()
        self._outcome, self._is_outdated = COMPUTING, True
        self._is_pending = False  # whether a computation has started and its outcome has not been collected
        self._runtime.watch(state, self._settings_changed, FIGURE_KEYS)

    def outcome(self, at_once: bool = False) -> Outcome:
        """Return what to show now. If the figure is still being computed, `on_change` is called when it is ready.

        With `at_once`, a computation that this call has to start is done in the calling thread.
        """
        if self._is_outdated:
            self._outcome = COMPUTING
            self._start(at_once)
            if self._is_pending:
                self._has_finished.wait(FIRST_WAIT_SECONDS)
            self._collect()
        return self._outcome

    def catch_up(self) -> None:
        """Tell a display that has just reappeared about the changes it has missed, as soon as the event loop can."""
        if self._is_outdated and self._runtime.is_live:
            self._runtime.post(lambda: self._settings_changed() if self._is_outdated else None)

    def _settings_changed(self, *events: object) -> None:
        if not self._is_shown():
            self._is_outdated = True
            self._cancel()
            self._on_change()
            return
        self._start()
        if self._is_pending and self._runtime.is_served:
            waiting_since = self._outcome
            self._runtime.post(lambda: self._report_delay(waiting_since), PATIENCE_SECONDS)
        else:
            self._collect()
            self._on_change()

    def _cancel(self) -> None:
        if self._is_pending:
            self._job.task.cancelled, self._is_pending = True, False

    def _start(self, at_once: bool = False) -> None:
        """Start computing the figure. If the settings conflict, the outcome is the conflict's message instead."""
        figure, self._is_outdated = self._job.figure, False
        snapshot, conflict = take_snapshot(self._state.values_for(figure.looks_back))
        if conflict:
            self._cancel()
            self._outcome = Outcome(None, str(conflict))
            return
        self._job, self._is_pending = FigureJob(figure), True
        self._has_finished.clear()
        tasks = [self._job.ask(figure.inputs(snapshot))]
        if self._runtime.is_served and not at_once:
            self._queue.submit(tasks)
        else:  # a queue of its own, so that nothing that is waiting in the background can interrupt the task
            TaskQueue(lambda: None, lambda: True).run_now(tasks)
            self._has_finished.set()

    def _collect(self) -> bool:
        """Store the outcome of the computation if that has just finished, and return whether it has."""
        if not (self._is_pending and self._job.task.done):
            return False
        rendering, failure = self._job.status().rendering, self._job.task.failure
        description = rendering.description if rendering else None
        self._outcome, self._is_pending = Outcome(description, _failure_message(failure) if failure else ""), False
        return True

    def _report_from_thread(self) -> None:
        self._has_finished.set()
        self._runtime.post(lambda: self._collect() and self._on_change())

    def _report_delay(self, outdated: Outcome) -> None:
        """Replace an outdated figure by a message, unless a newer figure has arrived in the meantime."""
        if self._is_pending and self._outcome is outdated and outdated is not COMPUTING:
            self._outcome = COMPUTING
            self._on_change()
