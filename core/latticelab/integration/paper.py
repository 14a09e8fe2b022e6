"""Define the three integrands of the paper's Section 5, and the settings of its two figures.

See "The gallery" in docs/integration.md.
"""

import math
import operator
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from flint import arb, arb_poly

from latticelab.error import TENT_CONSTANT
from latticelab.exact import lattice_sizes, precision
from latticelab.integration.curves import Measurement
from latticelab.integration.integrands import Integrand, Parameters
from latticelab.integration.means import lattice_mean
from latticelab.lattice import fibonacci_lattice
from latticelab.weights import ProductWeights, power_weights

FIGURE_1_SIZES = lattice_sizes("fibonacci", 13, 2**16)
FIGURE_2_LAST_M = 16
F2_BITS = 72  # the precision with which the integral of f₂ is computed


def bivariate(_: Parameters) -> Integrand:
    """Return f(x, y) = y·e^(xy)/(e − 2), whose integral is 1."""
    return Integrand("bivariate", 2, lambda x: x[:, 1] * np.exp(x[:, 0] * x[:, 1]) / (math.e - 2), 1.0, 4)


def f1(p: Parameters) -> Integrand:
    """Return f₁(x) = Π [1 + ω_j·(x_j^c₁ − 1/(1 + c₁))], whose integral is 1.

    With the paper's c₁ = 1.3, the second derivative of a factor grows like x^(−0.7) at 0 and is not square-integrable.
    f₁ then lies outside the Sobolev space of Theorem 2.
    """
    omegas = p.omegas
    return Integrand(("f1", p.c1, p.decay), p.s, lambda x: 1 + omegas * (x**p.c1 - 1 / (1 + p.c1)), 1.0, 4 * p.s, True)


def _f2_integral(p: Parameters) -> float:
    """Return the integral of f₂, which is a product of one-dimensional integrals.

    With t = ω/(1 + ω), the integral of ω/(1 + ω·x^c₂) over [0, 1] is the hypergeometric series Σ_{n≥0} a_n·t^(n+1),
    where a_n is the product of k·c₂/(k·c₂ + 1) over k = 1, …, n. Since ω ≤ 1, each term is at most half of the one
    before, so one term per bit of precision is enough.
    """
    with precision(F2_BITS):
        ratios = (k * arb(p.c2) / (k * arb(p.c2) + 1) for k in range(1, F2_BITS))
        series = arb_poly([0, *accumulate(ratios, operator.mul, initial=1)])
        return float(math.prod(1 + series(omega / (1 + omega)) for omega in map(arb, p.omegas.tolist())))


def f2(p: Parameters) -> Integrand:
    """Return f₂(x) = Π [1 + ω_j/(1 + ω_j·x_j^c₂)]."""
    omegas, exact = p.omegas, _f2_integral(p)
    return Integrand(("f2", p.c2, p.decay), p.s, lambda x: 1 + omegas / (1 + omegas * x**p.c2), exact, 5 * p.s, True)


def figure_1_measurement(rule: str, n: int) -> Measurement:
    """Apply a rule to the bivariate integrand on the Fibonacci lattice with n points, as in the paper's Figure 1."""
    return Measurement(n, lattice_mean(bivariate(Parameters(2)), fibonacci_lattice(n), rule))


class Panel(NamedTuple):
    """One panel of the paper's Figure 2: the name of a gallery integrand, and its parameters."""

    family: str
    parameters: Parameters

    @property
    def weights(self) -> ProductWeights:
        """The weights that the paper uses for this panel: γ_j = ω_j/(4c′), with the constant c′ of Theorem 2."""
        return power_weights(self.parameters.s, self.parameters.decay, float(1 / (4 * TENT_CONSTANT)))


# The panels (a) to (f), row by row as in the paper.
FIGURE_2 = {
    "a": Panel("f1", Parameters(20, decay=2.0)),
    "b": Panel("f1", Parameters(100, decay=3.0)),
    "c": Panel("f2", Parameters(20, c2=1.0, decay=2.0)),
    "d": Panel("f2", Parameters(100, c2=1.0, decay=3.0)),
    "e": Panel("f2", Parameters(20, c2=2.0, decay=2.0)),
    "f": Panel("f2", Parameters(100, c2=2.0, decay=3.0)),
}
