"""The recurrence that sums over all sets u of coordinates, one coordinate at a time."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from latticelab.support import Floats, Ints
from latticelab.weights.entries import OrderWeight

NO_SOURCE = -1
_LOG2_OF_SEED = np.array([-np.inf, 0.0])


class Step(NamedTuple):
    """What one coordinate does: register[target] += γ·k·(register[source] + seed), highest target first.

    The arrays are contiguous, as compiled loops read them.
    """

    coordinate: int
    factor: float
    target: Ints
    source: Ints
    seed: Ints


class Recurrence(NamedTuple):
    """Σ_u γ_u Π_{j∈u} k_j as readout · registers, after all steps from zero. No source lies above its target.

    If float64 cannot hold the readout, it is an array of exact balls. Read either with `arb` or `log2`.
    """

    steps: tuple[Step, ...]
    readout: Floats

    @property
    def operations(self) -> int:
        return sum(len(step.target) for step in self.steps)

    def evaluate(self, values: Floats) -> Floats:
        """The sum in float64, for k_j = values[..., j]."""
        # The extra register stays zero; NO_SOURCE points at it.
        registers = np.zeros((*values.shape[:-1], len(self.readout) + 1))
        readout, shifts = self._within_floats()
        for step in self.steps:
            term = step.factor * values[..., step.coordinate, None]
            inflow = registers[..., step.source] + step.seed
            if shifts is None:
                registers[..., step.target] += term * inflow
            else:
                registers[..., step.target] += np.ldexp(term * inflow, shifts[step.target] - shifts[step.source])
        return registers[..., :-1] @ readout

    def _within_floats(self) -> tuple[Floats, Ints | None]:
        """The readout, less the powers of two that the registers have to carry for it, and their exponents."""
        if self.readout.dtype != object:
            return self.readout, None
        used = np.flatnonzero(self.readout > 0)
        shifts = np.interp(np.arange(len(self.readout)), used, log2(self.readout[used])).astype(np.int64)
        scaled = [float(value * arb((1, -shift))) for value, shift in zip(self.readout, shifts.tolist(), strict=True)]
        return np.array(scaled), np.append(shifts, 0)

    def log2_bounds(self, log2_value: float, power: float = 1.0) -> Iterable[Floats]:
        """log₂ of the registers before the first step and after each, with γ^power for γ and one value for k."""
        bounds = np.full(len(self.readout) + 1, -np.inf)
        yield bounds
        for step, gain in zip(self.steps, power * log2([step.factor for step in self.steps]), strict=True):
            inflow = np.logaddexp2(bounds[step.source], _LOG2_OF_SEED[step.seed]) + gain + log2_value
            bounds = bounds.copy()
            bounds[step.target] = np.logaddexp2(bounds[step.target], inflow)
            yield bounds

    def log2_terms(self, log2_value: float, power: float = 1.0) -> Floats:
        """log₂ of each register's part of Σ_u γ_u^power · value^|u|."""
        for bounds in self.log2_bounds(log2_value, power):
            last = bounds
        return last[:-1] + power * log2(self.readout)


def log2(values: Any) -> Any:
    """log₂ that takes 0 to −∞ without a warning."""
    if isinstance(values, np.ndarray) and values.dtype == object:
        parts = (value.man_exp() for value in values)
        return np.array([math.log2(int(digits)) + int(power) if digits else -math.inf for digits, power in parts])
    with np.errstate(divide="ignore"):
        return np.log2(values)


def as_readout(values: Sequence[OrderWeight]) -> Floats:
    """Up to the last weight above 0, each rounded to float64's digits but not to its range."""
    used = values[: max((size for size, value in enumerate(values, start=1) if value), default=0)]
    if all(isinstance(value, float) for value in used):
        return np.array(used, dtype=float)
    balls = np.empty(len(used), dtype=object)
    for index, (top, bottom) in enumerate(value.as_integer_ratio() for value in used):
        shift = top.bit_length() - bottom.bit_length()
        digits = (top << max(-shift, 0)) / (bottom << max(shift, 0))
        balls[index] = arb((int(math.ldexp(digits, 54)), shift - 54))
    return balls
