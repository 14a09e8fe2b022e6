"""The statements about the rules: how many symmetrized points there are, and the bounds of Theorems 2 and 3."""

from flint import arb

from latticelab.error import korobov_bound, middle_bound, worst_case_error
from latticelab.lattice import Lattice
from latticelab.lemmas.check import Check, Side, equality, inequality
from latticelab.spaces import default_space
from latticelab.weights import Weights

# Each of the two numbers compared is promised to a relative 1e-8.
BOUND_TOLERANCE = 2e-8


def stated_count(n: int, s: int) -> int:
    return 2 ** (s - 1) * (n + 1) if n % 2 else 2 ** (s - 1) * n + 1


def check_count(lattice: Lattice) -> Check:
    dimensions = sorted({*range(1, min(lattice.s, 8) + 1), lattice.s})
    counted = [arb(lattice.restrict(s=s).count("symmetrized", distinct=True)) for s in dimensions]
    stated = [arb(stated_count(lattice.n, s)) for s in dimensions]
    cases = [f"s = {s}" for s in dimensions]
    return equality(
        "The count of symmetrized points", cases, Side("counted", counted), Side("the formula", stated), stated
    )


def check_bounds(name: str, lattice: Lattice, weights: Weights, rule: str, alpha: int, transformed: bool) -> Check:
    """Error ≤ middle bound ≤ Korobov bound. Unless `transformed`, the error is that of the lattice as it is."""
    space = default_space(rule, alpha)
    error = worst_case_error(lattice, weights, rule if transformed else "plain", space, alpha)
    middle, korobov = (bound(lattice, weights, rule, space, alpha) for bound in (middle_bound, korobov_bound))
    sides = Side("left side", [error, middle]), Side("right side", [middle, korobov])
    return inequality(name, ["error ≤ middle bound", "middle ≤ Korobov bound"], *sides, BOUND_TOLERANCE)
