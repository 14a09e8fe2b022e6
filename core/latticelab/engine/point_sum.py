"""The squared Korobov error of a plain lattice: a single sum over its points, O(sN)."""

import math
from functools import partial
from typing import Any

import numpy as np
from flint import arb

from latticelab.engine.chunks import GATHER_SECONDS, START_SECONDS, in_chunks, product_seconds
from latticelab.engine.compiling import compiled
from latticelab.engine.limbs import TERMS_PER_FLUSH, flush, limbs_for, to_fractions
from latticelab.engine.program import (
    BLOCK,
    Loop,
    Weighting,
    Workspace,
    compile_program,
    literal_run,
    register_ulps,
    run_block,
    workspace,
)
from latticelab.engine.refine import TARGET_BITS, read_out, refine
from latticelab.engine.tables import MAX_KEPT_N, omega_seconds, omega_table, omega_values, working_bits
from latticelab.exact import Constant, precision
from latticelab.lattice import Lattice
from latticelab.spaces import omega_peak
from latticelab.support import Floats, Ints, cached, prepaid, require_memory, spend
from latticelab.weights import Recurrence


def korobov_weighting(recurrence: Recurrence, alpha: float, constant: Constant, power: float) -> Weighting:
    with precision(64):
        return Weighting(recurrence, math.nextafter(float(omega_peak(alpha)), math.inf), constant, power)


def _unit_scale(peak: float, limbs: int) -> arb:
    with precision(working_bits(limbs)):
        return 1 / arb(peak)


@cached
def _kept_table(n: int, alpha: float, peak: float, limbs: int) -> Floats:
    return omega_table(alpha, _unit_scale(peak, limbs), n, limbs)


def unit_table(weighting: Weighting, alpha: float, n: int, limbs: int) -> Floats:
    """Return ω/peak at the residues from 0 to N/2. It is writable, as Numba would compile a read-only one apart."""
    if n <= MAX_KEPT_N:
        return _kept_table(n, alpha, weighting.peak, limbs).copy()
    return omega_table(alpha, _unit_scale(weighting.peak, limbs), n, limbs)


def unit_values(weighting: Weighting, alpha: float, residues: Ints, n: int, limbs: int) -> Floats:
    """Return some entries of `unit_table`, padded with zeros."""
    return omega_values(alpha, _unit_scale(weighting.peak, limbs), residues, n, limbs)


def literal_point_sum(table: Floats, n: int, z: Ints, loop: Loop, count: int) -> list[Any]:
    """What `_sum_blocks` adds up to over all blocks, in exact fractions."""
    omega = to_fractions(table)
    runs = [literal_run(loop, count, [omega[min(i * c % n, -i * c % n)] for c in z]) for i in range(n)]
    return [sum(register) for register in zip(*runs, strict=True)]


@compiled
def _sum_blocks(table: Floats, n: int, z: Ints, loop: Loop, work: Workspace, start: int, stop: int) -> None:
    """Points i and N − i are mirror images, so the blocks end at N/2."""
    k, weights = work.k, work.lane_weights
    for block in range(start, stop):
        for j in range(len(z)):
            residue = block * BLOCK * z[j] % n
            for lane in range(BLOCK):
                for limb in range(len(table)):
                    k[j, limb, lane] = table[limb, np.uint64(min(residue, n - residue))]
                residue += z[j] - (n if residue + z[j] >= n else 0)
        for lane in range(BLOCK):
            twice = 2 * (block * BLOCK + lane)
            weights[lane] = 0 if twice > n else 1 if twice == 0 or twice == n else 2
        run_block(loop, work)
        if block % TERMS_PER_FLUSH == 0 or block == stop - 1:
            flush(work.totals, work.sums)


def _block_seconds(operations: int, steps: int, limbs: int) -> float:
    return BLOCK * (2.8 * operations * product_seconds(limbs) + steps * limbs * GATHER_SECONDS)


def point_seconds(n: int, alpha: float, operations: int, steps: int, limbs: int) -> float:
    """Return the time of one sum over the points, with its table."""
    blocks = (n / 2 / BLOCK + 1) * _block_seconds(operations, steps, limbs)
    return START_SECONDS + omega_seconds(alpha, n // 2, limbs) + blocks


def point_sums(table: Floats, n: int, z: Ints, loop: Loop, count: int) -> list[int]:
    """Each register's sum over the points in ulps, with ω from `table`."""

    def run(start: int, stop: int) -> Ints:
        work = workspace(len(z), count, len(table))
        _sum_blocks(table, n, z, loop, work, start, stop)
        return work.totals

    return in_chunks(run, n // 2 // BLOCK + 1, _block_seconds(len(loop[1]), len(z), len(table)))


def register_means(lattice: Lattice, alpha: float, weighting: Weighting, limbs: int) -> list[arb]:
    """Each register's mean over the points, times its readout."""
    z = np.array([lattice.z[step.coordinate] for step in weighting.recurrence.steps])
    spend(point_seconds(lattice.n, alpha, weighting.recurrence.operations, len(z), limbs))
    table, program = unit_table(weighting, alpha, lattice.n, limbs), compile_program(weighting, limbs)
    sums = point_sums(table, lattice.n, z, program.loop, len(weighting.recurrence.readout))
    return read_out(weighting, program, sums, lattice.n, register_ulps(len(z), limbs, 1) + 1, limbs)


def korobov_limbs(n: int, alpha: float) -> int:
    """What a good lattice is expected to need."""
    return limbs_for(2 * alpha * math.log2(n) + TARGET_BITS + 10)


def korobov_seconds(n: int, alpha: float, recurrence: Recurrence) -> float:
    return point_seconds(n, alpha, recurrence.operations, len(recurrence.steps), korobov_limbs(n, alpha))


def squared_korobov_error(lattice: Lattice, alpha: float, weighting: Weighting) -> arb:
    require_memory(4 * lattice.n, lattice.n)  # for the table of ω
    with prepaid(korobov_seconds(lattice.n, alpha, weighting.recurrence)):
        return refine(partial(register_means, lattice, alpha), weighting, korobov_limbs(lattice.n, alpha))
