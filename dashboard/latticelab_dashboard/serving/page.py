"""The page that a visitor gets: the lab with the header's menus, opened at the settings in the URL, and its HTML.

The lab is the dashboard's Panel component. A snapshot is a frozen copy of the settings, together with the integration
problem that they describe. A pin is a set of settings that the user has saved for comparison. A scene is a menu entry
with prepared settings.
"""

import time
from dataclasses import replace
from functools import partial
from importlib.resources import files
from typing import Any

import jinja2
import panel as pn
from bokeh.util.token import generate_jwt_token, get_session_id, get_token_payload

from latticelab_dashboard.catalogue import BUILT_IN, Catalogue, ShownPart
from latticelab_dashboard.compute.time_limits import LIVE_SECONDS
from latticelab_dashboard.export.figure_files import WRITERS
from latticelab_dashboard.export.files import EXPORTS, on_offer
from latticelab_dashboard.export.html import html_text
from latticelab_dashboard.markup import elements
from latticelab_dashboard.settings.declarations import DEFAULTS
from latticelab_dashboard.settings.links import Link, read_link
from latticelab_dashboard.settings.pins import parse_query
from latticelab_dashboard.settings.problem import Values
from latticelab_dashboard.settings.snapshot import Snapshot, take_snapshot
from latticelab_dashboard.settings.state import State
from latticelab_dashboard.ui.live.component import LatticeLab
from latticelab_dashboard.ui.live.controller import Controller
from latticelab_dashboard.ui.live.downloads import Download
from latticelab_dashboard.ui.screen import TITLE, DisplayConfig

THIS_VIEW = "This view, with sliders (HTML)"
_MAX_MESSAGES = 12


def _last_valid_snapshot(link: Link, values: Values) -> Snapshot | None:
    """Return the snapshot to draw if the link's settings conflict, or None if the link does not provide one."""
    return take_snapshot({**values, **link.last_good})[0] if link.last_good else None


def _view_as_html(part: ShownPart, values: Values) -> Download:
    text = html_text(replace(part, key=values["view"]), values, LIVE_SECONDS)
    return Download(f"{values['view']}.html", text.encode())


class Page(Controller):
    """The controller of one visitor's page. It reads the URL, and adds the commands of the page's header.

    `room` is the URL that the header offers for a class, or an empty string.
    """

    def __init__(self, state: State, room: str = "", catalogue: Catalogue = BUILT_IN) -> None:
        texts = {key: values[-1].decode(errors="replace") for key, values in pn.state.session_args.items()}
        state.update_exactly(catalogue.start)
        # A link cannot hold a Python function, so the page's own function applies unless a link names an integrand.
        function = {"integrand": state.integrand} if callable(state.integrand) else {}
        start = DEFAULTS | dict(catalogue.start) | (function | {"s": state.s} if function else {})
        link = read_link(texts, catalogue.outline, DEFAULTS | function)
        if texts or catalogue.start:
            state.update_exactly(link.settings)
            state.history.forget()
        setup = DisplayConfig(ShownPart(catalogue=catalogue), "page", self._downloads_on_offer, room)
        super().__init__(state, setup, WRITERS, _last_valid_snapshot(link, state.values()))
        self.notice = elements.join(elements.message(message, is_bad=True) for message in link.messages[:_MAX_MESSAGES])
        self.commands |= {
            "reset": lambda: self.start_from(start | self._current_values("large", "theme", "answers")),
            "system-is-dark": self._start_dark,
            "scene": self._open_scene,
            "return": self._return_to,
            "copied": self._report_copied_link,
            "download": self._download,
        }

    def _current_values(self, *keys: str) -> dict[str, Any]:
        return {key: getattr(self.state, key) for key in keys}

    def _start_dark(self) -> None:
        """Switch to the dark theme when the system prefers it and the URL names no theme. Undo does not revert this."""
        notice = self.notice
        self.change({"theme": "dark"})
        self.state.history.forget()
        self.notice = notice

    def _open_scene(self, title: str) -> None:
        scene = self.setup.part.catalogue.scenes[title]
        self.start_from_defaults(scene.settings)
        self.notice = elements.message(f"{title}. {scene.notice}") + self.notice

    def _return_to(self, query: str) -> None:
        """Restore the settings of a link, when Back or Forward crosses a scene or a reset.

        The pins, the answers, the theme and the size of the type stay as they are.
        """
        function = self.state.python_integrand()
        defaults = DEFAULTS | ({} if function is None else {"integrand": function})
        link = read_link(parse_query(query), self.state.outline, defaults)
        kept = self._current_values("large", "theme", "answers", *(["pins"] if self.state.pins else []))
        values = defaults | link.settings | kept
        self.snapshot = _last_valid_snapshot(link, values) or self.snapshot
        self._restore(values, self.guard.loss_message(self.state.values(), values))

    def _report_copied_link(self, address: str) -> None:
        """Confirm that the link was copied. If the browser could not copy it, it sends `address`, which is shown."""
        message = f"Copy this link: {address}" if address else "The link to these settings is on the clipboard."
        if callable(self.state.integrand):
            message += " The link does not include your Python function, so elsewhere it opens another integrand."
        if self.answers.is_exercise_shown:
            message += " The link does not include your answers. To send them, click “Hand in your answers”."
        self.notice = elements.message(message)

    def _downloads_on_offer(self, values: Values) -> list[str]:
        """List the entries of the Download menu. A lesson has only its HTML, as it does not show the lab's lattice."""
        return [THIS_VIEW, *(on_offer(*self.subject) if self.setup.part.view(values).shows_lab_problem else ())]

    def _download(self, label: str) -> None:
        values = self.state.values()
        shows_lab_problem = self.setup.part.view(values).shows_lab_problem
        if label != THIS_VIEW and not shows_lab_problem:
            raise ValueError("This download is not available in a lesson: click “Open in the lab” first.")
        if self.conflict and shows_lab_problem:
            raise ValueError("Nothing was downloaded, because the settings conflict. Resolve this conflict first:")
        if label == THIS_VIEW:
            self.downloads.start(partial(_view_as_html, self.setup.part, values), may_take_long=True)
        else:
            self.downloads.start(partial(EXPORTS[label], *self.subject))


def _with_short_token(item: Any) -> dict[str, Any]:
    """Return Bokeh's description of the session, with the URL's query removed from its token.

    The token is sent in an HTTP header, whose length proxies limit. The query is not lost, because the websocket's
    own URL repeats it. A signed token, which contains a dot, cannot be changed and is left as it is.
    """
    if "." in item.token:
        return item.to_json()
    seconds_left = get_token_payload(item.token)["session_expiry"] - int(time.time())
    token = generate_jwt_token(get_session_id(item.token), signed=False, expiration=seconds_left)
    return item.to_json() | {"token": token}


# The HTML around the lab. It opens the websocket, and explains the cause if that fails.
_environment = jinja2.Environment()
_environment.filters["with_short_token"] = _with_short_token
_TEMPLATE = _environment.from_string((files(__package__) / "page.html").read_text(encoding="utf-8"))


def _has_extra_slash(session_context: Any) -> bool:
    """Return whether the visitor asked for a path such as /app/ instead of /app.

    Panel accepts both, but the addresses of its scripts are relative, and so they are wrong under /app/.
    """
    server = session_context.server_context  # None during `panel serve --warm`, and in Panel's Jupyter preview
    return server is not None and server.application_context.url != "/" and session_context.request.path.endswith("/")


def page(
    state: State, room: str = "", catalogue: Catalogue = BUILT_IN, component: type[LatticeLab] = LatticeLab
) -> Any:
    """Build the page for the current Bokeh session, as an instance of the class `component`."""
    doc = pn.state.curdoc
    doc.template, doc.title = _TEMPLATE, TITLE
    doc.template_variables["has_extra_slash"] = _has_extra_slash(doc.session_context)
    return component(Page(state, room, catalogue))
