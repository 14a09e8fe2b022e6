"""The settings of the paper's two figures."""

from typing import NamedTuple

from latticelab.error import TENT_CONSTANT
from latticelab.exact import ladder
from latticelab.integration.curves import Measurement
from latticelab.integration.integrands import Parameters
from latticelab.integration.means import lattice_mean
from latticelab.integration.paper_integrands import bivariate
from latticelab.lattice import fibonacci_lattice
from latticelab.weights import ProductWeights, power_weights

FIGURE_1_SIZES = ladder("fibonacci", 13, 2**16)
FIGURE_2_LAST_M = 16


def figure_1_measurement(rule: str, n: int) -> Measurement:
    return Measurement(n, lattice_mean(bivariate(Parameters(2)), fibonacci_lattice(n), rule))


class Panel(NamedTuple):
    family: str
    parameters: Parameters

    @property
    def weights(self) -> ProductWeights:
        """γ_j = ω_j/(4c′)."""
        return power_weights(self.parameters.s, self.parameters.decay, float(1 / (4 * TENT_CONSTANT)))


# Row by row, as the paper lays them out.
FIGURE_2 = dict(
    zip(
        "abcdef",
        (
            Panel(family, Parameters(s, c2=c2, decay=decay))
            for family, c2 in (("f1", 1.0), ("f2", 1.0), ("f2", 2.0))
            for s, decay in ((20, 2.0), (100, 3.0))
        ),
        strict=True,
    )
)
