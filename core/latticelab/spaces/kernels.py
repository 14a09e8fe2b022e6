"""Evaluate the reproducing kernels: in float64 for callers and figures, and in ball arithmetic for the checks.

Both evaluations read the descriptions in forms.py. See "Spaces" in docs/mathematics.md for the formulas.
"""

from typing import NamedTuple

import numpy as np
from flint import arb, arb_poly, fmpq_poly
from numpy.typing import ArrayLike

from latticelab.exact import as_ball_polynomial, rational
from latticelab.rules import rule_named
from latticelab.spaces.forms import KernelForm, kernel_form
from latticelab.spaces.omega import omega, omega_polynomial
from latticelab.support import Floats, checked_unit_interval
from latticelab.weights import Weights, weights_or_default


def _factor_values(factor: fmpq_poly, x: Floats) -> Floats:
    return np.polyval([float(c) for c in factor.coeffs()[::-1]], 2 * x - 1).astype(float, copy=False)


def centred_kernel(x: ArrayLike, y: ArrayLike, space: str, alpha: float, rule: str = "plain") -> Floats:
    """Return `kernel` minus 1. The 1 is never added, so a result far below 1 loses no digits to it."""
    form = kernel_form(space, alpha, rule)
    first, second = checked_unit_interval("x", x), checked_unit_interval("y", y)
    try:
        shape = np.broadcast_shapes(first.shape, second.shape)
    except ValueError:
        raise ValueError(f"x has shape {first.shape} and y {second.shape}: give shapes that broadcast.") from None
    transform = rule_named(rule).coordinate_map.values
    first, second = transform(first), transform(second)
    total = np.zeros(shape)
    for left, right in form.products:
        total += _factor_values(left, first) * _factor_values(right, second)
    for weight, frequency, sign in form.waves:
        total += float(weight) * omega(float(frequency) * (first + sign * second), form.alpha)
    return total


def kernel(x: ArrayLike, y: ArrayLike, space: str = "sob", alpha: float = 2, rule: str = "plain") -> Floats:
    """Return a space's reproducing kernel in one dimension, with unit weight.

    Parameters
    ----------
    x, y : array_like
        Numbers from 0 to 1, in shapes that broadcast.
    space : str, default "sob"
        One of "kor", "cos", "kor+cos", "sob", "sob-odd", "sob-odd+alpha" and "sob-odd-bdry0".
    alpha : float, default 2
        The smoothness α, with ½ < α ≤ 16. In the Sobolev spaces it must be an integer.
    rule : {"plain", "tent", "symmetrized"}
        The transformation of both arguments. "tent" gives K(φ(x), φ(y)), and "symmetrized" gives the average of K over
        the reflections x → 1 − x and y → 1 − y.

    Returns
    -------
    ndarray
        K(x, y). The absolute error is a few units in the last place of the kernel's maximum.

    Notes
    -----
    With b_τ = B_τ/τ! for the Bernoulli polynomials B_τ, two of the kernels are::

        kor:    1 + Σ_{h≠0} exp(2πih(x − y))/|h|^(2α)
        sob:    1 + Σ_{τ=1}^α b_τ(x)·b_τ(y) + (−1)^(α+1)·b_{2α}(|x − y|)

    See "Spaces" in docs/mathematics.md for all seven kernels.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572.

    Examples
    --------
    >>> round(float(kernel(0, 0, space="sob", alpha=1)), 12)  # 1 + 1/4 + 1/12
    1.333333333333
    """
    return 1 + centred_kernel(x, y, space, alpha, rule)


def weighted_kernel(
    x: ArrayLike,
    y: ArrayLike,
    weights: Weights | None = None,
    space: str = "sob",
    alpha: float = 2,
    rule: str = "plain",
) -> Floats:
    """Return a space's reproducing kernel in s dimensions.

    Parameters
    ----------
    x, y : array_like of shape (..., s)
        Points of the unit cube, in shapes that broadcast.
    weights : Weights or list of float, optional
        The weights γ_u. A list is read as the product weights γ_1, γ_2, …. The default is γ_j = j⁻².
    space : str, default "sob"
        One of "kor", "cos", "kor+cos", "sob", "sob-odd", "sob-odd+alpha" and "sob-odd-bdry0".
    alpha : float, default 2
        The smoothness α, with ½ < α ≤ 16. In the Sobolev spaces it must be an integer.
    rule : {"plain", "tent", "symmetrized"}
        The transformation of both arguments, as in `kernel`.

    Returns
    -------
    ndarray
        One value for each pair of points.

    Notes
    -----
    With K for the one-dimensional `kernel`, and a sum over the non-empty sets u of coordinates, the result is::

        1 + Σ_u γ_u Π_{j∈u} (K(x_j, y_j) − 1)

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572.
    """
    values = np.atleast_1d(centred_kernel(x, y, space, alpha, rule))
    if (s := values.shape[-1]) == 0:
        raise ValueError("x and y have no coordinates: give at least one along the last axis.")
    with np.errstate(over="ignore", invalid="ignore"):
        total = 1 + weights_or_default(weights, s).recurrence(s).evaluate(values)
    if not np.isfinite(total).all():
        raise ValueError("The kernel is outside float64's range: use smaller weights.")
    return total


class KernelPieces(NamedTuple):
    """K(x, y) − 1 for a fixed y, as one polynomial in x on each side of y."""

    below: arb_poly  # for x ≤ y
    above: arb_poly  # for x ≥ y


class BallKernel:
    """A kernel of integer smoothness α as a piecewise polynomial, in ball arithmetic.

    The form must be that of a space itself, not a symmetrized one. Create and use the object inside `exact.precision`,
    which sets the precision of the balls.
    """

    def __init__(self, form: KernelForm) -> None:
        u = arb_poly([-1, 2])
        self._products = [(as_ball_polynomial(left)(u), as_ball_polynomial(right)(u)) for left, right in form.products]
        self._waves = [
            (omega_polynomial(int(form.alpha))(arb_poly([0, rational(frequency)])) * weight.ball(), sign)
            for weight, frequency, sign in form.waves
        ]

    def pieces(self, y: arb) -> KernelPieces:
        """Return the two polynomials that make up x ↦ K(x, y) − 1."""
        below = above = sum((left * right(y) for left, right in self._products), arb_poly([]))
        for wave, sign in self._waves:
            below = below + wave(arb_poly([y, sign]))
            above = above + wave(arb_poly([sign * y, 1]))
        return KernelPieces(below, above)
