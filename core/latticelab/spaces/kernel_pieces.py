"""The kernels in ball arithmetic, for whole α: with y fixed, K(x, y) − 1 is one polynomial on each side of y."""

from typing import NamedTuple

from flint import arb, arb_poly

from latticelab.exact import in_balls, rational
from latticelab.spaces.forms import KernelForm
from latticelab.spaces.omega import omega_polynomial


class Pieces(NamedTuple):
    below: arb_poly  # for x ≤ y
    above: arb_poly


class BallKernel:
    """A space's own form (not a symmetrized one), at the precision in force when it is made and used."""

    def __init__(self, form: KernelForm) -> None:
        u = arb_poly([-1, 2])
        self._products = [(in_balls(left)(u), in_balls(right)(u)) for left, right in form.products]
        self._waves = [
            (omega_polynomial(int(form.alpha))(arb_poly([0, rational(frequency)])) * weight.ball(), sign)
            for weight, frequency, sign in form.waves
        ]

    def pieces(self, y: arb) -> Pieces:
        below = above = sum((left * right(y) for left, right in self._products), arb_poly([]))
        for wave, sign in self._waves:
            below = below + wave(arb_poly([y, sign]))
            above = above + wave(arb_poly([sign * y, 1]))
        return Pieces(below, above)
