"""Chapter 1: compare random points, a grid and a lattice on one integral."""

import itertools
import math
from dataclasses import replace

import numpy as np

from latticelab.lattice import Lattice
from latticelab.search import cached_cbc
from latticelab.support import Floats, cached
from latticelab.weights import ProductWeights
from latticelab_dashboard.compute.results import lattice_of
from latticelab_dashboard.learn.course import hill
from latticelab_dashboard.learn.course.chapter import Answer, Chapter
from latticelab_dashboard.learn.course.sketching import Box
from latticelab_dashboard.learn.lesson import Mark, Paragraph, Stop
from latticelab_dashboard.plotting.layout import Figure, Statement
from latticelab_dashboard.plotting.palette import GREY, PURPLE, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Axis, Caption, Labels, Layer, Plot
from latticelab_dashboard.plotting.wording import decimal
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

SIDES = (4, 5, 6, 7, 8, 10, 12, 14, 16)  # the grid's points per variable, so N = side²
LOOKS = {"random": GREY, "grid": PURPLE, "lattice": RULE_LOOKS["plain"]}
SQUARES = {"random": Box((0, 1), (1.3, 2.3)), "grid": Box((1.2, 2.2), (1.3, 2.3)), "lattice": Box((0, 1), (0, 1))}
BAR_CHART = Box((1.2, 2.2), (0, 1))
FULL_BAR = 4.2  # the number of correct digits for which a bar fills its box
HIGH_S, HIGH_SIDE = 10, 2  # the high-dimensional example, and its grid's points per variable


def _grid(n: int, s: int) -> Floats:
    """Return the midpoints of n equal cells of the unit cube, where n is an s-th power."""
    side = round(n ** (1 / s))
    return (np.indices((side,) * s).reshape(s, -1).T + 0.5) / side


def _errors(lattice: Lattice) -> dict[str, float]:
    """Return the errors of random points, a grid and the lattice, which all have the same size and dimension."""
    grid, points = _grid(lattice.n, lattice.s), lattice.points()
    return {"random": hill.random_error(*grid.shape), "grid": hill.error(grid), "lattice": hill.error(points)}


@cached
def _high_dimensional_errors() -> dict[str, float]:
    weights = ProductWeights([3 / math.pi**2] * HIGH_S)  # the absolute value of a factor's first Fourier coefficient
    return _errors(cached_cbc(HIGH_SIDE**HIGH_S, HIGH_S, weights, "plain", 1))


def draw(problem: Problem, settings: Settings) -> Plot:
    layers: list[Layer] = [square.frame(f"{name} frame") for name, square in SQUARES.items()]
    for (name, square), height in itertools.product(SQUARES.items(), (0.2, 0.55, 0.9)):
        layers.append(square.sketch(f"{name} hill {height}", *hill.contour(height), GREY.line("dotted", 1)))
    lattice, random = lattice_of(problem), np.random.default_rng(1).random((problem.n, 2))
    sets = {"random": random, "grid": _grid(problem.n, 2), "lattice": lattice.points()}
    labels, found = [BAR_CHART.label(0.5, 1.08, "correct digits")], _errors(lattice)
    for row, (name, points) in enumerate(sets.items()):
        square, look, digits = SQUARES[name], LOOKS[name], -math.log10(found[name])
        layers += [
            square.sketch(name, points[:, 0], points[:, 1], look.dots(5.5)),
            square.sketch(f"{name} shadow", np.unique(points[:, 0]), -0.055, look.dots(3)),
            BAR_CHART.sketch(f"{name} bar", [0, digits / FULL_BAR], 0.76 - row / 3, look.line(width=16)),
        ]
        labels += [square.label(0.5, 1.08, name), BAR_CHART.label(0.5, 0.9 - row / 3, f"{name}: {digits:.1f}")]
    rows = [(name, *point, found[name]) for name, points in sets.items() for point in points.tolist()]
    note = (
        "The dotted curves are contour lines of f. The integral of f is 1. The bars count each rule’s correct digits: "
        "an error of 0.01 means 2 correct digits."
    )
    return Plot(
        Axis("", span=(-0.2, 2.4)),
        Axis("", span=(-0.12, 2.48)),
        [*layers, Labels.at("words", labels, size=1.1)],
        square=True,
        bare=True,
        numbers=dict(zip(("series", "x₁", "x₂", "error of the rule"), zip(*rows, strict=True), strict=True)),
        caption=Caption(note, r"f(x_1,x_2)=36\,x_1(1-x_1)\,x_2(1-x_2)"),
    )


def before_guess(plot: Plot) -> Plot:
    names = {"random": "random", "grid": "square grid", "lattice": "slanted grid"}
    labels = [square.label(0.5, 1.08, names[name]) for name, square in SQUARES.items()]
    labels.append(BAR_CHART.label(0.5, 0.5, "?"))
    layers = [layer for layer in plot.layers if not layer.name.endswith(("bar", "shadow", "words"))]
    caption = Caption("The three sets have the same number of points. The dotted curves are contour lines of f.")
    return replace(plot, layers=[*layers, Labels.at("words", labels, size=1.1)], caption=caption)


def text(problem: Problem, settings: Settings, plot: Plot) -> list[Paragraph]:
    here, high = (
        {name: decimal(error) for name, error in errors.items()}
        for errors in (_errors(lattice_of(problem)), _high_dimensional_errors())
    )
    return [
        [
            "The integral of f over the unit square equals the mean value of f. A cubature rule approximates the "
            "integral by the mean of f at N points. The error of the rule is the distance between this approximation "
            "and the integral."
        ],
        [
            f"With N = {problem.n}, ",
            Mark("random points", LOOKS["random"].colour),
            f" form clusters and leave gaps. A rule with random points has a typical error of {here['random']}. The ",
            Mark("grid", LOOKS["grid"].colour),
            f" has an error of {here['grid']}. The grid covers the square uniformly, but it uses only "
            f"{math.isqrt(problem.n)} different values of the first coordinate x₁. The dots below each square show "
            "which values of x₁ its points use.",
        ],
        [
            "The ",
            Mark("lattice", LOOKS["lattice"].colour),
            f" is a slanted grid. It uses {problem.n} different values of x₁, and has an error of {here['lattice']}. "
            "A rule that uses the points of a lattice is called a lattice rule.",
        ],
        [
            "Integrals in finance and physics often have many variables. The number of variables is the dimension s. "
            f"At s = {HIGH_S}, a grid with only {HIGH_SIDE} values per variable already has {HIGH_SIDE**HIGH_S:,} "
            f"points. Take this many points, and a function of {HIGH_S} variables that is similar to f. Then the error "
            f"is {high['grid']} for the grid, {high['random']} for random points and {high['lattice']} for a lattice."
        ],
    ]


CHAPTER = Chapter(
    key="sampling",
    label="Sampling",
    question="Where should we sample?",
    guess="We want the integral of a smooth function f over the unit square. We evaluate f at N points and take the "
    "mean of the values. Which points give the smallest error?",
    answers=(
        Answer(
            "Random points",
            False,
            "Random points have the largest error here. To divide their error by 10, we need 100 times as many points.",
        ),
        Answer(
            "A square grid",
            False,
            "The grid is better than random points here. But all points in a column have the same first coordinate x₁, "
            "so the grid samples only a few values of x₁.",
        ),
        Answer(
            "A slanted grid",
            True,
            "This slanted grid is called a lattice. It covers the square uniformly, and no two of its points have the "
            "same value of x₁ or of x₂.",
        ),
    ),
    figure=Figure("sampling-figure", "Three ways to place N points", draw),
    control="Number of points N",
    stops=[Stop(str(side**2), {"n": side**2}) for side in SIDES],
    start=SIDES.index(8) + 1,
    text=text,
    before_guess=before_guess,
    statement=Statement(
        "Quasi-Monte Carlo rules (Section 1 of the paper)",
        "This course follows the paper “Lattice rules in non-periodic subspaces of Sobolev spaces” by Goda, Suzuki "
        "and Yoshiki. Let I(f) be the integral of f over the s-dimensional unit cube. A quasi-Monte Carlo (QMC) rule "
        "approximates I(f) by the mean Q(f) of f over a fixed set P of N points.",
        r"I(f)=\int_{[0,1]^s}f(x)\,dx" "\n" r"\approx\ Q(f)=\frac1N\sum_{x\in P}f(x)",
        "The Monte Carlo method uses independent random points instead. The error then changes from one set of random "
        "points to the next. The root mean square of the error over all these sets is σ/√N, where σ is the standard "
        "deviation of f(x) at a random point x. The text above calls σ/√N the “typical error” of random points.",
    ),
    lab=lambda problem, settings: {"view": "rules", "across": 1, "up": 2, "fold": 0},
    settings={"rule": "plain", "alpha": 1, "s": 2, "profile": "constant"},
)
