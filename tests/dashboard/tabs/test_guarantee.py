"""The figures of CBC's guarantee against the corollaries as the paper prints them, and their captions' claims."""

import math
import re

import numpy as np
import pytest
from scipy.special import zeta

import latticelab as ll
from latticelab_dashboard.plotting import wording
from support.catalogue import FIGURES
from support.drawing import drawn, layer, snapshot_of
from support.settings import Conflict


def corollary_1(gamma, lam):
    return gamma ** (lam / 2) * 2 ** (1 - lam) * (58 / 3) ** (lam / 2) * zeta(2 * lam) / math.pi ** (2 * lam)


def corollary_2_at_alpha_4(gamma, lam):
    return gamma ** (lam / 2) * 3 ** (lam / 2) * zeta(4 * lam) / (2 ** (9 * lam / 2 - 1) * math.pi ** (4 * lam))


def korobov_at_alpha_1_5(gamma, lam):
    return gamma**lam * 2 * zeta(3 * lam)


def shift_averaged(gamma, lam):
    return gamma**lam * 2 * zeta(2 * lam) / (2 * math.pi**2) ** lam


# The settings, the factor of one coordinate in the sum over u, the rate at λ = 1, and the lower limit of λ.
CASES = pytest.mark.parametrize(
    ("settings", "factor", "slowest", "pole"),
    [
        ({}, corollary_1, 1, 1 / 2),
        ({"rule": "symmetrized", "alpha": 4}, corollary_2_at_alpha_4, 1, 1 / 4),
        ({"rule": "plain", "alpha": 1.5}, korobov_at_alpha_1_5, 1 / 2, 1 / 3),
        ({"source": "shift-averaged", "alpha": 5}, shift_averaged, 1 / 2, 1 / 2),
    ],
)


@CASES
def test_the_curves_are_the_printed_bounds_and_the_markers_are_their_minima(settings, factor, slowest, pole):
    def bound(n, lam):
        return ((math.prod(1 + factor(j**-2, lam) for j in (1, 2, 3)) - 1) / (n - 1)) ** (slowest / lam)

    plot = drawn("guarantee-bound", n=1021, s=3, **settings)
    best, fine_grid = layer(plot, "best"), np.linspace(pole, 1, 5001)[1:]
    for index in range(3):
        curve = layer(plot, f"bound {index}")
        n = int(re.sub(r"\D", "", curve.label))
        np.testing.assert_allclose(curve.y, bound(n, curve.x), rtol=1e-10)
        assert best.x[index] == pytest.approx(fine_grid[bound(n, fine_grid).argmin()], abs=2e-4)
        assert best.y[index] == pytest.approx(bound(n, fine_grid).min(), rel=1e-5)
        assert plot.spans[1][0] < best.y[index] < plot.spans[1][1]
    claim = f"the smallest bound is {wording.number(best.y[0])}, at λ = {best.x[0]:.2f}."
    assert f"For N = 1,021, {claim} With this λ, the bound decays like N^{{−{slowest / best.x[0]:.2f}}}." in plot.note
    assert f"ζ({1 / pole:g}λ) tends to infinity as λ decreases to {pole:.3g}." in plot.note


@CASES
def test_the_formula_under_the_figure_has_the_printed_factor(settings, factor, slowest, pole):
    formula = drawn("guarantee-bound", **settings).formula
    found = re.search(r"\\cdot\(?([\d.]+)(?:\\times10\^\{(-?\d+))?", formula)
    constant = float(f"{found[1]}e{found[2] or 0}") if found else 1
    assert 2 * zeta(1 / pole) * constant ** (1 / (2 * slowest)) == pytest.approx(factor(1, 1), rel=5e-3)


@CASES
@pytest.mark.parametrize("p", [0, 1, 1.6, 2, 3, 7, 12])
def test_the_marked_rate_is_the_best_whose_sum_over_all_coordinates_converges(settings, factor, slowest, pole, p):
    # By Cauchy's condensation test, the sum converges exactly if 2ᵏ times the term with j = 2ᵏ decreases.
    lambdas = np.linspace(pole, 1, 5001)[1:]
    converges = 2 * factor(2.0**-p, lambdas) < (1 - 1e-12) * factor(1, lambdas)
    expected = (slowest / lambdas[converges]).max(initial=0)
    plot = drawn("guarantee-rate", p=p, **settings)
    marker, curve = layer(plot, "current"), layer(plot, "uniform")
    assert (*marker.x, *marker.y) == pytest.approx((p, expected), rel=2e-3)
    assert f"with p > {2 * slowest:g}, " in plot.note
    assert f"can then approach {slowest / pole:g} only if p ≥ {2 * slowest / pole:g}." in plot.note
    if expected:
        assert np.interp(p, curve.x, curve.y) == pytest.approx(expected, rel=2e-3)
        assert f"holds for every exponent r below {marker.y[0]:g}." in plot.note
    else:
        assert p <= curve.x[0]
        assert "tends to infinity as s grows" in plot.note
    assert ("doubles" in plot.note) == (settings.get("rule") == "symmetrized")


@pytest.mark.parametrize("weights", [{"profile": "pod"}, {"profile": "general"}, {"profile": "geometric"}])
def test_other_weights_have_a_bound_above_the_error_but_no_marked_decay(weights):
    gammas = snapshot_of(**weights).problem.weights
    error = ll.worst_case_error(ll.cbc(127, 4, gammas), gammas)
    assert error < layer(drawn("guarantee-bound", **weights), "best").y[0]
    plot = drawn("guarantee-rate", **weights)
    assert "not marked" in plot.note
    assert "current" not in [series.name for series in plot.series()]


def test_a_composite_n_is_replaced_by_a_prime():
    assert "N = 127 (the largest prime below 128)" in drawn("guarantee-bound", n=128).note


@pytest.mark.parametrize(("settings", "cause"), [({"alpha": 3}, "no guarantee"), ({"c": 0}, "All weights are 0")])
def test_without_a_bound_the_figure_offers_settings_that_have_one(settings, cause):
    with pytest.raises(Conflict, match=cause) as refusal:
        drawn("guarantee-bound", **settings)
    assert layer(drawn("guarantee-bound", **settings | refusal.value.remedy), "best").y.all()


@pytest.mark.parametrize(("x", "p"), [(3.26, 3.3), (-0.1, 0), (15, 12)])
def test_a_click_chooses_the_decay(x, p):
    changes = FIGURES["guarantee-rate"].tap(*snapshot_of(profile="pod"), None, x, 1)
    assert layer(drawn("guarantee-rate", **changes), "current").x == p
