"""Every use of Panel's, Param's or Bokeh's private parts. Each has a test that fails once it is no longer needed."""

from collections.abc import Iterable
from contextlib import AbstractContextManager
from typing import Any

import panel as pn
from panel.io.resources import get_dist_path
from panel.models.esm import ESMEvent
from param.parameterized import _syncing


def send_without_delay(doc: Any) -> None:
    """Bokeh writes a message as three small frames, and leaves Nagle's algorithm on for its websockets.

    TCP then holds the last frame back until the first is acknowledged, which takes about 40 ms of every update.
    """

    def switch_off(event: object) -> None:
        for connection in doc.session_context.session._subscribed_connections:
            if connection._socket.ws_connection:
                connection._socket.set_nodelay(True)

    doc.on_event("document_ready", switch_off)


def serve_own_stylesheets(doc: Any) -> None:
    """Panel points a session at this server's stylesheets only as it writes the page, and otherwise at its CDN.

    With several processes, the websocket may reach one that did not write the page, and a room may have no internet.
    """
    doc.template_variables.setdefault("dist_url", get_dist_path())


def keeping_references(owner: Any, keys: Iterable[str]) -> AbstractContextManager[None]:
    """Setting a parameter ends its link to a reference. Panel's own widgets avoid that in this way."""
    return _syncing(owner, list(keys))


def send_to_moved_models(component: Any, data: Any) -> None:
    """`jupyter_bokeh`, which VS Code needs, moves a model to a new document, while Panel sends on the old one."""
    for ref, (model, _) in component._models.copy().items():
        if ref in pn.state._views and model.document not in (None, pn.state._views[ref][2]):
            model.document.callbacks.send_event(ESMEvent(model=model, data=data))


def is_extension_loaded() -> bool:
    """Panel has no public way to ask whether a notebook has its scripts."""
    return pn.extension._loaded
