"""The reproducing kernels in float64."""

import numpy as np
from flint import fmpq_poly
from numpy.typing import ArrayLike

from latticelab.spaces.forms import KernelForm, kernel_form
from latticelab.spaces.omega import omega
from latticelab.support import Floats, rule_name, unit_interval
from latticelab.weights import Weights, weights_or_default


def tent(x: Floats) -> Floats:
    """φ(x) = 1 − |2x − 1|, in a form that does not round."""
    return 2 * np.minimum(x, 1 - x)


def factor_values(factor: fmpq_poly, x: Floats) -> Floats:
    return np.polyval([float(c) for c in factor.coeffs()[::-1]], 2 * x - 1).astype(float, copy=False)


def form_values(form: KernelForm, x: Floats, y: Floats) -> Floats:
    total = np.zeros(np.broadcast_shapes(x.shape, y.shape))
    for left, right in form.products:
        total += factor_values(left, x) * factor_values(right, y)
    for weight, frequency, sign in form.waves:
        total += float(weight) * omega(float(frequency) * (x + sign * y), form.alpha)
    return total


def centred_kernel(x: ArrayLike, y: ArrayLike, space: str, alpha: float, rule: str = "plain") -> Floats:
    """K − 1, which keeps its digits when it is far smaller than 1."""
    form = kernel_form(space, alpha, rule)
    first, second = unit_interval("x", x), unit_interval("y", y)
    try:
        np.broadcast_shapes(first.shape, second.shape)
    except ValueError:
        raise ValueError(f"x has shape {first.shape} and y {second.shape}: give shapes that broadcast.") from None
    if rule_name(rule) == "tent":
        first, second = tent(first), tent(second)
    return form_values(form, first, second)


def kernel(x: ArrayLike, y: ArrayLike, space: str = "sob", alpha: float = 2, rule: str = "plain") -> Floats:
    """Return a space's reproducing kernel in one dimension, with unit weight.

    Parameters
    ----------
    x, y : array_like
        Numbers from 0 to 1, in shapes that broadcast.
    space : str, default "sob"
        One of "kor", "cos", "kor+cos", "sob", "sob-odd", "sob-odd+alpha" and "sob-odd-bdry0".
    alpha : float, default 2
        The smoothness α, above ½ and at most 16. It must be whole in the Sobolev spaces.
    rule : {"plain", "tent", "symmetrized"}
        "tent" gives K(φ(x), φ(y)), and "symmetrized" the mean over x → 1 − x and y → 1 − y.

    Returns
    -------
    ndarray
        K(x, y), off by a few roundings of its peak.

    Notes
    -----
    With b_τ = B_τ/τ! for the Bernoulli polynomials B_τ, two of the kernels are::

        kor:    1 + Σ_{h≠0} exp(2πih(x − y))/|h|^(2α)
        sob:    1 + Σ_{τ=1}^α b_τ(x)·b_τ(y) + (−1)^(α+1)·b_{2α}(|x − y|)

    docs/mathematics.md has all seven.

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
        The weights γ_u; a list holds product weights. The default is γ_j = j⁻².
    space : str, default "sob"
        One of "kor", "cos", "kor+cos", "sob", "sob-odd", "sob-odd+alpha" and "sob-odd-bdry0".
    alpha : float, default 2
        The smoothness α, above ½ and at most 16. It must be whole in the Sobolev spaces.
    rule : {"plain", "tent", "symmetrized"}
        The transform of the points.

    Returns
    -------
    ndarray
        One value for each pair of points.

    Notes
    -----
    With K for the one-dimensional `kernel`, it is::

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
