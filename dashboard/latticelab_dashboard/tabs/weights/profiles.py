"""The figures of the coordinate weights γ_j, the order weights Γ_ℓ, and the total weight of each order.

The order of a set u of coordinates is its size |u|. Product and order-dependent (POD) weights are γ_u = Γ_|u|·Π_{j∈u}
γ_j, and the Γ are called order weights.
"""

import math
import sys
from collections.abc import Mapping, Sequence

import numpy as np

from latticelab.support import Floats
from latticelab.weights import GeneralWeights, OrderWeight, PODWeights
from latticelab_dashboard.plotting import mentions, weight_axis, wording
from latticelab_dashboard.plotting.layout import Changes, Figure
from latticelab_dashboard.plotting.mentions import Mention, Reading
from latticelab_dashboard.plotting.palette import GREY, OLIVE, PURPLE, Look
from latticelab_dashboard.plotting.plots import Axis, Caption, Layer, Plot, Series, cell_axis
from latticelab_dashboard.settings import reshaping
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.weights.common import GIVEN_VECTOR_NOTE, POD_FORMULA, weights_formula

DRAG_INVITATION = "Drag a marker to change its weight, or drag across the plot to set several weights."
ORDERS_NOTE = "The marker at ℓ is a factor Γ that multiplies the weight of every set u of ℓ coordinates."
# The axis covers at most this many powers of ten below the largest sum. More would flatten the plot.
DECADES_SHOWN = 10
LOG_OF_LARGEST_FLOAT = math.log(sys.float_info.max)


def _order_axis(count: int) -> Axis:
    return cell_axis("order ℓ (size of the set)", count)._replace(column="order ℓ, the size of a set")


def _draggable_plot(x: Axis, y: Axis, weights: Sequence[float], look: Look, caption: Caption) -> Plot:
    layers = [
        *weight_axis.zero_strip(y, len(weights)),
        *weight_axis.joined("profile", weights, GREY.line()),
        *weight_axis.weight_dots("handles", weights, y, look.dots(weight_axis.dot_size(len(weights)))),
    ]
    numbers = {x.column or x.label: range(1, len(weights) + 1), y.column or y.label: weights}
    return Plot(x, y, layers, handle="handles", caption=caption, numbers=numbers)


def draw_coordinates(problem: Problem, settings: Settings) -> Plot:
    """Draw the weight γ_j of each coordinate as a point that the user can drag."""
    weights = reshaping.coordinate_weights(problem)
    note = (
        "The larger the weight γⱼ, the more the integrand may depend on coordinate j. The formula gives the weight of "
        "a set u of coordinates."
    )
    if isinstance(problem.weights, GeneralWeights):
        note = "Each marker is the weight of a single coordinate. Every larger set u of coordinates has its own weight."
    if zeros := weights.count(0):
        note += f" {wording.counted(zeros, 'weight')} {'is' if zeros == 1 else 'are'} 0."
    caption = Caption(note + (GIVEN_VECTOR_NOTE if problem.given else ""), weights_formula(problem), DRAG_INVITATION)
    y = weight_axis.weight_axis("weight γⱼ", weights)
    return _draggable_plot(cell_axis("coordinate j", problem.s), y, weights, PURPLE, caption)


def drag_coordinates(problem: Problem, settings: Settings, heights: Mapping[int, float]) -> Changes:
    """Return the settings that give each dragged coordinate j the weight `heights[j]`."""
    return reshaping.with_coordinates(settings.values(), problem, heights)


def draw_orders(problem: Problem, settings: Settings) -> Plot:
    """Draw the order weights Γ_ℓ as draggable points. For general weights, draw the largest γ_u of each order."""
    weights, s, label, column = problem.weights, problem.s, "order weight Γ", ""
    if isinstance(weights, GeneralWeights):
        orders = [reshaping.heaviest_of_size(weights, s, size) for size in range(1, s + 1)]
        label, column = "largest weight", "heaviest set’s weight"
        note = "Each marker is the largest weight among the sets u of ℓ coordinates."
        caption = Caption(
            note, r"\max_{|u|=\ell}\gamma_u", "Drag a marker to rescale the weights of all sets of that size."
        )
    elif isinstance(weights, PODWeights):
        orders = [float(weight) for weight in weights.order[:s] if weight < sys.float_info.max]
        note = ORDERS_NOTE
        if len(orders) < s:
            note += f" For ℓ > {len(orders)}, Γ is too large to draw."
        caption = Caption(note, POD_FORMULA, DRAG_INVITATION)
    else:
        orders = [1.0] * s
        note = f"{ORDERS_NOTE} Product weights have Γ = 1."
        caption = Caption(note, POD_FORMULA, "Drag a marker to change Γ. You then have POD weights.")
    y = weight_axis.weight_axis(label, orders, room_above=3)._replace(column=column)
    return _draggable_plot(_order_axis(len(orders)), y, orders, OLIVE, caption)


def drag_orders(problem: Problem, settings: Settings, heights: Mapping[int, float]) -> Changes:
    """Return the settings that give each dragged order ℓ the weight `heights[ℓ]`."""
    return reshaping.with_orders(settings.values(), problem, heights)


def _logs(weights: Sequence[OrderWeight]) -> Floats:
    return np.array([math.log(weight) if weight else -math.inf for weight in weights])


def _log_symmetric_sums(gammas: Sequence[float]) -> Floats:
    """Return log Σ_{|u|=ℓ} Π_{j∈u} γ_j for ℓ = 1, …, s. Working in logarithms prevents overflow and underflow."""
    sums = np.array([0.0, *[-math.inf] * len(gammas)])
    for log in _logs(gammas):
        sums[1:] = np.logaddexp(sums[1:], sums[:-1] + log)
    return sums[1:]


def log_sums(problem: Problem) -> Floats:
    """Return log Σ_{|u|=ℓ} γ_u for ℓ = 1, …, s. The entry is −∞ if all sets of that size have weight 0."""
    weights, s = problem.weights, problem.s
    if isinstance(weights, GeneralWeights):
        sizes = (reshaping.sets_of_size(s, size) for size in range(1, s + 1))
        return np.array([np.logaddexp.reduce(_logs([weights.of(u) for u in sets])) for sets in sizes])
    sums = _log_symmetric_sums(reshaping.coordinate_weights(problem))
    return np.add(sums, _logs(weights.order[:s])) if isinstance(weights, PODWeights) else sums


def _sums_caption(shares: Floats, hidden_logs: Floats) -> Caption:
    """Say which order has the largest total weight. `hidden_logs` has the logarithms of the sums below the axis."""
    order, beyond_pairs = int(shares.argmax()) + 1, float(shares[2:].sum())
    note = (
        f"Each dot is the sum of the weights of all sets of ℓ coordinates. The largest sum, at ℓ = {order}, is "
        f"{wording.number(100 * shares.max())}% of the total over all ℓ."
    )
    if beyond_pairs > 0.5:
        note += f" The sums for ℓ ≥ 3 together are {wording.number(100 * beyond_pairs)}% of this total."
    if len(hidden_logs):
        note += f" Where a dot is missing, the sum is {'negligible' if np.isfinite(hidden_logs).any() else '0'}."
    return Caption(note, r"\sum_{|u|=\ell}\gamma_u")


def draw_sums(problem: Problem, settings: Settings) -> Plot:
    """Draw the total weight of the sets of each order. For POD weights, also draw the totals with Γ = 1."""
    curves = {"sums": (log_sums(problem), PURPLE.dots(weight_axis.dot_size(problem.s)), "these weights")}
    logs, sizes = curves["sums"][0], np.arange(1, problem.s + 1)
    if logs.max() == -math.inf:
        raise ValueError("All weights are 0, which a logarithmic axis cannot show.")
    if isinstance(problem.weights, PODWeights):
        without = _log_symmetric_sums(problem.weights.product)
        curves = {
            "product": (without, GREY.dots(weight_axis.dot_size(problem.s) + 2, hollow=True), "with Γ = 1")
        } | curves
    # Where a sum is too large or too small for float64, all are drawn as multiples of a power of ten.
    tops = [float(found.max()) for found, _, _ in curves.values()]
    is_extreme = max(tops) > LOG_OF_LARGEST_FLOAT - 10 or logs.max() < 40 - LOG_OF_LARGEST_FLOAT
    unit = round(logs.max() / math.log(10)) if is_extreme else 0
    layers = list[Layer]()
    for name, (found, look, label) in curves.items():
        scaled = found - unit * math.log(10)
        kept = (np.abs(scaled) < LOG_OF_LARGEST_FLOAT - 2) | (scaled == -math.inf)
        layers.append(Series(name, sizes[kept], np.exp(scaled[kept]), look, label if len(curves) > 1 else None))
    top, least = logs.max() / math.log(10) - unit, logs[logs > -math.inf].min() / math.log(10) - unit
    highest = min(max(tops) / math.log(10) - unit, top + DECADES_SHOWN / 2, 307)
    foot = max(least, top - DECADES_SHOWN) - 0.5
    in_units = f", in units of 10{wording.superscript(unit)}" if unit else ""
    span = 10**foot, 10 ** (highest + 0.5)
    y = Axis(f"total weight{in_units}", log=True, span=span, column=f"sum of the sets’ weights{in_units}")
    shares, hidden = np.exp(logs - np.logaddexp.reduce(logs)), logs[logs / math.log(10) - unit < foot]
    return Plot(_order_axis(problem.s), y, layers, caption=_sums_caption(shares, hidden))


def _read_orders(problem: Problem, settings: Settings) -> list[Reading]:
    if isinstance(problem.weights, GeneralWeights):
        return [mentions.weights]
    return [
        mentions.order_weights if isinstance(problem.weights, PODWeights) else Mention("profile", "Product weights")
    ]


COORDINATES = Figure(
    "profile", "Coordinate weights", draw_coordinates, drag=drag_coordinates, reads=("s", mentions.coordinate_weights)
)
ORDERS = Figure("order-weights", "Orders", draw_orders, drag=drag_orders, reads=("s", _read_orders))
SUMS = Figure("weight-by-order", "Totals", draw_sums, reads=("s", mentions.weights))
