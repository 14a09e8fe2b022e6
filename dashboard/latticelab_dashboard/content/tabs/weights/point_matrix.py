"""The lattice's points in every pair among a few coordinates, each square marked with its pair's weight."""

import itertools
import math
from collections import defaultdict

import numpy as np

from latticelab.files import parse_numbers
from latticelab.support import Floats
from latticelab_dashboard.content.tabs.captions import weights as captions
from latticelab_dashboard.content.tabs.weights import changes
from latticelab_dashboard.figures import results, wording
from latticelab_dashboard.figures.layout import Figure, pair, reading, require_pair
from latticelab_dashboard.figures.palette import GREY, PURPLE, RED, RULE_LOOKS, Look
from latticelab_dashboard.figures.plots import Axis, Labels, Layer, Plot, Series
from latticelab_dashboard.settings.declarations import MAX_CHOSEN
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

# More points than this on the whole grid would run together, so each square then shows a corner of the unit square.
MOST_POINTS = 8000
# A square's side, where the squares are 1 apart. Its weight is written in the gap above it.
SIDE = 0.78
_COLOURS = {"points": RULE_LOOKS["plain"].colour, "same": GREY.colour, "better": PURPLE.colour, "worse": RED.colour}
_SIGNS = {"better": " ▲", "worse": " ▼"}


def chosen_coordinates(problem: Problem, settings: Settings) -> list[int]:
    """Return those typed, or else the chosen pair with others spread from the first to the last."""
    s = problem.s
    typed = sorted({int(j) for j in parse_numbers(settings.coordinates) if j <= s}) if settings.coordinates else []
    if len(typed) > 1:
        return typed
    spread = np.rint(np.geomspace(1, s, MAX_CHOSEN)).astype(int).tolist()
    return sorted(list(dict.fromkeys([*pair(problem, settings), s, *spread, *range(1, s + 1)]))[:MAX_CHOSEN])


def _corner_points(n: int, first: int, second: int, parts: int, most: float) -> Floats:
    """Return the points in the corner of side 1/parts. A line can crowd it, and is then thinned."""
    numerators = np.arange(n, dtype=np.int64)[:, None] * [first, second] % n
    inside = numerators[(numerators * parts < n).all(axis=1)]
    inside = inside[np.argsort(inside[:, 0], kind="stable")]
    return inside[:: len(inside) // round(2 * most) + 1] / n


def _weight_text(problem: Problem, u: tuple[int, int]) -> str:
    exact = problem.weights.exactly(u)
    if exact and not 1e-300 < exact < 1e300:
        return "10" + wording.raised(round(math.log10(exact.numerator) - math.log10(exact.denominator)))
    return captions.short(float(exact))


def _origin(column: int, row: int) -> Floats:
    return np.array([column + 1 - SIDE / 2, row - 0.47])


def _verdict(ratio: float) -> str:
    return "better" if ratio > 1 else "worse" if 0 < ratio < 1 else "same"


def draw(problem: Problem, settings: Settings) -> Plot:
    require_pair(problem, "A pair")
    chosen, lattice = chosen_coordinates(problem, settings), results.lattice_of(problem)
    other, rows = changes.baseline(settings), len(chosen) - 1
    ratios = changes.quality_ratios(problem, other.problem) if other else None
    most = MOST_POINTS / max(rows, 2) ** 2
    parts = math.ceil(math.sqrt(problem.n / most))
    indices, outline = changes.zaremba_matrix(lattice), SIDE * np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])
    frames, marks, clouds, table = list[Layer](), [], defaultdict(list), []
    for (column, i), (row, j) in itertools.combinations(enumerate(chosen), 2):
        points, origin = (
            _corner_points(problem.n, lattice.z[i - 1], lattice.z[j - 1], parts, most),
            _origin(column, row),
        )
        verdict = "points" if ratios is None else _verdict(ratios[i - 1, j - 1])
        clouds[verdict].append(origin + SIDE * parts * points)
        frames.append(Series("frames", *(origin + outline).T, GREY.line(width=0.7), guide=True))
        gap = origin + np.array([SIDE / 2, SIDE + min(0.1, 0.03 * rows)])
        marks.append((*gap.tolist(), _weight_text(problem, (i, j)) + _SIGNS.get(verdict, "")))
        table.append(np.column_stack([np.tile([i, j], (len(points), 1)), points]))
    size = float(np.clip(130 * parts / rows / math.sqrt(problem.n), 1.3, 7))
    dots = [
        Series(name, *np.vstack(clouds[name]).T, Look(colour, "circle", None, size), guide=True)
        for name, colour in _COLOURS.items()
        if name in clouds
    ]
    names, span, found = [wording.indexed("x", j) for j in chosen], (0.5, rows + 0.5), np.vstack(table)
    worst = min(itertools.combinations(chosen, 2), key=lambda u: indices[u[0] - 1, u[1] - 1])
    return Plot(
        Axis("", span=span, whole=True, names=names[:-1]),
        Axis("", span=span, whole=True, names=names[1:]),
        [*frames, *dots, Labels.at("weights", marks, size=0.78 if rows > 3 else 0.95)],
        square=True,
        caption=captions.point_matrix(
            worst, int(indices[worst[0] - 1, worst[1] - 1]), rows, parts, other and other.name
        ),
        numbers={"i": found[:, 0].astype(int), "j": found[:, 1].astype(int), "xᵢ": found[:, 2], "xⱼ": found[:, 3]},
    )


FIGURE = Figure(
    "point-matrix",
    "The pairs’ points",
    draw,
    width=1.2,
    inputs=reading(*changes.KEYS, "coordinates"),
    looks_back=True,
)
