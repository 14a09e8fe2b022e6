"""One display of a state: it performs the user's acts, keeps the figures' work going, and gives the screen."""

import logging
import threading
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any
from urllib.parse import parse_qsl

from latticelab_dashboard.contents import Part, snapshot_for
from latticelab_dashboard.display import markup
from latticelab_dashboard.display.markup import Screen
from latticelab_dashboard.display.screen import Remarks, Setup, screen
from latticelab_dashboard.export.figure_files import csv_text
from latticelab_dashboard.export.files import Download
from latticelab_dashboard.figures.plots import Action, Plot
from latticelab_dashboard.live.card import Card
from latticelab_dashboard.live.editing import Editor, remedy_button
from latticelab_dashboard.live.host import Host
from latticelab_dashboard.live.lane import Lane
from latticelab_dashboard.model.problem import Values
from latticelab_dashboard.model.snapshot import take
from latticelab_dashboard.state.links import link_of
from latticelab_dashboard.state.state import DEFAULTS, SETTINGS, State, cleaned, implied

_KEPT_AFRESH = ("large", "theme")


class Board:
    """`on_change` is called, from any thread, when the screen may have changed."""

    def __init__(self, state: State, setup: Setup) -> None:
        self.state, self.setup, self.host = state, setup, Host()
        self.on_change: Callable[[], object] = lambda: None
        self.notice = ""  # HTML, until the next change of a setting
        self._way_back = ""  # to the chapter from which the lab was opened
        self.downloads: list[Download] = []  # for the browser to save
        self.lock = threading.RLock()  # a notebook's cells and its messages may run in different threads
        self.editor = Editor(state, self.host, self._proceed)
        self.acts: dict[str, Callable[..., object]] = {
            "edit": self.editor.edit,
            "upload": self.editor.upload,
            "use-n": self.editor.use_current_n,
            "pin": self.editor.pin,
            "set": lambda query: self.change(dict(parse_qsl(query, keep_blank_values=True))),
            "lab": self._open_in_lab,
            "compute": partial(self._on_card, self._compute),
            "cancel": partial(self._on_card, self._cancel),
            "csv": partial(self._on_card, self._csv),
            "tap": partial(self._on_card, self._tap),
            "drag": partial(self._on_card, self._drag),
        }
        self.cards: dict[str, Card] = {}
        self.snapshot, self.conflict = take(state.values())
        self._waiting = deque[Sequence[Any]]()
        self._lanes = {is_figure: Lane(self.changed, self.host.is_open) for is_figure in (False, True)}
        watcher = state.param.watch(lambda *events: self._update(), list(SETTINGS), precedence=1)
        self.host.on_close(lambda: state.param.unwatch(watcher))
        self._update(at_once=not self.host.is_served)  # a notebook's output is kept as it first was

    @property
    def has_acts_left(self) -> bool:
        return bool(self._waiting) or self.editor.is_reading

    @property
    def is_working(self) -> bool:
        return not all(card.task.done for card in self.cards.values())

    def changed(self) -> None:
        self.on_change()

    def perform(self, acts: Sequence[Sequence[Any]]) -> None:
        """Strictly in order: what follows an upload waits until that is read, and so is not undone by it."""
        self._waiting.extend(acts)
        self._proceed()

    def _proceed(self) -> None:
        with self.lock:
            while self._waiting and not self.editor.is_reading:
                name, *arguments = self._waiting.popleft()
                try:
                    self.acts[name](*arguments)
                except ValueError as error:
                    self.notice = markup.message(str(error), is_bad=True)
                except Exception:
                    logging.getLogger(__name__).exception("The act %r failed", name)
                    self.notice = markup.message("That did not work; the server’s log says why.", is_bad=True)
        self.changed()

    def change(self, changes: Values) -> None:
        self.state.param.update(**cleaned(changes))

    def start_from(self, settings: Values) -> None:
        """Afresh, without any text that was refused."""
        kept = {key: getattr(self.state, key) for key in _KEPT_AFRESH}
        self.change(DEFAULTS | implied(cleaned(settings)) | kept)
        self.editor.forget()
        self.notice = self._way_back = ""

    def _open_in_lab(self) -> None:
        if not (chapter := self.setup.part.chapter(self.state.values())):
            return
        stop = self.state.stop
        settings = chapter.settings_at(stop) | chapter.lab(*chapter.snapshot(stop))
        self.setup = replace(self.setup, part=Part())  # an embedded chapter becomes the whole lab
        self.start_from(settings)
        back = markup.action_button(Action("← Back to the chapter", {"view": chapter.key, "stop": stop}))
        self._way_back = markup.message(f"You came from “{chapter.label}”, with its settings.", after=back)

    def _update(self, at_once: bool = False) -> None:
        with self.lock:
            values, part = self.state.values(), self.setup.part
            self.snapshot, self.conflict = take(values, self.snapshot)
            figures = [*part.summary(values), *part.view(values).figures]
            self.notice, self._way_back = "", "" if part.chapter(values) else self._way_back
            for key in self.cards.keys() - {figure.key for figure in figures}:
                self._cancel(self.cards[key])
            self.cards = {figure.key: self.cards.get(figure.key) or Card(figure) for figure in figures}
            due = [card for card in self.cards.values() if card.snapshot != snapshot_for(card.figure, self.snapshot)]
            self._submit(due, at_once=at_once)
        self.changed()

    def _submit(self, due: Sequence[Card], is_patient: bool = False, at_once: bool = False) -> None:
        """The summary has a lane of its own. What a lane has not yet finished is asked again, as it drops that."""
        for is_figure, lane in self._lanes.items():
            cards = [card for card in self.cards.values() if bool(card.figure.title) == is_figure]
            if any(card in due for card in cards):
                tasks = [
                    card.ask(snapshot_for(card.figure, self.snapshot), is_patient if card in due else card.task.patient)
                    for card in cards
                    if card in due or not card.task.done
                ]
                lane.run_now(tasks) if at_once or not self.host.is_live else lane.submit(tasks)

    def _on_card(self, act: Callable[..., object], key: str, *arguments: Any) -> None:
        if key in self.cards:  # the view may have changed while the act was on its way
            act(self.cards[key], *arguments)

    def _compute(self, card: Card) -> None:
        """Go on with its work, and with that of the cards that stopped at the same step, such as one CBC search."""
        step = card.refused_seconds
        self._submit(
            [c for c in self.cards.values() if c is card or (step and c.refused_seconds == step)], is_patient=True
        )

    def _cancel(self, card: Card) -> None:
        card.task.cancelled = True

    def _csv(self, card: Card) -> None:
        if card.shown and isinstance(plot := card.shown[0].sheet, Plot):
            self.downloads.append(Download(f"{card.figure.key}.csv", csv_text(plot)))

    def _tap(self, card: Card, x: float, y: float) -> None:
        if card.figure.tap and card.shown and isinstance(plot := card.shown[0].sheet, Plot):
            self.change(card.figure.tap(*card.shown[1], plot, x, y))

    def _drag(self, card: Card, index: int, height: float) -> None:
        if card.figure.drag and card.shown:
            self.change(card.figure.drag(*card.shown[1], index, height))

    def notices(self) -> str:
        return self._way_back + self.notice

    def screen(self) -> Screen:
        """With two slots that are not shown: the `link` to the settings, and the same in `drawn` once all is drawn."""
        with self.lock:
            values, part = self.state.values(), self.setup.part
            keys = {*part.row(values), *(key for group in part.sidebar(values) for key in group)}
            remarks = Remarks(self.notices(), self.editor.feedback(keys, self.conflict))
            if self.conflict and not part.chapter(values):
                words = f"{self.conflict} The last good settings are still on show."
                remarks.notice += markup.message(words, True, remedy_button(self.conflict))
            faces, link = [card.face() for card in self.cards.values()], link_of(values)
            drawn = link if all(face.is_done for face in faces) and not self.has_acts_left else ""
            return screen(self.setup, values, faces, remarks) | {"link": link, "drawn": drawn}
