"""Describe a figure as plain data: a plot's axes and layers, or tables, together with a caption.

A figure's function returns such a description. The page, the overlays and every download are made from it.

A layer is one element of a plot, such as a series or an image. A guide is a layer that helps to read the plot and is
not part of its data.
"""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from latticelab.lemmas import Check
from latticelab.support import Floats
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.palette import DARK_INK, DIVERGING, LIGHT_INK, Look

Span = tuple[float, float]

_NOT_FINITE = (
    "A value in this figure is too large or undefined in floating-point arithmetic (float64). "
    "Use less extreme numbers in the settings."
)


def _float_arrays(*columns: ArrayLike) -> Sequence[Floats]:
    return np.broadcast_arrays(*(np.atleast_1d(np.asarray(column, dtype=float)) for column in columns))


class Axis(NamedTuple):
    """One axis of a plot."""

    label: str
    log: bool = False
    span: Span | None = None  # None: fit the data
    whole: bool = False  # put ticks at integers only
    names: Sequence[str] = ()  # texts to show in place of the ticks 1, 2, …
    column: str = ""  # the name of its column in a DataFrame; by default the label


@dataclass
class Series:
    """Points that are drawn as a curve, as markers or as both, in the style `look`.

    `name` identifies the series from one drawing to the next. A single number as `x` or `y` is repeated.
    """

    name: str
    x: Any
    y: Any
    look: Look
    label: str | None = None  # in the legend
    _: KW_ONLY
    detail: ArrayLike | None = None  # a third value, shown on hover
    scales: ArrayLike | None = None  # a factor for each marker's size
    guide: bool = False  # a visual aid and not data: it has no hover, and does not affect the axes' ranges
    called: str = ""  # the series' name in a DataFrame; by default the label, or else `name`
    slope: str = ""  # the fitted slope in words, which the legend shows after the label
    true_y: ArrayLike | None = None  # the values for a DataFrame if y differs, as for a 0 drawn on a log axis

    def __post_init__(self) -> None:
        self.x, self.y = _float_arrays(self.x, self.y)

    @property
    def legend_text(self) -> str:
        """The whole entry in the legend, or "" if the series has no label."""
        return f"{self.label}, {self.slope}" if self.label and self.slope else self.label or ""


class Scale(NamedTuple):
    """A colour scale that maps the values from `low` to `high` onto `palette`."""

    label: str
    palette: Sequence[str]
    low: float
    high: float
    log: bool = False
    column: str = ""  # the name of its column in a DataFrame; by default the label
    is_one_value: bool = False  # every value is `low`, so the legend shows one colour instead of a range

    @classmethod
    def around_zero(cls, label: str, values: Floats, palette: Sequence[str] = DIVERGING) -> "Scale":
        """Return a linear scale that is symmetric about 0 and covers all the values."""
        size = float(np.abs(values).max()) or 1.0
        return cls(label, palette, -size, size)

    @classmethod
    def of_sizes(cls, label: str, values: Floats, palette: Sequence[str]) -> "Scale":
        """Return a logarithmic scale that covers the absolute values of the nonzero entries."""
        sizes = np.abs(values[values != 0])
        low, high = float(sizes.min()), float(sizes.max())
        # The range is at least 1% wide, so that differences caused by rounding get no colours of their own.
        return cls(label, palette, low, max(high, 1.01 * low), log=True, is_one_value=high <= (1 + 1e-6) * low)


@dataclass
class Image:
    """A matrix that is drawn as pixels covering a rectangle. The row index runs along y."""

    name: str
    values: Floats
    span: Span
    scale: Scale
    y_span: Span | None = None  # None: as along x

    @property
    def spans(self) -> tuple[Span, Span]:
        """The rectangle's extent along x and along y."""
        return self.span, self.y_span or self.span

    @property
    def positions(self) -> tuple[Floats, Floats]:
        """The x and y coordinates of the pixels' centres, in the order of `values.ravel()`."""
        indices = np.indices(self.values.shape).reshape(2, -1)
        y, x = (
            start + (index + 0.5) * (stop - start) / count
            for index, count, (start, stop) in zip(indices, self.values.shape, self.spans[::-1], strict=True)
        )
        return x, y


@dataclass
class Cells:
    """A matrix that is drawn as unit squares, centred on the integers from `first` on.

    The row index runs along y. The colour shows the absolute value of an entry, and a zero entry has no colour.
    """

    name: str
    values: Floats
    scale: Scale
    first: int = 1
    written: bool = False  # print each value in its cell

    @property
    def positions(self) -> tuple[Floats, Floats]:
        """The x and y coordinates of the cells' centres, in the order of `values.ravel()`."""
        y, x = np.indices(self.values.shape).reshape(2, -1) + float(self.first)
        return x, y

    def writing(self) -> "Labels":
        """Return a label for each nonzero entry, in a colour that contrasts with its cell."""
        (x, y), values = self.positions, self.values.ravel()
        filled, middle = values != 0, np.sqrt(self.scale.low * self.scale.high)
        inks = [DARK_INK if value > middle else LIGHT_INK for value in np.abs(values[filled])]
        texts = [wording.number(value) for value in values[filled]]
        return Labels("values", x[filled].tolist(), y[filled].tolist(), texts, inks, size=0.9)


@dataclass
class Labels:
    """Texts that are centred at positions in a plot."""

    name: str
    x: Sequence[float]
    y: Sequence[float]
    texts: Sequence[str]
    colours: Sequence[str] | str | None = None  # None: the colour of the axes' text
    fills: Sequence[str] | None = None  # the colour of a box behind each text
    size: float = 1.0
    angle: float = 0.0

    @classmethod
    def at(cls, name: str, places: Sequence[tuple[float, float, str]], **style: Any) -> "Labels":
        """Make labels from triples (x, y, text)."""
        x, y, texts = zip(*places, strict=True)
        return cls(name, x, y, texts, **style)


@dataclass
class Band:
    """The area between two curves, filled with a pale shade of `colour`."""

    name: str
    x: Any
    low: Any
    high: Any
    colour: str
    _: KW_ONLY
    guide: bool = False  # a visual aid, which a DataFrame leaves out
    called: str = ""  # its name in a DataFrame; a series with the same name and x gets the columns low and high

    def __post_init__(self) -> None:
        self.x, self.low, self.high = _float_arrays(self.x, self.low, self.high)


Layer = Series | Band | Image | Cells | Labels


class Precise(NamedTuple):
    """A number that is shown with three digits, and with eight on hover or when it is copied."""

    value: float
    before: str = ""  # such as "≥ "


class Caption(NamedTuple):
    """The text and the formula under a figure."""

    note: str  # prose, which may hold inline formulas (see markup/terms.py)
    formula: str = ""  # TeX
    invitation: str = ""  # a sentence such as "Click a dot.", which exported files leave out


class Action(NamedTuple):
    """A button that changes settings."""

    label: str
    changes: Mapping[str, Any]


class Table(NamedTuple):
    """A table, which is shown under a plot or as a figure of its own."""

    header: Sequence[str]
    rows: Sequence[Sequence["str | bool | Precise | Action"]]  # a bool is shown as "holds" or "fails"
    title: str = ""
    remark: str = ""  # under the title
    columns: Sequence[str] = ()  # the names of its columns in a DataFrame; by default the header
    called: str = ""  # the table's name in a DataFrame that holds several; by default the title
    # If `opens` is given, the table is shown as a short entry. A click on its title makes these changes to the
    # settings, and its rows are folded away behind the `verdict`, which is None while it is still unknown.
    opens: Mapping[str, Any] | None = None
    verdict: bool | None = None


@dataclass(kw_only=True)
class Description:
    """The result of drawing a figure. This base class holds a caption and tables, and `Plot` adds a plot."""

    caption: Caption
    tables: Sequence[Table] = ()
    checks: Sequence[Check] = ()
    actions: Sequence[Action] = ()
    numbers: Mapping[str, Any] | None = None  # the columns of its DataFrame, if they differ from what is shown
    title: str = ""  # a more specific title for a saved copy of the figure

    @property
    def note(self) -> str:
        return self.caption.note

    @property
    def formula(self) -> str:
        return self.caption.formula


class Tile(NamedTuple):
    """One labelled value. `key` selects the glossary entry that explains the label."""

    key: str
    label: str
    value: str | Precise


@dataclass
class Tiles(Description):
    """A figure that consists of a row of labelled values."""

    tiles: Sequence[Tile]


@dataclass
class Plot(Description):
    """A figure with two axes and layers, which are drawn in order.

    The range of each axis is computed on construction and stored in `spans`. A value that is not finite raises
    ValueError.
    """

    x: Axis
    y: Axis
    layers: Sequence[Layer]
    _: KW_ONLY
    square: bool = False
    bare: bool = False  # a diagram, without axes
    detail: str = ""  # the label of the series' `detail` values
    detail_column: str = ""  # the name of their column in a DataFrame; by default `detail`
    handle: str = ""  # the name of the series whose points can be dragged
    follower: str = ""  # the name of a series of one point, whose dragging calls the figure's `tap` at each position
    spans: tuple[Span, Span] = field(init=False)

    def __post_init__(self) -> None:
        for layer in self.layers:
            arrays = [getattr(layer, name) for name in ("x", "y", "low", "high", "values") if hasattr(layer, name)]
            if not all(np.isfinite(array).all() for array in arrays):
                raise ValueError(_NOT_FINITE)
        shown = [(s.x[self.visible(s)], s.y[self.visible(s)]) for s in self.series() if not s.guide]
        shown += [(np.array(layer.x), np.array(layer.y)) for layer in self.layers if isinstance(layer, Labels)]
        for band in (layer for layer in self.layers if isinstance(layer, Band)):
            if self.y.log and not (band.low > 0).all():
                raise ValueError("The shaded band reaches down to 0, which a logarithmic axis cannot show.")
            shown += [(band.x, band.low), (band.x, band.high)]
        self.spans = _span(self.x, [x for x, _ in shown]), _span(self.y, [y for _, y in shown])

    def series(self) -> Iterator[Series]:
        """Iterate over the layers that are a `Series`, guides included."""
        return (layer for layer in self.layers if isinstance(layer, Series))

    def legend_series(self) -> list[Series]:
        """Return the series that the legend lists: those with a label and at least one visible point."""
        return [series for series in self.series() if series.label and self.visible(series).any()]

    def coloured(self) -> Image | Cells | None:
        """Return the layer that has a colour scale, if there is one."""
        return next((layer for layer in self.layers if isinstance(layer, Image | Cells)), None)

    def visible(self, series: Series) -> Any:
        """Return a mask of the points that can be drawn. A logarithmic axis cannot show values ≤ 0.

        The NaNs that separate joined guide lines count as visible.
        """
        return ~(((series.x <= 0) & self.x.log) | ((series.y <= 0) & self.y.log))

    def drawn_layers(self) -> list[Layer]:
        """Return the layers to draw, with consecutive guide lines of the same style joined into one series.

        Every layer costs time at each repaint, so fewer layers draw faster.
        """
        drawn: list[Layer] = []
        for look, run in itertools.groupby(self.layers, _guide_line_look):
            layers = list(run)
            drawn += [_joined([layer for layer in layers if isinstance(layer, Series)])] if look else layers
        return drawn


def _guide_line_look(layer: Layer) -> Look | None:
    """Return the style of an unlabelled guide line, or None for a layer that cannot be joined with others."""
    return layer.look if isinstance(layer, Series) and layer.guide and not (layer.label or layer.look.marker) else None


def _joined(guides: Sequence[Series]) -> Series:
    """Join lines into one series, with a NaN between them to make a gap."""
    x = np.concatenate([piece for guide in guides for piece in ([np.nan], guide.x)][1:])
    y = np.concatenate([piece for guide in guides for piece in ([np.nan], guide.y)][1:])
    return replace(guides[0], x=x, y=y)


def _span(axis: Axis, arrays: list[Floats]) -> Span:
    """Return the axis's fixed range, or else the range of the data with a margin."""
    if axis.span:
        return axis.span
    values = np.concatenate([np.empty(0), *arrays])
    if not len(values):
        raise ValueError("Every value in this figure is exactly 0, which a logarithmic axis cannot show.")
    low, high = (float(np.log10(end) if axis.log else end) for end in (values.min(), values.max()))
    least = 0.15 if axis.log else 0.5 * axis.whole or 1e-3 * max(abs(low), abs(high)) or 1.0 * (low == high)
    margin = max(0.06 * (high - low), least)
    if axis.log:
        return 10.0 ** max(low - margin, -323), 10.0 ** min(high + margin, 308.25)
    return low - margin, high + margin


def unit_axis(label: str, end: float = 1.0) -> Axis:
    """Return an axis for the interval [0, end], with a small margin."""
    return Axis(label, span=(-0.025 * end, 1.025 * end))


def cell_axis(label: str, size: int, first: int = 1) -> Axis:
    """Return an axis for `size` rows or columns of `Cells`."""
    return Axis(label, span=(first - 0.5, first + size - 0.5), whole=True)


def pixel_span(samples: Floats) -> Span:
    """Return the range of an `Image` whose pixels are centred on these evenly spaced samples."""
    half = (samples[1] - samples[0]) / 2
    return float(samples[0] - half), float(samples[-1] + half)
