"""Checks of callers' arguments. Each failure names the argument, its value and a way out."""

import math
from collections.abc import Collection, Iterable, Mapping, Set
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

RULES = ("plain", "tent", "symmetrized")
MAX_N = 2**31
MAX_S = 10_000
MAX_ALPHA = 16


def shown(value: object) -> str:
    """A value as a message quotes it: short enough to read."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, int) and value.bit_length() > 128:
        return f"an integer of {value.bit_length()} bits"
    text = repr(value)
    return text if len(text) <= 50 else text[:47] + "..."


def whole(name: str, value: Any, low: int, high: int) -> int:
    is_whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not is_whole or not low <= value <= high:
        raise ValueError(f"{name} = {shown(value)} is not allowed: use a whole number from {low} to {high}.")
    return int(value)


def finite(name: str, value: Any) -> float:
    try:
        number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
    except OverflowError:
        number = math.inf
    if not math.isfinite(number) or (number == 0 and value != 0):
        raise ValueError(f"{name} = {shown(value)} is not allowed: use a finite number within float64's range.")
    return number


def one_of(name: str, value: Any, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} = {shown(value)} is unknown: use one of {', '.join(options)}.")
    return value


def listed(name: str, values: Any, ordered: bool = True) -> list[Any]:
    if ordered and isinstance(values, Set):
        raise ValueError(f"{name} = {shown(values)} is a set, which has no order: write it like [1, 2, 3].")
    is_scalar = isinstance(values, np.ndarray) and values.ndim == 0
    if is_scalar or isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise ValueError(f"{name} = {shown(values)} is not a list of numbers: write it like [1, 2, 3].")
    items = list(values)
    if not items:
        raise ValueError(f"{name} is empty: give at least one number.")
    return items


def smoothness(alpha: Any) -> float:
    value = finite("alpha", alpha)
    if not 0.5 < value <= MAX_ALPHA:
        raise ValueError(f"alpha = {shown(alpha)} is out of range: use a number above 1/2 and at most {MAX_ALPHA}.")
    return value


def unit_interval(name: str, values: Any) -> Floats:
    try:
        given = np.asarray(values)
        if given.dtype.kind not in "biufO":  # NumPy would parse text, and drop an imaginary part
            raise TypeError
        array = given.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} = {shown(values)} is not allowed: give numbers from 0 to 1.") from None
    outside = ~((array >= 0) & (array <= 1))
    if outside.any():
        raise ValueError(f"{name} holds {shown(array[outside].flat[0])}: give numbers from 0 to 1.")
    return array
