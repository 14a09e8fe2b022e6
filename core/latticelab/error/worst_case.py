"""The exact worst-case error of a rule in a space."""

from flint import arb

from latticelab.engine import by_cheapest, error_routes
from latticelab.exact import in_float_range, precision
from latticelab.lattice import Lattice, require_lattice
from latticelab.spaces import kernel_form, rule_and_space
from latticelab.support import Progress, listening
from latticelab.weights import Recurrence, Weights, weights_or_default


def expected_rate(rule: str, space: str, alpha: float) -> float:
    """The order r in e ≈ N^-r that a good lattice can reach."""
    if rule == "symmetrized":
        return min(alpha, 2) if space == "sob" else alpha
    if rule == "tent":
        return alpha if space in ("cos", "sob-odd-bdry0") else min(alpha, 2)
    return alpha if space == "kor" else min(alpha, 1)


def squared_error(lattice: Lattice, recurrence: Recurrence, rule: str, space: str, alpha: float) -> arb:
    form = kernel_form(space, alpha, rule)
    return by_cheapest(error_routes(form, rule, lattice, recurrence, expected_rate(rule, space, form.alpha)))


def root_as_float(square: arb, what: str) -> float:
    with precision(80):
        return in_float_range(square.sqrt(), what)


def worst_case_error(
    lattice: Lattice,
    weights: Weights | None = None,
    rule: str = "tent",
    space: str | None = None,
    alpha: float = 2,
    progress: Progress | None = None,
) -> float:
    """The rule's largest error on the space's unit ball, to a relative 1e-8 or better.

    e² = −1 + |P|⁻² Σ_{x,y∈P} K(x, y), over the rule's multiset P. It takes O(sN²) time, or O(sN)
    for the plain rule in `kor`. For s ≤ 2, or weights that vanish above order 2, it takes O(log N) for
    each pair of coordinates if α is whole; docs/method.md lists the cases.

    Parameters
    ----------
    weights : default γ_j = j⁻².
    space : default, the space of the rule's theorem.
    progress : called with the fraction done; an exception raised in it cancels the work.

    Returns
    -------
    e, not e². It is 0 only if all weights are 0; a value outside float64's range raises ValueError.

    Examples
    --------
    >>> e = worst_case_error(Lattice(987, [1, 610]), ProductWeights([1, 1]), "symmetrized", alpha=8)
    >>> f"{e:.7e}"
    '1.5878044e-30'
    """
    recurrence = weights_or_default(weights, require_lattice(lattice).s).recurrence(lattice.s)
    rule, space = rule_and_space(rule, space, alpha)
    with listening(progress):
        return root_as_float(squared_error(lattice, recurrence, rule, space, alpha), "worst-case error")
