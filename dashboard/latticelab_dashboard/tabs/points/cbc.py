"""The view of one step of the component-by-component (CBC) construction: its candidates, and the resulting points.

The candidates are the possible values of the next component z_j. The criterion is the error that CBC minimises over
them.
"""

import math

import numpy as np

from latticelab import search
from latticelab.error import cbc_criterion
from latticelab.files import parse_vector
from latticelab.support import Floats, Ints, cached
from latticelab_dashboard.compute.remaining_work import estimating_remaining_time, find_lattices
from latticelab_dashboard.compute.results import lattice_of
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Changes, Clause, Figure, View
from latticelab_dashboard.plotting.mentions import Reading
from latticelab_dashboard.plotting.palette import GREY, PURPLE, RING
from latticelab_dashboard.plotting.plots import Action, Axis, Caption, Plot, Series
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements
from latticelab_dashboard.tabs.scatter import point_plot

MAX_DRAWN_CANDIDATES = 2048

landscape = cached(search.landscape)


def _component(problem: Problem, settings: Settings) -> int:
    """Return the index j, counted from 1, of the component z_j that the view shows."""
    return min(settings.component, problem.s)


def _indices_to_draw(values: Floats) -> Ints:
    """Return all indices or, if there are too many, those of the extreme values in each group of neighbours."""
    if len(values) <= MAX_DRAWN_CANDIDATES:
        return np.arange(len(values))
    groups = np.array_split(np.arange(len(values)), MAX_DRAWN_CANDIDATES // 2)
    return np.unique([group[pick(values[group])] for group in groups for pick in (np.argmin, np.argmax)])


def _describe_spread(values: Floats, chosen: int) -> str:
    """Say how much the criterion varies. The values are correct to 8 digits, whereas CBC compares them exactly."""
    best, worst = float(values.min()), float(values.max())
    if len(values) == 1:
        return "For this N there is only one candidate."
    if worst - best <= 1e-8 * best:
        outcome = "and CBC takes the first candidate" if chosen == 1 else "but CBC compares them with more digits"
        return f"All values of the criterion agree to 8 digits, {outcome}."
    if worst < 2 * best:
        return f"The worst candidate’s criterion is {wording.factor(100 * (worst - best) / best)}% above the smallest."
    if best <= 1e-300 * worst:  # the ratio might overflow
        return ""
    return f"The worst candidate’s criterion is {wording.factor(worst / best)} times the smallest."


def _candidates_caption(problem: Problem, name: str, values: Floats, chosen: int, is_coprime: bool) -> Caption:
    """Describe the candidates for the component `name`. `is_coprime` refers to that component's current value."""
    sentences = [
        f"For the component {name} of the generating vector, CBC tries every integer up to N/2 that is coprime to N. "
        "CBC takes the candidate with the smallest criterion.",
        _describe_spread(values, chosen),
    ]
    if not is_coprime:
        sentences.append(f"The current {name} shares a factor with N, so it is not a candidate.")
    if len(values) > MAX_DRAWN_CANDIDATES:
        sentences.append(
            f"The {len(values):,} candidates are split into groups of neighbours. Only the best and the worst of each "
            "group are drawn."
        )
    invitation = "Click a dot to use that candidate."
    if problem.criterion != "bound":
        invitation += " The figure then switches to the criterion for the chosen rule without a shift."
    exponent = 2 * cbc_criterion(problem.rule, problem.alpha, problem.criterion).alpha
    decay = rf"\prod_{{k_i\ne0}}|k_i|^{{-{exponent:g}}}"
    formula = r"\text{criterion}=\sum_{0\ne k\in P^\perp}\text{weight}(k)" + decay
    return Caption(" ".join(filter(None, sentences)), formula, invitation)


def draw_candidates(problem: Problem, settings: Settings) -> Plot:
    """Plot the criterion of every candidate for one component, and mark the best and the current candidate."""
    j = _component(problem, settings)

    def criteria(of: Problem) -> tuple[Ints, Floats, int]:
        return landscape(lattice_of(of), of.weights, of.rule, of.alpha, j, criterion=of.criterion)

    with estimating_remaining_time([(problem, criteria)]):
        current, (candidates, values, best) = lattice_of(problem).z[j - 1], criteria(problem)
    if not values.any():
        raise ValueError(
            "The criterion is 0 for every candidate, because all weights up to this component are 0. "
            "Make one of these weights positive."
        )
    # The components z and N − z have the same criterion, so only the smaller one is a candidate.
    is_current = candidates == min(current, problem.n - current)
    shown, name = _indices_to_draw(values), wording.with_subscript("z", j)
    layers = [
        Series("candidates", candidates[shown], values[shown], GREY.dots(7 if len(shown) < 300 else 3), "candidates"),
        Series("best", best, values[candidates == best], PURPLE.dots(12), f"CBC’s choice, {best}"),
        Series(
            "used",
            candidates[is_current],
            values[is_current],
            RING,
            f"current {name} = {current}",
            called=f"in use, {current}",
        ),
    ]
    return Plot(
        Axis(f"candidate for {name}", whole=True),
        Axis("criterion (lower is better)", log=True, column="criterion: lower is better"),
        layers,
        caption=_candidates_caption(problem, name, values, best, bool(is_current.any())),
        actions=[Action("Use CBC’s vector", {"source": "cbc"})] if problem.given else [],
    )


def tap_candidates(problem: Problem, settings: Settings, plot: Plot, x: float, y: float) -> Changes:
    """Replace the component by the candidate nearest to a click. The result is stored as a typed vector."""
    candidates, ((left, right), (low, high)) = next(plot.series()), plot.spans
    heights = (np.log(candidates.y) - math.log(y)) / (math.log(high) - math.log(low))
    nearest = np.hypot(2 * (candidates.x - x) / (right - left), heights).argmin()  # the plot is about twice as wide
    z = list(lattice_of(problem).z)
    z[_component(problem, settings) - 1] = int(candidates.x[nearest])
    beyond_s = parse_vector(settings.z).z[problem.s :] if problem.source == "typed" else ()
    return {"source": "typed", "z": [*z, *beyond_s]}


def draw_projection(problem: Problem, settings: Settings) -> Plot:
    """Plot the lattice's projection onto the first coordinate and the coordinate of the chosen component."""
    [lattice], j = find_lattices(problem), _component(problem, settings)
    name, value = wording.with_subscript("z", j), lattice.z[j - 1]
    if j == 1:
        count = lattice.n // math.gcd(value, lattice.n)
        note = f"With {name} = {value}, the first coordinate takes {count:,} equally spaced values."
        return point_plot(lattice, (1,), "plain", Caption(note, r"nz_1/N\ \ \mathrm{mod}\ 1,\quad 0\le n<N"))
    note = (
        f"This is the projection of the lattice onto x₁ and {wording.with_subscript('x', j)}, with {name} = {value}. "
        f"A poor choice of {name} puts the points on a few lines."
    )
    formula = rf"(nz_1,\ nz_{{{j}}})/N\ \ \mathrm{{mod}}\ 1,\quad 0\le n<N"
    return point_plot(lattice, (1, j), "plain", Caption(note, formula))


def _read_component(problem: Problem, settings: Settings) -> list[Reading]:
    return [mentions.setting("component", _component(problem, settings))]


def _read_criterion(problem: Problem, settings: Settings) -> list[Reading]:
    """Return the criterion's settings for a saved figure's footer, unless the line on the CBC search has them."""
    return ["rule", "alpha", mentions.search_weights] if problem.given else []


_CRITERION = Clause(
    "The criterion is a squared worst-case error in a Korobov space. In each step of the construction, the vector z "
    "consists of the components chosen so far and one candidate for the next component. The formula for the criterion "
    "is a sum over the dual lattice P^{⊥}, which consists of the integer vectors k for which k·z is a multiple of N. "
    "In that sum, weight(k) is the Korobov space’s weight for the set of coordinates in which k is not 0. The product "
    "runs over the non-zero components of k. The exponent is −2 times the smoothness of the Korobov space.",
    heading="The criterion in the figure",
)

VIEW = View(
    "search",
    "CBC construction",
    (
        Figure(
            "landscape",
            "The criterion of each candidate",
            draw_candidates,
            tap_candidates,
            width=1.8,
            reads=(mentions.lattice, _read_criterion, _read_component),
        ),
        Figure("search-points", "The resulting points", draw_projection, reads=(mentions.lattice, _read_component)),
    ),
    lambda settings: ("component",) if settings.s > 1 else (),
    ignores=lambda settings: ("rule", "alpha", "space") if settings.source == "shift-averaged" else ("space",),
    statement=statements.COROLLARIES._replace(clauses=(*statements.COROLLARIES.clauses, _CRITERION)),
)
