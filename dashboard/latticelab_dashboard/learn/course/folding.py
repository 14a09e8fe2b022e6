"""Chapter 5: show that the tent transformation replaces the jump by kinks, and so gives the rate N⁻².

The slider moves the peak of a piecewise linear map. Each of these maps preserves the integral and so defines a valid
rule, which a linear blend of x and φ(x) would not.
"""

from fractions import Fraction

import numpy as np

from latticelab.exact import lattice_sizes
from latticelab.lattice import Lattice
from latticelab.support import Floats
from latticelab_dashboard.learn.course import hill
from latticelab_dashboard.learn.course.chapter import Answer, Chapter
from latticelab_dashboard.learn.course.sketching import inset, keeping_layers, series_named
from latticelab_dashboard.learn.lesson import Mark, Paragraph, Stop
from latticelab_dashboard.plotting.layout import Changes, Figure, Statement
from latticelab_dashboard.plotting.palette import GREY, RED, RING, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Axis, Caption, Labels, Layer, Plot, Series
from latticelab_dashboard.plotting.wording import decimal
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

JUMP = 12  # large enough to make f increasing, so that the graph of the transformed f looks like a tent
PEAKS = tuple(map(Fraction, ("1", "63/64", "31/32", "15/16", "7/8", "3/4", "2/3", "1/2")))
SIZES = lattice_sizes("primes", 7, 4096)
X = Axis("number of points N", log=True, span=(5, 17000), column="points N")
Y = Axis("error", log=True, span=(1e-7, 3e3))
INSET = inset(X, Y, (0.33, 0.95), (0.69, 0.9))
MAP_INSET = inset(X, Y, (0.05, 0.27), (0.05, 0.2))
COPIES = 3
PLAIN, FOLDED = RULE_LOOKS["plain"], RULE_LOOKS["tent"]


def _peak(settings: Settings) -> Fraction:
    return PEAKS[settings.stop - 1]


def fold(x: Floats, peak: float) -> Floats:
    """Return ψ(x) for the piecewise linear map with ψ(0) = 0, ψ(peak) = 1 and ψ(1) = 0, or x if peak = 1."""
    return x if peak == 1 else np.minimum(x / peak, (1 - x) / (1 - peak))


def _errors(peak: float) -> list[float]:
    return [hill.error(fold(Lattice(n, [1]).points(), peak), JUMP) for n in SIZES]


def _periodic_extension(peak: float) -> list[Layer]:
    """Draw three periods of f(ψ(x)) in the inset, and mark its jumps or kinks in red."""
    x, layers = np.linspace(0, 1, 25), list[Layer]()
    v = hill.factor(x, JUMP) / JUMP * 0.9 + 0.45
    for copy in range(COPIES):
        is_middle = copy == COPIES // 2
        out = FOLDED.line(width=3.5) if is_middle else GREY.line()
        back = RED.line(width=3.5) if peak == 1 else out
        layers += [
            INSET.sketch(f"out {copy}", (copy + peak * x) / COPIES, v, out),
            INSET.sketch(f"back {copy}", (copy + 1 - (1 - peak) * x) / COPIES, v, back),
        ]
    kinks = INSET.sketch("kinks", (1 + np.array([0, peak, 1])) / COPIES, v[[0, -1, 0]], RING)
    return [*layers, kinks] if peak < 1 else layers


def _map_inset(peak: float) -> list[Layer]:
    x = np.unique([0, peak, 1])
    title = "ψ = tent φ" if peak == 1 / 2 else "the map ψ"
    return [*MAP_INSET.card(title, "map card"), MAP_INSET.sketch("map", x, fold(x, peak), FOLDED.line())]


def draw(problem: Problem, settings: Settings) -> Plot:
    peak = _peak(settings)
    plain, folded = _errors(1), _errors(float(peak))
    labels = [(2 * SIZES[-1], plain[-1], "1/N"), (2 * SIZES[-1], folded[-1], "1/N²")]
    name_in_frame = f"folded at {peak}" if peak < 1 else "not folded yet"
    layers: list[Layer] = [
        Series("plain", SIZES, plain, PLAIN, "plain rule", called="plain lattice"),
        Series("folded", SIZES, folded, FOLDED, f"with the map ψ, for b = {peak}", called=name_in_frame),
        *INSET.card("periodic extension of f(ψ(x))"),
        *_periodic_extension(float(peak)),
        *_map_inset(float(peak)),
        Labels.at("words", labels if peak < 1 else labels[:1], size=1.1),
    ]
    note = "The curves show the error of the lattice rule for f(x) and for f(ψ(x))."
    return Plot(X, Y, layers, caption=Caption(note, r"f(x)=6x(1-x)+12\cdot(x-1/2)"))


def text(problem: Problem, settings: Settings, plot: Plot) -> list[Paragraph]:
    peak = _peak(settings)
    plain, folded = (series_named(plot, name).y[-1] for name in ("plain", "folded"))
    finding: Paragraph = (
        [
            Mark("Applying ψ", FOLDED.colour),
            f" divides this error by {plain / folded:,.0f}. Unlike f, the function f(ψ(x)) has equal values at 0 and "
            "1. But it has ",
            Mark("kinks", RED.colour),
            " where ψ changes direction. So the error decays like 1/N². In general it decays no faster, even if f is "
            "very smooth.",
        ]
        if peak < 1
        else [
            "For b = 1 we have ψ(x) = x, so the periodic extension of f(ψ(x)) still has a ",
            Mark("jump", RED.colour),
            " from f(1) to f(0). Move the slider to remove the jump.",
        ]
    )
    return [
        [
            f"Let the map ψ rise linearly from 0 to 1 on [0, b], and return linearly to 0 on [b, 1]. Here b = {peak}. "
            "For b < 1, the graph of f(ψ(x)) is a compressed copy of the graph of f, followed by a mirrored copy. Both "
            "copies have the same mean value as f, so f(ψ(x)) has the same integral as f."
        ],
        [
            "The lattice rule without any transformation is called the ",
            Mark("plain rule", PLAIN.colour),
            f". At N = {SIZES[-1]:,} it has an error of {decimal(plain)}. ",
            *finding,
        ],
        [
            "At a kink, the slope changes suddenly. The change in the slope of ψ is smallest for b = 1/2. For this b, "
            "the map ψ is the tent transformation φ(x) = 1 − |2x − 1|, which is named after the shape of its graph."
        ],
        [
            "In several dimensions, we apply φ to every coordinate of every lattice point, and take the mean of f over "
            "the new points. This is the tent-transformed rule, or tent rule for short. It needs no more function "
            "evaluations than the plain rule."
        ],
    ]


def lab(problem: Problem, settings: Settings) -> Changes:
    """Return the settings for the lab. A map other than the identity or φ is written into the integrand."""
    if (peak := _peak(settings)) in (1, 1 / 2):
        return hill.lab_settings(JUMP)
    return hill.lab_settings(JUMP, f"min(x1/({peak}), (1-x1)/({1 - peak}))")


CHAPTER = Chapter(
    key="folding",
    label="Tent rule",
    question="Can we remove the jump?",
    guess="If f(0) ≠ f(1), the error of a lattice rule with N points decays only like 1/N. We join the graph of f to "
    "its mirror image, and compress the result to fit into [0, 1]. This new function has the same integral as f, and "
    "equal values at 0 and 1. How fast does the error decay now?",
    answers=(
        Answer(
            "Still like 1/N",
            False,
            "The error decayed so slowly because f(0) ≠ f(1). The new function has equal values at 0 and 1, so its "
            "error decays faster.",
        ),
        Answer(
            "Like 1/N²",
            True,
            "The periodic extension no longer has a jump. But it has kinks, so the error decays no faster than 1/N².",
        ),
        Answer(
            "Faster than 1/N²",
            False,
            "The slope jumps where the two copies of f meet, so the error decays only like 1/N².",
        ),
    ),
    figure=Figure("folding-figure", "The error with and without the transformation", draw),
    control="Position b of the peak",
    stops=[Stop(str(peak), {}) for peak in PEAKS],
    start=PEAKS.index(Fraction(7, 8)) + 1,
    text=text,
    before_guess=keeping_layers(
        "plain",
        "card",
        "out",
        "back",
        note="The curve shows the error for f itself. The box shows the new function, which we write as f(ψ(x)).",
    ),
    statement=Statement(
        "The tent rule (Theorem 2 and Corollary 1)",
        "Let f be a function of s variables. Suppose that all mixed derivatives of f up to order 2 in each variable "
        "are square-integrable. Let N be prime. Then there is a generating vector z whose lattice P satisfies the "
        "error bound in the second formula below, for every ε > 0. Here I(f) is the integral of f, and φ is applied to "
        "each coordinate of x. The constant C depends on f, s and ε, but not on N. The functions whose derivatives "
        "satisfy the condition above form a Sobolev space. The proof uses the kernel K(x, y) of this space, a function "
        "from which the worst-case error of a rule can be computed (see chapter 7). In one variable, Lemma 3 of the "
        "paper expands K(φ(x), φ(y)) as a series in the products cos(2πkx)·cos(2πℓy), where k and ℓ are positive "
        "integers. The coefficients c^φ(k, ℓ) of this series satisfy the last inequality below. Even in Sobolev spaces "
        "of smoother functions, these coefficients decay only like 1/(k²ℓ²) (Remark 3).",
        r"\phi(x)=1-|2x-1|,"
        "\n"
        r"\left|\frac1N\sum_{x\in P}f(\phi(x))-I(f)\right|\le C\,N^{-2+\varepsilon},"
        "\n"
        r"0\le c^\phi(k,\ell)\le\frac{58}{3k^2\ell^2}",
        "The function f does not have to satisfy any condition on the boundary of the unit cube. Because ε can be "
        "arbitrarily small, we say that the error decays almost like N⁻². The paper writes P^φ for the set of all "
        "points φ(x) with x in P.",
    ),
    lab=lab,
    settings={"rule": "tent", "s": 1},
)
