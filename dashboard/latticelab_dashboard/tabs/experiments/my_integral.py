"""The view "My integral": fit weights to an integrand, estimate its integral, and measure what the weights gain."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from latticelab import integration
from latticelab.integration import Estimate, Integrand, RmsCurve, has_enough_evaluations
from latticelab.support import cached
from latticelab_dashboard.compute import results
from latticelab_dashboard.compute.integrand import family_of, integrand_and_problem, integrand_view, read_integral
from latticelab_dashboard.compute.remaining_work import estimating_remaining_time
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure, Statement
from latticelab_dashboard.plotting.palette import GREY, METHOD_LOOKS, RED, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Axis, Band, Caption, Layer, Plot, Precise, Series, Table, cell_axis
from latticelab_dashboard.settings.problem import Conflict, Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.experiments import fitted_weights, phrases, typed_integral
from latticelab_dashboard.tabs.experiments.fitted_weights import FITTED_LOOK, sensitivities
from latticelab_dashboard.tabs.experiments.phrases import NARROW_FEATURE
from latticelab_dashboard.tabs.experiments.random_runs import RIVAL_LABELS, Competitor, growing_curves, rms_plot

estimate = cached(integration.shifted_estimate)


def _require_affordable(problem: Problem, settings: Settings) -> None:
    """Raise a `Conflict` if the rule's reflections need more evaluations than the settings allow."""
    if not has_enough_evaluations(problem.rule, settings.reach, problem.s):
        raise Conflict(
            "rule", phrases.too_many_reflections(problem.rule, problem.s, settings), "Use the tent rule", rule="tent"
        )


def _margin(result: Estimate) -> float:
    """Return the error bar of an estimate, which is half the width of its 95% interval."""
    low, high = result.interval()
    return float(high / 2 - low / 2)


def _has_error_bar(result: Estimate, integrand: Integrand) -> bool:
    return not (integrand.is_constant or result.saw_one_value)


def _interval_verdict(settings: Settings, result: Estimate, integrand: Integrand) -> str:
    """Say whether the 95% interval contains the integral, and what a miss means."""
    if integrand.exact is None:
        return "The shaded band is a 95% confidence interval for the integral."
    margin, miss = _margin(result), abs(integrand.exact - result.value) - integrand.doubt
    start = "The 95% confidence interval (shaded)"
    if miss <= margin:
        return f"{start} contains the exact integral."
    if miss <= typed_integral.FAR_IN_ERROR_BARS * margin:
        return f"{start} narrowly misses the exact integral. A miss happens by chance about one time in twenty."
    distance = f"by {wording.factor(miss / margin)} times the error bar" if miss < 1e6 * margin else "by far"
    if not family_of(settings):
        cause = typed_integral.likely_cause(settings, result.value, margin)
        return f"{start} misses the given integral {distance}. {cause}"
    return f"{start} misses the exact integral {distance}. Increase N, because the points may miss {NARROW_FEATURE}."


def _estimate_caption(settings: Settings, problem: Problem, result: Estimate, integrand: Integrand) -> Caption:
    runs, evaluations, value = len(result.means), wording.count(result.evaluations), wording.number(result.value, 12)
    if _has_error_bar(result, integrand):
        note = (
            f"Each marker is the {problem.rule} rule’s result for one random shift. The estimate is the mean of the "
            f"{runs} results ({evaluations} evaluations). "
        )
        note += _interval_verdict(settings, result, integrand)
    elif integrand.is_constant:
        note = f"The integrand is the constant {value}, so every rule is exact."
    else:
        note = f"The integrand was {value} at all {evaluations} points, so there is no error bar. "
        note += (
            "If the integrand is not constant, increase N so that the points reach a region where it has other values."
        )
    quantile = special.stdtrit(runs - 1, 0.975)
    return Caption(note, rf"\text{{mean}}\pm{quantile:.2f}\cdot\text{{standard deviation}}/\sqrt{{{runs}}}")


def _estimate_table(result: Estimate, integrand: Integrand) -> Table:
    """Return a table of the estimate and the exact or reference value, rounded to match the error bar."""
    has_bar, margin = _has_error_bar(result, integrand), _margin(result)
    written = partial(phrases.rounded_to_margin, margin=margin) if has_bar else partial(wording.number, digits=12)
    bar: str | Precise = Precise(margin, "± ") if has_bar else "0" if integrand.is_constant else "unknown"
    rows: list[list[str | Precise]] = [["estimate", written(result.value), bar]]
    if integrand.exact is not None:
        rows.append(["exact", written(integrand.exact), ""])
    elif reference := integrand.reference:
        value = phrases.rounded_to_margin(reference.value, _margin(reference))
        rows.append(["reference (an estimate)", value, Precise(_margin(reference), "± ")])
    return Table(["", "integral", "error bar"], rows)


def _estimate_numbers(result: Estimate, integrand: Integrand) -> dict[str, Any]:
    """Return the columns of the figure's DataFrame, with the values themselves in place of the plotted differences."""
    interval = result.interval() if _has_error_bar(result, integrand) else (np.nan, np.nan)
    rows = [("estimate", np.nan, result.value, *interval)]
    rows += [("one shift", shift, mean, np.nan, np.nan) for shift, mean in enumerate(result.means, start=1)]
    if integrand.exact is not None:
        rows.append(("exact", np.nan, integrand.exact, np.nan, np.nan))
    return dict(zip(("series", "shift", "integral", "low", "high"), zip(*rows, strict=True), strict=True))


def draw_estimate(problem: Problem, settings: Settings) -> Plot:
    """Draw the result of each random shift relative to their mean, with the 95% interval as a band."""
    integrand, problem = integrand_and_problem(problem, settings)
    _require_affordable(problem, settings)

    def run(of: Problem) -> Estimate:
        return estimate(integrand, results.lattice_of(of), of.rule, settings.shifts, settings.seed)

    with estimating_remaining_time([(problem, run)]):
        result = run(problem)
    if not isinstance(result.value, float):
        raise ValueError(
            "The page can show only one real integral. For arrays or complex values, call latticelab.estimate."
        )
    look, ends = RULE_LOOKS[problem.rule], [0.5, settings.shifts + 0.5]
    low, high = (end - result.value for end in result.interval())
    layers: list[Layer] = [
        *([Band("interval", ends, low, high, look.colour)] if _has_error_bar(result, integrand) else []),
        Series("estimate", ends, 0, GREY.line(), "estimate"),
        Series("shifts", np.arange(1, settings.shifts + 1), result.means - result.value, look.dots(), "one shift"),
    ]
    if integrand.exact is not None:
        layers.append(Series("exact", ends, integrand.exact - result.value, RED.line("dashed"), "exact"))
    return Plot(
        cell_axis("random shift", settings.shifts),
        Axis("difference from the estimate"),
        layers,
        caption=_estimate_caption(settings, problem, result, integrand),
        tables=[_estimate_table(result, integrand)],
        numbers=_estimate_numbers(result, integrand),
    )


def _gain_verdict(curves: Mapping[str, RmsCurve], integrand: Integrand, is_adopted: bool) -> str:
    """Compare the fitted weights with Sobol' points at the highest cost, and with the current weights if different."""
    names = {"fitted": "the fitted weights", "current": "the current weights", "sobol": "Sobol’ points"}
    if (note := phrases.rounding_note(curves, names, integrand)) or "fitted" not in curves:
        return note
    rivals = ["sobol"] if is_adopted else ["current", "sobol"]
    comparisons = (f"{phrases.comparison(curves['fitted'], curves[rival])} with {names[rival]}" for rival in rivals)
    return f" At the largest number of evaluations, the error with the fitted weights is {', and '.join(comparisons)}."


def draw_gain(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Draw the errors with the fitted weights, with the current weights and with scrambled Sobol' points."""
    integrand, problem = integrand_and_problem(problem, settings)
    _require_affordable(problem, settings)
    fitted = sensitivities(integrand, settings.seed).weights(problem.s)
    is_adopted = problem.weights == fitted and problem.criterion == "bound"
    competitors = {
        "sobol": Competitor(RIVAL_LABELS["sobol"], METHOD_LOOKS["sobol"], "sobol"),
        "fitted": Competitor("fitted weights", replace(FITTED_LOOK, size=14), problem.rule, fitted),
        "current": Competitor(
            "current weights", RULE_LOOKS[problem.rule], problem.rule, problem.weights, problem.criterion
        ),
    }
    remarks = phrases.vectors_note(
        problem, "The lattice rules" if problem.given else "The runs with the current weights"
    )
    for curves, objection in growing_curves(integrand, competitors, problem.alpha, settings):
        verdict = f" {objection}" if objection else _gain_verdict(curves, integrand, is_adopted)
        note = phrases.rms_note(settings, integrand) + verdict + remarks
        yield rms_plot(curves, competitors, Caption(note.strip(), phrases.RMS_FORMULA))


STATEMENT = Statement(
    "Fitted weights, and an error bar from random shifts",
    "The fitted weight of coordinate j is its total Sobol’ index: the fraction of the variance of the integrand f "
    "that is caused by xⱼ. This fraction includes interactions, which are terms such as x₁·x₂ that combine several "
    "variables. In the formula, x is a uniformly random point, and x′ equals x except for a new random value of xⱼ. E "
    "is the expected value, and Var is the variance.",
    r"\gamma_j=\frac{\mathrm{E}[(f(x)-f(x'))^2]}{2\,\mathrm{Var}(f)}",
    "No theorem guarantees that fitted weights reduce the error, so the figure “Effect of the weights” tests them. "
    "The result for one random shift is unbiased: the average of the results over all possible shifts is exactly the "
    "integral. The estimate is the mean of the results for several shifts. The error bar is the standard error of "
    "this mean, multiplied by a factor from Student’s t-distribution. For 16 shifts, this factor is 2.13. The range "
    "from the estimate minus the error bar to the estimate plus the error bar is an approximate 95% confidence "
    "interval.",
)


_SEARCH = mentions.search(label="Generating vector at each N, for the current weights")


VIEW = integrand_view(
    "my-integral",
    "My integral",
    (
        fitted_weights.FIGURE,
        Figure(
            "estimate", "Estimate", draw_estimate, reads=(read_integral("rule", mentions.lattice, "shifts", "seed"),)
        ),
        Figure(
            "weights-gain",
            "Effect of the weights",
            draw_gain,
            reads=(read_integral("rule", "alpha", _SEARCH, mentions.search_weights, "reach", "shifts", "seed"),),
        ),
    ),
    ("reach", "shifts", "seed"),
    ignores=("space",),
    statement=STATEMENT,
)
