"""Convert a `Plot` into a HoloViews overlay that looks as it does on the page, in both Bokeh and matplotlib."""

import math
import threading
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from typing import Any

import holoviews as hv

# Bokeh is imported first, so that it is the default backend unless the user has chosen one.
import holoviews.plotting.bokeh
import holoviews.plotting.mpl
import numpy as np

from latticelab_dashboard.holoviz import backends
from latticelab_dashboard.holoviz.backends import GRID, INK, TEXT_PIXELS, TICK_PIXELS, TITLE_PIXELS, escape_dollars
from latticelab_dashboard.plotting.palette import EMPTY_CELL
from latticelab_dashboard.plotting.plots import Band, Cells, Image, Labels, Layer, Plot, Series
from latticelab_dashboard.plotting.wording import unicode_scripts

# HoloViews' options and matplotlib's settings are global, and neither is thread-safe.
LOCK = threading.RLock()

Hook = Callable[[Any, Any], None]


@cache
def _option_groups(kind: str, backend: str) -> dict[str, str]:
    """Map each option of a type of element to its group in HoloViews, such as "plot" or "style"."""
    groups = hv.Store.options(backend)[kind].groups
    return {name: group for group in sorted(groups, reverse=True) for name in groups[group].allowed_keywords}


def _styled(element: Any, **options_by_backend: dict[str, Any]) -> Any:
    """Set the options of a new element that has no children, and return it.

    This has the effect of `element.opts` for each backend. That method also searches the element for children to
    which the options apply, which took nearly half the time of a DynamicMap's redraw.
    """
    kind = type(element).__name__
    for backend, options in options_by_backend.items():
        grouped = defaultdict[str, dict[str, Any]](dict)
        for name, value in options.items():
            grouped[_option_groups(kind, backend)[name]][name] = value
        spec = {kind: {group: hv.Options(**values) for group, values in grouped.items()}}
        trees, new_ids = hv.StoreOptions.create_custom_trees(element, spec, backend)
        hv.StoreOptions.update_backends(new_ids, trees, backend)
        [element.id] = trees
    return element


def _is_data(layer: Layer, plot: Plot) -> bool:
    """Return whether a layer is the plot's content, and not a guide. Labels are content only in a diagram."""
    return plot.bare if isinstance(layer, Labels) else not (isinstance(layer, Series) and layer.guide)


def _dimension(name: str, plot: Plot) -> Any:
    """Return the HoloViews dimension of the axis "x" or "y".

    A range that was fitted to the data is soft, so it grows when a user overlays more data. If the data have a single
    value, the range is fixed, because HoloViews would widen it by 1 even on a logarithmic axis.
    """
    axis, span = getattr(plot, name), plot.spans["xy".index(name)]
    shown = [getattr(series, name)[plot.visible(series)] for series in plot.series() if not series.guide]
    is_fixed = axis.span or len(np.unique(np.concatenate([[], *shown]))) < 2
    return hv.Dimension((name, axis.label or name), **{"range" if is_fixed else "soft_range": span})


def _scale_at(x: Any, y: Any, scales: dict[tuple[float, float], float]) -> Any:
    """Look up the size factor of the marker at each position (x, y)."""
    return np.array([scales.get(place, 1.0) for place in zip(x, y, strict=True)])


class _Elements:
    """Make the HoloViews elements for the layers of one plot.

    For each kind of layer, a method yields triples: an element, its Bokeh options and its matplotlib options.
    `points` is the length of one pixel of the page in matplotlib.
    """

    def __init__(self, plot: Plot, title: str, points: float, hooks: Sequence[Hook]) -> None:
        self.plot, self.points, self.hooks = plot, points, hooks
        self.x, self.y = _dimension("x", plot), _dimension("y", plot)
        self.bokeh, self.mpl = _frame_options(plot, title, points)
        self.has_data = any(_is_data(layer, plot) for layer in plot.layers)

    def of(self, layer: Layer, depth: int, level: str) -> Iterator[Any]:
        """Yield the styled elements of a layer: first the one with its data, then extras such as a curve's markers.

        `depth` is the layer's position in the drawing order, and `level` is its render level in Bokeh.
        """
        shared = {"framewise": True, "apply_ranges": _is_data(layer, self.plot) or not self.has_data}
        for element, bokeh, mpl in self._unstyled(layer):
            is_image, is_text = isinstance(element, hv.Image), isinstance(element, hv.Labels)
            set_level = partial(backends.set_level, "image" if is_image else level)
            bokeh["hooks"] = [set_level, partial(backends.set_size, self.plot.square), *bokeh.get("hooks", ())]
            raised = (
                partial(backends.set_text_properties, [{"zorder": 3 + depth}] * len(element))
                if is_text
                else partial(backends.set_properties, {"zorder": 2 + depth})
            )
            mpl["hooks"] = [backends.restyle, raised, *mpl.get("hooks", ())]
            for options in (bokeh, mpl):
                options["hooks"] += self.hooks
            # Matplotlib cannot make an axis logarithmic while nothing is on it.
            frame = {key: value for key, value in self.mpl.items() if len(element) or key not in ("logx", "logy")}
            yield _styled(element, bokeh=shared | self.bokeh | bokeh, matplotlib=shared | frame | mpl)

    def _unstyled(self, layer: Layer) -> Iterable[Any]:
        match layer:
            case Series():
                return self._series(layer)
            case Band():
                return self._band(layer)
            case Labels():
                return self._labels(layer)
        return self._shades(layer)

    def _series(self, series: Series) -> Iterator[Any]:
        look, shown = series.look, self.plot.visible(series)
        columns, label = (series.x[shown], series.y[shown]), unicode_scripts(series.legend_text)
        if label in (self.x, self.y):  # HoloViews would mistake the label for that dimension
            label += backends.ZERO_WIDTH_SPACE
        group = {"group": "Guide"} if series.guide else {}
        listed = {"show_legend": bool(label and shown.any())}
        marker, size = backends.mpl_marker(look, self.points)
        outline = backends.OUTLINE_PIXELS * self.points if look.hollow else 0
        bokeh, mpl = backends.bokeh_markers(look), {"marker": marker, "s": size**2, "linewidth": outline}
        mpl |= {"facecolors": "none", "edgecolors": look.colour} if look.hollow else {"color": look.colour}
        scales = np.broadcast_to(1.0 if series.scales is None else series.scales, shown.shape)[shown]
        if (scales != 1).any():  # sizes are looked up by position, so that the element needs no third column
            sizes = dict(zip(zip(*columns, strict=True), scales, strict=True))
            scale = hv.dim("x", _scale_at, hv.dim("y"), sizes)
            bokeh["size"], mpl["s"] = scale * look.size, (scale * size) ** 2
        if not look.dash:
            yield hv.Scatter(columns, self.x, self.y, label=label, **group), bokeh | listed, mpl | listed
            return
        line = backends.mpl_line(look, self.points)
        # HoloViews has no options for these properties, so a hook sets them.
        extra: Sequence[str] = ("solid_capstyle", "fillstyle", "markeredgewidth")
        finish = {name: line.pop(name) for name in extra if name in line}
        # The markers of a matplotlib line all have one size, but those of size 0 can be left out.
        finish["markevery"] = None if scales.all() else scales > 0
        yield (
            hv.Curve(columns, self.x, self.y, label=label, **group),
            {"color": look.colour, "line_width": look.width, "line_dash": look.dash, "line_join": "round"} | listed,
            line | listed | {"hooks": [partial(backends.set_properties, finish)]},
        )
        if look.marker:  # Bokeh's lines have no markers of their own
            bokeh["hooks"] = [partial(backends.share_legend_entry, label)] if listed["show_legend"] else []
            markers = hv.Scatter(columns, self.x, self.y, group=f"Markers {label}".strip())
            yield markers, bokeh | {"show_legend": False}, mpl | {"visible": False, "show_legend": False}

    def _band(self, band: Band) -> Iterator[Any]:
        area = hv.Area((band.x, band.low, band.high), self.x, [self.y, self.y.clone(("high", "high"))])
        style = {"color": band.colour, "alpha": 0.2}
        yield area, style | {"line_alpha": 0}, style | {"facecolor": band.colour, "linewidth": 0}

    def _shaded(self, layer: Image | Cells, values: Any, **named: str) -> Any:
        x, y = (np.unique(places) for places in layer.positions)
        (left, right), (bottom, top) = (
            layer.spans if isinstance(layer, Image) else ((centres[0] - 0.5, centres[-1] + 0.5) for centres in (x, y))
        )
        name, palette, low, high, log, *_ = layer.scale
        label = unicode_scripts(name)
        image = hv.Image((x, y, values), [self.x, self.y], "value", bounds=(left, bottom, right, top), **named)
        style = {"cmap": list(palette), "clim": (low, high), "logz": log, "colorbar": True, "clabel": label}
        if isinstance(layer, Cells):  # a zero cell counts as "NaN" or as "min", depending on backend and scale
            style["clipping_colors"] = {"NaN": EMPTY_CELL, "min": EMPTY_CELL}
            style["clim"] = (low * (1 - 1e-9), high)
        return image, style, style | {"clabel": escape_dollars(label), "interpolation": "nearest"}

    def _shades(self, layer: Image | Cells) -> Iterator[Any]:
        image, bokeh, mpl = self._shaded(layer, layer.values)
        if isinstance(layer, Cells) and (layer.values < 0).any():
            # The absolute values are drawn, and the signed ones are kept in a hidden element.
            hidden = {"visible": False, "colorbar": False, "logz": False}
            yield image, hidden, dict(hidden)
            image, bokeh, mpl = self._shaded(layer, np.abs(layer.values), group="Sizes")
        yield image, bokeh, mpl
        if isinstance(layer, Cells) and layer.written:
            yield from self._labels(layer.writing())

    def _labels(self, labels: Labels) -> Iterator[Any]:
        count, pixels, colours = len(labels.texts), TEXT_PIXELS * labels.size, labels.colours or backends.MID_TONE
        columns = {"x": labels.x, "y": labels.y, "text": list(map(unicode_scripts, labels.texts))}
        bokeh: dict[str, Any] = {"text_color": colours, "text_font_size": f"{pixels:.0f}px"}
        each: list[dict[str, Any]] = [{"rotation_mode": "anchor"} for _ in range(count)]
        if not isinstance(colours, str):
            columns["ink"], bokeh["text_color"] = colours, "ink"
            each = [properties | {"color": colour} for properties, colour in zip(each, colours, strict=True)]
        if labels.fills:
            columns["fill"] = labels.fills
            bokeh |= {"background_fill_color": "fill", "border_radius": 7, "hooks": [backends.pad_label]}
            for properties, fill in zip(each, labels.fills, strict=True):
                properties["bbox"] = {"boxstyle": "round,pad=0.5", "facecolor": fill, "linewidth": 0}
        element = hv.Labels(
            {key: np.array(column) for key, column in columns.items()}, [self.x, self.y], [*columns][2:]
        )
        degrees = math.degrees(labels.angle)
        mpl = {
            "color": labels.colours if isinstance(labels.colours, str) else INK,
            "size": 0.92 * pixels * self.points,  # DejaVu Sans is wider than the page's font
            "rotation": degrees,
            "hooks": [partial(backends.set_text_properties, each)],
        }
        yield element, bokeh | {"angle": degrees}, mpl


def _frame_options(plot: Plot, title: str, points: float) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the Bokeh and the matplotlib options for the title, the axes and the grid.

    They are set on every element, because an overlay loses its own options when it is combined with another.
    """
    title = unicode_scripts(title).replace("{", "{{").replace("}", "}}")  # HoloViews treats a title as a format string
    shared: dict[str, Any] = {"logx": plot.x.log, "logy": plot.y.log, "padding": 0, "show_frame": not plot.bare}
    shared["show_grid"] = not (plot.bare or plot.square)
    bokeh: dict[str, Any] = {"title": title, "shared_axes": False, "gridstyle": backends.BOKEH_GRID}
    sizes = {"title": TITLE_PIXELS, "labels": TEXT_PIXELS, "ticks": TICK_PIXELS, "legend": TICK_PIXELS}
    mpl: dict[str, Any] = {
        "title": escape_dollars(title),
        # HoloViews misjudges the shape of a plot with one logarithmic axis, and fails as an axis turns logarithmic.
        "aspect": 1 if plot.square and plot.x.log == plot.y.log else "auto" if plot.x.log or plot.y.log else 1.25,
        "fig_size": 170,
        "fontsize": {name: pixels * points for name, pixels in sizes.items()},
        "gridstyle": {"grid_color": GRID, "grid_linewidth": points},
    }
    for name, axis in (("x", plot.x), ("y", plot.y)):
        bokeh[f"{name}label"] = label = unicode_scripts(axis.label)
        mpl[f"{name}label"] = escape_dollars(label)
        if plot.bare:
            shared[f"{name}axis"] = None
        elif names := list(map(unicode_scripts, axis.names)):
            bokeh[f"{name}ticks"] = list(enumerate(names, start=1))
            mpl[f"{name}ticks"] = list(enumerate(map(escape_dollars, names), start=1))
    if len(plot.x.names) * (1 + max(map(len, plot.x.names), default=0)) > backends.TICK_LETTERS:
        shared["xrotation"] = 90
    return shared | bokeh, shared | mpl


def _stable_key(layer: Layer, element: Any, counts: Counter[tuple[str, str]]) -> tuple[str, str]:
    """Return a key for an element that stays the same from one frame of a DynamicMap to the next.

    HoloViews tracks an element by its key, which by default contains the label and therefore the fitted slope. Every
    new key adds a subplot that is never removed, so each redraw would be slower than the one before.
    """
    identity = type(element).__name__, f"{layer.name} {bool(element.label)}"
    counts[identity] += 1
    return identity[0], f"Layer_{identity[1].encode().hex()}_{counts[identity]}"  # a key must be an identifier


def overlay_of(plot: Plot, title: str, points: float = 1.0, is_frame: bool = False, hooks: Sequence[Hook] = ()) -> Any:
    """Return the plot as an overlay. The data come first, in the page's order, then guides, texts and markers.

    `points` is the length of one pixel of the page in matplotlib. `is_frame` marks a frame of a DynamicMap. Every
    element gets the `hooks`, in both backends.
    """
    with LOCK:
        maker, layers = _Elements(plot, title, points, hooks), plot.drawn_layers()
        last = max((depth for depth, layer in enumerate(layers) if _is_data(layer, plot)), default=0)
        data, rest, counts = list[Any](), list[Any](), Counter[tuple[str, str]]()
        for depth, layer in enumerate(layers):
            is_data = _is_data(layer, plot)
            elements = maker.of(layer, depth, "underlay" if not is_data and depth < last else "glyph")
            own, *more = ((_stable_key(layer, each, counts), each) if is_frame else each for each in elements)
            (data if is_data else rest).append(own)
            rest += more
        # Without shared axes, a DynamicMap keeps the ranges of its first frame.
        bokeh = backends.LEGEND_BELOW | {"legend_opts": backends.BOKEH_LEGEND, "shared_axes": is_frame}
        bokeh["hooks"] = [partial(backends.finish_in_bokeh, plot)]
        mpl: dict[str, Any] = {"legend_position": "right", "legend_opts": {"frameon": False}}
        mpl["hooks"] = [partial(backends.finish_in_mpl, plot)]
        return _styled(hv.Overlay([]), bokeh=maker.bokeh | bokeh, matplotlib=maker.mpl | mpl).clone([*data, *rest])
