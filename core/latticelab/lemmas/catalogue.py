"""List every check of the paper's statements under a key, and run them all in `check_lemmas`.

The keys are values of the setting `check` in links, so they must not change.

A check computes both sides of a statement and returns their comparison as a `Check`.
"""

import inspect
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from latticelab.lattice import Lattice, require_lattice
from latticelab.lemmas import cosine, dual_sums, embeddings, norms, reproducing, rules, series
from latticelab.lemmas.check import Check, Checks
from latticelab.lemmas.functions import EXAMPLE_FUNCTIONS
from latticelab.lemmas.vandermonde import Decomposition
from latticelab.support import checked_integer, map_with_progress
from latticelab.weights import Weights, weights_or_default

MAX_ALPHA = 8
DEFAULT_LATTICE = Lattice(127, [1, 29, 54])
# Builds, for a given α, the polynomial in the cosine space on which Lemma 1 is checked.
_example = EXAMPLE_FUNCTIONS["flat"].build
# The formula for the number of symmetrized points does not apply to this lattice.
LATTICE_WITH_SHARED_FACTORS = Lattice(12, [1, 4, 3])


class CheckInputs(NamedTuple):
    """The inputs of a check.

    If `broken` is true, the check deliberately violates the statement's hypothesis, as its `Entry.breach` describes.
    """

    alpha: int
    lattice: Lattice
    weights: Weights
    broken: bool = False

    @property
    def even_alpha(self) -> int:
        """Return α if it is even, and otherwise α + 1, for statements that require an even α."""
        return self.alpha + self.alpha % 2

    @property
    def shift(self) -> float:
        """Return the distance by which the check of Lemma 4 shifts the points along the first axis."""
        return 0.0731 if self.broken else 0.0

    @property
    def sine(self) -> float:
        """Return the frequency k of the sine in the check of Lemma 5."""
        return 3.25 if self.broken else 3


class Entry:
    """One check of the catalogue.

    The parameters of `compute` are named after the attributes of `CheckInputs` that it needs. These names also tell the
    dashboard which settings can change the result. `breach` says how the check violates the statement's hypothesis
    when `broken` is true. It completes the sentence "See what happens if …", and is None if there is no such variant.
    """

    def __init__(self, compute: Callable[..., Check], breach: str | None = None) -> None:
        self._compute, self.breach = compute, breach
        self._needs = tuple(inspect.signature(compute).parameters)
        self.uses_alpha = "alpha" in self._needs or "even_alpha" in self._needs
        self.uses_lattice = "lattice" in self._needs
        self.uses_weights = "weights" in self._needs

    def run(self, inputs: CheckInputs) -> Check:
        """Run the check on those of the inputs that it needs."""
        return self._compute(**{name: getattr(inputs, name) for name in self._needs})


def _check_lemma_2(even_alpha: int) -> Check:
    """Check Lemma 2 for the polynomial with the coefficients a_k = k + 1, for k up to q = α/2."""
    return Decomposition([Fraction(k + 1) for k in range(even_alpha // 2 + 1)]).check()


CHECKS = {
    "by-parts": Entry(lambda alpha: cosine.check_by_parts(_example(alpha), alpha)),
    "cosine-norm": Entry(lambda alpha: cosine.check_cosine_norm(_example(alpha), alpha)),
    "equivalence": Entry(lambda alpha: norms.norm_ratios(_example(alpha), alpha, seed=0).check),
    "sharp-constant": Entry(norms.check_sharp_constant),
    "vandermonde": Entry(_check_lemma_2),
    "embeddings": Entry(embeddings.check_embeddings),
    "lemma-3": Entry(lambda broken: series.check_lemma_3(3 if broken else 2), "the kernel has the smoothness α = 3"),
    "tent-coefficients": Entry(
        lambda alpha, broken: series.check_closed_form("tent", alpha, "cos" if broken else "sob"),
        "the kernel of the cosine space is used instead",
    ),
    "sym-coefficients": Entry(
        lambda alpha, broken: series.check_closed_form("symmetrized", alpha, "sob" if broken else "sob-odd+alpha"),
        "the kernel of the whole Sobolev space is used instead",
    ),
    "lemma-4": Entry(series.check_lemma_4, "the points are shifted by 0.0731 along the first axis"),
    "lemma-5": Entry(lambda sine: series.check_lemma_5(sine), "k is 3.25, which is not an integer"),
    "count": Entry(
        lambda lattice, broken: rules.check_count(LATTICE_WITH_SHARED_FACTORS if broken else lattice),
        "components of z = (1, 4, 3) share factors with N = 12",
    ),
    "theorem-2": Entry(
        lambda lattice, weights, broken: rules.check_bounds(lattice, weights, "tent", 2, not broken),
        "the tent transformation is omitted",
    ),
    "theorem-3": Entry(
        lambda lattice, weights, even_alpha, broken: rules.check_bounds(
            lattice, weights, "symmetrized", even_alpha, not broken
        ),
        "the reflections are omitted",
    ),
    "definite": Entry(reproducing.check_definiteness),
    "mean": Entry(reproducing.check_mean),
    "reproducing": Entry(
        lambda alpha, broken: reproducing.check_reproduction(alpha, not broken),
        "f violates the boundary conditions of the spaces",
    ),
    "ends": Entry(reproducing.check_end_conditions),
    "tent-bound": Entry(
        lambda broken: series.check_coefficient_bound("tent", 2, 2 - broken), "the kernel has the smoothness α = 1"
    ),
    "sym-bound": Entry(
        lambda even_alpha, broken: series.check_coefficient_bound("symmetrized", even_alpha, even_alpha - broken),
        "the smoothness α of the kernel is reduced by 1",
    ),
    "tent-dual-sum": Entry(lambda: dual_sums.check_dual_sum("tent", 2)),
    "sym-dual-sum": Entry(lambda even_alpha: dual_sums.check_dual_sum("symmetrized", even_alpha)),
}


def check_lemmas(alpha: int = 2, lattice: Lattice | None = None, weights: Weights | None = None) -> list[Check]:
    """Check the paper's lemmas and theorems numerically.

    Parameters
    ----------
    alpha : int, default 2
        The smoothness α, from 1 to 8.
    lattice : Lattice, optional
        The lattice for the statements about lattice rules. The default has N = 127 and s = 3.
    weights : Weights or list of float, optional
        The weights γ_u; a list holds product weights. The default is γ_j = j⁻².

    Returns
    -------
    list of Check
        Each has `.name`, `.residual`, `.tolerance` and `.passed`. A notebook displays the list as a table.

    Notes
    -----
    The two sides of each statement are computed by independent methods. A check passes if its residual is at most its
    tolerance. Both numbers are relative to the size of the two sides.

    For an equality, the residual is the largest difference between the sides. Most equalities are computed in ball
    arithmetic, and their tolerance is the resulting bound on all rounding and truncation errors. Those computed in
    float64 have a small allowance for rounding instead. For an inequality, the residual is the largest amount by which
    the left side exceeds the right side.

    The sums over the dual lattice in the proofs of Theorems 2 and 3 are checked on four small lattices of their own.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572.

    Examples
    --------
    >>> all(check.passed for check in check_lemmas(alpha=3))
    True
    """
    lattice = DEFAULT_LATTICE if lattice is None else require_lattice(lattice)
    inputs = CheckInputs(checked_integer("alpha", alpha, 1, MAX_ALPHA), lattice, weights_or_default(weights, lattice.s))
    return Checks(map_with_progress(lambda entry: entry.run(inputs), list(CHECKS.values())))
