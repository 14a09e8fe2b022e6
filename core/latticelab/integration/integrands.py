"""The paper's integrands. A new one is a function here and an entry in INTEGRANDS."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from flint import acb, arb

from latticelab.exact import precision
from latticelab.support import Floats

# Measured for one power or exponential of one float in NumPy.
SECONDS_PER_OPERATION = 3e-9


@dataclass(frozen=True)
class Integrand:
    """Equal names and dimensions mean equal functions, so that results can be shared."""

    name: object
    s: int
    function: Callable[[Floats], Floats] = field(compare=False)  # of a (count, s) array
    exact: float | None = None
    operations: float = field(default=0, compare=False)  # for one point
    is_product: bool = False  # `function` then gives the s factors


class Parameters(NamedTuple):
    s: int
    c1: float = 1.3
    c2: float = 1.0
    decay: float = 2.0  # ω_j = j^-decay

    @property
    def omegas(self) -> Floats:
        return np.arange(1.0, self.s + 1) ** -self.decay


def bivariate(_: Parameters) -> Integrand:
    return Integrand("bivariate", 2, lambda x: x[:, 1] * np.exp(x[:, 0] * x[:, 1]) / (math.e - 2), 1.0, 4)


def f1(p: Parameters) -> Integrand:
    omegas = p.omegas
    return Integrand(("f1", p.c1, p.decay), p.s, lambda x: 1 + omegas * (x**p.c1 - 1 / (1 + p.c1)), 1.0, 4 * p.s, True)


def _f2_factor_integral(omega: float, c2: float) -> arb:
    """∫ ω/(1 + ω·x^c₂) dx."""
    w = arb(omega)
    if c2 == 0:
        return w / (1 + w)
    if c2 == 1:
        return w.log1p()
    if c2 == 2:
        return w.sqrt() * w.sqrt().atan()
    # Quadrature in t = −log x, where the power is smooth; beyond t = 64 lies less than ω·e⁻⁶⁴.
    return acb.integral(lambda t, _: w * (-t).exp() / (1 + w * (-c2 * t).exp()), 0, 64).real


def f2(p: Parameters) -> Integrand:
    omegas, exact = p.omegas, arb(1)
    for omega in omegas.tolist():
        with precision(72):
            exact *= 1 + _f2_factor_integral(omega, p.c2)
    return Integrand(
        ("f2", p.c2, p.decay), p.s, lambda x: 1 + omegas / (1 + omegas * x**p.c2), float(exact), 5 * p.s, True
    )


class Family(NamedTuple):
    label: str
    formula: str  # TeX
    build: Callable[[Parameters], Integrand]
    parameters: tuple[str, ...] = ()


INTEGRANDS = {
    "bivariate": Family("y·eˣʸ/(e−2)", r"f(x,y)=y\,e^{xy}/(e-2)", bivariate),
    "f1": Family(
        "f₁, a product of powers",
        r"f_1(x)=\prod_{j}\left[1+\omega_j\left(x_j^{c_1}-\frac{1}{1+c_1}\right)\right]",
        f1,
        ("c1", "decay"),
    ),
    "f2": Family(
        "f₂, a product of fractions",
        r"f_2(x)=\prod_{j}\left[1+\frac{\omega_j}{1+\omega_jx_j^{c_2}}\right]",
        f2,
        ("c2", "decay"),
    ),
}
