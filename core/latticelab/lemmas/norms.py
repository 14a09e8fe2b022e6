"""Check the equivalence of norms in Lemma 1, and compute its sharp constants.

For f with mean 0 whose odd derivatives of order below α vanish at 0 and 1,

    π^2α ≤ ‖f‖²_sob/‖f‖²_cos ≤ C_α·π^2α.

The two inequalities are checked on random polynomials, and C_α is computed by two independent methods. See "Sharp
constants in Lemma 1" in docs/mathematics.md.

The jump of order τ of a function f is f^(τ)(1) − f^(τ)(0). A ball is a number with a rigorous error radius.
"""

from typing import NamedTuple

from flint import acb_mat, arb, arb_mat, fmpq_poly

from latticelab.exact import QUADRATURE_BITS, jump, precision
from latticelab.lemmas.check import Check, Side, equality, inequality
from latticelab.lemmas.cosine import squared_cosine_norm, squared_sobolev_norm
from latticelab.lemmas.functions import random_cosine_space_polynomial
from latticelab.spaces import kernel_form

RANDOM_FUNCTIONS = 24
# The ratios are computed with QUADRATURE_BITS bits, half of which may be lost by cancellation in the series.
RATIO_TOLERANCE = 2.0 ** (-QUADRATURE_BITS // 2)


def eigenvalues(matrix: list[list[arb]]) -> list[arb]:
    """Return the eigenvalues of a real symmetric matrix, as balls."""
    return [value.real for value in acb_mat(arb_mat(matrix)).eig(multiple=True)]


def _largest_eigenvalue(matrix: list[list[arb]]) -> arb:
    return max(eigenvalues(matrix), key=arb.mid) if matrix else arb(0)


def sharp_constant(alpha: int) -> arb:
    """Compute C_α from values of the Riemann zeta function.

    The squared Sobolev norm is π^2α times the squared cosine norm, plus the squared jumps of even order below α − 1. So
    C_α − 1 is the largest eigenvalue of the Gram matrix of these jumps, regarded as linear functionals. Only cosines of
    odd frequency contribute to the jumps.
    """

    def sum_over_odd_frequencies(exponent: int) -> arb:
        return arb(exponent).zeta() * (1 - arb(2) ** -exponent) / arb.pi() ** exponent

    orders = range(0, alpha - 1, 2)
    return 1 + _largest_eigenvalue([[8 * sum_over_odd_frequencies(2 * alpha - a - b) for b in orders] for a in orders])


def _constant_from_kernel(alpha: int) -> arb:
    """Compute C_α from the kernel of the space `sob-odd-bdry0`.

    The kernel gives the Gram matrix of the jumps in the Sobolev norm, whose largest eigenvalue is 1 − 1/C_α.
    """
    u, orders = fmpq_poly([-1, 2]), range(0, alpha - 1, 2)
    products = [(left(u), right(u)) for left, right in kernel_form("sob-odd-bdry0", alpha).products]
    gram = [[arb(sum(jump(left, a) * jump(right, b) for left, right in products)) for b in orders] for a in orders]
    return 1 / (1 - _largest_eigenvalue(gram))


def check_sharp_constant(alpha: int) -> Check:
    """Check that the values of the zeta function and the kernel give the same constant C_α."""
    with precision(QUADRATURE_BITS):
        sides = Side("from ζ values", [sharp_constant(alpha)]), Side("from the kernel", [_constant_from_kernel(alpha)])
        return equality("Lemma 1: the sharp constant", ["C_α"], *sides)


def _norm_ratio_ball(f: fmpq_poly, alpha: int) -> arb:
    """Return `norm_ratio` as a ball."""
    cosine = squared_cosine_norm(f, alpha)
    return arb(0) if cosine is None else squared_sobolev_norm(f, alpha) / cosine


def norm_ratio(f: fmpq_poly, alpha: int) -> float:
    """Return ‖g‖²_sob/‖g‖²_cos, where g is f minus its mean. The result is 0 if the cosine norm is infinite."""
    with precision(QUADRATURE_BITS):
        return float(_norm_ratio_ball(f, alpha))


class RatioBounds(NamedTuple):
    """The bounds on the ratio of the squared Sobolev norm to the squared cosine norm."""

    lowest: float  # π^2α, the smallest ratio for a function with mean 0
    constant: float  # C_α; the largest ratio is this constant times `lowest`
    paper: float  # the paper's lower bound, which also holds if the mean is not 0


def sharp_bounds(alpha: int) -> RatioBounds:
    """Return the sharp bounds on `norm_ratio` at the smoothness α, and the lower bound from the paper."""
    with precision(QUADRATURE_BITS):
        lowest = arb.pi() ** (2 * alpha)
        return RatioBounds(float(lowest), float(sharp_constant(alpha)), float(1 / (1 + 1 / lowest)))


class Ratios(NamedTuple):
    """The norm ratios of a chosen function and of random functions, with the check of their bounds."""

    chosen: float
    random: tuple[float, ...]
    check: Check


def norm_ratios(f: fmpq_poly, alpha: int, seed: int) -> Ratios:
    """Compute `norm_ratio` for f and for random polynomials, and check that all lie within the sharp bounds."""
    functions = [f] + [
        random_cosine_space_polynomial(alpha, RANDOM_FUNCTIONS * seed + index) for index in range(RANDOM_FUNCTIONS)
    ]
    with precision(QUADRATURE_BITS):
        ratios, lowest = [_norm_ratio_ball(g, alpha) for g in functions], arb.pi() ** (2 * alpha)
        constant, names = sharp_constant(alpha), ["f"] + [f"random {i}" for i in range(1, len(functions))]
        check = inequality(
            "Lemma 1: the norms are equivalent",
            [f"{name}, {end}" for end in ("below", "above") for name in names],
            Side("the smaller side", [lowest] * len(ratios) + ratios),
            Side("the larger side", ratios + [constant * lowest] * len(ratios)),
            RATIO_TOLERANCE,
        )
        chosen, *others = map(float, ratios)
        return Ratios(chosen, tuple(others), check)
