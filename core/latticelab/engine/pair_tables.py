"""A kernel's values at all pairs of lattice points, laid out as O(sN) numbers that are read in order.

x_i ± x_m is again a lattice point, so a wave at the pair (i, m) is entry m ± i of one table a coordinate. Where the
argument can wrap around, a test on the two points' positions picks one of two tables.
"""

import math
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq_poly

from latticelab.engine.lanes import WIDTH, compiled
from latticelab.engine.limbs import padded, product_ulps, zeros
from latticelab.engine.tables import kept_if_small, omega_table, polynomial_table, working_bits
from latticelab.exact import precision
from latticelab.lattice import Lattice
from latticelab.spaces import KernelForm, Wave, form_values
from latticelab.support import Floats, Ints, require_memory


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
    waves: Floats  # (s, terms, L, length)
    signs: Ints  # (terms,)
    tests: Floats  # (pairs, 3): test t chooses term 2t if true and 2t + 1 if not; the terms after those always count
    rows: Floats  # (s, products, L, points)
    columns: Floats  # (s, products, L, points)
    positions: Floats  # (s, points)
    repeats: Floats  # (points,): how many lattice points each stands for


class PairKernel(NamedTuple):
    """What is summed: a form as the rule reads it or, with `outer`, the kernel ω(x)ω(y) of the middle bound."""

    form: KernelForm
    rule: str
    outer: bool = False

    @property
    def rank(self) -> int:
        return len(self.form.products) + self.outer

    def point_count(self, n: int) -> int:
        """Both transformed kernels are even, so the points i and N − i count as one."""
        return n if self.rule == "plain" else n // 2 + 1

    def peak(self, n: int) -> float:
        """A bound on the kernel at the lattice's points. Being positive semi-definite, it peaks on the diagonal."""
        if self.outer:
            with precision(64):
                return float(2 * arb(2 * self.form.alpha).zeta()) ** 2 * (1 + 2**-20)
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
    if rule == "tent":  # φ(x) = ±2x (mod 2), with the sign of x's half
        stretch, sign = int(4 * wave.frequency), wave.sign
        # The sign in the test keeps the pairs of x − y and x + y apart.
        test = SAME_HALF._replace(offset=sign / 8)
        return [(Branch(test, True, sign), stretch, 0), (Branch(test, False, -sign), stretch, 0)]
    if wave.frequency == 1:
        return [(Branch(None, True, wave.sign), 2, 0)]
    test = WRAPS_ABOVE if wave.sign > 0 else STAYS_POSITIVE
    return [(Branch(test, outcome, wave.sign), 1, int(outcome == (wave.sign > 0))) for outcome in (True, False)]


def term_count(kernel: PairKernel) -> int:
    return len({branch for wave in kernel.form.waves for branch, _, _ in _branches(wave, kernel.rule)})


def _wave_length(kernel: PairKernel, n: int) -> int:
    has_sums = any(branch.sign > 0 for wave in kernel.form.waves for branch, _, _ in _branches(wave, kernel.rule))
    return (2 * kernel.point_count(n) if has_sums else n) + WIDTH


def table_values(kernel: PairKernel, n: int, s: int, limbs: int) -> int:
    return (
        (s + 2) * limbs * (term_count(kernel) * _wave_length(kernel, n) + (2 * kernel.rank + 1) * kernel.point_count(n))
    )


@kept_if_small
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


@kept_if_small
def _product_factors(n: int, kernel: PairKernel, peak: float, limbs: int) -> list[tuple[Floats, Floats]]:
    """The two factors of each product on the kernel's grid, scaled to the same size."""
    with precision(working_bits(limbs)):
        root = 1 / arb(peak).sqrt()
    if kernel.outer:
        return [(omega_table(kernel.form.alpha, root, n, limbs),) * 2]

    def table(factor: fmpq_poly, other: fmpq_poly) -> Floats:
        return factor_table(factor, other, root, kernel.grid(n), n, limbs)

    return [(first := table(a, b), first if a == b else table(b, a)) for a, b in kernel.form.products]


@compiled
def _permute(out: Floats, table: Floats, n: int, z: Ints) -> None:
    """out[j, :, i] = table[:, i·z_j mod N]; a table that ends at N/2 is even."""
    for j in range(len(z)):
        for limb in range(len(table)):
            residue, target, source = 0, out[j, limb], table[limb]
            for i in range(len(target)):
                target[i] = source[residue if residue < len(source) else n - residue]
                residue += z[j]
                residue -= n if residue >= n else 0


def _spread(tables: list[Floats], n: int, z: Ints, length: int, limbs: int) -> Floats:
    # An odd number of blocks a row keeps the rows from landing on the same cache lines.
    spread = zeros(len(z), len(tables), limbs, padded(length) | WIDTH)
    for index, table in enumerate(tables):
        _permute(spread[:, index], np.require(table, requirements="W"), n, z)  # Numba compiles read-only apart
    return spread


def pair_tables(kernel: PairKernel, lattice: Lattice, peak: float, limbs: int) -> tuple[PairTables, float]:
    """The tables of kernel/peak, and a bound in ulps on the error of a value assembled from them."""
    n, z, points = lattice.n, np.array(lattice.z), kernel.point_count(lattice.n)
    require_memory(size := table_values(kernel, n, lattice.s, limbs), n)
    # glibc holds on to twice the largest block yet freed, so this spares the next sum its page faults, a fifth of
    # the time at N = 4093. The block is never touched.
    np.empty(min(size, 2**21))
    terms, factors = _wave_terms(n, kernel, peak, limbs), _product_factors(n, kernel, peak, limbs)
    rows = _spread([left for left, _ in factors], n, z, points, limbs)
    symmetric = all(left is right for left, right in factors)
    positions = _spread([np.arange(n, dtype=np.float64)[None] - (n / 2 - 0.25)], n, z, points, 1)[:, 0, 0]
    repeats = np.zeros(positions.shape[1])
    repeats[:points] = 1
    if kernel.rule != "plain":
        repeats[1 : math.ceil(n / 2)] = 2
    tables = PairTables(
        _spread(list(terms.values()), n, z, _wave_length(kernel, n), limbs),
        np.array([branch.sign for branch in terms], dtype=np.int64),
        np.array([branch.test for branch in terms if branch.test and branch.outcome], dtype=float).reshape(-1, 3),
        rows,
        rows if symmetric else _spread([right for _, right in factors], n, z, points, limbs),
        positions,
        repeats,
    )
    # Summed waves leave limbs above 1/2, which adds to the products that the next multiplication drops.
    wave_ulps = len(kernel.form.waves) * (2 + limbs)
    factor_ulps = sum(np.abs(left[0]).max() + np.abs(right[0]).max() + product_ulps(limbs) for left, right in factors)
    return tables, float(wave_ulps + factor_ulps)
