"""The row of numbers above the figures: the generating vector, the worst-case error and its upper bound.

Each labelled number in the row is a tile. A problem holds the rule, the space, N, s, the weights and the choice of the
generating vector z.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from latticelab.files import parse_vector
from latticelab.lattice import Lattice
from latticelab.search import explain_repeated_component
from latticelab_dashboard.compute import results
from latticelab_dashboard.compute.error_range import (
    KOROBOV,
    MIDDLE,
    LowerBound,
    UpperBound,
    affordable_lower_bound,
    affordable_upper_bound,
)
from latticelab_dashboard.compute.remaining_work import estimating_remaining_time
from latticelab_dashboard.compute.time_limits import LIVE_SECONDS, OverBudget, time_limit
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.plots import Caption, Precise, Tile, Tiles
from latticelab_dashboard.settings.problem import PROBLEM_KEYS, Problem
from latticelab_dashboard.settings.snapshot import Settings, Snapshot

SECONDS_PER_BOUND = LIVE_SECONDS / 3
PENDING, UNKNOWN, NO_THEOREM = "…", "not yet known", "no theorem applies"


def describe_lower_bound(lower: LowerBound, s: int) -> str:
    """Say, for a caption, which part of the error the lower bound contains."""
    among = f" among the first {lower.coordinates} coordinates" if lower.coordinates < s else ""
    return f"The lower bound is the part of the error that comes from single coordinates and pairs{among}."


def _value_or_message(compute: Callable[[], float], prefix: str = "") -> str | Precise:
    """Return the computed number, or the message of a ValueError, so that the other tiles can still be shown."""
    try:
        return Precise(compute(), prefix)
    except ValueError as error:
        return wording.in_page_terms(error)


def _error_tile(problem: Problem, value: str | Precise, name: str = "Worst-case error e^wor") -> Tile:
    return Tile("error", f"{name}, {wording.space(problem.space)}, α = {problem.alpha:g}", value)


def _bound_label(problem: Problem, upper: UpperBound = KOROBOV) -> str:
    name, criterion = "Middle bound" if upper == MIDDLE else "Upper bound", results.criterion_of(problem)
    return f"{name}, {criterion.theorem}" if criterion and criterion.theorem else name


def _bound_tile(problem: Problem, upper: UpperBound = KOROBOV, prefix: str = "") -> Tile:
    value = _value_or_message(partial(upper.of, problem), prefix) if results.criterion_of(problem) else NO_THEOREM
    return Tile("bound", _bound_label(problem, upper), value)


def _tiles_with_bounds(problem: Problem) -> tuple[Tile, Tile, str]:
    """Return tiles with a lower and an upper bound, and a note, for an error that would take too long to compute."""
    with time_limit(LIVE_SECONDS):
        bound = _bound_tile(problem, affordable_upper_bound(problem, SECONDS_PER_BOUND) or KOROBOV, "≤ ")
        if (lower := affordable_lower_bound(problem, SECONDS_PER_BOUND)) and (value := lower.of(problem)):
            error = _error_tile(problem, Precise(value, "≥ "), "Lower bound on e^wor")
            return error, bound, describe_lower_bound(lower, problem.s)
    return _error_tile(problem, UNKNOWN), bound, ""


def _remarks(problem: Problem, settings: Settings, lattice: Lattice) -> Iterator[str]:
    """Yield a sentence for each fact about the generating vector that could surprise the user."""
    if problem.s != settings.s:
        yield f"The integrand has a fixed dimension, so these numbers and the downloads use its own s = {problem.s}."
    # The vector's input box has the same warning, but that box is hidden on a phone and in a presentation.
    if problem.source == "typed" and (made_for := parse_vector(settings.z).n) and made_for != problem.n:
        yield f"This generating vector was made for N = {made_for:,}."
    if not problem.given:
        yield explain_repeated_component(
            lattice, problem.weights, problem.rule, problem.alpha, criterion=problem.criterion
        )


def _stages(problem: Problem, settings: Settings) -> Iterator[Tiles]:
    lattice = results.lattice_of(problem)
    remarks, count = list(_remarks(problem, settings, lattice)), lattice.count(problem.rule, distinct=True)
    known = [
        Tile("z", f"Generating vector z, N = {problem.n}", wording.vector(lattice.z)),
        Tile("count", f"Distinct points, {problem.rule} rule", wording.count(count)),
    ]
    if problem.criterion == "shift-averaged":
        value = _value_or_message(partial(results.shift_averaged_error, lattice, problem.weights))
        known.append(Tile("shift-averaged", "Shift-averaged error", value))

    def row(error: Tile, bound: Tile, note: str = "") -> Tiles:
        tiles, caption = [*known, error, bound], Caption(" ".join(filter(None, (*remarks, note))))
        numbers = {"N": lattice.n, "z": ", ".join(map(str, lattice.z)), "distinct points": count}
        numbers |= {tile.key: tile.value for tile in tiles[2:]}
        return Tiles(tiles, caption=caption, numbers={name: [value] for name, value in numbers.items()})

    yield row(_error_tile(problem, PENDING), Tile("bound", _bound_label(problem), PENDING))
    yield row(_error_tile(problem, PENDING), bound := _bound_tile(problem))
    try:
        yield row(_error_tile(problem, Precise(results.error_of(problem))), bound)
    except OverBudget:
        fallback = row(_error_tile(problem, UNKNOWN), bound)
        # If the bounds fail too, the user should still see the first exception, which offers to compute the error.
        with suppress(OverBudget, ValueError):
            fallback = row(*_tiles_with_bounds(problem))
        yield fallback
        raise


def draw_summary(problem: Problem, settings: Settings) -> Iterator[Tiles]:
    """Yield the row of numbers three times: with the vector, then with the bound, then with the exact error."""
    with estimating_remaining_time([(problem, KOROBOV.of), (problem, results.error_of)]):
        yield from _stages(problem, settings)


def _problem_only(snapshot: Snapshot) -> Snapshot:
    """Drop the settings that do not define the problem, so that changing them does not recompute the numbers."""
    return Snapshot(snapshot.problem, Settings.of({key: getattr(snapshot.settings, key) for key in PROBLEM_KEYS}))


SUMMARY = Figure("summary", "Summary", draw_summary, inputs=_problem_only, reads=mentions.WORST_CASE)
