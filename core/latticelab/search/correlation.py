"""Cyclic correlations c[i] = Σ_k a[k + i]·b[k] over any axes by FFT: in float64 with an error bound, or exactly."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from latticelab.engine import BITS
from latticelab.exact import prime_factors
from latticelab.support import Floats, report

ROUNDING = 2.0**-53
# An axis whose length has a larger prime factor is quicker to transform at twice the length.
MAX_RADIX = 80

Spectrum = NDArray[np.complex128]


def norm(values: Floats) -> float:
    return math.sqrt(np.einsum("i,i", values, values))  # not BLAS, whose threads cost more than they save here


class Transform(NamedTuple):
    """Takes and gives flat arrays, which it reads in `shape` and pads to `lengths`."""

    shape: tuple[int, ...]
    lengths: tuple[int, ...]
    relative_error: float  # |error| ≤ this·‖a‖·‖b‖

    def _spectrum(self, values: Floats) -> Spectrum:
        spectrum = fft.rfft(values, self.lengths[-1])
        for axis, length in enumerate(self.lengths[:-1]):
            spectrum = fft.fft(spectrum, length, axis, overwrite_x=True)
        return spectrum

    def fixed_spectrum(self, a: Floats) -> Spectrum:
        a = a.reshape(self.shape)
        for axis, (size, length) in enumerate(zip(self.shape, self.lengths, strict=True)):
            if length > size:
                a = a.take(np.arange(2 * size - 1), axis, mode="wrap")
        return self._spectrum(a)

    def moving_spectrum(self, b: Floats) -> Spectrum:
        spectrum = self._spectrum(b.reshape(self.shape))
        return np.conjugate(spectrum, out=spectrum)

    def values(self, spectrum: Spectrum, out: Floats) -> None:
        for axis, size in enumerate(self.shape[:-1]):
            spectrum = fft.ifft(spectrum, axis=axis, overwrite_x=True)[(slice(None),) * axis + (slice(size),)]
        out.reshape(self.shape)[...] = fft.irfft(spectrum, self.lengths[-1], overwrite_x=True)[..., : self.shape[-1]]


@lru_cache(maxsize=1024)
def transform_for(shape: tuple[int, ...]) -> Transform:
    lengths = tuple(
        size if max(prime_factors(size)) <= MAX_RADIX else fft.next_fast_len(2 * size - 1, real=True) for size in shape
    )
    copies = 2 ** sum(length > size for length, size in zip(lengths, shape, strict=True))
    # Percival's bound is 13 roundings for each radix-2 pass; we allow 8p for radix p.
    return Transform(shape, lengths, 8 * ROUNDING * (sum(prime_factors(math.prod(lengths))) + 1) * math.sqrt(copies))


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


def correlate_digits(transform: Transform, a: Floats, b: Floats, bits: int, out: list[Floats]) -> bool:
    """Fill out[p] with the exact integers Σ_{i+j=p} correlation(a_i, b_j), unless rounding could change one."""
    left: list = digits(a, bits)
    right: list = digits(b, bits)
    worst = np.convolve([norm(d) for d in left], [norm(d) for d in right])[: len(left)].max()
    if worst * (transform.relative_error + len(left) * ROUNDING) >= 0.5:
        return False
    for place in range(len(left)):
        report(0.0)
        left[place], right[place] = transform.fixed_spectrum(left[place]), transform.moving_spectrum(right[place])
    for row in reversed(out):
        report(0.0)
        spectrum = left[0] * right[-1]
        for first, second in zip(left[1:], right[-2::-1], strict=True):
            spectrum += first * second
        transform.values(spectrum, row)
        np.rint(row, out=row)
        del left[-1], right[-1]
    return True
