"""The settings as live parameters: those that figures read, and those that say what is on show and how."""

from typing import Any

import param

from latticelab.files import (
    parse_vector,
)
from latticelab.lattice import Lattice, require_lattice
from latticelab.support import shown
from latticelab.weights import Weights, weights_or_default
from latticelab_dashboard.contents import TAB_OF_VIEW, TABS, VIEWS
from latticelab_dashboard.model import results
from latticelab_dashboard.model.kinds import Choice, Flag, Setting
from latticelab_dashboard.model.problem import (
    MAX_N,
    MAX_S,
    Conflict,
    Values,
    describe,
)
from latticelab_dashboard.model.settings import FIGURE_SETTINGS
from latticelab_dashboard.state.typed import weights_settings

SETTINGS = FIGURE_SETTINGS | {
    "tab": Setting("points", "Tab", Choice({key: tab.label for key, tab in TABS.items()})),
    "view": Setting("rules", "View", Choice({key: view.label for key, view in VIEWS.items()})),
    "large": Setting(False, "Large type", Flag()),
    "theme": Setting("default", "Theme", Choice({"default": "Light", "dark": "Dark"})),
}
DEFAULTS = {key: setting.default for key, setting in SETTINGS.items()}


class _Clean(param.Parameter):
    """A parameter that only ever holds a clean value of its kind."""

    def __set__(self, owner: Any, value: Any) -> None:
        super().__set__(owner, SETTINGS[self.name].kind.clean(self.name, value))


_Parameters: Any = param.parameterized_class(
    "Parameters",
    {key: _Clean(default=default, label=label, per_instance=False) for key, (default, label, _) in SETTINGS.items()},
)


class State(_Parameters):
    """The settings behind one or more displays. docs/settings.md lists them.

    A value that is wrong alone raises ValueError when set. Values that clash, such as too few weights for s, raise
    it when `lattice` or `weights` is read, and a display shows the message and keeps its last good figures.
    """

    def __init__(self, start: Values, settings: Values) -> None:
        super().__init__()
        self.param.watch(self._keep_view_in_tab, ["tab", "view"])
        self.param.update(**{**start, **implied(cleaned(_unpacked(settings)))})
        try:
            describe(self.values())
        except Conflict as conflict:
            if "s" in settings or set(conflict.remedy) != {"s"}:
                raise
            self.s = conflict.remedy["s"]  # fewer weights than the default s say what s is meant
            describe(self.values())

    def _keep_view_in_tab(self, *events: Any) -> None:
        if TAB_OF_VIEW[self.view] != self.tab:
            changed = {event.name: event.new for event in events}
            self.param.update(**implied({"view": self.view} if "view" in changed else changed))

    def values(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in SETTINGS}

    @property
    def lattice(self) -> Lattice:
        """The current lattice. Setting it gives N, s and a typed z."""
        return results.lattice_of(describe(self.values()))

    @lattice.setter
    def lattice(self, lattice: Lattice) -> None:
        self.param.update(**cleaned(_unpacked({"lattice": lattice})))

    @property
    def weights(self) -> Weights:
        """The current weights. Setting them chooses the matching typed profile."""
        return describe(self.values()).weights

    @weights.setter
    def weights(self, weights: Weights) -> None:
        self.param.update(**cleaned(_unpacked({"weights": weights})))


def cleaned(changes: Values) -> dict[str, Any]:
    for key in changes.keys() - SETTINGS.keys():
        raise ValueError(f"{shown(key)} is not a setting: use one of {', '.join(SETTINGS)}.")
    return {key: SETTINGS[key].kind.clean(key, value) for key, value in changes.items()}


def implied(changes: Values) -> dict[str, Any]:
    """Clean changes with what they evidently mean: a typed z is to be used, and in its own dimension, say."""
    meant: dict[str, Any] = {}
    for key, (choice, option) in _CHOSEN_BY.items():
        if key in changes:
            meant[choice] = option
    if "z" in changes and changes.get("source", "typed") == "typed":
        vector = parse_vector(changes["z"])
        meant |= {"s": min(len(vector.z), MAX_S)} | ({"n": vector.n} if 2 <= (vector.n or 0) <= MAX_N else {})
    if changes.get("source") == "fibonacci" and "n" in changes:
        meant |= {"s": 2, "family": "fibonacci"}
    if "view" in changes:
        return meant | dict(changes) | {"tab": TAB_OF_VIEW[changes["view"]]}
    return meant | dict(changes) | ({"view": TABS[changes["tab"]].views[0].key} if "tab" in changes else {})


_CHOSEN_BY = {
    "z": ("source", "typed"),
    "a": ("source", "korobov"),
    "gammas": ("profile", "list"),
    "orders": ("profile", "pod"),
    "sets": ("profile", "general"),
    "polynomial": ("function", "typed"),
    "formula": ("integrand", "formula"),
}


def _unpacked(settings: Values) -> dict[str, Any]:
    """With the core's objects under `lattice` and `weights` written as settings."""
    rest, unpacked = dict(settings), dict[str, Any]()
    if "lattice" in rest:
        lattice = require_lattice(rest.pop("lattice"))
        unpacked |= {"source": "typed", "n": lattice.n, "s": lattice.s, "z": lattice.z}
    if "weights" in rest:
        unpacked |= weights_settings(weights_or_default(rest.pop("weights"), MAX_S))
    return unpacked | rest
