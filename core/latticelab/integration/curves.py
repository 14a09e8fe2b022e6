"""Integration error against N."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from latticelab.error import CRITERIA, fitted_slope
from latticelab.exact import prime_at_most
from latticelab.integration.evaluation import integrand_in, integrand_on
from latticelab.integration.integrands import Integrand
from latticelab.integration.means import Mean, lattice_mean, mean_seconds, random_mean, sobol_mean
from latticelab.lattice import Lattice
from latticelab.search import kept_cbc
from latticelab.support import (
    RULES,
    Floats,
    Ints,
    Progress,
    each,
    first_step,
    listening,
    one_of,
    portion,
    prepaid,
    rule_name,
    smoothness,
    whole,
)
from latticelab.weights import Weights, weights_or_default

METHODS = (*RULES, "sobol2", "sobol", "monte-carlo")
FIRST_M = 6
MAX_M = 24
# The stand-in for an unknown integral has 2^this times the points of the largest rule.
REFERENCE_EXTRA_M = 4


class Measurement(NamedTuple):
    """The result of one run with n points."""

    n: int
    mean: Mean


def measure(
    integrand: Integrand,
    method: str,
    m: int,
    weights: Weights | None,
    alpha: float,
    seed: int = 0,
    criterion: str = "bound",
) -> Measurement:
    """With 2^m points or, for a lattice rule, with CBC's lattice for the prime just below."""
    if method in RULES:
        n = prime_at_most(2**m)
        search = partial(kept_cbc, n, integrand.s, weights, method, alpha, criterion=criterion)
        with prepaid(first_step(search) + mean_seconds(integrand, n, method)):
            with portion(0, 0.5):
                lattice = search()
            with portion(0.5, 1):
                return Measurement(n, lattice_mean(integrand, lattice, method))
    if method == "monte-carlo":
        # Each size has its own sample, so that the errors along a curve are independent.
        return Measurement(2**m, random_mean(integrand, m, np.random.default_rng([seed, m])))
    return Measurement(2**m, sobol_mean(integrand, m, 2 if method == "sobol2" else 1))


def reference(integrand: Integrand, last_m: int) -> Mean:
    """The exact integral, or a much finer order-2 Sobol' rule whose floor is its distance from one half as fine."""
    if integrand.exact is not None:
        return Mean(integrand.exact, integrand.doubt)
    sizes = [last_m + REFERENCE_EXTRA_M - less for less in (0, 1)]
    with prepaid(sum(mean_seconds(integrand, 2**m, "sobol2") for m in sizes)):
        fine, coarse = each(lambda m: sobol_mean(integrand, m, 2), sizes)
    return Mean(fine.value, fine.floor + abs(fine.value - coarse.value))


@dataclass(frozen=True, eq=False)
class ErrorCurve:
    """A method's errors against N, as `integration_errors` returns them.

    Attributes
    ----------
    n : ndarray of int
        The sizes.
    errors : ndarray
        The absolute error at each.
    floor : ndarray
        At or below this, an error is rounding, or the doubt in the integral.
    integral : float
        The exact integral, or its stand-in.
    slope : float or None
        Of the log-log fit to the errors above the floor.
    """

    n: Ints
    errors: Floats
    floor: Floats
    integral: float

    @property
    def slope(self) -> float | None:
        """Of the log-log fit to the errors above the floor; None if they are fewer than three."""
        return fitted_slope(self.n, self.errors, self.floor)


def error_curve(measurements: list[Measurement], truth: Mean) -> ErrorCurve:
    """Set the runs against the integral, as `reference` gives it."""
    return ErrorCurve(
        np.array([n for n, _ in measurements], dtype=np.int64),
        np.array([abs(mean.value - truth.value) for _, mean in measurements]),
        np.array([mean.floor + truth.floor for _, mean in measurements]),
        truth.value,
    )


def integrate(
    f: Callable[[Floats], Floats] | str, lattice: Lattice, rule: str = "tent", progress: Progress | None = None
) -> float:
    """The integral of f over the unit cube by an unshifted lattice rule.

    Parameters
    ----------
    f : callable or str
        Maps a (count, s) array to `count` real numbers, or is a formula.
    lattice : Lattice
        Its first coordinates are used, if f has fewer.
    rule : {"tent", "plain", "symmetrized"}
        The transform of the points. The symmetrized rule takes 2^s·N evaluations.
    progress : callable, optional
        Called with the fraction done. An exception raised in it cancels the work.

    Returns
    -------
    float
        The mean of f over ``lattice.points(rule)``.

    Notes
    -----
    The plain rule is (1/N)·Σ_i f({i·z/N}). The tent rule first maps each coordinate to 1 − |2x − 1|, and the
    symmetrized rule averages over the reflections of x_j to 1 − x_j. f gets at most 2^18 numbers at a time, and its
    values are summed exactly.

    The origin is always a point, so f must be finite there, and the result has no error bar. `estimate` has neither
    drawback.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572.

    Examples
    --------
    >>> round(integrate("x2*exp(x1*x2)/(e-2)", Lattice(987, [1, 610]), rule="symmetrized") - 1, 12)
    1.234128e-06
    """
    integrand = integrand_on(f, lattice)
    with listening(progress):
        return lattice_mean(integrand, lattice.restrict(s=integrand.s), rule_name(rule)).value


def integration_errors(
    f: Callable[[Floats], Floats] | str,
    s: int,
    method: str = "tent",
    exact: float | None = None,
    m: int = 14,
    weights: Weights | None = None,
    alpha: float = 2,
    seed: int = 0,
    progress: Progress | None = None,
    *,
    criterion: str = "bound",
) -> ErrorCurve:
    """The absolute errors of a method on f, from one run at each N from 2^6 to 2^m.

    Parameters
    ----------
    f : callable or str
        Maps a (count, s) array to `count` real numbers, or is a formula.
    s : int
        The number of coordinates.
    method : {"tent", "plain", "symmetrized", "sobol2", "sobol", "monte-carlo"}
        A rule is unshifted, at the prime below each power of two. Sobol' points are of order 2 or 1, unscrambled.
    exact : float, optional
        The integral. Unless it is given or f carries it, order-2 Sobol' points, 2^(m+4) of them, stand in for it.
    m : int, default 14
        From 6 to 24.
    weights : Weights, optional
        For `cbc`, which builds a rule's vectors. The default is γ_j = j⁻².
    alpha : float, default 2
        The smoothness, for `cbc`.
    seed : int, default 0
        For Monte Carlo alone.
    progress : callable, optional
        Called with the fraction done. An exception raised in it cancels the work.
    criterion : {"bound", "shift-averaged"}
        What `cbc` minimises.

    Returns
    -------
    ErrorCurve
        With `.n`, `.errors`, `.floor`, `.integral` and `.slope`.

    Notes
    -----
    An error is |Q_N(f) − I(f)|. One run may be lucky, so a slope over few sizes is rough, and N does not count the
    symmetrized rule's reflections. `rms_errors` compares methods fairly. f must be finite at the origin.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572,
    Section 5.

    Examples
    --------
    >>> round(integration_errors(lambda x: x.prod(axis=1) ** 2, s=2, method="symmetrized", exact=1/9).slope)
    -2
    """
    integrand = integrand_in(f, s, exact)
    method, m, seed = one_of("method", method, METHODS), whole("m", m, FIRST_M, MAX_M), whole("seed", seed, 0, 2**32)
    chosen, alpha, sizes = weights_or_default(weights, integrand.s), smoothness(alpha), range(FIRST_M, m + 1)
    criterion, share = one_of("criterion", criterion, CRITERIA), 0.25 if integrand.exact is None else 1.0
    with listening(progress):
        with portion(0, share):
            measurements = each(lambda size: measure(integrand, method, size, chosen, alpha, seed, criterion), sizes)
        with portion(share, 1):
            return error_curve(measurements, reference(integrand, m))
