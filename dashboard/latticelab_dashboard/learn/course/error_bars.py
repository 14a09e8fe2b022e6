"""Chapter 9: estimate the error by random shifts, and reduce it with weights that are fitted to the integrand."""

from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from latticelab.integration import estimate, example_integrand, fit_weights
from latticelab.search import cached_cbc
from latticelab.support import Floats, cached
from latticelab.weights import ProductWeights, Weights
from latticelab_dashboard.learn.course.chapter import Answer, Chapter
from latticelab_dashboard.learn.course.sketching import keeping_layers
from latticelab_dashboard.learn.lesson import Invitation, Mark, Paragraph, Stop
from latticelab_dashboard.plotting.layout import Figure, Statement
from latticelab_dashboard.plotting.palette import GREY, PINK, RING, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Axis, Caption, Layer, Plot, Series
from latticelab_dashboard.plotting.wording import decimal
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

N, S = 251, 10
SHIFTS = (8, 12, 16, 24, 32, 48)
RUNS = 20  # the number of independent estimates for each choice of weights
LOOKS = {"guessed": RULE_LOOKS["tent"], "fitted": PINK}
WING = example_integrand("wing", S)
INTEGRAL = cast(float, WING.exact)
HALF_SPAN = 0.022  # how far the vertical axis extends on each side of the integral


class Intervals(NamedTuple):
    """Independent estimates of the integral, with the ends of their 95% confidence intervals."""

    values: Floats
    lows: Floats
    highs: Floats

    @property
    def misses(self) -> NDArray[np.bool_]:
        """Whether each interval fails to contain the integral."""
        return (self.highs < INTEGRAL) | (self.lows > INTEGRAL)

    @property
    def half_width(self) -> float:
        """Half the mean length of the intervals."""
        return float((self.highs - self.lows).mean() / 2)


@cached
def _fitted_weights() -> ProductWeights:
    return fit_weights(WING, S)


@cached
def _intervals(weights: Weights, shifts: int, first_seed: int) -> Intervals:
    """Compute `RUNS` estimates with the CBC lattice for `weights`, using consecutive seeds."""
    lattice = cached_cbc(N, S, weights, "tent", 2)
    runs = [estimate(WING, lattice, shifts=shifts, seed=first_seed + run) for run in range(RUNS)]
    return Intervals(*np.transpose([(run.value, *run.interval(0.95)) for run in runs]))


def _intervals_by_weights(problem: Problem, settings: Settings) -> dict[str, Intervals]:
    return {
        "guessed": _intervals(problem.weights, settings.shifts, 0),
        "fitted": _intervals(_fitted_weights(), settings.shifts, RUNS),
    }


def draw(problem: Problem, settings: Settings) -> Plot:
    layers: list[Layer] = [Series("truth", [0, 2 * RUNS + 1], INTEGRAL, GREY.line(), "exact integral", guide=True)]
    both, runs = _intervals_by_weights(problem, settings), np.arange(1, 2 * RUNS + 1)
    for (name, bars), places in zip(both.items(), np.split(runs, 2), strict=True):
        ends, bar_look = zip(places, bars.lows, bars.highs, strict=True), LOOKS[name].line()
        layers += [Series(f"{name} {run}", run, [low, high], bar_look, guide=True) for run, low, high in ends]
        layers.append(Series(name, places, bars.values, LOOKS[name].dots(9), f"{name} weights"))
    joined = Intervals(*np.hstack(list(both.values())))
    values, misses = joined.values, joined.misses
    layers.append(Series("misses", runs[misses], values[misses], RING, "bar misses the integral", guide=True))
    note = (
        f"Each dot is one estimate from {settings.shifts} random shifts of {N} lattice points. "
        "The vertical line through it is its error bar."
    )
    return Plot(
        Axis("estimate number", span=(0, 2 * RUNS + 1), whole=True),
        Axis("mean mass of the wing, in pounds", span=(INTEGRAL - HALF_SPAN, INTEGRAL + HALF_SPAN)),
        layers,
        numbers={
            "series": np.repeat([f"{name} weights" for name in both], RUNS),
            "attempt": runs,
            "estimate": values,
            "low": joined.lows,
            "high": joined.highs,
            "true integral": INTEGRAL,
        },
        caption=Caption(note),
    )


def text(problem: Problem, settings: Settings, plot: Plot) -> list[Paragraph]:
    guessed, fitted = _intervals_by_weights(problem, settings).values()
    weights, missed = _fitted_weights().product, guessed.misses.sum() + fitted.misses.sum()
    return [
        [
            f"The mass f of an aircraft wing depends on {S} design variables. The integral of f is the mean mass over "
            "all designs. Usually the exact integral is unknown, so we must estimate the error. To do so, we add the "
            "same random vector to all lattice points, modulo 1, and then apply the tent rule. Each such random shift "
            "gives a different result."
        ],
        [
            f"One estimate is the mean of {settings.shifts} such results. Their standard deviation divided by "
            f"√{settings.shifts} is the standard error of the estimate. From the standard error we compute an error "
            "bar, or confidence interval, that should contain the integral in 95% of all cases. The figure shows "
            f"{2 * RUNS} estimates. The error bar ",
            Mark("misses the integral", RING.colour),
            f" for {missed} of these estimates.",
        ],
        [
            "The lattice is constructed from weights, which say how important each variable is. The left half of the "
            "figure uses the ",
            Mark("guessed weights", LOOKS["guessed"].colour),
            " γⱼ = 1/j², where j is the number of the variable. Then the average error bar is "
            f"±{decimal(guessed.half_width)}. The right half uses ",
            Mark("fitted weights", LOOKS["fitted"].colour),
            ", which measure how much f changes when one variable changes. These weights show that variable "
            f"{np.argmax(weights) + 1} matters most, and they give an average error bar of "
            f"±{decimal(fitted.half_width)}. Fitted weights often reduce the error, but not always.",
        ],
        [
            "In practice, fit the weights, construct the lattice by CBC, and apply the tent rule with 8 to 16 random "
            "shifts. Use as many lattice points as your computing time allows.",
            Invitation(" Open the lab to try your own integral."),
        ],
    ]


CHAPTER = Chapter(
    key="error-bars",
    label="Error bars",
    question="How large is the error in practice?",
    guess="We shift a lattice at random 8 times, and get 8 approximations of an integral. From their standard "
    "deviation we compute an error bar for their mean. Now we use 32 shifts, which is four times the work. How long "
    "is the new error bar?",
    answers=(
        Answer(
            "The same length",
            False,
            "The individual results vary as much as before, but the mean of more results "
            "varies less. So the bar becomes shorter.",
        ),
        Answer(
            "About half as long",
            True,
            "With R shifts, the bar shrinks only like 1/√R. Increasing the number N of lattice points shortens the "
            "bar much faster.",
        ),
        Answer(
            "About 1/16 as long",
            False,
            "If the error decays like 1/N², four times as many lattice points make the bar 1/16 as long. Four times as "
            "many shifts only divide its length by √4 = 2.",
        ),
    ),
    figure=Figure("error-bars-figure", "Estimates with 95% error bars", draw),
    control="Number of random shifts",
    stops=[Stop(str(shifts), {"shifts": shifts}) for shifts in SHIFTS],
    start=SHIFTS.index(8) + 1,
    text=text,
    # The shorter bars of the fitted weights are hidden, because they could be mistaken for those with more shifts.
    before_guess=keeping_layers(
        "truth", "guessed", note="Each dot is the mean of 8 results. The vertical line through it is its error bar."
    ),
    statement=Statement(
        "Random shifts (not part of the paper’s results)",
        "Draw R shifts Δᵣ independently and uniformly from the unit cube. The first formula gives the result Qᵣ of the "
        "tent rule for the shift Δᵣ. Here P is the lattice of N points, and φ is the tent transformation. The braces "
        "denote the fractional part of each coordinate. Every shifted point is uniformly distributed, so the expected "
        "value of Qᵣ is the integral. The second formula gives the two ends of the error bar. In this formula, "
        r"\(\bar Q\) is the mean of the R results, and the square root is the standard error of this mean. The factor "
        "t is chosen so that the error bar contains the integral with probability 95%. This factor comes from "
        "Student’s t-distribution, and is 2.36 for R = 8. A fitted weight γⱼ estimates the fraction of the variance of "
        "f that is caused by the variable xⱼ. This fraction includes the interactions of xⱼ, which are the terms of f "
        "that combine xⱼ with other variables, such as the product x₁·x₂ for j = 1.",
        r"Q_r=\frac1N\sum_{x\in P}f(\phi(\{x+\Delta_r\})),"
        "\n"
        r"\bar Q\pm t\sqrt{\frac{\sum_r(Q_r-\bar Q)^2}{R(R-1)}}",
        "If the results Qᵣ are normally distributed, the error bar contains the integral with a probability of exactly "
        "95%. Otherwise this probability is only approximate. With fewer than 8 shifts, the error bar is less "
        "reliable.",
    ),
    lab=lambda problem, settings: {"view": "my-integral", "integrand": "wing", "seed": 0},
    settings={"rule": "tent", "alpha": 2, "n": N, "s": S, "profile": "power", "p": 2},
)
