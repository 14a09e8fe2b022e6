"""Exercises that compare the plain, tent and symmetrized rules by their errors and their cost.

A verdict says whether the student's answer is correct, and gives feedback.
"""

from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np

from latticelab.exact import lattice_sizes
from latticelab.integration import Estimate, as_integrand, shifted_estimate
from latticelab_dashboard.compute import results
from latticelab_dashboard.learn.course.sketching import Box, series_named
from latticelab_dashboard.learn.exercises.exercise import Control, Exercise, Verdict, nearness
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.palette import GUIDE, HOLDS_FILL, RING, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Axis, Caption, Labels, Layer, Plot, Series, Span
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

SIZES = lattice_sizes("primes", 7, 1100, primes_per_doubling=3)
# The tasks, hints and explanations are written for these three rules.
OFFERED_RULES = ("plain", "tent", "symmetrized")
REQUIRED_RATIO = 10  # of the tent rule's error bar to the plain rule's
CONFIRMING_N = 1597  # the size of the larger lattice with which a short error bar is confirmed


class Goal(NamedTuple):
    """A largest allowed error, and a budget of function evaluations with which to reach it."""

    error: float
    budget: int
    prefix: str  # the start of the verdict, up to the value of the error

    def plot(self, costs: Span, errors: Axis, layers: list[Layer], caption: Caption) -> Plot:
        """Plot `layers` as error against cost, and shade the region that meets the goal."""
        x = Axis("function evaluations", True, costs, column="evaluations")
        region = Box((costs[0], self.budget), (cast(Span, errors.span)[0], self.error), log=True)
        label = Labels.at("goal’s name", [region.label(0.5, 0.5, "goal")])
        return Plot(x, errors, [region.shade("goal", HOLDS_FILL), label, *layers], caption=caption)

    def judge(self, problem: Problem, settings: Settings, plot: Plot) -> Verdict:
        """Compare the student's attempt, which is the plot's series "choice", with the goal."""
        choice = series_named(plot, "choice")
        cost, error = int(choice.x[0]), float(choice.y[0])
        words = f"{self.prefix}{wording.number(error)} with {wording.count(cost)} function evaluations."
        words += " This result is not accurate enough." if error > self.error else ""
        words += f" You may use at most {wording.count(self.budget)} evaluations." if cost > self.budget else ""
        is_solved = error <= self.error and cost <= self.budget
        return Verdict(is_solved, nearness(error, self.error) * nearness(cost, self.budget), words)


NINE_DIGITS, SHORT_BAR = Goal(1e-9, 300, "The worst-case error is "), Goal(2e-6, 10_000, "The error bar is ±")


def _draw_errors(problem: Problem, settings: Settings) -> Plot:
    sized = [results.resized(problem, n) for n in SIZES if n <= problem.n]
    costs = [results.lattice_of(each).count(problem.rule, distinct=True) for each in sized]
    errors = [results.error_of(each) for each in sized]
    layers: list[Layer] = [
        Series("errors", costs, errors, RULE_LOOKS[problem.rule], f"{problem.rule} rule, up to your N"),
        Series("choice", costs[-1], errors[-1], RING, guide=True),
    ]
    caption = Caption(
        "The curve shows the error of your rule for lattices with up to N points. The ring marks the error for your N. "
        "Your goal is to move the ring into the shaded region."
    )
    return NINE_DIGITS.plot((3, 6000), Axis("worst-case error", True, (1e-16, 1)), layers, caption)


ON_A_BUDGET = Exercise(
    key="exercise-budget",
    label="Cost",
    question="Can 300 evaluations give an error of 10⁻⁹?",
    task="We integrate functions of s = 3 variables from the space named “odd + α”, with smoothness α = 4. Choose a "
    "rule and the number N of lattice points so that the worst-case error is at most 10⁻⁹. You may use at most 300 "
    "function evaluations.",
    figure=Figure("exercise-budget-figure", "Worst-case error against cost", _draw_errors),
    controls=[Control("rule", "Rule", "tent", OFFERED_RULES), Control("n", "Points N", SIZES[8], SIZES)],
    judge=NINE_DIGITS.judge,
    hint="Only one of the rules has an error that decays almost like N⁻⁴ in this space. That rule needs several "
    "function evaluations per lattice point, so N must be well below 300.",
    explanation="In this space, the error decays about like N⁻¹ for the plain rule, N⁻² for the tent rule and N⁻⁴ for "
    "the symmetrized rule (Theorem 3 and Corollary 2). At s = 3 the symmetrized rule needs about 4N function "
    "evaluations, but its error decays so much faster that this extra cost is worthwhile. At s = 20 it would need "
    "about 500,000·N evaluations.",
    settings={"space": "sob-odd+alpha", "alpha": 4, "s": 3},
    lab="rates",
)


def _estimate(problem: Problem, settings: Settings) -> Estimate:
    """Integrate the formula in `settings` with the problem's rule and random shifts."""
    if (integrand := as_integrand(settings.formula, problem.s)).s > problem.s:
        raise ValueError(f"The formula uses x{integrand.s}, but this exercise has {problem.s} variables.")
    return shifted_estimate(integrand, results.lattice_of(problem), problem.rule, settings.shifts, settings.seed)


def _half_width(result: Estimate) -> float:
    """Return half the length of the 95% confidence interval.

    The interval allows for rounding errors in the integrand, so these cannot make one rule look better than another.
    """
    low, high = result.interval(0.95)
    return float(high - low) / 2


def _draw_bar(problem: Problem, settings: Settings) -> Plot:
    result = _estimate(problem, settings)
    look = RULE_LOOKS[problem.rule].dots(18)
    choice = Series("choice", result.evaluations, _half_width(result), look, "your choice")
    note = (
        f"The estimate of the integral is {result.value:.7f}. To solve the exercise, move the dot into the shaded "
        "region by changing the settings."
    )
    y = Axis("half-width of the 95% error bar", True, (1e-8, 0.1), column="half the 95% interval")
    return SHORT_BAR.plot((200, 3e6), y, [choice], Caption(note, r"f(x)=\exp\left(\sum_{j=1}^6x_j/j^2\right)"))


ERROR_BAR = Exercise(
    key="exercise-bar",
    label="Shifts",
    question="How should you use 10,000 evaluations?",
    task="The integrand is a smooth function of six variables. Choose the rule, the number N of lattice points and the "
    "number of random shifts so that the error bar is at most ±2×10⁻⁶. You may use at most 10,000 function "
    "evaluations.",
    figure=Figure("exercise-bar-figure", "Error bar against cost", _draw_bar),
    controls=[
        Control("rule", "Rule", "plain", OFFERED_RULES),
        Control("n", "Points N", 127, (31, 61, 127, 251, 509, 1021)),
        Control("shifts", "Shifts", 32, (8, 16, 32)),
    ],
    judge=SHORT_BAR.judge,
    hint="Using four times as many shifts halves the error bar. What happens if you use four times as many points?",
    explanation="The integrand is not periodic, so the plain rule converges slowly. The symmetrized rule needs "
    "2⁶ = 64 function evaluations for each shifted lattice point. The error bar of the tent rule shrinks almost like "
    "N⁻² with the number of points, but only like 1/√R with the number R of shifts. So it is best to use few shifts "
    "and a large N.",
    settings={"s": 6, "formula": "exp(sum(x/j^2))"},
    lab="my-integral",
)


def _plain_and_tent_estimates(problem: Problem, settings: Settings) -> dict[str, Estimate]:
    return {rule: _estimate(replace(problem, rule=rule), settings) for rule in ("plain", "tent")}


def _draw_scatter(problem: Problem, settings: Settings) -> Plot:
    runs = np.arange(1, settings.shifts + 1)
    layers = [Series("zero", runs[[0, -1]], 0, GUIDE, guide=True)] + [
        Series(rule, runs, result.means - result.value, RULE_LOOKS[rule].dots(10), f"{rule} rule")
        for rule, result in _plain_and_tent_estimates(problem, settings).items()
    ]
    caption = Caption(
        "Each dot is the result for one random shift, minus the mean of all results of the same rule. "
        "The closer the dots are to 0, the shorter the error bar is."
    )
    y = Axis("deviation from the mean", column="deviation")
    return Plot(Axis("random shift", whole=True), y, layers, caption=caption)


def _judge_scatter(problem: Problem, settings: Settings, plot: Plot) -> Verdict:
    estimates = _plain_and_tent_estimates(problem, settings).values()
    if any(result.saw_one_value for result in estimates):
        words = "This function has the same value at every point that a rule used. Choose a function that varies."
        return Verdict(False, 0, words)
    plain, tent = map(_half_width, estimates)
    words = (
        f"The error bar is ±{wording.number(plain)} for the plain rule and ±{wording.number(tent)} for the tent rule."
    )
    if is_shorter := tent / plain >= REQUIRED_RATIO:
        # The bar is also short if all points miss a narrow peak. A larger lattice then finds it and gives a longer bar.
        larger = _half_width(_estimate(replace(results.resized(problem, CONFIRMING_N), rule="plain"), settings))
        if larger > 2 * plain:
            words += (
                f" But with {wording.count(CONFIRMING_N)} points, the plain rule’s bar grows to "
                f"±{wording.number(larger)}. The short bar was misleading, because the points missed a feature of your "
                "function, such as a narrow peak."
            )
            return Verdict(False, 0, words)
    return Verdict(is_shorter, nearness(REQUIRED_RATIO, tent / plain), words)


PLAIN_WINS = Exercise(
    key="exercise-periodic",
    label="Plain or tent",
    question="When is the plain rule better than the tent rule?",
    task="Both rules use the same lattice of 89 points, with random shifts. Type a function of the two variables x1 "
    "and x2 for which the error bar of the tent rule is at least ten times as long as that of the plain rule.",
    figure=Figure("exercise-periodic-figure", "Results of the two rules for each shift", _draw_scatter),
    controls=[Control("formula", "Formula", "exp(x1*x2)")],
    judge=_judge_scatter,
    hint="The tent transformation removes jumps, but it creates kinks. Choose a smooth periodic function, which has no "
    "jump to remove. Its slope at x1 = 0 should not be 0, so that the tent transformation creates a kink. Try a sine, "
    "and write π as pi.",
    explanation="For a smooth periodic function, the error of the plain rule already decays fast: the smoother the "
    "function is, the faster the error decays. The tent transformation creates kinks unless the slope of the function "
    "is 0 at both 0 and 1. With these kinks, the tent rule’s error for N points decays only about like N⁻². So use the "
    "tent rule for functions that are not periodic.",
    settings={"n": 89, "s": 2, "source": "fibonacci"},
    lab="race",
)
