"""What a proof is made of: steps, which are a lesson's stops, and the examples on which each can be seen."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from latticelab_dashboard.content.lesson import Paragraph, SteppedLesson, Stop
from latticelab_dashboard.figures.layout import Changes, Figure, Statement
from latticelab_dashboard.figures.plots import Plot
from latticelab_dashboard.settings.snapshot import Settings

Example = TypeVar("Example")


class Line(NamedTuple):
    """One line of a ledger. `relation` is "=", "≠", "≤" or "≈", and ties it to the line above; "" starts a chain."""

    relation: str
    name: str
    value: float
    route: str  # how this number was found
    step: int  # the one that brings it, from 1


def compared(value: float, other: float) -> str:
    """Give the relation between two routes to a number, which differ if the example breaks a hypothesis."""
    return "=" if math.isclose(value, other, rel_tol=1e-8) else "≠"


def so_far(lines: Sequence[Line], step: int) -> list[Line]:
    return [line for line in lines if line.step <= step]


class Argument(NamedTuple):
    """All that one step shows for one example."""

    claim: str
    formula: str  # TeX
    reason: Paragraph
    plot: Plot
    ledger: Sequence[Line]


@dataclass(frozen=True, kw_only=True)
class Proof(SteppedLesson):
    """A lesson whose text is an `Argument`."""

    noun = "proof"

    statement: Statement
    goal: str  # what is to be shown, in a sentence that stands over every step


def proof(
    *,
    key: str,
    label: str,
    question: str,
    goal: str,
    statement: Statement,
    steps: Mapping[str, Callable[[Example], Argument]],
    examples: Mapping[str, Example],
    example_control: str,
    lab: Callable[[Example], Changes],
) -> Proof:
    """Make a proof of steps and examples, each under its label."""

    def example(settings: Settings) -> Example:
        return list(examples.values())[settings.example - 1]

    def argument(settings: Settings) -> Argument:
        return list(steps.values())[settings.stop - 1](example(settings))

    return Proof(
        key=key,
        label=label,
        question=question,
        goal=goal,
        figure=Figure(f"{key}-figure", question, lambda problem, settings: argument(settings).plot),
        control="Step",
        stops=[Stop(f"{number}. {name}", {}) for number, name in enumerate(steps, start=1)],
        start=1,
        example_control=example_control,
        examples=list(examples),
        text=lambda problem, settings, plot: [argument(settings)],
        statement=statement,
        lab=lambda problem, settings: lab(example(settings)),
    )
