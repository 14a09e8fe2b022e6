"""The mean of Σ_u γ_u Π_{j∈u} k(x_j, y_j) over all pairs of lattice points, O(sN²)."""

import math
from collections.abc import Callable

import numpy as np
from flint import arb

from latticelab.engine.chunks import SECONDS_PER_WORK, in_chunks, product_work
from latticelab.engine.lanes import WIDTH
from latticelab.engine.limbs import BASE, BITS, from_integers, limbs_for, product_ulps, zeros
from latticelab.engine.pair_loops import general_strips, product_strips, scale_for_product_strips
from latticelab.engine.pair_tables import PairKernel, PairTables, pair_tables, table_values, term_count
from latticelab.engine.program import Weighting, compile_program, register_ulps
from latticelab.engine.refine import TARGET_BITS, read_out, refine, significant
from latticelab.engine.tables import working_bits
from latticelab.exact import Constant, precision, scaled_integer
from latticelab.lattice import Lattice
from latticelab.support import Ints, require_memory, spend
from latticelab.weights import Recurrence

# `product_strips` is this much faster a product than the general one.
PRODUCT_LOOP_SPEEDUP = 5
# It sums 1 + e² and so loses the bits by which the weighted kernel lies below 1; past this many it is not tried.
MAX_LOST_BITS = 16
# Its second limb grows with every coordinate, and must stay within the room of the running sums.
MAX_PRODUCT_LOOP_STEPS = 128


def _over_strips(run: Callable[[Ints], Ints], points: int, work_each: float) -> list[int]:
    """Cut the triangle of pairs into chunks with equal numbers of rows."""
    columns = np.arange(0, points, WIDTH)
    ends = np.cumsum(points - columns)

    def chunk(start: int, stop: int) -> Ints:
        part = slice(np.searchsorted(ends, start, "right"), np.searchsorted(ends, stop) + 1)
        rows = np.clip(np.array([[start], [stop]]) - ends[part] + points, columns[part], points)
        return run(np.column_stack([columns[part], *rows]))

    return in_chunks(chunk, int(ends[-1]), work_each)


def _suits_product_loop(kernel: PairKernel, weighting: Weighting, limbs: int) -> bool:
    steps = weighting.recurrence.steps
    return (
        limbs == 2
        and term_count(kernel) <= 2
        and (kernel.rule == "tent" or all(wave.frequency == 1 for wave in kernel.form.waves))
        and len(steps) <= MAX_PRODUCT_LOOP_STEPS
        and all(step.source.tolist() == [0] and step.seed[0] for step in steps)
        and weighting.log2_terms[0] > -MAX_LOST_BITS
    )


def _row_work(kernel: PairKernel, weighting: Weighting, limbs: int) -> float:
    steps = weighting.recurrence.steps
    products = len(steps) * (kernel.rank + term_count(kernel) / 4) + 2 * sum(len(step.target) for step in steps)
    return (
        (products + 1)
        * product_work(limbs)
        / (PRODUCT_LOOP_SPEEDUP if _suits_product_loop(kernel, weighting, limbs) else 1)
    )


def _product_mean(tables: PairTables, ulps: float, weighting: Weighting, n: int, run: Callable[..., list[int]]) -> arb:
    """Π_j (1 + γ_j k_j) − 1, with each factor divided by its bound 1 + γ_j·peak."""
    with precision(working_bits(2)):
        factors = weighting.factors()
        size = math.prod(1 + factor for factor in factors)
        offsets = from_integers((scaled_integer(1 / (1 + factor), 2 * BITS) for factor in factors), 2)
        slopes = from_integers((scaled_integer(factor / (1 + factor), 2 * BITS) for factor in factors), 2)
    offsets[:, 1] /= BASE
    columns = zeros(*tables.columns.shape)  # a copy, as the rows may be the same array
    np.multiply(tables.columns, np.array([[1], [1 / BASE]]), out=columns)
    scale_for_product_strips(tables.waves, slopes)
    scale_for_product_strips(tables.rows, slopes)
    [total] = run(lambda strips: product_strips(tables._replace(columns=columns), n, offsets, strips))
    # Scaling rounds each table once more, which at most doubles `ulps`. The second limb is never carried.
    s = len(factors)
    error = s * (2 * ulps + product_ulps(2) * (len(tables.signs) + 1) + s)
    with precision(working_bits(2)):
        return size * (arb(total) / n**2 + arb(0, error)) / 2 ** (2 * BITS) - 1


def _ask_budget(kernel: PairKernel, lattice: Lattice, recurrence: Recurrence, limbs: int) -> None:
    """Estimate the memory and the time without building a table."""
    require_memory(table_values(kernel, lattice.n, lattice.s, limbs), lattice.n)
    weighting, _ = significant(Weighting(recurrence, kernel.peak(2)), limbs)
    points = kernel.point_count(lattice.n)
    spend(points * (points / WIDTH + 1) / 2 * _row_work(kernel, weighting, limbs) * SECONDS_PER_WORK)


def pair_mean(kernel: PairKernel, lattice: Lattice, recurrence: Recurrence, rate: float, constant: Constant) -> arb:
    """The mean with weights γ_u·constant^|u|; `rate` is a guess at the order of convergence."""
    n = lattice.n
    ordered = Lattice(n, [lattice.z[step.coordinate] for step in recurrence.steps])
    expected_limbs = limbs_for(2 * rate * math.log2(n) + TARGET_BITS + 8)
    _ask_budget(kernel, lattice, recurrence, expected_limbs)

    def evaluate(weighting: Weighting, limbs: int) -> arb:
        tables, ulps = pair_tables(kernel, ordered, weighting.peak, limbs)

        def run(loop: Callable[[Ints], Ints]) -> list[int]:
            return _over_strips(loop, kernel.point_count(n), _row_work(kernel, weighting, limbs))

        if _suits_product_loop(kernel, weighting, limbs):
            return _product_mean(tables, ulps, weighting, n, run)
        program, count = compile_program(weighting, limbs), len(weighting.recurrence.readout)
        sums = run(lambda strips: general_strips(tables, n, program[:3], count, strips))
        return read_out(weighting, program, sums, n**2, register_ulps(ordered.s, limbs, ulps) + 2, limbs)

    return refine(evaluate, Weighting(recurrence, kernel.peak(n), constant), expected_limbs)
