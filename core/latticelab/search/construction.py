"""The entry points of the CBC construction: build a lattice, extend an embedded one, or list one step's criteria.

Each function checks its arguments, announces its estimated time, and then runs a `component.Search`. See "The CBC
construction" in docs/method.md.

The component-by-component (CBC) construction chooses z_1, z_2, … in turn, each from a list of candidates. The criterion
is the squared Korobov error that the search minimises. An embedded lattice has N = 2^m points, and contains good
lattices for the smaller powers of two. ω is the one-dimensional Korobov kernel minus 1.
"""

import math
from typing import NamedTuple

import numpy as np
from flint import arb

from latticelab.engine import (
    LIMB_BITS,
    MAX_LIMBS,
    Weighting,
    korobov_seconds,
    limbs_for,
    omega_seconds,
    squared_korobov_error,
)
from latticelab.error import Criterion, cbc_criterion
from latticelab.exact import as_checked_float, is_power_of_two, precision
from latticelab.lattice import Lattice, require_lattice
from latticelab.search.candidates import candidates_for, require_searchable
from latticelab.search.component import Search, round_up_limbs
from latticelab.search.embedded import LOWEST_LEVEL, embedded_search
from latticelab.search.ranking import ranking, search_in_weight_order
from latticelab.support import (
    MAX_N,
    MAX_S,
    Floats,
    Ints,
    Progress,
    announce_cost,
    announce_total_cost,
    cached,
    checked_integer,
    progress_listener,
    progress_range,
    report_progress,
    short_repr,
)
from latticelab.weights import Weights, weights_or_default

# The relative error that `landscape` allows in the differences between candidates.
LANDSCAPE_ERROR = 1e-9


def cbc(
    n: int,
    s: int,
    weights: Weights | None = None,
    rule: str = "tent",
    alpha: float = 2,
    progress: Progress | None = None,
    *,
    embedded: bool = False,
    criterion: str = "bound",
) -> Lattice:
    """Search for a generating vector, component by component.

    Parameters
    ----------
    n : int
        The number of points: any integer from 2 to 2^24. It is never changed.
    s : int
        The dimension, up to 10,000.
    weights : Weights or list of float, optional
        The weights γ_u; a list holds product weights. The default is γ_j = j⁻². With `RankedWeights` the
        coordinates are searched in order of decreasing weight.
    rule : {"tent", "plain", "symmetrized"}
        The rule that the lattice is meant for.
    alpha : float, default 2
        The smoothness α, above ½ and at most 16.
    progress : callable, optional
        Called with the fraction done. An exception raised in it cancels the work.
    embedded : bool, default False
        If true, find one vector that is nearly optimal for every size 2^m from 64 to n, instead of the best vector
        for n alone. n must be a power of two. Use ``restrict(n=2**m)`` to obtain the smaller lattices.
    criterion : {"bound", "shift-averaged"}
        The quantity to minimise. "bound" is `korobov_bound` for the given rule and α. "shift-averaged" is
        `shift_averaged_error`, for which the rule and α are ignored. Most published vectors and weights are meant
        for "shift-averaged".

    Returns
    -------
    Lattice
        The lattice, whose first searched component is 1. Unless `embedded` is true, each further z_j minimises the
        criterion among the integers coprime to n. If several of them tie, the smallest is chosen.

    Notes
    -----
    Each criterion is a Korobov error, with a smoothness a and weights w_u that docs/mathematics.md lists::

        e² = (1/N) Σ_i Σ_u w_u Π_{j∈u} ω({i·z_j/N}),    ω(x) = Σ_{h≠0} exp(2πihx)/|h|^(2a)

    The search takes O(sN log N) time for product weights. It raises its precision until the best candidate is
    certain. With large weights, the true minimiser can be a repeat of an earlier component.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572.

    D. Nuyens and R. Cools, "Fast algorithms for component-by-component construction of rank-1 lattice rules in
    shift-invariant reproducing kernel Hilbert spaces", Math. Comp. 75, 903-920, 2006.

    R. Cools, F. Y. Kuo and D. Nuyens, "Constructing embedded lattice rules for multivariate integration",
    SIAM J. Sci. Comput. 28, 2162-2188, 2006.

    Examples
    --------
    >>> cbc(n=1021, s=4, rule="plain", alpha=1)
    Lattice(n=1021, z=(1, 374, 428, 453))
    """
    n, s = checked_integer("n", n, 2, MAX_N), checked_integer("s", s, 1, MAX_S)
    if not isinstance(embedded, bool | np.bool_):
        raise ValueError(f"embedded = {short_repr(embedded)} is not allowed: use True or False.")
    minimised = cbc_criterion(rule, alpha, criterion)
    with progress_listener(progress):
        return search_in_weight_order(lambda ordered: _construct(n, s, ordered, minimised, embedded, None), weights, s)


def _float_seconds(n: int, alpha: float, weighting: Weighting) -> float:
    """Estimate the time of all steps in float64, including the table of ω."""
    recurrence = weighting.recurrence
    steps = len(recurrence.steps) * (5e-5 + 2e-8 * n) + 7e-10 * n * recurrence.operations
    return omega_seconds(alpha, n // 2, 2) + steps


def _exact_step_seconds(n: int, bits: float) -> float:
    """Estimate the time to score all candidates of one step to this many bits."""
    limbs = round_up_limbs(limbs_for(bits))
    return n * limbs * (1.3e-7 + 1e-8 * limbs)


def _limb_seconds(n: int, s: int, alpha: float) -> float:
    """Estimate the time that a search spends in fixed-point arithmetic.

    Float64 is typically insufficient only in the first few steps, where the criterion is as small as N^(−2α).
    """
    bits = 2 * alpha * math.log2(n)
    return min(s - 1, max(bits - LIMB_BITS, 0) / 10, 12) * _exact_step_seconds(n, bits + 10)


def _construct(n: int, s: int, weights: Weights, criterion: Criterion, embedded: bool, base: Lattice | None) -> Lattice:
    """Run the CBC search in the order of the coordinates. `base` is an embedded lattice to extend, or None."""
    weighting = criterion.weighting(weights, s)
    require_searchable(n)
    if embedded and not is_power_of_two(n):
        raise ValueError(
            f"n = {n} is not a power of two, which an embedded vector requires: try {1 << n.bit_length()}."
        )
    if n <= 4 or s == 1:
        return Lattice(n, base.z if base else [1] * s)
    in_floats, in_limbs = _float_seconds(n, criterion.alpha, weighting), _limb_seconds(n, s, criterion.alpha)
    if base or (embedded and n > LOWEST_LEVEL):
        # The sizes of all levels add up to about 2n, and each level is searched twice.
        in_floats = 4 * in_floats + s * 3e-4 * math.log2(n / LOWEST_LEVEL + 2)
        with announce_total_cost(in_floats + 4 * in_limbs):
            announce_cost(in_floats)
            return embedded_search(n, s, criterion.alpha, weighting, base)
    with announce_total_cost(in_floats + in_limbs):
        announce_cost(in_floats)
        search = Search(candidates_for(n), criterion.alpha, weighting)
        for j in range(s):
            with progress_range(j / s, j / s):
                search.chosen.append(search.best())
    report_progress(1.0)
    return Lattice(n, search.candidates.values[search.chosen].tolist())


_cached_construct = cached(_construct)


def cached_cbc(
    n: int,
    s: int,
    weights: Weights | None,
    rule: str,
    alpha: float,
    embedded: bool = False,
    *,
    criterion: str = "bound",
) -> Lattice:
    """Return the same lattice as `cbc`, using the cache. The caller must have validated n and s.

    Combinations of rule and α that have the same criterion share one cache entry.
    """
    minimised = cbc_criterion(rule, alpha, criterion)
    return search_in_weight_order(
        lambda ordered: _cached_construct(n, s, ordered, minimised, embedded, None), weights, s
    )


def extend_embedded(
    lattice: Lattice,
    n: int,
    weights: Weights | None = None,
    rule: str = "tent",
    alpha: float = 2,
    *,
    criterion: str = "bound",
) -> Lattice:
    """Extend an embedded lattice to a larger power of two n, keeping all its points. The result is cached.

    Calling `restrict(n=lattice.n)` on the result gives back `lattice`. After k doublings each component has only 2^k
    candidates, so a chain of small extensions can produce a poor level. Extend by six or more doublings at once.
    """
    n, s = checked_integer("n", n, require_lattice(lattice).n, MAX_N), lattice.s
    if not is_power_of_two(lattice.n) or not all(c % 2 for c in lattice.z):
        raise ValueError(
            f"lattice = {short_repr(lattice)} cannot be extended: it must have n = 2^m and odd components."
        )
    weights, minimised = weights_or_default(weights, s), cbc_criterion(rule, alpha, criterion)
    if n == lattice.n:
        return lattice
    base = lattice.project(ranking(weights, s)[0])
    return search_in_weight_order(lambda ordered: _cached_construct(n, s, ordered, minimised, True, base), weights, s)


class Landscape(NamedTuple):
    """The criterion of every candidate in one CBC step, and the candidate that CBC chooses."""

    candidates: Ints  # ascending, up to N/2
    criterion: Floats
    best: int


def _relative_excess(search: Search, earlier: tuple[int, ...]) -> tuple[arb, Floats, int]:
    """Return the lowest criterion, each candidate's relative excess over it, and the index of the best candidate.

    The precision is raised until the relative excesses are correct to LANDSCAPE_ERROR.
    """
    candidates, weighting, limbs = search.candidates, search.weighting, 0
    while True:
        excess = search.excess(np.arange(len(candidates.values)), limbs) if limbs else search.float_excess()
        leader = Lattice(candidates.n, [*earlier, candidates.values[excess.values.argmin()]])
        square = squared_korobov_error(leader, search.alpha, weighting)
        with precision(80):
            # A score is half the sum over the points, for ω and v divided by their scales.
            unit = 2 * weighting.factors()[-1] / (candidates.n * square) * arb((1, excess.exponent))
            missing_bits = float((unit * excess.error / LANDSCAPE_ERROR).log()) / math.log(2)
        if missing_bits < 0:
            return square, excess.values * float(unit), search.lowest(excess)
        if limbs >= MAX_LIMBS:
            raise ValueError("The CBC criterion needs more than the highest precision: use weights closer in size.")
        # If the error exceeds the leading candidate's criterion, the true minimum may be much smaller still, so
        # `missing_bits` is unreliable. Use the expected size of the criterion as well.
        guess = search.expected_bits if missing_bits > -math.log2(LANDSCAPE_ERROR) else 0
        needed = max(LIMB_BITS * max(limbs, search.limbs) + missing_bits + (0 if limbs else 10), guess + 20)
        limbs = round_up_limbs(max(limbs_for(needed), limbs + 1))


def landscape(
    lattice: Lattice, weights: Weights, rule: str, alpha: float, j: int, *, criterion: str = "bound"
) -> Landscape:
    """Return the criterion of every candidate for z_j, to a relative error of 1e-8.

    The components that CBC would choose before z_j are taken from `lattice`. The coordinate j is counted from 1.
    """
    n, minimised = lattice.n, cbc_criterion(rule, alpha, criterion)
    coordinates, weights = ranking(weights, lattice.s)
    asked = checked_integer("j", j, 1, lattice.s)
    lattice, j = lattice.project(coordinates), coordinates.index(asked) + 1
    weighting, earlier = minimised.weighting(weights, j), lattice.z[: j - 1]
    if any(math.gcd(c, n) > 1 for c in earlier):
        raise ValueError(
            f"A component before z_{asked} shares a factor with n = {n}, but CBC needs components coprime to n."
        )
    in_floats = _float_seconds(n, minimised.alpha, weighting) / 2  # only the last step is scored
    in_limbs = korobov_seconds(n, minimised.alpha, weighting.recurrence)
    if j > 1 and (bits := 2 * minimised.alpha * math.log2(n) - math.log2(LANDSCAPE_ERROR)) > LIMB_BITS:
        # Beyond float64 the criterion is summed twice, and computing the registers takes about as long as a third sum.
        in_limbs = 3 * in_limbs + _exact_step_seconds(n, bits)
    with announce_total_cost(in_floats + in_limbs):
        announce_cost(in_floats)
        candidates = candidates_for(n)
        search = Search(candidates, minimised.alpha, weighting)
        search.chosen = [candidates.index(c) for c in earlier]
        if search.choice_matters():
            square, excess, best = _relative_excess(search, earlier)
        else:
            square = squared_korobov_error(Lattice(n, [*earlier, 1]), minimised.alpha, weighting)
            excess, best = np.zeros(len(candidates.values)), 0
    values, order = candidates.values, np.argsort(candidates.values)
    with precision(80):
        as_checked_float(square * (1 + arb(float(excess.max()))), "largest criterion")
    return Landscape(values[order], as_checked_float(square, "criterion") * (1 + excess[order]), int(values[best]))
