"""The score Σ_i ω(i·z/N)·v(i) of every candidate z at once, up to a constant, for a vector v on the points."""

from functools import partial
from typing import NamedTuple

import numpy as np

from latticelab.engine import BASE, BITS, compiled
from latticelab.search.candidates import Block, Candidates
from latticelab.search.correlation import ROUNDING, Correlator, norm, transform_for
from latticelab.support import Floats, Ints


class FloatScores(NamedTuple):
    """In units of 2^exponent."""

    scores: Floats
    error: float
    size: float  # a bound on the scores
    exponent: int


@compiled
def _centre(v: Floats, rows: Ints, out: Floats) -> int:
    """v less its value at one point of each block, times 2^(44·limb) for the last limb that was needed to see it."""
    for limb in range(1, len(v)):
        for block in range(len(rows)):
            start, stop = rows[block, 0], rows[block, 1]
            target, low = out[start:stop], v[limb, start:stop]
            high = v[0, start:stop] if limb == 1 else target
            high_centre, low_centre = high[len(high) // 2], low[len(low) // 2]
            for i in range(len(target)):
                target[i] = (high[i] - high_centre) * BASE + (low[i] - low_centre)
        if limb + 1 == len(v):
            break
        for value in out:
            if abs(value) > 2.0**30:
                return limb
    return len(v) - 1


@compiled
def _correlate_directly(
    omega: Floats, v: Floats, rows: Ints, points: Ints, position: Ints, n: int, scores: Floats
) -> tuple[float, float]:
    """Returns Σ ‖ω‖·‖v‖ over the blocks, and the same with each term times its block's size."""
    size, weighted = 0.0, 0.0
    for block in range(len(rows)):
        start, stop, length = rows[block, 0], rows[block, 1], rows[block, 2]
        count = (stop - start) // length
        # Transposed and written out twice, ω moved by any point of one row is a single run of memory.
        moved, total = np.empty((2 * length, count)), np.zeros(stop - start)
        for row in range(count):
            unit = points[start + row * length] // points[start]
            for other in range(count):
                residue = points[start + other * length] * unit % n
                image = position[min(residue, n - residue)]
                turn = (image - start) % length
                for i in range(length):
                    moved[i, other] = moved[i + length, other] = omega[
                        image + i - (length if turn + i >= length else 0)
                    ]
            runs, factors = moved.ravel(), v[start + row * length :]
            for k in range(0, length - 3, 4):  # four at a time, to pass over the totals less often
                a, b, c, d = (
                    runs[k * count :],
                    runs[(k + 1) * count :],
                    runs[(k + 2) * count :],
                    runs[(k + 3) * count :],
                )
                of_a, of_b, of_c, of_d = factors[k], factors[k + 1], factors[k + 2], factors[k + 3]
                for i in range(len(total)):
                    total[i] += (of_a * a[i] + of_b * b[i]) + (of_c * c[i] + of_d * d[i])
            for k in range(length // 4 * 4, length):
                source, factor = runs[k * count :], factors[k]
                for i in range(len(total)):
                    total[i] += factor * source[i]
        for i in range(stop - start):
            scores[start + i] = total[i % length * count + i // length]
        bound = norm(omega[start:stop]) * norm(v[start:stop])
        size, weighted = size + bound, weighted + bound * (stop - start)
    return size, weighted


def _is_small(block: Block) -> bool:
    """Whether plain sums take less time than the calls of an FFT; both in nanoseconds."""
    size = block.stop - block.start
    return size * size * (0.15 + 6 / block.shape[-1]) < 10_000 * (1 + len(block.shape))


class Scorer:
    def __init__(self, candidates: Candidates, omega: Floats) -> None:
        """`omega` is the arranged table."""
        self.candidates, self._omega = candidates, omega
        self._v, self._scores = (
            candidates.reused(partial(np.empty, len(candidates.points))),
            np.empty(len(candidates.points)),
        )
        small, self._large = [], []
        for index, block in enumerate(candidates.blocks):
            if block.shape == (1,):  # no candidate moves this point
                continue
            if _is_small(block):
                small.append(index)
            else:
                part = slice(block.start, block.stop)
                correlator = partial(Correlator, transform_for(block.shape), omega[part])
                self._large.append((part, candidates.reused(correlator), norm(omega[part])))
        self._small = candidates.rows[small]

    def in_floats(self, limbs: Floats) -> FloatScores:
        """The scores, which the next call overwrites, with a bound on the error of this arithmetic.

        What v has in common over a block adds the same to every score. From limbs it is taken off before rounding.
        """
        candidates, scores = self.candidates, self._scores
        v = self._v() if len(limbs) > 1 else limbs[0]
        last_limb = _centre(limbs, candidates.rows, v) if len(limbs) > 1 else 0
        size, weighted = _correlate_directly(
            self._omega, v, self._small, candidates.points, candidates.position, candidates.n, scores
        )
        error = weighted * ROUNDING
        for part, correlator_of_part, omega_norm in self._large:
            correlator = correlator_of_part()
            correlator.apply(v[part], scores[part])
            size += (bound := omega_norm * norm(v[part]))
            error += correlator.transform.relative_error * bound
        error += (8 + len(candidates.blocks)) * ROUNDING * size
        if last_limb + 1 < len(limbs):
            error += 2 * len(v) / BASE
        return FloatScores(candidates.add_blocks(scores), error, size, -BITS * last_limb)
