"""Rank-1 lattice rules in non-periodic spaces, after Goda, Suzuki and Yoshiki.

The names in `__all__` are the public interface. The modules behind them may change.
"""

from latticelab.bounds import best_lambda, corollary_bound, korobov_bound, middle_bound
from latticelab.coefficients import fourier_coefficients
from latticelab.error import worst_case_error
from latticelab.files.vectors import read_lattice, write_lattice
from latticelab.files.weight_lists import read_weights
from latticelab.integration.curves import integrate, integration_errors
from latticelab.integration.sobol import sobol
from latticelab.kernels import kernel, weighted_kernel
from latticelab.lattice import Lattice, fibonacci_lattice, korobov_lattice
from latticelab.lemmas.catalogue import check_lemmas
from latticelab.search.construction import cbc
from latticelab.weights import GeneralWeights, PODWeights, ProductWeights

__version__ = "0.1.0"

__all__ = [
    "GeneralWeights",
    "Lattice",
    "PODWeights",
    "ProductWeights",
    "best_lambda",
    "cbc",
    "check_lemmas",
    "corollary_bound",
    "fibonacci_lattice",
    "fourier_coefficients",
    "integrate",
    "integration_errors",
    "kernel",
    "korobov_bound",
    "korobov_lattice",
    "middle_bound",
    "read_lattice",
    "read_weights",
    "sobol",
    "weighted_kernel",
    "worst_case_error",
    "write_lattice",
]
