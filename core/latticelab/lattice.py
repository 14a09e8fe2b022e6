"""Rank-1 lattices and the point sets of their three rules."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from latticelab import notebook
from latticelab.exact import FIBONACCI, on_grid, shifted, totients
from latticelab.support import (
    MAX_N,
    MAX_S,
    Floats,
    Ints,
    finite,
    listed,
    rule_name,
    shown,
    unit_interval,
    whole,
)

MAX_POINT_VALUES = 2**28
# A notebook's cell draws the points up to this N.
_MAX_DRAWN = 2100


@dataclass(frozen=True, init=False)
class Lattice:
    """A rank-1 lattice is the n points {i·z/n}, for i = 0, …, n − 1.

    Parameters
    ----------
    n : int
        The number of points N, from 2 to 2^31.
    z : list of int
        The generating vector: up to 10,000 components, each from 1 to n − 1. Its length is the dimension `s`.

    Notes
    -----
    The braces take each coordinate's fractional part. A lattice is frozen, and may serve as a key. `cbc` searches for a
    good z, and `read_lattice` reads a published one.

    References
    ----------
    J. Dick, F. Y. Kuo and I. H. Sloan, "High-dimensional integration: the quasi-Monte Carlo way", Acta Numerica 22,
    133-288, 2013.

    Examples
    --------
    >>> Lattice(n=5, z=[1, 2]).points(rule="tent")[:2]
    array([[0. , 0. ],
           [0.4, 0.8]])
    """

    n: int
    z: tuple[int, ...]

    def __init__(self, n: int, z: Iterable[int]) -> None:
        n = whole("n", n, 2, MAX_N)
        components = listed("z", z)
        whole("the length of z", len(components), 1, MAX_S)
        object.__setattr__(self, "n", n)
        object.__setattr__(self, "z", tuple(whole(f"z_{j}", c, 1, n - 1) for j, c in enumerate(components, start=1)))

    @property
    def s(self) -> int:
        return len(self.z)

    def _repr_html_(self) -> str:
        rows = [
            ["j", *notebook.abridged(self.s, str)],
            ["zⱼ", *notebook.abridged(self.s, lambda j: str(self.z[j - 1]))],
        ]
        table = notebook.table(f"Rank-1 lattice with N = {self.n} and s = {self.s}", rows[1:], rows[0])
        if self.s == 1 or self.n > _MAX_DRAWN:
            return table
        return notebook.beside(table, notebook.scatter(self.restrict(s=2).points().tolist(), "Coordinates 1 and 2"))

    def count(self, rule: str = "plain", distinct: bool = False) -> int:
        """Count the points that the rule averages over, without making them.

        Parameters
        ----------
        rule : {"plain", "tent", "symmetrized"}
            The transform of the points.
        distinct : bool, default False
            Whether points that coincide count once.

        Returns
        -------
        int
            With multiplicity this is n, or 2^s·n for the symmetrized rule.
        """
        rule = rule_name(rule)
        if not distinct:
            return self.n << self.s if rule == "symmetrized" else self.n
        common = math.gcd(self.n, *self.z)
        reduced = Lattice(self.n // common, [c // common for c in self.z])
        if rule == "plain":
            return reduced.n
        total, divisors = 0, Counter(math.gcd(c, reduced.n) for c in reduced.z)
        # The points of one order m have the same period in each coordinate, and fold together in equal groups.
        for m, count in totients(reduced.n).items():
            periods = {divisor: m // math.gcd(m, divisor) for divisor in divisors}
            # Reflection doubles a point in each coordinate, except where that coordinate is 1/2.
            doublings = sum(divisors[divisor] for divisor, period in periods.items() if period != 2)
            total += count >> _free_signs(set(periods.values())) << (doublings if rule == "symmetrized" else 0)
        return total

    def points(
        self, rule: str = "plain", start: int = 0, stop: int | None = None, shift: Iterable[float] | None = None
    ) -> Floats:
        """Return the rule's points, with multiplicity.

        Parameters
        ----------
        rule : {"plain", "tent", "symmetrized"}
            The transform of the points.
        start, stop : int, optional
            Only the rows from `start` up to, but not including, `stop` are made.
        shift : list of float, optional
            These s numbers from 0 to 1 are added modulo 1 before the rule transforms the points.

        Returns
        -------
        ndarray of shape (count, s)
            One point a row.

        Notes
        -----
        The tent rule applies φ(x) = 1 − |2x − 1| to each coordinate. Symmetrized points come n at a time; in block b,
        coordinate j is reflected to 1 − x if bit j − 1 of b is set. Shifted points move by a further 10⁻¹⁵ or so, which
        keeps every coordinate strictly between 0 and 1.

        Examples
        --------
        >>> Lattice(n=5, z=[1, 2]).points("tent", stop=2, shift=[0.1, 0.7])
        array([[0.2, 0.6],
               [0.6, 0.2]])
        """
        if shift is None:
            return self.numerators(rule, start, stop) / self.n
        delta = unit_interval("shift", [finite("shift", entry) for entry in listed("shift", shift)])
        if len(delta) != self.s:
            raise ValueError(f"shift has {len(delta)} numbers, but s = {self.s}: give one for each coordinate.")
        return next(self.shifted_points(rule_name(rule), start, stop, delta[None]))

    def shifted_points(self, rule: str, start: int, stop: int | None, shifts: Floats) -> Iterator[Floats]:
        """Yield `points` under each row of `shifts`, which are not checked."""
        points = on_grid(self.numerators("plain" if rule == "tent" else rule, start, stop) / self.n)
        if rule != "symmetrized":
            return (shifted(points, shift, rule == "tent") for shift in shifts)
        # A reflected point moves the other way.
        reflected = self._reflected((int(start) + np.arange(len(points))) // self.n)
        return (shifted(points, shift, signs=1 - 2 * reflected) for shift in shifts)

    def _reflected(self, block: Ints) -> Ints:
        return (block[:, None] >> np.minimum(np.arange(self.s), 63)) & 1

    def numerators(self, rule: str = "plain", start: int = 0, stop: int | None = None) -> Ints:
        """Return n times `points`, as whole numbers."""
        rule = rule_name(rule)
        count = self.count(rule)
        rows = count if stop is None else whole("stop", stop, 0, count)
        rows -= (start := whole("start", start, 0, min(rows, 2**62)))
        if rows * self.s > MAX_POINT_VALUES:
            raise ValueError(
                f"rule = {rule!r} with n = {self.n} and s = {self.s} gives more than the limit of 2^28 numbers "
                "in one array: take part of it with start and stop, or project the lattice first."
            )
        block, index = np.divmod(np.arange(start, start + rows), self.n)
        residues = np.multiply.outer(index, np.array(self.z))
        residues %= self.n
        if rule == "tent":
            return 2 * np.minimum(residues, self.n - residues)
        if rule == "symmetrized":
            return np.where(self._reflected(block), self.n - residues, residues)
        return residues

    def project(self, coordinates: Sequence[int]) -> "Lattice":
        """Return the lattice of some coordinates.

        Parameters
        ----------
        coordinates : list of int
            They count from 1, and may come in any order.

        Returns
        -------
        Lattice
            It has the same n, and those components of z.
        """
        chosen = listed("coordinates", coordinates)
        return Lattice(self.n, [self.z[whole("coordinate", j, 1, self.s) - 1] for j in chosen])

    def restrict(self, n: int | None = None, s: int | None = None) -> "Lattice":
        """Return the first s coordinates of the sub-lattice of n points.

        Parameters
        ----------
        n : int, optional
            A divisor of this lattice's n.
        s : int, optional
            At most this lattice's s.

        Returns
        -------
        Lattice
            Its vector is z mod n, as an embedded vector is meant to be used.
        """
        n = self.n if n is None else whole("n", n, 2, self.n)
        if self.n % n:
            raise ValueError(f"n = {n} does not divide the vector's own n = {self.n}: use one of its divisors.")
        return Lattice(n, [c % n for c in self.z[: self.s if s is None else whole("s", s, 1, self.s)]])

    def dual(self, radius: int) -> Ints:
        """Return the short vectors of the dual lattice: the frequencies that the plain rule takes for a constant.

        Parameters
        ----------
        radius : int
            The largest |k_j|. The (2·radius + 1)^s vectors to try may number 2^24.

        Returns
        -------
        ndarray of shape (count, s)
            The whole vectors k with k·z ≡ 0 (mod n), the origin included.
        """
        radius = whole("radius", radius, 0, MAX_N)
        if (2 * radius + 1) ** self.s > 2**24:
            raise ValueError(
                f"radius = {radius} in {self.s} dimensions passes the limit of 2^24 vectors to try: "
                "lower it, or project the lattice first."
            )
        if radius == 0:  # NumPy's arrays have at most 64 axes
            return np.zeros((1, self.s), dtype=np.int64)
        axis = np.arange(-radius, radius + 1)
        products = np.zeros((), dtype=np.int64)
        for component in self.z:
            products = np.add.outer(products, axis * component % self.n)
        return np.argwhere(products % self.n == 0) - radius


def _free_signs(periods: set[int]) -> int:
    """How many signs are free in u ≡ ±1 modulo each period. Periods that share a factor above 2 share their sign."""
    groups: list[int] = []
    for period in periods - {1, 2}:
        linked = [group for group in groups if math.gcd(group, period) > 2]
        groups = [group for group in groups if group not in linked] + [math.lcm(period, *linked)]
    return len(groups)


def require_lattice(lattice: object) -> Lattice:
    if not isinstance(lattice, Lattice):
        raise ValueError(f"lattice = {shown(lattice)} is not a Lattice: make one with Lattice(n, z) or cbc.")
    return lattice


def fibonacci_lattice(n: int) -> Lattice:
    """Return the two-dimensional Fibonacci lattice.

    Parameters
    ----------
    n : int
        The number of points, a Fibonacci number F_k.

    Returns
    -------
    Lattice
        It has z = (1, F_{k−1}).

    Notes
    -----
    The ratio F_{k−1}/F_k has the smallest partial quotients, so no short vector lies in the dual lattice.

    References
    ----------
    J. Dick, F. Y. Kuo and I. H. Sloan, "High-dimensional integration: the quasi-Monte Carlo way", Acta Numerica 22,
    133-288, 2013.

    Examples
    --------
    >>> fibonacci_lattice(89)
    Lattice(n=89, z=(1, 55))
    """
    n = whole("n", n, 2, MAX_N)
    if n not in FIBONACCI:
        nearest = min(FIBONACCI[1:], key=lambda f: abs(f - n))
        raise ValueError(f"n = {n} is not a Fibonacci number: the nearest is {nearest}.")
    return Lattice(n, [1, FIBONACCI[FIBONACCI.index(n) - 1]])


def korobov_lattice(n: int, s: int, a: int) -> Lattice:
    """Return the lattice whose components are the powers of one number.

    Parameters
    ----------
    n : int
        The number of points, from 2 to 2^31.
    s : int
        The dimension, up to 10,000.
    a : int
        The multiplier, from 1 to n − 1.

    Returns
    -------
    Lattice
        It has z = (1, a, a², …, a^(s−1)) mod n.

    Notes
    -----
    An `a` that shares a factor with n makes points coincide in some coordinates. One with a power that is 0 is refused.

    References
    ----------
    J. Dick, F. Y. Kuo and I. H. Sloan, "High-dimensional integration: the quasi-Monte Carlo way", Acta Numerica 22,
    133-288, 2013.

    Examples
    --------
    >>> korobov_lattice(n=31, s=3, a=12)
    Lattice(n=31, z=(1, 12, 20))
    """
    n = whole("n", n, 2, MAX_N)
    a = whole("a", a, 1, n - 1)
    z = [pow(a, j, n) for j in range(whole("s", s, 1, MAX_S))]
    if 0 in z:
        raise ValueError(f"a = {a} makes z_{z.index(0) + 1} = 0 for n = {n}: use an a with no factor in common with n.")
    return Lattice(n, z)
