"""Estimates of an integral, and their errors against N."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import linregress

import latticelab as ll
from latticelab.error.slopes import fitted_slope
from latticelab.integration.integrands import Integrand
from latticelab.integration.means import lattice_mean
from latticelab.integration.sobol_points import CHUNK_VALUES
from support.oracles import RULES, multiset

LARGE = ll.korobov_lattice(4099, 200, 17)


@pytest.mark.parametrize("rule", RULES)
def test_the_estimate_is_the_mean_over_the_multiset(rule):
    points = multiset(12, [1, 4, 3], rule)
    expected = float(sum(Fraction(a * a * b + c, 12**3) for a, b, c in points) / len(points))
    for f in ("x1^2*x2 + x3/144", lambda x: x[:, 0] ** 2 * x[:, 1] + x[:, 2] / 144):
        assert ll.integrate(f, ll.Lattice(12, [1, 4, 3]), rule) == pytest.approx(expected, rel=1e-15)


def test_points_come_in_chunks_and_each_once():
    chunks = []
    ll.integrate(lambda x: chunks.append(x) or x[:, 0], LARGE)
    assert max(chunk.size for chunk in chunks) <= CHUNK_VALUES < LARGE.n * LARGE.s
    assert np.array_equal(np.concatenate(chunks), LARGE.points("tent"))


def test_large_values_that_cancel_across_chunks_leave_the_small_ones():
    def f(x):
        return np.where(x[:, 0] == 0, 1e300, np.where(x[:, 0] == (LARGE.n - 1) / LARGE.n, -1e300, 1.0))

    assert ll.integrate(f, LARGE, "plain") == pytest.approx((LARGE.n - 2) / LARGE.n, rel=1e-15)


@pytest.mark.parametrize("value", [1.5e308, 1e-300, 0.1])
def test_constants_at_both_ends_of_float64(value):
    assert ll.integrate(lambda x: np.full(len(x), value), LARGE) == pytest.approx(value, rel=3e-16, abs=0)


@pytest.mark.parametrize(
    ("f", "message"),
    [
        ("log(x1 + x2)", r"x = \(0, 0\)\. The origin"),
        ("x2/(x1 - 0.25)", r"x = \(0\.25, 0\.75\)\.$"),
        ("sqrt(0.8 - x1) + x2", r"x = \(0\.875, 0\.625\)"),
        (lambda x: x, "one real number for each row"),
        (lambda x: 1.0, "one real number for each row"),
        (lambda x: x[:, 0] * 1j, "complex128"),
    ],
)
def test_values_that_cannot_be_summed(f, message):
    with pytest.raises(ValueError, match=message):
        ll.integrate(f, ll.Lattice(8, [1, 3]), "plain")


@pytest.mark.parametrize(
    ("factors", "message"),
    [(lambda x: 1 / (1 - x), r"x = \(1, 1\)\.$"), (lambda x: x + 1e200, r"x = \(0, 0\)")],
    ids=["at a reflected point", "overflow"],
)
def test_a_product_names_the_point_too(factors, message):
    with pytest.raises(ValueError, match=message):
        lattice_mean(Integrand("f", 2, factors, is_product=True), ll.Lattice(8, [1, 3]), "symmetrized")


def test_too_many_evaluations_are_refused_at_once():
    with pytest.raises(ValueError, match=r"limit of 2\^32"):
        ll.integrate("sum(x)", LARGE, "symmetrized")


@pytest.mark.parametrize("method", [*RULES, "sobol2", "sobol"])
def test_a_curve_is_the_error_of_each_point_set(method):
    weights = ll.ProductWeights([1, 0.1, 5])
    if method in RULES:
        sizes = [61, 127, 251, 509]
        point_sets = [ll.cbc(n, 3, weights, method, 4).points(method) for n in sizes]
    else:
        sizes = [64, 128, 256, 512]
        point_sets = [ll.sobol(m, 3, 2 if method == "sobol2" else 1) for m in range(6, 10)]
    errors = [abs(np.exp(points.sum(axis=1)).mean() - (math.e - 1) ** 3) for points in point_sets]
    curve = ll.integration_errors("exp(sum(x))", 3, method, (math.e - 1) ** 3, 9, weights, alpha=4)
    assert curve.n.tolist() == sizes
    assert curve.errors == pytest.approx(errors, abs=1e-14)
    assert curve.slope == pytest.approx(linregress(np.log(sizes), np.log(errors)).slope)


def test_monte_carlo_is_seeded_and_of_its_expected_size():
    first, again, other = (ll.integration_errors("x1", 1, "monte-carlo", 0.5, seed=seed) for seed in (1, 1, 2))
    assert first.errors.tolist() == again.errors.tolist() != other.errors.tolist()
    assert 0.2 < np.mean(first.errors**2 * 12 * first.n) < 3


def test_a_finer_rule_stands_in_for_an_unknown_integral():
    curve = ll.integration_errors("x2*exp(x1*x2)", 2, m=10)
    assert abs(curve.integral - (math.e - 2)) <= curve.floor.min() < curve.errors.min()


def test_errors_at_the_floor_are_left_out_of_the_fit():
    assert ll.integration_errors("x1/3 + x2/3", 2, "symmetrized", 1 / 3, m=9).slope is None
    assert fitted_slope([1, 2, 4, 8], [64, 16, 4, 3], floor=3) == pytest.approx(-2)
