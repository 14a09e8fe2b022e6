"""Drawing tools for the lessons: insets, Fourier modes, and the reduced plot shown before a guess.

A chapter first asks the student to guess an answer, and hides the revealing layers of its plot until then.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from latticelab.geometry import Vector, cosine_mode
from latticelab.support import Floats
from latticelab_dashboard.plotting.palette import BACKDROP, GREY, Look
from latticelab_dashboard.plotting.plots import (
    Axis,
    Band,
    Caption,
    Image,
    Labels,
    Layer,
    Plot,
    Scale,
    Series,
    Span,
    unit_axis,
)

HAIRLINE = GREY.line(width=1)


class Box(NamedTuple):
    """A rectangle inside a plot, with local coordinates (u, v) that run from 0 to 1."""

    across: Span
    up: Span
    log: bool = False  # whether both axes of the plot are logarithmic

    def place(self, u: ArrayLike, v: ArrayLike) -> tuple[Floats, Floats]:
        """Convert local coordinates to the coordinates of the plot."""
        x, y = (
            low * (high / low) ** np.asarray(share) if self.log else low + (high - low) * np.asarray(share)
            for (low, high), share in ((self.across, u), (self.up, v))
        )
        return x, y

    def subbox(self, across: Span, up: Span) -> "Box":
        """Return the smaller rectangle that covers these ranges of u and v."""
        (left, right), (low, high) = self.place(across, up)
        return Box((float(left), float(right)), (float(low), float(high)), self.log)

    def sketch(self, name: str, u: ArrayLike, v: ArrayLike, look: Look) -> Series:
        """Return a series from local coordinates. It is marked as a guide, because the plot's axes do not apply."""
        return Series(name, *self.place(u, v), look, guide=True)

    def frame(self, name: str, look: Look = HAIRLINE) -> Series:
        return self.sketch(name, [0, 1, 1, 0, 0], [0, 0, 1, 1, 0], look)

    def shade(self, name: str, colour: str) -> Band:
        return Band(name, self.across, *self.up, colour, guide=True)

    def card(self, title: str, name: str = "card") -> list[Layer]:
        """Return the layers of a grey background with a title, which separate an inset from the plot's data."""
        background = self.subbox((-0.05, 1.05), (-0.14, 1.4))
        return [
            background.shade(name, GREY.colour),
            background.frame(f"{name} frame"),
            Labels.at(f"{name} title", [self.label(0.5, 1.24, title)]),
        ]

    def label(self, u: float, v: float, text: str) -> tuple[float, float, str]:
        """Return an entry for `Labels.at` that puts `text` at the local coordinates (u, v)."""
        x, y = self.place(u, v)
        return float(x), float(y), text


def inset(x: Axis, y: Axis, across: Span, up: Span) -> Box:
    """Return the box that covers the given fractions of a plot's width (`across`) and height (`up`)."""
    if not (x.span and y.span) or x.log != y.log:
        raise ValueError("An inset needs two axes with fixed spans, both linear or both logarithmic.")
    return Box(x.span, y.span, x.log).subbox(across, up)


def crests(k: Sequence[int], look: Look) -> list[Series]:
    """Return the line segments in the unit square on which k·x is an integer, so that cos(2π k·x) = 1."""
    corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    heights, lines = corners @ k, list[Series]()
    for level in range(heights.min(), heights.max() + 1):
        ends = {
            tuple(start + (end - start) * (level - low) / (high - low))
            for start, end, low, high in zip(corners, corners[1:], heights, heights[1:], strict=False)
            if low != high and min(low, high) <= level <= max(low, high)
        }
        if len(ends) > 1:
            x, y = zip(*sorted(ends), strict=True)
            lines.append(Series(f"line {len(lines)}", x, y, look, guide=True))
    return lines


def mode_plot(k: Vector, points: Floats, look: Look, pixels: int, note: str, lines: Sequence[Series] = ()) -> Plot:
    """Plot the cosine of frequency k as an image of the unit square, with `lines` and then `points` on top of it."""
    values = cosine_mode(k, (np.arange(pixels) + 0.5) / pixels)
    layers: list[Layer] = [
        Image("wave", values, (0, 1), Scale("value", BACKDROP, -1, 1, column="height")),
        *lines,
        Series("points", points[:, 0], points[:, 1], look, detail=np.cos(2 * np.pi * points @ k)),
    ]
    caption = Caption(note, r"\cos(2\pi(k_1x_1+k_2x_2))")
    return Plot(
        unit_axis("x₁"), unit_axis("x₂"), layers, square=True, detail="value", detail_column="height", caption=caption
    )


def keeping_layers(*names: str, note: str = "") -> Callable[[Plot], Plot]:
    """Return a function that reduces a plot to its axes and the layers whose names start with one of `names`.

    A chapter uses it as its `before_guess`. `note` replaces the caption.
    """

    def reduced(plot: Plot) -> Plot:
        x, y = (axis._replace(span=span) for axis, span in zip((plot.x, plot.y), plot.spans, strict=True))
        layers = [layer for layer in plot.layers if layer.name.startswith(names)]
        caption = Caption(note or "The figure appears after your guess.", plot.formula if names else "")
        return replace(plot, x=x, y=y, layers=layers, caption=caption, tables=(), checks=(), actions=(), numbers=None)

    return reduced


def series_named(plot: Plot, name: str) -> Series:
    return next(series for series in plot.series() if series.name == name)
