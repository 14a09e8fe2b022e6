"""The numbers that stand above the tabs."""

from collections.abc import Iterator

from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.layout import Figure
from latticelab_dashboard.figures.plots import Caption, Tile, Tiles
from latticelab_dashboard.model import results
from latticelab_dashboard.model.problem import Problem
from latticelab_dashboard.model.settings import Settings

DIGITS = 8


def _bound(problem: Problem) -> Tile:
    if not (criterion := results.criterion_of(problem)):
        return Tile("bound", "Bound", "no theorem applies")
    label = f"Bound, {criterion.theorem or 'outside the paper’s theorems'}"
    try:
        return Tile("bound", label, wording.number(results.korobov_bound(*results.arguments(problem)), DIGITS))
    except ValueError as error:  # the error itself may still be within reach
        return Tile("bound", label, str(error))


def draw_summary(problem: Problem, settings: Settings) -> Iterator[Tiles]:
    lattice = results.lattice_of(problem)
    note = ""
    if problem.given is None and len(set(lattice.z)) < problem.s:
        note = (
            "CBC repeats a component here. That is its true choice when N is small for the weights, or a weight is 0."
        )
    known = [
        Tile("z", f"Generating vector z, N = {problem.n}", wording.vector(lattice.z)),
        Tile("count", f"Distinct points, {problem.rule}", wording.count(lattice.count(problem.rule, distinct=True))),
    ]
    label, bound = f"Worst-case error in {problem.space}, α = {problem.alpha:g}", _bound(problem)
    yield Tiles([*known, Tile("error", label, "…"), bound], caption=Caption(note))
    yield Tiles(
        [*known, Tile("error", label, wording.number(results.error_of(problem), DIGITS)), bound], caption=Caption(note)
    )


SUMMARY = Figure("summary", "", draw_summary)
