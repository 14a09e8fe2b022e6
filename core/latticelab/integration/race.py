"""A fair race: every method randomised and repeated, and its root mean square error set against its evaluations."""

import math
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from latticelab.error import CRITERIA, fitted_slope
from latticelab.exact import prime_at_most
from latticelab.integration.curves import FIRST_M, MAX_M, METHODS
from latticelab.integration.evaluation import Evaluator, Function, integrand_in
from latticelab.integration.integrands import Integrand
from latticelab.integration.means import Mean, evaluation_seconds, evaluations, mean_seconds, random_mean, sobol_mean
from latticelab.integration.shifts import (
    MAX_SHIFTS,
    Replicas,
    checked_seed,
    random_shifts,
    root_mean_square,
    shifted_means,
)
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
    smoothness,
    whole,
)
from latticelab.weights import Weights, weights_or_default


class Heat(NamedTuple):
    """A method's independent runs at one size."""

    evaluations: int  # of one run
    runs: Replicas


def _lattice_m(method: str, m: int, s: int) -> int:
    return m - s if method == "symmetrized" else m


def affordable(method: str, m: int, s: int) -> bool:
    """Whether 2^m evaluations leave a lattice of three points or more."""
    return _lattice_m(method, m, s) >= 2


def lattice_heat(
    integrand: Integrand, lattice: Lattice, rule: str, runs: int, seed: int | np.random.Generator | None
) -> Heat:
    """Run a rule under random shifts, on as many of the lattice's coordinates as the integrand has."""
    used, shifts = lattice.restrict(s=integrand.s), random_shifts(runs, integrand.s, seed)
    return Heat(used.count(rule), shifted_means(Evaluator(integrand), used, rule, shifts))


def heat(
    integrand: Integrand,
    method: str,
    m: int,
    weights: Weights | None,
    alpha: float,
    runs: int,
    seed: int | None,
    criterion: str = "bound",
) -> Heat:
    """With at most 2^m evaluations a run. Each size draws afresh, so that the errors along a curve are independent."""
    generator, s = np.random.default_rng(None if seed is None else [seed, m]), integrand.s
    if method in RULES:
        n = prime_at_most(2 ** _lattice_m(method, m, s))
        search = partial(kept_cbc, n, s, weights, method, alpha, criterion=criterion)
        with prepaid(first_step(search) + evaluation_seconds(integrand, runs * evaluations(integrand, n, method))):
            with portion(0, 0.1):
                lattice = search()
            with portion(0.1, 1):
                return lattice_heat(integrand, lattice, method, runs, generator)

    def run(_: int) -> Mean:
        if method == "monte-carlo":
            return random_mean(integrand, m, generator)
        return sobol_mean(integrand, m, 2 if method == "sobol2" else 1, generator)

    with prepaid(runs * mean_seconds(integrand, 2**m, method, scrambled=True)):
        means, floors = zip(*each(run, range(runs)), strict=True)
    return Heat(2**m, Replicas(np.array(means), max(floors)))


@dataclass(frozen=True, eq=False)
class RmsCurve:
    """A randomised method's errors against its cost, as `rms_errors` returns them.

    Attributes
    ----------
    evaluations : ndarray of int
        The cost of one run, at each size.
    errors : ndarray
        The root mean square error of one run.
    low, high : ndarray
        Two standard errors of that figure below and above it.
    floor : ndarray
        At or below this, an error is rounding, or the doubt in the integral.
    slope : float or None
        Of the log-log fit to the errors above the floor.
    """

    evaluations: Ints
    errors: Floats
    low: Floats
    high: Floats
    floor: Floats

    @property
    def slope(self) -> float | None:
        """Of the log-log fit to the errors above the floor; None if they are fewer than three."""
        return fitted_slope(self.evaluations, self.errors, self.floor)


def _deviations(means: Floats, exact: float | None) -> Floats:
    """Every method is unbiased, so the runs' own spread estimates their error where the integral is unknown."""
    if exact is not None:
        return means - exact
    from_first = means - means[0]
    return (from_first - from_first.mean()) * math.sqrt(len(means) / (len(means) - 1))


def rms_curve(heats: list[Heat], integrand: Integrand) -> RmsCurve:
    """Sum up the runs at each size, against the exact integral if the integrand has one."""
    deviations = np.column_stack([_deviations(runs.means, integrand.exact) for _, runs in heats])
    errors = root_mean_square(deviations)
    squares = np.divide(deviations, errors, out=np.zeros_like(deviations), where=errors > 0) ** 2
    # The root halves the mean square's relative error, so this is two standard errors of log(errors).
    factor = np.exp(squares.std(axis=0, ddof=1) / math.sqrt(len(squares)))
    floor = np.array([runs.floor for _, runs in heats]) + integrand.doubt
    return RmsCurve(np.array([count for count, _ in heats]), errors, errors / factor, errors * factor, floor)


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
    """A randomised method's root mean square error on f over `runs` runs, at 2^6 to 2^m evaluations a run.

    Parameters
    ----------
    f : callable or str
        Maps a (count, s) array to `count` real numbers, or is a formula.
    s : int
        The number of coordinates.
    method : {"tent", "plain", "symmetrized", "sobol2", "sobol", "monte-carlo"}
        A rule is shifted, at the largest prime N that it can afford, so the symmetrized rule starts at 2^(s+2)
        evaluations. Sobol' points are of order 2 or 1, and scrambled.
    exact : float, optional
        The integral. Unless it is given or f carries it, the runs' standard deviation stands for their error.
    m : int, default 12
        From 6 to 24.
    weights : Weights, optional
        For `cbc`, which builds a rule's vectors. The default is γ_j = j⁻².
    alpha : float, default 2
        The smoothness, for `cbc`.
    runs : int, default 16
        Independent runs at each size, at least 4.
    seed : int or None, default 0
        None draws afresh.
    progress : callable, optional
        Called with the fraction done. An exception raised in it cancels the work.
    criterion : {"bound", "shift-averaged"}
        What `cbc` minimises.

    Returns
    -------
    RmsCurve
        With `.evaluations`, `.errors`, the band `.low` to `.high`, `.floor` and `.slope`.

    Notes
    -----
    An error is √((1/R)·Σ_r (Q_r(f) − I(f))²) over the R runs. Scrambled points have rare large errors, which a few
    runs tend to miss, so their curves can lie too low. Without `exact`, so does any curve whose runs all miss a peak.

    References
    ----------
    R. Cranley and T. N. L. Patterson, "Randomization of number theoretic methods for multiple integration",
    SIAM J. Numer. Anal. 13, 904-914, 1976.

    Examples
    --------
    >>> round(rms_errors("exp(x1*x2)", s=2, method="monte-carlo").slope, 1)
    -0.5
    """
    integrand, method = integrand_in(f, s, exact), one_of("method", method, METHODS)
    m, runs, seed = whole("m", m, FIRST_M, MAX_M), whole("runs", runs, 4, MAX_SHIFTS), checked_seed(seed)
    chosen, alpha = weights_or_default(weights, integrand.s), smoothness(alpha)
    if not (sizes := [size for size in range(FIRST_M, m + 1) if affordable(method, size, integrand.s)]):
        raise ValueError(f"m = {m} is too small for 2^{integrand.s} reflections: raise it, or use the tent rule.")
    criterion = one_of("criterion", criterion, CRITERIA)
    with listening(progress):
        heats = each(lambda size: heat(integrand, method, size, chosen, alpha, runs, seed, criterion), sizes)
        return rms_curve(heats, integrand)
