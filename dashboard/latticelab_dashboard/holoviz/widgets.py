"""Make standard Panel widgets for the settings, and keep the widgets and the state in step in both directions."""

from collections.abc import Sequence
from typing import Any

import panel as pn
import param

from latticelab_dashboard.catalogue import ShownPart
from latticelab_dashboard.settings.declarations import SETTINGS
from latticelab_dashboard.settings.parameters import Choice, Flag, Integer, Number, as_text
from latticelab_dashboard.settings.problem import dependent_keys
from latticelab_dashboard.settings.snapshot import take_snapshot
from latticelab_dashboard.settings.state import State
from latticelab_dashboard.ui.live.runtime import Runtime

_MESSAGE_STYLES = {"border-left": "4px solid #dc4b2a", "padding-left": "0.6em"}
_MESSAGE_SHEET = "pre { white-space: pre-wrap; font-family: inherit; margin: 0; }"


class LinkedWidgets:
    """One widget for each of the settings `keys`, in the column `layout`.

    An invalid value or a conflict is reported in a message under its widget, until it is corrected. If
    `dependent` is true, a choice such as the kind of weights is followed by the widgets of the settings that it uses.
    """

    def __init__(self, state: State, part: ShownPart, keys: Sequence[str], dependent: bool = False) -> None:
        self._state, self._part, self._keys, self._dependent = state, part, keys, dependent
        self._refusals: dict[str, str] = {}
        self._is_showing = False
        self._widgets: dict[str, Any] = {}
        self.layout = pn.Column()
        runtime = Runtime()
        runtime.watch(state, runtime.postponed_while_loading(self._show), SETTINGS)
        self._show()

    def _new_widget(self, key: str) -> Any:
        widget = self._kind(key)(**self._appearance(key), **self._content(key))
        widget.param.watch(lambda event: self._edited(key, event.new), "value")
        return widget

    def _add_and_remove_widgets(self) -> None:
        """Make `layout` hold the widgets that the current choices need."""
        values, keys = self._state.values(), list[str]()
        for key in self._keys:
            keys += [key, *(dependent_keys(key, values) if self._dependent else ())]
        if list(dict.fromkeys(keys)) != list(self._widgets):
            self._widgets = {key: self._widgets.get(key) or self._new_widget(key) for key in keys}
            self._refusals = {key: words for key, words in self._refusals.items() if key in keys}
            self.layout.objects = list(self._widgets.values())

    def _kind(self, key: str) -> Any:
        """Return the Panel widget class for a setting."""
        setting, kinds = SETTINGS[key], pn.widgets
        if isinstance(setting, Choice):
            return kinds.Select  # Panel's RadioButtonGroup has no label, and does not wrap its tooltip
        if key in ("n", "stop"):
            return kinds.DiscreteSlider
        if isinstance(setting, Integer):
            return kinds.EditableIntSlider if setting.box else kinds.IntSlider
        if isinstance(setting, Number):
            return kinds.EditableFloatSlider if setting.box else kinds.FloatSlider
        return kinds.Checkbox if isinstance(setting, Flag) else kinds.TextInput

    def _appearance(self, key: str) -> dict[str, Any]:
        """Return the widget's fixed parameters: its tooltip, and a slider's range and step."""
        setting, fixed = SETTINGS[key], dict[str, Any]()
        if "description" in self._kind(key).param:
            fixed["description"] = setting.doc
        if isinstance(setting, Number) and self._kind(key) is not pn.widgets.DiscreteSlider:
            start, end = setting.get_soft_bounds()
            fixed |= {"start": start, "step": setting.step} | ({} if setting.at_most_s else {"end": end})
        return fixed

    def _content(self, key: str) -> dict[str, Any]:
        """Return the widget's parameters that change with the settings: its value, label, and options or range."""
        control = self._part.control(key, self._state.values())
        setting, value = control.setting, control.value()
        content = {"label": control.label, "value": value}
        if isinstance(setting, Choice):
            return {"options": dict(self._state.param[key].names)} | content
        if self._kind(key) is pn.widgets.DiscreteSlider:
            options = {as_text(value): as_text(value)} | control.options()
            return {"options": {options[text]: int(text) for text in sorted(options, key=int)}} | content
        return content | ({"end": max(self._state.s, 2)} if isinstance(setting, Number) and setting.at_most_s else {})

    def _edited(self, key: str, value: Any) -> None:
        """Apply the user's edit of a widget to the state, or report why the value is invalid."""
        if self._is_showing:
            return
        try:
            changes = self._part.control(key, self._state.values()).changes(value)
        except ValueError as error:
            self._refusals[key] = f"{error} It stays at {as_text(getattr(self._state, key)) or 'empty'}."
        else:
            self._refusals.pop(key, None)
            self._state.param.update(**changes)
        self._show_messages()

    def _show(self, *events: param.parameterized.Event) -> None:
        """Update the widgets after a change of the state. A widget that holds a refused value keeps it."""
        for event in events:
            self._refusals.pop(event.name, None)
        self._add_and_remove_widgets()
        self._is_showing = True
        try:
            for key in self._widgets.keys() - self._refusals.keys():
                self._widgets[key].param.update(**self._content(key))
        finally:
            self._is_showing = False
        self._show_messages()

    def _show_messages(self) -> None:
        messages = dict(self._refusals)
        if self._widgets and (conflict := take_snapshot(self._state.values())[1]):
            key = conflict.key if conflict.key in self._widgets else list(self._widgets)[-1]
            messages.setdefault(key, str(conflict))
        shown = [each for each in self.layout if "latticelab-message" not in each.css_classes]
        for key, words in messages.items():
            if self._widgets[key] in shown:
                shown.insert(shown.index(self._widgets[key]) + 1, _message(words))
        if shown != self.layout.objects:
            self.layout.objects = shown


def _message(words: str) -> Any:
    """Return a pane that shows a message. It is a Str pane, which never interprets its text as HTML."""
    return pn.pane.Str(
        words, width=300, styles=_MESSAGE_STYLES, stylesheets=[_MESSAGE_SHEET], css_classes=["latticelab-message"]
    )
