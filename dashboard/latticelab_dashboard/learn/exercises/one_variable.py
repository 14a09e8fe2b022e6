"""Exercises in one variable: place two points, or type a polynomial with given properties.

Each verdict on a polynomial comes from its exact derivatives at 0 and 1.
"""

import numpy as np
from flint import fmpq_poly

from latticelab.error import fitted_slope
from latticelab.exact import derivative, jump, lattice_sizes
from latticelab.lemmas import evaluate_polynomial, parse_polynomial
from latticelab.spaces import centred_kernel
from latticelab_dashboard.learn.exercises.exercise import Control, Exercise, Verdict, nearness
from latticelab_dashboard.learn.functions import GRID, exact_error
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.palette import GREY, GUIDE, PURPLE, RED, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Axis, Caption, Layer, Plot, Series, unit_axis
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.rates import series_with_slope

ODD_SIZES = lattice_sizes("primes", 11, 300)
_LABEL = "Coefficients of 1, x, x², …"
_INPUT_HELP = (
    " Enter the polynomial’s coefficients, starting with the constant term: for example, 1, 0, 3 means 1 + 3x²."
)
POSITIONS = tuple(hundredths / 100 for hundredths in range(51))
NEAR_BEST = 1.05  # the largest accepted ratio to the smallest error


def _two_point_error(y: float) -> float:
    """Return the worst-case error of the points y and 1 − y in the Sobolev space with α = 2."""
    points = np.array([y, 1 - y])
    return float(np.sqrt(centred_kernel(points[:, None], points, "sob", 2).mean()))


def _draw_slices(problem: Problem, settings: Settings) -> Plot:
    x, points = np.linspace(0, 1, 101), np.array([settings.y, 1 - settings.y])
    first, second = centred_kernel(points[:, None], x, "sob", 2)
    thin, thick = GREY.line(width=1.4), PURPLE.line(width=3.5)
    layers = [
        Series("zero", [0, 1], 0, GUIDE, guide=True),
        Series("slice at y", x, first, thin, "K − 1 for each point", called="the two slices, less 1"),
        Series("slice at 1 − y", x, second, thin),
        Series("mean", x, 10 * (first + second) / 2, thick, "their mean, times 10"),
        Series("points", points, 0, RED.dots(13), "y and 1 − y"),
    ]
    caption = Caption(
        "The thin curves are K(x, y) − 1 and K(x, 1 − y) − 1, where K is the kernel of the space. The thick curve "
        "shows their mean g(x), magnified. Among all functions with the same norm as g, the function g has the largest "
        "integration error."
    )
    return Plot(unit_axis("x"), Axis("K − 1", span=(-0.28, 0.28)), layers, caption=caption)


def _judge_slices(problem: Problem, settings: Settings, plot: Plot) -> Verdict:
    error = _two_point_error(settings.y)
    ratio = error / min(map(_two_point_error, POSITIONS))
    words = (
        f"The worst-case error is {wording.number(error)}, which is {ratio:.3f} times the smallest error that the "
        "slider can give."
    )
    return Verdict(ratio <= NEAR_BEST, nearness(ratio, NEAR_BEST), words)


TWO_POINTS = Exercise(
    key="exercise-kernel",
    label="Two points",
    question="Where should two points be placed?",
    task="A rule on [0, 1] takes the mean of f at the two points y and 1 − y. Choose y so that the worst-case error in "
    "the Sobolev space with smoothness α = 2 is at most 5% above the smallest error that any y on the slider gives.",
    figure=Figure("exercise-kernel-figure", "The kernel at the two points", _draw_slices),
    controls=[Control("y", "First point y", 0.05, POSITIONS)],
    judge=_judge_slices,
    hint="The worst-case error is proportional to the norm of the thick curve, so make this curve as flat as you can. "
    "The choice y = 1/4 gives the midpoint rule, which uses the midpoints of the two halves of [0, 1]. This rule’s "
    "error is small, but more than 5% above the smallest error.",
    explanation="In this space, the inner product of f with the function x ↦ K(x, y) is f(y). The inner product of f "
    "with the constant 1 is the integral of f. So the error of the rule is the inner product of f with g, the mean of "
    "the two thin curves. By the Cauchy–Schwarz inequality, the worst-case error is the norm of g. The midpoint rule "
    "has y = 0.25, the Gauss rule has y = 0.211, and the best y lies between these values. The Gauss rule places its "
    "two points so that it integrates cubic polynomials exactly, but it does not have the smallest worst-case error in "
    "this space.",
    settings={"rule": "plain", "space": "sob", "alpha": 2, "s": 1},
    lab="kernel",
)


def _end_slopes(f: fmpq_poly) -> str:
    """Return a phrase such as “f′(0) = 1 and f′(1) = 3”."""
    return " and ".join(f"f′({end}) = {wording.number(float(f.derivative()(end)))}" for end in (0, 1))


def _verdict(conditions: list[tuple[bool, str]], success: str) -> Verdict:
    """Return a verdict that joins the messages of all conditions that fail, or says `success` if none fails."""
    failures = [message for is_met, message in conditions if not is_met]
    return Verdict(not failures, 1 - len(failures) / len(conditions), " ".join(failures) or success)


def _draw_transformed(problem: Problem, settings: Settings) -> Plot:
    values, x = evaluate_polynomial(parse_polynomial(settings.polynomial), GRID), GRID / 2
    layers = [
        Series("copy before", -x, values, GREY.line()),
        Series(
            "there and back", [*x, *(0.5 + x)], [*values, *values[::-1]], RULE_LOOKS["tent"].line(width=3.5), "f(φ(x))"
        ),
        Series("copy after", 1 + x, values, GREY.line(), "periodic extension", called="its copies"),
    ]
    caption = Caption("The thick curve is the graph of f(φ(x)), where f is your polynomial.")
    return Plot(Axis("x"), Axis("f(φ(x))"), layers, caption=caption)


def _judge_kinks(problem: Problem, settings: Settings, plot: Plot) -> Verdict:
    f = parse_polynomial(settings.polynomial)
    # The lowest odd derivative that is nonzero at 0 or 1 is the lowest derivative of f(φ(x)) with a jump.
    order = next(order for order in range(1, f.degree() + 1, 2) if any(derivative(f, order)(end) for end in (0, 1)))
    kinks = sum(f.derivative()(end) != 0 for end in (0, 1))
    words = (
        f"Since {_end_slopes(f)}, the function f(φ(x)) has {('no kink', 'one kink', 'two kinks')[kinks]} per period. "
        f"Its Fourier coefficients decay like k{wording.superscript(-order - 1)}."
    )
    return Verdict(not kinks, 1 - kinks / 2, words)


NO_KINK = Exercise(
    key="exercise-kink",
    label="No kink",
    question="When does the tent transformation create no kink?",
    task="The tent transformation φ(x) = 1 − |2x − 1| usually creates kinks, so the Fourier coefficients of f(φ(x)) "
    "decay only like k⁻² as the frequency k grows. Type a non-constant polynomial f for which these coefficients decay "
    "like k⁻⁴ or faster." + _INPUT_HELP,
    figure=Figure("exercise-kink-figure", "The transformed polynomial", _draw_transformed),
    controls=[Control("polynomial", _LABEL, "0, 1, 1")],
    judge=_judge_kinks,
    hint="The function f(φ(x)) has a kink at x = 0 unless f′(0) = 0, and a kink at x = 1/2 unless f′(1) = 0. Choose "
    "a derivative f′ that is 0 at both 0 and 1, such as x − x², and integrate it.",
    explanation="Where φ changes direction, every derivative of odd order of f(φ(x)) changes its sign. Such a "
    "derivative therefore has a jump, unless it is 0 at that point. The lowest order at which a derivative has a jump "
    "determines how fast the Fourier coefficients decay. Every Sobolev space contains functions with nonzero slopes at "
    "0 and 1, for which φ creates kinks. This is why the paper’s error bound for the tent rule does not decay faster "
    "in Sobolev spaces of higher smoothness (Remark 3).",
    settings={"s": 1, "alpha": 4},
    lab="decay",
)


def _draw_ends(problem: Problem, settings: Settings) -> Plot:
    f = parse_polynomial(settings.polynomial)
    layers: list[Layer] = [Series("f", GRID, evaluate_polynomial(f, GRID), PURPLE.line(width=3.5), "f")]
    for end, x, label, name_in_frame in ((0, [0, 0.15], None, ""), (1, [0.85, 1], "tangents", "its end slopes")):
        tangent = float(f(end)) + float(f.derivative()(end)) * (np.array(x) - end)
        layers.append(Series(f"tangent at {end}", x, tangent, RED.line("dashed", 3), label, called=name_in_frame))
    caption = Caption("The values and the slopes of f at 0 and 1 determine which spaces contain f.")
    return Plot(unit_axis("x"), Axis("f(x)"), layers, caption=caption)


def _judge_between(problem: Problem, settings: Settings, plot: Plot) -> Verdict:
    f = parse_polynomial(settings.polynomial)
    is_sum, slopes = jump(f, 1) == 0, _end_slopes(f)
    conditions = [
        (is_sum, f"Your f is not in the Korobov + cosine space, because the slopes {slopes} differ."),
        (not is_sum or jump(f, 0) != 0, "Your f is in the Korobov space, because f(0) = f(1) and f′(0) = f′(1)."),
        (not is_sum or f.derivative()(0) != 0, "Your f is in the cosine space, because f′(0) = f′(1) = 0."),
    ]
    return _verdict(conditions, f"The slopes {slopes} are equal and not 0, and f(0) ≠ f(1).")


BETWEEN_SPACES = Exercise(
    key="exercise-spaces",
    label="Sum of spaces",
    question="Is the sum of two spaces larger than their union?",
    task="Take the Korobov space and the half-period cosine space, both with smoothness α = 2. The Korobov + cosine "
    "space contains all sums of one function from each of these two spaces. Type a polynomial that is such a sum, but "
    "lies in neither of the two spaces." + _INPUT_HELP,
    figure=Figure("exercise-spaces-figure", "Your polynomial", _draw_ends),
    controls=[Control("polynomial", _LABEL, "0, 0, 1")],
    judge=_judge_between,
    hint="A polynomial f lies in the Korobov + cosine space if f′(0) = f′(1) (Lemma 2 of the paper). The cosine space "
    "requires f′(0) = f′(1) = 0 (Lemma 1). The Korobov space requires f′(0) = f′(1) and f(0) = f(1).",
    explanation="The function cos(πx) lies in the cosine space. It has different values at 0 and 1, and its slope "
    "is 0 at both points. Subtract a multiple of cos(πx) from your f, chosen so that the remainder has equal values at "
    "0 and 1. The remainder also has equal slopes at 0 and 1, so it lies in the Korobov space. This is the simplest "
    "case of the proof of Lemma 2.",
    settings={"s": 1, "alpha": 2},
    lab="embeddings",
)


def _draw_rates(problem: Problem, settings: Settings) -> Plot:
    f, layers = parse_polynomial(settings.polynomial), list[Layer]()
    note = "The curves show the integration errors for your polynomial."
    for rule in ("tent", "symmetrized"):
        if any(errors := [exact_error(f, rule, n) for n in ODD_SIZES]):
            layers.append(series_with_slope(rule, ODD_SIZES, errors, RULE_LOOKS[rule]))
        else:
            note += f" The {rule} rule has no curve, because its error is exactly 0."
    x = Axis("number of points N", log=True, column="points N")
    return Plot(x, Axis("error", log=True), layers, caption=Caption(note))


def _judge_rates(problem: Problem, settings: Settings, plot: Plot) -> Verdict:
    """Judge whether the typed polynomial gives the rates N⁻⁴ for the symmetrized rule and N⁻² for the tent rule.

    The rates follow from the leading terms of the Euler–Maclaurin formula.

    At odd N, the tent rule's term of order N⁻² is a multiple of 2f′(0) + f′(1).
    """
    f = parse_polynomial(settings.polynomial)
    slope, slopes = f.derivative(), _end_slopes(f)
    conditions = [
        (jump(f, 1) == 0, f"The symmetrized rule’s error decays only like N⁻², because the slopes {slopes} differ."),
        (
            jump(f, 1) != 0 or jump(f, 3) != 0,
            "The symmetrized rule’s error is 0 or decays faster than N⁻⁴, because f‴(0) = f‴(1).",
        ),
        (2 * slope(0) + slope(1) != 0, f"With {slopes}, the tent rule’s error is 0 or decays faster than N⁻²."),
    ]
    success = f"With {slopes}, the error decays like N⁻⁴ for the symmetrized rule and like N⁻² for the tent rule."
    drawn = [fitted_slope(series.x, series.y) for series in plot.series()]
    if [None if each is None else round(each) for each in drawn] != [-2, -4]:
        success += " This decay becomes visible only at larger N than the figure shows."
    return _verdict(conditions, success)


TWO_RATES = Exercise(
    key="exercise-rates",
    label="Two rates",
    question="When does the symmetrized rule converge faster?",
    task="Let the number N of lattice points be odd. Type a polynomial f for which the error of the symmetrized rule "
    "decays like N⁻⁴, and no faster. The error of the tent rule must decay only like N⁻²." + _INPUT_HELP,
    figure=Figure("exercise-rates-figure", "Errors of the two rules", _draw_rates),
    controls=[Control("polynomial", _LABEL, "0, 0, 1")],
    judge=_judge_rates,
    hint="The symmetrized rule’s error decays at least like N⁻⁴ if f′(0) = f′(1). If f′(0) = f′(1) = 0, the tent "
    "rule’s error decays that fast too. Start from x² − 2x³ + x⁴, whose slopes at 0 and 1 are 0, and add a linear "
    "term.",
    explanation="In one dimension, the symmetrized rule is the trapezoidal rule. By the Euler–Maclaurin formula, its "
    "error is a series in powers of 1/N². The first term is proportional to f′(1) − f′(0), which is 0 for your "
    "polynomial. The second term is proportional to f‴(1) − f‴(0), which is not 0. The slopes of your polynomial at 0 "
    "and 1 are not 0, so the tent transformation creates kinks. This is why the tent rule’s error decays only like "
    "N⁻².",
    settings={"s": 1, "alpha": 4, "rule": "symmetrized"},
    lab="embeddings",
)
