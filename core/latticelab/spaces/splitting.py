"""A kernel as the rule reads it, split into a polynomial and waves that run along the lattice.

    k(x, y) = P(u(x), u(y)) + c·ω(x − y)                   for the plain rule,
    k(x, y) = P(u(x), u(y)) + c·ω(x − y) + c·ω(x + y)      for the other two,

where u is φ for the tent rule and x itself otherwise. At whole α every kernel splits: ω(t) is then a polynomial in
|t| with one odd power, so all waves have the same kink and differ by polynomials. At any other α a kernel splits
only if it has no other waves than these, and then P = 0.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from latticelab.exact import Constant, rational
from latticelab.spaces.forms import HALF, KernelForm, Wave
from latticelab.spaces.omega import bernoulli

_X, _Y = fmpq_mpoly_ctx.get(("x", "y")).gens()


@dataclass(frozen=True, eq=False)
class Split:
    """At whole α: k/scale has the rational polynomial P, and `weight` times `wave` for c·ω on [0, 1]."""

    rule: str
    polynomial: fmpq_mpoly
    weight: fmpq
    wave: fmpq_poly
    scale: Constant


def substituted(polynomial: fmpq_poly, argument: fmpq_mpoly) -> fmpq_mpoly:
    value = 0 * argument
    for coefficient in reversed(polynomial.coeffs()):
        value = value * argument + coefficient
    return value


def _runs_along_the_lattice(wave: Wave, rule: str) -> bool:
    """The cosine space's pair of waves at φ(x) and φ(y) is ω(x − y) + ω(x + y)."""
    return wave.frequency == (HALF if rule == "tent" else 1)


def pure_wave_weight(form: KernelForm, rule: str) -> float | None:
    """c, if the kernel splits with P = 0."""
    if form.products or not all(_runs_along_the_lattice(wave, rule) for wave in form.waves):
        return None
    return math.fsum(float(wave.weight) for wave in form.waves if wave.sign < 0)


@lru_cache(maxsize=256)
def split_form(form: KernelForm, rule: str) -> Split:
    """For whole α."""
    degree = 2 * int(form.alpha)
    wave = (-1) ** (degree // 2 + 1) * bernoulli(degree)  # ω/(2π)^2α
    # The Sobolev spaces' waves cancel that π^2α. The Fourier spaces keep it in all terms, as they have no products.
    scale = Constant(pis=degree + form.waves[0].weight.pis) if form.waves else Constant()
    # The polynomial that the kernel is where x ≥ y, and the weight of its kink along x = y.
    polynomial = sum((substituted(a, 2 * _X - 1) * substituted(b, 2 * _Y - 1) for a, b in form.products), 0 * _X)
    kink = fmpq(0)
    for constant, frequency, sign in form.waves:
        weight = rational(constant.ratio * Fraction(2) ** (degree + int(constant.twos)))
        if sign < 0 or frequency == HALF:  # which leaves out the symmetrized rule's ω(x + y)
            polynomial += weight * substituted(wave, rational(frequency) * (_X + sign * _Y))
        if sign < 0:
            kink += weight * rational(frequency) ** (degree - 1)
    if rule != "tent":
        return Split(rule, polynomial - kink * substituted(wave, _X - _Y), kink, wave, scale)
    weight = kink * 2 ** (degree - 1)
    cosine = substituted(wave, (_X - _Y) / 2) + substituted(wave, (_X + _Y) / 2)
    return Split(rule, polynomial - weight * cosine, weight, wave, scale)
