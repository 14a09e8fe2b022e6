"""Randomly shifted lattice rules: an unbiased estimate, and an error bar from the spread of the shifts."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from latticelab.integration.evaluation import Function, Values, integrand_on, values_at
from latticelab.integration.integrands import Integrand
from latticelab.integration.means import announce, rounding
from latticelab.integration.sobol_points import chunk_rows
from latticelab.lattice import Lattice
from latticelab.support import Floats, Progress, finite, listening, report, rule_name, shown, whole

MAX_SHIFTS = 2**16
MAX_SEED = 2**128
# Keeps the values of an integrand with many outputs small too.
MAX_ROWS = 2**12


class Replicas(NamedTuple):
    """The means of an integrand over independent random point sets."""

    means: Values  # one row for each set
    floor: Any  # below this, an error may be float64's own


def _plain(values: Any) -> Any:
    return values.item() if np.ndim(values) == 0 else values


def root_mean_square(values: Values) -> Any:
    """Along the first axis, without squaring anything large or small."""
    return np.hypot.reduce(np.abs(values) / math.sqrt(len(values)), axis=0)


@dataclass(frozen=True, eq=False)
class Estimate:
    """An integral's `value` with its `standard_error`, from `evaluations` of f on shifted copies of `lattice`.

    For an integrand with several outputs both are arrays. A complex value has one real standard error, the root of
    E|error|². `converged` is False only where `integrate_to` did not meet its tolerance.
    """

    value: Any
    standard_error: Any
    evaluations: int
    converged: bool
    lattice: Lattice = field(repr=False)
    _replicas: Replicas = field(repr=False)

    @classmethod
    def _of(cls, replicas: Replicas, lattice: Lattice, rule: str, converged: bool = True) -> "Estimate":
        means, shifts = replicas.means, len(replicas.means)
        value = means[0] + ((means - means[0]) / shifts).sum(axis=0)
        error = root_mean_square(means - value) / math.sqrt(shifts - 1)
        return cls(_plain(value), _plain(error), shifts * lattice.count(rule), converged, lattice, replicas)

    @property
    def means(self) -> Values:
        """Each shift's own estimate, one a row."""
        return self._replicas.means

    def _margin(self, level: float) -> Any:
        """Half the interval's width; for a complex value, those of its two parts as one complex number."""
        means, floor = self._replicas
        freedom, deviations = len(means) - 1, means - self.value
        factor = -special.stdtrit(freedom, (1 - checked_level(level)) / 2) / math.sqrt(freedom)
        real = factor * root_mean_square(deviations.real) + floor
        return real + 1j * (factor * root_mean_square(deviations.imag) + floor) if np.iscomplexobj(means) else real

    def interval(self, level: float = 0.95) -> tuple[Any, Any]:
        """Student's interval (low, high), widened by the rounding of f's values.

        Each output has its own, and so have the real and the imaginary part.
        """
        margin = self._margin(level)
        return _plain(self.value - margin), _plain(self.value + margin)


def checked_level(level: float) -> float:
    if not 0 < (number := finite("level", level)) < 1:
        raise ValueError(f"level = {shown(level)} is not a probability: use a number between 0 and 1, like 0.95.")
    return number


def checked_seed(seed: int | None, name: str = "seed") -> int | None:
    return None if seed is None else whole(name, seed, 0, MAX_SEED)


def random_shifts(count: int, s: int, seed: int | np.random.Generator | None) -> Floats:
    """A coordinate's shifts do not depend on how many coordinates follow it."""
    return np.random.default_rng(seed).random((s, whole("shifts", count, 2, MAX_SHIFTS))).T


def shifted_means(integrand: Integrand, lattice: Lattice, rule: str, shifts: Floats, arrays: bool = True) -> Replicas:
    """In chunks, each made once for all the shifts. The sums are pairwise within a chunk and compensated across."""
    reflect = rule == "symmetrized" and integrand.is_product
    rule = "plain" if reflect else rule
    count, rows = lattice.count(rule), min(chunk_rows(lattice.s), MAX_ROWS)
    announce(integrand, count * len(shifts) * (1 + reflect))
    # Scaling by a power of two is exact short of underflow, and keeps a sum of large values finite.
    scale = 2.0 ** -count.bit_length()
    total: Any = 0.0
    lost: Any = 0.0
    size: Any = 0.0
    shapes = set()
    for start in range(0, count, rows):
        stop, sums = min(start + rows, count), list[Any]()
        for points in lattice._shifted(rule, start, stop, shifts):
            report((start + (stop - start) * len(sums) / len(shifts)) / count)
            values = values_at(integrand, points, arrays, reflect)
            shapes.add(values.shape[1:])
            if len(shapes) > 1:
                raise ValueError(f"The integrand's value changed its shape, between {min(shapes)} and {max(shapes)}.")
            values = np.multiply(np.moveaxis(values, 0, -1), scale, order="C")
            sums.append(values.sum(axis=-1))
            size = size + np.abs(values).sum(axis=-1) / len(shifts)
        term = np.array(sums) - lost
        grown = total + term
        total, lost = grown, (grown - total) - term
    report(1.0)
    return Replicas(total / (count * scale), (rounding(integrand.s) * size + count * math.ulp(0.0)) / (count * scale))


def estimate(
    f: Function,
    lattice: Lattice,
    rule: str = "tent",
    shifts: int = 16,
    seed: int | None = 0,
    progress: Progress | None = None,
) -> Estimate:
    """The integral of f over the unit cube with an error bar, from independent random shifts of the lattice.

    Each shift Δ moves the points to {i·z/n + Δ} before the rule transforms them, which makes its mean unbiased. No
    coordinate is ever 0 or 1, so a normal quantile is safe. The interval assumes that the means are about normal:
    it covers less often if f is unbounded, and knows nothing of a peak that every point missed.

    Parameters
    ----------
    f : maps a (count, s) array to `count` real or complex numbers or arrays, or is a formula.
    seed : None draws fresh shifts.

    Returns
    -------
    An `Estimate`, with `.value`, `.standard_error`, `.evaluations` and `.interval(level)`.

    Examples
    --------
    >>> result = estimate("x2*exp(x1*x2)/(e-2)", Lattice(987, [1, 610]))
    >>> low, high = result.interval(0.99)
    >>> low < 1 < high < 1.00001, result.evaluations
    (True, 15792)
    """
    integrand, rule = integrand_on(f, lattice), rule_name(rule)
    used = lattice.restrict(s=integrand.s)
    deltas = random_shifts(shifts, used.s, checked_seed(seed))
    with listening(progress):
        return Estimate._of(shifted_means(integrand, used, rule, deltas), used, rule)
