"""Why a CBC vector holds the same component twice."""

import math

import numpy as np

from latticelab.error import cbc_criterion
from latticelab.exact import totients
from latticelab.lattice import Lattice
from latticelab.search.candidates import candidates_for
from latticelab.search.component import Search
from latticelab.search.ranking import ranking
from latticelab.weights import Weights, weights_or_default


def why_repeated(
    lattice: Lattice, weights: Weights | None, rule: str, alpha: float, *, criterion: str = "bound"
) -> str:
    """For the vector from `cbc` with these arguments: its first repeat and the reason, or "" if it has none."""
    coordinates, weights = ranking(weights_or_default(weights, lattice.s), lattice.s)
    n, z = lattice.n, lattice.project(coordinates).z
    step = next((j for j, component in enumerate(z) if component in z[:j]), None)
    if step is None:
        return ""
    minimised = cbc_criterion(rule, alpha, criterion)
    weighting = minimised.weighting(weights, step + 1)
    # Whether a component matters depends on the weights alone, so the smallest search can tell.
    probe = Search(candidates_for(5), minimised.alpha, weighting)
    probe.chosen = [0] * step
    if not probe.matters():
        reason = "every set that joins this coordinate to an earlier one has weight 0, so any value is as good."
    elif step >= totients(n)[n] // 2:
        values = f"{step} values" if step > 1 else "1 value"
        reason = f"N = {n} offers only {values}, up to mirror images, and none is left. Raise N."
    elif np.logaddexp2.reduce(weighting.log2_terms) > math.log2(n):
        reason = (
            f"the weights ask for more than {n} points can give, and no unused value has a smaller bound. "
            "Let the weights fall faster, or raise N."
        )
    else:
        reason = "giving up this one pair costs no more than any unused value would on the other sets. Raise N."
    return f"Component {coordinates[step]} repeats component {coordinates[z.index(z[step])]}: {reason}"
