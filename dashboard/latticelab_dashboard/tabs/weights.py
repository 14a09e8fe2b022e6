"""The Weights tab: shape the weights, see what they bought, and compare settings."""

import math
from collections.abc import Iterator

import numpy as np

from latticelab import error as errors
from latticelab import geometry
from latticelab.files import sets_text
from latticelab.support import cached, portion
from latticelab.weights import GeneralWeights, PODWeights, ProductWeights
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.layout import PIN_BUTTON, Changes, Figure, Tab, View, pair, require_pair
from latticelab_dashboard.figures.palette import GREY, OTHERS, PURPLE, RING, SEQUENTIAL
from latticelab_dashboard.figures.plots import (
    Action,
    Axis,
    Caption,
    Cells,
    Layer,
    Plot,
    Scale,
    Series,
    Sheet,
    Table,
    cell_axis,
)
from latticelab_dashboard.model import results
from latticelab_dashboard.model.pins import split_pins
from latticelab_dashboard.model.problem import Problem
from latticelab_dashboard.model.settings import Settings
from latticelab_dashboard.tabs import weight_decay
from latticelab_dashboard.tabs.scatter import point_plot

SEPARATE_ORDERS = 6
SPLIT = r"e^2=\sum_{u\ne\emptyset}e_u^2"

zaremba_matrix = cached(geometry.zaremba_matrix)
error_of_orders = cached(errors.error_of_orders)
error_of_coordinate = cached(errors.error_of_coordinate)


def _profile(problem: Problem) -> list[float]:
    """γ_j, or for general weights that of the set {j}."""
    if isinstance(problem.weights, ProductWeights | PODWeights):
        return list(problem.weights.product)
    return [problem.weights.of([j]) for j in range(1, problem.s + 1)]


def _profile_span(profile: list[float]) -> tuple[float, float]:
    """Whole decades, with room to drag in both directions."""
    exponents = [math.log10(value) for value in profile if value] or [0.0]
    return 10.0 ** max(math.floor(min(exponents)) - 1, -307), 10.0 ** min(math.ceil(max(exponents)) + 1, 308)


def _zero_height(profile: list[float]) -> float:
    low, high = _profile_span(profile)
    return low**0.97 * high**0.03


def draw_profile(problem: Problem, settings: Settings) -> Plot:
    profile, j = _profile(problem), np.arange(1, problem.s + 1)
    heights = [value or _zero_height(profile) for value in profile]
    layers = [
        Series("profile", j, heights, GREY.line(), guide=True),
        Series("handles", j, heights, PURPLE.dots(14 if problem.s <= 20 else 7), detail=profile),
    ]
    note = "Drag a point up to make its coordinate matter more, and CBC builds the lattice anew. "
    note += "On the floor, a weight is 0."
    formula = r"\gamma_u=\prod_{j\in u}\gamma_j"
    if isinstance(problem.weights, PODWeights):
        formula = r"\gamma_u=\Gamma_{|u|}\prod_{j\in u}\gamma_j"
    elif isinstance(problem.weights, GeneralWeights):
        formula, note = (
            r"\gamma_{\{j\}}",
            "These are the weights of single coordinates; larger sets are typed in the sidebar.",
        )
    if problem.given:
        note = "Drag a point to change its weight. The lattice follows only if CBC is the source of z."
    y = Axis("γⱼ", log=True, span=_profile_span(profile))
    return Plot(
        cell_axis("coordinate j", problem.s),
        y,
        layers,
        handle="handles",
        detail="weight",
        caption=Caption(note, formula),
    )


def drag_profile(problem: Problem, settings: Settings, index: int, height: float) -> Changes:
    profile = _profile(problem)
    profile[index] = float(f"{height:.3g}") if height > _zero_height(profile) else 0.0
    if isinstance(problem.weights, GeneralWeights):
        return {"sets": sets_text(GeneralWeights(dict(problem.weights.items) | {(index + 1,): profile[index]}))}
    return {"factors": profile} if isinstance(problem.weights, PODWeights) else {"profile": "list", "gammas": profile}


def draw_pairs(problem: Problem, settings: Settings) -> Plot:
    require_pair(problem, "A pair")
    indices = zaremba_matrix(results.lattice_of(problem)).astype(float)
    scale, (across, up) = Scale.of_sizes("ρ", indices, SEQUENTIAL), pair(problem, settings)
    layers: list[Layer] = [Cells("pairs", indices, scale), Series("chosen", across, up, RING, guide=True)]
    note = "The brighter, the more evenly a pair fills its square. "
    note += "CBC spends the best pairs on large weights. Click a cell."
    formula = r"\rho=\min_{0\ne k\in P^\perp}\max(1,|k_i|)\max(1,|k_j|)"
    return Plot(
        cell_axis("i", problem.s), cell_axis("j", problem.s), layers, square=True, caption=Caption(note, formula)
    )


def tap_pairs(problem: Problem, settings: Settings, plot: Plot, x: float, y: float) -> Changes:
    across, up = round(x), round(y)
    return {"across": across, "up": up} if across != up and {across, up} <= set(range(1, problem.s + 1)) else {}


def draw_pair(problem: Problem, settings: Settings) -> Plot:
    lattice, coordinates = results.lattice_of(problem), pair(problem, settings)
    note = "With s = 1 there is only this one coordinate."
    if problem.s > 1:
        index = geometry.cross_size(geometry.worst_dual_vector(problem.n, *lattice.project(coordinates).z))
        note = f"Coordinates {coordinates[0]} and {coordinates[1]} of the lattice, with Zaremba’s index ρ = {index}."
    return point_plot(lattice, coordinates, "plain", note, r"(\{nz_i/N\},\ \{nz_j/N\})")


def _shares(problem: Problem, roots: list[float], x: Axis, note: str, formula: str) -> Plot:
    """Bars of the parts of e², on a linear scale so that what matters stands out."""
    if (error := results.error_of(problem)) == 0:
        raise ValueError("All weights are 0, so there is no error to split.")
    shares, place = 100 * (np.array(roots) / error) ** 2, np.arange(1, len(roots) + 1)
    stems = Series("stems", np.repeat(place, 3), np.outer(shares, [0, 1, 0]).ravel(), PURPLE.line(width=2), guide=True)
    layers = [stems, Series("shares", place, shares, PURPLE.dots(13 if len(roots) <= 20 else 6))]
    note = note.format(shares.argmax() + 1, wording.number(shares.max()))
    return Plot(x, Axis("share of e², %", span=(-3, 105)), layers, caption=Caption(note, formula))


def draw_orders(problem: Problem, settings: Settings) -> Iterator[Plot]:
    last, roots = min(problem.s, SEPARATE_ORDERS), []
    names = [str(order) + "+" * (order == last < problem.s) for order in range(1, last + 1)]
    x = cell_axis("coordinates in the set", last)._replace(names=names)
    for order in range(1, last + 1):
        with portion((order - 1) / last, order / last):
            roots.append(
                error_of_orders(*results.arguments(problem), range(order, (order if order < last else problem.s) + 1))
            )
        note = "The shares add up to 100%. The largest is that of order {}, at {}%."
        yield _shares(problem, roots, x, note, SPLIT + r",\qquad\sum_{|u|=l}e_u^2")


def draw_coordinates(problem: Problem, settings: Settings) -> Iterator[Plot]:
    roots = []
    for j in range(1, problem.s + 1):
        with portion((j - 1) / problem.s, j / problem.s):
            roots.append(error_of_coordinate(*results.arguments(problem), j))
        note = (
            "What would go if a coordinate had no weight: most for j = {}, {}%. A set counts for each of its members."
        )
        yield _shares(problem, roots, cell_axis("coordinate j", problem.s), note, SPLIT + r",\qquad\sum_{u\ni j}e_u^2")


def draw_pinned_profiles(problem: Problem, settings: Settings) -> Plot:
    looks = [GREY.line(width=5), *OTHERS]
    names = ["now", *(f"pin {index + 1}" for index in range(len(settings.pinned)))]
    layers = [
        Series(name, np.arange(1, q.s + 1), _profile(q), look if q.s > 1 else look.dots(), name)
        for name, q, look in zip(names, (problem, *(pin.problem for pin in settings.pinned)), looks, strict=False)
    ]
    note = "Press Pin, change the weights, and pin again. The Convergence tab draws a curve for each pin."
    return Plot(
        Axis("coordinate j", whole=True),
        Axis("γⱼ", log=True),
        layers,
        caption=Caption(note, r"\gamma_1,\ \gamma_2,\ \ldots,\ \gamma_s"),
    )


def draw_pinned_table(problem: Problem, settings: Settings) -> Iterator[Sheet]:
    pins, rows = split_pins(settings.pins), []
    note = (
        "The last error is each pin’s rule and vector measured in the current space and weights, where s is the same."
    )
    for index, q in enumerate((problem, *(pin.problem for pin in settings.pinned))):
        lattice = results.lattice_of(q)
        measured = (
            wording.number(results.error(lattice, problem.weights, q.rule, problem.space, problem.alpha))
            if q.s == problem.s
            else "other s"
        )
        buttons = (
            ("", "")
            if not index
            else (
                Action("Use", settings.pinned[index - 1].values),
                Action("Remove", {"pins": "|".join(pins[: index - 1] + pins[index:])}),
            )
        )
        setting = f"{q.rule}, {q.space}, α = {q.alpha:g}, N = {q.n}, s = {q.s}"
        own = wording.number(results.error_of(q))
        rows.append(
            (f"pin {index}" if index else "now", setting, wording.vector(lattice.z, 4), own, measured, *buttons)
        )
        header = ("", "Setting", "z", "Its own e", "e as set now", "", "")
        yield Sheet(
            caption=Caption(note if pins else "Nothing is pinned yet: up to four settings can be."),
            tables=[Table(header, list(rows))],
        )


TAB = Tab(
    "weights",
    "Weights",
    (
        View(
            "shape",
            "Shape them",
            (
                Figure("profile", "The weights", draw_profile, drag=drag_profile),
                Figure("pairs", "The quality of each pair", draw_pairs, tap_pairs),
                Figure("pair-points", "That pair’s points", draw_pair),
            ),
            (PIN_BUTTON,),
        ),
        View(
            "shares",
            "Where the error is",
            (Figure("by-order", "By order", draw_orders), Figure("by-coordinate", "By coordinate", draw_coordinates)),
        ),
        *weight_decay.VIEWS,
        View(
            "compare",
            "Compare pins",
            (
                Figure("pinned-profiles", "The pinned weights", draw_pinned_profiles),
                Figure("pinned-errors", "What they give", draw_pinned_table, width=1.9),
            ),
            (PIN_BUTTON,),
        ),
    ),
)
