"""Exercises on lattices and weights: find a good generating vector, a dual vector, and suitable weights."""

import math

from latticelab.files import parse_weights
from latticelab.lattice import Lattice
from latticelab.search import cached_cbc
from latticelab.weights import ProductWeights, power_weights
from latticelab_dashboard.compute import results
from latticelab_dashboard.learn.course.sketching import mode_plot
from latticelab_dashboard.learn.exercises.exercise import Control, Exercise, Verdict, nearness
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.palette import RED, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Axis, Caption, Plot, Series, unit_axis
from latticelab_dashboard.settings.declarations import parse_wave
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

NEAR_BEST = 1.1  # the largest accepted ratio to the smallest error
HIGHEST_FREQUENCY = 8  # that a solution may have
HIGHEST_DRAWN_FREQUENCY, PIXELS = 30, 180
PAIR = (7, 8)
POINTS = RULE_LOOKS["plain"]
_FREQUENCY_LIMIT = f"Both k₁ and k₂ must lie between −{HIGHEST_FREQUENCY} and {HIGHEST_FREQUENCY}."
DECAY_N = 127  # the number of points in the exercise on the decay of the weights
FEW, MANY = 5, 50  # the two dimensions whose errors are compared
GROWTH = 2  # the largest accepted ratio of these errors
DIMENSIONS = (1, 2, 3, FEW, 10, 20, MANY)
DECAYS = tuple(fifths / 5 for fifths in range(5, 26))


def _judge_projection(pair: Lattice, subject: str) -> Verdict:
    """Accept a two-dimensional lattice whose Korobov error is close to the smallest possible for its prime N.

    In two dimensions CBC tries every z₂, so it finds the best lattice. `subject` is what the verdict calls the lattice.
    """
    equal = ProductWeights([1, 1])
    error, best = (
        results.error(each, equal, "plain", "kor", 1) for each in (pair, cached_cbc(pair.n, 2, equal, "plain", 1))
    )
    ratio = error / best
    words = f"The worst-case error of {subject} is {ratio:.3f} times the smallest possible error."
    return Verdict(ratio <= NEAR_BEST, nearness(ratio, NEAR_BEST), f"{words} This factor must be at most {NEAR_BEST}.")


def _projection_plot(lattice: Lattice, coordinates: tuple[int, int], note: str) -> Plot:
    x, y = lattice.project(coordinates).points().T
    across, up = (unit_axis(wording.with_subscript("x", j)) for j in coordinates)
    return Plot(across, up, [Series("points", x, y, POINTS.dots(9))], square=True, caption=Caption(note))


def _draw_vector(problem: Problem, settings: Settings) -> Plot:
    lattice = results.lattice_of(problem)
    return _projection_plot(
        lattice, (1, 2), f"The {lattice.n} points of the lattice with z = {wording.vector(lattice.z)}."
    )


def _judge_vector(problem: Problem, settings: Settings, plot: Plot) -> Verdict:
    return _judge_projection(results.lattice_of(problem), "your lattice")


VECTOR = Exercise(
    key="exercise-vector",
    label="A good vector",
    question="Can you recognise a good lattice?",
    task="The lattice has N = 89 points and the generating vector z = (1, z₂). Choose z₂ so that the worst-case error "
    "in the Korobov space with smoothness α = 1 is at most 10% above the smallest error that any z₂ gives.",
    figure=Figure("exercise-vector-figure", "Your lattice", _draw_vector),
    controls=[Control("a", "Component z₂", 3, range(1, 89))],
    judge=_judge_vector,
    hint="Avoid lattices whose points lie on a few lines with wide empty strips between them. Such lines appear when "
    "z₂/89 is close to a fraction with a small denominator, such as 1/2, 1/3 or 1/4.",
    explanation="A wide empty strip between the points means that the dual lattice contains a low frequency, and low "
    "frequencies contribute most to the worst-case error. The best choices are 34 and 55, and the numbers 34, 55 and "
    "89 are consecutive Fibonacci numbers. A ratio of Fibonacci numbers such as 55/89 is hard to approximate by "
    "fractions with small denominators, so the lattice has no wide empty strips.",
    settings={"rule": "plain", "alpha": 1, "n": 89, "s": 2, "profile": "constant"},
    lab="search",
)


def _draw_wave(problem: Problem, settings: Settings) -> Plot:
    k = parse_wave(settings.wave)
    if max(map(abs, k)) > HIGHEST_DRAWN_FREQUENCY:
        raise ValueError(f"This frequency is too high to draw. {_FREQUENCY_LIMIT}")
    note = f"The shading shows the cosine with frequency k = {wording.vector(k)}. The dots are the lattice points."
    return mode_plot(k, results.lattice_of(problem).points(), POINTS.dots(11), PIXELS, note)


def _judge_wave(problem: Problem, settings: Settings, plot: Plot) -> Verdict:
    k, lattice = parse_wave(settings.wave), results.lattice_of(problem)
    if k == (0, 0):
        return Verdict(False, 0, "For k = (0, 0) the cosine is the constant 1, which the rule integrates exactly.")
    product = k[0] * lattice.z[0] + k[1] * lattice.z[1]
    distance = min(product % lattice.n, -product % lattice.n)
    words = f"Here k·z = {product}, which ".replace("-", "−") + (
        f"is not a multiple of {lattice.n}. So the rule returns the exact integral 0."
        if distance
        else f"is a multiple of {lattice.n}. So the rule returns 1."
    )
    if max(map(abs, k)) > HIGHEST_FREQUENCY:
        return Verdict(False, 0.25, f"{words} This frequency is too high. {_FREQUENCY_LIMIT}")
    return Verdict(not distance, 1 - distance / math.ceil(lattice.n / 2), words)


WAVE = Exercise(
    key="exercise-wave",
    label="Dual vector",
    question="For which cosine is this lattice rule not exact?",
    task="The lattice has N = 55 points and the generating vector z = (1, 21). Find a frequency k = (k₁, k₂) for which "
    f"cos(2πk·x) has the integral 0, but the plain rule returns 1. {_FREQUENCY_LIMIT}",
    figure=Figure("exercise-wave-figure", "Your cosine and the lattice", _draw_wave),
    controls=[Control("wave", "Frequency k₁, k₂", "2, 1")],
    judge=_judge_wave,
    hint="The cosine equals 1 at every lattice point if k₁ + 21·k₂ is a multiple of 55. For k₂ = 1, 2, 3, …, check "
    "whether an integer k₁ between −8 and 8 satisfies this condition.",
    explanation="Your k lies in the dual lattice: from one lattice point to the next, the argument of the cosine "
    "increases by an integer number of periods. The dual lattice always contains nonzero frequencies. For a good "
    "lattice they are all high, so a smooth periodic function has only small Fourier coefficients at these "
    "frequencies.",
    settings={"rule": "plain", "n": 55, "z": "1, 21"},
    lab="dual",
)


def _draw_pair(problem: Problem, settings: Settings) -> Plot:
    lattice = results.lattice_of(problem)
    return _projection_plot(
        lattice, PAIR, f"For your weights, CBC finds the generating vector z = {wording.vector(lattice.z)}."
    )


def _judge_pair(problem: Problem, settings: Settings, plot: Plot) -> Verdict:
    if 0 in (weights := parse_weights(settings.gammas)[: problem.s]):
        name = wording.with_subscript("γ", weights.index(0) + 1)
        return Verdict(False, 0, f"The weight {name} = 0 removes a variable. Every weight must be positive.")
    return _judge_projection(results.lattice_of(problem).project(PAIR), "the projection onto (x₇, x₈)")


LAST_PAIR = Exercise(
    key="exercise-pair",
    label="Projection",
    question="Can weights improve one projection?",
    task="The CBC construction uses your weights to build a lattice with N = 313 points in s = 8 dimensions. The "
    "projection of these points onto the coordinates (x₇, x₈) is a two-dimensional lattice. Choose positive weights "
    "that make this projection good. The worst-case error of the projection must be at most 10% above the error of the "
    "best two-dimensional lattice with 313 points.",
    figure=Figure("exercise-pair-figure", "The projection onto (x₇, x₈)", _draw_pair),
    controls=[Control("gammas", "Weights γ₁, …, γ₈", "1, 1/4, 1/9, 1/16, 1/25, 1/36, 1/49, 1/64")],
    judge=_judge_pair,
    hint="CBC chooses the last component z₈ of the generating vector to minimise a weighted sum of errors. This sum "
    "has one term for each set of coordinates that contains x₈. The weight of a set is the product of the weights of "
    "its coordinates. The pair (x₇, x₈) must have a much larger weight than the other sets of two or more coordinates. "
    "Try γ₇ = γ₈ = 1, and make the first six weights 0.001 or smaller.",
    explanation="The weight of a set of coordinates is the product of their weights. So when CBC chooses z₈, the "
    "projection onto (xⱼ, x₈) matters most if γⱼ is the largest of the weights γ₁, …, γ₇. Making all weights "
    "large does not help: the sets with many coordinates then dominate the error, and CBC chooses the same value for "
    "several components of z.",
    # For most other N, equal weights can solve the task by chance.
    settings={"rule": "plain", "alpha": 1, "n": 313, "s": 8},
    lab="shape",
)


def _tent_error(decay: float, s: int) -> float:
    """Return the worst-case error of the CBC tent rule in s dimensions, for the weights γⱼ = 1/j^decay."""
    lattice = cached_cbc(DECAY_N, MANY, power_weights(MANY, decay), "tent", 2)
    return results.error(lattice.restrict(s=s), power_weights(s, decay), "tent", "sob", 2)


def _growth(decay: float) -> float:
    return _tent_error(decay, MANY) / _tent_error(decay, FEW)


def _draw_growth(problem: Problem, settings: Settings) -> Plot:
    limit = GROWTH * _tent_error(settings.p, FEW)
    layers = [
        Series("limit", [FEW, MANY], limit, RED.line("dashed"), f"twice the error at s = {FEW}"),
        Series("errors", DIMENSIONS, [_tent_error(settings.p, s) for s in DIMENSIONS], RULE_LOOKS["tent"], "tent rule"),
    ]
    x, y = Axis("dimension s", True, (0.85, 60)), Axis("worst-case error", True, (1e-5, 3e-2))
    note = (
        f"The lattice has N = {DECAY_N} points and comes from the CBC construction. The space is the Sobolev space "
        "with smoothness α = 2."
    )
    return Plot(x, y, layers, caption=Caption(note, r"\gamma_j=1/j^{p}"))


def _judge_growth(problem: Problem, settings: Settings, plot: Plot) -> Verdict:
    growth = _growth(settings.p)
    words = f"From s = {FEW} to s = {MANY}, the error grows by a factor of {growth:.3g}."
    if growth > GROWTH:
        return Verdict(False, nearness(growth, GROWTH), f"{words} The factor must be at most {GROWTH}.")
    least = next(decay for decay in DECAYS if _growth(decay) <= GROWTH)
    if settings.p > least:
        return Verdict(
            False,
            least / settings.p,
            f"{words} This factor is small enough, but a smaller p also gives a factor of at most {GROWTH}.",
        )
    return Verdict(True, 1, f"{words} For every smaller p on the slider, the factor is larger than {GROWTH}.")


DECAY = Exercise(
    key="exercise-decay",
    label="Decay",
    question="How fast must the weights decay?",
    task="Variable number j has the weight γⱼ = 1/jᵖ. Find the smallest p on the slider for which the worst-case error "
    f"of the tent rule in dimension s = {MANY} is at most twice the error in dimension s = {FEW}.",
    figure=Figure("exercise-decay-figure", "Worst-case error against the dimension", _draw_growth),
    controls=[Control("p", "Decay p", 1, DECAYS)],
    judge=_judge_growth,
    hint="Increase p one step at a time. Stop as soon as the right end of the curve lies below the dashed line.",
    explanation="A larger p gives a smaller worst-case error, but it also gives a larger norm to every function that "
    "depends on the variables x₂, x₃, …. The error bound for such a function is its norm times the worst-case error. "
    "So choose the weights to describe your integrand, not to make the worst-case error small. For every p > 2, "
    "Corollary 1 of the paper gives an error bound that does not depend on s (strong tractability). As N grows, this "
    "bound decays only about like N⁻¹ if p is close to 2, and almost like N⁻² for p ≥ 4.",
    settings={"n": DECAY_N, "s": MANY},
    lab="dimension",
)
