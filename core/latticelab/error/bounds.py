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
    """The bound on e by a Korobov error of the plain lattice, in O(sN) time and to a relative 1e-8.

    It is e_kor(1, √γ′)² in Theorem 2 and e_kor(α/2, √γ″)² in Theorem 3; docs/mathematics.md lists the other cases.
    Where no bound is known, raises ValueError.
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
    """The first bound on e of Theorems 2 and 3, to a relative 1e-8.

    It is (Σ_u γ′_u (Σ_k Π_{j∈u} |k_j|^-α)²)^½, with k over the dual vectors that are non-zero exactly on u.
    It takes O(N) time for each set u that has a weight, or O(sN²) for all at once, whichever is less.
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
    """The λ at which `corollary_bound` is smallest."""
    return _Corollary(n, s, weights, rule, alpha).best_lambda()


def corollary_bound(
    n: int, s: int, weights: Weights | None = None, rule: str = "tent", alpha: float = 2, lam: float | None = None
) -> float:
    """The bound on e that the vector from `cbc` with these arguments meets, for prime n, in the rule's own space.

    `lam` is λ, in (1/2, 1] for the tent rule and in (1/α, 1] for the symmetrized one at even α; by default the best.
    """
    corollary = _Corollary(n, s, weights, rule, alpha)
    if lam is None:
        lam = corollary.best_lambda()
    elif not corollary.lowest < finite("lam", lam) <= 1:
        raise ValueError(f"lam = {shown(lam)} is out of range: use a number above {corollary.lowest:g}, at most 1.")
    log2_bound = corollary.log2_bound(float(lam))
    with precision(80):
        return 0.0 if log2_bound == -math.inf else in_float_range(arb(2) ** arb(log2_bound), "bound")
