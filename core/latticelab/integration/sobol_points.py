"""Sobol' points of any order, by interlacing the digits of SciPy's."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from latticelab.lattice import MAX_POINT_VALUES
from latticelab.support import MAX_S, Floats, cached, whole

DIGITS = 30
CHUNK_VALUES = 2**18
SECONDS_TO_SCRAMBLE = 4e-5  # one coordinate


@cached
def _spread_bytes(order: int) -> NDArray[np.uint64]:
    """[offset, b, byte]: byte b of a coordinate with its digit i moved to place i·order + offset, of 53."""
    offset, byte, value, bit = np.ogrid[:order, :4, :256, :8]
    shift = 52 - ((8 * byte + bit) * order + offset)
    digit = ((value >> (7 - bit)) & 1) * (shift >= 0)
    return (digit << (shift * (shift >= 0))).sum(axis=-1).astype(np.uint64)


def sobol_seconds(n: int, s: int, order: int, scrambled: bool) -> float:
    """Return the time to make n points. Interlacing takes the most."""
    return s * order * (2e-8 * n * order + (SECONDS_TO_SCRAMBLE if scrambled else 0))


def sobol_chunks(
    m: int, s: int, order: int, rows: int, scrambler: np.random.Generator | None = None
) -> Iterator[Floats]:
    """The first 2^m points, `rows` at a time; `rows` is a power of two.

    With a `scrambler`, SciPy scrambles the digits before they are interlaced, and no coordinate is 0.
    """
    from scipy.stats import qmc  # takes half a second, which only Sobol' points should cost

    if s * order > qmc.Sobol.MAXDIM:
        raise ValueError(
            f"s = {s} at order = {order} needs more than SciPy's {qmc.Sobol.MAXDIM} coordinates: lower one."
        )
    scramble, tables = scrambler is not None, _spread_bytes(order)
    engine = qmc.Sobol(s * order, scramble=scramble, bits=DIGITS, rng=scrambler)
    for _ in range(0, 2**m, rows):
        points = engine.random(min(rows, 2**m))
        if order > 1:
            digits = (points * 2.0**32).astype(">u4").view(np.uint8).reshape(len(points), s, order, 4)
            used = np.ndindex(order, 4 if scramble else (m + 7) // 8 or 1)
            places = sum(tables[offset, byte].take(digits[:, :, offset, byte]) for offset, byte in used)
            points = (places | scramble) * 2.0**-53
        elif scramble:
            points += 2.0 ** -(DIGITS + 1)
        yield points


def chunk_rows(s: int) -> int:
    return 1 << (CHUNK_VALUES // s).bit_length() - 1


def sobol(m: int, s: int, order: int = 2) -> Floats:
    """The first 2^m unscrambled Sobol' points of an order, the origin included, as a (2^m, s) array.

    Parameters
    ----------
    m : int
        From 0 to 30, with at most 2^28 numbers in all.
    s : int
        The number of coordinates. s·order may be at most SciPy's 21,201.
    order : int, default 2
        From 1, the plain sequence, to 8.

    Returns
    -------
    ndarray of shape (2^m, s)

    Notes
    -----
    Coordinate j takes its binary digits in turn from `order` neighbouring coordinates of `scipy.stats.qmc.Sobol`: at
    order 2, 0.a₁a₂… and 0.b₁b₂… give 0.a₁b₁a₂b₂…. Digits past the 53rd are dropped, so m·order should stay below
    that. A higher order pays only on a smooth integrand.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572,
    Section 5, where these points are the rules' rivals.

    Examples
    --------
    >>> sobol(m=2, s=1, order=2).ravel()
    array([0.    , 0.75  , 0.6875, 0.4375])
    """
    m, s, order = whole("m", m, 0, DIGITS), whole("s", s, 1, MAX_S), whole("order", order, 1, 8)
    if s << m > MAX_POINT_VALUES:
        raise ValueError(f"m = {m} with s = {s} gives more than the limit of 2^28 numbers in one array: lower one.")
    return np.concatenate(list(sobol_chunks(m, s, order, chunk_rows(s))))
