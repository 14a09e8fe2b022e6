"""Which settings an exported file can change, and to which values."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence

from latticelab_dashboard.contents import ignored
from latticelab_dashboard.course import CHAPTERS
from latticelab_dashboard.display.stops import Stops, changes_for, stops_of, value_on_show
from latticelab_dashboard.figures.layout import PIN_BUTTON, View
from latticelab_dashboard.model.kinds import Number, Text, as_text
from latticelab_dashboard.model.problem import Values
from latticelab_dashboard.model.settings import Settings
from latticelab_dashboard.state.state import SETTINGS

Plan = dict[str, Stops]

MAX_COMBINATIONS, MAX_BYTES = 1000, 100 * 10**6
# A view whose controls are not named gets as many as fit into these.
USUAL_COMBINATIONS, USUAL_BYTES = 160, 20 * 10**6
# Larger stops take minutes. The value that is set may pass these.
_HIGHEST = {"n": 4096, "reach": 14}


def _obstacle(key: str, values: Values) -> str:
    if key == PIN_BUTTON or isinstance(SETTINGS[key].kind, Text):
        return "has no stops to compute beforehand"
    if key in ("tab", "view"):
        return "is not a control in a file, which holds every view of a tab given as the part"
    return "is a function from Python, and no other can stand beside it" if callable(values[key]) else ""


def _stops(key: str, values: Values, view: View) -> Stops:
    stops, value = stops_of(key, values, view), value_on_show(key, values, view)
    if not isinstance(SETTINGS[key].kind, Number):
        return stops
    highest = max(_HIGHEST.get(key, math.inf), values[key])
    listed = sorted(({as_text(value): as_text(value)} | stops).items(), key=lambda stop: float(stop[0]))
    return {text: label for text, label in listed if float(text) <= highest}


def count(plan: Plan) -> int:
    return math.prod(map(len, plan.values()))


def _refusal(plan: Plan, excess: str) -> ValueError:
    sizes = " × ".join(f"{len(stops)} of {key}" for key, stops in plan.items())
    longest = max(plan, key=lambda key: len(plan[key]))
    return ValueError(f"These controls make {count(plan):,} combinations ({sizes}), {excess}: drop {longest!r}.")


def named_plan(view: View, controls: Sequence[str], values: Values, screen_bytes: Callable[[], int]) -> Plan:
    """`screen_bytes` computes one combination, and is asked last."""
    for key in controls:
        if obstacle := _obstacle(key, values):
            raise ValueError(f"The control {key!r} {obstacle}: drop it. The file keeps its present value.")
    if {"family", "n"} <= set(controls):
        raise ValueError("The stops of 'n' depend on 'family', so a file cannot offer both: drop 'family'.")
    plan = {key: _stops(key, values, view) for key in controls}
    if count(plan) > MAX_COMBINATIONS:
        raise _refusal(plan, f"past the limit of {MAX_COMBINATIONS:,}")
    if plan and (size := count(plan) * screen_bytes()) > MAX_BYTES:
        raise _refusal(plan, f"about {size / 1e6:.0f} MB, past the limit of {MAX_BYTES / 1e6:.0f} MB")
    return plan


def usual_plan(view: View, values: Values, screen_bytes: Callable[[], int]) -> Plan:
    """The view's own controls come first, then α and N, and last those that only pick a coordinate."""
    if view.key in CHAPTERS:
        return {"stop": _stops("stop", values, view)}
    is_free = values["source"] == "cbc"  # a given vector belongs to its N
    wanted = [*view.controls_for(Settings.of(values)), "alpha", *["n"] * is_free]
    keys = [key for key in wanted if not _obstacle(key, values) and key not in ignored(view, values)]
    plan, most = Plan(), min(USUAL_COMBINATIONS, USUAL_BYTES // screen_bytes())
    for key in sorted(keys, key=lambda key: getattr(SETTINGS[key].kind, "at_most_s", False)):
        larger = plan | {key: _stops(key, values, view)}
        plan = larger if count(larger) <= most else plan
    return plan


def start_of(plan: Plan, values: Values, view: View) -> dict[str, str]:
    return {key: as_text(value_on_show(key, values, view)) for key in plan}


def combinations(plan: Plan, values: Values) -> Iterator[tuple[tuple[str, ...], Values]]:
    """Each choice of stops, with all the settings that it stands for."""
    for texts in itertools.product(*plan.values()):
        chosen = dict(values)
        for key, text in zip(plan, texts, strict=True):
            chosen |= changes_for(key, text, chosen) if text != as_text(values[key]) else {}
        yield texts, chosen
