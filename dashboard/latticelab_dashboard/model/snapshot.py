"""The state at one moment, as the drawing functions receive it."""

from typing import NamedTuple

from latticelab_dashboard.model.problem import PROBLEM_KEYS, Conflict, Problem, Values, describe, settled
from latticelab_dashboard.model.settings import Settings


class Snapshot(NamedTuple):
    problem: Problem
    settings: Settings


def take(values: Values, previous: Snapshot | None = None) -> tuple[Snapshot, Conflict | None]:
    """If the settings conflict, the problem stays that of the previous snapshot."""
    try:
        problem, conflict = describe(values), None
    except Conflict as found:
        kept = previous.settings.values() if previous else settled(values)
        values = {**values, **{key: kept[key] for key in PROBLEM_KEYS}}
        problem, conflict = describe(values), found.with_traceback(None)
    return Snapshot(problem, Settings.of(values)), conflict
