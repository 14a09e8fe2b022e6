"""Check Lemma 2, which splits a Sobolev function into a periodic function and a sum of half-period cosines.

The proof writes f = g₁ + g₂, where g₂ is a sum of q + 1 cosines of odd frequency. Their coefficients solve a
Vandermonde system, which gives g₂ the same jumps of even order as f, up to the order 2q. The check computes the jumps
of f from the polynomial and those of g₂ from the cosines, and compares them.

The paper prints the transpose of the correct system. See "Where the paper needs care" in docs/mathematics.md.

The jump of order τ of a function f is f^(τ)(1) − f^(τ)(0). A ball is a number with a rigorous error radius. b_τ is the
Bernoulli polynomial of degree τ divided by τ!.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from flint import acb, arb, arb_mat, fmpq, fmpq_poly

from latticelab.exact import (
    QUADRATURE_BITS,
    as_ball_polynomial,
    derivative,
    float_or_zero,
    fourier_integrals,
    jump,
    precision,
    rational,
)
from latticelab.lemmas.check import Check, Side, equality
from latticelab.lemmas.functions import without_jumps
from latticelab.lemmas.norms import eigenvalues
from latticelab.spaces import bernoulli
from latticelab.support import Floats

MAX_Q = 8
# If the system is solved in float64, the jumps must agree to half of the digits of a float.
FLOAT_TOLERANCE = 2.0**-26


def matrix(q: int) -> arb_mat:
    """Return the Vandermonde matrix V with the entry (−π²(2k + 1)²)^l in row k and column l, for k, l ≤ q."""
    return arb_mat([[(-((arb.pi() * (2 * k + 1)) ** 2)) ** power for power in range(q + 1)] for k in range(q + 1)])


def _as_floats(balls: arb_mat) -> Floats:
    return np.array([float(entry) for entry in balls.entries()]).reshape(balls.nrows(), balls.ncols())


def vandermonde_matrix_and_condition(q: int) -> tuple[Floats, float]:
    """Return the Vandermonde matrix as floats, and its condition number in the 2-norm."""
    with precision(4 * QUADRATURE_BITS):
        v = matrix(q)
        squares = sorted(eigenvalues((v.transpose() * v).tolist()), key=arb.mid)
        return _as_floats(v), float((squares[-1] / squares[0]).sqrt())


def solve(a: Sequence[fmpq], as_printed: bool = False, in_floats: bool = False) -> list[arb]:
    """Solve Vᵀc = a for c. If `as_printed` is true, solve the paper's printed system Vc = a instead.

    The system is solved in ball arithmetic, or in float64 if `in_floats` is true.
    """
    system = matrix(len(a) - 1) if as_printed else matrix(len(a) - 1).transpose()
    if in_floats:
        return [arb(c) for c in np.linalg.solve(_as_floats(system), [float(value) for value in a]).tolist()]
    return system.solve(arb_mat([[value] for value in a])).entries()


def periodic_part_coefficients(f: fmpq_poly, c: Sequence[arb], frequencies: Sequence[int]) -> list[acb]:
    """Return ∫ g₁(x)·e^{2πihx} dx for each frequency h, where g₁ = f + Σ (c_k/2) cos(π(2k + 1)x)."""
    return [
        value + acb(0, 2 * h / arb.pi() * sum(c_k / (4 * h * h - (2 * k + 1) ** 2) for k, c_k in enumerate(c)))
        for h, value in zip(frequencies, fourier_integrals(f, [2 * h for h in frequencies]), strict=True)
    ]


class Parts(NamedTuple):
    """The same quantity for f, for its periodic part g₁, and for its cosine part g₂."""

    f: Floats
    g1: Floats
    g2: Floats


def _parts_from(f: Sequence[arb], g2: Sequence[arb]) -> Parts:
    """Compute g₁ = f − g₂ from balls, and round all three to floats."""
    g1 = [of_f - of_g2 for of_f, of_g2 in zip(f, g2, strict=True)]
    return Parts(*(np.array([float_or_zero(value) for value in values]) for values in (f, g1, g2)))


class Decomposition:
    """The splitting f = g₁ + g₂ of Lemma 2, for the polynomial f = Σ a_k b_{2k+1} + rest.

    The cosine part is g₂ = −Σ (c_k/2) cos(π(2k + 1)x). The c_k depend only on the a_k, so any jumps of `rest` remain in
    g₁. The arguments `as_printed` and `in_floats` choose how the system is solved, as in `solve`.
    """

    def __init__(
        self, a: Sequence[Fraction], as_printed: bool = False, in_floats: bool = False, rest: fmpq_poly | int = 0
    ) -> None:
        if not any(a) and rest == 0:
            raise ValueError(f"a₀ to a_{len(a) - 1} are all 0, so f is 0. Change one of them, or increase q.")
        self.a, self.in_floats = [rational(value) for value in a], in_floats
        self.f = rest + sum(a_k * bernoulli(2 * k + 1) for k, a_k in enumerate(self.a))
        self.orders = range(2 * len(a))
        with precision(QUADRATURE_BITS):
            self.c = solve(self.a, as_printed, in_floats)

    @classmethod
    def of(cls, f: fmpq_poly, q: int, as_printed: bool = False, in_floats: bool = False) -> "Decomposition":
        """Split any polynomial f. The a_k are the jumps of its even derivatives, up to the order 2q."""
        even = range(0, 2 * q + 1, 2)
        return cls([Fraction(str(jump(f, order))) for order in even], as_printed, in_floats, without_jumps(f, even))

    @property
    def coefficients(self) -> Floats:
        """Return the coefficients c_k of the cosines, as floats."""
        return np.array([float_or_zero(c) for c in self.c])

    def _g2_derivative(self, x: arb, order: int) -> arb:
        """Evaluate the derivative of g₂ of this order at x."""
        phase = arb(order) / 2
        return (
            -sum(
                c * (arb.pi() * (2 * k + 1)) ** order * ((2 * k + 1) * x + phase).cos_pi() for k, c in enumerate(self.c)
            )
            / 2
        )

    def derivatives(self, x: Floats, order: int) -> Parts:
        """Evaluate the derivatives of this order of f, g₁ and g₂ at the points x."""
        with precision(QUADRATURE_BITS):
            points = [arb(value) for value in x.tolist()]
            f = list(map(as_ball_polynomial(derivative(self.f, order)), points))
            return _parts_from(f, [self._g2_derivative(point, order) for point in points])

    def _jumps_as_balls(self, orders: Sequence[int]) -> tuple[list[arb], list[arb]]:
        """Return the jumps of these orders for f and for g₂, as balls."""
        of_g2 = [self._g2_derivative(arb(1), order) - self._g2_derivative(arb(0), order) for order in orders]
        return [arb(jump(self.f, order)) for order in orders], of_g2

    def jumps(self, orders: Sequence[int]) -> Parts:
        """Return the jumps of these orders for f, g₁ and g₂."""
        with precision(QUADRATURE_BITS):
            return _parts_from(*self._jumps_as_balls(orders))

    def fourier_sizes(self, frequencies: Sequence[int]) -> tuple[Floats, Floats]:
        """Return the absolute values of the Fourier coefficients of f and of g₁ at these frequencies."""
        with precision(QUADRATURE_BITS):
            f, g1 = (periodic_part_coefficients(self.f, c, frequencies) for c in ((), self.c))
            return np.array([float_or_zero(abs(v)) for v in f]), np.array([float_or_zero(abs(v)) for v in g1])

    def check(self) -> Check:
        """Check that f and g₂ have the same jumps up to the order 2q + 1, so that g₁ has none."""
        with precision(QUADRATURE_BITS):
            of_f, of_g2 = self._jumps_as_balls(self.orders)
            return equality(
                "Lemma 2: the cosines remove the jumps",
                [f"τ = {order}" for order in self.orders],
                Side("jump of f", of_f),
                Side("jump of g₂", of_g2),
                [arb(max(abs(jump(self.f, order)) for order in self.orders) or 1)] * len(of_f),
                FLOAT_TOLERANCE if self.in_floats else 2.0**-QUADRATURE_BITS,
            )
