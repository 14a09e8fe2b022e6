"""The paper's two figures and their integrands."""

import math

import numpy as np
import pytest
from scipy.integrate import dblquad, quad

import latticelab as ll
from latticelab.integration import INTEGRANDS, Parameters
from latticelab.integration.curves import error_curve, measure_single_run, reference_integral
from latticelab.integration.means import lattice_mean
from latticelab.integration.paper import FIGURE_2, bivariate, f1, f2, figure_1_measurement
from latticelab.search.component import Search
from latticelab.search.construction import cbc
from support.oracles import RULES

EXPONENTS = range(6, 17)


@pytest.mark.parametrize(
    ("n", "errors"),
    [
        (610, ["2.106574e-03", "5.449828e-05", "3.059339e-06"]),
        (987, ["1.451040e-03", "3.395314e-06", "1.234128e-06"]),
        (1597, ["8.053118e-04", "1.930700e-06", "4.964370e-07"]),
    ],
)
def test_figure_1(n, errors):
    assert [f"{abs(figure_1_measurement(rule, n).mean.value - 1):.6e}" for rule in RULES] == errors


def slope(key, method):
    panel = FIGURE_2[key]
    integrand = INTEGRANDS[panel.family].build(panel.parameters)
    measurements = [measure_single_run(integrand, method, m, panel.weights, 2) for m in EXPONENTS]
    return round(error_curve(measurements, reference_integral(integrand, EXPONENTS[-1])).slope, 2)


@pytest.mark.parametrize("key", FIGURE_2)
def test_figure_2_sobol(key):
    assert -2.03 <= slope(key, "sobol2") <= -1.74


@pytest.mark.parametrize("key", "abcdf")
def test_figure_2_tent(key):
    assert -2.01 <= slope(key, "tent") <= -1.88


def test_figure_2_panel_e_depends_on_how_the_tie_in_z_2_is_broken(monkeypatch):
    assert slope("e", "tent") == -2.03
    smallest = Search.best

    def inverse_in_second_place(search):
        index, n, values = smallest(search), search.candidates.n, search.candidates.values.tolist()
        if len(search.chosen) != 1:
            return index
        inverse = pow(values[index], -1, n)
        return values.index(min(inverse, n - inverse))

    monkeypatch.setattr(Search, "best", inverse_in_second_place)
    monkeypatch.setattr("latticelab.integration.curves.cached_cbc", cbc)  # past the cache
    assert slope("e", "tent") == -2.01


@pytest.mark.parametrize("c2", [0, 1e-300, 1e-9, 0.1, 0.5, 1, 2, 3.7, 10])
@pytest.mark.parametrize("decay", [0, 2])
def test_the_exact_integral_of_f2(c2, decay):
    def factor(omega):
        return quad(lambda x: 1 + omega / (1 + omega * x**c2), 0, 1, epsabs=1e-13, epsrel=1e-13)[0]

    expected = math.prod(factor(j**-decay) for j in range(1, 5))
    assert f2(Parameters(4, c2=c2, decay=decay)).exact == pytest.approx(expected, rel=1e-12)


def test_the_other_integrands_have_integral_1():
    for function in (bivariate(Parameters(2)).function, lambda x: f1(Parameters(2, c1=2.5)).function(x).prod(axis=1)):
        assert dblquad(lambda y, x, f=function: f(np.array([[x, y]]))[0], 0, 1, 0, 1)[0] == pytest.approx(1, rel=1e-8)


@pytest.mark.parametrize("rule", RULES)
def test_a_product_integrand_gives_the_mean_over_the_multiset(rule):
    lattice, j = ll.Lattice(12, [1, 4, 3]), np.arange(1, 4)
    expected = (1 + (lattice.points(rule) ** 1.3 - 1 / 2.3) / j**2).prod(axis=1).mean()
    assert lattice_mean(f1(Parameters(3)), lattice, rule).value == pytest.approx(expected, rel=1e-14)
