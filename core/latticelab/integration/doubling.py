"""An embedded vector that is searched for only as far as it is used, and integration to a tolerance with it."""

import math
import warnings
from typing import Any

import numpy as np

from latticelab.exact import on_grid
from latticelab.integration.evaluation import Function, integrand_in
from latticelab.integration.integrands import Integrand
from latticelab.integration.means import MAX_EVALUATIONS
from latticelab.integration.shifts import Estimate, Replicas, checked_level, checked_seed, random_shifts, shifted_means
from latticelab.lattice import Lattice
from latticelab.search import extend_embedded, kept_cbc
from latticelab.support import Floats, Progress, finite, listening, portion, report, shown, whole
from latticelab.weights import Weights, weights_or_default

# Fixed, so that a point does not depend on how many were asked for. Shorter steps leave the search too little choice.
STAGES = (2**12, 2**16, 2**20, 2**24)
FIRST_N = 2**7
# On a step function all shifts often give the same mean by chance, but seldom at this many sizes in a row.
AGREEMENTS = 4


def embedded_lattice(n: int, s: int, weights: Weights) -> Lattice:
    """The tent rule's lattice at a power of two. It holds those of all smaller powers."""
    lattice = kept_cbc(STAGES[0], s, weights, "tent", 2, embedded=True)
    for stage in STAGES[1:]:
        if lattice.n < n:
            lattice = extend_embedded(lattice, stage, weights)
    return lattice.restrict(n)


def _doubled(integrand: Integrand, finer: Lattice, shifts: Floats, coarse: Replicas) -> Replicas:
    """The new points are the old ones moved by z/N, which adds to a shift on the grid without rounding."""
    moved = (on_grid(shifts) + np.array(finer.z) / finer.n) % 1
    new = shifted_means(integrand, finer.restrict(finer.n // 2), "tent", moved)
    if new.means.shape != coarse.means.shape:
        raise ValueError(f"The integrand's value changed its shape, to {new.means.shape[1:]}.")
    return Replicas(coarse.means / 2 + new.means / 2, coarse.floor / 2 + new.floor / 2)


def _tolerances(tolerance: float, relative: float) -> tuple[float, float]:
    for name, value in (("tolerance", tolerance), ("relative", relative)):
        if finite(name, value) < 0:
            raise ValueError(f"{name} = {shown(value)} is negative: use a number like 1e-6.")
    if not tolerance and not relative:
        raise ValueError("tolerance = 0 cannot be met: use a number like 1e-6, or give a relative one.")
    return float(tolerance), float(relative)


def _half_width(result: Estimate, level: float) -> Any:
    margin = result._margin(level)
    return np.maximum(np.real(margin), np.imag(margin))


def integrate_to(
    f: Function,
    s: int,
    tolerance: float = 1e-6,
    weights: Weights | None = None,
    seed: int | None = 0,
    *,
    relative: float = 0.0,
    level: float = 0.95,
    shifts: int = 16,
    max_evaluations: int = 2**24,
    progress: Progress | None = None,
) -> Estimate:
    """`estimate` with the tent rule, doubling N from 128 until the interval is the value ± `tolerance` or narrower.

    Each doubling keeps every evaluation. If `max_evaluations`, N = 2^24 or float64's rounding stops it first, it
    warns, and returns its best estimate with `.converged` False.

    Parameters
    ----------
    weights : default γ_j = j⁻². Those of `fit_weights` often save doublings.
    relative : a half-width within this share of |value| suffices too. Every output, and both parts of a complex one,
        must meet one of the two.
    level : the interval's.
    progress : called with a rising guess at the fraction done; an exception raised in it cancels the work.

    Examples
    --------
    >>> result = integrate_to("x2*exp(x1*x2)/(e-2)", s=2, tolerance=1e-7)
    >>> round(result.value, 6), result.converged
    (1.0, True)
    """
    integrand, level = integrand_in(f, s), checked_level(level)
    tolerance, relative = _tolerances(tolerance, relative)
    s, chosen = integrand.s, weights_or_default(weights, integrand.s)
    deltas = random_shifts(shifts, s, checked_seed(seed))
    budget = whole("max_evaluations", max_evaluations, FIRST_N * len(deltas), MAX_EVALUATIONS)
    last_n = min(1 << (budget // len(deltas)).bit_length() - 1, STAGES[-1])
    n, needed_n, done, replicas = FIRST_N, float(last_n), 0.0, None
    agreements: Any = 0
    with listening(progress):
        while True:
            start, done = done, max(done, n / needed_n)
            with portion(start, start):
                lattice = embedded_lattice(n, s, chosen)
            with portion(start, done):
                if replicas is None:
                    replicas = shifted_means(integrand, lattice, "tent", deltas)
                else:
                    replicas = _doubled(integrand, lattice, deltas, replicas)
            result = Estimate._of(replicas, lattice, "tent")
            width, allowed = _half_width(result, level), np.maximum(tolerance, relative * np.abs(result.value))
            is_met, shifts_agree = width <= allowed, width <= 2 * replicas.floor
            is_rounding, agreements = shifts_agree & (replicas.floor >= allowed), (agreements + 1) * shifts_agree
            if n == last_n or np.all((is_met | is_rounding) & (~shifts_agree | (agreements >= AGREEMENTS))):
                break
            with np.errstate(divide="ignore", over="ignore"):  # the guess is for errors that fall like 1/N
                n, needed_n = 2 * n, min(last_n, 2 * n * max(float(np.max(width / allowed)), 2))
        report(1.0)
    if np.all(is_met):
        return result
    worst = np.argmax(np.where(is_met, -math.inf, width))
    if np.all(is_met | is_rounding):
        remedy = "That is float64's rounding of f, so loosen the tolerance."
    else:
        remedy = "Loosen it, or use fit_weights" + ", or raise max_evaluations" * (n < STAGES[-1]) + "."
    warnings.warn(
        f"The tolerance {np.ravel(allowed)[worst]:.3g} was not met: after {result.evaluations:,} evaluations the "
        f"interval is still +/-{np.ravel(width)[worst]:.3g}. {remedy}",
        RuntimeWarning,
        stacklevel=2,
    )
    return Estimate._of(replicas, lattice, "tent", converged=False)
