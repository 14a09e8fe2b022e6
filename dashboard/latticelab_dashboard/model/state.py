"""Every setting of the page. Their names are the keys of a link, and their defaults are part of its format."""

from typing import Any

import param

from latticelab.arguments import RULES, shown
from latticelab.files.numbers import parse_moderate_numbers, parse_numbers
from latticelab.files.vectors import parse_vector
from latticelab.files.weight_lists import parse_number, parse_sets, parse_weights, sets_text
from latticelab.integration.formula import Formula
from latticelab.integration.integrands import INTEGRANDS
from latticelab.integration.paper import FIGURE_2
from latticelab.lattice import Lattice, require_lattice
from latticelab.lemmas.functions import GALLERY, parse_polynomial
from latticelab.lemmas.vandermonde import MAX_Q
from latticelab.spaces import SPACES
from latticelab.weights import GeneralWeights, PODWeights, ProductWeights, Weights, weights_or_default
from latticelab_dashboard.model import results
from latticelab_dashboard.model.kinds import MAX_TEXT, Choice, Flag, Number, Setting, Text
from latticelab_dashboard.model.pins import MAX_PINS, SEPARATOR, pinned_texts, split_pins
from latticelab_dashboard.model.problem import (
    FACTORIAL,
    MAX_N,
    MAX_S,
    PROBLEM_KEYS,
    Conflict,
    Values,
    describe,
    parse_orders,
)
from latticelab_dashboard.tabs import TAB_OF_VIEW, TABS, VIEWS
from latticelab_dashboard.tabs.lemma_checks import OTHER_CHECKS


def _count(low: int, high: int, **options: Any) -> Number:
    return Number(low, high, whole=True, **options)


def _check_pins(text: str) -> None:
    if len(split_pins(text)) > MAX_PINS:
        raise ValueError(f"Up to {MAX_PINS} settings can be pinned: remove one first.")
    for pin in split_pins(text):
        describe(pinned_values(pin))


def _check_wave(text: str) -> None:
    if [number.denominator for number in parse_numbers(text)] != [1, 1]:
        raise ValueError(f"{shown(text)} is not a dual vector: give two whole numbers.")


PROFILES = {
    "power": "γⱼ = c·j⁻ᵖ",
    "geometric": "γⱼ = c·qʲ",
    "constant": "γⱼ = c",
    "list": "A typed list",
    "pod": "Product and order (POD)",
    "general": "General, set by set",
}
_FAMILIES = {"primes": "Primes", "powers": "2ᵐ", "fibonacci": "Fibonacci"}
_SOURCES = {"cbc": "CBC search", "fibonacci": "Fibonacci", "korobov": "Korobov", "typed": "Typed, or from a file"}
_FUNCTIONS = {key: exhibit.label for key, exhibit in GALLERY.items()} | {"typed": "A typed polynomial"}
_INTEGRANDS = {key: family.label for key, family in INTEGRANDS.items()} | {"formula": "A typed formula"}
_PANELS = {"1": "Figure 1"} | {f"2{letter}": f"2{letter}" for letter in FIGURE_2}


class State(param.Parameterized):
    """The settings behind one or more displays. docs/settings.md lists them.

    A value that is wrong alone raises ValueError when set. Values that clash, such as too few weights for s, raise
    it when `lattice` or `weights` is read, and a display shows the message and keeps its last good figures.
    """

    rule = Setting("tent", "Rule", Choice({rule: rule for rule in RULES}, buttons=True))
    alpha = Setting(2, "Smoothness α", Number(0.5, 8, above_low=True, slider=(1, 8), box=True))
    space = Setting("auto", "Space", Choice({"auto": "That of the rule’s theorem"} | {name: name for name in SPACES}))
    family = Setting("primes", "Sizes", Choice(_FAMILIES, buttons=True))
    n = Setting(127, "Points N", _count(2, MAX_N, box=True))
    s = Setting(4, "Dimension s", _count(1, MAX_S, slider=(1, 20), box=True))
    profile = Setting("power", "Weights", Choice(PROFILES))
    c = Setting(1, "Size c", Number(0, 1e100, 0.05, slider=(0.05, 3), box=True))
    p = Setting(2, "Decay p", Number(0, 12, 0.1, slider=(0, 6), box=True))
    q = Setting(0.5, "Ratio q", Number(0.01, 2, 0.05, slider=(0.05, 1), box=True))
    gammas = Setting("1, 1/4, 1/9, 1/16", "γ₁, γ₂, …", Text(parse_weights, pasted=True))
    orders = Setting(FACTORIAL, "Γ₁, Γ₂, …, or l!", Text(parse_orders, pasted=True))
    factors = Setting("", "γ₁, γ₂, … (empty: c·j⁻ᵖ)", Text(parse_weights, optional=True, pasted=True))
    sets = Setting(
        "1: 1; 2: 1/2; 3: 1/4; 4: 1/8; 1,2: 1/2; 2,3: 1/8; 1,4: 1/8", "Set: weight; …", Text(parse_sets, pasted=True)
    )
    source = Setting("cbc", "Generating vector z", Choice(_SOURCES))
    a = Setting(12, "Korobov’s a", _count(1, MAX_N - 1, slider=(1, 126), box=True))
    z = Setting("1, 29, 54, 61", "z₁, z₂, …", Text(parse_vector, pasted=True))

    tab = Setting("points", "Tab", Choice({key: tab.label for key, tab in TABS.items()}))
    view = Setting("rules", "View", Choice({key: view.label for key, view in VIEWS.items()}))
    large = Setting(False, "Large type", Flag())
    theme = Setting("default", "Theme", Choice({"default": "Light", "dark": "Dark"}))
    pins = Setting("", "Pins", Text(_check_pins, optional=True, separator=SEPARATOR, limit=4 * MAX_TEXT))

    across = Setting(1, "Across", _count(1, MAX_S, at_most_s=True))
    up = Setting(2, "Up", _count(1, MAX_S, at_most_s=True))
    fold = Setting(0, "Fold", Number(0, 1, 0.02))
    wave = Setting("", "Dual vector k", Text(_check_wave, optional=True))
    component = Setting(2, "Component j", _count(1, MAX_S, at_most_s=True))

    transformed = Setting(False, "Under the rule’s transform", Flag())
    y = Setting(0.3, "Slice at y", Number(0, 1, 0.01))
    row = Setting(1, "Row ℓ", _count(1, 16))
    terms = Setting(3, "Terms", _count(1, 48))

    axis = Setting("n", "Against", Choice({"n": "N", "evaluations": "Evaluations"}, buttons=True))
    reach = Setting(12, "Up to log₂ N", _count(6, 20))

    function = Setting("flat", "Function f", Choice(_FUNCTIONS))
    polynomial = Setting("0, 0, 3, -2", "Coefficients of 1, x, x², …", Text(parse_polynomial))
    violation = Setting(0, "Add to f′(0)", Number(0, 1, 0.05))
    seed = Setting(0, "Seed", _count(0, 99))
    split_q = Setting(1, "q", _count(0, MAX_Q))
    split_a = Setting("1, 2, 3, 4, 5, 6, 7, 8, 9", "a₀, a₁, … (the rest are 0)", Text(parse_moderate_numbers))
    floats = Setting(False, "In float64", Flag())
    printed = Setting(False, "As printed", Flag())
    derivative = Setting(0, "Derivative τ", _count(0, 2 * MAX_Q + 2))
    check = Setting("lemma-3", "Statement", Choice(OTHER_CHECKS))
    broken = Setting(False, "Break its hypothesis", Flag())

    integrand = Setting("f1", "Integrand", Choice(_INTEGRANDS, takes_callable=True))
    c1 = Setting(1.3, "c₁", Number(0, 4, 0.1))
    c2 = Setting(1, "c₂", Number(0, 4, 0.1))
    decay = Setting(2, "Decay of ωⱼ", Number(0, 5, 0.1))
    formula = Setting("prod(1 + (x^1.3 - 1/2.3)/j^2)", "Formula", Text(Formula, wide=True))
    exact = Setting("", "Exact integral, if known", Text(parse_number, optional=True))
    panel = Setting("1", "Figure", Choice(_PANELS, buttons=True))

    def __init__(self, start: Values, settings: Values) -> None:
        super().__init__()
        self.param.watch(self._keep_view_in_tab, ["tab", "view"])
        self.param.update(**{**start, **implied(cleaned(_unpacked(settings)))})
        try:
            describe(self.values())
        except Conflict as conflict:
            if "s" in settings or set(conflict.remedy) != {"s"}:
                raise
            self.s = conflict.remedy["s"]  # fewer weights than the default s say what s is meant
            describe(self.values())

    def _keep_view_in_tab(self, *events: Any) -> None:
        if TAB_OF_VIEW[self.view] != self.tab:
            changed = {event.name: event.new for event in events}
            self.param.update(**implied({"view": self.view} if "view" in changed else changed))

    def values(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in SETTINGS}

    @property
    def lattice(self) -> Lattice:
        """The current lattice. Setting it gives N, s and a typed z."""
        return results.lattice_of(describe(self.values()))

    @lattice.setter
    def lattice(self, lattice: Lattice) -> None:
        self.param.update(**cleaned(_unpacked({"lattice": lattice})))

    @property
    def weights(self) -> Weights:
        """The current weights. Setting them chooses the matching typed profile."""
        return describe(self.values()).weights

    @weights.setter
    def weights(self, weights: Weights) -> None:
        self.param.update(**cleaned(_unpacked({"weights": weights})))


SETTINGS: dict[str, Setting] = {key: p for key, p in State.param.objects(False).items() if isinstance(p, Setting)}
DEFAULTS = {key: setting.default for key, setting in SETTINGS.items()}


def cleaned(changes: Values) -> dict[str, Any]:
    for key in changes.keys() - SETTINGS.keys():
        raise ValueError(f"{shown(key)} is not a setting: use one of {', '.join(SETTINGS)}.")
    return {key: SETTINGS[key].kind.clean(key, value) for key, value in changes.items()}


def implied(changes: Values) -> dict[str, Any]:
    """Clean changes with what they evidently mean: a typed z is to be used, and in its own dimension, say."""
    meant: dict[str, Any] = {}
    for key, (choice, option) in _CHOSEN_BY.items():
        if key in changes:
            meant[choice] = option
    if "z" in changes and changes.get("source", "typed") == "typed":
        vector = parse_vector(changes["z"])
        meant |= {"s": min(len(vector.z), MAX_S)} | ({"n": vector.n} if 2 <= (vector.n or 0) <= MAX_N else {})
    if changes.get("source") == "fibonacci" and "n" in changes:
        meant |= {"s": 2, "family": "fibonacci"}
    if "view" in changes:
        return meant | dict(changes) | {"tab": TAB_OF_VIEW[changes["view"]]}
    return meant | dict(changes) | ({"view": TABS[changes["tab"]].views[0].key} if "tab" in changes else {})


_CHOSEN_BY = {
    "z": ("source", "typed"),
    "a": ("source", "korobov"),
    "gammas": ("profile", "list"),
    "orders": ("profile", "pod"),
    "sets": ("profile", "general"),
    "polynomial": ("function", "typed"),
    "formula": ("integrand", "formula"),
}


def _unpacked(settings: Values) -> dict[str, Any]:
    """With the core's objects under `lattice` and `weights` written as settings."""
    rest, unpacked = dict(settings), dict[str, Any]()
    if "lattice" in rest:
        lattice = require_lattice(rest.pop("lattice"))
        unpacked |= {"source": "typed", "n": lattice.n, "s": lattice.s, "z": lattice.z}
    if "weights" in rest:
        match weights_or_default(rest.pop("weights"), MAX_S):
            case ProductWeights(product=product):
                unpacked |= {"profile": "list", "gammas": product[:MAX_S]}
            case PODWeights(order=order, product=product):
                unpacked |= {"profile": "pod", "orders": order[:MAX_S], "factors": product[:MAX_S]}
            case GeneralWeights() as weights:
                unpacked |= {"profile": "general", "sets": sets_text(weights)}
    return unpacked | rest


def pinned_values(pin: str) -> dict[str, Any]:
    texts = pinned_texts(pin)
    if not texts or not texts.keys() <= set(PROBLEM_KEYS):
        raise ValueError(f"{shown(pin)} is not a pinned setting: write it like rule=tent&alpha=2.")
    return DEFAULTS | cleaned(texts)
