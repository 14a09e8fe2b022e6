"""The fast loop over pairs of points, for product weights, to about 93 bits.

It sums Π_j (1/γ_j + k_j), which is Π_j (1 + γ_j k_j) up to a constant. A number here is a pair of floats, high + low,
in place of limbs. Within a factor the high parts lie on one grid, so they add exactly; a power of two on each factor
keeps the running product near 1.
"""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from latticelab.engine.lanes import WIDTH, compiled, fma, inlined, load, splat, store, where_negative
from latticelab.engine.limbs import BASE, BITS, ROUNDER, TERMS_PER_FLUSH, flush, zeros
from latticelab.engine.pair_tables import (
    PairKernel,
    PairTables,
    Sources,
    build_sources,
    distinct_branches,
    pair_tables,
    plain_kernel,
    row_weight,
    wave_index,
)
from latticelab.engine.program import Weighting
from latticelab.engine.tables import kept_if_small, working_bits
from latticelab.exact import precision
from latticelab.lattice import Lattice
from latticelab.support import Floats, Ints

PRODUCT_BITS = 93
LIMBS = 3  # of the tables that the pairs are rounded from, and of the sum
HIGH, LOW, GRID = range(3)
TILE_ROWS = TERMS_PER_FLUSH


def suits(kernel: PairKernel, weighting: Weighting) -> bool:
    """Product weights, and one or two waves that always count or the tent rule's choice between two."""
    branches, steps = distinct_branches(kernel), weighting.recurrence.steps
    return (
        len(branches) <= 2
        and all(branch.test is None or branch.test.reversed_in_lower_half for branch in branches)
        and all(step.source.tolist() == [0] for step in steps)
        and bool(steps[0].factor or steps[-1].seed[0])
    )


def _as_pairs(numbers: Floats) -> Floats:
    first, second = numbers[:, 0], numbers[:, 1] / BASE
    high = first + second
    return np.stack([high, first - high + second + numbers[:, 2] / BASE**2], axis=1)


@kept_if_small
def _pair_sources(n: int, kernel: PairKernel, peak: float) -> tuple[Sources, float]:
    """With a bound, of at least 1, on the sizes of the terms of kernel/peak taken together."""
    sources = build_sources(n, kernel, peak, LIMBS)
    if not len(sources.signs):  # the offsets travel with the waves
        sources = sources._replace(waves=np.zeros((1, LIMBS, n)), signs=np.array([-1]))
    waves, left, right = (_as_pairs(table) for table in sources[:3])
    wave_sizes, left_sizes, right_sizes = (np.abs(table[:, HIGH]).max(axis=1) for table in (waves, left, right))
    size = (wave_sizes.max() if len(sources.tests) else wave_sizes.sum()) + left_sizes @ right_sizes
    return sources._replace(waves=waves, left=left, right=right), 1.01 * max(float(size), 1)


@compiled
def _onto_grids(waves: Floats, scales: Floats, offsets: Floats, carriers: int) -> None:
    """Scale each coordinate's waves, round their high parts to its grid, and give the first few its offset."""
    for j in range(len(waves)):
        scale, rounder = splat(scales[j]), splat(offsets[j, GRID])
        for term in range(waves.shape[1]):
            add_high = splat((offsets[j, HIGH] + offsets[j, GRID]) * (term < carriers))
            add_low = splat(offsets[j, LOW] * (term < carriers))
            for at in range(0, waves.shape[3], WIDTH):
                high, low = scale * load(waves, (j, term, HIGH, at)), load(waves, (j, term, LOW, at))
                rounded = high + rounder - rounder
                store(waves, (j, term, HIGH, at), rounded + add_high)
                store(waves, (j, term, LOW, at), fma(scale, low, high - rounded) + add_low)


class Factors(NamedTuple):
    """Σ_u γ_u Π_{j∈u} k_j = unit·Π_j (table_j − rounder_j) − `empty`, the part of the empty set."""

    tables: PairTables
    rounders: Floats  # adding rounders[j] rounds to coordinate j's grid; its waves hold it already
    unit: arb
    empty: int
    error: float  # of a product; docs/method.md derives it

    def mean(self, total: int) -> arb:
        with precision(working_bits(LIMBS)):
            mean = arb((total, -BITS * LIMBS)) / self.tables.n**2
            return self.unit * (mean + arb(0, self.error)) - self.empty


def product_factors(kernel: PairKernel, lattice: Lattice, weighting: Weighting) -> Factors:
    sources, size = _pair_sources(lattice.n, kernel, weighting.peak)
    z: list[int] = []
    steps, scales, offsets = weighting.recurrence.steps, [], []
    # If only the first step has a seed, all sets hold its coordinate, and that factor has no offset.
    empty = int(steps[-1].seed[0])
    with precision(working_bits(LIMBS)):
        unit, bound = arb(1), 1.0
        for step, weight in zip(steps, weighting.factors(), strict=True):
            if not step.factor:
                continue
            offset = 1 / weight if empty or z else arb(0)
            mantissa, exponent = map(int, ((offset + 1) * bound).mid().man_exp())
            scale = arb((1, -exponent - mantissa.bit_length()))
            bound, offset, unit = float((offset + 1) * scale) * bound, offset * scale, unit * weight / scale
            rounder = math.ldexp(3, math.frexp(float(offset + size * scale))[1])
            high = float(offset) + rounder - rounder
            z.append(lattice.z[step.coordinate])
            scales.append(float(scale))
            offsets.append((high, float(offset - high), rounder))
    tables, s = pair_tables(kernel, sources, lattice.n, np.array(z)), len(z)
    _onto_grids(tables.waves, np.array(scales), np.array(offsets), 1 + len(tables.tests))
    np.multiply(tables.rows, np.reshape(scales, (s, 1, 1, 1)), out=tables.rows)
    lows = (kernel.rank + 4) * size * 2.0**-51
    error = 2.0**-53 * lows * s * (4 * kernel.rank + 14 + 1.2 * s) + 2.0**-97
    return Factors(tables, np.array([rounder for _, _, rounder in offsets]), unit, empty, error)


def plain_product_sum(tables: PairTables, rounders: Floats) -> Any:
    """What `product_strips` adds up to over all strips, in exact fractions."""
    points = np.flatnonzero(tables.repeats).tolist()
    return sum(
        int(tables.repeats[row] * tables.repeats[column])
        * math.prod(plain_kernel(tables, j, row, column, base=1) - Fraction(r) for j, r in enumerate(rounders))
        for row in points
        for column in points
    )


@inlined
def _wave(waves: Floats, j: int, place: tuple[int, int], part: int) -> Any:
    return load(waves, (j, place[0], part, place[1]))


@compiled
def _product_strips(
    tables: PairTables, rounders: Floats, strips: Ints, tile: Floats, sums: Floats, totals: Ints
) -> None:
    waves, rows, columns, positions, signs, tests, repeats, n = tables
    sign_a, sign_b, zero = signs[0], signs[-1], splat(0.0)
    for strip in range(len(strips)):
        column, end = strips[strip, 0], strips[strip, 2]
        for first in range(strips[strip, 1], end, TILE_ROWS):
            count = min(TILE_ROWS, end - first)
            for i in range(count):
                store(tile, (i, 0), splat(1.0))
                store(tile, (i, WIDTH), zero)
            # Each coordinate goes through a tile of rows at once, which keeps its tables in the first-level cache.
            for j in range(len(positions)):
                rounder = splat(rounders[j])
                for i in range(count):
                    row = np.uint64(first + i)
                    a, b = wave_index(sign_a, n, first + i, column), wave_index(sign_b, n, first + i, column)
                    if len(tests):  # the first wave if the two points lie in the same half, else the second
                        lower, upper = ((0, a), (1, b)) if positions[j, row] < 0 else ((1, b), (0, a))
                        side = load(positions, (j, column))
                        high = where_negative(side, _wave(waves, j, lower, HIGH), _wave(waves, j, upper, HIGH))
                        low = where_negative(side, _wave(waves, j, lower, LOW), _wave(waves, j, upper, LOW))
                    else:
                        high, low = _wave(waves, j, (0, a), HIGH), _wave(waves, j, (0, a), LOW)
                        if len(signs) == 2:
                            high, low = high + _wave(waves, j, (1, b), HIGH), low + _wave(waves, j, (1, b), LOW)
                    for term in range(rows.shape[1]):
                        x, y = splat(rows[j, term, HIGH, row]), load(columns, (j, term, HIGH, column))
                        rounded = fma(x, y, high)
                        cross = fma(x, load(columns, (j, term, LOW, column)), fma(x, y, high - rounded))
                        high, low = rounded, fma(splat(rows[j, term, LOW, row]), y, low) + cross
                    high, old = high - rounder, load(tile, (i, 0))
                    rounded = old * high
                    rest = fma(old, low, fma(old, high, splat(-0.0) - rounded))
                    store(tile, (i, 0), rounded)
                    store(tile, (i, WIDTH), fma(load(tile, (i, WIDTH)), high + low, rest))
            # The products are cut into limbs, whose sums are exact.
            top, middle, bottom, rounder = zero, zero, zero, splat(ROUNDER)
            for i in range(count):
                weight = splat(row_weight(repeats[first + i], first + i, column + WIDTH))
                high, low = load(tile, (i, 0)), load(tile, (i, WIDTH))
                limb = high + low + rounder - rounder
                top, rest = fma(weight, limb, top), (high - limb + low) * splat(BASE)
                limb = rest + rounder - rounder
                middle, bottom = fma(weight, limb, middle), fma(weight, (rest - limb) * splat(BASE), bottom)
            weight = load(repeats, (column,))
            store(sums, (0, 0, 0), weight * top)
            store(sums, (0, 1, 0), weight * middle)
            store(sums, (0, 2, 0), weight * bottom)
            flush(totals, sums)


def product_strips(tables: PairTables, rounders: Floats, strips: Ints) -> Ints:
    """A strip is WIDTH columns against a run of rows: (first column, first row, end row)."""
    totals = np.zeros((1, LIMBS + 1), dtype=np.int64)
    _product_strips(tables, rounders, strips, zeros(TILE_ROWS, 2 * WIDTH), zeros(1, LIMBS, WIDTH), totals)
    return totals
