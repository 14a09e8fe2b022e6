"""The paper's three integrands."""

import math

import numpy as np
from flint import acb, arb

from latticelab.exact import precision
from latticelab.integration.integrands import Integrand, Parameters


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
