"""Choose one component: narrow the candidates at rising precision until one is left or the rest are tied."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from latticelab.engine import (
    BITS,
    MAX_LIMBS,
    Weighting,
    limbs_for,
    product_ulps,
    to_floats,
    unit_table,
)
from latticelab.search.candidates import Candidates
from latticelab.search.float_state import FloatState
from latticelab.search.modular import ModularScorer
from latticelab.search.scores import Scorer
from latticelab.search.state import State
from latticelab.support import Floats, Ints
from latticelab.weights import Recurrence, log2

# Up to this many candidates are cheaper to score one by one than all at once.
FEW = 64
# A few precisions only, so that each step can go on from the state that an earlier one left.
LADDER = (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, MAX_LIMBS)
# A precision that only some steps need is kept for the next of them while it takes no more numbers than these.
MAX_SPARE_VALUES = 2**23
# Registers serve to narrow the candidates while their error is below this share of the scores' size.
CLEAR = 2.0**-30
# Scores count as tied only if they agree this far below anything that is expected to tell them apart.
TIE_MARGIN_BITS = 128
# What one more factor ω in a term may cost, beside its weight.
BITS_PER_FACTOR = 4


def rung(limbs: int) -> int:
    return next((step for step in LADDER if step >= limbs), MAX_LIMBS)


def _log2_sum(a: float, b: float) -> float:
    """This is `np.logaddexp2` for two floats, at a tenth of its time."""
    low, high = (a, b) if a < b else (b, a)
    return high if low == -math.inf else high + math.log1p(2.0 ** (low - high)) / math.log(2)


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
        factors = log2([step.factor for step in weighting.recurrence.steps])
        self._log2_per_score = (weighting.power * factors + weighting.log2_unit + math.log2(2 / candidates.n)).tolist()
        self._criterion_bits = 2 * alpha * math.log2(candidates.n)
        # The registers are scaled to the origin, where every factor is at its peak. The part of v that tells
        # candidates apart lies this many bits lower: with large weights, a few more for each coordinate.
        self._depth = 0.0

    def state(self, limbs: int) -> State:
        """A precision mostly serves for a short run of steps, and is costly to set up for all of them."""
        done = len(self.chosen)
        if limbs in self._states and len(self._states[limbs].weighting.recurrence.steps) > done:
            return self._states[limbs]
        self._states.pop(limbs, None)
        is_kept = (
            limbs == self.limbs
            or self._count * (len(self.weighting.recurrence.readout) + 2) * limbs <= MAX_SPARE_VALUES
        )
        weighting = _first_steps(self.weighting, (4 if limbs == 2 else 2) * done + 6 if is_kept else done + 1)
        state = State(self.candidates, self.alpha, weighting, limbs)
        if is_kept:
            self._states[limbs] = state
        return state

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
                scores -= scores[scores.argmin()]  # on short arrays, this takes a third of min's time
                return Excess(scores, 2 * (error + inherited), scale + exponent)
            self._states.pop(self.limbs, None)
            self.limbs, self._floats = rung(self.limbs + 1), None

    def _modular_scorer(self, count: int, state: State) -> ModularScorer | None:
        """Return the scorer of all candidates at once, if that is quicker than scoring `count` of them one by one."""
        if count <= FEW:
            return None
        scorer = ModularScorer.of(self.candidates, state.limbs)
        return scorer if scorer.seconds < state.scoring_seconds(count) else None

    def excess(self, among: Ints, limbs: int) -> Excess:
        """Of some candidates, from limbs, in units that leave float64 room at both ends."""
        state, unit_bits = self.state(limbs), min(BITS * limbs // 2, 900)
        shift = BITS * limbs - unit_bits
        if scorer := self._modular_scorer(len(among), state):
            v, scale, ulps = state.vector(self.chosen)
            excess = scorer.excess(state.omega, v, shift)[among]
            excess -= excess.min()
        else:
            sums, _, scale, ulps = state.scores(self.chosen, among.tolist())
            lowest = min(sums)
            # Beyond 2^1900 ulps a candidate is out of the running, and out of float64's range.
            above = (total - lowest for total in sums)
            excess = np.array([gap / 2**unit_bits if gap.bit_length() < 1900 else math.inf for gap in above])
        error = 2 * self._count * (ulps + 32 * limbs + product_ulps(limbs)) * 2.0**-unit_bits
        return Excess(excess, error, scale - shift)

    def log2_per_score(self) -> float:
        """log₂ of what a unit of score adds to the criterion. A score sums over half the points."""
        return self._log2_per_score[len(self.chosen)]

    def _sums(self, candidate: int) -> Iterator[tuple[float, float, int]]:
        """Σ ω·v over all N points at rising precision, each with its error and the power of two divided out."""
        if self._floats:
            yield self._floats.total(self.chosen, candidate)
        for limbs in LADDER[LADDER.index(rung(self.limbs)) :]:
            [half], once, scale, ulps = self.state(limbs).scores(self.chosen, [candidate])
            summed = 2 * half - once
            shift = max(summed.bit_length() - 900, 0)
            error = (self.candidates.n + 4) * (ulps + 1 + product_ulps(limbs))
            yield summed / 2**shift, math.ldexp(error, -shift), scale + shift - BITS * limbs

    def log2_criterion(self, candidate: int, log2_before: float) -> float:
        """log₂ of the criterion once this component is added to those before it; the step is right to six digits."""
        per_score, alone = self.log2_per_score(), self.weighting.log2_singles[len(self.chosen)]
        known = _log2_sum(log2_before, alone - self._criterion_bits)
        if not self.matters():
            return known
        for total, error, exponent in self._sums(candidate):
            unit = per_score - 1 + exponent
            found = _log2_sum(known, math.log2(total) + unit) if total > error else known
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
        sizes = np.sort(weighting.power * np.log2(factors) + weighting.log2_unit)
        is_product = (steps[-1].source == steps[-1].target).any()
        order = len(sizes) if is_product else min(targets.max(), len(sizes))
        # The largest term takes the factors furthest above 1, and the smallest those furthest below.
        highest, lowest = sizes[::-1][:order], sizes[:order]
        span = highest[highest > 0].sum() - lowest[lowest < 0].sum() + order * BITS_PER_FACTOR
        spread = weighting.power * np.ptp(log2(weighting.recurrence.readout[targets]))
        return max(rung(limbs_for(self._least_tie_bits() + span + spread)), self.limbs)

    def require_resolved(self) -> None:
        """Refuse to call scores tied when the highest precision barely shows them."""
        if self._least_tie_bits() > BITS * MAX_LIMBS:
            raise ValueError(
                f"The candidates for z_{len(self.chosen) + 1} cannot be told apart in {BITS * MAX_LIMBS} bits, as the "
                "weights so far let the origin outweigh all other points: use smaller weights, or lower s."
            )

    @property
    def expected_bits(self) -> float:
        """This precision should tell the best candidates apart, if the criterion is as small as it can be."""
        return self._criterion_bits + max(self._depth, 10)

    def next_limbs(self, limbs: int, contenders: int) -> int:
        """The precision to try after `limbs`, where 0 stands for float64."""
        if contenders > FEW:
            return rung(max(limbs + 1, self.limbs, limbs_for(self.expected_bits)))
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
        shortlist, limbs = self.without_inverses((rough.values <= rough.error).nonzero()[0]), 0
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
