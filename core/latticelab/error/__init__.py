"""The worst-case error and its bounds (Section 4).

The exact error, the Fourier coefficients behind Theorems 2 and 3, their bounds, and where the error comes from.
"""

from latticelab.error.bounds import best_lambda, corollary_bound, korobov_bound, middle_bound
from latticelab.error.breakdown import error_of_coordinate, error_of_orders, error_of_set
from latticelab.error.coefficients import (
    TRANSFORMS,
    by_quadrature,
    closed_form,
    coefficient_bound,
    fourier_coefficients,
    partial_series,
    series_factor,
)
from latticelab.error.criteria import CRITERIA, TENT_CONSTANT, Criterion, bounding_criterion, cbc_criterion
from latticelab.error.representer import worst_case_integrand
from latticelab.error.shift_averaged import shift_averaged_error
from latticelab.error.slopes import fitted_slope
from latticelab.error.worst_case import expected_rate, worst_case_error

__all__ = [
    "CRITERIA",
    "TENT_CONSTANT",
    "TRANSFORMS",
    "Criterion",
    "best_lambda",
    "bounding_criterion",
    "by_quadrature",
    "cbc_criterion",
    "closed_form",
    "coefficient_bound",
    "corollary_bound",
    "error_of_coordinate",
    "error_of_orders",
    "error_of_set",
    "expected_rate",
    "fitted_slope",
    "fourier_coefficients",
    "korobov_bound",
    "middle_bound",
    "partial_series",
    "series_factor",
    "shift_averaged_error",
    "worst_case_error",
    "worst_case_integrand",
]
