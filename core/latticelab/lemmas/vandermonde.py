"""Lemma 2: cosines of odd frequency take over the jumps of odd Bernoulli polynomials, and leave a periodic rest."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from flint import acb, arb, arb_mat, fmpq, fmpq_poly

from latticelab.exact import BITS, derivative, float_or_zero, in_balls, jump, precision, rational, wave_integrals
from latticelab.lemmas.check import Check, Side, equality
from latticelab.lemmas.functions import without_jumps
from latticelab.lemmas.norms import eigenvalues
from latticelab.spaces import bernoulli
from latticelab.support import Floats

MAX_Q = 8
# What a float64 solution is held to: that half of its digits are left in the jumps.
FLOAT_TOLERANCE = 2.0**-26


def matrix(q: int) -> arb_mat:
    """V with k as the row."""
    return arb_mat([[(-((arb.pi() * (2 * k + 1)) ** 2)) ** power for power in range(q + 1)] for k in range(q + 1)])


def _as_floats(balls: arb_mat) -> Floats:
    return np.array([float(entry) for entry in balls.entries()]).reshape(balls.nrows(), balls.ncols())


def matrix_and_condition(q: int) -> tuple[Floats, float]:
    with precision(4 * BITS):
        v = matrix(q)
        squares = sorted(eigenvalues((v.transpose() * v).tolist()), key=arb.mid)
        return _as_floats(v), float((squares[-1] / squares[0]).sqrt())


def solve(a: Sequence[fmpq], as_printed: bool = False, in_floats: bool = False) -> list[arb]:
    """The c with Vᵀc = a, or with Vc = a as the paper prints it."""
    system = matrix(len(a) - 1) if as_printed else matrix(len(a) - 1).transpose()
    if in_floats:
        return [arb(c) for c in np.linalg.solve(_as_floats(system), [float(value) for value in a]).tolist()]
    return system.solve(arb_mat([[value] for value in a])).entries()


def periodic_rest_integrals(f: fmpq_poly, c: Sequence[arb], frequencies: Sequence[int]) -> list[acb]:
    """∫ g₁(x)·e^{2πihx} dx for g₁ = f + Σ (c_k/2) cos(π(2k+1)x)."""
    return [
        value + acb(0, 2 * h / arb.pi() * sum(c_k / (4 * h * h - (2 * k + 1) ** 2) for k, c_k in enumerate(c)))
        for h, value in zip(frequencies, wave_integrals(f, [2 * h for h in frequencies]), strict=True)
    ]


class Parts(NamedTuple):
    f: Floats
    g1: Floats
    g2: Floats


class Decomposition:
    """f = Σ a_k b_{2k+1} + rest = g₁ + g₂, with g₂ = −Σ (c_k/2) cos(π(2k+1)x) and the c_k solved for the a_k alone."""

    def __init__(
        self, a: Sequence[Fraction], as_printed: bool = False, in_floats: bool = False, rest: fmpq_poly | int = 0
    ) -> None:
        if not any(a) and rest == 0:
            raise ValueError(f"a₀ to a_{len(a) - 1} are all 0, so there is nothing to split: change one, or raise q.")
        self.a, self.in_floats = [rational(value) for value in a], in_floats
        self.f = rest + sum(a_k * bernoulli(2 * k + 1) for k, a_k in enumerate(self.a))
        self.orders = range(2 * len(a))
        with precision(BITS):
            self.c = solve(self.a, as_printed, in_floats)

    @classmethod
    def of(cls, f: fmpq_poly, q: int, as_printed: bool = False, in_floats: bool = False) -> "Decomposition":
        """Split any polynomial. Its a_k are the jumps of its even derivatives, up to the order 2q."""
        even = range(0, 2 * q + 1, 2)
        return cls([Fraction(str(jump(f, order))) for order in even], as_printed, in_floats, without_jumps(f, even))

    @property
    def coefficients(self) -> Floats:
        return np.array([float_or_zero(c) for c in self.c])

    def _g2(self, x: arb, order: int) -> arb:
        turn = arb(order) / 2
        return (
            -sum(
                c * (arb.pi() * (2 * k + 1)) ** order * ((2 * k + 1) * x + turn).cos_pi() for k, c in enumerate(self.c)
            )
            / 2
        )

    def derivatives(self, x: Floats, order: int) -> Parts:
        with precision(BITS):
            points = [arb(value) for value in x.tolist()]
            f, g2 = list(map(in_balls(derivative(self.f, order)), points)), [self._g2(point, order) for point in points]
            g1 = [whole - part for whole, part in zip(f, g2, strict=True)]
            return Parts(*(np.array([float_or_zero(value) for value in values]) for values in (f, g1, g2)))

    def _jumps(self, orders: Sequence[int]) -> tuple[list[arb], list[arb]]:
        """Of f, from the polynomial, and of g₂, from the cosines at the ends."""
        of_g2 = [self._g2(arb(1), order) - self._g2(arb(0), order) for order in orders]
        return [arb(jump(self.f, order)) for order in orders], of_g2

    def jumps(self, orders: Sequence[int]) -> Parts:
        with precision(BITS):
            f, g2 = self._jumps(orders)
            g1 = [whole - part for whole, part in zip(f, g2, strict=True)]
            return Parts(*(np.array([float_or_zero(value) for value in values]) for values in (f, g1, g2)))

    def fourier_sizes(self, frequencies: Sequence[int]) -> tuple[Floats, Floats]:
        """|Fourier coefficients| of f and of g₁."""
        with precision(BITS):
            f, g1 = (periodic_rest_integrals(self.f, c, frequencies) for c in ((), self.c))
            return np.array([float_or_zero(abs(v)) for v in f]), np.array([float_or_zero(abs(v)) for v in g1])

    def check(self) -> Check:
        with precision(BITS):
            of_f, of_g2 = self._jumps(self.orders)
            return equality(
                "Lemma 2: the Vandermonde decomposition",
                [f"τ = {order}" for order in self.orders],
                Side("jump of f", of_f),
                Side("jump of g₂", of_g2),
                [arb(max(abs(jump(self.f, order)) for order in self.orders) or 1)] * len(of_f),
                FLOAT_TOLERANCE if self.in_floats else 2.0**-BITS,
            )
