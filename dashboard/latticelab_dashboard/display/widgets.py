"""The widget for each kind of setting. It reports edits, and is told the values; it never touches the state."""

import time
from collections.abc import Callable
from typing import Any

import panel as pn
import panel_material_ui as pmui

from latticelab.exact import ladder
from latticelab.files import MAX_BYTES
from latticelab_dashboard.model.kinds import Choice, Flag, Number, Text, as_text
from latticelab_dashboard.model.problem import MAX_N, Values
from latticelab_dashboard.state.state import SETTINGS

FROM_PYTHON = "python"
ECHO_SECONDS = 2.0
ENTER_SECONDS = 0.2
_LADDERS = {family: ladder(family, 2, MAX_N, primes_per_doubling=3) for family in ("primes", "powers", "fibonacci")}
_BUTTON_STYLE = {"& button": {"textTransform": "none", "whiteSpace": "nowrap", "px": 1.1}}


def nearest_size(family: str, n: int) -> int:
    return min(_LADDERS[family], key=lambda size: max(size / n, n / size))


def on_edit(widget: Any, callback: Callable[[Any], object], name: str = "value") -> None:
    """Call back at once. Panel would first wait 50 ms for further edits, which the lanes deal with anyway."""
    widget._priority_changes = [name]
    widget.param.watch(callback, name)


def button_group(options: dict[str, str], **params: Any) -> Any:
    labelled = {label: value for value, label in options.items()}
    return pmui.RadioButtonGroup(options=labelled, size="small", sx=_BUTTON_STYLE, **params)


class Control:
    """One setting's widgets. `edit` receives the user's raw value."""

    def __init__(self, key: str, values: Values, edit: Callable[[str, Any], object], stacked: bool) -> None:
        self.key, self._kind, self._edit = key, SETTINGS[key].kind, edit
        self._values, self._is_syncing = values, True
        self._superseded: dict[str, float] = {}
        self._doubted = "", 0.0  # the last text taken for an echo, and when
        self._box: Any = None
        self._slider: Any = None
        self._picker: Any = None
        label, kind = SETTINGS[key].label, self._kind

        def sized(width: int | None) -> dict[str, Any]:
            return {"margin": (5, 8)} | ({"sizing_mode": "stretch_width"} if stacked else {"width": width})

        if isinstance(kind, Choice) and kind.buttons:
            self._picker = button_group(kind.options, **sized(None), align="center")
        elif isinstance(kind, Choice):
            self._picker = pmui.Select(
                label=label,
                options=self._options(kind),
                size="small",
                **sized(min(240, 60 + 7 * max(map(len, kind.options.values())))),
            )
        elif isinstance(kind, Flag):
            self._picker = pmui.Switch(label=label, size="small", align="center", **sized(None))
        elif isinstance(kind, Text) and kind.pasted:
            self._box = pmui.TextAreaInput(
                label=label, size="small", auto_grow=True, rows=1, max_rows=4, max_length=MAX_BYTES + 1, **sized(260)
            )
            self._box.param.watch(self._typed, "value_input")
        elif isinstance(kind, Text):
            self._box = pmui.TextInput(label=label, size="small", **sized(300 if kind.wide else 205))
        else:
            self._slider = self._new_slider(
                kind, label, sized(150 if kind.box else max(90, 40 + 7 * len(label))) | {"margin": (0, 12)}
            )
            if kind.box:
                self._box = pmui.TextInput(
                    size="small", width=92, margin=(5, 8, 5, 0), align="center", label=label.split()[-1]
                )
        widgets = [widget for widget in (self._picker, self._slider, self._box) if widget is not None]
        self.layout = (
            widgets[0] if len(widgets) == 1 else pn.Row(*widgets, sizing_mode="stretch_width" if stacked else None)
        )
        self.sync(values, force=True)
        for widget in widgets:
            widget.css_classes = [f"{'box' if widget is self._box else 'set'}-{key}"]
            on_edit(widget, self._edited)
        if self._slider is not None and self._box is None:
            self._slider.param.watch(self._relabelled, "label")
        elif self._slider is not None:
            self._box.param.watch(self._entered, "enter_pressed")

    def _options(self, kind: Choice) -> dict[str, str]:
        options = {label: value for value, label in kind.options.items()}
        return options | ({"A function from Python": FROM_PYTHON} if callable(self._values[self.key]) else {})

    def _new_slider(self, kind: Number, label: str, layout: dict[str, Any]) -> Any:
        start, end = (0, 1) if self.key == "n" else kind.slider or (kind.low, kind.high)
        return pmui.FloatSlider(
            label=label,
            start=start,
            end=end,
            step=kind.step,
            value=start,
            size="small",
            show_value=False,
            tooltips=False,
            **layout,
        )

    def _edited(self, event: Any) -> None:
        if self._is_syncing or event.new == FROM_PYTHON:
            return
        value = event.new
        if event.obj is self._box and time.monotonic() < self._superseded.get(value, 0):
            self._doubted = value, time.monotonic()
            self._write(as_text(self._values[self.key]))
            return
        if event.obj is self._slider:
            value = _LADDERS[self._values["family"]][round(value)] if self.key == "n" else round(value, 6)
        self._edit(self.key, value)

    def _entered(self, event: Any) -> None:
        """Text that comes with Enter is no echo, whichever of the two is handled first."""
        (text, when), self._doubted = self._doubted, ("", 0.0)
        self._superseded.clear()
        if time.monotonic() < when + ENTER_SECONDS:
            self._edit(self.key, text)

    def _relabelled(self, event: Any) -> None:
        """The label shows the value, and a busy browser can send an earlier label back."""
        if not self._is_syncing:
            self.sync(self._values)

    def _typed(self, event: Any) -> None:
        """Enter applies the text, as in the one-line boxes."""
        if not self._is_syncing and event.new.count("\n") > event.old.count("\n"):
            is_enter = event.new.replace("\n", "") == event.old.replace("\n", "")
            text = (event.old if is_enter else event.new).strip()
            self._write(text)
            self._edit(self.key, text)

    def _write(self, text: str) -> None:
        # A busy browser can send a box's previous text back as if it had been typed, which would undo a slider's move.
        now = time.monotonic()
        self._superseded = {old: until for old, until in self._superseded.items() if until > now}
        if self._slider is not None and self._box.value != text:
            self._superseded[self._box.value] = now + ECHO_SECONDS
        was_syncing, self._is_syncing = self._is_syncing, True
        self._box.param.update(value=text, value_input=text)
        self._is_syncing = was_syncing

    def mark(self, is_bad: bool) -> None:
        if self._box is not None:
            self._box.error_state = is_bad

    def sync(self, values: Values, force: bool = False) -> None:
        """Text that was refused stays in its box until this setting changes, or until `force`."""
        value, has_changed = values[self.key], force or values[self.key] != self._values[self.key]
        self._values, self._is_syncing = values, True
        try:
            if self._picker is not None:
                if isinstance(self._kind, Choice) and self._kind.takes_callable:
                    self._picker.options = self._options(self._kind)
                self._picker.value = FROM_PYTHON if callable(value) else value
            if self._box is not None and has_changed:
                self._write(as_text(value))
            if self._slider is not None and isinstance(self._kind, Number):
                self._place_slider(self._slider, self._kind, value)
        finally:
            self._is_syncing = False

    def _place_slider(self, slider: Any, kind: Number, value: float) -> None:
        end = slider.end
        if self.key == "n":
            sizes = _LADDERS[self._values["family"]]
            end, value = len(sizes) - 1, sizes.index(nearest_size(self._values["family"], int(value)))
        elif kind.at_most_s:
            end = max(self._values["s"], 2)
        if not kind.box:  # the slider's own display of its value comes and goes
            shown = min(value, end)
            slider.label = f"{SETTINGS[self.key].label}: {as_text(shown)}"
        value = min(max(value, slider.start), end)
        if end != slider.end or abs(value - slider.value) > 1e-9:
            slider.param.update(end=end, value=value)
