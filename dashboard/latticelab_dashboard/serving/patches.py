"""Every use of Panel's, Param's or Bokeh's private parts. Each has a test that fails once it is no longer needed."""

from collections.abc import Iterable
from contextlib import AbstractContextManager
from typing import Any

import panel as pn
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


def keeping_references(owner: Any, keys: Iterable[str]) -> AbstractContextManager[None]:
    """Setting a parameter ends its link to a reference. Panel's own widgets avoid that in this way."""
    return _syncing(owner, list(keys))


def is_extension_loaded() -> bool:
    """Panel has no public way to ask whether a notebook has its scripts."""
    return pn.extension._loaded
