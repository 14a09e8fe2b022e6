"""The Points tab: the three point sets, the dual lattice, and the choices that CBC had."""

import math

import numpy as np

from latticelab import geometry, search
from latticelab.error import cbc_criterion
from latticelab.files import parse_numbers
from latticelab.support import Floats, Ints, cached
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.layout import Changes, Figure, Tab, View, pair, pair_controls, require_pair
from latticelab_dashboard.figures.palette import BACKDROP, GREY, PURPLE, RED, RING
from latticelab_dashboard.figures.plots import Action, Axis, Caption, Image, Layer, Plot, Scale, Series
from latticelab_dashboard.model.problem import Problem
from latticelab_dashboard.model.results import lattice_of
from latticelab_dashboard.model.settings import Settings
from latticelab_dashboard.tabs.scatter import MAX_DOTS, axes, dots, point_plot, projection

WAVE_PIXELS = 192
MAX_CRESTS = 16
MAX_CANDIDATES = 2048

landscape = cached(search.landscape)


def draw_plain(problem: Problem, settings: Settings) -> Plot:
    note = f"The {problem.n:,} multiples of z/N, wrapped into the unit cube. Folded, they become the tent rule."
    if settings.fold:
        note = f"The {problem.n:,} lattice points, folded {settings.fold:.0%} of the way to the tent rule."
    return point_plot(
        lattice_of(problem), pair(problem, settings), "plain", note, r"x_n=\{nz/N\},\quad 0\le n<N", settings.fold
    )


def draw_tent(problem: Problem, settings: Settings) -> Plot:
    distinct = len(projection(lattice_of(problem), pair(problem, settings), "tent").points)
    note = f"x and 1 − x fold onto each other, so {distinct:,} different points are left here."
    return point_plot(lattice_of(problem), pair(problem, settings), "tent", note, r"\phi(x)=1-|2x-1|")


def draw_symmetrized(problem: Problem, settings: Settings) -> Plot:
    distinct = wording.count(lattice_of(problem).count("symmetrized", distinct=True))
    note = f"Every coordinate is reflected or not, in 2{wording.raised(problem.s)} ways: "
    note += f"{distinct} different points in all."
    return point_plot(
        lattice_of(problem), pair(problem, settings), "symmetrized", note, r"x_j\to x_j\ \text{ or }\ 1-x_j"
    )


def _plane(problem: Problem, settings: Settings) -> tuple[int, int, int]:
    require_pair(problem, "This picture of the dual lattice")
    first, second = lattice_of(problem).project(pair(problem, settings)).z
    return problem.n, first, second


def _chosen_wave(problem: Problem, settings: Settings) -> geometry.Vector:
    """The one clicked last, while it is still in the dual lattice; otherwise the worst."""
    n, first, second = _plane(problem, settings)
    k1, k2 = map(int, parse_numbers(settings.wave or "0, 0"))
    if 0 < max(abs(k1), abs(k2)) <= n and (k1 * first + k2 * second) % n == 0:
        return k1, k2
    return geometry.worst_dual_vector(n, first, second)


def _cross_outline(size: int) -> tuple[Floats, Floats]:
    arc = np.geomspace(size, 1, 48)
    x, y = np.r_[size, arc, 0], np.r_[0, arc[::-1], size]
    return np.r_[x, -x[::-1], -x, x[::-1]], np.r_[y, y[::-1], -y, -y[::-1]]


def draw_dual(problem: Problem, settings: Settings) -> Plot:
    n, first, second = _plane(problem, settings)
    worst, chosen = geometry.worst_dual_vector(n, first, second), _chosen_wave(problem, settings)
    typical = math.ceil(3 * math.sqrt(n / math.gcd(n, first, second)))
    radius, index = max(typical, *map(abs, worst)), geometry.cross_size(worst)
    vectors = geometry.dual_vectors(n, first, second, radius)
    layers = [
        Series("cross", *_cross_outline(index), RED.line(width=1.6), f"hyperbolic cross of size {index}", guide=True),
        Series("dual", vectors[:, 0], vectors[:, 1], PURPLE.dots(10 if len(vectors) < 200 else 4), "dual lattice"),
        Series("chosen", *chosen, RING, f"k = {wording.vector(chosen)}", guide=True),
    ]
    across, up = (
        Axis(wording.indexed("k", j), span=(-1.06 * radius, 1.06 * radius), whole=True) for j in pair(problem, settings)
    )
    note = f"No dual point but 0 lies inside the cross of size {index}; the larger it is, the better the lattice."
    formula = r"k\cdot z\equiv0\ (\mathrm{mod}\ N),\qquad\max(1,|k_i|)\max(1,|k_j|)=\rho"
    return Plot(across, up, layers, square=True, caption=Caption(note + " Click a point.", formula))


def tap_dual(problem: Problem, settings: Settings, plot: Plot, x: float, y: float) -> Changes:
    dual = next(series for series in plot.series() if series.name == "dual")
    candidates = [(k1, k2) for k1, k2 in zip(dual.x, dual.y, strict=True) if k1 or k2]
    return {"wave": [int(k) for k in min(candidates, key=lambda k: math.dist(k, (x, y)))]}


def draw_wave(problem: Problem, settings: Settings) -> Plot:
    k, points = (
        _chosen_wave(problem, settings),
        projection(lattice_of(problem), pair(problem, settings), "plain").points,
    )
    end = min(1.0, MAX_CRESTS / max(map(abs, k)), 0.7 * math.sqrt(MAX_DOTS / len(points)))
    values = geometry.wave(k, (np.arange(WAVE_PIXELS) + 0.5) * end / WAVE_PIXELS)
    inside = points[(points <= end).all(axis=1)]
    note = f"The wave k = {wording.vector(k)} has integral 0, but the plain rule meets only its crests and answers 1."
    if len(inside) > MAX_DOTS:
        inside, note = inside[:: len(inside) // MAX_DOTS + 1], note + " The points overlap, and are thinned."
    layers: list[Layer] = [Image("wave", values, (0, end), Scale("wave", BACKDROP, -1, 1)), dots(inside, "plain")]
    note += " Only a corner is shown, to keep the crests apart." * (end < 1)
    return Plot(*axes(pair(problem, settings), end), layers, square=True, caption=Caption(note, r"\cos(2\pi k\cdot x)"))


def _component(problem: Problem, settings: Settings) -> int:
    return min(settings.component, problem.s)


def _thinned(values: Floats) -> Ints:
    """The best and the worst of each run of candidates, if there are too many to draw."""
    if len(values) <= MAX_CANDIDATES:
        return np.arange(len(values))
    runs = np.array_split(np.arange(len(values)), MAX_CANDIDATES // 2)
    return np.unique([run[pick(values[run])] for run in runs for pick in (np.argmin, np.argmax)])


def draw_landscape(problem: Problem, settings: Settings) -> Plot:
    lattice, j = lattice_of(problem), _component(problem, settings)
    candidates, values, best = landscape(lattice, problem.weights, problem.rule, problem.alpha, j)
    used, shown, name = min(lattice.z[j - 1], problem.n - lattice.z[j - 1]), _thinned(values), wording.indexed("z", j)
    layers = [
        Series("candidates", candidates[shown], values[shown], GREY.dots(7 if len(shown) < 300 else 3), "candidates"),
        Series("best", best, values[candidates == best], PURPLE.dots(12), f"CBC’s choice, {best}"),
        Series("used", candidates[candidates == used], values[candidates == used], RING, f"in use, {lattice.z[j - 1]}"),
    ]
    spread = values.max() / values.min() if values.min() > 1e-300 * values.max() else None
    note = f"Each {name} prime to N, up to N/2, with the earlier components fixed. "
    if spread == 1:
        note += "Here they all tie, and CBC takes the smallest. "
    elif spread:
        note += f"The worst is {wording.number(spread)} times the best. "
    note += f"Of {len(values):,}, only the best and worst of each run are drawn. " * (len(shown) < len(values))
    smoothness = cbc_criterion(problem.rule, problem.alpha).alpha
    return Plot(
        Axis(f"candidate for {name}", whole=True),
        Axis("criterion", log=True),
        layers,
        caption=Caption(
            note + "Click one to use it.",
            rf"e_{{\mathrm{{kor}}}}^2=\sum_{{0\ne k\in P^\perp}}w_{{u(k)}}"
            rf"\prod_{{k_j\ne0}}|k_j|^{{-{2 * smoothness:g}}}",
        ),
        actions=[Action("Back to CBC’s vector", {"source": "cbc"})] * (problem.given is not None),
    )


def tap_landscape(problem: Problem, settings: Settings, plot: Plot, x: float, y: float) -> Changes:
    candidates, ((left, right), (low, high)) = next(plot.series()), plot.spans
    heights = (np.log(candidates.y) - math.log(y)) / (math.log(high) - math.log(low))
    nearest = np.hypot(2 * (candidates.x - x) / (right - left), heights).argmin()  # the plot is about 2:1
    z = list(lattice_of(problem).z)
    z[_component(problem, settings) - 1] = int(candidates.x[nearest])
    return {"source": "typed", "z": z}


def draw_step(problem: Problem, settings: Settings) -> Plot:
    lattice, j = lattice_of(problem), _component(problem, settings)
    note = f"What {wording.indexed('z', j)} = {lattice.z[j - 1]} gives. A poor choice puts the points on a few lines."
    return point_plot(lattice, (1, j) if j > 1 else (1,), "plain", note, r"(\{nz_1/N\},\ \{nz_j/N\})")


TAB = Tab(
    "points",
    "Points",
    (
        View(
            "rules",
            "Three rules",
            (
                Figure("plain-points", "The plain lattice", draw_plain),
                Figure("tent-points", "Tent-transformed", draw_tent),
                Figure("symmetrized-points", "Symmetrized", draw_symmetrized),
            ),
            lambda settings: (*pair_controls(settings), "fold"),
        ),
        View(
            "dual",
            "Dual lattice",
            (
                Figure("dual-lattice", "The frequencies that fool the rule", draw_dual, tap_dual),
                Figure("dual-wave", "A wave mistaken for a constant", draw_wave),
            ),
            pair_controls,
        ),
        View(
            "search",
            "CBC search",
            (
                Figure("landscape", "What CBC chooses from", draw_landscape, tap_landscape, width=1.8),
                Figure("search-points", "The choice in use", draw_step),
            ),
            ("component",),
        ),
    ),
)
