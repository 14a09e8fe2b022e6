"""Fixed-point numbers of L float64 limbs: the value is Σ limb[i]·2^(−44i), and one ulp is 2^(−44L).

Every limb but the last is a multiple of 2^-44, so sums below 2^9 are exact. After `multiply_add` every limb but
the first is at most 1/2. Arrays have shape (L, count) with count a multiple of WIDTH. A single number has shape (L,).
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np
from numba import types
from numba.extending import overload

from latticelab.engine.compiling import compiled, inlined
from latticelab.engine.lanes import WIDTH, fma, load, splat, store
from latticelab.support import Floats, Ints

BITS = 44
MAX_LIMBS = 64
BASE = 2.0**BITS
# Adding this rounds any number below 2^7 to a multiple of 2^-44.
ROUNDER = 1.5 * 2.0 ** (52 - BITS)
# `accumulate` may add numbers of at most 1, with weights of at most 8, this often between flushes.
TERMS_PER_FLUSH = 32

Lanes = tuple[Floats, int]  # WIDTH numbers of an (L, count) array, from this one on
Operand = Lanes | Floats  # or a single number for all lanes


def limbs_for(bits: float) -> int:
    return max(2, math.ceil(bits / BITS))


def product_ulps(limbs: int) -> int:
    """A bound on the error of one `multiply_add`: under L/2 ulps from dropped products, under L + 2 from rounding."""
    return 2 * limbs + 2


def padded(count: int) -> int:
    return -(-count // WIDTH) * WIDTH


def zeros(*shape: int) -> Floats:
    """Zeros that start on a cache line, as a vector that straddles two takes twice as long to load."""
    size = math.prod(shape)
    buffer = np.zeros(size + 8)
    start = -buffer.ctypes.data % 64 // 8
    return buffer[start : start + size].reshape(shape)


def from_integers(integers: Iterable[int], limbs: int) -> Floats:
    """Numbers given in ulps, one a row."""
    digits = []
    for rest in integers:
        for _ in range(limbs - 1):
            higher = (rest + (1 << (BITS - 1))) >> BITS
            digits.append(rest - (higher << BITS))
            rest = higher
        digits.append(rest)
    return np.array(digits, dtype=float).reshape(-1, limbs)[:, ::-1] / BASE


def to_integer(totals: Ints) -> int:
    """A sum kept by `flush`, in ulps."""
    return sum(int(digit) << (BITS * place) for place, digit in enumerate(totals[::-1]))


def to_floats(numbers: Floats) -> Floats:
    floats = numbers[1] * (1 / BASE)
    floats += numbers[0]
    return floats


def to_fractions(numbers: Floats, axis: int = 0, base: float = BASE) -> Any:
    """The exact values of limbs along an axis. The loops' literal statements compute with these."""
    limbs = np.moveaxis(np.vectorize(Fraction, [object])(numbers), axis, 0)
    return sum(limb / Fraction(base) ** place for place, limb in enumerate(limbs))


def _limb(number: Any, place: int) -> Any:
    raise TypeError("Limbs are read in compiled code only.")


@overload(_limb, jit_options={"forceinline": True})
def _limb_by_type(number, place):  # type: ignore[no-untyped-def]  # Numba compares this signature with the lambdas'
    if isinstance(number, types.Array):
        return lambda number, place: splat(number[np.uint64(place)])
    return lambda number, place: load(number[0], (place, number[1]))


@inlined
def multiply_add(out: Lanes, a: Lanes, b: Operand, c: Operand) -> None:
    """out = a·b + c. Limbs are finished from the last to the first, so `out` may be an operand."""
    numbers, start = out
    limbs, rounder = len(numbers), splat(ROUNDER)
    pending = _limb(c, limbs - 1)
    for i in range(limbs):
        pending = fma(_limb(a, i), _limb(b, limbs - 1 - i), pending)
    for place in range(limbs - 2, -1, -1):
        # `high` takes each product to 2^-44, and `low` what that rounded away.
        high, low = rounder + _limb(c, place), splat(0.0)
        for i in range(place + 1):
            x, y = _limb(a, i), _limb(b, place - i)
            rounded = fma(x, y, high)
            low = low + fma(x, y, high - rounded)
            high = rounded
        pending = fma(low, splat(BASE), pending)
        carried = fma(pending, splat(1 / BASE), high)
        store(numbers, (place + 1, start), fma(high - carried, splat(BASE), pending))
        pending = carried - rounder
    store(numbers, (0, start), pending)


@inlined
def accumulate(sums: Floats, numbers: Floats, lane_weights: Floats) -> None:
    """sums += lane_weights·numbers, for shapes (registers, L, count). Exact but for the last limb."""
    for start in range(0, sums.shape[2], WIDTH):
        weights = load(lane_weights, (start,))
        for register in range(len(sums)):
            for limb in range(sums.shape[1]):
                at = register, limb, start
                store(sums, at, fma(weights, load(numbers, at), load(sums, at)))


@compiled
def flush(totals: Ints, sums: Floats) -> None:
    """Move (registers, L, count) running sums into (registers, L + 1) integer digits, which cannot overflow."""
    for register in range(sums.shape[0]):
        for limb in range(sums.shape[1] - 1, -1, -1):
            digit = totals[register, limb + 1]
            for lane in range(sums.shape[2]):
                digit += np.int64(np.rint(sums[register, limb, lane] * BASE))
                sums[register, limb, lane] = 0.0
            totals[register, limb] += digit >> BITS
            totals[register, limb + 1] = digit & ((1 << BITS) - 1)


@compiled
def scale_add(out: Floats, numbers: Floats, factor: Floats) -> None:
    """out += factor·numbers, for one number `factor`."""
    for start in range(0, out.shape[1], WIDTH):
        multiply_add((out, start), (numbers, start), factor, (out, start))


@compiled
def _dot(a: Floats, b: Floats, sums: Floats, totals: Ints) -> None:
    running = sums[0], np.int64(0)
    for start in range(0, a.shape[1], WIDTH):
        multiply_add(running, (a, start), (b, start), running)
        if start % (2 * TERMS_PER_FLUSH * WIDTH) == 0:
            flush(totals, sums)
    flush(totals, sums)


def dot(a: Floats, b: Floats) -> int:
    """Σ a·b in ulps, for numbers of at most 1."""
    totals = np.zeros((1, len(a) + 1), dtype=np.int64)
    _dot(a, b, zeros(1, len(a), WIDTH), totals)
    return to_integer(totals[0])
