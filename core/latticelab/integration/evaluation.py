"""Take a caller's function as an integrand, call it on a batch of points, and refuse what cannot be its values."""

import inspect
from collections.abc import Callable
from dataclasses import replace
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
    """A formula of single coordinates has as many as it names, whatever s is."""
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
    hint = " The origin is a point of every unshifted lattice rule: estimate avoids it." * (not point.any())
    raise ValueError(f"The integrand {fault} at x = ({where}).{hint}")


def _require_finite(values: Values, points: Floats) -> None:
    if not (usable := np.isfinite(values)).all():
        _refuse_point("has no finite value", ~usable, points)


def _rows(integrand: Integrand, points: Floats, arrays: bool) -> Values:
    count, s = points.shape
    if count == s > 1:
        # Here x[0] * x[1] would have the right length by chance.
        return np.concatenate([_rows(integrand, half, arrays) for half in np.array_split(points, 2)])
    values = _called(integrand.function, points)
    if values.shape == (count, 1) and not integrand.is_product:
        values = values[:, 0]
    fits = values.shape[:1] == (count,) and values.size > 0 and (values.ndim == 1 or arrays or integrand.is_product)
    if not fits or values.dtype.kind not in ("fiubc" if arrays else "fiub"):
        wanted = "one number, or one array along the later axes," if arrays else "one real number"
        raise ValueError(
            f"The integrand gave {values.dtype} values of shape {values.shape} for points of shape {points.shape}: "
            f"return {wanted} for each row. {FORM}."
        )
    if count > 1 and count in values.shape[1:]:
        _rows(integrand, points[:-1], arrays)  # a square result may be transposed, which one row fewer shows
    return values.astype(complex if values.dtype.kind == "c" else float)


def _factors_at(integrand: Integrand, points: Floats) -> Floats:
    """The (count, s) factors of a product."""
    _require_finite(factors := _rows(integrand, points, False), points)
    return factors


def values_at(integrand: Integrand, points: Floats, arrays: bool = False, reflect: bool = False) -> Values:
    """One finite real value for each point or, with `arrays`, also complex ones and arrays of them.

    With `reflect`, a product's mean over the 2^s reflections, which come down to two for each factor.
    """
    values = _rows(integrand, points, arrays)
    if integrand.is_product:
        with np.errstate(all="ignore"):
            values = ((values + _factors_at(integrand, 1 - points)) / 2 if reflect else values).prod(axis=1)
    _require_finite(values, points)
    return values
