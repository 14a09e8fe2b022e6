"""FLINT's ball arithmetic, kept from leaking its global precision."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction

from flint import arb, ctx, fmpq

_precision_lock = threading.RLock()
if hasattr(os, "register_at_fork"):  # a child would wait for ever for a thread that it does not have
    os.register_at_fork(
        before=_precision_lock.acquire, after_in_parent=_precision_lock.release, after_in_child=_precision_lock.release
    )


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work at `bits` of precision. Other threads wait, so never report progress or use the cache inside."""
    with _precision_lock:
        outside = ctx.prec
        ctx.prec = bits
        try:
            yield
        finally:
            ctx.prec = outside


def rational(value: Fraction | float) -> fmpq:
    return fmpq(*value.as_integer_ratio())


def scaled_integer(value: arb, bits: int) -> int:
    """The midpoint of `value` times 2^bits, rounded down."""
    mantissa, exponent = map(int, value.mid().man_exp())
    shift = exponent + bits
    return mantissa << shift if shift >= 0 else mantissa >> -shift


def float_or_zero(value: arb) -> float:
    """For a sum that may cancel exactly, taken far past float64: a ball that holds 0 has no digit to report."""
    return 0.0 if value.contains(0) else float(value)


def in_float_range(value: arb, what: str) -> float:
    """`value`, which is positive or exactly 0, as a float with all its digits."""
    number = float(value)
    if value.is_zero() or sys.float_info.min <= number <= sys.float_info.max:
        return number
    with precision(64):
        exponent = round(float(value.mid().log() / arb(10).log()))
    remedy = "smaller" if exponent > 0 else "larger"
    raise ValueError(f"The {what} is about 1e{exponent}, outside float64's range: use {remedy} weights.")


@dataclass(frozen=True)
class Constant:
    """The number ratio · 2^twos · π^pis, held exactly so that it can be had at any precision."""

    ratio: Fraction = Fraction(1)
    twos: float = 0
    pis: float = 0

    def times(self, ratio: Fraction, twos: float = 0) -> "Constant":
        return Constant(self.ratio * ratio, self.twos + twos, self.pis)

    def ball(self) -> arb:
        return arb(rational(self.ratio)) * arb(2) ** arb(self.twos) * arb.pi() ** arb(self.pis)

    def __float__(self) -> float:
        with precision(64):
            return float(self.ball())
