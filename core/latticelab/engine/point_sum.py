"""The squared Korobov error of a plain lattice: a single sum over its points, O(sN)."""

import math

import numpy as np
from flint import arb

from latticelab.engine.chunks import in_chunks, product_work
from latticelab.engine.lanes import WIDTH, compiled
from latticelab.engine.limbs import accumulate, flush, limbs_for, operand
from latticelab.engine.program import Weighting, compile_program, register_ulps, run_operations
from latticelab.engine.refine import TARGET_BITS, read_out, refine
from latticelab.engine.tables import kept_if_small, omega_table, working_bits
from latticelab.exact import Constant, precision
from latticelab.lattice import Lattice
from latticelab.spaces import omega_peak
from latticelab.support import Floats, Ints
from latticelab.weights import Recurrence


def korobov_weighting(recurrence: Recurrence, alpha: float, constant: Constant, power: float) -> Weighting:
    with precision(64):
        return Weighting(recurrence, math.nextafter(float(omega_peak(alpha)), math.inf), constant, power)


@kept_if_small
def _unit_table(n: int, alpha: float, peak: float, limbs: int) -> Floats:
    with precision(working_bits(limbs)):
        scale = 1 / arb(peak)
    return omega_table(alpha, scale, n, limbs)


def unit_table(weighting: Weighting, alpha: float, n: int, limbs: int) -> Floats:
    return np.require(_unit_table(n, alpha, weighting.peak, limbs), requirements="W")


@compiled
def _sum_blocks(
    table: Floats, n: int, z: Ints, program: tuple[Ints, Ints, Floats], count: int, start: int, stop: int
) -> Ints:
    starts, operations, coefficients = program
    limbs = len(table)
    registers, sums = np.zeros((count, limbs, WIDTH)), np.zeros((count, limbs, WIDTH))
    k, scratch, repeats = np.zeros((limbs, WIDTH)), np.zeros((limbs + 1, WIDTH)), np.zeros(WIDTH)
    totals = np.zeros((count, limbs + 1), dtype=np.int64)
    for first in range(start * WIDTH, stop * WIDTH, WIDTH):
        registers.fill(0.0)
        for j in range(len(z)):
            residue = first * z[j] % n
            for lane in range(WIDTH):
                for limb in range(limbs):
                    k[limb, lane] = table[limb, min(residue, n - residue)]
                residue += z[j] - (n if residue + z[j] >= n else 0)
            span = slice(starts[j], starts[j + 1])
            run_operations(
                operand(registers[0], 0),
                registers.strides[0],
                operand(k, 0),
                operations[span],
                coefficients[span],
                scratch,
            )
        for lane in range(WIDTH):
            twice = 2 * (first + lane)  # points i and N − i are mirror images
            repeats[lane] = 0 if twice > n else 1 if twice in (0, n) else 2
        accumulate(sums, registers, 1.0)
        flush(totals, sums, repeats)
    return totals


def squared_korobov_error(lattice: Lattice, alpha: float, weighting: Weighting) -> arb:
    z = np.array([lattice.z[step.coordinate] for step in weighting.recurrence.steps])

    def evaluate(kept: Weighting, limbs: int) -> arb:
        table, program = unit_table(kept, alpha, lattice.n, limbs), compile_program(kept, limbs)
        count = len(kept.recurrence.readout)
        sums = in_chunks(
            lambda start, stop: _sum_blocks(table, lattice.n, z, program[:3], count, start, stop),
            lattice.n // 2 // WIDTH + 1,
            2 * len(program.operations) * product_work(limbs) + 4 * limbs * len(z),
        )
        return read_out(kept, program, sums, lattice.n, register_ulps(len(z), limbs, 1) + 1, limbs)

    return refine(evaluate, weighting, limbs_for(2 * alpha * math.log2(lattice.n) + TARGET_BITS + 10))
