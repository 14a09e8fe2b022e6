"""The loop over pairs of points for any weights and any number of limbs."""

from itertools import product
from typing import Any

from latticelab.engine.compiling import compiled
from latticelab.engine.lanes import WIDTH, load, splat, store
from latticelab.engine.limbs import TERMS_PER_FLUSH, flush, multiply_add
from latticelab.engine.orbits import MAX_RUN, Orbits, Windows
from latticelab.engine.pair_tables import PairTables, start_with_waves, tabulated_value
from latticelab.engine.program import BLOCK, Loop, Workspace, literal_run, run_block
from latticelab.support import Floats


def literal_general_sum(tables: PairTables, z: list[int], loop: Loop, count: int) -> list[Any]:
    """What `general_sum` adds up to over all orbits, in exact fractions."""
    n = len(tables.places)
    pairs = product(range(n), repeat=2)
    runs = [literal_run(loop, count, [tabulated_value(tables, i * c % n, m * c % n) for c in z]) for i, m in pairs]
    return [sum(register) for register in zip(*runs, strict=True)]


@compiled
def general_sum(
    tables: PairTables, orbits: Orbits, windows: Windows, loop: Loop, values: Floats, work: Workspace
) -> None:
    """`values` is scratch for an orbit's rows. Vectors are collected, across orbits, until they fill a block."""
    n, (residues, counts, _, ends, levels), pairs = orbits
    factors, starts = windows
    k, lane_weights, lane, blocks = work.k, work.lane_weights, 0, 0
    for orbit in range(len(pairs)):
        first, end = levels[pairs[orbit, 0]], levels[pairs[orbit, 0] + 1]
        for row in range(len(factors)):
            a, b, at = factors[row] * pairs[orbit, 1] % n, factors[row] * pairs[orbit, 2] % n, first
            while at < end:
                start, length = row * len(residues) + at, min(ends[at // WIDTH] - at, MAX_RUN)
                x, y = start_with_waves(values, start, length, tables, residues[at] * a % n, residues[at] * b % n)
                for term in range(len(tables.left)):
                    left, right = tables.left[term], tables.right[term]
                    for i in range(0, length, WIDTH):
                        multiply_add((values, start + i), (left, x + i), (right, y + i), (values, start + i))
                at += length
        for at in range(first, end, WIDTH):
            if not counts[at]:
                continue
            for j in range(len(k)):
                for limb in range(len(values)):
                    store(k, (j, limb, lane), load(values, (limb, starts[at // WIDTH, j])))
            store(lane_weights, (lane,), splat(float(pairs[orbit, 3])) * load(counts, (at,)))
            lane = (lane + WIDTH) % BLOCK
            if lane == 0:
                run_block(loop, work)
                blocks += 1
                if blocks % TERMS_PER_FLUSH == 0:
                    flush(work.totals, work.sums)
    for unused in range(lane, BLOCK):
        lane_weights[unused] = 0.0
    run_block(loop, work)
    flush(work.totals, work.sums)
