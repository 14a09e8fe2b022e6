"""ω(t) = Σ_{h≠0} e^{2πiht}/|h|^{2α}, as polynomial pieces accurate to any number of bits.

ω is even and 1-periodic, so t runs over [0, 1/2]. For whole α one Bernoulli polynomial covers that. Otherwise ω is
singular at 0, and piece p covers 2^-(p+2) < t ≤ 2^-(p+1), where Taylor's series gains log₂3 bits a term.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from flint import arb, arb_poly, fmpq, fmpq_poly

from latticelab.exact import precision
from latticelab.support import Floats, Ints

# For 2α next to an odd number two terms of the expansion cancel, by up to the 52 bits of a float.
GUARD_BITS = 128


class Piece(NamedTuple):
    """ω(t) = Σ coefficients[i]·u^i, with u = 2^shift·t − centre from −1 to 1."""

    shift: int
    centre: int
    coefficients: tuple[arb, ...]


def bernoulli(degree: int) -> fmpq_poly:
    """b_τ = B_τ/τ!."""
    return fmpq_poly.bernoulli_poly(degree) / math.factorial(degree)


def omega_polynomial(alpha: int) -> arb_poly:
    """ω on [0, 1] for whole α, at the working precision."""
    return arb_poly(bernoulli(2 * alpha).coeffs()) * ((-1) ** (alpha + 1) * (2 * arb.pi()) ** (2 * alpha))


def omega_peak(alpha: float) -> arb:
    """ω(0) = 2ζ(2α), at the working precision."""
    return 2 * arb(2 * alpha).zeta()


def omega_piece_index(alpha: float, t: Floats) -> Ints:
    """Which piece holds each t in (0, 1/2]."""
    if alpha == int(alpha):
        return np.zeros(t.shape, dtype=np.int64)
    mantissa, exponent = np.frexp(t)
    return (mantissa == 0.5) - exponent.astype(np.int64) - 1


@lru_cache(maxsize=32)
def _regular_part(sigma: float, bits: int) -> arb_poly:
    """Σ_k (−1)^k ζ(σ−2k) θ^{2k}/(2k)!, without the term at ζ's pole. On θ ≤ π term k is below 4(2π)^σ·4^-k."""
    with precision(bits + GUARD_BITS):
        coefficients = []
        for k in range(int(bits + 3 * sigma) // 2 + 8):
            zeta = arb(0) if sigma == 2 * k + 1 else (arb(sigma) - 2 * k).zeta()
            coefficients += [(-1) ** k * zeta / math.factorial(2 * k), 0]
        return arb_poly(coefficients)


def _singular_part(sigma: float, theta: arb, terms: int) -> arb_poly:
    """The rest of ω/2, as a series in u around θ·(1 + u/3)."""
    third, power = fmpq(1, 3), arb(sigma) - 1
    if sigma % 2 == 1:
        degree = int(sigma) - 1
        harmonic = sum(fmpq(1, i) for i in range(1, degree + 1))
        minus_log = [harmonic - theta.log()] + [(-third) ** i / i for i in range(1, terms)]
        scale = arb((-1) ** (degree // 2)) / math.factorial(degree)
        return arb_poly([theta, theta * third]) ** degree * arb_poly(minus_log) * scale
    series = [arb.pi() / (2 * arb(sigma).gamma() * arb(sigma / 2).cos_pi()) * theta**power]
    for i in range(1, terms):
        series.append(series[-1] * (power - (i - 1)) / (3 * i))
    return arb_poly(series)


@lru_cache(maxsize=256)
def omega_piece(alpha: float, index: int, bits: int) -> Piece:
    """A piece of ω with an absolute error below 2^-bits."""
    with precision(bits + GUARD_BITS):
        if alpha == int(alpha):
            return Piece(2, 1, tuple(omega_polynomial(int(alpha))(arb_poly([0.25, 0.25])).coeffs()))
        sigma, theta = 2 * alpha, 6 * arb.pi() / 2 ** (index + 3)
        regular = _regular_part(sigma, bits)(arb_poly([theta, theta / 3]))
        singular = _singular_part(sigma, theta, terms=int((bits + GUARD_BITS) / math.log2(3) + sigma))
        coefficients, dropped = (2 * (regular + singular)).coeffs(), arb(0)
        while (dropped := dropped + abs(coefficients[-1])) < arb(2) ** (-bits - 2):
            coefficients.pop()
        return Piece(index + 3, 3, tuple(coefficients))


def omega(t: Floats, alpha: float) -> Floats:
    """ω in float64, to a few roundings of ω(0)."""
    distance = np.abs(t - np.rint(t)).ravel()
    with precision(64):
        values = np.full(distance.shape, float(omega_peak(alpha)))
    inside = np.flatnonzero(distance)
    indices = omega_piece_index(alpha, distance[inside])
    for index in np.flatnonzero(np.bincount(indices)):
        shift, centre, coefficients = omega_piece(alpha, int(index), 56)
        chosen = inside[indices == index]
        values[chosen] = np.polyval([float(c) for c in coefficients[::-1]], np.ldexp(distance[chosen], shift) - centre)
    return values.reshape(np.shape(t))
