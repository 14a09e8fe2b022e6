"""The float64 kernels against their definitions."""

import math

import numpy as np
import pytest
from flint import fmpq

import latticelab as ll
from latticelab.spaces.kernels import centred_kernel
from support.oracles import FOURIER_SPACES, SPACES, kernel_matrix, set_weights, working

NUMERATORS = np.array([0, 1, 13, 32, 45, 63, 64])
X = NUMERATORS / 64


def literal(numerators, space, alpha):
    points = [fmpq(int(i), 64) for i in numerators]
    return kernel_matrix(points, points, space, alpha)


@pytest.mark.parametrize(
    ("space", "alpha"),
    [(space, alpha) for space in SPACES for alpha in range(1, 9)]
    + [(space, alpha) for space in FOURIER_SPACES for alpha in (0.75, 1.5)],
)
def test_kernels_under_each_transform(space, alpha):
    plain, folded = literal(NUMERATORS, space, alpha), literal(64 - abs(2 * NUMERATORS - 64), space, alpha)
    both = literal([*NUMERATORS, *(64 - NUMERATORS)], space, alpha).reshape(2, 7, 2, 7)
    with working():
        reflected = both.sum(axis=(0, 2)) / 4
    for rule, balls in (("plain", plain), ("tent", folded), ("symmetrized", reflected)):
        expected = balls.astype(float)
        assert np.abs(centred_kernel(X[:, None], X, space, alpha, rule) - expected).max() < 1e-13 * expected.max()
        assert ll.kernel(X[:, None], X, space, alpha, rule) == pytest.approx(1 + expected, abs=1e-13)


@pytest.mark.parametrize("alpha", [2, 2.5, 3.3])
def test_the_fourier_kernels_against_their_series(alpha):
    k, x, y = np.arange(1.0, 20_001), X[:, None, None], X[:, None]
    korobov = (2 * np.cos(2 * np.pi * k * (x - y)) / k ** (2 * alpha)).sum(axis=-1)
    cosine = (2 * np.cos(np.pi * k * x) * np.cos(np.pi * k * y) / k ** (2 * alpha)).sum(axis=-1)
    for space, series in zip(FOURIER_SPACES, (korobov, cosine, (korobov + cosine) / 2), strict=True):
        assert ll.kernel(X[:, None], X, space, alpha) == pytest.approx(1 + series, abs=1e-12)


def test_close_to_the_singularity_of_a_rough_kernel():
    expected = kernel_matrix([fmpq(1, 2**40)], [fmpq(0)], "kor", 0.6)[0, 0]
    assert ll.kernel(2.0**-40, 0, "kor", 0.6) == pytest.approx(1 + float(expected), rel=1e-14)


def test_the_weighted_kernel_is_the_sum_over_sets():
    x, y, factors, order = X[1:4], X[3:6], [0.5, 2, 0.1], [1, 3, 7]
    centred, by_order = ll.kernel(x, y, "cos", 1) - 1, set_weights(factors, order)
    for weights, gammas in (
        (ll.ProductWeights(factors), set_weights(factors)),
        (ll.PODWeights(order, factors), by_order),
        (ll.GeneralWeights({(1, 3): 2, (2,): 0.5}), {(1, 3): 2, (2,): 0.5}),
    ):
        expected = 1 + sum(float(gamma) * math.prod(centred[j - 1] for j in u) for u, gamma in gammas.items())
        assert ll.weighted_kernel([x, x], y, weights, "cos", 1) == pytest.approx([expected] * 2, rel=1e-13)


def test_a_weighted_kernel_outside_float64_is_refused():
    with pytest.raises(ValueError, match="outside float64's range"):
        ll.weighted_kernel([0, 0], [0, 0], ll.ProductWeights([1e300, 1e300]))
