"""The controller of a display, which performs the user's commands, has the figures computed, and builds the screen.

A display is one served page or notebook cell, and the state holds its settings. A screen is a dictionary of named
pieces of HTML or JSON, called slots, which the browser assembles into the page. A snapshot is a frozen copy of the
settings, together with the integration problem that they describe. A notice is a message on the page. A job computes
one figure. The lab consists of all tabs except Learn. In it, the user chooses the settings freely.
"""

import logging
import threading
from collections import deque
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from markupsafe import Markup

from latticelab_dashboard.catalogue import ShownPart
from latticelab_dashboard.markup import elements
from latticelab_dashboard.markup.elements import EMPTY, Screen, join
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.plots import Description, Plot
from latticelab_dashboard.settings.declarations import SETTINGS
from latticelab_dashboard.settings.implications import reset_values
from latticelab_dashboard.settings.links import link_of
from latticelab_dashboard.settings.overwriting import OverwriteGuard
from latticelab_dashboard.settings.pins import parse_query, query_string
from latticelab_dashboard.settings.problem import PROBLEM_KEYS, Conflict, Values
from latticelab_dashboard.settings.snapshot import Snapshot, take_snapshot
from latticelab_dashboard.settings.state import State
from latticelab_dashboard.ui import navigation
from latticelab_dashboard.ui.live.answers import AnswersOnShow
from latticelab_dashboard.ui.live.downloads import Download, Downloads
from latticelab_dashboard.ui.live.editing import Editor, Stroke, remedy_button
from latticelab_dashboard.ui.live.jobs import FigureJob, FigureJobs
from latticelab_dashboard.ui.live.runtime import Runtime
from latticelab_dashboard.ui.screen import DisplayConfig, DisplayStatus, screen

FigureWriter = Callable[[ShownPart, Figure, Snapshot, Description], Download]


class Controller:
    """Connects one display to a state. A command is a list such as ["edit", "n", "251"], whose name is in `commands`.

    `writers` maps each file format to the function that saves a figure in it. If the initial settings conflict, the
    figures are drawn from the problem in `last_good`. Set the attribute `on_change` to be notified, from any thread,
    whenever the screen may have changed.
    """

    def __init__(
        self, state: State, setup: DisplayConfig, writers: Mapping[str, FigureWriter], last_good: Snapshot | None = None
    ) -> None:
        self.state, self.setup, self.runtime, self._writers = state, setup, Runtime(), writers
        self.on_change: Callable[[], object] = lambda: None
        self.notice = EMPTY  # shown until the next change of a setting
        self.lock = threading.RLock()  # a notebook's cells and its messages may run in different threads
        self.editor = Editor(state, lambda: self.setup.part, self.runtime, self._perform_waiting)
        self.jobs = FigureJobs(self.runtime, self._changed)
        self.downloads = Downloads(self.runtime, self._download_ended)
        self.answers = AnswersOnShow(state, lambda: self.setup.part, self.runtime, self._changed)
        self.commands: dict[str, Callable[..., object]] = {
            "gesture": partial(setattr, self, "_gesture"),
            "edit": self.answers.as_edit(self.editor.edit),
            "show-answers": self._show_answers,
            "upload": self.editor.upload,
            "use-n": self.editor.use_current_n,
            "pin": self.editor.pin,
            "unpin": self.editor.unpin,
            "use-pin": self._use_pin,
            "set": self._set,
            "confirm": lambda query: self.change(parse_query(query)),
            "undo": self.answers.as_edit(lambda: self._restore(state.history.undo())),
            "redo": self.answers.as_edit(lambda: self._restore(state.history.redo())),
            "open-tab": self._open_tab,
            "lab": self._open_in_lab,
            "compute": partial(self._on_figure, self.jobs.compute),
            "cancel": partial(self._on_figure, FigureJob.cancel),
            "save": partial(self._on_figure, self._save),
            "cancel-download": self.downloads.cancel,
            "tap": partial(self._on_figure, self._tap),
            "drag": partial(self._on_figure, self._drag),
        }
        self.snapshot, self.conflict = take_snapshot(state.values(), last_good)
        self._supplied_exact = ""  # the exact integral that the last lesson or scene put into its box
        self._waiting = deque[Sequence[Any]]()
        self._gesture: Hashable = None  # the current press of a pointer or key, which Undo treats as one step
        self._stroke = Stroke()
        self._fresh_starts = 0  # counts the scenes, resets and openings of the lab, for the browser's history
        self.guard = OverwriteGuard()
        self.runtime.watch(state, lambda *events: self._update(), SETTINGS, precedence=1)
        self._update(at_once=not self.runtime.is_served)  # a saved notebook stores only the first screen

    @property
    def has_commands_left(self) -> bool:
        return bool(self._waiting) or self.editor.is_reading

    @property
    def is_working(self) -> bool:
        return self.jobs.is_working or self.downloads.is_working

    def _changed(self) -> None:
        self.on_change()

    def perform(self, commands: Sequence[Sequence[Any]]) -> None:
        """Perform commands in order. Those after an upload wait until the file is read, so it cannot undo them."""
        self._waiting.extend(commands)
        self._perform_waiting()

    def _perform_waiting(self) -> None:
        """Perform the waiting commands, and turn any error into a notice."""
        with self.lock:
            while self._waiting and not self.editor.is_reading:
                name, *arguments = self._waiting.popleft()
                try:
                    with self.state.history.during(self._gesture and (self._gesture, name, *arguments[:1])):
                        self.commands[name](*arguments)
                except Conflict as conflict:  # the button applies the refused command's changes, without asking again
                    confirm = elements.button(conflict.offer, "confirm", query_string(conflict.remedy))
                    self.notice = elements.message(str(conflict), is_bad=True, after=confirm)
                except ValueError as error:
                    self.notice = elements.message(str(error), is_bad=True)
                except Exception:
                    logging.getLogger(__name__).exception("The command %r failed", name)
                    self.notice = elements.message(
                        "That did not work because of an internal error. The server’s log has the details.", is_bad=True
                    )
        self._changed()

    def change(self, changes: Values) -> None:
        self.state.update_exactly(changes)

    def start_from(self, values: Values) -> None:
        """Replace all settings. The browser adds an entry to its history, so that Back restores the earlier ones."""
        self._restore(*self.guard.preset(self.state.values(), values))
        self._fresh_starts += 1

    def _restore(self, changes: Values, message: str = "") -> None:
        """Apply the changes, discard any rejected edits, and show `message` as the notice."""
        self.change(changes)
        self.editor.forget()
        self.notice = elements.message(message) if message else EMPTY

    def _change_from_figure(self, changes: Values, is_by_pointer: bool) -> None:
        """Apply the changes from a button, a click or a drag, without losing numbers that the user entered."""
        changes, message = self.guard.edit(self.state.values(), self.state.outline.cleaned(changes), is_by_pointer)
        self.change(changes)
        if message:
            self.notice = elements.message(message)

    def _show_answers(self, text: str, version: str) -> None:
        """Show the exercise answers that the browser has sent, without clearing the current notice.

        The browser sends them when the page opens, when a notice about the link may be on show.
        """
        notice = self.notice
        self.answers.replace(text, version)
        self.editor.forget()
        self.notice = notice

    def _open_tab(self, tab: str, last_place: str) -> None:
        """Open a tab at the view that the browser remembers for it, or at its first view if that no longer exists."""
        place, part = parse_query(last_place), self.setup.part
        is_known = part.catalogue.outline.tab_of_view.get(place.get("view", "")) == tab
        if tab != self.state.tab:
            self.change(place if is_known else part.control("tab", self.state.values()).changes(tab))

    def _set(self, query: str) -> None:
        """Apply the changes of a button. If they lead to a view outside the shown part, show the whole lab."""
        changes, part, values = parse_query(query), self.setup.part, self.state.values()
        if changes.get("view") in part.catalogue.views and part.view(values | changes).key != changes["view"]:
            self._show_whole_lab()
        self._change_from_figure(changes, is_by_pointer=False)

    def _show_whole_lab(self) -> None:
        """Replace an embedded part by the whole lab. Select the part's view first, so that Undo returns to it."""
        shown = self.setup.part.view(self.state.values()).key
        self.setup = replace(self.setup, part=replace(self.setup.part, key=None, controls=None))
        if shown in self.setup.part.catalogue.views and self.state.view != shown:
            self.change({"view": shown})

    def _open_in_lab(self) -> None:
        part, values = self.setup.part, self.state.values()
        if lesson := part.catalogue.lessons.get(part.view(values).key):  # the view may have changed since the click
            settings = lesson.in_lab(values)
            self._show_whole_lab()
            self.start_from_defaults(settings)

    def start_from_defaults(self, settings: Mapping[str, Any]) -> None:
        """Reset all settings to their defaults, and then apply `settings`, which come from a lesson or a preset scene.

        Text boxes that the new settings do not use, such as a typed vector while CBC is selected, keep their text.
        An exact integral that the previous lesson supplied is dropped, because it is valid for that lesson only.
        """
        values = self.state.values()
        if values["exact"] == self._supplied_exact:
            values["exact"] = ""
        values = reset_values(settings, values)
        self._supplied_exact = values["exact"] if "exact" in settings else ""
        self.start_from(values)

    def _update(self, at_once: bool = False) -> None:
        """Take a new snapshot, and start computing the figures. With `at_once`, wait until they are drawn."""
        with self.lock:
            values = self._values()
            self.snapshot, self.conflict = take_snapshot(values, self.snapshot)
            self.notice = EMPTY
            self.subject = self.setup.part.view(values).subject(self.snapshot)
            self.jobs.show(self.setup.part.figures(values), self.snapshot, self.subject, at_once)
            self.answers.update()
        self._changed()

    def _on_figure(self, command: Callable[..., object], key: str, *arguments: Any) -> None:
        """Call `command` with the job of the figure `key`, if that figure is still shown."""
        if key in self.jobs:  # the view may have changed while the command was on its way
            command(self.jobs[key], *arguments)

    def _save(self, job: FigureJob, kind: str) -> None:
        if not job.status().is_done or not job.shown:
            raise ValueError("The figure is still being drawn: save it once it is complete.")
        rendering, snapshot = job.shown
        self.downloads.start(partial(self._writers[kind], self.setup.part, job.figure, snapshot, rendering.description))

    def _download_ended(self, reason: str) -> None:
        with self.lock:
            self.notice = elements.message(reason, is_bad=True) if reason else self.notice
        self._changed()

    def _tap(self, job: FigureJob, x: float, y: float) -> None:
        if job.figure.tap and job.shown and isinstance(plot := job.shown[0].description, Plot):
            self._change_from_figure(job.figure.tap(*job.shown[1], plot, x, y), is_by_pointer=True)

    def _drag(self, job: FigureJob, points: Sequence[Sequence[float]]) -> None:
        if self.conflict:  # the plot then shows earlier weights, which must not replace those in the boxes
            raise ValueError("You cannot drag the weights while the settings conflict. Resolve the conflict first.")
        earlier_notice = self.notice if self._stroke.continues(self._gesture, job.figure) else EMPTY
        changes = self._stroke.extended(self._gesture, job.figure, self.snapshot, points)
        self._change_from_figure(changes, is_by_pointer=True)
        self.notice = self.notice or earlier_notice  # a message from the start of a stroke stays until its end

    def _use_pin(self, number: str) -> None:
        self._restore(*self.guard.use_pin(self.state.values(), int(number)))

    def _values(self) -> Values:
        """Return the settings, including `before` if a figure on the screen reads it."""
        figures = self.setup.part.figures(self.state.values())
        return self.state.values_for(any(figure.looks_back for figure in figures))

    def _conflict_notice(self, values: Values) -> Markup:
        """Explain a conflict, and name the earlier settings from which the figures are drawn instead."""
        if not self.conflict or not self.setup.part.view(values).shows_lab_problem:
            return EMPTY
        drawn_from = self.snapshot.settings.values()
        other = [wording.stated(key, drawn_from[key]) for key in PROBLEM_KEYS if drawn_from[key] != values[key]]
        words = f"{self.conflict} Until you correct this, the figures use other settings ({'; '.join(other)})."
        return elements.message(words, True, remedy_button(self.conflict))

    def screen(self) -> Screen:
        """Return the current screen.

        It has hidden slots for the script. "link" is the query string of the settings. "drawn" repeats it once every
        figure is finished. "fresh starts" counts the calls of `start_from`. "answers" is described in answers.py.
        """
        with self.lock:
            values, part, history = self._values(), self.setup.part, self.state.history
            keys = {*part.row(values), *(key for group in part.sidebar(values) for key in group)}
            notices = navigation.way_back(part, values), self.notice, self.downloads.message()
            display_status = DisplayStatus(
                join(notices) + self._conflict_notice(values),
                self.editor.feedback(keys, self.conflict),
                history.can_undo,
                history.can_redo,
            )
            statuses = [job.status() for job in self.jobs.values()]
            on_show = self.snapshot.settings.values() if self.conflict else None
            link = link_of(values, on_show, has_function=self.state.python_integrand() is not None)
            drawn = link if all(status.is_done for status in statuses) and not self.has_commands_left else ""
            hidden = {"link": link, "drawn": drawn, "fresh starts": str(self._fresh_starts)}
            return screen(self.setup, values, statuses, display_status) | hidden | self.answers.slot(self.jobs)
