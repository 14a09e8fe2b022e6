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
    """Return the rule's largest error on the unit ball of a space.

    Parameters
    ----------
    lattice : Lattice
        The lattice, before the rule transforms it.
    weights : Weights or list of float, optional
        The weights γ_u; a list holds product weights. The default is γ_j = j⁻².
    rule : {"tent", "plain", "symmetrized"}
        The transform of the points.
    space : str, optional
        One of "kor", "cos", "kor+cos", "sob", "sob-odd", "sob-odd+alpha" and "sob-odd-bdry0". The default is the
        space of the rule's theorem.
    alpha : float, default 2
        The smoothness α, above ½ and at most 16. It must be whole in the Sobolev spaces.
    progress : callable, optional
        Called with the fraction done. An exception raised in it cancels the work.

    Returns
    -------
    float
        e, not e², to a relative 1e-8. It is 0 only if all weights are 0; a value outside float64's range raises
        ValueError.

    Notes
    -----
    With the space's kernel K, as `weighted_kernel` gives it, and the rule's points P with their multiplicity::

        e² = −1 + |P|⁻² Σ_{x∈P} Σ_{y∈P} K(x, y)

    It takes O(sN²) time, or O(sN) for the plain rule in "kor". For s ≤ 2, or weights that vanish above order 2, it
    takes O(log N) for each pair of coordinates if α is whole; docs/method.md lists the cases.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572.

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
