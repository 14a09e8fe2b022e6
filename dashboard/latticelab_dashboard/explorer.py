"""The dashboard as one object: served as a page, or shown in a notebook cell."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

import panel as pn

from latticelab.support import one_of, shown
from latticelab_dashboard.display.board import PARTS, Board
from latticelab_dashboard.display.figure_files import holoviews_overlay
from latticelab_dashboard.display.host import is_served
from latticelab_dashboard.display.page import Page
from latticelab_dashboard.display.preparation import prepare_in_background
from latticelab_dashboard.figures.layout import PIN_BUTTON
from latticelab_dashboard.figures.plots import Plot
from latticelab_dashboard.model.problem import describe
from latticelab_dashboard.model.snapshot import take
from latticelab_dashboard.state.state import SETTINGS, State
from latticelab_dashboard.tabs import FIGURES

CONTROLS = (*(key for key in SETTINGS if key not in ("pins", "theme")), PIN_BUTTON)


def _mirror(source: State, target: State) -> None:
    def copy(*events: Any) -> None:
        target.param.update(**{key: value for key, value in source.values().items() if getattr(target, key) != value})

    source.param.watch(copy, list(SETTINGS))


class Explorer(State, pn.viewable.Viewer):
    """The dashboard, or one part of it. Every setting is a parameter: pass it here, or set and read it later.

    Parameters
    ----------
    part : the key of a tab, a view or a figure, or "summary"; by default, everything.
    controls : the settings to offer controls for; by default the part's own, and for everything the sidebar too.
    state : another Explorer, whose settings this one then shares.
    **settings : those of docs/settings.md, and `lattice` or `weights` as the core's objects.

    Examples
    --------
    >>> explorer = Explorer("tent-points", controls=["n"], n=127, s=2)
    >>> explorer.n = 31
    >>> explorer.lattice
    Lattice(n=31, z=(1, 12))
    """

    def __init__(
        self,
        part: str | None = None,
        controls: Sequence[str] | None = None,
        state: State | None = None,
        **settings: Any,
    ) -> None:
        if state is not None and not isinstance(state, State):
            raise ValueError(
                f"state = {shown(state)} is not an Explorer: give the one whose settings are to be shared."
            )
        super().__init__(state.values() if state else {}, settings)
        self._part = None if part is None else one_of("part", part, PARTS)
        self._controls = None
        if controls is not None:
            names = [controls] if isinstance(controls, str) else controls
            self._controls = tuple(dict.fromkeys(one_of("controls", name, CONTROLS) for name in names))
        if state is not None:
            state.param.update(**self.values())
            _mirror(state, self)
            _mirror(self, state)

    def __panel__(self) -> Any:
        board = Board(self, self._part, self._controls)
        if not board.sidebar:
            return board.main
        sidebar = pn.Column(*(group.layout for group in board.sidebar), width=270)
        return pn.Row(sidebar, board.main, sizing_mode="stretch_width")

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        if not pn.extension._loaded:
            pn.extension(inline=True)  # a lecture hall may have no network
        return super()._repr_mimebundle_(include, exclude)

    def servable(self, title: str | None = None, **options: Any) -> Any:
        """Under `panel serve`, the whole dashboard becomes a page with its menus and links."""
        if self._part or self._controls is not None or not is_served():
            return super().servable(title, **options)
        prepare_in_background()
        return Page(self).layout.servable(title or "LatticeLab", **{"location": False} | options)

    def holoviews(self, figure: str | None = None) -> Any:
        """A figure's data for the current settings as a HoloViews overlay, to restyle or combine with others."""
        chosen = FIGURES[one_of("figure", figure or self._part, FIGURES)]
        describe(self.values())
        outcome = chosen.draw(*take(self.values())[0])
        plot = deque(outcome, maxlen=1)[0] if isinstance(outcome, Iterator) else outcome
        if not isinstance(plot, Plot):
            raise ValueError(f"figure = {chosen.key!r} is a table: choose one that is a plot.")
        return holoviews_overlay(plot, chosen.title)
