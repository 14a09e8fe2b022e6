"""Which settings an exported file can change, and to which values."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence

from latticelab_dashboard.content.catalogue import Part, ignored
from latticelab_dashboard.display.options import Options, changes_for, options_of, value_on_show
from latticelab_dashboard.figures.layout import PIN_BUTTON
from latticelab_dashboard.settings.declarations import SETTINGS
from latticelab_dashboard.settings.parameters import Number, Text, as_text
from latticelab_dashboard.settings.problem import Values
from latticelab_dashboard.settings.snapshot import Settings

Plan = dict[str, Options]

MAX_COMBINATIONS, MAX_BYTES = 1000, 100 * 10**6
# A view whose controls are not named gets as many as fit into these.
USUAL_COMBINATIONS, USUAL_BYTES = 160, 20 * 10**6
# Larger values take minutes. The value that is set may pass these.
_HIGHEST = {"n": 4096, "reach": 14}


def _obstacle(key: str, values: Values) -> str:
    if key == PIN_BUTTON or isinstance(SETTINGS[key], Text):
        return "has no options to compute beforehand"
    if key in ("tab", "view"):
        return "is not a control in a file, which holds every view of a tab given as the part"
    return "is a function from Python, and no other can stand beside it" if callable(values[key]) else ""


def _options(key: str, values: Values, part: Part) -> Options:
    options, value = options_of(key, values, part), value_on_show(key, values, part)
    if not isinstance(SETTINGS[key], Number):
        return options
    highest = max(_HIGHEST.get(key, math.inf), values[key])
    listed = sorted(({as_text(value): as_text(value)} | options).items(), key=lambda option: float(option[0]))
    return {text: label for text, label in listed if float(text) <= highest}


def count(plan: Plan) -> int:
    return math.prod(map(len, plan.values()))


def _refusal(plan: Plan, excess: str) -> ValueError:
    sizes = " × ".join(f"{len(options)} of {key}" for key, options in plan.items())
    longest = max(plan, key=lambda key: len(plan[key]))
    return ValueError(f"These controls make {count(plan):,} combinations ({sizes}), {excess}: drop {longest!r}.")


def named_plan(part: Part, controls: Sequence[str], values: Values, screen_bytes: Callable[[], int]) -> Plan:
    """`screen_bytes` computes one combination, and is asked last."""
    for key in controls:
        if obstacle := _obstacle(key, values):
            raise ValueError(f"The control {key!r} {obstacle}: drop it. The file keeps its present value.")
    if {"family", "n"} <= set(controls):
        raise ValueError("The options of 'n' depend on 'family', so a file cannot offer both: drop 'family'.")
    plan = {key: _options(key, values, part) for key in controls}
    if count(plan) > MAX_COMBINATIONS:
        raise _refusal(plan, f"past the limit of {MAX_COMBINATIONS:,}")
    if plan and (size := count(plan) * screen_bytes()) > MAX_BYTES:
        raise _refusal(plan, f"about {size / 1e6:.0f} MB, past the limit of {MAX_BYTES / 1e6:.0f} MB")
    return plan


def usual_plan(part: Part, values: Values, screen_bytes: Callable[[], int]) -> Plan:
    """The view's own controls come first, then α and N, and last those that only pick a coordinate."""
    view = part.view(values)
    if (exercise := part.exercise(values)) and not exercise.can_be_precomputed:
        return {}
    if exercise or part.owner_of_stops(values):
        return {key: _options(key, values, part) for key in view.controls_for(Settings.of(values))}
    is_free = values["source"] == "cbc"  # a given vector belongs to its N
    wanted = [*view.controls_for(Settings.of(values)), "alpha", *["n"] * is_free]
    keys = [key for key in wanted if not _obstacle(key, values) and key not in ignored(view, values)]
    plan, most = Plan(), min(USUAL_COMBINATIONS, USUAL_BYTES // screen_bytes())
    for key in sorted(keys, key=lambda key: getattr(SETTINGS[key], "at_most_s", False)):
        larger = plan | {key: _options(key, values, part)}
        plan = larger if count(larger) <= most else plan
    return plan


def start_of(plan: Plan, values: Values, part: Part) -> dict[str, str]:
    return {key: as_text(value_on_show(key, values, part)) for key in plan}


def combinations(plan: Plan, values: Values, part: Part) -> Iterator[tuple[tuple[str, ...], Values]]:
    """Each choice of options, with all the settings that it stands for."""
    for texts in itertools.product(*plan.values()):
        chosen = dict(values)
        for key, text in zip(plan, texts, strict=True):
            chosen |= (
                changes_for(key, text, chosen, part) if part.exercise(values) or text != as_text(values[key]) else {}
            )
        yield texts, chosen
