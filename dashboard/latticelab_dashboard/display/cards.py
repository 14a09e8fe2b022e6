"""One figure on the screen: its title, plot, legend, formula and sentence, or the reason why there is none."""

from dataclasses import replace
from html import escape
from typing import NamedTuple

from latticelab_dashboard.display import markup
from latticelab_dashboard.display.markup import Screen, box, element, slot, text
from latticelab_dashboard.display.rendering import Rendering
from latticelab_dashboard.figures.layout import Figure
from latticelab_dashboard.figures.plots import Plot


class Face(NamedTuple):
    """What a figure has to show at this moment."""

    figure: Figure
    rendering: Rendering | None = None
    reason: str = ""  # why the work stopped short
    offer: str = ""  # a button that goes on from there
    is_done: bool = True
    fraction: float | None = None  # of work that has become worth mentioning
    is_old: bool = False  # the rendering is of earlier settings


def _status(face: Face, formats: tuple[str, ...]) -> str:
    key = face.figure.key
    if face.fraction is not None:
        return box("status", [markup.progress(face.fraction), markup.button("Cancel", "cancel", key)])
    if not (face.is_done and face.rendering and face.rendering.plot):
        return ""
    return box("saves", (markup.button(kind.upper(), kind, key, title=f"Save as {kind.upper()}") for kind in formats))


def _plot(figure: Figure, rendering: Rendering, is_live: bool) -> str:
    assert isinstance(rendering.sheet, Plot)
    hand = None if not is_live else "tap" if figure.tap else "drag" if figure.drag else None
    canvas = element("div", data_plot=figure.key, data_hand=hand, role="img", aria_label=rendering.alternative)
    return element("div", canvas, kind="stage square" if rendering.sheet.square else "stage")


def card(face: Face, is_live: bool) -> Screen:
    """The formula and the plot have slots of their own, so that each is sent only when it changes."""
    figure, rendering = face.figure, face.rendering
    if rendering and not is_live:
        tables, caption = map(markup.without_actions, (rendering.tables, rendering.caption))
        rendering = replace(rendering, tables=tables, caption=caption)
    key, slots = figure.key, Screen()
    reason = box("why", [escape(face.reason), " " + face.offer], role="status") if face.reason else ""
    status = _status(face, ("csv", "png", "svg") if is_live else ("png", "svg"))
    head = box("head", [box("title", [text(figure.title)], "h2"), status])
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
        kind=("card" if figure.title else "summary") + " old" * face.is_old,
        data_figure=key,
        data_phase="done" if face.is_done else "busy",
    )
    return slots
