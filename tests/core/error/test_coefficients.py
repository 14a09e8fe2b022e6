"""c^φ and c^sym against the paper and against a quadrature that shares no code with the package."""

import math

import numpy as np
import pytest
from scipy.special import bernoulli

import latticelab as ll
from latticelab.error.coefficients import coefficient_bound, partial_series
from latticelab.spaces.kernels import centred_kernel

K = np.arange(1.0, 41)


def b(degree, x):
    return np.polyval(
        [math.comb(degree, i) * number for i, number in enumerate(bernoulli(degree))], x
    ) / math.factorial(degree)


def integrated(rule, alpha, size):
    """Gauss–Legendre on the triangle x ≤ y ≤ 1/2; the transformed kernels are symmetric and even about 1/2."""
    orders = [tau for tau in range(1, alpha + 1) if rule == "tent" or tau % 2 or tau == alpha]

    def centred(x, y):
        return sum(b(tau, x) * b(tau, y) for tau in orders) + (-1) ** (alpha + 1) * b(2 * alpha, abs(x - y))

    nodes, weights = np.polynomial.legendre.leggauss(40)
    y = (nodes[:, None] + 1) / 4
    x = y * (nodes + 1) / 2
    if rule == "tent":
        values = centred(2 * x, 2 * y) * np.pi**4
    else:
        values = sum(centred(p, q) for p in (x, 1 - x) for q in (y, 1 - y)) / 4 * (2 * np.pi) ** (2 * alpha)
    angles = 2 * np.pi * K[:size, None, None]
    area = np.outer(weights, weights) * y / 8
    half = np.einsum("kab,lab->kl", np.cos(angles * x), np.cos(angles * y) * values * area)
    return 16 * (half + half.T)


def test_lemma_3():
    k, m = K[:, None], K
    odd = (np.where(k == m, 58, 52) / 3 - 16 / (np.pi * k) ** 2 - 16 / (np.pi * m) ** 2) * (k % 2) * (m % 2)
    even = np.where(k == m, 6, 4) * (1 - k % 2) * (1 - m % 2)
    found = ll.fourier_coefficients("tent", 2, len(K))
    assert found == pytest.approx((odd + even) / (k * m) ** 2, rel=1e-14, abs=0)
    assert (found < coefficient_bound("tent", 2, k, m)).all()


@pytest.mark.parametrize(
    ("rule", "alpha"), [("tent", a) for a in range(1, 9)] + [("symmetrized", a) for a in (1, 2, 3)]
)
def test_against_an_independent_quadrature(rule, alpha):
    assert ll.fourier_coefficients(rule, alpha, 5) == pytest.approx(integrated(rule, alpha, 5), abs=1e-11)


@pytest.mark.parametrize("alpha", range(1, 9))
@pytest.mark.parametrize("rule", ["tent", "symmetrized"])
def test_both_methods_agree_down_to_the_smallest_entry(rule, alpha):
    closed = ll.fourier_coefficients(rule, alpha, 8)
    assert ll.fourier_coefficients(rule, alpha, 8, "quadrature") == pytest.approx(closed, rel=1e-14, abs=0)


@pytest.mark.parametrize("alpha", [2, 4, 8])
def test_the_symmetrized_bound_is_attained_on_the_diagonal(alpha):
    ratios = ll.fourier_coefficients("symmetrized", alpha, len(K)) / coefficient_bound(
        "symmetrized", alpha, K[:, None], K
    )
    assert ratios == pytest.approx((2 + np.eye(len(K))) / 3, rel=1e-14)


@pytest.mark.parametrize("alpha", [3, 4, 8])
def test_more_smoothness_does_not_speed_up_the_tent_rules_decay(alpha):
    diagonal = np.diag(ll.fourier_coefficients("tent", alpha, 63))
    assert math.log(diagonal[62] / diagonal[30], 63 / 31) == pytest.approx(-4, abs=0.01)


@pytest.mark.parametrize(("rule", "space", "alpha"), [("tent", "sob", 2), ("symmetrized", "sob-odd+alpha", 4)])
def test_the_series_rebuilds_the_kernel(rule, space, alpha):
    x = np.array([0.1, 0.23, 0.8])
    series = partial_series(rule, alpha, ll.fourier_coefficients(rule, alpha, 128), x, 0.37)
    expected = centred_kernel(x, 0.37, space, alpha, rule)
    assert np.abs(series - expected).max() < 128.0**-alpha * 8 * np.abs(expected).max()
