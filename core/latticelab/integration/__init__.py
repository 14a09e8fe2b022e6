"""Integrate actual functions with lattice rules, and compare the rules with Sobol' points and Monte Carlo.

docs/integration.md explains the methods. Each module imports only from its own group and from those that follow:

- `gallery` lists the example integrands, which `paper`, `applications`, `diffusion` and `genz` define.
- `curves` and `race` measure errors against N. `doubling` integrates to a tolerance, `scipy_engine` offers the same
  points to SciPy, and `sensitivity` fits weights to an integrand.
- `means` and `shifts` average an integrand over unshifted and randomly shifted point sets.
- `evaluation` calls a user's function and checks its values. `formula` parses a typed one.
- `integrands`, `estimates` and `sobol_points` define the basic types and generate Sobol' points.
"""

from typing import TYPE_CHECKING, Any

from latticelab.integration.curves import (
    FIRST_M,
    METHODS,
    ErrorCurve,
    Measurement,
    error_curve,
    integrate,
    integration_errors,
    measure_single_run,
    reference_integral,
)
from latticelab.integration.diffusion import diffusion_weights
from latticelab.integration.doubling import integrate_to
from latticelab.integration.evaluation import Evaluator, as_integrand
from latticelab.integration.formula import Formula, parse_constant
from latticelab.integration.gallery import INTEGRANDS, GalleryEntry, example_integrand, from_gallery
from latticelab.integration.integrands import SECONDS_PER_OPERATION, Integrand, Parameters
from latticelab.integration.means import Mean
from latticelab.integration.paper import FIGURE_1_SIZES, FIGURE_2, FIGURE_2_LAST_M, figure_1_measurement
from latticelab.integration.race import (
    RepeatedRuns,
    RmsCurve,
    has_enough_evaluations,
    repeated_lattice_runs,
    repeated_runs,
    rms_curve,
    rms_errors,
)
from latticelab.integration.sensitivity import Sensitivities, fit_weights, sensitivities
from latticelab.integration.shifts import Estimate, estimate, shifted_estimate
from latticelab.integration.sobol_points import sobol

if TYPE_CHECKING:
    from latticelab.integration.scipy_engine import LatticeEngine

__all__ = [
    "FIGURE_1_SIZES",
    "FIGURE_2",
    "FIGURE_2_LAST_M",
    "FIRST_M",
    "INTEGRANDS",
    "METHODS",
    "SECONDS_PER_OPERATION",
    "ErrorCurve",
    "Estimate",
    "Evaluator",
    "Formula",
    "GalleryEntry",
    "Integrand",
    "LatticeEngine",
    "Mean",
    "Measurement",
    "Parameters",
    "RepeatedRuns",
    "RmsCurve",
    "Sensitivities",
    "as_integrand",
    "diffusion_weights",
    "error_curve",
    "estimate",
    "example_integrand",
    "figure_1_measurement",
    "fit_weights",
    "from_gallery",
    "has_enough_evaluations",
    "integrate",
    "integrate_to",
    "integration_errors",
    "measure_single_run",
    "parse_constant",
    "reference_integral",
    "repeated_lattice_runs",
    "repeated_runs",
    "rms_curve",
    "rms_errors",
    "sensitivities",
    "shifted_estimate",
    "sobol",
]


def __getattr__(name: str) -> Any:
    """Import `LatticeEngine` on first use, because it needs scipy.stats, which takes half a second to import."""
    if name != "LatticeEngine":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from latticelab.integration.scipy_engine import LatticeEngine

    return LatticeEngine
