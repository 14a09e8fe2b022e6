"""The Coefficients tab: c^φ and c^sym, how they decay, and that they are right."""

from collections.abc import Callable
from functools import partial

import numpy as np

from latticelab.error import TRANSFORMS, coefficient_bound, fitted_slope, fourier_coefficients, partial_series
from latticelab.spaces import centred_kernel, default_space
from latticelab.support import cached
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.layout import Figure, Tab, View, whole_alpha
from latticelab_dashboard.figures.palette import GREY, OTHERS, RING, RULE_LOOKS, SEQUENTIAL
from latticelab_dashboard.figures.plots import Axis, Caption, Cells, Plot, Scale, Series, cell_axis, unit_axis
from latticelab_dashboard.model.problem import Problem
from latticelab_dashboard.model.settings import Settings

SIZE, MAP_SIZE, COMPARED_SIZE = 48, 12, 6
FREQUENCIES = np.arange(1.0, SIZE + 1)
SLICE = np.arange(401) / 400
K_AXIS = Axis("k", log=True, span=(0.75, 80))
NAMES = {"tent": "c^φ", "symmetrized": "c^sym"}
SERIES = {
    "tent": r"K(\phi(x),\phi(y))-1=\pi^{-4}\sum c^\phi(k,\ell)\cos(2\pi kx)\cos(2\pi\ell y)",
    "symmetrized": r"\mathrm{sym}[K]-1=(2\pi)^{-2\alpha}\sum c^{\mathrm{sym}}(k,\ell)\cos(2\pi kx)\cos(2\pi\ell y)",
}
BOUNDS = {
    "tent": r"c^\phi(k,\ell)\le58/(3k^2\ell^2)\quad(\alpha=2)",
    "symmetrized": r"c^{\mathrm{sym}}(k,\ell)\le6/(k\ell)^\alpha",
}

coefficients = cached(fourier_coefficients)


def draw_map(rule: str, problem: Problem, settings: Settings) -> Plot:
    alpha = whole_alpha(problem)
    values = coefficients(rule, alpha, SIZE)[:MAP_SIZE, :MAP_SIZE]
    pattern = "Only the diagonal is non-zero."
    if values[0, 2]:
        pattern = "It is 0 where k + ℓ is odd." if rule == "tent" else "Each is 4/(kℓ)^α, or 6/k^2α on the diagonal."
    note = f"For {default_space(rule, alpha)} at α = {alpha}. {pattern} Hover for the values."
    layers = [Cells("coefficients", values, Scale.of_sizes(NAMES[rule], values, SEQUENTIAL))]
    return Plot(
        cell_axis("k", MAP_SIZE), cell_axis("ℓ", MAP_SIZE), layers, square=True, caption=Caption(note, SERIES[rule])
    )


def draw_decay(rule: str, problem: Problem, settings: Settings) -> Plot:
    alpha, look = whole_alpha(problem), RULE_LOOKS[rule]
    values = np.abs(coefficients(rule, alpha, SIZE))
    bound, row = partial(coefficient_bound, rule, alpha, FREQUENCIES), values[settings.row - 1]
    layers = [
        Series("row bound", FREQUENCIES, bound(settings.row), GREY.line("dashed"), "bound"),
        Series("diagonal bound", FREQUENCIES, bound(FREQUENCIES), GREY.line("dashed")),
        Series("row", FREQUENCIES, row, look.dots(), f"ℓ = {settings.row}"),
        Series("diagonal", FREQUENCIES, values.diagonal(), look.dots(hollow=True), "ℓ = k"),
    ]
    share = (values / coefficient_bound(rule, alpha, FREQUENCIES, FREQUENCIES[:, None])).max()
    note = f"The largest coefficient up to {SIZE} is {share:.1%} of the bound; zeros are left out."
    note += " The paper states this bound for α = 2 only." * (rule == "tent" and alpha != 2)
    return Plot(K_AXIS, Axis(f"|{NAMES[rule]}|", log=True), layers, caption=Caption(note, BOUNDS[rule]))


def draw_saturation(problem: Problem, settings: Settings) -> Plot:
    alphas, layers = sorted({1, 2, 4, 8} if problem.alpha not in (3, 5, 6, 7) else {1, 2, int(problem.alpha), 8}), []
    for index, (alpha, look) in enumerate(zip(alphas, OTHERS, strict=True)):
        k, values = FREQUENCIES[::2], coefficients("tent", alpha, SIZE).diagonal()[::2]
        label = f"α = {alpha}, {wording.slope(fitted_slope(k[4:], values[4:]))}"
        layers.append(
            Series(f"alpha {index}", k, values, look.line("dashed" if index > 1 else "solid", 4.5 - index), label)
        )
    note = "From α = 2 on, the curves fall alike: the fold’s kink sets the rate, so the tent rule stays at N⁻²."
    formula = r"c^\phi(k,k)\propto k^{-4}\quad\text{for all }\alpha\ge2"
    return Plot(K_AXIS._replace(label="odd k"), Axis("c^φ(k, k)", log=True), layers, caption=Caption(note, formula))


def draw_quadrature(rule: str, problem: Problem, settings: Settings) -> Plot:
    alpha = whole_alpha(problem)
    closed, integrated = (coefficients(rule, alpha, COMPARED_SIZE, method) for method in ("closed", "quadrature"))
    k, m = np.nonzero(np.triu((closed != 0) | (integrated != 0)))
    place, names = np.arange(1, len(k) + 1), [f"{a + 1},{b + 1}" for a, b in zip(k, m, strict=True)]
    gap = (np.abs(closed - integrated)[k, m] / np.maximum(np.abs(closed), np.abs(integrated))[k, m]).max()
    layers = [
        Series("closed form", place, np.abs(closed[k, m]), RULE_LOOKS[rule].dots(7), "closed form"),
        Series("quadrature", place, np.abs(integrated[k, m]), RING, "quadrature"),
    ]
    agreement = f"differ by at most {wording.number(gap, 2)}, relative" if gap else "agree in every digit of float64"
    note = f"The formula and a Gauss rule on the kernel itself {agreement}. The other pairs are 0 in both."
    formula = wording.COEFFICIENT_INTEGRALS[rule]
    return Plot(
        Axis("k, ℓ", whole=True, names=names), Axis(NAMES[rule], log=True), layers, caption=Caption(note, formula)
    )


def draw_series(rule: str, problem: Problem, settings: Settings) -> Plot:
    alpha = whole_alpha(problem)
    kernel = centred_kernel(SLICE, settings.y, default_space(rule, alpha), alpha, rule)
    series = partial_series(
        rule, alpha, coefficients(rule, alpha, SIZE)[: settings.terms, : settings.terms], SLICE, settings.y
    )
    layers = [
        Series("kernel", SLICE, kernel, GREY.line(width=5), "the kernel"),
        Series("series", SLICE, series, RULE_LOOKS[rule].line(), f"the series to k, ℓ = {settings.terms}"),
    ]
    gap = np.abs(series - kernel).max() / np.abs(kernel).max()
    distance = f"off by {wording.number(gap, 2)} of its size" if gap > 1e-13 else "the kernel, to float64’s rounding"
    note = f"On the slice y = {settings.y:g} the sum so far is {distance}. Add terms to close the gap."
    return Plot(unit_axis("x"), Axis("K − 1"), layers, caption=Caption(note, SERIES[rule]))


def _for_both(key: str, title: str, draw: Callable[[str, Problem, Settings], Plot]) -> tuple[Figure, ...]:
    return tuple(Figure(f"{rule}-{key}", title.format(NAMES[rule]), partial(draw, rule)) for rule in TRANSFORMS)


TAB = Tab(
    "coefficients",
    "Coefficients",
    (
        View("maps", "Values", _for_both("map", "The coefficients {}", draw_map)),
        View(
            "decay",
            "Decay",
            (
                *_for_both("decay", "{} against its bound", draw_decay),
                Figure("saturation", "More smoothness does not help c^φ", draw_saturation),
            ),
            ("row",),
        ),
        View("quadrature", "Against quadrature", _for_both("quadrature", "{} in two ways", draw_quadrature)),
        View("series", "Rebuilding the kernel", _for_both("series", "The series of {}", draw_series), ("terms", "y")),
    ),
)
