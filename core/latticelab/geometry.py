"""Two-dimensional projections of a lattice: their points, their dual lattices and their Zaremba indices.

The figures use the projected points for scatter plots and histograms.

The dual lattice consists of the integer vectors k with k₁z₁ + k₂z₂ ≡ 0 (mod N). In this module, the arguments `first`
and `second` are z₁ and z₂. The Zaremba index is found with the Euclidean algorithm, in O(log N) steps. See "The dual
lattice" in docs/mathematics.md.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from latticelab.lattice import Lattice
from latticelab.rules import rule_named, tent
from latticelab.support import Floats, Ints

Vector = tuple[int, int]


class Projection(NamedTuple):
    """The distinct points of a projection, one in each row. Point i has the multiplicity repeats[i]·2^doublings."""

    points: Floats
    repeats: Ints
    doublings: int


def projection(lattice: Lattice, coordinates: tuple[int, ...], rule: str) -> Projection:
    """Project the rule's points onto one or two coordinates, which are numbered from 1.

    Reflecting any other coordinate only repeats the projected points, so those reflections are counted, not computed.
    """
    projected, side = lattice.project(coordinates), lattice.n + 1
    keys, repeats = np.unique(projected.numerators(rule) @ side ** np.arange(projected.s), return_counts=True)
    numerators = np.column_stack([keys % side, keys // side][: projected.s])
    return Projection(numerators / lattice.n, repeats, rule_named(rule).doublings(lattice.s - projected.s))


class ShiftedProjection(NamedTuple):
    """A projection of a lattice that has been shifted modulo 1, before and after the tent transformation."""

    plain: Projection
    has_wrapped: NDArray[np.bool_]  # for each point of `plain`, whether the shift took it out of the unit square
    tent: Projection


def shifted_projection(lattice: Lattice, coordinates: tuple[int, ...], shift: tuple[float, ...]) -> ShiftedProjection:
    """Project the lattice onto one or two coordinates, and add a shift from [0, 1) to each, modulo 1.

    Each shift counts as the decimal number that it prints as, so 0.1 is 1/10. Integer arithmetic then decides exactly
    which points wrap around, and which points the tent transformation merges.
    """
    n, (points, repeats, _) = lattice.n, projection(lattice, coordinates, "plain")
    steps = [n * Fraction(str(component)) for component in shift]
    moved = np.rint(points * n).astype(np.int64) + [math.floor(step) for step in steps]
    cells = moved % n
    shifted = (cells + [float(step % 1) for step in steps]) / n
    # The tent transformation merges x with 1 − x. In units of 1/N, the mirror image of a shifted point is another
    # shifted point only if twice the shift is an integer.
    keys = np.zeros(len(cells), dtype=np.int64)
    for column, step in zip(cells.T, steps, strict=True):
        twice_offset = 2 * (step % 1)
        mirrored = n - int(twice_offset) - column if twice_offset.denominator == 1 else column
        keys = keys * n + np.minimum(column, mirrored)
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    folded = Projection(tent(shifted[first]), np.bincount(group, repeats).astype(np.int64), 0)
    return ShiftedProjection(Projection(shifted, repeats, 0), moved.max(axis=1) >= n, folded)


def towards_tent(points: Floats, amount: float) -> Floats:
    """Interpolate linearly between the points (at `amount` = 0) and their tent transforms (at `amount` = 1)."""
    return (1 - amount) * points + amount * tent(points)


def relative_histogram(points: Floats, repeats: Ints, bins: int) -> Floats:
    """Return a histogram of the points on a bins × bins grid, scaled so that a uniform distribution gives 1.

    Point i is counted repeats[i] times. The row index selects x₂, and the column index x₁.
    """
    cells = np.minimum((points * bins).astype(np.int64), bins - 1)  # a coordinate of 1 belongs to the last cell
    return np.bincount(cells @ [1, bins], repeats, bins * bins).reshape(bins, bins) * (bins**2 / repeats.sum())


def _dual_basis(n: int, first: int, second: int) -> tuple[Vector, Vector]:
    """Return a triangular basis (period, 0), (offset, rise) of the dual lattice: its Hermite normal form."""
    common = math.gcd(first, n)
    period, rise = n // common, common // math.gcd(common, second)
    return (period, 0), (-(rise * second // common) * pow(first // common, -1, period) % period, rise)


def hyperbolic_cross_size(k: Vector) -> int:
    """Return max(1, |k₁|)·max(1, |k₂|), the size of the smallest hyperbolic cross that contains k."""
    return max(1, abs(k[0])) * max(1, abs(k[1]))


def worst_dual_vector(n: int, first: int, second: int) -> Vector:
    """Return a non-zero dual vector with the smallest `hyperbolic_cross_size`. That size is the Zaremba index.

    The minimum is attained at a vector for which no other non-zero dual vector is smaller in both coordinates. The
    Euclidean algorithm, applied to the basis, visits all such vectors up to sign.
    """
    u, v = _dual_basis(n, first, second)
    visited = [u, v]
    while v[0]:
        steps = u[0] // v[0]
        u, v = v, (u[0] - steps * v[0], u[1] - steps * v[1])
        visited.append(v)
    return min(visited, key=lambda k: (hyperbolic_cross_size(k), max(map(abs, k))))


def dual_vectors(n: int, first: int, second: int, radius: int) -> Ints:
    """Return the dual vectors with |k₁|, |k₂| ≤ radius, one in each row.

    Unlike `Lattice.dual`, this takes time proportional to the radius plus the number of vectors found.
    """
    (period, _), (offset, rise) = _dual_basis(n, first, second)
    rows = np.arange(-(radius // rise), radius // rise + 1)[:, None]
    across = (rows * offset + radius) % period - radius + period * np.arange(2 * radius // period + 1)
    vectors = np.stack(np.broadcast_arrays(across, rows * rise), axis=-1)
    return vectors[across <= radius]


def zaremba_matrix(lattice: Lattice) -> Ints:
    """Return the matrix of the Zaremba indices of all pairs of coordinates, with 0 on the diagonal."""
    indices = np.zeros((lattice.s, lattice.s), dtype=np.int64)
    for i, j in zip(*np.triu_indices(lattice.s, 1), strict=True):
        indices[i, j] = indices[j, i] = hyperbolic_cross_size(worst_dual_vector(lattice.n, lattice.z[i], lattice.z[j]))
    return indices


def cosine_mode(k: Vector, axis: Floats) -> Floats:
    """Return cos(2πk·x) on the grid `axis` × `axis`. The row index selects x₂, and the column index x₁."""
    return np.cos(2 * np.pi * (k[0] * axis + k[1] * axis[:, None]))
