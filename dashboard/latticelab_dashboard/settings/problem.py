"""Combine the settings into a `Problem`: the rule, the space, N, s, the weights and the generating vector.

Each setting is valid by itself, but together they may conflict, for example if there are fewer than s weights.
`problem_from` then raises a `Conflict`, which suggests a remedy.

Product and order-dependent (POD) weights are γ_u = Γ_|u|·Π_{j∈u} γ_j, and the Γ are called order weights.
"""

import functools
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from latticelab.exact import FIBONACCI
from latticelab.files import parse_sets, parse_vector, parse_weights
from latticelab.lattice import Lattice, fibonacci_lattice, korobov_lattice
from latticelab.search import RankedWeights
from latticelab.spaces import check_space, default_space
from latticelab.weights import OrderWeight, PODWeights, ProductWeights, Weights, geometric_weights, power_weights

Values = Mapping[str, Any]

MAX_N = 2**20
MAX_S = 100
MAX_GENERAL_S = 6
SMALLEST_C = 1e-100
FACTORIAL, SQUARED_FACTORIAL = "l!", "(l!)^2"
MAX_FACTORIAL_POWER = 3
_POWER_OF_FACTORIAL = re.compile(r"(?:l!|\(l!\))(?:\^[0-9]+(?:\.[0-9]+)?)?")
WEIGHT_KEYS = {
    "power": ("c", "p"),
    "geometric": ("c", "q"),
    "constant": ("c",),
    "list": ("gammas", "ranked"),
    "pod": ("orders", "factors", "c", "p"),
    "general": ("sets",),
}
# The values of `source` that construct z by CBC, each with the `criterion` argument of `cbc`.
SEARCHES = {"cbc": "bound", "shift-averaged": "shift-averaged"}
SOURCE_KEYS = {"cbc": (), "shift-averaged": (), "fibonacci": (), "korobov": ("a",), "typed": ("z",)}
# The sidebar always shows these settings, in these groups. `dependent_keys` lists those that it shows only sometimes.
_SIDEBAR_GROUPS = (("rule", "alpha", "space"), ("family", "n", "s"), ("profile",), ("source",))
SIDEBAR = tuple(key for group in _SIDEBAR_GROUPS for key in group)
PROBLEM_KEYS = (*SIDEBAR, "a", "z", "c", "p", "q", "gammas", "ranked", "orders", "factors", "sets")


def dependent_keys(key: str, values: Values) -> tuple[str, ...]:
    """Return the settings that are read only because of the current choice in `key`, such as c and p for a profile."""
    if key != "profile":
        return SOURCE_KEYS[values["source"]] if key == "source" else ()
    has_typed_factors = values["profile"] == "pod" and values["factors"]  # these replace c·j⁻ᵖ
    return ("orders", "factors") if has_typed_factors else WEIGHT_KEYS[values["profile"]]


def sidebar_groups(values: Values) -> list[list[str]]:
    """Return the keys of the settings that currently describe the problem, grouped as in the sidebar."""
    return [[each for key in group for each in (key, *dependent_keys(key, values))] for group in _SIDEBAR_GROUPS]


class Conflict(ValueError):
    """Raised when settings that are each valid do not fit together.

    `key` is the setting next to which the message is shown. `remedy` holds changes that would resolve the conflict, and
    `offer` is the label of the button that applies them.
    """

    def __init__(self, key: str, message: object, offer: str, advice: str = "", **remedy: Any) -> None:
        super().__init__(f"{message}: {advice}." if advice else str(message))
        self.cause = str(message).removesuffix(".")
        self.key, self.offer, self.remedy = key, offer, remedy

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.key, str(self), self.offer), vars(self)


@dataclass(frozen=True)
class Problem:
    """An integration problem, in the objects of the numerical core. It is hashable, so results can be cached by it."""

    rule: str
    alpha: float
    space: str
    n: int
    s: int
    weights: Weights
    source: str
    family: str
    given: Lattice | None  # None if CBC has to construct the lattice

    @property
    def search(self) -> str:
        """The kind of CBC construction to use when a figure needs a vector for another N or other weights."""
        return self.source if self.source in SEARCHES else "cbc"

    @property
    def criterion(self) -> str:
        return SEARCHES[self.search]


def split_orders(text: str) -> tuple[tuple[float, ...], str]:
    """Return the order weights that are listed, and the power of l! that continues them, if there is one."""
    listed, _, last = text.rpartition(",")
    rule = re.sub(r"\s", "", last).replace("ℓ", "l").replace("**", "^").replace("²", "^2")
    is_rule = _POWER_OF_FACTORIAL.fullmatch(rule)
    if re.search(r"(?<!\w)[lℓ]\)? ?!|[\d)]!", listed if is_rule else re.sub("#.*", "", text)):
        raise ValueError(
            f"A factorial must be l! or (l!)^p, where p is a decimal number from 0 to {MAX_FACTORIAL_POWER}. "
            "It must come last, after a comma, as in 1, 0.5, (l!)^1.5. For any other order weights, type the numbers."
        )
    if not is_rule:
        return parse_weights(text, "Γ"), ""
    return parse_weights(listed, "Γ") if listed else (), rule


def _factorial_to(size: int, power: float) -> OrderWeight:
    """Return (size!)^power. A value that could overflow float64 is returned as a Python integer."""
    if power.is_integer():
        return math.factorial(size) ** int(power)
    root = math.factorial(size) ** (power / 2)
    return root**2 if root < 1e150 else int(root) ** 2


@functools.lru_cache(maxsize=64)
def parse_orders(text: str) -> tuple[OrderWeight, ...]:
    """Parse the order weights Γ₁, Γ₂, …. A final power of l! supplies all the remaining ones, up to `MAX_S`."""
    listed, rule = split_orders(text)
    if not rule:
        return listed
    if (power := float(rule.partition("^")[2] or 1)) > MAX_FACTORIAL_POWER:
        raise ValueError(f"The power of l! is {power:g}: use a power from 0 to {MAX_FACTORIAL_POWER}.")
    return PODWeights([*listed, *(_factorial_to(size, power) for size in range(len(listed) + 1, MAX_S + 1))]).order


def _first_s_weights(key: str, values: tuple[Any, ...], s: int) -> tuple[Any, ...]:
    if len(values) < s:
        given = "There is 1 weight" if len(values) == 1 else f"There are {len(values)} weights"
        advice = f"add {s - len(values)} more, or reduce s"
        raise Conflict(key, f"{given}, but s = {s}", f"Use s = {len(values)}", advice, s=len(values))
    return values[:s]


def _weights(v: Values) -> Weights:
    profile, s = v["profile"], v["s"]
    if "c" in WEIGHT_KEYS[profile] and 0 < v["c"] < SMALLEST_C:
        raise Conflict("c", f"c = {v['c']:g} is too small", "Use c = 1", f"use 0 or at least {SMALLEST_C:g}", c=1)
    if profile == "general":
        if s > MAX_GENERAL_S:
            message = f"General weights can be used only for s ≤ {MAX_GENERAL_S}, but s = {s}."
            raise Conflict("sets", message, f"Use s = {MAX_GENERAL_S}", s=MAX_GENERAL_S)
        return parse_sets(v["sets"]).project(range(1, s + 1))
    if profile == "list":
        return (RankedWeights if v["ranked"] else ProductWeights)(
            _first_s_weights("gammas", parse_weights(v["gammas"]), s)
        )
    if profile == "geometric":
        return geometric_weights(s, v["q"], v["c"])
    decaying = power_weights(s, 0 if profile == "constant" else v["p"], v["c"])
    if profile != "pod":
        return decaying
    factors = _first_s_weights("factors", parse_weights(v["factors"]), s) if v["factors"] else decaying.product
    return PODWeights(_first_s_weights("orders", parse_orders(v["orders"]), s), factors)


def _typed_lattice(text: str, n: int, s: int) -> Lattice:
    z = parse_vector(text).z
    if len(z) < s:
        message = f"s = {s} needs {s} components, but z has {len(z)}"
        raise Conflict("z", message, f"Use s = {len(z)}", f"add {s - len(z)} more, or reduce s", s=len(z))
    for j, component in enumerate(z[:s], start=1):
        if component % n == 0:
            message = (
                f"Component {j} of z, {component}, is 0 modulo N = {n}, so that coordinate would be 0 at every point."
            )
            raise Conflict("z", message, "Let CBC choose z", source="cbc")
    return Lattice(n, [component % n for component in z[:s]])


def _given_lattice(v: Values) -> Lattice | None:
    source, n, s = v["source"], v["n"], v["s"]
    if source == "typed":
        return _typed_lattice(v["z"], n, s)
    if source == "fibonacci":
        nearest = min((f for f in FIBONACCI[1:] if f <= MAX_N), key=lambda f: abs(f - n))
        if n != nearest or s > 2:
            message = (
                "For a Fibonacci lattice, N must be a Fibonacci number and s must be at most 2, "
                f"but N = {n} and s = {s}."
            )
            raise Conflict("source", message, f"Use N = {nearest}, s = 2", n=nearest, s=2, family="fibonacci")
        return fibonacci_lattice(n).restrict(s=s)
    if source == "korobov":
        try:
            return korobov_lattice(n, s, v["a"])
        except ValueError:
            message = f"Korobov’s a = {v['a']} is too large for N = {n}"
            advice = f"use an integer from 1 to {n - 1}"
            if v["a"] < n:
                message = f"A power of Korobov’s a = {v['a']} is 0 modulo N = {n}"
                advice = "use an a that is coprime to N"
            raise Conflict("a", message, "Let CBC choose z", advice, source="cbc") from None
    return None


def problem_from(v: Values) -> Problem:
    """Build the problem that the settings describe, or raise `Conflict` if they do not fit together."""
    space = default_space(v["rule"], v["alpha"]) if v["space"] == "auto" else v["space"]
    try:
        check_space(space, v["alpha"])
    except ValueError:
        message = f"The Sobolev spaces are defined by derivatives, so α must be an integer, not {v['alpha']}."
        raise Conflict("space", message, "Use the space best suited to the rule", space="auto") from None
    weights, given = _weights(v), _given_lattice(v)
    return Problem(v["rule"], v["alpha"], space, v["n"], v["s"], weights, v["source"], v["family"], given)


def with_conflicts_resolved(values: Values) -> dict[str, Any]:
    """Return the values after applying the remedy of each conflict in turn, until none is left."""
    try:
        problem_from(values)
    except Conflict as conflict:
        return with_conflicts_resolved({**values, **conflict.remedy})
    return dict(values)
