"""The served page: a board with the header's menus, the link that opened it, and the HTML around it."""

from functools import partial
from importlib.resources import files
from typing import Any

import jinja2
import panel as pn

from latticelab_dashboard.contents import Part
from latticelab_dashboard.display import markup
from latticelab_dashboard.display.screen import TITLE, Setup
from latticelab_dashboard.export.files import EXPORTS, Download
from latticelab_dashboard.export.html import html_text
from latticelab_dashboard.live.board import Board
from latticelab_dashboard.live.component import LatticeLab
from latticelab_dashboard.live.lane import Lane, Task
from latticelab_dashboard.model.allowance import LIVE_SECONDS, OverBudget
from latticelab_dashboard.state.links import read_link
from latticelab_dashboard.state.scenes import SCENES
from latticelab_dashboard.state.state import State

THIS_VIEW = "This view, with sliders (HTML)"
_MAX_MESSAGES = 12
_NOT_SEARCHED = "This download needs a long search: press Compute first, or lower N or s."
_TEMPLATE = jinja2.Template((files(__package__) / "page.html").read_text(encoding="utf-8"))


class Page(Board):
    def __init__(self, state: State, room: str = "") -> None:
        texts = {key: values[-1].decode(errors="replace") for key, values in pn.state.session_args.items()}
        changes, messages = read_link(texts)
        state.param.update(**changes)
        self._export: Task | None = None
        super().__init__(state, Setup(Part(), "page", (THIS_VIEW, *EXPORTS), room))
        self.notice = "".join(markup.message(words, is_bad=True) for words in messages[:_MAX_MESSAGES])
        self._exports = Lane(self.changed, self.host.is_open)
        self.acts |= {
            "reset": lambda: self.start_from({}),
            "scene": self._open_scene,
            "copied": self._copied,
            "download": self._download,
            "stop-download": self._stop_download,
        }

    @property
    def is_working(self) -> bool:
        return super().is_working or (self._export is not None and not self._export.done)

    def _open_scene(self, title: str) -> None:
        self.start_from(SCENES[title].settings)
        self.notice = markup.message(f"{title}. {SCENES[title].notice}")

    def _copied(self, address: str) -> None:
        """The browser sends the address back if it was not allowed to copy it."""
        words = f"Copy this link: {address}" if address else "The link to these settings is on the clipboard."
        self.notice = markup.message(words + " It cannot hold the Python integrand." * callable(self.state.integrand))

    def _download(self, label: str) -> None:
        snapshot = self.snapshot
        values = self.state.values() | snapshot.settings.values()

        def this_view() -> Download:
            return Download(f"{values['view']}.html", html_text(Part(values["view"]), values, LIVE_SECONDS))

        self._export = Task(this_view, patient=True) if label == THIS_VIEW else Task(partial(EXPORTS[label], *snapshot))
        self._exports.submit([self._export])

    def _stop_download(self) -> None:
        if self._export:
            self._export.cancelled = True

    def notices(self) -> str:
        task = self._export
        if task and not task.done:
            running = markup.progress(task.fraction, "Preparing") + markup.button("Cancel", "stop-download")
            return super().notices() + markup.message("Preparing the download.", after=running)
        if task and task.failure:
            words = _NOT_SEARCHED if isinstance(task.failure, OverBudget) else str(task.failure)
            self.notice = markup.message(words, is_bad=True)
        elif task and not task.cancelled:
            self.downloads.append(task.result)
        self._export = None
        return super().notices()


def page(state: State, room: str = "") -> Any:
    """For the session that is being made."""
    doc = pn.state.curdoc
    doc.template, doc.title = _TEMPLATE, TITLE
    return LatticeLab(Page(state, room))
