"""A kernel's values at all pairs of lattice points, laid out as O(sN) numbers that are read in order.

x_i ± x_m is again a lattice point, so a wave at the pair (i, m) is entry m ± i of one table a coordinate. Where the
argument can wrap around, a test on the two points' positions picks one of two tables.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from flint import arb, fmpq_poly

from latticelab.engine.lanes import WIDTH, compiled, inlined
from latticelab.engine.limbs import BASE, padded, product_ulps, to_fractions, zeros
from latticelab.engine.program import BLOCK
from latticelab.engine.tables import kept_if_small, omega_table, polynomial_table, working_bits
from latticelab.exact import precision
from latticelab.spaces import KernelForm, Wave, form_values
from latticelab.support import Floats, Ints


class Test(NamedTuple):
    """b > slope·a + offset, for the positions a and b of the row's and the column's point, measured from N/2 − 1/4."""

    slope: float
    offset: float
    reversed_in_lower_half: bool


class Branch(NamedTuple):
    """One table of a wave: read at m + sign·i where `test` comes out as `outcome`, or everywhere if there is none."""

    test: Test | None
    outcome: bool
    sign: int


SAME_HALF = Test(0, 0, True)
WRAPS_ABOVE = Test(-1, 0, False)
STAYS_POSITIVE = Test(1, -0.5, False)


class PairTables(NamedTuple):
    """`plain_kernel` says how they are read."""

    waves: Floats  # (s, terms, L, length)
    rows: Floats  # (s, products, L, points)
    columns: Floats  # (s, products, L, points)
    positions: Floats  # (s, points)
    signs: Ints  # (terms,)
    tests: Floats  # (pairs, 3): test t chooses between the terms 2t and 2t + 1; the terms after those always count
    repeats: Floats  # (points,): how many lattice points each stands for
    n: int


class Sources(NamedTuple):
    """What all coordinates' tables are copied from: kernel/peak by residue."""

    waves: Floats  # (terms, L, N)
    left: Floats  # (products, L, points)
    right: Floats  # the same array, if the two factors of every product are the same
    signs: Ints
    tests: Floats
    ulps: float  # a bound on the error of a value assembled from them


class PairKernel(NamedTuple):
    """What is summed: a form as the rule reads it."""

    form: KernelForm
    rule: str

    @property
    def rank(self) -> int:
        return len(self.form.products)

    def point_count(self, n: int) -> int:
        """Both transformed kernels are even, so the points i and N − i count as one."""
        return n if self.rule == "plain" else n // 2 + 1

    def peak(self, n: int) -> float:
        """A bound on the kernel at the lattice's points. Being positive semi-definite, it peaks on the diagonal."""
        return _diagonal_peak(n, self) * (1 + 2**-20)

    def grid(self, n: int) -> Ints:
        """N times the argument of the form at the residues 0, 1, …, as far as they differ."""
        return np.arange(self.point_count(n)) * (2 if self.rule == "tent" else 1)


@kept_if_small
def _diagonal_peak(n: int, kernel: PairKernel) -> float:
    x = kernel.grid(n) / n
    return float(form_values(kernel.form, x, x).max())


def _branches(wave: Wave, rule: str) -> list[tuple[Branch, int, int]]:
    """The wave as ω((stretch·r + offset·N)/2N) at the residue r = (m + sign·i)·z: (branch, stretch, offset)."""
    if rule == "tent" and wave.frequency == 1:  # φ(x) = ±2x (mod 2), with the sign of x's half
        return [(Branch(SAME_HALF, True, wave.sign), 4, 0), (Branch(SAME_HALF, False, -wave.sign), 4, 0)]
    # Under φ the two waves of frequency 1/2, which come with equal weights, at most trade places.
    if rule == "tent" or wave.frequency == 1:
        return [(Branch(None, True, wave.sign), 2, 0)]
    test = WRAPS_ABOVE if wave.sign > 0 else STAYS_POSITIVE
    return [(Branch(test, outcome, wave.sign), 1, int(outcome == (wave.sign > 0))) for outcome in (True, False)]


@lru_cache(maxsize=256)
def distinct_branches(kernel: PairKernel) -> frozenset[Branch]:
    return frozenset(branch for wave in kernel.form.waves for branch, _, _ in _branches(wave, kernel.rule))


def _wave_length(kernel: PairKernel, n: int) -> int:
    has_sums = any(branch.sign > 0 for branch in distinct_branches(kernel))
    return (2 * kernel.point_count(n) if has_sums else n) + BLOCK


def table_values(kernel: PairKernel, n: int, s: int, limbs: int) -> int:
    waves = len(distinct_branches(kernel)) * _wave_length(kernel, n)
    return (s + 2) * limbs * (waves + (2 * kernel.rank + 1) * kernel.point_count(n))


def _wave_terms(n: int, kernel: PairKernel, peak: float, limbs: int) -> dict[Branch, Floats]:
    """For each branch, the sum of its waves at the residues 0 to N − 1."""
    terms: dict[Branch, Floats] = {}
    for wave in kernel.form.waves:
        with precision(working_bits(limbs)):
            scale = wave.weight.ball() / peak
        branches = _branches(wave, kernel.rule)
        coarse = 2 if branches[0][1] > 1 else 1
        period = 2 * n // coarse
        table = omega_table(kernel.form.alpha, scale, period, limbs)
        for branch, stretch, offset in branches:
            index = (np.arange(n) * (stretch // coarse) + offset * n) % period
            terms[branch] = terms.get(branch, 0) + table.take(np.minimum(index, period - index), axis=1)
    return dict(sorted(terms.items(), key=lambda term: term[0].test is None))


def factor_table(factor: fmpq_poly, other: fmpq_poly, scale: arb, grid: Ints, denominator: int, limbs: int) -> Floats:
    """One factor of a product at grid/denominator, brought to the size of the other and then scaled."""
    with precision(working_bits(limbs)):
        balanced = scale * arb(sum(map(abs, other.coeffs())) / sum(map(abs, factor.coeffs()))).sqrt()
    return polynomial_table(factor.coeffs(), balanced, 2 * grid - denominator, denominator, limbs)


def _product_factors(n: int, kernel: PairKernel, peak: float, limbs: int) -> list[tuple[Floats, Floats]]:
    """The two factors of each product on the kernel's grid, scaled to the same size."""
    with precision(working_bits(limbs)):
        root = 1 / arb(peak).sqrt()

    def table(factor: fmpq_poly, other: fmpq_poly) -> Floats:
        return factor_table(factor, other, root, kernel.grid(n), n, limbs)

    return [(first := table(a, b), first if a == b else table(b, a)) for a, b in kernel.form.products]


def build_sources(n: int, kernel: PairKernel, peak: float, limbs: int) -> Sources:
    terms, factors = _wave_terms(n, kernel, peak, limbs), _product_factors(n, kernel, peak, limbs)
    shape = len(factors), limbs, kernel.point_count(n)
    left = np.array([a for a, _ in factors]).reshape(shape)
    # Summed waves leave limbs above 1/2, which adds to the products that the next multiplication drops.
    wave_ulps = len(kernel.form.waves) * (2 + limbs)
    factor_ulps = sum(np.abs(a[0]).max() + np.abs(b[0]).max() + product_ulps(limbs) for a, b in factors)
    return Sources(
        np.array(list(terms.values())).reshape(len(terms), limbs, n),
        left,
        left if all(a is b for a, b in factors) else np.array([b for _, b in factors]),
        np.array([branch.sign for branch in terms], dtype=np.int64),
        np.array([branch.test for branch in terms if branch.test and branch.outcome], dtype=float).reshape(-1, 3),
        float(wave_ulps + factor_ulps),
    )


limb_sources = kept_if_small(build_sources)


@compiled
def _permute(out: Floats, table: Floats, n: int, z: Ints, residues: Ints) -> None:
    """out[j, :, :, i] = table[:, :, i·z_j mod N]; a table that ends at N/2 is even. `residues` is scratch."""
    for j in range(len(z)):
        residue = 0
        for i in range(out.shape[3]):
            residues[i] = residue if residue < table.shape[2] else n - residue
            residue += z[j] - (n if residue + z[j] >= n else 0)
        for term in range(table.shape[0]):
            for limb in range(table.shape[1]):
                for i in range(out.shape[3]):
                    out[j, term, limb, i] = table[term, limb, np.uint64(residues[i])]


def pair_tables(kernel: PairKernel, sources: Sources, n: int, z: Ints) -> PairTables:
    """The sources in the order of each coordinate's points."""
    points, shared = kernel.point_count(n), sources.left is sources.right
    positions = np.arange(n, dtype=np.float64)[None, None] - (n / 2 - 0.25)
    tables = [sources.waves, positions, sources.left, sources.right][: 4 - shared]
    # An odd number of vectors a row keeps the rows from landing on the same cache lines.
    lengths = [padded(length) | WIDTH for length in (_wave_length(kernel, n), *[points + BLOCK] * 3)]
    shapes = [(len(z), *table.shape[:2], length) for table, length in zip(tables, lengths, strict=False)]
    # One block for all, which the allocator hands to the next sum as it is. It returns several to the system.
    rest, residues, spread = zeros(sum(map(math.prod, shapes))), np.empty(max(lengths), dtype=np.int64), []
    for table, shape in zip(tables, shapes, strict=True):
        out, rest = rest[: math.prod(shape)].reshape(shape), rest[math.prod(shape) :]
        _permute(out, np.require(table, requirements=["C", "W"]), n, z, residues)  # Numba compiles read-only apart
        spread.append(out)
    repeats = np.zeros(lengths[1])
    repeats[:points] = 1
    if kernel.rule != "plain":
        repeats[1 : math.ceil(n / 2)] = 2
    signs, tests = sources.signs.copy(), sources.tests.copy()
    return PairTables(spread[0], spread[2], spread[-1], spread[1][:, 0, 0], signs, tests, repeats, n)


def plain_kernel(tables: PairTables, j: int, row: int, column: int, base: float = BASE) -> Any:
    """Coordinate j's kernel at two points, as an exact fraction. Each limb is worth 1/base of the one before."""
    waves, rows, columns, positions, signs, tests, _, n = tables
    a, b, terms = positions[j, row], positions[j, column], list(range(2 * len(tests), len(signs)))
    for pair, (slope, offset, reversed_in_lower_half) in enumerate(tests):
        outcome = (b > slope * a + offset) != bool(reversed_in_lower_half and a < 0)
        terms.append(2 * pair if outcome else 2 * pair + 1)
    value = sum(to_fractions(waves[j, term, :, (column + signs[term] * row) % n], base=base) for term in terms)
    for left, right in zip(rows[j, :, :, row], columns[j, :, :, column], strict=True):
        value += to_fractions(left, base=base) * to_fractions(right, base=base)
    return value


@inlined
def wave_index(sign: int, n: int, row: int, column: int) -> int:
    """The loops start a strip at its own first column, so m − i + N stays within the table."""
    return column + row if sign > 0 else column - row + n


@inlined
def row_weight(repeat: float, row: int, end_column: int) -> float:
    """Rows below a strip's own square also stand for their mirror image across the diagonal."""
    return repeat if row < end_column else 2 * repeat
