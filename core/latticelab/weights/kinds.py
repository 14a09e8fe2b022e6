"""Product, POD and general weights. Pickles name this module, so the three classes stay importable from it."""

import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from latticelab import notebook
from latticelab.support import MAX_S, listed, shown, whole
from latticelab.weights.entries import OrderWeight, checked_weight, literal, order_weight, require_enough, weight_list
from latticelab.weights.recurrence import NO_SOURCE, Recurrence, Step, as_readout


def _product(factors: Sequence[float], u: Iterable[int]) -> Fraction:
    chosen = (Fraction(factors[whole("a coordinate in u", j, 1, len(factors)) - 1]) for j in u)
    return math.prod(chosen, start=Fraction(1))


def _chosen(factors: Sequence[float], coordinates: Sequence[int]) -> list[float]:
    return [factors[whole("coordinate", j, 1, len(factors)) - 1] for j in listed("coordinates", coordinates)]


def _factor_table(title: str, index: str, symbol: str, factors: Sequence[OrderWeight]) -> str:
    values = notebook.abridged(len(factors), lambda j: notebook.number(factors[j - 1]))
    return notebook.table(title, [[symbol, *values]], [index, *notebook.abridged(len(factors), str)])


def _coordinates(s: int, containing: int | None) -> list[tuple[int, int]]:
    """Coordinates in the order they are summed, each with whether a set may start at it."""
    if containing is None:
        return [(j, 1) for j in range(s)]
    return [(containing, 1)] + [(j, 0) for j in range(s) if j != containing]


class Weights(ABC):
    """Base of the three kinds of weights."""

    def of(self, u: Iterable[int]) -> float:
        """Return the weight γ_u of a set of coordinates.

        Parameters
        ----------
        u : set or list of int
            At least one coordinate, counted from 1.

        Returns
        -------
        float
            A weight outside float64's range raises ValueError.
        """
        members = tuple(sorted({whole("a coordinate in u", j, 1, MAX_S) for j in listed("u", u, ordered=False)}))
        exact = self.exactly(members)
        if exact > sys.float_info.max or (exact < sys.float_info.min and exact != float(exact)):
            raise ValueError(f"The weight of u = {shown(members)} is outside float64's range: use weights nearer 1.")
        return float(exact)

    @abstractmethod
    def exactly(self, u: tuple[int, ...]) -> Fraction:
        """Return γ_u as a fraction, whatever its size. The coordinates in u must ascend."""

    @abstractmethod
    def recurrence(self, s: int, containing: int | None = None) -> Recurrence:
        """Return the sum over the sets within the first s coordinates, or over those that hold one (counted from 0)."""

    @abstractmethod
    def of_orders(self, s: int, orders: range) -> "Weights":
        """Return these weights with γ_u = 0 unless the size of u is in `orders`."""

    @abstractmethod
    def project(self, coordinates: Sequence[int]) -> "Weights":
        """Return the weights that go with `Lattice.project`.

        Parameters
        ----------
        coordinates : list of int
            They count from 1, and may come in any order.

        Returns
        -------
        Weights
            Their coordinate j is the j-th of those given.
        """


@dataclass(frozen=True, init=False)
class ProductWeights(Weights):
    """Product weights give each coordinate a factor of its own.

    Parameters
    ----------
    product : list of float
        The factors γ_1, γ_2, …, each 0 or more. Those beyond the lattice's dimension are not used.

    Notes
    -----
    A set u of coordinates has the weight γ_u = Π_{j∈u} γ_j. The larger it is, the more an integrand of norm 1 may
    vary in those coordinates together.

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
        object.__setattr__(self, "product", weight_list("product", "γ", product))

    def _repr_html_(self) -> str:
        return _factor_table(f"{type(self).__name__}: a set weighs the product of its γⱼ", "j", "γⱼ", self.product)

    def exactly(self, u: tuple[int, ...]) -> Fraction:
        return _product(self.product, u)

    def recurrence(self, s: int, containing: int | None = None) -> Recurrence:
        require_enough("product", self.product, s)
        only = np.zeros(1, dtype=np.int64)
        steps = (Step(j, self.product[j], only, only, only + seed) for j, seed in _coordinates(s, containing))
        return Recurrence(tuple(steps), np.ones(1))

    def of_orders(self, s: int, orders: range) -> Weights:
        return PODWeights([1] * s, self.product).of_orders(s, orders)

    def project(self, coordinates: Sequence[int]) -> Weights:
        return ProductWeights(_chosen(self.product, coordinates))


@dataclass(frozen=True, init=False, repr=False)
class PODWeights(Weights):
    """Product and order-dependent weights give each coordinate a factor, and each size of set another.

    Parameters
    ----------
    order : list of float, int or Fraction
        The factors Γ_1, Γ_2, …, at least one for each coordinate. An int or a Fraction may lie outside float64's
        range, as l! does from l = 171.
    product : list of float, optional
        The factors γ_1, γ_2, …. Without them all are 1, and the weights are order-dependent.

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
        sizes = enumerate(listed("order", order), start=1)
        object.__setattr__(self, "order", tuple(order_weight(size, value) for size, value in sizes))
        factors = [1] * len(self.order) if product is None else product
        object.__setattr__(self, "product", weight_list("product", "γ", factors))

    def __repr__(self) -> str:
        order = ", ".join(map(literal, self.order)) + "," * (len(self.order) == 1)
        return f"PODWeights(order=({order}), product={self.product!r})"

    def _repr_html_(self) -> str:
        title = "PODWeights: a set of ℓ coordinates weighs Γ(ℓ) times the product of its γⱼ"
        return _factor_table(title, "j", "γⱼ", self.product) + _factor_table("", "ℓ", "Γ(ℓ)", self.order)

    def exactly(self, u: tuple[int, ...]) -> Fraction:
        size = whole("the size of u", len(u), 1, len(self.order))
        return Fraction(self.order[size - 1]) * _product(self.product, u)

    def recurrence(self, s: int, containing: int | None = None) -> Recurrence:
        require_enough("order", self.order, s)
        require_enough("product", self.product, s)
        readout = as_readout(self.order[:s])
        targets = np.arange(len(readout) - 1, -1, -1)
        sources, seeds = targets - 1, [np.zeros_like(targets), (targets == 0).astype(np.int64)]
        steps = (
            Step(j, self.product[j], targets[-done - 1 :], sources[-done - 1 :], seeds[seed][-done - 1 :])
            for done, (j, seed) in enumerate(_coordinates(s, containing))
        )
        return Recurrence(tuple(steps), readout)

    def of_orders(self, s: int, orders: range) -> Weights:
        return PODWeights([value * (size in orders) for size, value in enumerate(self.order, start=1)], self.product)

    def project(self, coordinates: Sequence[int]) -> Weights:
        return PODWeights(self.order, _chosen(self.product, coordinates))


@dataclass(frozen=True, init=False, repr=False)
class GeneralWeights(Weights):
    """General weights are given set by set.

    Parameters
    ----------
    weights : dict
        It maps tuples of coordinates, counted from 1, to weights of 0 or more.

    Notes
    -----
    The sets left out have γ_u = 0, and those that reach beyond the lattice's dimension are not used. The time of a sum
    grows with the number of sets.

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
            raise ValueError(f"weights = {shown(weights)} is not a dictionary: write it like {{(1,): 1, (1, 2): 0.1}}.")
        by_set: dict[tuple[int, ...], float] = {}
        for key, value in weights.items():
            name = f"weights: the set {shown(key)}"
            u = tuple(sorted(whole(f"{name}: coordinate", j, 1, MAX_S) for j in listed(name, key, ordered=False)))
            if len(set(u)) < len(u) or u in by_set:
                raise ValueError(f"{name} repeats a coordinate or another set: list each once.")
            by_set[u] = checked_weight(f"weights: γ of {shown(key)}", value)
        object.__setattr__(self, "items", tuple(sorted(by_set.items())))

    def __repr__(self) -> str:
        return f"GeneralWeights({dict(self.items)!r})"

    def _repr_html_(self) -> str:
        items = sorted(self.items, key=lambda item: len(item[0]))

        def members(index: int) -> str:
            u = items[index - 1][0]
            return "{" + ", ".join(notebook.abridged(len(u), lambda place: str(u[place - 1]))) + "}"

        values = notebook.abridged(len(items), lambda index: notebook.number(items[index - 1][1]))
        title = f"GeneralWeights: {len(items)} {'set' if len(items) == 1 else 'sets'} given, and all others weigh 0"
        return notebook.table(title, [["weight", *values]], ["set", *notebook.abridged(len(items), members)])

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
        chosen = enumerate(listed("coordinates", coordinates), start=1)
        renamed = {whole("coordinate", j, 1, MAX_S): index for index, j in chosen}
        return GeneralWeights({tuple(renamed[j] for j in u): g for u, g in self.items if renamed.keys() >= set(u)})


def power_weights(s: int, p: float = 2.0, c: float = 1.0) -> ProductWeights:
    """γ_j = c·j⁻ᵖ."""
    return ProductWeights(c / j**p for j in range(1, s + 1))


def geometric_weights(s: int, q: float, c: float = 1.0) -> ProductWeights:
    """γ_j = c·qʲ."""
    return ProductWeights(c * q**j for j in range(1, s + 1))


def weights_or_default(weights: Any, s: int) -> Weights:
    if weights is None:
        return power_weights(s)
    if isinstance(weights, Weights):
        return weights
    if hasattr(weights, "keys") and (isinstance(weights, Mapping) or tuple in map(type, weights.keys())):
        raise ValueError(f"weights = {shown(weights)} is keyed: give GeneralWeights a dictionary of sets, or a list.")
    return ProductWeights(weight_list("weights", "γ", weights))
