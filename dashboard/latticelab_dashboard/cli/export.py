"""The command `latticelab export`, which saves a part of the dashboard or a notebook as a file.

A part is the tab, group of lessons, view or figure that is shown, and a view is a page with a few figures.
"""

import argparse
import math
import re
import signal
import sys
import warnings
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from pathlib import Path

from latticelab.support import checked_choice, progress_listener
from latticelab_dashboard.authoring.lesson_files import catalogue_from, locating_errors
from latticelab_dashboard.catalogue import LEARN, Catalogue
from latticelab_dashboard.cli.arguments import settings_from, try_model
from latticelab_dashboard.explorer import Explorer
from latticelab_dashboard.export.figure_files import FORMATS
from latticelab_dashboard.export.writing import format_of, write_export
from latticelab_dashboard.settings.declarations import SETTINGS

ABOUT = "save the course, a part of the dashboard or a notebook as one HTML file, or figures as PDF, SVG, PNG or CSV"
_SUFFIXES = tuple(f".{kind}" for kind in ("html", *FORMATS))
_HANDOUT_PACKAGES = ("nbclient", "nbconvert", "ipykernel")


def _size(text: str) -> tuple[float, float]:
    try:
        width, height = map(float, re.split("[xX×]", text))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a width and a height in inches, such as 4.5x3") from None
    return width, height


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `latticelab export` to its parser."""
    parser.add_argument("file", help="the file to write, such as course.html or rates.pdf; its suffix sets the format")
    parser.add_argument(
        "what",
        nargs="*",
        metavar="PART|LINK|KEY=VALUE",
        help="what to export (default: the course). Give the key of a tab, view, chapter or figure, a copied link in"
        " quotes, settings such as n=251, or a combination of these. Give a notebook (.ipynb) to run it and save it"
        " as a handout",
    )
    parser.add_argument(
        "--controls", nargs="*", metavar="KEY", help="the settings that an HTML file's reader can change"
    )
    parser.add_argument("--size", type=_size, metavar="WxH", help="a picture's size in inches, such as 4.5x3")
    parser.add_argument("--bare", action="store_true", help="leave out the titles, captions and printed settings")
    parser.add_argument(
        "--no-solutions", action="store_true", help="leave out a notebook's cells with the tag 'solution'"
    )


def _is_link(text: str) -> bool:
    return "://" in text or re.match(r"[^=]*\?|.*&[\w.-]+=", text) is not None


def _explorer(what: Sequence[str], options: argparse.Namespace, catalogue: Catalogue) -> Explorer:
    """Build the Explorer that the command's options describe. `what` lists the part, the link and the settings."""
    links = [text for text in what if _is_link(text)]
    pairs = [text for text in what if "=" in text and text not in links]
    parts = [checked_choice("part", text, catalogue.parts) for text in what if text not in (*links, *pairs)]
    if len(links) > 1 or len(parts) > 1:
        raise ValueError("a file holds a single part, so give at most one part and one link.")
    controls = options.controls and [key for listed in options.controls for key in listed.split(",") if key]
    settings = settings_from(links, pairs, options.integrand, catalogue.outline)
    return Explorer(parts[0] if parts else None if what else LEARN, controls, add=options.add, **settings)


def _file_and_rest(file: str, what: Sequence[str], catalogue: Catalogue) -> tuple[str, Sequence[str]]:
    """Return the file name and the other arguments. If a part's key is given as the file, the file is KEY.html."""
    if file in catalogue.parts and not any(text in catalogue.parts for text in what):
        return f"{file}.html", [file, *what]
    if "://" in file or (file.partition("=")[0] in ("v", *SETTINGS) and "=" in file and not file.endswith(_SUFFIXES)):
        raise ValueError(
            f"{file!r} is not a file name. Give the file name first, as in `latticelab export view.html …`."
        )
    return file, what


def _progress(work: str) -> Callable[[float], None]:
    """Return a callback that prints progress: on one updating line in a terminal, and in steps of 10% in a log."""
    step, end, shown = (1, "\r", -1) if sys.stderr.isatty() else (10, "\n", -1)

    def show(fraction: float) -> None:
        nonlocal shown
        if (percent := int(100 * fraction) // step * step) > shown:
            shown = percent
            print(f"{work}: {percent}%", end="\n" if percent == 100 else end, file=sys.stderr, flush=True)

    return show


def _write_part(options: argparse.Namespace, remarks: list[str]) -> Path:
    """Export a part of the dashboard, and append any warnings to `remarks`."""
    catalogue = catalogue_from(options.add)
    file, what = _file_and_rest(options.file, options.what, catalogue)
    is_html = format_of(file) == "html"
    if options.controls and not is_html:
        raise ValueError(f"only an HTML file has controls. Give fixed values instead, such as {options.controls[0]}=….")
    explorer = _explorer(what, options, catalogue)
    try_model(explorer.values())
    files = [*options.add, *([options.integrand.file] if options.integrand else [])]
    progress = _progress("Computing every position") if is_html else None
    with warnings.catch_warnings(record=True) as caught, locating_errors(files):
        warnings.simplefilter("always", UserWarning)
        path = explorer.export(file, progress, size=options.size, bare=options.bare)
    remarks += [str(warning.message) for warning in caught]
    return path


def _write_handout(options: argparse.Namespace, remarks: list[str]) -> Path:
    """Run a notebook and save it as a handout, and append any warnings to `remarks`."""
    example = "latticelab export handout.html lecture.ipynb"
    if Path(options.file).suffix.lower() not in (".html", ".htm"):
        raise ValueError(f"a handout is HTML, and its name comes first: {example}")
    if len(options.what) != 1 or not options.what[0].lower().endswith(".ipynb"):
        raise ValueError(f"a handout is made from one notebook, with no part or link: {example}")
    if options.controls is not None:
        raise ValueError("a handout takes no --controls, because each Explorer in the notebook sets its own controls.")
    if options.integrand:
        raise ValueError("a handout takes no --integrand: import your function in the notebook.")
    if options.size or options.bare:
        raise ValueError("a handout takes no --size or --bare. In the notebook, write Explorer(..., bare=True).")
    if missing := [name for name in _HANDOUT_PACKAGES if not find_spec(name)]:
        raise ValueError(
            f'a handout needs {" and ".join(missing)}. In the source folder, run: pip install ".[notebooks]"'
        )
    from latticelab_dashboard.export.handout import handout_text

    notebook, has_solutions = options.what[0], not options.no_solutions
    with progress_listener(_progress("Running the notebook")):
        return write_export(options.file, lambda: handout_text(notebook, has_solutions, remarks.append).encode())


def run(options: argparse.Namespace) -> None:
    """Write the file, and print the warnings and the file's size."""
    names, remarks = (options.file, *(text for text in options.what if "://" not in text)), list[str]()
    is_handout = options.no_solutions or any(name.lower().endswith(".ipynb") for name in names)
    # SIGTERM is handled like Ctrl-C, so that neither a half-written file nor a notebook's kernel is left behind.
    previous_handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        path = (_write_handout if is_handout else _write_part)(options, remarks)
    finally:
        signal.signal(signal.SIGTERM, previous_handler)
    for remark in dict.fromkeys(remarks):
        print(f"latticelab: {remark}", file=sys.stderr)
    size = path.stat().st_size
    print(f"Wrote {path} ({f'{size / 1e6:.1f} MB' if size >= 1e6 else f'{math.ceil(size / 1e3)} kB'}).")
