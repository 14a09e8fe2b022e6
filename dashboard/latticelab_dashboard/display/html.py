"""A piece of the page written as HTML by markup.py, with buttons that call back."""

import logging
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import param
from panel.custom import JSComponent

Handlers = Mapping[str, Callable[[Any], object]]
_HERE = Path(__file__).parent


class Html(JSComponent):
    """Unlike Panel's own pane, it changes without a new layout of the whole page, and sends only the piece that did."""

    top = param.String()
    middle = param.String()
    bottom = param.String()
    address = param.String(doc="If set, the query to show in the browser's address bar.")

    _esm = (_HERE / "html.js").read_text(encoding="utf-8")
    _stylesheets = [(_HERE / "style.css").read_text(encoding="utf-8")]  # noqa: RUF012

    def __init__(self, handlers: Handlers | None = None, **params: Any) -> None:
        super().__init__(**{"margin": 0, "sizing_mode": "stretch_width"} | params)
        self._handlers = handlers or {}

    def _handle_msg(self, message: Any) -> None:
        if handler := self._handlers.get(message["action"]):
            handler(message.get("value"))
        else:
            logging.getLogger(__name__).warning("No handler for %r", message["action"])

    def save(self, **message: str) -> None:
        """Have the browser download `text`, or a picture of the Bokeh `item` in a `format`, under a `name`."""
        self._send_msg(message)
