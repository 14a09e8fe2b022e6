"""A weights' recurrence, rescaled so that fixed-point numbers can run it whatever the size of the weights.

Each register is held divided by the power of two just above its bound. An operation is then
register[target] = keep·register[target] + k·(carry·register[source] + seed), with no number much above 1.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import arb

from latticelab.engine.lanes import WIDTH, compiled
from latticelab.engine.limbs import BITS, Operand, from_integers, multiply_add, product_ulps, scalar
from latticelab.engine.tables import working_bits
from latticelab.exact import Constant, precision, scaled_integer
from latticelab.support import Floats, Ints
from latticelab.weights import NO_SOURCE, Recurrence, Step, log2

KEEP, CARRY, SEED = range(3)
# The exponent of a register that is still zero: any shift by it gives 0.
EMPTY = -(2**40)


@dataclass(frozen=True)
class Weighting:
    """The weights (γ_u·constant^|u|)^power, for a one-dimensional kernel of at most `peak` in size."""

    recurrence: Recurrence
    peak: float
    constant: Constant = Constant()  # noqa: RUF009 (frozen)
    power: float = 1.0

    @property
    def log2_unit(self) -> float:
        return self.power * math.log2(self.constant) + math.log2(self.peak)

    def factors(self) -> list[arb]:
        """Each step's weight times the peak, at the working precision."""
        constant = self.constant.ball()
        return [self.raised(constant * step.factor) * self.peak for step in self.recurrence.steps]

    def raised(self, value: arb) -> arb:
        return value if self.power == 1 or value.is_zero() else value ** arb(self.power)

    @cached_property
    def log2_terms(self) -> Floats:
        return self.recurrence.log2_terms(self.log2_unit, self.power)

    def first_registers(self, count: int) -> "Weighting":
        if count == len(self.recurrence.readout):
            return self
        steps = (
            Step(*step[:2], *(column[step.target < count] for column in step[2:])) for step in self.recurrence.steps
        )
        recurrence = Recurrence(tuple(steps), self.recurrence.readout[:count])
        return Weighting(recurrence, self.peak, self.constant, self.power)


class Program(NamedTuple):
    starts: Ints  # the operations of step i are starts[i]:starts[i + 1]
    operations: Ints  # target, source, whether keep is 1
    coefficients: Floats  # (operations, 3, L)
    exponents: list[Ints]  # the registers' scales before the first step and after each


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
                keep, carry = _shifted(1, bits + old - new), _shifted(mantissa, shift + inflow)
                coefficients += [keep, carry, _shifted(mantissa, shift) if seed else 0]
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


@compiled
def run_operations(
    registers: Operand, spacing: int, k: Operand, operations: Ints, coefficients: Floats, scratch: Floats
) -> None:
    """One step in all lanes. Registers lie `spacing` bytes apart; `scratch` is (L + 1, WIDTH), its last row zero."""
    limbs = coefficients.shape[2]
    inflow = (np.int64(scratch.ctypes.data), 8 * WIDTH)
    zero = (inflow[0] + 8 * WIDTH * limbs, 0)
    for i in range(len(operations)):
        target = (registers[0] + operations[i, 0] * spacing, registers[1])
        term = scalar(coefficients[i, SEED])
        if operations[i, 1] != NO_SOURCE:
            source = (registers[0] + operations[i, 1] * spacing, registers[1])
            multiply_add(inflow, source, scalar(coefficients[i, CARRY]), term, limbs)
            term = inflow
        if not operations[i, 2]:
            multiply_add(target, target, scalar(coefficients[i, KEEP]), zero, limbs)
        multiply_add(target, k, term, target, limbs)
