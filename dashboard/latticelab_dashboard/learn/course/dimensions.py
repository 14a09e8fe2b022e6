"""Chapter 8: introduce weights, tractability and the component-by-component (CBC) construction."""

from dataclasses import replace

import numpy as np

from latticelab.error import monte_carlo_error
from latticelab.weights import power_weights
from latticelab_dashboard.compute import results
from latticelab_dashboard.learn.course.chapter import Answer, Chapter
from latticelab_dashboard.learn.course.sketching import inset, keeping_layers, series_named
from latticelab_dashboard.learn.lesson import Mark, Paragraph, Stop
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Figure, Statement
from latticelab_dashboard.plotting.palette import GREY, PURPLE, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Axis, Band, Caption, Layer, Plot, Series
from latticelab_dashboard.plotting.wording import decimal
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

N = 251
DECAYS = (0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4)
DIMENSIONS = (1, 2, 3, 5, 10, 20, 50, 100)
FEW = 10  # the dimension that the text compares with the largest one, and the number of weights in the inset
X = Axis("dimension s", log=True, span=(0.85, 118))
Y = Axis("worst-case error", log=True, span=(2e-6, 3e3))
INSET = inset(X, Y, (0.05, 0.55), (0.69, 0.9))
LATTICE, RANDOM, WEIGHTS = RULE_LOOKS["tent"], GREY, PURPLE


def _errors(problem: Problem, decay: float) -> list[float]:
    """Return the worst-case error for each s in `DIMENSIONS`.

    One CBC construction is enough, because its first s components are the CBC vector for dimension s.
    """
    lattice = results.lattice_of(problem)
    return [results.error(lattice.restrict(s=s), power_weights(s, decay), "tent", "sob", 2) for s in DIMENSIONS]


def draw(problem: Problem, settings: Settings) -> Plot:
    weights = power_weights(FEW, settings.p).product
    random = [monte_carlo_error(N, s, power_weights(s, settings.p)) for s in DIMENSIONS]
    edges = (np.arange(FEW)[:, None] + [0, 0, 0.75, 0.75]).ravel() / FEW
    bars = INSET.sketch("weights", edges, np.outer(weights, [0, 1, 1, 0]).ravel(), WEIGHTS.line(width=1.6))
    layers: list[Layer] = [
        Series("random", DIMENSIONS, random, RANDOM, "random points"),
        Series("lattice", DIMENSIONS, _errors(problem, settings.p), LATTICE, "tent rule"),
        *INSET.card(f"weights γ₁ to {wording.with_subscript('γ', FEW)}"),
        Band("bars", bars.x, INSET.up[0], bars.y, WEIGHTS.colour, guide=True),
        bars,
    ]
    note = (
        f"Both curves show the worst-case error of N = {N} points in the Sobolev space with smoothness α = 2. For "
        "random points, we take the root mean square of this error over all point sets."
    )
    return Plot(X, Y, layers, caption=Caption(note, r"\gamma_j=1/j^{p}"))


def before_guess(plot: Plot) -> Plot:
    known = DIMENSIONS.index(FEW) + 1
    curve = Series("lattice", DIMENSIONS[:known], series_named(plot, "lattice").y[:known], LATTICE, "tent rule")
    note = f"The curve shows the error for up to {FEW} variables. The rest appears after your guess."
    sketch = keeping_layers("card", "bars", "weights", note=note)(plot)
    return replace(sketch, layers=[curve, *sketch.layers])


def text(problem: Problem, settings: Settings, plot: Plot) -> list[Paragraph]:
    lattice, random = (series_named(plot, name).y for name in ("lattice", "random"))
    few, many, ratio = lattice[DIMENSIONS.index(FEW)], lattice[-1], float(random[-1] / lattice[-1])
    comparison = (
        f"larger by a factor of {decimal(ratio)} than that of the tent rule."
        if ratio > 1
        else f"smaller by a factor of {decimal(1 / ratio)} than that of the tent rule. Most of the tent rule’s error "
        "then comes from its point at the origin, where functions of norm 1 can be very large."
    )
    return [
        [
            "In most applications, some variables matter more than others. The ",
            Mark("weight γⱼ", WEIGHTS.colour),
            " says how important the variable xⱼ is: if γⱼ is small, every function of norm at most 1 depends only "
            f"weakly on xⱼ. Here γⱼ = 1/jᵖ with p = {settings.p:g}, so the tenth variable has the weight "
            f"{decimal(FEW**-settings.p)}.",
        ],
        [
            "The worst-case error of the ",
            Mark("tent rule", LATTICE.colour),
            f" is {decimal(few)} for s = {FEW} variables, and {decimal(many)} for s = {problem.s}. "
            f"At s = {problem.s}, the error of ",
            Mark("random points", RANDOM.colour),
            f" is {comparison}",
        ],
        [
            "With equal weights (p = 0), the error grows exponentially with s. This growth is called the curse of "
            "dimensionality. If the weights decay fast enough, the error has a bound that does not depend on s and "
            "decays like a power of 1/N. This property is called strong tractability."
        ],
        [
            f"There are {N - 1} choices for each of the {problem.s} components of the generating vector z, so we "
            "cannot try every vector. The component-by-component (CBC) construction sets z₁ = 1. It then chooses z₂, "
            "z₃, … one at a time, and always takes the value that minimises an error bound. Here CBC finds z = "
            f"{wording.vector(results.lattice_of(problem).z, 5)}."
        ],
    ]


CHAPTER = Chapter(
    key="hundred",
    label="Weights",
    question="What happens in 100 dimensions?",
    guess=f"We keep N = {N} points and increase the number of variables from {FEW} to 100. Each variable is less "
    "important than the previous one: variable j has the weight 1/j³. What happens to the worst-case error of the tent "
    "rule?",
    answers=(
        Answer(
            "It grows exponentially",
            False,
            "That happens if all variables have the weight 1, but the weights 1/j³ decay fast. To see exponential "
            "growth, move the slider to p = 0.",
        ),
        Answer(
            "It grows by a factor of about 10",
            False,
            "The 90 new variables add little to the error. The sum of their weights is smaller than the weight of the "
            "sixth variable.",
        ),
        Answer(
            "It stays about the same",
            True,
            "With the weights 1/j³, the error grows by less than 25%, because the new variables have very small "
            "weights.",
        ),
    ),
    figure=Figure("hundred-figure", "Worst-case error against the dimension", draw),
    control="Decay p of the weights",
    stops=[Stop(f"{decay:g}", {"p": decay}) for decay in DECAYS],
    start=DECAYS.index(3) + 1,
    text=text,
    before_guess=before_guess,
    statement=Statement(
        "The CBC error bound (Corollary 1)",
        "Take the Sobolev space with α = 2 and product weights: the weight of a set of variables is the product of "
        "their weights γⱼ. Let N be prime. Then the CBC construction finds a generating vector z for which the tent "
        "rule satisfies the bound below. Here e^wor is the worst-case error, and λ is any number with 1/2 < λ ≤ 1. The "
        r"constant c depends only on λ. The bound decays like \(N^{-1/\lambda}\), so a smaller λ gives faster decay, "
        "but it also gives a larger c. With the fast CBC algorithm, the number of operations needed to find z grows "
        "only like s·N·log N (Remark 2).",
        r"e^{\mathrm{wor}}\le\left(\frac1{N-1}\prod_{j=1}^s\left(1+c\,\gamma_j^{\lambda/2}\right)\right)^{1/\lambda}",
        "For γⱼ = 1/jᵖ, the product in the bound stays bounded as s grows if pλ > 2. So every p > 2 gives strong "
        "tractability. For such p, we can choose λ so that the product stays bounded and the exponent 1/λ is "
        "arbitrarily close to min(p/2, 2). In particular, for p ≥ 4 the bound decays almost like N⁻², with a constant "
        "that does not depend on s.",
    ),
    lab=lambda problem, settings: {"view": "dimension"},
    settings={"rule": "tent", "alpha": 2, "n": N, "s": DIMENSIONS[-1], "profile": "power"},
)
