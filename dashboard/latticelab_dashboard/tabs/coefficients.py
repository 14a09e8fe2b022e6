"""The Coefficients tab: the Fourier coefficients c^φ and c^sym of the transformed Sobolev kernels.

Each view has one figure for each rule that has a cosine series. The functions that draw them take the rule first.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from latticelab.error import (
    RULES_WITH_SERIES,
    bounding_criterion,
    coefficient_bound,
    cosine_series,
    fitted_slope,
    fourier_coefficients,
    partial_series,
)
from latticelab.spaces import centred_kernel, default_space
from latticelab.support import Floats, cached
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure, Tab, View, all_but, integer_alpha
from latticelab_dashboard.plotting.mentions import Reading
from latticelab_dashboard.plotting.palette import GREY, OTHERS, RING, RULE_LOOKS, SEQUENTIAL
from latticelab_dashboard.plotting.plots import Axis, Caption, Cells, Plot, Scale, Series, cell_axis, unit_axis
from latticelab_dashboard.plotting.rule_styles import RULE_STYLES, series_formulas
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements

# The highest frequency that is computed, that the matrix shows, and that is checked by quadrature.
SIZE, MATRIX_SIZE, QUADRATURE_SIZE = 48, 12, 6
FREQUENCIES = np.arange(1.0, SIZE + 1)
SLICE_GRID = np.arange(401) / 400
K_AXIS = Axis("frequency k", log=True, span=(0.75, 80))

coefficients = cached(fourier_coefficients)


def _size_axis(rule: str) -> Axis:
    return Axis(f"|{cosine_series(rule).symbol}(k, ℓ)|", log=True, column="|c(k, ℓ)|")


def _describe_zeros(values: Floats) -> str:
    k, m = np.indices(values.shape)
    if values.all():
        return "No coefficient is 0."
    if np.array_equal(values == 0, k != m):
        return "All coefficients off the diagonal are 0."
    where = ", where k + ℓ is odd," if np.array_equal(values == 0, (k + m) % 2 == 1) else ""
    return f"The coefficients in the empty cells{where} are 0."


def draw_matrix(rule: str, problem: Problem, settings: Settings) -> Plot:
    """Plot the first coefficients c(k, ℓ) as a matrix of coloured cells."""
    alpha = integer_alpha(problem)
    values = coefficients(rule, alpha, SIZE)[:MATRIX_SIZE, :MATRIX_SIZE]
    scale = Scale.of_sizes(f"{cosine_series(rule).symbol}(k, ℓ)", values, SEQUENTIAL)._replace(column="c(k, ℓ)")
    note = (
        f"The cells show the Fourier coefficients of the kernel K after {RULE_STYLES[rule].transformation}, for "
        f"{wording.the_space(default_space(rule, alpha))} at α = {alpha}. The lowest frequencies have the largest "
        f"coefficients. {_describe_zeros(values)}"
    )
    x, y = cell_axis("frequency k", MATRIX_SIZE), cell_axis("frequency ℓ", MATRIX_SIZE)
    caption = Caption(note, series_formulas(rule).expansion)
    return Plot(x, y, [Cells("coefficients", values, scale)], square=True, caption=caption)


def _decay_caption(rule: str, alpha: int, ratio: float) -> Caption:
    """Compare the coefficients with their bound. `ratio` is the largest quotient of a coefficient and its bound."""
    theorem, criterion = cosine_series(rule).theorem, bounding_criterion(rule, default_space(rule, alpha), alpha)
    note = (
        f"The markers show the non-zero Fourier coefficients of the kernel after {RULE_STYLES[rule].transformation}, "
        "for one fixed ℓ and for ℓ = k. "
    )
    if 0.995 < ratio <= 1 + 1e-12:
        note += "Some coefficients are within 1% of their bound (dashed), but none exceeds it. "
    else:
        note += f"The largest ratio of a coefficient to its bound (dashed) is {wording.number(ratio)}. "
    if criterion and criterion.theorem:
        note += f"The proof of {theorem} uses this bound."
    elif ratio > 1 + 1e-12:
        note += f"Some coefficients exceed the bound, because {theorem} needs a smoother kernel than at α = {alpha}."
    else:
        note += f"{theorem} does not cover α = {alpha}, so the bound is shown only for comparison."
    return Caption(note, series_formulas(rule).bound)


def draw_decay(rule: str, problem: Problem, settings: Settings) -> Plot:
    """Plot the sizes of the coefficients along one row and along the diagonal, with the theorem's bounds."""
    alpha, look = integer_alpha(problem), RULE_LOOKS[rule]
    values = np.abs(coefficients(rule, alpha, SIZE))
    row, diagonal = values[settings.row - 1], values.diagonal()
    row_bound, diagonal_bound = (coefficient_bound(rule, alpha, FREQUENCIES, m) for m in (settings.row, FREQUENCIES))
    layers = [
        Series("row bound", FREQUENCIES, row_bound, GREY.line("dashed"), "bound", called="bound on the row"),
        Series("diagonal bound", FREQUENCIES, diagonal_bound, GREY.line("dashed"), called="bound on the diagonal"),
        Series("row", FREQUENCIES, row, look.dots(), f"ℓ = {settings.row}"),
        Series("diagonal", FREQUENCIES, diagonal, look.dots(hollow=True), "ℓ = k"),
    ]
    ratio = max((row / row_bound).max(), (diagonal / diagonal_bound).max())
    return Plot(K_AXIS, _size_axis(rule), layers, caption=_decay_caption(rule, alpha, ratio))


def _compared_alphas(problem: Problem) -> tuple[int, ...]:
    """Return four increasing values of α. They include the current α if that is an integer."""
    return 1, 2, int(problem.alpha) if problem.alpha in (3, 5, 6, 7) else 4, 8


def _read_alphas(problem: Problem, settings: Settings) -> list[Reading]:
    return [mentions.setting("alpha", ", ".join(map(str, _compared_alphas(problem))))]


def draw_saturation(problem: Problem, settings: Settings) -> Plot:
    """Plot c^φ(k, k) at odd k for several α, to show that its rate of decay stops improving at α = 2."""
    k, layers = FREQUENCIES[::2], []
    for index, (alpha, look) in enumerate(zip(_compared_alphas(problem), OTHERS, strict=True)):
        values = coefficients("tent", alpha, SIZE).diagonal()[::2]
        slope = wording.slope(fitted_slope(k[4:], values[4:]))
        # The curves for α ≥ 2 overlap, so the later ones are thinner and dashed.
        line = look.line("dashed" if index > 1 else "solid", 4.5 - index)
        layers.append(Series(f"alpha {index}", k, values, line, f"α = {alpha}", slope=slope))
    caption = Caption(
        "For every α ≥ 2, the coefficients c^φ(k, k) decay like k⁻⁴, because the tent transformation φ has a kink. In "
        "the Sobolev space, the error of the tent rule with N points therefore decays at best like N⁻², however large "
        "α is (Remark 3 of the paper).",
        r"c^\phi(k,k)=O(k^{-4})\quad\text{for all }\alpha\ge2",
    )
    x, y = K_AXIS._replace(label="odd frequency k"), Axis("c^φ(k, k)", log=True, column="c(k, k)")
    return Plot(x, y, layers, caption=caption)


def draw_quadrature(rule: str, problem: Problem, settings: Settings) -> Plot:
    """Plot the first non-zero coefficients with k ≤ ℓ twice: from their closed form, and by quadrature."""
    alpha = integer_alpha(problem)
    closed, integrated = (coefficients(rule, alpha, QUADRATURE_SIZE, method) for method in ("closed", "quadrature"))
    k, m = np.nonzero(np.triu((closed != 0) | (integrated != 0)))
    places, names = np.arange(1, len(k) + 1), [f"{a + 1},{b + 1}" for a, b in zip(k, m, strict=True)]
    layers = [
        Series("closed form", places, np.abs(closed[k, m]), RULE_LOOKS[rule].dots(7), "exact formula"),
        Series("quadrature", places, np.abs(integrated[k, m]), RING, "quadrature"),
    ]
    note = (
        f"The first non-zero Fourier coefficients of the kernel K after {RULE_STYLES[rule].transformation} are "
        "computed twice: by their exact formula, and by numerical integration (quadrature). "
    )
    if gap := (np.abs(closed - integrated)[k, m] / np.maximum(np.abs(closed), np.abs(integrated))[k, m]).max():
        note += f"The largest relative difference between the two results is {wording.number(gap, 2)}."
    else:
        note += "The two results agree in all digits that the computer stores (about 16)."
    x = Axis("frequencies k, ℓ", whole=True, names=names)
    return Plot(x, _size_axis(rule), layers, caption=Caption(note, series_formulas(rule).integral))


def draw_partial_sum(rule: str, problem: Problem, settings: Settings) -> Plot:
    """Plot a slice of the transformed kernel, and a partial sum of its cosine series."""
    alpha, terms, y = integer_alpha(problem), settings.terms, settings.y
    kernel = centred_kernel(SLICE_GRID, y, default_space(rule, alpha), alpha, rule)
    series = partial_series(rule, alpha, coefficients(rule, alpha, SIZE)[:terms, :terms], SLICE_GRID, y)
    label, released_name = f"partial sum over k, ℓ ≤ {terms}", f"the series to k, ℓ = {terms}"
    layers = [
        Series("kernel", SLICE_GRID, kernel, GREY.line(width=5), "transformed kernel", called="the kernel"),
        Series("series", SLICE_GRID, series, RULE_LOOKS[rule].line(), label, called=released_name),
    ]
    note = (
        f"The grey curve is the kernel after {RULE_STYLES[rule].transformation}, minus 1, at y = {y:g}. The coloured "
        "curve is a partial sum of the series above. "
    )
    if (gap := np.abs(series - kernel).max() / np.abs(kernel).max()) > 1e-13:
        note += (
            f"The largest difference between the curves is {wording.factor(100 * gap)}% of the grey curve’s largest "
            "absolute value."
        )
    else:
        note += "The curves agree up to rounding errors."
    return Plot(unit_axis("x"), Axis("K − 1"), layers, caption=Caption(note, series_formulas(rule).expansion))


def _for_each_rule(key: str, title: str, draw: Callable[[str, Problem, Settings], Plot], *reads: str) -> list[Figure]:
    """Return one figure for each rule with a cosine series. The title contains {symbol}, for c^φ or c^sym."""
    return [
        Figure(
            f"{rule}-{key}",
            title.format(symbol=cosine_series(rule).symbol),
            partial(draw, rule),
            reads=("alpha", *reads),
        )
        for rule in RULES_WITH_SERIES
    ]


_view = partial(View, ignores=all_but("alpha"), statement=statements.BOTH_SERIES)
_SATURATION = Figure("saturation", "c^φ for several α", draw_saturation, reads=(_read_alphas,))

TAB = Tab(
    "coefficients",
    "Coefficients",
    (
        _view("maps", "Fourier coefficients", _for_each_rule("map", "The coefficients {symbol}", draw_matrix)),
        _view(
            "decay", "Decay", [*_for_each_rule("decay", "Decay of {symbol}", draw_decay, "row"), _SATURATION], ("row",)
        ),
        _view(
            "quadrature",
            "Check by quadrature",
            _for_each_rule("quadrature", "{symbol} computed in two ways", draw_quadrature),
        ),
        _view(
            "series",
            "Partial sums",
            _for_each_rule("series", "The series with coefficients {symbol}", draw_partial_sum, "terms", "y"),
            ("terms", "y"),
        ),
    ),
)
