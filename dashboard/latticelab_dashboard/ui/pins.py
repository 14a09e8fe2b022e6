"""The control of the setting `pins`: a button that adds a pin, and a chip for each pin to name, use or remove it.

A pin is a set of settings that the user has saved for comparison. A chip is the small box that represents one pin.
"""

from markupsafe import Markup

from latticelab_dashboard.markup import elements
from latticelab_dashboard.markup.elements import box, element, input_element
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.palette import OTHERS
from latticelab_dashboard.settings.declarations import Pin
from latticelab_dashboard.settings.pins import MAX_NAME, MAX_PINS
from latticelab_dashboard.settings.problem import Values
from latticelab_dashboard.settings.snapshot import Settings

# The text box for a pin's name sends an edit whose key is this prefix followed by the pin's number.
NAME_BOX = "pin-name-"


def described(pin: Pin) -> str:
    """Summarise a pin's settings for its tooltip."""
    problem = pin.problem
    return (
        f"{wording.stated('rule', problem.rule)}. "
        f"{wording.stated('space', problem.space)}. "
        f"α = {problem.alpha:g}, N = {problem.n}, s = {problem.s}. "
        f"Weights: {wording.weights(pin.values)}. "
        f"{wording.stated('source', problem.source)}."
    )


def _chip(number: int, pin: Pin) -> Markup:
    key, colour = f"{NAME_BOX}{number}", OTHERS[number - 1].colour
    name_box = input_element(
        kind=f"box-{key}",
        type="text",
        data_edit=key,
        data_shown=pin.name,
        placeholder=f"pin {number}",
        aria_label=f"Name of pin {number}",
        maxlength=MAX_NAME,
        size=len(pin.label),  # for browsers in which CSS cannot fit the box to its text
        autocomplete="off",
    )
    pieces = [
        element("b", str(number), style=f"background:{colour}", data_tip=described(pin), tabindex=0),
        name_box,
        elements.button("Use", "use-pin", str(number), aria_label=f"Use {pin.label}"),
        elements.button("×", "unpin", str(number), aria_label=f"Remove {pin.label}", title="Remove"),
    ]
    return box("chip", pieces, "span", data_id=key)


def pin_control(values: Values, message: Markup) -> Markup:
    """Return the button and the chips, followed by `message`."""
    pins = Settings.of(values).pinned
    label = f"Pin these settings ({len(pins)} of {MAX_PINS})"
    chips = [_chip(number, pin) for number, pin in enumerate(pins, start=1)]
    button = elements.button("Pin" if pins else "Pin these settings", "pin", aria_label=label, data_id="button")
    return box("control pins", [button, *chips, message], data_id="pin")
