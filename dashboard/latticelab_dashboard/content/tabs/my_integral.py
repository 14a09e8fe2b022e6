"""From an integrand to its weights, an estimate with an error bar, and what the weights were worth."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from latticelab import integration
from latticelab.integration import affordable
from latticelab.support import cached
from latticelab.weights import ProductWeights
from latticelab_dashboard.content.tabs.captions import experiments as captions
from latticelab_dashboard.content.tabs.race import Runner, rms_plot, running
from latticelab_dashboard.figures import results
from latticelab_dashboard.figures.integrand import in_its_dimension, integrand_controls, integrated_problem
from latticelab_dashboard.figures.layout import Changes, Figure, View
from latticelab_dashboard.figures.palette import GREY, METHOD_LOOKS, PINK, RED, RULE_LOOKS
from latticelab_dashboard.figures.plots import Action, Axis, Band, Layer, Plot, Series, cell_axis
from latticelab_dashboard.settings.parameters import as_text
from latticelab_dashboard.settings.problem import Conflict, Problem
from latticelab_dashboard.settings.snapshot import Settings

FITTED_LOOK = PINK

sensitivities = cached(integration.sensitivities)
estimate = cached(integration.shifted_estimate)


def _weight_span(weights: list[float]) -> tuple[float, float]:
    """Whole decades, with room to drag in both directions."""
    exponents = [math.log10(weight) for weight in weights if weight]
    return 10.0 ** max(math.floor(min(exponents)) - 1, -307), 10.0 ** min(math.ceil(max(exponents)) + 1, 308)


def draw_sensitivities(problem: Problem, settings: Settings) -> Plot:
    integrand, problem = in_its_dimension(problem, settings)
    found, j = sensitivities(integrand, settings.seed), range(1, problem.s + 1)
    fitted, current = found.weights(problem.s), [problem.weights.of([index]) for index in j]
    (low, high), size = _weight_span([*fitted.product, *current]), 12 if problem.s <= 20 else 6
    heights = [weight or low**0.97 * high**0.03 for weight in current]  # a weight of 0 rests on the floor
    layers = [
        Series("fitted", j, fitted.product, replace(FITTED_LOOK, size=size + 6), "fitted", detail=found.shares),
        Series("current", j, heights, RULE_LOOKS[problem.rule].dots(size), "current", detail=current),
    ]
    is_adopted, can_drag = (
        problem.weights == fitted and problem.source == "cbc",
        isinstance(problem.weights, ProductWeights),
    )
    gammas = ", ".join(map(as_text, fitted.product))
    adoption = {"profile": "list", "gammas": gammas, "ranked": True, "s": problem.s, "source": "cbc"}
    return Plot(
        cell_axis("coordinate j", problem.s),
        Axis("weight γⱼ", log=True, span=(low, high)),
        layers,
        handle="current" * can_drag,
        detail="value",
        caption=captions.sensitivities(settings, problem, found, is_adopted, can_drag),
        actions=[Action("Use the fitted weights", adoption)] * (not is_adopted),
    )


def drag_weight(problem: Problem, settings: Settings, index: int, height: float) -> Changes:
    _, sized = in_its_dimension(problem, settings)
    if not isinstance(sized.weights, ProductWeights):
        return {}
    gammas = list(sized.weights.product)
    gammas[index] = float(f"{height:.3g}")
    return {"profile": "list", "gammas": gammas} | ({"s": sized.s, "source": "cbc"} if sized.s > problem.s else {})


def _require_affordable(problem: Problem, settings: Settings) -> None:
    if not affordable(problem.rule, settings.reach, problem.s):
        raise Conflict("rule", captions.too_many_reflections(problem.s, settings), "Use the tent rule", rule="tent")


def draw_estimate(problem: Problem, settings: Settings) -> Plot:
    integrand, problem = in_its_dimension(problem, settings)
    _require_affordable(problem, settings)
    result = estimate(integrand, results.lattice_of(problem), problem.rule, settings.shifts, settings.seed)
    if not isinstance(result.value, float):
        raise ValueError("The page shows one real integral: for arrays or complex values, call latticelab.estimate.")
    look, ends = RULE_LOOKS[problem.rule], [0.5, settings.shifts + 0.5]
    low, high = (end - result.value for end in result.interval())
    layers: list[Layer] = [
        *([Band("interval", ends, low, high, look.colour)] if captions.has_error_bar(result, integrand) else []),
        Series("estimate", ends, 0, GREY.line(), "estimate"),
        Series("shifts", np.arange(1, settings.shifts + 1), result.means - result.value, look.dots(), "one shift"),
    ]
    if integrand.exact is not None:
        layers.append(Series("exact", ends, integrand.exact - result.value, RED.line("dashed"), "exact"))
    return Plot(
        cell_axis("shift", settings.shifts),
        Axis("difference from the estimate"),
        layers,
        caption=captions.estimate(settings, problem, result, integrand),
        tables=[captions.estimate_table(result, integrand)],
    )


def draw_gain(problem: Problem, settings: Settings) -> Iterator[Plot]:
    integrand, problem = in_its_dimension(problem, settings)
    _require_affordable(problem, settings)
    fitted = sensitivities(integrand, settings.seed).weights(problem.s)
    is_adopted = problem.weights == fitted and problem.criterion == "bound"
    runners = {
        "sobol": Runner(captions.RANDOMISED["sobol"], METHOD_LOOKS["sobol"], "sobol"),
        "fitted": Runner("fitted weights", replace(FITTED_LOOK, size=14), problem.rule, fitted),
        "current": Runner(
            "current weights", RULE_LOOKS[problem.rule], problem.rule, problem.weights, problem.criterion
        ),
    }
    for curves, dissent in running(integrand, runners, problem.alpha, settings):
        yield rms_plot(curves, runners, captions.gain(settings, integrand, curves, is_adopted, dissent))


VIEW = View(
    "my-integral",
    "My integral",
    (
        Figure("sensitivities", "Which coordinates matter", draw_sensitivities, drag=drag_weight),
        Figure("estimate", "The integral", draw_estimate),
        Figure("weights-gain", "What the weights are worth", draw_gain),
    ),
    lambda settings: (*integrand_controls(settings), "reach", "shifts", "seed"),
    ignores=("space",),
    problem=integrated_problem,
)
