"""The equivalence of the Sobolev and the cosine norm on functions with flat ends, and its sharp constants."""

from typing import NamedTuple

from flint import acb_mat, arb, arb_mat, fmpq_poly

from latticelab.exact import BITS, derivative, integral, jump, precision
from latticelab.lemmas.check import Check, Side, equality, inequality
from latticelab.lemmas.cosine import squared_cosine_norm
from latticelab.lemmas.functions import random_member
from latticelab.spaces import kernel_form

RANDOM_FUNCTIONS = 24
# The ratios are balls some 2^-BITS wide; this leaves room for the cancellation in their series.
RATIO_TOLERANCE = 2.0 ** (-BITS // 2)


def eigenvalues(matrix: list[list[arb]]) -> list[arb]:
    """Of a symmetric matrix."""
    return [value.real for value in acb_mat(arb_mat(matrix)).eig(multiple=True)]


def _largest_eigenvalue(matrix: list[list[arb]]) -> arb:
    return max(eigenvalues(matrix), key=arb.mid) if matrix else arb(0)


def sharp_constant(alpha: int) -> arb:
    """C_α. The Sobolev norm adds the squared jumps of even order below α − 1 to π^2α times the cosine norm.

    C_α − 1 is the largest eigenvalue of the Gram matrix of those jumps, which only odd frequencies reach.
    """

    def odd_sum(exponent: int) -> arb:
        return arb(exponent).zeta() * (1 - arb(2) ** -exponent) / arb.pi() ** exponent

    orders = range(0, alpha - 1, 2)
    return 1 + _largest_eigenvalue([[8 * odd_sum(2 * alpha - a - b) for b in orders] for a in orders])


def _constant_from_kernel(alpha: int) -> arb:
    """The same jumps in the Sobolev norm, from the kernel of `sob-odd-bdry0`: their eigenvalue is 1 − 1/C_α."""
    u, orders = fmpq_poly([-1, 2]), range(0, alpha - 1, 2)
    products = [(left(u), right(u)) for left, right in kernel_form("sob-odd-bdry0", alpha).products]
    gram = [[arb(sum(jump(left, a) * jump(right, b) for left, right in products)) for b in orders] for a in orders]
    return 1 / (1 - _largest_eigenvalue(gram))


def check_sharp_constant(alpha: int) -> Check:
    with precision(BITS):
        sides = Side("from ζ values", [sharp_constant(alpha)]), Side("from the kernel", [_constant_from_kernel(alpha)])
        return equality("Lemma 1: the sharp constant", ["C_α"], *sides)


def _squared_sobolev_norm(f: fmpq_poly, alpha: int) -> arb:
    return arb(sum(jump(f, order) ** 2 for order in range(alpha - 1)) + integral(derivative(f, alpha) ** 2))


def _ratio(f: fmpq_poly, alpha: int) -> arb:
    """‖f‖²_sob/‖f‖²_cos for f less its mean; 0 if the cosine norm is infinite."""
    cosine = squared_cosine_norm(f, alpha)
    return arb(0) if cosine is None else _squared_sobolev_norm(f, alpha) / cosine


def norm_ratio(f: fmpq_poly, alpha: int) -> float:
    with precision(BITS):
        return float(_ratio(f, alpha))


class RatioBounds(NamedTuple):
    lowest: float
    constant: float  # the highest is this times the lowest
    paper: float  # its lower bound, which holds whatever the mean


def sharp_bounds(alpha: int) -> RatioBounds:
    with precision(BITS):
        lowest = arb.pi() ** (2 * alpha)
        return RatioBounds(float(lowest), float(sharp_constant(alpha)), float(1 / (1 + 1 / lowest)))


class Ratios(NamedTuple):
    chosen: float
    random: tuple[float, ...]
    check: Check


def norm_ratios(f: fmpq_poly, alpha: int, seed: int) -> Ratios:
    functions = [f] + [random_member(alpha, RANDOM_FUNCTIONS * seed + index) for index in range(RANDOM_FUNCTIONS)]
    with precision(BITS):
        ratios, lowest = [_ratio(g, alpha) for g in functions], arb.pi() ** (2 * alpha)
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
