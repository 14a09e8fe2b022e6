"""Experiments on Lemma 1: the cosine coefficients of a function, and its two norms."""

import numpy as np
from flint import fmpq_poly

from latticelab import lemmas
from latticelab.lemmas import GALLERY, meets_conditions, parse_polynomial, violated
from latticelab.support import cached
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.layout import Figure, View, whole_alpha
from latticelab_dashboard.figures.palette import GREY, OLIVE, PURPLE, RED, RING
from latticelab_dashboard.figures.plots import Axis, Caption, Plot, Series, Table, unit_axis
from latticelab_dashboard.model.problem import Problem
from latticelab_dashboard.model.settings import Settings

GRID = np.arange(161) / 160
ALPHAS = range(1, 9)

sharp_bounds = cached(lemmas.sharp_bounds)
check_sharp_constant = cached(lemmas.check_sharp_constant)


def chosen_function(problem: Problem, settings: Settings) -> fmpq_poly:
    alpha = whole_alpha(problem)
    return violated(
        parse_polynomial(settings.polynomial)
        if settings.function == "typed"
        else GALLERY[settings.function].build(alpha),
        settings.violation,
    )


def function_controls(settings: Settings) -> tuple[str, ...]:
    return ("function", *("polynomial",) * (settings.function == "typed"), "violation")


def draw_function(problem: Problem, settings: Settings) -> Plot:
    f, alpha = chosen_function(problem, settings), whole_alpha(problem)
    ends = lemmas.odd_end_derivatives(f, alpha)
    rows = [(f"at {end}", *(wording.number(values[end], 2) for values in ends.values())) for end in (0, 1)]
    note = "At α = 1 the lemma asks nothing of the ends."
    if alpha > 1:
        meets = meets_conditions(f, "sob-odd-bdry0", alpha)
        note = f"The odd derivatives below α = {alpha} " + ("vanish at both ends." if meets else "do not all vanish.")
    return Plot(
        unit_axis("x"),
        Axis("f"),
        [Series("f", GRID, lemmas.values_at(f, GRID), PURPLE.line(width=3))],
        caption=Caption(note, r"f^{(\tau)}(0)=f^{(\tau)}(1)=0\quad\text{for odd }\tau<\alpha"),
        tables=[Table(("", *(f"f⁽{wording.raised(order)}⁾" for order in ends)), rows)],
    )


def draw_decay(problem: Problem, settings: Settings) -> Plot:
    f, alpha = chosen_function(problem, settings), whole_alpha(problem)
    spectrum, check = lemmas.spectrum(f, alpha), lemmas.check_by_parts(f, alpha)
    direct, by_parts = check._sides
    k, rest = np.array(lemmas.COMPARED), slice(len(lemmas.COMPARED), None)
    layers = [
        Series("further", spectrum.k[rest], np.abs(spectrum.coefficients[rest]), PURPLE.dots(3)),
        Series("direct", k, np.abs(direct.values), PURPLE.dots(), f"direct, {wording.slope(spectrum.slope)}"),
        Series("by parts", k, np.abs(by_parts.values), RING.dots(15, hollow=True), by_parts.route),
    ]
    note = f"A finite norm needs a slope steeper than −{alpha + 0.5:g}. Zeros are left out."
    formula = r"\tilde f(k)=\sqrt2(-\pi k)^{-\alpha}\int_0^1f^{(\alpha)}(x)\,\mathrm{cs}_\alpha(\pi kx)\,dx"
    return Plot(
        Axis("k", log=True),
        Axis("|cosine coefficient|", log=True),
        layers,
        caption=Caption(note, formula),
        checks=[check],
    )


def draw_partial_norms(problem: Problem, settings: Settings) -> Plot:
    f, alpha = chosen_function(problem, settings), whole_alpha(problem)
    spectrum = lemmas.spectrum(f, alpha)
    layers = [
        Series("limit", spectrum.k[[0, -1]], spectrum.derivative_norm, GREY.line("dashed"), "the right side"),
        Series("partial sums", spectrum.k, spectrum.partial_norms, PURPLE.line(width=3), "partial sums"),
    ]
    note = "The sums grow without end, so f is not in cos."
    if spectrum.converges:
        note = f"The sums settle at {wording.number(spectrum.derivative_norm, 4)}, so f is in cos."
    return Plot(
        Axis("terms", log=True),
        Axis("squared cosine norm", log=True),
        layers,
        caption=Caption(note, r"\sum_{k\ge1}k^{2\alpha}\tilde f(k)^2=\pi^{-2\alpha}\int_0^1(f^{(\alpha)})^2"),
        checks=[lemmas.check_norm(f, alpha)],
    )


def draw_ratios(problem: Problem, settings: Settings) -> Plot:
    alpha = whole_alpha(problem)
    ratios, sharp = lemmas.norm_ratios(chosen_function(problem, settings), alpha, settings.seed), sharp_bounds(alpha)
    random, ends = np.array(ratios.random) / sharp.lowest, [-1, len(ratios.random) + 1]
    layers = [
        Series("upper", ends, sharp.constant, OLIVE.line("dashed"), f"C = {sharp.constant:.9g}"),
        Series("lower", ends, 1, GREY.line("dashed"), "1"),
        Series("random", np.arange(1, len(random) + 1), random, PURPLE.dots(), "random functions with flat ends"),
        Series("chosen", 0, ratios.chosen / sharp.lowest, RED.dots(16), "your f"),
    ]
    ratio = wording.number(ratios.chosen / sharp.lowest, 6)
    note = f"Less its mean, your f has the ratio {ratio}, within the sharp constants."
    if ratios.chosen == 0:
        note = "Your f has no finite cosine norm, so its ratio is 0 and no constant can bound it from below."
    formula = r"\pi^{2\alpha}\le\Vert f\Vert^2_{\mathrm{sob}}/\Vert f\Vert^2_{\cos}\le C_\alpha\pi^{2\alpha}"
    y = Axis(f"ratio of squared norms / π{wording.raised(2 * alpha)}")
    return Plot(Axis("function", whole=True), y, layers, caption=Caption(note, formula), checks=[ratios.check])


def draw_constants(problem: Problem, settings: Settings) -> Plot:
    alpha = whole_alpha(problem)
    lowest, _, paper = zip(*map(sharp_bounds, ALPHAS), strict=True)
    layers = [
        Series("paper", ALPHAS, paper, OLIVE, "the paper’s lower bound"),
        Series("sharp", ALPHAS, lowest, GREY, "the sharp one"),
        Series("chosen", alpha, lemmas.norm_ratio(chosen_function(problem, settings), alpha), RED.dots(16), "your f"),
    ]
    gap = wording.number(lowest[alpha - 1] / paper[alpha - 1])
    note = "The paper’s bound also covers constants, whose ratio is 1. "
    note += f"With mean 0, the ratio is at least {gap} times that bound."
    return Plot(
        Axis("α", whole=True),
        Axis("ratio of squared norms", log=True),
        layers,
        caption=Caption(note, r"\Vert f\Vert^2_{\cos}\le(1+\pi^{-2\alpha})\Vert f\Vert^2_{\mathrm{sob}}"),
        checks=[check_sharp_constant(alpha)],
    )


VIEWS = (
    View(
        "cosine",
        "Lemma 1",
        (
            Figure("function", "The function and its ends", draw_function),
            Figure("cosine-decay", "Its cosine coefficients", draw_decay),
            Figure("cosine-norm", "Its cosine norm", draw_partial_norms),
        ),
        function_controls,
    ),
    View(
        "norms",
        "Two norms",
        (
            Figure("ratios", "The two norms are nearly proportional", draw_ratios),
            Figure("constants", "The paper’s bound and the sharp one", draw_constants),
        ),
        lambda settings: (*function_controls(settings), "seed"),
    ),
)
