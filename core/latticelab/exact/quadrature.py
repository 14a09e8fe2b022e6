"""Gauss–Legendre quadrature on [0, 1] in ball arithmetic, for a polynomial times a wave, with a proven error."""

import math
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from flint import arb

from latticelab.exact.balls import precision

BITS = 384


class GaussRule(NamedTuple):
    nodes: tuple[arb, ...]
    weights: tuple[arb, ...]
    error: float  # as a fraction of the polynomial's largest size


@lru_cache(maxsize=64)
def _nodes(size: int) -> tuple[tuple[arb, ...], tuple[arb, ...]]:
    with precision(BITS):
        roots = [arb.legendre_p_root(size, index, weight=True) for index in range(size)]
        return tuple((1 + root) / 2 for root, _ in roots), tuple(weight / 2 for _, weight in roots)


def gauss_rule(degree: int, angle: float, bits: float) -> GaussRule:
    """The shortest rule with an error below 2^-bits for a polynomial times a wave that turns by `angle` on [0, 1].

    The wave is within 2(angle/4)^m/m! of its interpolant at m Chebyshev nodes. The rule integrates that exactly
    if degree + m ≤ twice its size, and both it and the integral are off by at most the difference.
    """
    if angle == 0:
        return GaussRule(*_nodes(degree // 2 + 1), 0.0)
    errors = ((m, 2 + m * math.log2(angle / 4) - math.lgamma(m + 1) / math.log(2)) for m in count(1))
    m, log2_error = next(pair for pair in errors if pair[1] < -bits)
    return GaussRule(*_nodes((degree + m + 1) // 2), 2.0**log2_error)
