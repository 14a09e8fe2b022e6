"""The buttons, lists and keys that lead from one view to another, and the tools in the page's header.

A tab contains views, and a view is a page with a few figures. The lab consists of all tabs except Learn. In it, the
user chooses the settings freely. A slot is a named piece of text that is sent to the browser.
"""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import groupby

import segno
from markupsafe import Markup

from latticelab_dashboard.catalogue import LEARN, Catalogue, ShownPart
from latticelab_dashboard.learn.lesson import Group
from latticelab_dashboard.markup import elements
from latticelab_dashboard.markup.elements import EMPTY, Screen, box, classes, element, join, link, text
from latticelab_dashboard.markup.terms import with_glossary_terms
from latticelab_dashboard.plotting.layout import View, listed
from latticelab_dashboard.plotting.plots import Action
from latticelab_dashboard.plotting.wording import unicode_scripts
from latticelab_dashboard.settings.pins import query_string
from latticelab_dashboard.settings.problem import Values

_INTRODUCTION = (
    "A lattice rule approximates an integral in many variables by averaging the function over regularly placed points, "
    "such as those shown here. This lab shows how to choose the points, and how large the error can be."
)
_UNDO_ARROW = element("svg", element("path", d="M6 2 2 6l4 4M2 6h8a4 4 0 0 1 0 8H7"), viewBox="0 0 16 16")


def toggle(label: str, what: str, **named: object) -> Markup:
    """Return a button that shows or hides a part of the page. The browser handles it without sending a command."""
    return element("button", label, type="button", data_toggle=what, **named)


def _current(is_current: bool) -> str | None:
    """Return the value of the attribute aria-current, by which the style sheet highlights the current button."""
    return "page" if is_current else None


def _label(view: View, catalogue: Catalogue) -> str:
    """Return the view's label, preceded by its number if it belongs to a numbered group of lessons."""
    group = catalogue.group_of.get(view.key)
    if group is None or not group.is_numbered:
        return view.label
    return f"{[lesson.key for lesson in group.lessons].index(view.key) + 1}. {view.label}"


@lru_cache(maxsize=64)
def tab_buttons(catalogue: Catalogue, current: str) -> Markup:
    links = (link(tab.label, "tab", key, aria_current=_current(key == current)) for key, tab in catalogue.tabs.items())
    return box("tabs", links, "nav", aria_label="Tabs")


def _grouped(catalogue: Catalogue, views: Sequence[View]) -> list[tuple[Group | None, list[View]]]:
    """Split the views into consecutive runs that belong to the same group of lessons, or to none."""
    return [(group, list(run)) for group, run in groupby(views, lambda view: catalogue.group_of.get(view.key))]


def view_buttons(catalogue: Catalogue, siblings: Sequence[View], current: View) -> Markup:
    """Return the row of buttons that switch between the views in `siblings`.

    The current group of lessons has a button for each lesson. Every other group has one button, which opens its first
    lesson.
    """
    runs, links = _grouped(catalogue, siblings), []
    for group, run in runs:
        if group and current.key not in (view.key for view in run):
            links.append(link(f"{group.label} ({len(run)})", "view", run[0].key, kind="group-link", data_id=group.key))
            continue
        if group and len(runs) > 1:
            links.append(element("span", text(group.label), kind="group-name"))
        for view in run:
            label, is_current = _label(view, catalogue), view.key == current.key
            links.append(link(label, "view", view.key, aria_current=_current(is_current), data_id=view.key))
    kind = classes("views", grouped=current.key in catalogue.group_of)
    return box(kind, links if len(siblings) > 1 else (), "nav", aria_label="Views")


def _options(catalogue: Catalogue, views: Sequence[View], heading: str = "") -> Markup:
    pieces = []
    for group, run in _grouped(catalogue, views):
        inner = join(element("option", unicode_scripts(_label(view, catalogue)), value=view.key) for view in run)
        label = ": ".join(filter(None, (heading, group.label if group else "")))
        pieces.append(element("optgroup", inner, label=label) if label else inner)
    return join(pieces)


@lru_cache(maxsize=8)
def _all_views(catalogue: Catalogue, unlisted: str) -> Markup:
    """Return the options for every listed view, and for the view with the key `unlisted`."""
    return join(_options(catalogue, listed(tab.views, unlisted), tab.label) for tab in catalogue.tabs.values())


def view_list(catalogue: Catalogue, siblings: Sequence[View] | None, current: View) -> Markup:
    """Return the drop-down list that replaces the buttons for tabs and views on a narrow screen.

    It lists `siblings`, or every view in the catalogue if that is None.
    """
    if siblings is None:
        inner = _all_views(catalogue, "" if current.is_listed else current.key)
    else:
        inner = _options(catalogue, siblings) if len(siblings) > 1 else EMPTY
    return box("jump", [inner], "select", data_edit="view", data_shown=current.key, aria_label="View")


@cache
def introduction() -> Markup:
    """Return the welcome text of the opening page, with a button that leads to the course."""
    start = link("New to this? Start the course →", "tab", LEARN, kind="primary")
    return box("introduction", [element("p", with_glossary_terms(_INTRODUCTION)), start])


def undo_buttons(can_undo: bool, can_redo: bool) -> Markup:
    def button(name: str, keys: str, is_possible: bool) -> Markup:
        named = {"aria_label": name, "title": f"{name} ({keys})", "disabled": None if is_possible else ""}
        return element("button", _UNDO_ARROW, type="button", data_do=name.lower(), **named)

    return box("undo", [button("Undo", "Ctrl+Z", can_undo), button("Redo", "Ctrl+Shift+Z", can_redo)])


def way_back(part: ShownPart, values: Values) -> Markup:
    """Return a notice with a button that leads back to the lesson from which the lab was opened, if there is one."""
    key, _, stop = values["back"].partition(":")
    lesson = part.catalogue.lessons.get(key)
    if not lesson or part.key is not None or not part.view(values).shows_lab_problem:
        return EMPTY
    back = Action(f"← Back to the {lesson.noun}", {"view": key, "stop": lesson.place(int(stop)), "back": ""})
    return elements.message(f"You came from “{lesson.label}”.", after=elements.action_button(back))


def onward_buttons(part: ShownPart, values: Values, is_live: bool) -> Markup:
    """Return the buttons at the end of a lesson: "Open in the lab", and "Next" if another view follows."""
    buttons = elements.button("Open in the lab", "lab") if is_live else EMPTY
    if following := _neighbour(part.views(values), part.view(values), 1):
        buttons += link(f"Next: {following.label} →", "view", following.key, kind="primary")
    return buttons


def _neighbour(views: Sequence[View], current: View, direction: int) -> View | None:
    index = [view.key for view in views].index(current.key) + direction
    return views[index] if 0 <= index < len(views) else None


def _turn_page(part: ShownPart, values: Values, direction: int) -> dict[str, str | int]:
    """Return the changes that lead to the next step of the view, or else to the next view. `direction` is 1 or -1."""
    view = part.view(values)
    if 1 <= (step := part.control("stop", values).value() + direction) <= view.steps:
        return {"stop": step}
    views = listed(part.catalogue.views.values(), view.key) if part.key is None else part.views(values)
    if not (target := _neighbour(views, view, direction)):
        return {}
    return {"view": target.key} | ({"stop": target.steps} if target.steps and direction < 0 else {})


def pages(part: ShownPart, values: Values) -> Screen:
    """Return two hidden slots with the changes that static/clicker.js applies on Page Up and Page Down."""
    return {
        "previous page": query_string(_turn_page(part, values, -1)),
        "next page": query_string(_turn_page(part, values, 1)),
    }


def _menu(label: str, do: str, choices: Iterable[str]) -> Markup:
    items = box("items", (elements.button(choice, do, choice) for choice in choices))
    return element("details", element("summary", label) + items, kind="menu", data_id=do)


def tools(values: Values, scenes: Iterable[str], downloads: Iterable[str]) -> Markup:
    """Return the menus and buttons on the right of the page's header."""
    is_dark, is_large = values["theme"] == "dark", values["large"]
    theme = Action("◐", {"theme": "default" if is_dark else "dark"})
    pieces = [
        _menu("Scenes", "scene", scenes),
        _menu("Download", "download", downloads),
        elements.button("Reset", "reset"),
        elements.button("Copy link", "copy"),
        toggle("Text", "text", title="Show or hide the captions, or a chapter’s text"),
        elements.action_button(Action("Normal type" if is_large else "Present", {"large": not is_large})),
        elements.action_button(theme, aria_label="Toggle theme", title="Switch between the light and the dark theme"),
    ]
    return elements.slot("undo") + toggle("Menu", "tools", kind="narrow-only") + box("tools", pieces)


@cache
def qr_code(address: str) -> Markup:
    """Return the class's URL as a QR code. A click enlarges it, so that it can be scanned from the back rows."""
    code = segno.make(address, error="l", micro=False).svg_inline(omitsize=True, light="white", border=2)
    label = f"QR code of {address}; press to enlarge or shrink it"
    return toggle(Markup(code) + element("b", text(address)), "invitation", kind="invitation", aria_label=label)
