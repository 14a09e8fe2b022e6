"""The view "Sources of error", which splits the squared worst-case error by order, by coordinate and by pair.

The figures fill in step by step. Their captions draw a conclusion only when all values are known.

The squared error is a sum of terms e_u², one for each set u of coordinates. The order of a set u of coordinates is its
size |u|. A share is a part of that sum, as a percentage.
"""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from latticelab import error as errors
from latticelab.lattice import Lattice
from latticelab.rules import RULES
from latticelab.support import Floats, cached, progress_range
from latticelab.weights import ProductWeights, Weights
from latticelab_dashboard.compute import results
from latticelab_dashboard.compute.remaining_work import Measurement, estimating_remaining_time
from latticelab_dashboard.compute.time_limits import estimated_seconds
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.palette import PURPLE, SEQUENTIAL
from latticelab_dashboard.plotting.plots import Axis, Caption, Cells, Plot, Scale, Series, cell_axis
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.reshaping import sets_of_size
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.weights.common import TIE

# The sets of this order and of all higher orders are drawn as one group.
LAST_ORDER = 6

error_of_coordinate = cached(errors.error_of_coordinate)
quick_errors_of_orders = cached(errors.quick_errors_of_orders)


@cached
def _unweighted_error(n: int, z: tuple[int, ...], rule: str, space: str, alpha: float) -> float:
    """Return the error e_u of the set of all coordinates of z, with the weight γ_u = 1."""
    u = tuple(range(1, len(z) + 1))
    return errors.error_of_set(Lattice(n, z), ProductWeights([1] * len(z)), rule, space, alpha, u)


def _canonical_vector(lattice: Lattice, u: tuple[int, ...], rule: str) -> tuple[int, ...]:
    """Return a normal form of z restricted to u, so that equivalent projections share one cached error.

    Dividing z by one of its components modulo N gives the same points. Reordering the components gives the same error.
    If the rule's kernel is even, replacing a component c by N − c also gives the same error.
    """
    n, z = lattice.n, tuple(lattice.z[j - 1] for j in u)
    signs = (1, -1) if RULES[rule].has_even_kernel else (1,)
    inverses = (pow(unit, -1, n) for unit in z if math.gcd(unit, n) == 1)
    forms = (tuple(sorted(min(sign * c * inverse % n for sign in signs) for c in z)) for inverse in inverses)
    return min(forms, default=z)


def _error_of_set(u: tuple[int, ...], problem: Problem, lattice: Lattice) -> float:
    """Return e_u as √γ_u times the cached unweighted error, so that a change of weights needs no new sum."""
    if not (weight := problem.weights.exactly(u)):
        return 0.0
    z = _canonical_vector(lattice, u, problem.rule)
    unweighted = _unweighted_error(lattice.n, z, problem.rule, problem.space, problem.alpha)
    log = math.log(unweighted) + (math.log(weight.numerator) - math.log(weight.denominator)) / 2
    if not math.log(sys.float_info.min) < log < math.log(sys.float_info.max):
        raise ValueError("The error of a pair is outside the range of float64. Use weights closer to 1.")
    return math.exp(log)


def _shares(problem: Problem, part_errors: list[float]) -> Floats:
    """Return the square of each part's error as a percentage of the squared worst-case error."""
    if (error := results.error_of(problem)) == 0:
        raise ValueError("All weights are 0, so the error is 0 and cannot be split into shares.")
    return 100 * (np.array(part_errors) / error) ** 2


def _stem_plot(x: Axis, shares: Floats, caption: Caption) -> Plot:
    """Draw the shares as stems on a linear axis, on which the dominant parts stand out."""
    place = np.arange(1, len(shares) + 1)
    stems = Series("stems", np.repeat(place, 3), np.outer(shares, [0, 1, 0]).ravel(), PURPLE.line(width=2), guide=True)
    layers = [stems, Series("shares", place, shares, PURPLE.dots(13 if len(shares) <= 20 else 6))]
    return Plot(
        x, Axis("share of the squared error (%)", span=(-3, 105), column="share of e², %"), layers, caption=caption
    )


def _shares_so_far(problem: Problem, error_of_part: Callable[..., float], parts: Sequence[object]) -> Iterator[Floats]:
    """Compute the parts one by one, and yield the shares of all finished parts after each."""

    def measure(part: object, of: Problem) -> float:
        return error_of_part(*results.arguments(of), part)

    every: list[Measurement] = [(problem, results.error_of), *((problem, partial(measure, part)) for part in parts)]
    part_errors = []
    for done, part in enumerate(parts):
        with progress_range(done / len(parts), (done + 1) / len(parts)), estimating_remaining_time(every):
            part_errors.append(measure(part, problem))
            shares = _shares(problem, part_errors)
        yield shares


def draw_orders(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Draw the share of the squared error that comes from the sets of each order."""
    last = min(problem.s, LAST_ORDER)
    parts = (*(range(order, order + 1) for order in range(1, last)), range(last, problem.s + 1))
    names = [f"{orders[0]}+" if len(orders) > 1 else str(orders[0]) for orders in parts]
    x = cell_axis("order ℓ (size of the set)", last)._replace(names=names, column="coordinates in the set")

    def error_of_part(lattice: Lattice, weights: Weights, rule: str, space: str, alpha: float, orders: range) -> float:
        arguments = lattice, weights, rule, space, alpha
        known = quick_errors_of_orders(*arguments, parts)
        return known[orders] if orders in known else results.error_of_orders(*arguments, orders)

    for shares in _shares_so_far(problem, error_of_part, parts):
        note = (
            "The squared worst-case error is a sum, with one term eᵤ² for each set u of coordinates. Each dot is the "
            "share that comes from the sets of ℓ coordinates."
        )
        if len(shares) == len(names):
            order = names[int(shares.argmax())].replace("+", " or more")
            note += f" The largest share is {wording.number(shares.max())}%, for ℓ = {order}."
        yield _stem_plot(x, shares, Caption(note, r"\sum_{|u|=\ell}e_u^2\ /\ (e^{\mathrm{wor}})^2"))


def _coordinates_caption(s: int, shares: Floats) -> Caption:
    note = (
        "Each dot is the share of the squared error that comes from the sets u that contain coordinate j. A set with "
        "several coordinates is counted in several dots, so the total can exceed 100%."
    )
    if s == 1:
        note = "With s = 1, all of the error comes from the only coordinate."
    elif len(shares) == s:
        verb = "ties for" if (shares >= (1 - TIE) * shares.max()).sum() > 1 else "has"
        note += f" Coordinate {shares.argmax() + 1} {verb} the largest share, {wording.number(shares.max())}%."
    return Caption(note, r"\sum_{u\ni j}e_u^2\ /\ (e^{\mathrm{wor}})^2")


def draw_coordinates(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Draw, for each coordinate, the share of the squared error from all sets that contain it."""
    for shares in _shares_so_far(problem, error_of_coordinate, range(1, problem.s + 1)):
        yield _stem_plot(cell_axis("coordinate j", problem.s), shares, _coordinates_caption(problem.s, shares))


def _pair_measurements(problem: Problem) -> Iterator[Measurement]:
    """Yield the work for the matrix of pair errors, so that its time can be estimated.

    Equivalent projections are counted once if z is already known. Otherwise every pair is counted.
    """
    sets = [u for size in (1, 2) for u in sets_of_size(problem.s, size) if problem.weights.exactly(u)]
    if not estimated_seconds(partial(results.lattice_of, problem)):
        lattice = results.lattice_of(problem)
        sets = list({_canonical_vector(lattice, u, problem.rule): u for u in sets}.values())
    for u in sets:
        yield problem, partial(lambda u, of: _error_of_set(u, of, results.lattice_of(of)), u)


def _pairs_caption(matrix: Floats, is_complete: bool) -> Caption:
    note = (
        "Each cell is the error eᵤ that comes from one pair u of coordinates. A cell on the diagonal is the error "
        "from a single coordinate."
    )
    if is_complete:
        i, j = sorted(int(index) + 1 for index in np.unravel_index(matrix.argmax(), matrix.shape))
        source = f"coordinates {i} and {j}" if i != j else f"coordinate {i} alone"
        note += f" The largest of these errors is {wording.number(matrix.max())}, from {source}."
    return Caption(note, r"e_u\text{ for }u=\{i,j\}")


def draw_pair_errors(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Draw the error e_u of each single coordinate and each pair, row by row.

    These errors need no double sum over the points, so this figure stays fast at an N where the other two do not.
    """
    with estimating_remaining_time(_pair_measurements(problem)):
        matrix, lattice = np.zeros((problem.s, problem.s)), results.lattice_of(problem)
    x, y = cell_axis("coordinate i", problem.s), cell_axis("coordinate j", problem.s)
    for j in range(problem.s):
        with (
            progress_range((j / problem.s) ** 2, ((j + 1) / problem.s) ** 2),
            estimating_remaining_time(_pair_measurements(problem)),
        ):
            for i in range(j + 1):
                matrix[i, j] = matrix[j, i] = _error_of_set(tuple(sorted({i + 1, j + 1})), problem, lattice)
        if matrix.any():
            cells = Cells("pair errors", matrix.copy(), Scale.of_sizes("error", matrix, SEQUENTIAL))
            yield Plot(x, y, [cells], square=True, caption=_pairs_caption(matrix, is_complete=j + 1 == problem.s))
    if not matrix.any():
        raise ValueError("All single coordinates and all pairs have weight 0, so their errors are 0.")


FIGURES = (
    Figure("by-order", "Error by order", draw_orders, is_steady=True, reads=mentions.WORST_CASE),
    Figure("by-coordinate", "Error by coordinate", draw_coordinates, is_steady=True, reads=mentions.WORST_CASE),
    Figure("by-pair", "Error by pair", draw_pair_errors, is_steady=True, reads=mentions.WORST_CASE),
)
