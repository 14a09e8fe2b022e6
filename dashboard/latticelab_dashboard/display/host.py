"""Where a display lives: a server's session, a notebook, or a plain script. Each has its own way back from a thread."""

import asyncio
import contextlib
from collections.abc import Callable
from typing import Any

import panel as pn
from panel.io.state import set_curdoc


class Host:
    """Made in the thread, and for the document, in which the display is built."""

    def __init__(self) -> None:
        doc = pn.state.curdoc
        self._doc = doc if doc is not None and doc.session_context is not None else None
        self._was_connected = self._is_closed = False
        try:
            self._loop: Any = asyncio.get_running_loop()
        except RuntimeError:
            self._loop = None

    @property
    def is_served(self) -> bool:
        return self._doc is not None

    @property
    def is_live(self) -> bool:
        return self.is_served or self._loop is not None

    def on_close(self, callback: Callable[[], object]) -> None:
        def close(session_context: Any) -> None:
            self._is_closed = True
            callback()

        if self._doc is not None:
            self._doc.on_session_destroyed(close)

    def is_open(self) -> bool:
        """False as soon as the visitor's page has gone; Bokeh keeps the session for a while longer."""
        if self._doc is not None and not self._is_closed:
            session = getattr(self._doc.session_context, "session", None)
            is_connected = bool(session and session.connection_count)
            self._was_connected |= is_connected
            return is_connected or not self._was_connected
        return not self._is_closed

    def post(self, change: Callable[[], object]) -> None:
        """From any thread, have `change` made to the page, and sent as one message."""

        def held() -> None:
            with set_curdoc(self._doc), pn.io.hold(self._doc):
                change()

        if self._doc is not None:
            if self.is_open():
                with contextlib.suppress(AttributeError):  # the session was torn down just now
                    self._doc.add_next_tick_callback(held)
        elif self._loop is not None and not self._loop.is_closed():
            self._loop.call_soon_threadsafe(change)
        else:
            change()
