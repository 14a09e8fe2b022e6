"""A plot's layers as Bokeh glyphs: for each, a kind, its columns of data and its properties."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from bokeh import models

from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.palette import DARK_INK, LIGHT_INK
from latticelab_dashboard.figures.plots import Cells, Image, Labels, Plot, Series

TEXT_PIXELS = 14


class Drawing(NamedTuple):
    name: str
    kind: type
    columns: dict[str, Any]
    properties: dict[str, Any]
    hover: bool = False


def _series(plot: Plot, series: Series, zoom: float) -> Iterator[Drawing]:
    visible, look = plot.visible(series), series.look
    columns = {"x": series.x[visible], "y": series.y[visible]}
    hover = not series.guide and bool(plot.detail) == (series.detail is not None)
    if look.dash:
        style = {
            "line_color": look.colour,
            "line_width": look.width * zoom,
            "line_dash": look.dash,
            "line_join": "round",
        }
        yield Drawing(series.name + " line" * bool(look.marker), models.Line, columns, style, hover and not look.marker)
    if look.marker:
        extra = {
            "detail": series.detail,
            "size": None if series.scales is None else np.multiply(series.scales, look.size * zoom),
        }
        columns = columns | {
            key: np.asarray(value, dtype=float)[visible] for key, value in extra.items() if value is not None
        }
        style = {
            "marker": look.marker,
            "size": "size" if "size" in columns else look.size * zoom,
            "fill_color": None if look.hollow else look.colour,
            "line_color": look.colour if look.hollow else None,
            "line_width": 1.8 * zoom,
        }
        yield Drawing(series.name, models.Scatter, columns, style, hover)


def _labels(labels: Labels, zoom: float, ink: str = DARK_INK) -> Drawing:
    colours = labels.colours or ink
    inks = [colours] * len(labels.texts) if isinstance(colours, str) else list(colours)
    columns = {"x": list(labels.x), "y": list(labels.y), "text": list(labels.texts), "ink": inks}
    style = {
        "text_color": "ink",
        "text_font_size": f"{TEXT_PIXELS * labels.size * zoom:.0f}px",
        "anchor": "center",
        "angle": labels.angle,
    }
    if labels.fills:
        columns["fill"] = list(labels.fills)
        style |= {"background_fill_color": "fill", "padding": 9, "border_radius": 7}
    return Drawing(labels.name, models.Text, columns, style)


def _cells(cells: Cells, mapper: Any, zoom: float) -> Iterator[Drawing]:
    (x, y), values = cells.positions, cells.values.ravel()
    # The mapper gives what is not a number the colour of an empty cell; the hover shows `detail`.
    columns = {"x": x, "y": y, "detail": values, "shade": np.where(values == 0, np.nan, np.abs(values))}
    style = {
        "width": 1,
        "height": 1,
        "line_color": None,
        "dilate": True,
        "fill_color": {"field": "shade", "transform": mapper},
    }
    yield Drawing(cells.name, models.Rect, columns, style, True)
    if cells.written:
        filled, middle = values != 0, np.sqrt(cells.scale.low * cells.scale.high)
        inks = [DARK_INK if value > middle else LIGHT_INK for value in values[filled]]
        texts = [wording.number(value) for value in values[filled]]
        yield _labels(Labels("values", x[filled].tolist(), y[filled].tolist(), texts, inks, size=0.9), zoom)


def drawings(plot: Plot, mapper: Any, zoom: float, ink: str) -> Iterator[Drawing]:
    for layer in plot.layers:
        if isinstance(layer, Series):
            yield from _series(plot, layer, zoom)
        elif isinstance(layer, Labels):
            yield _labels(layer, zoom, ink)
        elif isinstance(layer, Image):
            start, stop = layer.span
            place = {"x": start, "y": start, "dw": stop - start, "dh": stop - start, "color_mapper": mapper}
            yield Drawing(layer.name, models.Image, {"image": [layer.values]}, place, True)
        elif isinstance(layer, Cells):
            yield from _cells(layer, mapper, zoom)
