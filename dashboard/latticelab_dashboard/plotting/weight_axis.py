"""Plot weights on a logarithmic axis on which the user can drag them.

A logarithmic axis has no 0, so a strip at the bottom of the plot represents the weight 0.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from latticelab_dashboard.plotting.palette import GREY, Look
from latticelab_dashboard.plotting.plots import Axis, Labels, Layer, Series, Span

# The fraction of the axis that the zero strip takes up.
ZERO_STRIP = 0.09
# The axis spans at least this many decades, so that one drag can turn equal weights into quickly decaying ones.
LEAST_DECADES = 6


def weight_axis(label: str, weights: Iterable[float], room_above: int = 1) -> Axis:
    """Return an axis that spans whole decades, and leaves room to drag the weights up and down.

    `room_above` is the number of decades above the largest weight.
    """
    exponents = [math.log10(weight) for weight in weights if weight] or [0.0]
    high = min(math.ceil(max(exponents)) + room_above, 308)
    low = min(math.floor(min(exponents)) - 1, high - LEAST_DECADES)
    foot = max(low - (high - low) * ZERO_STRIP / (1 - ZERO_STRIP), -323)
    return Axis(label, log=True, span=(10.0**foot, 10.0**high))


def _at(span: Span, share: float) -> float:
    """Return the value at the fraction `share` of the way up a logarithmic axis."""
    return float(span[0] ** (1 - share) * span[1] ** share)


def floor_of(span: Span) -> float:
    """Return the top of the zero strip. A weight that is dragged below it becomes 0."""
    return _at(span, ZERO_STRIP)


def zero_strip(axis: Axis, count: int) -> list[Layer]:
    """Return the dashed line and the label "0" that mark the zero strip, for `count` weights."""
    assert axis.span
    return [
        Series("floor", [0.5, count + 0.5], floor_of(axis.span), GREY.line("dashed", 1.2), guide=True),
        Labels("zero", [0.5 + 0.03 * count], [_at(axis.span, 0.7 * ZERO_STRIP)], ["0"], size=0.9),
    ]


def weight_dots(name: str, weights: Sequence[float], axis: Axis, look: Look, label: str | None = None) -> list[Layer]:
    """Return a marker for each weight. A weight of 0 gets a hollow marker in the zero strip."""
    assert axis.span
    place, is_zero = np.arange(1, len(weights) + 1), np.array(weights) == 0
    hollow = look.dots(min(look.size, 11), hollow=True)
    return [
        Series(name, place, weights, look, label),
        Series(f"{name} at 0", place[is_zero], _at(axis.span, 0.35 * ZERO_STRIP), hollow, guide=True),
    ]


def joined(name: str, weights: Sequence[float], look: Look) -> list[Layer]:
    """Return the lines that connect neighbouring weights, with a gap at each weight of 0."""
    heights, nonzero = np.array(weights, dtype=float), np.flatnonzero(weights)
    runs = np.split(nonzero, np.flatnonzero(np.diff(nonzero) > 1) + 1)
    return [Series(name, run + 1, heights[run], look, guide=True) for run in runs if len(run) > 1]


def dot_size(count: int) -> float:
    """Return a marker size in pixels at which `count` weights fit side by side."""
    return 13 if count <= 12 else 10 if count <= 25 else 6 if count <= 60 else 4
