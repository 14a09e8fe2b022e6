"""Why a CBC vector holds the same component twice."""

import math

import numpy as np

from latticelab.error import cbc_criterion
from latticelab.exact import totients
from latticelab.lattice import Lattice
from latticelab.search.ranking import ranking
from latticelab.weights import GeneralWeights, PODWeights, ProductWeights, Weights, weights_or_default


def share_a_set(weights: Weights, pair: tuple[int, int], s: int) -> bool:
    """Whether a set of the first s coordinates holds both of the pair, and has a weight."""
    if isinstance(weights, GeneralWeights):
        return any(weight and set(pair) <= set(u) and max(u) <= s for u, weight in weights.items)
    assert isinstance(weights, ProductWeights | PODWeights)
    largest = np.count_nonzero(weights.product[:s])
    has_order = not isinstance(weights, PODWeights) or any(weights.order[1:largest])
    return has_order and all(weights.product[j - 1] for j in pair)


def why_repeated(
    lattice: Lattice, weights: Weights | None, rule: str, alpha: float, *, criterion: str = "bound"
) -> str:
    """For the vector from `cbc` with these arguments: its first repeat and the reason, or "" if it has none."""
    coordinates, weights = ranking(weights_or_default(weights, lattice.s), lattice.s)
    n, z = lattice.n, lattice.project(coordinates).z
    step = next((j for j, component in enumerate(z) if component in z[:j]), None)
    if step is None:
        return ""
    weighting = cbc_criterion(rule, alpha, criterion).weighting(weights, step + 1)
    pair = z.index(z[step]) + 1, step + 1
    if not share_a_set(weights, pair, lattice.s):
        reason = "every set that holds both coordinates has weight 0, so this repeat does no harm."
    elif not weights.exactly(pair):
        reason = "the pair itself has weight 0, so CBC need not part them at any N. Give it a weight if it matters."
    elif step >= totients(n)[n] // 2:
        values = f"{step} values" if step > 1 else "1 value"
        reason = f"N = {n} offers only {values}, up to mirror images, and none is left. Raise N."
    elif np.logaddexp2.reduce(weighting.log2_terms) > math.log2(n):
        reason = (
            f"the weights ask for more than {n} points can give, and no unused value has a smaller bound. "
            "Let the weights fall faster, or raise N."
        )
    else:
        reason = "giving up this one pair costs no more than any unused value would. A large enough N parts them."
    return f"Component {coordinates[step]} repeats component {coordinates[pair[0] - 1]}: {reason}"
