"""The `latticelab` command."""

import argparse
import io
import sys
from collections.abc import Sequence

from latticelab import __version__
from latticelab_dashboard.cli import export, serve

_ADD = "run this file, and show its chapters, exercises, figures and scenes too; may be repeated"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="latticelab", description="Serve the LatticeLab dashboard.")
    serve.add_arguments(parser)
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", title="instead of serving")
    exporting = commands.add_parser("export", help=export.ABOUT, description=export.ABOUT)
    export.add_arguments(exporting)
    # The command's own list must outlast the parsing of `export`, so that the flag may stand before that word too.
    for each, default in ((parser, []), (exporting, argparse.SUPPRESS)):
        each.add_argument("--add", action="append", default=default, metavar="FILE.py", help=_ADD)
    return parser


def main(arguments: Sequence[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a pipe on Windows has no α
    options = _parser().parse_args(arguments)
    try:
        (export if options.command else serve).run(options)
    except (ValueError, OSError) as error:
        sys.exit(f"latticelab: {error}")
    except KeyboardInterrupt:
        sys.exit("latticelab: stopped.")
