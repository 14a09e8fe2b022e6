"""The steps of Theorems 2 and 3 on the unit square, with weights 1: e² over pairs of points, and of dual points.

The tent rule has α = 2, and the symmetrized rule an even α. Nothing here uses the engine, which these sums check.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from flint import fmpq, fmpq_mat
from scipy.special import zeta

from latticelab.error import series_factor
from latticelab.lattice import Lattice
from latticelab.spaces import bernoulli
from latticelab.support import Floats, Ints

# Given p, the sums of k⁻ᵖ over each of some classes of frequencies. Class i holds those like k = i + 1.
PowerSums = Callable[[int], Floats]


def _kernel_table(n: int, degrees: Sequence[int], alpha: int) -> fmpq_mat:
    """Tabulate Σ b_τ(x)b_τ(y) − b_2α(|x − y|) at the multiples of 1/n, for an even α."""
    places = [fmpq(i, n) for i in range(n + 1)]
    values = fmpq_mat([list(map(bernoulli(degree), places)) for degree in degrees])
    periodic = list(map(bernoulli(2 * alpha), places))
    return values.transpose() * values - fmpq_mat([[periodic[abs(i - j)] for j in range(n + 1)] for i in range(n + 1)])


def mean_over_pairs(lattice: Lattice, rule: str, alpha: int, degrees: Sequence[int]) -> float:
    """Average K − 1 over all pairs of the rule's points, exactly. K has the Bernoulli polynomials of these degrees."""
    size, numerators = lattice.n + 1, lattice.numerators(rule)
    counts = np.zeros((size, size), dtype=int)
    np.add.at(counts, tuple(numerators.T), 1)
    grid, kernel = fmpq_mat(counts.tolist()), _kernel_table(lattice.n, degrees, alpha) + fmpq_mat([[1] * size] * size)
    total = sum(a * b for a, b in zip(grid.entries(), (kernel * grid * kernel).entries(), strict=True))
    return float(total / len(numerators) ** 2 - 1)


def _up_to(radius: int) -> PowerSums:
    return lambda power: np.arange(1.0, radius + 1) ** -power


def _modulo(period: int) -> PowerSums:
    return lambda power: zeta(power, np.arange(1, period + 1) / period) / period**power


def _coefficients(rule: str, alpha: int, sums: PowerSums) -> Floats:
    """Sum c^φ or c^sym, as the paper states them, over each pair of classes."""
    first, second = sums(alpha), sums(2 * alpha)
    if rule == "symmetrized":
        return 4 * np.outer(first, first) + 2 * np.diag(second)
    is_odd = np.arange(len(first)) % 2 == 0
    odd, even, mixed = first * is_odd, first * ~is_odd, np.outer(first * is_odd, second * is_odd)
    apart = 52 / 3 * np.outer(odd, odd) - 16 / math.pi**2 * (mixed + mixed.T) + 4 * np.outer(even, even)
    return apart + 2 * np.diag(second)


def dual_signs(lattice: Lattice, size: int) -> Ints:
    """Count the dual vectors among (±k₁, ±k₂), at [k₁ − 1, k₂ − 1] for k₁ and k₂ up to `size`."""
    first, second = (np.arange(1, size + 1) * z for z in lattice.z)
    return 2 * (np.add.outer(first, second) % lattice.n == 0) + 2 * (np.subtract.outer(first, second) % lattice.n == 0)


def _on_axes(lattice: Lattice, size: int) -> list[Ints]:
    return [2 * (np.arange(1, size + 1) * z % lattice.n == 0) for z in lattice.z]


def mean_of_series(lattice: Lattice, rule: str, alpha: int) -> float:
    """Average K − 1 over all pairs of points, with the whole cosine series in the kernel's place."""
    period = 2 * lattice.n
    series = float(series_factor(rule, alpha)) * _coefficients(rule, alpha, _modulo(period))
    waves = (np.cos(2 * np.pi * np.outer(x, np.arange(1, period + 1))) for x in lattice.points().T)
    first, second = (wave @ series @ wave.T for wave in waves)
    return float((first + second + first * second).mean())


def sum_over_duals(lattice: Lattice, rule: str, alpha: int, radius: int | None = None) -> float:
    """Sum the terms of e² over the pairs of dual vectors: all of them, or those with every |k_j| ≤ radius."""
    sums = _modulo(2 * lattice.n) if radius is None else _up_to(radius)
    terms = float(series_factor(rule, alpha)) / 4 * _coefficients(rule, alpha, sums)
    signs = dual_signs(lattice, len(terms)).astype(float)
    on_axes = sum(axis @ terms @ axis for axis in _on_axes(lattice, len(terms)))
    return float(on_axes + (signs * (terms @ signs @ terms)).sum())


def pair_terms(vectors: Ints, rule: str, alpha: int) -> Floats:
    """Return c(|k₁|, |ℓ₁|)·c(|k₂|, |ℓ₂|) for each pair of these vectors, which lie off the axes."""
    coefficients = _coefficients(rule, alpha, _up_to(int(np.abs(vectors).max())))
    first, second = (coefficients[np.ix_(k, k)] for k in np.abs(vectors).T - 1)
    return first * second


def korobov_shares(lattice: Lattice, alpha: int, weight: float) -> Floats:
    """Return √weight^|u| times the sum of Π |k_j|^−α over the dual vectors of u, for u = {1}, {2} and {1, 2}."""
    sums = math.sqrt(weight) * _modulo(lattice.n)(alpha)
    return np.array(
        [*(axis @ sums for axis in _on_axes(lattice, lattice.n)), sums @ dual_signs(lattice, lattice.n) @ sums]
    )
