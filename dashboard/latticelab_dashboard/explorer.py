"""Define `Explorer`, the public class that shows the dashboard on a page, in a notebook or in a Panel app."""

import math
import os
import warnings
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

import panel as pn
import param
from param.parameterized import batch_call_watchers, discard_events

from latticelab.lattice import Lattice
from latticelab.support import Progress, checked_choice, progress_listener, short_repr
from latticelab.weights import Weights
from latticelab_dashboard.authoring.additions import Piece, with_tried_piece
from latticelab_dashboard.authoring.lesson_files import catalogue_from
from latticelab_dashboard.catalogue import ShownPart
from latticelab_dashboard.compute import results
from latticelab_dashboard.compute.time_limits import LIVE_SECONDS, OverBudget, time_limit
from latticelab_dashboard.export import recording
from latticelab_dashboard.export.figure_files import WRITERS, chosen_figure, finished
from latticelab_dashboard.export.writing import write_part
from latticelab_dashboard.holoviz.cards import FigureCard
from latticelab_dashboard.holoviz.widgets import LinkedWidgets
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.plots import Plot
from latticelab_dashboard.serving import patches
from latticelab_dashboard.serving.capacity import raise_open_file_limit
from latticelab_dashboard.serving.notebook import EmbeddedLab, cell_output
from latticelab_dashboard.serving.page import page
from latticelab_dashboard.serving.preparation import prepare_in_background
from latticelab_dashboard.settings.declarations import SETTINGS
from latticelab_dashboard.settings.implications import fitting_dimension
from latticelab_dashboard.settings.links import link_of, query_of, read_link
from latticelab_dashboard.settings.parameters import Result
from latticelab_dashboard.settings.problem import PROBLEM_KEYS, Conflict, Values, problem_from
from latticelab_dashboard.settings.state import Plan, State, is_reference
from latticelab_dashboard.settings.typed import object_settings
from latticelab_dashboard.tabs.scenes import Scene
from latticelab_dashboard.ui.live.controller import Controller
from latticelab_dashboard.ui.live.runtime import Runtime, served_document
from latticelab_dashboard.ui.screen import TITLE, DisplayConfig

# Maps each name that `controls` accepts to the key of its setting. The name "pin" stands for the pin button.
CONTROLS = {key: key for key in SETTINGS if key not in ("theme", "back", "focus", "answers")} | {"pin": "pins"}
# These parameters are computed from the settings.
_RESULTS = ("lattice", "weights", "error")
# These parameters are passed on to the Panel component that displays the Explorer.
_LAYOUT = (
    *("sizing_mode", "width", "height", "min_width", "min_height", "max_width", "max_height"),
    *("margin", "align", "visible", "styles", "css_classes"),
)


def _layout_parameter(key: str) -> Any:
    """Declare a counterpart of one of Panel's layout parameters. Its negative precedence hides it in `pn.Param`."""
    original = pn.viewable.Layoutable.param[key]
    return param.Parameter(original.default, doc=original.doc, instantiate=True, precedence=-1, allow_refs=True)


_Layout: Any = param.parameterized_class("Layout", {key: _layout_parameter(key) for key in _LAYOUT})


def _error_or_nan(state: State) -> float:
    """Return the worst-case error, or NaN with a warning if it takes too long or is outside float64's range.

    Watchers read the error during an assignment, so an exception here would make a valid assignment raise.
    """
    problem = problem_from(state.values())
    try:
        with time_limit(LIVE_SECONDS):
            return results.error_of(problem)
    except OverBudget as refusal:
        duration = wording.duration(refusal.seconds)
        cause = f"Computing it would take about {duration}: call latticelab.worst_case_error, which has no time limit."
    except ValueError as error:
        cause = str(error)
    warnings.warn(f"Explorer.error is NaN. {cause}", stacklevel=3)
    return math.nan


def _checked_bare(bare: Any) -> bool:
    if bare not in (True, False):
        raise ValueError(f"bare = {short_repr(bare)} is neither True nor False.")
    return bool(bare)


def _follow_during_session(follower: State, leader: State, keys: Iterable[str]) -> None:
    """Make one state follow another. On a server, this ends when the current visitor's session does."""
    follower.start_following(leader, keys)
    Runtime().on_close(lambda: follower.stop_following(leader))


class Explorer(State, _Layout, pn.viewable.Viewer):
    """The dashboard, or one part of it, for use in a notebook, a script or a Panel app.

    Every setting is a parameter. You can pass it to the constructor, and read or assign it later.

    Parameters
    ----------
    part : str, or a Figure, Chapter, Exercise or Scene from `authoring`, optional
        What to show: the key of a tab, a view, a lesson or a figure, the key "summary", or an object that you wrote.
        By default, the whole dashboard is shown.
    controls : sequence of str, optional
        The settings that get a control. By default, these are the part's usual controls, and the whole dashboard also
        has its sidebar.
    state : Explorer, optional
        Another Explorer with which to share the settings. A change to either one then applies to both.
    add : path or sequence of paths, optional
        Python files with your own lessons, figures and scenes. The files are run, and their contents are added to
        this Explorer only.
    bare : bool, optional
        If true, show only the plots, their legends and the controls, without titles, formulas, captions or the text
        of a lesson.
    **settings
        Any settings from docs/settings.md, each as a value, as text, or as a reference such as a widget. `lattice`
        and `weights` accept the objects of `latticelab`. Panel's `name` and layout parameters, such as `sizing_mode`
        and `width`, are accepted too.

    Examples
    --------
    >>> explorer = Explorer("tent-points", controls=["n"], n=127, s=2)
    >>> explorer.n = 31
    >>> explorer.lattice
    Lattice(n=31, z=(1, 12))
    """

    lattice = Result[Lattice](
        lambda self: results.lattice_of(problem_from(self.values())),
        "The current lattice. Assigning a lattice sets N, s and the typed vector z.",
    )
    weights = Result[Weights](
        lambda self: problem_from(self.values()).weights,
        "The current weights. Assigning weights selects the matching kind of typed weights.",
    )
    error = Result[float](
        _error_or_nan, "The worst-case error. It is NaN, with a warning, if it is too slow or outside float64's range."
    )
    _planned_keys = frozenset({*SETTINGS, *_RESULTS})

    def __init__(
        self,
        part: str | Piece | None = None,
        controls: Sequence[str] | None = None,
        state: State | None = None,
        *,
        add: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] = (),
        bare: bool = False,
        **settings: Any,
    ) -> None:
        if state is not None and not isinstance(state, State):
            raise ValueError(
                f"state = {short_repr(state)} is not an Explorer: pass the Explorer whose settings you want to share."
            )
        if isinstance(part, Scene):
            settings, part = part.settings | settings, None
        names = None if controls is None else [controls] if isinstance(controls, str) else list(controls)
        paths = [os.path.abspath(path) for path in ([add] if isinstance(add, str | os.PathLike) else add)]
        self._initialize(part, names, paths, _checked_bare(bare), state.values() if state else {}, settings)
        try:
            problem_from(self.values())
        except Conflict as conflict:
            if "s" in settings or set(conflict.remedy) != {"s"}:
                raise
            self.update_exactly(conflict.remedy)  # s was not given, so it is lowered to fit the weights or the vector
            problem_from(self.values())
        if state is not None:
            self.history = state.history
            self._leaders.append(state)
            _follow_during_session(state, self, SETTINGS)
            _follow_during_session(self, state, SETTINGS)

    def _initialize(
        self,
        part: str | Piece | None,
        controls: list[str] | None,
        add: list[str],
        bare: bool,
        start: Values,
        parameters: Values,
    ) -> None:
        """Set up a new or an unpickled Explorer. `start` holds valid settings that replace the defaults."""
        self._arguments = {"part": part, "controls": controls, "add": add, "bare": bare}
        keys = tuple(dict.fromkeys(CONTROLS[checked_choice("controls", name, CONTROLS)] for name in controls or ()))
        catalogue = catalogue_from(add)
        if isinstance(part, Piece) and not isinstance(part, Scene):  # a scene has already become settings
            catalogue, part = with_tried_piece(catalogue, part), part.key
        part_key = None if part is None else checked_choice("part", part, catalogue.parts)
        self._part = ShownPart(part_key, None if controls is None else keys, catalogue, bare)
        self._announced: dict[str, Any] = {}  # the value of each result that its watchers last received
        # Holding these keeps a chain of Explorers connected after the user has dropped one in the middle.
        self._leaders = list[State]()
        sizing = {} if "width" in parameters else {"sizing_mode": "stretch_width"}
        super().__init__(catalogue.outline, catalogue.outline.known(start), **{**sizing, **parameters})
        self.param.watch(self._announce_results, list(PROBLEM_KEYS))

    def __getstate__(self) -> dict[str, Any]:
        """Return the arguments and the current values, which are all that a pickle or a copy contains.

        Displays, watchers, references, links to other Explorers and the history for Undo are left out.
        """
        others = {key: getattr(self, key) for key in self.param if key not in (*SETTINGS, *_RESULTS)}
        chosen_s = {"s": self.s} if self._is_s_chosen else {}
        return self._arguments | {"start": self.values(), "parameters": others | chosen_s}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._initialize(**state)

    def _plan(self, changes: Values, before: Values) -> Plan:
        """Plan an assignment, ignoring the entries of another Explorer's `param.values()` that cannot be assigned.

        These are the results, which are None until they are watched, and the name, which only a constructor accepts.
        """
        ignored = {key for key in ("lattice", "error") if key in changes and changes[key] is None}
        if changes.keys() >= self._planned_keys:
            is_constructed = hasattr(self, "history")
            ignored |= {"error", "name"} if is_constructed else {"error"}
        if "error" in changes.keys() - ignored:
            raise TypeError("error is computed from the settings, and cannot be set.")
        return super()._plan({key: value for key, value in changes.items() if key not in ignored}, before)

    def _settings_of_objects(self, values: Values) -> dict[str, Any]:
        objects = [key for key in ("lattice", "weights") if key in values]
        return {key: value for name in objects for key, value in object_settings(name, values[name]).items()}

    def _store(self, key: str, value: Any) -> None:
        if key not in _RESULTS:
            return super()._store(key, value)
        # Storing a result only starts or ends a reference. Its watchers are notified by `_announce_results`.
        with discard_events(self):
            super()._store(key, value if is_reference(value) else self._announced.get(key))

    def _keeping_references(self, keys: Iterable[str]) -> AbstractContextManager[None]:
        return patches.keeping_references(self, keys)

    def _announce_results(self, *events: Any) -> None:
        """Compute each result that has watchers, and notify them if it has changed.

        While the settings conflict, the watchers are not notified, so they keep the last valid result.
        """
        with batch_call_watchers(self), self._keeping_references(_RESULTS), suppress(Conflict):
            for key in _RESULTS:
                value = getattr(self, key) if self.param.watchers.get(key, {}).get("value") else None
                if value != self._announced.get(key):
                    self._announced[key] = value
                    super()._store(key, value)

    def __panel__(self) -> Any:
        layout = {"name": self.name} | {key: self.param[key] for key in _LAYOUT}
        if recording.is_on:
            return recording.static_placeholder(self._part, self, **layout)
        return EmbeddedLab(Controller(self, DisplayConfig(self._part, "embed"), WRITERS), **layout)

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        return cell_output(self, include, exclude)

    def servable(self, title: str | None = None, **options: Any) -> Any:
        """Mark this Explorer to be shown by `panel serve`.

        The whole dashboard is served as a complete page, with the header's menus and with its settings in the URL.
        A part or a bare Explorer is served like any other Panel component.
        """
        if served_document() is None:
            return super().servable(title, **options)
        raise_open_file_limit()
        patches.send_without_delay(served_document())
        patches.serve_own_stylesheets(served_document())
        if not self._part.is_whole or self._part.is_bare:
            return super().servable(title, **options)
        prepare_in_background(self._part.catalogue)
        return page(self, catalogue=self._part.catalogue).servable(title or TITLE, **{"location": False} | options)

    @classmethod
    def from_link(
        cls, url: str, part: str | Piece | None = None, controls: Sequence[str] | None = None, **settings: Any
    ) -> Self:
        """Create an Explorer with the settings in a link. The link is only parsed: no server is contacted.

        Parameters
        ----------
        url : str
            An address that was copied from the page, or only its query string, such as the value of `link`.
        part, controls : optional
            What to show and which controls to offer, as in the constructor.
        **settings
            Further arguments of the constructor. Settings given here are assigned after those of the link.

        Returns
        -------
        Explorer
            The new Explorer. If the link's settings conflict, it keeps them, as the page does.

        Raises
        ------
        ValueError
            If the link has an unknown key or an invalid value, or needs a newer version of LatticeLab.
        """
        if not isinstance(url, str):
            raise ValueError(f"url = {short_repr(url)} is not a link: pass a string such as 'v=1&n=251'.")
        overrides = {key: settings.pop(key) for key in list(settings) if key in cls._planned_keys}
        explorer = cls(part, controls, **settings)
        link = read_link(query_of(url), explorer.outline)
        if link.messages:
            raise ValueError(" ".join(["This link cannot be opened completely.", *link.messages]))
        explorer.update_exactly(link.settings | fitting_dimension(link.settings, explorer.values()))
        explorer.param.update(overrides)
        explorer.history.forget()
        return explorer

    @property
    def link(self) -> str:
        """The query string of a link to the current settings, such as "v=1&n=251". `from_link` reads it back.

        An integrand that is a Python function cannot be part of a link, and is left out with a warning.
        """
        if callable(self.integrand):
            warnings.warn("The link does not include the integrand, because that is a Python function.", stacklevel=2)
        looks_back = any(figure.looks_back for figure in self._part.figures(self.values()))
        return link_of(self.values_for(looks_back) if looks_back else self.values())

    def follow(self, leader: "Explorer") -> Self:
        """Copy another Explorer's settings, now and after each of its changes. The other Explorer is never changed.

        Parameters
        ----------
        leader : Explorer
            The Explorer to follow, such as a lecturer's. Its settings `theme` and `large` are not copied.

        Returns
        -------
        Explorer
            This Explorer. Its own controls still work, but the leader's next change overwrites what they have set.
        """
        if not isinstance(leader, State):
            raise ValueError(f"leader = {short_repr(leader)} is not an Explorer: pass the Explorer to follow.")
        self._leaders.append(leader)
        _follow_during_session(self, leader, [key for key in SETTINGS if key not in ("theme", "large")])
        self.history.forget()
        return self

    def widgets(self, *keys: str, dependent: bool = False) -> Any:
        """Create standard Panel widgets for some settings. Each widget and its setting update each other.

        Parameters
        ----------
        *keys : str
            The keys of the settings. The default is "rule", "alpha", "n", "s" and "profile".
        dependent : bool, optional
            If true, the widgets of "profile" and "source" are followed by those of the settings that the current
            choice uses, such as c and p for power weights. These widgets are replaced when the choice changes.

        Returns
        -------
        panel.Column
            One widget for each key. If a widget is given an invalid value, a message appears below it, and the
            setting keeps its value.
        """
        chosen = [checked_choice("setting", key, SETTINGS) for key in keys or ("rule", "alpha", "n", "s", "profile")]
        return LinkedWidgets(self, self._part, chosen, dependent).layout

    def export(
        self,
        path: str | os.PathLike[str],
        progress: Progress | None = None,
        *,
        figure: str | None = None,
        size: tuple[float, float] | None = None,
        bare: bool | None = None,
    ) -> Path:
        """Write the part that this Explorer shows to a file. For the whole dashboard, write the current view.

        Parameters
        ----------
        path : str or path
            The file to write. With the suffix .pdf, .svg or .png it contains the plots, and with .csv their data.
            Any other suffix gives an HTML file with working controls. The figures are computed in advance for every
            position of the controls, so that file needs neither Python nor a network.
        progress : callable, optional
            A function that is called repeatedly with the fraction of the work that is done.
        figure : str, optional
            The key of a single figure to write instead of the part.
        size : (float, float), optional
            The exact width and height of a PDF, SVG or PNG in inches. By default, each plot is 3.4 inches wide.
        bare : bool, optional
            If true, leave out all text except the axes, the legends and the controls. A picture keeps its title and
            settings in its metadata. By default, the file is bare if this Explorer is.

        Returns
        -------
        pathlib.Path
            The path of the file. An existing file is replaced only after the new one has been written completely.
        """
        problem_from(self.values())
        key = self._part.key if figure is None else chosen_figure(self._part, self.values(), figure).key
        with progress_listener(progress):
            part = replace(self._part, key=key, is_bare=self._part.is_bare if bare is None else _checked_bare(bare))
            looks_back = any(each.looks_back for each in part.figures(self.values()))
            return write_part(path, part, self.values_for(looks_back), size)

    def holoviews(self, figure: str | None = None, *, dynamic: bool = False) -> Any:
        """Return a plot as a HoloViews object, which you can restyle or combine, and draw with Bokeh or matplotlib.

        Parameters
        ----------
        figure : str, optional
            The key of the figure. It can be left out if the part has only one figure.
        dynamic : bool, optional
            If true, the plot is redrawn whenever the settings change. It then shares the page's cache and time limit,
            and a server computes each change in a background thread. If it cannot be redrawn, its title says why.

        Returns
        -------
        holoviews.Overlay, or holoviews.DynamicMap if `dynamic` is true
            The plot, with the dimensions x and y. The elements that hold data come first in the overlay, and each
            curve has the label that it has in the legend.
        """
        # Importing HoloViews takes about a second, and the served page does not need it.
        from latticelab_dashboard.holoviz import dynamic_maps, overlays

        chosen = chosen_figure(self._part, self.values(), figure)
        if dynamic:
            return dynamic_maps.dynamic_map(self, chosen)
        if not isinstance(plot := finished(chosen, self.values_for(chosen.looks_back)), Plot):
            raise ValueError(f"figure = {chosen.key!r} is a table: choose one that is a plot, or call dataframe.")
        return overlays.overlay_of(plot, plot.title or chosen.title)

    def card(self, figure: str | None = None, plot: Any = None) -> Any:
        """Create a Panel layout with a figure's formula, caption and tables, and optionally its plot above them.

        The card follows the settings while it is displayed, and on a server it computes in a background thread. It
        shows a message instead if the settings conflict, or if the figure exceeds the page's time limit.

        Parameters
        ----------
        figure : str, optional
            The key of the figure. It can be left out if the part has only one figure.
        plot : holoviews.DynamicMap, optional
            The result of `holoviews(figure, dynamic=True)`, which you may have restyled or combined with other plots.

        Returns
        -------
        panel.Column
            The card, which fills the available width.
        """
        return FigureCard(self, chosen_figure(self._part, self.values(), figure), plot)

    def dataframe(self, figure: str | None = None) -> Any:
        """Return the data of a plot or a table.

        Parameters
        ----------
        figure : str, optional
            The key of the figure. It can be left out if the part has only one figure.

        Returns
        -------
        pandas.DataFrame
            For a plot, one row for each point, with a column for the name of its series and a column for each axis.
            For a table, the rows of the table.
        """
        from latticelab_dashboard.export.frames import frame_of  # the served page does not need pandas

        chosen = chosen_figure(self._part, self.values(), figure)
        return frame_of(finished(chosen, self.values_for(chosen.looks_back)))
