"""Export a part of the dashboard as one HTML file that needs no server.

The file contains a "table": the screen for every combination of its controls' values, computed in advance.
ui/static/precomputed.js looks the screens up in the browser.

A screen is a dictionary of named pieces of HTML or JSON, called slots, which the browser assembles into the page. A
part is the tab, group of lessons, view or figure that is shown, and a view is a page with a few figures.
"""

import base64
import gzip
import json
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from importlib.resources import files
from string import Template
from typing import Any

from bokeh.resources import Resources
from markupsafe import Markup, escape

from latticelab.support import progress_range, report_progress
from latticelab_dashboard.catalogue import Catalogue, ShownPart
from latticelab_dashboard.compute.time_limits import LONG_SECONDS, OverBudget, time_limit
from latticelab_dashboard.export.origin import mentions_in, origin_of
from latticelab_dashboard.export.plan import Plan, combinations, count, plans_of, starts_of
from latticelab_dashboard.markup import elements
from latticelab_dashboard.markup.elements import Screen
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.plots import Plot
from latticelab_dashboard.settings.parameters import as_text
from latticelab_dashboard.settings.problem import Conflict, Values
from latticelab_dashboard.settings.snapshot import Snapshot, take_snapshot
from latticelab_dashboard.ui import assets
from latticelab_dashboard.ui.cards import FigureStatus, card
from latticelab_dashboard.ui.legend import legend_spec
from latticelab_dashboard.ui.rendering import render
from latticelab_dashboard.ui.screen import TITLE, DisplayConfig, DisplayStatus, screen

_TEMPLATE = Template((files(__package__) / "file.html").read_text(encoding="utf-8"))
_NEEDS_THE_LAB = "This file cannot check a typed answer. Open the exercise in the running lab."


def _status(figure: Figure, lab: Snapshot, conflict: Conflict | None, seconds: float) -> FigureStatus:
    """Draw a figure for the file within the time limit, or record why it could not be drawn."""
    snapshot = figure.snapshot_from(lab)
    if conflict and snapshot.problem is lab.problem:
        return FigureStatus(figure, reason=str(conflict))
    try:
        with time_limit(seconds):
            return FigureStatus(figure, render(figure, snapshot))
    except OverBudget as refusal:
        duration = wording.duration(refusal.seconds)
        return FigureStatus(figure, reason=f"This figure was left out, because one step would take about {duration}.")
    except ValueError as error:
        return FigureStatus(figure, reason=wording.in_page_terms(error))


def _fixed_settings(part: ShownPart, plan: Plan, lab: Snapshot, statuses: list[FigureStatus]) -> Markup:
    """List the settings that the figures use but that have no control, because a file has no sidebar to show them."""
    if part.is_bare:
        return elements.EMPTY
    drawn = [status.figure for status in statuses if status.rendering]
    found = [each for figure in drawn for each in mentions_in(part, figure, figure.snapshot_from(lab))]
    fixed = dict.fromkeys(each.words for each in found if each.words and each.key not in (*plan, "stop"))
    return elements.box("fixed", [elements.text(" · ".join(fixed))], "p")


def _origins(part: ShownPart, lab: Snapshot, statuses: list[FigureStatus]) -> Iterator[tuple[str, str]]:
    """Yield one hidden slot for each plot, holding what the browser needs to save the plot as a picture.

    That is the plot's file name, title, settings and legend.
    """
    for figure, rendering, *_ in statuses:
        if rendering and isinstance(plot := rendering.description, Plot):
            origin = origin_of(part, figure, figure.snapshot_from(lab), plot)
            about = origin._asdict() | {"title": wording.unicode_scripts(origin.title), "legend": legend_spec(plot)}
            yield f"origin {figure.key}", json.dumps(about, ensure_ascii=False)


def _screen(part: ShownPart, plan: Plan, values: Values, seconds: float) -> Screen:
    lab, conflict = take_snapshot(values)
    statuses = [_status(figure, lab, conflict, seconds) for figure in part.figures(values)]
    setup = DisplayConfig(replace(part, controls=tuple(plan)), "file", precomputed=plan)
    is_usable = part.view(values).can_be_precomputed
    remark = _fixed_settings(part, plan, lab, statuses) if is_usable else elements.message(_NEEDS_THE_LAB)
    return screen(setup, values, statuses, DisplayStatus(remark)) | dict(_origins(part, lab, statuses))


def _cards(part: ShownPart, seconds: float, values: Values) -> Screen:
    """Draw the part's figures at these settings without advancing the progress, and return their slots."""
    with progress_range(0, 0):
        statuses = [_status(figure, *take_snapshot(values), seconds) for figure in part.figures(values)]
    return {name: piece for status in statuses for name, piece in card(status, False).items()}


def _part_to_export(part: ShownPart, values: Values) -> ShownPart:
    """Return the part to export. A part without a key becomes the current view.

    The exercises with typed answers are removed from a collection of lessons, because a file cannot check them.
    """
    part, known = replace(part, key=part.key or values["view"]), part.catalogue
    if part.key not in known.collections:
        return part
    groups = [
        group._replace(
            lessons=[each for each in group.lessons if known.views[each.key].can_be_precomputed] or group.lessons
        )
        for group in known.groups.values()
    ]
    return replace(part, catalogue=Catalogue(groups, known.lab, known.scenes))


def table_of(part: ShownPart, values: Values, seconds: float = LONG_SECONDS) -> dict[str, Any]:
    """Return the table of screens for a part. `seconds` is the time limit for each figure.

    Each distinct slot is stored once in `pieces`, and screens hold indices.
    """
    part = _part_to_export(part, values)
    opening, starts = part.view(values).key, starts_of(part, values)
    plans = plans_of(part, starts, partial(_cards, part, seconds))
    pieces, views, done, total = dict[str, int](), {}, 0, sum(map(count, plans.values()))
    for key, plan in plans.items():
        screens = {}
        for texts, chosen in combinations(plan, starts[key], part):
            with progress_range(done / total, (done + 1) / total):
                slots = _screen(part, plan, chosen, seconds)
            screens["|".join(texts)] = {name: pieces.setdefault(piece, len(pieces)) for name, piece in slots.items()}
            done += 1
        start = {name: as_text(part.control(name, starts[key]).value()) for name in plan}
        views[key] = {"start": start, "screens": screens}
    report_progress(1.0)
    return {"opening": opening, "views": views, "pieces": list(pieces)}


def packed(data: Any) -> str:
    """Encode data as compressed JSON in base64, which `unpacked` in precomputed.js decodes."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def html_text(part: ShownPart, values: Values, seconds: float = LONG_SECONDS) -> str:
    """Return the complete HTML file for a part. `seconds` is the time limit for each figure."""
    views = _part_to_export(part, values).views(values)
    return _TEMPLATE.substitute(
        title=escape(f"{TITLE}: {views[0].label}" if len(views) == 1 else TITLE),
        style=assets.style(),
        bokeh=Resources("inline", components=["bokeh"]).js_raw[0],
        script=assets.script("file.js"),
        table=packed(table_of(part, values, seconds)),
    )
