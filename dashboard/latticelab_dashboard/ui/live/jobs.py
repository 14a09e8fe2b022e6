"""Compute the figures of one display in the background, and decide what to show while they are unfinished.

A job belongs to one figure, and starts a new task whenever that figure's settings change. A snapshot is a frozen copy
of the settings, together with the integration problem that they describe. A description is the plain data that a
figure's drawing function returns: a plot or tables, and a caption. A task that exceeds its time limit stops, and the
button Compute lets the user continue it. The summary is the row of numbers above the figures.
"""

import inspect
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from markupsafe import Markup

from latticelab_dashboard.compute.tasks import Task, TaskQueue
from latticelab_dashboard.compute.time_limits import LONG_SECONDS, OverBudget
from latticelab_dashboard.markup import elements
from latticelab_dashboard.markup.elements import EMPTY
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.plots import Action, Description
from latticelab_dashboard.settings.problem import Conflict
from latticelab_dashboard.settings.snapshot import Snapshot
from latticelab_dashboard.tabs.summary import SUMMARY
from latticelab_dashboard.ui.cards import FigureStatus
from latticelab_dashboard.ui.live.runtime import Runtime
from latticelab_dashboard.ui.rendering import Rendering, partial_result, render

# When a computation has taken this long, the figure for the earlier settings is dimmed and a progress bar appears.
LATE_SECONDS = 0.3


@dataclass
class _PartialResult:
    """The latest description that a running task has produced. The task's thread writes to it."""

    description: Description | None = None


def _remaining_time_message(refusal: OverBudget) -> str:
    """Say how long Compute would take. If only the next step's time is known, say that more steps may follow."""
    if refusal.remaining is None:
        return f"The next part of the computation takes about {wording.duration(refusal.seconds)}, and more may follow."
    wait = wording.duration(refusal.remaining) + (" or more" if refusal.may_grow else "")
    if refusal.remaining > LONG_SECONDS:
        limit = wording.duration(LONG_SECONDS)
        return f"Finishing this figure takes about {wait}. Each click on Compute continues the work for up to {limit}."
    return f"Finishing this figure takes about {wait}, so the page waits for you to click Compute."


class FigureJob:
    """The computations of one figure as the settings change, and the most recent result that can be shown."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self.shown: tuple[Rendering, Snapshot] | None = None  # the result to show, and what it was drawn from
        self._asked: list[tuple[Task, Snapshot]] = []  # the recent tasks, of which the last is the current one
        self._partial = _PartialResult()
        self._outdated_at: float | None = None  # the time at which the settings moved away from `shown`
        # The task and the result from before the user clicked Compute, which Cancel restores.
        self._before_compute: tuple[Task, tuple[Rendering, Snapshot] | None] | None = None

    @property
    def task(self) -> Task:
        return self._asked[-1][0]

    @property
    def snapshot(self) -> Snapshot | None:
        return self._asked[-1][1] if self._asked else None

    @property
    def refused_seconds(self) -> float | None:
        """The estimated time of the step that exceeded the time limit, or None if no step did."""
        return self.task.failure.seconds if isinstance(self.task.failure, OverBudget) else None

    def ask(self, snapshot: Snapshot, may_take_long: bool = False) -> Task:
        """Create the task that draws the figure from `snapshot`. The caller submits it to a queue."""
        if snapshot != self.snapshot:
            self._outdated_at, self._before_compute = self._outdated_at or time.monotonic(), None
        elif self.task.done:
            self._update_shown(is_done=True)
            self._before_compute = self.task, self.shown
        self._partial = _PartialResult()
        work = partial(render, self.figure, snapshot, partial(setattr, self._partial, "description"))
        self._asked = [*self._asked[-8:], (Task(work, may_take_long), snapshot)]
        return self.task

    def ask_again(self) -> Task:
        """Create a new task for the current snapshot, unless the user has cancelled the current one."""
        task, snapshot = self._asked[-1]
        if not task.cancelled:
            self.ask(snapshot, task.may_take_long)
        return self.task

    def cancel(self) -> None:
        """Stop the current task. If Compute started it, show the earlier result and the Compute button again."""
        if self.task.done:
            return
        self.task.cancelled = True
        if self._before_compute:
            task, self.shown = self._before_compute
            self._asked = [(task, self._asked[-1][1])]
            self._partial = _PartialResult(self.shown and self.shown[0].description)

    def status(self) -> FigureStatus:
        """Collect the newest result, and return it with the progress of the current task."""
        is_done, now = self.task.done, time.monotonic()
        self._update_shown(is_done)
        rendering = self.shown[0] if self.shown else None
        if is_done:
            return FigureStatus(self.figure, rendering, *self._reason())
        is_old = self._is_old(now)
        is_late = is_old or self.task.may_take_long or now >= self.task.asked_at + LATE_SECONDS
        return FigureStatus(
            self.figure, rendering, is_done=False, fraction=self.task.fraction if is_late else None, is_old=is_old
        )

    def _is_old(self, now: float) -> bool:
        return self._outdated_at is not None and now >= self._outdated_at + LATE_SECONDS

    def _update_shown(self, is_done: bool) -> None:
        """Set `shown` to the current task's complete or partial result, or else to a recent task's result."""
        task, snapshot = self._asked[-1]
        description = self._partial.description or (None if is_done else partial_result(self.figure, snapshot))
        if self.figure.is_steady and not is_done and self._outdated_at and not self._is_old(time.monotonic()):
            description = None
        if is_done and task.result is not None:
            self.shown = task.result, snapshot
        elif description is not None:
            if not self.shown or self.shown[0].description is not description:
                self.shown = Rendering.of(self.figure, snapshot, description, is_partial=True), snapshot
        elif is_done:
            self.shown = None
        else:
            self._show_earlier_result()
            return
        self._asked, self._outdated_at = self._asked[-1:], None

    def _show_earlier_result(self) -> None:
        """Show the result of the newest finished task, although the settings have changed since it started.

        While a slider moves, every result arrives late, so nothing would be shown otherwise.
        """
        for index in reversed(range(len(self._asked) - 1)):
            task, snapshot = self._asked[index]
            if task.result is not None:
                self.shown, self._asked = (task.result, snapshot), self._asked[index + 1 :]
                self._outdated_at = self._asked[0][0].asked_at
                return

    def _reason(self) -> tuple[str, Markup]:
        """Return why the finished task has no complete result, and a button to continue. Either may be empty."""
        task, compute = self.task, elements.button("Compute", "compute", self.figure.key)
        if isinstance(task.failure, OverBudget):
            wait = wording.duration(task.failure.seconds)
            if task.may_take_long or task.failure.seconds > LONG_SECONDS:
                limit = wording.duration(LONG_SECONDS)
                message = f"The next part of the computation needs about {wait}, but the page’s limit is {limit}."
                return f"{message} Please lower N or s.", EMPTY
            return _remaining_time_message(task.failure), compute
        if isinstance(task.failure, Conflict):
            return str(task.failure), elements.action_button(Action(task.failure.offer, task.failure.remedy))
        if task.failure:
            return wording.in_page_terms(task.failure), EMPTY
        return ("Cancelled.", compute) if task.result is None else ("", EMPTY)


class FigureJobs(dict[str, FigureJob]):
    """The jobs of the figures that one display shows, by the figures' keys.

    The summary has its own queue, so that the summary and the plots do not wait for each other.
    """

    def __init__(self, runtime: Runtime, on_change: Callable[[], object]) -> None:
        self._runtime = runtime
        self._queues = {is_summary: TaskQueue(on_change, runtime.is_open) for is_summary in (True, False)}

    @property
    def is_working(self) -> bool:
        return not all(job.task.done for job in self.values())

    @property
    def expects_partial_results(self) -> bool:
        """Whether the first unfinished figure will yield partial results, which are shown as soon as they exist."""
        figures = (job.figure for job in self.values() if job.figure is not SUMMARY and not job.task.done)
        figure = next(figures, None)
        return figure is not None and inspect.isgeneratorfunction(figure.draw) and not figure.is_steady

    def show(self, figures: Sequence[Figure], snapshot: Snapshot, subject: Snapshot, at_once: bool = False) -> None:
        """Start computing those of `figures` whose inputs have changed, and cancel the jobs of all other figures.

        The summary is drawn from `subject`, and the others from `snapshot`. With `at_once`, this call waits for them.
        """
        wanted = {figure.key: self.get(figure.key) or FigureJob(figure) for figure in figures}
        for key in self.keys() - wanted.keys():
            self[key].task.cancelled = True
        self.clear()
        self.update(wanted)
        inputs = {
            job: job.figure.snapshot_from(subject if job.figure is SUMMARY else snapshot) for job in self.values()
        }
        self._submit({job: new for job, new in inputs.items() if new != job.snapshot}, at_once=at_once)

    def compute(self, job: FigureJob) -> None:
        """Continue a job with the longer time limit, and all jobs that stopped at the same step, such as a search."""
        step = job.refused_seconds
        alike = [other for other in self.values() if other is job or (step and other.refused_seconds == step)]
        self._submit({other: other.snapshot for other in alike if other.snapshot}, may_take_long=True)

    def _submit(self, due: dict[FigureJob, Snapshot], may_take_long: bool = False, at_once: bool = False) -> None:
        """Start the jobs in `due`. A queue drops its unfinished tasks when it gets new ones, so resubmit those too."""
        for is_summary, queue in self._queues.items():
            jobs = [job for job in self.values() if (job.figure is SUMMARY) == is_summary]
            if any(job in due for job in jobs):
                tasks = [
                    job.ask(due[job], may_take_long) if job in due else job.ask_again()
                    for job in jobs
                    if job in due or not job.task.done
                ]
                run = queue.submit if self._runtime.is_live and not at_once else queue.run_now
                run(tasks)
