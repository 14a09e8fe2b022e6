"""The figure that compares the worst-case errors of all rules, and of the pins, as N grows.

A pin is a set of settings that the user has saved for comparison. Where an exact error would take too long, a lower and
an upper bound continue its curve.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from latticelab.error import expected_rate, fitted_slope
from latticelab.rules import RULES
from latticelab_dashboard.compute import results
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.mentions import Mention, Reading
from latticelab_dashboard.plotting.palette import OTHERS, RING, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Action, Axis, Caption, Plot, Series
from latticelab_dashboard.plotting.rule_styles import RULE_STYLES
from latticelab_dashboard.settings.declarations import SPACE_NAMES_IN_FRAMES
from latticelab_dashboard.settings.problem import MAX_N, Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.convergence.curves import (
    Curve,
    at_each_size,
    describe_hollow_markers,
    describe_vectors,
    fill_curves,
    is_embedded,
    read_vectors,
    size_axis,
)
from latticelab_dashboard.tabs.rates import reference_slopes, series_with_slope

MAX_REACH = MAX_N.bit_length() - 1
# The caption treats a fitted slope as equal to the expected slope if they differ by at most this much.
SLOPE_TOLERANCE = 0.1


def _why_slower(problem: Problem, slope: float, rate: float) -> str:
    """Return the reason why the fitted slope is flatter than −rate, as a clause that follows "because"."""
    if is_embedded(problem):
        return "the vector is not chosen anew for each N, and the error also contains powers of log N"
    if problem.criterion == "shift-averaged" and rate > 1 and problem.s > 1:
        return "the vectors minimise the shift-averaged error, and this choice guarantees only a slope near −1"
    if slope > -rate / 2 or problem.s == 1:
        return "the plotted values of N are still too small"
    return "the error also contains powers of log N"


def _describe_slope(problem: Problem, slope: float | None) -> str:
    """Compare the current rule's fitted slope with the slope that theory predicts."""
    if slope is None:
        return ""
    rate, style = expected_rate(problem.rule, problem.space, problem.alpha), RULE_STYLES[problem.rule]
    measured, expected = f"The {style.full_name}’s curve has {wording.slope(slope)}", f"−{rate:g}"
    if slope > SLOPE_TOLERANCE - rate:
        return f"{measured} instead of the expected {expected}, because {_why_slower(problem, slope, rate)}."
    if slope < -SLOPE_TOLERANCE - rate:
        return f"{measured} here, but the slope expected for large N is only {expected}."
    if rate < problem.alpha:
        limit = f"The slope of the {style.full_name}’s curve stays near {expected} however large α is"
        return f"{limit}, because {style.rate_limit_cause}."
    return f"{measured}, close to the expected {expected}."


def _describe_upper_bounds(errors: Mapping[str, Curve]) -> Iterator[str]:
    """Yield sentences that say which upper bound continues each rule's curve, or that the rule has none."""
    uppers = {rule: curve.upper for rule, curve in errors.items() if curve.bound_curves}
    for upper in dict.fromkeys(uppers.values()):
        names = [rule for rule, own in uppers.items() if own == upper]
        subject = f"the {wording.joined(names)} rule{'s' if len(names) > 1 else ''}"
        if upper:
            yield f"The upper bound for {subject} is the {upper.name}."
        else:
            yield f"No upper bound applies to {subject} in this space."


def _describe_cost_of_symmetrizing(s: int) -> str:
    copies = f"{2 ** (s - 1):,}" if s <= 20 else f"2{wording.superscript(s - 1)}"
    return (
        f"The symmetrized rule needs about {copies}·N function evaluations: it has 2{wording.superscript(s)}·N "
        "points, but almost all of them occur twice."
    )


def _caption(problem: Problem, settings: Settings, errors: Mapping[str, Curve]) -> Caption:
    own = errors[problem.rule]
    sentences = [
        f"The curves show the worst-case errors in {wording.the_space(problem.space)} at α = {problem.alpha:g} in "
        f"dimension s = {problem.s}, with {describe_vectors(problem)}.",
        _describe_slope(problem, fitted_slope(own.x, own.y)),
    ]
    if lowers := [curve.lower for curve in errors.values() if curve.lower]:
        sentences.append(describe_hollow_markers(min(lowers), problem.s))
    if uppers := list(_describe_upper_bounds(errors)):
        sentences += uppers
    elif settings.axis == "n" and problem.s > 1:
        sentences.append(_describe_cost_of_symmetrizing(problem.s))
    return Caption(" ".join(filter(None, sentences)), r"(e^{\mathrm{wor}})^2=|P|^{-2}\sum_{x,y\in P}K(x,y)-1")


def _extension_actions(problem: Problem, settings: Settings) -> list[Action]:
    """Offer to extend the curves to the largest N, where log N matters less. This is fast only for s ≤ 2."""
    if settings.reach == MAX_REACH or is_embedded(problem):
        return []
    target = f"to N = 2{wording.superscript(MAX_REACH)}"
    if problem.s <= 2:
        return [Action(f"Extend {target}", {"reach": MAX_REACH})]
    return [Action(f"Set s = 2 and extend {target}", {"s": 2, "reach": MAX_REACH})]


def _joined_with_lower_bound(line: Series, curve: Curve) -> Series:
    """Append the curve's lower bound to its line, so that a reference line can be placed below both."""
    lower = curve.bound_curves.get("lower")
    return replace(line, x=[*line.x, *lower.x], y=[*line.y, *lower.y]) if lower else line


def _pin_line(index: int, name: str, pin: Problem, curve: Curve) -> Series:
    label, called = (
        f"{name} ({pin.rule}, {space}, α = {pin.alpha:g}, s = {pin.s})"
        for space in (wording.space(pin.space), SPACE_NAMES_IN_FRAMES[pin.space])
    )
    look = replace(OTHERS[index], dash="dashed")
    return replace(series_with_slope(f"pin {index + 1}", curve.x, curve.y, look, label), called=called)


def _ring(problem: Problem, curve: Curve) -> list[Series]:
    """Return a ring around the point of the current problem, if the curve contains that point."""
    computed, name = zip(curve.problems, curve.x, curve.y, strict=False), f"N = {problem.n}"
    return [Series("current", x, y, RING, f"current {name}", called=name) for at, x, y in computed if at == problem]


def draw_errors(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Plot the worst-case error of every rule and every pin against N. Yield a new plot after each size."""

    def error_curve(of: Problem) -> Curve:
        return Curve(at_each_size(of, settings), results.error_of, settings.axis)

    def fallbacks() -> list[Curve]:
        return [bound for curve in errors.values() for bound in curve.continue_with_bounds()]

    errors = {rule: error_curve(replace(problem, rule=rule)) for rule in RULES}
    pins = [error_curve(pin.problem) for pin in settings.pinned]
    for _ in fill_curves([*errors.values(), *pins], fallbacks):
        lines = {rule: series_with_slope(rule, curve.x, curve.y, RULE_LOOKS[rule]) for rule, curve in errors.items()}
        by_rate = {
            expected_rate(rule, problem.space, problem.alpha): _joined_with_lower_bound(lines[rule], curve)
            for rule, curve in errors.items()
        }
        layers = [
            *reference_slopes(by_rate, "N" if settings.axis == "n" else "M"),
            *lines.values(),
            *(layer for rule, curve in errors.items() for layer in curve.bound_layers(rule, RULE_LOOKS[rule])),
            *(_pin_line(index, pin.label, pin.problem, pins[index]) for index, pin in enumerate(settings.pinned)),
            *_ring(problem, errors[problem.rule]),
        ]
        y = Axis("worst-case error e^wor", log=True, column="worst-case error e")
        caption, actions = _caption(problem, settings, errors), _extension_actions(problem, settings)
        yield Plot(size_axis(settings), y, layers, caption=caption, actions=actions)


def _read_ring(problem: Problem, settings: Settings) -> list[Reading]:
    if problem not in at_each_size(problem, settings):
        return []
    return [Mention("n", f"Ring: the {problem.rule} rule at N = {problem.n}", f"ring-{problem.rule}-{problem.n}")]


_READ_PINS = mentions.each_pin("rule", mentions.space, read_vectors())

FIGURE = Figure(
    "rule-errors",
    "Convergence of the worst-case error",
    draw_errors,
    reads=(mentions.space, read_vectors("each rule"), "axis", "reach", _read_ring, _READ_PINS),
)
