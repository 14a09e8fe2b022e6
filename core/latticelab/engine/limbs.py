"""Fixed-point numbers of L float64 limbs: the value is Σ limb[i]·2^(−44i), and one ulp is 2^(−44L).

Every limb but the last is a multiple of 2^-44, so sums below 2^9 are exact. After `multiply_add` every limb but
the first is at most 1/2. Arrays have shape (L, count) with count a multiple of WIDTH. Compiled code sees a number
as (address, bytes from limb to limb); a step of 8 bytes marks one number that stands for all lanes.
"""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from latticelab.engine.lanes import WIDTH, compiled, fma, inlined, load, load_one, splat, store
from latticelab.support import Floats, Ints

BITS = 44
MAX_LIMBS = 64
BASE = 2.0**BITS
# Adding this rounds any number below 2^7 to a multiple of 2^-44.
ROUNDER = 1.5 * 2.0 ** (52 - BITS)
BLOCK_BYTES = 8 * WIDTH

Operand = tuple[int, int]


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


@inlined
def _limb(number: Operand, index: int) -> Any:
    address = number[0] + index * number[1]
    return splat(load_one(address)) if number[1] == 8 else load(address)


@compiled
def multiply_add(out: Operand, a: Operand, b: Operand, c: Operand, limbs: int) -> None:
    """out = a·b + c in all lanes. Limbs are finished from the last to the first, so `out` may be an operand.

    Take `limbs` from an array's shape. Given a literal, LLVM 22 unrolls the loops and wrongly drops the whole body.
    """
    rounder, zero = splat(ROUNDER), splat(0.0)
    pending = _limb(c, limbs - 1)
    for i in range(limbs):
        pending = fma(_limb(a, i), _limb(b, limbs - 1 - i), pending)
    for place in range(limbs - 2, -1, -1):
        high, low = rounder + _limb(c, place), zero
        for i in range(place + 1):
            x, y = _limb(a, i), _limb(b, place - i)
            rounded = fma(x, y, high)
            low = low + fma(x, y, high - rounded)
            high = rounded
        pending = fma(low, splat(BASE), pending)
        carried = fma(pending, splat(1 / BASE), high)
        store(out[0] + (place + 1) * out[1], fma(high - carried, splat(BASE), pending))
        pending = carried - rounder
    store(out[0], pending)


@inlined
def operand(array: Floats, start: int) -> Operand:
    """The lanes from `start` on of an (L, count) array."""
    return np.int64(array.ctypes.data) + 8 * start, array.strides[0]  # type: ignore[return-value]


@inlined
def scalar(array: Floats) -> Operand:
    return np.int64(array.ctypes.data), np.int64(8)  # type: ignore[return-value]


@inlined
def accumulate(sums: Floats, numbers: Floats, weight: float) -> None:
    """sums += weight·numbers, limb by limb. Exact while the sums stay below 2^9."""
    target, source = np.int64(sums.ctypes.data), np.int64(numbers.ctypes.data)
    for offset in range(0, 8 * sums.size, BLOCK_BYTES):
        store(target + offset, fma(splat(weight), load(source + offset), load(target + offset)))


@compiled
def flush(totals: Ints, sums: Floats, lane_weights: Floats) -> None:
    """Move (registers, L, WIDTH) running sums into (registers, L + 1) integer digits, which cannot overflow."""
    for register in range(sums.shape[0]):
        for limb in range(sums.shape[1] - 1, -1, -1):
            digit = totals[register, limb + 1]
            for lane in range(WIDTH):
                digit += np.int64(np.rint(sums[register, limb, lane] * lane_weights[lane] * BASE))
                sums[register, limb, lane] = 0.0
            totals[register, limb] += digit >> BITS
            totals[register, limb + 1] = digit & ((1 << BITS) - 1)


@compiled
def scale_add(out: Floats, numbers: Floats, factor: Floats) -> None:
    """out += factor·numbers, for one number `factor`."""
    for start in range(0, out.shape[1], WIDTH):
        multiply_add(operand(out, start), operand(numbers, start), scalar(factor), operand(out, start), len(factor))


@compiled
def _dot(a: Floats, b: Floats, totals: Ints) -> None:
    sums, ones = np.zeros((1, len(a), WIDTH)), np.ones(WIDTH)
    running = operand(sums[0], 0)
    for start in range(0, a.shape[1], WIDTH):
        multiply_add(running, operand(a, start), operand(b, start), running, len(a))
        if start % (32 * WIDTH) == 0:
            flush(totals, sums, ones)
    flush(totals, sums, ones)


def dot(a: Floats, b: Floats) -> int:
    """Σ a·b in ulps, for numbers of at most 1."""
    totals = np.zeros((1, len(a) + 1), dtype=np.int64)
    _dot(a, b, totals)
    return to_integer(totals[0])
