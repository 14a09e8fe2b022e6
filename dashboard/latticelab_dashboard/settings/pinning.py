"""Add, rename, remove and restore pins.

Each function takes the current values of the settings, and returns the changes to apply. Pins are numbered from 1.

A pin is a set of settings that the user has saved for comparison. It records a problem: the rule, the space, N, s, the
weights and the generating vector.
"""

from collections.abc import Iterable
from typing import Any

from latticelab.support import short_repr
from latticelab_dashboard.settings.declarations import DEFAULTS, Pin
from latticelab_dashboard.settings.pins import SEPARATOR, clean_name, pin_of, problem_settings, split_pins
from latticelab_dashboard.settings.problem import Values
from latticelab_dashboard.settings.snapshot import Settings


def _pins(values: Values) -> tuple[Pin, ...]:
    return Settings.of(values).pinned


def _pins_change(texts: Iterable[str]) -> dict[str, Any]:
    return {"pins": SEPARATOR.join(texts)}


def _pin_at(values: Values, number: int) -> Pin:
    if not 1 <= number <= len(pins := _pins(values)):
        raise ValueError(f"There is no pin {number}.")
    return pins[number - 1]


def added(values: Values) -> dict[str, Any]:
    """Return the change that saves the current problem as a new pin, or no change if it is already pinned."""
    pins = _pins(values)
    if any(problem_settings(pin.values) == problem_settings(values) for pin in pins):
        return {}
    return _pins_change([*(pin.text for pin in pins), pin_of(values)])


def renamed(values: Values, number: int, text: str) -> dict[str, Any]:
    """Return the change that renames a pin. Raise ValueError if the name is already in use."""
    texts, name = split_pins(values["pins"]), clean_name(text)
    texts[number - 1] = pin_of(_pin_at(values, number).values, name)
    change = _pins_change(texts)
    if name and _pin_at(change, number).label != name:
        raise ValueError(f"The name {short_repr(name)} is taken: choose another.")
    return change


def removed(values: Values, number: int) -> dict[str, Any]:
    """Return the changes that remove a pin. Later pins are renumbered, and the setting `against` follows them."""
    _pin_at(values, number)
    changes = _pins_change(pin.text for k, pin in enumerate(_pins(values), start=1) if k != number)
    if values["against"].isdigit() and (chosen := int(values["against"])) >= number:
        changes["against"] = str(chosen - 1) if chosen > number else DEFAULTS["against"]
    return changes


def settings_of(values: Values, number: int) -> dict[str, Any]:
    """Return the changes that restore a pin's problem. Boxes that the pin does not use keep their text."""
    return problem_settings(_pin_at(values, number).values)
