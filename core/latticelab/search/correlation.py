"""Cyclic correlations c[i] = Σ_k a[k + i]·b[k] over any axes by FFT: in float64 with an error bound, or exactly."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.fft import next_fast_len

from latticelab.engine import BITS, compiled
from latticelab.exact import prime_factors
from latticelab.support import Floats, report

ROUNDING = 2.0**-53
# An axis whose length has a larger prime factor is quicker to transform at twice the length.
MAX_RADIX = 80

Spectrum = NDArray[np.complex128]


@compiled
def norm(values: Floats) -> float:
    """Not by BLAS, whose threads cost more than they save here. Four sums keep the processor busy."""
    a = b = c = d = 0.0
    for i in range(len(values) // 4):
        w, x, y, z = values[4 * i], values[4 * i + 1], values[4 * i + 2], values[4 * i + 3]
        a, b, c, d = a + w * w, b + x * x, c + y * y, d + z * z
    for value in values[len(values) // 4 * 4 :]:
        a += value * value
    return math.sqrt(a + b + c + d)


@compiled
def _times_conjugate(moving: Spectrum, fixed: Spectrum) -> None:
    for i in range(len(moving)):
        moving[i] = fixed[i] * moving[i].conjugate()


@compiled
def _butterflies(numbers: Floats, half: int) -> None:
    """The transform along an axis of length 2, and its inverse. NumPy is slow on rows so short."""
    for start in range(0, len(numbers), 2 * half):
        low, high = numbers[start : start + half], numbers[start + half : start + 2 * half]
        for i in range(half):
            low[i], high[i] = low[i] + high[i], low[i] - high[i]


class Transform(NamedTuple):
    """Takes and gives flat arrays, which it reads in `shape` and pads to `lengths`. It works in place where it can."""

    shape: tuple[int, ...]
    lengths: tuple[int, ...]
    relative_error: float  # |error| ≤ this·‖a‖·‖b‖

    def empty(self) -> Spectrum:
        return np.empty((*self.lengths[:-1], self.lengths[-1] // 2 + 1), dtype=complex)

    def _forward(self, values: Floats, out: Spectrum) -> Spectrum:
        filled = [slice(size) for size in values.shape[:-1]]
        if values.shape[:-1] != self.lengths[:-1]:
            out.fill(0)
        np.fft.rfft(values, self.lengths[-1], out=out[tuple(filled)])
        for axis in range(len(filled)):
            filled[axis] = slice(None)
            if self.lengths[axis] == 2:
                _butterflies(out.ravel().view(float), out.strides[axis] // 8)
            else:
                np.fft.fft(part := out[tuple(filled)], axis=axis, out=part)
        return out

    def fixed_spectrum(self, a: Floats) -> Spectrum:
        """It also holds the division that the inverse transform leaves out."""
        a = a.reshape(self.shape) / math.prod(self.lengths)
        for axis, (size, length) in enumerate(zip(self.shape, self.lengths, strict=True)):
            if length > size:
                a = a.take(np.arange(2 * size - 1), axis, mode="wrap")
        return self._forward(a, self.empty())

    def moving_spectrum(self, b: Floats, out: Spectrum) -> Spectrum:
        return self._forward(b.reshape(self.shape), out)

    def values(self, spectrum: Spectrum, out: Floats) -> None:
        for axis, size in enumerate(self.shape[:-1]):
            if size == 2:  # these axes come first, so nothing has been cut off yet
                _butterflies(spectrum.ravel().view(float), spectrum.strides[axis] // 8)
                continue
            np.fft.ifft(spectrum, axis=axis, norm="forward", out=spectrum)
            spectrum = spectrum[(slice(None),) * axis + (slice(size),)]
        if self.lengths[-1] == self.shape[-1]:
            np.fft.irfft(spectrum, self.lengths[-1], norm="forward", out=out.reshape(self.shape))
        else:
            out.reshape(self.shape)[...] = np.fft.irfft(spectrum, self.lengths[-1], norm="forward")[
                ..., : self.shape[-1]
            ]


class Correlator:
    """One array a against many arrays b."""

    def __init__(self, transform: Transform, a: Floats) -> None:
        self.transform, self._fixed, self._moving = transform, transform.fixed_spectrum(a).ravel(), transform.empty()

    def apply(self, b: Floats, out: Floats) -> None:
        _times_conjugate(self.transform.moving_spectrum(b, self._moving).ravel(), self._fixed)
        self.transform.values(self._moving, out)


@lru_cache(maxsize=1024)
def transform_for(shape: tuple[int, ...]) -> Transform:
    lengths = tuple(
        size if max(prime_factors(size)) <= MAX_RADIX else next_fast_len(2 * size - 1, real=True) for size in shape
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
        left[place] = transform.fixed_spectrum(left[place])
        right[place] = transform.moving_spectrum(right[place], transform.empty()).conj()
    for row in reversed(out):
        report(0.0)
        spectrum = left[0] * right[-1]
        for first, second in zip(left[1:], right[-2::-1], strict=True):
            spectrum += first * second
        transform.values(spectrum, row)
        np.rint(row, out=row)
        del left[-1], right[-1]
    return True
