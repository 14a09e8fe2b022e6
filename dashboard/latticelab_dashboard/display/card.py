"""One figure on the page: its title, plot, legend, formula and sentence, or the reason why there is none."""

from collections.abc import Iterator
from typing import Protocol

import panel as pn

from latticelab_dashboard.display import figure_files, markup
from latticelab_dashboard.display.canvas import Canvas, Frame
from latticelab_dashboard.display.html import Handlers, Html
from latticelab_dashboard.display.lane import PATIENT_SECONDS, Task
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.layout import Figure
from latticelab_dashboard.figures.plots import Action, Plot, Sheet
from latticelab_dashboard.model.allowance import OverBudget
from latticelab_dashboard.model.problem import Conflict, Values
from latticelab_dashboard.model.snapshot import Snapshot
from latticelab_dashboard.state.state import State

FORMATS = ("csv", "png", "svg")


class Owner(Protocol):
    state: State

    def change(self, changes: Values) -> None: ...
    def follow(self, query: str) -> None: ...
    def compute(self, card: "Card") -> None: ...


class Card:
    def __init__(self, figure: Figure, owner: Owner) -> None:
        self.figure, self._owner = figure, owner
        self._tasks: list[tuple[Task, Snapshot]] = []  # the last is the current one
        self._shown: tuple[Sheet, Snapshot] | None = None
        self._ended: Task | None = None
        self._canvas: Canvas | None = None
        self.is_patient = self._is_partial = False
        handlers: Handlers = {
            "set": owner.follow,
            "save": self._save,
            "compute": lambda _: owner.compute(self),
            "cancel": self._cancel,
        }
        self._head = Html(handlers, top=markup.head(figure.key, figure.title, "waiting", ""), css_classes=[figure.key])
        self._foot = Html(handlers, css_classes=["foot"])
        pieces = (self._head, self._foot) if figure.title else (self._foot, self._head)
        styles = {"flex": f"{figure.width} 1 {250 * figure.width}px", "min-width": "0"} if figure.title else {}
        sizing = None if figure.title else "stretch_width"
        self.layout = pn.Column(
            *pieces, margin=(0, 7), styles=styles, sizing_mode=sizing, stylesheets=[":host(.old) { --ll-fresh: .3; }"]
        )

    @property
    def has_news(self) -> bool:
        """Whether a task has ended since the last `refresh`, or that one showed the current task's end."""
        return any(task.done and (task is not self._ended or task is self._tasks[-1][0]) for task, _ in self._tasks)

    @property
    def shows_current(self) -> bool:
        return self._ended is self._tasks[-1][0]

    @property
    def refused_seconds(self) -> float | None:
        """The estimate of the step at which the work stopped, if it stopped for lack of time."""
        failure = self._tasks[-1][0].failure
        return failure.seconds if isinstance(failure, OverBudget) else None

    def task_for(self, snapshot: Snapshot) -> Task:
        def work() -> Iterator[Sheet]:
            outcome = self.figure.draw(*snapshot)
            for sheet in outcome if isinstance(outcome, Iterator) else [outcome]:
                markup.formula(sheet.formula)  # typeset here, off the event loop
                yield sheet

        self._tasks = [*self._tasks[-8:], (Task(work, self.is_patient), snapshot)]
        return self._tasks[-1][0]

    def refresh(self, is_late: bool) -> None:
        """Show the newest result there is. An older one is dimmed once the current one `is_late`."""
        current = self._tasks[-1][0]
        is_done = current.done
        usable = [i for i, (task, _) in enumerate(self._tasks) if task.done and not task.cancelled and not task.failure]
        if is_done or current.result is not None:
            self._tasks = self._tasks[-1:]
        elif usable:
            self._tasks = self._tasks[usable[-1] :]
        task, snapshot = self._tasks[0]
        if is_done and task.result is None:
            self._show_reason(task)
        elif task.result is not None and (task is current or task.done):
            self._show(task.result, snapshot, is_partial=not task.done)
        if task.done and (task is not current or is_done):
            self._ended = task
        is_old = is_late and not is_done and (task is not current or task.result is None)
        self.layout.css_classes = ["old"] * is_old
        if is_done or is_late:
            self._show_status(current, is_done)

    def _reason(self, task: Task) -> tuple[str, str]:
        """Why the work stopped short, and a button that goes on from there."""
        if isinstance(task.failure, OverBudget):
            wait = wording.duration(task.failure.seconds)
            if task.patient or task.failure.seconds > PATIENT_SECONDS:
                limit = wording.duration(PATIENT_SECONDS)
                return (
                    f"The next step would take about {wait}, past the page’s limit of {limit} in all: lower N or s.",
                    "",
                )
            return f"The next step takes about {wait}, too long to follow the controls.", markup.button(
                "Compute", "compute"
            )
        if isinstance(task.failure, Conflict):
            return str(task.failure), markup.action_button(Action(task.failure.offer, task.failure.remedy))
        return (str(task.failure), "") if task.failure else ("Cancelled.", markup.button("Compute", "compute"))

    def _show_status(self, task: Task, is_done: bool) -> None:
        extras, below = "", ""
        if not is_done:
            running = markup.progress(task.fraction) + markup.button("Cancel", "cancel")
            extras = markup.status("" if self.figure.title else "Computing", running)
        elif self._shown and (task.failure or task.cancelled):
            below = markup.status(*self._reason(task))
        if is_done and self._shown and isinstance(self._shown[0], Plot):
            extras = "".join(markup.button(kind.upper(), "save", kind, "save") for kind in FORMATS)
        phase = "done" if is_done else "busy"
        self._head.param.update(top=markup.head(self.figure.key, self.figure.title, phase, extras), middle=below)

    def _show_reason(self, task: Task) -> None:
        self._shown = None
        self._remove_plot()
        box = markup.why_not if self.figure.title else markup.status
        self._foot.param.update(top="", middle="", bottom=box(*self._reason(task)))

    def _show(self, sheet: Sheet, snapshot: Snapshot, is_partial: bool) -> None:
        if self._shown and self._shown[0] is sheet and is_partial == self._is_partial:
            return
        self._shown, self._is_partial = (sheet, snapshot), is_partial
        if isinstance(sheet, Plot):
            self._paint(sheet, Frame.of(sheet, self._owner.state.large, self._owner.state.theme))
        else:
            self._remove_plot()
        legend = markup.legend(sheet) if isinstance(sheet, Plot) else ""
        self._foot.param.update(top=legend, middle=markup.formula(sheet.formula), bottom=markup.body(sheet))

    def _remove_plot(self) -> None:
        if self._canvas:
            self._canvas, self.layout.objects = None, [self._head, self._foot]

    def _paint(self, plot: Plot, frame: Frame) -> None:
        if self._canvas and self._canvas.frame == frame:
            self._canvas.show(plot, self._is_partial)
            return
        self._canvas = canvas = Canvas(self.figure.key, frame)
        canvas.show(plot)
        if self.figure.tap:
            canvas.on_tap(self._tapped)
        if self.figure.drag:
            canvas.on_drag(plot.handle, self._dragged)
        self.layout.objects = [self._head, pn.pane.Bokeh(canvas.boxed(), margin=None), self._foot]

    def _tapped(self, x: float, y: float) -> None:
        if self.figure.tap and self._shown:
            self._owner.change(self.figure.tap(*self._shown[1], self._shown[0], x, y))

    def _dragged(self, index: int, height: float) -> None:
        if self.figure.drag and self._shown:
            plot, snapshot = self._shown
            if self._canvas and isinstance(plot, Plot):
                self._canvas.show(plot)  # back onto its coordinate, should the weight come out unchanged
            self._owner.change(self.figure.drag(*snapshot, index, height))

    def _cancel(self, _: object) -> None:
        self._tasks[-1][0].cancelled, self.is_patient = True, False

    def _save(self, kind: str) -> None:
        if not self._shown or not isinstance(plot := self._shown[0], Plot) or kind not in FORMATS:
            return
        name = f"{self.figure.key}.{kind}"
        if kind == "csv":
            self._head.save(name=name, text=figure_files.csv_text(plot))
        else:
            self._head.save(
                name=name, format=kind, item=figure_files.picture_item(plot, self.figure.title, kind == "svg")
            )
