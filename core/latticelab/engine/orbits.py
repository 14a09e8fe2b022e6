"""The order in which the double sum visits the N² pairs of points, so that it evaluates the kernel once a pair.

Multiplying a pair (i, m) by the units r modulo N gives its orbit. Coordinate j reads the kernel at (i·z_j, m·z_j),
which for a unit z_j is another pair of the same orbit: one row of kernel values serves all coordinates. The residues
are laid out in cycles r, r·g, r·g², … of one unit g, so that neighbours multiplied by anything are neighbours again.

Pairs with gcd(i, m, N) = k make up a level. An orbit there is (r·a, r·b) for all r with gcd(r, N) = k.
"""

import math
from functools import lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np

from latticelab.engine.compiling import compiled
from latticelab.engine.lanes import WIDTH
from latticelab.engine.limbs import padded
from latticelab.engine.tables import kept_sealed
from latticelab.exact import prime_factors, totients
from latticelab.support import Floats, Ints

# The kernel is evaluated for up to this many neighbours at a time.
MAX_RUN = 512


class Cycles(NamedTuple):
    """The residues by level and cycle. Each cycle goes on past its end, so that a reader need not wrap around."""

    residues: Ints
    counts: Floats  # 1 at a residue's own place, and 0 where a cycle goes on
    places: Ints  # by residue
    ends: Ints  # for each vector, the place where its cycle ends
    levels: Ints  # level l fills the places levels[l]:levels[l + 1]


class Orbits(NamedTuple):
    n: int
    cycles: Cycles  # of r; for an even kernel r and −r share one place
    pairs: Ints  # level, a, b, and for how many pairs of points each (r·a, r·b) stands


class _Plan(NamedTuple):
    unit: int  # g, of the highest order that a unit has
    divisors: tuple[int, ...]  # descending
    cycles: int  # how many, with r and −r apart
    longest_run: int


def _order(g: int, modulus: int, multiple: int) -> int:
    for p in prime_factors(multiple):
        if pow(g, multiple // p, modulus) == 1 % modulus:
            multiple //= p
    return multiple


@lru_cache(maxsize=256)
def _plan(n: int) -> _Plan:
    primes, sizes = prime_factors(n), totients(n)
    powers = {p: sizes[p ** primes.count(p)] for p in primes}
    highest = math.lcm(*(size // 2 if p == 2 and size > 2 else size for p, size in powers.items()))  # Carmichael's λ
    g = next(g for g in count(1) if math.gcd(g, n) == 1 and _order(g, n, highest) == highest)
    cycles = sum(size // _order(g, m, highest) for m, size in sizes.items())
    return _Plan(g, tuple(sorted(sizes, reverse=True)), cycles, min(padded(highest + WIDTH), MAX_RUN))


def idle_lanes(n: int) -> int:
    """About how many lanes' time an orbit loses at the ends of its cycles, which many small factors make short."""
    return 3 * WIDTH // 2 * _plan(n).cycles


def table_places(n: int) -> int:
    """A bound on the length of `table_cycles`."""
    return n + _plan(n).cycles * (_plan(n).longest_run + WIDTH)


@compiled
def _lay_out(n: int, g: int, even: bool, reach: int, divisors: Ints, cycles: Cycles) -> None:
    """The divisors descend, so a multiple of one that has no place yet has no greater divisor in common with N."""
    residues, counts, places, ends, levels = cycles
    end = 0
    for level in range(len(divisors)):
        for first in range(0, n, divisors[level]):
            r, start, stop = first, end, end
            while places[r] < 0 or end < stop or end % WIDTH:
                residues[end] = r
                if places[r] < 0:
                    counts[end], places[r], stop = 1, end, end + reach
                    if even and r:
                        places[n - r] = end
                r, end = r * g % n, end + 1
            for vector in range(start // WIDTH, end // WIDTH):
                ends[vector] = end
        levels[level + 1] = end


def _cycles(n: int, even: bool, reach: int) -> Cycles:
    """`reach` places can be read from any residue's own."""
    plan, room = _plan(n), table_places(n)
    residues, ends, levels = (np.zeros(size, np.int64) for size in (room, room // WIDTH, len(plan.divisors) + 1))
    counts, places = np.zeros(room), np.full(n, -1)
    _lay_out(n, plan.unit, even, reach, np.array(plan.divisors), Cycles(residues, counts, places, ends, levels))
    return Cycles(residues[: levels[-1]], counts[: levels[-1]], places, ends, levels)


@kept_sealed
def table_cycles(n: int) -> Cycles:
    """The layout of the kernel's tables, from which whole runs are read."""
    return _cycles(n, False, _plan(n).longest_run)


@compiled
def _inverse(v: int, modulus: int) -> int:
    """Of v modulo `modulus`, or −1 if there is none."""
    a, b, x, y = v, modulus, 1, 0
    while b:
        a, b, x, y = b, a % b, y, x - a // b * y
    return x % modulus if a == 1 else -1


@compiled
def _list_pairs(n: int, even: bool, divisors: Ints, pairs: Ints) -> int:
    """Modulo m = N/k every orbit holds a pair (d, e·v), for coprime divisors d and e of m and a unit v that is fixed
    only modulo m/(d·e). The kernel's symmetries make d ↔ e the same, or v ↔ 1/v if both are 1, and if even v ↔ −v."""
    found = 0
    for level in range(len(divisors)):
        m = n // divisors[level]
        for d in divisors:
            for e in divisors:
                if d > e or m % (d * e) or _inverse(d, e) < 0:
                    continue
                q = m // (d * e)
                signs = (2 if even and q > 2 else 1) * (2 if even and m > 2 else 1)
                for v in range(q // 2 + 1 if even else q):
                    mirror = _inverse(v, q)
                    if even:
                        mirror = min(mirror, q - mirror)
                    if mirror < 0 or (d == e and mirror < v):
                        continue
                    unit = v
                    while q < m and _inverse(unit, m) < 0:
                        unit += q
                    pairs[found, 0], pairs[found, 1], pairs[found, 2] = level, d, e * unit % m
                    pairs[found, 3] = signs if d == e and mirror == v else 2 * signs
                    found += 1
    return found


@kept_sealed
def orbits_of(n: int, even: bool) -> Orbits:
    """`even`: whether the kernel is the same at −x as at x, in each argument."""
    pairs = np.empty((sum(m * m // size + 1 for m, size in totients(n).items()), 4), np.int64)
    return Orbits(n, _cycles(n, even, WIDTH), pairs[: _list_pairs(n, even, np.array(_plan(n).divisors), pairs)].copy())


class Windows(NamedTuple):
    """Where each coordinate reads. With z_j = δ·w for a unit w, the orbit of (δ·a, δ·b) is read at r·w."""

    factors: Ints  # the δ that occur; each has a row of values, and the rows lie end to end
    starts: Ints  # (vectors, s)


def windows(orbits: Orbits, z: list[int]) -> Windows:
    n, (residues, _, places, _, _) = orbits.n, orbits.cycles
    shared = [math.gcd(c, n) for c in z]
    factors = sorted(set(shared))
    units = [next(w for w in count(c // d, n // d) if math.gcd(w, n) == 1) for c, d in zip(z, shared, strict=True)]
    rows = np.searchsorted(factors, shared) * len(residues)
    return Windows(np.array(factors), places[np.multiply.outer(residues[::WIDTH], units) % n] + rows)
