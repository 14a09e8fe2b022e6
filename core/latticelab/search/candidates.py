"""The candidates for z_j, and the score Σ_i ω(i·z/N)·v(i) of each against a vector v on the points.

Only z ≤ N/2 prime to N are listed, as z and N − z tie. So are only the points 0 < i < N/2 that a candidate moves:
the others add the same to every score.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from latticelab.engine import BITS, compiled, padded, zeros
from latticelab.exact import is_power_of_two, is_prime, prime_at_most, prime_factors
from latticelab.search.correlation import DIGIT_BITS, ROUNDING, Cycle, exact_digit_correlations, norm
from latticelab.support import Floats, Ints, report, require_memory

MAX_PLAIN_N = 50_000
MAX_FAST_N = 2**24


class Candidates(ABC):
    n: int
    values: Ints  # the candidates; values[0] is 1
    points: Ints

    def arrange(self, table: Floats) -> Floats:
        """A table on the residues 0 to N/2, in the order of `points` and padded with zeros."""
        arranged = zeros(len(table), padded(len(self.points)))
        for limb, row in zip(arranged, table, strict=True):
            row.take(self.points, out=limb[: len(self.points)], mode="wrap")
        return arranged

    @abstractmethod
    def move(self, arranged: Floats, candidate: int, out: Floats) -> Floats:
        """The arranged table read at i·z for each point i, where z is values[candidate]."""

    @abstractmethod
    def float_scores(self, omega: Floats, v: Floats) -> tuple[Floats, float]:
        """All scores in float64, and a bound on their rounding error. `omega` is the same in every call."""

    def exact_excess(self, omega: Floats, v: Floats) -> Floats | None:
        """All scores less the smallest, from arranged limbs, if there is a fast way; off by 32L ulps a point."""
        return None


@compiled
def _all_scores(omega: Floats, v: Floats, n: int, values: Ints, scores: Floats) -> None:
    for candidate in range(len(values)):
        residue, total = 0, 0.0
        for i in range(len(v)):
            residue += values[candidate]
            residue -= n if residue >= n else 0
            total += omega[min(residue, n - residue) - 1] * v[i]
        scores[candidate] = total


class AnyN(Candidates):
    """The plain search, O(N²) a coordinate."""

    def __init__(self, n: int) -> None:
        self.n, self.points = n, np.arange(1, (n + 1) // 2)
        self.values = np.flatnonzero(np.gcd(np.arange(n // 2 + 1), n) == 1)

    def move(self, arranged: Floats, candidate: int, out: Floats) -> Floats:
        residues = self.points * self.values[candidate] % self.n
        out[:, : len(residues)] = arranged.take(np.minimum(residues, self.n - residues) - 1, axis=1)
        return out

    def float_scores(self, omega: Floats, v: Floats) -> tuple[Floats, float]:
        scores = np.empty(len(self.values))
        for start in range(0, len(scores), 2048):
            report(start / len(scores))
            _all_scores(omega, v, self.n, self.values[start : start + 2048], scores[start : start + 2048])
        return scores, (len(v) + 1) * ROUNDING * norm(omega) * norm(v)


def _powers(base: int, count: int, n: int) -> Ints:
    powers = np.ones(1, dtype=np.int64)
    while len(powers) < count:
        powers = np.concatenate([powers, powers[: count - len(powers)] * pow(base, len(powers), n) % n])
    return powers


class CyclicN(Candidates):
    """Nuyens and Cools's fast search, O(N log N) a coordinate.

    Up to sign, the candidates are the powers of one generator: a primitive root for prime N, and 5 for N = 2^m.
    A candidate then only rotates the points: in one cycle for a prime, and in one for each 2^t·odd otherwise.
    """

    def __init__(self, n: int) -> None:
        if is_power_of_two(n):
            powers = _powers(5, n // 4, n)
            cycles = [(powers[: n // 4 >> t] << t) % n for t in range(n.bit_length() - 3)]
        else:
            factors = set(prime_factors(n - 1))
            root = next(g for g in range(2, n) if all(pow(g, (n - 1) // p, n) != 1 for p in factors))
            cycles = [_powers(root, n // 2, n)]
        points = np.concatenate(cycles)
        self.n, self.points = n, np.minimum(points, n - points)
        self.values = self.points[: len(cycles[0])]
        ends = np.cumsum([len(cycle) for cycle in cycles])
        self._cycles = [(Cycle(len(c)), slice(end - len(c), end)) for c, end in zip(cycles, ends, strict=True)]
        self._spectra: list[tuple[Floats, float]] = []

    def move(self, arranged: Floats, candidate: int, out: Floats) -> Floats:
        for cycle, part in self._cycles:
            turn = candidate % cycle.size
            out[:, part.start : part.stop - turn] = arranged[:, part.start + turn : part.stop]
            out[:, part.stop - turn : part.stop] = arranged[:, part.start : part.start + turn]
        return out

    @staticmethod
    def _add_repeated(longest_first: list[Floats]) -> Floats:
        total = longest_first[-1]
        for longer in longest_first[-2::-1]:
            total = (longer.reshape(-1, len(total)) + total).ravel()
        return total

    def float_scores(self, omega: Floats, v: Floats) -> tuple[Floats, float]:
        if not self._spectra:
            self._spectra = [(cycle.fixed_spectrum(omega[part]), norm(omega[part])) for cycle, part in self._cycles]
        scores, error = [], 0.0
        for (cycle, part), (spectrum, size) in zip(self._cycles, self._spectra, strict=True):
            product = cycle.moving_spectrum(v[part])
            product *= spectrum
            scores.append(cycle.values(product))
            error += (cycle.relative_error + len(self._cycles) * ROUNDING) * size * norm(v[part])
        return self._add_repeated(scores), error

    def exact_excess(self, omega: Floats, v: Floats) -> Floats | None:
        if BITS * len(v) > 900:  # the last place would underflow
            return None
        for bits in DIGIT_BITS:
            require_memory(2 * (BITS // bits) * len(v) * sum(cycle.length for cycle, _ in self._cycles), self.n)
            cycles = [exact_digit_correlations(cycle, omega[:, part], v[:, part], bits) for cycle, part in self._cycles]
            if None in cycles:
                continue
            # Subtracting the minimum after each place keeps the contenders small enough to stay exact in float64.
            excess = np.zeros(len(self.values))
            for place, parts in enumerate(zip(*cycles, strict=True)):
                excess += self._add_repeated(list(parts)) * math.ldexp(1, -bits * (place + 2))
                excess -= excess.min()
            return excess
        return None


def has_fast_search(n: int) -> bool:
    return is_prime(n) or is_power_of_two(n)


def require_searchable(n: int) -> None:
    if n > MAX_FAST_N:
        raise ValueError(f"n = {n} is past the limit of 2^24 for CBC: lower n, or read a published vector.")
    if n > MAX_PLAIN_N and not has_fast_search(n):
        raise ValueError(
            f"n = {n} is neither prime nor a power of two, and the plain CBC search has a limit of {MAX_PLAIN_N}: "
            f"use the prime {prime_at_most(n)}, say."
        )


def candidates_for(n: int) -> Candidates:
    require_searchable(n)
    return CyclicN(n) if n > 8 and has_fast_search(n) else AnyN(n)
