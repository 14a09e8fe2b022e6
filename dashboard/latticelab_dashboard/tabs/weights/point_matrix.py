"""The figure of the lattice's projections onto all pairs among a few coordinates, each labelled with its weight.

Each projection is drawn in a square. The Zaremba index measures the quality of a two-dimensional projection, and a
larger index is better. The baseline is what the current lattice is compared with: saved settings (a pin), or those
before the last change.
"""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from latticelab.files import parse_numbers
from latticelab.support import Floats
from latticelab_dashboard.compute import results
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure, pair, require_pair
from latticelab_dashboard.plotting.mentions import Reading
from latticelab_dashboard.plotting.palette import GREY, PURPLE, RED, RULE_LOOKS, Look
from latticelab_dashboard.plotting.plots import Caption, Labels, Layer, Plot, Series, cell_axis
from latticelab_dashboard.settings.declarations import MAX_CHOSEN
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.reshaping import coordinate_weights
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.weights import changes
from latticelab_dashboard.tabs.weights.common import PROJECTION_FORMULA, short_weight

# More points than this in the whole figure would overlap, so each square then shows only a corner of the unit square.
MAX_POINTS = 8000
# The side of a square, if the centres of the squares are 1 apart. The pair's weight is written in the gap above.
SIDE = 0.78
_COLOURS = {"points": RULE_LOOKS["plain"].colour, "same": GREY.colour, "better": PURPLE.colour, "worse": RED.colour}
_OUTLINE = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])
_SIGNS = {"better": " ▲", "worse": " ▼"}


def chosen_coordinates(problem: Problem, settings: Settings) -> list[int]:
    """Return the coordinates to show: the typed ones, or else the selected pair and others by the rank of γ_j.

    The ranks are spread from the largest weight to the smallest. If the weights are not in decreasing order, the three
    largest are always included.
    """
    s = problem.s
    typed = sorted({int(j) for j in parse_numbers(settings.coordinates) if j <= s}) if settings.coordinates else []
    if len(typed) > 1:
        return typed
    weights = coordinate_weights(problem)
    ranked = sorted(range(1, s + 1), key=lambda j: -weights[j - 1])
    heaviest = [] if ranked == sorted(ranked) else ranked[:3]
    spread = [ranked[round(rank) - 1] for rank in np.geomspace(1, s, MAX_CHOSEN)]
    return sorted(list(dict.fromkeys([*pair(problem, settings), *heaviest, ranked[-1], *spread, *ranked]))[:MAX_CHOSEN])


def _corner_points(n: int, first: int, second: int, zoom: int, most: float) -> Floats:
    """Return the points with the components (first, second) of z that lie in the corner of side 1/zoom.

    A bad projection can put far more than `most` points in the corner. Only an evenly spaced subset is then returned.
    """
    numerators = np.arange(n, dtype=np.int64)[:, None] * [first, second] % n
    inside = numerators[(numerators * zoom < n).all(axis=1)]
    inside = inside[np.argsort(inside[:, 0], kind="stable")]
    return inside[:: len(inside) // round(2 * most) + 1] / n


def _weight_text(problem: Problem, u: tuple[int, int]) -> str:
    exact = problem.weights.exactly(u)
    if exact and not 1e-300 < exact < 1e300:
        return "10" + wording.superscript(round(math.log10(exact.numerator) - math.log10(exact.denominator)))
    return short_weight(float(exact))


class Square(NamedTuple):
    """The projection onto one pair of coordinates, and its position in the figure."""

    pair: tuple[int, int]
    origin: Floats  # its lower left corner in the plot
    points: Floats  # in the unit square
    verdict: str  # a key of _COLOURS


def _verdict(ratio: float) -> str:
    """Return "better", "worse" or "same" for a Zaremba index divided by the baseline's, to choose a colour.

    A ratio of 0 means that there is no baseline, and gives "points".
    """
    return "points" if not ratio else "better" if ratio > 1 else "worse" if ratio < 1 else "same"


def _squares(problem: Problem, chosen: list[int], zoom: int, other: changes.Baseline | None) -> Iterator[Square]:
    z, ratios = results.lattice_of(problem).z, changes.zaremba_ratios(problem, other.problem) if other else None
    for (column, i), (row, j) in itertools.combinations(enumerate(chosen), 2):
        points = _corner_points(problem.n, z[i - 1], z[j - 1], zoom, _points_per_square(chosen))
        verdict = _verdict(0 if ratios is None else ratios[i - 1, j - 1])
        yield Square((i, j), np.array([column + 1 - SIDE / 2, row - 0.47]), points, verdict)


def _points_per_square(chosen: list[int]) -> float:
    """Return the number of points that one square can show without overlap."""
    return MAX_POINTS / max(len(chosen) - 1, 2) ** 2


def _layers(problem: Problem, squares: list[Square], rows: int, zoom: int) -> Iterator[Layer]:
    for square in squares:
        x, y = (square.origin + SIDE * _OUTLINE).T
        yield Series("frames", x, y, GREY.line(width=0.7), guide=True)
    size = float(np.clip(130 * zoom / rows / math.sqrt(problem.n), 1.5, 7))
    for verdict, colour in _COLOURS.items():
        if clouds := [each.origin + SIDE * zoom * each.points for each in squares if each.verdict == verdict]:
            x, y = np.vstack(clouds).T
            yield Series(verdict, x, y, Look(colour).dots(size), guide=True)
    x, y = np.transpose([square.origin for square in squares]) + np.array([[SIDE / 2], [SIDE + min(0.1, 0.03 * rows)]])
    texts = [_weight_text(problem, square.pair) + _SIGNS.get(square.verdict, "") for square in squares]
    yield Labels("weights", x.tolist(), y.tolist(), texts, size=0.78 if rows > 3 else 0.95)


def _caption(indices: dict[tuple[int, int], int], zoom: int, other: changes.Baseline | None) -> Caption:
    """Describe the squares, and name the least uniform one. `indices` has the Zaremba index of each pair shown."""
    shown = f"the corner [0, 1/{zoom}]² of the" if zoom > 1 else "the"
    note = f"Each square shows {shown} lattice’s projection onto two coordinates, with the pair’s weight above it."
    if other:
        note += f" ▲ marks a projection that is more uniform than {other.phrase}, and ▼ a less uniform one."
    if len(indices) > 1:
        worst = min(indices, key=indices.__getitem__)
        names = ", ".join(wording.with_subscript("x", j) for j in worst)
        note += f" The smallest Zaremba index here is ρ = {indices[worst]}, for ({names})."
    return Caption(note, PROJECTION_FORMULA)


def draw(problem: Problem, settings: Settings) -> Plot:
    """Draw the projections in a triangular grid, coloured by whether each is better or worse than the baseline's."""
    require_pair(problem, "A projection onto a pair")
    chosen, other = chosen_coordinates(problem, settings), changes.baseline(settings)
    rows, zoom = len(chosen) - 1, math.ceil(math.sqrt(problem.n / _points_per_square(chosen)))
    indices = changes.zaremba_matrix(changes.lattices(problem, other)[0])
    squares = list(_squares(problem, chosen, zoom, other))
    pairs = np.repeat([square.pair for square in squares], [len(square.points) for square in squares], axis=0)
    points, names = np.vstack([square.points for square in squares]), [wording.with_subscript("x", j) for j in chosen]
    return Plot(
        cell_axis("", rows)._replace(names=names[:-1]),
        cell_axis("", rows)._replace(names=names[1:]),
        list(_layers(problem, squares, rows, zoom)),
        square=True,
        caption=_caption({(i, j): int(indices[i - 1, j - 1]) for (i, j), *_ in squares}, zoom, other),
        numbers={"i": pairs[:, 0], "j": pairs[:, 1], "xᵢ": points[:, 0], "xⱼ": points[:, 1]},
    )


def _read_coordinates(problem: Problem, settings: Settings) -> list[Reading]:
    return [mentions.named_coordinates(chosen_coordinates(problem, settings))]


FIGURE = Figure(
    "point-matrix",
    "Projections",
    draw,
    width=1.2,
    looks_back=True,
    reads=(mentions.lattice, mentions.weights, _read_coordinates, changes.read_baseline),
)
