"""The Weights tab: shape the weights, see what they bought, and compare settings."""

import math
from collections.abc import Iterator

import numpy as np

from latticelab import error as errors
from latticelab import geometry
from latticelab.files import sets_text
from latticelab.support import Floats, cached, portion
from latticelab.weights import GeneralWeights, PODWeights, ProductWeights
from latticelab_dashboard.content.tabs import weight_decay
from latticelab_dashboard.content.tabs.captions import weights as captions
from latticelab_dashboard.content.tabs.scatter import point_plot
from latticelab_dashboard.figures import results, wording
from latticelab_dashboard.figures.layout import (
    PIN_BUTTON,
    Changes,
    Figure,
    Tab,
    View,
    all_but,
    lattice_keys,
    pair,
    require_pair,
)
from latticelab_dashboard.figures.palette import GREY, OTHERS, PURPLE, RING, SEQUENTIAL
from latticelab_dashboard.figures.plots import (
    Action,
    Axis,
    Caption,
    Cells,
    Description,
    Layer,
    Plot,
    Precise,
    Scale,
    Series,
    Table,
    cell_axis,
)
from latticelab_dashboard.settings.declarations import Pin
from latticelab_dashboard.settings.pins import SEPARATOR
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

SEPARATE_ORDERS = 6

zaremba_matrix = cached(geometry.zaremba_matrix)
error_of_orders = cached(errors.error_of_orders)
error_of_coordinate = cached(errors.error_of_coordinate)
error_of_set = cached(errors.error_of_set)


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
    x, y = cell_axis("coordinate j", problem.s), Axis("weight γⱼ", log=True, span=_profile_span(profile))
    return Plot(x, y, layers, handle="handles", detail="weight", caption=captions.profile(problem))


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
    x, y = cell_axis("coordinate i", problem.s), cell_axis("coordinate j", problem.s)
    return Plot(x, y, layers, square=True, caption=captions.PAIRS)


def tap_pairs(problem: Problem, settings: Settings, plot: Plot, x: float, y: float) -> Changes:
    across, up = round(x), round(y)
    return {"across": across, "up": up} if across != up and {across, up} <= set(range(1, problem.s + 1)) else {}


def draw_pair(problem: Problem, settings: Settings) -> Plot:
    lattice, coordinates = results.lattice_of(problem), pair(problem, settings)
    index = None
    if problem.s > 1:
        index = geometry.cross_size(geometry.worst_dual_vector(problem.n, *lattice.project(coordinates).z))
    return point_plot(lattice, coordinates, "plain", captions.pair(coordinates, index))


def _shares(problem: Problem, roots: list[float]) -> Floats:
    """The parts of e², in per cent."""
    if (error := results.error_of(problem)) == 0:
        raise ValueError("All weights are 0, so there is no error to split.")
    return 100 * (np.array(roots) / error) ** 2


def _stems(x: Axis, shares: Floats, caption: Caption) -> Plot:
    """On a linear scale, so that what matters stands out."""
    place = np.arange(1, len(shares) + 1)
    stems = Series("stems", np.repeat(place, 3), np.outer(shares, [0, 1, 0]).ravel(), PURPLE.line(width=2), guide=True)
    layers = [stems, Series("shares", place, shares, PURPLE.dots(13 if len(shares) <= 20 else 6))]
    return Plot(x, Axis("share of e², %", span=(-3, 105)), layers, caption=caption)


def draw_orders(problem: Problem, settings: Settings) -> Iterator[Plot]:
    last, roots = min(problem.s, SEPARATE_ORDERS), []
    names = [str(order) + "+" * (order == last < problem.s) for order in range(1, last + 1)]
    x = cell_axis("coordinates in the set", last)._replace(names=names)
    for order in range(1, last + 1):
        with portion((order - 1) / last, order / last):
            orders = range(order, (order if order < last else problem.s) + 1)
            roots.append(error_of_orders(*results.arguments(problem), orders))
        shares = _shares(problem, roots)
        yield _stems(x, shares, captions.orders(names[shares.argmax()], shares.max()))


def draw_coordinates(problem: Problem, settings: Settings) -> Iterator[Plot]:
    x, roots = cell_axis("coordinate j", problem.s), []
    for j in range(1, problem.s + 1):
        with portion((j - 1) / problem.s, j / problem.s):
            roots.append(error_of_coordinate(*results.arguments(problem), j))
        shares = _shares(problem, roots)
        yield _stems(x, shares, captions.coordinates(int(shares.argmax()) + 1, shares.max()))


def draw_pair_errors(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """These need no double sum, so they follow the controls at an N where the shares cannot."""
    roots, setting = np.zeros((problem.s, problem.s)), results.arguments(problem)
    x, y = cell_axis("coordinate i", problem.s), cell_axis("coordinate j", problem.s)
    for j in range(problem.s):
        with portion((j / problem.s) ** 2, ((j + 1) / problem.s) ** 2):
            for i in range(j + 1):
                roots[i, j] = roots[j, i] = error_of_set(*setting, tuple(sorted({i + 1, j + 1})))
        if roots.any():
            worst = sorted({int(index) + 1 for index in np.unravel_index(roots.argmax(), roots.shape)})
            cells = Cells("pair errors", roots.copy(), Scale.of_sizes("error", roots, SEQUENTIAL))
            yield Plot(x, y, [cells], square=True, caption=captions.pair_errors(worst, roots.max()))
    if not roots.any():
        raise ValueError("Every single coordinate and every pair has weight 0.")


def _compared(problem: Problem, settings: Settings) -> dict[str, Pin]:
    """The present settings, and then each pin."""
    pins = {f"pin {number}": pin for number, pin in enumerate(settings.pinned, start=1)}
    return {"now": Pin("", settings.values(), problem)} | pins


def draw_pinned_profiles(problem: Problem, settings: Settings) -> Plot:
    layers = []
    for (name, pin), look in zip(_compared(problem, settings).items(), [GREY.line(width=5), *OTHERS], strict=False):
        j = np.arange(1, pin.problem.s + 1)
        layers.append(Series(name, j, _profile(pin.problem), look if len(j) > 1 else look.dots(), name))
    return Plot(Axis("coordinate j", whole=True), Axis("weight γⱼ", log=True), layers, caption=captions.PINNED_PROFILES)


def _error_as_set_now(pinned: Problem, now: Problem) -> Precise | str:
    if pinned.s != now.s:
        return "other s"
    return Precise(results.error(results.lattice_of(pinned), now.weights, pinned.rule, now.space, now.alpha))


def _buttons(pin: Pin, settings: Settings) -> tuple[Action | str, Action | str]:
    if not pin.text:
        return "", ""
    rest = SEPARATOR.join(other.text for other in settings.pinned if other is not pin)
    return Action("Use", pin.values), Action("Remove", {"pins": rest})


def draw_pinned_table(problem: Problem, settings: Settings) -> Iterator[Description]:
    header, rows = ("", "Setting", "Weights", "z", "Own error", "Error as set now", "", ""), []
    for name, pin in _compared(problem, settings).items():
        words = map(wording.unbroken, (name, captions.setting(pin.problem), wording.weights(pin.values)))
        z, own = wording.vector(results.lattice_of(pin.problem).z, 4), Precise(results.error_of(pin.problem))
        rows.append((*words, z, own, _error_as_set_now(pin.problem, problem), *_buttons(pin, settings)))
        yield Description(caption=captions.pinned_table(bool(settings.pinned)), tables=[Table(header, list(rows))])


TAB = Tab(
    "weights",
    "Weights",
    (
        View(
            "shape",
            "Shape the weights",
            (
                Figure("profile", "The weights", draw_profile, drag=drag_profile),
                Figure("pairs", "The quality of each pair", draw_pairs, tap_pairs),
                Figure("pair-points", "The chosen pair’s points", draw_pair),
            ),
            (PIN_BUTTON,),
            ignores=lambda settings: all_but("profile", *lattice_keys(settings)),
        ),
        View(
            "shares",
            "Where the error is",
            (
                Figure("by-order", "By the size of the set", draw_orders),
                Figure("by-coordinate", "By coordinate", draw_coordinates),
                Figure("by-pair", "By pair", draw_pair_errors),
            ),
        ),
        *weight_decay.VIEWS,
        View(
            "compare",
            "Compare pins",
            (
                Figure("pinned-profiles", "The pinned weights", draw_pinned_profiles),
                Figure("pinned-errors", "The errors that they give", draw_pinned_table, width=1.9),
            ),
            (PIN_BUTTON,),
        ),
    ),
)
