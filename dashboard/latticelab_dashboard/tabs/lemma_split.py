"""Experiments on Lemma 2: a polynomial as a periodic function plus a few cosines."""

from fractions import Fraction

import numpy as np

from latticelab import lemmas
from latticelab.error import fitted_slope
from latticelab.files import parse_numbers
from latticelab.lemmas import Decomposition
from latticelab.support import cached
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.layout import Figure, View
from latticelab_dashboard.figures.palette import GREY, OLIVE, PURPLE, SEQUENTIAL
from latticelab_dashboard.figures.plots import Axis, Caption, Cells, Plot, Scale, Series, cell_axis, unit_axis
from latticelab_dashboard.model.problem import Problem
from latticelab_dashboard.model.settings import Settings

GRID = np.arange(161) / 160
FREQUENCIES = sorted({round(2 ** (step / 4)) for step in range(41)})
CONTROLS = ("split_q", "split_a", "floats", "printed")

matrix_and_condition = cached(lemmas.matrix_and_condition)


def _decomposition(settings: Settings) -> Decomposition:
    a = parse_numbers(settings.split_a) + [Fraction(0)] * lemmas.MAX_Q
    return Decomposition(a[: settings.split_q + 1], settings.printed, settings.floats)


def draw_parts(problem: Problem, settings: Settings) -> Plot:
    f, g1, g2 = _decomposition(settings).derivatives(GRID, 0)
    layers = [
        Series("f", GRID, f, GREY.line(width=4), "f"),
        Series("g1", GRID, g1, PURPLE.line(width=3), "g₁"),
        Series("g2", GRID, g2, OLIVE.line("dashed"), "g₂"),
    ]
    note = (
        f"g₂ is a sum of {settings.split_q + 1} half-period cosine{'s' * (settings.split_q > 0)}, so it lies in cos. "
    )
    note += "If the rest, g₁, has no jumps, it lies in kor."
    formula = r"f=\sum a_kb_{2k+1}=g_1+g_2,\quad g_2=-\sum\frac{c_k}{2}\cos(\pi(2k+1)x)"
    return Plot(unit_axis("x"), Axis("value"), layers, caption=Caption(note, formula))


def draw_extensions(problem: Problem, settings: Settings) -> Plot:
    decomposition, order, last = _decomposition(settings), settings.derivative, 2 * settings.split_q + 1
    f, g1, _ = decomposition.derivatives(GRID, order)
    x, mark = np.r_[GRID, GRID + 1], f"⁽{wording.raised(order)}⁾" * (order > 0)
    layers = [
        Series("f", x, np.tile(f, 2), GREY.line(width=4), "f" + mark),
        Series("g1", x, np.tile(g1, 2), PURPLE.line(width=3), "g₁" + mark),
    ]
    jumps = decomposition.jumps([order])
    note = f"At x = 1, f{mark} jumps by {wording.number(-jumps.f[0])} and g₁{mark} by {wording.number(-jumps.g1[0])}. "
    note += f"The lemma removes the jumps up to τ = {last}."
    return Plot(
        Axis("x"),
        Axis("periodic extension"),
        layers,
        caption=Caption(note, r"f^{(\tau)}(\{x\}),\qquad g_1^{(\tau)}(\{x\})"),
    )


def draw_jumps(problem: Problem, settings: Settings) -> Plot:
    decomposition = _decomposition(settings)
    orders, (f, g1, _) = np.array(decomposition.orders), decomposition.jumps(decomposition.orders)
    log = bool(np.abs(g1).max() > 1e3 * np.abs(f).max())
    layers = [
        Series("f", orders, np.abs(f), GREY.dots(17, hollow=True), "f"),
        Series("g1", orders, np.abs(g1), PURPLE.dots(10), "g₁"),
    ]
    note = "Every jump of g₁ is 0."
    if settings.printed and settings.split_q:
        note = "With k as the row of V, the printed Vc = a leaves jumps; the proof goes through with Vᵀc = a."
    elif settings.floats:
        note = (
            f"Float64 leaves jumps of up to {wording.number(np.abs(g1).max())}; it passes if half its digits survive."
        )
    return Plot(
        Axis("derivative τ", whole=True),
        Axis("|jump|", log),
        layers,
        caption=Caption(
            note + " Zeros are left out." * log, r"g_1^{(\tau)}(1)-g_1^{(\tau)}(0)=0\quad\text{for }\tau\le2q+1"
        ),
        checks=[decomposition.check()],
    )


def draw_fourier(problem: Problem, settings: Settings) -> Plot:
    layers, tail = [], slice(-12, None)
    sizes = _decomposition(settings).fourier_sizes(FREQUENCIES)
    for name, label, values, look in zip(("f", "g1"), ("f", "g₁"), sizes, (GREY, PURPLE), strict=True):
        slope = wording.slope(fitted_slope(FREQUENCIES[tail], values[tail]))
        layers.append(Series(name, FREQUENCIES, values, look, f"{label}, {slope}"))
    note = "Each pair of jumps removed steepens the fall by 2. "
    note += f"With none left up to τ = {2 * settings.split_q + 1}, the slope is −{2 * settings.split_q + 3}."
    note += " Here the solution is inexact or of the other system, and a jump that is left takes over." * (
        settings.floats or (settings.printed and settings.split_q > 0)
    )
    formula = r"\hat g_1(h)=\int_0^1g_1(x)\,e^{-2\pi ihx}dx"
    return Plot(Axis("h", log=True), Axis("|Fourier coefficient|", log=True), layers, caption=Caption(note, formula))


def draw_matrix(problem: Problem, settings: Settings) -> Plot:
    values, condition = matrix_and_condition(settings.split_q)
    x, y = (cell_axis(label, len(values), first=0) for label in ("column l", "row k"))
    note = f"Its condition number in the 2-norm is {wording.number(condition)}"
    note += ", past what float64 can resolve." if condition > 2**53 else "; raise q and watch it pass 10¹⁶."
    return Plot(
        x,
        y,
        [Cells("V", values, Scale.of_sizes("V", values, SEQUENTIAL), first=0)],
        square=True,
        caption=Caption(
            note + " The colour shows an entry’s size.",
            r"V_{kl}=(-\pi^2(2k+1)^2)^l,\qquad " + ("Vc=a" if settings.printed else "V^Tc=a"),
        ),
        checks=[_decomposition(settings).check()],
    )


VIEWS = (
    View(
        "split",
        "Lemma 2",
        (
            Figure("parts", "f split in two", draw_parts),
            Figure("extensions", "Repeated with period 1", draw_extensions),
            Figure("jumps", "The jumps at the seam", draw_jumps),
        ),
        (*CONTROLS, "derivative"),
    ),
    View(
        "system",
        "Its matrix",
        (
            Figure("fourier-decay", "Without jumps, the coefficients fall fast", draw_fourier),
            Figure("vandermonde", "The Vandermonde matrix", draw_matrix),
        ),
        CONTROLS,
    ),
)
