"""Why the tent rule's error leaps at even N in the paper's Figure 1, whose integrand is f = y·e^{xy}/(e − 2)."""

import math
from typing import NamedTuple

import numpy as np

from latticelab.lattice import Lattice
from latticelab.lemmas.dual_sums import dual_signs
from latticelab.support import Floats, Ints

# Of the series f = Σ xⁿyⁿ⁺¹/(n!·(e − 2)); the next is below 1e-18.
TERMS = 20
_FACTORS = np.array([1 / (math.factorial(n) * (math.e - 2)) for n in range(TERMS)])
# The parities of k₁ and k₂.
PARITIES = ((1, 1), (0, 0), (1, 0), (0, 1))
GROWTH = 4 / (15 * math.sqrt(5))


def mixed_derivative(x: Floats | float, y: Floats | float) -> Floats:
    return (2 * y + x * y**2) * np.exp(x * y) / (math.e - 2)


def scaled_error(lattice: Lattice, is_turned: bool = False) -> float:
    """Return N²·(Q − I) of the tent rule on f, or on f(1 − x, 1 − y)."""
    points = lattice.points("tent")
    x, y = (1 - points if is_turned else points).T
    return lattice.n * math.fsum(y * np.exp(x * y) / (math.e - 2) - 1)


def _moments(size: int) -> Floats:
    """Return ∫ xⁿ cos(πkx) dx at [n, k], for k up to `size`.

    The recurrence amplifies rounding by less than n!, by which the series then divides.
    """
    k, moments = np.arange(1, size + 1), np.zeros((TERMS + 1, size + 1))
    moments[:, 0] = 1 / np.arange(1, TERMS + 2)
    moments[1, 1:] = ((-1.0) ** k - 1) / (np.pi * k) ** 2
    for n in range(2, TERMS + 1):
        moments[n, 1:] = n * ((-1.0) ** k - (n - 1) * moments[n - 2, 1:]) / (np.pi * k) ** 2
    return moments


def folded_coefficients(vectors: Ints) -> Floats:
    """Return ∫∫ f(x, y) cos(πk₁x) cos(πk₂y) for each vector k: the Fourier coefficients of f(φ(x), φ(y))."""
    moments, (first, second) = _moments(int(np.abs(vectors).max())), np.abs(vectors).T
    terms = (factor * moments[n, first] * moments[n + 1, second] for n, factor in enumerate(_FACTORS))
    return sum(terms, np.zeros(len(vectors)))


def corner_term(first: int, second: int) -> float:
    """Return the limit of π⁴k₁²k₂² times that coefficient, for k₁ and k₂ of these parities."""
    ends = [[(0, -1), (1, (-1) ** parity)] for parity in (first, second)]
    return float(sum(a * b * mixed_derivative(x, y) for x, a in ends[0] for y, b in ends[1]))


class ClassSums(NamedTuple):
    by_parity: list[float]  # off the axes, in the order of PARITIES
    on_axes: float


def class_sums(lattice: Lattice, radius: int) -> ClassSums:
    """Return N² times the coefficients' sums over the dual vectors with |k_j| ≤ radius."""
    moments, k, period = _moments(radius), np.arange(1, radius + 1), 2 * lattice.n
    by_residue = np.array([np.bincount((k - 1) % period, row[1:], period) for row in moments])
    terms = lattice.n**2 * dual_signs(lattice, period) * ((by_residue[:-1].T * _FACTORS) @ by_residue[1:])
    axes = [np.outer(k[k * z % lattice.n == 0], unit) for z, unit in zip(lattice.z, np.eye(2, dtype=int), strict=True)]
    return ClassSums(
        [float(terms[1 - first :: 2, 1 - second :: 2].sum()) for first, second in PARITIES],
        2 * lattice.n**2 * float(folded_coefficients(np.concatenate(axes)).sum()),
    )


def predicted_growth(is_even: bool, is_turned: bool = False) -> float:
    """Return the slope of N²·(Q − I) in m, for the Fibonacci number N = F_m. This is a heuristic, and not proved."""
    near, far = (1, 0) if is_turned else (0, 1)
    beside = (mixed_derivative(1, 0) + mixed_derivative(0, 1)) / 4
    return GROWTH * float(
        mixed_derivative(near, near) + (1 if is_even else -1 / 4) * mixed_derivative(far, far) + beside
    )
