"""A group of controls, with the messages that belong beside them."""

import base64
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Protocol

import panel as pn
import panel_material_ui as pmui

from latticelab_dashboard.display import markup
from latticelab_dashboard.display.host import Host
from latticelab_dashboard.display.html import Handlers, Html
from latticelab_dashboard.display.widgets import Control, nearest_size
from latticelab_dashboard.figures.layout import PIN_BUTTON
from latticelab_dashboard.figures.plots import Action
from latticelab_dashboard.model.pins import SEPARATOR, pin_of, split_pins
from latticelab_dashboard.model.problem import Conflict, Values
from latticelab_dashboard.state import typed
from latticelab_dashboard.state.state import State, cleaned

Keys = Callable[[Values], Sequence[str]]
_UPLOADS = {
    "source": ("z", "Open a vector file…"),
    "z": ("z", "Open a vector file…"),
    "gammas": ("gammas", "Open a file of weights…"),
}


class Owner(Protocol):
    state: State
    host: Host

    def follow(self, query: str) -> None: ...


class ControlGroup:
    """Shows the controls that `keys` names for the current values, in a column if `stacked` and else in a row."""

    def __init__(self, owner: Owner, keys: Keys, stacked: bool = False, leading: Sequence[Any] = ()) -> None:
        self._state, self.keys, self._stacked, self.leading = owner.state, keys, stacked, leading
        self._aside = owner.host.aside
        self._controls: dict[str, Control] = {}
        self._values: Values = owner.state.values()
        self._conflict: Conflict | None = None
        self._refusals: dict[str, str] = {}
        self._waiting_file: typed.NeedsN | None = None
        self._pin: Any = None
        wrapping = {"flex-wrap": "wrap", "align-items": "center"}
        self.layout = (
            pn.Column(sizing_mode="stretch_width") if stacked else pn.Row(sizing_mode="stretch_width", styles=wrapping)
        )
        handlers: Handlers = {"set": owner.follow, "upload": self._upload, "use-n": self._use_current_n}
        self._messages = Html(handlers, margin=(0, 8), styles={} if stacked else {"flex": "1 0 90%"})

    def sync(self, values: Values, conflict: Conflict | None, afresh: bool = False) -> None:
        """With `afresh`, refused text is dropped too."""
        keys = self.keys(values)
        self._refusals = {
            key: words
            for key, words in self._refusals.items()
            if not afresh and values.get(key) == self._values.get(key) and (key in keys or key not in self._controls)
        }
        self._values, self._conflict = values, conflict
        self._controls = {key: control for key, control in self._controls.items() if key in keys}
        for control in self._controls.values():
            control.sync(values, force=afresh)
        objects = [*self.leading, *map(self._widget, keys), self._messages]
        if list(map(id, objects)) != list(map(id, self.layout.objects)):
            self.layout.objects = objects
        self._show_messages()

    def _widget(self, key: str) -> Any:
        if key == PIN_BUTTON:
            if self._pin is None:
                self._pin = pmui.Button(
                    variant="outlined", size="small", margin=(5, 8), align="center", on_click=self._add_pin
                )
            self._pin.label = f"Pin these settings ({len(split_pins(self._values['pins']))} of 4)"
            return self._pin
        if key not in self._controls:
            self._controls[key] = Control(key, self._values, self._edit, self._stacked)
        return self._controls[key].layout

    def _show_messages(self) -> None:
        conflict = self._conflict if self._conflict and self._conflict.key in self._controls else None
        for key, control in self._controls.items():
            control.mark(key in self._refusals or (conflict is not None and conflict.key == key))
        pieces = [markup.message(words, is_bad=True) for words in self._refusals.values()]
        if conflict:
            pieces.append(
                markup.message(str(conflict), True, markup.action_button(Action(conflict.offer, conflict.remedy)))
            )
        if self._waiting_file:
            ask = f"{self._waiting_file.name or 'This vector'} does not say which N it is for. Set N above, then press:"
            pieces.append(markup.message(ask, after=markup.button(f"It is for N = {self._values['n']}", "use-n")))
        if "source" in self._controls and not self._conflict:
            pieces += map(markup.message, typed.hints(self._values))
        upload = next((markup.file_button(_UPLOADS[key][1]) for key in self._controls if key in _UPLOADS), "")
        self._messages.param.update(top="".join(pieces), middle=upload)

    def _attempt(self, key: str, changes: Callable[[], Values]) -> None:
        """Apply the changes, or say beside the control why not."""
        self._refusals.pop(key, None)
        try:
            clean = cleaned(changes())
        except typed.NeedsN as asked:
            self._waiting_file = asked.with_traceback(None)  # which would keep the whole file alive
        except ValueError as error:
            self._refusals[key] = str(error)
        else:
            self._state.param.update(**clean)
            if key in self._controls:
                self._controls[key].sync(self._state.values(), force=True)
        self._show_messages()

    def _edit(self, key: str, value: Any) -> None:
        if key == "z":
            self._read(key, partial(typed.vector_settings, value, self._state.n))
        elif key == "family":
            self._attempt(key, lambda: {"family": value, "n": nearest_size(value, self._state.n)})
        else:
            self._attempt(key, lambda: {key: value})

    def _read(self, key: str, changes: Callable[[], Values]) -> None:
        """A megabyte of text can take seconds, which the other visitors should not wait for."""
        self._waiting_file = None
        self._aside(changes, partial(self._attempt, key))

    def _add_pin(self, _: object) -> None:
        pins = dict.fromkeys([*split_pins(self._state.pins), pin_of(self._state.values())])
        self._attempt("pins", lambda: {"pins": SEPARATOR.join(pins)})

    def _upload(self, file: dict[str, str]) -> None:
        key = next(_UPLOADS[key][0] for key in self._controls if key in _UPLOADS)
        self._read(key, partial(typed.file_settings, key, file["name"], base64.b64decode(file["data"]), self._state.n))

    def _use_current_n(self, _: object) -> None:
        if self._waiting_file:
            self._edit("z", self._waiting_file.text)
