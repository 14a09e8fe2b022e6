"""Each process runs one server. Several may share the listening sockets and the limit on visitors."""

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

from latticelab_dashboard.content.catalogue import BUILT_IN, Catalogue
from latticelab_dashboard.display.live.runtime import served_document
from latticelab_dashboard.display.screen import TITLE
from latticelab_dashboard.serving import scripts
from latticelab_dashboard.serving.capacity import LimitedDocHandler, VisitorLimit
from latticelab_dashboard.serving.page import page
from latticelab_dashboard.serving.patches import send_without_delay, serve_own_stylesheets
from latticelab_dashboard.settings.state import State

# A laptop that went to sleep closes nothing: it has left when it has not answered a ping for this long.
PING_SECONDS = 30
# Tornado would keep a connection on which a browser asks nothing for an hour.
IDLE_SECONDS = 20
# How long a computing thread keeps the interpreter from the event loop, which asks for it many times an update.
SWITCH_SECONDS = 0.001
# `panel serve app.py` has the page at the second, and links that were copied there open here too.
PATHS = ("/", "/app")


def _built_in() -> Catalogue:
    return BUILT_IN


class Site(NamedTuple):
    """This is all that a process needs to serve. It is pickled for each worker, which loads the catalogue itself."""

    sockets: Sequence[socket.socket]
    origins: Sequence[str]
    room: str  # the address for a class, if there is one
    visitor_limit: VisitorLimit
    processes: int
    load_catalogue: Callable[[], Catalogue] = _built_in


class _OriginHandler(RequestHandler):
    """It tells a page whose websocket failed whether its host's name was the cause."""

    def get(self) -> None:
        host = self.get_argument("host")
        is_own = host == self.request.host and tornado.version_info >= (6, 6)  # which asks no list about its own host
        self.set_status(204 if is_own or check_allowlist(host, self.settings["origins"]) else 403)


def _is_news(record: logging.LogRecord) -> bool:
    """Ctrl-C cancels the messages that are under way, and Tornado would print a traceback for each."""
    return not (record.exc_info and isinstance(record.exc_info[1], asyncio.CancelledError))


def _application(site: Site, catalogue: Catalogue) -> Any:
    def session() -> Any:
        send_without_delay(served_document())
        serve_own_stylesheets(served_document())
        return page(State(catalogue.outline), site.room, catalogue)

    application = BokehTornado(
        build_applications(dict.fromkeys(PATHS, session), title=TITLE, location=False),
        extra_websocket_origins=site.origins,
        extra_patterns=get_static_routes({}),
        websocket_ping_interval=PING_SECONDS,
        keep_alive_milliseconds=0,
        check_unused_sessions_milliseconds=5000,
        log_function=lambda handler: None,  # or each visit to a full room would be printed as an error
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
    """Serve until cancelled."""
    sys.setswitchinterval(SWITCH_SECONDS)
    logging.getLogger("tornado.application").addFilter(_is_news)
    application = _application(site, catalogue)
    listener = HTTPServer(application, idle_connection_timeout=IDLE_SECONDS)
    listener.add_sockets(site.sockets)
    server = BaseServer(IOLoop.current(), application, listener)
    server.start()
    while True:
        site.visitor_limit.renew(each.id for each in server.get_sessions() if each.connection_count)
        await asyncio.sleep(1)
