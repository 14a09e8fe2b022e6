"""The functions to experiment with, all rational polynomials, and the conditions that the spaces set at the ends."""

import math
import random
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from latticelab.exact import derivative, integral, jump, rational
from latticelab.files import parse_moderate_numbers
from latticelab.spaces import bernoulli

X = fmpq_poly([0, 1])
# Taylor's polynomial of this degree is within 1e-48 of eˣ.
MAX_DEGREE = 40


def _end_shape(order: int) -> fmpq_poly:
    """Has f^(order)(0) = 1 for an odd order, and every other odd derivative 0 at both ends."""
    return bernoulli(order + 1)(X / 2) * -(2 ** (order + 1))


def with_flat_ends(f: fmpq_poly, alpha: int) -> fmpq_poly:
    """f, corrected so that its odd derivatives below α vanish at 0 and 1."""
    for order in range(1, alpha, 2):
        slope, shape = derivative(f, order), _end_shape(order)
        f = f - slope(0) * shape + slope(1) * shape(1 - X)
    return f


def without_jumps(f: fmpq_poly, orders: Sequence[int]) -> fmpq_poly:
    return f - sum(jump(f, order) * bernoulli(order + 1) for order in orders)


def periodic_orders(space: str, alpha: int) -> range:
    """The derivatives that must agree at 0 and 1."""
    orders = {"kor": range(alpha), "sob": range(0), "sob-odd+alpha": range(1, alpha - 1, 2)}
    return orders.get(space, range(1, alpha, 2))


def meets_conditions(f: fmpq_poly, space: str, alpha: int) -> bool:
    """Whether f is in one of the four Sobolev spaces, by their definitions."""
    orders = periodic_orders(space, alpha)
    is_flat = space != "sob-odd-bdry0" or all(derivative(f, order)(0) == 0 for order in orders)
    return is_flat and all(jump(f, order) == 0 for order in orders)


def _standard(f: fmpq_poly) -> fmpq_poly:
    """With mean 0 and a size near 1."""
    f = f - integral(f)
    return f / max(abs(f(fmpq(i, 8))) for i in range(9))


def random_member(alpha: int, seed: int) -> fmpq_poly:
    """A function with flat ends whose α-th derivative is a random sum of Legendre polynomials."""
    draw = random.Random(seed).random
    f: fmpq_poly = sum(
        rational(round(draw(), 3) - 0.5) * fmpq_poly.legendre_p(degree)(2 * X - 1) for degree in range(6)
    )
    for _ in range(alpha):
        f = f.integral()
    return _standard(with_flat_ends(f, alpha))


class Exhibit(NamedTuple):
    label: str
    build: Callable[[int], fmpq_poly]


GALLERY = {
    "flat": Exhibit("A power of x with flat ends", lambda alpha: _standard(with_flat_ends(X ** (alpha + 2), alpha))),
    "bump": Exhibit("(4x(1−x))^α", lambda alpha: (4 * X * (1 - X)) ** alpha),
    "half": Exhibit("B_2α(x/2), scaled", lambda alpha: _standard(bernoulli(2 * alpha)(X / 2))),
    "linear": Exhibit("x − ½", lambda alpha: fmpq_poly.bernoulli_poly(1)),
    "b2": Exhibit("B₂", lambda alpha: fmpq_poly.bernoulli_poly(2)),
    "b3": Exhibit("B₃", lambda alpha: fmpq_poly.bernoulli_poly(3)),
    "b4": Exhibit("B₄", lambda alpha: fmpq_poly.bernoulli_poly(4)),
    "b-alpha": Exhibit("B_α", fmpq_poly.bernoulli_poly),
    "exp": Exhibit("eˣ", lambda alpha: fmpq_poly([fmpq(1, math.factorial(i)) for i in range(MAX_DEGREE + 1)])),
    "quartic": Exhibit("x²(1−x)²", lambda alpha: (X * (1 - X)) ** 2),
}


def parse_polynomial(text: str) -> fmpq_poly:
    """From the coefficients of 1, x, x², …"""
    # One number alone would be a constant, so the comma in "0,1" is no decimal mark.
    coefficients = parse_moderate_numbers(re.sub(r"^(\s*-?\d+,)(?=-?\d+\s*$)", r"\1 ", text))
    if len(coefficients) > MAX_DEGREE + 1:
        raise ValueError(f"There are {len(coefficients)} coefficients: the limit is degree {MAX_DEGREE}.")
    f = fmpq_poly([rational(c) for c in coefficients])
    if f.degree() < 1:
        raise ValueError("This polynomial is constant, so it has nothing to check: give x or a power a coefficient.")
    return f


def violated(f: fmpq_poly, amount: float) -> fmpq_poly:
    """f with `amount` added to f′(0), and no change to its mean or to another odd derivative at the ends."""
    changed = f + rational(Fraction(repr(float(amount)))) * _end_shape(1)
    if changed.degree() < 1:
        raise ValueError("The violation cancels this function to a constant: move the slider.")
    return changed
