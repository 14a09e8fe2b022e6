"""What the two lemmas' proofs share: a function as an example, and the names of its derivatives."""

from typing import NamedTuple

import numpy as np
from flint import fmpq_poly

from latticelab import lemmas
from latticelab.exact import derivative
from latticelab.support import Floats
from latticelab_dashboard.figures import wording

GRID = np.arange(121) / 120


class Function(NamedTuple):
    coefficients: str  # of 1, x, x², …, as the lab takes them; without any, eˣ

    @property
    def f(self) -> fmpq_poly:
        return lemmas.parse_polynomial(self.coefficients) if self.coefficients else lemmas.GALLERY["exp"].build(0)

    def values(self, order: int = 0, x: Floats = GRID) -> Floats:
        return lemmas.values_at(derivative(self.f, order), x)


def primed(letter: str, order: int) -> str:
    return letter + ("", "′", "″", "‴")[order] if order < 4 else f"{letter}⁽{wording.raised(order)}⁾"
