"""The state at one moment, as the drawing functions receive it."""

from typing import NamedTuple

from latticelab_dashboard.model.pins import split_pins
from latticelab_dashboard.model.problem import PROBLEM_KEYS, Conflict, Problem, Values, describe, settled
from latticelab_dashboard.model.state import pinned_values
from latticelab_dashboard.tabs.layout import Options


class Snapshot(NamedTuple):
    problem: Problem
    options: Options


def take(values: Values, previous: Snapshot | None = None) -> tuple[Snapshot, Conflict | None]:
    """If the settings conflict, the problem stays that of the previous snapshot."""
    try:
        problem, conflict = describe(values), None
    except Conflict as found:
        kept = vars(previous.options) if previous else settled(values)
        values = {**values, **{key: kept[key] for key in PROBLEM_KEYS}}
        problem, conflict = describe(values), found.with_traceback(None)
    pins = [{key: pin[key] for key in PROBLEM_KEYS} for pin in map(pinned_values, split_pins(values["pins"]))]
    return Snapshot(problem, Options(**values, pinned=list(map(describe, pins)), pinned_settings=pins)), conflict
