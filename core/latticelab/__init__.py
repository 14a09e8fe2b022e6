"""Rank-1 lattice rules for non-periodic integrands: their construction, their worst-case errors and their use.

The package follows T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces".
To start, construct a lattice with `cbc`, measure its quality with `worst_case_error`, and apply it with `integrate`.

The names in `__all__` are the public interface. The modules that define them may change between releases.
"""

from typing import TYPE_CHECKING, Any

from latticelab import integration
from latticelab.error import (
    best_lambda,
    corollary_bound,
    fourier_coefficients,
    korobov_bound,
    middle_bound,
    point_set_error,
    shift_averaged_error,
    worst_case_error,
)
from latticelab.files import read_lattice, read_weights, write_lattice
from latticelab.integration import (
    diffusion_weights,
    estimate,
    example_integrand,
    fit_weights,
    integrate,
    integrate_to,
    integration_errors,
    rms_errors,
    sobol,
)
from latticelab.lattice import Lattice, fibonacci_lattice, korobov_lattice
from latticelab.lemmas import check_lemmas
from latticelab.search import RankedWeights, best_korobov_lattice, cbc
from latticelab.spaces import kernel, weighted_kernel
from latticelab.weights import GeneralWeights, PODWeights, ProductWeights

__version__ = "0.3.0"

if TYPE_CHECKING:
    from latticelab.integration import LatticeEngine

__all__ = [
    "GeneralWeights",
    "Lattice",
    "LatticeEngine",
    "PODWeights",
    "ProductWeights",
    "RankedWeights",
    "best_korobov_lattice",
    "best_lambda",
    "cbc",
    "check_lemmas",
    "corollary_bound",
    "diffusion_weights",
    "estimate",
    "example_integrand",
    "fibonacci_lattice",
    "fit_weights",
    "fourier_coefficients",
    "integrate",
    "integrate_to",
    "integration_errors",
    "kernel",
    "korobov_bound",
    "korobov_lattice",
    "middle_bound",
    "point_set_error",
    "read_lattice",
    "read_weights",
    "rms_errors",
    "shift_averaged_error",
    "sobol",
    "weighted_kernel",
    "worst_case_error",
    "write_lattice",
]


def __getattr__(name: str) -> Any:
    """Import `LatticeEngine` on first use, because it needs scipy.stats, which is slow to import."""
    if name != "LatticeEngine":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return integration.LatticeEngine


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
