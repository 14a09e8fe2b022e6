"""The view that compares randomly shifted lattice rules with the tent-transformed rule, which needs no shift."""

from collections.abc import Iterator
from dataclasses import replace

from latticelab.error import expected_rate, fitted_slope
from latticelab_dashboard.compute import results
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure, View, all_but, integer_alpha
from latticelab_dashboard.plotting.palette import PINK, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Action, Axis, Caption, Plot
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements
from latticelab_dashboard.tabs.convergence.curves import (
    Curve,
    at_each_size,
    fill_curves,
    require_positive_weight,
    size_axis,
)
from latticelab_dashboard.tabs.rates import reference_slopes, series_with_slope

GUARANTEE, SHIFTED_PLAIN, SHIFTED_TENT, TENT = "guarantee", "shifted plain", "shifted tent", "tent"
_LABELS = {GUARANTEE: "guarantee for shifted plain", TENT: "tent, no shift"}
_LOOKS = {
    GUARANTEE: PINK,
    SHIFTED_PLAIN: replace(RULE_LOOKS["plain"], dash="dashed"),
    SHIFTED_TENT: replace(RULE_LOOKS["tent"], dash="dashed"),
    TENT: RULE_LOOKS["tent"],
}


def _shift_averaged_error(problem: Problem) -> float:
    lattice = results.lattice_of(problem)
    return results.shift_averaged_error(lattice, problem.weights, rule=problem.rule, alpha=problem.alpha)


def _guarantee(problem: Problem) -> float:
    return results.corollary_bound(problem.n, problem.s, problem.weights, criterion=problem.criterion)


def _describe_slopes(curves: dict[str, Curve]) -> str:
    slopes = [fitted_slope(curves[name].x, curves[name].y) for name in (SHIFTED_PLAIN, SHIFTED_TENT, TENT)]
    if None in slopes:
        return ""
    plain, shifted, unshifted = map(wording.slope, slopes)
    return (
        f"The curves show errors in the Sobolev space. With a random shift, the plain rule’s curve has {plain}, and "
        f"the tent rule’s curve has {shifted}. Without a shift, the tent rule’s curve has {unshifted}."
    )


def _describe_theory(alpha: int) -> str:
    if alpha == 1:
        return "At α = 1, no rule has an error that decays faster than N⁻¹, with or without a shift."
    proofs = (
        "At α = 2, the tent rule’s error decays almost like N⁻², both with a shift (as Hickernell proved) and without "
        "a shift (Theorem 2)."
    )
    return proofs if alpha == 2 else f"{proofs} A larger α gives no faster decay."


def draw_shifted_errors(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Plot the errors of the shifted plain rule, and of the tent rule with and without a shift, against N.

    Each rule gets the vectors for which its rate is proven, whichever rule, space and vector are selected.
    """
    alpha = integer_alpha(problem)
    require_positive_weight(problem)
    plain = at_each_size(replace(problem, rule="plain", space="sob", source="shift-averaged", given=None), settings)
    tent = at_each_size(replace(problem, rule="tent", space="sob", source="cbc", given=None), settings)
    # A random shift separates the points that the tent transformation would merge, so a shifted rule has N points.
    curves = {
        GUARANTEE: Curve(plain, _guarantee, "n", shares_work=True),
        SHIFTED_PLAIN: Curve(plain, _shift_averaged_error, "n"),
        SHIFTED_TENT: Curve(tent, _shift_averaged_error, "n"),
        TENT: Curve(tent, results.error_of, settings.axis),
    }
    theory, actions = _describe_theory(alpha), [Action("Use α = 2", {"alpha": 2})] if alpha == 1 else []
    if alpha > 1 and problem.s > 1:
        theory += " The errors also contain powers of log N, which make the curves less steep."
    if problem.family != "primes":
        del curves[GUARANTEE]
        theory += " The guaranteed bound for the shifted plain rule is left out, because it needs a prime N."
        actions.append(Action("Use prime N", {"family": "primes"}))

    for _ in fill_curves(list(curves.values())):
        lines = {name: series_with_slope(name, c.x, c.y, _LOOKS[name], _LABELS.get(name)) for name, c in curves.items()}
        by_rate = {1.0: lines[SHIFTED_PLAIN], expected_rate("tent", "sob", alpha): lines[SHIFTED_TENT]}
        layers = [*reference_slopes(by_rate, "N" if settings.axis == "n" else "M"), *lines.values()]
        caption = Caption(f"{_describe_slopes(curves)} {theory}".strip(), statements.RANDOM_SHIFTS.formula)
        y = Axis("worst-case or shift-averaged error", log=True)
        yield Plot(size_axis(settings), y, layers, caption=caption, actions=actions)


VIEW = View(
    "random-shifts",
    "Random shifts",
    (
        Figure(
            "shifted-errors",
            "With and without a shift",
            draw_shifted_errors,
            reads=("alpha", "s", mentions.search_weights, "family", "axis", "reach"),
        ),
    ),
    ("axis", "reach"),
    ignores=all_but("alpha", "family", "s", "profile"),
    statement=statements.combined("Random shifts, and Theorem 2", statements.RANDOM_SHIFTS, statements.THEOREM_2),
)
