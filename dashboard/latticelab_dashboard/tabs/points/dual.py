"""The view of the dual lattice in two coordinates, beside the Fourier mode of one chosen frequency.

The dual vectors are the integer vectors k with k·z ≡ 0 (mod N). A hyperbolic cross is a region in which max(1,
|k₁|)·max(1, |k₂|) is at most a given size. The worst dual vector is the non-zero one for which that product is
smallest.
"""

import math

import numpy as np

from latticelab import geometry
from latticelab.lattice import Lattice
from latticelab.support import Floats
from latticelab_dashboard.compute.remaining_work import find_lattices
from latticelab_dashboard.compute.results import lattice_of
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
    require_pair,
)
from latticelab_dashboard.plotting.mentions import Mention, Reading
from latticelab_dashboard.plotting.palette import BACKDROP, PURPLE, RED, RING
from latticelab_dashboard.plotting.plots import Axis, Caption, Image, Layer, Plot, Scale, Series
from latticelab_dashboard.settings.declarations import parse_wave
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements
from latticelab_dashboard.tabs.scatter import MAX_DOTS, axes, dots, projection

# The picture of a Fourier mode has this many pixels along each axis, and shows at most this many periods.
MODE_PIXELS = 192
MAX_PERIODS = 16


def _projected_lattice(problem: Problem, settings: Settings) -> Lattice:
    require_pair(problem, "This picture of the dual lattice")
    return find_lattices(problem)[0].project(pair(problem, settings))


def _is_dual(k: geometry.Vector, lattice: Lattice) -> bool:
    return (k[0] * lattice.z[0] + k[1] * lattice.z[1]) % lattice.n == 0


def _chosen_frequency(lattice: Lattice, settings: Settings) -> geometry.Vector:
    """Return the frequency that the user chose, if it is allowed for this lattice, or else the worst dual vector."""
    k = parse_wave(settings.wave)
    if 0 < max(map(abs, k)) <= lattice.n and (settings.any_wave or _is_dual(k, lattice)):
        return k
    return geometry.worst_dual_vector(lattice.n, *lattice.z)


def _cross_outline(size: int) -> tuple[Floats, Floats]:
    """Return the closed curve on which max(1, |x|)·max(1, |y|) equals `size`."""
    arc = np.geomspace(size, 1, 48)
    x, y = np.r_[size, arc, 0], np.r_[0, arc[::-1], size]
    return np.r_[x, -x[::-1], -x, x[::-1]], np.r_[y, y[::-1], -y, -y[::-1]]


def draw_dual(problem: Problem, settings: Settings) -> Plot:
    """Plot the dual vectors near the origin, and the largest hyperbolic cross that has none but 0 in its interior."""
    lattice = _projected_lattice(problem, settings)
    n, (first, second) = lattice.n, lattice.z
    worst, chosen = geometry.worst_dual_vector(n, first, second), _chosen_frequency(lattice, settings)
    typical_radius = math.ceil(3 * math.sqrt(n / math.gcd(n, first, second)))
    radius, size = max(typical_radius, *map(abs, worst)), geometry.hyperbolic_cross_size(worst)
    vectors = geometry.dual_vectors(n, first, second, radius)
    layers = [
        Series("cross", *_cross_outline(size), RED.line(width=1.6), f"hyperbolic cross of size {size}", guide=True),
        Series("dual", vectors[:, 0], vectors[:, 1], PURPLE.dots(10 if len(vectors) < 200 else 4), "dual lattice"),
        Series("chosen", *chosen, RING, f"k = {wording.vector(chosen)}", guide=True),
    ]
    across, up = (
        Axis("frequency " + wording.with_subscript("k", j), span=(-1.06 * radius, 1.06 * radius), whole=True)
        for j in pair(problem, settings)
    )
    i, j = pair(problem, settings)
    caption = Caption(
        "The dots other than the origin are the frequencies k of the Fourier modes that the plain rule integrates "
        f"wrongly. The red curve is the largest hyperbolic cross (size {size:,}) with no such dot strictly inside. A "
        "large cross is good, because a smooth periodic function consists mainly of modes with low frequencies.",
        rf"\text{{cross: }}\max(1,|k_{{{i}}}|)\cdot\max(1,|k_{{{j}}}|)={size}",
        "Click a dot to see its Fourier mode.",
    )
    return Plot(across, up, layers, square=True, caption=caption)


def tap_dual(problem: Problem, settings: Settings, plot: Plot, x: float, y: float) -> Changes:
    """Choose the non-zero dual vector nearest to a click, or the nearest integer vector if any frequency is allowed."""
    if settings.any_wave:
        return {"wave": [round(x), round(y)]}
    dual = next(series for series in plot.series() if series.name == "dual")
    candidates = [(k1, k2) for k1, k2 in zip(dual.x, dual.y, strict=True) if k1 or k2]
    return {"wave": [int(k) for k in min(candidates, key=lambda k: math.dist(k, (x, y)))]}


def draw_mode(problem: Problem, settings: Settings) -> Plot:
    """Plot the lattice points over the chosen Fourier mode. Zoom in if the mode or the points would be too dense."""
    lattice, coordinates = _projected_lattice(problem, settings), pair(problem, settings)
    k, points = _chosen_frequency(lattice, settings), projection(lattice_of(problem), coordinates, "plain").points
    end = min(1.0, MAX_PERIODS / max(map(abs, k)), 0.7 * math.sqrt(MAX_DOTS / len(points)))
    values = geometry.cosine_mode(k, (np.arange(MODE_PIXELS) + 0.5) * end / MODE_PIXELS)
    inside = points[(points <= end).all(axis=1)]

    note = f"The Fourier mode with frequency k = {wording.vector(k)} has integral 0. "
    if _is_dual(k, lattice):
        note += "The mode equals 1 at every lattice point, so the plain rule returns 1 instead of 0."
    else:
        note += "This k is not in the dual lattice, so the mode’s values cancel and the plain rule returns 0."
    if len(inside) > MAX_DOTS:
        inside = inside[:: len(inside) // MAX_DOTS + 1]
        note += " Only the corner near the origin is shown, with only some of the points in it."
    elif end < 1:
        note += " Only the corner near the origin is shown."

    scale = Scale("cos(2πk·x)", BACKDROP, -1, 1, column="wave")
    layers: list[Layer] = [Image("wave", values, (0, end), scale), dots(inside, "plain")]
    caption = Caption(note, r"f(x)=\cos(2\pi k\cdot x)")
    return Plot(*axes(coordinates, end), layers, square=True, caption=caption)


def _read_frequency(problem: Problem, settings: Settings) -> list[Reading]:
    k = _chosen_frequency(_projected_lattice(problem, settings), settings)
    return [Mention("wave", f"Frequency k = {wording.vector(k)}", f"wave-{k[0]},{k[1]}")]


_READS = (mentions.lattice, read_pair, _read_frequency)

VIEW = View(
    "dual",
    "Dual lattice",
    (
        Figure("dual-lattice", "The dual lattice in two coordinates", draw_dual, tap_dual, reads=_READS),
        Figure("dual-wave", "A Fourier mode and the lattice points", draw_mode, reads=_READS),
    ),
    lambda settings: (*pair_controls(settings), "any_wave") if settings.s > 1 else (),
    ignores=lambda settings: all_but(*lattice_keys(settings)),
    statement=statements.LEMMA_4,
)
