"""A rule's points in one or two coordinates, with their multiplicity."""

from typing import NamedTuple

import numpy as np

from latticelab.lattice import Lattice
from latticelab.spaces import tent
from latticelab.support import Floats, Ints


class Projection(NamedTuple):
    points: Floats  # distinct, one a row
    repeats: Ints  # the multiplicity is repeats · 2^doublings
    doublings: int


def projection(lattice: Lattice, coordinates: tuple[int, ...], rule: str) -> Projection:
    """The rule's points in one or two coordinates. Reflections of the others only repeat them."""
    projected, side = lattice.project(coordinates), lattice.n + 1
    keys, repeats = np.unique(projected.numerators(rule) @ side ** np.arange(projected.s), return_counts=True)
    numerators = np.column_stack([keys % side, keys // side][: projected.s])
    return Projection(numerators / lattice.n, repeats, (lattice.s - projected.s) * (rule == "symmetrized"))


def folded(points: Floats, amount: float) -> Floats:
    """The points on their way to the tent rule's, which they reach at `amount` = 1."""
    return (1 - amount) * points + amount * tent(points)


def bin_shares(points: Floats, repeats: Ints, bins: int) -> Floats:
    """The weight in each cell of the unit square, rows along y, as a multiple of an even share."""
    cells = np.minimum((points * bins).astype(np.int64), bins - 1)  # the last cell is closed
    return np.bincount(cells @ [1, bins], repeats, bins * bins).reshape(bins, bins) * (bins**2 / repeats.sum())
