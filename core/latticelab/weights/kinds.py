"""Product, POD and general weights. Pickles name this module, so the three classes stay importable from it."""

import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from latticelab.support import MAX_S, listed, shown, whole
from latticelab.weights.entries import OrderWeight, checked_weight, literal, order_weight, require_enough, weight_list
from latticelab.weights.recurrence import NO_SOURCE, Recurrence, Step, as_readout


def _product(factors: Sequence[float], u: Iterable[int]) -> Fraction:
    chosen = (Fraction(factors[whole("a coordinate in u", j, 1, len(factors)) - 1]) for j in u)
    return math.prod(chosen, start=Fraction(1))


def _chosen(factors: Sequence[float], coordinates: Sequence[int]) -> list[float]:
    return [factors[whole("coordinate", j, 1, len(factors)) - 1] for j in listed("coordinates", coordinates)]


def _coordinates(s: int, containing: int | None) -> list[tuple[int, int]]:
    """Coordinates in the order they are summed, each with whether a set may start at it."""
    if containing is None:
        return [(j, 1) for j in range(s)]
    return [(containing, 1)] + [(j, 0) for j in range(s) if j != containing]


class Weights(ABC):
    """Base of the three kinds of weights."""

    def of(self, u: Iterable[int]) -> float:
        """γ_u for a non-empty set u of coordinates, counted from 1."""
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
        """Return the weights of the lattice's projection on these coordinates, which count from 1."""

    def _recurrence(self, s: int) -> Recurrence:
        return self.recurrence(s)

    def _on(self, coordinates: Sequence[int]) -> "Weights":
        return self.project(coordinates)


@dataclass(frozen=True, init=False)
class ProductWeights(Weights):
    """γ_u = Π_{j∈u} γ_j. Weights beyond the lattice's dimension are not used.

    >>> ProductWeights([1, 1/4, 1/16]).of([2, 3])
    0.015625
    """

    product: tuple[float, ...]

    def __init__(self, product: Iterable[float]) -> None:
        object.__setattr__(self, "product", weight_list("product", "γ", product))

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
    """γ_u = Γ_|u| Π_{j∈u} γ_j, with Γ_l = order[l-1]. Without `product` the weights are order-dependent.

    A Γ_l that is an int or a Fraction may lie outside float64's range, as l! does from l = 171.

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
    """γ_u given set by set; coordinates count from 1, and the sets left out weigh 0.

    Sets that reach beyond the lattice's dimension are not used.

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
