"""Let CBC search the coordinates in order of decreasing weight.

CBC is a greedy algorithm, so the coordinates that it searches first get the best components.
"""

from collections.abc import Callable

from latticelab.lattice import Lattice
from latticelab.weights import ProductWeights, Weights, weights_or_default


class RankedWeights(ProductWeights):
    """Product weights for which `cbc` searches the coordinates in order of decreasing weight, instead of 1 to s.

    Parameters
    ----------
    product : list of float
        The factors γ_1, γ_2, …, each 0 or more and in any order.

    Notes
    -----
    CBC is greedy, so the coordinates that are searched first get the best components. The coordinate with the
    largest weight gets z_j = 1. Errors and bounds are the same as for `ProductWeights`, with γ_u = Π_{j∈u} γ_j.

    References
    ----------
    J. Dick, F. Y. Kuo and I. H. Sloan, "High-dimensional integration: the quasi-Monte Carlo way", Acta Numerica 22,
    133-288, 2013.

    Examples
    --------
    >>> cbc(127, 3, RankedWeights([1/16, 1, 1/4])).z.index(1)
    1
    """


def ranking(weights: Weights, s: int) -> tuple[list[int], Weights]:
    """Return the coordinates (counted from 1) in the order of the search, and the weights permuted to that order."""
    coordinates = list(range(1, s + 1))
    if not isinstance(weights, RankedWeights) or len(weights.product) < s:
        return coordinates, weights
    coordinates.sort(key=lambda j: -weights.product[j - 1])
    return coordinates, weights.project(coordinates)


def search_in_weight_order(search: Callable[[Weights], Lattice], weights: Weights | None, s: int) -> Lattice:
    """Call `search` with the weights in the order of the search, and return its lattice in the original order."""
    coordinates, ordered = ranking(weights_or_default(weights, s), s)
    found = search(ordered)
    if coordinates == sorted(coordinates):  # building the same lattice again would take longer than the cached search
        return found
    return Lattice(found.n, [component for _, component in sorted(zip(coordinates, found.z, strict=True))])
