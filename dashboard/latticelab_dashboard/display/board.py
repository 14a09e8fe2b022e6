"""One display of a state: its controls, its summary and the figures of the view on show."""

import time
from collections.abc import Sequence
from functools import partial
from typing import Any
from urllib.parse import parse_qsl

import panel as pn
import panel_material_ui as pmui

from latticelab_dashboard.display import markup
from latticelab_dashboard.display.card import Card
from latticelab_dashboard.display.controls import ControlGroup
from latticelab_dashboard.display.host import Host
from latticelab_dashboard.display.html import Html
from latticelab_dashboard.display.lane import FIRST_TICK_SECONDS, TICK_SECONDS, Lane
from latticelab_dashboard.display.widgets import button_group, on_edit
from latticelab_dashboard.figures.layout import View
from latticelab_dashboard.figures.plots import Action
from latticelab_dashboard.model.problem import SOURCE_KEYS, WEIGHT_KEYS, Values
from latticelab_dashboard.model.settings import Settings
from latticelab_dashboard.model.snapshot import Snapshot, take
from latticelab_dashboard.state.links import link_of
from latticelab_dashboard.state.state import SETTINGS, State, cleaned, implied
from latticelab_dashboard.tabs import FIGURES, TAB_OF_VIEW, TABS, VIEWS
from latticelab_dashboard.tabs.summary import SUMMARY

FIRST_DRAW_SECONDS = 0.15
PARTS = (*TABS, *VIEWS, *FIGURES, SUMMARY.key)
_SIDEBAR = (
    lambda v: ("rule", "alpha", "space"),
    lambda v: ("family", "n", "s"),
    lambda v: (
        "profile",
        *(k for k in WEIGHT_KEYS[v["profile"]] if k not in ("c", "p") or v["profile"] != "pod" or not v["factors"]),
    ),
    lambda v: ("source", *SOURCE_KEYS[v["source"]]),
)


def _fixed_view(show: str | None) -> View | None:
    if show == SUMMARY.key:
        return View(show, "", ())
    if show in FIGURES:
        home = next(view for view in VIEWS.values() if FIGURES[show] in view.figures)
        return home._replace(figures=(FIGURES[show],))
    return VIEWS.get(show or "")


class Board:
    """`show` narrows it to a tab, a view or a figure, and `controls` to the settings named."""

    def __init__(self, state: State, show: str | None = None, controls: Sequence[str] | None = None) -> None:
        self.state, self.host, self._show = state, Host(), show
        self._snapshot: Snapshot | None = None
        self._view, self._cards = _fixed_view(show), list[Card]()
        self._changed_at, self._link, self._values = 0.0, "", dict[str, Any]()
        self._summary = [Card(SUMMARY, self)] if show in (None, SUMMARY.key) else []
        self._lanes = [Lane(partial(self.host.post, self._refresh), self.host.is_open) for _ in ("summary", "figures")]
        self.notice = Html({"set": self.follow}, margin=(0, 7), css_classes=["notice"])

        self._tabs = pmui.TabMenu(
            items=[tab.label for tab in TABS.values()],
            variant="scrollable",
            css_classes=["tabs"],
            margin=(0, 7),
            sizing_mode="stretch_width",
            sx={"minHeight": 40, "& button": {"minHeight": 40}},
        )
        on_edit(self._tabs, lambda event: self._open_tab(list(TABS)[event.new]), "active")
        self._switches: dict[str, Any] = {}
        self.sidebar = [ControlGroup(self, keys, stacked=True) for keys in _SIDEBAR] if show is controls is None else []
        self._row = ControlGroup(self, self._view_controls if controls is None else lambda values: controls)
        self._figures = pn.Row(
            sizing_mode="stretch_width", styles={"flex-wrap": "wrap", "align-items": "flex-start", "row-gap": "8px"}
        )
        self.main = pn.Column(
            *(card.layout for card in self._summary),
            self.notice,
            *[self._tabs] * (show is None),
            self._row.layout,
            self._figures,
            sizing_mode="stretch_width",
            styles={"padding": "6px 4px"},
        )
        self._watcher = state.param.watch(lambda *events: self._update(), list(SETTINGS), precedence=1)
        self.host.on_close(lambda: state.param.unwatch(self._watcher))
        self._update(at_once=not self.host.is_served)
        if self.host.is_served:
            # What is cached or quick goes out with the page itself.
            deadline = time.monotonic() + FIRST_DRAW_SECONDS
            for lane in self._lanes:
                lane.wait(deadline - time.monotonic())
            self._changed_at = 0.0
            self._refresh()

    @property
    def snapshot(self) -> Snapshot:
        assert self._snapshot is not None
        return self._snapshot

    def change(self, changes: Values) -> None:
        try:
            self.state.param.update(**cleaned(changes))
        except ValueError as error:
            self.notice.top = markup.message(str(error), is_bad=True)

    def follow(self, query: str) -> None:
        self.change(dict(parse_qsl(query, keep_blank_values=True)))

    def replace(self, values: Values) -> None:
        """Start afresh from other values, without any text that was refused."""
        self.change(values)
        self._sync_controls(afresh=True)

    def compute(self, card: Card) -> None:
        """Go on with its work, and with that of the cards that stopped at the same step, such as one CBC search."""
        step = card.refused_seconds
        alike = [c for c in (*self._summary, *self._cards) if c is card or (step and c.refused_seconds == step)]
        for each in alike:
            each.is_patient = True
        self._submit(*(any(each in cards for each in alike) for cards in (self._summary, self._cards)))
        self._changed_at = 0.0
        self._refresh()

    def _open_tab(self, tab: str) -> None:
        if tab != self.state.tab:
            self.change(implied({"tab": tab}))

    def _current_view(self) -> View:
        if self._show is None or self._show == TAB_OF_VIEW[self.state.view]:
            return VIEWS[self.state.view]
        return self._view or TABS[self._show].views[0]

    def _view_controls(self, values: Values) -> Sequence[str]:
        return self._current_view().controls_for(Settings.of(values))

    def _view_switch(self, view: View) -> list[Any]:
        if _fixed_view(self._show) or len((tab := TABS[TAB_OF_VIEW[view.key]]).views) == 1:
            return []
        if tab.key not in self._switches:
            switch = button_group({v.key: v.label for v in tab.views}, value=view.key, margin=(5, 8), align="center")
            on_edit(switch, lambda event: self.change({"view": event.new}))
            self._switches = {tab.key: switch}
        self._switches[tab.key].value = view.key
        return [self._switches[tab.key]]

    def _sync_controls(self, afresh: bool = False) -> None:
        for group in (*self.sidebar, self._row):
            group.sync(self.state.values(), self._conflict, afresh)

    def _update(self, at_once: bool = False) -> None:
        previous, values = self._snapshot, self.state.values()
        self._snapshot, self._conflict = take(values, previous)
        view = self._current_view()
        is_new_view = previous is None or view is not self._view
        with self.host.batch():
            if is_new_view:
                self._view, self._cards = view, [Card(figure, self) for figure in view.figures]
                self._row.leading = self._view_switch(view)
            self._tabs.active = list(TABS).index(self.state.tab)
            self.main.styles = self.main.styles | {"--ll-size": "19px" if self.state.large else "14px"}
            self._sync_controls()
            self._show_conflict()
        self._link, self._changed_at = link_of(values), time.monotonic()
        is_new_problem = previous is None or previous.problem != self._snapshot.problem
        is_new_drawing, self._values = values != self._values, values
        for card in self._summary * is_new_problem + self._cards * is_new_drawing:
            card.is_patient = False
        self._submit(is_new_problem, is_new_drawing, at_once)

    def _show_conflict(self) -> None:
        conflict, words = self._conflict, ""
        if conflict:
            offer = markup.action_button(Action(conflict.offer, conflict.remedy))
            is_beside = any(conflict.key in group.keys(self.state.values()) for group in (*self.sidebar, self._row))
            words = markup.message(
                "" if is_beside else str(conflict), True, "The last good settings are still on show. " + offer
            )
        self.notice.param.update(top="", middle=words)

    def _submit(self, summary: bool, figures: bool, at_once: bool = False) -> None:
        for lane, cards, is_due in zip(self._lanes, (self._summary, self._cards), (summary, figures), strict=True):
            if is_due:
                tasks = [card.task_for(self.snapshot) for card in cards]
                lane.run_now(tasks) if at_once or not self.host.is_live else lane.submit(tasks)
        if at_once or not self.host.is_live or not (summary or figures):
            self._refresh()

    def _refresh(self) -> None:
        age = time.monotonic() - self._changed_at
        is_late = age >= TICK_SECONDS
        for card in self._summary:
            card.refresh(is_late)
        # Quick figures change together, in one repaint.
        if age >= FIRST_TICK_SECONDS or all(card.has_news for card in self._cards):
            for card in self._cards:
                card.refresh(is_late)
            if list(map(id, self._figures.objects)) != [id(card.layout) for card in self._cards]:
                self._figures.objects = [card.layout for card in self._cards]
        is_drawn = all(card.shows_current for card in (*self._summary, *self._cards))
        self.notice.bottom = markup.marker(self._link if is_drawn else "")
        if not self.host.is_served:
            pn.io.push_notebook(self.main)
