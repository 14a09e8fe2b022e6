"""The ways from one view to another, and the page's header."""

from collections.abc import Iterable, Sequence
from functools import cache

import segno

from latticelab_dashboard.contents import LEARN, TABS
from latticelab_dashboard.display import markup
from latticelab_dashboard.display.markup import box, element, text
from latticelab_dashboard.display.terms import explained
from latticelab_dashboard.figures.layout import View
from latticelab_dashboard.figures.plots import Action
from latticelab_dashboard.model.problem import Values
from latticelab_dashboard.state.scenes import SCENES

_INTRODUCTION = (
    "A lattice rule estimates an integral of many variables by the mean of the function over cleverly placed points, "
    "like those shown here. This lab shows how to place them, and how large the error can be."
)
_NUMBERS = {view.key: f"{number}. " for number, view in enumerate(LEARN.views, start=1)}


def link(label: str, key: str, value: str, is_current: bool = False, **named: object) -> str:
    current = "page" if is_current else None
    return element("button", text(label), type="button", value=value, data_edit=key, aria_current=current, **named)


def toggle(label: str, what: str, **named: object) -> str:
    """It shows or hides a piece of the screen, in the browser alone."""
    return element("button", label, type="button", data_toggle=what, **named)


def _label(view: View) -> str:
    return _NUMBERS.get(view.key, "") + view.label


@cache
def tabs(current: str) -> str:
    links = (link(tab.label, "tab", key, key == current) for key, tab in TABS.items())
    return box("tabs", links, "nav", aria_label="Tabs")


def views(siblings: Sequence[View], current: View) -> str:
    links = (link(_label(view), "view", view.key, view.key == current.key, data_id=view.key) for view in siblings)
    return box("views", links if len(siblings) > 1 else (), "nav", aria_label="Views")


def _options(listed: Sequence[View]) -> str:
    return "".join(element("option", text(_label(view)), value=view.key) for view in listed)


_ALL_VIEWS = "".join(element("optgroup", _options(tab.views), label=tab.label) for tab in TABS.values())


def jump(siblings: Sequence[View] | None, current: View) -> str:
    """A narrow screen has one list in place of the tabs and the views. Without `siblings` it holds all views."""
    inner = _ALL_VIEWS if siblings is None else _options(siblings) * (len(siblings) > 1)
    return box("jump", [inner], "select", data_edit="view", data_shown=current.key, aria_label="View")


@cache
def introduction() -> str:
    start = link("New to this? Start the course →", "tab", LEARN.key, kind="primary")
    return box("introduction", [element("p", explained(_INTRODUCTION)), start])


def _menu(label: str, do: str, choices: Iterable[str]) -> str:
    items = box("items", (markup.button(choice, do, choice) for choice in choices))
    return element("details", element("summary", label) + items, kind="menu", data_id=do)


def tools(values: Values, downloads: Iterable[str]) -> str:
    is_dark, is_large = values["theme"] == "dark", values["large"]
    theme = Action("◐", {"theme": "default" if is_dark else "dark"})
    pieces = [
        _menu("Scenes", "scene", SCENES),
        _menu("Download", "download", downloads),
        markup.button("Reset", "reset"),
        markup.button("Copy link", "copy"),
        markup.action_button(Action("Normal type" if is_large else "Present", {"large": not is_large})),
        markup.action_button(theme, aria_label="Toggle theme", title="Light or dark"),
    ]
    return toggle("Menu", "tools", kind="narrow-only") + box("tools", pieces)


@cache
def invitation(address: str) -> str:
    """The room's address as a QR code, which a click enlarges for the back rows."""
    code = segno.make(address, error="l", micro=False).svg_inline(omitsize=True, light="white", border=2)
    label = f"QR code of {address}; press to enlarge or shrink it"
    return toggle(code + element("b", text(address)), "invitation", kind="invitation", aria_label=label)
