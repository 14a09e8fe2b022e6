"""How a tab declares itself, and the readings of the settings that several tabs share."""

from collections.abc import Callable, Iterator, Sequence
from types import SimpleNamespace
from typing import Any, NamedTuple

from latticelab_dashboard.model.problem import Conflict, Problem
from latticelab_dashboard.plots import Sheet

PIN_BUTTON = "pin"


class Options(SimpleNamespace):
    """The settings by name, as they stood when the drawing began, and `pinned`, the problems of the pins."""


# A generator shows each Sheet as it comes. A ValueError's message is shown in place of the figure.
Draw = Callable[[Problem, Options], Sheet | Iterator[Sheet]]
Changes = dict[str, Any]


class Figure(NamedTuple):
    key: str
    title: str
    draw: Draw
    tap: Callable[[Problem, Options, Any, float, float], Changes] | None = None  # given the plot and the place
    drag: Callable[[Problem, Options, int, float], Changes] | None = None  # given the point and its new height
    width: float = 1.0


class View(NamedTuple):
    key: str
    label: str
    figures: Sequence[Figure]
    controls: Sequence[str] | Callable[[Options], Sequence[str]] = ()

    def controls_for(self, options: Options) -> Sequence[str]:
        return self.controls(options) if callable(self.controls) else self.controls


class Tab(NamedTuple):
    key: str
    label: str
    views: Sequence[View]


def pair(p: Problem, o: Options) -> tuple[int, ...]:
    """The two coordinates on show, moved into range and apart if need be; just one if s = 1."""
    across, up = min(o.across, p.s), min(o.up, p.s)
    return (1,) if p.s == 1 else (across, up if up != across else across % p.s + 1)


def pair_controls(o: Options) -> tuple[str, ...]:
    return ("across", "up") * (o.s > 1)


def require_pair(p: Problem, what: str) -> None:
    if p.s == 1:
        raise Conflict("s", f"{what} needs two coordinates, and s = 1.", "Use s = 2", s=2)


def whole_alpha(p: Problem) -> int:
    if p.alpha != int(p.alpha):
        message = f"This is about Sobolev spaces, which count derivatives, and α = {p.alpha:g} is not whole."
        raise Conflict("alpha", message, f"Use α = {round(p.alpha)}", alpha=round(p.alpha))
    return int(p.alpha)
