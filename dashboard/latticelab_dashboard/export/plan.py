"""Choose the controls of an exported HTML file, and the values that each control offers.

Such a choice is called a plan. The file stores one screen for each combination of values, so a plan has to be small.

A screen is the complete content of the page at one choice of the settings. A part is the tab, group of lessons, view or
figure that is shown, and a view is a page with a few figures.
"""

import itertools
import math
import warnings
from collections.abc import Callable, Iterator

from latticelab_dashboard.catalogue import ShownPart
from latticelab_dashboard.export.origin import settings_read
from latticelab_dashboard.markup.elements import Screen
from latticelab_dashboard.settings.controls import Options
from latticelab_dashboard.settings.declarations import FIGURE_KEYS, SETTINGS
from latticelab_dashboard.settings.parameters import Number, Text, as_text
from latticelab_dashboard.settings.problem import SEARCHES, Values
from latticelab_dashboard.settings.snapshot import Settings

Plan = dict[str, Options]
Cards = Callable[[Values], Screen]  # draws the figures at given settings

MAX_COMBINATIONS, MAX_BYTES = 1000, 100 * 10**6
# The limits for a view's default plan, which is used if the user names no controls.
USUAL_COMBINATIONS, USUAL_BYTES = 160, 20 * 10**6
# The sliders stop at these values, because larger ones take minutes. A larger current value extends its slider.
_HIGHEST = {"n": 4096, "reach": 14}


def _obstacle(key: str, values: Values) -> str:
    """Return why a setting cannot have a control in a file, as the end of a sentence, or "" if it can."""
    if isinstance(SETTINGS[key], Text):
        return "takes typed text, so its values cannot be computed in advance"
    if key in ("tab", "view"):
        return "is not needed, because exporting a tab includes all its views"
    return "is set to a Python function, so a file cannot offer other values for it" if callable(values[key]) else ""


def _options(key: str, values: Values, part: ShownPart) -> Options:
    """Return the values that a control offers in an exported file, with their labels.

    A slider also offers the current value, and omits the large values that would be slow to compute.
    """
    control = part.control(key, values)
    options, value = control.options(), control.value()
    if not isinstance(SETTINGS[key], Number):
        return options
    highest = max(_HIGHEST.get(key, math.inf), values[key])
    listed = sorted(({as_text(value): as_text(value)} | options).items(), key=lambda option: float(option[0]))
    return {text: label for text, label in listed if float(text) <= highest}


def count(plan: Plan) -> int:
    """Return the number of screens that a plan needs."""
    return math.prod(map(len, plan.values()))


def starts_of(part: ShownPart, values: Values) -> dict[str, Values]:
    """Return the settings at which each view of the part opens."""
    opening = part.view(values).key
    return {
        view.key: values
        if view.key == opening
        else {**values, **part.control("view", values).changes(view.key), "stop": 0}
        for view in part.views(values)
    }


def _without_idle_controls(plan: Plan, values: Values, part: ShownPart, cards: Cards) -> Plan:
    """Remove the controls that have no effect.

    A control is removed only if the view does not use its setting, and its first and last options give the same
    figures.
    """

    def changed(key: str, text: str) -> Values:
        return {**values, **part.control(key, values).changes(text)}

    nearby_values = [values, *(changed(key, text) for key in plan for text in plan[key])]
    read = {key for each in nearby_values for key in settings_read(part, each)}

    def has_no_effect(key: str) -> bool:
        if key in read or key not in FIGURE_KEYS:
            return False
        first, last = (changed(key, list(plan[key])[end]) for end in (0, -1))
        return cards(first) == cards(last) == cards(values)

    kept = {key: options for key, options in plan.items() if not has_no_effect(key)}
    if plan and not kept and part.view(values).own_controls:
        return _usual_plan(part, values, cards)  # a lesson that would have no control left gets its own controls
    return kept


def _excess(plan: Plan, screen_bytes: int) -> str:
    """Return which limit a plan exceeds, as the end of a sentence, or "" if it exceeds none."""
    if count(plan) > MAX_COMBINATIONS:
        return f"past the limit of {MAX_COMBINATIONS:,}"
    size = count(plan) * screen_bytes
    return f"about {size / 1e6:.0f} MB, past the limit of {MAX_BYTES / 1e6:.0f} MB" if plan and size > MAX_BYTES else ""


def _controls_to_drop(plans: dict[str, Plan], sizes: dict[str, int]) -> tuple[str, list[str]]:
    """Return why the plans are too large, and the controls to drop so that they fit. Both are empty if they fit."""
    reason, dropped = "", list[str]()
    for view, whole in plans.items():
        while excess := _excess(plan := {key: whole[key] for key in whole if key not in dropped}, sizes[view]):
            factors = " × ".join(f"{len(options)} of {key}" for key, options in plan.items())
            reason = reason or f"These controls make {count(plan):,} combinations ({factors}), {excess}"
            dropped.append(max(plan, key=lambda key: len(plan[key])))
    return reason, dropped


def _named_plans(part: ShownPart, starts: dict[str, Values], cards: Cards) -> dict[str, Plan]:
    """Return each view's plan for the controls that the user asked for.

    If the controls are impossible or too many, the ValueError names all those that have to be dropped.
    """
    controls, values = part.controls or (), next(iter(starts.values()))
    refused = {key: f"The control {key!r} {obstacle}" for key in controls if (obstacle := _obstacle(key, values))}
    if {"family", "n"} <= set(controls):
        refused["family"] = "The options of 'n' depend on 'family', so a file cannot offer both"
    plans = {
        view: _without_idle_controls(
            {key: _options(key, start, part) for key in controls if key not in refused}, start, part, cards
        )
        for view, start in starts.items()
    }
    sizes = {view: _plot_bytes(cards(starts[view])) if plan else 0 for view, plan in plans.items()}
    reason, dropped = _controls_to_drop(plans, sizes)
    if reasons := [*refused.values(), *([reason] if reason else [])]:
        keys = " and ".join(map(repr, [*refused, *dropped]))
        raise ValueError(f"{'. '.join(reasons)}: drop {keys}. A setting without a control keeps its present value.")
    for key in controls:
        if not any(key in plan for plan in plans.values()):
            warnings.warn(f"The control {key!r} changes no figure of this part, and is left out.", stacklevel=2)
    return plans


def _plot_bytes(screen: Screen) -> int:
    """Estimate a screen's size from its plots. The result is at least 1, so that it can be a divisor."""
    return sum(len(piece) for name, piece in screen.items() if name.startswith("plot ")) + 1


def _usual_plan(part: ShownPart, values: Values, cards: Cards) -> Plan:
    """Return the default plan of a view, with as many controls as fit within the usual limits.

    The view's own controls have priority, then α and N, and then the controls that only select a coordinate.
    """
    view = part.view(values)
    if view.own_controls:
        return {key: _options(key, values, part) for key in view.own_controls if view.can_be_precomputed}
    can_vary_n = values["source"] in SEARCHES  # N gets no control if the user's vector was made for one N
    wanted = [*view.controls_for(Settings.of(values)), "alpha", *(["n"] if can_vary_n else [])]
    keys = [key for key in wanted if not _obstacle(key, values) and key not in view.unused_settings(values)]
    plan, most = Plan(), min(USUAL_COMBINATIONS, USUAL_BYTES // _plot_bytes(cards(values)))
    for key in sorted(keys, key=lambda key: getattr(SETTINGS[key], "at_most_s", False)):
        larger = plan | {key: _options(key, values, part)}
        plan = larger if count(larger) <= most else plan
    return plan


def plans_of(part: ShownPart, starts: dict[str, Values], cards: Cards) -> dict[str, Plan]:
    """Choose the controls of each view, and their options. `starts` holds the settings at which each view opens."""
    if part.controls is None:
        return {view: _usual_plan(part, start, cards) for view, start in starts.items()}
    return _named_plans(part, starts, cards)


def combinations(plan: Plan, values: Values, part: ShownPart) -> Iterator[tuple[tuple[str, ...], Values]]:
    """Yield each combination of the controls' values, together with the complete settings that it gives."""
    for texts in itertools.product(*plan.values()):
        chosen = dict(values)
        for key, text in zip(plan, texts, strict=True):
            if key in part.view(values).own_controls or text != as_text(values[key]):
                chosen |= part.control(key, chosen).changes(text)
        yield texts, chosen
