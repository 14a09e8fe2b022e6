"""Chapter 3: introduce the dual lattice as the frequencies of the Fourier modes that a lattice rule gets wrong."""

from fractions import Fraction

import numpy as np

from latticelab.geometry import Vector
from latticelab_dashboard.compute.results import lattice_of
from latticelab_dashboard.learn.course.chapter import Answer, Chapter
from latticelab_dashboard.learn.course.sketching import crests, keeping_layers, mode_plot, series_named
from latticelab_dashboard.learn.lesson import Invitation, Mark, Paragraph, Stop
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Changes, Figure, Statement
from latticelab_dashboard.plotting.palette import RED, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Plot
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

N, Z = 13, (1, 5)
FREQUENCIES = ((1, 0), (0, 1), (1, 1), (2, 1), (2, 2), (3, 2), (3, 3), (-2, 3), (4, 1), (1, 5), (4, 4), (6, 4))
PIXELS = 96
POINTS = RULE_LOOKS["plain"]


def _frequency(settings: Settings) -> Vector:
    return FREQUENCIES[settings.stop - 1]


def _is_dual(k: Vector) -> bool:
    return int(np.dot(k, Z)) % N == 0


def draw(problem: Problem, settings: Settings) -> Plot:
    k = _frequency(settings)
    note = (
        f"The shading shows the cosine with frequency k = {wording.vector(k)}, which equals 1 on the red lines. "
        f"The dots are the {N} lattice points."
    )
    return mode_plot(k, lattice_of(problem).points(), POINTS.dots(15), PIXELS, note, crests(k, RED.line(width=1.4)))


def text(problem: Problem, settings: Settings, plot: Plot) -> list[Paragraph]:
    k, values = _frequency(settings), np.asarray(series_named(plot, "points").detail)
    periods = Fraction(int(np.dot(k, Z)), N)
    advance = f"k·z/N = ({k[0]}·{Z[0]} + {k[1]}·{Z[1]})/{N} = {periods} {'period' if periods == 1 else 'periods'}"
    advance = advance.replace("-", "−").replace(" + ", "\N{NO-BREAK SPACE}+\N{NO-BREAK SPACE}")
    points = Mark("lattice points", POINTS.colour)
    finding: Paragraph = (
        [
            "This number of periods is an integer, so the cosine equals 1 at all ",
            points,
            f". The lattice rule returns {values.mean():.0f}, although the integral is 0.",
        ]
        if _is_dual(k)
        else [
            "This number of periods is not an integer. So the ",
            points,
            f" sample one period of the cosine at equally spaced positions. The {(values > 0).sum()} positive and "
            f"{(values < 0).sum()} negative values of the cosine cancel exactly, and the lattice rule returns the "
            "correct integral 0.",
        ]
    )
    return [
        [
            "A Fourier series writes a function as its mean value plus a sum of waves, called Fourier modes. The "
            f"cosine with frequency k = {wording.vector(k)} completes {wording.counted(abs(k[0]), 'period')} in the "
            f"direction of x₁ and {wording.counted(k[1], 'period')} in the direction of x₂. This cosine equals 1 on "
            "the ",
            Mark("red lines", RED.colour),
            ", and its integral is 0.",
        ],
        [
            f"Take the lattice with N = {N} points and the generating vector z = {wording.vector(Z)}. The step from "
            f"one point to the next is z/N. In each step, the argument of the cosine increases by {advance}. ",
            *finding,
        ],
        [
            "The dual lattice is the set of all frequencies k for which k·z is a multiple of N. If k is not in the "
            "dual lattice, the rule integrates the Fourier mode with frequency k exactly. So for a smooth periodic "
            "function, the rule’s error is the sum of the function’s Fourier coefficients at all nonzero k in the dual "
            "lattice."
        ],
        [
            "A smooth periodic function has large Fourier coefficients only at low frequencies. So a lattice is good "
            "if its dual lattice contains no low frequency except 0.",
            Invitation(" Open the lab to see the dual lattice."),
        ],
    ]


def lab(problem: Problem, settings: Settings) -> Changes:
    k = _frequency(settings)
    return {"view": "dual", "across": 1, "up": 2, "wave": f"{k[0]}, {k[1]}", "any_wave": not _is_dual(k)}


CHAPTER = Chapter(
    key="waves",
    label="Dual lattice",
    question="Which waves cause an integration error?",
    guess="The figure shows a cosine wave on the unit square. Its values lie between −1 and 1, and its integral "
    "is 0. We take the mean of such a cosine over the points of a lattice. Which results are possible?",
    answers=(
        Answer(
            "Exactly 0 or exactly 1",
            True,
            "Either the values at the lattice points cancel exactly, or all of them equal 1.",
        ),
        Answer(
            "Only values close to 0",
            False,
            "For most cosines the mean is exactly 0. But the cosine with frequency k = (3, 2) equals 1 at all points "
            "of this lattice, so its mean is 1.",
        ),
        Answer(
            "Any value from −1 to 1",
            False,
            "Random points can give any such value. But lattice points are so regular that the values of the cosine "
            "either cancel exactly or all equal 1.",
        ),
    ),
    figure=Figure("waves-figure", "A Fourier mode and a lattice", draw),
    control="Frequency k",
    stops=[Stop(wording.vector(k), {}) for k in FREQUENCIES],
    start=FREQUENCIES.index((3, 2)) + 1,
    text=text,
    before_guess=keeping_layers(
        "wave", "line", note="The cosine equals 1 on the red lines. The lattice appears after your guess."
    ),
    statement=Statement(
        "The dual lattice (Definition 2 and Lemma 4)",
        "Let P be a lattice in s dimensions, with N points and generating vector z. The first formula defines its dual "
        "lattice P^⊥. Lemma 4 says that the mean of the Fourier mode exp(2πi k·x) over P is 1 if k lies in the dual "
        "lattice, and 0 otherwise. Now let f be continuous and periodic, with an absolutely convergent Fourier series. "
        "Applying Lemma 4 to each term of the series gives the second formula. In this formula, Q(f) is the mean of f "
        r"over P, I(f) is the integral of f, and \(\hat f(k)\) is the Fourier coefficient of f at the frequency k.",
        r"P^\perp=\{k\in\mathbb{Z}^s:k\cdot z\equiv0\ (\mathrm{mod}\ N)\},"
        "\n"
        r"Q(f)-I(f)=\sum_{0\ne k\in P^\perp}\hat f(k)",
        "The error bounds in Theorems 2 and 3 of the paper are also sums over the dual lattice.",
    ),
    lab=lab,
    settings={"rule": "plain", "n": N, "s": 2, "source": "typed", "z": f"{Z[0]}, {Z[1]}"},
)
