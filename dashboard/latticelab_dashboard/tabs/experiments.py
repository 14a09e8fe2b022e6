"""The Experiments tab: integration errors on any integrand, and the paper's figures computed afresh."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from latticelab import integration
from latticelab.files import parse_number
from latticelab.integration import (
    FIRST_M,
    INTEGRANDS,
    METHODS,
    ErrorCurve,
    Integrand,
    Mean,
    Measurement,
    Parameters,
    as_integrand,
    error_curve,
)
from latticelab.support import RULES, cached, portion
from latticelab.weights import Weights, power_weights
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.layout import Figure, Tab, View
from latticelab_dashboard.figures.palette import GREY, METHOD_LOOKS, RING
from latticelab_dashboard.figures.plots import Axis, Caption, Layer, Plot, Series
from latticelab_dashboard.model.problem import Problem
from latticelab_dashboard.model.settings import Settings
from latticelab_dashboard.tabs.rates import reference_slopes

LABELS = {"sobol2": "order-2 Sobol’", "sobol": "Sobol’", "monte-carlo": "Monte Carlo"}
RATES = {"monte-carlo": 0.5, "plain": 1.0, "tent": 2.0}
# Beyond this, an integrand that is not a product is left without the symmetrized rule.
MAX_REFLECTED_S = 6
ERROR = r"|Q(f)-I(f)|"

measure = cached(integration.measure)
reference = cached(integration.reference)
figure_1_measurement = cached(integration.figure_1_measurement)


@cached
def _built(family: str, parameters: Parameters) -> Integrand:
    return INTEGRANDS[family].build(parameters)


def _plot(found: dict[str, ErrorCurve], note: str, formula: str, extra: list[Layer], floor_label: str) -> Plot:
    """Errors at or below their floor are drawn hollow, and left out of the fit."""
    lines, layers = {}, list(extra)
    for method, curve in found.items():
        above, look = curve.errors > curve.floor, METHOD_LOOKS[method]
        label = f"{LABELS.get(method, method)}, {wording.slope(curve.slope)}"
        lines[method] = Series(method, curve.n[above], curve.errors[above], look, label)
        layers += [
            lines[method],
            Series(f"{method} below", curve.n[~above], curve.errors[~above], look.dots(hollow=True)),
        ]
    sizes = np.concatenate([curve.n for curve in found.values()])
    floor = max(curve.floor.max() for curve in found.values())
    if any((curve.errors < 100 * floor).any() for curve in found.values()):
        layers.append(Series("floor", [sizes.min(), sizes.max()], floor, GREY.line("dashed"), floor_label))
        note += " Errors under the dashed line are hollow and left out of the fits; exact zeros are not drawn."
    guides = reference_slopes({rate: lines[method] for method, rate in RATES.items() if method in lines})
    return Plot(
        Axis("N", log=True), Axis("absolute error", log=True), [*guides, *layers], caption=Caption(note, formula)
    )


def _growing(
    integrand: Integrand, methods: list[str], last_m: int, weights: Weights, alpha: float, seed: int = 0
) -> Iterator[dict[str, ErrorCurve]]:
    truth, measured = reference(integrand, last_m), {method: list[Measurement]() for method in methods}
    for m in range(FIRST_M, last_m + 1):
        with portion(2.0 ** (m - 1 - last_m), 2.0 ** (m - last_m)):
            for method in methods:
                setting = (weights, alpha, 0) if method in RULES else (None, 0, seed * (method == "monte-carlo"))
                measured[method].append(measure(integrand, method, m, *setting))
        yield {method: error_curve(measured[method], truth) for method in methods}


def _integrand(problem: Problem, settings: Settings) -> tuple[Integrand, str, str]:
    """With its formula and its name."""
    if not callable(settings.integrand) and settings.integrand in INTEGRANDS:
        family = INTEGRANDS[settings.integrand]
        return (
            _built(settings.integrand, Parameters(problem.s, settings.c1, settings.c2, settings.decay)),
            family.formula,
            "",
        )
    f = settings.integrand if callable(settings.integrand) else settings.formula
    name = "Your Python function. " if callable(f) else f"f = {f}. "
    return as_integrand(f, problem.s, parse_number(settings.exact) if settings.exact else None), ERROR, name


def draw_errors(problem: Problem, settings: Settings) -> Iterator[Plot]:
    integrand, formula, note = _integrand(problem, settings)
    weights = problem.weights if integrand.s <= problem.s else power_weights(integrand.s)
    note += f"In {integrand.s} dimension{'s' * (integrand.s > 1)}, with CBC’s vectors for "
    note += "the current weights and α." if integrand.s <= problem.s else "γⱼ = j⁻², as s is smaller."
    methods = [m for m in METHODS if m != "symmetrized" or integrand.is_product or integrand.s <= MAX_REFLECTED_S]
    if "symmetrized" in methods:
        note += f" The symmetrized rule averages over 2{wording.raised(integrand.s)}·N points."
    else:
        note += f" The symmetrized rule is left out: it would take 2{wording.raised(integrand.s)}·N evaluations."
    floor_label = "float64’s floor" if integrand.exact is not None else "the finer rule’s own doubt"
    for found in _growing(integrand, methods, settings.reach, weights, problem.alpha, settings.seed):
        value = wording.number(found["tent"].integral, 12)
        truth = f" The integral is {value}."
        if integrand.exact is None:
            truth = f" With no exact integral, errors are against a 16 times finer order-2 Sobol’ rule: {value}."
        yield _plot(found, note + truth, formula, [], floor_label)


def _figure_1() -> Iterator[Plot]:
    measured = {rule: list[Measurement]() for rule in RULES}
    note = "On Fibonacci lattices both transformed rules come near N⁻². The tent rule’s error leaps at each even N."
    for n in integration.FIGURE_1_SIZES:
        for rule in RULES:
            measured[rule].append(figure_1_measurement(rule, n))
        found = {rule: error_curve(measured[rule], Mean(1.0, 0.0)) for rule in RULES}
        even = found["tent"].n % 2 == 0
        rings = Series("even", found["tent"].n[even], found["tent"].errors[even], replace(RING, size=20), "even N")
        yield _plot(found, note, INTEGRANDS["bivariate"].formula, [rings], "float64’s floor")


def draw_paper(problem: Problem, settings: Settings) -> Iterator[Plot]:
    if settings.panel == "1":
        yield from _figure_1()
        return
    family, parameters = panel = integration.FIGURE_2[settings.panel[1]]
    exponent = f"c₁ = {parameters.c1:g}" if family == "f1" else f"c₂ = {parameters.c2:g}"
    note = (
        f"{exponent}, s = {parameters.s}, ωⱼ = j{wording.raised(-parameters.decay)}, and the paper’s weights "
        "γⱼ = ωⱼ/(4c′), whatever the sidebar says. "
        "The tent rule keeps up with order-2 Sobol’ points: both fall about like N⁻²."
    )
    for found in _growing(
        _built(family, parameters), ["tent", "sobol2"], integration.FIGURE_2_LAST_M, panel.weights, 2
    ):
        yield _plot(found, note, INTEGRANDS[family].formula, [], "float64’s floor")


def _controls(settings: Settings) -> tuple[str, ...]:
    if callable(settings.integrand) or settings.integrand == "formula":
        return ("integrand", *("formula",) * (settings.integrand == "formula"), "exact", "reach", "seed")
    return ("integrand", *INTEGRANDS[settings.integrand].parameters, "reach", "seed")


TAB = Tab(
    "experiments",
    "Experiments",
    (
        View(
            "integrate",
            "Any integrand",
            (Figure("integration-errors", "Six methods on one integral", draw_errors),),
            _controls,
        ),
        View(
            "paper",
            "The paper’s figures",
            (Figure("paper-figure", "From the paper, computed here", draw_paper),),
            ("panel",),
        ),
    ),
)
