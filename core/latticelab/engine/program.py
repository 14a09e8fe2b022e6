"""A weights' recurrence, rescaled so that fixed-point numbers can run it whatever the size of the weights.

Each register is held divided by the power of two just above its bound. An operation is then
register[target] += shrink·register[target] + k·(carry·register[source] + seed), with no number much above 1.
1 + shrink is the power of two that takes the target to its new scale.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from latticelab.engine.compiling import compiled
from latticelab.engine.lanes import WIDTH, splat, store
from latticelab.engine.limbs import BITS, accumulate, from_integers, multiply_add, product_ulps, to_fractions, zeros
from latticelab.engine.tables import working_bits
from latticelab.exact import Constant, precision, scaled_integer
from latticelab.support import Floats, Ints, lazy
from latticelab.weights import NO_SOURCE, Recurrence, Step, log2

SHRINK, CARRY, SEED = range(3)
# A step takes this many points through all its operations, so that their values of k stay in the cache.
POINTS_AT_ONCE = 512
# The sums hand it this many at a time.
BLOCK = 8 * WIDTH
# The exponent of a register that is still zero: any shift by it gives 0.
EMPTY = -(2**40)


@dataclass(frozen=True)
class Weighting:
    """The weights (γ_u·constant^|u|)^power, for a one-dimensional kernel of at most `peak` in size."""

    recurrence: Recurrence
    peak: float
    constant: Constant = Constant()  # noqa: RUF009 (frozen)
    power: float = 1.0

    @lazy
    def log2_unit(self) -> float:
        return self.power * math.log2(self.constant) + math.log2(self.peak)

    def factors(self) -> list[arb]:
        """Each step's weight times the peak, at the working precision."""
        constant = self.constant.ball()
        return [self.raised(constant * step.factor) * self.peak for step in self.recurrence.steps]

    def raised(self, value: arb) -> arb:
        return value if self.power == 1 or value.is_zero() else value ** arb(self.power)

    @lazy
    def log2_terms(self) -> Floats:
        return self.recurrence.log2_terms(self.log2_unit, self.power)

    @lazy
    def log2_singles(self) -> list[float]:
        """This is log₂ of the weight of each step's coordinate alone, times the peak."""
        steps, readout = self.recurrence.steps, log2(self.recurrence.readout)
        seeded = [np.logaddexp2.reduce(readout[step.target[step.seed > 0]], initial=-np.inf) for step in steps]
        return list(map(float, self.power * (log2([step.factor for step in steps]) + seeded) + self.log2_unit))

    def first_registers(self, count: int) -> "Weighting":
        if count == len(self.recurrence.readout):
            return self
        steps = (
            Step(*step[:2], *(column[step.target < count] for column in step[2:])) for step in self.recurrence.steps
        )
        recurrence = Recurrence(tuple(steps), self.recurrence.readout[:count])
        return Weighting(recurrence, self.peak, self.constant, self.power)


Loop = tuple[Ints, Ints, Floats]  # the part of a program that compiled code reads


class Program(NamedTuple):
    starts: Ints  # the operations of step i are starts[i]:starts[i + 1]
    operations: Ints  # target, source, whether shrink is 0
    coefficients: Floats  # (operations, 3, L)
    exponents: list[Ints]  # the registers' scales before the first step and after each

    @property
    def loop(self) -> Loop:
        return self.starts, self.operations, self.coefficients


class Workspace(NamedTuple):
    """What one thread needs to run a program over blocks of points, and to add up its registers."""

    k: Floats  # (steps, L, BLOCK), for the caller to fill
    lane_weights: Floats  # likewise
    registers: Floats
    scratch: Floats
    sums: Floats
    totals: Ints


def workspace(steps: int, count: int, limbs: int) -> Workspace:
    numbers, totals = zeros(steps + 2 * count, limbs, BLOCK), np.zeros((count, limbs + 1), dtype=np.int64)
    k, registers, sums = numbers[:steps], numbers[steps : steps + count], numbers[steps + count :]
    return Workspace(k, np.zeros(BLOCK), registers, zeros(limbs, WIDTH), sums, totals)


def _shifted(mantissa: int, shift: int) -> int:
    return mantissa << shift if shift >= 0 else mantissa >> -shift


def compile_program(weighting: Weighting, limbs: int) -> Program:
    bits, steps = BITS * limbs, weighting.recurrence.steps
    with precision(working_bits(limbs)):
        factors = [tuple(map(int, factor.mid().man_exp())) for factor in weighting.factors()]
    exponents = [
        np.maximum(np.ceil(bounds), EMPTY).astype(np.int64)
        for bounds in weighting.recurrence.log2_bounds(weighting.log2_unit, weighting.power)
    ]
    starts, operations, coefficients = [0], [], []
    for step, (mantissa, exponent), (before, after) in zip(steps, factors, pairwise(exponents), strict=True):
        for target, source, seed in zip(step.target.tolist(), step.source.tolist(), step.seed.tolist(), strict=True):
            old, new, inflow = int(before[target]), int(after[target]), int(before[source])
            if mantissa and (seed or inflow != EMPTY):
                operations.append((target, NO_SOURCE if inflow == EMPTY else source, old in (new, EMPTY)))
                shift = bits + exponent - new
                shrink = 0 if old == EMPTY else _shifted(1, bits + old - new) - (1 << bits)
                carry = _shifted(mantissa, shift + inflow)
                coefficients += [shrink, carry, _shifted(mantissa, shift) if seed else 0]
        starts.append(len(operations))
    return Program(
        np.array(starts),
        np.array(operations, dtype=np.int64).reshape(-1, 3),
        from_integers(coefficients, limbs).reshape(-1, 3, limbs),
        exponents,
    )


def register_ulps(steps: int, limbs: int, kernel_ulps: float) -> float:
    """A register's error in ulps of its bound, if the kernel's values are off by `kernel_ulps`.

    An operation rounds three products and three coefficients, on a scale of at most twice the bound. The errors
    so far obey the same recurrence as the bounds, so relative to them they add up and never grow.
    """
    return 2 * steps * (kernel_ulps + 3 * product_ulps(limbs) + 3)


def readout_factors(weighting: Weighting, targets: Ints, exponents: Ints, limbs: int) -> tuple[Floats, int]:
    """readout[targets]·2^exponents as limbs that sum to at most 1, and the power of two divided out."""
    readout = weighting.recurrence.readout[targets]
    scale = math.ceil(np.logaddexp2.reduce(weighting.power * log2(readout) + exponents))
    with precision(working_bits(limbs)):
        integers = [
            scaled_integer(weighting.raised(arb(value)), BITS * limbs + exponent - scale)
            for value, exponent in zip(readout.tolist(), exponents.tolist(), strict=True)
        ]
    return from_integers(integers, limbs), scale


def literal_step(registers: list[Any], k: Any, operations: Ints, coefficients: Floats) -> None:
    """What `run_step` does at each point, in exact fractions."""
    for (target, source, _), numbers in zip(operations, coefficients, strict=True):
        shrink, carry, seed = to_fractions(numbers, axis=1)
        inflow = seed if source == NO_SOURCE else carry * registers[source] + seed
        registers[target] = (1 + shrink) * registers[target] + k * inflow


def literal_run(loop: Loop, count: int, values: list[Any]) -> list[Any]:
    """All `count` registers after all steps, in exact fractions, for one value of k a step."""
    starts, operations, coefficients = loop
    registers = [0] * count
    for k, (start, stop) in zip(values, pairwise(starts), strict=True):
        literal_step(registers, k, operations[start:stop], coefficients[start:stop])
    return registers


@compiled
def run_step(registers: Floats, k: Floats, operations: Ints, coefficients: Floats, scratch: Floats) -> None:
    """One step for registers of shape (count, L, points) and k of (L, points). `scratch` is (L, WIDTH)."""
    inflow = scratch, np.int64(0)
    for first in range(0, k.shape[1], POINTS_AT_ONCE):
        for i in range(len(operations)):
            target, source = registers[operations[i, 0]], registers[operations[i, 1]]
            shrink, carry, seed = coefficients[i, SHRINK], coefficients[i, CARRY], coefficients[i, SEED]
            has_source, shrinks = operations[i, 1] != NO_SOURCE, not operations[i, 2]
            for at in range(first, min(first + POINTS_AT_ONCE, k.shape[1]), WIDTH):
                if has_source:  # before the target shrinks, as it may be the source
                    multiply_add(inflow, (source, at), carry, seed)
                if shrinks:
                    multiply_add((target, at), (target, at), shrink, (target, at))
                if has_source:
                    multiply_add((target, at), (k, at), inflow, (target, at))
                else:
                    multiply_add((target, at), (k, at), seed, (target, at))


@compiled
def run_block(loop: Loop, work: Workspace) -> None:
    """Run all steps from zero, and add the registers to the sums."""
    starts, operations, coefficients = loop
    k, lane_weights, registers, scratch, sums, _ = work
    for register in range(len(registers)):
        for limb in range(registers.shape[1]):
            for at in range(0, BLOCK, WIDTH):
                store(registers, (register, limb, at), splat(0.0))
    for j in range(len(k)):
        span = slice(starts[j], starts[j + 1])
        run_step(registers, k[j], operations[span], coefficients[span], scratch)
    accumulate(sums, registers, lane_weights)


def advance(registers: Floats, k: Floats, operations: Ints, coefficients: Floats) -> None:
    """`run_step` for callers outside compiled code."""
    run_step(registers, k, operations, coefficients, zeros(len(k), WIDTH))
