"""`latticelab` with no further command serves the dashboard."""

import argparse
import errno
import webbrowser
from collections.abc import Callable
from functools import partial
from pathlib import Path

from tornado.netutil import bind_sockets

from latticelab_dashboard.authoring.lesson_files import catalogue_from
from latticelab_dashboard.serving.addresses import LOOPBACK, bound_address, origins, own_address, room_addresses
from latticelab_dashboard.serving.capacity import VisitorLimit
from latticelab_dashboard.serving.processes import require_processes, serve
from latticelab_dashboard.serving.server import Site

# A class that arrives at once opens six connections each, and Tornado would queue only 128. The system may allow fewer.
_BACKLOG = 4096


def _whole(what: str, highest: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or not 0 < int(text) <= highest:
            raise argparse.ArgumentTypeError(f"{text!r} is not {what}: use a number from 1 to {highest}")
        return int(text)

    return parse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--port", type=_whole("a port", 2**16 - 1), default=5006, help="the port to listen on (default: %(default)s)")
    add("--address", default=LOOPBACK, help="the address to listen on; 0.0.0.0 serves a room (default: this machine)")
    add(
        "--allow-websocket-origin",
        action="append",
        default=[],
        metavar="NAME",
        help="a further host, host:port or https://host by which visitors reach this machine; may be repeated",
    )
    add("--processes", type=_whole("a count", 64), default=1, metavar="N", help="up to one for each core (default: 1)")
    add(
        "--max-visitors",
        type=_whole("a count", 10_000),
        default=500,
        metavar="N",
        help="further visitors wait until one leaves (default: %(default)s)",
    )
    add("--show", action="store_true", help="open the page in a browser")


def run(options: argparse.Namespace) -> None:
    require_processes(options.processes)
    load_catalogue = partial(catalogue_from, [Path(name).resolve() for name in options.add])
    load_catalogue()  # a mistake in a file is told before anything is served
    names = options.address, options.port, options.allow_websocket_origin
    allowed = origins(*names)
    try:
        sockets = bind_sockets(options.port, bound_address(options.address), backlog=_BACKLOG)
    except OSError as error:
        remedy = "choose another with --port" if error.errno == errno.EADDRINUSE else "check --address and --port"
        raise ValueError(f"cannot listen on {options.address}:{options.port} ({error.strerror}): {remedy}.") from None
    own, (room, *others) = own_address(options.address, options.port), room_addresses(*names) or [""]

    def announce() -> None:
        print(f"LatticeLab is at {own}  Ctrl-C ends it.", flush=True)
        if room:
            print(f"Give the students {room}  Present shows it as a QR code.", flush=True)
        if others:
            print(f"If they cannot reach that, start again with --address and one of: {' '.join(others)}", flush=True)
        if options.show:
            webbrowser.open(own)

    print("Preparing; the first start compiles for about half a minute.", flush=True)
    serve(Site(sockets, allowed, room, VisitorLimit(options.max_visitors), options.processes, load_catalogue), announce)
