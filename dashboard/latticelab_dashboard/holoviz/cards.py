"""Make a Panel layout with a figure's plot, formula, caption and tables, which follows the settings."""

from typing import Any

import panel as pn

from latticelab_dashboard.holoviz.following import COMPUTING, FollowedFigure, Outcome
from latticelab_dashboard.markup import elements, notes
from latticelab_dashboard.markup.typesetting import formula
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.settings.state import State

# The text takes its font and colour from the user's template. The other colours suit both light and dark pages.
_STYLESHEET = """
p, h3 { margin: .4em 0; }
h3 { font-size: 1.05em; font-weight: 600; }
dfn { font-style: inherit; }
.formula { margin: .3em 0; text-align: center; }
.formula svg { max-width: calc(100% - .8em); height: auto; margin: .1em .4em; }
.message.bad { border-left: 4px solid #dc4b2a; padding-left: .6em; }
.mark { color: #fff; border-radius: .3em; padding: 0 .4em; font-weight: 600; white-space: nowrap; }
.holds { background: #17805a; }
.fails { background: #c4371a; }
.precise .full { display: none; }
.tiles { display: flex; flex-wrap: wrap; gap: .5em 2em; }
.tile small { display: block; }
.entries { display: grid; grid-template-columns: repeat(auto-fill, minmax(22em, 1fr)); gap: .5em 2em; }
.entry header { display: flex; align-items: baseline; justify-content: space-between; gap: 1em; }
.table { overflow-x: auto; }
table { border-collapse: collapse; }
th, td { padding: .15em .6em; border-bottom: 1px solid #8a909955; text-align: left; }
"""


def _text(outcome: Outcome) -> str:
    """Write an outcome's message and text as HTML. The functions of `markup` escape anything that a user has typed."""
    description, message = outcome
    if message or description is None:
        return str(elements.message(message, is_bad=outcome is not COMPUTING))
    caption, tables = notes.caption(description, is_live=False), notes.tables(description, is_live=False)
    return str(formula(description.formula) + caption + tables)


def _forget_frames(plot: Any) -> None:
    """Empty the dynamic maps in `plot`. HoloViews would start a new display with the frame that it last drew."""
    for dynamic_map in plot.traverse(specs=["DynamicMap"]):
        dynamic_map.reset()


class FigureCard(pn.Column):
    """A user's plot of a figure above the figure's text, or else a message that says why the figure is missing.

    The plot is added only when the figure is in the cache. A DynamicMap computes its first frame in the thread that
    displays it, so this keeps the server free for other visitors.
    """

    objects: list[Any]

    def __init__(self, state: State, figure: Figure, plot: Any) -> None:
        super().__init__(sizing_mode="stretch_width", css_classes=["latticelab-card"])
        self._text = pn.pane.HTML(sizing_mode="stretch_width", disable_math=True, stylesheets=[_STYLESHEET])
        # All plots name their dimensions x and y, so Panel would otherwise give them the same ranges.
        # The pane gets no sizing mode, because it would impose that on a plot of fixed size. BokehJS then draws the
        # plot wider than its canvas, which cuts off a part of the plot and loses the clicks there.
        self._plot: Any = None if plot is None else pn.pane.HoloViews(plot, linked_axes=False)
        self._followed = FollowedFigure(state, figure, self._is_shown, self._update_if_shown)

    # Panel keeps a Bokeh model for each place where a layout is displayed, and drops it when the layout is removed.
    def _is_shown(self) -> bool:
        return bool(self._models)

    def _get_model(self, *args: Any, **options: Any) -> Any:
        self._update()
        return super()._get_model(*args, **options)

    def _update_if_shown(self) -> None:
        if self._is_shown():
            self._update()

    def _update(self) -> None:
        outcome = self._followed.outcome()
        self._text.object = _text(outcome)
        # A plot that is already displayed stays during a computation, because building it again would be slow.
        had_plot = self._is_shown() and self._plot in self.objects
        has_plot = self._plot is not None and (not outcome.message or (had_plot and outcome is COMPUTING))
        if has_plot and not had_plot:
            _forget_frames(self._plot.object)
        self.objects = [self._plot, self._text] if has_plot else [self._text]
