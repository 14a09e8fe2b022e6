"""Vectors and weights that the user types, pastes or uploads, as settings."""

from typing import Any

from latticelab.exact import FIBONACCI, is_power_of_two
from latticelab.files import Vector, decode, parse_vector, sets_text, weights_in
from latticelab.lattice import require_lattice
from latticelab.search import RankedWeights
from latticelab.weights import GeneralWeights, PODWeights, ProductWeights, Weights, weights_or_default
from latticelab_dashboard.settings.problem import MAX_N, MAX_S, SQUARED_FACTORIAL, parse_orders


class NeedsN(Exception):
    """A file's vector, in `text`, came without its N."""

    def __init__(self, name: str, text: str) -> None:
        super().__init__(name, text)
        self.name, self.text = name, text


def _settings(vector: Vector, n: int) -> dict[str, Any]:
    z = vector.z[:MAX_S]
    if vector.n is not None:
        if vector.n > MAX_N and vector.n % n:
            raise ValueError(
                f"This vector is for N = {vector.n}, past the page’s limit of 2²⁰: set N to a divisor first."
            )
        n = vector.lattice(None if vector.n <= MAX_N else n).n
    for j, component in enumerate(z, start=1):
        if component % n == 0:
            raise ValueError(f"z_{j} = {component} is 0 modulo N = {n}: use a whole number from 1 to {n - 1}.")
    family = {"family": "powers"} if is_power_of_two(n) else {"family": "fibonacci"} if n in FIBONACCI else {}
    return {"source": "typed", "z": z, "n": n, "s": len(z)} | (family if vector.n else {})


def vector_settings(text: str, n: int) -> dict[str, Any]:
    """s becomes the vector's length, and N the text's own if it states one; otherwise `n` stays."""
    return _settings(parse_vector(text), n)


def weights_settings(weights: Weights) -> dict[str, Any]:
    """The typed profile that gives these weights."""
    match weights:
        case ProductWeights(product=product):
            return {"profile": "list", "gammas": product[:MAX_S], "ranked": isinstance(weights, RankedWeights)}
        case PODWeights(order=order, product=product):
            # Their last two are past float64's range, and so cannot be typed as numbers.
            is_squares = len(order) > 98 and order[:MAX_S] == parse_orders(SQUARED_FACTORIAL)[: len(order)]
            orders = SQUARED_FACTORIAL if is_squares else order[:MAX_S]
            return {"profile": "pod", "orders": orders, "factors": product[:MAX_S]}
    assert isinstance(weights, GeneralWeights)
    return {"profile": "general", "sets": sets_text(weights)}


def object_settings(key: str, value: Any) -> dict[str, Any]:
    """Write the core's object for `lattice` or `weights` as settings."""
    if key == "weights":
        return weights_settings(weights_or_default(value, MAX_S))
    lattice = require_lattice(value)
    return {"source": "typed", "n": lattice.n, "s": lattice.s, "z": lattice.z}


def file_settings(key: str, name: str, data: bytes, n: int) -> dict[str, Any]:
    try:
        if key != "z":
            weights = weights_in(decode(data))
            if isinstance(weights, ProductWeights) and key in ("orders", "factors"):
                return {key: weights.product[:MAX_S]}  # a bare list fills the box it was uploaded to
            return weights_settings(weights)
        vector = parse_vector(decode(data), name)
        if vector.n is None:
            raise NeedsN(name[:80], ", ".join(map(str, vector.z[:MAX_S])))
        return _settings(vector, n)
    except ValueError as error:
        raise ValueError(f"{name[:80]}: {error}") from None
