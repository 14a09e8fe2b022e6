"""Create files for download in the background, and keep them until they are sent to the browser."""

from collections.abc import Callable
from typing import NamedTuple

from markupsafe import Markup

from latticelab_dashboard.compute.tasks import Task, TaskQueue
from latticelab_dashboard.compute.time_limits import OverBudget
from latticelab_dashboard.markup import elements
from latticelab_dashboard.ui.live.runtime import Runtime

_NOT_SEARCHED = "This download needs a long search for the generating vector: click Compute first, or reduce N or s."


class Download(NamedTuple):
    name: str
    data: bytes


class Downloads:
    """The downloads that one display is preparing.

    `on_end` is called, from any thread, when a download has ended. It receives the error message, or empty text.
    """

    def __init__(self, runtime: Runtime, on_end: Callable[[str], object]) -> None:
        self._runtime, self._on_end = runtime, on_end
        self._tasks: list[Task] = []

    @property
    def is_working(self) -> bool:
        return any(not task.done for task in self._tasks)

    def start(self, make: Callable[[], Download], may_take_long: bool = False) -> None:
        """Start making a file. Each download has its own queue, so that starting a second does not drop the first."""
        task = Task(make, may_take_long)
        queue = TaskQueue(lambda: self._on_end(_error_message(task)), self._runtime.is_open)
        self._tasks.append(task)
        if self._runtime.is_live:
            queue.submit([task])
        else:
            queue.run_now([task])
            self._on_end(_error_message(task))

    def cancel(self) -> None:
        for task in self._tasks:
            task.cancelled = True

    def take(self) -> list[Download]:
        """Return the finished files, and remove them from the list."""
        ended = [task for task in self._tasks if task.done]
        self._tasks = [task for task in self._tasks if task not in ended]
        return [task.result for task in ended if task.result and not task.cancelled]

    def message(self) -> Markup:
        """Return a notice with a progress bar and a Cancel button, if a download is being prepared."""
        if not (running := [task.fraction for task in self._tasks if not task.done]):
            return elements.EMPTY
        status = elements.progress(min(running), "Preparing") + elements.button("Cancel", "cancel-download")
        return elements.message("Preparing the download.", after=status)


def _error_message(task: Task) -> str:
    return _NOT_SEARCHED if isinstance(task.failure, OverBudget) else str(task.failure or "")
