"""Choose one component of the generating vector, by eliminating candidates at increasing precision.

The criterion depends on a candidate z only through its score Σ_i ω(i·z/N)·v(i). Here ω is the Korobov kernel minus 1,
and the vector v collects the weights and the components already chosen. Every score comes with an error bound, and a
candidate is eliminated only if its score is certainly not the lowest. Precision is counted in limbs of 44 bits. See
"Finding the best candidate" and "Ties" in docs/method.md.

The criterion is the squared Korobov error that the search minimises. The sum over the sets u of coordinates is built
from partial sums, called registers (see weights/recurrence.py). A state holds the registers at every point, and
supplies v.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from latticelab.engine import (
    LIMB_BITS,
    MAX_LIMBS,
    Weighting,
    limbs_for,
    multiply_add_ulps,
    scaled_omega_table,
    to_floats,
)
from latticelab.search.candidates import Candidates
from latticelab.search.float_state import FloatState
from latticelab.search.modular import ModularScorer
from latticelab.search.scores import Scorer
from latticelab.search.state import State
from latticelab.support import Floats, Ints
from latticelab.weights import Recurrence, log2

# Up to this many candidates are cheaper to score one by one than all at once.
MAX_ONE_BY_ONE = 64
# The numbers of limbs that the search uses. There are few, so that a step can often reuse the state of an earlier step.
LIMB_COUNTS = (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, MAX_LIMBS)
# A state at a precision that only some steps need is kept for later steps if it holds at most this many floats.
MAX_SPARE_VALUES = 2**23
# The search moves to a higher precision once the error inherited from v exceeds this fraction of the scores' size.
MAX_INHERITED_ERROR = 2.0**-30
# Scores count as tied only if they agree to this many bits beyond the smallest difference that is expected.
TIE_MARGIN_BITS = 128
# The extra bits allowed for each factor ω in a term of the criterion, in addition to the bits for its weight.
BITS_PER_FACTOR = 4


def round_up_limbs(limbs: int) -> int:
    """Round a number of limbs up to the next entry of LIMB_COUNTS, but not beyond MAX_LIMBS."""
    return next((step for step in LIMB_COUNTS if step >= limbs), MAX_LIMBS)


def _log2_sum(a: float, b: float) -> float:
    """Return log₂(2^a + 2^b). For two floats this is ten times as fast as `np.logaddexp2`."""
    low, high = (a, b) if a < b else (b, a)
    return high if low == -math.inf else high + math.log1p(2.0 ** (low - high)) / math.log(2)


def _first_steps(weighting: Weighting, count: int) -> Weighting:
    """Restrict a weighting to its first `count` coordinates, and drop the registers that they do not use."""
    steps, readout = weighting.recurrence
    if count >= len(steps):
        return weighting
    used = max(step.target.max(initial=-1) for step in steps[:count]) + 1
    return replace(weighting, recurrence=Recurrence(steps[:count], readout[:used]))


class Excess(NamedTuple):
    """The amounts by which candidates' scores exceed the lowest score, in units of 2^exponent.

    `error` bounds the error of the difference between any two scores, in the same units.
    """

    values: Floats
    error: float
    exponent: int


class Search:
    """A CBC search in progress for one N.

    `best` returns the next component, and the caller appends it to `chosen`. Both identify a candidate by its index in
    `candidates.values`.
    """

    def __init__(self, candidates: Candidates, alpha: float, weighting: Weighting) -> None:
        self.candidates, self.alpha, self.weighting = candidates, alpha, weighting
        self.chosen: list[int] = []  # indices into candidates.values
        self.limbs = 1  # the fewest limbs that resolve v away from the origin; 1 means float64
        self._states: dict[int, State] = {}
        self._count = len(candidates.points)
        omega = candidates.arrange(to_floats(scaled_omega_table(weighting, alpha, candidates.n, 2))[None])
        self._scorer = Scorer(candidates, omega[0])
        self._floats: FloatState | None = FloatState(candidates, omega, weighting)
        factors = log2([step.factor for step in weighting.recurrence.steps])
        self._log2_per_score = (weighting.power * factors + weighting.log2_unit + math.log2(2 / candidates.n)).tolist()
        # The criterion of a good lattice is about N^(−2α), which is this many bits below 1.
        self._criterion_bits = 2 * alpha * math.log2(candidates.n)
        # The registers are scaled to their values at the origin, where every factor is largest. The part of v that
        # distinguishes candidates is smaller by this many bits. Large weights add a few bits per coordinate.
        self._cancelled_bits = 0.0

    def state(self, limbs: int) -> State:
        """Return a fixed-point state with this many limbs that covers the next step, reusing one if possible.

        A new state covers only a limited number of further steps. Most precisions are needed for a short run of steps,
        and preparing all s steps would be expensive.
        """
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

    def _interactions(self) -> Ints:
        """Return the indices of the registers whose update combines the next coordinate with earlier coordinates."""
        return self.state(max(self.limbs, 2)).interactions(len(self.chosen))[1]

    def choice_matters(self) -> bool:
        """Return whether the criterion depends on the next component at all."""
        if len(self.candidates.values) == 1:
            return False
        return self._floats.has_interactions(self.chosen) if self._floats else len(self._interactions()) > 0

    def float_excess(self) -> Excess:
        """Score all candidates in float64. The next call overwrites the returned array.

        If v is too inaccurate for that, it is recomputed with more limbs, and later steps keep the higher precision.
        """
        while True:
            v, scale, ulps = (self._floats or self.state(self.limbs)).vector(self.chosen)
            scores, error, size, exponent = self._scorer.in_floats(v)
            # This is the error that the scores inherit from v. `error` covers only the correlation itself.
            inherited = math.ldexp(self._count * ulps, -LIMB_BITS * self.limbs - exponent)
            if size > 4 * inherited:
                self._cancelled_bits = max(math.log2(self._count / size) - exponent, 0.0)
            if inherited <= size * MAX_INHERITED_ERROR or (not self._floats and self.limbs >= self._tie_limbs()):
                scores -= scores[scores.argmin()]  # on short arrays, argmin is three times as fast as min
                return Excess(scores, 2 * (error + inherited), scale + exponent)
            self._states.pop(self.limbs, None)
            self.limbs, self._floats = round_up_limbs(self.limbs + 1), None

    def _modular_scorer(self, count: int, state: State) -> ModularScorer | None:
        """Return the scorer of all candidates at once, if that is quicker than scoring `count` of them one by one."""
        if count <= MAX_ONE_BY_ONE:
            return None
        scorer = ModularScorer(self.candidates, state.limbs)
        return scorer if scorer.seconds < state.scoring_seconds(count) else None

    def excess(self, among: Ints, limbs: int) -> Excess:
        """Score the candidates with the indices `among` in fixed point, with this many limbs.

        The unit of the result is chosen so that float64 neither overflows nor underflows for the close candidates.
        """
        state, unit_bits = self.state(limbs), min(LIMB_BITS * limbs // 2, 900)
        shift = LIMB_BITS * limbs - unit_bits
        if scorer := self._modular_scorer(len(among), state):
            v, scale, ulps = state.vector(self.chosen)
            excess = scorer.excess(state.omega, v, shift)[among]
            excess -= excess.min()
        else:
            sums, _, scale, ulps = state.scores(self.chosen, among.tolist())
            lowest = min(sums)
            # A gap beyond 2^1900 ulps would overflow float64. Such a candidate cannot be the best, so it gets infinity.
            above = (total - lowest for total in sums)
            excess = np.array([gap / 2**unit_bits if gap.bit_length() < 1900 else math.inf for gap in above])
        error = 2 * self._count * (ulps + 32 * limbs + multiply_add_ulps(limbs)) * 2.0**-unit_bits
        return Excess(excess, error, scale - shift)

    def log2_per_score(self) -> float:
        """Return log₂ of the increase in the criterion per unit of score, for the next component.

        This includes a factor 2, because a score sums over only half of the points.
        """
        return self._log2_per_score[len(self.chosen)]

    def _sums(self, candidate: int) -> Iterator[tuple[float, float, int]]:
        """Yield Σ ω·v over all N points for one candidate, at increasing precision.

        Each item is (sum, error bound, exponent), with the first two in units of 2^exponent.
        """
        if self._floats:
            yield self._floats.total(self.chosen, candidate)
        for limbs in LIMB_COUNTS[LIMB_COUNTS.index(round_up_limbs(self.limbs)) :]:
            [half], once, scale, ulps = self.state(limbs).scores(self.chosen, [candidate])
            summed = 2 * half - once
            shift = max(summed.bit_length() - 900, 0)
            error = (self.candidates.n + 4) * (ulps + 1 + multiply_add_ulps(limbs))
            yield summed / 2**shift, math.ldexp(error, -shift), scale + shift - LIMB_BITS * limbs

    def log2_criterion(self, candidate: int, log2_before: float) -> float:
        """Return log₂ of the criterion after `candidate` is added as the next component.

        `log2_before` is log₂ of the criterion of the earlier components. The increase is correct to six digits.
        """
        per_score, alone = self.log2_per_score(), self.weighting.log2_singles[len(self.chosen)]
        # The set that contains only the new coordinate adds the same amount for every candidate.
        known = _log2_sum(log2_before, alone - self._criterion_bits)
        if not self.choice_matters():
            return known
        for total, error, exponent in self._sums(candidate):
            unit = per_score - 1 + exponent
            found = _log2_sum(known, math.log2(total) + unit) if total > error else known
            if math.log2(error) + unit < found - 21:
                return found
        raise ValueError(
            f"The CBC criterion needs more than {LIMB_BITS * MAX_LIMBS} bits of precision: use weights closer in size."
        )

    def _least_tie_bits(self) -> float:
        """Return to how many bits two scores must at least agree to count as tied. Widely spread weights need more."""
        return TIE_MARGIN_BITS + 2 * self._criterion_bits + self._cancelled_bits

    def _tie_limbs(self) -> int:
        """Return the number of limbs at which scores that are still indistinguishable count as tied.

        This precision resolves both the largest and the smallest term γ_u·Π ω of any order, to far below the square of
        the criterion's typical size. "Ties" in docs/method.md gives the formula.
        """
        weighting, targets = self.weighting, self._interactions()
        steps = weighting.recurrence.steps[: len(self.chosen)]
        factors = np.array([step.factor for step in steps if step.factor])
        sizes = np.sort(weighting.power * np.log2(factors) + weighting.log2_unit)
        is_product = (steps[-1].source == steps[-1].target).any()
        order = len(sizes) if is_product else min(targets.max(), len(sizes))
        # The largest term takes the factors furthest above 1, and the smallest those furthest below.
        highest, lowest = sizes[::-1][:order], sizes[:order]
        span = highest[highest > 0].sum() - lowest[lowest < 0].sum() + order * BITS_PER_FACTOR
        spread = weighting.power * np.ptp(log2(weighting.recurrence.readout[targets]))
        return max(round_up_limbs(limbs_for(self._least_tie_bits() + span + spread)), self.limbs)

    def _require_resolved(self) -> None:
        """Raise ValueError if even the highest precision is too low to declare a tie."""
        if self._least_tie_bits() > LIMB_BITS * MAX_LIMBS:
            raise ValueError(
                f"The candidates for z_{len(self.chosen) + 1} cannot be told apart in {LIMB_BITS * MAX_LIMBS} bits. "
                "With these weights the term of the origin dominates all other points: use smaller weights or a "
                "smaller s."
            )

    @property
    def expected_bits(self) -> float:
        """The precision that is expected to separate the best candidates, if the criterion is near N^(−2α)."""
        return self._criterion_bits + max(self._cancelled_bits, 10)

    def _next_limbs(self, limbs: int, contenders: int) -> int:
        """Return the number of limbs to try when `contenders` candidates remain after `limbs` (0 means float64)."""
        if contenders > MAX_ONE_BY_ONE:
            return round_up_limbs(max(limbs + 1, self.limbs, limbs_for(self.expected_bits)))
        return min(round_up_limbs(4 * limbs), self._tie_limbs()) if limbs else round_up_limbs(self.limbs)

    def _without_inverses(self, shortlist: Ints) -> Ints:
        """Shorten the `shortlist` for z₂, by keeping only the smaller of the two candidates z and z₁²/z mod N.

        The two candidates tie exactly, because their lattices differ only by swapping the two coordinates. The
        shortlist is returned unchanged at other steps, or if it is long.
        """
        if len(self.chosen) != 1 or len(shortlist) > MAX_ONE_BY_ONE:
            return shortlist
        n, values = self.candidates.n, self.candidates.values[shortlist].tolist()
        first = int(self.candidates.values[self.chosen[0]])
        mirrors = (first * first * pow(z, -1, n) % n for z in values)
        smaller = (min(mirror, n - mirror) for mirror in mirrors)
        return shortlist[[z <= mirror or mirror not in values for z, mirror in zip(values, smaller, strict=True)]]

    def smallest(self, among: Ints) -> int:
        """Return the index of the smallest of these candidates, which is the one that a tie is resolved to."""
        return int(among[self.candidates.values[among].argmin()])

    def eliminate(self, shortlist: Ints, contenders: Callable[[Ints, int], Ints]) -> int:
        """Shorten the `shortlist` at increasing precision, and return the one candidate that remains.

        `contenders(shortlist, limbs)` returns the candidates that could still be the best at this number of limbs. If
        several candidates tie, the smallest is chosen.
        """
        shortlist, limbs = self._without_inverses(shortlist), 0
        while len(shortlist) > 1:
            if limbs and limbs >= self._tie_limbs():
                self._require_resolved()
                return self.smallest(shortlist)
            limbs = self._next_limbs(limbs, len(shortlist))
            shortlist = self._without_inverses(contenders(shortlist, limbs))
        return int(shortlist[0])

    def _close_to_lowest(self, among: Ints, limbs: int) -> Ints:
        """Return the candidates whose score cannot be told apart from the lowest score at this number of limbs."""
        excess = self.excess(among, limbs)
        return among[excess.values <= excess.error]

    def lowest(self, scores: Excess) -> int:
        """Return the index of the candidate that minimises the criterion, given all the float64 scores."""
        return self.eliminate((scores.values <= scores.error).nonzero()[0], self._close_to_lowest)

    def best(self) -> int:
        """Return the index of the best next component, or that of z = 1 if the choice makes no difference."""
        return self.lowest(self.float_excess()) if self.choice_matters() else 0
