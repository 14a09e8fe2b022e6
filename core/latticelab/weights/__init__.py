"""The weights γ_u of the sets u of coordinates.

Each kind turns itself into a `Recurrence`, which is all that the sums over u know of it. The first release's pickles
name the three classes here.
"""

from latticelab.weights.entries import OrderWeight
from latticelab.weights.kinds import (
    GeneralWeights,
    PODWeights,
    ProductWeights,
    Weights,
    geometric_weights,
    power_weights,
    weights_or_default,
)
from latticelab.weights.recurrence import NO_SOURCE, Recurrence, Step, log2

__all__ = [
    "NO_SOURCE",
    "GeneralWeights",
    "OrderWeight",
    "PODWeights",
    "ProductWeights",
    "Recurrence",
    "Step",
    "Weights",
    "geometric_weights",
    "log2",
    "power_weights",
    "weights_or_default",
]
