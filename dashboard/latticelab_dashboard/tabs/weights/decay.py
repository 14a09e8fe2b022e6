"""The views on the decay of the weights: the error as the dimension grows, and the effect of a wrong decay.

A decay is a formula for product weights, such as γ_j = c·j⁻ᵖ. CBC is the component-by-component search for z.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from latticelab.error import Criterion
from latticelab.lattice import Lattice
from latticelab.rules import RULES
from latticelab.support import Floats, progress_range
from latticelab.weights import ProductWeights, geometric_weights, power_weights
from latticelab_dashboard.compute import results
from latticelab_dashboard.compute.error_range import KOROBOV
from latticelab_dashboard.compute.remaining_work import Measurement, estimating_remaining_time
from latticelab_dashboard.compute.time_limits import fits_in_time
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.mentions import Mention, Reading
from latticelab_dashboard.plotting.palette import OLIVE, PURPLE, RED, RULE_LOOKS, SEQUENTIAL
from latticelab_dashboard.plotting.plots import Axis, Caption, Cells, Plot, Scale, Series, cell_axis
from latticelab_dashboard.settings.problem import Conflict, Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.weights.common import error_name, error_under

DIMENSIONS = (1, 2, 3, 5, 8, 13, 22, 36, 60, 100)
GUESSES = range(6)  # the exponents p that are compared
QUICK_SEARCH_SECONDS = 0.2
S_AXIS = Axis("dimension s", log=True, span=(0.85, 118))


class Decay(NamedTuple):
    """A sequence of product weights that is defined in every dimension, such as c·j⁻ᵖ."""

    label: str
    weights: Callable[[int], ProductWeights]
    is_summable: Callable[[float], bool]  # whether Σ γ_j^power is finite


def _power(rate: float, c: float) -> Decay:
    return Decay(f"p = {rate:g}", partial(power_weights, p=rate, c=c), lambda power: rate * power > 1)


def _geometric(ratio: float, c: float) -> Decay:
    return Decay(f"q = {ratio:g}", partial(geometric_weights, q=ratio, c=c), lambda power: ratio < 1)


def _decays(settings: Settings) -> tuple[list[Decay], int]:
    """Return the current decay and two similar ones, together with the index of the current decay among them."""
    if settings.profile == "geometric":
        return [_geometric(settings.q * factor, settings.c) for factor in (1.25, 1, 0.8)], 1
    if settings.profile not in ("power", "constant"):
        raise Conflict(
            "profile",
            "This figure varies the dimension s, and works only with the product weights γⱼ = c·j⁻ᵖ or γⱼ = c·qʲ.",
            "Use c·j⁻ᵖ",
            profile="power",
        )
    rate = settings.p if settings.profile == "power" else 0
    steps = (-1, 0, 1) if rate >= 1 else (0, 1, 2)
    return [_power(rate + step, settings.c) for step in steps], steps.index(0)


def _in_dimension(problem: Problem, decay: Decay, s: int) -> Problem:
    """Return the problem in dimension s with the weights of `decay`, and with z chosen by CBC."""
    return replace(problem, s=s, weights=decay.weights(s), source=problem.search, given=None)


def _measurements(problem: Problem, decay: Decay, measure: Callable[[Problem], float]) -> list[Measurement]:
    """Return the work that computes `measure` for this decay in each of the `DIMENSIONS`.

    CBC never changes an earlier component, so one search in the highest dimension serves every s. If that search is
    slow, each s gets its own search, so that the first points are drawn sooner.
    """

    def first_coordinates(s: int, longest: Problem) -> float:
        return measure(replace(_in_dimension(problem, decay, s), given=results.lattice_of(longest).restrict(s=s)))

    longest = _in_dimension(problem, decay, DIMENSIONS[-1])
    if fits_in_time(partial(results.lattice_of, longest), QUICK_SEARCH_SECONDS):
        return [(longest, partial(first_coordinates, s)) for s in DIMENSIONS]
    return [(_in_dimension(problem, decay, s), measure) for s in DIMENSIONS]


def _against_dimension(
    problem: Problem, settings: Settings, measure: Callable[[Problem], float], label: Callable[[Decay], str]
) -> Iterator[list[Series]]:
    """Yield the curves of `measure` against s for three decays, with one more dimension each time."""
    (decays, _), values = _decays(settings), []
    if not settings.c:
        raise Conflict("c", "All weights are 0, so the error is 0 in every dimension.", "Use c = 1", c=1)
    rows = list(zip(*(_measurements(problem, decay, measure) for decay in decays), strict=True))
    every = [each for row in rows for each in row]
    for count, row in enumerate(rows, start=1):
        start, stop = (sum(DIMENSIONS[:end]) / sum(DIMENSIONS) for end in (count - 1, count))
        with progress_range(start, stop), estimating_remaining_time(every):
            values.append([measured(of) for of, measured in row])
        columns = zip(decays, np.transpose(values), (RED, PURPLE, OLIVE), strict=True)
        yield [
            Series(f"decay {i}", DIMENSIONS[:count], y, look, label(decay), called=decay.label)
            for i, (decay, y, look) in enumerate(columns)
        ]


def _growth(ratio: float) -> str:
    """Express the ratio of two errors as the words that follow "grows by"."""
    if ratio < 1.01:
        return "less than 1%"
    return f"{wording.factor(100 * (ratio - 1))}%" if ratio < 2 else f"a factor of {wording.factor(ratio)}"


def draw_errors(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Draw the worst-case error against s, and say how much it grows for the current weights."""
    y = Axis("worst-case error e^wor", log=True, column="worst-case error e")
    formula = r"\gamma_j=c\,q^j" if settings.profile == "geometric" else r"\gamma_j=c\,j^{-p}"
    for layers in _against_dimension(problem, settings, results.error_of, lambda decay: decay.label):
        note = (
            f"Each curve is the error of the {problem.rule} rule for one choice of the weights γⱼ. The rule uses N = "
            f"{problem.n} and {wording.searched_vectors(problem)}."
        )
        current, middle = layers[_decays(settings)[1]], len(DIMENSIONS) // 2
        if len(current.x) == len(DIMENSIONS):
            growth = _growth(current.y[-1] / current.y[middle])
            note += (
                f" For {current.called}, the error grows by {growth} when s increases from {DIMENSIONS[middle]} to "
                f"{DIMENSIONS[-1]}."
            )
        yield Plot(S_AXIS, y, layers, caption=Caption(note, formula))


def _bounds_caption(problem: Problem, criterion: Criterion) -> Caption:
    source = criterion.theorem or "this case is not in the paper"
    note = (
        f"Each curve is the Korobov bound on the error ({source}). As s grows, the bound has a finite limit if and "
        "only if the sum in the formula is finite. "
    )
    if RULES[problem.rule].reflects:
        note += "Even then, the rule is not tractable, because each additional coordinate doubles its cost. "
    else:
        note += "In that case, integration is strongly tractable. "
    note += "A curve marked “unbounded” tends to infinity, even if it looks flat here"
    note += ". The error itself may still stay bounded." if criterion.squared else "."
    return Caption(note, r"\sum_j\sqrt{\gamma_j}<\infty" if criterion.squared else r"\sum_j\gamma_j<\infty")


def draw_bounds(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Draw the Korobov bound against s, and label each curve as bounded or unbounded in s."""
    if not (criterion := results.criterion_of(problem)):
        raise ValueError(
            f"No theorem bounds the error of the {problem.rule} rule in {wording.the_space(problem.space)} "
            f"at α = {problem.alpha:g}."
        )

    def label(decay: Decay) -> str:
        return decay.label + (", bounded" if decay.is_summable(criterion.power) else ", unbounded")

    y = Axis("Korobov bound on e^wor", log=True, column="Korobov bound on e")
    for layers in _against_dimension(problem, settings, KOROBOV.of, label):
        yield Plot(S_AXIS, y, layers, caption=_bounds_caption(problem, criterion))


def draw_cost(problem: Problem, settings: Settings) -> Plot:
    """Draw the number of function evaluations of each rule against s."""
    lattices = [Lattice(problem.n, [1] * s) for s in DIMENSIONS]  # every z coprime to N gives these counts
    counts = {rule: [lattice.count(rule, distinct=True) for lattice in lattices] for rule in RULES}
    layers = [Series(rule, DIMENSIONS, counts[rule], RULE_LOOKS[rule], rule) for rule in RULES]
    costliest = max(RULES, key=lambda rule: counts[rule][-1])
    note = (
        "The number of function evaluations does not depend on the weights. "
        f"At s = {DIMENSIONS[-1]}, the {costliest} rule needs {wording.count(counts[costliest][-1])} evaluations."
    )
    caption = Caption(note, r"\text{symmetrized: about }2^{s-1}N")
    return Plot(S_AXIS, Axis("function evaluations", log=True), layers, caption=caption)


def _guessed_factor(settings: Settings) -> float:
    """Return the factor c for the weights c·j⁻ᵖ: the current c if the current weights have that form, or else 1."""
    return settings.c if settings.profile in ("power", "constant") and settings.c else 1


def _guesses_caption(problem: Problem, ratios: Floats, c: float) -> Caption:
    """Say which wrong assumption costs most in `ratios[true, assumed]`. A row of zeros has not been computed yet."""
    formula = r"\text{error ratio}=e(z_{\text{assumed}})\ /\ e(z_{\text{true}})"
    weights = f"{wording.number(c)}·j⁻ᵖ" if c != 1 else "j⁻ᵖ"
    note = (
        f"This figure uses the weights γⱼ = {weights}. CBC builds one generating vector z for the assumed p, and one "
        f"for the true p. Each cell is the ratio of the two vectors’ {error_name(problem)}s e, both computed with the "
        "true weights."
    )
    if not ratios.all():
        return Caption(note, formula)
    true, assumed = np.unravel_index(ratios.argmax(), ratios.shape)
    if ratios.max() < 1.01:
        note += f" At s = {problem.s}, assuming a wrong p increases the error by at most 1%."
    else:
        note += (
            f" At s = {problem.s}, the worst mistake is to assume p = {assumed} when the true p is {true}: the error "
            f"is then {wording.number(ratios.max())} times as large as without the mistake."
        )
    if (ratios < 0.9995).any():
        note += " A ratio below 1 is possible because CBC does not always find the best z."
    return Caption(note, formula)


def draw_guesses(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Draw a matrix that shows how much the error grows if z is built for the wrong decay p.

    Each cell divides the error of the z built for an assumed p by the error of the z built for the true p. Both errors
    are measured with the true weights.
    """
    c = _guessed_factor(settings)
    ratios = np.zeros((len(GUESSES), len(GUESSES)))
    problems = [_in_dimension(problem, _power(rate, c), problem.s) for rate in GUESSES]
    every = [(built, partial(error_under, problem, weights=judge.weights)) for judge in problems for built in problems]
    x = cell_axis("assumed decay p", len(GUESSES), first=0)._replace(column="guessed decay p")
    y = x._replace(label="true decay p", column="")
    for true in GUESSES:
        with progress_range(true / len(GUESSES), (true + 1) / len(GUESSES)), estimating_remaining_time(every):
            errors = [error_under(problem, built, problems[true].weights) for built in problems]
        ratios[true] = np.array(errors) / errors[true]
        cells = Cells(
            "guesses", ratios.copy(), Scale.of_sizes("error ratio", ratios, SEQUENTIAL), first=0, written=True
        )
        yield Plot(x, y, [cells], square=True, caption=_guesses_caption(problem, ratios, c))


def _read_decays(problem: Problem, settings: Settings) -> list[Reading]:
    formula = "c·qʲ" if settings.profile == "geometric" else "c·j⁻ᵖ"
    rates = wording.joined([decay.label for decay in _decays(settings)[0]])
    return [Mention("profile", f"Weights: γⱼ = {formula} for {rates}", f"decay-{mentions.digest(rates)}"), "c"]


def _read_guesses(problem: Problem, settings: Settings) -> list[Reading]:
    judged_by: list[Reading] = [] if problem.criterion == "shift-averaged" else ["rule", mentions.space]
    weights = Mention("profile", "Weights: γⱼ = c·j⁻ᵖ"), mentions.setting("c", _guessed_factor(settings))
    return [*judged_by, "n", "s", *weights, mentions.search(label="Generating vector for each assumed p")]


_GROWTH_READS = ("rule", mentions.space, "n", _read_decays, mentions.search(label="Generating vector for each curve"))


TRACTABILITY_FIGURES = (
    Figure("dimension-errors", "Worst-case error", draw_errors, is_steady=True, reads=_GROWTH_READS),
    Figure("dimension-bounds", "Error bound", draw_bounds, is_steady=True, reads=_GROWTH_READS),
    Figure("dimension-cost", "Cost of each rule", draw_cost, reads=("n",)),
)
WRONG_GUESS = Figure(
    "guesses", "The effect of assuming the wrong decay", draw_guesses, is_steady=True, reads=(_read_guesses,)
)
