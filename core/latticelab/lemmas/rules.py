"""Check the error bounds of Theorems 2 and 3, and the paper's formula for the number of symmetrized points.

The bounds are compared with the exact worst-case error of a given lattice, and the formula with an exact count.

Each theorem has two inequalities: worst-case error ≤ middle bound ≤ Korobov bound.
"""

from flint import arb

from latticelab.error import cosine_series, korobov_bound, middle_bound, worst_case_error
from latticelab.lattice import Lattice
from latticelab.lemmas.check import Check, Side, equality, inequality
from latticelab.spaces import default_space
from latticelab.weights import Weights

# Each side of an inequality is computed with a relative error of at most 1e-8.
BOUND_TOLERANCE = 2e-8


def stated_count(n: int, s: int) -> int:
    """Return the paper's number of distinct symmetrized points. It assumes that every z_j is coprime to n."""
    return 2 ** (s - 1) * (n + 1) if n % 2 else 2 ** (s - 1) * n + 1


def check_count(lattice: Lattice) -> Check:
    """Check `stated_count` on the whole lattice, and on its first s coordinates for each s up to 8."""
    dimensions = sorted({*range(1, min(lattice.s, 8) + 1), lattice.s})
    counted = [arb(lattice.restrict(s=s).count("symmetrized", distinct=True)) for s in dimensions]
    stated = [arb(stated_count(lattice.n, s)) for s in dimensions]
    cases = [f"s = {s}" for s in dimensions]
    sides = Side("counted", counted, "points counted"), Side("the formula", stated)
    return equality("Remark 4: the number of symmetrized points", cases, *sides, stated)


def check_bounds(lattice: Lattice, weights: Weights, rule: str, alpha: int, transformed: bool) -> Check:
    """Check that the worst-case error is at most the middle bound, and that this is at most the Korobov bound.

    If `transformed` is false, the error of the plain rule is compared with the bounds for `rule`. This violates the
    hypothesis of the theorem.
    """
    name, space = f"{cosine_series(rule).theorem}: the bounds at α = {alpha}", default_space(rule, alpha)
    error = worst_case_error(lattice, weights, rule if transformed else "plain", space, alpha)
    middle, korobov = (bound(lattice, weights, rule, space, alpha) for bound in (middle_bound, korobov_bound))
    sides = Side("left side", [error, middle]), Side("right side", [middle, korobov])
    return inequality(name, ["error ≤ middle bound", "middle ≤ Korobov bound"], *sides, BOUND_TOLERANCE)
