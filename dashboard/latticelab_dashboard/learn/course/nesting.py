"""Chapter 7: show how the function spaces are nested, and which of them contain a chosen function."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from flint import fmpq_poly

from latticelab.lemmas import evaluate_polynomial, memberships
from latticelab_dashboard.learn.course.chapter import Answer, Chapter
from latticelab_dashboard.learn.course.sketching import Box
from latticelab_dashboard.learn.functions import exact_error
from latticelab_dashboard.learn.lesson import Mark, Paragraph, Stop
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Figure, Statement
from latticelab_dashboard.plotting.palette import GREY, LIGHT_INK, PURPLE, RED, RULE_LOOKS, Look
from latticelab_dashboard.plotting.plots import Axis, Caption, Labels, Layer, Plot, Series
from latticelab_dashboard.settings.declarations import SPACE_NAMES_IN_FRAMES
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.lemmas.cosine import chosen_function

ALPHA = 4
N = 64
SHADED_SPACE = "sob-odd+alpha"  # the space of Theorem 3
FUNCTION, SLOPES = PURPLE.dots(26), RED


class Example(NamedTuple):
    """A function on the slider."""

    label: str
    formula: str  # TeX
    polynomial: str = ""  # the coefficients of 1, x, x², …; empty for eˣ


class Region(NamedTuple):
    """The box of one space in the diagram. Positions are in the local coordinates of the box."""

    label: str
    box: Box
    look: Look
    label_position: tuple[float, float]
    dot_position: tuple[float, float]  # for a function that lies in this space and in no smaller one


EXAMPLES = (
    Example("eˣ", "e^x"),
    Example("x²", "x^2", "0, 0, 1"),
    Example("x²(1−x)²", "x^2(1-x)^2", "0, 0, 1, -2, 1"),
    Example("x", "x", "0, 1"),
    Example("step", "35x^4-84x^5+70x^6-20x^7", "0, 0, 0, 0, 35, -84, 70, -20"),
    Example("ripple", "x-10x^3+15x^4-6x^5", "0, 1, 0, -10, 15, -6"),
    Example("bump", "x^4(1-x)^4", "0, 0, 0, 0, 1, -4, 6, -4, 1"),
)
GRAPH = Box((0.25, 0.75), (0.73, 0.95))
# The spaces are ordered from the largest to the two smallest, which overlap.
REGIONS = {
    "sob": Region("Sobolev: no condition at 0 and 1", Box((0, 1), (0, 0.66)), GREY, (0.53, 0.92), (0.06, 0.92)),
    SHADED_SPACE: Region(
        "odd + α: f′(0) = f′(1)",
        Box((0.03, 0.97), (0.025, 0.55)),
        RULE_LOOKS["symmetrized"],
        (0.53, 0.9),
        (0.06, 0.9),
    ),
    "kor+cos": Region(
        "Korobov + cosine: also f‴(0) = f‴(1)", Box((0.06, 0.94), (0.05, 0.44)), GREY, (0.55, 0.86), (0.06, 0.86)
    ),
    "cos": Region(
        "cosine:\nf′ = f‴ = 0\nat 0 and 1",
        Box((0.09, 0.58), (0.075, 0.31)),
        RULE_LOOKS["tent"],
        (0.34, 0.68),
        (0.34, 0.19),
    ),
    "kor": Region(
        "Korobov:\nperiodic", Box((0.42, 0.91), (0.095, 0.33)), RULE_LOOKS["plain"], (0.66, 0.7), (0.66, 0.22)
    ),
}
OVERLAP = (0.5, 0.2)  # the position of a function that lies in both of the smallest spaces


def _dot_position(contains_f: Mapping[str, bool]) -> tuple[float, float]:
    if contains_f["cos"] and contains_f["kor"]:
        return OVERLAP
    smallest = [region for space, region in REGIONS.items() if contains_f[space]][-1]
    return smallest.box.label(*smallest.dot_position, "")[:2]


def _graph(f: fmpq_poly) -> list[Layer]:
    """Draw the graph of f above the diagram, with its tangents and slopes at 0 and 1."""
    x = np.arange(65) / 64
    heights = evaluate_polynomial(f, x)
    v, near = (heights - heights.min()) / np.ptp(heights), np.array([-1, 1])
    layers: list[Layer] = [GRAPH.sketch("graph", x, v, FUNCTION.line(width=3.5))]
    labels = []
    for end in (0, 1):
        slope = float(f.derivative()(end))
        rise = slope / np.ptp(heights)
        step = 0.1 * near / np.hypot(1, 0.6 * rise)  # so that both tangents have about the same length
        layers.append(GRAPH.sketch(f"tangent {end}", end + step, v[-end] + rise * step, SLOPES.line(width=3)))
        labels.append(GRAPH.label(1.56 * end - 0.28, 0.5, f"f′({end})\n= {wording.number(slope)}"))
    return [*layers, Labels.at("slopes", labels)]


def draw(problem: Problem, settings: Settings) -> Plot:
    f, example = chosen_function(problem, settings), EXAMPLES[settings.stop - 1]
    contains_f = memberships(f, ALPHA)
    place = _dot_position(contains_f)
    layers: list[Layer] = [
        REGIONS[SHADED_SPACE].box.shade("promised", REGIONS[SHADED_SPACE].look.colour),
        *(region.box.frame(space, region.look.line()) for space, region in REGIONS.items()),
        Labels.at("spaces", [region.box.label(*region.label_position, region.label) for region in REGIONS.values()]),
        *_graph(f),
        Series("place", *place, FUNCTION),
        Labels.at("name", [(*place, "f")], colours=LIGHT_INK),
    ]
    note = "The curve is the graph of f on [0, 1]. Each box is a space. The dot lies in the boxes that contain f."
    span = Axis("", span=(-0.02, 1.02))
    numbers = {
        "space": [SPACE_NAMES_IN_FRAMES[space] for space in REGIONS],
        "holds f": [contains_f[space] for space in REGIONS],
    }
    caption = Caption(note, f"f(x)={example.formula}")
    return Plot(span, span, layers, square=True, bare=True, numbers=numbers, caption=caption)


def before_guess(plot: Plot) -> Plot:
    x = np.linspace(0, 1, 65)
    graph = Series("graph", x, np.exp(x), FUNCTION.line(width=3.5))
    caption = Caption("This function has derivatives of every order.", "f(x)=e^x")
    return Plot(Axis("x"), Axis("f(x)"), [graph], square=True, caption=caption)


def text(problem: Problem, settings: Settings, plot: Plot) -> list[Paragraph]:
    f = chosen_function(problem, settings)
    coarse, fine = (exact_error(f, "symmetrized", n) for n in (N, 2 * N))
    slopes, side = ("equal", "inside") if memberships(f, ALPHA)[SHADED_SPACE] else ("different", "outside")
    outcome = "The symmetrized rule integrates this function exactly."
    if fine:
        gain = coarse / fine
        outcome = (
            f"Doubling N from {N} to {2 * N} divides the symmetrized rule’s error by {gain:.0f}, "
            f"so the error decays like N{wording.superscript(-round(np.log2(gain)))}."
        )
    return [
        [
            "For every f in a function space, the error of a rule is at most the rule’s worst-case error in that space "
            "times the norm of f. The spaces in the figure are reproducing kernel Hilbert spaces. Each such space has "
            "a function K(x, y), called its kernel, from which the worst-case error can be computed exactly."
        ],
        [
            f"The Sobolev space contains all functions of smoothness α, here with α = {ALPHA}. Each smaller box is a "
            "subspace with more conditions on f at 0 and 1. The symmetrized rule’s error decays like N⁻⁴ or faster for "
            "every function in the ",
            Mark("shaded box", REGIONS[SHADED_SPACE].look.colour),
            ". The space in this box is named “odd + α”.",
        ],
        [
            "The ",
            Mark("chosen function", FUNCTION.colour),
            f" has {slopes} ",
            Mark("slopes at 0 and 1", SLOPES.colour),
            f", so it lies {side} the shaded box. {outcome}",
        ],
        [
            "The tent rule’s error decays like N⁻⁴ or faster in the ",
            Mark("half-period cosine space", REGIONS["cos"].look.colour),
            ". The plain rule’s error decays that fast in the ",
            Mark("Korobov space", REGIONS["kor"].look.colour),
            ", where each of f, f′, f″ and f‴ has equal values at 0 and 1. Fast decay is also possible outside these "
            "two spaces: x²(1 − x)² lies in neither space, but the errors of the tent rule and the plain rule decay "
            "like N⁻⁴.",
        ],
    ]


CHAPTER = Chapter(
    key="nesting",
    label="Spaces",
    question="For which functions does the error decay fast?",
    guess="With N lattice points, the symmetrized rule’s error decays like N⁻⁴ in a certain space of functions with "
    "four derivatives. The function eˣ has derivatives of every order. How fast does the error of this rule decay for "
    "eˣ?",
    answers=(
        Answer(
            "Like N⁻²",
            True,
            "The slopes of eˣ at 0 and 1 differ. The symmetrized rule removes the error that is caused by f(0) ≠ f(1), "
            "but not the error caused by f′(0) ≠ f′(1).",
        ),
        Answer(
            "Like N⁻⁴",
            False,
            "Four derivatives are not enough. The function must also satisfy f′(0) = f′(1), and eˣ does not.",
        ),
        Answer("Faster than N⁻⁴", False, "More derivatives do not help, because the slopes of eˣ at 0 and 1 differ."),
    ),
    figure=Figure("nesting-figure", "The nested function spaces at α = 4", draw),
    control="Function f",
    stops=[
        Stop(label, {"function": "typed", "polynomial": polynomial} if polynomial else {"function": "exp"})
        for label, _, polynomial in EXAMPLES
    ],
    text=text,
    before_guess=before_guess,
    statement=Statement(
        "Embeddings (Lemmas 1 and 2, Theorem 1)",
        "Consider one variable and an integer smoothness α. A function lies in the cosine space if it is a series in "
        "cos(πkx), k = 0, 1, 2, …, with coefficients that decay fast enough. By Lemma 1, this space consists of the "
        "functions in the Sobolev space whose derivatives of odd order below α vanish at 0 and 1. The paper calls this "
        "subspace “odd-bdry0”. The Korobov + cosine space consists of all sums g + h, with g in the Korobov space and "
        "h in the cosine space. By Lemma 2, the sums g + h are the functions in the Sobolev space whose derivatives of "
        "odd order below α have equal values at 0 and 1. The paper calls this subspace “odd”. Theorem 1 gives the "
        "inclusions below, which are also called embeddings. Each H is a space, and the subscripts cos, kor and sob "
        "stand for cosine, Korobov and Sobolev. The second formula computes the worst-case error e^wor of any set P of "
        "N points from the kernel K of the space.",
        r"H_{\cos}\subseteq H_{\mathrm{kor}+\cos}\subseteq H_{\mathrm{odd}+\alpha}\subseteq H_{\mathrm{sob}},"
        "\n"
        r"(e^{\mathrm{wor}})^2=-1+\frac1{N^2}\sum_{x,y\in P}K(x,y)",
        "The kernel is called reproducing because the inner product of f with the function x ↦ K(x, y) equals f(y), "
        "for every f in the space. In several variables, each space is a tensor product: it is built from products of "
        "functions of one variable. The inclusions of Theorem 1 still hold. But the Korobov + cosine space then also "
        "contains functions that are not the sum of one function from the Korobov space and one from the cosine space. "
        "An example at α = 2 is sin(2πx₁)·cos(πx₂).",
    ),
    lab=lambda problem, settings: {"view": "embeddings"},
    settings={"rule": "symmetrized", "alpha": ALPHA, "s": 1},
)
