"""Product, POD and general weights. Stored pickles name this module, so the three classes must stay in it."""

import itertools
import math
import sys
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from latticelab import notebook
from latticelab.support import MAX_S, checked_float, checked_integer, checked_list, exact_beyond_floats, short_repr
from latticelab.weights.recurrence import NO_SOURCE, OrderWeight, Recurrence, Step, as_readout


def _checked_weight(name: str, value: Any) -> float:
    number = checked_float(name, value)
    if number < 0:
        raise ValueError(f"{name} = {short_repr(value)} is negative: weights must be 0 or more.")
    return number


def _checked_factors(name: str, values: Any) -> tuple[float, ...]:
    """Check the argument `name` as a list γ_1, γ_2, …, and return it as floats."""
    return tuple(
        _checked_weight(f"{name}: γ_{j}", value) for j, value in enumerate(checked_list(name, values), start=1)
    )


def _checked_order_weight(size: int, value: Any) -> OrderWeight:
    """Check Γ_size. Return it as a float, or exactly if it is an integer or a fraction outside float64's range."""
    if (exact := exact_beyond_floats(value)) is not None and exact > 0:
        return exact
    if isinstance(value, float) and value == math.inf:
        raise ValueError(f"order: Γ_{size} = inf has overflowed: give Python integers, as math.factorial returns.")
    return _checked_weight(f"order: Γ_{size}", value)


def _checked_set(key: Any) -> tuple[int, ...]:
    """Check a key of the dictionary of general weights, and return its coordinates in ascending order."""
    if isinstance(key, str) or not isinstance(key, Iterable):
        raise ValueError(
            f"The weights have the key {short_repr(key)}: write each set as a tuple, such as (1,) or (1, 2)."
        )
    if not (members := list(key)):
        raise ValueError("The weights include the empty set, whose weight is always 1: leave it out.")
    try:
        u = tuple(sorted(checked_integer("coordinate", j, 1, MAX_S) for j in members))
    except ValueError:
        raise ValueError(
            f"The weights include the set {set_text(members)}, but coordinates are integers from 1 to {MAX_S}."
        ) from None
    if len(set(u)) < len(u):
        raise ValueError(f"The weights include the set {set_text(members)}, which repeats a coordinate.")
    return u


def _require_enough(name: str, values: Sequence[OrderWeight], s: int) -> None:
    if len(values) < s:
        raise ValueError(f"{name} has {len(values)} weights, but s = {s}: add {s - len(values)} more or lower s.")


def set_text(u: Sequence[object]) -> str:
    """Write a set of coordinates as {1, 2}. A long set is abridged."""
    return "{" + ", ".join(notebook.abridged(len(u), lambda index: short_repr(u[index - 1]))) + "}"


def _python_literal(value: OrderWeight) -> str:
    """Write an order weight as Python source. A huge integer is written in hexadecimal, which has no length limit."""
    if isinstance(value, Fraction):
        return f"Fraction({_python_literal(value.numerator)}, {_python_literal(value.denominator)})"
    return hex(value) if isinstance(value, int) and value.bit_length() > 2000 else repr(value)


def _exact_product(factors: Sequence[float], u: Iterable[int]) -> Fraction:
    """Return Π_{j∈u} factors[j − 1] without rounding."""
    chosen = (Fraction(factors[checked_integer("a coordinate in u", j, 1, len(factors)) - 1]) for j in u)
    return math.prod(chosen, start=Fraction(1))


def _chosen_factors(factors: Sequence[float], coordinates: Sequence[int]) -> list[float]:
    return [
        factors[checked_integer("coordinate", j, 1, len(factors)) - 1] for j in checked_list("coordinates", coordinates)
    ]


def _factor_table(title: str, index: str, symbol: str, factors: Sequence[OrderWeight]) -> str:
    """Return an HTML table of one list of factors, for a notebook."""
    values = notebook.abridged(len(factors), lambda j: notebook.number(factors[j - 1]))
    return notebook.table(title, [[symbol, *values]], [index, *notebook.abridged(len(factors), str)])


def _summation_order(s: int, containing: int | None) -> list[tuple[int, int]]:
    """Return the coordinates in the order of summation, each with 1 if a set may start with it, and 0 otherwise.

    To sum only over the sets that contain one coordinate, that coordinate comes first and every set must start with it.
    """
    if containing is None:
        return [(j, 1) for j in range(s)]
    return [(containing, 1)] + [(j, 0) for j in range(s) if j != containing]


class Weights(ABC):
    """The base class of product, POD and general weights."""

    def of(self, u: Iterable[int]) -> float:
        """Return the weight γ_u of a set of coordinates.

        Parameters
        ----------
        u : set or list of int
            At least one coordinate, counted from 1.

        Returns
        -------
        float
            The weight. If it lies outside float64's range, ValueError is raised instead.
        """
        members = tuple(
            sorted({checked_integer("a coordinate in u", j, 1, MAX_S) for j in checked_list("u", u, ordered=False)})
        )
        exact = self.exactly(members)
        if exact > sys.float_info.max or (exact < sys.float_info.min and exact != float(exact)):
            raise ValueError(f"The weight of u = {set_text(members)} is outside float64's range: use weights nearer 1.")
        return float(exact)

    @abstractmethod
    def exactly(self, u: tuple[int, ...]) -> Fraction:
        """Return γ_u as an exact fraction, even outside float64's range. `u` must be in ascending order."""

    @abstractmethod
    def recurrence(self, s: int, containing: int | None = None) -> Recurrence:
        """Return the recurrence that sums over all non-empty sets of the first s coordinates.

        If `containing` is given, only the sets that contain this coordinate are summed. It is counted from 0.
        """

    @abstractmethod
    def of_orders(self, s: int, orders: range) -> "Weights":
        """Return these weights with γ_u = 0 unless the size of u is in `orders`."""

    @abstractmethod
    def project(self, coordinates: Sequence[int]) -> "Weights":
        """Return the weights of the chosen coordinates, to use with the result of `Lattice.project`.

        Parameters
        ----------
        coordinates : list of int
            The coordinates to keep, counted from 1, in any order.

        Returns
        -------
        Weights
            Weights of the same kind, whose coordinate j is the j-th entry of `coordinates`.
        """


@dataclass(frozen=True, init=False)
class ProductWeights(Weights):
    """Product weights give each coordinate a factor of its own.

    Parameters
    ----------
    product : list of float
        The factors γ_1, γ_2, …, each 0 or more. Factors beyond the lattice's dimension are not used.

    Notes
    -----
    A set u of coordinates has the weight γ_u = Π_{j∈u} γ_j. The larger γ_u is, the more an integrand of norm 1 may
    depend on the interaction of those coordinates.

    References
    ----------
    J. Dick, F. Y. Kuo and I. H. Sloan, "High-dimensional integration: the quasi-Monte Carlo way", Acta Numerica 22,
    133-288, 2013.

    Examples
    --------
    >>> ProductWeights([1, 1/4, 1/16]).of([2, 3])
    0.015625
    """

    product: tuple[float, ...]

    def __init__(self, product: Iterable[float]) -> None:
        object.__setattr__(self, "product", _checked_factors("product", product))

    def _repr_html_(self) -> str:
        return _factor_table(f"{type(self).__name__}: a set's weight is the product of its γⱼ", "j", "γⱼ", self.product)

    def exactly(self, u: tuple[int, ...]) -> Fraction:
        return _exact_product(self.product, u)

    def recurrence(self, s: int, containing: int | None = None) -> Recurrence:
        _require_enough("product", self.product, s)
        zero, one = np.zeros(1, dtype=np.int64), np.ones(1, dtype=np.int64)
        steps = (
            Step(j, self.product[j], zero, zero, one if seed else zero) for j, seed in _summation_order(s, containing)
        )
        return Recurrence(tuple(steps), np.ones(1))

    def of_orders(self, s: int, orders: range) -> Weights:
        return PODWeights([1] * s, self.product).of_orders(s, orders)

    def project(self, coordinates: Sequence[int]) -> Weights:
        return ProductWeights(_chosen_factors(self.product, coordinates))


@dataclass(frozen=True, init=False, repr=False)
class PODWeights(Weights):
    """Product and order-dependent (POD) weights have one factor for each coordinate and one for each size of set.

    Parameters
    ----------
    order : list of float, int or Fraction
        The factors Γ_1, Γ_2, …, at least one for each coordinate. An int or a Fraction may lie outside float64's
        range, as l! does from l = 171.
    product : list of float, optional
        The factors γ_1, γ_2, …. By default all are 1, and the weights are order-dependent.

    Notes
    -----
    A set u of coordinates has the weight γ_u = Γ_|u|·Π_{j∈u} γ_j. The weights that the theory gives for PDEs are meant
    for `shift_averaged_error`, and for ``cbc(..., criterion="shift-averaged")``.

    References
    ----------
    F. Y. Kuo, C. Schwab and I. H. Sloan, "Quasi-Monte Carlo finite element methods for a class of elliptic partial
    differential equations with random coefficients", SIAM J. Numer. Anal. 50, 2012.

    Examples
    --------
    >>> PODWeights(order=[1, 2, 6], product=[1, 1/4, 1/9]).of([1, 2])
    0.5
    """

    order: tuple[OrderWeight, ...]
    product: tuple[float, ...]

    def __init__(self, order: Iterable[OrderWeight], product: Iterable[float] | None = None) -> None:
        sizes = enumerate(checked_list("order", order), start=1)
        object.__setattr__(self, "order", tuple(_checked_order_weight(size, value) for size, value in sizes))
        factors = [1] * len(self.order) if product is None else product
        object.__setattr__(self, "product", _checked_factors("product", factors))

    def __repr__(self) -> str:
        order = ", ".join(map(_python_literal, self.order)) + "," * (len(self.order) == 1)
        return f"PODWeights(order=({order}), product={self.product!r})"

    def _repr_html_(self) -> str:
        title = "PODWeights: a set of ℓ coordinates has the weight Γ(ℓ) times the product of its γⱼ"
        return _factor_table(title, "j", "γⱼ", self.product) + _factor_table("", "ℓ", "Γ(ℓ)", self.order)

    def exactly(self, u: tuple[int, ...]) -> Fraction:
        size = checked_integer("the size of u", len(u), 1, len(self.order))
        return Fraction(self.order[size - 1]) * _exact_product(self.product, u)

    def recurrence(self, s: int, containing: int | None = None) -> Recurrence:
        _require_enough("order", self.order, s)
        _require_enough("product", self.product, s)
        readout = as_readout(self.order[:s])
        targets = np.arange(len(readout) - 1, -1, -1)
        sources, seeds = targets - 1, [np.zeros_like(targets), (targets == 0).astype(np.int64)]
        steps = (
            Step(j, self.product[j], targets[-done - 1 :], sources[-done - 1 :], seeds[seed][-done - 1 :])
            for done, (j, seed) in enumerate(_summation_order(s, containing))
        )
        return Recurrence(tuple(steps), readout)

    def of_orders(self, s: int, orders: range) -> Weights:
        return PODWeights([value * (size in orders) for size, value in enumerate(self.order, start=1)], self.product)

    def project(self, coordinates: Sequence[int]) -> Weights:
        return PODWeights(self.order, _chosen_factors(self.product, coordinates))


@dataclass(frozen=True, init=False, repr=False)
class GeneralWeights(Weights):
    """General weights give each set of coordinates its own weight.

    Parameters
    ----------
    weights : dict
        A mapping from tuples of coordinates, counted from 1, to weights of 0 or more.

    Notes
    -----
    A set that is not listed has γ_u = 0. A set with a coordinate beyond the lattice's dimension is not used. The time
    to compute an error grows with the number of sets.

    References
    ----------
    J. Dick, F. Y. Kuo and I. H. Sloan, "High-dimensional integration: the quasi-Monte Carlo way", Acta Numerica 22,
    133-288, 2013.

    Examples
    --------
    >>> GeneralWeights({(1,): 1.0, (1, 2): 0.1}).of([2])
    0.0
    """

    items: tuple[tuple[tuple[int, ...], float], ...]

    def __init__(self, weights: Mapping[tuple[int, ...], float]) -> None:
        if not isinstance(weights, Mapping):
            raise ValueError(
                f"weights = {short_repr(weights)} is not a dictionary: write it like {{(1,): 1, (1, 2): 0.1}}."
            )
        by_set: dict[tuple[int, ...], float] = {}
        for key, value in weights.items():
            if (u := _checked_set(key)) in by_set:
                raise ValueError(f"The weights include the set {set_text(u)} twice: list each set once.")
            by_set[u] = _checked_weight(f"weights: γ_{set_text(u)}", value)
        object.__setattr__(self, "items", tuple(sorted(by_set.items())))

    def __repr__(self) -> str:
        return f"GeneralWeights({dict(self.items)!r})"

    def _repr_html_(self) -> str:
        items = sorted(self.items, key=lambda item: len(item[0]))
        sets = notebook.abridged(len(items), lambda index: set_text(items[index - 1][0]))
        values = notebook.abridged(len(items), lambda index: notebook.number(items[index - 1][1]))
        title = f"GeneralWeights: {len(items)} {'set' if len(items) == 1 else 'sets'} given; all others have weight 0"
        return notebook.table(title, [["weight", *values]], ["set", *sets])

    def exactly(self, u: tuple[int, ...]) -> Fraction:
        return Fraction(dict(self.items).get(u, 0))

    def recurrence(self, s: int, containing: int | None = None) -> Recurrence:
        used = {u: g for u, g in self.items if g > 0 and u[-1] <= s and (containing is None or containing + 1 in u)}
        # One register for each leading part of a set, so that sets share the products they have in common.
        prefixes = sorted({u[:size] for u in used for size in range(1, len(u) + 1)})
        register = {u: index for index, u in enumerate(prefixes)} | {(): NO_SOURCE}
        ending_at: list[list[tuple[int, int, int]]] = [[] for _ in range(s)]
        for u in reversed(prefixes):
            ending_at[u[-1] - 1].append((register[u], register[u[:-1]], len(u) == 1))
        steps = (
            Step(j, 1.0, *np.array(rows, dtype=np.int64).reshape(-1, 3).T.copy()) for j, rows in enumerate(ending_at)
        )
        return Recurrence(tuple(steps), np.array([used.get(u, 0.0) for u in prefixes]))

    def of_orders(self, s: int, orders: range) -> Weights:
        return GeneralWeights({u: g for u, g in self.items if len(u) in orders})

    def project(self, coordinates: Sequence[int]) -> Weights:
        # A coordinate that is chosen twice has two new positions, and each of them keeps that coordinate's weights.
        positions = defaultdict[int, list[int]](list)
        for position, j in enumerate(checked_list("coordinates", coordinates), start=1):
            positions[checked_integer("coordinate", j, 1, MAX_S)].append(position)
        return GeneralWeights({v: g for u, g in self.items for v in itertools.product(*(positions[j] for j in u))})


def power_weights(s: int, p: float = 2.0, c: float = 1.0) -> ProductWeights:
    """Return the product weights γ_j = c·j⁻ᵖ for j = 1, …, s."""
    return ProductWeights(c / j**p for j in range(1, s + 1))


def geometric_weights(s: int, q: float, c: float = 1.0) -> ProductWeights:
    """Return the product weights γ_j = c·qʲ for j = 1, …, s."""
    return ProductWeights(c * q**j for j in range(1, s + 1))


def weights_or_default(weights: Any, s: int) -> Weights:
    """Convert a public function's `weights` argument: None means γ_j = j⁻², and a list means product weights."""
    if weights is None:
        return power_weights(s)
    if isinstance(weights, Weights):
        return weights
    if hasattr(weights, "keys") and (isinstance(weights, Mapping) or tuple in map(type, weights.keys())):
        raise ValueError(f"weights = {short_repr(weights)} has keys: pass it to GeneralWeights, or give a plain list.")
    return ProductWeights(_checked_factors("weights", weights))
