"""CBC for an embedded lattice sequence: one vector for all N = 2^m up to a maximum (Cools, Kuo and Nuyens, 2006).

Each size 2^m is a level. The ratio of a level is the embedded vector's criterion divided by the criterion of a CBC
vector built for that level alone, both on the coordinates so far. Each component minimises a penalty, the sum of the
p-th powers of the ratios. For large p the worst level dominates the penalty, but unlike in a maximum the other levels
still count. See "Embedded lattice sequences" in docs/method.md.

The criterion is the squared Korobov error that the search minimises. A candidate's excess is the amount by which its
score exceeds the lowest score at that level.
"""

import math
from typing import NamedTuple

import numpy as np

from latticelab.engine import Weighting, compiled
from latticelab.lattice import Lattice
from latticelab.search.candidates import candidates_for
from latticelab.search.component import Excess, Search
from latticelab.support import Floats, Ints, progress_range, report_progress

LOWEST_LEVEL = 2**6
# The power p is about 2^LOG2_POWER / α, because a ratio of squared errors grows exponentially with α.
LOG2_POWER = 4
# Candidates count as tied if their penalties agree to this relative difference.
TOLERANCE = 1e-9


@compiled
def _growth(excess: Floats, offset: float, scale: float, unit: float, squarings: int, weight: float) -> Floats:
    """Return weight·((1 + x)^p − 1)/unit for each x = unit·scale·(excess + offset), where p = 2^squarings.

    The identity b² − 1 = (b − 1)(b + 1) is applied once per squaring, which avoids cancellation for small x.
    """
    grown = np.empty(len(excess))
    for i in range(len(excess)):
        value = scale * max(excess[i] + offset, 0.0)  # no score lies below the lowest
        base = 1 + unit * value
        for _ in range(squarings):
            value *= 1 + base
            base *= base
        grown[i] = weight * value
    return grown


class _LevelOptimum(NamedTuple):
    """The best next component for one level considered alone, and the criterion and ratio that it would give."""

    search: Search
    scores: Excess  # the float64 scores of all candidates at this level
    best_index: int  # the index of the level's best candidate
    log2_criterion: float
    log2_ratio: float
    log2_per_score: float  # log₂ of the relative increase in the criterion per unit of score


def _separate_criteria(n: int, s: int, alpha: float, weighting: Weighting) -> list[float]:
    """Run ordinary CBC for one level, and return log₂ of its criterion after each component."""
    search, reached = Search(candidates_for(n), alpha, weighting), [-math.inf]
    for j in range(s):
        with progress_range(j / s, j / s):
            reached.append(search.log2_criterion(best := search.best(), reached[-1]))
        search.chosen.append(best)
    return reached[1:]


def _level_optimum(search: Search, log2_so_far: float, log2_own: float) -> _LevelOptimum:
    """Find the best next component for one level. `log2_own` is the denominator of its ratio, as a logarithm."""
    best_index = search.lowest(scores := search.float_excess())
    log2_criterion = search.log2_criterion(best_index, log2_so_far)
    per_score = search.log2_per_score() - log2_criterion
    return _LevelOptimum(search, scores, best_index, log2_criterion, log2_criterion - log2_own, per_score)


class _Penalty:
    """The amount by which Σ ratio^p exceeds its value if every level could use its own best candidate.

    The amount is scaled by a common factor that keeps it within the range of float64.
    """

    def __init__(self, levels: list[_LevelOptimum], alpha: float) -> None:
        self._squarings = max(LOG2_POWER - round(math.log2(alpha)), 0)
        self._worst = max(level.log2_ratio for level in levels)
        sizes = (
            math.log2(v.scores.values.max() + v.scores.error) + v.scores.exponent + v.log2_per_score for v in levels
        )
        self._log2_unit = min(max(sizes), 0.0)

    def of(self, level: _LevelOptimum, excess: Excess, side: int) -> Floats:
        """Return one level's term of the penalty for each candidate: a lower bound if side = −1, an upper if 1."""
        scale = 2.0 ** min(excess.exponent + level.log2_per_score - self._log2_unit, 1023)
        weight = 2.0 ** max((level.log2_ratio - self._worst) * 2**self._squarings, -1000)
        return _growth(excess.values, side * excess.error, scale, 2.0**self._log2_unit, self._squarings, weight)


def _lowest_penalty(levels: list[_LevelOptimum], allowed: Ints, alpha: float) -> int:
    """Return the candidate among `allowed` with the lowest penalty, as an index at the highest level.

    Every level lists its candidates as the powers of 5. The index of the same candidate at a lower level is therefore
    the remainder modulo that level's number of candidates.
    """
    penalty, top = _Penalty(levels, alpha), levels[-1].search
    # Bound every candidate's penalty from below in float64. Keep the candidates whose lower bound does not exceed the
    # upper bound of the most promising one.
    low = np.zeros(1)
    for level in levels:
        low = (penalty.of(level, level.scores, -1).reshape(-1, len(low)) + low).ravel()
    low = low[allowed]
    leader = allowed[[low.argmin()]]
    high = sum(
        penalty.of(v, v.scores._replace(values=v.scores.values[leader % len(v.scores.values)]), 1) for v in levels
    )

    def contenders(shortlist: Ints, limbs: int) -> Ints:
        """Tighten both bounds in fixed point, and return the candidates that could still have the lowest penalty."""
        low, high = np.zeros((2, len(shortlist)))
        for level in levels:
            indices = np.append(shortlist % len(level.scores.values), level.best_index)
            among, places = np.unique(indices, return_inverse=True)
            excess = level.search.excess(among, limbs)
            excess = excess._replace(values=excess.values[places[:-1]])
            low += penalty.of(level, excess, -1)
            high += penalty.of(level, excess, 1)
        is_close = low <= high.min() * (1 + TOLERANCE)
        are_tied = (high[is_close] <= low[is_close] * (1 + TOLERANCE / 1000)).all()
        return np.array([top.smallest(shortlist[is_close])]) if are_tied else shortlist[is_close]

    return top.eliminate(allowed[low <= np.min(high) * (1 + TOLERANCE)], contenders)


def embedded_search(n: int, s: int, alpha: float, weighting: Weighting, base: Lattice | None) -> Lattice:
    """Return an embedded lattice with n points, where n is a power of two.

    If `base` is given, each new component is congruent to the base's component modulo base.n.
    """
    lowest = min(max(LOWEST_LEVEL, 2 * base.n if base else 0), n)
    sizes = [2**m for m in range(lowest.bit_length() - 1, n.bit_length())]
    # First pass: search each level separately, to obtain the denominators of the ratios.
    own = []
    for size in sizes:
        with progress_range((size - lowest) / (4 * n), (2 * size - lowest) / (4 * n)):
            own.append(_separate_criteria(size, s, alpha, weighting))
    # Second pass: choose each component for all levels together.
    searches = [Search(candidates_for(size), alpha, weighting) for size in sizes]
    so_far, values, z = [-math.inf] * len(sizes), searches[-1].candidates.values, []
    for j in range(s):
        with progress_range(done := (1 + j / s) / 2, done):
            allowed = np.arange(len(values))
            if base:
                period = candidates_for(base.n)
                allowed = allowed[period.index(base.z[j]) :: len(period.values)]
            levels = []
            if searches[-1].choice_matters():
                levels = [_level_optimum(search, so_far[level], own[level][j]) for level, search in enumerate(searches)]
                component = int(values[_lowest_penalty(levels, allowed, alpha)])
            else:
                component = int(values[allowed].min())
            for level, search in enumerate(searches):
                index = search.candidates.index(component)
                got_its_best = levels and levels[level].best_index == index
                so_far[level] = (
                    levels[level].log2_criterion if got_its_best else search.log2_criterion(index, so_far[level])
                )
                search.chosen.append(index)
        # Candidates are listed only up to sign, so choose the sign that agrees with the base.
        z.append(n - component if base and component % base.n != base.z[j] else component)
    report_progress(1.0)
    return Lattice(n, z)
