"""Provide the test functions for Lemmas 1 and 2 and Theorem 1, and the boundary conditions of the spaces.

Every test function is a polynomial with rational coefficients, so its boundary conditions can be tested exactly.
"""

import math
import random
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from latticelab.exact import derivative, integral, jump, rational
from latticelab.files import parse_coefficients
from latticelab.spaces import bernoulli

X = fmpq_poly([0, 1])
# The gallery represents eˣ by its Taylor polynomial of this degree, whose error on [0, 1] is below 1e-48.
MAX_DEGREE = 40


def _boundary_correction(order: int) -> fmpq_poly:
    """Return a polynomial whose derivative of this odd order is 1 at x = 0 and 0 at x = 1.

    All its other odd derivatives vanish at both 0 and 1, and its integral is 0.
    """
    return bernoulli(order + 1)(X / 2) * -(2 ** (order + 1))


def with_vanishing_odd_derivatives(f: fmpq_poly, alpha: int) -> fmpq_poly:
    """Add a polynomial to f so that its odd derivatives of order below α vanish at 0 and 1."""
    for order in range(1, alpha, 2):
        odd_derivative, correction = derivative(f, order), _boundary_correction(order)
        f = f - odd_derivative(0) * correction + odd_derivative(1) * correction(1 - X)
    return f


def without_jumps(f: fmpq_poly, orders: Sequence[int]) -> fmpq_poly:
    """Subtract Bernoulli polynomials from f so that its derivatives of these orders agree at 0 and 1."""
    return f - sum(jump(f, order) * bernoulli(order + 1) for order in orders)


def periodic_orders(space: str, alpha: int) -> range:
    """Return the orders of the derivatives that must agree at 0 and 1 for a function in this space."""
    orders = {"kor": range(alpha), "sob": range(0), "sob-odd+alpha": range(1, alpha - 1, 2)}
    return orders.get(space, range(1, alpha, 2))


def adjusted_to_space(f: fmpq_poly, space: str, alpha: int) -> fmpq_poly:
    """Add a polynomial to f so that it satisfies the boundary conditions of `space`. Add 0 if f already does."""
    if space in ("cos", "sob-odd-bdry0"):
        return with_vanishing_odd_derivatives(f, alpha)
    return without_jumps(f, periodic_orders(space, alpha))


def meets_boundary_conditions(f: fmpq_poly, space: str, alpha: int) -> bool:
    """Return whether f satisfies the boundary conditions of `space`, which is one of the four Sobolev spaces."""
    return bool(adjusted_to_space(f, space, alpha) == f)


def _normalised(f: fmpq_poly) -> fmpq_poly:
    """Shift and scale f so that its mean is 0 and its largest absolute value is about 1."""
    f = f - integral(f)
    return f / max(abs(f(fmpq(i, 8))) for i in range(9))


def random_cosine_space_polynomial(alpha: int, seed: int) -> fmpq_poly:
    """Return a random polynomial whose odd derivatives of order below α vanish at 0 and 1.

    It is a random sum of Legendre polynomials, integrated α times and then corrected at the boundary.
    """
    uniform = random.Random(seed).random
    f: fmpq_poly = sum(
        rational(round(uniform(), 3) - 0.5) * fmpq_poly.legendre_p(degree)(2 * X - 1) for degree in range(6)
    )
    for _ in range(alpha):
        f = f.integral()
    return _normalised(with_vanishing_odd_derivatives(f, alpha))


class ExampleFunction(NamedTuple):
    """A test function of the gallery: its label, and a function that builds the polynomial for a given α."""

    label: str
    build: Callable[[int], fmpq_poly]


EXAMPLE_FUNCTIONS = {
    "flat": ExampleFunction(
        "A polynomial in the cosine space",
        lambda alpha: _normalised(with_vanishing_odd_derivatives(X ** (alpha + 2), alpha)),
    ),
    "bump": ExampleFunction("(4x(1−x))^α", lambda alpha: (4 * X * (1 - X)) ** alpha),
    "half": ExampleFunction("B_2α(x/2), scaled", lambda alpha: _normalised(bernoulli(2 * alpha)(X / 2))),
    "linear": ExampleFunction("x − ½", lambda alpha: fmpq_poly.bernoulli_poly(1)),
    "b2": ExampleFunction("B₂", lambda alpha: fmpq_poly.bernoulli_poly(2)),
    "b3": ExampleFunction("B₃", lambda alpha: fmpq_poly.bernoulli_poly(3)),
    "b4": ExampleFunction("B₄", lambda alpha: fmpq_poly.bernoulli_poly(4)),
    "b-alpha": ExampleFunction("B_α", fmpq_poly.bernoulli_poly),
    "exp": ExampleFunction("eˣ", lambda alpha: fmpq_poly([fmpq(1, math.factorial(i)) for i in range(MAX_DEGREE + 1)])),
    "quartic": ExampleFunction("x²(1−x)²", lambda alpha: (X * (1 - X)) ** 2),
}


def parse_polynomial(text: str) -> fmpq_poly:
    """Read a polynomial from a list of its coefficients of 1, x, x², and so on.

    Raise ValueError if the polynomial is constant or its degree is above `MAX_DEGREE`.
    """
    # Read "0,1" as two coefficients. With a decimal comma it would be a constant, which is not allowed.
    coefficients = parse_coefficients(re.sub(r"^(\s*-?\d+,)(?=-?\d+\s*$)", r"\1 ", text))
    if len(coefficients) > MAX_DEGREE + 1:
        raise ValueError(f"There are {len(coefficients)} coefficients, but the limit is degree {MAX_DEGREE}.")
    f = fmpq_poly([rational(c) for c in coefficients])
    if f.degree() < 1:
        raise ValueError("This polynomial is constant. Give x or a higher power of x a non-zero coefficient.")
    return f


def with_boundary_violation(f: fmpq_poly, amount: float) -> fmpq_poly:
    """Add `amount` to f′(0), in order to violate a boundary condition of Lemma 1.

    The mean of f and all other values of its odd derivatives at 0 and 1 stay the same.
    """
    changed = f + rational(Fraction(repr(float(amount)))) * _boundary_correction(1)
    if changed.degree() < 1:
        raise ValueError("With this violation the function becomes constant. Choose a different violation.")
    return changed
