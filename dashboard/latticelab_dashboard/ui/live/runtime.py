"""Schedule work in the environment of a display, which is a server's session, a notebook or a plain script."""

import asyncio
import contextvars
import math
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import panel as pn

# One thread parses the uploaded files and pasted vectors of all visitors.
_reader = ThreadPoolExecutor(1, "latticelab-reader")


def served_document() -> Any:
    """Return the current Bokeh document if it belongs to a server's session, and otherwise None."""
    doc = pn.state.curdoc
    return doc if doc is not None and doc.session_context is not None else None


def _event_loop(doc: Any) -> asyncio.AbstractEventLoop | None:
    """Return the loop of the document's server, or else the loop that runs in this thread, or None.

    The server comes first because `panel serve --num-threads` runs callbacks in threads that have no loop.
    """
    if doc is not None and (server := doc.session_context.server_context) is not None:
        return server.application_context.io_loop.asyncio_loop
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


class Runtime:
    """The event loop and the session of one display. Create it in the thread that builds the display."""

    def __init__(self) -> None:
        self._doc = served_document()
        self._was_connected = self._is_closed = False
        self._loop: Any = _event_loop(self._doc)

    @property
    def is_served(self) -> bool:
        """Whether the display belongs to a visitor of a server."""
        return self._doc is not None

    @property
    def is_live(self) -> bool:
        """Whether there is an event loop to which background work can report. A plain script has none."""
        return self._loop is not None

    def on_close(self, callback: Callable[[], object]) -> None:
        """Call `callback` when the server destroys the session. Without a server, it is never called."""

        def close(session_context: Any) -> None:
            self._is_closed = True
            callback()

        if self._doc is not None:
            self._doc.on_session_destroyed(close)

    def watch(self, state: Any, callback: Callable[..., object], keys: Iterable[str], precedence: int = 0) -> None:
        """Call `callback` after each change of the settings `keys` of `state`, until the visitor's session ends.

        A state that several visitors share would otherwise keep all their displays in memory.
        """
        watcher = state.param.watch(callback, list(keys), precedence=precedence)
        self.on_close(lambda: state.param.unwatch(watcher))

    def _session(self) -> Any:
        """Return Bokeh's session, which exists only on a server and only after the app's script has finished."""
        return None if self._doc is None or self._is_closed else getattr(self._doc.session_context, "session", None)

    def is_open(self) -> bool:
        """Return False as soon as the visitor has disconnected, although Bokeh keeps the session for a while longer."""
        if self._doc is not None and not self._is_closed:
            session = self._session()
            is_connected = bool(session and session.connection_count)
            self._was_connected |= is_connected
            return is_connected or not self._was_connected
        return not self._is_closed

    def postponed_while_loading(self, update: Callable[..., object]) -> Callable[..., None]:
        """Wrap a function that updates the display, so that a call waits until the visitor's page has loaded.

        Panel loses a change of a layout that is made after the browser has fetched the page's contents, but before it
        has drawn them. Only the last postponed call is made. While the app's script is still running, nothing waits.
        """
        postponed, is_loaded = deque[Callable[[], object]](maxlen=1), threading.Event()

        def finish_loading() -> None:
            is_loaded.set()
            if postponed:
                postponed.pop()()

        def call(*arguments: Any) -> None:
            if self._session() is None or is_loaded.is_set():
                update(*arguments)
            else:
                postponed.append(lambda: update(*arguments))

        if self.is_served:
            pn.state.onload(lambda: self.post(finish_loading))
        return call

    def post(self, callback: Callable[[], object], delay: float = 0.0) -> None:
        """Schedule `callback` on the event loop, from any thread. Without an event loop, call it immediately."""
        if self._loop is None:
            callback()
        elif not self._loop.is_closed():
            # Outside the document's context, Panel hands messages to Bokeh's own queue, which keeps their order.
            context = contextvars.Context() if self.is_served else None
            self._loop.call_soon_threadsafe(self._loop.call_later, delay, callback, context=context)

    def run_in_thread(self, work: Callable[[], Any], then: Callable[[Callable[[], Any]], object]) -> None:
        """Run `work` in a background thread, and afterwards call `then` on the event loop.

        `then` receives a function that returns the result of `work`, or raises its exception.
        """
        if self._loop is None:
            then(work)
        else:
            _reader.submit(work).add_done_callback(lambda done: self.post(lambda: then(done.result)))


class Alarm:
    """A timer that combines several requests into one call of `callback`, at the earliest requested time."""

    def __init__(self, runtime: Runtime, callback: Callable[[float], object]) -> None:
        self._runtime, self._callback = runtime, callback
        self._lock, self._due = threading.Lock(), math.inf

    def ring_by(self, due: float) -> None:
        """Request a call no later than `due`, a value of `time.monotonic()`. Any thread may call this."""
        with self._lock:
            if due >= self._due:
                return
            self._due = due
        self._runtime.post(lambda: self._ring(due), due - time.monotonic())

    def _ring(self, due: float) -> None:
        with self._lock:
            if due != self._due:  # an earlier request has replaced this one
                return
            self._due = math.inf
        self._callback(due)
