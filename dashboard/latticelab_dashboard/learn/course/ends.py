"""Chapter 4: show that f(0) ≠ f(1) slows the decay of the Fourier coefficients, and so that of the error."""

import numpy as np

from latticelab.lattice import Lattice
from latticelab.support import Floats
from latticelab_dashboard.learn.course import hill
from latticelab_dashboard.learn.course.chapter import Answer, Chapter
from latticelab_dashboard.learn.course.sketching import inset
from latticelab_dashboard.learn.lesson import Mark, Paragraph, Stop
from latticelab_dashboard.plotting.layout import Figure, Statement
from latticelab_dashboard.plotting.palette import GREY, GUIDE, PURPLE, RED, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Axis, Caption, Labels, Layer, Plot, Series
from latticelab_dashboard.plotting.wording import decimal
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

JUMPS = (0, 0.03, 0.1, 0.2, 0.5, 1, 1.5, 2)
FREQUENCIES = np.unique(np.geomspace(1, 1000, 40).round())
SIZES = (100, 1000)
X = Axis("frequency k", log=True, span=(0.8, 3200))
Y = Axis("absolute Fourier coefficient", log=True, span=(1e-7, 300), column="size of the Fourier coefficient")
INSET = inset(X, Y, (0.33, 0.95), (0.69, 0.9))
COPIES = 3
FUNCTION, COEFFICIENTS = RULE_LOOKS["plain"], PURPLE


def _jump(settings: Settings) -> float:
    return JUMPS[settings.stop - 1]


def _coefficient_parts(k: Floats, jump: float) -> tuple[Floats, Floats]:
    """Return the absolute real and imaginary parts of the Fourier coefficients. Only the second depends on `jump`."""
    return 3 / (np.pi * k) ** 2, jump / (2 * np.pi * k)


def _periodic_extension(jump: float) -> list[Layer]:
    """Draw three periods of f in the inset, with the jumps between them in red."""
    x, layers = np.linspace(0, 1, 33), list[Layer]()
    v = (hill.factor(x, jump) + 1) * 3 / 8  # scaled to fill the inset at the largest jump
    for copy in range(COPIES):
        look = FUNCTION.line(width=3.5) if copy == COPIES // 2 else GREY.line()
        layers.append(INSET.sketch(f"copy {copy}", (copy + x) / COPIES, v, look))
        if copy and jump:
            layers.append(INSET.sketch(f"jump {copy}", copy / COPIES, v[[0, -1]], RED.line(width=3.5)))
    return layers


def draw(problem: Problem, settings: Settings) -> Plot:
    jump, k_range = _jump(settings), FREQUENCIES[[0, -1]]
    fast, slow = _coefficient_parts(k_range, max(JUMPS))
    labels = [(1.75 * k_range[1], slow[1], "1/k"), (1.75 * k_range[1], fast[1], "1/k²")]
    layers: list[Layer] = [
        Series("slow", k_range, slow, GUIDE, guide=True),
        Series("fast", k_range, fast, GUIDE, guide=True),
        Series("coefficients", FREQUENCIES, np.hypot(*_coefficient_parts(FREQUENCIES, jump)), COEFFICIENTS.dots(9)),
        *INSET.card("periodic extension of f"),
        *_periodic_extension(jump),
        Labels.at("words", labels, size=1.1),
    ]
    note = f"The dots are the absolute values of the Fourier coefficients of f, for d = f(1) − f(0) = {jump:g}."
    return Plot(X, Y, layers, caption=Caption(note, r"f(x)=6x(1-x)+d\cdot(x-1/2)"))


def before_guess(plot: Plot) -> Plot:
    x = np.linspace(0, 1, 65)
    layers = [
        Series("level", x, hill.factor(x, 0), GREY.line("dashed"), "6x(1 − x)"),
        Series("tilted", x, hill.factor(x, 1), FUNCTION.line(width=3.5), "with a linear term added"),
    ]
    return Plot(Axis("x"), Axis("f(x)"), layers, caption=Caption("Both functions are smooth and have the integral 1."))


def text(problem: Problem, settings: Settings, plot: Plot) -> list[Paragraph]:
    jump = _jump(settings)
    coarse, fine = (hill.error(Lattice(n, [1]).points(), jump) for n in SIZES)
    finding: Paragraph = (
        ["Here f(0) ≠ f(1), so the extension has a ", Mark("jump", RED.colour), f" of size {jump:g} at every integer."]
        if jump
        else [
            "Here f(0) = f(1), so the extension is continuous. The extension still has kinks, where its slope "
            "changes suddenly."
        ]
    )
    return [
        [
            "Fourier modes are periodic. So the Fourier series of a ",
            Mark("function f", FUNCTION.colour),
            " on [0, 1] describes the periodic extension of f, which repeats f on every interval between two "
            "consecutive integers. ",
            *finding,
        ],
        [
            "Without a jump, the ",
            Mark("Fourier coefficients", COEFFICIENTS.colour),
            " of this f decay like 1/k² as the frequency k grows. With a jump, even a small one, they decay only like "
            "1/k for large k. Both axes of the figure are logarithmic, so 1/k² and 1/k appear as straight lines with "
            "slopes −2 and −1.",
        ],
        [
            "In one dimension, a lattice rule uses N equally spaced points. The rule is exact for every Fourier mode "
            "whose frequency is not a multiple of N. For this f, the error is a few times as large as the absolute "
            "value of the Fourier coefficient at k = N. So the error decays like 1/N with a jump, and like 1/N² "
            "without one."
        ],
        [
            f"The error is {decimal(coarse)} at N = {SIZES[0]}, and {decimal(fine)} at N = {SIZES[1]:,}. Using ten "
            f"times as many points divides the error by {coarse / fine:.0f}."
        ],
    ]


CHAPTER = Chapter(
    key="ends",
    label="Periodicity",
    question="What if f is not periodic?",
    guess="For f(x) = 6x(1 − x) on [0, 1], the error of a lattice rule with N points decays like 1/N². Now we add a "
    "linear term, so that f(0) ≠ f(1). The function is still smooth. What happens to the error as N grows?",
    answers=(
        Answer(
            "It decays more slowly",
            True,
            "The error now decays like 1/N, because the periodic extension of f has a jump.",
        ),
        Answer(
            "It decays as fast as before",
            False,
            "The error depends on the periodic extension of f. This extension now has a jump, so the error decays only "
            "like 1/N.",
        ),
        Answer(
            "It no longer tends to 0",
            False,
            "The error still tends to 0, but only like 1/N. So each further correct digit needs ten times as many "
            "points.",
        ),
    ),
    figure=Figure("ends-figure", "The effect of a jump", draw),
    control="Jump d = f(1) − f(0)",
    stops=[Stop(f"{jump:g}", {}) for jump in JUMPS],
    start=JUMPS.index(1) + 1,
    text=text,
    before_guess=before_guess,
    statement=Statement(
        "A jump in the periodic extension",
        "Let f have two continuous derivatives on [0, 1], and let d = f(1) − f(0). The first formula describes the "
        r"Fourier coefficient \(\hat f(k)\) of f at the frequency k, and follows from integration by parts. If d ≠ 0, "
        "the Fourier series does not converge absolutely. Chapter 3 writes the error as a sum of Fourier coefficients, "
        "but that formula needs absolute convergence. In the second formula, Q(f) is the mean of f at the points 0, "
        "1/N, …, (N − 1)/N, and I(f) is the integral of f. The second formula follows from the Euler–Maclaurin "
        "formula, which expresses Q(f) − I(f) in terms of the values and derivatives of f at 0 and 1. The symbol O(g) "
        "stands for a term whose absolute value is at most a constant times g.",
        r"|\hat f(k)|=\frac{|d|}{2\pi|k|}+O(k^{-2})," "\n" r"Q(f)-I(f)=-\frac{d}{2N}+O(N^{-2})",
        "The classical theory of lattice rules assumes that f is smooth and periodic. The spaces of such functions are "
        "called Korobov spaces (Section 2.1 of the paper). Most integrands in applications are not periodic.",
    ),
    lab=lambda problem, settings: hill.lab_settings(_jump(settings)),
    settings={"rule": "plain", "s": 1},
)
