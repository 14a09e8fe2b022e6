"""The mean over all pairs of points without a double sum, for weights that are 0 on sets of more than two coordinates.

`spaces/splitting.py` writes the kernel minus 1 as k = P + c·ω(x − y), plus c·ω(x + y) for the transformed rules. P is a
polynomial, and the terms with the Korobov function ω are called waves. The mean of k(x₁, y₁)·k(x₂, y₂) over all pairs
then has four kinds of terms:

    P·P                    products of the lattice's moments
    P·ω                    the mean of C(x₁)·ω(x₂) over single points, where C(t) is the mean of P at (y + t, y)
    ω·ω, equal signs       the mean of ω(x₁)·ω(x₂) over single points
    ω·ω, opposite signs    products of one-dimensional means, because for point indices i and m, the residues
                           i − m and i + m are independent except for their parity

Every lattice is symmetric under x → −x, and the transformed kernels are even, so the wave in x + y contributes the same
as the wave in x − y. See "Orders 1 and 2" in docs/method.md.

A ball is a number with a rigorous error radius. The split kernel is k in the form above.
"""

import math
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import arb, fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from latticelab.engine.moments import coefficient_rows, moments
from latticelab.engine.point_sum import korobov_weighting, squared_korobov_error
from latticelab.engine.set_sum import SET_BITS, count_sets, sum_over_coordinate_pairs, weighted_sets
from latticelab.exact import Constant, precision
from latticelab.lattice import Lattice
from latticelab.rules import RULES
from latticelab.spaces import SplitKernel, omega_peak
from latticelab.support import announce_cost, cached, report_progress
from latticelab.weights import Recurrence

_Y, _T, _STEP = fmpq_mpoly_ctx.get(("y", "t", "step")).gens()


def _wave_count(rule: str) -> int:
    """Return the number of waves in the split kernel: ω(x − y) alone, or ω(x + y) as well."""
    return 2 if RULES[rule].has_even_kernel else 1


def _periods(n: int, z: int) -> tuple[int, int]:
    """Return the number of distinct values of i·z mod N, over all i and over the even i."""
    return n // math.gcd(n, z), n // math.gcd(n, 2 * z)


def _grid_sum(polynomial: fmpq_mpoly, start: fmpq_mpoly, stop: fmpq_mpoly) -> fmpq_mpoly:
    """Return step·Σ polynomial(y) over y = start, start + step, … below `stop`, as a polynomial.

    This is the Euler–Maclaurin formula, which has finitely many terms for a polynomial.
    """
    term, primitive, order = polynomial.integral("y"), 0 * _Y, 0
    while term != 0:
        primitive += term * _STEP**order * (fmpq.bernoulli(order) / math.factorial(order))
        term, order = term.derivative("y"), order + 1
    return primitive.compose(stop, _T, _STEP) - primitive.compose(start, _T, _STEP)


def diagonal_mean(split: SplitKernel, odd: bool) -> fmpq_mpoly:
    """Return C(t), the mean of P at (y + t, y) over an equispaced grid of y, as a polynomial in t and the step.

    `odd` says whether the grid has an odd number of points. For the tent rule, P is evaluated at the transformed
    points, and the variable t of the result denotes φ(t).
    """
    zero, one, x = 0 * _Y, 0 * _Y + 1, _Y + _T
    # Split the range of y into intervals on which both arguments of P are linear in y. Each entry holds the two
    # arguments and the two ends of the interval.
    if not RULES[split.rule].uses_tent:
        intervals = [(x, _Y, zero, one - _T), (x - 1, _Y, one - _T, one)]
    else:  # for t ≤ 1/2, which is enough as C is even
        middle = (one + _STEP * odd) / 2
        intervals = [
            (2 * x, 2 * _Y, zero, middle - _T),
            (2 - 2 * x, 2 * _Y, middle - _T, middle),
            (2 - 2 * x, 2 - 2 * _Y, middle, one - _T),
            (2 * x - 2, 2 - 2 * _Y, one - _T, one),
        ]
    mean = sum((_grid_sum(split.polynomial.compose(u, v), start, stop) for u, v, start, stop in intervals), zero)
    return mean.compose(_Y, _T / 2, _STEP) if RULES[split.rule].uses_tent else mean


def _matrix(terms: dict[tuple[int, ...], fmpq], size: int) -> fmpq_mat:
    """Arrange a polynomial's coefficients in a matrix, indexed by the powers of its last two variables."""
    matrix = fmpq_mat(size, size)
    for (*_, row, column), coefficient in terms.items():
        matrix[row, column] = coefficient
    return matrix


def matrix_size(split: SplitKernel) -> int:
    """Return a matrix size that holds all powers in C and in the wave. It is odd, as `moments` requires."""
    return (max(int(split.polynomial.total_degree()) + bool(split.weight), split.wave.degree()) + 1) | 1


class _Matrices(NamedTuple):
    """The coefficients of a split kernel, in powers of the coordinate after the rule's transformation."""

    polynomial: fmpq_mat
    wave: fmpq_mat  # the coefficients of c·ω, as a column
    diagonal_means: list[fmpq_mat]  # C for even and for odd grid sizes; column p multiplies step^p


@lru_cache(maxsize=64)
def _matrices(split: SplitKernel) -> _Matrices:
    size = matrix_size(split)
    wave = split.weight * split.wave(fmpq_poly([0, fmpq(1, 2) if RULES[split.rule].uses_tent else 1]))
    means = [(diagonal_mean(split, odd) if split.weight else 0 * _Y).to_dict() for odd in (False, True)]
    return _Matrices(
        _matrix(split.polynomial.to_dict(), size),
        coefficient_rows([wave], size).transpose(),
        [_matrix(mean, size) for mean in means],
    )


def _wave_mean(split: SplitKernel, period: int) -> fmpq:
    """Return the mean of c·ω over `period` equispaced points, which is c·ω(0)/period^(2α)."""
    return split.weight * split.wave(0) / period ** split.wave.degree()


@cached
def set_mean(split: SplitKernel, n: int, z: tuple[int, ...]) -> fmpq:
    """Return the exact mean of Π_j k(x_j, y_j)/split.scale over all pairs of points, for one or two components z."""
    (polynomial, wave, diagonal_means), size, wave_count = _matrices(split), matrix_size(split), _wave_count(split.rule)
    # For one component, use 0 as the second. Column 0 then holds the moments of the first coordinate.
    means = moments(n, z[0], z[1] if len(z) > 1 else 0, size, RULES[split.rule].uses_tent)
    periods = [_periods(n, component) for component in z]
    if len(z) == 1:
        return (means.transpose() * polynomial * means)[0, 0] + wave_count * _wave_mean(split, periods[0][0])
    # The term P·P is the trace of this matrix.
    square = means.transpose() * polynomial * means * polynomial.transpose()
    first, second = (
        diagonal_means[period % 2] * fmpq_mat([[fmpq(1, period**power)] for power in range(size)])
        for period, _ in periods
    )
    # This holds the terms P·ω and ω·P, and the term ω·ω with equal signs.
    equal_signs = (first + wave).transpose() * means * wave + wave.transpose() * means * second
    # The term ω·ω with opposite signs needs each coordinate's mean of ω over all points and over those of even index.
    (all_1, even_1), (all_2, even_2) = ([_wave_mean(split, period) for period in pair] for pair in periods)
    opposite_signs = all_1 * all_2 + (even_1 - all_1) * (even_2 - all_2)
    return (
        sum(square[p, p] for p in range(size)) + wave_count * equal_signs[0, 0] + 2 * (wave_count - 1) * opposite_signs
    )


def split_seconds(split: SplitKernel, n: int, sets: int) -> float:
    """Estimate the time of `split_mean` for this many sets.

    Each call of `power_sums` takes a few matrix products per bit of N. The length of the matrix entries grows with both
    the matrix size and log N.
    """
    size, bits, walks = matrix_size(split), math.log2(n), 3.5 if RULES[split.rule].uses_tent else 1
    return sets * walks * (1e-4 + bits * (1e-5 + 4e-8 * size**3 * (1 + size * bits / 150)))


def split_mean(split: SplitKernel, lattice: Lattice, recurrence: Recurrence, constant: Constant) -> arb:
    """Return the mean over all pairs with the weights γ_u·constant^|u|, for integer α, as a ball.

    The mean of each set u is an exact positive rational, so adding the sets causes no cancellation.
    """
    count, total = count_sets(recurrence)[0], arb(0)
    announce_cost(split_seconds(split, lattice.n, count))
    with precision(SET_BITS):
        unit = constant.ball() * split.scale.ball()
    for done, (u, weight) in enumerate(weighted_sets(recurrence, 2)):
        report_progress(done / count)
        z = tuple(lattice.z[j] for j in u)
        # A single coordinate is an equispaced grid. Identifying it by its size lets coordinates share a cache entry.
        mean = set_mean(split, lattice.n, z) if len(u) == 2 else set_mean(split, _periods(lattice.n, *z)[0], (1,))
        with precision(SET_BITS):
            total += weight * unit ** len(u) * mean
    report_progress(1.0)
    return total


def wave_mean(weight: float, alpha: float, rule: str, lattice: Lattice, recurrence: Recurrence) -> arb:
    """Return the mean over all pairs for a kernel that has only waves (P = 0), for any α, as a ball.

    The products of waves with equal signs add up to a squared Korobov error. `weight` is c, rounded to float64.
    """
    weighting = korobov_weighting(recurrence, alpha, Constant(Fraction(weight)), 1)
    equal_signs = squared_korobov_error(lattice, alpha, weighting)
    if not RULES[rule].has_even_kernel:
        return equal_signs
    with precision(SET_BITS):
        peak = weight * omega_peak(alpha)
        means = [[peak / arb(period) ** (2 * alpha) for period in _periods(lattice.n, z)] for z in lattice.z]
        # These are the two products of `opposite_signs` in `set_mean`, each for all pairs at once.
        opposite_signs = sum_over_coordinate_pairs(recurrence, [every for every, _ in means])
        opposite_signs += sum_over_coordinate_pairs(recurrence, [even - every for every, even in means])
        return 2 * (equal_signs + opposite_signs) * arb(1, 2.0**-48)
