"""Where a display lives: a server's session, a notebook, or a plain script. Each has its own way back from a thread."""

import asyncio
import contextlib
import operator
import weakref
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from typing import Any

import panel as pn
from panel.io.state import set_curdoc

from latticelab_dashboard.display.bokeh_defaults import remember_defaults
from latticelab_dashboard.display.delivery import mend_delivery, send_without_delay
from latticelab_dashboard.display.garbage import collect_rarely

_reader = ThreadPoolExecutor(1, "latticelab-reader")
_served: "weakref.WeakSet[Host]" = weakref.WeakSet()


def _served_document() -> Any:
    doc = pn.state.curdoc
    return doc if doc is not None and doc.session_context is not None else None


def is_served() -> bool:
    return _served_document() is not None


def _count_visitors() -> int:
    return sum(host.is_open() for host in _served)


class Host:
    """Made in the thread, and for the document, in which the display is built."""

    def __init__(self) -> None:
        self._doc = _served_document()
        self._was_connected = self._is_closed = self._is_loaded = False
        self._waiting: set[Callable[[], object]] = set()
        if self._doc is not None:
            mend_delivery()
            remember_defaults()
            collect_rarely(_count_visitors)
            _served.add(self)
            pn.state.onload(self._loaded)
        try:
            self._loop: Any = asyncio.get_running_loop()
        except RuntimeError:
            self._loop = None

    @property
    def is_served(self) -> bool:
        return self._doc is not None

    @property
    def is_live(self) -> bool:
        return self._loop is not None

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

    def batch(self) -> AbstractContextManager[Any]:
        """Send the changes made inside as one message. While a page still loads, Panel's `hold` would drop them."""
        return pn.io.hold(self._doc) if self._is_loaded else contextlib.nullcontext()

    def _loaded(self) -> None:
        self._is_loaded = True
        send_without_delay(self._doc)
        while self._waiting:
            self.post(self._waiting.pop())

    def post(self, change: Callable[[], object]) -> None:
        """From any thread, have `change` made to the page, once that has loaded."""
        if self._loop is None:
            change()
        elif not self._loop.is_closed():
            # Even asking the document for its lock is done on the loop: from a thread, a running `hold` can lose it.
            self._loop.call_soon_threadsafe(self._with_lock if self.is_served else operator.call, change)

    def aside(self, work: Callable[[], Any], then: Callable[[Callable[[], Any]], object]) -> None:
        """Do `work` off the event loop. Back on it, `then` gets a function that returns or raises what `work` did."""
        if self._loop is None:
            then(work)
        else:
            _reader.submit(work).add_done_callback(lambda done: self.post(lambda: then(done.result)))

    def _with_lock(self, change: Callable[[], object]) -> None:
        def batched() -> None:
            self._waiting.discard(change)
            with set_curdoc(self._doc), self.batch():
                change()

        if change not in self._waiting and self.is_open():
            self._waiting.add(change)
            if self._is_loaded:
                self._doc.add_next_tick_callback(batched)
