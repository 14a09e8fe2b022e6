"""The figure of the Zaremba index of each pair of coordinates, and of its change from a baseline.

If the weights are so large that CBC repeats components of z, the figure also offers to scale them down.

The Zaremba index measures the quality of a two-dimensional projection, and a larger index is better. The baseline is
what the current lattice is compared with: saved settings (a pin), or those before the last change. CBC is the
component-by-component search for z. A repeat is a component of z that equals an earlier one. It is harmful if a set of
positive weight contains both coordinates.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from latticelab import geometry
from latticelab.lattice import Lattice
from latticelab.search import share_a_set
from latticelab.support import Floats, cached
from latticelab.weights import PODWeights, ProductWeights
from latticelab_dashboard.compute import results
from latticelab_dashboard.compute.remaining_work import find_lattices
from latticelab_dashboard.compute.time_limits import OverBudget, time_limit
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Changes, Figure, pair, read_pair, require_pair
from latticelab_dashboard.plotting.mentions import Reading
from latticelab_dashboard.plotting.palette import DARK_INK, DIVERGING, LACKS_FILL, RING, SEQUENTIAL
from latticelab_dashboard.plotting.plots import Action, Caption, Cells, Labels, Plot, Scale, Series, cell_axis
from latticelab_dashboard.settings.declarations import cleaned
from latticelab_dashboard.settings.pins import parse_query
from latticelab_dashboard.settings.problem import Conflict, Problem, Values, problem_from
from latticelab_dashboard.settings.reshaping import scaled
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.weights.common import GIVEN_VECTOR_NOTE, error_name, error_under

ZAREMBA_FORMULA = r"\rho=\min_{\text{dual }k\ne0}\,\max(1,|k_i|)\max(1,|k_j|)"
# The ratio of the errors only adds a sentence to the caption, so it is left out if it takes longer than this.
SECONDS_FOR_ERROR_RATIO = 0.5
# The colour changes fastest near white, so that small changes stay visible beside one very large change.
_STEPS = np.linspace(1, -1, len(DIVERGING))
_PLACES = (1 + np.sign(_STEPS) * np.abs(_STEPS) ** 0.6) / 2
CHANGE_COLOURS = tuple(DIVERGING[round(place * (len(DIVERGING) - 1))] for place in _PLACES.tolist())

zaremba_matrix = cached(geometry.zaremba_matrix)
# The small divisors 2, 5, 10, 20, … are tried first, and then the large powers of ten.
SMALL_DIVISORS = tuple(step * 10**power for power in range(6) for step in (2, 5, 10))
LARGE_DIVISORS = tuple(10**power for power in range(7, 111))


class Baseline(NamedTuple):
    """What the current lattice is compared with: a pin, or the settings before the last change."""

    name: str
    phrase: str  # completes "better than …", "the same as …" and "the lattice …"
    problem: Problem
    values: Values  # the settings that it overrides


def baseline(settings: Settings) -> Baseline | None:
    """Return the baseline that the setting `against` selects, or None if there is none.

    The previous settings count only if they have the same N and s, since a different size changes every pair.
    """
    if settings.against.isdigit() and (index := int(settings.against) - 1) < len(settings.pinned):
        pin = settings.pinned[index]
        return Baseline(pin.label, f"in “{pin.label}”", pin.problem, pin.values)
    if settings.against == "before" and settings.before:
        with suppress(Conflict):
            values = cleaned(parse_query(settings.before))
            earlier = problem_from(settings.values() | values)
            if (earlier.n, earlier.s) == (settings.n, settings.s):
                return Baseline("before", "before the last change", earlier, values)
    return None


def read_baseline(
    problem: Problem, settings: Settings, readings: Iterable[Reading] = (mentions.lattice,)
) -> list[Reading]:
    """Return the line for a saved figure's footer that gives the baseline's settings, or [] without a baseline.

    `readings` selects which settings are listed.
    """
    other = baseline(settings)
    return [mentions.other_problem(f"Compared with {other.name}", readings, settings, other.values)] if other else []


def lattices(problem: Problem, other: Baseline | None) -> list[Lattice]:
    """Return the problem's lattice, followed by the baseline's lattice if there is a baseline."""
    return find_lattices(problem, other.problem) if other else find_lattices(problem)


def zaremba_ratios(problem: Problem, other: Problem) -> Floats:
    """Return the matrix of each pair's Zaremba index divided by its index in the other problem.

    An entry is 0 on the diagonal, and for pairs that the other problem does not have.
    """
    now, then = (zaremba_matrix(results.lattice_of(each)) for each in (problem, other))
    common, ratios = slice(min(problem.s, other.s)), np.zeros(now.shape)
    np.divide(now[common, common], then[common, common], out=ratios[common, common], where=then[common, common] > 0)
    return ratios


def _error_ratio(problem: Problem, other: Problem) -> float | None:
    """Return the error of this lattice divided by that of the other, both with the current rule and weights.

    Return None if the dimensions differ, or if the ratio is undefined or would take too long.
    """
    if other.s == problem.s:
        with suppress(OverBudget, ValueError), time_limit(SECONDS_FOR_ERROR_RATIO):
            rival = replace(problem, n=other.n, given=results.lattice_of(other))
            if theirs := error_under(problem, rival, problem.weights):
                return error_under(problem, problem, problem.weights) / theirs
    return None


def _fixed_vector_note(problem: Problem) -> str:
    """Return a sentence that says why z does not depend on the weights, or "" if z does depend on them."""
    if problem.given:
        return GIVEN_VECTOR_NOTE
    return " With s = 2, CBC finds the same projection for all positive weights." if problem.s == 2 else ""


def _index_caption(problem: Problem, settings: Settings, other: Baseline | None) -> Caption:
    """Return the caption for the matrix of Zaremba indices, which is shown when there is nothing to compare with.

    If a baseline `other` is given, it has s = 1 and therefore no pairs.
    """
    note = "Each cell is the Zaremba index ρ of a pair of coordinates. A brighter cell means a more uniform projection."
    invitation = ""
    if other:
        note += f" The pin “{other.name}” has s = 1, so it has no pair to compare."
    elif settings.against.isdigit():
        note += f" There is no pin {settings.against} to compare with."
    elif settings.against == "before" and (problem.given or problem.s > 2):
        invitation = f"Change {'z' if problem.given else 'a weight'} to see which pairs improve."
    return Caption(note + _fixed_vector_note(problem), ZAREMBA_FORMULA, invitation)


def _no_change_caption(problem: Problem, other: Baseline) -> Caption:
    reason = _fixed_vector_note(problem)
    if not reason and type(problem.weights) in (ProductWeights, PODWeights):
        reason = " In the CBC construction, changing a positive weight γⱼ can affect only zⱼ₊₁ and later components."
    return Caption(f"The generating vector is the same as {other.phrase}.{reason}", ZAREMBA_FORMULA)


def _change_caption(problem: Problem, other: Baseline, ratios: Floats) -> Caption:
    upper = np.triu(ratios)
    better, worse = int((upper > 1).sum()), int(((upper > 0) & (upper < 1)).sum())
    note = (
        f"The Zaremba index ρ is larger (better) than {other.phrase} for {wording.counted(better, 'pair')} (purple), "
        f"and smaller for {worse:,} (orange)."
    )
    if other.problem.n != problem.n:
        note += f" The lattice {other.phrase} has N = {other.problem.n:,}."
    if other.problem.s < problem.s:
        note += f" Only the first {other.problem.s} coordinates can be compared."
    if (ratio := _error_ratio(problem, other.problem)) is not None:
        amount = "within 1% of" if abs(ratio - 1) < 0.01 else f"{wording.number(ratio)} times"
        note += (
            f" With the current weights, the {error_name(problem)} is {amount} the error of the lattice {other.phrase}."
        )
    return Caption(note + (GIVEN_VECTOR_NOTE if problem.given else ""), ZAREMBA_FORMULA)


def _matrix(problem: Problem, settings: Settings) -> tuple[Cells, list[Labels], Caption]:
    """Return the cells, any label on top of them, and the caption. With a baseline, the cells are ratios."""
    other = baseline(settings)
    lattice, *theirs = lattices(problem, other)
    if other is None or other.problem.s == 1:
        indices = zaremba_matrix(lattice).astype(float)
        cells = Cells("pairs", indices, Scale.of_sizes("ρ", indices, SEQUENTIAL))
        return cells, [], _index_caption(problem, settings, other)
    ratios = zaremba_ratios(problem, other.problem)
    limit = float(max(ratios.max(), 1 / ratios[ratios > 0].min(), 2))
    scale = Scale("ratio of ρ", CHANGE_COLOURS, 1 / limit, limit, log=True, column="ρ now/then")
    cells = Cells("pairs", ratios, scale)
    if [lattice] != theirs:
        return cells, [], _change_caption(problem, other, ratios)
    middle = [(problem.s + 1) / 2]
    sign = Labels("unchanged", middle, middle, ["no change"], DARK_INK, [LACKS_FILL])
    return cells, [sign], _no_change_caption(problem, other)


def chosen_ring(problem: Problem, settings: Settings) -> Series:
    """Return the ring that marks the selected pair of coordinates in a matrix."""
    across, up = pair(problem, settings)
    return Series("chosen", across, up, RING.dots(18 if problem.s <= 20 else 10, hollow=True), guide=True)


def harmful_repeats(problem: Problem) -> int:
    """Count the components of z that equal an earlier one, where both coordinates are in a set of positive weight."""
    z = results.lattice_of(problem).z
    twins = ([(i, j) for i in range(1, j) if z[i - 1] == z[j - 1]] for j in range(1, problem.s + 1))
    return sum(any(share_a_set(problem.weights, pair, problem.s) for pair in pairs) for pairs in twins)


def scaling_offer(settings: Settings) -> Action | None:
    """Return a button that divides the weights by a round number to remove all harmful repeats, or None.

    The divisor is found by bisection, so the next smaller candidate still leaves a repeat.
    """
    values = settings.values()

    def is_enough(divisor: int) -> bool | None:
        """Return whether this divisor removes the repeats, or None if the scaled weights are out of range."""
        try:
            return not harmful_repeats(problem_from(values | scaled(values, 1 / divisor)))
        except ValueError:
            return None

    for divisors in (SMALL_DIVISORS, LARGE_DIVISORS):
        if is_enough(divisors[-1]) is False:
            continue
        index = bisect_left(divisors, True, key=lambda divisor: is_enough(divisor) is not False)
        if index < len(divisors) and is_enough(divisor := divisors[index]):
            amount = f"{divisor:,}" if divisor <= 10**6 else "10" + wording.superscript(len(str(divisor)) - 1)
            label = (
                "Divide the weights by {} per coordinate" if settings.profile == "general" else "Divide each γⱼ by {}"
            )
            return Action(label.format(amount), scaled(values, 1 / divisor))
    return None


def draw(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Draw the matrix. If large weights make CBC repeat components, draw it again with a button to rescale them."""
    require_pair(problem, "A projection onto a pair")
    cells, signs, caption = _matrix(problem, settings)
    i, j = np.nonzero(np.triu(cells.values))
    numbers = {
        "coordinate i": i + 1,
        "coordinate j": j + 1,
        cells.scale.column or cells.scale.label: cells.values[i, j],
    }
    x, y = cell_axis("coordinate i", problem.s), cell_axis("coordinate j", problem.s)
    plot = Plot(x, y, [cells, *signs, chosen_ring(problem, settings)], square=True, caption=caption, numbers=numbers)
    yield replace(plot, actions=[Action("Let CBC choose z", {"source": "cbc"})]) if problem.given else plot
    if not problem.given and (count := harmful_repeats(problem)) and (offer := scaling_offer(settings)):
        repeats = wording.counted(count, "component")
        note = f"The weights are so large that CBC reuses an earlier value for {repeats} of z."
        advice = "Two equal components give a projection whose points all lie on one line. Smaller weights avoid this."
        note += f" {caption.note if baseline(settings) else advice}"
        yield replace(plot, caption=Caption(note, caption.formula), actions=[offer])


def tap(problem: Problem, settings: Settings, plot: Plot, x: float, y: float) -> Changes:
    """Return the settings that select the clicked pair of coordinates. A click on the diagonal changes nothing."""
    across, up = round(x), round(y)
    return {"across": across, "up": up} if across != up and {across, up} <= set(range(1, problem.s + 1)) else {}


FIGURE = Figure(
    "pairs",
    "Uniformity",
    draw,
    tap,
    width=1.15,
    looks_back=True,
    reads=(mentions.lattice, read_pair, read_baseline),
)
