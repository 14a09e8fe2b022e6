"""The view that compares the current rule with other generating vectors, and with points that are not a lattice.

CBC is the component-by-component search for z. A rival is one of the other point sets: Sobol' points or Monte Carlo
points.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from latticelab.exact import lattice_sizes
from latticelab_dashboard.compute import results, rivals
from latticelab_dashboard.compute.remaining_work import placeholder_lattice
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure, View, require_pair
from latticelab_dashboard.plotting.palette import GREY, METHOD_LOOKS, OLIVE, PINK, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Action, Axis, Band, Caption, Layer, Plot
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements
from latticelab_dashboard.tabs.convergence.curves import (
    EVALUATIONS_AXIS,
    SMALLEST_N,
    Curve,
    at_each_size,
    fill_curves,
    require_positive_weight,
)
from latticelab_dashboard.tabs.rates import series_with_slope

# The number of random vectors at each N. It is odd, so that the median is the error of one of them.
RANDOM_VECTORS = 11
CBC, KOROBOV, RANDOM, FIBONACCI = "CBC", "best Korobov", "random (median)", "Fibonacci"
# The points that are not a lattice, by their keys in `METHOD_LOOKS`: each one's name, and its error.
_RIVALS: dict[str, tuple[str, Callable[[Problem], float]]] = {
    "monte-carlo": ("Monte Carlo", rivals.monte_carlo_error),
    "sobol": ("Sobol’", partial(rivals.sobol_error, 1)),
    "sobol2": ("order-2 Sobol’", partial(rivals.sobol_error, 2)),
}
_ADVANTAGE = "The lattice has an advantage here, because only its points are adapted to the weights."
_ERROR_AXIS = Axis("worst-case error", log=True)


def _lattice_curve(problem: Problem, settings: Settings, source: str = "cbc") -> Curve:
    """Return the curve of the current rule's error with the vectors from `source`, whichever vector is selected."""
    problems = at_each_size(replace(problem, source=source), settings)
    return Curve([replace(each, source=source) for each in problems], results.error_of, "evaluations")


def _random_curves(cbc: Curve, seed: int) -> list[Curve]:
    """Return RANDOM_VECTORS curves at the sizes of `cbc`. Each has a new random vector at every size."""
    by_size = [
        [replace(at, given=lattice) for lattice in rivals.random_lattices(at.n, at.s, RANDOM_VECTORS, seed)]
        for at in cbc.problems
    ]
    return [Curve(problems, results.error_of, "evaluations") for problems in zip(*by_size, strict=True)]


def _compared_with_cbc(ratio: float) -> str:
    factor = wording.factor(ratio)
    return "about the same as the error with CBC" if factor == "1" else f"{factor} times the error with CBC"


def _vectors_caption(cbc: Curve, korobov: Curve, medians: list[float]) -> Caption:
    searches = "A Korobov vector consists of the powers of one integer a. The best a minimises CBC’s criterion."
    if cbc.problems[0].s == 2:
        searches = "At s = 2, CBC also tries every Korobov vector, so the curves of these two methods overlap."
    sentences = [f"The grey area is the range of the errors of {RANDOM_VECTORS} random generating vectors z.", searches]
    if (last := min(len(cbc.y), len(korobov.y), len(medians)) - 1) >= 0:
        of_korobov, of_median = (_compared_with_cbc(errors[last] / cbc.y[last]) for errors in (korobov.y, medians))
        sentences.append(
            f"At N = {cbc.problems[last].n:,}, the error of the best Korobov vector is {of_korobov}. The median error "
            f"of the random vectors is {of_median}."
        )
    return Caption(" ".join(sentences), r"\text{Korobov: }z=(1,a,a^2,\dots)\ \ \mathrm{mod}\ N")


def draw_vector_choices(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Plot the current rule's error against its evaluations, for each way to choose the generating vector."""
    require_pair(problem, "A choice between generating vectors")
    require_positive_weight(problem)
    curves = {KOROBOV: _lattice_curve(problem, settings, results.BEST_KOROBOV), CBC: _lattice_curve(problem, settings)}
    if problem.s == 2:
        curves[FIBONACCI] = _lattice_curve(problem, settings, "fibonacci")
    looks = {CBC: RULE_LOOKS[problem.rule], KOROBOV: OLIVE, FIBONACCI: PINK}
    randoms = _random_curves(curves[CBC], settings.seed)
    actions = [Action("Set s = 2 to add Fibonacci lattices", {"s": 2})] if problem.s > 2 else []

    for _ in fill_curves([*curves.values(), *randoms]):
        count = min(len(curve.y) for curve in randoms)
        x, errors = randoms[0].x[:count], np.sort([curve.y[:count] for curve in randoms], axis=0)
        medians = errors[RANDOM_VECTORS // 2].tolist()
        layers: list[Layer] = [
            Band("random range", x, errors[0], errors[-1], GREY.colour, called=RANDOM),
            series_with_slope(RANDOM, x, medians, GREY),
            *(series_with_slope(name, curve.x, curve.y, looks[name]) for name, curve in curves.items()),
        ]
        caption = _vectors_caption(curves[CBC], curves[KOROBOV], medians)
        yield Plot(EVALUATIONS_AXIS, _ERROR_AXIS, layers, caption=caption, actions=actions)


def _describe_best_rival(rule: str, own: Curve, others: Mapping[str, Curve]) -> str:
    """Compare the rule with its best rival, at the largest size where all have about the same number of points."""
    known = {key: dict(zip(curve.x, curve.y, strict=True)) for key, curve in others.items()}
    for evaluations, error in zip(reversed(own.x), reversed(own.y), strict=True):
        size = 2 ** round(math.log2(evaluations))
        if all(size in errors for errors in known.values()):
            best = min(known, key=lambda key: known[key][size])
            return (
                f"Among the other point sets, {_RIVALS[best][0]} points are the best. The error with "
                f"{size:,} of them is {wording.factor(known[best][size] / error)} times the error of the {rule} rule "
                f"with {evaluations:,} evaluations."
            )
    if own.x and all(curve.x and own.x[0] > curve.x[-1] for curve in others.values()):
        return f"Even at its smallest N, the {rule} rule needs more evaluations than any other method shown."
    return ""


def draw_rival_points(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Plot the errors of the current rule, of Sobol' points and of Monte Carlo points against their evaluations."""
    require_positive_weight(problem)
    own = _lattice_curve(problem, settings)
    sized = (replace(problem, n=n) for n in lattice_sizes("powers", SMALLEST_N, 2**settings.reach))
    # The placeholder keeps a search for z out of the estimate of the remaining time.
    sizes = [replace(each, given=placeholder_lattice(each)) for each in sized]
    others = {key: Curve(sizes, measure, "n") for key, (_, measure) in _RIVALS.items()}

    for _ in fill_curves([own, *others.values()]):
        layers = [
            *(series_with_slope(key, c.x, c.y, METHOD_LOOKS[key], _RIVALS[key][0]) for key, c in others.items()),
            series_with_slope(problem.rule, own.x, own.y, RULE_LOOKS[problem.rule], f"{problem.rule} rule"),
        ]
        sentences = (
            f"The curves show worst-case errors in {wording.the_space(problem.space)}. The Monte Carlo points are "
            "random, so their curve shows the root mean square error.",
            _describe_best_rival(problem.rule, own, others),
            _ADVANTAGE if problem.s > 1 else "With s = 1, the lattice points are equally spaced.",
        )
        caption = Caption(" ".join(filter(None, sentences)), r"(e^{\mathrm{wor}})^2=|P|^{-2}\sum_{x,y\in P}K(x,y)-1")
        yield Plot(EVALUATIONS_AXIS, _ERROR_AXIS, layers, caption=caption)


_READS = ("rule", mentions.space, "s", mentions.search_weights, "family", "reach")

VIEW = View(
    "point-sets",
    "Other point sets",
    (
        Figure("vector-choices", "Ways to choose z", draw_vector_choices, reads=(*_READS, "seed")),
        Figure("rival-points", "Lattices and other point sets", draw_rival_points, reads=_READS),
    ),
    ("reach", "seed"),
    ignores=("n", "source"),
    statement=statements.WORST_CASE,
)
