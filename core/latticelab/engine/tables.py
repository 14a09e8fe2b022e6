"""Polynomials and ω on the grid m/denominator, in limbs, right to one ulp."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
from flint import arb

from latticelab.engine.chunks import product_seconds
from latticelab.engine.compiling import compiled
from latticelab.engine.lanes import WIDTH, load, splat, store
from latticelab.engine.limbs import BASE, BITS, from_integers, multiply_add, padded, zeros
from latticelab.exact import precision, scaled_integer
from latticelab.spaces import omega_peak, omega_piece, omega_piece_index
from latticelab.support import Floats, Ints, cached, report, require_memory

T = TypeVar("T")

# Horner's partial sums must stay within the room above the binary point.
MAX_COEFFICIENT_SUM = 64
# Up to this N a table costs more to set up than to fill, and a curve asks for the same ones for all weights.
MAX_KEPT_N = 2**13
# A long table is filled in runs, so that it takes no more memory than its own.
_ENTRIES_AT_ONCE = 2**17


def kept_sealed(build: Callable[..., T]) -> Callable[..., T]:
    """Keep the results for small N, the first argument. All are read-only, as Numba would compile each kind apart."""
    kept = cached(build)
    return lambda n, *rest: kept(n, *rest) if n <= MAX_KEPT_N else _sealed(build(n, *rest))


def _sealed(value: T) -> T:
    if isinstance(value, np.ndarray):
        value.flags.writeable = False
    for part in value if isinstance(value, tuple) else ():
        _sealed(part)
    return value


def working_bits(limbs: int) -> int:
    """The precision at which the constants of a table are computed."""
    return BITS * (limbs + 1) + 64


@compiled
def _horner(
    coefficients: Floats, numerators: Floats, reciprocal: Floats, out: Floats, scratch: Floats, zero: Floats
) -> None:
    """out = Σ coefficients[i]·(numerators·reciprocal)ⁱ, worked out with one limb more than `out` has."""
    limbs, first = len(out), np.int64(0)
    numerator, u, value = scratch[0], scratch[1], scratch[2]
    for start in range(0, out.shape[1], WIDTH):
        store(numerator, (0, 0), load(numerators, (start,)))
        multiply_add((u, first), (numerator, first), reciprocal, zero)
        for limb in range(limbs + 1):
            store(value, (limb, 0), splat(coefficients[-1, limb]))
        for degree in range(len(coefficients) - 2, -1, -1):
            multiply_add((value, first), (value, first), (u, first), coefficients[degree])
        for limb in range(limbs):
            store(out, (limb, start), load(value, (limb, 0)))
        store(out, (limbs - 1, start), load(value, (limbs - 1, 0)) + load(value, (limbs, 0)) * splat(1 / BASE))


def polynomial_table(coefficients: Sequence[arb], scale: arb, numerators: Ints, denominator: int, limbs: int) -> Floats:
    """scale·Σ coefficients[i]·uⁱ at u = numerators/denominator in [−1, 1]. A guard limb absorbs Horner's rounding."""
    bits, length = BITS * (limbs + 1), denominator.bit_length()
    with precision(working_bits(limbs)):
        scaled = from_integers((scaled_integer(scale * c, bits) for c in coefficients), limbs + 1)
    if np.abs(scaled[:, 0]).sum() > MAX_COEFFICIENT_SUM:
        raise ArithmeticError("A kernel's polynomial is too large for the fixed-point format.")
    reciprocal = from_integers([(1 << (bits + length)) // denominator], limbs + 1)[0]
    shifted, table = np.zeros(padded(len(numerators))), np.empty((limbs, padded(len(numerators))))
    shifted[: len(numerators)] = numerators / 2.0**length
    _horner(scaled, shifted, reciprocal, table, zeros(3, limbs + 1, WIDTH), np.zeros(limbs + 1))
    return table[:, : len(numerators)]


def _omega_at_zero(alpha: float, scale: arb, limbs: int) -> Floats:
    with precision(working_bits(limbs)):
        return from_integers([(scaled_integer(scale * omega_peak(alpha), BITS * limbs + 1) + 1) // 2], limbs).T


def _omega_on_piece(alpha: float, scale: arb, index: int, grid: Ints, denominator: int, limbs: int) -> Floats:
    report(0.0)
    shift, centre, coefficients = omega_piece(alpha, index, BITS * (limbs + 1))
    return polynomial_table(coefficients, scale, (grid << shift) - centre * denominator, denominator, limbs)


def omega_table(alpha: float, scale: arb, denominator: int, limbs: int) -> Floats:
    """scale·ω(m/denominator) for m = 0, …, ⌊denominator/2⌋; scale·ω(0) is at most about 4."""
    require_memory(denominator * (limbs + 2), denominator)
    first, last = 1, denominator // 2
    table = np.empty((limbs, last + 1))
    table[:, :1] = _omega_at_zero(alpha, scale, limbs)
    for index in range(omega_piece_index(alpha, np.array([1 / denominator]))[0], -1, -1):
        while first <= last >> index:
            grid = np.arange(first, min(first + _ENTRIES_AT_ONCE, (last >> index) + 1))
            table[:, first : first + len(grid)] = _omega_on_piece(alpha, scale, index, grid, denominator, limbs)
            first += len(grid)
    return table


def omega_values(alpha: float, scale: arb, grid: Ints, denominator: int, limbs: int) -> Floats:
    """Return the entries of `omega_table` at `grid`, padded with zeros, without making the others."""
    values, inside = zeros(limbs, padded(len(grid))), np.flatnonzero(grid)
    values[:, np.flatnonzero(grid == 0)] = _omega_at_zero(alpha, scale, limbs)
    pieces = omega_piece_index(alpha, grid[inside] / denominator)
    for index in np.flatnonzero(np.bincount(pieces)).tolist():
        chosen = inside[pieces == index]
        values[:, chosen] = _omega_on_piece(alpha, scale, index, grid[chosen], denominator, limbs)
    return values


def omega_seconds(alpha: float, entries: int, limbs: int) -> float:
    """Return the time for a table. Unless α is whole, each of its pieces is a series that grows with the precision."""
    if alpha == int(alpha):
        return 2e-4 + entries * (1e-8 * limbs + 2 * alpha * product_seconds(limbs + 1))
    terms = BITS * (limbs + 1) / math.log2(3)
    pieces = math.log2(entries + 1) * terms * (1e-5 + 1.5e-6 * limbs**1.5)
    return pieces + entries * (1e-8 * limbs + terms * product_seconds(limbs + 1))
