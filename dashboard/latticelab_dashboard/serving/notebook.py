"""Show the lab in a notebook's cell, load the scripts that it needs, and save its latest screen with the notebook.

The lab is the dashboard's Panel component, and its screen is the HTML that it currently shows.
"""

import json
import sys
import time
import uuid
from typing import Any

import panel as pn
from markupsafe import Markup

from latticelab_dashboard.markup import elements
from latticelab_dashboard.serving import patches
from latticelab_dashboard.ui.live.component import LatticeLab
from latticelab_dashboard.ui.live.controller import Controller
from latticelab_dashboard.ui.live.runtime import Alarm

# During a drag, the screen that is saved with the notebook is updated at most once in this interval.
_SAVING_SECONDS = 0.5
# A hint that shows while Bokeh's container is empty. It stays empty if the output with Panel's scripts was deleted,
# or was left out of a slide show.
_LOADING_HINT = Markup(
    "<style>.latticelab-cell [data-root-id]:empty::after {"
    ' content: "The figure is loading. If this line stays, the scripts of Panel are missing. In a notebook, run:'
    " import panel; panel.extension(inline=True). In slides, give the cell with that call the slide type Notes"
    ' instead of Skip, and convert the notebook again."; }</style>'
)


class EmbeddedLab(LatticeLab):
    """The lab's component for a notebook's cell, which shows its latest screen when the notebook is reopened.

    A notebook saves Panel's output as it was first displayed. A second, hidden output therefore holds the latest
    screen, and static/live.js reads it from there.
    """

    def __init__(self, controller: Controller, **layout: Any) -> None:
        self._key = f"latticelab-{uuid.uuid4().hex}"
        super().__init__(controller, **layout)
        self._saved_output: Any = None
        self._saved_screen = self._protocol.screen
        self._save_alarm = Alarm(controller.runtime, self._save)

    def _start(self) -> dict[str, Any]:
        return super()._start() | {"saved": self._key}

    def keep_saving(self) -> None:
        """Create the hidden output in the current cell. From then on it is updated after each change."""
        from IPython.display import display

        self._saved_output = display({"text/html": "<div hidden></div>"}, raw=True, display_id=True)
        self.param.watch(lambda event: self._save_alarm.ring_by(time.monotonic() + _SAVING_SECONDS), "reply")

    def _save(self, due: float) -> None:
        """Write the screen into the hidden output, if it has changed and all its figures are complete."""
        with self._controller.lock:
            start = self._start()
        if start["screen"]["drawn"] and start["screen"] != self._saved_screen:
            self._saved_screen = start["screen"]
            text = Markup(json.dumps(start).replace("<", "\\u003c"))  # a script's content is not unescaped
            self._saved_output.update(
                {"text/html": elements.element("script", text, type="application/json", id=self._key)}, raw=True
            )


class _PanelScripts:
    """Keep Panel's scripts loaded in the notebook.

    The scripts are stored in the output of the cell that loaded them, so they are lost when that cell is run again
    or deleted.
    """

    def __init__(self) -> None:
        self._loading_cell: str | None = None
        self._were_removed = False

    def ensure_loaded(self, shell: Any) -> None:
        """Load the scripts into the current cell, unless the notebook still has them."""
        if patches.is_extension_loaded() and not self._were_removed:
            return
        # The scripts are inlined because a lecture hall may have no network. Colab is always online, and would repeat
        # inlined scripts in every output.
        pn.extension(inline="google.colab" not in sys.modules)
        self._were_removed = False
        if hasattr(shell, "kernel"):
            self._loading_cell = _request_metadata(shell).get("cellId")
            if self._check_for_removal not in shell.events.callbacks["pre_run_cell"]:
                shell.events.register("pre_run_cell", self._check_for_removal)

    def _check_for_removal(self, info: Any) -> None:
        """Before a cell runs, check whether the cell that holds the scripts is being rerun or has been deleted."""
        request = _request_metadata(_shell())
        cleared_cells = request.get("cellId"), *request.get("deletedCells", ())
        self._were_removed |= self._loading_cell is not None and self._loading_cell in cleared_cells


_scripts = _PanelScripts()


def _shell() -> Any:
    """Return the running IPython shell, or None outside IPython."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def _request_metadata(shell: Any) -> Any:
    """Return the metadata of the kernel's current request, which names the running cell and the deleted cells."""
    return shell.kernel.get_parent().get("metadata", {})


def cell_output(viewer: Any, include: Any, exclude: Any) -> Any:
    """Return the MIME bundle that IPython displays for `viewer`. Panel's scripts are loaded first if necessary."""
    _scripts.ensure_loaded(shell := _shell())
    view = pn.panel(viewer.__panel__())
    if hasattr(shell, "kernel") and isinstance(view, EmbeddedLab) and pn.config.comms == "default":
        view.keep_saving()
    output = view._repr_mimebundle_(include, exclude)
    if output and "text/html" in output[0]:
        cell = elements.element("div", Markup(output[0]["text/html"]), kind="latticelab-cell")
        output[0]["text/html"] = str(_LOADING_HINT + cell)
    return output
