"""Root mean square errors against those known in closed form."""

import math

import numpy as np
import pytest

import latticelab as ll
from latticelab.integration import METHODS


@pytest.mark.parametrize("exact", [0.5, None])
@pytest.mark.parametrize(("method", "rate"), [("monte-carlo", 0.5), ("plain", 1)])
def test_the_errors_of_x_are_the_known_ones(method, rate, exact):
    """A uniform x has the variance 1/12, and a shift moves the mean of N equal steps by a uniform 1/N."""
    curve = ll.rms_errors("x1", 1, method, exact, m=8, runs=400)
    np.testing.assert_allclose(curve.errors, curve.evaluations ** -float(rate) / math.sqrt(12), rtol=0.11)


def test_the_band_mostly_holds_the_true_error():
    curves = [ll.rms_errors("x1", 1, "monte-carlo", 0.5, m=6, seed=seed) for seed in range(200)]
    assert 170 <= sum(curve.low[0] < (12 * 64) ** -0.5 < curve.high[0] for curve in curves) <= 196


@pytest.mark.parametrize(("method", "rate"), [("monte-carlo", 0.5), ("plain", 1), ("tent", 2), ("symmetrized", 2)])
def test_each_method_has_its_rate_in_one_dimension(method, rate):
    assert ll.rms_errors("exp(x1)", 1, method, math.e - 1, m=11, runs=32).slope == pytest.approx(-rate, abs=0.08)


@pytest.mark.parametrize(("method", "rate"), [("sobol", 1.5), ("sobol2", 2.5)])
def test_scrambled_points_reach_their_rate(method, rate):
    """Rare runs make up most of their mean square, so a few runs fall faster than it does."""
    assert ll.rms_errors("exp(x1)", 1, method, math.e - 1, m=11, runs=32).slope < -rate


@pytest.mark.parametrize("method", METHODS)
def test_the_evaluations_are_those_spent_and_none_is_on_a_face(method):
    batches = []
    curve = ll.rms_errors(lambda x: batches.append(x) or x[:, 0], 5, method, m=8, runs=4)
    points = np.concatenate(batches)
    assert len(points) == 4 * curve.evaluations.sum()
    assert 0 < points.min() < points.max() < 1
    assert 128 < curve.evaluations[-1] <= 256


def test_reflections_that_do_not_fit_are_refused():
    with pytest.raises(ValueError, match=r"2\^11 reflections"):
        ll.rms_errors("sum(x)", 11, "symmetrized")


@pytest.mark.parametrize("method", ["tent", "sobol"])
def test_a_constant_has_no_error_and_no_slope(method):
    curve = ll.rms_errors("2", 1, method, m=8)
    assert not np.any([curve.errors, curve.low, curve.high])
    assert curve.slope is None


@pytest.mark.parametrize("method", ["tent", "sobol"])
def test_a_race_takes_one_real_value(method):
    with pytest.raises(ValueError, match="one real number"):
        ll.rms_errors(lambda x: x, 2, method)
