"""The compiled loops over pairs of points. A strip is WIDTH columns against every row from its first column on."""

from typing import Any

import numpy as np

from latticelab.arguments import Floats, Ints
from latticelab.engine.lanes import WIDTH, compiled, fma, inlined, load, splat, store, where_positive
from latticelab.engine.limbs import BASE, BLOCK_BYTES, ROUNDER, accumulate, flush, multiply_add, operand
from latticelab.engine.pair_tables import PairTables
from latticelab.engine.program import run_operations

# A row adds at most 4 to a running sum, which is exact below 2^9.
ROWS_PER_FLUSH = 64


@inlined
def _address(table: Floats, j: int, term: int, index: int) -> int:
    return np.int64(table.ctypes.data) + j * table.strides[0] + term * table.strides[1] + 8 * index


@inlined
def _wave_address(waves: Floats, sign: int, j: int, term: int, n: int, row: int, column: int) -> int:
    index = column + sign * row
    return _address(waves, j, term, index + n if index < 0 else index - n if index >= n else index)


@inlined
def _mask(masks: Floats, term: int, a: float, b: Any) -> Any:
    return fma(splat(masks[term, 0] * a + masks[term, 1]), b, splat(masks[term, 2] * a + masks[term, 3]))


@inlined
def _positions(positions: Floats, j: int, column: int) -> Any:
    return load(np.int64(positions.ctypes.data) + j * positions.strides[0] + 8 * column)


@inlined
def _row_weight(repeats: Floats, row: int, column: int) -> float:
    """Rows below the strip's own square also stand for their mirror image across the diagonal."""
    return repeats[row] * (1 if row < column + WIDTH else 2)


@compiled
def general_strips(
    tables: PairTables, n: int, program: tuple[Ints, Ints, Floats], count: int, strips: Ints
) -> Ints:
    """Sum `count` registers over strips given as (column, first row, end row): any weights, any number of limbs."""
    waves, signs, masks, rows, columns, positions, repeats = tables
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
                for term in range(len(signs)):
                    mask = _mask(masks, term, positions[j, row], _positions(positions, j, column))
                    source = _wave_address(waves, signs[term], j, term, n, row, column)
                    for limb in range(limbs):
                        old = load(k[0] + limb * BLOCK_BYTES)
                        new = old + load(source + limb * waves.strides[2])
                        store(k[0] + limb * BLOCK_BYTES, where_positive(mask, new, old))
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
def product_strips(tables: PairTables, n: int, offsets: Floats, strips: Ints) -> Ints:
    """Sum Π_j (offset_j + k_j) in two limbs held in registers. Second limbs come already divided by 2^44."""
    waves, signs, masks, rows, columns, positions, repeats = tables
    sums, totals = np.zeros((1, 2, WIDTH)), np.zeros((1, 3), dtype=np.int64)
    running, rounder = np.int64(sums.ctypes.data), splat(ROUNDER)
    for strip in range(len(strips)):
        column, first, end = strips[strip, 0], strips[strip, 1], strips[strip, 2]
        for row in range(first, end):
            product_high, product_low = splat(1.0), splat(0.0)
            for j in range(len(positions)):
                high, low = splat(ROUNDER + offsets[j, 0]), splat(offsets[j, 1])
                for term in range(len(signs)):
                    mask = _mask(masks, term, positions[j, row], _positions(positions, j, column))
                    source = _wave_address(waves, signs[term], j, term, n, row, column)
                    high = where_positive(mask, high + load(source), high)
                    low = where_positive(mask, low + load(source + waves.strides[2]), low)
                for term in range(rows.shape[1]):
                    source = _address(columns, j, term, column)
                    x, y = splat(rows[j, term, 0, row]), load(source)
                    rounded = fma(x, y, high)
                    rest = fma(x, load(source + columns.strides[2]), fma(x, y, high - rounded))
                    high, low = rounded, low + fma(splat(rows[j, term, 1, row]), y, rest)
                high = high - rounder
                rounded = fma(product_high, high, rounder) - rounder
                rest = fma(product_high, low, fma(product_high, high, splat(0.0) - rounded))
                product_high, product_low = rounded, fma(product_low, high + low, rest)
            weight = _row_weight(repeats, row, column)
            store(running, fma(splat(weight), product_high, load(running)))
            store(running + BLOCK_BYTES, fma(splat(weight * BASE), product_low, load(running + BLOCK_BYTES)))
            if row % ROWS_PER_FLUSH == 0 or row == end - 1:
                flush(totals, sums, repeats[column:])
    return totals
