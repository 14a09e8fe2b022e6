"""Mend a race in Panel 1.9 that can leave an update unsent, and so an old figure on the page.

Panel queues updates while a socket is busy, and flags the queue. A write that ends clears the flag even if more has
been queued since, and the task for that newer update then finds no flag and returns.
"""

import functools
from typing import Any

from panel.io import document


@functools.cache
def mend_delivery() -> None:
    if not all(hasattr(document, name) for name in ("_dispatch_msgs", "_WRITE_MSGS", "_WRITE_BLOCK")):
        return
    dispatch = document._dispatch_msgs

    async def dispatch_what_waits(doc: Any) -> None:
        if doc in document._WRITE_MSGS:
            document._WRITE_BLOCK[doc] = True
        await dispatch(doc)

    document._dispatch_msgs = dispatch_what_waits


def send_without_delay(doc: Any) -> None:
    """A message is several small writes, and TCP would hold the later ones back for an acknowledgement, 40 ms."""
    for connection in getattr(getattr(doc.session_context, "session", None), "_subscribed_connections", ()):
        if getattr(connection._socket, "ws_connection", None):
            connection._socket.set_nodelay(True)
