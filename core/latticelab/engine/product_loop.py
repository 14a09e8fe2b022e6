"""The fast loop over pairs of points, for product weights, to about 95 bits.

It sums Π_j (c_j + k_j) with c_j = 1/γ_j, which is Π_j (1 + γ_j k_j) up to a constant. A number here is a pair of
floats, high + low, in place of limbs. docs/method.md derives the bounds on its errors.
"""

import math
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from latticelab.engine.compiling import compiled
from latticelab.engine.lanes import WIDTH, fma, load, splat, store
from latticelab.engine.limbs import BASE, BITS, ROUNDER, flush, zeros
from latticelab.engine.orbits import MAX_RUN, Orbits, Windows
from latticelab.engine.pair_tables import PairKernel, PairTables, build_tables, start_with_waves, tabulated_value
from latticelab.engine.program import Weighting
from latticelab.engine.tables import kept_sealed, working_bits
from latticelab.exact import precision
from latticelab.support import Floats, Ints

PRODUCT_BITS = 95
LIMBS = 3  # of the tables that the pairs are rounded from, and of the sum
HIGH, LOW = range(2)
ROUNDING = 2.0**-53
# A coordinate of less weight is left out, and a product that may pass the other is scaled back.
NEGLIGIBLE, LARGE = 2.0**-200, 2.0**600
# Every c_j is rounded, which changes e² by at most the sum of their relative changes.
MAX_DRIFT = 2.0**-34
# Offsets within this many bits of each other share a grid. Past that size, the whole kernel fits into a low part.
BAND_BITS, HUGE = 7, 2.0**46
# The running sums must stay below 2^7 units of their limbs.
PLACES_PER_FLUSH = 64 * WIDTH


class FloatTables(NamedTuple):
    tables: PairTables  # with two floats for the limbs
    rounder: float  # adding it rounds to the grid on which the waves' high parts lie
    lows: float  # a bound on the low part of a value of kernel/peak
    error: float  # and on its error


def _as_pairs(numbers: Floats, rounder: float = 0) -> Floats:
    first, second = numbers[:, 0], numbers[:, 1] / BASE
    high = first + second + rounder - rounder
    return np.stack([high, first - high + second + numbers[:, 2] / BASE**2], axis=1)


@kept_sealed
def float_tables(n: int, kernel: PairKernel, peak: float) -> FloatTables:
    tables = build_tables(n, kernel, peak, LIMBS)
    waves, left, right = (np.abs(table[:, 0]).max(axis=1) for table in (tables.waves, tables.left, tables.right))
    _, exponent = math.frexp(1.01 * (waves.sum() + left @ right))  # no partial sum of the terms reaches 2^exponent
    rounder, terms = math.ldexp(3, exponent), len(waves) + len(left)
    left = _as_pairs(tables.left)
    right = left if tables.right is tables.left else _as_pairs(tables.right)
    lows = math.ldexp(terms + 2, exponent - 52)
    tables = tables._replace(waves=_as_pairs(tables.waves, rounder), left=left, right=right)
    return FloatTables(tables, rounder, lows, (4 * terms + 2) * ROUNDING * lows)


class Terms(NamedTuple):
    """Π scales · Π_j (offset_j + k_j/peak), which is at most 1."""

    offsets: Floats
    grids: Ints  # for each coordinate, the grid on which its offset and k add up exactly
    rounders: Floats  # for each grid
    group_ends: Ints  # after so many coordinates, the next scale is applied
    scales: Floats  # powers of two


class Factors(NamedTuple):
    """Σ_u γ_u Π_{j∈u} k_j = unit·terms − `empty`, the part of the empty set."""

    coordinates: list[int]
    terms: Terms
    unit: arb
    empty: int
    drift: float
    coarseness: float  # what the grids leave to the low parts, relative to the factors and added up

    def error(self, floats: FloatTables) -> float:
        """Of one product: from the kernel's values, from the s steps, and from adding it up."""
        s, share = len(self.coordinates), float((1 / (1 + self.terms.offsets)).sum())
        lows = self.coarseness + floats.lows * share + s * ROUNDING
        return floats.error * share + (2 * s + 4) * ROUNDING * lows + 2.0**-97

    def mean(self, total: int, n: int, floats: FloatTables) -> arb:
        with precision(working_bits(LIMBS)):
            mean = arb((total, -BITS * LIMBS)) / n**2 + arb(0, self.error(floats))
            return (self.unit * mean - self.empty) * arb(1, self.drift)


def _spacings(offsets: list[float]) -> list[float]:
    """For each offset, a grid on which a float holds its sum with a value of the kernel."""
    smallest = 1 + min(offsets)
    bands = [None if offset > HUGE else int(math.log2((1 + offset) / smallest)) // BAND_BITS for offset in offsets]
    largest = {band: offset for offset, band in sorted(zip(offsets, bands, strict=True))}
    return [4.0 if band is None else math.ulp(largest[band] + 4) for band in bands]


def product_factors(weighting: Weighting) -> Factors | None:
    """None unless the weights are product weights of a size that the loop can take."""
    steps, unit = weighting.recurrence.steps, float(weighting.constant) * weighting.peak
    if not all(step.source.tolist() == [0] for step in steps):
        return None
    # If only the first step has a seed, all sets hold its coordinate, and that factor has no offset.
    empty = int(steps[-1].seed[0])
    kept = [step for step in steps[1 - empty :] if step.factor * unit > NEGLIGIBLE]
    if not (kept if empty else steps[0].factor) or any(step.factor * unit > 1 / MAX_DRIFT for step in kept):
        return None
    wanted = [0.0] * (1 - empty) + [1 / (step.factor * unit) for step in kept]
    spacings = _spacings(wanted)
    offsets = [c if c > HUGE else round(c / spacing) * spacing for c, spacing in zip(wanted, spacings, strict=True)]
    drift = 1.01 * sum(5 * ROUNDING + (c and abs(offset - c) / c) for offset, c in zip(offsets, wanted, strict=True))
    if drift > MAX_DRIFT:
        return None
    exponents, bound, grids = {}, 1.0, sorted(set(spacings))
    for j, offset in enumerate(offsets, start=1):
        bound *= (1 + offset) * (1 + 2.0**-40)
        if bound > LARGE or j == len(offsets):
            bound, exponents[j] = math.frexp(bound)
    terms = Terms(
        np.array(offsets),
        np.array([grids.index(spacing) for spacing in spacings]),
        np.array([1.5 * 2**52 * spacing for spacing in grids]),
        np.array(list(exponents)),
        np.array([2.0**-exponent for exponent in exponents.values()]),
    )
    with precision(working_bits(LIMBS)):
        size = math.prod(offsets[1 - empty :], start=arb((1, -sum(exponents.values()))))
        size = (1 if empty else arb(steps[0].factor) * unit) / size
    coarseness = sum(spacing / 2 / (1 + offset) for offset, spacing in zip(offsets, spacings, strict=True))
    return Factors([step.coordinate for step in (*steps[: 1 - empty], *kept)], terms, size, empty, drift, coarseness)


def literal_product_sum(tables: PairTables, z: list[int], terms: Terms) -> Any:
    """What `product_sum` adds up to over all orbits, in exact fractions."""
    n, factors = len(tables.places), list(zip(z, map(Fraction, terms.offsets), strict=True))
    return math.prod(map(Fraction, terms.scales)) * sum(
        math.prod(offset + tabulated_value(tables, i * c % n, m * c % n, base=1) for c, offset in factors)
        for i, m in product(range(n), repeat=2)
    )


@compiled
def _add_products(
    values: Floats, start: int, length: int, floats: FloatTables, x: int, y: int, rounders: Floats
) -> None:
    """Complete a run of the kernel's values, and copy it onto each grid. The copies lie end to end."""
    left, right, rounder = floats.tables.left, floats.tables.right, splat(floats.rounder)
    for term in range(len(left)):
        for i in range(0, length, WIDTH):
            first, second = load(left, (term, HIGH, x + i)), load(right, (term, HIGH, y + i))
            high = load(values, (HIGH, start + i)) + rounder
            rounded = fma(first, second, high)
            rest = fma(first, load(right, (term, LOW, y + i)), fma(first, second, high - rounded))
            low = fma(load(left, (term, LOW, x + i)), second, load(values, (LOW, start + i)))
            store(values, (HIGH, start + i), rounded - rounder)
            store(values, (LOW, start + i), low + rest)
    for grid in range(len(rounders) - 1, -1, -1):  # the first copy takes the place of the original
        rounder, shift = splat(rounders[grid]), grid * (values.shape[1] // len(rounders))
        for at in range(start, start + length, WIDTH):
            high, low = load(values, (HIGH, at)), load(values, (LOW, at))
            rounded = high + rounder - rounder
            store(values, (HIGH, shift + at), rounded)
            store(values, (LOW, shift + at), high - rounded + low)


@compiled
def _multiply(values: Floats, starts: Ints, counts: Floats, first: int, end: int, terms: Terms, sums: Floats) -> None:
    """sums = Σ count·Π_j (offset_j + value_j), scaled, over the places from `first` to `end`, as three limbs."""
    offsets, _, _, group_ends, scales = terms
    # Each sum rounds to its limb's grid, and hands what it has rounded away to the next.
    store(sums, (0, 0), splat(ROUNDER))
    store(sums, (1, 0), splat(ROUNDER / BASE))
    store(sums, (2, 0), splat(0.0))
    for at in range(first, end, WIDTH):
        if not counts[np.uint64(at)]:
            continue
        high, low, j, vector = load(counts, (at,)), splat(0.0), np.uint64(0), np.uint64(at // WIDTH)
        for group in range(len(group_ends)):
            while j < np.uint64(group_ends[group]):
                start = starts[vector, j]
                factor, rest = splat(offsets[j]) + load(values, (HIGH, start)), load(values, (LOW, start))
                rounded = high * factor
                left_over = fma(high, rest, fma(high, factor, splat(-0.0) - rounded))
                high, low = rounded, fma(low, factor + rest, left_over)
                j += np.uint64(1)
            high, low = high * splat(scales[group]), low * splat(scales[group])
        high, low = high + low, high - (high + low) + low
        for limb in range(2):
            before = load(sums, (limb, 0))
            store(sums, (limb, 0), before + high)
            high, low = before - (before + high) + high + low, splat(-0.0)
        store(sums, (2, 0), load(sums, (2, 0)) + high)
    store(sums, (0, 0), load(sums, (0, 0)) - splat(ROUNDER))
    store(sums, (1, 0), (load(sums, (1, 0)) - splat(ROUNDER / BASE)) * splat(BASE))
    store(sums, (2, 0), load(sums, (2, 0)) * splat(BASE * BASE))


@compiled
def _product_sum(
    floats: FloatTables, orbits: Orbits, windows: Windows, terms: Terms, values: Floats, sums: Floats, totals: Ints
) -> None:
    n, (residues, counts, _, ends, levels), pairs = orbits
    factors, starts = windows
    for orbit in range(len(pairs)):
        first, end = levels[pairs[orbit, 0]], levels[pairs[orbit, 0] + 1]
        for row in range(len(factors)):
            a, b, at = factors[row] * pairs[orbit, 1] % n, factors[row] * pairs[orbit, 2] % n, first
            while at < end:
                start, length, r = row * len(residues) + at, min(ends[at // WIDTH] - at, MAX_RUN), residues[at]
                x, y = start_with_waves(values, start, length, floats.tables, r * a % n, r * b % n)
                _add_products(values, start, length, floats, x, y, terms.rounders)
                at += length
        for at in range(first, end, PLACES_PER_FLUSH):
            _multiply(values, starts, counts, at, min(at + PLACES_PER_FLUSH, end), terms, sums[0])
            for limb in range(LIMBS):
                store(sums, (0, limb, 0), load(sums, (0, limb, 0)) * splat(float(pairs[orbit, 3])))
            flush(totals, sums)


def product_sum(floats: FloatTables, orbits: Orbits, windows: Windows, terms: Terms) -> Ints:
    size = len(windows.factors) * len(orbits.cycles.residues)
    values, windows = zeros(2, len(terms.rounders) * size), windows._replace(starts=windows.starts + terms.grids * size)
    sums, totals = zeros(1, LIMBS, WIDTH), np.zeros((1, LIMBS + 1), dtype=np.int64)
    _product_sum(floats, orbits, windows, terms, values, sums, totals)
    return totals
