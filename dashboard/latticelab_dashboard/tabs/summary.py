"""The numbers that stand above the tabs."""

from collections.abc import Iterator

from latticelab_dashboard import wording
from latticelab_dashboard.model import results
from latticelab_dashboard.model.problem import Problem
from latticelab_dashboard.plots import Tile, Tiles
from latticelab_dashboard.tabs.layout import Figure, Options

DIGITS = 8


def _bound(p: Problem) -> Tile:
    if not (criterion := results.criterion_of(p)):
        return Tile("bound", "Bound", "no theorem applies")
    label = f"Bound, {criterion.theorem or 'outside the paper’s theorems'}"
    try:
        return Tile("bound", label, wording.number(results.korobov_bound(*results.arguments(p)), DIGITS))
    except ValueError as error:  # the error itself may still be within reach
        return Tile("bound", label, str(error))


def draw_summary(p: Problem, o: Options) -> Iterator[Tiles]:
    lattice = results.lattice_of(p)
    note = ""
    if p.given is None and len(set(lattice.z)) < p.s:
        note = (
            "CBC repeats a component here. That is its true choice when N is small for the weights, or a weight is 0."
        )
    known = [
        Tile("z", f"Generating vector z, N = {p.n}", wording.vector(lattice.z)),
        Tile("count", f"Distinct points, {p.rule}", wording.count(lattice.count(p.rule, distinct=True))),
    ]
    label, bound = f"Worst-case error in {p.space}, α = {p.alpha:g}", _bound(p)
    yield Tiles([*known, Tile("error", label, "…"), bound], note=note)
    yield Tiles([*known, Tile("error", label, wording.number(results.error_of(p), DIGITS)), bound], note=note)


SUMMARY = Figure("summary", "", draw_summary)
