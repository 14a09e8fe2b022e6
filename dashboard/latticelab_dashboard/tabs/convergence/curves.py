"""Compute curves of an error or a bound against N, from small N to large, for as long as the time limit allows.

Where an exact error would take too long, a cheaper lower and upper bound continue its curve.

A problem holds the rule, the space, N, s, the weights and the choice of the generating vector z. CBC is the
component-by-component search for z. `OverBudget` is the exception that stops a computation at its time limit.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace

from latticelab.engine import count_sets
from latticelab.exact import is_power_of_two, lattice_sizes
from latticelab.support import progress_range
from latticelab_dashboard.compute import results
from latticelab_dashboard.compute.error_range import (
    LowerBound,
    UpperBound,
    affordable_lower_bound,
    affordable_upper_bound,
)
from latticelab_dashboard.compute.remaining_work import Measurement, estimating_remaining_time
from latticelab_dashboard.compute.time_limits import LIVE_SECONDS, OverBudget, TimeBudget
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.mentions import Mention, Reading
from latticelab_dashboard.plotting.palette import Look
from latticelab_dashboard.plotting.plots import Axis, Band, Layer, Series
from latticelab_dashboard.settings.problem import MAX_N, Conflict, Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.summary import describe_lower_bound

SMALLEST_N = 13
# The extra time for the fallback curves. The total stays below 2·LIVE_SECONDS, with a margin for wrong estimates.
FALLBACK_SECONDS = 0.75 * LIVE_SECONDS
# The time for one bound at the largest N. A figure has up to two bounds for each rule, each at several sizes.
SECONDS_PER_BOUND = LIVE_SECONDS / 20
EVALUATIONS_AXIS = Axis("function evaluations M (distinct points)", log=True)


def is_embedded(problem: Problem) -> bool:
    """Return whether the typed vector can also be used for each smaller power of 2, by reducing it modulo that size."""
    return (
        problem.source == "typed"
        and is_power_of_two(problem.n)
        and problem.n >= 64
        and all(component % 2 for component in results.lattice_of(problem).z)
    )


def at_each_size(problem: Problem, settings: Settings) -> list[Problem]:
    """Return the problem at each N along a curve, up to about 2^reach."""
    if is_embedded(problem):
        sizes = lattice_sizes("powers", SMALLEST_N, min(problem.n, 2**settings.reach))
        return [replace(problem, n=n, given=results.lattice_of(problem).restrict(n)) for n in sizes]
    family = "fibonacci" if problem.source == "fibonacci" else problem.family
    sizes = lattice_sizes(family, SMALLEST_N, min(int(1.05 * 2**settings.reach), MAX_N))
    return [results.resized(problem, n) for n in sizes]


def describe_vectors(problem: Problem) -> str:
    """Return a caption's words for the lattices that `at_each_size` chooses."""
    if problem.source == "fibonacci":
        return "Fibonacci lattices"
    return "the typed vector taken modulo each N" if is_embedded(problem) else wording.searched_vectors(problem)


def read_vectors(target: str = "") -> mentions.Reader:
    """Return a function that lists, for a saved figure, the settings that determine the lattices of `at_each_size`.

    `target` says what CBC optimises for.
    """

    def read(problem: Problem, settings: Settings) -> list[Reading]:
        if problem.source == "fibonacci":
            return ["s", mentions.weights, Mention("source", "Fibonacci lattices", "fibonacci")]
        if is_embedded(problem):
            return [
                mentions.weights,
                mentions.lattice,
                Mention("source", "For each smaller power of 2 as N, z is reduced modulo N"),
            ]
        return ["s", mentions.search_weights, "family", mentions.search(target, "Generating vector at each N")]

    return read


def size_axis(settings: Settings) -> Axis:
    """Return the horizontal axis, which counts either lattice points or function evaluations."""
    if settings.axis == "n":
        return Axis("number of lattice points N", log=True, column="N")
    return EVALUATIONS_AXIS


def require_positive_weight(problem: Problem) -> None:
    """Raise `Conflict` if all weights are 0, because a logarithmic axis cannot show the errors then."""
    if not count_sets(problem.weights.recurrence(problem.s))[0]:
        message = "All weights are 0, so the space contains only constants and every error is 0."
        raise Conflict("profile", message, "Use the weights j⁻²", profile="power", c=1, p=2)


@dataclass(eq=False)
class Curve:
    """The values of `measure` for a sequence of problems of growing N, as far as they have been computed.

    `axis` is the setting that decides whether x is N or the number of function evaluations. `shares_work` says that
    the measure's expensive step does not depend on N, so that it is done only once for the whole curve. The last three
    fields are set by `continue_with_bounds`: the two bounds, and their curves under the keys "lower" and "upper".
    """

    problems: Sequence[Problem]
    measure: Callable[[Problem], float]
    axis: str
    shares_work: bool = False
    x: list[float] = field(default_factory=list)
    y: list[float] = field(default_factory=list)
    lower: LowerBound | None = None
    upper: UpperBound | None = None
    bound_curves: dict[str, "Curve"] = field(default_factory=dict)

    @property
    def pending(self) -> Sequence[Problem]:
        """The problems whose value has not been computed yet."""
        return self.problems[len(self.y) :]

    @property
    def remaining_work(self) -> list[Measurement]:
        """List the computations that the curve still needs, as pairs (problem, measure), to estimate their time.

        If the points share their work, only the next one is listed.
        """
        return [(problem, self.measure) for problem in self.pending[: 1 if self.shares_work else None]]

    def extend(self) -> None:
        """Compute the next point, or raise OverBudget and leave the curve unchanged."""
        problem = self.pending[0]
        x = problem.n if self.axis == "n" else results.lattice_of(problem).count(problem.rule, distinct=True)
        self.y.append(self.measure(problem))
        self.x.append(x)

    def continue_with_bounds(self, with_upper: bool = True) -> list["Curve"]:
        """Choose bounds that can continue an unfinished curve of errors, and return their curves, not yet computed.

        The bounds start at the last exact error, so that the reader can see how tight they are. For s ≤ 2 there are
        none, because the lower bound would cost as much as the exact error.
        """
        if self.pending and (last := self.pending[-1]).s > 2:
            self.lower = affordable_lower_bound(last, SECONDS_PER_BOUND)
            self.upper = affordable_upper_bound(last, SECONDS_PER_BOUND) if with_upper else None
            rest, bounds = self.problems[max(len(self.y) - 1, 0) :], {"lower": self.lower, "upper": self.upper}
            self.bound_curves = {side: Curve(rest, bound.of, self.axis) for side, bound in bounds.items() if bound}
        return list(self.bound_curves.values())

    def bound_layers(self, name: str, look: Look) -> list[Layer]:
        """Return the curves of the bounds with hollow markers, and a shaded band between them if both exist."""
        layers: list[Layer] = []
        if len(self.bound_curves) == 2:
            low, high = self.bound_curves.values()
            if (count := min(len(low.y), len(high.y))) and min(low.y) > 0:
                layers.append(Band(f"{name} band", low.x[:count], low.y[:count], high.y[:count], look.colour))
        for side, curve in self.bound_curves.items():
            hollow = replace(look, dash="dotted" if side == "lower" else "dashed", hollow=True, width=1.6)
            layers.append(Series(f"{name} {side}", curve.x, curve.y, hollow, f"{name}, {side} bound"))
        return layers


def describe_hollow_markers(lower: LowerBound, s: int) -> str:
    """Explain, for a caption, why bounds replace part of a curve and what the lower bound is."""
    return (
        "Hollow markers show bounds on the error where its exact value would take too long to compute. "
        f"{describe_lower_bound(lower, s)}"
    )


def _extend_together(
    curves: Sequence[Curve], refusals: list[OverBudget], budget: Callable[[], AbstractContextManager[None]]
) -> Iterator[None]:
    """Extend all curves by one size at a time, and yield after each size that added a point.

    A curve whose next point would take too long stops there, and its exception is appended to `refusals`.
    """
    # For the progress bar: the work is about N for s ≤ 2, and about N² in higher dimensions.
    work = {problem.n: problem.n ** (1 + (problem.s > 2)) for curve in curves for problem in curve.pending}
    total, done = sum(work.values()), 0
    for n in sorted(work):
        due = [curve for curve in curves if curve.pending and curve.pending[0].n == n]
        with progress_range(done / total, (done := done + work[n]) / total), budget():
            for curve in due:
                try:
                    curve.extend()
                except OverBudget as refusal:
                    refusals.append(refusal)
        if any(not curve.pending or curve.pending[0].n > n for curve in due):
            yield


def fill_curves(curves: Sequence[Curve], fallbacks: Callable[[], Sequence[Curve]] = list) -> Iterator[None]:
    """Compute the curves, and yield whenever there is more to draw.

    If the time runs out, the cheaper curves that `fallbacks` returns get some extra time. Then OverBudget is raised,
    with an estimate of the time that the rest of `curves` would take.
    """
    refusals: list[OverBudget] = []
    yield from _extend_together(curves, refusals, nullcontext)
    if refusals:
        yield from _extend_together(fallbacks(), [], TimeBudget(FALLBACK_SECONDS).applied)
        with estimating_remaining_time(work for curve in curves for work in curve.remaining_work):
            raise min(refusals, key=lambda refusal: refusal.seconds)
