"""Save plots as PDF, SVG or PNG without a browser.

HoloViews draws each plot with matplotlib. This module lays it out with its title, its legend and its settings,
either at the width of a journal's column or on a page of a given size.
"""

import io
import math
import re
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import holoviews as hv
import matplotlib as mpl
import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont, get_font
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from latticelab import __version__
from latticelab_dashboard.export.origin import Origin
from latticelab_dashboard.holoviz import backends
from latticelab_dashboard.holoviz.backends import FONTS, INK, TEXT_PIXELS, TICK_PIXELS, TITLE_PIXELS, ZERO_WIDTH_SPACE
from latticelab_dashboard.holoviz.overlays import LOCK, overlay_of
from latticelab_dashboard.plotting.palette import Look
from latticelab_dashboard.plotting.plots import Axis, Labels, Layer, Plot, Series
from latticelab_dashboard.plotting.wording import unicode_scripts

COLUMN_INCHES = 3.4  # the width of one column of a two-column page
POINTS = 0.56  # the length of one pixel of the web page, which gives font sizes of 7 to 8 pt
DOTS_PER_INCH = 400
_SETTINGS_POINTS = 6
_LARGEST_SWATCH_POINTS = 8
_GAP = 0.06  # inches
_MARGIN = 0.03  # inches around a page
# On a page of a given size, the text grows in proportion once each panel has more than this width and height in inches.
_PANEL_FOR_SMALLEST_TEXT = (COLUMN_INCHES, 2.3)
_SMALLEST_PLOT = (1.4, 1.0)  # the least width and height in inches, including the axis labels
_STYLE = {
    "font.family": [*FONTS, "sans-serif"],
    "pdf.fonttype": 42,  # journals refuse Type 3
    "svg.fonttype": "none",
    "svg.hashsalt": "latticelab",
    "axes.linewidth": 0.5,
    "axes.labelpad": 2.5,
    **dict.fromkeys(("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color"), INK),
    **{f"{name}tick.major.{key}": size for name in "xy" for key, size in (("size", 2.5), ("width", 0.5), ("pad", 2))},
}


class Panel(NamedTuple):
    """One plot in a picture, with its title and settings."""

    origin: Origin
    plot: Plot | str  # a string is the reason why the plot could not be drawn


@cache
def _drawable() -> set[int]:
    """Return the code points of the characters that the fonts contain."""
    return {ord("\n")} | {code for name in FONTS for code in get_font(findfont(name)).get_charmap()}


def spelt_out(text: str) -> str:
    """Prepare text for the fonts. A character that they lack becomes its code, such as [U+683C]."""
    return "".join(each if ord(each) in _drawable() else f"[U+{ord(each):04X}]" for each in unicode_scripts(text))


def _legible(plot: Plot) -> Plot:
    """Return the plot with `spelt_out` applied to all its texts."""

    def axis(found: Axis) -> Axis:
        return found._replace(label=spelt_out(found.label), names=list(map(spelt_out, found.names)))

    def layer(found: Layer) -> Layer:
        if isinstance(found, Labels):
            return replace(found, texts=list(map(spelt_out, found.texts)))
        if isinstance(found, Series) and found.label:  # matplotlib's legends skip a label that starts with "_"
            return replace(found, label=re.sub("^_", f"{ZERO_WIDTH_SPACE}_", spelt_out(found.label)))
        return found

    return replace(plot, x=axis(plot.x), y=axis(plot.y), layers=list(map(layer, plot.layers)))


def _swatch(look: Look, zoom: float) -> Line2D:
    """Return the sample of a series' line and marker for the legend."""
    swatch = Line2D([], [], **backends.mpl_line(look, POINTS * zoom))
    swatch.set_markersize(min(swatch.get_markersize(), _LARGEST_SWATCH_POINTS * zoom))
    return swatch


def _grid(panels: Sequence[Panel]) -> tuple[int, int]:
    """Return the numbers of columns and rows in which the panels are arranged."""
    return min(len(panels), 2), math.ceil(len(panels) / 2)


class _Layout(NamedTuple):
    """The sizes of the panels on a page, and whether they have titles and settings."""

    is_bare: bool
    width: float = COLUMN_INCHES  # of a panel
    plot_height: float | None = None  # including the axis labels; None derives it from the width
    zoom: float = 1.0  # the factor by which text, lines and markers are enlarged


class _Sheet:
    """One page of a picture, on which the views are drawn below each other.

    The matplotlib figure is one inch square, so that its coordinates are inches. Panels extend beyond it, downwards
    from y = 0, and `save` crops the page to their extent. The methods that draw return the y at which their drawing
    ends.
    """

    def __init__(self, views: Sequence[Sequence[Panel]], layout: _Layout) -> None:
        self.layout, self.points = layout, POINTS * layout.zoom
        mpl.rcParams["font.size"] = TICK_PIXELS * self.points  # the style context in `picture` restores it
        self.figure = Figure(figsize=(1, 1), dpi=DOTS_PER_INCH)
        FigureCanvasAgg(self.figure)  # pyplot is avoided, because it may need a window and the main thread
        self.extent = Bbox.null()
        for panels in views:
            self._add_view(panels)

    def _box(self, artist: Any, **options: Any) -> Any:
        """Return an artist's bounding box in inches."""
        return artist.get_tightbbox(**options).transformed(self.figure.dpi_scale_trans.inverted())

    def _lines(self, pieces: Sequence[str], glue: str, width: float, **style: Any) -> str:
        """Join the pieces with `glue` into lines of at most `width` inches. Only a wider piece is broken."""
        probe = self.figure.text(0, 0, "", parse_math=False, **style)

        def fits(text: str) -> bool:
            probe.set_text(text)
            return bool(self._box(probe).width <= width)

        lines: list[str] = []
        for piece in map(spelt_out, filter(None, pieces)):
            if lines and fits(lines[-1] + glue + piece):
                lines[-1] += glue + piece
                continue
            letters = len(piece)
            while letters > 1 and not all(map(fits, textwrap.wrap(piece, letters))):
                letters = letters * 9 // 10
            lines += textwrap.wrap(piece, letters)
        probe.remove()
        return "\n".join(lines)

    def _write(self, pieces: Sequence[str], glue: str, left: float, top: float, width: float, **style: Any) -> float:
        """Draw wrapped text, with its top left corner at (`left`, `top`)."""
        if not (text := self._lines(pieces, glue, width, **style)):
            return top
        return float(self._box(self.figure.text(left, top, text, va="top", parse_math=False, **style)).y0)

    def _axes(self, plot: Plot, left: float, top: float) -> Any:
        """Draw the plot so that it fills the panel, including its axis labels, and return its axes."""
        axes = self.figure.add_axes((0, 0, 1, 1))
        overlay = overlay_of(plot, "", self.points).opts({"Image": {"colorbar": False}}, backend="matplotlib")
        hv.Store.renderers["matplotlib"].get_plot(overlay, fig=self.figure, axis=axes)
        axes.set_aspect("auto")
        _, full_width, full_height, _ = self.layout
        label_width, label_height = 0.5, 0.4
        for _ in range(3):  # the ticks, and so the room that the labels take, depend on the size
            width = max(full_width - label_width, _GAP)
            height = max(full_height - label_height, _GAP) if full_height else width * (1 if plot.square else 0.9)
            if plot.square:
                width = height = min(width, height)
            axes.set_position((0, 0, width, height))
            box = self._box_without_legend(axes)
            label_width, label_height = box.width - width, box.height - height
        axes.set_position((left + (full_width - box.width) / 2 - box.x0, top - box.y1, width, height))
        return axes

    def _box_without_legend(self, axes: Any) -> Any:
        return self._box(axes, bbox_extra_artists=[text for text in axes.texts if text.get_text()])

    def _legend(self, plot: Plot, axes: Any, left: float, top: float) -> float:
        """Draw the legend under the plot. HoloViews' own legend is replaced, because it merges equal labels."""
        if drawn := axes.get_legend():
            drawn.remove()
        if not (listed := plot.legend_series()):
            return top
        _, width, _, zoom = self.layout
        handles = [_swatch(series.look, zoom) for series in listed]
        lines = [self._lines(series.legend_text.split(" "), " ", width - 0.4 * zoom) for series in listed]
        place = {"loc": "upper center", "bbox_to_anchor": (left + width / 2, top), "borderaxespad": 0}
        spacing = {"borderpad": 0.3, "columnspacing": 1.1, "handletextpad": 0.5, "labelspacing": 0.45}
        for columns in range(min(len(lines), 4), 0, -1):
            legend = self.figure.legend(handles, lines, ncols=columns, frameon=False, **place, **spacing)
            for text in legend.get_texts():
                text.set_parse_math(False)
            if columns == 1 or self._box(legend).width <= width:
                break
            legend.remove()
        return float(self._box(legend).y0)

    def _colour_bar(self, plot: Plot, axes: Any, top: float) -> float:
        if not (layer := plot.coloured()):
            return top
        frame, image = axes.get_position(), next(image for image in axes.images if image.get_visible())
        # Under a small square plot, the bar is wider than the plot, so that its tick labels do not overlap.
        width = max(0.8 * frame.width, min(2.2 * self.layout.zoom, 0.6 * self.layout.width))
        strip = self.figure.add_axes((frame.x0 + (frame.width - width) / 2, top - 0.1, width, 0.08))
        bar = self.figure.colorbar(image, cax=strip, orientation="horizontal")
        bar.set_label(spelt_out(layer.scale.label), size=TEXT_PIXELS * self.points, parse_math=False)
        backends.set_ticks(strip.xaxis, is_whole=False)
        return float(self._box(strip).y0) - _GAP / 2

    def _settings(self, settings: Sequence[str], left: float, top: float, width: float) -> float:
        size = _SETTINGS_POINTS * self.layout.zoom
        return self._write(settings, " · ", left, top, width, size=size, color="#5A606A", linespacing=1.3)

    def _panel(self, panel: Panel, shared: Sequence[str], left: float, top: float) -> float:
        """Draw a panel's title, plot and legend, and under them its settings that are not in `shared`."""
        title, width = panel.origin.title.split(), self.layout.width
        if not self.layout.is_bare:
            top = self._write(title, " ", left, top, width, size=TITLE_PIXELS * self.points, weight="bold") - _GAP
        if isinstance(panel.plot, str):
            return self._write(panel.plot.split(), " ", left, top, width)
        plot = _legible(panel.plot)
        axes = self._axes(plot, left, top)
        top = self._colour_bar(plot, axes, self._box_without_legend(axes).y0 - _GAP / 2)
        top = self._legend(plot, axes, left, top)
        own = [words for words in panel.origin.settings if words not in shared]
        return self._settings(own, left, top - _GAP / 2, width) if own and not self.layout.is_bare else top

    def _add_view(self, panels: Sequence[Panel]) -> None:
        """Draw the panels in rows of two, and under them the settings that they all share."""
        top = self.extent.y0 - 4 * _GAP if self.extent.width > 0 else 0.0
        step, (columns, _) = self.layout.width + 3 * _GAP, _grid(panels)
        drawn = [panel.origin.settings for panel in panels if isinstance(panel.plot, Plot)]
        shared = [words for first in drawn[:1] for words in first if all(words in each for each in drawn)]
        for first in range(0, len(panels), columns):
            row = enumerate(panels[first : first + columns])
            top = min(self._panel(panel, shared, place * step, top) for place, panel in row) - 1.5 * _GAP
        width = (columns - 1) * step + self.layout.width
        footer = [f"All panels: {shared[0]}", *shared[1:]] if shared and len(drawn) > 1 else shared
        bottom = top + 1.5 * _GAP if self.layout.is_bare else self._settings(footer, 0, top, width)
        self.extent = Bbox.from_extents(0, bottom, max(width, self.extent.x1), 0)

    def save(self, write: Callable[..., object], size: tuple[float, float] | None, **options: Any) -> None:
        """Crop the page to its contents, or centre them in `size`. `write` takes the arguments of `savefig`."""
        page = self.extent.padded(_MARGIN)
        if size:
            width, height = size
            # Without the tiny addition, a rounding error could make a PNG one pixel too small.
            page = page.expanded((width + 1e-9) / page.width, (height + 1e-9) / page.height)
        write(bbox_inches=page, dpi=DOTS_PER_INCH, facecolor="white", **options)


def _fitted_sheet(panels: Sequence[Panel], size: tuple[float, float], is_bare: bool) -> _Sheet:
    """Draw one view so that it fills a page of this size. The plots get the height that the text leaves free.

    The text is as large as the panels' size suggests, or smaller if it would take more than half of the height.
    """
    columns, rows = _grid(panels)
    page_width, page_height = (side - 2 * _MARGIN for side in size)
    width, height = (page_width - (columns - 1) * 3 * _GAP) / columns, page_height / rows
    largest = max(1.0, min(width / _PANEL_FOR_SMALLEST_TEXT[0], height / _PANEL_FOR_SMALLEST_TEXT[1]))
    for zoom in dict.fromkeys((largest, math.sqrt(largest), 1.0)):
        # No plot is higher than wide at first, so that reducing the height shrinks the square plots too.
        plot_height = min(height, width - 0.5 * zoom)
        sheet = _Sheet([panels], _Layout(is_bare, width, plot_height, zoom))
        plot_height += (page_height - sheet.extent.height) / rows
        if plot_height >= height / 2:
            break
    while width >= _SMALLEST_PLOT[0] and plot_height >= _SMALLEST_PLOT[1]:
        sheet = _Sheet([panels], _Layout(is_bare, width, plot_height, zoom))
        if (excess := sheet.extent.height - page_height) <= _MARGIN / 2:
            return sheet
        plot_height -= excess / rows
    raise ValueError(
        f"A picture of {size[0]:g} × {size[1]:g} inches is too small for these plots with readable text. "
        "Choose a larger size or a single figure" + ("." if is_bare else ", or make the picture bare.")
    )


def picture(
    views: Sequence[Sequence[Panel]], kind: str, size: tuple[float, float] | None = None, is_bare: bool = False
) -> bytes:
    """Return a file in the format "pdf", "svg" or "png". A PDF has a page for each view, and the others stack them.

    `size` is the width and height of each page in inches. A bare picture has its titles and settings only in its
    metadata.
    """
    if size and len(views) > 1 and kind != "pdf":
        raise ValueError(
            f"This part has {len(views)} views, and a picture of a given size holds only one. "
            "Choose one view or figure, or save a PDF, which has a page for each view."
        )

    def page(shown: Sequence[Sequence[Panel]]) -> _Sheet:
        return _fitted_sheet(shown[0], size, is_bare) if size else _Sheet(shown, _Layout(is_bare))

    file, origins = io.BytesIO(), [panel.origin for panels in views for panel in panels]
    about = f"LatticeLab {__version__}: " + " ".join(f"?{panels[0].origin.link}" for panels in views)
    metadata: dict[str, str | None] = {
        "Title": "; ".join(origin.title for origin in origins),
        "Keywords": spelt_out("; ".join(dict.fromkeys(words for origin in origins for words in origin.settings))),
    }
    # The user's matplotlib style is ignored and the date is left out, so the same figure always gives the same bytes.
    with LOCK, mpl.style.context(["default", _STYLE]):
        if kind == "pdf":
            with PdfPages(file, metadata=metadata | {"Subject": about, "CreationDate": None}) as pages:
                for panels in views:
                    sheet = page([panels])
                    sheet.save(pages.savefig, size, figure=sheet.figure)
        else:
            sheet = page(views)
            metadata |= {"Description": about} | ({"Date": None} if kind == "svg" else {})
            sheet.save(sheet.figure.savefig, size, fname=file, format=kind, metadata=metadata)
    return file.getvalue()
