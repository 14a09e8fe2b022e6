"""The served page around a board: the header's menus, the address bar and the theme."""

from collections.abc import Callable, Iterable
from typing import Any

import panel as pn
import panel_material_ui as pmui
from bokeh.themes import Theme
from panel.util import edit_readonly

from latticelab_dashboard.display import markup
from latticelab_dashboard.display.board import Board
from latticelab_dashboard.display.html import Html
from latticelab_dashboard.display.lane import Lane, Task
from latticelab_dashboard.export.files import EXPORTS
from latticelab_dashboard.state.links import link_of, read_link
from latticelab_dashboard.state.scenes import SCENES
from latticelab_dashboard.state.state import DEFAULTS, SETTINGS, State, cleaned, implied

_KEPT_BY_RESET = ("large", "theme")
# By type size: what is left of the window when the rest of a view has its room.
_PLOT_HEIGHTS = {False: "clamp(240px, 100vh - 405px, 600px)", True: "clamp(260px, 100vh - 480px, 620px)"}
# In place of a spinner over the page, whose animation slows the loading that it waits for.
_LOADING = """
#loader { background: none !important; z-index: -1 !important; font: 18px sans-serif; }
#loader .spinner { all: unset; }
#loader .spinner::after { content: "Loading LatticeLab…"; }
"""
# Animations take frames from the plots.
_THEME = {
    "typography": {"fontSize": 13.5},
    "transitions": {
        "duration": dict.fromkeys(
            ("shortest", "shorter", "short", "standard", "complex", "enteringScreen", "leavingScreen"), 0
        )
    },
    "components": {"MuiButtonBase": {"defaultProps": {"disableRipple": True}}},
}
_DENSE = {"& .MuiToolbar-root": {"minHeight": "48px"}}


def _menu(label: str, choices: Iterable[str], choose: Callable[[str], object]) -> Any:
    items = [{"label": choice} for choice in choices]
    menu = pmui.MenuButton(label=label, items=items, variant="text", margin=(0, 2), align="center")
    menu.on_click(lambda item: choose(item["label"]))
    return menu


class Page:
    def __init__(self, state: State) -> None:
        pn.extension()  # names no extra widgets, so that their scripts are not loaded
        # The page restyles whatever the theme does not name, and the plots bring their own colours and sizes.
        pn.state.curdoc.theme = Theme(json={"attrs": {"Axis": {}, "Grid": {}, "Plot": {}}})
        texts = {key: values[-1].decode(errors="replace") for key, values in pn.state.session_args.items()}
        changes, messages = read_link(texts)
        state.param.update(**changes)
        self._state, self._board = state, Board(state)
        self._board.notice.top = "".join(markup.message(words, is_bad=True) for words in messages[:12])
        self._export: Task | None = None
        self._exports = Lane(lambda: self._board.host.post(self._deliver), self._board.host.is_open)

        scenes, downloads = _menu("Scenes", SCENES, self._open_scene), _menu("Download", EXPORTS, self._download)
        handlers = {"reset": lambda _: self._start_from({}), "copy": self._copied, "present": self._present}
        self._toolbar = Html(handlers, sizing_mode=None, align="center")
        self.layout = pmui.Page(
            title="LatticeLab",
            header=[pn.Row(scenes, downloads, self._toolbar, margin=(0, 0, 0, 24), align="center")],
            sidebar=[
                pn.Column(
                    *(group.layout for group in self._board.sidebar),
                    sizing_mode="stretch_width",
                    margin=(6, 2),
                    styles={"gap": "6px"},
                )
            ],
            sidebar_width=280,
            sidebar_resizable=False,
            main=[self._board.main],
            busy_indicator=None,
            site_url="",
            dark_theme=state.theme == "dark",
            sx=_DENSE,
            theme_config=_THEME,
            raw_css=[_LOADING],
        )
        with edit_readonly(self.layout):
            self.layout.busy = False  # it follows the whole process, so each visitor's click would redraw every page
        self.layout.param.watch(
            lambda event: self._board.change({"theme": "dark" if event.new else "default"}), "dark_theme"
        )
        watcher = state.param.watch(lambda *events: self._follow_state(), list(SETTINGS), precedence=2)
        self._board.host.on_close(lambda: state.param.unwatch(watcher))
        self._follow_state()

    def _follow_state(self) -> None:
        large = self._state.large
        labels = {"reset": "Reset", "copy": "Copy link", "present": "Normal type" if large else "Present"}
        buttons = "".join(markup.button(label, action) for action, label in labels.items())
        self._toolbar.param.update(top=f'<div class="toolbar">{buttons}</div>', address=link_of(self._state.values()))
        self._board.main.styles = self._board.main.styles | {"--ll-plot": _PLOT_HEIGHTS[large]}
        self.layout.dark_theme = self._state.theme == "dark"

    def _start_from(self, settings: dict[str, Any]) -> None:
        kept = {key: getattr(self._state, key) for key in _KEPT_BY_RESET}
        self._board.replace(DEFAULTS | kept | implied(cleaned(settings)))
        self._board.notice.top = ""

    def _open_scene(self, title: str) -> None:
        self._start_from(SCENES[title].settings)
        self._board.notice.top = markup.message(f"{title}. {SCENES[title].notice}")

    def _present(self, _: object) -> None:
        self._state.large = not self._state.large

    def _copied(self, address: str) -> None:
        """The browser sends the address back if it was not allowed to copy it."""
        words = f"Copy this link: {address}" if address else "The link to these settings is on the clipboard."
        words += " It cannot hold the Python integrand." * callable(self._state.integrand)
        self._board.notice.top = markup.message(words)

    def _download(self, label: str) -> None:
        problem = self._board.snapshot.problem
        self._export = Task(lambda: EXPORTS[label](problem))
        self._exports.submit([self._export])

    def _deliver(self) -> None:
        if (task := self._export) is None:
            return
        if not task.done:
            self._board.notice.top = markup.message("Preparing the download.", after=markup.progress(task.fraction))
            return
        self._export = None
        self._board.notice.top = markup.message(str(task.failure), is_bad=True) if task.failure else ""
        if not task.failure:
            self._toolbar.save(name=task.result.name, text=task.result.text)
