"""Translate the page's styles for the two HoloViews backends, Bokeh and matplotlib.

HoloViews has no option for some of the styling. That part is done by hooks, which HoloViews calls with its plot object
and the element after it has drawn the element.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from bokeh.models import (
    BasicTicker,
    BasicTickFormatter,
    ColorBar,
    FixedTicker,
    LegendItem,
    LinearScale,
    LogScale,
    LogTicker,
    LogTickFormatter,
)
from matplotlib.collections import PathCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.ticker import FuncFormatter, Locator, MaxNLocator, NullLocator

from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.palette import Look
from latticelab_dashboard.plotting.plots import Plot
from latticelab_dashboard.plotting.ticks import log_ticks
from latticelab_dashboard.ui.plot_spec import DASHES

INK, GRID = "#33373E", "#E2E3E5"
# A Bokeh plot may be shown in a light or in a dark template, so its text labels and its grid must suit both.
MID_TONE = "#7C828C"
BOKEH_GRID = {"grid_line_color": MID_TONE, "grid_line_alpha": 0.22}
# Beside a narrow plot, a legend would take most of the width.
LEGEND_BELOW: dict[str, Any] = {"legend_position": "bottom", "legend_cols": 1}
BOKEH_LEGEND = {"border_line_color": None, "background_fill_alpha": 0, "spacing": 0, "padding": 0, "margin": 4}
# Both fonts come with matplotlib, so a picture looks the same on every machine.
FONTS = ["DejaVu Sans", "STIXGeneral"]
TEXT_PIXELS, TICK_PIXELS, TITLE_PIXELS, OUTLINE_PIXELS = 14, 13, 15, 1.8

# For each of Bokeh's markers: matplotlib's marker, and the factor that makes it equally large.
_MARKERS = {
    "circle": ("o", 1.0),
    "square": ("s", 1.0),
    "diamond": ("d", 0.8),
    "triangle": ("^", 1.0),
    "inverted_triangle": ("v", 1.0),
    "hex": ("H", 1.0),
    "star": ("*", 1.0),
}
ZERO_WIDTH_SPACE = "\N{ZERO WIDTH SPACE}"  # added to a label that a library would otherwise treat specially
TICK_LETTERS = 42  # the number of characters that fit side by side under a plot
_HOLOVIEWS_PIXELS = 300  # the width and the height of a plot whose options name no size
_DECORATION_PIXELS = 80  # the approximate height of a plot's title and horizontal axis
_SIZED_TAG = "latticelab-sized"  # tags the Bokeh plots that have been given their default size
_TICKER_TAG = "latticelab"  # tags the Bokeh tickers that this module has set


def escape_dollars(text: str) -> str:
    """Escape dollar signs, because matplotlib would typeset the text between two of them as mathematics."""
    return text.replace("$", r"\$")


def bokeh_markers(look: Look) -> dict[str, Any]:
    """Return Bokeh's options for a series' markers. The colour is set by `color` alone, so a user can override it."""
    paint = {"fill_alpha": 0, "line_width": OUTLINE_PIXELS} if look.hollow else {"line_width": 0}
    return {"marker": look.marker, "size": look.size, "color": look.colour, **LEGEND_BELOW, **paint}


def mpl_marker(look: Look, points: float) -> tuple[str, float]:
    """Return matplotlib's marker and its size in points. `points` is the length of one pixel of the page."""
    marker, factor = _MARKERS[look.marker or "circle"]
    return marker, factor * look.size * points


def mpl_line(look: Look, points: float) -> dict[str, Any]:
    """Return the properties of a matplotlib line, with its markers, for a curve or its sample in a legend."""
    pattern = tuple(length / look.width for length in DASHES[look.dash or "solid"])  # in units of the line's width
    dashes = "none" if not look.dash else (0, pattern) if pattern else "-"
    line = {"color": look.colour, "linewidth": look.width * points, "linestyle": dashes, "solid_capstyle": "butt"}
    if not look.marker:
        return line
    marker, size = mpl_marker(look, points)
    fill, outline = ("none", OUTLINE_PIXELS * points) if look.hollow else ("full", 0)
    return line | {"marker": marker, "ms": size, "fillstyle": fill, "markeredgewidth": outline}


def _tick_text(value: float, ticks: Sequence[float], is_log: bool) -> str:
    """Write the label of one tick, in the same notation as the other `ticks` of its axis.

    Exponents are Unicode superscripts, so that they remain text in a PDF or an SVG.
    """
    largest = max(map(abs, ticks), default=1.0)
    if not is_log and abs(value) < 1e-12 * largest:  # the tick at 0 may be off by a rounding error
        return "0"
    mantissa, exponent = f"{value:.11e}".split("e")
    power = f"10{wording.superscript(int(exponent))}"
    if is_log and all(f"{tick:.3e}".startswith("1.000") for tick in ticks):
        return power
    return (f"{value:.12g}" if 2e-3 <= largest < 1e7 else f"{float(mantissa):.12g}×{power}").replace("-", "−")


class _LogTicks(Locator):
    """Place matplotlib's ticks with `log_ticks`."""

    def __call__(self) -> list[float]:
        return log_ticks(*sorted(self.axis.get_view_interval()))


def set_ticks(axis: Any, is_whole: bool) -> None:
    """Give a matplotlib axis ticks like those on the page, or fewer if their labels would not fit."""

    def visible_ticks() -> list[float]:
        low, high = sorted(axis.get_view_interval())
        return [tick for tick in axis.get_major_locator()() if low <= tick <= high]

    is_log = axis.get_scale() == "log"
    linear = MaxNLocator(9 if is_whole else 7, steps=[1, 2, 5, 10], integer=is_whole, min_n_ticks=1 if is_whole else 3)
    axis.set_major_locator(_LogTicks() if is_log else linear)
    ticks = visible_ticks()
    if axis.axis_name == "x" and sum(len(_tick_text(tick, ticks, is_log)) + 1 for tick in ticks) > TICK_LETTERS:
        axis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, place: _tick_text(value, visible_ticks(), is_log)))


def set_level(level: str, plot: Any, element: Any) -> None:
    """Set Bokeh's render level, which decides what is drawn in front (a hook)."""
    plot.handles["glyph_renderer"].level = level


def set_size(is_square: bool, plot: Any, element: Any) -> None:
    """Give a Bokeh plot its default size unless the user has chosen one, and keep a square plot square (a hook).

    The defaults are not set as options, because HoloViews ignores `responsive=True` once a width has been set.
    """
    figure = plot.state
    if _SIZED_TAG not in figure.tags:
        figure.tags.append(_SIZED_TAG)
        if figure.width == _HOLOVIEWS_PIXELS:
            figure.update(width=None, frame_width=420 if is_square else 520)
        if figure.height == _HOLOVIEWS_PIXELS and figure.width is None and figure.frame_width:
            figure.update(height=None, frame_height=420)
    if is_square and figure.frame_width is None and (figure.frame_height or figure.height):
        side = figure.frame_height or figure.height - _DECORATION_PIXELS
        figure.update(frame_width=side, frame_height=side, height=None)
    if figure.sizing_mode == "fixed" and None in (figure.width, figure.height):
        figure.sizing_mode = None  # otherwise Bokeh warns about a plot that is sized by its frame
    if figure.sizing_mode == "stretch_width" and figure.frame_width:
        # Otherwise BokehJS stretches the frame but not the canvas, which cuts the plot off. The style overrides the
        # sizing mode, which HoloViews sets again after this hook.
        figure.styles = {"width": "min-content", "flex": "0 1 auto"}


def share_legend_entry(label: str, plot: Any, element: Any) -> None:
    """Add a curve's markers to the curve's entry in Bokeh's legend (a hook).

    If the markers had a label of their own, they would be listed as a second series.
    """
    renderer = plot.handles["glyph_renderer"]
    if "is_in_legend" not in plot.handles and plot.state.legend:
        plot.handles["is_in_legend"] = True
        plot.state.legend[0].items.append(LegendItem(label=label, renderers=[renderer]))


def pad_label(plot: Any, element: Any) -> None:
    """Add padding between a Bokeh label and the edge of its box (a hook)."""
    plot.handles["glyph"].padding = 9


class _Texts(list[Any]):
    """A list of matplotlib texts with a `set_visible` method, which HoloViews calls to hide a removed layer."""

    def set_visible(self, is_visible: bool) -> None:
        for text in self:
            text.set_visible(is_visible)


def restyle(plot: Any, element: Any) -> None:
    """Apply the current style to a matplotlib artist that a DynamicMap reuses (a hook).

    HoloViews gives such an artist new data, but keeps its old style and the old scales of the axes.
    """
    artist, style = plot.handles["artist"], dict(plot.style[plot.cyclic_index])
    if isinstance(artist, list):
        plot.handles["artist"] = _Texts(artist)
    if not plot.dynamic:
        return
    if isinstance(artist, PathCollection):
        marker, colour = MarkerStyle(style.get("marker", "o")), style.get("color")
        paints = {"facecolors": style.get("facecolors", colour), "edgecolors": style.get("edgecolors", colour)}
        paths = [marker.get_path().transformed(marker.get_transform())]
        artist.set(paths=paths, visible=style.get("visible", True), **paints)
    elif isinstance(artist, Line2D | PolyCollection):
        set_properties({"marker": "None", "visible": True} | style, plot, element)
    axes = plot.handles["axis"]
    if legend := axes.get_legend():  # HoloViews replaces the legend only if the new one has entries
        legend.set_visible(False)
    for name in "xy":
        if len(element) and not getattr(plot, f"log{name}") and getattr(axes, f"get_{name}scale")() == "log":
            axes.set(**{f"{name}scale": "linear"})


def set_properties(properties: Mapping[str, Any], plot: Any, element: Any) -> None:
    """Set those of the properties that the matplotlib artist has (a hook)."""
    artist = plot.handles["artist"]
    artist.set(**{name: value for name, value in properties.items() if hasattr(artist, f"set_{name}")})


def set_text_properties(each: Sequence[Mapping[str, Any]], plot: Any, element: Any) -> None:
    """Set the properties of each matplotlib text in a layer of labels (a hook)."""
    for text, properties in zip(plot.handles["artist"], each, strict=False):
        text.set(parse_math=False, family=FONTS, **properties)


def _set_log_ticks(axis: Any, low: float, high: float) -> None:
    """Use `log_ticks` on a Bokeh axis of few decades, where Bokeh's own ticks would crowd at one end."""
    if 3 < high / low < 300:
        ticker = FixedTicker(ticks=log_ticks(low, high, extra_decades=2), tags=[_TICKER_TAG])
        axis.update(ticker=ticker, formatter=BasicTickFormatter())
    elif _TICKER_TAG in axis.ticker.tags:
        axis.update(ticker=LogTicker(), formatter=LogTickFormatter())


def _has_default_ticks(drawn: Any, name: str) -> bool:
    """Return whether the axis "x" or "y" has neither ticks nor a formatter among its HoloViews options."""
    return getattr(drawn, f"{name}ticks") is None and getattr(drawn, f"{name}formatter") is None


def finish_in_bokeh(plot: Plot, drawn: Any, overlay: Any) -> None:
    """Set the scales, ticks and colour bars of a complete Bokeh overlay (a hook)."""
    figure = drawn.state
    for bar in (each for each in figure.right if drawn.dynamic and isinstance(each, ColorBar)):
        shown = (each.glyph for each in figure.renderers if each.visible)
        bar.visible = any(getattr(glyph, "color_mapper", None) is bar.color_mapper for glyph in shown)
    for name, described in (("x", plot.x), ("y", plot.y)):
        [axis, *_], span = getattr(figure, f"{name}axis"), getattr(figure, f"{name}_range")
        axis.update(axis_label_text_font_style="normal", minor_tick_line_color=None)
        is_log = getattr(drawn, f"log{name}")
        if is_log != isinstance(getattr(figure, f"{name}_scale"), LogScale):  # a DynamicMap keeps its first scale
            figure.update(**{f"{name}_scale": LogScale() if is_log else LinearScale()})
            axis.ticker = LogTicker() if is_log else BasicTicker()
            axis.formatter = LogTickFormatter() if is_log else BasicTickFormatter()
        if not _has_default_ticks(drawn, name):
            continue
        if is_log:
            if 0 < span.start < span.end:
                _set_log_ticks(axis, span.start, span.end)
        elif described.whole:
            axis.ticker.min_interval = 1
        getattr(figure, f"{name}grid").ticker = axis.ticker


def finish_in_mpl(plot: Plot, drawn: Any, overlay: Any) -> None:
    """Set the ticks and the legend's font in a complete matplotlib overlay (a hook)."""
    axes = drawn.handles["axis"]
    for name, axis in (("x", plot.x), ("y", plot.y)):
        if not plot.bare and _has_default_ticks(drawn, name):
            set_ticks(getattr(axes, f"{name}axis"), axis.whole)
    axes.set_axisbelow(True)
    own = {wording.unicode_scripts(series.legend_text) for series in plot.series()}
    for text in axes.get_legend().get_texts() if axes.get_legend() else ():
        if text.get_text().removesuffix(ZERO_WIDTH_SPACE) in own:
            text.set(parse_math=False, family=FONTS)
