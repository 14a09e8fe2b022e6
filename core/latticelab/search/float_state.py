"""The weights' registers at every point in plain float64, which settles most steps of a search.

As in limbs, a register is held divided by the power of two above its bound, so the weights may have any size. The
bounds, and bounds on the rounding errors, follow the same recurrence as the values.
"""

import math
from functools import partial

import numpy as np
from flint import arb

from latticelab.engine import BASE, Weighting, compiled
from latticelab.exact import precision
from latticelab.search.candidates import Candidates
from latticelab.search.correlation import ROUNDING
from latticelab.support import Floats, Ints, report, require_memory

# The rows of `scales`, which has a column for each register, and a last one that stays empty for NO_SOURCE.
BOUND, EXPONENT, ERROR = range(3)
# The exponent of a number that is 0: any shift by it gives 0.
NOTHING = -1e9
_RUN = 32


def _split(balls: list[arb]) -> Floats:
    """Each as a row (mantissa, exponent)."""
    rows = []
    for ball in balls:
        digits, power = ball.mid().man_exp()
        mantissa, exponent = math.frexp(int(digits))
        rows.append((mantissa, exponent + int(power) if mantissa else NOTHING))
    return np.array(rows, dtype=float).reshape(-1, 2)


@compiled
def _step(
    registers: Floats, scales: Floats, k: Floats, factor: Floats, targets: Ints, sources: Ints, seeds: Ints
) -> None:
    for op in range(len(targets)):
        t, u = targets[op], sources[op]
        if factor[0] == 0 or not (seeds[op] or scales[BOUND, u]):
            continue
        old, carried, seeded = scales[EXPONENT, t], factor[1] + scales[EXPONENT, u], factor[1] if seeds[op] else NOTHING
        top = max(old, carried, seeded)
        keep, carry, seed = 2.0 ** (old - top), factor[0] * 2.0 ** (carried - top), factor[0] * 2.0 ** (seeded - top)
        bound, shift = math.frexp(keep * scales[BOUND, t] + carry * scales[BOUND, u] + seed)
        keep, carry, seed = math.ldexp(keep, -shift), math.ldexp(carry, -shift), math.ldexp(seed, -shift)
        # The inflow rounds its weight, k, two products and a sum; one more rounding adds it to the register.
        fresh = ROUNDING * (6 * (carry * scales[BOUND, u] + seed) + 1.01 * bound)
        scales[ERROR, t] = keep * scales[ERROR, t] + carry * scales[ERROR, u] + fresh
        scales[BOUND, t], scales[EXPONENT, t] = bound, top + shift
        target, source = registers[t], registers[u]
        if u in (t, -1):  # apart, as the compiler does not vectorise over arrays that may overlap
            for i in range(len(k)):
                target[i] = keep * target[i] + k[i] * (carry * target[i] + seed)
        else:
            for i in range(len(k)):
                target[i] = keep * target[i] + k[i] * (carry * source[i] + seed)


@compiled
def _read_out(
    registers: Floats, scales: Floats, readout: Floats, targets: Ints, sources: Ints, v: Floats
) -> tuple[int, float]:
    """Fill v, and return the power of two divided out and v's error, which is 0 only if no register has a part."""
    top, error, bound = NOTHING, 0.0, 0.0
    for op in range(len(targets)):
        top = max(top, readout[targets[op], 1] + scales[EXPONENT, sources[op]])
    for op in range(len(targets)):
        t, u = targets[op], sources[op]
        if readout[t, 0] and scales[BOUND, u]:
            factor, source = readout[t, 0] * 2.0 ** (readout[t, 1] + scales[EXPONENT, u] - top), registers[u]
            if factor < ROUNDING**2:  # left out, and counted as error
                error += factor
                continue
            for i in range(len(v)):
                v[i] = (v[i] if bound else 0.0) + factor * source[i]
            bound += factor * scales[BOUND, u]
            error += factor * (scales[ERROR, u] + 3 * ROUNDING) + ROUNDING * bound
    return int(top), error


@compiled
def _mirrored_sum(k: Floats, v: Floats, mirrored: int) -> tuple[float, float]:
    """Return Σ k·v with the first terms counted twice, and a bound on its rounding error."""
    total = lost = size = 0.0
    for first, last, copies in ((0, mirrored, 2.0), (mirrored, len(k), 1.0)):
        for start in range(first, last, _RUN):
            left, right, run, run_size = k[start : min(start + _RUN, last)], v[start:], 0.0, 0.0
            for i in range(len(left)):
                run, run_size = run + left[i] * right[i], run_size + abs(left[i] * right[i])
            # The runs are added by Knuth's two-sum, so a term meets hardly more roundings than its run has terms.
            rounded = total + copies * run
            part = rounded - total
            lost += (total - (rounded - part)) + (copies * run - part)
            total, size = rounded, size + copies * run_size
    return total + lost, 2 * _RUN * ROUNDING * size


class FloatState:
    """Answers as a `State` of one limb would."""

    def __init__(self, candidates: Candidates, omega: Floats, weighting: Weighting) -> None:
        """`omega` is the arranged table, of shape (1, points)."""
        self.candidates, self.omega, self._steps = candidates, omega, weighting.recurrence.steps
        readout = weighting.recurrence.readout
        require_memory((len(readout) + 6) * omega.size, candidates.n)
        with precision(80):
            self._factors = _split(weighting.factors())
            self._readout = _split([weighting.raised(arb(value)) for value in readout.tolist()])
        self._registers, self._scales = np.zeros((len(readout), omega.size)), np.zeros((3, len(readout) + 1))
        self._scales[EXPONENT] = NOTHING
        self._column, self._v = candidates.reused(partial(np.zeros, omega.shape)), np.zeros(omega.shape)
        self._done, self._read_at, self._read = 0, -1, (0, 0.0)

    def column(self, candidate: int) -> Floats:
        return self.candidates.move(self.omega, candidate, self._column())[0]

    def vector(self, chosen: list[int]) -> tuple[Floats, int, float]:
        if self._read_at != len(chosen):
            for j in range(self._done, len(chosen)):
                report(0.0)
                k = self.column(chosen[j])
                _step(self._registers, self._scales, k, self._factors[j], *self._steps[j][2:])
            self._done = self._read_at = len(chosen)
            targets, sources = self._steps[self._done][2:4]
            self._read = _read_out(self._registers, self._scales, self._readout, targets, sources, self._v[0])
        return self._v, self._read[0], self._read[1] * BASE

    def total(self, chosen: list[int], candidate: int) -> tuple[float, float, int]:
        """Return Σ ω·v over all N points for this next component, its error, and the power of two divided out."""
        n, (v, scale, ulps) = self.candidates.n, self.vector(chosen)
        total, rounding = _mirrored_sum(self.column(candidate), v[0], (n - 1) // 2)
        return total, n * ulps / BASE + rounding, scale

    def has_partners(self, chosen: list[int]) -> bool:
        return self._steps[len(chosen)].factor > 0 and self.vector(chosen)[2] > 0
