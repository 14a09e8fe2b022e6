"""The candidates for z_j, and the points in the order that makes a candidate a shift (Nuyens and Cools, 2006).

Only z ≤ N/2 prime to N are listed, as z and N − z tie, and only the points i ≤ N/2. The points of one order d form a
block, laid out as the units modulo d: an array that multiplying by z only rotates along each axis.
"""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from latticelab.engine import compiled, padded, zeros
from latticelab.exact import prime_factors
from latticelab.search.units import unit_groups
from latticelab.support import Floats, Ints, cached, require_memory

MAX_SEARCH_N = 2**24
# Up to this N the layout costs more to set up than to fill.
_MAX_KEPT_N = 2**16
# Past this N memory counts for more than time, and a search keeps between its steps only what it cannot make again.
MAX_ROOMY_N = 2**21

T = TypeVar("T")


class Block(NamedTuple):
    start: int
    stop: int
    shape: tuple[int, ...]


@compiled
def _fill_block(points: Ints, position: Ints, start: int, order: int, axes: Ints, n: int) -> None:
    points[start], size = n // order % n, 1
    for axis in range(len(axes) - 1, -1, -1):
        for i in range(start + size, start + size * axes[axis, 0]):
            residue = points[i - size] * axes[axis, 1] % n
            points[i] = min(residue, n - residue)
        size *= axes[axis, 0]
    for i in range(start, start + size):
        position[points[i]] = i


@compiled
def _positions_of_multiples(points: Ints, factor: int, position: Ints, n: int, out: Ints) -> None:
    for i in range(len(points)):
        residue = points[i] * factor % n
        out[i] = position[min(residue, n - residue)]


@compiled
def _move(table: Floats, z: int, rows: Ints, points: Ints, position: Ints, n: int, out: Floats) -> None:
    for block in range(len(rows)):
        start, stop, length = rows[block, 0], rows[block, 1], rows[block, 2]
        for row in range(start, stop, length):
            residue = points[row] * z % n
            image = position[min(residue, n - residue)]
            turn = (image - start) % length
            for limb in range(len(table)):
                head, source = out[limb, row:], table[limb, image:]
                for i in range(length - turn):
                    head[i] = source[i]
                tail, source = out[limb, row + length - turn :], table[limb, image - turn :]
                for i in range(turn):
                    tail[i] = source[i]


@compiled
def _add_upwards(scores: Floats, links: Ints, sources: Ints) -> None:
    for link in range(len(links)):
        target, source = scores[links[link, 0] : links[link, 1]], sources[links[link, 2] :]
        for i in range(len(target)):
            target[i] += scores[source[i]]


@dataclass(frozen=True, eq=False)
class Candidates:
    n: int
    points: Ints
    position: NDArray[np.int32]  # of each residue up to N/2 in `points`
    blocks: tuple[Block, ...]  # by falling order: the candidates come first, and the origin last
    rows: Ints  # for each block its start, its stop and the length of its last axis
    links: Ints  # the start and stop of a block that takes a lower one's scores, and where its `sources` start
    sources: NDArray[np.int32]

    @property
    def values(self) -> Ints:
        """The candidates; the first is 1."""
        return self.points[: self.blocks[0].stop]

    @property
    def is_roomy(self) -> bool:
        return self.n <= MAX_ROOMY_N

    def reused(self, make: Callable[[], T]) -> Callable[[], T]:
        """Return `make`, which keeps its result for all later calls if there is room."""
        return functools.cache(make) if self.is_roomy else make

    def index(self, z: int) -> int:
        """Of a z prime to N, or of its mirror image, in `values`."""
        return int(self.position[min(z % self.n, -z % self.n)])

    def arrange(self, table: Floats) -> Floats:
        """A table on the residues 0 to N/2, in the order of `points` and padded with zeros."""
        arranged = zeros(len(table), padded(len(self.points)))
        for limb, row in zip(arranged, table, strict=True):
            row.take(self.points, out=limb[: len(self.points)], mode="wrap")
        return arranged

    def move(self, arranged: Floats, candidate: int, out: Floats) -> Floats:
        """The arranged table read at i·z for each point i, where z is values[candidate]."""
        _move(arranged, self.points[candidate], self.rows, self.points, self.position, self.n, out)
        return out

    def add_blocks(self, scores: Floats) -> Floats:
        """From each block's scores by z modulo its order, the candidates' totals. This works in place."""
        if len(self.links):
            _add_upwards(scores, self.links, self.sources)
        return scores[: self.blocks[0].stop]


def _lay_out(n: int) -> Candidates:
    require_memory(2 * n, n)
    points, position = np.empty(n // 2 + 1, dtype=np.int64), np.empty(n // 2 + 1, dtype=np.int32)
    blocks, start = {}, 0
    for order, axes in unit_groups(n).items():
        shape = tuple(axis.length for axis in axes)
        _fill_block(points, position, start, order, np.array(axes), n)
        blocks[order] = Block(start, start := start + math.prod(shape), shape)
    # Each block hands its scores to the next order above it, so all reach the candidates in O(N) additions.
    primes = sorted(set(prime_factors(n)))
    lower = [order for order in reversed(blocks) if order < n and blocks[order].shape != (1,)]
    steps = [next(p for p in primes if n // order % p == 0) for order in lower]
    takers = [blocks[order * p] for order, p in zip(lower, steps, strict=True)]
    sources, links, used = np.empty(sum(b.stop - b.start for b in takers), dtype=np.int32), [], 0
    for (start, stop, _), p in zip(takers, steps, strict=True):
        _positions_of_multiples(points[start:stop], p, position, n, sources[used:])
        links.append((start, stop, used))
        used += stop - start
    rows = np.array([(start, stop, shape[-1]) for start, stop, shape in blocks.values()])
    for array in (points, position, rows, sources, table := np.array(links, dtype=np.int64).reshape(-1, 3)):
        array.flags.writeable = False  # as from the cache, so that the loops are compiled once
    return Candidates(n, points, position, tuple(blocks.values()), rows, table, sources)


_kept_layout = cached(_lay_out)


def require_searchable(n: int) -> None:
    if n > MAX_SEARCH_N:
        raise ValueError(f"n = {n} is past the limit of 2^24 for CBC: lower n, or read a published vector.")


def candidates_for(n: int) -> Candidates:
    require_searchable(n)
    return _kept_layout(n) if n <= _MAX_KEPT_N else _lay_out(n)
