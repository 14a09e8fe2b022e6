"""The figures of the weight of each pair of coordinates, and of the projection onto the selected pair."""

import numpy as np

from latticelab import geometry
from latticelab.support import Floats
from latticelab.weights import GeneralWeights, PODWeights
from latticelab_dashboard.compute.remaining_work import find_lattices
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure, pair, read_pair, require_pair
from latticelab_dashboard.plotting.palette import DARK_INK, GREY, LIGHT_INK, RED, SEQUENTIAL
from latticelab_dashboard.plotting.plots import Action, Caption, Cells, Labels, Layer, Plot, Scale, Series, cell_axis
from latticelab_dashboard.settings import reshaping
from latticelab_dashboard.settings.problem import MAX_GENERAL_S, Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.scatter import point_plot
from latticelab_dashboard.tabs.weights import changes
from latticelab_dashboard.tabs.weights.common import PROJECTION_FORMULA, short_weight, weights_formula

# Above this dimension the cells are narrow, so numbers drop their leading 0 and break before a power of ten.
MAX_S_WITH_WIDE_CELLS = 4


def pair_weights(problem: Problem) -> Floats:
    """Return the matrix of the weights of the sets {i, j}. Its diagonal holds the weights of the sets {j}."""
    weights, coordinates = problem.weights, range(1, problem.s + 1)
    if isinstance(weights, GeneralWeights):
        return np.array([[weights.of({i, j}) for i in coordinates] for j in coordinates])
    gammas = np.array(reshaping.coordinate_weights(problem))
    single, double = map(float, weights.order[:2]) if isinstance(weights, PODWeights) else (1, 1)
    try:
        with np.errstate(over="raise", under="raise"):
            matrix = np.outer(double * gammas, gammas)
            np.fill_diagonal(matrix, single * gammas)
    except FloatingPointError:
        raise ValueError(
            "The weight of a pair is outside the range of float64. Use weights closer to 1, or a smaller s."
        ) from None
    return matrix


def _cell_labels(cells: Cells) -> Labels:
    values, middle = cells.values.ravel(), cells.scale.low**0.5 * cells.scale.high**0.5
    inks = [GREY.colour if value == 0 else DARK_INK if value > middle else LIGHT_INK for value in values]
    x, y = (places.tolist() for places in cells.positions)
    texts = [short_weight(value) for value in values]
    if len(cells.values) > MAX_S_WITH_WIDE_CELLS:
        texts = [text[1:] if text.startswith("0.") else text.replace("×", "×\n") for text in texts]
    return Labels("values", x, y, texts, inks, size=0.8)


def _edit_buttons(problem: Problem, settings: Settings, matrix: Floats) -> list[Action]:
    """Return buttons that change the selected pair's weight, or one that first converts to general weights."""
    values = settings.values()
    if not isinstance(problem.weights, GeneralWeights):
        return [Action("Edit each pair", reshaping.as_general(values, problem))] if problem.s <= MAX_GENERAL_S else []
    u = tuple(sorted(pair(problem, settings)))
    if not (weight := problem.weights.of(u)):
        smallest = float(matrix[matrix > 0].min()) if matrix.any() else 1.0
        return [Action("Make positive", reshaping.with_sets(values, {u: smallest}))]
    wanted = {"Double": 2 * weight, "Halve": weight / 2, "Set to 0": 0.0}
    return [Action(label, reshaping.with_sets(values, {u: new})) for label, new in wanted.items()]


def draw_weights(problem: Problem, settings: Settings) -> Plot:
    """Draw the matrix of pair weights, and mark the selected pair."""
    require_pair(problem, "The matrix of pair weights")
    matrix = pair_weights(problem)
    cells = Cells("weights", matrix, Scale.of_sizes("weight", matrix if matrix.any() else np.ones(1), SEQUENTIAL))
    across, up = pair(problem, settings)
    layers: list[Layer] = [cells, changes.chosen_ring(problem, settings)]
    if problem.s <= MAX_GENERAL_S:
        x, y = across + 0.47 * np.array([-1, 1, 1, -1, -1]), up + 0.47 * np.array([-1, -1, 1, 1, -1])
        layers = [cells, _cell_labels(cells), Series("chosen cell", x, y, RED.line(width=3), guide=True)]
    note = (
        f"The pair of coordinates u = {{{across}, {up}}} has the weight "
        f"γᵤ = {wording.number(matrix[across - 1, up - 1])}. The diagonal shows the weights of single coordinates"
        f"{'' if matrix.all() else ', and the weight in a blank cell is 0'}."
    )
    return Plot(
        cell_axis("coordinate i", problem.s),
        cell_axis("coordinate j", problem.s),
        layers,
        square=True,
        caption=Caption(note, weights_formula(problem), "Click a cell to select a pair."),
        actions=_edit_buttons(problem, settings, matrix),
    )


def draw_points(problem: Problem, settings: Settings) -> Plot:
    """Draw the projection of the untransformed lattice onto the selected pair of coordinates."""
    [lattice], coordinates = find_lattices(problem), pair(problem, settings)
    note = "With s = 1, the points have only one coordinate."
    if problem.s > 1:
        index = geometry.hyperbolic_cross_size(geometry.worst_dual_vector(problem.n, *lattice.project(coordinates).z))
        note = (
            f"The plot shows the projection of the lattice onto coordinates {coordinates[0]} and {coordinates[1]}. "
            f"This projection has the Zaremba index ρ = {index}."
        )
    return point_plot(lattice, coordinates, "plain", Caption(note, PROJECTION_FORMULA))


WEIGHTS = Figure(
    "pair-weights", "Pair weights", draw_weights, changes.tap, width=1.15, reads=("s", mentions.weights, read_pair)
)
POINTS = Figure("pair-points", "Projection", draw_points, reads=(mentions.lattice, read_pair))
