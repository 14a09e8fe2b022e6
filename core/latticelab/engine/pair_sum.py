"""The mean of Σ_u γ_u Π_{j∈u} k(x_j, y_j) over all pairs of lattice points, O(sN²)."""

import math
from collections.abc import Callable

import numpy as np
from flint import arb

from latticelab.engine import product_loop
from latticelab.engine.chunks import START_SECONDS, in_chunks, product_seconds
from latticelab.engine.general_loop import general_strips
from latticelab.engine.lanes import WIDTH
from latticelab.engine.limbs import limbs_for
from latticelab.engine.pair_tables import PairKernel, distinct_branches, limb_sources, pair_tables, table_values
from latticelab.engine.program import BLOCK, Weighting, compile_program, register_ulps, workspace
from latticelab.engine.refine import TARGET_BITS, read_out, refine, significant
from latticelab.exact import Constant
from latticelab.lattice import Lattice
from latticelab.support import Ints, portion, report, require_memory, spend
from latticelab.weights import Recurrence


def over_strips(run: Callable[[Ints], Ints], points: int, width: int, seconds: float) -> list[int]:
    """Cut the triangle of pairs into strips of `width` columns, and those into chunks with equal numbers of rows."""
    columns = np.arange(0, points, width)
    ends = np.cumsum(points - columns)
    whole = np.stack([columns, columns, np.full_like(columns, points)], axis=1)

    def chunk(start: int, stop: int) -> Ints:
        first, last = ends.searchsorted(start, "right"), ends.searchsorted(stop)
        strips = whole[first : last + 1].copy()
        strips[0, 1], strips[-1, 2] = start - ends[first] + points, stop - ends[last] + points
        return run(strips)

    return in_chunks(chunk, int(ends[-1]), seconds / ends[-1])


def _pairs(kernel: PairKernel, n: int, width: int) -> float:
    return kernel.point_count(n) * (kernel.point_count(n) + width) / 2


def product_loop_seconds(kernel: PairKernel, n: int, s: int) -> float:
    return _pairs(kernel, n, WIDTH) * (s * (2 + kernel.rank) + 2) * 1.9e-10


def _general_loop_seconds(kernel: PairKernel, n: int, weighting: Weighting, limbs: int) -> float:
    steps = weighting.recurrence.steps
    values = len(steps) * (kernel.rank + len(distinct_branches(kernel)) / 4)
    return (
        _pairs(kernel, n, BLOCK) * (values + 2 * sum(len(step.target) for step in steps) + 1) * product_seconds(limbs)
    )


def product_mean(kernel: PairKernel, lattice: Lattice, weighting: Weighting) -> arb:
    factors = product_loop.product_factors(kernel, lattice, weighting)
    [total] = over_strips(
        lambda strips: product_loop.product_strips(factors.tables, factors.rounders, strips),
        kernel.point_count(lattice.n),
        WIDTH,
        product_loop_seconds(kernel, lattice.n, len(factors.rounders)),
    )
    return factors.mean(total)


def general_means(kernel: PairKernel, lattice: Lattice, weighting: Weighting, limbs: int) -> list[arb]:
    """Each register's mean, times its readout."""
    n, z = lattice.n, np.array([lattice.z[step.coordinate] for step in weighting.recurrence.steps])
    sources, program = limb_sources(n, kernel, weighting.peak, limbs), compile_program(weighting, limbs)
    tables = pair_tables(kernel, sources, n, z)

    def run(strips: Ints) -> Ints:
        work = workspace(len(weighting.recurrence.readout), limbs)
        general_strips(tables, program.loop, strips, work, np.zeros(limbs))
        return work.totals

    sums = over_strips(run, kernel.point_count(n), BLOCK, _general_loop_seconds(kernel, n, weighting, limbs))
    return read_out(weighting, program, sums, n**2, register_ulps(len(z), limbs, sources.ulps) + 2, limbs)


class DoubleSum:
    """The mean with weights γ_u·constant^|u|. `rate`, a guess at the order of convergence, tells what it will cost."""

    def __init__(
        self, kernel: PairKernel, lattice: Lattice, recurrence: Recurrence, rate: float, constant: Constant
    ) -> None:
        self.kernel, self.lattice = kernel, lattice
        rough = Weighting(recurrence, kernel.peak(2), constant)  # the true peak takes O(N) time
        bits = 2 * rate * math.log2(lattice.n) + TARGET_BITS
        # The product loop sums 1 + e², and so loses the bits by which the weighted kernel lies below 1.
        largest = max(step.factor for step in recurrence.steps)
        lost = max(0, -math.log2(largest) - rough.log2_unit) if largest else math.inf
        self.tries_product = lost < product_loop.PRODUCT_BITS - TARGET_BITS - 8 and product_loop.suits(kernel, rough)
        self.trusts_product = self.tries_product and bits + lost - lattice.s <= product_loop.PRODUCT_BITS
        self.rough, self.limbs = rough, max(limbs_for(bits + 8), 2 + self.tries_product)
        self.seconds = START_SECONDS + self.tries_product * product_loop_seconds(kernel, lattice.n, lattice.s)
        self._prepaid = 0.0
        if not self.trusts_product:
            self._prepaid = _general_loop_seconds(kernel, lattice.n, significant(rough, self.limbs)[0], self.limbs)
            self.seconds += self._prepaid

    def _require_memory(self, limbs: int) -> None:
        require_memory(table_values(self.kernel, self.lattice.n, self.lattice.s, limbs), self.lattice.n)

    def _attempt(self, weighting: Weighting, limbs: int) -> list[arb]:
        self._require_memory(limbs)
        if (seconds := _general_loop_seconds(self.kernel, self.lattice.n, weighting, limbs)) > self._prepaid:
            spend(seconds)
        return general_means(self.kernel, self.lattice, weighting, limbs)

    def __call__(self) -> arb:
        spend(self.seconds)
        self._require_memory(2 if self.trusts_product else self.limbs)
        weighting = Weighting(self.rough.recurrence, self.kernel.peak(self.lattice.n), self.rough.constant)
        done = 0.0
        if self.tries_product:
            with portion(0, done := 0.9 if self.trusts_product else 0.1):
                ball = product_mean(self.kernel, self.lattice, weighting)
            if ball.rel_accuracy_bits() >= TARGET_BITS:
                report(1.0)
                return ball
        with portion(done, 1):
            return refine(self._attempt, weighting, self.limbs, limbs=2 + self.tries_product)
