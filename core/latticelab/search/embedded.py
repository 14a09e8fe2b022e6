"""One vector for every N = 2^m up to a largest (after Cools, Kuo and Nuyens, 2006).

A level's ratio is its criterion over that of its own CBC vector, on the coordinates so far. Each component minimises
the sum of a high power of the ratios. That follows the worst level, as the maximum would, and still cares for the rest.
"""

import math
from typing import NamedTuple

import numpy as np

from latticelab.engine import Weighting, compiled
from latticelab.lattice import Lattice
from latticelab.search.candidates import candidates_for
from latticelab.search.component import Excess, Search
from latticelab.support import Floats, Ints, portion, report

LOWEST_LEVEL = 2**6
# The power of the ratios is about 2^this / α, as a ratio of squared errors grows exponentially with α.
LOG2_POWER = 4
# Candidates count as tied if their penalties agree to this relative difference.
TOLERANCE = 1e-9


@compiled
def _growth(excess: Floats, offset: float, scale: float, unit: float, squarings: int, weight: float) -> Floats:
    """weight·((1 + x)^p − 1)/unit for x = unit·scale·(excess + offset) and p = 2^squarings, without cancellation."""
    grown = np.empty(len(excess))
    for i in range(len(excess)):
        value = scale * max(excess[i] + offset, 0.0)  # no score lies below the lowest
        base = 1 + unit * value
        for _ in range(squarings):
            value *= 1 + base
            base *= base
        grown[i] = weight * value
    return grown


class _Standing(NamedTuple):
    """A level at one step, if it had its way."""

    search: Search
    rough: Excess
    favourite: int
    log2_criterion: float
    log2_ratio: float
    log2_per_score: float  # the relative growth of its criterion for each unit of score


def _own_criteria(n: int, s: int, alpha: float, weighting: Weighting) -> list[float]:
    """log₂ of the criterion of this level's own CBC vector, after each component."""
    search, reached = Search(candidates_for(n), alpha, weighting), [-math.inf]
    for j in range(s):
        with portion(j / s, j / s):
            reached.append(search.log2_criterion(best := search.best(), reached[-1]))
        search.chosen.append(best)
    return reached[1:]


def _standing(search: Search, log2_so_far: float, log2_own: float) -> _Standing:
    favourite = search.lowest(rough := search.rough_excess())
    log2_criterion = search.log2_criterion(favourite, log2_so_far)
    per_score = search.log2_per_score() - log2_criterion
    return _Standing(search, rough, favourite, log2_criterion, log2_criterion - log2_own, per_score)


class _Penalty:
    """Σ ratio^p, less what it would be if every level had its way, in a unit that keeps it within float64."""

    def __init__(self, levels: list[_Standing], alpha: float) -> None:
        self._squarings = max(LOG2_POWER - round(math.log2(alpha)), 0)
        self._worst = max(level.log2_ratio for level in levels)
        sizes = (math.log2(v.rough.values.max() + v.rough.error) + v.rough.exponent + v.log2_per_score for v in levels)
        self._log2_unit = min(max(sizes), 0.0)

    def of(self, level: _Standing, excess: Excess, side: int) -> Floats:
        """A level's part: a lower bound for side = −1, and an upper one for 1."""
        scale = 2.0 ** min(excess.exponent + level.log2_per_score - self._log2_unit, 1023)
        weight = 2.0 ** max((level.log2_ratio - self._worst) * 2**self._squarings, -1000)
        return _growth(excess.values, side * excess.error, scale, 2.0**self._log2_unit, self._squarings, weight)


def _compromise(levels: list[_Standing], allowed: Ints, alpha: float) -> int:
    """The index at the top level. A lower level's is the remainder of that, as all list the powers of 5."""
    penalty, top = _Penalty(levels, alpha), levels[-1].search
    low = np.zeros(1)
    for level in levels:
        low = (penalty.of(level, level.rough, -1).reshape(-1, len(low)) + low).ravel()
    low = low[allowed]
    leader = allowed[[low.argmin()]]
    high = sum(penalty.of(v, v.rough._replace(values=v.rough.values[leader % len(v.rough.values)]), 1) for v in levels)
    shortlist, limbs = top.without_inverses(allowed[low <= np.min(high) * (1 + TOLERANCE)]), 0
    while len(shortlist) > 1:
        if limbs and limbs >= top.tie_limbs():
            top.require_resolved()
            break
        limbs = top.next_limbs(limbs, len(shortlist))
        low, high = np.zeros((2, len(shortlist)))
        for level in levels:
            indices = np.append(shortlist % len(level.rough.values), level.favourite)
            among, places = np.unique(indices, return_inverse=True)
            excess = level.search.excess(among, limbs)
            excess = excess._replace(values=excess.values[places[:-1]])
            low += penalty.of(level, excess, -1)
            high += penalty.of(level, excess, 1)
        is_close = low <= high.min() * (1 + TOLERANCE)
        shortlist = top.without_inverses(shortlist[is_close])
        if (high[is_close] <= low[is_close] * (1 + TOLERANCE / 1000)).all():
            break
    return int(shortlist[top.candidates.values[shortlist].argmin()])


def embedded_search(n: int, s: int, alpha: float, weighting: Weighting, base: Lattice | None) -> Lattice:
    """For a power of two n. With a `base`, each component keeps its remainder modulo the base's n."""
    lowest = min(max(LOWEST_LEVEL, 2 * base.n if base else 0), n)
    sizes = [2**m for m in range(lowest.bit_length() - 1, n.bit_length())]
    own = []
    for size in sizes:
        with portion((size - lowest) / (4 * n), (2 * size - lowest) / (4 * n)):
            own.append(_own_criteria(size, s, alpha, weighting))
    searches = [Search(candidates_for(size), alpha, weighting) for size in sizes]
    so_far, values, z = [-math.inf] * len(sizes), searches[-1].candidates.values, []
    for j in range(s):
        with portion(done := (1 + j / s) / 2, done):
            allowed = np.arange(len(values))
            if base:
                period = candidates_for(base.n)
                allowed = allowed[period.index(base.z[j]) :: len(period.values)]
            levels = []
            if searches[-1].matters():
                levels = [_standing(search, so_far[level], own[level][j]) for level, search in enumerate(searches)]
                component = int(values[_compromise(levels, allowed, alpha)])
            else:
                component = int(values[allowed].min())
            for level, search in enumerate(searches):
                index = search.candidates.index(component)
                had_its_way = levels and levels[level].favourite == index
                so_far[level] = (
                    levels[level].log2_criterion if had_its_way else search.log2_criterion(index, so_far[level])
                )
                search.chosen.append(index)
        z.append(n - component if base and component % base.n != base.z[j] else component)
    report(1.0)
    return Lattice(n, z)
