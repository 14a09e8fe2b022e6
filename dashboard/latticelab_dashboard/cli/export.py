"""`latticelab export` writes a file that needs no server."""

import argparse
import sys
from collections.abc import Callable, Sequence
from urllib.parse import parse_qsl

from latticelab.support import one_of
from latticelab_dashboard.content.catalogue import BUILT_IN, LEARN
from latticelab_dashboard.explorer import Explorer
from latticelab_dashboard.settings.links import read_link

ABOUT = "write the course, or any part, as one HTML file that needs no server"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="the file to write, such as course.html")
    parser.add_argument(
        "what",
        nargs="*",
        metavar="PART|LINK",
        help="the key of a tab, view, chapter or figure, a copied link in quotes, or one of each (default: the course)",
    )
    parser.add_argument("--controls", nargs="*", metavar="KEY", help="the settings that get a control")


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


def run(options: argparse.Namespace) -> None:
    explorer = _explorer(options.what, options.controls)
    path = explorer.export(options.file, _progress())
    print(f"Wrote {path} ({path.stat().st_size / 1e6:.1f} MB).")
