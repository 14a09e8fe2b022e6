"""Randomised methods at equal cost: root mean square errors against evaluations."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from latticelab import integration
from latticelab.integration import FIRST_M, METHODS, Heat, Integrand, RmsCurve, affordable, rms_curve
from latticelab.support import RULES, cached, portion
from latticelab.weights import Weights
from latticelab_dashboard.content.tabs.captions import experiments as captions
from latticelab_dashboard.figures import results, wording
from latticelab_dashboard.figures.integrand import in_its_dimension, integrand_controls
from latticelab_dashboard.figures.layout import Figure, View
from latticelab_dashboard.figures.palette import GREY, METHOD_LOOKS, Look
from latticelab_dashboard.figures.plots import Axis, Band, Caption, Layer, Plot, Series
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

heat = cached(integration.heat)
lattice_heat = cached(integration.lattice_heat)


class Runner(NamedTuple):
    label: str
    look: Look
    method: str
    weights: Weights | None = None
    criterion: str = "bound"


def running(
    integrand: Integrand, runners: Mapping[str, Runner], alpha: float, settings: Settings
) -> Iterator[dict[str, RmsCurve]]:
    """All curves, one size further each time. A runner that cannot yet afford a lattice has none."""
    heats = {name: list[Heat]() for name in runners}
    for m in range(FIRST_M, settings.reach + 1):
        with portion(2.0 ** (m - 1 - settings.reach), 2.0 ** (m - settings.reach)):
            for name, (_, _, method, weights, criterion) in runners.items():
                if affordable(method, m, integrand.s):
                    # What a method does not read stays out of the cache's key.
                    read, smoothness = (weights, alpha) if method in RULES else (None, 0)
                    draws, searched = (settings.shifts, settings.seed), criterion if method in RULES else "bound"
                    heats[name].append(heat(integrand, method, m, read, smoothness, *draws, searched))
        yield {name: rms_curve(run, integrand) for name, run in heats.items() if run}


class Measured(NamedTuple):
    """The root mean square error of one run, with two standard errors to each side."""

    error: float
    low: float
    high: float
    floor: float

    def beats(self, other: "Measured") -> bool:
        """Whether it is the smaller beyond both chance and rounding."""
        return max(self.high, self.floor) < other.low and other.error > other.floor


def measured(integrand: Integrand, problem: Problem, settings: Settings) -> Measured:
    """Run the problem's own lattice and rule. Every problem gets the same random shifts."""
    runs = lattice_heat(integrand, results.lattice_of(problem), problem.rule, settings.shifts, settings.seed)
    curve = rms_curve([runs], integrand)
    return Measured(*(float(column[0]) for column in (curve.errors, curve.low, curve.high, curve.floor)))


def rms_plot(curves: Mapping[str, RmsCurve], runners: Mapping[str, Runner], caption: Caption) -> Plot:
    """Errors at or below their floor are drawn hollow, and left out of the fit."""
    bands, lines = list[Layer](), list[Layer]()
    for name, curve in curves.items():
        (label, look), above = runners[name][:2], curve.errors > curve.floor
        x = curve.evaluations[above]
        bands.append(Band(f"{name} band", x, curve.low[above], curve.high[above], look.colour))
        lines += [
            Series(name, x, curve.errors[above], look, f"{label}, {wording.slope(curve.slope)}"),
            Series(f"{name} below", curve.evaluations[~above], curve.errors[~above], look.dots(hollow=True)),
        ]
    lines += _floor(list(curves.values()))
    x_axis, y_axis = Axis("evaluations in one run", log=True), Axis("root mean square error", log=True)
    return Plot(x_axis, y_axis, [*bands, *lines], caption=caption)


def _floor(curves: Sequence[RmsCurve]) -> list[Layer]:
    floor, sizes = max(curve.floor.max() for curve in curves), np.concatenate([curve.evaluations for curve in curves])
    if not any((curve.errors < 100 * floor).any() for curve in curves):
        return []
    return [Series("floor", [sizes.min(), sizes.max()], floor, GREY.line("dashed"), captions.FLOAT_FLOOR)]


def draw_race(problem: Problem, settings: Settings) -> Iterator[Plot]:
    integrand, problem = in_its_dimension(problem, settings)
    runners = {
        m: Runner(captions.RANDOMISED[m], METHOD_LOOKS[m], m, problem.weights, problem.criterion) for m in METHODS
    }
    for curves in running(integrand, runners, problem.alpha, settings):
        yield rms_plot(curves, runners, captions.race(settings, problem, integrand, curves))


VIEW = View(
    "race",
    "A fair race",
    (Figure("race-errors", "Six methods at equal cost", draw_race),),
    lambda settings: (*integrand_controls(settings), "reach", "shifts", "seed"),
    ignores=("rule", "space", "family", "n"),
)
