"""Convert a figure's description into a tidy DataFrame, and write such a frame as CSV.

A description is the plain data that a figure's drawing function returns: a plot or tables, and a caption. A layer is
one element of a plot, such as a curve, a shaded band or an image.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from latticelab_dashboard.plotting.plots import (
    Action,
    Axis,
    Band,
    Cells,
    Description,
    Image,
    Plot,
    Precise,
    Series,
    Table,
    Tiles,
)

_STARTS_OF_FORMULAS = ("=", "+", "-", "@")


def _unique_names(names: Iterable[str]) -> list[str]:
    """Make names unique by appending " (2)", " (3)", … to repeated ones."""
    found: list[str] = []
    for name in names:
        found.append(next(each for each in (name, *(f"{name} ({k})" for k in range(2, 99))) if each not in found))
    return found


def _with_tick_names(axis: Axis, places: Any) -> Any:
    """Replace the positions 1, 2, … by the names of their ticks, if the axis has such names."""
    if not axis.names:
        return places
    names = {float(place): name for place, name in enumerate(axis.names, start=1)}
    return [names.get(place, place) for place in places]


def _layer_columns(layer: Series | Image | Cells) -> dict[str, Any]:
    if not isinstance(layer, Series):
        x, y = layer.positions
        return {"series": layer.name, "x": x, "y": y, "shade": layer.values.ravel()}
    name = layer.called or layer.label or layer.name
    columns = {"series": name, "x": layer.x, "y": layer.y if layer.true_y is None else layer.true_y}
    return columns if layer.detail is None else columns | {"detail": layer.detail}


def _shade_name(layer: Image | Cells) -> str:
    """Return the name of the column that holds the values of an image or a matrix.

    The column holds signed values, so a colour scale with the label "|c|" gives the name "c".
    """
    name = layer.scale.column or layer.scale.label
    return name.strip("|") if (layer.values < 0).any() else name


def _plot_frame(plot: Plot) -> pd.DataFrame:
    """Return a row for each point of the plot's data. A band is merged into the series with its name and x."""
    data = [layer for layer in plot.layers if not getattr(layer, "guide", False)]
    parts = [_layer_columns(layer) for layer in data if isinstance(layer, Series | Image | Cells)]
    for band in (layer for layer in data if isinstance(layer, Band)):
        own = {"series": band.called or band.name, "x": band.x}
        around = next((p for p in parts if p["series"] == own["series"] and np.array_equal(p["x"], band.x)), own)
        parts += [own] if around is own else []
        around.update(low=band.low, high=band.high)
    coloured = plot.coloured()
    names = {
        "series": "series",
        "x": plot.x.column or plot.x.label or "x",
        "y": plot.y.column or plot.y.label or "y",
        "shade": _shade_name(coloured) if coloured else "",
        "detail": plot.detail_column or plot.detail or "detail",
        "low": "low",
        "high": "high",
    }
    filled = [part for part in parts if len(part["x"])]
    frame = pd.concat(map(pd.DataFrame, filled), ignore_index=True) if filled else pd.DataFrame()
    frame = frame.reindex(columns=list(names))
    if names["detail"] == names["shade"]:
        frame = frame.assign(shade=frame["shade"].fillna(frame["detail"]), detail=np.nan)
    elif frame["detail"].equals(frame["y"]):  # the detail only gave the hover the true y values
        frame = frame.assign(detail=np.nan)
    keys = [key for key in names if frame[key].notna().any()] or ["series", "x", "y"]
    frame = frame.assign(x=_with_tick_names(plot.x, frame["x"]), y=_with_tick_names(plot.y, frame["y"]))[keys]
    return frame.set_axis(_unique_names(names[key] for key in keys), axis="columns")


def _cell_value(cell: Any) -> Any:
    """Return the plain value of a table's cell. A number with a prefix such as ≥ becomes a string."""
    if isinstance(cell, Precise):
        return f"{cell.before}{float(cell.value)!r}" if cell.before else cell.value
    if isinstance(cell, Action):
        return cell.label
    return (cell.replace("\N{NO-BREAK SPACE}", " ") or None) if isinstance(cell, str) else cell


def _table_frame(table: Table) -> pd.DataFrame:
    """Return the table's rows, without any untitled column that holds only buttons."""
    columns = []
    for index, heading in enumerate(table.columns or table.header):
        cells = [row[index] for row in table.rows]
        is_buttons = not heading and all(isinstance(cell, Action) or cell == "" for cell in cells)
        if not is_buttons:
            is_verdicts = all(isinstance(cell, bool) for cell in cells)
            columns.append((heading or ("holds" if is_verdicts else "name"), list(map(_cell_value, cells))))
    names = _unique_names(name for name, _ in columns)
    return pd.DataFrame({name: cells for name, (_, cells) in zip(names, columns, strict=True)})


def stacked(column: str, frames: Sequence[tuple[str, pd.DataFrame]]) -> pd.DataFrame:
    """Insert each frame's name into the frame as a new first column, and concatenate the frames."""
    for name, frame in frames:
        frame.insert(0, _unique_names([*frame.columns, column])[-1], name)
    return pd.concat([frame for _, frame in frames], ignore_index=True)


def frame_of(description: Description) -> pd.DataFrame:
    """Return one row for each point of a plot, or for each row of a table."""
    if description.numbers is not None:
        columns = description.numbers.items()
        return pd.DataFrame({name: list(map(_cell_value, c)) if isinstance(c, list) else c for name, c in columns})
    if isinstance(description, Plot):
        return _plot_frame(description)
    if isinstance(description, Tiles):
        return pd.DataFrame({tile.label: [_cell_value(tile.value)] for tile in description.tiles})
    tables = [(table.called or table.title, _table_frame(table)) for table in description.tables if table.rows]
    if not tables:
        raise ValueError(f"At these settings the figure has no numbers. {description.note}")
    return stacked("table", tables) if len(tables) > 1 else tables[0][1]


def _spreadsheet_safe(cell: Any) -> Any:
    """Put an apostrophe before text that starts like a formula, so that a spreadsheet does not evaluate it."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(_STARTS_OF_FORMULAS) else cell


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """Return the frame as CSV in UTF-8, with the byte order mark that spreadsheets need to recognize the encoding."""
    texts = frame.select_dtypes(exclude=["number", "bool"]).map(_spreadsheet_safe)
    safe = frame.assign(**texts).rename(columns=_spreadsheet_safe)
    return bytes(safe.to_csv(index=False, lineterminator="\n"), "utf-8-sig")
