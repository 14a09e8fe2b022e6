"""Score all CBC candidates at any precision, by exact correlations modulo small primes.

The fixed-point values of ω and v are treated as long integers. Modulo a small prime, their correlation is so small that
a float64 FFT gives it exactly after rounding. The Chinese remainder theorem recovers each score from enough primes p,
in the form

    score / P ≡ Σ_p (score·(P/p)⁻¹ mod p) / p    modulo 1, for P = Π p.

This sum is accumulated one prime at a time, so the memory for the FFTs does not grow with the precision. See "Finding
the best candidate" in docs/method.md.

The score of a candidate z is Σ_i ω(i·z/N)·v(i), where ω is the Korobov kernel minus 1 and v depends on the earlier
components. A fixed-point number consists of L floats, called limbs, and an ulp is one unit in its last place. A block
is a group of points whose part of the scores is one cyclic correlation.
"""

import math
from functools import lru_cache

import numpy as np

from latticelab.engine import LIMB_BASE, LIMB_BITS, compiled
from latticelab.exact import prime_at_most
from latticelab.search.candidates import Candidates
from latticelab.search.correlation import transform_for
from latticelab.support import Floats, announce_cost, report_progress, require_memory

# A remainder times 2^DIGIT_BITS must stay exact in float64.
MAX_PRIME = 2**16
DIGIT_BITS = 36
_DIGIT = 2.0**DIGIT_BITS
# Beyond this precision, the digits of a score would span more than the exponent range of float64.
_MAX_BITS = 1800
# Short arrays are transformed for many primes at a time, up to this many numbers.
_NUMBERS_AT_ONCE = 2**16
# The loops process this many points at a time, so that the points stay in the processor's cache for all limbs.
_RUN = 512


@compiled
def _remainders(limbs: Floats, start: int, stop: int, primes: Floats, out: Floats) -> None:
    """Reduce the fixed-point numbers limbs[:, start:stop], read as integers, modulo each prime.

    The remainders modulo p = primes[row] lie between −p/2 and p/2, and are written to out[row, start:stop].
    """
    for first in range(start, stop, _RUN):
        last = min(first + _RUN, stop)
        for row in range(len(primes)):
            p, rest = primes[row], out[row, first:last]
            inverse, base = 1 / p, LIMB_BASE % p
            # Horner's rule in base 2^44, modulo p.
            for limb in range(len(limbs)):
                digits, carried = limbs[limb, first:last], base if limb else 0.0
                for i in range(len(rest)):
                    number = rest[i] * carried + np.rint(digits[i] * LIMB_BASE)
                    rest[i] = number - p * np.rint(number * inverse)


@compiled
def _add_fractions(scores: Floats, p: float, factor: float, digits: Floats) -> None:
    """Add one prime's term (scores·factor mod p)/p of the Chinese remainder sum to `digits`.

    `digits` holds one fraction per candidate in base 2^DIGIT_BITS. The scores are overwritten.
    """
    inverse = 1 / p
    for first in range(0, len(scores), _RUN):
        rest = scores[first : first + _RUN]
        for i in range(len(rest)):
            number = (rest[i] - p * np.rint(rest[i] * inverse)) * factor
            rest[i] = number - p * np.rint(number * inverse)
        # Long division of the remainder by p, one digit at a time.
        for place in range(len(digits)):
            digit = digits[place, first : first + _RUN]
            for i in range(len(rest)):
                quotient = np.rint(rest[i] * _DIGIT * inverse)
                digit[i] += quotient
                rest[i] = rest[i] * _DIGIT - quotient * p


@lru_cache(maxsize=64)
def _primes(largest: int, bits: int) -> tuple[int, ...]:
    """Return the fewest odd primes up to `largest` whose product has this many bits, or none if they run out."""
    primes, product = [], 1
    while product.bit_length() <= bits:
        if largest < 3:
            return ()
        primes.append(prime_at_most(largest))
        product, largest = product * primes[-1], primes[-1] - 1
    return tuple(primes)


class ModularScorer:
    """Scores all candidates at once for a given number of limbs.

    If there are not enough suitable primes, `primes` is empty and `seconds` is infinite, so the scorer is never chosen.
    """

    def __init__(self, candidates: Candidates, limbs: int) -> None:
        """Choose primes that are small enough for every FFT to round to the exact result."""
        self.candidates, self.limbs = candidates, limbs
        self.blocks = [
            (start, stop, transform_for(shape)) for start, stop, shape in candidates.blocks if stop > start + 1
        ]
        # Remainders are at most p/2 in size, so the error of an FFT is below 1/2 if p²·error < 2.
        error = max((stop - start) * transform.relative_error for start, stop, transform in self.blocks)
        largest = min(int(math.sqrt(2 / error)), math.isqrt(2**52 // len(candidates.points)), MAX_PRIME)
        # With this many bits in the product P of the primes, every score lies between −P/8 and P/8.
        bits = 2 * LIMB_BITS * limbs + len(candidates.points).bit_length() + 3
        self.primes = _primes(largest, bits) if LIMB_BITS * limbs <= _MAX_BITS else ()
        self._at_once = max(_NUMBERS_AT_ONCE // len(candidates.points), 1)  # how many primes are transformed together

    @property
    def seconds(self) -> float:
        """The estimated time to score all candidates."""
        if not self.primes:
            return math.inf
        transforms = 3 * sum(transform.seconds for _, _, transform in self.blocks)
        each = 1e-5 + transforms + 2e-9 * (self.limbs + 2) * len(self.candidates.points)
        return len(self.primes) * each + 1e-4 * len(self.blocks) * math.ceil(len(self.primes) / self._at_once)

    def _scores_modulo(self, primes: Floats, omega: Floats, v: Floats) -> Floats:
        """Return one row per prime, holding integers that are congruent to each block's scores modulo that prime."""
        scores = np.zeros((len(primes), len(self.candidates.points)))
        for start, stop, transform in self.blocks:
            report_progress(0.0)
            part, fixed, moving = scores[:, start:stop], transform.empty(len(primes)), transform.empty(len(primes))
            _remainders(omega, start, stop, primes, scores)
            transform.fixed_spectra(part, fixed)
            _remainders(v, start, stop, primes, scores)
            transform.moving_spectra(part, moving)
            transform.multiply(moving, fixed)
            del fixed
            transform.values(moving, part)
        return np.rint(scores, out=scores)

    def excess(self, omega: Floats, v: Floats, unit_bits: int) -> Floats:
        """Return each candidate's score minus the lowest score, in units of 2^-unit_bits.

        With L limbs, the error is at most 32L ulps for each point in the sum.
        """
        candidates, product = self.candidates, math.prod(self.primes)
        # Choose the number of digits. Each prime's division has an error of up to half a unit of the last digit, and
        # together these errors may use half of the allowed error.
        allowed = 32 * self.limbs * len(candidates.points) << LIMB_BITS * self.limbs
        places = math.ceil((product * len(self.primes) // allowed).bit_length() / DIGIT_BITS)
        longest = max(math.prod(transform.lengths) for _, _, transform in self.blocks)
        require_memory((places + 2 * self.limbs + 1) * len(candidates.points) + 4 * longest, candidates.n)
        announce_cost(self.seconds)
        digits = np.zeros((places, len(candidates.values)))
        for first in range(0, len(self.primes), self._at_once):
            self._add_primes(self.primes[first : first + self._at_once], product, omega, v, digits)
        # Reduce the sum modulo 1.
        digits[0] -= _DIGIT * np.rint(digits[0] / _DIGIT)
        # Combine the digits, most significant first. Subtracting the minimum after each digit keeps the values of the
        # close candidates small enough to be exact in float64.
        excess, length = np.zeros(len(candidates.values)), product.bit_length()
        for place, digit in enumerate(digits, start=1):
            digit *= math.ldexp(1, length - 2 * LIMB_BITS * self.limbs + unit_bits - DIGIT_BITS * place)
            excess += digit
            excess -= excess.min()
        excess *= product / 2**length
        return excess

    def _add_primes(self, primes: tuple[int, ...], product: int, omega: Floats, v: Floats, digits: Floats) -> None:
        """Add the terms of these primes in the Chinese remainder sum to `digits`. `product` is P."""
        for p, scores in zip(primes, self._scores_modulo(np.array(primes, dtype=float), omega, v), strict=True):
            _add_fractions(self.candidates.add_blocks(scores), float(p), float(pow(product // p, -1, p)), digits)
