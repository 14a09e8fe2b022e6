"""The worst-case error of a lattice rule, its parts, and its average over random shifts.

The squared worst-case error e² is the mean of K − 1 over all pairs of the rule's points, where K is the reproducing
kernel. It is a sum of non-negative parts, one for each non-empty set u of coordinates. The engine evaluates the sums.
See "The worst-case error" in docs/mathematics.md, and "Choosing an algorithm" in docs/method.md.

A ball is a number with a rigorous error radius.
"""

import numpy as np
from flint import arb

from latticelab.engine import PairKernel, error_routes, means_by_order, run_fastest_route, shift_averaged_square
from latticelab.exact import as_checked_float, precision
from latticelab.lattice import Lattice, require_lattice
from latticelab.rules import rule_name, rule_named
from latticelab.spaces import kernel_form, rule_and_space
from latticelab.support import Progress, checked_alpha, progress_listener, short_repr
from latticelab.weights import PODWeights, Recurrence, Weights, weights_or_default


def expected_rate(rule: str, space: str, alpha: float) -> float:
    """Return the exponent r for which the rule's error in this space is about N^−r with a good lattice."""
    return rule_named(rule).rate(space, alpha)


def root_as_float(square: arb, what: str) -> float:
    """Return the square root as a float. If it is outside the range of float64, raise ValueError and name `what`."""
    with precision(80):
        return as_checked_float(square.sqrt(), what)


def _error(
    lattice: Lattice, recurrence: Recurrence, rule: str, space: str, alpha: float, what: str = "part of the error"
) -> float:
    """Return the error for the sets that `recurrence` sums over, by the algorithm with the lowest estimated cost."""
    form = kernel_form(space, alpha, rule)
    routes = error_routes(form, rule, lattice, recurrence, expected_rate(rule, space, form.alpha))
    return root_as_float(run_fastest_route(routes), what)


def _is_table(value: object) -> bool:
    """Return whether the value has rows and columns, as a two-dimensional array, a DataFrame or nested lists do."""
    if isinstance(value, list | tuple):
        return len(value) > 0 and isinstance(value[0], list | tuple | np.ndarray)
    return getattr(value, "ndim", 0) == 2


def worst_case_error(
    lattice: Lattice,
    weights: Weights | None = None,
    rule: str = "tent",
    space: str | None = None,
    alpha: float = 2,
    progress: Progress | None = None,
) -> float:
    """Return the worst-case error: the rule's largest integration error over all functions of norm at most 1.

    Parameters
    ----------
    lattice : Lattice
        The lattice, before the rule transforms it.
    weights : Weights or list of float, optional
        The weights γ_u. A list is read as the product weights γ_1, γ_2, …. The default is γ_j = j⁻².
    rule : {"tent", "plain", "symmetrized"}
        The transformation that is applied to the lattice points.
    space : str, optional
        One of "kor", "cos", "kor+cos", "sob", "sob-odd", "sob-odd+alpha" and "sob-odd-bdry0". The default is "sob"
        for the tent rule, "kor" for the plain rule and "sob-odd+alpha" for the symmetrized rule. For non-integer α,
        "cos" replaces "sob", and "kor+cos" replaces "sob-odd+alpha".
    alpha : float, default 2
        The smoothness α, with ½ < α ≤ 16. In the Sobolev spaces it must be an integer.
    progress : callable, optional
        A function that is called with the fraction of the work done. Raise an exception in it to cancel the work.

    Returns
    -------
    float
        The worst-case error e, not its square, with a relative error of at most 1e-8. It is 0 only if all weights
        are 0. If it is outside the range of float64, ValueError is raised.

    Notes
    -----
    Let K be the space's kernel, as returned by `weighted_kernel`, and let P be the rule's points, counted with
    multiplicity. Then::

        e² = −1 + |P|⁻² Σ_{x∈P} Σ_{y∈P} K(x, y)

    For product weights, this sum takes O(sN²) time in general, and O(sN) time for the plain rule in "kor". If α is an
    integer and γ_u = 0 for all |u| > 2, it takes only O(log N) time for each pair of coordinates. That case includes
    s ≤ 2. See "Choosing an algorithm" in docs/method.md.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572.

    Examples
    --------
    >>> e = worst_case_error(Lattice(987, [1, 610]), ProductWeights([1, 1]), "symmetrized", alpha=8)
    >>> f"{e:.7e}"
    '1.5878044e-30'
    """
    if _is_table(lattice):
        raise ValueError("lattice is an array of points, not a Lattice: use point_set_error for any array of points.")
    recurrence = weights_or_default(weights, require_lattice(lattice).s).recurrence(lattice.s)
    rule, space = rule_and_space(rule, space, alpha)
    with progress_listener(progress):
        return _error(lattice, recurrence, rule, space, alpha, "worst-case error")


def shift_averaged_error(
    lattice: Lattice,
    weights: Weights | None = None,
    progress: Progress | None = None,
    *,
    rule: str = "plain",
    alpha: float = 1,
) -> float:
    """Return the root mean square of the worst-case error over a uniform random shift of the lattice.

    The error is measured in "sob", the unanchored Sobolev space of smoothness α. The defaults, the plain rule and
    α = 1, give the criterion for which most published generating vectors are constructed.

    Parameters
    ----------
    lattice : Lattice
        The lattice, before any shift.
    weights : Weights or list of float, optional
        The weights γ_u of that Sobolev space, without any factor of 2π². The default is γ_j = j⁻².
    progress : callable, optional
        A function that is called with the fraction of the work done. Raise an exception in it to cancel the work.
    rule : {"plain", "tent", "symmetrized"}
        The transformation that is applied to the points after they have been shifted modulo 1.
    alpha : int, default 1
        The smoothness α, an integer from 1 to 16.

    Returns
    -------
    float
        The error e_sh, not its square, with a relative error of at most 1e-8.

    Notes
    -----
    The mean of the transformed kernel minus 1 over the shift is a function k_sh of x − y alone. With a sum over the
    non-empty sets u of coordinates::

        e_sh² = (1/N) Σ_i Σ_u γ_u Π_{j∈u} k_sh({i·z_j/N})

    For product weights this takes O(sN) time. For the plain rule at α = 1, k_sh is the Bernoulli polynomial
    B₂(t) = t² − t + 1/6. Then e_sh equals the Korobov error at α = 1 with the weights γ_u·(2π²)^(−|u|), and
    ``cbc(..., criterion="shift-averaged")`` minimises it.

    References
    ----------
    J. Dick, F. Y. Kuo and I. H. Sloan, "High-dimensional integration: the quasi-Monte Carlo way", Acta Numerica 22,
    133-288, 2013.

    Examples
    --------
    >>> lattice = Lattice(127, [1, 29, 54, 61])
    >>> f"{shift_averaged_error(lattice):.7e}"
    '5.6228030e-03'
    >>> f"{shift_averaged_error(lattice, rule='tent', alpha=2):.7e}"
    '1.4974550e-04'
    """
    recurrence = weights_or_default(weights, require_lattice(lattice).s).recurrence(lattice.s)
    if not checked_alpha(alpha).is_integer():
        raise ValueError(f"alpha = {short_repr(alpha)} is not an integer, as the Sobolev space requires: round it.")
    form, rule = kernel_form("sob", alpha, rule), rule_name(rule)
    with progress_listener(progress):
        square = shift_averaged_square(form, rule, lattice, recurrence, expected_rate(rule, "sob", form.alpha))
    return root_as_float(square, "shift-averaged error")


def error_of_orders(lattice: Lattice, weights: Weights, rule: str, space: str, alpha: float, orders: range) -> float:
    """Return the square root of the part of e² that comes from the sets u whose size is in `orders`."""
    return _error(lattice, weights.of_orders(lattice.s, orders).recurrence(lattice.s), rule, space, alpha)


def quick_errors_of_orders(
    lattice: Lattice, weights: Weights, rule: str, space: str, alpha: float, groups: tuple[range, ...]
) -> dict[range, float]:
    """Compute `error_of_orders` for several groups of orders in one quick sum, keeping only the accurate results.

    The result is empty for a large problem, a non-integer α, general weights, or weights that end at order 2.
    """
    if not isinstance(by_order := weights.of_orders(lattice.s, range(1, lattice.s + 1)), PODWeights):
        return {}
    squares = means_by_order(PairKernel(kernel_form(space, alpha, rule), rule), lattice, by_order, groups)
    known = ((group, square) for group, square in zip(groups, squares, strict=True) if square is not None)
    return {group: root_as_float(square, "part of the error") for group, square in known}


def error_of_coordinate(lattice: Lattice, weights: Weights, rule: str, space: str, alpha: float, j: int) -> float:
    """Return the square root of the part of e² that comes from the sets u containing j, numbered from 1.

    For product weights, this is the part that setting γ_j = 0 would remove.
    """
    return _error(lattice, weights.recurrence(lattice.s, containing=j - 1), rule, space, alpha)


def error_of_set(lattice: Lattice, weights: Weights, rule: str, space: str, alpha: float, u: tuple[int, ...]) -> float:
    """Return the square root of the part of e² that comes from the one set u of coordinates, numbered from 1."""
    return error_of_orders(lattice.project(u), weights.project(u), rule, space, alpha, range(len(u), len(u) + 1))
