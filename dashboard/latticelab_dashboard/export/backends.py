"""The page's looks in the terms of HoloViews' two backends, and hooks for what their options cannot say."""

from collections.abc import Mapping, Sequence
from typing import Any

from bokeh.models import LegendItem
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.palette import Look

INK, GRID = "#33373E", "#E2E3E5"
# Both come with matplotlib, so a picture is the same on every machine.
FONTS = ["DejaVu Sans", "STIXGeneral"]
TEXT_PIXELS, TICK_PIXELS, TITLE_PIXELS, OUTLINE_PIXELS = 14, 13, 15, 1.8

# Each of Bokeh's markers in matplotlib, with the factor that gives it the same size there.
_MARKERS = {
    "circle": ("o", 1.0),
    "square": ("s", 1.0),
    "diamond": ("d", 0.8),
    "triangle": ("^", 1.0),
    "inverted_triangle": ("v", 1.0),
    "hex": ("H", 1.0),
    "star": ("*", 1.0),
}
_DASHES = {"dashed": (6, 6), "dotted": (2, 4)}  # in pixels, as Bokeh has them


def plain(text: str) -> str:
    """Matplotlib would read what stands between two $ as mathematics."""
    return text.replace("$", r"\$")


def bokeh_markers(look: Look) -> dict[str, Any]:
    """Only `color` names the colour, so that a user's own `color` replaces it."""
    paint = {"fill_alpha": 0, "line_width": OUTLINE_PIXELS} if look.hollow else {"line_width": 0}
    return {"marker": look.marker, "size": look.size, "color": look.colour, **paint}


def mpl_marker(look: Look, points: float) -> tuple[str, float]:
    """Return the marker and its size, where a pixel of the page is `points` long."""
    marker, factor = _MARKERS[look.marker or "circle"]
    return marker, factor * look.size * points


def mpl_dashes(look: Look) -> Any:
    """Matplotlib measures dashes in the line's width."""
    return (0, tuple(length / look.width for length in _DASHES[look.dash])) if look.dash in _DASHES else "-"


def _tick_text(value: float, ticks: Sequence[float], is_log: bool) -> str:
    """All ticks of an axis are written alike. Powers have raised digits, which stay text in a PDF or an SVG."""
    largest = max(map(abs, ticks), default=1.0)
    if not is_log and abs(value) < 1e-12 * largest:  # a tick at 0 may be a rounding error away from it
        return "0"
    mantissa, exponent = f"{value:.11e}".split("e")
    power = f"10{wording.raised(int(exponent))}"
    if is_log and all(f"{tick:.3e}".startswith("1.000") for tick in ticks):
        return power
    return (f"{value:.12g}" if 2e-3 <= largest < 1e7 else f"{float(mantissa):.12g}×{power}").replace("-", "−")


def set_ticks(axis: Any, is_whole: bool) -> None:
    """Give one of matplotlib's axes about as many ticks as the page has."""

    def inside(ticks: Sequence[float]) -> list[float]:
        low, high = sorted(axis.get_view_interval())
        return [tick for tick in ticks if low <= tick <= high]

    is_log = axis.get_scale() == "log"
    linear = MaxNLocator(6, steps=[1, 2, 5, 10], integer=is_whole, min_n_ticks=1 if is_whole else 3)
    logarithmic = [LogLocator(subs=digits, numticks=8) for digits in ((1,), (1, 3), (1, 2, 5))] if is_log else []
    for locator in (*logarithmic, linear):
        axis.set_major_locator(locator)
        if len(inside(locator())) >= 3:
            break
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, place: _tick_text(value, inside(locator()), is_log)))


def at_level(level: str, plot: Any, element: Any) -> None:
    plot.handles["glyph_renderer"].level = level


def in_legend_as(label: str, plot: Any, element: Any) -> None:
    """Let a curve's markers share its entry. With a label of their own they would be taken for a second curve."""
    renderer = plot.handles["glyph_renderer"]
    if "is_in_legend" not in plot.handles and plot.state.legend:
        plot.handles["is_in_legend"] = True
        plot.state.legend[0].items.append(LegendItem(label=label, renderers=[renderer]))


def padded(plot: Any, element: Any) -> None:
    plot.handles["glyph"].padding = 9


def with_properties(properties: Mapping[str, Any], plot: Any, element: Any) -> None:
    plot.handles["artist"].set(**properties)


def with_text_properties(each: Sequence[Mapping[str, Any]], plot: Any, element: Any) -> None:
    for text, properties in zip(plot.handles["artist"], each, strict=False):
        text.set(parse_math=False, family=FONTS, **properties)
