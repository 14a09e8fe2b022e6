"""A figure outside the page: as CSV, or for HoloViews."""

import csv
import io
from typing import Any

import numpy as np

from latticelab_dashboard.display.live.controller import FigureWriter
from latticelab_dashboard.display.live.downloads import Download
from latticelab_dashboard.figures.layout import Figure
from latticelab_dashboard.figures.plots import Band, Cells, Description, Image, Labels, Layer, Plot
from latticelab_dashboard.settings.snapshot import Snapshot


def _rows(layer: Layer) -> list[Any]:
    """The columns x, y and, where there is one, a third value."""
    if isinstance(layer, Image):
        (start, stop), size = layer.span, len(layer.values)
        centres = start + (np.arange(size) + 0.5) * (stop - start) / size
        return [np.tile(centres, size), np.repeat(centres, size), layer.values.ravel()]
    if isinstance(layer, Cells):
        return [*layer.positions, layer.values.ravel()]
    if isinstance(layer, Band):
        return [layer.x, layer.low, layer.high]
    third = layer.texts if isinstance(layer, Labels) else layer.detail
    return [layer.x, layer.y, [""] * len(layer.x) if third is None else third]


def _data_layers(plot: Plot) -> list[Layer]:
    def is_data(layer: Layer) -> bool:
        return plot.bare if isinstance(layer, Labels) else not getattr(layer, "guide", False)

    return list(filter(is_data, plot.layers))


def csv_text(plot: Plot) -> str:
    text, coloured = io.StringIO(), plot.coloured()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(
        ["series", plot.x.label or "x", plot.y.label or "y", coloured.scale.label if coloured else plot.detail]
    )
    for layer in _data_layers(plot):
        columns = (np.asarray(column).tolist() for column in _rows(layer))
        writer.writerows((layer.name, *row) for row in zip(*columns, strict=True))
    return "\ufeff" + text.getvalue()  # the mark tells spreadsheets that the headings are UTF-8


def _csv_file(figure: Figure, snapshot: Snapshot, description: Description) -> Download:
    if not isinstance(description, Plot):
        raise ValueError("At these settings there is no plot to save.")
    return Download(f"{figure.key}.csv", csv_text(description).encode())


WRITERS: dict[str, FigureWriter] = {"csv": _csv_file}


def holoviews_overlay(plot: Plot, title: str) -> Any:
    import holoviews as hv  # takes a second, and the page does not need it
    import holoviews.plotting.bokeh

    x, y, elements = hv.Dimension(("x", plot.x.label or "x")), hv.Dimension(("y", plot.y.label or "y")), []
    for layer in _data_layers(plot):
        columns = tuple(_rows(layer))
        if isinstance(layer, Image | Cells):
            grid = np.unique(columns[0]), np.unique(columns[1]), layer.values
            elements.append(hv.Image(grid, [x, y], "value").opts(cmap=list(layer.scale.palette), colorbar=True))
        elif isinstance(layer, Band):
            area = hv.Area(columns, x, [y, "high"])
            elements.append(area.opts(color=layer.colour, alpha=0.2, line_alpha=0))
        elif isinstance(layer, Labels):
            elements.append(hv.Labels(columns, [x, y], "text"))
        else:
            kind, visible = hv.Curve if layer.look.dash else hv.Scatter, plot.visible(layer)
            element = kind((layer.x[visible], layer.y[visible]), x, y, label=layer.label or "")
            elements.append(element.opts(color=layer.look.colour))
    return hv.Overlay(elements).opts(title=title, logx=plot.x.log, logy=plot.y.log)
