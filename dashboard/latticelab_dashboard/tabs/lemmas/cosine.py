"""The two views of Lemma 1: the cosine coefficients of a chosen function, and its Sobolev and cosine norms."""

import numpy as np
from flint import fmpq_poly

from latticelab import lemmas
from latticelab.lemmas import EXAMPLE_FUNCTIONS, meets_boundary_conditions, parse_polynomial, with_boundary_violation
from latticelab.support import cached
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Figure, View, all_but, integer_alpha
from latticelab_dashboard.plotting.mentions import Reading
from latticelab_dashboard.plotting.palette import GREY, OLIVE, PURPLE, RED, RING
from latticelab_dashboard.plotting.plots import Axis, Caption, Plot, Precise, Series, Table, unit_axis
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements

GRID = np.arange(161) / 160
ALPHAS = range(1, 9)

sharp_bounds = cached(lemmas.sharp_bounds)
check_sharp_constant = cached(lemmas.check_sharp_constant)


def chosen_function(problem: Problem, settings: Settings) -> fmpq_poly:
    """Return the polynomial f that the settings select, with the chosen amount added to f′(0)."""
    alpha = integer_alpha(problem)
    if settings.function == "typed":
        return with_boundary_violation(parse_polynomial(settings.polynomial), settings.violation)
    return with_boundary_violation(EXAMPLE_FUNCTIONS[settings.function].build(alpha), settings.violation)


def function_controls(settings: Settings) -> tuple[str, ...]:
    """Return the keys of the settings that select f."""
    return ("function", "polynomial", "violation") if settings.function == "typed" else ("function", "violation")


def read_function(problem: Problem, settings: Settings) -> list[Reading]:
    """Return the settings that select f, for a figure's `reads`."""
    return list(function_controls(settings))


def _read_alpha_of_function(problem: Problem, settings: Settings) -> list[Reading]:
    """Return α for a saved figure's footer, if the chosen example function depends on α."""
    example = EXAMPLE_FUNCTIONS.get(settings.function)
    return ["alpha"] if example and any(example.build(alpha) != example.build(1) for alpha in ALPHAS) else []


def draw_function(problem: Problem, settings: Settings) -> Plot:
    """Plot f, with a table of its odd derivatives at 0 and 1."""
    f, alpha = chosen_function(problem, settings), integer_alpha(problem)
    ends = lemmas.odd_end_derivatives(f, alpha)
    rows: list[tuple[str | Precise, ...]] = [
        (f"at {end}", *(Precise(values[end]) for values in ends.values())) for end in (0, 1)
    ]
    if alpha == 1:
        note = "At α = 1, the subspace odd-bdry0 has no boundary condition, so this subspace contains f."
    elif meets_boundary_conditions(f, "sob-odd-bdry0", alpha):
        note = (
            f"Every derivative of f whose order is odd and below α = {alpha} is zero at 0 and 1, so f lies in the "
            "subspace odd-bdry0."
        )
    else:
        note = (
            f"The function f is not in the subspace odd-bdry0, because a derivative of odd order below α = {alpha} is "
            "non-zero at 0 or at 1."
        )
    return Plot(
        unit_axis("x"),
        Axis("f(x)", column="f"),
        [Series("f", GRID, lemmas.evaluate_polynomial(f, GRID), PURPLE.line(width=3))],
        caption=Caption(note, r"f^{(\tau)}(0)=f^{(\tau)}(1)=0\quad\text{for odd }\tau<\alpha"),
        tables=[Table(("", *(f"f⁽{wording.superscript(order)}⁾" for order in ends)), rows)] if ends else [],
    )


def draw_decay(problem: Problem, settings: Settings) -> Plot:
    """Plot the cosine coefficients of f, computed from their definition and after α integrations by parts."""
    f, alpha = chosen_function(problem, settings), integer_alpha(problem)
    spectrum, check = lemmas.cosine_spectrum(f, alpha), lemmas.check_by_parts(f, alpha)
    direct, by_parts = check._sides
    k, rest = np.array(lemmas.COMPARED_FREQUENCIES), slice(len(lemmas.COMPARED_FREQUENCIES), None)
    layers = [
        Series("further", spectrum.k[rest], np.abs(spectrum.coefficients[rest]), PURPLE.dots(3), called="direct"),
        Series("direct", k, np.abs(direct.values), PURPLE.dots(), "direct", slope=wording.slope(spectrum.slope)),
        Series(
            "by parts", k, np.abs(by_parts.values), RING.dots(15, hollow=True), by_parts.label, called=by_parts.route
        ),
    ]
    note = (
        "The dots show the cosine coefficients of f. The function f is in the cosine space if the dots follow a slope "
        f"steeper than −(α + ½) = −{alpha + 0.5:g} for large k. The rings show the right side of the formula "
        "above, which comes from integration by parts. This formula "
    )
    note += (
        "is exact here, because the boundary terms vanish in each integration by parts."
        if check.passed
        else "is wrong here, because it omits the boundary terms at 0 and 1, which are not all 0 for this f."
    )
    cosine_or_sine = r"\sin" if alpha % 2 else r"\cos"
    formula = rf"|\tilde f(k)|=\sqrt2(\pi k)^{{-\alpha}}\left|\int f^{{(\alpha)}}(x){cosine_or_sine}(\pi kx)\,dx\right|"
    x, y = Axis("frequency k", log=True), Axis("coefficient |f̃(k)|", log=True)
    return Plot(x, y, layers, caption=Caption(note, formula), checks=[check])


def draw_partial_norms(problem: Problem, settings: Settings) -> Plot:
    """Plot the partial sums of the squared cosine norm of f, and the limit that the lemma's proof predicts."""
    f, alpha = chosen_function(problem, settings), integer_alpha(problem)
    spectrum = lemmas.cosine_spectrum(f, alpha)
    layers = [
        Series("limit", spectrum.k[[0, -1]], spectrum.derivative_norm, GREY.line("dashed"), "from the derivative"),
        Series("partial sums", spectrum.k, spectrum.partial_norms, PURPLE.line(width=3), "partial sums"),
    ]
    note = (
        "The series above is the squared cosine norm of f, without the term for k = 0. The dashed line marks the value "
        "of the formula’s right side. The partial sums of the series "
    )
    if spectrum.converges:
        note += f"converge to {wording.number(spectrum.derivative_norm)}, so f is in the cosine space."
    else:
        note += "diverge, although they may grow slowly at first. Therefore, f is not in the cosine space."
    return Plot(
        Axis("number of terms", log=True, column="terms"),
        Axis("squared cosine norm", log=not spectrum.converges),
        layers,
        caption=Caption(note, r"\sum_{k\ge1}k^{2\alpha}\tilde f(k)^2=\pi^{-2\alpha}\int(f^{(\alpha)})^2"),
        checks=[lemmas.check_cosine_norm(f, alpha)],
    )


def draw_ratios(problem: Problem, settings: Settings) -> Plot:
    """Plot the ratio of the squared Sobolev and cosine norms, for f and for random functions, between its bounds."""
    alpha = integer_alpha(problem)
    ratios, sharp = lemmas.norm_ratios(chosen_function(problem, settings), alpha, settings.seed), sharp_bounds(alpha)
    random, chosen = np.array(ratios.random) / sharp.lowest, ratios.chosen / sharp.lowest
    ends = [-1, len(random) + 1]
    layers = [
        Series("upper", ends, sharp.constant, OLIVE.line("dashed"), f"at most {sharp.constant:.5g}"),
        Series("lower", ends, 1, GREY.line("dashed"), "at least 1"),
        Series("random", np.arange(1, len(random) + 1), random, PURPLE.dots(), "random functions"),
        Series("chosen", 0, chosen, RED.dots(16), "your f"),
    ]
    scale = f"π{wording.superscript(2 * alpha)}"
    note = (
        "Each dot shows the squared Sobolev norm of a function divided by its squared cosine norm, in units of "
        f"{scale}. If a function has the integral 0 and lies in the subspace odd-bdry0, its dot lies between the "
        "dashed lines. So the two norms are equivalent for these functions. "
    )
    if chosen:
        note += f"The red dot, at {wording.number(chosen, 6)}, belongs to your function f minus the integral of f."
    else:
        note += "Your function f is not in odd-bdry0, so its cosine norm is infinite and its ratio is 0."
    formula = r"\pi^{2\alpha}\le\Vert f\Vert^2_{\mathrm{sob}}/\Vert f\Vert^2_{\mathrm{cos}}\le C_\alpha\pi^{2\alpha}"
    y = Axis(f"ratio of squared norms / {scale}")
    return Plot(Axis("function", whole=True), y, layers, caption=Caption(note, formula), checks=[ratios.check])


def draw_constants(problem: Problem, settings: Settings) -> Plot:
    """Plot two lower bounds on the ratio of the squared norms against α: the paper's, and the best for mean 0."""
    alpha = integer_alpha(problem)
    best, _, paper = zip(*map(sharp_bounds, ALPHAS), strict=True)
    ratio = lemmas.norm_ratio(chosen_function(problem, settings), alpha)
    layers = [
        Series("paper", ALPHAS, paper, OLIVE, "the paper’s lower bound"),
        Series("sharp", ALPHAS, best, GREY, "the best bound if the integral is 0", called="the best possible"),
        Series("chosen", alpha, ratio, RED.dots(16), "your f"),
    ]
    note = (
        "The curves are lower bounds on the squared Sobolev norm divided by the squared cosine norm. The paper’s "
        "bound, from the formula above, cannot exceed 1, because constant functions have the ratio 1. For functions "
        f"with integral 0, the best lower bound at α = {alpha} is "
        f"{wording.number(best[alpha - 1] / paper[alpha - 1])} times as large as the paper’s bound."
    )
    note += "" if ratio else " Your function f is not in odd-bdry0, so the plot has no dot for f."
    formula = r"\Vert f\Vert^2_{\mathrm{cos}}\le(1+\pi^{-2\alpha})\Vert f\Vert^2_{\mathrm{sob}}"
    x, y = Axis("α", whole=True), Axis("ratio of squared norms", log=True)
    return Plot(x, y, layers, caption=Caption(note, formula), checks=[check_sharp_constant(alpha)])


VIEWS = (
    View(
        "cosine",
        "Lemma 1: cosine series",
        (
            Figure("function", "The function f", draw_function, reads=(read_function, _read_alpha_of_function)),
            Figure("cosine-decay", "The cosine coefficients", draw_decay, reads=(read_function, "alpha")),
            Figure("cosine-norm", "The cosine norm", draw_partial_norms, reads=(read_function, "alpha")),
        ),
        function_controls,
        ignores=all_but("alpha"),
        statement=statements.LEMMA_1,
    ),
    View(
        "norms",
        "Lemma 1: norms",
        (
            Figure("ratios", "The ratio of the two norms", draw_ratios, reads=(read_function, "alpha", "seed")),
            Figure("constants", "Lower bounds on the ratio", draw_constants, reads=(read_function, "alpha")),
        ),
        lambda settings: (*function_controls(settings), "seed"),
        ignores=all_but("alpha"),
        statement=statements.LEMMA_1,
    ),
)
