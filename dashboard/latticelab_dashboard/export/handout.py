"""Run a notebook, and write it as a handout: one HTML file that needs neither Python nor a network.

This module controls the kernel. recording.py runs inside the kernel, and prose.py converts the cells to HTML.
"""

import asyncio
import json
import os
import re
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import copy_context
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from markupsafe import escape
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbconvert.filters import strip_ansi
from pygments.formatters import HtmlFormatter

from latticelab.support import report_progress
from latticelab_dashboard.export import recording
from latticelab_dashboard.export.prose import cells_html, has_tag
from latticelab_dashboard.ui import assets

_TEMPLATE = Template((files(__package__) / "handout.html").read_text(encoding="utf-8"))
_LOADS_SCRIPTS = {"application/vnd.holoviews_load.v0+json", "application/vnd.bokehjs_load.v0+json"}
_NEEDS_MORE = {
    "application/vnd.jupyter.widget-view+json": "an ipywidget cannot be shown, so its text is shown instead.",
    "application/vnd.holoviews_exec.v0+json": "this output, such as a custom Panel template, may need a network.",
}


def read_notebook(path: Path) -> Any:
    """Read a Python notebook, and return it in nbformat 4 without its stored outputs."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise ValueError(f"{str(path)!r} cannot be read: {error.strerror}.") from None
    if not data.strip():
        raise ValueError(f"{path.name} is empty.")
    try:
        stored = json.loads(data)  # given bytes, json detects a byte order mark and UTF-16
    except ValueError as error:
        raise ValueError(f"{path.name} is damaged, or is not a notebook: {error}.") from None
    try:
        notebook = nbformat.convert(nbformat.reader.reads(json.dumps(stored)), 4)
        make = {"code": nbformat.v4.new_code_cell, "markdown": nbformat.v4.new_markdown_cell}
        cells = [
            make.get(cell.cell_type, nbformat.v4.new_raw_cell)(
                cell.source,
                metadata={"tags": list(dict.fromkeys(cell.metadata.get("tags", ())))},
                **({"attachments": cell.attachments} if cell.get("attachments") else {}),
            )
            for cell in notebook.cells
        ]
        about = notebook.metadata
        language = about.get("kernelspec", {}).get("language") or about.get("language_info", {}).get("name", "python")
    except Exception as error:  # nbformat does not validate its input first, so it can raise almost anything
        reason = str(error).partition("\n")[0]
        raise ValueError(f"{path.name} is not a notebook that nbformat can read: {reason}") from None
    if not str(language).lower().startswith("python"):
        raise ValueError(f"{path.name} is in {language}: a handout runs Python only.")
    return nbformat.v4.new_notebook(cells=cells)


def _cell_name(number: int, cell: Any) -> str:
    """Return the words that identify a notebook cell in a message: its number and its first line."""
    line = cell.source.strip().partition("\n")[0]
    return f"cell {number} ({line if len(line) <= 50 else line[:49] + '…'})"


def _socket_folder() -> tempfile.TemporaryDirectory[str]:
    """Return a private folder for the kernel's sockets, whose paths may have only about 100 bytes."""
    is_too_long = os.name != "nt" and len(os.fsencode(tempfile.gettempdir())) > 70
    return tempfile.TemporaryDirectory(dir="/tmp" if is_too_long else None)


def _execute(client: NotebookClient, manager: AsyncKernelManager, folder: Path) -> None:
    """Run the client's notebook in `folder`. An interruption kills the kernel, and is then passed on.

    The client gets a thread of its own, because in the main thread it would install signal handlers that end in a
    traceback.
    """
    with ThreadPoolExecutor(1) as thread:
        run = thread.submit(copy_context().run, client.execute, cwd=str(folder), cleanup_kc=True)
        try:
            while not run.done():
                wait([run], timeout=0.2)  # on Windows, Ctrl-C cannot interrupt a wait without a time limit
        finally:
            while not run.done():  # the kernel may still be starting
                if manager.has_kernel:
                    asyncio.run(manager.provisioner.kill())
                wait([run], timeout=0.2)
    run.result()


def _run(cells: dict[str, Any], folder: Path) -> None:
    """Run the code cells in `folder`, and store their outputs in them. The keys name the cells in error messages.

    The kernel is always the present Python, whichever kernel the notebook asks for.
    """
    names = [name for name, cell in cells.items() if cell.cell_type == "code"]
    running = names[0]

    def starting(cell: Any, cell_index: int) -> None:
        nonlocal running
        running = names[cell_index]
        report_progress(cell_index / len(names))

    notebook = nbformat.v4.new_notebook()
    notebook.cells = [cells[name] for name in names]
    try:
        with _socket_folder() as private:
            # Except on Windows, the kernel uses sockets in a private folder, so that it needs no open port.
            channel = {} if os.name == "nt" else {"transport": "ipc", "ip": str(Path(private, "kernel"))}
            manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **channel)
            client = NotebookClient(
                notebook, manager, on_cell_start=starting, coalesce_streams=True, startup_timeout=300
            )
            _execute(client, manager, folder)
    except CellExecutionError as error:
        failures = [each for each in cells[running].outputs if each.output_type == "error"]
        trace = "\n".join(failures[-1].traceback) if failures else f"{error.ename}: {error.evalue}"
        raise ValueError(f"{running} failed, so nothing was written.\n{strip_ansi(trace)}") from None
    except DeadKernelError:
        raise ValueError(f"Python ended in {running}, so nothing was written.") from None
    except RuntimeError as error:
        raise ValueError(f"Python could not run the notebook, so nothing was written: {error}") from None


def _is_for_loading(data: Any) -> bool:
    """Return whether an output only loads Panel's or Bokeh's scripts, which the handout already contains."""
    return not data or bool(_LOADS_SCRIPTS & data.keys()) or "bk-notebook-logo" in data.get("text/html", "")


def _take_remarks(cell: Any) -> list[str]:
    """Remove the outputs that are not to be shown from a cell, and return the warnings for its author."""
    remarks, shown = [], []
    for output in cell.get("outputs", ()):
        data = output.get("data", {})
        remarks += [words for kind, words in _NEEDS_MORE.items() if kind in data]
        data.pop("application/vnd.jupyter.widget-view+json", None)
        if recording.REMARK in data:
            remarks.append(data[recording.REMARK]["words"])
        elif "data" not in output or not _is_for_loading(data):
            shown.append(output)
    if cell.cell_type == "code":
        cell.outputs = shown
    return remarks


def _title(cells: list[Any], path: Path) -> str:
    """Return the notebook's first top-level heading, or else the file's name."""
    headings = (re.search(r"^# +(.+)", cell.source, re.MULTILINE) for cell in cells if cell.cell_type == "markdown")
    return next((found[1].strip() for found in headings if found), path.stem)


def handout_text(source: str | os.PathLike[str], has_solutions: bool, remark: Callable[[str], object]) -> str:
    """Run the notebook `source` in its folder, and return the handout as HTML.

    Cells with the tag "solution" are included only with `has_solutions`. `remark` is called with a warning for
    everything that works in the notebook but not in the handout.
    """
    path = Path(source)
    notebook = read_notebook(path)
    cells = {
        _cell_name(number, cell): cell
        for number, cell in enumerate(notebook.cells, 1)
        if cell.source.strip() and (has_solutions or "solution" not in cell.metadata.tags)
    }
    if not cells:
        raise ValueError(f"{path.name} has no cells with anything to show.")
    if not has_solutions and not any("solution" in cell.metadata.tags for cell in notebook.cells):
        remark("no cell has the tag 'solution', so none was left out.")
    first, last = (
        nbformat.v4.new_code_cell(f"__import__('importlib').import_module('{recording.__name__}').{step}()")
        for step in ("start", "finish")
    )
    everything = {"the start": first, **cells, "the end": last}
    _run(everything, path.resolve().parent)
    [needed] = [each.data[recording.SCRIPTS] for each in last.outputs if recording.SCRIPTS in each.get("data", {})]
    for name, cell in everything.items():
        for words in _take_remarks(cell):
            if not has_tag(cell, "remove-cell") and not has_tag(cell, "remove-output"):
                remark(f"{name}: {words}" if name in cells else words)
    text = _TEMPLATE.substitute(
        title=escape(_title([cell for cell in cells.values() if not has_tag(cell, "remove-cell")], path)),
        style="\n".join([HtmlFormatter().get_style_defs(".highlight"), *needed["styles"]]),
        libraries="\n".join(f"<script>{script}</script>" for script in needed["scripts"]),
        lab_style=assets.style(),
        body=cells_html(cells, path.resolve().parent, remark),
        script=assets.script("handout.js"),
    )
    report_progress(1.0)
    return text
