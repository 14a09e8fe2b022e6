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
# Short arrays are transformed many at a time, up to this many numbers.
_NUMBERS_AT_ONCE = 2**17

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
def _multiply_places(moving: Spectrum, fixed: Spectrum) -> None:
    """moving[p] = Σ_{i+j=p} fixed[i]·conj(moving[j]), in runs that stay in the cache."""
    for start in range(0, moving.shape[1], 512):
        for place in range(len(moving) - 1, -1, -1):
            total, first = moving[place, start : start + 512], fixed[0, start : start + 512]
            for k in range(len(total)):
                total[k] = first[k] * total[k].conjugate()
            for j in range(place):
                left, right = fixed[place - j, start : start + 512], moving[j, start : start + 512]
                for k in range(len(total)):
                    total[k] += left[k] * right[k].conjugate()


@compiled
def _butterflies(numbers: Floats, half: int) -> None:
    """The transform along an axis of length 2, and its inverse. NumPy is slow on rows so short."""
    for start in range(0, len(numbers), 2 * half):
        low, high = numbers[start : start + half], numbers[start + half : start + 2 * half]
        for i in range(half):
            low[i], high[i] = low[i] + high[i], low[i] - high[i]


class Transform(NamedTuple):
    """Takes and gives a stack of flat arrays, each read in `shape` and padded to `lengths`. It works in place."""

    shape: tuple[int, ...]
    lengths: tuple[int, ...]
    relative_error: float  # |error| ≤ this·‖a‖·‖b‖

    def empty(self, count: int) -> Spectrum:
        return np.empty((count, *self.lengths[:-1], self.lengths[-1] // 2 + 1), dtype=complex)

    def _forward(self, values: Floats, out: Spectrum) -> None:
        filled = [slice(size) for size in values.shape[:-1]]
        if values.shape[1:-1] != self.lengths[:-1]:
            out.fill(0)
        np.fft.rfft(values, self.lengths[-1], out=out[tuple(filled)])
        for axis, length in enumerate(self.lengths[:-1], start=1):
            filled[axis] = slice(None)
            if length == 2:
                _butterflies(out.ravel().view(float), out.strides[axis] // 8)
            else:
                np.fft.fft(part := out[tuple(filled)], axis=axis, out=part)

    def fixed_spectra(self, a: Floats, out: Spectrum) -> None:
        """They also hold the division that the inverse transform leaves out."""
        a = a.reshape(-1, *self.shape) / math.prod(self.lengths)
        for axis, (size, length) in enumerate(zip(self.shape, self.lengths, strict=True), start=1):
            if length > size:
                a = a.take(np.arange(2 * size - 1), axis, mode="wrap")
        self._forward(a, out)

    def moving_spectra(self, b: Floats, out: Spectrum) -> None:
        self._forward(b.reshape(-1, *self.shape), out)

    def values(self, spectra: Spectrum, out: Floats) -> None:
        for axis, size in enumerate(self.shape[:-1], start=1):
            if size == 2:  # these axes come first, so nothing has been cut off yet
                _butterflies(spectra.ravel().view(float), spectra.strides[axis] // 8)
                continue
            np.fft.ifft(spectra, axis=axis, norm="forward", out=spectra)
            spectra = spectra[(slice(None),) * axis + (slice(size),)]
        out, size, length = out.reshape(-1, *self.shape), self.shape[-1], self.lengths[-1]
        if length == size:
            np.fft.irfft(spectra, length, norm="forward", out=out)
        else:
            out[...] = np.fft.irfft(spectra, length, norm="forward")[..., :size]


class Correlator:
    """One array a against many arrays b."""

    def __init__(self, transform: Transform, a: Floats) -> None:
        self.transform, self._fixed, self._moving = transform, transform.empty(1), transform.empty(1)
        transform.fixed_spectra(a, self._fixed)

    def apply(self, b: Floats, out: Floats) -> None:
        self.transform.moving_spectra(b, self._moving)
        _multiply_places(self._moving.reshape(1, -1), self._fixed.reshape(1, -1))
        self.transform.values(self._moving, out)


@lru_cache(maxsize=1024)
def transform_for(shape: tuple[int, ...]) -> Transform:
    lengths = tuple(
        size if max(prime_factors(size)) <= MAX_RADIX else next_fast_len(2 * size - 1, real=True) for size in shape
    )
    copies = 2 ** sum(length > size for length, size in zip(lengths, shape, strict=True))
    # Percival's bound is 13 roundings for each radix-2 pass; we allow 8p for radix p.
    return Transform(shape, lengths, 8 * ROUNDING * (sum(prime_factors(math.prod(lengths))) + 1) * math.sqrt(copies))


@compiled
def _digits(limbs: Floats, bits: int, norms: Floats) -> Floats:
    """For each limb, whole numbers d_p with Σ d_p·2^(−bits·(p+1)) equal to it, to 2^-45. Also fills in their norms."""
    count, base = BITS // bits, 2.0**bits
    digits = np.empty((len(limbs) * count, limbs.shape[1]))
    for limb in range(len(limbs)):
        rest = limbs[limb].copy()
        for place in range(limb * count, (limb + 1) * count):
            digit = digits[place]
            for i in range(len(rest)):
                digit[i] = np.rint(rest[i] * base)
                rest[i] = rest[i] * base - digit[i]
            norms[place] = norm(digit)
    return digits


def correlate_digits(transform: Transform, a: Floats, b: Floats, bits: int, out: Floats) -> bool:
    """Fill out[p] with the exact integers Σ_{i+j=p} correlation(a_i, b_j), unless rounding could change one."""
    count, per_limb = len(out), BITS // bits
    fixed, moving, norms = transform.empty(count), transform.empty(count), np.zeros((2, count))
    at_once = max(_NUMBERS_AT_ONCE // (per_limb * a.shape[1]), 1)
    batches = [slice(first * per_limb, (first + at_once) * per_limb) for first in range(0, len(a), at_once)]
    for places in batches:
        report(0.0)
        limbs = slice(places.start // per_limb, places.stop // per_limb)
        left, right = (_digits(np.ascontiguousarray(x[limbs]), bits, norms[i, places]) for i, x in enumerate((a, b)))
        if np.convolve(*norms)[:count].max() * (transform.relative_error + count * ROUNDING) >= 0.5:
            return False
        transform.fixed_spectra(left, fixed[places])
        transform.moving_spectra(right, moving[places])
    _multiply_places(moving.reshape(count, -1), fixed.reshape(count, -1))
    del fixed, left, right  # room for `out`, whose pages are still untouched
    for places in batches:
        report(0.0)
        transform.values(moving[places], out[places])
    np.rint(out, out=out)
    return True
