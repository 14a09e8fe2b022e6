"""The loop over pairs of points for any weights and any number of limbs."""

from fractions import Fraction

import numpy as np

from latticelab.engine.lanes import WIDTH, compiled, load, splat, store, where_negative
from latticelab.engine.limbs import TERMS_PER_FLUSH, accumulate, flush, multiply_add
from latticelab.engine.pair_tables import PairTables, plain_kernel, row_weight, wave_index
from latticelab.engine.program import BLOCK, Loop, Workspace, plain_run, run_step
from latticelab.support import Floats, Ints


def plain_general_sum(tables: PairTables, loop: Loop, count: int) -> list[Fraction]:
    """What `general_strips` adds up to over all strips, in exact fractions."""
    points, sums = np.flatnonzero(tables.repeats).tolist(), [Fraction(0)] * count
    for row in points:
        for column in points:
            values = [plain_kernel(tables, j, row, column) for j in range(len(tables.positions))]
            for register, value in enumerate(plain_run(loop, count, values)):
                sums[register] += int(tables.repeats[row] * tables.repeats[column]) * value
    return sums


@compiled
def general_strips(tables: PairTables, loop: Loop, strips: Ints, work: Workspace, factor: Floats) -> None:
    """A strip is BLOCK columns against a run of rows: (first column, first row, end row). `factor` is scratch."""
    waves, rows, columns, positions, signs, tests, repeats, n = tables
    starts, operations, coefficients = loop
    registers, k, scratch, _, sums, totals = work
    limbs, lanes = len(k), range(0, BLOCK, WIDTH)
    for strip in range(len(strips)):
        column, first, end = strips[strip, 0], strips[strip, 1], strips[strip, 2]
        for row in range(first, end):
            for register in range(len(registers)):
                for limb in range(limbs):
                    for at in lanes:
                        store(registers, (register, limb, at), splat(0.0))
            for j in range(len(positions)):
                for limb in range(limbs):
                    for at in lanes:
                        store(k, (limb, at), splat(0.0))
                for pair in range(len(tests)):
                    threshold = splat(tests[pair, 0] * positions[j, row] + tests[pair, 1])
                    above = 2 * pair + ((positions[j, row] < 0) & (tests[pair, 2] != 0))
                    below = above ^ 1
                    upper, lower = wave_index(signs[above], n, row, column), wave_index(signs[below], n, row, column)
                    for limb in range(limbs):
                        for at in lanes:
                            yes, no = (
                                load(waves, (j, above, limb, upper + at)),
                                load(waves, (j, below, limb, lower + at)),
                            )
                            chosen = where_negative(threshold - load(positions, (j, column + at)), yes, no)
                            store(k, (limb, at), load(k, (limb, at)) + chosen)
                for term in range(2 * len(tests), len(signs)):
                    index = wave_index(signs[term], n, row, column)
                    for limb in range(limbs):
                        for at in lanes:
                            store(k, (limb, at), load(k, (limb, at)) + load(waves, (j, term, limb, index + at)))
                for term in range(rows.shape[1]):
                    for limb in range(limbs):
                        factor[limb] = rows[j, term, limb, row]
                    right = columns[j, term]
                    for at in lanes:
                        multiply_add((k, at), (right, column + at), factor, (k, at))
                span = slice(starts[j], starts[j + 1])
                run_step(registers, k, operations[span], coefficients[span], scratch)
            accumulate(sums, registers, row_weight(repeats[row], row, column + BLOCK), repeats, column)
            if row % TERMS_PER_FLUSH == 0 or row == end - 1:
                flush(totals, sums)
