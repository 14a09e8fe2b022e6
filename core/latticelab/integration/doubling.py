"""An embedded vector that is searched for only as far as it is used, and integration to a tolerance with it."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from latticelab.integration.evaluation import Evaluator, Function, integrand_in
from latticelab.integration.means import MAX_EVALUATIONS
from latticelab.integration.shifts import (
    Estimate,
    RandomShifts,
    Replicas,
    checked_level,
    checked_seed,
    random_shifts,
    shifted_means,
    warn_of_one_value,
)
from latticelab.lattice import Lattice
from latticelab.search import extend_embedded, kept_cbc
from latticelab.support import Progress, finite, listening, portion, report, shown, whole
from latticelab.weights import Weights, weights_or_default

# Fixed, so that a point does not depend on how many were asked for. Shorter steps leave the search too little choice.
STAGES = (2**12, 2**16, 2**20, 2**24)
FIRST_N = 2**7
# On a step function all shifts often give the same mean by chance, but seldom at this many sizes in a row.
AGREEMENTS = 4
DEFAULT_TOLERANCE = 1e-6


def embedded_lattice(n: int, s: int, weights: Weights) -> Lattice:
    """The tent rule's lattice at a power of two. It holds those of all smaller powers."""
    lattice = kept_cbc(STAGES[0], s, weights, "tent", 2, embedded=True)
    for stage in STAGES[1:]:
        if lattice.n < n:
            lattice = extend_embedded(lattice, stage, weights)
    return lattice.restrict(n)


def _doubled(evaluator: Evaluator, finer: Lattice, shifts: RandomShifts, coarse: Replicas) -> Replicas:
    """The new points are the old ones moved by z/N."""
    moved = replace(shifts, step=np.array(finer.z) / finer.n)
    new = shifted_means(evaluator, finer.restrict(finer.n // 2), "tent", moved)
    return Replicas(coarse.means / 2 + new.means / 2, coarse.floor / 2 + new.floor / 2)


class _Standing(NamedTuple):
    """How an estimate stands against the tolerances. Each field has an entry for each output."""

    width: Any  # half the interval's
    allowed: Any
    is_met: Any
    shifts_agree: Any  # to within rounding
    is_rounding: Any  # rounding alone is more than is allowed, and more points would not help


class _Goal(NamedTuple):
    tolerance: float
    relative: float
    level: float

    def standing(self, result: Estimate) -> _Standing:
        margin, floor = result._margin(self.level), result._replicas.floor
        width = np.maximum(np.real(margin), np.imag(margin))
        allowed = np.maximum(self.tolerance, self.relative * np.abs(result.value))
        # A share of 0 allows nothing, but a mean of zeros has no rounding either.
        is_met, agree = (width <= allowed) | (result.saw_one_value & (result.value == 0)), width <= 2 * floor
        return _Standing(width, allowed, is_met, agree, agree & (floor >= allowed))


def _goal(tolerance: float | None, relative: float, level: float) -> _Goal:
    if tolerance is None:
        tolerance = 0.0 if finite("relative", relative) else DEFAULT_TOLERANCE
    for name, value in (("tolerance", tolerance), ("relative", relative)):
        if finite(name, value) < 0:
            raise ValueError(f"{name} = {shown(value)} is negative: use a number like 1e-6.")
    if not tolerance and not relative:
        raise ValueError("tolerance = 0 cannot be met: use a number like 1e-6, or give a relative one.")
    return _Goal(float(tolerance), float(relative), checked_level(level))


def _shortfall(result: Estimate, goal: _Goal, evaluator: Evaluator) -> str:
    """Say by how much the tolerance was missed, and what would help."""
    width, allowed, is_met, _, is_rounding = map(np.ravel, goal.standing(result))
    worst = np.argmax(np.where(is_met, -math.inf, width))
    if not goal.tolerance and np.abs(np.ravel(result.value)[worst]) <= width[worst]:
        remedy = "The integral may be 0, which no relative tolerance can show: give an absolute one too."
    elif np.all(is_met | is_rounding):
        remedy = f"That is {evaluator.number_type.__name__}'s rounding of f, so loosen the tolerance"
        remedy += "." if evaluator.number_type is np.float64 else ", or compute f in float64."
    else:
        remedy = "Loosen it, or use fit_weights"
        remedy += ", or raise max_evaluations." if result.lattice.n < STAGES[-1] else "."
    return (
        f"The tolerance {allowed[worst]:.3g} was not met: after {result.evaluations:,} evaluations the interval is "
        f"still +/-{width[worst]:.3g}. {remedy}"
    )


@contextmanager
def _handing_over(results: list[Estimate]) -> Iterator[None]:
    """Let an exception go on with the last of the results, so that stopping a long run loses little."""
    try:
        yield
    except BaseException as stop:
        best = replace(results[-1], converged=False) if results else None
        with suppress(AttributeError):  # an exception may be frozen
            setattr(stop, "estimate", best)  # noqa: B010
        if best and isinstance(stop, KeyboardInterrupt):
            stop.add_note(
                f"integrate_to had reached {best!r}. It is this exception's .estimate; at a prompt or in a notebook, "
                "that is sys.last_value.estimate."
            )
        raise


def integrate_to(
    f: Function,
    s: int,
    tolerance: float | None = None,
    weights: Weights | None = None,
    seed: int | None = 0,
    *,
    relative: float = 0.0,
    level: float = 0.95,
    shifts: int = 16,
    max_evaluations: int = 2**24,
    progress: Progress | None = None,
) -> Estimate:
    """The integral of f over the unit cube to a tolerance, by the shifted tent rule with N doubled from 128.

    Parameters
    ----------
    f : callable or str
        Maps a (count, s) array to `count` real or complex numbers or arrays, or is a formula.
    s : int
        The number of coordinates.
    tolerance : float, optional
        A half-width of the interval that suffices. The default is 1e-6, or none at all if `relative` is given.
    weights : Weights, optional
        For the search for the vector. The default is γ_j = j⁻², and those of `fit_weights` often save doublings.
    seed : int or None, default 0
        None draws fresh shifts.
    relative : float, default 0
        A half-width within this share of |value| suffices. An integral that may be 0 needs a `tolerance` too.
    level : float, default 0.95
        The interval's confidence level.
    shifts : int, default 16
        How many random shifts.
    max_evaluations : int, default 2^24
        The most evaluations of f to spend.
    progress : callable, optional
        Called with a rising guess at the fraction done. An exception raised in it cancels the work.

    Returns
    -------
    Estimate
        With `.value`, `.interval(level)`, `.evaluations` and `.converged`.

    Raises
    ------
    KeyboardInterrupt
        Ctrl-C stops it as usual. The exception's `.estimate` is the result at the last whole N, or None before the
        first. So it is for an exception from f or `progress`.

    Warns
    -----
    RuntimeWarning
        With `.converged` False and the best estimate: if `max_evaluations`, N = 2^24 or the rounding of f's values
        stops it first, or if f showed one value only, as a constant cannot be told from a rare event.
    UserWarning
        If just some of f's outputs showed one value only. They count as constants.

    Notes
    -----
    It stops when the half-width of `estimate`'s interval is at most max(tolerance, relative·|value|), for every output
    and both parts of a complex one. The lattices are embedded, so a doubling keeps every evaluation. Shifts that all
    give the same mean are believed only at the fourth N in a row.

    The promise is the interval's: it fails in about 1 − `level` of the runs, more often if f is unbounded, and always
    if the integral lies in a peak that every point missed.

    References
    ----------
    R. Cranley and T. N. L. Patterson, "Randomization of number theoretic methods for multiple integration",
    SIAM J. Numer. Anal. 13, 904-914, 1976.

    Examples
    --------
    >>> result = integrate_to("x2*exp(x1*x2)/(e-2)", s=2, tolerance=1e-7)
    >>> round(result.value, 6), result.converged
    (1.0, True)
    """
    integrand, goal = integrand_in(f, s), _goal(tolerance, relative, level)
    s, chosen = integrand.s, weights_or_default(weights, integrand.s)
    deltas, evaluator = random_shifts(shifts, s, checked_seed(seed)), Evaluator(integrand, arrays=True)
    budget = whole("max_evaluations", max_evaluations, FIRST_N * deltas.count, MAX_EVALUATIONS)
    last_n = min(1 << (budget // deltas.count).bit_length() - 1, STAGES[-1])
    n, needed_n, done, results = FIRST_N, float(last_n), 0.0, list[Estimate]()
    agreements: Any = 0
    with listening(progress), _handing_over(results):
        while True:
            start, done = done, max(done, n / needed_n)
            with portion(start, start):
                lattice = embedded_lattice(n, s, chosen)
            with portion(start, done):
                if results:
                    replicas = _doubled(evaluator, lattice, deltas, results[-1]._replicas)
                else:
                    replicas = shifted_means(evaluator, lattice, "tent", deltas)
            results[:] = [result := Estimate._of(replicas, lattice, "tent", evaluator)]
            width, allowed, is_met, shifts_agree, is_rounding = goal.standing(result)
            agreements = np.where(shifts_agree, agreements + 1, 0)
            is_believed = np.all(~shifts_agree | (agreements >= AGREEMENTS))
            if n == last_n or (is_believed and np.all(is_met | is_rounding)):
                break
            with np.errstate(divide="ignore", over="ignore"):  # the guess is for errors that fall like 1/N
                excess = float(np.max(np.where(is_met, 1, width / allowed)))
            n, needed_n = 2 * n, min(last_n, 2 * n * max(excess, 2))
        report(1.0)
    warn_of_one_value(result, integrand)
    if np.all(result.saw_one_value) and not integrand.is_constant:
        return replace(result, converged=False)
    if not np.all(is_met):
        cause = _shortfall(result, goal, evaluator)
    elif is_believed or integrand.is_constant:
        return result
    else:
        cause = (
            f"The tolerance is not confirmed: after {result.evaluations:,} evaluations all shifts give the same mean, "
            "which on a step function may be chance. Raise max_evaluations."
        )
    warnings.warn(cause, RuntimeWarning, stacklevel=2)
    return replace(result, converged=False)
