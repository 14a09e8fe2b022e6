"""Evaluate Σ_u γ_u Π_{j∈u} k_j in fixed point, for weights of any size.

The weights supply a recurrence with one step per coordinate. Each step updates some partial sums, called registers, by
register[target] += γ·k·(register[source] + seed). The result is the sum of the registers times their readout weights.

Fixed point requires numbers near 1, so each register is stored divided by the power of two just above its bound. The
rescaled recurrence is called a program. Each of its operations has the form

    register[target] += shrink·register[target] + k·(carry·register[source] + seed),

where 1 + shrink is the power of two that converts the target to its new scale, and no coefficient is much above 1. See
"Kernels and weights" and "Fixed-point arithmetic" in docs/method.md.

A fixed-point number consists of L floats, called limbs, and an ulp is one unit in its last place.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import arb

from latticelab.engine.compiling import compiled
from latticelab.engine.limbs import LIMB_BITS, accumulate, from_integers, multiply_add, multiply_add_ulps, zeros
from latticelab.engine.simd import SIMD_WIDTH, splat, store
from latticelab.engine.tables import working_bits
from latticelab.exact import Constant, precision, scaled_integer
from latticelab.support import Floats, Ints, lazy_property
from latticelab.weights import NO_SOURCE, Recurrence, Step, log2

SHRINK, CARRY, SEED = range(3)
# A step applies all its operations to this many points at a time, so that their kernel values stay in the cache.
POINTS_AT_ONCE = 512
# The number of points, or pairs of points, that `run_block` processes in one call.
BLOCK = 8 * SIMD_WIDTH
# The exponent of a register that is still zero. It is so negative that shifting by it always gives 0.
EMPTY_EXPONENT = -(2**40)


@dataclass(frozen=True)
class Weighting:
    """The weights (γ_u·constant^|u|)^power, with a bound `peak` on the one-dimensional kernel that they multiply."""

    recurrence: Recurrence
    peak: float
    constant: Constant = Constant()  # noqa: RUF009 (frozen)
    power: float = 1.0

    @lazy_property
    def log2_unit(self) -> float:
        """The base-2 logarithm of constant^power·peak, the factor that each coordinate adds apart from its weight."""
        return self.power * math.log2(self.constant) + math.log2(self.peak)

    def factors(self) -> list[arb]:
        """Return (γ·constant)^power·peak for the factor γ of each step, at the current working precision."""
        constant = self.constant.ball()
        return [self.raised(constant * step.factor) * self.peak for step in self.recurrence.steps]

    def raised(self, value: arb) -> arb:
        """Return value^power."""
        return value if self.power == 1 or value.is_zero() else value ** arb(self.power)

    @lazy_property
    def log2_terms(self) -> Floats:
        """For each register, log₂ of a bound on its contribution to the weighted sum."""
        return self.recurrence.log2_terms(self.log2_unit, self.power)

    @lazy_property
    def log2_singles(self) -> list[float]:
        """For each coordinate j, log₂ of a bound on the term of the set u = {j}, which is its weight times the peak."""
        steps, readout = self.recurrence.steps, log2(self.recurrence.readout)
        seeded = [np.logaddexp2.reduce(readout[step.target[step.seed > 0]], initial=-np.inf) for step in steps]
        return list(map(float, self.power * (log2([step.factor for step in steps]) + seeded) + self.log2_unit))

    def first_registers(self, count: int) -> "Weighting":
        """Return this weighting restricted to its first `count` registers."""
        if count == len(self.recurrence.readout):
            return self
        steps = (
            Step(*step[:2], *(column[step.target < count] for column in step[2:])) for step in self.recurrence.steps
        )
        recurrence = Recurrence(tuple(steps), self.recurrence.readout[:count])
        return Weighting(recurrence, self.peak, self.constant, self.power)


Loop = tuple[Ints, Ints, Floats]  # the part of a program that compiled code reads


class Program(NamedTuple):
    """A recurrence rescaled for fixed point, as flat arrays of operations and their coefficients."""

    starts: Ints  # the operations of step i are starts[i]:starts[i + 1]
    operations: Ints  # one row per operation: the target, the source, and whether shrink is 0
    coefficients: Floats  # shape (operations, 3, L): shrink, carry and seed
    exponents: Ints  # the binary exponents of the registers' scales, initially and after each step

    @property
    def loop(self) -> Loop:
        return self.starts, self.operations, self.coefficients


class Workspace(NamedTuple):
    """The arrays that one thread needs to run a program on blocks of points and to sum its registers."""

    k: Floats  # shape (steps, L, BLOCK): the kernel values, which the caller fills in
    lane_weights: Floats  # how often each point of the block counts, which the caller fills in
    registers: Floats
    scratch: Floats
    sums: Floats  # the running sums of the registers since the last flush
    totals: Ints  # the flushed sums, as integer digits


def workspace(steps: int, count: int, limbs: int) -> Workspace:
    """Allocate a workspace for a program with this many steps, `count` registers and this many limbs."""
    numbers, totals = zeros(steps + 2 * count, limbs, BLOCK), np.zeros((count, limbs + 1), dtype=np.int64)
    k, registers, sums = numbers[:steps], numbers[steps : steps + count], numbers[steps + count :]
    return Workspace(k, np.zeros(BLOCK), registers, zeros(limbs, SIMD_WIDTH), sums, totals)


def _shifted(mantissa: int, shift: int) -> int:
    return mantissa << shift if shift >= 0 else mantissa >> -shift


def compile_program(weighting: Weighting, limbs: int) -> Program:
    """Rescale the recurrence of `weighting`, and round its coefficients to this many limbs."""
    bits, steps = LIMB_BITS * limbs, weighting.recurrence.steps
    with precision(working_bits(limbs)):
        factors = [tuple(map(int, factor.mid().man_exp())) for factor in weighting.factors()]
    bounds = np.array(list(weighting.recurrence.log2_bounds(weighting.log2_unit, weighting.power)))
    exponents = np.maximum(np.ceil(bounds), EMPTY_EXPONENT).astype(np.int64)
    starts, operations, coefficients = [0], [], []
    for step, (mantissa, exponent), (before, after) in zip(steps, factors, pairwise(exponents), strict=True):
        for target, source, seed in zip(step.target.tolist(), step.source.tolist(), step.seed.tolist(), strict=True):
            old, new, inflow = int(before[target]), int(after[target]), int(before[source])
            # Omit the operations that would add zero.
            if mantissa and (seed or inflow != EMPTY_EXPONENT):
                operations.append(
                    (target, NO_SOURCE if inflow == EMPTY_EXPONENT else source, old in (new, EMPTY_EXPONENT))
                )
                shift = bits + exponent - new
                shrink = 0 if old == EMPTY_EXPONENT else _shifted(1, bits + old - new) - (1 << bits)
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
    """Bound a register's error after `steps` steps, in ulps of its scale, given the error of the kernel values.

    An operation rounds three products and three coefficients, on a scale of at most twice the register's bound. Earlier
    errors follow the same recurrence as the bounds, so relative to the bounds they add up without being amplified.
    """
    return 2 * steps * (kernel_ulps + 3 * multiply_add_ulps(limbs) + 3)


def readout_factors(weighting: Weighting, targets: Ints, exponents: Ints, limbs: int) -> tuple[Floats, int]:
    """Return the factors readout[targets]·2^exponents in fixed point, and the binary exponent of their scale.

    The factors are divided by a common power of two, so that their sum is at most 1.
    """
    readout = weighting.recurrence.readout[targets]
    scale = math.ceil(np.logaddexp2.reduce(weighting.power * log2(readout) + exponents))
    with precision(working_bits(limbs)):
        integers = [
            scaled_integer(weighting.raised(arb(value)), LIMB_BITS * limbs + exponent - scale)
            for value, exponent in zip(readout.tolist(), exponents.tolist(), strict=True)
        ]
    return from_integers(integers, limbs), scale


@compiled
def run_step(registers: Floats, k: Floats, operations: Ints, coefficients: Floats, scratch: Floats) -> None:
    """Apply the operations of one step to the registers, in place.

    `registers` has shape (count, L, points), the kernel values `k` have shape (L, points), and `scratch` has shape (L,
    WIDTH).
    """
    inflow = scratch, np.int64(0)
    for first in range(0, k.shape[1], POINTS_AT_ONCE):
        for i in range(len(operations)):
            target, source = registers[operations[i, 0]], registers[operations[i, 1]]
            shrink, carry, seed = coefficients[i, SHRINK], coefficients[i, CARRY], coefficients[i, SEED]
            has_source, shrinks = operations[i, 1] != NO_SOURCE, not operations[i, 2]
            for at in range(first, min(first + POINTS_AT_ONCE, k.shape[1]), SIMD_WIDTH):
                if has_source:  # read the source before rescaling the target, as they may be the same register
                    multiply_add(inflow, (source, at), carry, seed)
                if shrinks:
                    multiply_add((target, at), (target, at), shrink, (target, at))
                if has_source:
                    multiply_add((target, at), (k, at), inflow, (target, at))
                else:
                    multiply_add((target, at), (k, at), seed, (target, at))


@compiled
def run_block(loop: Loop, work: Workspace) -> None:
    """Run the whole program on the block of kernel values in `work`, and add the registers to `work.sums`."""
    starts, operations, coefficients = loop
    k, lane_weights, registers, scratch, sums, _ = work
    for register in range(len(registers)):
        for limb in range(registers.shape[1]):
            for at in range(0, BLOCK, SIMD_WIDTH):
                store(registers, (register, limb, at), splat(0.0))
    for j in range(len(k)):
        span = slice(starts[j], starts[j + 1])
        run_step(registers, k[j], operations[span], coefficients[span], scratch)
    accumulate(sums, registers, lane_weights)


def apply_step(registers: Floats, k: Floats, operations: Ints, coefficients: Floats) -> None:
    """Call `run_step` with newly allocated scratch space. This is for callers outside compiled code."""
    run_step(registers, k, operations, coefficients, zeros(len(k), SIMD_WIDTH))
