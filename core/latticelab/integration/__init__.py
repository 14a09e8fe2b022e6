"""Integrals of actual functions (Section 5).

Integrands, the rules and their rivals, and their errors against N.
"""

from latticelab.integration.curves import (
    FIRST_M,
    METHODS,
    ErrorCurve,
    Measurement,
    as_integrand,
    error_curve,
    integrate,
    integration_errors,
    measure,
    reference,
)
from latticelab.integration.estimates import Estimate
from latticelab.integration.formula import Formula
from latticelab.integration.integrands import INTEGRANDS, Integrand, Parameters
from latticelab.integration.paper import FIGURE_1_SIZES, FIGURE_2, FIGURE_2_LAST_M, figure_1_measurement
from latticelab.integration.sobol_points import sobol

__all__ = [
    "FIGURE_1_SIZES",
    "FIGURE_2",
    "FIGURE_2_LAST_M",
    "FIRST_M",
    "INTEGRANDS",
    "METHODS",
    "ErrorCurve",
    "Estimate",
    "Formula",
    "Integrand",
    "Measurement",
    "Parameters",
    "as_integrand",
    "error_curve",
    "figure_1_measurement",
    "integrate",
    "integration_errors",
    "measure",
    "reference",
    "sobol",
]
