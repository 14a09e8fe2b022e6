"""Shifts modulo 1 without rounding.

Points lie on the multiples of 2⁻⁵¹ and shifts half-way between them. Their sums are exact in float64, and are never a
multiple of 1/2, so that neither a shifted point nor its tent transform has a coordinate of 0 or 1.
"""

import numpy as np

from latticelab.support import Floats, Ints

_CELLS = 2.0**51


def on_grid(points: Floats) -> Floats:
    return np.rint(points * _CELLS) / _CELLS


def shifted(points: Floats, shift: Floats, tent: bool = False, signs: Ints | int = 1) -> Floats:
    """{points + signs·shift} for points of the unit cube on the grid, or its tent transform."""
    moved = points + signs * (on_grid(shift) % 1 + 0.5 / _CELLS)
    moved -= np.rint(moved) if tent else np.floor(moved)
    if tent:
        np.abs(moved, out=moved)
        moved *= 2
    return moved
