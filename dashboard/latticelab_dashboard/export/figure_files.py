"""Draw figures outside the page, and turn them into CSV files or pictures.

Pandas, matplotlib and HoloViews are slow to import, so they are imported only when they are needed.

A part is the tab, group of lessons, view or figure that is shown, and a view is a page with a few figures. A
description is the plain data that a figure's drawing function returns: a plot or tables, and a caption.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from latticelab.support import checked_choice, progress_range, report_progress
from latticelab_dashboard.catalogue import ShownPart
from latticelab_dashboard.export.origin import Origin, origin_of
from latticelab_dashboard.export.plan import starts_of
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.plots import Description, Plot
from latticelab_dashboard.settings.problem import Values, problem_from
from latticelab_dashboard.settings.snapshot import Snapshot, take_snapshot
from latticelab_dashboard.tabs.summary import SUMMARY
from latticelab_dashboard.ui.live.controller import FigureWriter
from latticelab_dashboard.ui.live.downloads import Download
from latticelab_dashboard.ui.rendering import drafts_of

FORMATS = ("csv", "pdf", "svg", "png")
Size = tuple[float, float]  # a picture's width and height in inches


class Drawn(NamedTuple):
    """The result of drawing one figure for export."""

    key: str
    origin: Origin
    description: Description | str  # a string is the reason why the figure could not be drawn


def _contents(views: Sequence[Sequence[Drawn]], kind: str, size: Size | None = None, is_bare: bool = False) -> bytes:
    """Return a file in the format `kind` with the figures of all these views."""
    if kind == "csv":
        from latticelab_dashboard.export.frames import csv_bytes, frame_of, stacked

        figures = [figure for view in views for figure in view]
        frames = [(key, frame_of(found)) for key, _, found in figures if not isinstance(found, str)]
        return csv_bytes(stacked("figure", frames) if len(figures) > 1 else frames[0][1])

    from latticelab_dashboard.export.pictures import Panel, picture

    panels = [[Panel(origin, found) for _, origin, found in view if isinstance(found, Plot | str)] for view in views]
    if not any(isinstance(panel.plot, Plot) for view in panels for panel in view):
        raise ValueError(f"This is a table, and only a plot can be saved as {kind.upper()}: save it as CSV.")
    return picture([view for view in panels if view], kind, size, is_bare)


def _download(kind: str, part: ShownPart, figure: Figure, snapshot: Snapshot, description: Description) -> Download:
    """Return the file that a figure's save button downloads, made from the description that the page shows."""
    drawn = Drawn(figure.key, origin_of(part, figure, snapshot, description), description)
    return Download(f"{drawn.origin.name}.{kind}", _contents([[drawn]], kind))


WRITERS: dict[str, FigureWriter] = {kind: partial(_download, kind) for kind in FORMATS}


def chosen_figure(part: ShownPart, values: Values, key: str | None) -> Figure:
    """Return the figure with this key. If `key` is None, the part must have exactly one figure."""
    known = part.catalogue.figures | {SUMMARY.key: SUMMARY}
    if key is not None:
        return known[checked_choice("figure", key, known)]
    keys = list(dict.fromkeys(figure.key for found, _ in _views_of(part, values, for_data=True) for figure in found))
    if len(keys) != 1:
        raise ValueError(f"This part has {len(keys)} figures: name the figure, one of {', '.join(map(repr, keys))}.")
    return known[keys[0]]


def _views_of(part: ShownPart, values: Values, for_data: bool) -> list[tuple[Sequence[Figure], Values]]:
    """List the views to export, each as its figures and the settings at which it opens.

    If the part has no key, only the current view is listed.

    If `for_data` is true, a view with a figure that is marked `has_view_data` lists only that figure.
    """
    narrowed = replace(part, key=part.key or values["view"])
    views = [(narrowed.figures(start), start) for start in starts_of(narrowed, values).values()]
    if for_data:
        return [([figure for figure in figures if figure.has_view_data] or figures, start) for figures, start in views]
    return views


def finished(figure: Figure, values: Values) -> Description:
    """Draw the figure to completion, and return its description."""
    problem_from(values)  # raises for conflicting settings, where the page would fall back on the last valid ones
    [description] = deque(drafts_of(figure, figure.snapshot_from(take_snapshot(values)[0])), maxlen=1)
    return description


def _attempt(part: ShownPart, figure: Figure, values: Values) -> Drawn:
    """Draw the figure, or record the reason why it cannot be drawn."""
    snapshot = figure.snapshot_from(take_snapshot(values)[0])
    try:
        description = finished(figure, values)
        return Drawn(figure.key, origin_of(part, figure, snapshot, description), description)
    except ValueError as reason:
        return Drawn(figure.key, origin_of(part, figure, snapshot, None), str(reason))


def file_contents(part: ShownPart, values: Values, kind: str, size: Size | None = None) -> tuple[bytes, list[str]]:
    """Return a file with all figures of a part, and a warning for each figure that could not be drawn."""
    wanted, views = _views_of(part, values, for_data=kind == "csv"), list[list[Drawn]]()
    total, done = sum(len(figures) for figures, _ in wanted) + 1, 0
    for figures, start in wanted:
        views.append([])
        for figure in figures:
            with progress_range(done / total, (done := done + 1) / total):
                views[-1].append(_attempt(part, figure, start))
    drawn = [figure for view in views for figure in view]
    reasons = {key: found for key, _, found in drawn if isinstance(found, str)}
    if len(reasons) == len(drawn):
        raise ValueError(" ".join(dict.fromkeys(reasons.values())))
    contents = _contents(views, kind, size, part.is_bare)
    report_progress(1.0)
    return contents, [f"The figure {key!r} is left out. {reason}" for key, reason in reasons.items()]
