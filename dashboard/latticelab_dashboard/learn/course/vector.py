"""Chapter 2: show how the generating vector determines the points of a lattice, and their quality."""

import math

import numpy as np

from latticelab.geometry import Vector, dual_vectors
from latticelab.lattice import Lattice
from latticelab_dashboard.compute.results import lattice_of
from latticelab_dashboard.learn.course import hill
from latticelab_dashboard.learn.course.chapter import Answer, Chapter
from latticelab_dashboard.learn.course.sketching import HAIRLINE, crests, keeping_layers
from latticelab_dashboard.learn.lesson import Mark, Paragraph, Stop
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Figure, Statement
from latticelab_dashboard.plotting.palette import PURPLE, RED, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Band, Caption, Labels, Layer, Plot, Series, unit_axis
from latticelab_dashboard.plotting.wording import decimal
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

N = 47
CHOICES = range(1, N // 2 + 1)  # of z₂; N − z₂ gives the mirror image of the same lattice
NUMBERED = 6  # how many points are labelled with their index
POINTS = RULE_LOOKS["plain"]


def _shortest_dual_vector(lattice: Lattice) -> Vector:
    """Return the shortest dual vector k with k₂ > 0. The points lie on lines perpendicular to k, 1/|k| apart."""
    vectors = dual_vectors(lattice.n, lattice.z[0], lattice.z[1], lattice.n)
    k1, k2 = min(vectors[vectors[:, 1] > 0].tolist(), key=lambda k: math.hypot(*k))
    return k1, k2


def _empty_strip(k: Vector) -> Band:
    """Return the strip between two neighbouring lines k·x = integer near the centre, cut to the unit square."""
    level = sum(k) // 2
    turns = [(edge - k[1] * y) / k[0] for edge in (level, level + 1) for y in (0, 1)]
    x = np.unique(np.clip([0, 1, *turns], 0, 1))
    low, high = (np.clip((edge - k[0] * x) / k[1], 0, 1) for edge in (level, level + 1))
    return Band("strip", x, low, high, PURPLE.colour, guide=True)


def draw(problem: Problem, settings: Settings) -> Plot:
    lattice = lattice_of(problem)
    points, k = lattice.points(), _shortest_dual_vector(lattice)
    is_numbered = lattice.z[1] > 1  # on the diagonal the numbers would overlap
    numbers = [(x + 0.04, y + 0.012, str(i)) for i, (x, y) in enumerate(points[: NUMBERED if is_numbered else 1])]
    layers: list[Layer] = [
        _empty_strip(k),
        *crests(k, HAIRLINE),
        Series("step", points[:2, 0], points[:2, 1], RED.line(width=4), guide=True),
        Series("points", points[:, 0], points[:, 1], POINTS.dots(10)),
        Labels.at("numbers", numbers),
    ]
    note = f"The {N} points of the lattice with z = {wording.vector(lattice.z)}."
    note += " The first points are numbered in order." if is_numbered else ""
    return Plot(unit_axis("x₁"), unit_axis("x₂"), layers, square=True, caption=Caption(note))


def text(problem: Problem, settings: Settings, plot: Plot) -> list[Paragraph]:
    lattice = lattice_of(problem)
    errors = {z: hill.error(Lattice(N, [1, z]).points()) for z in CHOICES}
    best = [str(z) for z in CHOICES if math.isclose(errors[z], min(errors.values()))]
    return [
        [
            "Start at the origin, which is point 0. Take one ",
            Mark("step", RED.colour),
            f" of 1/{N} to the right and {lattice.z[1]}/{N} up, and repeat it. Whenever you leave the square, enter "
            f"it again from the opposite side. After N = {N} steps you are back at the origin. The ",
            Mark("points", POINTS.colour),
            " that you visited form a rank-1 lattice.",
        ],
        [
            f"The step is z/N, where z = (z₁, z₂) = {wording.vector(lattice.z)} is called the generating vector. In "
            "more dimensions the construction is the same, and z has one component for each variable."
        ],
        [
            "A lattice rule averages a function over these points. The points always lie on parallel lines, so the "
            "rule never evaluates the function between the lines. Here the widest ",
            Mark("empty strip", PURPLE.colour),
            f" has a width of {1 / math.hypot(*_shortest_dual_vector(lattice)):.2f}. For the integral of "
            f"f = 36x₁(1 − x₁)x₂(1 − x₂), the lattice rule has an error of {decimal(errors[lattice.z[1]])}.",
        ],
        [
            "Move the slider: neighbouring values of z₂ can give very different lattices. For this f, the best choices "
            f"are z₂ = {' and '.join(best)}. The error of the worst choice is "
            f"{max(errors.values()) / min(errors.values()):.0f} times that of the best, with the same number of "
            "points. This is why we search for a good z."
        ],
    ]


CHAPTER = Chapter(
    key="vector",
    label="Lattices",
    question="How is a lattice constructed?",
    guess=f"We place {N} points in the unit square. Each point lies 1/{N} to the right of the previous one and z₂/{N} "
    "above it, where z₂ is an integer. After passing the top edge, we continue from the bottom. Which z₂ spreads the "
    "points most uniformly?",
    answers=(
        Answer("1, the smallest step", False, "All points then lie on the diagonal. This is the worst choice."),
        Answer(
            "13, a medium step",
            True,
            "After each return to the bottom, the new points fill the gaps between the heights of the earlier points.",
        ),
        Answer(
            "23, almost half the height",
            False,
            "After two such steps we are almost at the same height again, so all points except the origin lie on just "
            "two lines.",
        ),
    ),
    figure=Figure("vector-figure", "A lattice from one repeated step", draw),
    control="Component z₂",
    stops=[Stop(str(z), {"z": f"1, {z}"}) for z in CHOICES],
    start=CHOICES.index(11) + 1,
    text=text,
    before_guess=keeping_layers(
        "step", "points", "numbers", note="An example with z₂ = 11. The first points are numbered in order."
    ),
    statement=Statement(
        "Rank-1 lattices (Definition 1)",
        "For s variables, choose the number of points N and a generating vector z with s components, which are "
        "integers from 1 to N − 1. The rank-1 lattice P consists of the points n·z/N, where n runs through the "
        "integers from 0 to N − 1. Each coordinate of these points is taken modulo 1. The inner braces in the formula "
        "denote the fractional part of each coordinate: for example, {2.7} = 0.7. A lattice rule approximates the "
        "integral of a function by its mean over P.",
        r"P_{N,z}=\left\{\,\left\{\frac{nz}{N}\right\}\ :\ n=0,1,\dots,N-1\right\}",
        "“Rank 1” means that a single vector generates all points. To store the lattice, we need only N and z.",
    ),
    lab=lambda problem, settings: {"view": "search", "component": 2},
    settings={"rule": "plain", "alpha": 1, "n": N, "s": 2, "profile": "constant", "source": "typed"},
)
