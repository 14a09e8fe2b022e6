"""Choose one component: narrow the candidates at rising precision until one is left or the rest are tied."""

import math

import numpy as np

from latticelab.engine import BITS, MAX_LIMBS, Weighting, dot, limbs_for, product_ulps, to_floats
from latticelab.search.candidates import Candidates
from latticelab.search.correlation import ROUNDING, norm
from latticelab.search.state import State
from latticelab.support import Floats, Ints, report
from latticelab.weights import log2

# Up to this many candidates are cheaper to score one by one than all at once.
FEW = 64
# A few precisions only, so that each step can go on from the state that an earlier one left.
LADDER = (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, MAX_LIMBS)


def _rung(limbs: int) -> int:
    return next((rung for rung in LADDER if rung >= limbs), MAX_LIMBS)


class Search:
    def __init__(self, candidates: Candidates, alpha: float, weighting: Weighting) -> None:
        self.candidates, self.alpha, self.weighting = candidates, alpha, weighting
        self.chosen: list[int] = []  # indices into candidates.values
        self._states: dict[int, State] = {}
        self._count = len(candidates.points)
        self._omega = to_floats(self.state(2).omega)[: self._count]
        self._omega_norm = norm(self._omega)
        self._criterion_bits = 2 * alpha * math.log2(candidates.n)

    def state(self, limbs: int) -> State:
        if limbs not in self._states:
            self._states[limbs] = State(self.candidates, self.alpha, self.weighting, limbs)
        return self._states[limbs]

    def matters(self) -> bool:
        """Whether the criterion depends on the next component at all."""
        return len(self.candidates.values) > 1 and len(self.state(2).partners(len(self.chosen))[0]) > 0

    def rough_excess(self) -> tuple[Floats, float, int]:
        """Every candidate's score above the lowest in float64, a bound on its error, and v's power of two."""
        limbs, scale, ulps = self.state(2).vector(self.chosen)
        v = to_floats(limbs)[: self._count]
        scores, error = self.candidates.float_scores(self._omega, v)
        error += 4 * ROUNDING * self._omega_norm * norm(v) + self._count * (ulps + 1) * 2.0 ** (-2 * BITS)
        return scores - scores.min(), 2 * error, scale

    def excess(self, among: Ints, limbs: int) -> tuple[Floats, float, int]:
        """As `rough_excess` for some candidates, from limbs, in units of 2^-22L so that neither end underflows."""
        state, unit_bits = self.state(limbs), min(BITS * limbs // 2, 900)
        v, scale, ulps = state.vector(self.chosen)
        error = 2 * self._count * (ulps + 32 * limbs + product_ulps(limbs)) * 2.0**-unit_bits
        scale -= BITS * limbs - unit_bits
        if len(among) > FEW and (everyone := self.candidates.exact_excess(state.omega, v)) is not None:
            return np.ldexp(everyone[among] - everyone[among].min(), BITS * limbs - unit_bits), error, scale
        scores = []
        for candidate in among.tolist():
            report(0.0)
            scores.append(dot(state.column(candidate), v))
        lowest = min(scores)
        # Beyond 2^1900 ulps a candidate is out of the running, and out of float64's range.
        excess = [(s - lowest) / 2**unit_bits if (s - lowest).bit_length() < 1900 else math.inf for s in scores]
        return np.array(excess), error, scale

    def _tie_limbs(self) -> int:
        """The precision at which equal scores count as tied: far below the square of the criterion's own size,
        and below the smallest term that the weights so far can bring in at second order."""
        steps = self.weighting.recurrence.steps[: len(self.chosen)]
        readout = self.weighting.recurrence.readout
        sizes = [self.weighting.power * log2(step.factor) + self.weighting.log2_unit for step in steps if step.factor]
        spread = self.weighting.power * np.ptp(log2(readout[readout > 0]))
        return _rung(limbs_for(128 + 2 * self._criterion_bits + 2 * max(map(abs, sizes)) + spread))

    def _without_inverses(self, shortlist: Ints) -> Ints:
        """In the second coordinate z ties with z₁²/z, as the two lattices are mirror images."""
        n, values = self.candidates.n, self.candidates.values[shortlist].tolist()
        first = int(self.candidates.values[self.chosen[0]])
        mirrors = (first * first * pow(z, -1, n) % n for z in values)
        return shortlist[[z <= min(mirror, n - mirror) for z, mirror in zip(values, mirrors, strict=True)]]

    def best(self) -> int:
        """The index of the smallest candidate among those that minimise the criterion."""
        if not self.matters():
            return 0
        excess, error, _ = self.rough_excess()
        shortlist, limbs = np.flatnonzero(excess <= error), 1
        while len(shortlist) > 1:
            if len(self.chosen) == 1 and len(shortlist) <= FEW:
                shortlist = self._without_inverses(shortlist)
            if len(shortlist) == 1 or limbs >= self._tie_limbs():
                break
            if len(shortlist) > FEW:
                limbs = _rung(max(limbs + 1, limbs_for(self._criterion_bits + 10)))
            else:
                limbs = 2 if limbs == 1 else min(_rung(2 * limbs), self._tie_limbs())
            excess, error, _ = self.excess(shortlist, limbs)
            shortlist = shortlist[excess <= error]
        return int(shortlist[self.candidates.values[shortlist].argmin()])
