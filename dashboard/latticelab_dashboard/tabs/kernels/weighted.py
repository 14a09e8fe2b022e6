"""The view of the weighted kernel over a pair of coordinates i and j, and of the three terms of which it consists.

Write k for the kernel of one variable minus 1. Its integral over x is 0, so integrating K(x, y) over the other s − 2
coordinates of x removes every term that involves one of them. What remains is::

    K − 1 = γ_i·k(x_i, y_i) + γ_j·k(x_j, y_j) + γ_ij·k(x_i, y_i)·k(x_j, y_j)

The reference weight is the weight for which the colour scale is made. A direction is the horizontal or the vertical
axis.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from latticelab.rules import RULES
from latticelab.spaces import centred_kernel
from latticelab.support import Floats
from latticelab.weights import GeneralWeights, PODWeights
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import (
    Changes,
    Clause,
    Draw,
    Figure,
    Statement,
    View,
    pair,
    pair_controls,
    read_pair,
    require_pair,
)
from latticelab_dashboard.plotting.mentions import Mention, Reading
from latticelab_dashboard.plotting.palette import DIVERGING_SQUARE_ROOT, LIGHT_INK, TEAL, Look
from latticelab_dashboard.plotting.plots import Action, Caption, Image, Layer, Plot, Scale, Series, pixel_span
from latticelab_dashboard.plotting.rule_styles import RULE_STYLES
from latticelab_dashboard.settings import reshaping
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.kernels.kernel import applied_rule, ignored_settings, read_transformation
from latticelab_dashboard.tabs.scatter import axes

GRID = np.arange(101) / 100
ACROSS, UP = 0, 1
# The largest distance of a term's graph from its zero line, as a fraction of the square's side.
GRAPH_HEIGHT = 0.42
# A white edge keeps the graph and the dot visible on the darkest colours of the image.
_HALO = Look(LIGHT_INK)


class PairKernel(NamedTuple):
    """The weights and the one-dimensional kernel values from which the three terms are computed.

    If s = 1, the second slice and two of the weights are 0.
    """

    coordinates: tuple[int, ...]
    y: tuple[float, float]
    slices: Floats  # k(·, y_i) and k(·, y_j) on the GRID
    weights: Floats  # γ_i, γ_j and γ_ij

    @property
    def reference_weight(self) -> float:
        """The weight for which the colour scale is made: 1, or a power of 1/100 if all terms would be invisible."""
        largest = float(self.weights.max())
        return 100.0 ** math.ceil(math.log10(largest) / 2) if 0 < largest < 0.01 else 1.0

    def term_limits(self) -> Floats:
        """Return the largest absolute value of each term, with its weight raised to at least the reference weight."""
        across, up = np.abs(self.slices).max(axis=1)
        return np.maximum(self.weights, self.reference_weight) * np.array([across, up, across * up])

    def scale(self) -> Scale:
        """Return the colour scale of all four figures.

        A scale that was fitted to the values would shrink with the weights, and so hide their effect. This scale stays
        the same while the weights vary below the reference weight.
        """
        limit = float(self.term_limits().sum())
        return Scale("value", DIVERGING_SQUARE_ROOT, -limit, limit)

    def terms(self) -> tuple[Floats, Floats, Floats]:
        """Return the three terms as images. An image has only two pixels in a direction in which it is constant."""
        across, up = self.slices
        return (
            self.weights[0] * np.outer([1, 1], across),
            self.weights[1] * np.outer(up, [1, 1]),
            self.weights[2] * np.outer(up, across),
        )

    def total(self) -> Floats:
        """Return K − 1 on the grid. The row index runs along the vertical axis."""
        across, up, interaction = self.terms()
        return across[:1] + up[:, :1] + interaction


def _pair_kernel(problem: Problem, settings: Settings) -> PairKernel:
    coordinates, y = pair(problem, settings), (settings.y_across, settings.y_up if problem.s > 1 else 0.5)
    slices = centred_kernel(GRID, np.array(y)[:, None], problem.space, problem.alpha, applied_rule(problem, settings))
    if problem.s == 1:
        return PairKernel(coordinates, y, slices * [[1], [0]], np.array([problem.weights.of([1]), 0, 0]))
    i, j = coordinates
    return PairKernel(coordinates, y, slices, np.array([problem.weights.of(u) for u in ([i], [j], [i, j])]))


def _variable(j: int) -> str:
    return wording.with_subscript("x", j)


def _weight_symbol(*u: int) -> str:
    """Write the weight of a set of coordinates in TeX."""
    return rf"\gamma_{{{','.join(map(str, sorted(u)))}}}"


def _factor(j: int) -> str:
    return f"k(x_{{{j}}},y_{{{j}}})"


def _graph(kernel: PairKernel, direction: int) -> list[Layer]:
    """Return the graph of one coordinate's term, to lay over its image. A dotted graph shows the reference weight."""
    unit = GRAPH_HEIGHT * kernel.slices[direction] / kernel.term_limits()[:2].max()
    symbol, own = wording.with_subscript("γ", kernel.coordinates[direction]), kernel.weights[direction]

    def curve(name: str, weight: float, look: Look, is_labelled: bool = True) -> Series:
        heights = 0.5 + weight * unit
        x, y = (GRID, heights) if direction == ACROSS else (heights, GRID)
        return Series(name, x, y, look, f"{symbol} = {wording.number(weight)}" if is_labelled else None, guide=True)

    return [
        curve("graph halo", own, _HALO.line(width=5.5), is_labelled=False),
        curve("graph", own, TEAL.line(width=3)),
        curve("reference", kernel.reference_weight, TEAL.line("dotted", 2), is_labelled=own != kernel.reference_weight),
    ]


def _plot(kernel: PairKernel, values: Floats, caption: Caption, graph: list[Layer], actions: list[Action]) -> Plot:
    """Plot an image on the common colour scale, under a dot at the point y."""
    layers: list[Layer] = [
        Image("kernel", values, pixel_span(GRID), kernel.scale()),
        *graph,
        Series("halo", *kernel.y, _HALO.dots(16), guide=True),
        Series("y", *kernel.y, TEAL.dots(11), None if graph else "point y", guide=True),
    ]
    across, up = (axis._replace(span=(0, 1)) for axis in axes(kernel.coordinates))
    return Plot(across, up, layers, square=True, caption=caption, actions=actions)


def _describe_other_coordinates(s: int) -> str:
    if s == 1:
        return "For s = 1, this function has only one term."
    if s == 2:
        return "This function is the sum of the terms in the other three figures."
    others = "coordinate of x that is" if s == 3 else f"{s - 2} coordinates of x that are"
    return f"K − 1 is integrated over the {others} not shown. The result is the sum of the other three figures."


def draw_kernel(problem: Problem, settings: Settings) -> Plot:
    """Plot K(x, y) − 1 against two coordinates of x, integrated over the other coordinates."""
    kernel, rule = _pair_kernel(problem, settings), applied_rule(problem, settings)
    transformed = "" if RULES[rule].is_plain else f" after {RULE_STYLES[rule].transformation}"
    note = (
        f"The colour shows K(x, y) − 1 as a function of x, where K is the kernel of {wording.the_space(problem.space)}"
        f"{transformed}. {_describe_other_coordinates(problem.s)}"
    )
    if kernel.reference_weight < 1:
        note += f" The colour scale is magnified to show weights as small as {wording.number(kernel.reference_weight)}."
    formula = "K(x,y)-1" if problem.s <= 2 else r"\int K(x,y)\,dx_{\text{other}}-1"
    return _plot(kernel, kernel.total(), Caption(note, formula, "Click to move the point y."), [], [])


def _weight_buttons(problem: Problem, settings: Settings, u: tuple[int, ...]) -> list[Action]:
    """Return buttons that halve and double the weight of u, if the kind of weights lets the user change it."""
    values, buttons = settings.values(), list[Action]()
    for label, factor in (("Halve", 0.5), ("Double", 2.0)):
        if isinstance(problem.weights, GeneralWeights):
            changes = reshaping.with_sets(values, {tuple(sorted(u)): factor * problem.weights.of(u)})
        elif len(u) == 1:
            gamma = reshaping.coordinate_weights(problem)[u[0] - 1]
            changes = reshaping.with_coordinates(values, problem, {u[0]: factor * gamma})
        else:
            return []
        buttons.append(Action(label, changes))
    return buttons if problem.weights.of(u) else []


def draw_single_term(direction: int, problem: Problem, settings: Settings) -> Plot:
    """Plot the term γ_j·k(x_j, y_j), where j is the coordinate that the axis `direction` shows.

    The term is drawn as an image, with its graph on top.
    """
    if direction == UP:
        require_pair(problem, "This term")
    kernel = _pair_kernel(problem, settings)
    j = kernel.coordinates[direction]
    note = (
        f"This term depends only on {_variable(j)}. A smaller weight {wording.with_subscript('γ', j)} makes the "
        "term’s graph flatter. "
    )
    if direction == ACROSS:
        note += "The function k is the one-dimensional kernel minus 1."
    else:
        note += f"The graph is drawn sideways, because {_variable(j)} is on the vertical axis."
    caption = Caption(note, rf"{_weight_symbol(j)}\,{_factor(j)}")
    buttons = _weight_buttons(problem, settings, (j,))
    return _plot(kernel, kernel.terms()[direction], caption, _graph(kernel, direction), buttons)


def _describe_pair_weight(problem: Problem) -> str:
    if isinstance(problem.weights, GeneralWeights):
        return "With general weights, this weight is chosen freely."
    if isinstance(problem.weights, PODWeights):
        return "With POD weights, this weight is the factor Γ₂ for pairs, times one factor for each coordinate."
    return "With product weights, this weight is the product of the two coordinates’ weights."


def draw_interaction(problem: Problem, settings: Settings) -> Plot:
    """Plot the interaction term γ_ij·k(x_i, y_i)·k(x_j, y_j) as an image."""
    require_pair(problem, "An interaction")
    kernel = _pair_kernel(problem, settings)
    i, j = kernel.coordinates
    note = (
        f"The interaction of {_variable(i)} and {_variable(j)} has the weight {wording.number(kernel.weights[2])}. "
        + _describe_pair_weight(problem)
    )
    caption = Caption(note, rf"{_weight_symbol(i, j)}\,{_factor(i)}\,{_factor(j)}")
    return _plot(kernel, kernel.terms()[2], caption, [], _weight_buttons(problem, settings, (i, j)))


def move_y(problem: Problem, settings: Settings, plot: Plot, x: float, y: float) -> Changes:
    """Move the point y to the place of a click."""
    return {"y_across": round(x, 2)} | ({"y_up": round(y, 2)} if problem.s > 1 else {})


def _point_keys(settings: Settings) -> tuple[str, ...]:
    return ("y_across", "y_up")[: settings.s]


def _read_shared(problem: Problem, settings: Settings) -> list[Reading]:
    """Return the settings that all four figures read, and their colour range, for a saved figure's footer."""
    limit = _pair_kernel(problem, settings).scale().high
    scale = Mention("profile", f"Colour scale: ±{wording.number(limit, 6)}", f"scale-{mentions.digest(repr(limit))}")
    return [mentions.space, read_transformation, read_pair, *_point_keys(settings), scale]


def _read_weights(*terms: int) -> mentions.Reader:
    """Return a function that writes the weights of the given kernel terms for the footer of a saved figure.

    The terms are numbered from 0: the first coordinate, the second coordinate, and their interaction.
    """

    def read(problem: Problem, settings: Settings) -> list[Reading]:
        kernel = _pair_kernel(problem, settings)
        variables = [_variable(j) for j in kernel.coordinates]
        names = [*variables, "their interaction"] if problem.s > 1 else variables
        weights = {names[term]: float(kernel.weights[term]) for term in terms if term < len(names)}
        words = ", ".join(f"{wording.number(weight, 6)} for {name}" for name, weight in weights.items())
        return [Mention("profile", f"Weights: {words}", f"weights-{mentions.digest(repr(weights))}")]

    return read


def _figure(key: str, title: str, draw: Draw, *terms: int) -> Figure:
    return Figure(key, title, draw, move_y, reads=(_read_shared, _read_weights(*terms)))


def _controls(settings: Settings) -> tuple[str, ...]:
    return *pair_controls(settings), *_point_keys(settings), "transformed"


def _ignored_settings(settings: Settings) -> tuple[str, ...]:
    return tuple(key for key in ignored_settings(settings) if key not in ("s", "profile"))


STATEMENT = Statement(
    "Definition: the weighted kernel and its norm in s dimensions",
    "For functions of one variable, the kernel of the chosen space has the form 1 + γ·k(x, y), where the number γ is "
    "called a weight. We write K₁ for this kernel when γ = 1, so k(x, y) = K₁(x, y) − 1. The kernel K in s dimensions "
    "has one term for each non-empty set u of coordinates, and the weight γᵤ ≥ 0 multiplies that term. The formula "
    "abbreviates the set of all coordinates as 1:s.",
    "K(x,y)=1\n" r"+\sum_{\emptyset\ne u\subseteq1:s}\gamma_u\prod_{j\in u}k(x_j,y_j)",
    "Suppose that all sets containing coordinate j have small weights. Then a function of norm at most 1 varies only "
    "a little with xⱼ, so an integration rule can be accurate even if its points are unevenly spread in coordinate j.",
    clauses=(
        Clause(
            "Every function f in the space is a sum of terms. One is the constant I(f), the integral of f. The other "
            "terms are functions fᵤ, one for each non-empty set u of coordinates. The function fᵤ depends only on the "
            "coordinates in u, and its integral over each of these coordinates is 0. The squared norm of f is the sum "
            "of I(f)² and one term ‖fᵤ‖₁²/γᵤ for each set u. Here ‖fᵤ‖₁ is the norm that fᵤ would have if all "
            "weights were equal to 1. If γᵤ = 0, then fᵤ must be 0.",
            r"\Vert f\Vert^2=I(f)^2" "\n" r"+\sum_{\emptyset\ne u\subseteq1:s}\frac{\Vert f_u\Vert_1^2}{\gamma_u}",
            "The norm",
        ),
        Clause(
            "The integral of k(x, y) over x is 0. Integrating K over all coordinates of x except xᵢ and xⱼ therefore "
            "removes every term that involves another coordinate. The result depends on y only through yᵢ and yⱼ.",
            r"\int K(x,y)\,dx_{\text{other}}-1"
            "\n"
            r"=\gamma_i\,k(x_i,y_i)+\gamma_j\,k(x_j,y_j)"
            "\n"
            r"+\gamma_{i,j}\,k(x_i,y_i)\,k(x_j,y_j)",
            "The figures",
        ),
        Clause(
            "All four figures use the same colour scale. Its range does not change with the weights, with two "
            "exceptions. The range widens if one of the three weights shown exceeds 1, and narrows if all three are "
            "below 0.01. The intensity of a colour grows like the square root of the absolute value, so that a small "
            "term remains visible.",
            heading="The colours",
        ),
    ),
)

VIEW = View(
    "weighted",
    "Weighted kernel",
    (
        _figure("weighted-kernel", "The kernel", draw_kernel, 0, 1, 2),
        _figure("weighted-across", "First term", partial(draw_single_term, ACROSS), 0),
        _figure("weighted-up", "Second term", partial(draw_single_term, UP), 1),
        _figure("weighted-interaction", "Interaction", draw_interaction, 2),
    ),
    _controls,
    ignores=_ignored_settings,
    statement=STATEMENT,
)
