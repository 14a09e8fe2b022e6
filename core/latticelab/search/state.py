"""The weights' registers at every point for the coordinates chosen so far, at one precision."""

from latticelab.engine import (
    EMPTY,
    Weighting,
    advance,
    compile_program,
    product_ulps,
    readout_factors,
    register_ulps,
    scale_add,
    unit_table,
    zeros,
)
from latticelab.search.candidates import Candidates
from latticelab.support import Floats, Ints, report, require_memory


class State:
    def __init__(self, candidates: Candidates, alpha: float, weighting: Weighting, limbs: int) -> None:
        count = len(weighting.recurrence.readout)
        require_memory((count + 4) * limbs * len(candidates.points), candidates.n)
        self.candidates, self.weighting, self.limbs = candidates, weighting, limbs
        self.omega = candidates.arrange(unit_table(weighting, alpha, candidates.n, limbs))
        self.program = compile_program(weighting, limbs)
        self._registers, self._column = zeros(count, *self.omega.shape), zeros(*self.omega.shape)
        self._done = 0
        self._partners: dict[int, tuple[Ints, Ints]] = {}

    def column(self, candidate: int) -> Floats:
        return self.candidates.move(self.omega, candidate, self._column)

    def partners(self, j: int) -> tuple[Ints, Ints]:
        """The registers that step j adds to the criterion times its own ω, and the targets that weigh them."""
        if j not in self._partners:
            step, readout = self.weighting.recurrence.steps[j], self.weighting.recurrence.readout
            counts = (self.program.exponents[j][step.source] != EMPTY) & (readout[step.target] > 0) & (step.factor > 0)
            self._partners = {j: (step.source[counts], step.target[counts])}
        return self._partners[j]

    def vector(self, chosen: list[int]) -> tuple[Floats, int, float]:
        """What the next coordinate's ω is summed against: v, the power of two divided out, and its error in ulps."""
        starts, operations, coefficients, exponents = self.program
        for j in range(self._done, len(chosen)):
            report(0.0)
            span = slice(starts[j], starts[j + 1])
            advance(self._registers, self.column(chosen[j]), operations[span], coefficients[span])
        self._done = len(chosen)
        sources, targets = self.partners(self._done)
        ulps = register_ulps(self._done, self.limbs, 1)
        if len(sources) == 1 and self.weighting.recurrence.readout[targets[0]] == 1:
            return self._registers[sources[0]], int(exponents[self._done][sources[0]]), ulps
        factors, scale = readout_factors(self.weighting, targets, exponents[self._done][sources], self.limbs)
        v = zeros(*self.omega.shape)
        for source, factor in zip(sources, factors, strict=True):
            scale_add(v, self._registers[source], factor)
        return v, scale, ulps + len(sources) * (product_ulps(self.limbs) + 1)
