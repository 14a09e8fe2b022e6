"""Every patch of Panel's or Bokeh's private parts. Each has a test that fails once it is no longer needed."""

from typing import Any


def send_without_delay(doc: Any) -> None:
    """Bokeh writes a message as three small frames, and leaves Nagle's algorithm on for its websockets.

    TCP then holds the last frame back until the first is acknowledged, which takes about 40 ms of every update.
    """

    def switch_off(event: object) -> None:
        for connection in doc.session_context.session._subscribed_connections:
            if connection._socket.ws_connection:
                connection._socket.set_nodelay(True)

    doc.on_event("document_ready", switch_off)
