"""The two views of Lemma 2, which split a polynomial f into a periodic function g₁ and a sum g₂ of a few cosines.

The jump of a function is the difference between its values at 1 and 0. The cosines are chosen to have the same jumps
as f and its even derivatives, which leads to a linear system with a Vandermonde matrix.
"""

from fractions import Fraction

import numpy as np

from latticelab import lemmas
from latticelab.error import fitted_slope
from latticelab.exact import rational
from latticelab.files import parse_numbers
from latticelab.lemmas import Decomposition
from latticelab.spaces import bernoulli
from latticelab.support import Floats, cached
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import SIDEBAR, Figure, View
from latticelab_dashboard.plotting.mentions import Reading
from latticelab_dashboard.plotting.palette import GREY, OLIVE, PURPLE, RING, SEQUENTIAL
from latticelab_dashboard.plotting.plots import Axis, Caption, Cells, Plot, Scale, Series, cell_axis, unit_axis
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements

GRID = np.arange(161) / 160
FREQUENCIES = sorted({round(2 ** (step / 4)) for step in range(41)})

matrix_and_condition = cached(lemmas.vandermonde_matrix_and_condition)


def _controls(settings: Settings) -> tuple[str, ...]:
    function = ("polynomial",) if settings.split_f == "typed" else ("split_a", "split_even")
    return ("split_f", *function, "split_q", "floats", "printed")


def _read_split(problem: Problem, settings: Settings) -> list[Reading]:
    return list(_controls(settings))


def _read_matrix(problem: Problem, settings: Settings) -> list[Reading]:
    """Return the linear system's settings for a saved figure's footer. The added multiple of b₂ is not among them."""
    return [key for key in _controls(settings) if key != "split_even"]


def _decomposition(settings: Settings) -> Decomposition:
    solver = settings.printed, settings.floats
    if settings.split_f == "typed":
        return Decomposition.of(lemmas.parse_polynomial(settings.polynomial), settings.split_q, *solver)
    a = parse_numbers(settings.split_a) + [Fraction(0)] * lemmas.MAX_Q
    even = rational(Fraction(str(settings.split_even))) * bernoulli(2)
    return Decomposition(a[: settings.split_q + 1], *solver, rest=even)


def _is_misprinted(settings: Settings) -> bool:
    """Return whether the wrong system is solved. At q = 0 the printed matrix equals its transpose."""
    return settings.printed and settings.split_q > 0


def _named_coefficients(decomposition: Decomposition) -> list[str]:
    return [f"{wording.with_subscript('c', k)} = {wording.number(c)}" for k, c in enumerate(decomposition.coefficients)]


def split_curves(decomposition: Decomposition) -> list[Series]:
    """Return the graphs of f, g₁ and g₂."""
    f, g1, g2 = decomposition.derivatives(GRID, 0)
    return [
        Series("f", GRID, f, GREY.line(width=4), "f"),
        Series("g1", GRID, g1, PURPLE.line(width=3), "g₁ = f − g₂", called="g₁, the rest"),
        Series("g2", GRID, g2, OLIVE.line("dashed"), "g₂, cosines"),
    ]


def draw_parts(problem: Problem, settings: Settings) -> Plot:
    """Plot f and its two parts."""
    decomposition = _decomposition(settings)
    named = _named_coefficients(decomposition)
    note = (
        "The part g₂ is a sum of the half-period cosines −½cₖ·cos((2k + 1)πx), with "
        f"{', '.join(named[:3])}{', …' if named[3:] else ''}. These coefficients are meant to make the remainder "
        "g₁ = f − g₂ periodic."
    )
    even = rf"{settings.split_even:+g}\,b_2" if settings.split_even else ""
    f = "f" if settings.split_f == "typed" else r"f=\sum_{k\le q}a_kb_{2k+1}" + even
    return Plot(unit_axis("x"), Axis("value"), split_curves(decomposition), caption=Caption(note, f + "=g_1+g_2"))


def _describe_step(jump: float) -> str:
    """Say how a periodic extension moves at x = 1, given the value at 1 minus the value at 0."""
    return f"jumps {'down' if jump > 0 else 'up'} by {wording.number(abs(jump))}" if jump else "does not jump"


def draw_extensions(problem: Problem, settings: Settings) -> Plot:
    """Plot two periods of the chosen derivative of f and of g₁, so that a jump shows at x = 1."""
    decomposition, order = _decomposition(settings), settings.derivative
    f, g1, _ = decomposition.derivatives(GRID, order)
    x, mark = np.r_[GRID, GRID + 1], f"⁽{wording.superscript(order)}⁾" if order else ""
    layers = [
        Series("f", x, np.tile(f, 2), GREY.line(width=4), "f" + mark),
        Series("g1", x, np.tile(g1, 2), PURPLE.line(width=3), "g₁" + mark),
    ]
    jumps = decomposition.jumps([order])
    derivatives = f" and of its derivatives of even order τ ≤ {2 * settings.split_q}" if settings.split_q else ""
    note = (
        f"The graphs on [0, 1] are repeated on [1, 2]. At x = 1, f{mark} {_describe_step(jumps.f[0])}, and "
        f"g₁{mark} {_describe_step(jumps.g1[0])}. Subtracting g₂ is meant to remove the jump of f{derivatives}."
    )
    formula = r"f^{(\tau)}(x\ \mathrm{mod}\ 1),\qquad g_1^{(\tau)}(x\ \mathrm{mod}\ 1)"
    return Plot(Axis("x"), Axis("value"), layers, caption=Caption(note, formula))


def _describe_jumps(settings: Settings, jumps: Floats) -> str:
    """Say which jumps remain, and why. `jumps` holds those of g₁ and its derivatives up to order 2q + 1."""
    even, odd = jumps[::2], jumps[1::2]
    if not jumps.any():
        return (
            f"Here g₁ and its derivatives up to order {len(jumps) - 1} have no jump. Higher derivatives may still jump."
        )
    if not even.any():
        note = f"The derivatives of g₁ of even order τ ≤ {len(jumps) - 2} have no jump."
    elif _is_misprinted(settings):
        note = (
            "The linear system as printed in the paper gives the wrong cosines, so g₁ still has jumps. The lemma is "
            "still true, but its proof needs the transpose of the printed matrix."
        )
    else:
        note = (
            f"Rounding in float64 leaves jumps of up to {wording.number(np.abs(even).max())}. The check passes if "
            "these jumps are below about 10⁻⁸ times the largest jump of f."
        )
    if odd.any():
        order = 1 + 2 * int(np.flatnonzero(odd)[0])
        note += (
            f" However, the derivative of f of order τ = {order} has a jump, so f violates the hypothesis of the "
            "lemma. No cosine removes this jump, because the odd derivatives of the cosines are 0 at both ends."
        )
    return note


def draw_jumps(problem: Problem, settings: Settings) -> Plot:
    """Plot the sizes of the jumps of f and of g₁ against the order of the derivative."""
    decomposition = _decomposition(settings)
    orders, (f, g1, _) = np.array(decomposition.orders), decomposition.jumps(decomposition.orders)
    log = bool(np.abs(g1).max() > 1e3 * np.abs(f).max())
    layers = [
        Series("f", orders, np.abs(f), GREY.dots(17, hollow=True), "f"),
        Series("g1", orders, np.abs(g1), PURPLE.dots(10), "g₁"),
    ]
    if (odd := (orders % 2 == 1) & (g1 != 0)).any():
        layers.append(Series("odd", orders[odd], np.abs(g1[odd]), RING.dots(27, hollow=True), "no cosine removes it"))
    note = f"A jump is the difference between the values at 1 and at 0. {_describe_jumps(settings, g1)}"
    note += " The logarithmic axis cannot show jumps that are 0." if log else ""
    caption = Caption(note, r"g_1^{(\tau)}(1)-g_1^{(\tau)}(0)=0\quad\text{for }\tau\le2q+1")
    x = Axis("order τ of the derivative", whole=True, column="derivative τ")
    return Plot(x, Axis("|jump|", log), layers, caption=caption, checks=[decomposition.check()])


def _describe_decay(settings: Settings, jumps: Floats) -> str:
    """Say how fast the Fourier coefficients of g₁ decay, given the `jumps` of its derivatives."""
    note = (
        "The function g₁ is f minus a sum of cosines. A function has a jump if its values at 0 and 1 differ. The more "
        "derivatives are free of jumps, the faster the Fourier coefficients decay. "
    )
    if not jumps.any():
        return note + (
            f"Here g₁ and its derivatives up to order {len(jumps) - 1} have no jump, so the curve for g₁ approaches a "
            f"slope of −{len(jumps) + 1} or steeper."
        )
    order = int(np.flatnonzero(jumps)[0])
    solver = "A misprint in the paper’s linear system for the cosines" if _is_misprinted(settings) else "Rounding"
    cause = "The function f violates the hypothesis of the lemma. This" if order % 2 else solver
    return note + (
        f"{cause} leaves a jump in {f'the derivative of order {order} of ' if order else ''}g₁. The curve for g₁ "
        f"therefore approaches a slope of −{order + 1} at sufficiently high frequencies."
    )


def draw_fourier(problem: Problem, settings: Settings) -> Plot:
    """Plot the sizes of the Fourier coefficients of f and of g₁."""
    layers, tail = [], slice(-12, None)
    decomposition = _decomposition(settings)
    sizes = decomposition.fourier_sizes(FREQUENCIES)
    for name, label, values, look in zip(("f", "g1"), ("f", "g₁"), sizes, (GREY, PURPLE), strict=True):
        slope = wording.slope(fitted_slope(FREQUENCIES[tail], values[tail]))
        layers.append(Series(name, FREQUENCIES, values, look, label, slope=slope))
    x, y = Axis("frequency h", log=True), Axis("|Fourier coefficient|", log=True)
    note = _describe_decay(settings, decomposition.jumps(decomposition.orders).g1)
    return Plot(x, y, layers, caption=Caption(note, r"\hat g_1(h)=\int g_1(x)\,e^{-2\pi ihx}dx"))


def draw_matrix(problem: Problem, settings: Settings) -> Plot:
    """Draw the Vandermonde matrix, with the solution of the linear system beside its rows."""
    values, condition = matrix_and_condition(settings.split_q)
    decomposition, indices = _decomposition(settings), range(len(values))
    is_too_large = condition > 2**53
    note = (
        "The coefficients cₖ of the sum g₂ = −½ Σ cₖ cos(π(2k + 1)x) solve a linear system with this Vandermonde "
        "matrix V. The vector a lists the jumps f(1) − f(0), f″(1) − f″(0), and so on. The condition number of V "
        f"is {wording.number(condition)}{', which is too large for float64' if is_too_large else ''}."
    )
    formula = r"V_{kl}=(-\pi^2(2k+1)^2)^l,\qquad " + ("Vc=a" if settings.printed else "V^Tc=a")
    suggestion = "Increase “Last term q” to add rows to V. For large q, the condition number exceeds 10¹⁶."
    columns = {f"column {power}": values[:, power].tolist() for power in indices}
    return Plot(
        cell_axis("column l", len(values))._replace(names=[str(power) for power in indices]),
        cell_axis("row k, and the solution cₖ", len(values))._replace(names=_named_coefficients(decomposition)),
        [Cells("V", values, Scale.of_sizes("|entry|", values, SEQUENTIAL), written=len(values) <= 3)],
        caption=Caption(note, formula, "" if is_too_large else suggestion),
        numbers={"row k": indices, **columns, "solved c": decomposition.coefficients.tolist()},
        checks=[decomposition.check()],
    )


VIEWS = (
    View(
        "split",
        "Lemma 2: split",
        (
            Figure("parts", "The split f = g₁ + g₂", draw_parts, reads=(_read_split,)),
            Figure("extensions", "The periodic extensions", draw_extensions, reads=(_read_split, "derivative")),
            Figure("jumps", "The jumps of the derivatives", draw_jumps, reads=(_read_split,)),
        ),
        lambda settings: (*_controls(settings), "derivative"),
        ignores=SIDEBAR,
        statement=statements.LEMMA_2,
    ),
    View(
        "system",
        "Lemma 2: matrix",
        (
            Figure("fourier-decay", "The decay of the Fourier coefficients", draw_fourier, reads=(_read_split,)),
            Figure("vandermonde", "The Vandermonde matrix", draw_matrix, reads=(_read_matrix,)),
        ),
        _controls,
        ignores=SIDEBAR,
        statement=statements.LEMMA_2,
    ),
)
