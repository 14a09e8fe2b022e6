"""One figure on the screen: its title, plot, legend, formula and sentence, or the reason why there is none."""

from dataclasses import replace
from html import escape
from typing import NamedTuple

from latticelab_dashboard.content.tabs.summary import SUMMARY
from latticelab_dashboard.display import markup
from latticelab_dashboard.display.markup import Screen, box, element, slot, text
from latticelab_dashboard.display.rendering import Rendering
from latticelab_dashboard.figures.layout import Figure
from latticelab_dashboard.figures.plots import Plot


class FigureStatus(NamedTuple):
    """What a figure has to show at this moment."""

    figure: Figure
    rendering: Rendering | None = None
    reason: str = ""  # why the work stopped short
    offer: str = ""  # a button that goes on from there
    is_done: bool = True
    fraction: float | None = None  # of work that has become worth mentioning
    is_old: bool = False  # the rendering is of earlier settings


def _title(figure: Figure) -> str:
    """A click on it, or on the button beside it, lets the figure fill the window."""
    icon = element("svg", element("path", d="M7 1h4v4M11 1 7 5M5 11H1V7M1 11l4-4"), viewBox="0 0 12 12")
    signs = element("span", icon + element("span", text(f"Enlarge “{figure.title}”"), kind="unseen"), title="Enlarge")
    button = element(
        "button", signs + element("span", "✕ Show all"), type="button", kind="enlarge", data_enlarge=figure.key
    )
    return element("h2", text(figure.title), kind="title", data_enlarge=figure.key) + button


def _corner(status: FigureStatus, formats: tuple[str, ...]) -> str:
    key = status.figure.key
    if status.fraction is not None:
        return box("status", [markup.progress(status.fraction), markup.button("Cancel", "cancel", key)])
    if not (status.is_done and status.rendering and status.rendering.plot):
        return ""
    return box(
        "saves",
        (
            markup.button(kind.upper(), "save", key, data_format=kind, title=f"Save as {kind.upper()}")
            for kind in formats
        ),
    )


def _plot(figure: Figure, rendering: Rendering, is_live: bool) -> str:
    assert isinstance(rendering.description, Plot)
    hand = None if not is_live else "tap" if figure.tap else "drag" if figure.drag else None
    role = "group" if hand == "drag" else "img"  # a screen reader finds no control inside an image
    canvas = element("div", data_plot=figure.key, data_hand=hand, role=role, aria_label=rendering.alternative)
    unzoom = markup.button("Zoom out (or double-click)", "unzoom", figure.key, kind="unzoom")
    return element("div", canvas + unzoom, kind="stage square" if rendering.description.square else "stage")


def card(status: FigureStatus, is_live: bool) -> Screen:
    """The formula and the plot have slots of their own, so that each is sent only when it changes."""
    figure, rendering = status.figure, status.rendering
    if rendering and not is_live:
        tables, caption = map(markup.without_actions, (rendering.tables, rendering.caption))
        rendering = replace(rendering, tables=tables, caption=caption)
    key, slots = figure.key, Screen()
    reason = box("why", [escape(status.reason), " " + status.offer], role="status") if status.reason else ""
    corner = _corner(status, ("csv", "png", "svg", "pdf") if is_live else ("png", "svg"))
    head = box("head", ["" if figure is SUMMARY else _title(figure), corner])
    if rendering is None:
        middle, foot = element("div", reason, kind="stage empty"), []
    else:
        slots[f"formula {key}"] = rendering.formula
        foot = [reason, slot(f"formula {key}"), rendering.caption]
        if rendering.plot:
            slots[f"plot {key}"] = rendering.plot
            middle, foot = _plot(figure, rendering, is_live), [rendering.legend, *foot, rendering.tables]
        else:
            middle = element("div", rendering.tables, kind="sheet")
    slots[f"card {key}"] = element(
        "section",
        head + middle + element("div", "".join(foot), kind="foot"),
        kind=("summary" if figure is SUMMARY else "card") + (" old" if status.is_old else ""),
        data_figure=key,
        data_phase="done" if status.is_done else "busy",
    )
    return slots
