"""Repeat randomised integration methods, and plot their root mean square errors against the cost.

A run is one approximation of the integral. The floor of a curve is the smallest error that can be measured. An
objection is a warning that the runs contradict the exact integral that the user typed.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from latticelab import integration
from latticelab.integration import (
    FIRST_M,
    ErrorCurve,
    Integrand,
    RepeatedRuns,
    RmsCurve,
    has_enough_evaluations,
    rms_curve,
)
from latticelab.rules import RULES
from latticelab.support import Ints, cached, map_with_progress, progress_range
from latticelab.weights import Weights
from latticelab_dashboard.compute import results
from latticelab_dashboard.compute.remaining_work import TimedRuns, estimating_remaining_time
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.palette import GREY, Look
from latticelab_dashboard.plotting.plots import Axis, Band, Caption, Layer, Plot, Series
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.experiments import typed_integral

RIVAL_LABELS = {"sobol2": "scrambled order-2 Sobol’", "sobol": "scrambled Sobol’", "monte-carlo": "Monte Carlo"}

repeated_runs = cached(integration.repeated_runs)
_repeated_lattice_runs = cached(integration.repeated_lattice_runs)


class Competitor(NamedTuple):
    """A randomised method and the style of its curve. Only lattice rules use `weights` and `criterion`."""

    label: str
    look: Look
    method: str
    weights: Weights | None = None
    criterion: str = "bound"


def growing_curves(
    integrand: Integrand, competitors: Mapping[str, Competitor], alpha: float, settings: Settings
) -> Iterator[tuple[dict[str, RmsCurve], str]]:
    """Yield the error curves, with one more size each time, together with any objection to a typed integral.

    A competitor has no curve until the number of evaluations is enough for its smallest lattice.
    """

    def runs_of(name: str, m: int) -> RepeatedRuns:
        _, _, method, weights, criterion = competitors[name]
        # Settings that a method ignores are replaced by constants, so that changing them still hits the cache.
        if method in RULES:
            return repeated_runs(integrand, method, m, weights, alpha, settings.shifts, settings.seed, criterion)
        return repeated_runs(integrand, method, m, None, 0, settings.shifts, settings.seed, "bound")

    sizes, finished = range(FIRST_M, settings.reach + 1), {name: list[RepeatedRuns]() for name in competitors}
    due = {
        m: [name for name in competitors if has_enough_evaluations(competitors[name].method, m, integrand.s)]
        for m in sizes
    }
    work = TimedRuns([partial(runs_of, name, m) for m in sizes for name in due[m]])
    for m in sizes:
        with progress_range(2.0 ** (m - 1 - settings.reach), 2.0 ** (m - settings.reach)):
            for name in due[m]:
                finished[name].append(work.run(partial(runs_of, name, m)))
        curves = {name: rms_curve(run, integrand) for name, run in finished.items() if run}
        yield curves, typed_integral.objection((finished[name][-1] for name in curves), integrand, settings)


class RmsError(NamedTuple):
    """The root mean square error of one run, an interval of two standard errors around it, and the rounding level."""

    error: float
    low: float
    high: float
    floor: float

    def beats(self, other: "RmsError") -> bool:
        """Return whether this error is smaller than the other by more than chance or rounding can explain."""
        return max(self.high, self.floor) < other.low and other.error > other.floor


def lattice_runs(integrand: Integrand, problem: Problem, settings: Settings) -> RepeatedRuns:
    """Integrate with random shifts of the problem's own lattice and rule. Every problem gets the same shifts."""
    return _repeated_lattice_runs(integrand, results.lattice_of(problem), problem.rule, settings.shifts, settings.seed)


def runs_of_each(integrand: Integrand, problems: Sequence[Problem], settings: Settings) -> list[RepeatedRuns]:
    """Return the `lattice_runs` of each problem, while reporting the progress and the remaining time."""
    measure = partial(lattice_runs, integrand, settings=settings)
    with estimating_remaining_time((problem, measure) for problem in problems):
        return map_with_progress(measure, problems)


def rms_error(runs: RepeatedRuns, integrand: Integrand) -> RmsError:
    """Return the root mean square error of the runs, or their standard deviation if the integral is unknown."""
    curve = rms_curve([runs], integrand)
    return RmsError(*(float(column[0]) for column in (curve.errors, curve.low, curve.high, curve.floor)))


def error_bars(looks: Mapping[str, Look], errors: Sequence[RmsError]) -> Iterator[Series]:
    """Yield a dot with an error bar for each error, at x = 1, 2, …. `looks` has each dot's name and style.

    An error below the rounding level is drawn as a hollow dot at that level.
    """
    for place, ((name, look), found) in enumerate(zip(looks.items(), errors, strict=True), start=1):
        if found.error <= found.floor:
            yield Series(name, place, found.floor, look.dots(12, hollow=True), true_y=[found.error])
        else:
            yield Series(f"{name} bar", place, [found.low, found.high], look.line(width=3), guide=True)
            yield Series(name, place, found.error, look.dots(12))


def error_span(errors: Iterable[RmsError]) -> tuple[float, float]:
    """Return the range of a logarithmic axis that shows the `error_bars` of these errors."""
    ends = [end for each in errors for end in ((each.low, each.high) if each.error > each.floor else (each.floor,))]
    if not all(ends):
        raise ValueError("The integrand is 0 at every sampled point, so there are no errors to compare.")
    return min(ends) / 1.3, max(ends) * 1.3


def split_at_floor(
    name: str, label: str, look: Look, x: Ints, curve: RmsCurve | ErrorCurve, floor: float
) -> tuple[Series, Series]:
    """Split a curve into a line of measurable errors and hollow dots for the errors at or below its floor.

    An error of exactly 0 is drawn at the height `floor`, because a logarithmic axis cannot show it.
    """
    above = curve.errors > curve.floor
    small = curve.errors[~above]
    heights = np.where(small > 0, small, floor)
    line_label, dots_label = (label, None) if above.any() else (None, f"{label}, too small to measure")
    slope = "" if curve.slope is None else wording.slope(curve.slope)
    return (
        Series(name, x[above], curve.errors[above], look, line_label, called=label, slope=slope),
        Series(f"{name} below", x[~above], heights, look.dots(hollow=True), dots_label, called=label, true_y=small),
    )


def floor_line(
    curves: Iterable[RmsCurve | ErrorCurve], sizes: list[Ints], floor: float, is_rounding: bool = True
) -> list[Series]:
    """Return a dashed line at the smallest measurable error if a curve comes near it, and otherwise nothing.

    The floor is due to rounding, or else to the uncertainty of the reference value for an unknown integral.
    """
    if not any((curve.errors < 100 * floor).any() for curve in curves):
        return []
    label = "rounding level" if is_rounding else "uncertainty of the reference value"
    called = "float64’s floor" if is_rounding else "the finer rule’s own doubt"
    x = np.concatenate(sizes)
    return [Series("floor", [x.min(), x.max()], floor, GREY.line("dashed"), label, called=called)]


def rms_plot(curves: Mapping[str, RmsCurve], competitors: Mapping[str, Competitor], caption: Caption) -> Plot:
    """Plot the root mean square errors against the number of evaluations, each with a band for its uncertainty."""
    bands, lines = list[Layer](), list[Layer]()
    floor = max(curve.floor.max() for curve in curves.values())
    for name, curve in curves.items():
        (label, look), above = competitors[name][:2], curve.errors > curve.floor
        x, low, high = (column[above] for column in (curve.evaluations, curve.low, curve.high))
        bands.append(Band(f"{name} band", x, low, high, look.colour, called=label))
        lines += split_at_floor(name, label, look, curve.evaluations, curve, floor)
    lines += floor_line(curves.values(), [curve.evaluations for curve in curves.values()], floor)
    x_axis = Axis("function evaluations per run", log=True, column="evaluations in one run")
    return Plot(x_axis, Axis("root mean square error", log=True), [*bands, *lines], caption=caption)
