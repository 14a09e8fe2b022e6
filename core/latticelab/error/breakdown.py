"""Where the squared error comes from. It is a sum over the sets u of coordinates, each with a positive part."""

from latticelab.error.worst_case import root_as_float, squared_error
from latticelab.lattice import Lattice
from latticelab.weights import Recurrence, Weights


def _root(lattice: Lattice, recurrence: Recurrence, rule: str, space: str, alpha: float) -> float:
    return root_as_float(squared_error(lattice, recurrence, rule, space, alpha), "error's part")


def error_of_orders(lattice: Lattice, weights: Weights, rule: str, space: str, alpha: float, orders: range) -> float:
    """The root of the part of e² from the sets whose size is in `orders`."""
    return _root(lattice, weights.of_orders(lattice.s, orders).recurrence(lattice.s), rule, space, alpha)


def error_of_coordinate(lattice: Lattice, weights: Weights, rule: str, space: str, alpha: float, j: int) -> float:
    """The root of the part of e² from the sets that hold coordinate j: what γ_j = 0 would remove."""
    return _root(lattice, weights.recurrence(lattice.s, containing=j - 1), rule, space, alpha)


def error_of_set(lattice: Lattice, weights: Weights, rule: str, space: str, alpha: float, u: tuple[int, ...]) -> float:
    """The root of the part of e² from one set of coordinates, counted from 1."""
    return error_of_orders(lattice.project(u), weights.project(u), rule, space, alpha, range(len(u), len(u) + 1))
