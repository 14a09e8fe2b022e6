"""Every setting that a figure can read. Their names are keys of a link, and their defaults are part of its format."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, NamedTuple

from latticelab.files import (
    parse_moderate_numbers,
    parse_number,
    parse_numbers,
    parse_sets,
    parse_vector,
    parse_weights,
)
from latticelab.integration import FIGURE_2, INTEGRANDS, Formula
from latticelab.lemmas import GALLERY, MAX_Q, parse_polynomial
from latticelab.support import RULES, shown
from latticelab_dashboard.model.kinds import MAX_TEXT, Choice, Flag, Kind, Number, Setting, Text
from latticelab_dashboard.model.pins import MAX_PINS, SEPARATOR, pinned_texts, split_pins
from latticelab_dashboard.model.problem import (
    FACTORIAL,
    MAX_N,
    MAX_S,
    PROBLEM_KEYS,
    Problem,
    Values,
    describe,
    parse_orders,
)


def _setting(default: Any, label: str, kind: Kind) -> Any:
    return field(default=default, metadata={"setting": Setting(default, label, kind)})


def _count(low: int, high: int, **options: Any) -> Number:
    return Number(low, high, whole=True, **options)


def _check_pins(text: str) -> None:
    if len(split_pins(text)) > MAX_PINS:
        raise ValueError(f"Up to {MAX_PINS} settings can be pinned: remove one first.")
    for pin in split_pins(text):
        _pin(pin)


def _check_wave(text: str) -> None:
    if [number.denominator for number in parse_numbers(text)] != [1, 1]:
        raise ValueError(f"{shown(text)} is not a dual vector: give two whole numbers.")


SPACE_NAMES = {
    "kor": "Korobov",
    "cos": "Cosine",
    "kor+cos": "Korobov + cosine",
    "sob": "Sobolev",
    "sob-odd+alpha": "Sobolev (odd + α)",
    "sob-odd": "Sobolev (odd)",
    "sob-odd-bdry0": "Sobolev (flat ends)",
}
PROFILES = {
    "power": "Power decay, γⱼ = c·j⁻ᵖ",
    "geometric": "Geometric, γⱼ = c·qʲ",
    "constant": "All equal, γⱼ = c",
    "list": "A typed list",
    "pod": "Product and order (POD)",
    "general": "General, set by set",
}
_FAMILIES = {"primes": "Primes", "powers": "2ᵐ", "fibonacci": "Fibonacci"}
_SOURCES = {
    "cbc": "Searched for (CBC)",
    "fibonacci": "Fibonacci",
    "korobov": "Korobov: powers of a",
    "typed": "Typed, or from a file",
}
_FUNCTIONS = {key: exhibit.label for key, exhibit in GALLERY.items()} | {"typed": "A typed polynomial"}
_INTEGRANDS = {key: family.label for key, family in INTEGRANDS.items()} | {"formula": "A typed formula"}
_PANELS = {"1": "Figure 1"} | {f"2{letter}": f"2{letter}" for letter in FIGURE_2}
_CHECKS = {
    "lemma-3": "Lemma 3: the coefficients",
    "tent-bound": "Lemma 3: the constant 58/3",
    "tent-coefficients": "Lemma 3: at any α",
    "lemma-4": "Lemma 4: the dual lattice",
    "lemma-5": "Lemma 5: a folded sine",
    "theorem-2": "Theorem 2: the tent rule",
    "theorem-3": "Theorem 3: the symmetrized rule",
    "sym-coefficients": "Symmetrizing: the coefficients",
    "sym-bound": "Symmetrizing: the constant 6",
    "count": "Symmetrizing: the cost",
    "reproducing": "Kernels: slices read off values",
    "ends": "Kernels: slices lie in the space",
    "definite": "Kernels: no negative eigenvalue",
    "mean": "Kernels: the mean is 1",
}


class Pin(NamedTuple):
    text: str
    values: Values  # of the problem's keys
    problem: Problem


@dataclass(frozen=True)
class Settings:
    """As they stood when a drawing began. docs/settings.md lists them."""

    rule: str = _setting("tent", "Rule", Choice({rule: rule for rule in RULES}, buttons=True))
    alpha: float = _setting(2, "Smoothness α", Number(0.5, 8, above_low=True, slider=(1, 8), box=True))
    space: str = _setting("auto", "Space", Choice({"auto": "Best suited to the rule"} | SPACE_NAMES))
    family: str = _setting("primes", "Kind of N", Choice(_FAMILIES, buttons=True))
    n: int = _setting(127, "Points N", _count(2, MAX_N, box=True))
    s: int = _setting(4, "Dimension s", _count(1, MAX_S, slider=(1, 20), box=True))
    profile: str = _setting("power", "Weights", Choice(PROFILES))
    c: float = _setting(1, "Size c", Number(0, 1e100, 0.05, slider=(0.05, 3), box=True))
    p: float = _setting(2, "Decay p", Number(0, 12, 0.1, slider=(0, 6), box=True))
    q: float = _setting(0.5, "Ratio q", Number(0.01, 2, 0.05, slider=(0.05, 1), box=True))
    gammas: str = _setting("1, 1/4, 1/9, 1/16", "Weights γ₁, γ₂, …", Text(parse_weights, pasted=True))
    ranked: bool = _setting(False, "CBC serves the heaviest first", Flag())
    orders: str = _setting(FACTORIAL, "Order weights Γ₁, Γ₂, …, or l!", Text(parse_orders, pasted=True))
    factors: str = _setting("", "Weights γ₁, γ₂, … (empty: c·j⁻ᵖ)", Text(parse_weights, optional=True, pasted=True))
    sets: str = _setting(
        "1: 1; 2: 1/2; 3: 1/4; 4: 1/8; 1,2: 1/2; 2,3: 1/8; 1,4: 1/8", "Set: weight; …", Text(parse_sets, pasted=True)
    )
    source: str = _setting("cbc", "Generating vector z", Choice(_SOURCES))
    a: int = _setting(12, "Korobov’s a", _count(1, MAX_N - 1, slider=(1, 126), box=True))
    z: str = _setting("1, 29, 54, 61", "z₁, z₂, …", Text(parse_vector, pasted=True))

    pins: str = _setting("", "Pins", Text(_check_pins, optional=True, separator=SEPARATOR, limit=4 * MAX_TEXT))

    across: int = _setting(1, "Horizontal axis", _count(1, MAX_S, at_most_s=True))
    up: int = _setting(2, "Vertical axis", _count(1, MAX_S, at_most_s=True))
    fold: float = _setting(0, "Fold", Number(0, 1, 0.02))
    wave: str = _setting("", "Frequency k", Text(_check_wave, optional=True))
    component: int = _setting(2, "Component j", _count(1, MAX_S, at_most_s=True))

    transformed: bool = _setting(False, "As the rule sees it", Flag())
    y: float = _setting(0.3, "Slice at y", Number(0, 1, 0.01))
    row: int = _setting(1, "Row ℓ", _count(1, 16))
    terms: int = _setting(3, "Terms", _count(1, 48))

    axis: str = _setting("n", "Cost measured in", Choice({"n": "N", "evaluations": "Evaluations"}, buttons=True))
    reach: int = _setting(12, "Up to log₂ N", _count(6, 20))

    function: str = _setting("flat", "Function f", Choice(_FUNCTIONS))
    polynomial: str = _setting("0, 0, 3, -2", "Coefficients of 1, x, x², …", Text(parse_polynomial))
    violation: float = _setting(0, "Tilt left end", Number(0, 1, 0.05))
    seed: int = _setting(0, "Seed", _count(0, 99))
    split_q: int = _setting(1, "Last term q", _count(0, MAX_Q))
    split_a: str = _setting("1, 2, 3, 4, 5, 6, 7, 8, 9", "Coefficients aₖ", Text(parse_moderate_numbers))
    floats: bool = _setting(False, "Solve in float64", Flag())
    printed: bool = _setting(False, "Solve as printed", Flag())
    derivative: int = _setting(0, "Derivative τ", _count(0, 2 * MAX_Q + 2))
    check: str = _setting("lemma-3", "Statement", Choice(_CHECKS))
    broken: bool = _setting(False, "Break its hypothesis", Flag())

    integrand: str | Callable[..., Any] = _setting("f1", "Integrand", Choice(_INTEGRANDS, takes_callable=True))  # noqa: RUF009
    c1: float = _setting(1.3, "Exponent c₁", Number(0, 4, 0.1))
    c2: float = _setting(1, "Exponent c₂", Number(0, 4, 0.1))
    decay: float = _setting(2, "Decay of ωⱼ", Number(0, 5, 0.1))
    formula: str = _setting("prod(1 + (x^1.3 - 1/2.3)/j^2)", "Formula", Text(Formula, wide=True))
    exact: str = _setting("", "Exact integral, if known", Text(parse_number, optional=True))
    shifts: int = _setting(16, "Random runs", _count(8, 64))
    panel: str = _setting("1", "Figure", Choice(_PANELS, buttons=True))

    stop: int = _setting(0, "Stop", _count(0, 60))  # of a chapter's control, from 1; 0 is where it opens

    @classmethod
    def of(cls, values: Values) -> "Settings":
        """From clean values; other keys are passed over, and missing ones have their defaults."""
        return cls(**{key: value for key, value in values.items() if key in FIGURE_SETTINGS})

    def values(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in FIGURE_SETTINGS}

    @cached_property
    def pinned(self) -> tuple[Pin, ...]:
        return tuple(map(_pin, split_pins(self.pins)))


FIGURE_SETTINGS: dict[str, Setting] = {entry.name: entry.metadata["setting"] for entry in fields(Settings)}


def _pin(text: str) -> Pin:
    texts = pinned_texts(text)
    if not texts or not texts.keys() <= set(PROBLEM_KEYS):
        raise ValueError(f"{shown(text)} is not a pinned setting: write it like rule=tent&alpha=2.")
    values = {key: FIGURE_SETTINGS[key].default for key in PROBLEM_KEYS}
    values |= {key: FIGURE_SETTINGS[key].kind.clean(key, value) for key, value in texts.items()}
    return Pin(text, values, describe(values))
