"""Exercises on real integrals: a short error bar within a budget, and an integrand that suits the plain rule."""

from dataclasses import replace

import numpy as np

from latticelab.integration import Estimate, as_integrand, shifted_estimate
from latticelab.support import RULES
from latticelab_dashboard.content.exercises.exercise import Control, Exercise, Verdict, nearness
from latticelab_dashboard.figures import results, wording
from latticelab_dashboard.figures.layout import Figure
from latticelab_dashboard.figures.palette import GUIDE, HOLDS_FILL, RULE_LOOKS
from latticelab_dashboard.figures.plots import Axis, Band, Caption, Labels, Layer, Plot, Series
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

GOAL, BUDGET, LEAD = 2e-6, 10_000, 10
RIVALS = ("plain", "tent")
MANY_POINTS = 1597


def _estimate(problem: Problem, settings: Settings) -> Estimate:
    if (integrand := as_integrand(settings.formula, problem.s)).s > problem.s:
        raise ValueError(f"The formula uses x{integrand.s}, but this exercise has {problem.s} variables.")
    return shifted_estimate(integrand, results.lattice_of(problem), problem.rule, settings.shifts, settings.seed)


def _margin(result: Estimate) -> float:
    """This includes the rounding of the integrand's values, so noise cannot pass for a lead."""
    low, high = result.interval(0.95)
    return float(high - low) / 2


def _draw_bar(problem: Problem, settings: Settings) -> Plot:
    result, (left, _), (low, _) = _estimate(problem, settings), *(spans := ((200, 3e6), (1e-8, 0.1)))
    layers: list[Layer] = [
        Band("goal", [left, BUDGET], low, GOAL, HOLDS_FILL, guide=True),
        Labels.at("goal’s name", [(1400, 1e-7, "the goal")]),
        Series("error bar", result.evaluations, _margin(result), RULE_LOOKS[problem.rule].dots(18), "your choice"),
    ]
    across, up = Axis("evaluations", True, spans[0]), Axis("half the 95% interval", True, spans[1])
    caption = Caption(f"The estimate is {result.value:.7f}.", r"f(x)=\exp\left(\sum_{j=1}^6x_j/j^2\right)")
    return Plot(across, up, layers, caption=caption)


def _judge_bar(problem: Problem, settings: Settings, plot: Plot) -> Verdict:
    [point] = plot.series()
    cost, margin = int(point.x[0]), float(point.y[0])
    words = f"The error bar is ±{wording.number(margin)} from {wording.count(cost)} evaluations."
    words += (" That bar is too long." if margin > GOAL else "") + (" That is over budget." if cost > BUDGET else "")
    return Verdict(margin <= GOAL and cost <= BUDGET, nearness(margin, GOAL) * nearness(cost, BUDGET), words)


ERROR_BAR = Exercise(
    key="exercise-bar",
    label="A short bar",
    question="How would you spend 10,000 evaluations?",
    task="Integrate a smooth function of six variables. Choose the rule, N and the number of random shifts so that the "
    "error bar is at most ±2×10⁻⁶, for at most 10,000 evaluations.",
    figure=Figure("exercise-bar-figure", "Error bar against cost", _draw_bar),
    controls=[
        Control("rule", "Rule", "plain", RULES),
        Control("n", "Points N", 127, (31, 61, 127, 251, 509, 1021)),
        Control("shifts", "Shifts", 32, (8, 16, 32)),
    ],
    judge=_judge_bar,
    hint="Four times the shifts halve the bar. What do four times the points do?",
    explanation="The function is not periodic, which holds the plain rule back, and at s = 6 mirror images cost 64 "
    "evaluations a point. The tent rule gains about N⁻² from its points but only a square root from its shifts: take "
    "few shifts, and spend the rest on N.",
    settings={"s": 6, "formula": "exp(sum(x/j^2))"},
    lab="my-integral",
)


def _both(problem: Problem, settings: Settings) -> list[Estimate]:
    return [_estimate(replace(problem, rule=rule), settings) for rule in RIVALS]


def _draw_rivals(problem: Problem, settings: Settings) -> Plot:
    runs = np.arange(1, settings.shifts + 1)
    layers = [Series("zero", runs[[0, -1]], 0, GUIDE, guide=True)] + [
        Series(rule, runs, result.means - result.value, RULE_LOOKS[rule].dots(10), f"{rule} rule")
        for rule, result in zip(RIVALS, _both(problem, settings), strict=True)
    ]
    caption = Caption("Each dot is one shifted rule’s answer, less the mean of its kind. Less scatter is better.")
    return Plot(Axis("random shift", whole=True), Axis("deviation"), layers, caption=caption)


def _judge_rivals(problem: Problem, settings: Settings, plot: Plot) -> Verdict:
    plain, tent = _both(problem, settings)
    if plain.saw_one_value or tent.saw_one_value:
        return Verdict(False, 0, "This function had one value at every point, and any rule gets a constant right.")
    lead = _margin(tent) / _margin(plain)
    bars = [wording.number(_margin(result)) for result in (plain, tent)]
    words = f"The plain rule’s bar is ±{bars[0]}, and the tent rule’s ±{bars[1]}."
    if lead >= LEAD:
        # A peak that every point misses leaves no scatter either. More points then give a longer bar.
        closer = _estimate(replace(results.resized(problem, MANY_POINTS), rule="plain"), settings)
        if _margin(closer) > 2 * _margin(plain):
            found = f"{wording.count(MANY_POINTS)} points give the plain rule ±{wording.number(_margin(closer))}"
            return Verdict(False, 0, f"{words} But {found}: the short bar was luck, as its points missed something.")
    return Verdict(lead >= LEAD, nearness(LEAD, lead), words)


PLAIN_WINS = Exercise(
    key="exercise-periodic",
    label="Plain wins",
    question="When does folding do harm?",
    task="Type a function of x1 and x2 on which the plain rule’s error bar is at least ten times shorter than the tent "
    "rule’s, from the same 89 points.",
    figure=Figure("exercise-periodic-figure", "The scatter of the two rules", _draw_rivals),
    controls=[Control("formula", "Formula", "exp(x1*x2)")],
    judge=_judge_rivals,
    hint="Folding removes a jump at the price of a kink. Give it a function that has no jump to remove, in its value "
    "or in any derivative, and that does not look the same backwards: try sin(2*pi*x1).",
    explanation="On a smooth periodic function the plain rule converges as fast as the smoothness allows. Folding "
    "such a function puts kinks where there were none, unless its ends are flat, and they hold the error at N⁻². "
    "Fold only if the ends do not meet.",
    settings={"n": 89, "s": 2, "source": "fibonacci"},
    lab="race",
)
