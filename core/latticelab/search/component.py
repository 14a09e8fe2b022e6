"""Choose one component: narrow the candidates at rising precision until one is left or the rest are tied."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from latticelab.engine import (
    BASE,
    BITS,
    MAX_LIMBS,
    WIDTH,
    Weighting,
    dot,
    limbs_for,
    product_ulps,
    to_floats,
    unit_table,
    zeros,
)
from latticelab.search.candidates import Candidates
from latticelab.search.correlation import ROUNDING
from latticelab.search.float_state import FloatState
from latticelab.search.scores import Scorer, exact_excess
from latticelab.search.state import State
from latticelab.support import Floats, Ints, report
from latticelab.weights import Recurrence, log2

# Up to this many candidates are cheaper to score one by one than all at once.
FEW = 64
# A few precisions only, so that each step can go on from the state that an earlier one left.
LADDER = (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, MAX_LIMBS)
# Registers serve to narrow the candidates while their error is below this share of the scores' size.
CLEAR = 2.0**-30
# Scores count as tied only if they agree this far below anything that is expected to tell them apart.
TIE_MARGIN_BITS = 128
# What one more factor ω in a term may cost, beside its weight.
BITS_PER_FACTOR = 4


def rung(limbs: int) -> int:
    return next((step for step in LADDER if step >= limbs), MAX_LIMBS)


def _first_steps(weighting: Weighting, count: int) -> Weighting:
    steps, readout = weighting.recurrence
    if count >= len(steps):
        return weighting
    used = max(step.target.max(initial=-1) for step in steps[:count]) + 1
    return replace(weighting, recurrence=Recurrence(steps[:count], readout[:used]))


class Excess(NamedTuple):
    """Scores above the lowest of them, and a bound on the error of a difference, in units of 2^exponent."""

    values: Floats
    error: float
    exponent: int


class Search:
    def __init__(self, candidates: Candidates, alpha: float, weighting: Weighting) -> None:
        self.candidates, self.alpha, self.weighting = candidates, alpha, weighting
        self.chosen: list[int] = []  # indices into candidates.values
        self.limbs = 1  # the fewest that still show v away from the origin; 1 stands for float64
        self._states: dict[int, State] = {}
        self._count = len(candidates.points)
        omega = candidates.arrange(to_floats(unit_table(weighting, alpha, candidates.n, 2))[None])
        self._scorer = Scorer(candidates, omega[0])
        self._floats: FloatState | None = FloatState(candidates, omega, weighting)
        self._criterion_bits = 2 * alpha * math.log2(candidates.n)
        # The registers are scaled to the origin, where every factor is at its peak. The part of v that tells
        # candidates apart lies this many bits lower: with large weights, a few more for each coordinate.
        self._depth = 0.0

    def state(self, limbs: int) -> State:
        """A precision mostly serves for a short run of steps, and is costly to set up for all of them."""
        done = len(self.chosen)
        if limbs not in self._states or len(self._states[limbs].weighting.recurrence.steps) <= done:
            self._states.pop(limbs, None)
            weighting = _first_steps(self.weighting, (4 if limbs == 2 else 2) * done + 6)
            self._states[limbs] = State(self.candidates, self.alpha, weighting, limbs)
        return self._states[limbs]

    def _partners(self) -> Ints:
        return self.state(max(self.limbs, 2)).partners(len(self.chosen))[1]

    def matters(self) -> bool:
        """Whether the criterion depends on the next component at all."""
        if len(self.candidates.values) == 1:
            return False
        return self._floats.has_partners(self.chosen) if self._floats else len(self._partners()) > 0

    def rough_excess(self) -> Excess:
        """Of every candidate, in float64, from the fewest limbs that show v well. The next call overwrites it."""
        while True:
            v, scale, ulps = (self._floats or self.state(self.limbs)).vector(self.chosen)
            scores, error, size, exponent = self._scorer.in_floats(v)
            inherited = math.ldexp(self._count * ulps, -BITS * self.limbs - exponent)
            if size > 4 * inherited:
                self._depth = max(math.log2(self._count / size) - exponent, 0.0)
            if inherited <= size * CLEAR or (not self._floats and self.limbs >= self.tie_limbs()):
                scores -= scores.min()
                return Excess(scores, 2 * (error + inherited), scale + exponent)
            self._states.pop(self.limbs, None)
            self.limbs, self._floats = rung(self.limbs + 1), None

    def excess(self, among: Ints, limbs: int) -> Excess:
        """Of some candidates, from limbs, in units that leave float64 room at both ends."""
        state, unit_bits = self.state(limbs), min(BITS * limbs // 2, 900)
        v, scale, ulps = state.vector(self.chosen)
        error = 2 * self._count * (ulps + 32 * limbs + product_ulps(limbs)) * 2.0**-unit_bits
        shift = BITS * limbs - unit_bits
        if len(among) > FEW and (everyone := exact_excess(self.candidates, state.omega, v, shift)) is not None:
            return Excess(everyone[among] - everyone[among].min(), error, scale - shift)
        scores = []
        for candidate in among.tolist():
            report(0.0)
            scores.append(dot(state.column(candidate), v))
        lowest = min(scores)
        # Beyond 2^1900 ulps a candidate is out of the running, and out of float64's range.
        excess = [(s - lowest) / 2**unit_bits if (s - lowest).bit_length() < 1900 else math.inf for s in scores]
        return Excess(np.array(excess), error, scale - shift)

    def log2_per_score(self) -> float:
        """log₂ of what a unit of score adds to the criterion. A score sums over half the points."""
        step = self.weighting.recurrence.steps[len(self.chosen)]
        return self.weighting.power * log2(step.factor) + self.weighting.log2_unit + math.log2(2 / self.candidates.n)

    def _sums(self, candidate: int) -> Iterator[tuple[float, float, int]]:
        """Σ ω·v over all N points at rising precision, each with its error and the power of two divided out."""
        n, unmirrored = self.candidates.n, 2 - self.candidates.n % 2  # the origin, and N/2
        ends = slice(self._count - unmirrored, self._count)
        if self._floats:
            v, scale, ulps = self._floats.vector(self.chosen)
            terms = self._floats.column(candidate) * v[0]
            total = 2 * terms.sum() - terms[ends].sum()  # pairwise, so that a term meets fewer than 48 roundings
            yield total, n * ulps / BASE + 128 * ROUNDING * np.abs(terms, out=terms).sum(), scale
        for limbs in LADDER[LADDER.index(rung(self.limbs)) :]:
            state, once = self.state(limbs), zeros(2, limbs, WIDTH)
            v, scale, ulps = state.vector(self.chosen)
            once[:, :, :unmirrored] = state.omega[:, ends], v[:, ends]
            summed = 2 * dot(state.column(candidate), v) - dot(*once)
            shift = max(summed.bit_length() - 900, 0)
            error = (n + 4) * (ulps + 1 + product_ulps(limbs))
            yield summed / 2**shift, math.ldexp(error, -shift), scale + shift - BITS * limbs

    def log2_criterion(self, candidate: int, log2_before: float) -> float:
        """log₂ of the criterion once this component is added to those before it; the step is right to six digits."""
        weighting, per_score = self.weighting, self.log2_per_score()
        step = weighting.recurrence.steps[len(self.chosen)]
        alone = weighting.power * log2(weighting.recurrence.readout[step.target[step.seed > 0]]) - self._criterion_bits
        known = float(np.logaddexp2.reduce(alone + per_score + math.log2(self.candidates.n / 2), initial=log2_before))
        if not self.matters():
            return known
        for total, error, exponent in self._sums(candidate):
            unit = per_score - 1 + exponent
            found = float(np.logaddexp2(known, math.log2(total) + unit)) if total > error else known
            if math.log2(error) + unit < found - 21:
                return found
        raise ValueError(f"The criterion is out of reach of {BITS * MAX_LIMBS} bits: use weights closer in size.")

    def _least_tie_bits(self) -> float:
        return TIE_MARGIN_BITS + 2 * self._criterion_bits + self._depth

    def tie_limbs(self) -> int:
        """The precision at which equal scores count as tied. It shows the smallest term γ_u·Π ω of any order as
        clearly as the largest, to far below the square of the criterion's own size."""
        weighting, targets = self.weighting, self._partners()
        steps = weighting.recurrence.steps[: len(self.chosen)]
        factors = np.array([step.factor for step in steps if step.factor])
        costs = np.sort(np.abs(weighting.power * np.log2(factors) + weighting.log2_unit))[::-1] + BITS_PER_FACTOR
        is_product = (steps[-1].source == steps[-1].target).any()
        highest_order = len(costs) if is_product else targets.max()
        spread = weighting.power * np.ptp(log2(weighting.recurrence.readout[targets]))
        return max(rung(limbs_for(self._least_tie_bits() + costs[:highest_order].sum() + spread)), self.limbs)

    def require_resolved(self) -> None:
        """Refuse to call scores tied when the highest precision barely shows them."""
        if self._least_tie_bits() > BITS * MAX_LIMBS:
            raise ValueError(
                f"The candidates for z_{len(self.chosen) + 1} cannot be told apart in {BITS * MAX_LIMBS} bits, as the "
                "weights so far let the origin outweigh all other points: use smaller weights, or lower s."
            )

    def next_limbs(self, limbs: int, contenders: int) -> int:
        """The precision to try after `limbs`, where 0 stands for float64."""
        if contenders > FEW:
            return rung(max(limbs + 1, self.limbs, limbs_for(self._criterion_bits + max(self._depth, 10))))
        return min(rung(4 * limbs), self.tie_limbs()) if limbs else rung(self.limbs)

    def without_inverses(self, shortlist: Ints) -> Ints:
        """In the second coordinate z ties with z₁²/z, as the two lattices are mirror images: keep the smaller."""
        if len(self.chosen) != 1 or len(shortlist) > FEW:
            return shortlist
        n, values = self.candidates.n, self.candidates.values[shortlist].tolist()
        first = int(self.candidates.values[self.chosen[0]])
        mirrors = (first * first * pow(z, -1, n) % n for z in values)
        smaller = (min(mirror, n - mirror) for mirror in mirrors)
        return shortlist[[z <= mirror or mirror not in values for z, mirror in zip(values, smaller, strict=True)]]

    def lowest(self, rough: Excess) -> int:
        """The index of the smallest candidate among those that minimise the criterion."""
        shortlist, limbs = self.without_inverses(np.flatnonzero(rough.values <= rough.error)), 0
        while len(shortlist) > 1:
            if limbs and limbs >= self.tie_limbs():
                self.require_resolved()
                return int(shortlist[self.candidates.values[shortlist].argmin()])
            limbs = self.next_limbs(limbs, len(shortlist))
            excess, error, _ = self.excess(shortlist, limbs)
            shortlist = self.without_inverses(shortlist[excess <= error])
        return int(shortlist[0])

    def best(self) -> int:
        return self.lowest(self.rough_excess()) if self.matters() else 0
