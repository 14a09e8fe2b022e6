"""What a figure that ran out of time has left to do, so that its offer to compute can state all of it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import Any

from latticelab.lattice import Lattice
from latticelab_dashboard.figures import results
from latticelab_dashboard.figures.allowance import OverBudget, announced
from latticelab_dashboard.settings.problem import Problem

# A problem, and a function of it that takes its lattice and then one costly step.
Measurement = tuple[Problem, Callable[[Problem], Any]]


def stand_in(problem: Problem) -> Lattice:
    """The cost of a sum hardly depends on z, and CBC's would first have to be found."""
    return Lattice(problem.n, [1] * problem.s)


def _steps(measurements: Iterable[Measurement]) -> list[float]:
    searches, sums = {}, []
    for problem, measure in measurements:
        with suppress(ValueError):  # what will be refused takes no time
            if search := announced(partial(results.lattice_of, problem)):
                # Rules whose searches take the same time mostly share one.
                searches[problem.n, problem.s, problem.weights, search] = search
            sums.append(announced(partial(measure, replace(problem, given=stand_in(problem)) if search else problem)))
    return [*searches.values(), *sums]


@contextmanager
def stating_the_rest(measurements: Iterable[Measurement]) -> Iterator[None]:
    """If time runs out inside, tell the refusal how long all these take. Those that are done count for nothing."""
    try:
        yield
    except OverBudget as refusal:
        steps = _steps(measurements)
        # Otherwise a step has turned out longer than it announced, and nobody knows by how much.
        if refusal.seconds in steps:
            refusal.remaining = sum(steps)
        raise


@contextmanager
def stating_the_runs(runs: Iterable[Callable[[], object]]) -> Iterator[None]:
    """This is `stating_the_rest` for work whose results are kept, and which announces nearly all its time at once."""
    try:
        yield
    except OverBudget as refusal:
        with suppress(ValueError):
            refusal.remaining = max(sum(map(announced, runs)), refusal.seconds)
        raise
