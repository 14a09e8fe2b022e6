"""The dashboard as one object: served as a page, or shown in a notebook cell."""

import os
from collections import deque
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import panel as pn

from latticelab.support import Progress, listening, one_of, shown
from latticelab_dashboard.contents import FIGURES, PARTS, Part, snapshot_for
from latticelab_dashboard.display.rendering import sheets_of
from latticelab_dashboard.display.screen import TITLE, Setup
from latticelab_dashboard.export.figure_files import holoviews_overlay
from latticelab_dashboard.export.html import write_html
from latticelab_dashboard.figures.layout import PIN_BUTTON
from latticelab_dashboard.figures.plots import Plot
from latticelab_dashboard.live.board import Board
from latticelab_dashboard.live.component import LatticeLab
from latticelab_dashboard.live.host import served_document
from latticelab_dashboard.live.page import page
from latticelab_dashboard.model.problem import describe
from latticelab_dashboard.model.snapshot import take
from latticelab_dashboard.serving.patches import send_without_delay
from latticelab_dashboard.serving.preparation import prepare_in_background
from latticelab_dashboard.state.state import SETTINGS, State

CONTROLS = (*(key for key in SETTINGS if key not in ("pins", "theme")), PIN_BUTTON)


def _mirror(source: State, target: State) -> None:
    def copy(*events: Any) -> None:
        target.param.update(**{key: value for key, value in source.values().items() if getattr(target, key) != value})

    source.param.watch(copy, list(SETTINGS))


class Explorer(State, pn.viewable.Viewer):
    """The dashboard, or one part of it. Every setting is a parameter: pass it here, or set and read it later.

    Parameters
    ----------
    part : the key of a tab, a view, a chapter or a figure, or "summary"; by default, everything.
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
        if controls is not None:
            names = [controls] if isinstance(controls, str) else controls
            controls = tuple(dict.fromkeys(one_of("controls", name, CONTROLS) for name in names))
        self._part = Part(None if part is None else one_of("part", part, PARTS), controls)
        if state is not None:
            state.param.update(**self.values())
            _mirror(state, self)
            _mirror(self, state)

    def __panel__(self) -> Any:
        return LatticeLab(Board(self, Setup(self._part, "embed")))

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        if not pn.extension._loaded:
            pn.extension(inline=True)  # a lecture hall may have no network
        return super()._repr_mimebundle_(include, exclude)

    def servable(self, title: str | None = None, **options: Any) -> Any:
        """Under `panel serve`, the whole dashboard becomes a page with its menus and links."""
        if self._part != Part() or served_document() is None:
            return super().servable(title, **options)
        prepare_in_background()
        send_without_delay(served_document())
        return page(self).servable(title or TITLE, **{"location": False} | options)

    def export(self, path: str | os.PathLike[str], progress: Progress | None = None) -> Path:
        """Write one HTML file that shows this part with working controls, and needs neither Python nor a network.

        Every stop of the controls is computed now, and `progress` is called with the fraction done. With no part, the
        file holds the view on show.
        """
        describe(self.values())
        with listening(progress):
            return write_html(path, self._part, self.values())

    def holoviews(self, figure: str | None = None) -> Any:
        """A figure's data for the current settings as a HoloViews overlay, to restyle or combine with others."""
        chosen = FIGURES[one_of("figure", figure or self._part.key, FIGURES)]
        describe(self.values())
        [plot] = deque(sheets_of(chosen, snapshot_for(chosen, take(self.values())[0])), maxlen=1)
        if not isinstance(plot, Plot):
            raise ValueError(f"figure = {chosen.key!r} is a table: choose one that is a plot.")
        return holoviews_overlay(plot, chosen.title)
