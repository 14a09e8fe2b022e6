"""The Korobov errors that bound a rule's error, and which of them CBC minimises."""

from dataclasses import dataclass
from fractions import Fraction

from latticelab.engine import Weighting, korobov_weighting
from latticelab.exact import Constant
from latticelab.spaces import check_space, space_name
from latticelab.support import one_of, rule_name, smoothness
from latticelab.weights import Weights

TENT_CONSTANT = Fraction(58, 3)
SYMMETRIZED_CONSTANT = Fraction(6)
CRITERIA = ("bound", "shift-averaged")


@dataclass(frozen=True)
class Criterion:
    """e_kor(alpha, w)² with w_u = γ_u·constant^|u| bounds e²; if `squared`, with √w_u for w_u it bounds e."""

    alpha: float
    constant: Constant
    squared: bool
    theorem: str | None = None  # None outside the paper's theorems

    @property
    def power(self) -> float:
        return 0.5 if self.squared else 1.0

    def weighting(self, weights: Weights, s: int) -> Weighting:
        return korobov_weighting(weights.recurrence(s), self.alpha, self.constant, self.power)


# B₂ is ω/(2π²) at α = 1.
SHIFT_AVERAGED = Criterion(1.0, Constant(twos=-1, pis=-2), False)


def _korobov(alpha: float) -> Criterion:
    return Criterion(alpha, Constant(), False)


def cbc_criterion(rule: str, alpha: float, name: str = "bound") -> Criterion:
    """CBC minimises this: the bound on the rule's error, or the shift-averaged error whatever the rule and α."""
    alpha, rule = smoothness(alpha), rule_name(rule)
    if one_of("criterion", name, CRITERIA) == "shift-averaged":
        return SHIFT_AVERAGED
    if rule == "plain" or not alpha.is_integer():
        return _korobov(alpha)
    if rule == "tent":
        if alpha == 1:
            return Criterion(1.0, Constant(pis=-2), False)
        return Criterion(1.0, Constant(TENT_CONSTANT / 4, pis=-4), True, "Theorem 2")
    periodic = Constant(twos=-2 * alpha, pis=-2 * alpha)
    if alpha % 2:
        return Criterion(alpha, periodic, False)
    return Criterion(alpha / 2, periodic.times(SYMMETRIZED_CONSTANT / 4), True, "Theorem 3")


def bounding_criterion(rule: str, space: str, alpha: float) -> Criterion | None:
    """The criterion that bounds this error, if one is known. A subspace with the same norm inherits a bound."""
    rule, space, alpha = rule_name(rule), space_name(space), check_space(space, alpha)
    if (rule, space) in (("plain", "kor"), ("tent", "cos"), ("symmetrized", "kor+cos")):
        return _korobov(alpha)
    within_odd_alpha = space in ("sob-odd+alpha", "sob-odd", "sob-odd-bdry0") or (space == "sob" and alpha <= 2)
    if within_odd_alpha and (rule == "symmetrized" or (rule == "tent" and alpha <= 2)):
        return cbc_criterion(rule, alpha)
    return None
