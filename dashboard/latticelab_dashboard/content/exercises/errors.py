"""Exercises on the worst-case error: placing two points by the kernel, and reaching an error within a budget."""

import numpy as np

from latticelab.exact import ladder
from latticelab.spaces import centred_kernel
from latticelab.support import RULES
from latticelab_dashboard.content.exercises.exercise import Control, Exercise, Verdict, nearness
from latticelab_dashboard.figures import results, wording
from latticelab_dashboard.figures.layout import Figure
from latticelab_dashboard.figures.palette import GREY, GUIDE, HOLDS_FILL, PURPLE, RED, RING, RULE_LOOKS
from latticelab_dashboard.figures.plots import Axis, Band, Caption, Labels, Layer, Plot, Series, unit_axis
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

PLACES = tuple(hundredths / 100 for hundredths in range(51))
NEAR_BEST = 1.05
GOAL, BUDGET = 1e-9, 300
SIZES = ladder("primes", 7, 1100, primes_per_doubling=3)


def _two_point_error(y: float) -> float:
    points = np.array([y, 1 - y])
    return float(np.sqrt(centred_kernel(points[:, None], points, "sob", 2).mean()))


def _draw_slices(problem: Problem, settings: Settings) -> Plot:
    x, points = np.linspace(0, 1, 101), np.array([settings.y, 1 - settings.y])
    first, second = centred_kernel(points[:, None], x, "sob", 2)
    layers = [
        Series("zero", [0, 1], 0, GUIDE, guide=True),
        Series("slice at y", x, first, GREY.line(width=1.4), "the two slices, less 1"),
        Series("slice at 1 − y", x, second, GREY.line(width=1.4)),
        Series("mean", x, 10 * (first + second) / 2, PURPLE.line(width=3.5), "their mean, times 10"),
        Series("points", points, 0, RED.dots(13), "y and 1 − y"),
    ]
    caption = Caption("The mean of the two slices, less 1, is the function on which this rule errs most.")
    return Plot(unit_axis("x"), Axis("K − 1", span=(-0.28, 0.28)), layers, caption=caption)


def _judge_slices(problem: Problem, settings: Settings, plot: Plot) -> Verdict:
    error = _two_point_error(settings.y)
    ratio = error / min(map(_two_point_error, PLACES))
    words = f"The worst-case error is {wording.number(error)}, or {ratio:.3f} times the best on the slider."
    return Verdict(ratio <= NEAR_BEST, nearness(ratio, NEAR_BEST), words)


TWO_POINTS = Exercise(
    key="exercise-kernel",
    label="Two points",
    question="Where should two points go?",
    task="A rule in one dimension takes the mean of f at y and 1 − y. Place y so that its worst-case error, in the "
    "Sobolev space with α = 2, is within 5% of the best.",
    figure=Figure("exercise-kernel-figure", "Two slices of the kernel", _draw_slices),
    controls=[Control("y", "First point y", 0.05, PLACES)],
    judge=_judge_slices,
    hint="The error is the norm of the thick curve, so make that as flat as you can. Even spacing, y = 1/4, is close "
    "but not close enough.",
    explanation="A slice K(x, y) reads off f at y, and the constant 1 reads off the integral. So the mean of the "
    "slices less 1 reads off the rule’s error, and its norm is the worst case. The best y lies between even spacing "
    "and Gauss’s 0.211, which would cancel the quadratic part but leave more of the rest.",
    settings={"rule": "plain", "space": "sob", "alpha": 2, "s": 1},
    lab="kernel",
)


def _cost_and_error(problem: Problem) -> tuple[int, float]:
    return results.lattice_of(problem).count(problem.rule, distinct=True), results.error_of(problem)


def _draw_budget(problem: Problem, settings: Settings) -> Plot:
    (left, _), (low, _) = spans = (3, 6000), (1e-16, 1)
    costs, errors = zip(*(_cost_and_error(results.resized(problem, n)) for n in SIZES if n <= problem.n), strict=True)
    layers: list[Layer] = [
        Band("goal", [left, BUDGET], low, GOAL, HOLDS_FILL, guide=True),
        Labels.at("goal’s name", [(30, 3e-13, "the goal")]),
        Series("errors", costs, errors, RULE_LOOKS[problem.rule], f"{problem.rule} rule, up to your N"),
        Series("choice", costs[-1], errors[-1], RING, guide=True),
    ]
    across, up = Axis("evaluations", True, spans[0]), Axis("worst-case error", True, spans[1])
    return Plot(across, up, layers, caption=Caption("The ring is your rule. Bring it into the shaded corner."))


def _judge_budget(problem: Problem, settings: Settings, plot: Plot) -> Verdict:
    cost, error = _cost_and_error(problem)
    words = f"The error is {wording.number(error)} from {wording.count(cost)} evaluations."
    words += (" That error is too large." if error > GOAL else "") + (" That is over budget." if cost > BUDGET else "")
    return Verdict(error <= GOAL and cost <= BUDGET, nearness(error, GOAL) * nearness(cost, BUDGET), words)


ON_A_BUDGET = Exercise(
    key="exercise-budget",
    label="On a budget",
    question="Nine digits from 300 evaluations?",
    task=f"Take s = 3 and the Sobolev (odd + α) space with α = 4. Choose a rule and N whose worst-case error is at "
    f"most 10⁻⁹, for at most {BUDGET} evaluations.",
    figure=Figure("exercise-budget-figure", "Error against cost", _draw_budget),
    controls=[Control("rule", "Rule", "tent", RULES), Control("n", "Points N", SIZES[8], SIZES)],
    judge=_judge_budget,
    hint="Only one rule turns four derivatives into N⁻⁴. It costs several evaluations for each lattice point, so N "
    "must stay small.",
    explanation="Here the plain rule falls like N⁻¹ and the tent rule like N⁻², but the symmetrized rule like N⁻⁴ "
    "(Theorem 3). At s = 3 its mirror images cost about 4N evaluations, which that rate soon repays. At s = 20 they "
    "would cost half a million times N.",
    settings={"space": "sob-odd+alpha", "alpha": 4, "s": 3},
    lab="rates",
)
