"""The `latticelab` command."""

import argparse
import errno
import sys
from collections.abc import Sequence

import panel as pn

from latticelab import __version__
from latticelab_dashboard.display.page import Page
from latticelab_dashboard.display.preparation import prepare
from latticelab_dashboard.explorer import Explorer

LOOPBACK = "127.0.0.1"


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 2**16:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port: use a number from 1 to 65535")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="latticelab", description="Serve the LatticeLab dashboard.")
    parser.add_argument("--port", type=_port, default=5006, help="the port to listen on (default: %(default)s)")
    parser.add_argument("--address", default=LOOPBACK, help="the address to listen on (default: this machine only)")
    parser.add_argument(
        "--allow-websocket-origin",
        action="append",
        default=[],
        metavar="HOST[:PORT]",
        help="a further name by which visitors reach this machine; may be repeated",
    )
    parser.add_argument("--show", action="store_true", help="open the page in a browser")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    return parser


def main(arguments: Sequence[str] | None = None) -> None:
    options = _parser().parse_args(arguments)
    hosts = ["localhost", LOOPBACK, options.address, *options.allow_websocket_origin]
    origins = [
        host if ":" in host or host == "*" else f"{host}:{options.port}" for host in hosts if host.count(":") < 2
    ]
    print("Preparing; the first start compiles for about half a minute.", flush=True)
    prepare()
    try:
        pn.serve(
            lambda: Page(Explorer()).layout,
            address=options.address,
            port=options.port,
            websocket_origin=origins,
            show=options.show,
            title="LatticeLab",
            location=False,
        )
    except OSError as error:
        remedy = "choose another with --port" if error.errno == errno.EADDRINUSE else "check --address and --port"
        sys.exit(f"latticelab: cannot listen on {options.address}:{options.port} ({error.strerror}): {remedy}.")
