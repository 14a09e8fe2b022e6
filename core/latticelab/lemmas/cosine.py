"""Lemma 1: flat ends make the cosine coefficients fall fast enough for the cosine norm."""

import math
from typing import NamedTuple

import numpy as np
from flint import acb, arb, fmpq, fmpq_poly

from latticelab.error import fitted_slope
from latticelab.exact import (
    BITS,
    derivative,
    end_terms,
    float_or_zero,
    gauss_rule,
    in_balls,
    integral,
    precision,
    wave_integrals,
)
from latticelab.lemmas.check import Check, Side, equality
from latticelab.support import Floats

COMPARED = range(1, 13)
SHOWN = range(1, 257)
FIT_FROM = 64


def values_at(f: fmpq_poly, x: Floats) -> Floats:
    with precision(BITS):
        return np.array([float(value) for value in map(in_balls(f), map(arb, x.tolist()))])


def odd_end_derivatives(f: fmpq_poly, alpha: int) -> dict[int, tuple[float, float]]:
    """f^(τ) at 0 and at 1 for the odd τ below α."""
    slopes = {order: derivative(f, order) for order in range(1, alpha, 2)}
    return {order: (float(slope(0)), float(slope(1))) for order, slope in slopes.items()}


def _by_quadrature(f: fmpq_poly) -> list[arb]:
    rule = gauss_rule(f.degree(), math.pi * COMPARED[-1], 160)
    balls = in_balls(f)
    weighted = [balls(x) * weight for x, weight in zip(rule.nodes, rule.weights, strict=True)]
    slack = arb(0, rule.error) * sum(map(abs, f.coeffs()))
    return [
        arb(2).sqrt() * (sum(value * (k * x).cos_pi() for x, value in zip(rule.nodes, weighted, strict=True)) + slack)
        for k in COMPARED
    ]


def _by_parts(f: fmpq_poly, alpha: int) -> list[arb]:
    """√2(−πk)^−α ∫ f^(α)(x) cs_α(πkx) dx, where cs_α(t) is the real part of e^{it}/i^α."""
    integrals = wave_integrals(derivative(f, alpha), COMPARED)
    return [arb(2).sqrt() * (v / acb(0, -arb.pi() * k) ** alpha).real for k, v in zip(COMPARED, integrals, strict=True)]


def check_by_parts(f: fmpq_poly, alpha: int) -> Check:
    with precision(BITS):
        return equality(
            "Lemma 1: integration by parts",
            [f"k = {k}" for k in COMPARED],
            Side("quadrature of f", _by_quadrature(f)),
            Side(f"by parts, {alpha}×", _by_parts(f, alpha)),
        )


def squared_cosine_norm(f: fmpq_poly, alpha: int) -> arb | None:
    """Σ k^2α f̃(k)² over all k ≥ 1, by zeta values; None if it diverges. f̃ is a polynomial in 1/k² on each parity."""
    total = arb(0)
    for parity in (0, 1):
        series = fmpq_poly([0] + [(-1) ** m * term for m, term in enumerate(end_terms(f, parity)[1::2])])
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
    return arb(integral(derivative(f, alpha) ** 2)) / arb.pi() ** (2 * alpha)


def check_norm(f: fmpq_poly, alpha: int) -> Check:
    """Bessel's inequality in the proof is an equality. A series that diverges is as far off as can be: residual 1."""
    with precision(BITS):
        series, right = squared_cosine_norm(f, alpha), Side("∫(f^(α))²/π^2α", [norm_from_derivative(f, alpha)])
        if series is None:
            return Check("Lemma 1: the cosine norm", 1.0, 2.0**-BITS, (), (Side("diverges", ()), Side(right.route, ())))
        return equality("Lemma 1: the cosine norm", ["‖f‖²"], Side("the series, by ζ values", [series]), right)


class Spectrum(NamedTuple):
    k: Floats
    coefficients: Floats
    slope: float | None  # of the larger of each two neighbours, as one parity often falls faster
    partial_norms: Floats
    derivative_norm: float
    converges: bool


def spectrum(f: fmpq_poly, alpha: int) -> Spectrum:
    with precision(BITS):
        coefficients = np.array([float_or_zero(arb(2).sqrt() * value.real) for value in wave_integrals(f, SHOWN)])
        converges, limit = squared_cosine_norm(f, alpha) is not None, float(norm_from_derivative(f, alpha))
    k, sizes = np.array(SHOWN, dtype=float), np.abs(coefficients)
    larger = FIT_FROM + int(sizes[-1] > sizes[-2])
    slope = fitted_slope(k[larger::2], sizes[larger::2])
    return Spectrum(k, coefficients, slope, np.cumsum((k**alpha * coefficients) ** 2), limit, converges)
