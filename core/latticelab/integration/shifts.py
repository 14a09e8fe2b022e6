"""Randomly shifted lattice rules: an unbiased estimate, and an error bar from the spread of the shifts."""

import math
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from latticelab import notebook
from latticelab.exact import on_grid
from latticelab.integration.evaluation import Evaluator, Function, Values, integrand_on
from latticelab.integration.integrands import Integrand
from latticelab.integration.means import announce
from latticelab.integration.sobol_points import chunk_rows
from latticelab.lattice import Lattice
from latticelab.support import Floats, Progress, finite, listening, report, rule_name, shown, whole

MAX_SHIFTS = 2**16
MAX_SEED = 2**128
# Keeps the values of an integrand with many outputs small too.
MAX_ROWS = 2**12
MAX_SHIFT_VALUES = 2**22


class Replicas(NamedTuple):
    """The means of an integrand over independent random point sets."""

    means: Values  # one row for each set
    floor: Any  # below this, an error may be the values' own rounding


def _plain(values: Any) -> Any:
    return values.item() if np.ndim(values) == 0 else values


def root_mean_square(values: Values) -> Any:
    """Along the first axis, without squaring anything large or small."""
    return np.hypot.reduce(np.abs(values) / math.sqrt(len(values)), axis=0)


@dataclass(frozen=True, eq=False)
class Estimate:
    """An integral with its error bar, as `estimate` and `integrate_to` return it.

    Attributes
    ----------
    value : float, complex or ndarray
        The mean over all shifts; an array if f has several outputs.
    standard_error : float or ndarray
        That of `value`, from the shifts' spread. For a complex value it is real: the root of E|error|².
    evaluations : int
        The number of points at which f was evaluated, with all reflections counted.
    converged : bool
        False where `integrate_to` cannot vouch for its tolerance. `estimate` has none, and always gives True.
    saw_one_value : bool or ndarray
        Whether f, or each of its outputs, had the same value at every point. The error bar then shows only rounding,
        and says nothing of a region that every point missed.
    lattice : Lattice
        The lattice that was shifted.
    means : ndarray
        Each shift's own estimate, one a row.
    """

    value: Any
    standard_error: Any
    evaluations: int
    converged: bool
    lattice: Lattice = field(repr=False)
    _replicas: Replicas = field(repr=False)
    saw_one_value: Any = field(default=False, repr=False)

    @classmethod
    def _of(cls, replicas: Replicas, lattice: Lattice, rule: str, evaluator: Evaluator) -> "Estimate":
        means, shifts = replicas.means, len(replicas.means)
        value = means[0] + ((means - means[0]) / shifts).sum(axis=0)
        error = root_mean_square(means - value) / math.sqrt(shifts - 1)
        count = shifts * lattice.count(rule)
        return cls(_plain(value), _plain(error), count, True, lattice, replicas, _plain(~evaluator.varies))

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
        """Student's confidence interval, widened by the rounding of f's values.

        Parameters
        ----------
        level : float, default 0.95
            The share of such intervals that hold the integral, if the shifts' means are about normal.

        Returns
        -------
        low, high : float, complex or ndarray
            value ∓ (t·standard_error + rounding), with Student's quantile t for one degree of freedom fewer than
            there are shifts. Each output has its own interval, and so have the real and the imaginary part.
        """
        margin = self._margin(level)
        return _plain(self.value - margin), _plain(self.value + margin)

    def _repr_html_(self) -> str:
        values, errors, margins = map(np.ravel, (self.value, self.standard_error, self._margin(0.95)))
        is_flat = np.broadcast_to(self.saw_one_value, np.shape(self.value)).ravel()

        def row(output: int) -> list[str]:
            value, error, margin = values[output - 1], errors[output - 1], margins[output - 1]
            index = [int(place) for place in np.unravel_index(output - 1, np.shape(self.value))]
            numbers = (notebook.measured(number, abs(margin)) for number in (value, value - margin, value + margin))
            middle, low, high = numbers
            remark = ["f showed one value only"] if is_flat[output - 1] else []
            return [f"Output {index}" if index else "Integral", middle, f"{error:.2g}", f"{low} to {high}", *remark]

        title = f"Estimate from {len(self.means)} shifts of N = {self.lattice.n}: {self.evaluations:,} evaluations."
        title += "" if self.converged else " It has NOT converged to its tolerance."
        return notebook.table(
            title, notebook.abridged(len(values), row), ["", "Value", "Standard error", "95% interval"]
        )


def checked_level(level: float) -> float:
    if not 0 < (number := finite("level", level)) < 1:
        raise ValueError(f"level = {shown(level)} is not a probability: use a number between 0 and 1, like 0.95.")
    return number


def checked_seed(seed: int | None, name: str = "seed") -> int | None:
    return None if seed is None else whole(name, seed, 0, MAX_SEED)


@dataclass(frozen=True)
class RandomShifts:
    """Uniform shifts, drawn again whenever they are needed, as all at once they can take gigabytes.

    The random numbers go to one coordinate after another, so its shifts do not depend on how many coordinates follow.
    """

    count: int
    s: int
    state: Any  # of the bit generator before the first number
    step: Floats | None = None  # added to each shift, on the grid and so without rounding

    def blocks(self) -> Iterator[Floats]:
        """Yield the shifts in order, as the rows of arrays of a bounded size."""
        rows = MAX_SHIFT_VALUES // self.s
        for start in range(0, self.count, rows):
            block = self._drawn(start, min(rows, self.count - start))
            yield block if self.step is None else (on_grid(block) + self.step) % 1

    def _drawn(self, start: int, rows: int) -> Floats:
        bits, block = np.random.PCG64(0), np.empty((self.s, rows))
        bits.state = self.state
        generator = np.random.Generator(bits.advance(start))
        if rows == self.count:
            return generator.random(out=block).T
        for coordinate in block:
            generator.random(out=coordinate)
            bits.advance(self.count - rows)
        return block.T


def random_shifts(count: int, s: int, seed: int | np.random.Generator | None) -> RandomShifts:
    return RandomShifts(whole("shifts", count, 2, MAX_SHIFTS), s, np.random.default_rng(seed).bit_generator.state)


def shifted_means(evaluator: Evaluator, lattice: Lattice, rule: str, shifts: RandomShifts) -> Replicas:
    """In chunks, each made once for many shifts. The sums are pairwise within a chunk and compensated across."""
    reflect = rule == "symmetrized" and evaluator.integrand.is_product
    rule = "plain" if reflect else rule
    count, rows = lattice.count(rule), min(chunk_rows(lattice.s), MAX_ROWS)
    announce(evaluator.integrand, count * shifts.count * (1 + reflect))
    # Scaling by a power of two is exact short of underflow, and keeps a sum of large values finite.
    scale = 2.0 ** -count.bit_length()
    total: Any = 0.0
    lost: Any = 0.0
    size: Any = 0.0
    for start in range(0, count, rows):
        stop, sums = min(start + rows, count), list[Any]()
        for block in shifts.blocks():
            for points in lattice.shifted_points(rule, start, stop, block):
                report((start + (stop - start) * len(sums) / shifts.count) / count)
                values = np.multiply(np.moveaxis(evaluator.values(points, reflect), 0, -1), scale, order="C")
                sums.append(values.sum(axis=-1))
                size = size + np.abs(values).sum(axis=-1) / shifts.count
        term = np.array(sums) - lost
        grown = total + term
        total, lost = grown, (grown - total) - term
    report(1.0)
    return Replicas(total / (count * scale), evaluator.floor(size / (count * scale)) + math.ulp(0.0) / scale)


def warn_of_one_value(result: Estimate, integrand: Integrand) -> None:
    """Warn the caller's caller. Constant outputs among others are common, so they get the milder category."""
    if integrand.is_constant or not np.any(result.saw_one_value):
        return
    place = np.argwhere(np.atleast_1d(result.saw_one_value))[0].tolist()
    value, count = np.atleast_1d(result.value)[tuple(place)], np.count_nonzero(result.saw_one_value)
    subject, is_whole = "The integrand", np.all(result.saw_one_value)
    if np.ndim(result.value):
        subject = f"Output {place} of the integrand" + (f", like {count - 1:,} more," if count > 1 else "")
    warnings.warn(
        f"{subject} showed one value only, {value:.6g}, in {result.evaluations:,} evaluations. Unless it is constant, "
        "every point missed the region where it differs, and the error bar means nothing: use more shifts, or change "
        "the variables to widen that region.",
        RuntimeWarning if is_whole else UserWarning,
        stacklevel=3,
    )


def shifted_estimate(integrand: Integrand, lattice: Lattice, rule: str, shifts: int, seed: int | None) -> Estimate:
    """Do the work of `estimate` without its warning, for a caller that reads `.saw_one_value` itself."""
    used, evaluator = lattice.restrict(s=integrand.s), Evaluator(integrand, arrays=True)
    replicas = shifted_means(evaluator, used, rule, random_shifts(shifts, used.s, seed))
    return Estimate._of(replicas, used, rule, evaluator)


def estimate(
    f: Function,
    lattice: Lattice,
    rule: str = "tent",
    shifts: int = 16,
    seed: int | None = 0,
    progress: Progress | None = None,
) -> Estimate:
    """The integral of f over the unit cube with an error bar, from independent random shifts of the lattice.

    Parameters
    ----------
    f : callable or str
        Maps a (count, s) array to `count` real or complex numbers or arrays, or is a formula.
    lattice : Lattice
        Its first coordinates are used, if f has fewer.
    rule : {"tent", "plain", "symmetrized"}
        The transform that follows the shift.
    shifts : int, default 16
        How many shifts, from 2 to 2^16. Each takes ``lattice.count(rule)`` evaluations.
    seed : int or None, default 0
        None draws fresh shifts.
    progress : callable, optional
        Called with the fraction done. An exception raised in it cancels the work.

    Returns
    -------
    Estimate
        With `.value`, `.standard_error`, `.evaluations` and `.interval(level)`.

    Warns
    -----
    RuntimeWarning
        If f showed one value only. If just some of its outputs did, the warning is a UserWarning.

    Notes
    -----
    Shift r gives Q_r = (1/N)·Σ_i f(T({i·z/N + Δ_r})), where T is the rule's transform and Δ_r is uniform, so Q_r is
    unbiased. The value is the mean of the R shifts' Q_r, and its standard error is their standard deviation over √R.
    No coordinate is ever 0 or 1, so a normal quantile is safe.

    The interval assumes that the Q_r are about normal. It covers less often if f is unbounded, and knows nothing of
    a peak that every point missed. It allows for the rounding of the type that f returns, such as float32, but not
    for digits that f loses on the way.

    References
    ----------
    R. Cranley and T. N. L. Patterson, "Randomization of number theoretic methods for multiple integration",
    SIAM J. Numer. Anal. 13, 904-914, 1976.

    Examples
    --------
    >>> result = estimate("x2*exp(x1*x2)/(e-2)", Lattice(987, [1, 610]))
    >>> low, high = result.interval(0.99)
    >>> low < 1 < high < 1.00001, result.evaluations
    (True, 15792)
    """
    integrand, rule = integrand_on(f, lattice), rule_name(rule)
    with listening(progress):
        result = shifted_estimate(integrand, lattice, rule, shifts, checked_seed(seed))
    warn_of_one_value(result, integrand)
    return result
