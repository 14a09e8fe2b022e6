"""Doubling against one estimate on the last lattice, and its promise against known integrals."""

import math

import numpy as np
import pytest

import latticelab as ll
from latticelab.integration.doubling import STAGES


def smooth(x):
    return np.exp(x[:, 0] * x[:, 1] ** 2 + x[:, 2] / 3)


def half_width(result, level=0.95):
    low, high = result.interval(level)
    return (high - low) / 2


def test_no_point_is_evaluated_twice_and_together_they_are_the_last_lattice():
    doubled, at_once = [], []
    result = ll.integrate_to(lambda x: doubled.append(x) or smooth(x), 3, 1.5e-7, seed=5, shifts=4)
    direct = ll.estimate(lambda x: at_once.append(x) or smooth(x), result.lattice, shifts=4, seed=5)
    assert result.lattice.n > STAGES[0]
    assert sum(map(len, doubled)) == result.evaluations == direct.evaluations
    np.testing.assert_array_equal(*(np.unique(np.concatenate(points), axis=0) for points in (doubled, at_once)))
    np.testing.assert_allclose(result.means, direct.means, rtol=1e-15)


@pytest.mark.parametrize("level", [0.5, 0.999])
def test_it_stops_at_the_first_n_that_suffices(level):
    result = ll.integrate_to(smooth, 3, 1e-6, level=level)
    before = ll.estimate(smooth, result.lattice.restrict(result.lattice.n // 2))
    assert result.converged
    assert half_width(result, level) <= 1e-6 < half_width(before, level)


@pytest.mark.parametrize(("name", "tolerance"), [("gaussian", 3e-6), ("asian-pca", 5e-3)])
def test_the_tolerance_holds_in_19_runs_of_20(name, tolerance):
    f = ll.example_integrand(name, 3)
    assert (
        sum(abs(ll.integrate_to(f, 3, tolerance, seed=seed).value - f.exact) <= tolerance for seed in range(60)) >= 57
    )


def test_shifts_that_agree_by_chance_do_not_stop_it():
    """For 96% of the shifts, 52 of the first 128 points lie below this step, which is three tolerances off."""
    step = (52 - 0.04) / 128
    results = [ll.integrate_to(lambda x: x[:, 0] < step, 1, 1e-4, seed=seed) for seed in range(100)]
    assert all(result.standard_error > 0 for result in results)
    assert sum(abs(result.value - step) <= 1e-4 for result in results) >= 89  # 95 on average, less 3 deviations


def test_a_relative_tolerance_does_not_mind_the_scale():
    small, large = (ll.integrate_to(lambda x, c=c: c * smooth(x), 3, 0, relative=1e-6) for c in (1e-30, -1e30))
    assert small.evaluations == large.evaluations
    assert half_width(small) <= 1e-6 * small.value


def test_every_output_and_part_meets_the_tolerance():
    result = ll.integrate_to(lambda x: np.column_stack([x[:, 0], 100j * np.exp(x[:, 1])]), 2, 1e-5)
    assert result.value == pytest.approx([0.5, 100j * (math.e - 1)], rel=0, abs=1e-5)
    assert 1e-6 < half_width(result).imag.max() <= 1e-5


def test_at_its_limit_it_says_so_and_keeps_the_best_estimate():
    heard = []
    with pytest.warns(RuntimeWarning, match="1e-12 was not met: after 8,192 evaluations.*max_evaluations"):
        result = ll.integrate_to(smooth, 3, 1e-12, max_evaluations=10_000, progress=heard.append)
    assert not result.converged
    assert result.value == pytest.approx(ll.estimate(smooth, result.lattice).value, rel=1e-15)
    assert heard == sorted(heard)
    assert heard[-1] == 1


def test_a_tolerance_below_rounding_stops_it_early():
    with pytest.warns(RuntimeWarning, match="rounding"):
        result = ll.integrate_to("1e12 + x1", 1, 1e-9)
    assert (result.converged, result.evaluations) == (False, 16384)


@pytest.mark.parametrize("value", [0, 3])
def test_a_constant_is_believed_at_the_fourth_size(value):
    result = ll.integrate_to(str(value), 2)
    assert (result.value, result.converged, result.evaluations) == (value, True, 16384)


def test_fitted_weights_save_evaluations():
    f = ll.example_integrand("f1", 12)

    def backwards(x):
        return f(x[:, ::-1])

    default, fitted = (ll.integrate_to(backwards, 12, 2e-7, w) for w in (None, ll.fit_weights(backwards, 12)))
    assert fitted.lattice.z[-1] == 1
    assert 2 * fitted.evaluations <= default.evaluations


def test_progress_can_cancel():
    def cancel(fraction):
        if fraction > 0.01:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ll.integrate_to(smooth, 3, 1e-9, progress=cancel)
