"""The view in which the user shifts the lattice modulo 1, beside the tent transformation of the shifted points.

Δ is the shift. A point has wrapped around if adding Δ took it out of the unit square.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from latticelab import geometry
from latticelab.support import cached
from latticelab_dashboard.compute.remaining_work import find_lattices
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import (
    Changes,
    Figure,
    View,
    all_but,
    lattice_keys,
    pair,
    pair_controls,
    read_pair,
)
from latticelab_dashboard.plotting.mentions import Reading
from latticelab_dashboard.plotting.palette import GUIDE, RING
from latticelab_dashboard.plotting.plots import Caption, Plot, Series
from latticelab_dashboard.settings.declarations import MAX_SHIFT
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements
from latticelab_dashboard.tabs.scatter import projection, projection_plot

shifted_projection = cached(geometry.shifted_projection)


def _shift_keys(s: int) -> tuple[str, ...]:
    """Return the settings that hold the shift along each axis of the plot."""
    return ("shift_across", "shift_up")[:s]


def _shift(problem: Problem, settings: Settings) -> tuple[float, ...]:
    return tuple(getattr(settings, key) for key in _shift_keys(problem.s))


def _shifted(problem: Problem, settings: Settings) -> geometry.ShiftedProjection:
    [lattice] = find_lattices(problem)
    return shifted_projection(lattice, pair(problem, settings), _shift(problem, settings))


def _subset(dots: Series, chosen: NDArray[np.bool_]) -> Series:
    """Return the chosen markers with their multiplicities. The points of a lattice all have the same marker size."""
    return replace(dots, x=dots.x[chosen], y=dots.y[chosen], detail=np.asarray(dots.detail)[chosen], scales=None)


def draw_shifted(problem: Problem, settings: Settings) -> Plot:
    """Plot the shifted lattice, with hollow markers for the points that have wrapped around, and a ring at Δ."""
    shifted, shift = _shifted(problem, settings), _shift(problem, settings)
    points, has_wrapped = shifted.plain.points, shifted.has_wrapped
    text = ", ".join(f"{component:g}" for component in shift)
    caption = Caption(
        f"Every lattice point has been moved by the shift Δ = {f'({text})' if problem.s > 1 else text}. A point that "
        "leaves the square re-enters on the opposite side. This happens to "
        f"{has_wrapped.sum():,} of the {len(points):,} points of this projection.",
        r"P_\Delta=\{\,\{x+\Delta\}\ :\ x\in P\,\}",
    )
    plot = projection_plot(shifted.plain, pair(problem, settings), "plain", caption)
    layers = list(plot.layers)
    if isinstance(every := layers[0], Series):
        wrapped = replace(every, name="wrapped", label="wrapped around", look=replace(every.look, hollow=True))
        layers = [_subset(replace(every, label="shifted"), ~has_wrapped), _subset(wrapped, has_wrapped)]
    # The dotted lines are the images of the square's edges, so they separate the points that have wrapped around.
    layers.append(Series("edge across", shift[0], [0, 1], GUIDE, guide=True))
    if problem.s > 1:
        layers.append(Series("edge up", [0, 1], shift[1], GUIDE, guide=True))
    layers.append(Series("shift", shift[0], shift[1] if problem.s > 1 else 0.5, RING, "Δ", guide=True))
    caption = plot.caption._replace(invitation="Drag the ring to change Δ.")
    return replace(plot, layers=layers, follower="shift", caption=caption)


def move_shift(problem: Problem, settings: Settings, plot: Plot, x: float, y: float) -> Changes:
    """Return the settings that move the shift to the pointer at (x, y), rounded to the steps of the sliders."""
    position = zip(_shift_keys(problem.s), (x, y), strict=False)
    return {key: round(min(max(value, 0), MAX_SHIFT), 2) for key, value in position}


def draw_folded(problem: Problem, settings: Settings) -> Plot:
    """Plot the tent transformation of the shifted lattice."""
    [lattice], coordinates = find_lattices(problem), pair(problem, settings)
    folded, unshifted = _shifted(problem, settings).tent, projection(lattice, coordinates, "tent")
    caption = Caption(
        "The tent transformation φ is applied to the shifted points. This projection has "
        f"{wording.counted(len(folded.points), 'distinct point')}, and without a shift it has "
        f"{len(unshifted.points):,}.",
        r"P^\phi_\Delta=\{\phi(\{x+\Delta\})\ :\ x\in P\}",
        "The worst-case error shown above the figures is computed without the shift.",
    )
    return projection_plot(folded, coordinates, "tent", caption)


def _read_shift(problem: Problem, settings: Settings) -> list[Reading]:
    return [*_shift_keys(problem.s)]


_READS = (mentions.lattice, read_pair, _read_shift)

VIEW = View(
    "shift",
    "Shift",
    (
        Figure("shifted-points", "The shifted lattice", draw_shifted, move_shift, reads=_READS),
        Figure("shifted-tent-points", "Its tent transformation", draw_folded, reads=_READS),
    ),
    lambda settings: (*pair_controls(settings), *_shift_keys(settings.s)),
    ignores=lambda settings: all_but(*lattice_keys(settings)),
    statement=statements.RANDOM_SHIFTS,
)
