"""What an integrand is, and what one of the gallery is built from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from latticelab.support import Floats

if TYPE_CHECKING:
    from latticelab.integration.shifts import Estimate

# Measured for one power or exponential of one float in NumPy.
SECONDS_PER_OPERATION = 3e-9


@dataclass(frozen=True)
class Integrand:
    """A function on the unit cube: call it on a (count, s) array to get `count` values.

    Attributes
    ----------
    s : int
        The number of coordinates.
    exact : float or None
        The integral, if it is known.
    doubt : float
        How far `exact` may be from the integral, beyond its own rounding.
    reference : Estimate or None
        For an integrand of the gallery that has no exact integral, an estimate of it with a standard error.
    name : hashable
        Equal names and dimensions mean equal functions, so that results can be shared.
    """

    name: object
    s: int
    function: Callable[[Floats], Floats] = field(compare=False, repr=False)  # of a (count, s) array
    exact: float | None = None
    operations: float = field(default=0, compare=False)  # for one point
    is_product: bool = False  # `function` then gives the s factors
    doubt: float = 0.0
    is_constant: bool = False  # known to be, as a formula without coordinates is
    estimator: "Callable[[], Estimate] | None" = field(default=None, compare=False, repr=False)

    @property
    def reference(self) -> "Estimate | None":
        """It is computed for this s when it is first asked for."""
        return self.estimator() if self.estimator else None

    def __call__(self, points: Floats) -> Floats:
        if np.shape(points)[1:] != (self.s,):
            raise ValueError(f"This integrand takes an array of shape (count, {self.s}), not {np.shape(points)}.")
        values = self.function(np.asarray(points, dtype=float))
        return values.prod(axis=1) if self.is_product else values


class Parameters(NamedTuple):
    """The dimension and the exponents from which an integrand of the gallery is built."""

    s: int
    c1: float = 1.3
    c2: float = 1.0
    decay: float = 2.0  # ω_j = j^-decay

    @property
    def omegas(self) -> Floats:
        return np.arange(1.0, self.s + 1) ** -self.decay
