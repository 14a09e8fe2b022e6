"""Calculus for polynomials on [0, 1]: derivatives, boundary values, integrals and Fourier integrals.

Results are exact rationals where possible, and otherwise balls at the current working precision.
"""

from collections.abc import Iterable
from typing import TypeVar

from flint import acb, acb_poly, arb, arb_poly, fmpq, fmpq_poly

Polynomial = TypeVar("Polynomial", fmpq_poly, arb_poly)


def derivative(f: Polynomial, order: int) -> Polynomial:
    """Return the derivative of f of the given order."""
    for _ in range(order):
        f = f.derivative()
    return f


def jump(f: fmpq_poly, order: int) -> fmpq:
    """Return f^(order)(1) − f^(order)(0), the difference of a derivative between the two endpoints."""
    f = derivative(f, order)
    return f(1) - f(0)


def integral(f: Polynomial, start: arb | int = 0, stop: arb | int = 1) -> fmpq | arb:
    """Return the integral of f from `start` to `stop`."""
    antiderivative = f.integral()
    return antiderivative(stop) - antiderivative(start)


def as_ball_polynomial(f: fmpq_poly) -> arb_poly:
    """Convert a rational polynomial to a polynomial with ball coefficients."""
    return arb_poly(f.coeffs())


def boundary_terms(f: fmpq_poly, parity: int) -> list[fmpq]:
    """Return the boundary terms that arise when f(x)·e^{iπkx} is integrated by parts over [0, 1].

    These are (−1)^k·f^(τ)(1) − f^(τ)(0) for τ = 0, …, deg f. They depend on k only through `parity`, which is k mod 2.
    """
    terms = []
    for _ in range(f.degree() + 1):
        terms.append((-1) ** parity * f(1) - f(0))
        f = f.derivative()
    return terms


def fourier_integrals(f: fmpq_poly, frequencies: Iterable[int]) -> list[acb]:
    """Return the integral of f(x)·e^{iπkx} over [0, 1] for each k ≥ 1 in `frequencies`.

    Repeated integration by parts terminates because f is a polynomial, and gives a polynomial in i/(πk).
    """
    by_parity = [acb_poly([0] + [-term for term in boundary_terms(f, parity)]) for parity in (0, 1)]
    return [by_parity[k % 2](acb(0, 1 / (arb.pi() * k))) for k in frequencies]
