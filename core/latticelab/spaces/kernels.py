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
    """The kernel K(x, y) in one dimension with unit weight; x and y lie in [0, 1] and broadcast.

    With rule="tent" it is K(φ(x), φ(y)); with "symmetrized", the mean over x → 1−x and y → 1−y.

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
    """The kernel 1 + Σ_u γ_u Π_{j∈u} (K(x_j, y_j) − 1) in s dimensions; the last axis holds the coordinates."""
    values = np.atleast_1d(centred_kernel(x, y, space, alpha, rule))
    if (s := values.shape[-1]) == 0:
        raise ValueError("x and y have no coordinates: give at least one along the last axis.")
    with np.errstate(over="ignore", invalid="ignore"):
        total = 1 + weights_or_default(weights, s).recurrence(s).evaluate(values)
    if not np.isfinite(total).all():
        raise ValueError("The kernel is outside float64's range: use smaller weights.")
    return total
