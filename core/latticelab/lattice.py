"""Rank-1 lattices: their points under each rule, their projections and their dual lattices.

Points are computed as integer multiples of 1/N, so the only rounding is the final division by N. See "Rules" in
docs/mathematics.md for the definitions.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from latticelab import notebook
from latticelab.exact import FIBONACCI, round_to_grid, shifted, totients
from latticelab.rules import RULES, rule_name, rule_named
from latticelab.support import (
    MAX_N,
    MAX_S,
    Floats,
    Ints,
    checked_float,
    checked_integer,
    checked_list,
    checked_unit_interval,
    short_repr,
)

MAX_POINT_VALUES = 2**28
# A notebook shows a scatter plot of a lattice with at most this many points.
_MAX_PLOTTED_POINTS = 2100


@dataclass(frozen=True, init=False)
class Lattice:
    """A rank-1 lattice point set: the n points {i·z/n} for i = 0, …, n − 1.

    Parameters
    ----------
    n : int
        The number of points N, from 2 to 2^31.
    z : list of int
        The generating vector: up to 10,000 components, each from 1 to n − 1. Its length is the dimension `s`.

    Notes
    -----
    The braces denote the fractional part of each coordinate. A lattice is immutable, so it can be a dictionary key.
    Use `cbc` to construct a good generating vector, or `read_lattice` to read a published one.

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
        n = checked_integer("n", n, 2, MAX_N)
        components = checked_list("z", z)
        checked_integer("the length of z", len(components), 1, MAX_S)
        object.__setattr__(self, "n", n)
        object.__setattr__(
            self, "z", tuple(checked_integer(f"z_{j}", c, 1, n - 1) for j, c in enumerate(components, start=1))
        )

    @property
    def s(self) -> int:
        """The dimension, which is the length of z."""
        return len(self.z)

    def _repr_html_(self) -> str:
        header = ["j", *notebook.abridged(self.s, str)]
        components = ["zⱼ", *notebook.abridged(self.s, lambda j: str(self.z[j - 1]))]
        table = notebook.table(f"Rank-1 lattice with N = {self.n} and s = {self.s}", [components], header)
        if self.s == 1 or self.n > _MAX_PLOTTED_POINTS:
            return table
        return notebook.beside(table, notebook.scatter(self.restrict(s=2).points().tolist(), "Coordinates 1 and 2"))

    def count(self, rule: str = "plain", distinct: bool = False) -> int:
        """Count the points that the rule averages over, without computing them.

        Parameters
        ----------
        rule : {"plain", "tent", "symmetrized"}
            The transformation that is applied to the lattice points.
        distinct : bool, default False
            If true, points that coincide are counted once.

        Returns
        -------
        int
            The number of points. Counted with multiplicity, it is n, or 2^s·n for the symmetrized rule.
        """
        description = rule_named(rule)
        if not distinct:
            return description.evaluations(self.n, self.s)
        common = math.gcd(self.n, *self.z)
        reduced = Lattice(self.n // common, [c // common for c in self.z])
        if not (description.uses_tent or description.reflects):
            return reduced.n
        total, divisors = 0, Counter(math.gcd(c, reduced.n) for c in reduced.z)
        # Group the points by their order m in the cyclic group. Two points have the same image if they agree up to
        # sign in every coordinate, and the points of order m fall into such classes of equal size.
        for m, count in totients(reduced.n).items():
            periods = {divisor: m // math.gcd(m, divisor) for divisor in divisors}
            # Reflection doubles a point in each coordinate, unless that coordinate is 1/2.
            reflected_coordinates = sum(divisors[divisor] for divisor, period in periods.items() if period != 2)
            total += count >> _independent_signs(set(periods.values())) << description.doublings(reflected_coordinates)
        return total

    def points(
        self, rule: str = "plain", start: int = 0, stop: int | None = None, shift: Iterable[float] | None = None
    ) -> Floats:
        """Return the rule's points. A point that occurs several times is repeated.

        Parameters
        ----------
        rule : {"plain", "tent", "symmetrized"}
            The transformation that is applied to the lattice points.
        start, stop : int, optional
            Return only the rows from `start` up to, but not including, `stop`.
        shift : list of float, optional
            A vector of s numbers from 0 to 1. It is added modulo 1 before the rule transforms the points.

        Returns
        -------
        ndarray of shape (count, s)
            Each row is one point.

        Notes
        -----
        The tent rule applies φ(x) = 1 − |2x − 1| to each coordinate. The symmetrized points are listed in blocks of n.
        In block b, coordinate j is reflected to 1 − x if bit j − 1 of b is set.

        Shifted points are moved by about 10⁻¹⁵ more, so that every coordinate lies strictly between 0 and 1.

        Examples
        --------
        >>> Lattice(n=5, z=[1, 2]).points("tent", stop=2, shift=[0.1, 0.7])
        array([[0.2, 0.6],
               [0.6, 0.2]])
        """
        if shift is None:
            return self.numerators(rule, start, stop) / self.n
        delta = checked_unit_interval(
            "shift", [checked_float("shift", entry) for entry in checked_list("shift", shift)]
        )
        if len(delta) != self.s:
            raise ValueError(f"shift has {len(delta)} numbers, but s = {self.s}: give one for each coordinate.")
        return next(self.shifted_points(rule_name(rule), start, stop, delta[None]))

    def shifted_points(self, rule: str, start: int, stop: int | None, shifts: Floats) -> Iterator[Floats]:
        """Yield the result of `points` for each row of `shifts`. The caller must have validated the arguments."""
        if not RULES[rule].reflects:
            points = round_to_grid(self.numerators("plain", start, stop) / self.n)
            return (RULES[rule].coordinate_map.shifted(points, shift) for shift in shifts)
        # The reflection of x + Δ is (1 − x) − Δ, so a reflected coordinate is shifted in the opposite direction.
        points = round_to_grid(self.numerators(rule, start, stop) / self.n)
        reflected = self._reflected((int(start) + np.arange(len(points))) // self.n)
        return (shifted(points, shift, signs=1 - 2 * reflected) for shift in shifts)

    def _reflected(self, block: Ints) -> Ints:
        """Return, for each block number and each coordinate, 1 if the coordinate is reflected and 0 otherwise."""
        return (block[:, None] >> np.minimum(np.arange(self.s), 63)) & 1

    def numerators(self, rule: str = "plain", start: int = 0, stop: int | None = None) -> Ints:
        """Return the rule's points multiplied by n, which makes them integers. The arguments are those of `points`."""
        rule = rule_name(rule)
        count = self.count(rule)
        stop = count if stop is None else checked_integer("stop", stop, 0, count)
        start = checked_integer("start", start, 0, min(stop, 2**62))
        if (stop - start) * self.s > MAX_POINT_VALUES:
            raise ValueError(
                f"rule = {rule!r} with n = {self.n} and s = {self.s} gives more than the limit of 2^28 numbers "
                "in one array: select fewer rows with start and stop, or project the lattice first."
            )
        block, index = np.divmod(np.arange(start, stop), self.n)
        residues = np.multiply.outer(index, np.array(self.z))
        residues %= self.n
        if RULES[rule].reflects:
            return np.where(self._reflected(block), self.n - residues, residues)
        return RULES[rule].coordinate_map.numerators(residues, self.n)

    def project(self, coordinates: Sequence[int]) -> "Lattice":
        """Return the projection of the lattice onto the given coordinates.

        Parameters
        ----------
        coordinates : list of int
            The coordinates to keep, numbered from 1, in any order.

        Returns
        -------
        Lattice
            The lattice with the same n and with the chosen components of z.
        """
        chosen = checked_list("coordinates", coordinates)
        return Lattice(self.n, [self.z[checked_integer("coordinate", j, 1, self.s) - 1] for j in chosen])

    def restrict(self, n: int | None = None, s: int | None = None) -> "Lattice":
        """Return the sublattice with n points, projected onto its first s coordinates.

        Parameters
        ----------
        n : int, optional
            The number of points, which must divide this lattice's n. By default all points are kept.
        s : int, optional
            The number of coordinates, at most this lattice's s. By default all coordinates are kept.

        Returns
        -------
        Lattice
            The lattice with the generating vector z mod n. This is how an embedded vector is used at a smaller n.
        """
        n = self.n if n is None else checked_integer("n", n, 2, self.n)
        if self.n % n:
            raise ValueError(f"n = {n} does not divide the lattice's n = {self.n}: use one of its divisors.")
        return Lattice(n, [c % n for c in self.z[: self.s if s is None else checked_integer("s", s, 1, self.s)]])

    def dual(self, radius: int) -> Ints:
        """Return the vectors k of the dual lattice that have |k_j| ≤ radius in every coordinate.

        The Fourier mode exp(2πik·x) equals 1 at every lattice point if and only if k is in the dual lattice. For
        k ≠ 0, these are the modes that the plain rule integrates wrongly.

        Parameters
        ----------
        radius : int
            The largest |k_j|. All (2·radius + 1)^s candidates are tested, and their number must not exceed 2^24.

        Returns
        -------
        ndarray of shape (count, s)
            The integer vectors k with k·z ≡ 0 (mod n), including the origin.
        """
        radius = checked_integer("radius", radius, 0, MAX_N)
        if (2 * radius + 1) ** self.s > 2**24:
            raise ValueError(
                f"radius = {radius} in {self.s} dimensions exceeds the limit of 2^24 vectors to test: "
                "use a smaller radius, or project the lattice first."
            )
        if radius == 0:  # NumPy's arrays have at most 64 axes
            return np.zeros((1, self.s), dtype=np.int64)
        axis = np.arange(-radius, radius + 1)
        products = np.zeros((), dtype=np.int64)
        for component in self.z:
            products = np.add.outer(products, axis * component % self.n)
        return np.argwhere(products % self.n == 0) - radius


def _independent_signs(periods: set[int]) -> int:
    """Count the signs that can be chosen independently in the congruences u ≡ ±1 (mod p), for p in `periods`.

    Two periods with a common divisor above 2 must have the same sign. For the periods 1 and 2, both signs are equal.
    """
    groups: list[int] = []
    for period in periods - {1, 2}:
        linked = [group for group in groups if math.gcd(group, period) > 2]
        groups = [group for group in groups if group not in linked] + [math.lcm(period, *linked)]
    return len(groups)


def require_lattice(lattice: object) -> Lattice:
    """Return the argument unchanged if it is a `Lattice`, and raise ValueError otherwise."""
    if not isinstance(lattice, Lattice):
        raise ValueError(f"lattice = {short_repr(lattice)} is not a Lattice: make one with Lattice(n, z) or cbc.")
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
        The lattice with the generating vector z = (1, F_{k−1}).

    Notes
    -----
    The continued fraction of F_{k−1}/F_k has the smallest possible partial quotients, so the dual lattice contains no
    short non-zero vector.

    References
    ----------
    J. Dick, F. Y. Kuo and I. H. Sloan, "High-dimensional integration: the quasi-Monte Carlo way", Acta Numerica 22,
    133-288, 2013.

    Examples
    --------
    >>> fibonacci_lattice(89)
    Lattice(n=89, z=(1, 55))
    """
    n = checked_integer("n", n, 2, MAX_N)
    if n not in FIBONACCI:
        nearest = min(FIBONACCI[1:], key=lambda f: abs(f - n))
        raise ValueError(f"n = {n} is not a Fibonacci number: the nearest is {nearest}.")
    return Lattice(n, [1, FIBONACCI[FIBONACCI.index(n) - 1]])


def korobov_lattice(n: int, s: int, a: int) -> Lattice:
    """Return the Korobov lattice, whose generating vector consists of the powers of one integer.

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
        The lattice with the generating vector z = (1, a, a², …, a^(s−1)) mod n.

    Notes
    -----
    If `a` is not coprime to n, then different points have equal values in some coordinates. If a component of z would
    be 0, ValueError is raised.

    References
    ----------
    J. Dick, F. Y. Kuo and I. H. Sloan, "High-dimensional integration: the quasi-Monte Carlo way", Acta Numerica 22,
    133-288, 2013.

    Examples
    --------
    >>> korobov_lattice(n=31, s=3, a=12)
    Lattice(n=31, z=(1, 12, 20))
    """
    n = checked_integer("n", n, 2, MAX_N)
    a = checked_integer("a", a, 1, n - 1)
    z = [pow(a, j, n) for j in range(checked_integer("s", s, 1, MAX_S))]
    if 0 in z:
        raise ValueError(f"a = {a} makes z_{z.index(0) + 1} = 0 for n = {n}: choose a coprime to n.")
    return Lattice(n, z)
