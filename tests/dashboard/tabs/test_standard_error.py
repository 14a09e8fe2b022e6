"""The Weights tab on a user's own integrand: the measured standard error, its test, and the choice of projections."""

import itertools
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import latticelab as ll
from latticelab.integration import Integrand
from latticelab_dashboard import Explorer
from latticelab_dashboard.compute import python_function
from latticelab_dashboard.compute.python_function import Model
from latticelab_dashboard.tabs.weights.standard_error import p_value
from support.drawing import drawn
from support.screens import controller_of, words_of
from support.settings import Conflict

SLOPES = np.array([0.01, 1, 0.01, 0.01, 0.6, 0.01, 0.01, 0.01, 0.8, 0.01, 0.01, 0.01])


def model(x):
    return np.exp(x @ SLOPES)


def test_the_standard_errors_are_those_of_estimate_before_and_after_a_change():
    explorer, fitted = Explorer("measured", integrand=model, s=12, n=251, exact="3"), ll.fit_weights(model, 12)
    explorer.weights = fitted
    frame = explorer.dataframe()
    expected = [ll.estimate(model, ll.cbc(251, 12, weights)) for weights in (None, fitted)]
    assert frame["lattice"].tolist() == ["before", "now"]
    np.testing.assert_allclose(frame["standard error"], [each.standard_error for each in expected], rtol=1e-8)
    assert frame["evaluations"].tolist() == [each.evaluations for each in expected]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (
            {"z": "1, 50", "before": "z=1,1"},
            "times smaller than before the last change. This difference is statistically",
        ),
        (
            {"z": "1, 1", "before": "z=1,50"},
            "times larger than before the last change. This difference is statistically",
        ),
        # These two lattices are mirror images, and f is symmetric, so their true standard errors are equal.
        ({"z": "1, 50", "before": "z=50,1"}, "may be due to chance"),
        ({"before": "p=3"}, "exactly the same as before"),
        ({"before": "rule=symmetrized"}, "different numbers of function evaluations"),
        ({"before": "n=31"}, "the dot is the standard error"),
        ({"pins": "s=1&name=Line", "against": "1"}, "“Line” has too few coordinates"),
        ({"formula": "cos(2*pi*x1)*x2^0", "rule": "plain", "z": "1, 50", "before": "z=3,1"}, "cannot be compared"),
    ],
    ids=str,
)
def test_the_caption(settings, words):
    assert words in drawn("standard-error", **{"formula": "exp(x1*x2)", "s": 2} | settings).note


@given(st.integers(0, 2**32), st.sampled_from([1e-200, 1, 1e200]))
def test_the_p_value_agrees_with_all_exchanges_of_the_results(seed, scale):
    pairs = np.random.default_rng(seed).normal(5, [[1], [2]], (2, 8))
    swaps = np.array(list(itertools.product([False, True], repeat=8)))[:, None]
    gaps = np.abs(np.diff(np.where(swaps, pairs[::-1], pairs).var(axis=2)))
    exact = np.mean(gaps >= gaps[0] * (1 - 1e-9))
    assert p_value(*scale * pairs) == pytest.approx(exact, abs=0.045)  # four standard errors of 2,000 samples


def test_equally_good_lattices_are_called_different_about_one_time_in_twenty():
    def means(z, seed):
        return ll.estimate(lambda x: np.exp(x[:, 0] * x[:, 1]), ll.Lattice(31, z), seed=seed).means

    alarms = sum(p_value(means([1, 12], seed), means([12, 1], seed)) <= 0.05 for seed in range(200))
    assert stats.binomtest(alarms, 200, 0.05).pvalue > 0.01


@pytest.mark.parametrize("named", [lambda f: Model(Path("m.py"), "f", f), lambda f: Integrand(object(), 12, f)])
def test_a_slow_model_waits_for_the_button_and_is_evaluated_once_for_each_lattice(named, monkeypatch):
    counts = []

    def slow(x):
        counts.append(len(x))
        return model(x)

    monkeypatch.setattr(python_function, "perf_counter", lambda: 0.1 * sum(counts))  # a tenth of a second per point
    controller = controller_of("measured", integrand=named(slow), s=12, n=31)
    assert sum(counts) == 5
    assert "about 50 seconds" in words_of(controller.screen()).replace("\xa0", " ")
    controller.perform([["compute", "standard-error"]])
    controller.perform([["edit", "p", "0"]])
    assert sum(counts) == 5 + 16 * 31
    controller.perform([["compute", "standard-error"]])
    controller.perform([["edit", "p", "2"]])
    assert "than before" in words_of(controller.screen())
    assert sum(counts) == 5 + 2 * 16 * 31


@pytest.mark.parametrize(
    ("function", "s", "needed"),
    [(model, 4, 12), (model, 20, 12), (lambda x: (x * SLOPES).sum(axis=1), 20, 12), (lambda x: x[:, 8], 4, 9)],
)
def test_a_function_that_needs_another_dimension_gets_a_hint(function, s, needed):
    with pytest.raises(Conflict, match=f"works with s = {needed}") as caught:
        drawn("estimate", integrand=function, s=s)
    assert caught.value.remedy == {"s": needed}


@pytest.mark.parametrize(
    ("function", "words"),
    [(lambda x: x[0] * x[1], "written for one point"), (lambda x: np.log(x[:, 0] - 2), "no finite value")],
)
def test_other_mistakes_are_not_blamed_on_the_dimension(function, words):
    with pytest.raises(ValueError, match=words):
        drawn("estimate", integrand=function)


def shown_coordinates(**settings):
    numbers = drawn("point-matrix", n=31, **settings).numbers
    return sorted({*numbers["i"], *numbers["j"]})


@pytest.mark.parametrize("s", [12, 100])
def test_the_matrix_of_projections_has_the_heaviest_coordinates(s):
    gammas = [{2: 0.6, 9: 0.3, 5: 0.1}.get(j, 0.01 / j) for j in range(1, s + 1)]
    assert {2, 5, 9, s} <= {*shown_coordinates(gammas=gammas, s=s, across=3, up=4)}


@pytest.mark.parametrize(("s", "expected"), [(12, [1, 2, 3, 4, 7, 12]), (100, [1, 2, 3, 6, 16, 100])])
def test_decreasing_or_equal_weights_give_coordinates_spread_from_1_to_s(s, expected):
    assert shown_coordinates(s=s) == shown_coordinates(s=s, p=0, c=0.1) == expected
