"""An embed in a notebook's cell: its scripts, its way to the browser, and the picture that the notebook saves."""

import json
import sys
import time
import uuid
from typing import Any

import panel as pn

from latticelab_dashboard.display import markup
from latticelab_dashboard.display.live.component import LatticeLab
from latticelab_dashboard.display.live.controller import Controller
from latticelab_dashboard.display.live.runtime import Alarm
from latticelab_dashboard.serving import patches

# A drag changes the saved picture at most this often.
_SAVING_SECONDS = 0.5
# Bokeh's holder stays empty if the output with Panel's scripts was deleted.
_WHILE_EMPTY = (
    "<style>.latticelab-cell [data-root-id]:empty::after {"
    ' content: "The figure is loading. If this line stays, run: import panel; panel.extension(inline=True)"; }</style>'
)


class EmbeddedLab(LatticeLab):
    """Panel saves an output as it first was, so a second, unseen output holds the latest screen for live.js."""

    def __init__(self, controller: Controller, **layout: Any) -> None:
        self._key = f"latticelab-{uuid.uuid4().hex}"
        super().__init__(controller, **layout)
        self._saved_output: Any = None
        self._saved_screen = self._protocol.screen
        self._saving = Alarm(controller.runtime, self._save)

    def _start(self) -> dict[str, Any]:
        return super()._start() | {"saved": self._key}

    def _send_msg(self, data: Any) -> None:
        super()._send_msg(data)
        patches.send_to_moved_models(self, data)
        if self._saved_output:
            self._saving.ring_by(time.monotonic() + _SAVING_SECONDS)

    def keep_saving(self) -> None:
        from IPython.display import display

        self._saved_output = display({"text/html": "<div hidden></div>"}, raw=True, display_id=True)

    def _save(self, due: float) -> None:
        with self._controller.lock:
            start = self._start()
        if start["screen"]["drawn"] and start["screen"] != self._saved_screen:
            self._saved_screen = start["screen"]
            text = json.dumps(start).replace("<", "\\u003c")
            self._saved_output.update(
                {"text/html": markup.element("script", text, type="application/json", id=self._key)}, raw=True
            )


class _Scripts:
    """Panel's scripts are in the output of the cell that loaded them, and go when it runs again or is deleted."""

    def __init__(self) -> None:
        self._cell: str | None = None
        self._are_gone = False

    def provide(self, shell: Any) -> None:
        if patches.is_extension_loaded() and not self._are_gone:
            return
        # A lecture hall may have no network. Colab has one, and would repeat the scripts in every output.
        pn.extension(inline="google.colab" not in sys.modules)
        self._are_gone = False
        if hasattr(shell, "kernel"):
            self._cell = _request(shell).get("cellId")
            if self._note_cell not in shell.events.callbacks["pre_run_cell"]:
                shell.events.register("pre_run_cell", self._note_cell)

    def _note_cell(self, info: Any) -> None:
        request = _request(_shell())
        if self._cell is not None and self._cell in (request.get("cellId"), *request.get("deletedCells", ())):
            self._are_gone = True


_scripts = _Scripts()


def _shell() -> Any:
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def _request(shell: Any) -> Any:
    return shell.kernel.get_parent().get("metadata", {})


def cell_output(viewer: Any, include: Any, exclude: Any) -> Any:
    """Return what IPython shows for `viewer`, after the outputs that it needs."""
    _scripts.provide(shell := _shell())
    view = pn.panel(viewer.__panel__())
    if hasattr(shell, "kernel") and isinstance(view, EmbeddedLab) and pn.config.comms == "default":
        view.keep_saving()
    output = view._repr_mimebundle_(include, exclude)
    if output and "text/html" in output[0]:
        output[0]["text/html"] = _WHILE_EMPTY + markup.element("div", output[0]["text/html"], kind="latticelab-cell")
    return output
