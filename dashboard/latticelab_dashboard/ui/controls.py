"""The HTML of the controls: sliders, lists, buttons, check boxes and text boxes.

In each control, `data-edit` names the setting and `data-shown` holds the current value. static/inputs.js reads both.
What a control offers is decided in settings/controls.py.
"""

import functools
import json
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from markupsafe import Markup

from latticelab.files import MAX_BYTES
from latticelab_dashboard.catalogue import ShownPart
from latticelab_dashboard.markup.elements import EMPTY, box, classes, element, flag, input_element, join, link, text
from latticelab_dashboard.markup.terms import term
from latticelab_dashboard.plotting.wording import unicode_scripts
from latticelab_dashboard.settings.controls import Options, SettingControl
from latticelab_dashboard.settings.parameters import Flag, Number, Text, as_text
from latticelab_dashboard.settings.problem import Values
from latticelab_dashboard.settings.state import PYTHON_FUNCTION
from latticelab_dashboard.ui.pins import pin_control

# In the list of integrands, this value represents a function that was passed from Python.
FROM_PYTHON = "python"
_VECTOR_FILE, _WEIGHTS_FILE = "Open a vector file…", "Open a file of weights…"
_UPLOADS = {"source": _VECTOR_FILE, "z": _VECTOR_FILE} | dict.fromkeys(("gammas", "orders", "sets"), _WEIGHTS_FILE)
_UNUSED_TIP = "The figures in this view do not depend on this setting. It can still change the values under “Numbers”."


@dataclass
class Feedback:
    """The messages and error marks next to the controls, by the keys of their settings."""

    messages: dict[str, Markup] = field(default_factory=lambda: defaultdict(Markup))
    refused: dict[str, str] = field(default_factory=dict)  # invalid text, which stays in its box to be corrected
    marked: set[str] = field(default_factory=set)  # the text boxes that are marked as invalid
    has_function: bool = False  # whether the list of integrands also offers a Python function


@functools.lru_cache(maxsize=1024)
def _slider(key: str, label: str, options: tuple[tuple[str, str], ...], shown: str) -> Markup:
    """Return a slider over the indices of the options, because their values need not be evenly spaced."""
    nearest = min(range(len(options)), key=lambda index: abs(float(options[index][0]) - float(shown)))
    scale = {"min": 0, "max": len(options) - 1, "data_options": json.dumps([value for value, _ in options])}
    position = {"data_shown": nearest, "aria_valuetext": dict(options).get(shown, shown)}
    return input_element(kind=f"set-{key}", type="range", data_edit=key, aria_label=label, **scale, **position)


def _buttons(key: str, label: str, options: Options, shown: str) -> Markup:
    buttons = (link(name, key, value, aria_pressed=flag(value == shown)) for value, name in options.items())
    return box(f"segments set-{key}", buttons, role="group", aria_label=label)


def _drop_down(key: str, label: str, options: Options, shown: str) -> Markup:
    inner = join(element("option", unicode_scripts(name), value=value) for value, name in options.items())
    return element("select", inner, kind=f"set-{key}", data_edit=key, data_shown=shown, aria_label=label)


def _text_box(key: str, label: str, shown: str, feedback: Feedback, is_multiline: bool = False) -> Markup:
    named = {
        "kind": f"box-{key}",
        "data_edit": key,
        "data_shown": feedback.refused.get(key, shown),
        "aria_label": label,
        "aria_invalid": flag(key in feedback.marked),
        "spellcheck": "false",
        "autocapitalize": "off",
        "autocomplete": "off",
    }
    if is_multiline:
        return element("textarea", rows=1, maxlength=MAX_BYTES + 1, **named)
    return input_element(type="text", **named)


def _upload(key: str) -> Markup:
    chooser = input_element(type="file", data_upload=key, data_limit=MAX_BYTES)
    return element("label", _UPLOADS[key] + chooser, kind="upload")


@dataclass
class Controls:
    """Builds the HTML of the controls for one screen.

    For an exported file, `precomputed` holds the options of each control, and no text can be typed or uploaded.
    """

    values: Values
    part: ShownPart
    feedback: Feedback
    precomputed: Mapping[str, Options] | None = None

    def __post_init__(self) -> None:
        self._view = self.part.view(self.values)
        self._unused = self._view.unused_settings(self.values)

    def group(self, keys: Collection[str]) -> Markup:
        """Return the controls of these settings, each with its label and its messages."""
        return join(self._control(key, keys) for key in keys)

    def _accepts_any_value(self, key: str) -> bool:
        """Return whether the user may also type or upload a value that is not among the control's options."""
        return self.precomputed is None and key not in self._view.own_controls

    def _control(self, key: str, neighbours: Collection[str]) -> Markup:
        message = self.feedback.messages.get(key, EMPTY)
        if key == "pins":
            return pin_control(self.values, message)
        control, is_unused = self.part.control(key, self.values), key in self._unused
        label = term(key, control.label) if control.label == control.setting.label else text(control.label)
        if is_unused:
            label += element("small", "not in the figures", kind="unused", data_tip=_UNUSED_TIP)
        css_class, widget = self._widget(control)
        # When the box for z is shown, the button for a vector file is next to it, and not next to the list of sources.
        has_upload = key in _UPLOADS and self._accepts_any_value(key) and not (key == "source" and "z" in neighbours)
        pieces = [element("span", label, kind="label"), widget, message, _upload(key) if has_upload else EMPTY]
        return box(classes("control", css_class, idle=is_unused), pieces, data_id=key)

    def _widget(self, control: SettingControl) -> tuple[str, Markup]:
        """Return the CSS class and the HTML of the widget that suits the type of the control's setting."""
        key, label, setting, value = control.key, control.label, control.setting, control.value()
        shown = FROM_PYTHON if callable(value) else as_text(value)
        options = control.options() if self.precomputed is None else self.precomputed[key]
        if control.has_buttons:
            return "buttons", _buttons(key, label, options, shown)
        if isinstance(setting, Flag):
            return "flag", input_element(
                kind=f"set-{key}", type="checkbox", data_edit=key, data_shown=shown, aria_label=label
            )
        if isinstance(setting, Text):
            return classes("typed", wide=setting.wide), _text_box(key, label, shown, self.feedback, setting.pasted)
        if isinstance(setting, Number):
            if setting.box and self._accepts_any_value(key):
                readout = _text_box(key, f"{label}, typed", shown, self.feedback)
            else:
                readout = element("span", text(options.get(shown, shown)), kind="readout")
            return "number", _slider(key, label, tuple(options.items()), shown) + readout
        if callable(value) or (key == "integrand" and self.feedback.has_function):
            options = options | {FROM_PYTHON: PYTHON_FUNCTION}
        return "choice", _drop_down(key, label, options, shown)
