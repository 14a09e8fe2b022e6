"""Compare randomized methods by their root mean square (RMS) error at equal numbers of evaluations.

Lattice rules are randomly shifted and Sobol' points are scrambled, so every method is unbiased and can be repeated
independently. See "Comparing methods" in docs/integration.md.

A run is one approximation of the integral. The floor is the level below which errors are too small to be measured
reliably.
"""

import math
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from latticelab.error import CRITERIA, fitted_slope
from latticelab.exact import prime_at_most
from latticelab.integration.curves import FIRST_M, MAX_M, METHODS, searched_lattice
from latticelab.integration.estimates import Replicas, root_mean_square
from latticelab.integration.evaluation import Evaluator, Function, integrand_for_dimension
from latticelab.integration.integrands import Integrand
from latticelab.integration.means import evaluation_count, evaluation_seconds, mean_seconds, sample_mean
from latticelab.integration.shifts import MAX_SHIFTS, checked_seed, random_shifts, shifted_means
from latticelab.lattice import Lattice
from latticelab.rules import RULES
from latticelab.search import cached_cbc
from latticelab.support import (
    Floats,
    Ints,
    Progress,
    announce_total_cost,
    checked_alpha,
    checked_choice,
    checked_integer,
    map_with_progress,
    progress_listener,
)
from latticelab.weights import Weights, weights_or_default


class RepeatedRuns(NamedTuple):
    """The results of several independent runs of one method at one size."""

    evaluations: int  # the number of evaluations in one run
    runs: Replicas


def _log2_lattice_size(method: str, m: int, s: int) -> int:
    """Return log₂ of the largest N for which the method takes at most 2^m evaluations."""
    return m - RULES[method].doublings(s) if method in RULES else m


def has_enough_evaluations(method: str, m: int, s: int) -> bool:
    """Return whether 2^m evaluations are enough for the method. A lattice rule needs at least N = 3."""
    return _log2_lattice_size(method, m, s) >= 2


def repeated_lattice_runs(
    integrand: Integrand, lattice: Lattice, rule: str, runs: int, seed: int | np.random.Generator | None
) -> RepeatedRuns:
    """Run a lattice rule under `runs` random shifts, using as many coordinates as the integrand has."""
    used, shifts = lattice.restrict(s=integrand.s), random_shifts(runs, integrand.s, seed)
    return RepeatedRuns(used.count(rule), shifted_means(Evaluator(integrand), used, rule, shifts))


def repeated_runs(
    integrand: Integrand,
    method: str,
    m: int,
    weights: Weights | None,
    alpha: float,
    runs: int,
    seed: int | None,
    criterion: str = "bound",
) -> RepeatedRuns:
    """Run a randomized method `runs` times, with at most 2^m evaluations in each run.

    The random numbers depend on m as well as on the seed, so that the errors along a curve are independent.
    """
    generator, s = np.random.default_rng(None if seed is None else [seed, m]), integrand.s
    if method in RULES:
        n = prime_at_most(2 ** _log2_lattice_size(method, m, s))
        search = partial(cached_cbc, n, s, weights, method, alpha, criterion=criterion)
        seconds = evaluation_seconds(integrand, runs * evaluation_count(integrand, n, method))
        with searched_lattice(search, 0.1, seconds) as lattice:
            return repeated_lattice_runs(integrand, lattice, method, runs, generator)
    with announce_total_cost(runs * mean_seconds(integrand, 2**m, method, scrambled=True)):
        means = map_with_progress(lambda _: sample_mean(integrand, method, m, generator), range(runs))
    return RepeatedRuns(2**m, Replicas(np.array([mean.value for mean in means]), max(mean.floor for mean in means)))


@dataclass(frozen=True, eq=False)
class RmsCurve:
    """The errors of one randomized method against its cost, as returned by `rms_errors`.

    Attributes
    ----------
    evaluations : ndarray of int
        The number of evaluations in one run, for each size.
    errors : ndarray
        The root mean square error of one run, for each size.
    low, high : ndarray
        A band that extends two standard errors below and above `errors`, on a logarithmic scale.
    floor : ndarray
        The smallest error that can be resolved. An error at or below it may be due to rounding, or to the uncertainty
        of the exact integral.
    slope : float or None
        The slope of the line fitted to the errors above the floor, on log-log axes.
    """

    evaluations: Ints
    errors: Floats
    low: Floats
    high: Floats
    floor: Floats

    @property
    def slope(self) -> float | None:
        """The slope of the log-log fit to the errors above the floor, or None if there are fewer than three."""
        return fitted_slope(self.evaluations, self.errors, self.floor)


def _deviations(means: Floats, exact: float | None) -> Floats:
    """Return the error of each run, or its deviation from the mean of the runs if the integral is unknown.

    The deviations are scaled so that their root mean square is the sample standard deviation. Every method is unbiased,
    so that standard deviation estimates the RMS error.
    """
    if exact is not None:
        return means - exact
    from_first = means - means[0]
    return (from_first - from_first.mean()) * math.sqrt(len(means) / (len(means) - 1))


def rms_curve(by_size: list[RepeatedRuns], integrand: Integrand) -> RmsCurve:
    """Return the RMS error of the runs at each size, measured against the exact integral if it is known."""
    deviations = np.column_stack([_deviations(runs.means, integrand.exact) for _, runs in by_size])
    errors = root_mean_square(deviations)
    squares = np.divide(deviations, errors, out=np.zeros_like(deviations), where=errors > 0) ** 2
    # The exponent is the relative standard error of the mean square. Taking the square root halves a relative error,
    # so the exponent is also two standard errors of log(errors).
    factor = np.exp(squares.std(axis=0, ddof=1) / math.sqrt(len(squares)))
    floor = np.array([runs.floor for _, runs in by_size]) + integrand.doubt
    return RmsCurve(np.array([count for count, _ in by_size]), errors, errors / factor, errors * factor, floor)


def rms_errors(
    f: Function,
    s: int,
    method: str = "tent",
    exact: float | None = None,
    m: int = 12,
    weights: Weights | None = None,
    alpha: float = 2,
    runs: int = 16,
    seed: int | None = 0,
    progress: Progress | None = None,
    *,
    criterion: str = "bound",
) -> RmsCurve:
    """Measure the root mean square error of a randomized method on f, at 2^6 to 2^m evaluations per run.

    Parameters
    ----------
    f : callable or str
        The integrand: a function that maps a (count, s) array of points to `count` real numbers, or a formula.
    s : int
        The number of coordinates.
    method : {"tent", "plain", "symmetrized", "sobol2", "sobol", "monte-carlo"}
        A lattice rule is randomly shifted, and uses the largest prime N that fits the number of evaluations. The
        symmetrized rule therefore needs at least 2^(s+2) evaluations. "sobol2" and "sobol" are scrambled Sobol' points
        of order 2 and 1.
    exact : float, optional
        The integral. If it is not given and f has no `.exact`, the standard deviation of the runs is used as the error.
    m : int, default 12
        The largest runs take at most 2^m evaluations each. m can be from 6 to 24.
    weights : Weights, optional
        The weights with which `cbc` constructs the generating vectors. The default is γ_j = j⁻².
    alpha : float, default 2
        The smoothness with which `cbc` constructs the generating vectors.
    runs : int, default 16
        The number of independent runs at each size, at least 4.
    seed : int or None, default 0
        The seed of the randomization. With None, every call uses different random numbers.
    progress : callable, optional
        Called with the fraction of the work that is done. Raise an exception in it to cancel the work.
    criterion : {"bound", "shift-averaged"}
        The quantity that `cbc` minimises.

    Returns
    -------
    RmsCurve
        The errors, with `.evaluations`, `.errors`, the band from `.low` to `.high`, `.floor` and `.slope`.

    Notes
    -----
    Each error is √((1/R)·Σ_r (Q_r(f) − I(f))²), taken over the R runs. Scrambled points occasionally give a large
    error. A few runs tend to miss these cases, so the curve can underestimate the true RMS error. Without `exact`, the
    error of any method is also underestimated if all its runs miss a peak of f.

    References
    ----------
    R. Cranley and T. N. L. Patterson, "Randomization of number theoretic methods for multiple integration",
    SIAM J. Numer. Anal. 13, 904-914, 1976.

    Examples
    --------
    >>> round(rms_errors("exp(x1*x2)", s=2, method="monte-carlo").slope, 1)
    -0.5
    """
    integrand, method = integrand_for_dimension(f, s, exact), checked_choice("method", method, METHODS)
    m = checked_integer("m", m, FIRST_M, MAX_M)
    runs = checked_integer("runs", runs, 4, MAX_SHIFTS)
    seed = checked_seed(seed)
    chosen, alpha = weights_or_default(weights, integrand.s), checked_alpha(alpha)
    if not (sizes := [size for size in range(FIRST_M, m + 1) if has_enough_evaluations(method, size, integrand.s)]):
        raise ValueError(f"m = {m} is too small for 2^{integrand.s} reflections: increase m, or use the tent rule.")
    criterion = checked_choice("criterion", criterion, CRITERIA)
    with progress_listener(progress):
        by_size = map_with_progress(
            lambda size: repeated_runs(integrand, method, size, chosen, alpha, runs, seed, criterion), sizes
        )
        return rms_curve(by_size, integrand)
