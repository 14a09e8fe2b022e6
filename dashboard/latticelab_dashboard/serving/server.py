"""The web server of one process. Several processes may share the listening sockets and the limit on visitors."""

import asyncio
import logging
import socket
import sys
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import tornado
from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from bokeh.server.util import check_allowlist
from panel.io.application import build_applications
from panel.io.server import get_static_routes
from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.web import RequestHandler

from latticelab_dashboard.catalogue import Catalogue
from latticelab_dashboard.serving import scripts
from latticelab_dashboard.serving.capacity import LimitedDocHandler, LimitedHTTPServer, VisitorLimit
from latticelab_dashboard.serving.page import page
from latticelab_dashboard.serving.patches import send_without_delay, serve_own_stylesheets
from latticelab_dashboard.settings.state import State
from latticelab_dashboard.ui.live.runtime import served_document
from latticelab_dashboard.ui.screen import TITLE

# A laptop that goes to sleep does not close its websocket. It is disconnected if it leaves a ping unanswered this long.
PING_SECONDS = 30
# An idle HTTP connection is closed after this long. Tornado's default is an hour.
IDLE_SECONDS = 20
# How long a computing thread may hold the GIL. The event loop has to wait for the GIL many times in each update.
SWITCH_SECONDS = 0.001
# `panel serve app.py` serves the page at /app. That path works here too, so that links copied there still open.
PATHS = ("/", "/app")


class Site(NamedTuple):
    """The configuration that a process needs in order to serve.

    It is pickled for each worker process. An author's lessons cannot be pickled, so it holds a function that loads
    the catalogue in place of the catalogue itself.
    """

    sockets: Sequence[socket.socket]
    origins: Sequence[str]
    room: str  # the URL to give to a class, or an empty string
    visitor_limit: VisitorLimit
    processes: int
    load_catalogue: Callable[[], Catalogue]


class _OriginHandler(RequestHandler):
    """Answer 204 if websockets are accepted from the given host name, and 403 otherwise.

    A page whose websocket has failed asks this, so that it can tell the visitor the cause.
    """

    def get(self) -> None:
        host = self.get_argument("host")
        # From version 6.6, Tornado accepts the request's own host without consulting the list.
        is_own = host == self.request.host and tornado.version_info >= (6, 6)
        self.set_status(204 if is_own or check_allowlist(host, self.settings["origins"]) else 403)


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """Return False for the traceback that Tornado logs for each message that Ctrl-C has cancelled."""
    return not (record.exc_info and isinstance(record.exc_info[1], asyncio.CancelledError))


def _application(site: Site, catalogue: Catalogue) -> Any:
    """Build the Tornado application, with routes for the page, the static files and the check of the host name."""

    def session() -> Any:
        send_without_delay(served_document())
        serve_own_stylesheets(served_document())
        return page(State(catalogue.outline), site.room, catalogue, scripts.LabWithCachedScript)

    application = BokehTornado(
        build_applications(dict.fromkeys(PATHS, session), title=TITLE, location=False),
        extra_websocket_origins=site.origins,
        extra_patterns=get_static_routes({}),
        websocket_ping_interval=PING_SECONDS,
        keep_alive_milliseconds=0,
        check_unused_sessions_milliseconds=5000,
        log_function=lambda handler: None,  # otherwise each visit to a full room would be logged as an error
        visitor_limit=site.visitor_limit,
        origins=site.origins,
    )
    pages = [
        (f"{path.rstrip('/')}/?", LimitedDocHandler, {"application_context": context, "bokeh_websocket_path": "/ws"})
        for path, context in application.applications.items()
    ]
    application.add_handlers(".*", [*pages, ("/origin", _OriginHandler), *scripts.ROUTES])
    return application


async def run_server(site: Site, catalogue: Catalogue) -> None:
    """Serve until the task is cancelled, and renew the places of the connected visitors every second."""
    sys.setswitchinterval(SWITCH_SECONDS)
    logging.getLogger("tornado.application").addFilter(_is_worth_logging)
    application = _application(site, catalogue)
    server_class = LimitedHTTPServer if sys.platform == "win32" else HTTPServer
    listener = server_class(application, idle_connection_timeout=IDLE_SECONDS)
    listener.add_sockets(site.sockets)
    server = BaseServer(IOLoop.current(), application, listener)
    server.start()
    while True:
        site.visitor_limit.renew(each.id for each in server.get_sessions() if each.connection_count)
        await asyncio.sleep(1)
