"""Two-dimensional projections of a rule: their points with multiplicity, and their dual lattices."""

import math
from typing import NamedTuple

import numpy as np

from latticelab.arguments import Floats, Ints
from latticelab.kernels import tent
from latticelab.lattice import Lattice

Vector = tuple[int, int]


class Projection(NamedTuple):
    points: Floats  # distinct, one a row
    repeats: Ints  # the multiplicity is repeats · 2^doublings
    doublings: int


def projection(lattice: Lattice, coordinates: tuple[int, ...], rule: str) -> Projection:
    """The rule's points in one or two coordinates. Reflections of the others only repeat them."""
    projected, side = lattice.project(coordinates), lattice.n + 1
    keys, repeats = np.unique(projected._numerators(rule) @ side ** np.arange(projected.s), return_counts=True)
    numerators = np.column_stack([keys % side, keys // side][: projected.s])
    return Projection(numerators / lattice.n, repeats, (lattice.s - projected.s) * (rule == "symmetrized"))


def folded(points: Floats, amount: float) -> Floats:
    """The points on their way to the tent rule's, which they reach at `amount` = 1."""
    return (1 - amount) * points + amount * tent(points)


def bin_shares(points: Floats, repeats: Ints, bins: int) -> Floats:
    """The weight in each cell of the unit square, rows along y, as a multiple of an even share."""
    cells = np.minimum((points * bins).astype(np.int64), bins - 1)  # the last cell is closed
    return np.bincount(cells @ [1, bins], repeats, bins * bins).reshape(bins, bins) * (bins**2 / repeats.sum())


def _dual_basis(n: int, first: int, second: int) -> tuple[Vector, Vector]:
    common = math.gcd(first, n)
    period, rise = n // common, common // math.gcd(common, second)
    return (period, 0), (-(rise * second // common) * pow(first // common, -1, period) % period, rise)


def cross_size(k: Vector) -> int:
    return max(1, abs(k[0])) * max(1, abs(k[1]))


def worst_dual_vector(n: int, first: int, second: int) -> Vector:
    """The non-zero dual vector on the smallest hyperbolic cross; its `cross_size` is Zaremba's index.

    Euclid's algorithm on the basis visits every vector that no other beats in both coordinates.
    """
    u, v = _dual_basis(n, first, second)
    visited = [u, v]
    while v[0]:
        steps = u[0] // v[0]
        u, v = v, (u[0] - steps * v[0], u[1] - steps * v[1])
        visited.append(v)
    return min(visited, key=lambda k: (cross_size(k), max(map(abs, k))))


def dual_vectors(n: int, first: int, second: int, radius: int) -> Ints:
    """As `Lattice.dual` for two coordinates, in time proportional to the radius and the result."""
    (period, _), (offset, rise) = _dual_basis(n, first, second)
    rows = np.arange(-(radius // rise), radius // rise + 1)[:, None]
    across = (rows * offset + radius) % period - radius + period * np.arange(2 * radius // period + 1)
    vectors = np.stack(np.broadcast_arrays(across, rows * rise), axis=-1)
    return vectors[across <= radius]


def zaremba_matrix(lattice: Lattice) -> Ints:
    """Zaremba's index of every pair of coordinates; 0 on the diagonal."""
    indices = np.zeros((lattice.s, lattice.s), dtype=np.int64)
    for i, j in zip(*np.triu_indices(lattice.s, 1), strict=True):
        indices[i, j] = indices[j, i] = cross_size(worst_dual_vector(lattice.n, lattice.z[i], lattice.z[j]))
    return indices


def wave(k: Vector, axis: Floats) -> Floats:
    """cos(2πk·x) on a square grid, rows along y."""
    return np.cos(2 * np.pi * (k[0] * axis + k[1] * axis[:, None]))
