"""Cyclic correlations c[i] = Σ_k a[k + i]·b[k] by FFT, in float64 with an error bound, or exactly on limbs."""

import math
from functools import cached_property

import numpy as np
from scipy import fft

from latticelab.engine import BITS
from latticelab.exact import prime_factors
from latticelab.support import Floats, report

ROUNDING = 2.0**-53
# Digits that divide a limb. The wide ones serve while their correlations still round to the right integers.
DIGIT_BITS = (11, 4)


def norm(values: Floats) -> float:
    return math.sqrt(np.einsum("i,i", values, values))  # not BLAS, whose threads cost more than they save here


class Cycle:
    """Correlation over one cycle. A length with large prime factors is padded to a fast one."""

    def __init__(self, size: int) -> None:
        self.size = size
        is_fast = sum(prime_factors(size)) <= 6 * math.log2(size)
        self.length = size if is_fast else fft.next_fast_len(2 * size - 1, real=True)

    @cached_property
    def relative_error(self) -> float:
        """|error| ≤ this·‖a‖·‖b‖. Percival's bound is 13 roundings for each radix-2 pass; we allow 8p for radix p."""
        copies = 1 if self.length == self.size else 2
        return 8 * ROUNDING * (sum(prime_factors(self.length)) + 1) * math.sqrt(copies)

    def fixed_spectrum(self, a: Floats) -> Floats:
        return fft.rfft(a if self.length == self.size else np.concatenate([a, a[:-1]]), self.length)

    def moving_spectrum(self, b: Floats) -> Floats:
        spectrum = fft.rfft(b, self.length)
        return np.conjugate(spectrum, out=spectrum)

    def values(self, spectrum: Floats) -> Floats:
        return fft.irfft(spectrum, self.length, overwrite_x=True)[: self.size]


def digits(numbers: Floats, bits: int) -> list[Floats]:
    """Whole numbers d_p with Σ d_p·2^(−bits·(p+1)) equal to the limbs, to half an ulp."""
    found = []
    for limb in numbers:
        rest = limb
        for _ in range(BITS // bits):
            rest = rest * 2.0**bits
            found.append(np.rint(rest))
            rest -= found[-1]
    return found


def exact_digit_correlations(cycle: Cycle, a: Floats, b: Floats, bits: int) -> list[Floats] | None:
    """For each place p, the exact integers Σ_{i+j=p} correlation(a_i, b_j); None if rounding could change one."""
    left, right = digits(a, bits), digits(b, bits)
    worst = np.convolve([norm(d) for d in left], [norm(d) for d in right])[: len(left)].max()
    if worst * (cycle.relative_error + len(left) * ROUNDING) >= 0.5:
        return None
    for place in range(len(left)):
        report(0.0)
        left[place], right[place] = cycle.fixed_spectrum(left[place]), cycle.moving_spectrum(right[place])
    places: list[Floats] = []
    while left:
        report(0.0)
        spectrum = left[0] * right[-1]
        for first, second in zip(left[1:], right[-2::-1], strict=True):
            spectrum += first * second
        places.insert(0, np.rint(cycle.values(spectrum)))
        del left[-1], right[-1]
    return places
