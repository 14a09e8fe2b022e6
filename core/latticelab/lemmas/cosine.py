"""Check Lemma 1, which characterises the half-period cosine space by boundary conditions.

The lemma says that f has a finite cosine norm exactly if it is in the Sobolev space and its odd derivatives of order
below α vanish at 0 and 1. For a polynomial f, this module compares the cosine coefficients from quadrature with those
from integration by parts. It also compares the series for the cosine norm with the integral of (f^(α))².

The module also computes the quantities in the proof, which integrates the cosine coefficients by parts and then applies
Bessel's inequality to f^(α). The cosine coefficients are f̃(k) = √2 ∫ f(x) cos(πkx) dx.

A ball is a number with a rigorous error radius. A check computes both sides of a statement and returns their comparison
as a `Check`.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import acb, arb, fmpq, fmpq_poly

from latticelab.error import fitted_slope
from latticelab.exact import (
    QUADRATURE_BITS,
    as_ball_polynomial,
    boundary_terms,
    derivative,
    float_or_zero,
    fourier_integrals,
    gauss_rule,
    integral,
    precision,
)
from latticelab.lemmas.check import Check, Side, equality
from latticelab.support import Floats

COMPARED_FREQUENCIES = range(1, 13)  # the frequencies at which two methods are compared
SPECTRUM_FREQUENCIES = range(1, 257)
FIT_ABOVE = 64  # the rate of decay is fitted to the frequencies above this one
# The cosine coefficients of a polynomial decay like 1/k², so the omitted squares are less than 1e-9 of their sum.
BESSEL_TERMS = 8192


def evaluate_polynomial(f: fmpq_poly, x: Floats) -> Floats:
    """Evaluate the polynomial f at the points x, in ball arithmetic so that cancellation loses no digits."""
    with precision(QUADRATURE_BITS):
        return np.array([float(value) for value in map(as_ball_polynomial(f), map(arb, x.tolist()))])


def odd_end_derivatives(f: fmpq_poly, alpha: int) -> dict[int, tuple[float, float]]:
    """Return the pair f^(τ)(0), f^(τ)(1) for each odd order τ below α."""
    derivatives = {order: derivative(f, order) for order in range(1, alpha, 2)}
    return {order: (float(g(0)), float(g(1))) for order, g in derivatives.items()}


def cosine_coefficients(f: fmpq_poly, frequencies: Sequence[int]) -> Floats:
    """Return the cosine coefficient √2 ∫ f(x) cos(πkx) dx for each of these frequencies k ≥ 1."""
    with precision(QUADRATURE_BITS):
        return np.array([float_or_zero(arb(2).sqrt() * value.real) for value in fourier_integrals(f, frequencies)])


def _coefficients_by_quadrature(f: fmpq_poly) -> list[arb]:
    """Compute the cosine coefficients by Gauss quadrature. Their radii include the quadrature error."""
    rule = gauss_rule(f.degree(), math.pi * COMPARED_FREQUENCIES[-1], 160)
    balls = as_ball_polynomial(f)
    weighted = [balls(x) * weight for x, weight in zip(rule.nodes, rule.weights, strict=True)]
    quadrature_error = arb(0, rule.error) * sum(map(abs, f.coeffs()))
    return [
        arb(2).sqrt()
        * (sum(value * (k * x).cos_pi() for x, value in zip(rule.nodes, weighted, strict=True)) + quadrature_error)
        for k in COMPARED_FREQUENCIES
    ]


def _coefficients_by_parts(f: fmpq_poly, alpha: int) -> list[arb]:
    """Compute the cosine coefficients by α integrations by parts, assuming that all boundary terms vanish.

    The result is √2(−πk)^−α ∫ f^(α)(x) cs_α(πkx) dx, where cs_α(t) is the real part of e^{it}/i^α.
    """
    integrals = fourier_integrals(derivative(f, alpha), COMPARED_FREQUENCIES)
    return [
        arb(2).sqrt() * (v / acb(0, -arb.pi() * k) ** alpha).real
        for k, v in zip(COMPARED_FREQUENCIES, integrals, strict=True)
    ]


def check_by_parts(f: fmpq_poly, alpha: int) -> Check:
    """Check that α integrations by parts give the cosine coefficients of f without any boundary terms."""
    with precision(QUADRATURE_BITS):
        return equality(
            "Lemma 1: integration by parts",
            [f"k = {k}" for k in COMPARED_FREQUENCIES],
            Side("quadrature of f", _coefficients_by_quadrature(f)),
            Side(f"by parts, {alpha}×", _coefficients_by_parts(f, alpha), "after integration by parts"),
        )


def squared_cosine_norm(f: fmpq_poly, alpha: int) -> arb | None:
    """Return the sum of k^2α f̃(k)² over all k ≥ 1, or None if it diverges.

    For even k and for odd k, f̃(k) is a polynomial in 1/k². The sum is therefore a finite combination of values of the
    Riemann zeta function.
    """
    total = arb(0)
    for parity in (0, 1):
        series = fmpq_poly([0] + [(-1) ** m * term for m, term in enumerate(boundary_terms(f, parity)[1::2])])
        for power, coefficient in enumerate((series * series).coeffs()):
            exponent = 2 * (power - alpha)
            if coefficient == 0:
                continue
            if exponent < 2:
                return None
            even_share = fmpq(1, 2**exponent)
            zeta = arb(exponent).zeta() * (1 - even_share if parity else even_share)
            total += 2 * coefficient * zeta / arb.pi() ** (2 * power)
    return total


def norm_from_derivative(f: fmpq_poly, alpha: int) -> arb:
    """Return ∫ (f^(α))²/π^2α, which equals `squared_cosine_norm` if f satisfies the boundary conditions."""
    return arb(integral(derivative(f, alpha) ** 2)) / arb.pi() ** (2 * alpha)


def squared_sobolev_norm(f: fmpq_poly, alpha: int) -> arb:
    """Return the squared Sobolev norm of f minus its mean."""
    return arb(sum(integral(derivative(f, tau)) ** 2 for tau in range(1, alpha)) + integral(derivative(f, alpha) ** 2))


def check_cosine_norm(f: fmpq_poly, alpha: int) -> Check:
    """Check that the series for the squared cosine norm equals ∫ (f^(α))²/π^2α.

    The proof needs only Bessel's inequality here, but equality holds. If the series diverges, the residual is 1.
    """
    name = "Lemma 1: the cosine norm"
    with precision(QUADRATURE_BITS):
        series, right = squared_cosine_norm(f, alpha), Side("∫(f^(α))²/π^2α", [norm_from_derivative(f, alpha)])
        if series is None:
            return Check(name, 1.0, 2.0**-QUADRATURE_BITS, (), (Side("diverges", ()), Side(right.route, ())))
        return equality(name, ["‖f‖²"], Side("the series, by ζ values", [series]), right)


class Spectrum(NamedTuple):
    """The cosine coefficients of a function, their rate of decay, and the partial sums of its cosine norm."""

    k: Floats
    coefficients: Floats
    slope: float | None  # of the log-log fit to the even or the odd k, whichever has the larger coefficients
    partial_norms: Floats  # the partial sums of k^2α f̃(k)²
    derivative_norm: float  # ∫ (f^(α))²/π^2α
    converges: bool  # whether the partial sums have a finite limit


def cosine_spectrum(f: fmpq_poly, alpha: int) -> Spectrum:
    """Compute the first cosine coefficients of f, and the partial sums of its squared cosine norm."""
    coefficients = cosine_coefficients(f, SPECTRUM_FREQUENCIES)
    with precision(QUADRATURE_BITS):
        converges, limit = squared_cosine_norm(f, alpha) is not None, float(norm_from_derivative(f, alpha))
    k, sizes = np.array(SPECTRUM_FREQUENCIES, dtype=float), np.abs(coefficients)
    first_fitted = FIT_ABOVE + int(sizes[-1] > sizes[-2])
    slope = fitted_slope(k[first_fitted::2], sizes[first_fitted::2])
    return Spectrum(k, coefficients, slope, np.cumsum((k**alpha * coefficients) ** 2), limit, converges)


class ByParts(NamedTuple):
    """A cosine coefficient after integration by parts. It equals the sum of the `boundary` terms plus `rest`."""

    boundary: list[float]  # one term for each integration
    rest: float  # the remaining integral


def integrate_by_parts(f: fmpq_poly, k: int, times: int) -> ByParts:
    """Integrate √2 ∫ f(x) cos(πkx) dx by parts the given number of times, and return the resulting terms."""
    with precision(QUADRATURE_BITS):
        # Each integration divides e^{iπkx} by iπk, and changes the sign of the remaining integral.
        factor, sqrt_2 = acb(0, 1 / (arb.pi() * k)), arb(2).sqrt()
        derivatives = [derivative(f, order) for order in range(times)]
        ends = [-(factor ** (order + 1)) * arb((-1) ** k * g(1) - g(0)) for order, g in enumerate(derivatives)]
        [rest] = fourier_integrals(derivative(f, times), [k])
        return ByParts(
            [float_or_zero(sqrt_2 * end.real) for end in ends], float_or_zero(sqrt_2 * (factor**times * rest).real)
        )


class NormChain(NamedTuple):
    """The four quantities in the last steps of the proof, each computed by a different method.

    All four omit the contribution of the mean of f. The last three are divided by π^2α.
    """

    cosine: float  # Σ k^2α a_k², from the zeta function; infinite if f violates the boundary conditions
    coefficients: float  # Σ d_k² for the cosine coefficients d_k of f^(α), term by term
    derivative: float  # ∫ (f^(α))²
    sobolev: float  # the squared Sobolev norm


def norm_chain(f: fmpq_poly, alpha: int) -> NormChain:
    """Compute the quantities that lead from the cosine norm of f to its Sobolev norm, for an even α."""
    squares = cosine_coefficients(derivative(f, alpha), range(1, BESSEL_TERMS + 1)) ** 2
    with precision(QUADRATURE_BITS):
        series = squared_cosine_norm(f, alpha)
        return NormChain(
            math.inf if series is None else float(series),
            math.fsum(squares) / math.pi ** (2 * alpha),
            float(norm_from_derivative(f, alpha)),
            float(squared_sobolev_norm(f, alpha) / arb.pi() ** (2 * alpha)),
        )
