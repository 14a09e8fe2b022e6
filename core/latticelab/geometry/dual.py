"""The dual lattice of two coordinates: the waves that the rule takes for a constant."""

import math

import numpy as np

from latticelab.lattice import Lattice
from latticelab.support import Floats, Ints

Vector = tuple[int, int]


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
