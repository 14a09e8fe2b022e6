"""The diffusion integrand against its differential equation, and its weights against their formula."""

import math
import pickle

import numpy as np
import pytest
from scipy import integrate, special

import latticelab as ll
from latticelab.integration import diffusion_weights


def coefficient(x, t):
    j = np.arange(1, len(x) + 1)
    return 1 + np.sin(np.pi * np.multiply.outer(t, j)) @ ((x - 0.5) / j**2)


def test_it_is_the_integral_of_the_solution():
    """Shooting from u(0) = 0 with two values of the flux a·u′ gives u(1) = 0, as the equation is linear."""
    x = np.random.default_rng(0).random(6)

    def shot(flux):
        slopes = integrate.solve_ivp(
            lambda t, y: [(flux - t) / coefficient(x, t), y[0]], (0, 1), [0, 0], "DOP853", rtol=1e-13, atol=1e-15
        )
        return slopes.y[:, -1]

    (end_0, area_0), (end_1, area_1) = shot(0), shot(1)
    expected = area_0 + (area_1 - area_0) * end_0 / (end_0 - end_1)
    assert ll.example_integrand("diffusion", 6)([x]) == pytest.approx([expected], rel=1e-12, abs=0)


@pytest.mark.parametrize("s", [1, 4, 20, 100, 365])
def test_its_quadrature_is_good_to_rounding_where_the_coefficient_is_least(s):
    nodes, weights = special.roots_sh_legendre(12)
    panels = 2 * s + 20
    t, w = (np.arange(panels)[:, None] + nodes).ravel() / panels, np.tile(weights, panels) / panels
    corners = np.array([np.sin(np.pi * np.arange(1, s + 1) * place) < 0 for place in (0.02, 0.3, 0.41)], float)
    moments = [[math.fsum(w * t**p / a) for p in range(3)] for a in (coefficient(x, t) for x in corners)]
    expected = [m2 - m1**2 / m0 for m0, m1, m2 in moments]
    assert ll.example_integrand("diffusion", s)(corners) == pytest.approx(expected, rel=1e-14, abs=0)


def test_the_reference_is_an_estimate_for_its_own_dimension():
    f, (nodes, weights) = ll.example_integrand("diffusion", 2), special.roots_sh_legendre(20)
    by_quadrature = np.outer(weights, weights).ravel() @ f(np.dstack(np.meshgrid(nodes, nodes)).reshape(-1, 2))
    assert f.exact is None
    assert abs(f.reference.value - by_quadrature) < 4 * f.reference.standard_error < 2e-9
    assert pickle.loads(pickle.dumps(f)).reference.value == f.reference.value
    assert ll.example_integrand("diffusion", 50).reference.value == pytest.approx(0.08493629, rel=0, abs=6e-9)
    assert ll.example_integrand("f1", 2).reference is None


@pytest.mark.parametrize("lam", [0.55, 0.8, 1])
def test_the_weights_are_the_theorys(lam):
    rho, u = 2 * special.zeta(2 * lam) / (2 * math.pi**2) ** lam, (1, 3, 4)
    sizes = math.prod(j**-2 / (1 - special.zeta(2) / 2) / math.sqrt(rho) for j in u)
    weights = diffusion_weights(365, lam)
    assert weights.of(u) == pytest.approx((6 * sizes) ** (2 / (1 + lam)), rel=1e-13)
    assert math.log(weights.order[-1]) == pytest.approx(2 / (1 + lam) * math.lgamma(366), rel=1e-14)


def test_lambda_is_above_a_half():
    with pytest.raises(ValueError, match=r"lam = 0\.5 "):
        diffusion_weights(3, 0.5)
