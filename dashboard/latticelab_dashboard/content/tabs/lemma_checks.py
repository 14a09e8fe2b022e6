"""The summary of all checks, and the two sides of those that have no experiment of their own."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from latticelab.lemmas import CHECKS, DEFAULT_LATTICE, Check, Trial
from latticelab.support import cached
from latticelab.weights import power_weights
from latticelab_dashboard.content.tabs.captions import lemma_checks as captions
from latticelab_dashboard.content.tabs.captions.lemma_checks import EXPERIMENTS
from latticelab_dashboard.figures.layout import Figure, View, all_but, lattice_keys, whole_alpha
from latticelab_dashboard.figures.palette import PURPLE, RING
from latticelab_dashboard.figures.plots import Action, Axis, Description, Plot, Precise, Series, Table
from latticelab_dashboard.figures.results import lattice_of
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

_OWN_VIEWS = {
    "by-parts": "cosine",
    "cosine-norm": "cosine",
    "equivalence": "norms",
    "sharp-constant": "norms",
    "vandermonde": "split",
    "embeddings": "embeddings",
}
TABLE_ROWS = 10


@cached
def _run(key: str, trial: Trial) -> Check:
    return CHECKS[key].run(trial)


def _check(key: str, problem: Problem, broken: bool = False) -> Check:
    entry = CHECKS[key]
    setting = (lattice_of(problem), problem.weights) if entry.uses_lattice else (DEFAULT_LATTICE, power_weights(3))
    return _run(key, Trial(whole_alpha(problem) if entry.uses_alpha else 2, *setting, broken))


def _row(key: str, check: Check) -> tuple[bool, Action, Precise, Precise]:
    experiment = {"view": _OWN_VIEWS[key]} if key in _OWN_VIEWS else {"view": "others", "check": key}
    return check.passed, Action(EXPERIMENTS[key].label, experiment), Precise(check.residual), Precise(check.tolerance)


def _by_statement(found: dict[str, Check]) -> list[Table]:
    header = ("", "Experiment", "Residual", "Tolerance")
    return [
        Table(header, [_row(key, found[key]) for key in keys if key in found], statement.name, statement.words)
        for statement, keys in groupby(EXPERIMENTS, lambda key: EXPERIMENTS[key].statement)
    ]


def draw_summary(problem: Problem, settings: Settings) -> Iterator[Description]:
    alpha, found = whole_alpha(problem), dict[str, Check]()
    # Those on the current lattice come last, as they may be slow.
    for key in sorted(CHECKS, key=lambda key: CHECKS[key].uses_lattice):
        found[key] = _check(key, problem)
        passed = {name: check.passed for name, check in found.items()}
        lattice = lattice_of(problem) if CHECKS[key].uses_lattice else None
        yield Description(caption=captions.summary(passed, alpha, lattice), tables=_by_statement(found))


def _chosen(problem: Problem, settings: Settings) -> Check:
    return _check(settings.check, problem, settings.broken and CHECKS[settings.check].breach is not None)


def draw_sides(problem: Problem, settings: Settings) -> Plot:
    check = _chosen(problem, settings)
    left, right = check._sides
    values, place = np.array([left.values, right.values]), np.arange(1, len(check._cases) + 1)
    log = bool((values > 0).all() and values.max() > 100 * values.min())
    layers = [
        Series("left", place, left.values, PURPLE.dots(9), left.route),
        Series("right", place, right.values, RING, right.route),
    ]
    caption = captions.sides(
        settings.check, problem.alpha, CHECKS[settings.check].breach, settings.broken, check.passed
    )
    return Plot(Axis("row of the table", whole=True), Axis("value", log), layers, caption=caption, checks=[check])


def draw_table(problem: Problem, settings: Settings) -> Description:
    check = _chosen(problem, settings)
    left, right = check._sides
    rows = [
        (str(row), captions.case(case), Precise(float(a)), Precise(float(b)))
        for row, (case, a, b) in enumerate(zip(check._cases, left.values, right.values, strict=True), start=1)
    ]
    table = Table(("Row", "Case", left.route, right.route), rows[:TABLE_ROWS])
    columns = range(1, len(rows) + 1), [row[1] for row in rows], left.values, right.values
    numbers = dict(zip(table.header, columns, strict=True))
    return Description(caption=captions.side_values(len(table.rows), len(rows)), tables=[table], numbers=numbers)


def _ignored_by_sides(settings: Settings) -> tuple[str, ...]:
    entry = CHECKS[settings.check]
    read = [*["alpha"] * entry.uses_alpha, *["profile"] * entry.uses_weights]
    return all_but(*read, *lattice_keys(settings) * entry.uses_lattice)


SUMMARY = View(
    "checks",
    "Overview",
    (Figure("check-list", "What the paper proves, checked by computation", draw_summary),),
    ignores=lambda settings: all_but("alpha", "profile", *lattice_keys(settings)),
)
OTHERS = View(
    "others",
    "Series and bounds",
    (
        Figure("sides", "Two routes to the same numbers", draw_sides),
        Figure("side-values", "Both sides, case by case", draw_table),
    ),
    lambda settings: ("check", "broken") if CHECKS[settings.check].breach else ("check",),
    ignores=_ignored_by_sides,
    statement=lambda settings: EXPERIMENTS[settings.check].statement,
)
