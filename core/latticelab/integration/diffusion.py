"""Define an integrand from a one-dimensional diffusion equation with a random coefficient, and POD weights for it.

Product and order dependent (POD) weights were introduced for problems of this kind.
See "The diffusion problem" in docs/integration.md.
"""

import math
from functools import partial

import numpy as np
from flint import arb
from scipy import special

from latticelab.exact import precision
from latticelab.integration.estimates import Estimate
from latticelab.integration.integrands import Integrand, Parameters
from latticelab.integration.shifts import estimate
from latticelab.integration.sobol_points import chunk_rows
from latticelab.search import cbc
from latticelab.support import MAX_S, Floats, cached, checked_float, checked_integer, short_repr
from latticelab.weights import PODWeights

# For every s, the coefficient a(t) is at least 1 − Σ j⁻²/2.
MIN_COEFFICIENT = 1 - math.pi**2 / 12
REFERENCE_N = 8191
# This differs from the default seed, so that the errors of the reference and of a user's estimate are independent.
REFERENCE_SEED = 2**64
# A matrix product does about this many multiplications in the time of one of NumPy's operations.
PRODUCTS_PER_OPERATION = 30


def _gauss_legendre(count: int) -> tuple[Floats, Floats]:
    """Return the nodes and weights of the Gauss-Legendre rule on [−1/2, 1/2].

    They come from FLINT, because SciPy's lose four digits at a thousand nodes.
    """
    with precision(64):
        rule = np.array([[float(part) for part in arb.legendre_p_root(count, k, weight=True)] for k in range(count)])
    return rule[:, 0] / 2, rule[:, 1] / 2


def diffusion(p: Parameters) -> Integrand:
    """Return f(x) = ∫u, where −(a·u′)′ = 1, u(0) = u(1) = 0 and a(t) = 1 + Σ_j (x_j − 1/2)·j⁻²·sin(πjt).

    In terms of the moments m_p = ∫ t^p/a(t) dt, f(x) = m₂ − m₁²/m₀. This identity holds for any choice of the origin
    of t. The code measures t from the midpoint 1/2, which avoids cancellation in the difference.
    """
    # This many nodes integrate 1/a to rounding accuracy, even when x is a corner of the cube.
    nodes, weights = _gauss_legendre(3 * p.s + 64)
    j = np.arange(1, p.s + 1)[:, None]
    terms, powers = np.sin(math.pi * j * (nodes + 0.5)) / j**2, weights[:, None] * np.vander(nodes, 3, increasing=True)
    rows = chunk_rows(len(nodes))

    def function(x: Floats) -> Floats:
        moments = np.empty((len(x), 3))
        for start in range(0, len(x), rows):
            a = (x[start : start + rows] - 0.5) @ terms
            a += 1
            moments[start : start + rows] = np.reciprocal(a, out=a) @ powers
        return moments[:, 2] - moments[:, 1] ** 2 / moments[:, 0]

    operations = len(nodes) * (1 + p.s / PRODUCTS_PER_OPERATION)
    return Integrand("diffusion", p.s, function, None, operations, estimator=partial(diffusion_reference, p.s))


@cached
def diffusion_reference(s: int) -> Estimate:
    """Estimate the integral of the diffusion integrand in s dimensions with the shifted tent rule."""
    return estimate(diffusion(Parameters(s)), cbc(REFERENCE_N, s), seed=REFERENCE_SEED)


def diffusion_weights(s: int, lam: float = 0.55) -> PODWeights:
    """Return POD weights that minimise an error bound for the gallery's integrand "diffusion".

    Parameters
    ----------
    s : int
        The number of coordinates. Increasing s adds weights and leaves the earlier ones unchanged.
    lam : float, default 0.55
        The parameter λ in (1/2, 1]. The bound that the weights minimise decays like N^(−1/(2λ)).

    Returns
    -------
    PODWeights
        The weights with Γ_l = (l!)^(2/(1+λ)) and γ_j = (b_j/√ρ)^(2/(1+λ)).

    Notes
    -----
    Here ρ = 2ζ(2λ)/(2π²)^λ is the constant of the unanchored Sobolev space of smoothness 1, and b_j = j⁻²/(1 − π²/12)
    is the amplitude of term j of the diffusion coefficient, divided by a lower bound on that coefficient. The reference
    below is the source of the idea of POD weights; its function space and constants may differ from these.

    Use the weights with ``cbc(..., criterion="shift-averaged")``. For the Korobov criteria, first divide each γ_j by
    2π², because otherwise ``cbc(n, s, weights, "plain", 1)`` repeats components. The weights minimise a bound and not
    the error itself. With the shifted tent rule, they perform about as well as γ_j = j⁻².

    References
    ----------
    F. Y. Kuo, Ch. Schwab and I. H. Sloan, "Quasi-Monte Carlo finite element methods for a class of elliptic partial
    differential equations with random coefficients", SIAM J. Numer. Anal. 50, 2012.

    Examples
    --------
    >>> weights = diffusion_weights(3, lam=1)
    >>> weights.order, [round(weight, 2) for weight in weights.product]
    ((1.0, 2.0, 6.0), [13.8, 3.45, 1.53])
    """
    s, value = checked_integer("s", s, 1, MAX_S), checked_float("lam", lam)
    if not 0.5 < value <= 1:
        raise ValueError(f"lam = {short_repr(lam)} is out of range: use a number above 1/2 and at most 1.")
    power, rho = 2 / (1 + value), 2 * special.zeta(2 * value) / (2 * math.pi**2) ** value
    with precision(96):
        orders = [arb.fac_ui(size) ** power for size in range(1, s + 1)]
        # An order weight that is too large for float64 is stored as an integer.
        order = [float(weight) if weight < 1e308 else int(weight.mid().fmpq()) for weight in orders]
    return PODWeights(order, (np.arange(1.0, s + 1) ** -2 / (MIN_COEFFICIENT * math.sqrt(rho))) ** power)
