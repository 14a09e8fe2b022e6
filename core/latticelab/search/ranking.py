"""CBC is greedy, so the coordinates that choose first get the best components."""

from collections.abc import Callable

from latticelab.lattice import Lattice
from latticelab.weights import ProductWeights, Weights, weights_or_default


class RankedWeights(ProductWeights):
    """Product weights for which `cbc` takes the coordinates from the heaviest to the lightest, not from 1 to s.

    The heaviest coordinate then gets z_j = 1. Errors and bounds are those of `ProductWeights`.

    >>> cbc(127, 3, RankedWeights([1/16, 1, 1/4])).z.index(1)
    1
    """


def ranking(weights: Weights, s: int) -> tuple[list[int], Weights]:
    """The coordinates, counted from 1, in the order of the search, and their weights in that order."""
    coordinates = list(range(1, s + 1))
    if not isinstance(weights, RankedWeights) or len(weights.product) < s:
        return coordinates, weights
    coordinates.sort(key=lambda j: -weights.product[j - 1])
    return coordinates, weights.project(coordinates)


def by_rank(search: Callable[[Weights], Lattice], weights: Weights | None, s: int) -> Lattice:
    """Run a search of s coordinates in the order that the weights ask for."""
    coordinates, ordered = ranking(weights_or_default(weights, s), s)
    found = search(ordered)
    return Lattice(found.n, [component for _, component in sorted(zip(coordinates, found.z, strict=True))])
