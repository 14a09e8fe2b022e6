"""Take a caller's function as an integrand, call it on a batch of points, and refuse what cannot be its values."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from latticelab.integration.formula import Formula
from latticelab.integration.integrands import Integrand
from latticelab.lattice import Lattice, require_lattice
from latticelab.support import MAX_S, Floats, finite, shown, whole

Function = Callable[[Floats], Any] | str | Integrand
Values = NDArray[Any]  # float64 or complex128, with one row for each point

FORM = "f takes all its points at once, as the rows of one (count, s) array, like lambda x: np.exp(x[:, 0] * x[:, 1])"


def as_integrand(f: Function, s: int, exact: float | None = None) -> Integrand:
    """Take a function, a formula or an `Integrand` as an `Integrand`, with `exact` as its integral if that is given.

    A formula of single coordinates has as many as it names, whatever s is.
    """
    exact = None if exact is None else finite("exact", exact)
    if isinstance(f, Integrand):
        return f if exact is None else replace(f, exact=exact, doubt=0.0)
    if isinstance(f, str):
        return Formula(f).integrand(s, exact)
    if not callable(f):
        raise ValueError(f"f = {shown(f)} is not an integrand: give a function of a (count, s) array, or a formula.")
    return Integrand(object(), s, f, exact, 4 * s)  # a fresh name, as nothing says that f is pure


def integrand_in(f: Function, s: int, exact: float | None = None) -> Integrand:
    """Of at most s coordinates."""
    integrand = as_integrand(f, s := whole("s", s, 1, MAX_S), exact)
    if integrand.s > s:
        raise ValueError(f"f uses x{integrand.s}, but s = {s}: raise s.")
    return integrand


def integrand_on(f: Function, lattice: Lattice) -> Integrand:
    integrand = as_integrand(f, require_lattice(lattice).s)
    if integrand.s > lattice.s:
        raise ValueError(f"f uses x{integrand.s}, but the lattice has s = {lattice.s}: give it more coordinates.")
    return integrand


def _takes_one_point(function: Callable[..., Any], s: int) -> bool:
    try:
        inspect.signature(function).bind(None)
    except TypeError:
        return True  # an argument for each coordinate
    except ValueError:
        pass  # a built-in that tells no signature
    centre = np.full(s, 0.5)
    for point in (centre, *centre[: s == 1]):
        try:
            function(point)
        except Exception:
            continue
        return True
    return False


def _called(function: Callable[[Floats], Any], points: Floats) -> Values:
    """On a copy, which the function may change."""
    with np.errstate(all="ignore"):
        try:
            values = function(points.copy())
        except (TypeError, IndexError, ValueError) as error:
            if _takes_one_point(function, points.shape[1]):
                raise ValueError(f"The integrand seems to be written for one point, but {FORM}.") from error
            error.add_note(f"The points had shape {points.shape}: {FORM}.")
            raise
    if len(points) == 1:
        values = np.atleast_1d(values)  # some of SciPy's densities drop the axis of a single row
    if np.ma.is_masked(values) and np.shape(values)[:1] == (len(points),):
        _refuse_point("is masked", np.ma.getmaskarray(values), points)
    return np.asarray(values)


def _refuse_point(fault: str, faulty: NDArray[np.bool_], points: Floats) -> None:
    point = points[faulty.reshape(len(points), -1).any(axis=1).argmax()]
    where = ", ".join(f"{x:.6g}" for x in point[:6]) + (", …" if len(point) > 6 else "")
    hint = "" if point.any() else " The origin is a point of every unshifted lattice rule: estimate avoids it."
    raise ValueError(f"The integrand {fault} at x = ({where}).{hint}")


def _require_finite(values: Values, points: Floats) -> None:
    if not (usable := np.isfinite(values)).all():
        _refuse_point("has no finite value", ~usable, points)


def rounding(s: int, number_type: type[np.floating[Any]] = np.float64) -> float:
    """The relative error of an integrand's value: a rounding for each coordinate, and a few more."""
    return (s + 8) * float(np.finfo(number_type).eps) / 2


@dataclass
class Evaluator:
    """Calls an integrand on one batch of points after another, and remembers what its values were like.

    It gives one finite real value for each point or, with `arrays`, also complex ones and arrays of them.
    """

    integrand: Integrand
    arrays: bool = False
    number_type: type[np.floating[Any]] = np.float64  # the coarsest that f has returned
    varies: Any = np.False_  # whether each output has shown two values
    _first: Any = None  # f's value at the first point
    _shape: tuple[int, ...] | None = None  # of one point's value
    _counts: set[int] = field(default_factory=set)  # the lengths of the batches so far

    def values(self, points: Floats, reflect: bool = False) -> Values:
        """With `reflect`, a product's mean over the 2^s reflections, which come down to two for each factor."""
        rows = self._rows(points)
        with np.errstate(all="ignore"):
            values = rows.prod(axis=1) if self.integrand.is_product else rows
            self._compare(values)
            if reflect:
                _require_finite(mirrored := self._rows(1 - points), 1 - points)
                values = ((rows + mirrored) / 2).prod(axis=1)
        _require_finite(values, points)
        return values

    def floor(self, size: Any) -> Any:
        """The rounding in a mean of values whose mean modulus is `size`, underflow included."""
        underflow = float(np.finfo(self.number_type).smallest_subnormal)
        return rounding(self.integrand.s, self.number_type) * size + underflow

    def _compare(self, values: Values) -> None:
        if self._first is None:
            self._first = values[0].copy()
        if not self.varies.all():
            self.varies = self.varies | (values != self._first).any(axis=0)

    def _rows(self, points: Floats) -> Values:
        count, s = points.shape
        # With as many points as coordinates, x[0] * x[1] has the right length by chance. With as many as outputs,
        # so has a transposed result. A batch of another length shows either, at no cost in evaluations.
        if count > 1 and (count == s or (self._counts == {count} and count in (self._shape or ()))):
            return np.concatenate([self._rows(half) for half in np.array_split(points, 2)])
        values, is_product = _called(self.integrand.function, points), self.integrand.is_product
        if values.shape == (count, 1) and not is_product:
            values = values[:, 0]
        fits = values.shape[:1] == (count,) and values.size > 0 and (values.ndim == 1 or self.arrays or is_product)
        if not fits or values.dtype.kind not in ("fiubc" if self.arrays else "fiub"):
            wanted = "one number, or one array along the later axes," if self.arrays else "one real number"
            raise ValueError(
                f"The integrand gave {values.dtype} values of shape {values.shape} for points of shape {points.shape}: "
                f"return {wanted} for each row. {FORM}."
            )
        if self._shape not in (None, values.shape[1:]):
            raise ValueError(f"The integrand's value changed its shape, from {self._shape} to {values.shape[1:]}.")
        self._shape = values.shape[1:]
        self._counts.add(count)
        if values.dtype.kind in "fc" and np.finfo(values.dtype).eps > np.finfo(self.number_type).eps:
            self.number_type = values.real.dtype.type
        return values.astype(complex if values.dtype.kind == "c" else float)
