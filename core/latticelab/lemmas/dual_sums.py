"""Compute the sums in the proofs of Theorems 2 and 3, and hold the formula of Lemma 3.

Both proofs rewrite the squared worst-case error e², a mean over pairs of points, as a sum over pairs of dual vectors.
This module computes each form for s = 2 with all weights equal to 1, and checks that the forms agree. The tent rule has
α = 2, and the symmetrized rule has an even α. Nothing here uses the package `engine`, so these sums are an independent
check of it.

Whether a vector is in the dual lattice depends only on its components modulo N, and the formula for a coefficient
depends on parity. An infinite sum therefore reduces to a finite sum over residue classes modulo 2N.

The frequencies k ≥ 1 are grouped into classes, which are single frequencies or residue classes. The power sum of a
class is the sum of k^−p over its members. c^φ and c^sym are the cosine coefficients of the tent-transformed and the
symmetrized kernel. b_τ is the Bernoulli polynomial of degree τ divided by τ!. A ball is a number with a rigorous error
radius.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from flint import arb, arb_mat, fmpq, fmpq_mat
from numpy.typing import NDArray
from scipy.special import zeta

from latticelab.error import cosine_series, series_factor
from latticelab.exact import QUADRATURE_BITS, precision
from latticelab.lattice import Lattice
from latticelab.lemmas.check import Check, Side, equality
from latticelab.spaces import bernoulli
from latticelab.support import Floats, Ints

# A function that takes p and returns the sum of k⁻ᵖ over each class of frequencies. Class i contains k = i + 1.
PowerSums = Callable[[int], Floats]

# The identity is checked for odd and even N, and for components that share a factor with N.
CHECKED_LATTICES = (Lattice(5, [1, 2]), Lattice(8, [1, 3]), Lattice(12, [4, 3]), Lattice(13, [1, 8]))
# The sum over the dual lattice is computed in float64. This relative tolerance is about 90 roundings.
DUAL_SUM_TOLERANCE = 1e-14


def _kernel_table(n: int, degrees: Sequence[int], alpha: int) -> fmpq_mat:
    """Tabulate Σ b_τ(x)b_τ(y) − b_2α(|x − y|) at the multiples of 1/n, with τ in `degrees` and an even α."""
    grid_points = [fmpq(i, n) for i in range(n + 1)]
    values = fmpq_mat([list(map(bernoulli(degree), grid_points)) for degree in degrees])
    periodic = list(map(bernoulli(2 * alpha), grid_points))
    return values.transpose() * values - fmpq_mat([[periodic[abs(i - j)] for j in range(n + 1)] for i in range(n + 1)])


def mean_over_pairs(lattice: Lattice, rule: str, alpha: int, degrees: Sequence[int]) -> float:
    """Return e² as the mean of K − 1 over all pairs of the rule's points, computed in rational arithmetic.

    The Sobolev kernel K contains the products b_τ(x)b_τ(y) for τ in `degrees`.
    """
    size, numerators = lattice.n + 1, lattice.numerators(rule)
    counts = np.zeros((size, size), dtype=int)
    np.add.at(counts, tuple(numerators.T), 1)
    grid, kernel = fmpq_mat(counts.tolist()), _kernel_table(lattice.n, degrees, alpha) + fmpq_mat([[1] * size] * size)
    total = sum(a * b for a, b in zip(grid.entries(), (kernel * grid * kernel).entries(), strict=True))
    return float(total / len(numerators) ** 2 - 1)


def _single_frequencies(radius: int) -> PowerSums:
    """Return a function that maps p to the array of k^−p for k = 1, …, radius: the power sums of single frequencies."""
    return lambda power: np.arange(1.0, radius + 1) ** -power


def _residue_classes(period: int) -> PowerSums:
    """Return a function that maps p to the sums of k^−p over each residue class of k ≥ 1 modulo `period`.

    The sums are values of the Hurwitz zeta function.
    """
    return lambda power: zeta(power, np.arange(1, period + 1) / period) / period**power


def lemma_3(inverse_squares: NDArray[Any], inverse_fourths: NDArray[Any], pi: float | arb) -> NDArray[Any]:
    """Return c^φ(k, ℓ) at α = 2 as Lemma 3 states it, summed over each pair of classes of frequencies.

    Entry i of the two arrays is the sum of k⁻², or of k⁻⁴, over a class whose members have the parity of i + 1. The
    arrays and `pi` may hold floats or balls, so the checks and the proofs all use this one copy of the formula.
    """
    is_odd = np.arange(len(inverse_squares)) % 2 == 0
    odd, even = np.where(is_odd, inverse_squares, 0), np.where(is_odd, 0, inverse_squares)
    mixed = np.outer(odd, np.where(is_odd, inverse_fourths, 0))
    both_odd = 52 * np.outer(odd, odd) / 3 - 16 * (mixed + mixed.T) / pi**2
    return np.asarray(both_odd + 4 * np.outer(even, even) + 2 * np.diag(inverse_fourths))


def stated_tent_coefficients(size: int) -> arb_mat:
    """Return Lemma 3's c^φ(k, ℓ) at [k − 1, ℓ − 1], as balls, for k and ℓ up to `size`."""
    with precision(QUADRATURE_BITS):
        k = np.array([arb(frequency) for frequency in range(1, size + 1)])
        return arb_mat(lemma_3(1 / k**2, 1 / k**4, arb.pi()).tolist())


def _summed_coefficients(rule: str, alpha: int, sums: PowerSums) -> Floats:
    """Sum the paper's coefficients c^φ or c^sym over each pair of classes of frequencies."""
    first, second = sums(alpha), sums(2 * alpha)
    formulas = {
        "tent": lambda: lemma_3(first, second, math.pi),
        "symmetrized": lambda: 4 * np.outer(first, first) + 2 * np.diag(second),
    }
    return formulas[rule]()


def count_dual_sign_choices(lattice: Lattice, size: int) -> Ints:
    """Count how many of the four vectors (±k₁, ±k₂) are in the dual lattice.

    The count is at [k₁ − 1, k₂ − 1], for k₁ and k₂ from 1 to `size`.
    """
    first, second = (np.arange(1, size + 1) * z for z in lattice.z)
    return 2 * (np.add.outer(first, second) % lattice.n == 0) + 2 * (np.subtract.outer(first, second) % lattice.n == 0)


def _dual_counts_on_axes(lattice: Lattice, size: int) -> list[Ints]:
    """For each coordinate axis, count how many of ±k on that axis are dual vectors, for k from 1 to `size`."""
    return [2 * (np.arange(1, size + 1) * z % lattice.n == 0) for z in lattice.z]


def mean_of_series(lattice: Lattice, rule: str, alpha: int) -> float:
    """Return e² as a mean over all pairs of lattice points, with the kernel replaced by its cosine series."""
    period = 2 * lattice.n
    series = float(series_factor(rule, alpha)) * _summed_coefficients(rule, alpha, _residue_classes(period))
    cosines = (np.cos(2 * np.pi * np.outer(x, np.arange(1, period + 1))) for x in lattice.points().T)
    first, second = (table @ series @ table.T for table in cosines)
    return float((first + second + first * second).mean())


def sum_over_duals(lattice: Lattice, rule: str, alpha: int, radius: int | None = None) -> float:
    """Return e² as a sum over pairs of dual vectors.

    If `radius` is given, return the partial sum over the vectors with |k_j| ≤ radius in both coordinates.
    """
    sums = _residue_classes(2 * lattice.n) if radius is None else _single_frequencies(radius)
    terms = float(series_factor(rule, alpha)) / 4 * _summed_coefficients(rule, alpha, sums)
    signs = count_dual_sign_choices(lattice, len(terms)).astype(float)
    on_axes = sum(axis @ terms @ axis for axis in _dual_counts_on_axes(lattice, len(terms)))
    return float(on_axes + (signs * (terms @ signs @ terms)).sum())


def check_dual_sum(rule: str, alpha: int) -> Check:
    """Check that e² equals the sum of the paper's coefficients over all pairs of dual vectors.

    The proofs of Theorems 2 and 3 both rely on this identity. The left side is the exact mean of K − 1 over all pairs
    of points. K is the kernel of the subspace odd + α, which at α = 2 is the whole Sobolev space.
    """
    name = f"{cosine_series(rule).theorem}: the sum over the dual lattice at α = {alpha}"
    degrees = (*range(1, alpha, 2), alpha)
    means = [mean_over_pairs(lattice, rule, alpha, degrees) for lattice in CHECKED_LATTICES]
    sums = [sum_over_duals(lattice, rule, alpha) for lattice in CHECKED_LATTICES]
    cases = [f"N = {lattice.n}, z = ({lattice.z[0]}, {lattice.z[1]})" for lattice in CHECKED_LATTICES]
    sides = Side("mean over pairs of points", means), Side("sum over pairs of dual vectors", sums)
    return equality(name, cases, *sides, [arb(mean) for mean in means], DUAL_SUM_TOLERANCE)


def pair_terms(vectors: Ints, rule: str, alpha: int) -> Floats:
    """Return the matrix of c(|k₁|, |ℓ₁|)·c(|k₂|, |ℓ₂|) for all k and ℓ in `vectors`. No component may be 0."""
    coefficients = _summed_coefficients(rule, alpha, _single_frequencies(int(np.abs(vectors).max())))
    first, second = (coefficients[np.ix_(k, k)] for k in np.abs(vectors).T - 1)
    return first * second


def korobov_error_terms(lattice: Lattice, alpha: int, weight: float) -> Floats:
    """Return the terms of the squared Korobov error for the sets u = {1}, {2} and {1, 2}.

    The term of u is √weight^|u| times the sum of Π |k_j|^−α over the dual vectors k that have k_j ≠ 0 exactly for j in
    u.
    """
    sums = math.sqrt(weight) * _residue_classes(lattice.n)(alpha)
    on_axes = [axis @ sums for axis in _dual_counts_on_axes(lattice, lattice.n)]
    return np.array([*on_axes, sums @ count_dual_sign_choices(lattice, lattice.n) @ sums])
