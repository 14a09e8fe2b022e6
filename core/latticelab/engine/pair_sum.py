"""The mean of Σ_u γ_u Π_{j∈u} k(x_j, y_j) over all pairs of lattice points, O(sN²)."""

import math
from collections.abc import Callable

from flint import arb

from latticelab.engine.chunks import START_SECONDS, in_chunks, product_seconds
from latticelab.engine.general_loop import general_sum
from latticelab.engine.limbs import MAX_LIMBS, limbs_for, zeros
from latticelab.engine.orbits import Orbits, idle_lanes, orbits_of, windows
from latticelab.engine.pair_tables import PairKernel, distinct_branches, limb_tables, table_values
from latticelab.engine.product_loop import PRODUCT_BITS, Factors, float_tables, product_factors, product_sum
from latticelab.engine.program import Weighting, compile_program, register_ulps, workspace
from latticelab.engine.refine import TARGET_BITS, read_out, refine, significant
from latticelab.engine.tables import omega_seconds
from latticelab.exact import Constant
from latticelab.lattice import Lattice
from latticelab.support import Ints, portion, prepaid, report, require_memory, spend
from latticelab.weights import Recurrence


def _over_orbits(run: Callable[[Orbits], Ints], orbits: Orbits, seconds: float) -> list[int]:
    count = len(orbits.pairs)
    return in_chunks(lambda start, stop: run(orbits._replace(pairs=orbits.pairs[start:stop])), count, seconds / count)


def _pairs(kernel: PairKernel, n: int, idle_share: float = 1) -> float:
    return n * (n + idle_share * idle_lanes(n)) / (8 if kernel.is_even else 2)


def _terms(kernel: PairKernel, lattice: Lattice) -> float:
    """The products that the kernel's values take at a pair. Each factor shared with N needs values of its own."""
    return len({math.gcd(c, lattice.n) for c in lattice.z}) * (kernel.rank + len(distinct_branches(kernel)) / 2)


def _table_seconds(kernel: PairKernel, n: int, limbs: int) -> float:
    return omega_seconds(kernel.form.alpha, len(kernel.form.waves) * n, limbs)


def _product_loop_seconds(kernel: PairKernel, lattice: Lattice) -> float:
    # Each cycle is read from a new place. Once the tables outgrow the cache, this quick loop waits for those reads.
    pairs = _pairs(kernel, lattice.n, idle_share=min(1 + lattice.n / 20_000, 4))
    return pairs * (1.5 + 0.6 * _terms(kernel, lattice) + 0.23 * lattice.s) * 1e-9


def _general_loop_seconds(kernel: PairKernel, lattice: Lattice, weighting: Weighting, limbs: int) -> float:
    operations = weighting.recurrence.operations
    return _pairs(kernel, lattice.n) * (_terms(kernel, lattice) + 2.8 * operations + 1) * product_seconds(limbs)


def product_mean(kernel: PairKernel, lattice: Lattice, peak: float, factors: Factors) -> arb:
    floats, orbits = float_tables(lattice.n, kernel, peak), orbits_of(lattice.n, kernel.is_even)
    reading, seconds = (
        windows(orbits, [lattice.z[j] for j in factors.coordinates]),
        _product_loop_seconds(kernel, lattice),
    )
    [total] = _over_orbits(lambda some: product_sum(floats, some, reading, factors.terms), orbits, seconds)
    return factors.mean(total, lattice.n, floats)


def general_means(kernel: PairKernel, lattice: Lattice, weighting: Weighting, limbs: int) -> list[arb]:
    """Each register's mean, times its readout."""
    tables, orbits = limb_tables(lattice.n, kernel, weighting.peak, limbs), orbits_of(lattice.n, kernel.is_even)
    reading = windows(orbits, [lattice.z[step.coordinate] for step in weighting.recurrence.steps])
    program = compile_program(weighting, limbs)

    def run(some: Orbits) -> Ints:
        work = workspace(lattice.s, len(weighting.recurrence.readout), limbs)
        values = zeros(limbs, len(reading.factors) * len(orbits.cycles.residues))
        general_sum(tables, some, reading, program.loop, values, work)
        return work.totals

    sums = _over_orbits(run, orbits, _general_loop_seconds(kernel, lattice, weighting, limbs))
    return read_out(weighting, program, sums, lattice.n**2, register_ulps(lattice.s, limbs, tables.ulps) + 2, limbs)


class DoubleSum:
    """The mean with weights γ_u·constant^|u|. `rate`, a guess at the order of convergence, tells what it will cost."""

    def __init__(
        self, kernel: PairKernel, lattice: Lattice, recurrence: Recurrence, rate: float, constant: Constant
    ) -> None:
        self.kernel, self.lattice = kernel, lattice
        self.weighting = Weighting(recurrence, kernel.peak(), constant)
        bits = 2 * rate * math.log2(lattice.n) + TARGET_BITS
        # The product loop sums 1 + e², and so loses the bits by which the weighted kernel lies below 1.
        largest = max(step.factor for step in recurrence.steps)
        lost = max(0, -math.log2(largest) - self.weighting.log2_unit) if largest else math.inf
        self.factors = product_factors(self.weighting) if lost < PRODUCT_BITS - TARGET_BITS else None
        self.expected_limbs = max(limbs_for(bits + 8), 3 if self.factors else 2)
        # Coordinates of some weight make e² larger than its rate alone would, by about this many bits.
        spare = max(5, 2 * (min(lattice.s, 8) - lost))
        self.trusts_product = self.factors is not None and bits + lost - spare <= PRODUCT_BITS
        self.seconds = START_SECONDS + (self._product_seconds() if self.factors else 0)
        if not self.trusts_product:
            self.seconds += self._general_seconds(
                significant(self.weighting, self.expected_limbs)[0], self.expected_limbs
            )
        if not self.factors and self.expected_limbs > 2:  # a first attempt, which is expected to fail
            self.seconds += self._general_seconds(significant(self.weighting, 2)[0], 2)

    def _product_seconds(self) -> float:
        return _table_seconds(self.kernel, self.lattice.n, 3) + _product_loop_seconds(self.kernel, self.lattice)

    def _general_seconds(self, weighting: Weighting, limbs: int) -> float:
        loop = _general_loop_seconds(self.kernel, self.lattice, weighting, limbs)
        return _table_seconds(self.kernel, self.lattice.n, limbs) + loop

    def _require_memory(self, limbs: int) -> None:
        require_memory(table_values(self.kernel, self.lattice, limbs), self.lattice.n)

    def _attempt(self, weighting: Weighting, limbs: int) -> list[arb]:
        spend(self._general_seconds(weighting, limbs))
        self._require_memory(limbs)
        return general_means(self.kernel, self.lattice, weighting, limbs)

    def __call__(self) -> arb:
        with prepaid(self.seconds):
            return self._mean()

    def _mean(self) -> arb:
        self._require_memory(3 if self.trusts_product else self.expected_limbs)
        done, limbs = 0.0, 2
        if self.factors:
            spend(self._product_seconds())
            with portion(0, done := 0.9 if self.trusts_product else 0.1):
                ball = product_mean(self.kernel, self.lattice, self.weighting.peak, self.factors)
            if (accuracy := ball.rel_accuracy_bits()) >= TARGET_BITS:
                report(1.0)
                return ball
            limbs = 3 if accuracy > 1 else min(self.expected_limbs, MAX_LIMBS)
        with portion(done, 1):
            return refine(self._attempt, self.weighting, self.expected_limbs, limbs)
