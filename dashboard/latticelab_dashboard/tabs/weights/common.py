"""What several views of the Weights tab share: the error used to compare vectors, and the notation for weights.

A problem holds the rule, the space, N, s, the weights and the choice of the generating vector z.
"""

from latticelab.weights import GeneralWeights, PODWeights, Weights
from latticelab_dashboard.compute import results
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.settings.problem import Problem

POD_FORMULA = r"\gamma_u=\Gamma_{|u|}\prod_{j\in u}\gamma_j"
PROJECTION_FORMULA = r"(nz_i/N,\ nz_j/N)\ \mathrm{mod}\ 1,\ \ 0\le n<N"
GIVEN_VECTOR_NOTE = " Here the weights do not affect the generating vector z, because CBC is not selected."
# Errors are accurate to a relative 1e-8, so errors that are closer than this count as equal.
TIE = 1e-7


def error_under(current: Problem, tried: Problem, weights: Weights) -> float:
    """Return the error that the lattice and rule of `tried` have when they are judged with the given weights.

    The error is measured in the space of the problem `current`.

    If `current` searches for z by the shift-averaged error, return that error instead of the worst-case error.
    """
    lattice = results.lattice_of(tried)
    if current.criterion == "shift-averaged":
        return results.shift_averaged_error(lattice, weights)
    return results.error(lattice, weights, tried.rule, current.space, current.alpha)


def error_name(problem: Problem) -> str:
    """Return the name of the error that `error_under` computes for this problem."""
    return "shift-averaged error" if problem.criterion == "shift-averaged" else "worst-case error"


def weights_formula(problem: Problem) -> str:
    """Return the definition of γ_u for the problem's kind of weights, in TeX."""
    if isinstance(problem.weights, GeneralWeights):
        return r"\gamma_u\text{ is given for each set }u"
    return POD_FORMULA if isinstance(problem.weights, PODWeights) else r"\gamma_u=\prod_{j\in u}\gamma_j"


def short_weight(weight: float) -> str:
    """Format a weight with few enough characters to fit in a cell of a matrix."""
    if weight and not 0.001 <= weight < 999.5:
        return wording.number(weight, 1).removeprefix("1×")
    return f"{weight:.3g}" if weight >= 0.1 else f"{weight:.2g}"
