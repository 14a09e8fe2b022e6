"""The steps of Lemma 1's proof, for a polynomial: integration by parts, and the sums that Bessel's inequality ties."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import acb, arb, fmpq_poly

from latticelab.exact import BITS, derivative, float_or_zero, integral, precision, wave_integrals
from latticelab.lemmas.cosine import norm_from_derivative, squared_cosine_norm
from latticelab.support import Floats

# A polynomial's coefficients fall like 1/k², so the squares beyond these are below 1e-9 of the sum.
BESSEL_TERMS = 8192


def cosine_coefficients(f: fmpq_poly, frequencies: Sequence[int]) -> Floats:
    """Return √2 ∫ f(x) cos(πkx) dx for each k ≥ 1."""
    with precision(BITS):
        return np.array([float_or_zero(arb(2).sqrt() * value.real) for value in wave_integrals(f, frequencies)])


class ByParts(NamedTuple):
    """A cosine coefficient is the sum of `boundary` and `rest`."""

    boundary: list[float]  # one term for each integration
    rest: float  # the integral that is left


def by_parts(f: fmpq_poly, k: int, times: int) -> ByParts:
    """Integrate √2 ∫ f(x) cos(πkx) dx by parts, so many times."""
    with precision(BITS):
        # Each integration divides e^{iπkx} by iπk, and turns the sign of what is left.
        turn, root = acb(0, 1 / (arb.pi() * k)), arb(2).sqrt()
        slopes = [derivative(f, order) for order in range(times)]
        ends = [-(turn ** (order + 1)) * arb((-1) ** k * slope(1) - slope(0)) for order, slope in enumerate(slopes)]
        [rest] = wave_integrals(derivative(f, times), [k])
        return ByParts(
            [float_or_zero(root * end.real) for end in ends], float_or_zero(root * (turn**times * rest).real)
        )


class NormChain(NamedTuple):
    """The squared norms less the mean's share, each by a route of its own. The last three are divided by π^2α."""

    cosine: float  # Σ k^2α a_k², by values of ζ; infinite unless the ends are flat
    coefficients: float  # Σ d_k² for the cosine coefficients d_k of f^(α), term by term
    derivative: float  # ∫ (f^(α))²
    sobolev: float


def norm_chain(f: fmpq_poly, alpha: int) -> NormChain:
    """Give the last lines of the proof, for an even α."""
    squares = cosine_coefficients(derivative(f, alpha), range(1, BESSEL_TERMS + 1)) ** 2
    with precision(BITS):
        series, highest = squared_cosine_norm(f, alpha), norm_from_derivative(f, alpha)
        means = sum(arb(integral(derivative(f, order))) ** 2 for order in range(1, alpha))
        return NormChain(
            math.inf if series is None else float(series),
            math.fsum(squares) / math.pi ** (2 * alpha),
            float(highest),
            float(highest + means / arb.pi() ** (2 * alpha)),
        )
