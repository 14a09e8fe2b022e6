"""Bounds on the worst-case error: the two of Theorems 2 and 3, and the corollaries' for CBC vectors."""

import math

import numpy as np
from flint import arb
from scipy.optimize import minimize_scalar

from latticelab.engine import by_cheapest, middle_routes, squared_korobov_error
from latticelab.error.criteria import Criterion, bounding_criterion
from latticelab.error.worst_case import root_as_float
from latticelab.exact import in_float_range, is_prime, precision, prime_at_most
from latticelab.lattice import Lattice, require_lattice
from latticelab.spaces import rule_and_space
from latticelab.support import MAX_N, MAX_S, Progress, finite, listening, shown, whole
from latticelab.weights import Weights, weights_or_default


def _criterion(rule: str, space: str | None, alpha: float) -> Criterion:
    rule, space = rule_and_space(rule, space, alpha)
    criterion = bounding_criterion(rule, space, alpha)
    if criterion is None:
        raise ValueError(
            f"No theorem bounds rule = {rule!r} in space = {space!r} at alpha = {float(alpha):g}: use worst_case_error."
        )
    return criterion


def korobov_bound(
    lattice: Lattice,
    weights: Weights | None = None,
    rule: str = "tent",
    space: str | None = None,
    alpha: float = 2,
    progress: Progress | None = None,
) -> float:
    """Return the bound on the worst-case error by a Korobov error of the plain lattice.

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
        The bound on e, to a relative 1e-8. Where none is known for the rule and the space, ValueError is raised.

    Notes
    -----
    With e_kor(a, w) for the plain rule's error in "kor" at smoothness a and weights w, Theorems 2 and 3 give::

        tent, α = 2:            e ≤ e_kor(1, √γ′)²,      γ′_u = γ_u·(58/(12π⁴))^|u|
        symmetrized, even α:    e ≤ e_kor(α/2, √γ″)²,    γ″_u = γ_u·(3/(2·(2π)^(2α)))^|u|

    docs/mathematics.md lists the other cases. It takes O(sN) time, and is what `cbc` minimises.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572.

    Examples
    --------
    >>> lattice = Lattice(1021, [1, 374, 154])
    >>> worst_case_error(lattice) < middle_bound(lattice) < korobov_bound(lattice)
    True
    """
    criterion = _criterion(rule, space, alpha)
    weighting = criterion.weighting(weights_or_default(weights, require_lattice(lattice).s), lattice.s)
    with listening(progress):
        square = squared_korobov_error(lattice, criterion.alpha, weighting)
    return in_float_range(square, "bound") if criterion.squared else root_as_float(square, "bound")


def middle_bound(
    lattice: Lattice,
    weights: Weights | None = None,
    rule: str = "tent",
    space: str | None = None,
    alpha: float = 2,
    progress: Progress | None = None,
) -> float:
    """Return the first bound of Theorems 2 and 3, which lies between the worst-case error and `korobov_bound`.

    Parameters
    ----------
    lattice : Lattice
        The lattice, before the rule transforms it.
    weights : Weights or list of float, optional
        The weights γ_u; a list holds product weights. The default is γ_j = j⁻².
    rule : {"tent", "symmetrized"}
        The first needs α = 2, and the second an even α.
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
        The bound on e, to a relative 1e-8.

    Notes
    -----
    With the rescaled weights γ′ or γ″ of `korobov_bound`, and k over the dual vectors that are non-zero exactly on u::

        e² ≤ Σ_u γ′_u (Σ_k Π_{j∈u} |k_j|^(−α))²

    It takes O(N) time for each set u that has a weight, or O(sN²) for all at once, whichever is less.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572.
    """
    criterion = _criterion(rule, space, alpha)
    if not criterion.squared:
        raise ValueError(f"rule = {rule!r} at alpha = {float(alpha):g} is outside Theorems 2 and 3: use korobov_bound.")
    recurrence = weights_or_default(weights, require_lattice(lattice).s).recurrence(lattice.s)
    routes = middle_routes(criterion.alpha, lattice, recurrence, criterion.constant)
    with listening(progress):
        return root_as_float(by_cheapest(routes), "bound")


class _Corollary:
    """e_kor² ≤ (Σ_u w_u^λ (2ζ(2aλ))^|u| / (N−1))^(1/λ) for the criterion e_kor(a, w)², in logarithms."""

    def __init__(self, n: int, s: int, weights: Weights | None, rule: str, alpha: float) -> None:
        self.n, s = whole("n", n, 2, MAX_N), whole("s", s, 1, MAX_S)
        if not is_prime(self.n):
            raise ValueError(f"n = {n} is not prime, as the corollaries need: use {prime_at_most(self.n)}, say.")
        self.criterion = _criterion(rule, None, alpha)
        self.recurrence = weights_or_default(weights, s).recurrence(s)
        self.lowest = 1 / (2 * self.criterion.alpha)

    def log2_bound(self, lam: float) -> float:
        with precision(128):
            log2_zeta = math.log2(float(2 * (arb(lam) * (2 * self.criterion.alpha)).zeta()))
        power = lam * self.criterion.power
        terms = self.recurrence.log2_terms(power * math.log2(self.criterion.constant) + log2_zeta, power)
        log2_square = (float(np.logaddexp2.reduce(terms)) - math.log2(self.n - 1)) / lam
        return log2_square if self.criterion.squared else log2_square / 2

    def best_lambda(self) -> float:
        if self.log2_bound(1) == -math.inf:
            return 1.0
        # The logarithm is convex in 1/λ, so its one local minimum is the best.
        found = minimize_scalar(self.log2_bound, bounds=(self.lowest, 1), method="bounded", options={"xatol": 1e-10})
        return float(found.x) if found.fun < self.log2_bound(1) else 1.0


def best_lambda(n: int, s: int, weights: Weights | None = None, rule: str = "tent", alpha: float = 2) -> float:
    """Return the λ at which `corollary_bound` is smallest.

    Parameters
    ----------
    n : int
        The number of points, a prime.
    s : int
        The dimension, up to 10,000.
    weights : Weights or list of float, optional
        The weights γ_u; a list holds product weights. The default is γ_j = j⁻².
    rule : {"tent", "plain", "symmetrized"}
        The transform of the points.
    alpha : float, default 2
        The smoothness α, above ½ and at most 16. It must be whole in the Sobolev spaces.

    Returns
    -------
    float
        λ, at most 1.

    Notes
    -----
    The bound's logarithm is convex in 1/λ, so a scalar search finds its one minimum. A smaller λ gives a higher rate in
    N and a larger constant, so the best λ falls as N grows.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572.
    """
    return _Corollary(n, s, weights, rule, alpha).best_lambda()


def corollary_bound(
    n: int, s: int, weights: Weights | None = None, rule: str = "tent", alpha: float = 2, lam: float | None = None
) -> float:
    """Return the bound on the worst-case error that the vector from `cbc` with these arguments is sure to meet.

    Parameters
    ----------
    n : int
        The number of points, a prime.
    s : int
        The dimension, up to 10,000.
    weights : Weights or list of float, optional
        The weights γ_u; a list holds product weights. The default is γ_j = j⁻².
    rule : {"tent", "plain", "symmetrized"}
        The transform of the points.
    alpha : float, default 2
        The smoothness α, above ½ and at most 16. It must be whole in the Sobolev spaces.
    lam : float, optional
        λ, in (1/2, 1] for the tent rule and in (1/α, 1] for the symmetrized one at even α. The default is the best.

    Returns
    -------
    float
        The bound on e in the rule's own space.

    Notes
    -----
    For the Korobov error of smoothness a and weights w_u that `korobov_bound` rests on, CBC achieves::

        e_kor(a, w)² ≤ (Σ_u w_u^λ·(2ζ(2aλ))^|u| / (N − 1))^(1/λ)

    It says nothing of a vector that is embedded, or searched for under another criterion.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572.

    Examples
    --------
    >>> korobov_bound(cbc(1021, 3)) < corollary_bound(1021, 3)
    True
    """
    corollary = _Corollary(n, s, weights, rule, alpha)
    if lam is None:
        lam = corollary.best_lambda()
    elif not corollary.lowest < finite("lam", lam) <= 1:
        raise ValueError(f"lam = {shown(lam)} is out of range: use a number above {corollary.lowest:g}, at most 1.")
    log2_bound = corollary.log2_bound(float(lam))
    with precision(80):
        return 0.0 if log2_bound == -math.inf else in_float_range(arb(2) ** arb(log2_bound), "bound")
