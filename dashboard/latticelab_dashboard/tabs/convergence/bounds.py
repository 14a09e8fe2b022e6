"""The figure that compares the current rule's worst-case error with its upper bounds, as N grows."""

from collections.abc import Iterator

from latticelab.error import Criterion, cosine_series
from latticelab_dashboard.compute import results
from latticelab_dashboard.compute.error_range import KOROBOV, MIDDLE
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.palette import OLIVE, PINK, PURPLE, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Axis, Caption, Plot
from latticelab_dashboard.plotting.rule_styles import RULE_STYLES
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.convergence.curves import (
    Curve,
    at_each_size,
    describe_hollow_markers,
    describe_vectors,
    fill_curves,
    read_vectors,
    size_axis,
)
from latticelab_dashboard.tabs.rates import series_with_slope

EXACT, COROLLARY = "exact error", "corollary, best λ"
_LABELS = {COROLLARY: "CBC’s guarantee"}


def _bound_is_error(problem: Problem) -> bool:
    return (problem.rule, problem.space) == ("plain", "kor")


def _describe_inequalities(problem: Problem, criterion: Criterion | None) -> tuple[str, str]:
    """Return the inequalities that hold for this rule in this space, in words and in TeX."""
    style = RULE_STYLES[problem.rule]
    error, korobov = rf"e^{{\mathrm{{wor}}}}({style.point_set_formula})", r"e^{\mathrm{wor}}(P;K^{\mathrm{kor}})"
    if not criterion:
        return (
            f"No theorem in the paper bounds the error of the {style.full_name} in {wording.the_space(problem.space)} "
            f"at α = {problem.alpha:g}. The figure therefore shows no upper bound.",
            error + r"=\sup_{\Vert f\Vert\le1}|Q(f)-I(f)|",
        )
    if not criterion.theorem:
        words = f"In {wording.the_space(problem.space)}, the error of this rule is at most the Korobov bound."
        if _bound_is_error(problem):
            words = "For the plain rule in the Korobov space, the Korobov bound equals the error."
        return words, rf"{error}\le {korobov}"
    weights = cosine_series(problem.rule).weights_formula
    dual_sum = rf"\sum_{{k\in P^{{\perp,u}}}}\prod_jk_j^{{-{2 * criterion.alpha:g}}}"
    return (
        f"By {criterion.theorem}, the error is at most the middle bound, which is at most the Korobov bound.",
        rf"{error}\le\left(\sum_u{weights}_u\left({dual_sum}\right)^2\right)^{{1/2}}\le {korobov}^2",
    )


def _describe_gap(bound: Curve, error: Curve) -> str:
    """Compare the Korobov bound with the error, at the largest N for which both are known."""
    last = min(len(bound.y), len(error.y)) - 1
    if last < 0 or not error.y[last]:
        return ""
    ratio = bound.y[last] / error.y[last]
    amount = "within 5% of" if ratio < 1.05 else f"{wording.factor(ratio)} times"
    return f"At N = {error.problems[last].n:,}, the Korobov bound is {amount} the error."


def _caption(problem: Problem, error: Curve, korobov_bound: Curve | None) -> Caption:
    words, formula = _describe_inequalities(problem, results.criterion_of(problem))
    sentences = (
        words,
        _describe_gap(korobov_bound, error) if korobov_bound and not _bound_is_error(problem) else "",
        f"The curves use {describe_vectors(problem)}." if problem.source != "cbc" else "",
        describe_hollow_markers(error.lower, problem.s) if error.lower else "",
    )
    return Caption(" ".join(filter(None, sentences)), formula)


def _corollary_bound(problem: Problem) -> float:
    return results.corollary_bound(problem.n, problem.s, problem.weights, problem.rule, problem.alpha)


def draw_bounds(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Plot the rule's worst-case error and each upper bound that applies against N. Yield a plot after each size."""
    problems, criterion = at_each_size(problem, settings), results.criterion_of(problem)
    looks = {EXACT: RULE_LOOKS[problem.rule], MIDDLE.name: PURPLE, KOROBOV.name: OLIVE, COROLLARY: PINK}
    error, bounds = Curve(problems, results.error_of, settings.axis), {}
    if criterion and criterion.squared:
        bounds[MIDDLE.name] = Curve(problems, MIDDLE.of, settings.axis)
    if criterion:
        bounds[KOROBOV.name] = Curve(problems, KOROBOV.of, settings.axis)
    if all(map(results.has_corollary, problems)):
        bounds[COROLLARY] = Curve(problems, _corollary_bound, settings.axis, shares_work=True)
    curves = {EXACT: error} | bounds

    def fallbacks() -> list[Curve]:
        return [*bounds.values(), *error.continue_with_bounds(with_upper=False)]

    for _ in fill_curves(list(curves.values()), fallbacks):
        lines = [series_with_slope(name, c.x, c.y, looks[name], _LABELS.get(name)) for name, c in curves.items()]
        y = Axis(f"e^wor of the {problem.rule} rule", log=True, column=f"{problem.rule} rule: e and its bounds")
        layers = [*lines, *error.bound_layers("error", looks[EXACT])]
        yield Plot(size_axis(settings), y, layers, caption=_caption(problem, error, bounds.get(KOROBOV.name)))


FIGURE = Figure(
    "bounds",
    "The error and its upper bounds",
    draw_bounds,
    reads=("rule", mentions.space, read_vectors(), "axis", "reach"),
)
