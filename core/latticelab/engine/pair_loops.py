"""The compiled loops over pairs of points. A strip is WIDTH columns against every row from its first column on."""

from typing import Any

import numpy as np

from latticelab.engine.lanes import WIDTH, compiled, fma, inlined, load, load_one, splat, store, where_greater
from latticelab.engine.limbs import BASE, BLOCK_BYTES, ROUNDER, accumulate, flush, multiply_add, operand, scalar
from latticelab.engine.pair_tables import PairTables
from latticelab.engine.program import run_operations
from latticelab.support import Floats, Ints

# A row adds at most 4 to a running sum, which is exact below 2^9.
ROWS_PER_FLUSH = 64
TILE_ROWS = 32


@inlined
def _address(table: Floats, j: int, term: int, index: int) -> Any:
    return np.int64(table.ctypes.data) + j * table.strides[0] + term * table.strides[1] + 8 * index


@inlined
def _wave_address(waves: Floats, sign: int, j: int, term: int, n: int, row: int, column: int) -> int:
    """Rows never lie above their strip, so m − i + N stays within the table."""
    return _address(waves, j, term, column + sign * row + (n if sign < 0 else 0))


@inlined
def _positions(positions: Floats, j: int, column: int) -> Any:
    return load(np.int64(positions.ctypes.data) + j * positions.strides[0] + 8 * column)


@inlined
def _choice(tables: PairTables, j: int, pair: int, n: int, row: int, column: int) -> tuple[Any, Any, int, int]:
    """The columns' positions, their threshold, and the addresses to read above it and below."""
    waves, signs, tests, _, _, positions, _ = tables
    a = positions[j, row]
    above = 2 * pair + ((a < 0) & (tests[pair, 2] != 0))
    return (
        _positions(positions, j, column),
        splat(tests[pair, 0] * a + tests[pair, 1]),
        _wave_address(waves, signs[above], j, above, n, row, column),
        _wave_address(waves, signs[above ^ 1], j, above ^ 1, n, row, column),
    )


@inlined
def _row_weight(repeats: Floats, row: int, column: int) -> float:
    """Rows below the strip's own square also stand for their mirror image across the diagonal."""
    return repeats[row] * (1 if row < column + WIDTH else 2)


@compiled
def general_strips(tables: PairTables, n: int, program: tuple[Ints, Ints, Floats], count: int, strips: Ints) -> Ints:
    """Sum `count` registers over strips given as (column, first row, end row): any weights, any number of limbs."""
    waves, signs, tests, rows, columns, positions, repeats = tables
    starts, operations, coefficients = program
    limbs = coefficients.shape[2]
    registers, sums = np.zeros((count, limbs, WIDTH)), np.zeros((count, limbs, WIDTH))
    values, scratch, factor = np.zeros((limbs, WIDTH)), np.zeros((limbs + 1, WIDTH)), np.zeros(limbs)
    totals = np.zeros((count, limbs + 1), dtype=np.int64)
    k, state, left = operand(values, 0), operand(registers[0], 0), (np.int64(factor.ctypes.data), 8)
    for strip in range(len(strips)):
        column, first, end = strips[strip, 0], strips[strip, 1], strips[strip, 2]
        for row in range(first, end):
            registers.fill(0.0)
            for j in range(len(positions)):
                for limb in range(limbs):
                    store(k[0] + limb * BLOCK_BYTES, splat(0.0))
                for pair in range(len(tests)):
                    b, threshold, above, below = _choice(tables, j, pair, n, row, column)
                    for limb in range(limbs):
                        at, step = k[0] + limb * BLOCK_BYTES, limb * waves.strides[2]
                        store(at, load(at) + where_greater(b, threshold, load(above + step), load(below + step)))
                for term in range(2 * len(tests), len(signs)):
                    source = _wave_address(waves, signs[term], j, term, n, row, column)
                    for limb in range(limbs):
                        at = k[0] + limb * BLOCK_BYTES
                        store(at, load(at) + load(source + limb * waves.strides[2]))
                for term in range(rows.shape[1]):
                    for limb in range(limbs):
                        factor[limb] = rows[j, term, limb, row]
                    multiply_add(k, left, (_address(columns, j, term, column), columns.strides[2]), k, limbs)
                span = slice(starts[j], starts[j + 1])
                run_operations(state, registers.strides[0], k, operations[span], coefficients[span], scratch)
            accumulate(sums, registers, _row_weight(repeats, row, column))
            if row % ROWS_PER_FLUSH == 0 or row == end - 1:
                flush(totals, sums, repeats[column:])
    # Numba frees an array after its last use by name, and these are in use by address until here.
    values.fill(factor[0])
    return totals


@compiled
def scale_for_product_strips(table: Floats, factors: Floats) -> None:
    """Multiply each coordinate's tables by its factor, in place, and divide their second limbs by 2^44."""
    zero = np.zeros(table.shape[2])
    for j in range(table.shape[0]):
        for term in range(table.shape[1]):
            for start in range(0, table.shape[3], WIDTH):
                block = (_address(table, j, term, start), table.strides[2])
                multiply_add(block, block, scalar(factors[j]), scalar(zero), len(zero))
                store(block[0] + block[1], load(block[0] + block[1]) * splat(1 / BASE))


@compiled
def product_strips(tables: PairTables, n: int, offsets: Floats, strips: Ints) -> Ints:
    """Sum Π_j (offset_j + k_j) in two limbs, the second already divided by 2^44, for at most two wave tables.

    Each coordinate goes through a tile of rows at once, which keeps its tables in the first-level cache and all
    address arithmetic out of the inner loop.
    """
    waves, signs, tests, rows, columns, positions, repeats = tables
    sums, totals = np.zeros((1, 2, WIDTH)), np.zeros((1, 3), dtype=np.int64)
    tile = np.zeros(2 * WIDTH * (TILE_ROWS + 1))
    products = (np.int64(tile.ctypes.data) + 63) & -64
    running, rounder = np.int64(sums.ctypes.data), splat(ROUNDER)
    terms, wave_step, column_step, row_step = len(signs), waves.strides[2], columns.strides[2], rows.strides[2]
    for strip in range(len(strips)):
        column, end = strips[strip, 0], strips[strip, 2]
        for first in range(strips[strip, 1], end, TILE_ROWS):
            last = min(first + TILE_ROWS, end)
            for row in range(last - first):
                store(products + 2 * BLOCK_BYTES * row, splat(1.0))
                store(products + 2 * BLOCK_BYTES * row + BLOCK_BYTES, splat(0.0))
            for j in range(len(positions)):
                start_high, start_low = splat(ROUNDER + offsets[j, 0]), splat(offsets[j, 1])
                sign_a, sign_b = (signs[0], signs[terms - 1]) if terms else (0, 0)
                wave_a = _wave_address(waves, sign_a, j, 0, n, first, column)
                wave_b = _wave_address(waves, sign_b, j, terms - 1, n, first, column)
                b, threshold = _positions(positions, j, column), splat(0.0)
                left, right, product = _address(rows, j, 0, first), _address(columns, j, 0, column), products
                for row in range(first, last):
                    high, low = start_high, start_low
                    if len(tests):  # the tent rule's: whether the two points lie in the same half
                        swap = (wave_a ^ wave_b) * (positions[j, np.uint64(row)] < 0)
                        above, below = wave_a ^ swap, wave_b ^ swap
                        high = high + where_greater(b, threshold, load(above), load(below))
                        low = low + where_greater(b, threshold, load(above + wave_step), load(below + wave_step))
                    elif terms:
                        high, low = high + load(wave_a), low + load(wave_a + wave_step)
                        if terms == 2:
                            high, low = high + load(wave_b), low + load(wave_b + wave_step)
                    x_at, y_at, remaining = left, right, rows.shape[1]
                    while remaining:
                        x, y = splat(load_one(x_at)), load(y_at)
                        rounded = fma(x, y, high)
                        low = fma(splat(load_one(x_at + row_step)), y, fma(x, load(y_at + column_step), low))
                        high, low = rounded, low + fma(x, y, high - rounded)
                        x_at, y_at, remaining = x_at + rows.strides[1], y_at + columns.strides[1], remaining - 1
                    high, old = high - rounder, load(product)
                    rounded = fma(old, high, rounder) - rounder
                    rest = fma(old, low, fma(old, high, splat(-0.0) - rounded))
                    store(product, rounded)
                    store(product + BLOCK_BYTES, fma(load(product + BLOCK_BYTES), high + low, rest))
                    wave_a, wave_b = wave_a + 8 * sign_a, wave_b + 8 * sign_b
                    left, product = left + 8, product + 2 * BLOCK_BYTES
            for row in range(first, last):
                weight, product = _row_weight(repeats, row, column), products + 2 * BLOCK_BYTES * (row - first)
                store(running, fma(splat(weight), load(product), load(running)))
                low = fma(splat(weight * BASE), load(product + BLOCK_BYTES), load(running + BLOCK_BYTES))
                store(running + BLOCK_BYTES, low)
            flush(totals, sums, repeats[column:])
    tile.fill(0.0)  # keeps it alive, as above
    return totals
