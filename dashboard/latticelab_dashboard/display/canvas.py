"""One Bokeh plot, updated in place from one description after another."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from bokeh import events, models

from latticelab_dashboard.display.glyphs import Drawing, drawings
from latticelab_dashboard.figures.palette import AXIS_INKS, EMPTY_CELL
from latticelab_dashboard.figures.plots import Axis, Cells, Image, Plot

HEIGHT = "var(--ll-plot, 330px)"
LARGE_ZOOM = 1.4
_TICK_TEXT = """
const value = Number(tick.toPrecision(10)), size = Math.max(...ticks.map(Math.abs))
const is_plain = value == 0 || (size >= 2e-3 && size < 1e7)
return (is_plain ? `${value}` : value.toExponential().replace("+", "")).replaceAll("-", "−")
"""
DIGITS = "{%.6g}"


class Frame(NamedTuple):
    """What Bokeh cannot change in a plot that is on show."""

    x_log: bool
    y_log: bool
    colour_log: bool
    whole: tuple[bool, bool]
    square: bool
    bare: bool
    large: bool
    ink: str

    @classmethod
    def of(cls, plot: Plot, large: bool, theme: str = "default") -> "Frame":
        colour_log = bool((layer := plot.coloured()) and layer.scale.log)
        return cls(
            plot.x.log,
            plot.y.log,
            colour_log,
            (plot.x.whole, plot.y.whole),
            plot.square,
            plot.bare,
            large,
            AXIS_INKS[theme],
        )


def _is_same(old: dict[str, Any], new: dict[str, Any]) -> bool:
    def equal(a: Any, b: Any) -> bool:
        a, b = np.asarray(a), np.asarray(b)
        return np.array_equal(a, b, equal_nan=a.dtype.kind == b.dtype.kind == "f")

    return old.keys() == new.keys() and all(equal(old[key], new[key]) for key in new)


def _axis(log: bool, whole: bool, zoom: float, ink: str) -> Any:
    style = {
        "axis_label_text_font_style": "normal",
        "axis_label_text_font_size": f"{14 * zoom:.0f}px",
        "major_label_text_font_size": f"{12.5 * zoom:.0f}px",
        "axis_label_standoff": 3,
        "minor_tick_line_color": None,
        "major_tick_in": 0,
        "major_tick_out": 4,
    } | dict.fromkeys(
        ("axis_label_text_color", "major_label_text_color", "axis_line_color", "major_tick_line_color"), ink
    )
    if log:
        return models.LogAxis(ticker=models.LogTicker(desired_num_ticks=5), **style)
    ticker = models.BasicTicker(min_interval=1 if whole else 0, desired_num_ticks=6 if whole else 5)
    return models.LinearAxis(ticker=ticker, formatter=models.CustomJSTickFormatter(code=_TICK_TEXT), **style)


class Canvas:
    def __init__(self, name: str, frame: Frame) -> None:
        self.frame, self._zoom = frame, LARGE_ZOOM if frame.large else 1.0
        self.renderers: dict[str, Any] = {}
        self._drawn: dict[str, Drawing] = {}
        self.mapper = (models.LogColorMapper if frame.colour_log else models.LinearColorMapper)(nan_color=EMPTY_CELL)
        self._hover = models.HoverTool(renderers=[], visible=False)
        zoom = models.BoxZoomTool(match_aspect=frame.square, visible=False)
        # Equal sums of borders across and down keep a square plot's frame square.
        left, bottom = round(58 * self._zoom), round(51 * self._zoom)
        borders = (left, 6, 6 + (left - bottom) * frame.square, bottom) if not frame.bare else (0, 0, 0, 0)
        self.figure = models.Plot(
            name=name,
            x_range=models.Range1d(),
            y_range=models.Range1d(),
            x_scale=models.LogScale() if frame.x_log else models.LinearScale(),
            y_scale=models.LogScale() if frame.y_log else models.LinearScale(),
            toolbar=models.Toolbar(tools=[] if frame.bare else [self._hover, zoom]),
            toolbar_location=None,
            title=None,
            sizing_mode="stretch_both",
            # With no background at all, Bokeh strokes the last marker of the previous paint along with the outline.
            background_fill_color=frame.ink,
            background_fill_alpha=0.02,
            border_fill_alpha=0,
            outline_line_color=None if frame.bare else frame.ink,
            outline_line_alpha=0.4,
            **dict(
                zip(
                    ("min_border_left", "min_border_right", "min_border_top", "min_border_bottom"), borders, strict=True
                )
            ),
        )
        self.figure.js_on_event(events.DoubleTap, models.CustomJS(code="cb_obj.origin.reset.emit()"))
        self._axes = [
            _axis(log, whole, self._zoom, frame.ink) for log, whole in zip(frame[:2], frame.whole, strict=True)
        ]
        if not frame.bare:
            self.figure.update(below=self._axes[:1], left=self._axes[1:])
        if not frame.bare and not frame.square:
            grid = {"grid_line_color": frame.ink, "grid_line_alpha": 0.18}
            self.figure.center = [models.Grid(axis=axis, dimension=i, **grid) for i, axis in enumerate(self._axes)]

    def boxed(self) -> Any:
        """The plot in a box that the page's CSS sizes.

        A Pane is no layout to Bokeh, so the plot inside lays itself out alone, not with all others at each change.
        """
        size = (
            {"width": f"min(100%, {HEIGHT})", "aspect-ratio": "1"}
            if self.frame.square
            else {"width": "100%", "height": HEIGHT}
        )
        styles = size | {"margin": "0 auto", "opacity": "var(--ll-fresh, 1)"}
        return models.Column(children=[models.Pane(elements=[self.figure], styles=styles)], sizing_mode="stretch_width")

    def show(self, plot: Plot, is_partial: bool = False) -> None:
        """A partial plot keeps the ranges that still hold it, so that a growing curve does not jump about."""
        if layer := plot.coloured():
            self.mapper.update(palette=list(layer.scale.palette), low=layer.scale.low, high=layer.scale.high)
        ranges = self.figure.x_range, self.figure.y_range
        for axis, described, extent, (start, end) in zip(self._axes, (plot.x, plot.y), ranges, plot.spans, strict=True):
            self._label(axis, described)
            old = extent.reset_start, extent.reset_end
            if is_partial and None not in old and old[0] <= start and end <= old[1]:
                continue
            if old != (start, end):  # otherwise the user's zoom stays
                extent.update(start=start, end=end, reset_start=start, reset_end=end)
        wanted = {
            f"{drawing.name}/{drawing.kind.__name__}": drawing
            for drawing in drawings(plot, self.mapper, self._zoom, self.frame.ink)
        }
        for key, drawing in wanted.items():
            self._draw(key, drawing)
        # A layer that has gone is only emptied: changing the list of renderers makes the browser lay the plot out anew.
        gone = [key for key in self.renderers if key not in wanted]
        for key in gone:
            self._draw(key, self._drawn[key]._replace(columns={name: [] for name in self._drawn[key].columns}))
        if len(self.figure.renderers) < len(self.renderers):
            self.figure.renderers = [self.renderers[key] for key in (*gone, *wanted)]
        self._set_hover(plot, {key: drawing for key, drawing in wanted.items() if drawing.hover})

    @staticmethod
    def _label(axis: Any, described: Axis) -> None:
        axis.axis_label = described.label.replace("c^φ", "cᵠ").replace("c^sym", "cˢʸᵐ")
        if (names := dict(enumerate(described.names, start=1))) != axis.major_label_overrides:
            turn = np.pi / 2 if len(names) > 12 else 0
            axis.update(major_label_overrides=names, ticker=list(names), major_label_orientation=turn)

    def _draw(self, key: str, drawing: Drawing) -> None:
        if key not in self.renderers:
            self.renderers[key] = models.GlyphRenderer(
                name=drawing.name,
                data_source=models.ColumnDataSource(dict(drawing.columns)),
                glyph=drawing.kind(**drawing.properties),
                selection_glyph=None,
                nonselection_glyph=None,
                muted_glyph=None,
            )
            self._drawn[key] = drawing
        else:
            renderer, old = self.renderers[key], self._drawn[key]
            self._drawn[key] = drawing  # first, so that `on_drag` does not take this for the user's doing
            if not _is_same(renderer.data_source.data, drawing.columns):
                renderer.data_source.data = dict(drawing.columns)
            renderer.glyph.update(**{k: v for k, v in drawing.properties.items() if old.properties.get(k, ...) != v})

    def _set_hover(self, plot: Plot, hovered: dict[str, Drawing]) -> None:
        layer, mark, third = plot.coloured(), "@", [(plot.detail, "@detail")] * bool(plot.detail)
        if isinstance(layer, Cells):
            third = [(layer.scale.label, "@detail")]
        elif isinstance(layer, Image):
            hovered = {key: drawing for key, drawing in hovered.items() if drawing.kind is models.Image}
            mark, third = "$", [(layer.scale.label, "@image")]
        fields = [(plot.x.label, mark + "x"), (plot.y.label, mark + "y"), *third]
        kept = [renderer for renderer in self._hover.renderers if not any(map(len, renderer.data_source.data.values()))]
        if set(renderers := [*kept, *map(self.renderers.get, hovered)]) != set(self._hover.renderers):
            self._hover.renderers = list(dict.fromkeys(renderers))
        self._hover.update(
            tooltips=[(label, field + DIGITS) for label, field in fields],
            formatters={field: "printf" for _, field in fields},
        )

    def on_tap(self, callback: Callable[[float, float], object]) -> None:
        def tapped(event: Any) -> None:
            x, y = self.figure.x_range, self.figure.y_range
            if None not in (event.x, event.y) and x.start <= event.x <= x.end and y.start <= event.y <= y.end:
                callback(event.x, event.y)

        self.figure.on_event(events.Tap, tapped)

    def on_drag(self, series: str, callback: Callable[[int, float], object]) -> None:
        """Let the points of a series on show be dragged; the callback gets the one that moved, and its height."""
        key = f"{series}/Scatter"
        source = self.renderers[key].data_source
        tool = models.PointDrawTool(renderers=[self.renderers[key]], add=False, visible=False)
        self.figure.toolbar.update(tools=[self._hover, tool], active_drag=tool, active_tap=None)

        def dropped(_: str, old: Any, new: Any) -> None:
            before, after = self._drawn[key].columns["y"], np.asarray(new["y"], dtype=float)
            if len(before) == len(after) and (moved := np.flatnonzero(before != after)).size:
                callback(int(moved[0]), float(after[moved[0]]))

        source.on_change("data", dropped)
