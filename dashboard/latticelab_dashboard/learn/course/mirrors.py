"""Chapter 6: show that the symmetrized rule reaches the rate N^−α, at a cost that grows exponentially with s."""

from dataclasses import replace

import numpy as np

from latticelab.exact import lattice_sizes
from latticelab.lattice import Lattice
from latticelab_dashboard.compute import results
from latticelab_dashboard.learn.course.chapter import Answer, Chapter
from latticelab_dashboard.learn.course.sketching import inset, keeping_layers, series_named
from latticelab_dashboard.learn.lesson import Mark, Paragraph, Stop
from latticelab_dashboard.plotting.layout import Figure, Statement
from latticelab_dashboard.plotting.palette import GREY, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Axis, Caption, Labels, Layer, Plot, Series
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.rates import series_with_slope

COMPARED_RULES = ("plain", "tent", "symmetrized")
ALPHAS = range(1, 7)
REACH = 9  # the largest N is at most 2^REACH
SIZES = lattice_sizes("fibonacci", 13, 2**REACH)
X = Axis("function evaluations", log=True, span=(5, 1100), column="cost, in evaluations of f")
Y = Axis("worst-case error", log=True, span=(1e-22, 1))
INSET = inset(X, Y, (0.04, 0.35), (0.04, 0.35))
INSET_LATTICE = Lattice(7, [1, 2])
HIGH_S = 20
MIRRORED = RULE_LOOKS["symmetrized"]


def _curve(problem: Problem, rule: str) -> Series:
    """Return the worst-case errors of a rule against its number of distinct points, for each N in `SIZES`."""
    problems = [results.resized(replace(problem, rule=rule), n) for n in SIZES]
    evaluations = [results.lattice_of(sized).count(rule, distinct=True) for sized in problems]
    return series_with_slope(rule, evaluations, [results.error_of(sized) for sized in problems], RULE_LOOKS[rule])


def _reflections_inset() -> list[Layer]:
    """Draw a small lattice with its mirror images. A rectangle joins one point to its three images."""
    plain, mirrored = INSET_LATTICE.points(), np.unique(INSET_LATTICE.points("symmetrized"), axis=0)
    x, y = plain[1]
    return [
        INSET.frame("square"),
        INSET.subbox((x, 1 - x), (y, 1 - y)).frame("one point's images", MIRRORED.line(width=1.2)),
        INSET.sketch("upright mirror", 0.5, [0, 1], GREY.line("dashed", 1.2)),
        INSET.sketch("level mirror", [0, 1], 0.5, GREY.line("dashed", 1.2)),
        INSET.sketch("images", mirrored[:, 0], mirrored[:, 1], MIRRORED.dots(7)),
        INSET.sketch("originals", plain[:, 0], plain[:, 1], RULE_LOOKS["plain"].dots(9)),
        Labels.at("words", [INSET.label(0.5, 1.13, "mirror images")]),
    ]


def draw(problem: Problem, settings: Settings) -> Plot:
    note = (
        "For N lattice points in two dimensions, the tent rule needs about N/2 evaluations and the symmetrized rule "
        f"about 2N, because coinciding points count only once. The small square shows {INSET_LATTICE.n} lattice points "
        "and their mirror images."
    )
    layers = [*(_curve(problem, rule) for rule in COMPARED_RULES), *_reflections_inset()]
    return Plot(X, Y, layers, square=True, caption=Caption(note))


def text(problem: Problem, settings: Settings, plot: Plot) -> list[Paragraph]:
    plain, tent, symmetrized = (Mark(f"{rule} rule", RULE_LOOKS[rule].colour) for rule in COMPARED_RULES)
    slopes = [series_named(plot, rule).slope for rule in COMPARED_RULES]
    verdict = (
        "The tent rule and the symmetrized rule converge about equally fast. Increase α to 3 to see a difference."
        if problem.alpha <= 2
        else "Only the symmetrized rule converges faster here than it does at α = 2."
    )
    return [
        [
            "The ",
            symmetrized,
            " uses every lattice point together with its mirror images. A mirror image replaces x by 1 − x in some of "
            "the coordinates. In one variable, the rule therefore averages the function (f(x) + f(1 − x))/2, which has "
            "equal values at 0 and 1. So mirroring removes any jump from the periodic extension of f, and adds no new "
            "kink.",
        ],
        [
            "A function has smoothness α if all its mixed derivatives up to order α in each variable are "
            "square-integrable. For α = 1 and two variables, these derivatives are ∂f/∂x₁, ∂f/∂x₂ and ∂²f/∂x₁∂x₂. A "
            "norm measures the size of f and of these derivatives. The worst-case error of a rule is its largest error "
            "over all functions of norm at most 1 in a given space."
        ],
        [
            f"A slope of −2 means that the error decays like N⁻². At α = {problem.alpha:g}, the curve of the ",
            plain,
            f" has {slopes[0]}, that of the ",
            tent,
            f" has {slopes[1]}, and that of the symmetrized rule has {slopes[2]}. {verdict}",
        ],
        [
            "Symmetrization has two drawbacks. First, in s dimensions each lattice point becomes 2ˢ points: "
            f"{2**problem.s} for s = {problem.s}, but {2**HIGH_S:,} for s = {HIGH_S}. Second, for α ≥ 3 the figure "
            "uses a space that contains only some of the functions of smoothness α. The next chapter describes this "
            "space."
        ],
    ]


CHAPTER = Chapter(
    key="mirrors",
    label="Symmetrization",
    question="Can the error decay faster than N⁻²?",
    guess="With N lattice points, the tent rule’s error decays almost like N⁻² if f has two derivatives. Now take a "
    "certain space of functions that have four derivatives and need not be periodic. In this space, which rule has an "
    "error that decays almost like N⁻⁴?",
    answers=(
        Answer("The tent rule", False, "The tent transformation creates kinks, so the error decays only like N⁻²."),
        Answer(
            "There is no such rule",
            False,
            "At α = 4, the symmetrized rule’s error (the green curve) decays almost like N⁻⁴.",
        ),
        Answer(
            "A lattice together with its mirror images",
            True,
            "This is the symmetrized rule. Unlike the tent rule, it creates no new kinks.",
        ),
    ),
    figure=Figure("mirrors-figure", "Worst-case errors of the three rules", draw),
    control="Smoothness α",
    stops=[Stop(str(alpha), {"alpha": alpha}) for alpha in ALPHAS],
    start=ALPHAS.index(4) + 1,
    text=text,
    before_guess=keeping_layers(
        "plain", note="The error of the plain rule decays like 1/N here. The other rules appear after your guess."
    ),
    statement=Statement(
        "The symmetrized rule (Theorem 3 and Corollary 2)",
        "The Sobolev space contains all functions of smoothness α. The figure uses a subspace of it, whose name is "
        "“odd + α”. A function of one variable lies in this subspace if its derivatives of odd order have equal values "
        "at 0 and 1, for all odd orders up to α − 2. At α = 4, for example, the only condition is f′(0) = f′(1). In "
        "several variables, the conditions apply to each variable. Let α be an even number, and let N be prime. Then "
        "there is a generating vector z for which the symmetrized rule satisfies the first inequality below for every "
        "ε > 0, with a constant C that does not depend on N. In this inequality, e^wor is the worst-case error, Q(f) "
        "is the result of the rule, I(f) is the integral, and ‖f‖ is the norm of f. The proof uses the kernel K(x, y) "
        "of the space, a function from which the worst-case error can be computed (see chapter 7). In one variable, "
        "the proof averages K over the mirror images of x and y, and expands this average as a series in the products "
        "cos(2πkx)·cos(2πℓy), where k and ℓ are positive integers. The coefficients c^sym(k, ℓ) of this series satisfy "
        "the last inequality below. If α is odd, the symmetrized rule’s worst-case error also decays almost like "
        r"\(N^{-\alpha}\). Dick, Nuyens and Pillichshammer proved this decay in the space named “Korobov + cosine”. "
        "When α is an odd number, that space contains the same functions as the space “odd + α” (Lemma 2).",
        r"e^{\mathrm{wor}}=\sup_{\Vert f\Vert\le1}|Q(f)-I(f)|"
        "\n"
        r"\le C\,N^{-\alpha+\varepsilon},"
        "\n"
        r"|c^{\mathrm{sym}}(k,\ell)|\le\frac{6}{k^\alpha\ell^\alpha}",
        r"In the space “odd + α”, the worst-case error of any rule with N points decays at best like \(N^{-\alpha}\). "
        "So the symmetrized rule’s error decays almost as fast as possible. However, the symmetrized rule has about "
        "2ˢ⁻¹N distinct points (Remark 4), so it is practical only for small s.",
    ),
    lab=lambda problem, settings: {"view": "rates", "axis": "evaluations", "reach": REACH},
    settings={
        "rule": "symmetrized",
        "space": "sob-odd+alpha",
        "family": "fibonacci",
        "source": "fibonacci",
        "n": 89,
        "s": 2,
        "profile": "constant",
    },
)
