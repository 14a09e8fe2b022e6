"""One process's server. Several may share the listening sockets and the seats."""

import asyncio
import logging
import socket
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from panel.io.application import build_applications
from panel.io.server import get_static_routes
from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop

from latticelab_dashboard.content.catalogue import BUILT_IN
from latticelab_dashboard.display.live.runtime import served_document
from latticelab_dashboard.display.screen import TITLE
from latticelab_dashboard.serving import scripts
from latticelab_dashboard.serving.capacity import Door, Seats
from latticelab_dashboard.serving.page import page
from latticelab_dashboard.serving.patches import send_without_delay
from latticelab_dashboard.serving.turns import Turns
from latticelab_dashboard.settings.state import State

# A laptop that went to sleep closes nothing: its seat is freed when it has not answered a ping for this long.
PING_SECONDS = 30
# How long a computing thread keeps the interpreter from the event loop, which asks for it many times an update.
SWITCH_SECONDS = 0.001


class Site(NamedTuple):
    sockets: Sequence[socket.socket]
    origins: Sequence[str]
    room: str  # the address for a class, if there is one
    seats: Seats
    loads: Any  # one for each process


def _is_news(record: logging.LogRecord) -> bool:
    """Ctrl-C cancels the messages that are under way, and Tornado would print a traceback for each."""
    return not (record.exc_info and isinstance(record.exc_info[1], asyncio.CancelledError))


async def run_server(site: Site, place: int) -> None:
    """Until it is cancelled."""

    def session() -> Any:
        send_without_delay(served_document())
        return page(State(BUILT_IN.outline), site.room)

    sys.setswitchinterval(SWITCH_SECONDS)
    logging.getLogger("tornado.application").addFilter(_is_news)
    application = BokehTornado(
        build_applications(session, title=TITLE, location=False),
        extra_websocket_origins=site.origins,
        extra_patterns=get_static_routes({}),
        websocket_ping_interval=PING_SECONDS,
        keep_alive_milliseconds=0,
        check_unused_sessions_milliseconds=5000,
        log_function=lambda handler: None,  # or each knock at a full room would be printed as an error
        seats=site.seats,
    )
    door = {"application_context": application.applications["/"], "bokeh_websocket_path": "/ws"}
    application.add_handlers(".*", [("/", Door, door), *scripts.ROUTES])
    listener, turns = HTTPServer(application), Turns(site.loads, place)
    server = BaseServer(IOLoop.current(), application, listener)
    server.start()

    async def keep_count() -> None:
        while True:
            present = [each.id for each in server.get_sessions() if each.connection_count]
            site.seats.renew(present)
            turns.count(len(present))
            await asyncio.sleep(1)

    await asyncio.gather(keep_count(), *(turns.accept(listening, listener) for listening in site.sockets))
