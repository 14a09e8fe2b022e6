"""Run a sum at rising precision until its own error bound is small enough."""

import math
from collections.abc import Callable

import numpy as np
from flint import arb

from latticelab.engine.limbs import BITS, MAX_LIMBS, limbs_for
from latticelab.engine.program import Program, Weighting
from latticelab.engine.tables import working_bits
from latticelab.exact import precision
from latticelab.support import portion, report

# 2^-30 < 1e-9: a tenth of the promised error, on e² and so on e and on the bounds.
TARGET_BITS = 30


def read_out(weighting: Weighting, program: Program, sums: list[int], terms: int, ulps: float, limbs: int) -> list[arb]:
    """For each register, off by `ulps` of its scale, the ball around its readout times its mean of `terms` values."""
    parts = zip(weighting.recurrence.readout, program.exponents[-1].tolist(), sums, strict=False)
    with precision(working_bits(limbs)):
        return [
            weighting.raised(arb(value)) * arb((1, exponent - BITS * limbs)) * (arb(total) / terms + arb(0, ulps))
            for value, exponent, total in parts
        ]


def significant(weighting: Weighting, limbs: int) -> tuple[Weighting, float]:
    """Drop the last registers while they add less than one ulp in all; returns log₂ of the sum's bound too."""
    tails = np.logaddexp2.accumulate(weighting.log2_terms[::-1])[::-1]
    if not len(tails) or tails[0] == -np.inf:
        return weighting, -math.inf
    return weighting.first_registers(int((tails > tails[0] - BITS * limbs).sum())), float(tails[0])


def more_limbs(limbs: int, accuracy: int, expected_limbs: int) -> int:
    """Where to go from a sum that gave only `accuracy` correct bits."""
    if limbs >= MAX_LIMBS:
        raise ValueError(f"The error is out of reach of {BITS * limbs} bits: use weights closer in size.")
    if accuracy > 1:
        return min(limbs_for(BITS * limbs + TARGET_BITS + 2 - accuracy), MAX_LIMBS)
    return min(max(expected_limbs, limbs + (limbs + 1) // 2), MAX_LIMBS)


def refine(
    evaluate: Callable[[Weighting, int], list[arb]], weighting: Weighting, expected_limbs: int, limbs: int = 2
) -> arb:
    """The sum of the balls from `evaluate`, which is positive unless all weights are 0, to TARGET_BITS relative bits.

    `expected_limbs` only says where to go when the first `limbs` resolve nothing; the ball's radius decides.
    """
    done = 0.0
    while True:
        kept, log2_size = significant(weighting, limbs)
        if log2_size == -math.inf:
            return arb(0)
        share = 0.9 if limbs >= expected_limbs else 0.1
        with portion(done, done := done + (1 - done) * share):
            parts = evaluate(kept, limbs)
        with precision(working_bits(limbs)):
            ball = sum(parts, arb(0, (1, math.ceil(log2_size) - BITS * limbs)))
            accuracy = ball.rel_accuracy_bits()
        if accuracy >= TARGET_BITS:
            report(1.0)
            return ball
        limbs = more_limbs(limbs, accuracy, expected_limbs)
