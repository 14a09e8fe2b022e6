"""Single weights and lists of them, as callers give them: checked, and written back."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from latticelab.support import exact_beyond_floats, finite, listed, shown

# Γ_l = l! leaves float64's range at l = 171. From there on it is kept as it was given.
OrderWeight = float | int | Fraction


def checked_weight(name: str, value: Any) -> float:
    number = finite(name, value)
    if number < 0:
        raise ValueError(f"{name} = {shown(value)} is negative: weights are 0 or more.")
    return number


def weight_list(name: str, symbol: str, values: Any) -> tuple[float, ...]:
    return tuple(
        checked_weight(f"{name}: {symbol}_{j}", value) for j, value in enumerate(listed(name, values), start=1)
    )


def order_weight(size: int, value: Any) -> OrderWeight:
    if (exact := exact_beyond_floats(value)) is not None and exact > 0:
        return exact
    if isinstance(value, float) and value == math.inf:
        raise ValueError(f"order: Γ_{size} = inf has overflowed: give whole numbers, as math.factorial does.")
    return checked_weight(f"order: Γ_{size}", value)


def literal(value: OrderWeight) -> str:
    """As Python reads it back. It refuses to write or read a decimal integer of thousands of digits."""
    if isinstance(value, Fraction):
        return f"Fraction({literal(value.numerator)}, {literal(value.denominator)})"
    return hex(value) if isinstance(value, int) and value.bit_length() > 2000 else repr(value)


def require_enough(name: str, values: Sequence[OrderWeight], s: int) -> None:
    if len(values) < s:
        raise ValueError(f"{name} has {len(values)} weights, but s = {s}: add {s - len(values)} more or lower s.")
