"""The weights' registers at every point for the coordinates chosen so far, at one precision."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from latticelab.engine import (
    EMPTY,
    WIDTH,
    Program,
    Weighting,
    advance,
    compile_program,
    dot,
    omega_seconds,
    padded,
    product_seconds,
    product_ulps,
    readout_factors,
    register_ulps,
    scale_add,
    unit_table,
    unit_values,
    zeros,
)
from latticelab.search.candidates import Candidates
from latticelab.support import Floats, Ints, lazy, report, require_memory, spend

# Where the registers of all points would pass this many numbers, single candidates are scored part by part.
MAX_WHOLE_VALUES = 2**26
PART_POINTS = 2**16
# This is the time to move one limb of one point and to read it again.
_MOVE_SECONDS = 2e-9
# This is the time to work out one limb of one operation's coefficients.
_COMPILE_SECONDS = 2e-6


class Scores(NamedTuple):
    """These are sums of ω·v in ulps, with 2^scale divided out."""

    sums: list[int]  # over the points up to N/2, for each candidate
    unmirrored: int  # the part of each that comes from the origin, and from N/2
    scale: int
    ulps: float  # v's error


class State:
    """Its arrays are made when they are first needed."""

    def __init__(
        self, candidates: Candidates, alpha: float, weighting: Weighting, limbs: int, program: Program | None = None
    ) -> None:
        self.candidates, self.alpha, self.weighting, self.limbs = candidates, alpha, weighting, limbs
        if program is None:
            spend(weighting.recurrence.operations * limbs * _COMPILE_SECONDS)
        self.program = program or compile_program(weighting, limbs)
        self.points = candidates.points
        self._done = 0
        self._partners: dict[int, tuple[Ints, Ints]] = {}

    @property
    def _values(self) -> int:
        """The registers, ω and one column take this many numbers."""
        return (len(self.weighting.recurrence.readout) + 2) * self.limbs * len(self.points)

    @lazy
    def omega(self) -> Floats:
        require_memory(self._values, self.candidates.n)
        spend(omega_seconds(self.alpha, len(self.points), self.limbs))
        return self.candidates.arrange(unit_table(self.weighting, self.alpha, self.candidates.n, self.limbs))

    @lazy
    def _registers(self) -> Floats:
        require_memory(self._values, self.candidates.n)
        return zeros(len(self.weighting.recurrence.readout), self.limbs, padded(len(self.points)))

    def columns(self, candidates: list[int]) -> Iterator[Floats]:
        """Yield ω at i·z for each candidate z, each in the place of the one before."""
        column = None
        for candidate in candidates:
            report(0.0)
            omega = self.omega
            column = self.candidates.move(omega, candidate, zeros(*omega.shape) if column is None else column)
            yield column

    def _seconds(self, columns: int, products: float) -> float:
        # These products read their numbers from memory, and not from the cache as a sum's do.
        each = columns * self.limbs * _MOVE_SECONDS + 1.5 * products * product_seconds(self.limbs)
        return columns * 2e-5 + len(self.points) * each

    def scoring_seconds(self, count: int) -> float:
        """Return the time for this many candidates, scored one by one."""
        afresh = omega_seconds(self.alpha, len(self.points), self.limbs) if self._values > MAX_WHOLE_VALUES else 0
        return self._seconds(count, count) + count * afresh

    def partners(self, j: int) -> tuple[Ints, Ints]:
        """Return the registers that step j adds to the criterion times its own ω, and the targets that weigh them."""
        if j not in self._partners:
            step, readout = self.weighting.recurrence.steps[j], self.weighting.recurrence.readout
            counts = (self.program.exponents[j][step.source] != EMPTY) & (readout[step.target] > 0) & (step.factor > 0)
            self._partners = {j: (step.source[counts], step.target[counts])}
        return self._partners[j]

    def _catch_up(self, chosen: list[int]) -> None:
        starts, operations, coefficients, _ = self.program
        spend(self._seconds(len(chosen) - self._done, 2.8 * int(starts[len(chosen)] - starts[self._done])))
        for j, column in enumerate(self.columns(chosen[self._done :]), start=self._done):
            span = slice(starts[j], starts[j + 1])
            advance(self._registers, column, operations[span], coefficients[span])
        self._done = len(chosen)

    def vector(self, chosen: list[int]) -> tuple[Floats, int, float]:
        """Return v, which the next ω is summed against, with the power of two divided out and its error in ulps."""
        self._catch_up(chosen)
        (sources, targets), exponents = self.partners(self._done), self.program.exponents[self._done]
        ulps = register_ulps(self._done, self.limbs, 1)
        if len(sources) == 1 and self.weighting.recurrence.readout[targets[0]] == 1:
            return self._registers[sources[0]], int(exponents[sources[0]]), ulps
        spend(self._seconds(1, len(sources)))
        factors, scale = readout_factors(self.weighting, targets, exponents[sources], self.limbs)
        v = zeros(*self._registers.shape[1:])
        for source, factor in zip(sources, factors, strict=True):
            scale_add(v, self._registers[source], factor)
        return v, scale, ulps + len(sources) * (product_ulps(self.limbs) + 1)

    def _parts(self) -> Iterator["State"]:
        if self._values <= MAX_WHOLE_VALUES or self._done:
            yield self
            return
        for points in np.array_split(self.points, max(len(self.points) // PART_POINTS, 1)):
            part = _Part(self.candidates, self.alpha, self.weighting, self.limbs, self.program)
            part.points = points
            yield part

    def scores(self, chosen: list[int], among: list[int]) -> Scores:
        """Score these candidates for the next component, one by one."""
        spend(self._seconds(len(among), len(among)))
        sums = [0] * len(among)
        for part in self._parts():
            v, scale, ulps = part.vector(chosen)
            for index, column in enumerate(part.columns(among)):
                sums[index] += dot(column, v)
        # The points that are their own mirror images come last, and no candidate moves them.
        count, ends = 2 - self.candidates.n % 2, zeros(2, self.limbs, WIDTH)
        last = slice(len(part.points) - count, len(part.points))
        ends[:, :, :count] = column[:, last], v[:, last]
        return Scores(sums, dot(*ends), scale, ulps)


class _Part(State):
    """It holds only some of the points, and works ω out where it would otherwise look it up."""

    def columns(self, candidates: list[int]) -> Iterator[Floats]:
        n = self.candidates.n
        spend(len(candidates) * omega_seconds(self.alpha, len(self.points), self.limbs))
        for candidate in candidates:
            report(0.0)
            residues = self.points * self.candidates.values[candidate] % n
            yield unit_values(self.weighting, self.alpha, np.minimum(residues, n - residues), n, self.limbs)
