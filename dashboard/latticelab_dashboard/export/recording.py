"""Turn Panel and HoloViews outputs into HTML that needs no Python, inside the kernel that runs a handout.

handout.py calls `start` before the notebook's first cell, and `finish` after its last.

A handout is a notebook exported as one HTML file. An Explorer is the dashboard, or a part of it, in a notebook's cell.
"""

import gc
import logging
import re
from dataclasses import replace
from html import unescape
from types import FunctionType
from typing import Any

import panel as pn
import param
from bokeh.document import Document
from bokeh.embed import json_item
from bokeh.models import Markup, TableWidget, UIElement, Widget
from bokeh.resources import INLINE
from panel.io.notebook import patch_inline_stylesheets
from panel.io.resources import bundle_resources, set_resource_mode
from panel.template.base import BasicTemplate

from latticelab_dashboard.catalogue import ShownPart
from latticelab_dashboard.export.html import packed, table_of
from latticelab_dashboard.markup import elements
from latticelab_dashboard.settings.problem import Values
from latticelab_dashboard.settings.state import State

# Outputs of these types are for export/handout.py, and are not shown.
REMARK, SCRIPTS = "application/vnd.latticelab.remark+json", "application/vnd.latticelab.scripts+json"
_LINKED_PICTURE = re.compile(r"""<img\b[^>]*\ssrc=["'](?!data:)([^"']+)""")

is_on = False
_has_tex = False


def _publish(kind: str, data: Any) -> None:
    from IPython.display import publish_display_data

    publish_display_data({kind: data})


def _still_note(words: str) -> str:
    return elements.element(
        "p", elements.text(words), kind="still", style="margin:.3em 1em;font-size:.85rem;color:#59606a"
    )


class _Embed:
    """An Explorer in a handout. Its screens are computed when a cell displays it, for the settings at that time."""

    def __init__(self, part: ShownPart, state: State) -> None:
        # The pin button needs Python. Only that button is dropped, so the other controls still work.
        controls = part.controls and tuple(key for key in part.controls if key != "pins")
        self._part, self._state = replace(part, controls=controls), state
        self._last: tuple[Values, str] = {}, ""

    def _repr_html_(self) -> str:
        if (values := self._state.values()) != self._last[0]:
            self._last = values, self._html(values)
        return self._last[1]

    def _html(self, values: Values) -> str:
        try:
            table, note = table_of(self._part, values), ""
        except ValueError as obstacle:
            name = self._part.key or values["view"]
            _publish(REMARK, {"words": f"the Explorer {name!r} is a still picture. {obstacle}"})
            table = table_of(replace(self._part, controls=()), values)
            note = _still_note("This is a still picture. Its controls work in the notebook.")
        return str(elements.element("latticelab-embed", data_table=packed(table)) + note)


def static_placeholder(part: ShownPart, state: State, **layout: Any) -> Any:
    """Return the Panel pane that replaces an Explorer in a handout."""
    sheet = ":host > div { width: 100%; }"
    return pn.pane.HTML(_Embed(part, state), disable_math=True, stylesheets=[sheet], **layout)


def _record(shown: Any) -> dict[str, str]:
    """Return a MIME bundle of static HTML for a Panel or HoloViews object."""
    global _has_tex
    view = pn.panel(shown.__panel__() if isinstance(shown, State) and hasattr(shown, "__panel__") else shown)
    if isinstance(getattr(view, "object", None), _Embed):
        return {"text/html": view.object._repr_html_()}
    with set_resource_mode("inline"):
        root = view.get_root(Document())
    for model in root.select({"type": UIElement}):
        patch_inline_stylesheets(model)
    # Widgets are disabled, because a figure could not follow them and they would then show wrong values.
    widgets = [model for model in root.select({"type": Widget}) if not isinstance(model, Markup | TableWidget)]
    for model in widgets:
        model.disabled = True
    for model in root.select({"type": Markup}):
        for address in _LINKED_PICTURE.findall(unescape(model.text)):
            _publish(REMARK, {"words": f"{address} is not in the handout, because a Panel pane only links to it."})
    item = json_item(root)
    _has_tex |= bool(re.search(r"\$\$|\\[(\[]", str(item)))
    html = elements.element("latticelab-panel", data_item=packed(item))
    if widgets:
        _publish(
            REMARK,
            {"words": "its widgets need Python, so they and the outputs that depend on them are a still picture."},
        )
        html += _still_note("This is a still picture. Its widgets work in the notebook.")
    return {"text/html": str(html)}


def start() -> None:
    """Make this kernel display Panel and HoloViews objects as static HTML from now on."""
    from IPython import get_ipython

    global is_on
    is_on, pn.config.browser_info = True, False
    for name in ("bokeh.embed.util", "bokeh.core.validation.check"):  # these warn about how Panel builds its models
        logging.getLogger(name).setLevel(logging.ERROR)
    formatter = get_ipython().display_formatter.mimebundle_formatter
    for kind in (pn.viewable.Viewable, pn.viewable.Viewer, param.rx):
        formatter.for_type(kind, _record)
    formatter.for_type(BasicTemplate, lambda page: _record(pn.Column(*page.header, *page.sidebar, *page.main)))
    formatter.for_type_by_name("holoviews.core.dimension", "Dimensioned", _record)
    formatter.for_type(FunctionType, lambda bound: _record(bound) if hasattr(bound, "_repr_mimebundle_") else None)


def finish() -> None:
    """Publish the scripts and styles that the recorded outputs need, for handout.py to put into the file."""
    bundle = bundle_resources(None, INLINE, enable_mathjax=_has_tex)  # by default, any text adds MathJax's 2 MB
    _publish(SCRIPTS, {"scripts": bundle.js_raw, "styles": bundle.css_raw})
    if remote := [*bundle.js_files, *bundle.js_modules]:
        _publish(REMARK, {"words": f"a Panel extension is left out, as it needs a network ({remote[0]})."})
    gc.freeze()  # the kernel ends next, and would otherwise search all objects for garbage several times
