"""Convert the vectors and weights that a user types, uploads or assigns in Python into settings."""

from typing import Any, NamedTuple

import numpy as np

from latticelab import support
from latticelab.exact import FIBONACCI, is_power_of_two, is_prime
from latticelab.files import Vector, decode, parse_any_weights, parse_vector, sets_text, weights_symbol
from latticelab.lattice import require_lattice
from latticelab.search import RankedWeights
from latticelab.weights import GeneralWeights, PODWeights, ProductWeights, Weights, weights_or_default
from latticelab_dashboard.settings.problem import MAX_N, MAX_S, SQUARED_FACTORIAL, parse_orders

# The two lists that make up product and order-dependent (POD) weights, by the heading that names each in a file.
_POD_LISTS = {"gamma": "coordinate weights γ", "Gamma": "order weights Γ"}


class Reading(NamedTuple):
    """The settings that were read from a text or a file, and an optional message for the user."""

    settings: dict[str, Any]
    remark: str = ""


class NeedsN(Exception):
    """Raised when an uploaded vector does not state its N, so that the page can ask for it."""

    def __init__(self, name: str, z: tuple[int, ...]) -> None:
        super().__init__(name, z)
        self.name, self.z = name, z


def _truncation_message(length: int, what: str) -> str:
    message = f"Only the first {MAX_S} of {length:,} {what} were kept, because s is at most {MAX_S}."
    return message if length > MAX_S else ""


def _usable_n(own: int, n: int) -> int:
    """Choose the N at which to use a vector that was made for N = `own`.

    That is `own` itself if the page allows it. Otherwise it is the current `n` if that divides `own`, or else the
    largest divisor of `own` that the page allows.
    """
    if own <= MAX_N:
        return own
    sizes = np.arange(2, MAX_N + 1)
    if not len(divisors := sizes[own % sizes == 0]):
        raise ValueError(f"This vector is for N = {own:,}, but the largest N that the page allows is 2²⁰.")
    return int(divisors[-1]) if own % n else n


def size_settings(n: int) -> dict[str, Any]:
    """Return the settings for N = n, including `family` if n is a power of 2, a Fibonacci number or a prime."""
    kinds = {"powers": is_power_of_two(n), "fibonacci": n in FIBONACCI, "primes": is_prime(n)}
    return {"n": n} | next(({"family": family} for family, holds in kinds.items() if holds), {})


def read_vector(vector: Vector, n: int, is_for_n: bool = False) -> Reading:
    """Return the settings that select this vector. They set s to its length, and N to its own N if it has one.

    `is_for_n` means that the user has said that the vector was made for N = `n`.
    """
    z = vector.z[:MAX_S]
    settings: dict[str, Any] = {"source": "typed", "z": ", ".join(map(str, z)), "n": n, "s": len(z)}
    if own := (n if is_for_n else vector.n and vector.lattice().n):
        # The text keeps the vector's N, so that the page can warn when it is used at another.
        settings |= {"z": f"{settings['z']} # for N = {own}"} | size_settings(_usable_n(own, n))
    return Reading(settings, _truncation_message(len(vector.z), "components"))


def read_typed_vector(text: str, n: int) -> Reading:
    return read_vector(parse_vector(text), n)


def weights_settings(weights: Weights) -> dict[str, Any]:
    """Return the settings that express a `Weights` object as typed text."""
    match weights:
        case ProductWeights(product=product):
            return {"profile": "list", "gammas": product[:MAX_S], "ranked": isinstance(weights, RankedWeights)}
        case PODWeights(order=order, product=product):
            # The order weights (l!)² exceed float64's range for l > 98, so they must be written as a formula.
            is_squares = len(order) > 98 and order[:MAX_S] == parse_orders(SQUARED_FACTORIAL)[: len(order)]
            orders = SQUARED_FACTORIAL if is_squares else order[:MAX_S]
            return {"profile": "pod", "orders": orders, "factors": product[:MAX_S]}
    assert isinstance(weights, GeneralWeights)
    return {"profile": "general", "sets": sets_text(weights)}


def object_settings(key: str, value: Any) -> dict[str, Any]:
    """Return the settings for a `Lattice` or `Weights` object that was assigned to `lattice` or `weights`."""
    if key == "weights":
        return weights_settings(weights_or_default(value, MAX_S))
    lattice = require_lattice(value)
    return {"source": "typed", "n": lattice.n, "s": lattice.s, "z": lattice.z}


def _weights_truncation_message(weights: Weights) -> str:
    lengths = (len(getattr(weights, name, ())) for name in ("product", "order"))
    # A file's default weight is expanded to the core's largest dimension. Dropping those copies loses nothing.
    return _truncation_message(max((length for length in lengths if length != support.MAX_S), default=0), "weights")


def _read_weights(key: str, text: str) -> Reading:
    """Read an uploaded file of weights.

    POD weights have two boxes. A file with a single list fills the box that its heading names, or else the box `key` at
    which it was uploaded.
    """
    weights = parse_any_weights(text)
    settings, remark = weights_settings(weights), _weights_truncation_message(weights)
    symbol = weights_symbol(text) if key in ("orders", "factors") else None
    if key not in ("orders", "factors") or not (symbol or isinstance(weights, ProductWeights)):
        return Reading(settings, remark)
    box = {"γ": "factors", "Γ": "orders", None: key}[symbol]
    heading, other = ("Gamma", "gamma") if box == "orders" else ("gamma", "Gamma")
    how = f"The numbers in the file were read as the {_POD_LISTS[heading]}."
    if not symbol:
        how += f" If they are the {_POD_LISTS[other]}, write “{other}” in the first line of the file."
    return Reading({box: settings.get("gammas", settings.get("orders"))}, f"{how} {remark}".strip())


def read_file(key: str, name: str, data: bytes, n: int) -> Reading:
    """Read a vector or weights from a file that was uploaded at the control of the setting `key`."""
    try:
        if key != "z":
            return _read_weights(key, decode(data))
        vector = parse_vector(decode(data), name)
        if vector.n is None:
            raise NeedsN(name[:80], vector.z)
        return read_vector(vector, n)
    except ValueError as error:
        raise ValueError(f"{name[:80]}: {error}") from None
