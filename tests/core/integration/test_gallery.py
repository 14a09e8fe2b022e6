"""Each integral of the gallery against a method that shares nothing with the one that gave it."""

import itertools
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from flint import ctx
from scipy import integrate, special, stats

import latticelab as ll
from latticelab.integration import INTEGRANDS
from latticelab.integration.applications import asian_price

PLACES = np.arange(1, 4) * (math.sqrt(5) - 1) / 2 % 1


def gauss(f, breaks, nodes):
    """The product Gauss–Legendre rule, with each axis cut at its breaks."""
    t, w = special.roots_sh_legendre(nodes)
    pieces = [list(itertools.pairwise([0, *cuts, 1])) for cuts in breaks]
    axes = [np.concatenate([a + (b - a) * t for a, b in axis]) for axis in pieces]
    masses = math.prod(np.ix_(*[np.concatenate([(b - a) * w for a, b in axis]) for axis in pieces]))
    return f(np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))) @ masses.ravel()


@pytest.mark.parametrize(("s", "decay"), [(1, 2), (3, 0), (3, 5)])
@pytest.mark.parametrize("name", [name for name in INTEGRANDS if "Genz" in INTEGRANDS[name].label])
def test_genz_against_gauss(name, s, decay):
    f = ll.example_integrand(name, s, decay)
    assert f.exact == pytest.approx(gauss(f, PLACES[:s, None], 30), rel=2e-14)


@pytest.mark.parametrize("s", [1, 7, 100, 365])
def test_the_corner_peak_against_its_alternating_sum(s):
    a = Fraction(4, s * (s + 1))
    exact = sum((-1) ** k * math.comb(s, k) / (1 + k * a) for k in range(s + 1)) / (math.factorial(s) * a**s)
    f = ll.example_integrand("corner-peak", s, decay=0)
    assert abs(f.exact - exact) <= f.doubt


def test_the_wing_against_gauss():
    """Its two terms are products, so one coordinate at a time will do."""
    f, (t, w) = ll.example_integrand("wing", 10), special.roots_sh_legendre(30)

    def structure(x):
        return f(x) - (150 + 50 * x[:, 0]) * (0.025 + 0.055 * x[:, 9])

    def integral_through(point):
        value = structure(point[None])[0]
        ratios = [structure(np.where(np.arange(10) == j, t[:, None], point)) @ w / value for j in range(10)]
        return value * math.prod(ratios)

    # The rounding error of `value` enters nine times, so one point alone can be off by 2e-14. Average over many.
    integrals = [integral_through(point) for point in np.random.default_rng(0).random((200, 10))]
    assert f.exact == pytest.approx(np.mean(integrals) + 175 * 0.0525, rel=1e-14)


@pytest.mark.parametrize("s", [1, 2, 9, 25, 100])
def test_keister_against_the_radial_integral(s):
    radial = integrate.quad(lambda r: math.cos(r / math.sqrt(2)) * stats.chi.pdf(r, s), 0, 25, epsabs=1e-13)[0]
    assert ll.example_integrand("keister", s).exact / math.pi ** (s / 2) == pytest.approx(radial, abs=1e-12)


def test_one_date_is_black_and_scholes():
    assert asian_price(1) == pytest.approx(100 * special.ndtr(0.35) - 100 * math.exp(-0.05) * special.ndtr(0.15))


@pytest.mark.parametrize("s", [2, 3, 4])
def test_the_asian_price_against_hermite(s):
    """The first increment scales every price, so it is integrated in closed form; the others by Gauss–Hermite."""
    z, w = special.roots_hermitenorm(36)
    deviation, drift = 0.2 / math.sqrt(s), 0.03 / s
    later = np.stack(np.meshgrid(*[drift + deviation * z] * (s - 1), indexing="ij"))
    forward = 100 / s * (1 + np.exp(later.cumsum(axis=0)).sum(axis=0)) * math.exp(0.05 / s)
    d = np.log(forward / 100) / deviation + deviation / 2
    calls = forward * special.ndtr(d) - 100 * special.ndtr(d - deviation)
    price = math.exp(-0.05) * (calls * math.prod(np.ix_(*[w / w.sum()] * (s - 1)))).sum()
    assert asian_price(s) == pytest.approx(price, abs=1e-12)


@pytest.mark.parametrize("s", [2, 12, 100])
def test_a_finer_grid_leaves_the_asian_price(s):
    assert abs(asian_price(s, 4.5) - asian_price(s)) < ll.example_integrand("asian", s).doubt / 10


@pytest.mark.parametrize("name", INTEGRANDS)
def test_sobol_points_agree_in_twelve_dimensions(name):
    f = ll.example_integrand(name, 12)
    result = integrate.qmc_quad(
        lambda x: f(np.clip(x.reshape(f.s, -1).T, 1e-12, 1 - 1e-12)),
        np.zeros(f.s),
        np.ones(f.s),
        n_points=2048,
        qrng=stats.qmc.Sobol(f.s, rng=1),
    )
    integral = f.reference.value if f.exact is None else f.exact
    assert abs(result.integral - integral) < 5 * result.standard_error < 0.05 * abs(integral)


@pytest.mark.parametrize("name", INTEGRANDS)
def test_the_extremes_stay_in_range(name):
    before, f = ctx.prec, ll.example_integrand(name, 365 if "asian" not in name else 100, decay=10)
    assert np.isfinite([f.exact or 0, *f(np.full((2, f.s), 0.3))]).all()
    assert ctx.prec == before


def test_another_dimension_is_refused():
    with pytest.raises(ValueError, match=r"\(count, 10\)"):
        ll.example_integrand("wing", 4)(np.zeros((5, 4)))


@pytest.mark.parametrize("name", INTEGRANDS)
def test_an_integrand_survives_pickling(name):
    f = ll.example_integrand(name, 3, decay=1.5, c1=2, c2=3)
    stored, points = pickle.dumps(f), np.random.default_rng(0).random((5, f.s))
    assert pickle.loads(stored) == f
    np.testing.assert_array_equal(pickle.loads(stored)(points), f(points))
