"""The view of the worst-case integrand f*: the function of norm 1 on which the rule has its largest error."""

import math
from functools import partial

import numpy as np

from latticelab.error import worst_case_integrand
from latticelab.lattice import Lattice
from latticelab.support import Floats, cached
from latticelab.weights import Weights
from latticelab_dashboard.compute import results
from latticelab_dashboard.compute.remaining_work import placeholder_lattice
from latticelab_dashboard.compute.time_limits import OverBudget, estimated_seconds
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure, View, pair, pair_controls, read_pair, require_pair
from latticelab_dashboard.plotting.mentions import Reading
from latticelab_dashboard.plotting.palette import BACKDROP, PURPLE
from latticelab_dashboard.plotting.plots import Axis, Caption, Image, Layer, Plot, Scale, Series, pixel_span
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements
from latticelab_dashboard.tabs.scatter import axes, dots, projection

# The number of grid intervals along each axis, for a function of one variable and of two.
LINE_STEPS, PLANE_STEPS = 1024, 159


@cached
def _integrand(
    lattice: Lattice, weights: Weights, rule: str, space: str, alpha: float, steps: int, zoom: int
) -> Floats:
    return worst_case_integrand(lattice, weights, rule, space, alpha, np.arange(steps + 1), steps * zoom)


def _caption(error: float, coordinates: tuple[int, ...], s: int, zoom: int) -> Caption:
    restriction, where = "", ""
    if len(coordinates) < s:
        restriction = f" that depend only on {wording.joined([wording.with_subscript('x', j) for j in coordinates])}"
        where = " for such functions"
    note = (
        f"Among all functions with norm 1{restriction}, the plotted function f* has the largest integration error. Its "
        f"integral I(f*) is 0, but its average Q(f*) over the rule’s points is {wording.number(error)}, which is the "
        f"worst-case error{where}."
    )
    if zoom > 1:
        note += " Only the part near the origin is shown."
    return Caption(note, r"Q(f^*)-I(f^*)=e^{\mathrm{wor}}")


def _worst_case(
    problem: Problem, coordinates: tuple[int, ...], steps: int, zoom: int
) -> tuple[Floats, Floats, Caption]:
    """Return f* on a grid from 0 to 1/zoom in each of the coordinates, the rule's points there, and the caption."""
    arguments = problem.weights.project(coordinates), problem.rule, problem.space, problem.alpha
    # If the CBC search is still to run, first check that f* will fit in the time limit. This raises if it will not.
    if estimated_seconds(partial(results.lattice_of, problem)):
        placeholder = placeholder_lattice(problem).project(coordinates)
        estimated_seconds(partial(_integrand, placeholder, *arguments, steps, zoom))
    lattice = results.lattice_of(problem)
    try:
        values = _integrand(lattice.project(coordinates), *arguments, steps, zoom)
    except OverBudget as refusal:
        refusal.remaining = refusal.seconds  # no costly step follows this one
        raise
    error = results.error(lattice.project(coordinates), *arguments)
    points = projection(lattice, coordinates, problem.rule).points
    return values, points[(points * zoom <= 1).all(axis=1)], _caption(error, coordinates, problem.s, zoom)


def draw_on_line(problem: Problem, settings: Settings) -> Plot:
    """Plot the worst-case integrand of one coordinate, with the rule's points on the axis."""
    coordinate, zoom = pair(problem, settings)[:1], math.ceil(problem.n / 128)
    values, points, caption = _worst_case(problem, coordinate, LINE_STEPS, zoom)
    x = np.arange(LINE_STEPS + 1) / (LINE_STEPS * zoom)
    layers = [Series("integrand", x, values, PURPLE.line()), dots(points, problem.rule, height=0)]
    return Plot(axes(coordinate, 1 / zoom)[0], Axis("f*"), layers, caption=caption)


def draw_on_square(problem: Problem, settings: Settings) -> Plot:
    """Plot the worst-case integrand of two coordinates as an image, under the rule's points."""
    require_pair(problem, "A function of two variables")
    coordinates, zoom = pair(problem, settings), math.ceil(math.sqrt(problem.n / 256))
    values, points, caption = _worst_case(problem, coordinates, PLANE_STEPS, zoom)
    span = pixel_span(np.arange(PLANE_STEPS + 1) / (PLANE_STEPS * zoom))
    layers: list[Layer] = [
        Image("integrand", values, span, Scale.around_zero("f*", values, BACKDROP)),
        dots(points, problem.rule, max_size=7),
    ]
    return Plot(*axes(coordinates, 1 / zoom), layers, square=True, caption=caption)


def _read_line(problem: Problem, settings: Settings) -> list[Reading]:
    """Return the settings that the figure in one variable depends on, for a saved figure's footer.

    The generating vector is left out if z_j is coprime to N, because every such z_j gives the same points.
    """
    j = pair(problem, settings)[0]
    is_coprime = not problem.given or math.gcd(problem.given.z[j - 1], problem.n) == 1
    points: Reading = "n" if is_coprime else mentions.lattice
    return ["rule", mentions.space, mentions.weights, points, mentions.named_coordinates([j])]


VIEW = View(
    "worst",
    "Worst-case integrand",
    (
        Figure(
            "worst-plane",
            "The worst-case integrand in two variables",
            draw_on_square,
            reads=(*mentions.WORST_CASE, read_pair),
        ),
        Figure("worst-line", "The worst-case integrand in one variable", draw_on_line, reads=(_read_line,)),
    ),
    pair_controls,
    statement=statements.WORST_CASE,
)
