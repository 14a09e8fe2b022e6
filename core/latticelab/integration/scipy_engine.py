"""The shifted tent rule as a sequence, for whatever takes one of SciPy's engines."""

import numpy as np
from scipy.stats import qmc

from latticelab.exact import shifted
from latticelab.integration.doubling import STAGES, embedded_lattice
from latticelab.integration.shifts import checked_seed
from latticelab.lattice import MAX_POINT_VALUES
from latticelab.support import MAX_S, Floats, Ints, whole
from latticelab.weights import Weights, weights_or_default

Seed = int | np.random.Generator | None
# Small enough to stay in the processor's cache between the steps that make a point.
BLOCK_VALUES = 2**15


def _reversed_bits(indices: Ints, bits: int) -> Ints:
    return sum((((indices >> bit) & 1) << (bits - 1 - bit) for bit in range(bits)), np.zeros_like(indices))


class LatticeEngine(qmc.QMCEngine):
    """Randomly shifted, tent-transformed lattice points in d dimensions, as a `scipy.stats.qmc.QMCEngine`.

    The first 2^m points are a whole lattice for every m up to 24, so draw a power of two in all: other counts lose
    the tent rule's rate. No coordinate is 0 or 1. The vector is searched for when points first need it.

    Parameters
    ----------
    seed : a whole number or a NumPy Generator for the shift; None draws a fresh one. SciPy also calls it `rng`.
    weights : default γ_j = j⁻².

    Examples
    --------
    >>> from scipy.integrate import qmc_quad
    >>> result = qmc_quad(lambda x: x[0] * x[1], [0, 0], [1, 2], qrng=LatticeEngine(2, seed=0))
    >>> round(float(result.integral), 4)
    1.0
    """

    def __init__(self, d: int, seed: Seed = None, *, weights: Weights | None = None, rng: Seed = None) -> None:
        if seed is not None and rng is not None:
            raise ValueError("seed and rng mean the same: give only one.")
        name, source = ("seed", seed) if rng is None else ("rng", rng)
        if not isinstance(source, np.random.Generator):
            source = np.random.default_rng(checked_seed(source, name))
        super().__init__(whole("d", d, 1, MAX_S), rng=source)
        self._weights = weights_or_default(weights, self.d)
        self._weights.recurrence(self.d)  # refuses too few weights now, not at the first draw
        self._shift = self.rng.random(self.d)
        self._init_quad = {"d": self.d, "weights": self._weights}  # from which qmc_quad makes independent copies

    def _checked(self, n: int) -> int:
        if self.num_generated + (n := whole("n", n, 0, 2**62)) > STAGES[-1]:
            raise ValueError(f"n = {n} passes the engine's limit of 2^24 points in all: take further engines.")
        return n

    def random(self, n: int = 1, *, workers: int = 1) -> Floats:
        """The next n points, as an (n, d) array."""
        return np.asarray(super().random(self._checked(n), workers=workers))

    def _random(self, n: int = 1, *, workers: int = 1) -> Floats:
        if n * self.d > MAX_POINT_VALUES:
            raise ValueError(f"n = {n} with d = {self.d} passes the limit of 2^28 numbers at once: draw in parts.")
        bits = max(self.num_generated + n - 1, 1).bit_length()
        z = np.array(embedded_lattice(2**bits, self.d, self._weights).z)
        indices = _reversed_bits(self.num_generated + np.arange(n), bits)
        points, rows = np.empty((n, self.d)), max(BLOCK_VALUES // self.d, 1)
        for start in range(0, n, rows):
            residues = np.multiply.outer(indices[start : start + rows], z) & (2**bits - 1)
            points[start : start + rows] = shifted(residues * 2.0**-bits, self._shift, tent=True)
        return points

    def fast_forward(self, n: int) -> "LatticeEngine":
        """Skip n points, without making them."""
        self.num_generated += self._checked(n)
        return self
