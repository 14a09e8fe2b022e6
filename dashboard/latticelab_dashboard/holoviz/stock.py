"""LatticeLab built from standard Panel widgets and HoloViews plots. Copy this file to start an app of your own.

Serve it with `panel serve stock.py`. To show other figures, edit `TABS`. The keys of all figures and settings are
listed in LatticeLab's docs/settings.md.

An `Explorer` holds the settings as Param parameters, and this app uses three of its methods. `widgets` returns Panel
widgets for the settings, `holoviews` returns a figure's plot, and `card` puts that plot above its caption. The
cards follow the settings. They are computed in background threads, and only while they are displayed.
"""

from typing import Any, NamedTuple

import holoviews as hv
import panel as pn
import param

from latticelab_dashboard import Explorer

pn.extension()
hv.extension("bokeh")

NOTICE_STYLE = "pre { white-space: pre-wrap; font: inherit; color: #dc4b2a; }"


class Tab(NamedTuple):
    """The contents of one tab."""

    label: str
    plots: list[list[str]]  # the keys of the figures, row by row
    controls: tuple[str, ...] = ()  # the settings that get a widget above the plots
    tables: tuple[str, ...] = ()  # the keys of figures that have no plot
    plot_height: int = 280  # in pixels, without the title, the axes and the legend


# Each key is a value of the Explorer's setting `tab`, so the open tab becomes part of the address.
TABS = {
    "points": Tab(
        "Points",
        [["plain-points", "tent-points", "symmetrized-points"]],
        controls=("across", "up"),
        plot_height=220,
    ),
    "kernels": Tab(
        "Kernels",
        [["heatmap", "spaces"]],
        controls=("space", "y"),
    ),
    "coefficients": Tab(
        "Coefficients",
        [["tent-map", "symmetrized-map"], ["tent-decay", "symmetrized-decay"]],
        controls=("row",),
    ),
    "convergence": Tab(
        "Convergence",
        [["rule-errors", "bounds"]],
        controls=("space", "reach"),
    ),
    "lemmas": Tab(
        "Lemmas",
        [["cosine-decay", "parts"]],
        controls=("function", "violation", "split_f"),
        tables=("check-list",),
    ),
    "weights": Tab(
        "Weights",
        [["profile", "dimension-errors"], ["by-coordinate", "by-order"]],
    ),
}


class StockDashboard(pn.viewable.Viewer):
    """A page with the main settings in its sidebar, and one tab of figures for each entry of `TABS`."""

    notice = param.String(doc="The reason why the visitor's address could not be used.")

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        try:
            self.explorer = Explorer.from_link(pn.state.location.search)
        except ValueError as error:
            self.explorer, self.notice = Explorer(), f"{error} The page shows the default settings."
        self.contents: dict[str, pn.Column] = {}  # of the tabs that the visitor has opened so far
        self.tabs = pn.Tabs(
            *((tab.label, pn.Column(sizing_mode="stretch_width")) for tab in TABS.values()),
            active=list(TABS).index(self.explorer.tab) if self.explorer.tab in TABS else 0,
            sizing_mode="stretch_width",
        )
        self.fill_open_tab()
        self.tabs.param.watch(self.fill_open_tab, "active")
        self.explorer.param.watch(self.update_address, list(self.explorer.values()))

    def fill_open_tab(self, *events: param.parameterized.Event) -> None:
        """Display the open tab's contents, and empty all other tabs so that their figures are not computed.

        `pn.Tabs(dynamic=True)` would not be enough, because it keeps updating every tab that has once been open.
        """
        self.explorer.tab = key = list(TABS)[self.tabs.active]
        if key not in self.contents:
            self.contents[key] = self.tab_contents(TABS[key])
        for each, column in zip(TABS, self.tabs, strict=True):
            column.objects = [self.contents[key]] if each == key else []

    def update_address(self, *events: param.parameterized.Event) -> None:
        """Write the settings into the address, so that a reload or a copied link shows the same figures."""
        pn.state.location.search = f"?{self.explorer.link}"
        self.notice = ""

    def figure(self, key: str, height: int) -> pn.Column:
        """Return a figure's plot above its caption. The plot is a DynamicMap, to which you can add your own layers."""
        plot = self.explorer.holoviews(key, dynamic=True).opts(responsive=True, frame_height=height)
        return self.explorer.card(key, plot)

    def tab_contents(self, tab: Tab) -> pn.Column:
        """Return a tab's own widgets, its rows of plots and its tables."""
        controls = pn.FlexBox(*(self.explorer.widgets(key) for key in tab.controls))
        rows = [pn.Row(*(self.figure(key, tab.plot_height) for key in row)) for row in tab.plots]
        tables = [self.explorer.card(key) for key in tab.tables]
        return pn.Column(controls, *rows, *tables, sizing_mode="stretch_width")

    def __panel__(self) -> pn.template.BootstrapTemplate:
        # With `dependent`, each kind of weights brings the widgets for its own parameters, such as c and p.
        settings = self.explorer.widgets("rule", "alpha", "n", "s", "profile", dependent=True)
        # The notice quotes the address, so it goes into a Str pane, which never interprets its text as HTML.
        notice = pn.pane.Str(self.param.notice, visible=self.param.notice.rx.bool(), stylesheets=[NOTICE_STYLE])
        return pn.template.BootstrapTemplate(
            title="LatticeLab",
            theme=self.explorer.theme,  # add theme=dark to the address for a dark page
            sidebar=[settings],
            main=[notice, self.tabs],
        )


if pn.state.served:
    StockDashboard().servable()
