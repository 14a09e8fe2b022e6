"""The `latticelab` command."""

import argparse
import errno
import io
import sys
import webbrowser
from collections.abc import Callable, Sequence
from urllib.parse import parse_qsl

from tornado.netutil import bind_sockets

from latticelab import __version__
from latticelab.support import one_of
from latticelab_dashboard.content.catalogue import BUILT_IN, LEARN
from latticelab_dashboard.explorer import Explorer
from latticelab_dashboard.serving.addresses import LOOPBACK, origins, own_address, room_addresses
from latticelab_dashboard.serving.capacity import Seats
from latticelab_dashboard.serving.processes import require_processes, serve
from latticelab_dashboard.serving.server import Site
from latticelab_dashboard.serving.turns import shared_loads
from latticelab_dashboard.settings.links import read_link


def _whole(what: str, highest: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or not 0 < int(text) <= highest:
            raise argparse.ArgumentTypeError(f"{text!r} is not {what}: use a number from 1 to {highest}")
        return int(text)

    return parse


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="latticelab", description="Serve the LatticeLab dashboard.")
    add = parser.add_argument
    add("--port", type=_whole("a port", 2**16 - 1), default=5006, help="the port to listen on (default: %(default)s)")
    add("--address", default=LOOPBACK, help="the address to listen on; 0.0.0.0 serves a room (default: this machine)")
    add(
        "--allow-websocket-origin",
        action="append",
        default=[],
        metavar="HOST[:PORT]",
        help="a further name by which visitors reach this machine; may be repeated",
    )
    add("--processes", type=_whole("a count", 64), default=1, metavar="N", help="up to one for each core (default: 1)")
    add(
        "--max-visitors",
        type=_whole("a count", 10_000),
        default=500,
        metavar="N",
        help="further visitors wait for a seat (default: %(default)s)",
    )
    add("--show", action="store_true", help="open the page in a browser")
    add("--version", action="version", version=f"%(prog)s {__version__}")
    about = "write the course, or any part, as one HTML file that needs no server"
    export = parser.add_subparsers(dest="command", title="instead of serving").add_parser(
        "export", help=about, description=about
    )
    export.add_argument("file", help="the file to write, such as course.html")
    export.add_argument(
        "what",
        nargs="*",
        metavar="PART|LINK",
        help="the key of a tab, view, chapter or figure, a copied link in quotes, or one of each (default: the course)",
    )
    export.add_argument("--controls", nargs="*", metavar="KEY", help="the settings that get a control")
    return parser


def _explorer(what: Sequence[str], controls: Sequence[str] | None) -> Explorer:
    links = [text for text in what if "=" in text or "://" in text]
    parts = [one_of("part", text, BUILT_IN.parts) for text in what if text not in links]
    if len(links) > 1 or len(parts) > 1:
        raise ValueError("one file holds one part: give at most one part and one link.")
    query = links[0].partition("#")[0].split("?", 1)[-1] if links else ""
    settings, messages, _ = read_link(
        dict(parse_qsl(query if "=" in query else "", keep_blank_values=True)), BUILT_IN.outline
    )
    if messages:
        raise ValueError(" ".join(messages))
    keys = None if controls is None else [key for listed in controls for key in listed.split(",") if key]
    return Explorer(parts[0] if parts else None if links else LEARN, keys, **settings)


def _progress() -> Callable[[float], None]:
    """One line that is rewritten on a terminal, and a line for each tenth in a log."""
    step, end, shown = (1, "\r", -1) if sys.stderr.isatty() else (10, "\n", -1)

    def show(fraction: float) -> None:
        nonlocal shown
        if (percent := int(100 * fraction) // step * step) > shown:
            shown = percent
            print(
                f"Computing every position: {percent}%",
                end="\n" if percent == 100 else end,
                file=sys.stderr,
                flush=True,
            )

    return show


def _export(options: argparse.Namespace) -> None:
    explorer = _explorer(options.what, options.controls)
    path = explorer.export(options.file, _progress())
    print(f"Wrote {path} ({path.stat().st_size / 1e6:.1f} MB).")


def _serve(options: argparse.Namespace) -> None:
    require_processes(options.processes)
    try:
        sockets = bind_sockets(options.port, options.address)
    except OSError as error:
        remedy = "choose another with --port" if error.errno == errno.EADDRINUSE else "check --address and --port"
        raise ValueError(f"cannot listen on {options.address}:{options.port} ({error.strerror}): {remedy}.") from None
    allowed = origins(options.address, options.port, options.allow_websocket_origin)
    own, (room, *others) = own_address(options.address, options.port), room_addresses(allowed) or [""]

    def announce() -> None:
        print(f"LatticeLab is at {own}  Ctrl-C ends it.", flush=True)
        if room:
            print(f"Give the students {room}  Present shows it as a QR code.", flush=True)
        if others:
            print(f"If they cannot reach that, start again with --address and one of: {' '.join(others)}", flush=True)
        if options.show:
            webbrowser.open(own)

    print("Preparing; the first start compiles for about half a minute.", flush=True)
    serve(Site(sockets, allowed, room, Seats(options.max_visitors), shared_loads(options.processes)), announce)


def main(arguments: Sequence[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a pipe on Windows has no α
    options = _parser().parse_args(arguments)
    try:
        (_export if options.command else _serve)(options)
    except (ValueError, OSError) as error:
        sys.exit(f"latticelab: {error}")
    except KeyboardInterrupt:
        sys.exit("latticelab: stopped.")


if __name__ == "__main__":
    main()
