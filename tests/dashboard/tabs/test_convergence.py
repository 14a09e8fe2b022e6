"""The Convergence tab and the summary: far curves, bounds in place of errors, and what the captions claim."""

import numpy as np
import pytest

import latticelab as ll
from latticelab.support.cache import CACHE
from latticelab_dashboard.compute import time_limits
from latticelab_dashboard.compute.error_range import (
    KOROBOV,
    MIDDLE,
    LowerBound,
    affordable_lower_bound,
    affordable_upper_bound,
)
from latticelab_dashboard.compute.time_limits import LIVE_SECONDS, OverBudget, time_limit
from support.catalogue import FIGURES, SUMMARY
from support.drawing import Precise, drawn, finished, layer, snapshot_of


@pytest.fixture(autouse=True)
def reference_machine(monkeypatch):
    monkeypatch.setattr(time_limits, "pace", lambda: 1)
    CACHE.clear()


def refused(figure, seconds, **settings):
    """The last sheet before the refusal."""
    sheets = []
    with time_limit(seconds), pytest.raises(OverBudget):
        sheets.extend(figure.draw(*snapshot_of(**settings)))
    return sheets[-1]


@pytest.mark.slow
@pytest.mark.parametrize("key", ["rule-errors", "bounds"])
def test_two_coordinates_reach_a_million_points_without_asking(key):
    [action] = drawn("rule-errors", reach=6).actions
    with time_limit(LIVE_SECONDS):
        sheets = list(FIGURES[key].draw(*snapshot_of(**action.changes)))
    curves = [[series for series in sheet.series() if series.slope] for sheet in sheets]
    assert [{len(series.x) for series in found} for found in curves] == [{count} for count in range(1, 18)]
    assert {series.x[-1] for series in curves[-1]} == {1048573}


def test_bounds_stand_in_for_the_errors_out_of_reach_and_enclose_them():
    plot, truth = refused(FIGURES["rule-errors"], 0.03, reach=13), drawn("rule-errors", reach=13)
    for rule in ("tent", "symmetrized"):
        lower, upper, exact = layer(plot, f"{rule} lower"), layer(plot, f"{rule} upper"), layer(truth, rule)
        assert lower.x[0] == layer(plot, rule).x[-1] < lower.x[-1] == upper.x[-1] == 8191
        assert (lower.y < exact.y[-len(lower.y) :]).all()
        assert (exact.y[-len(upper.y) :] < upper.y).all()
        assert (lower.label, upper.label) == (f"{rule}, lower bound", f"{rule}, upper bound")
    assert "plain upper" not in [found.name for found in plot.layers]  # no theorem bounds it here
    assert "single coordinates and pairs" in plot.note
    assert "The upper bound for the tent and symmetrized rules is the middle bound." in plot.note
    assert layer(plot, "plain lower").x[-1] == 8191
    assert "No upper bound applies to the plain rule" in plot.note


def test_the_chain_goes_on_past_the_exact_error():
    plot = refused(FIGURES["bounds"], 0.03, reach=13)
    assert layer(plot, "exact error").x[-1] < 8191
    assert {layer(plot, name).x[-1] for name in ("error lower", "middle bound", "Korobov bound")} == {8191}


def test_the_summary_shows_both_bounds_and_still_refuses():
    *_, error, bound = refused(SUMMARY, 0.1, n=32749).tiles
    lattice = ll.cbc(32749, 4)
    pairs = ll.PODWeights([1, 1, 0, 0], [1, 1 / 4, 1 / 9, 1 / 16])
    assert error.value == Precise(pytest.approx(ll.worst_case_error(lattice, pairs), rel=1e-8, abs=0), "≥ ")
    assert bound.value == Precise(ll.middle_bound(lattice), "≤ ")
    assert error.value.value < ll.worst_case_error(lattice) < bound.value.value
    assert error.label.startswith("Lower bound")
    assert bound.label == "Middle bound, Theorem 2"


def test_the_summary_makes_up_no_bound_where_the_kernel_does_not_split():
    *_, error, bound = refused(SUMMARY, LIVE_SECONDS, n=2**18, source="korobov", a=12345, space="kor", alpha=1.5).tiles
    assert (error.value, bound.value) == ("not yet known", "no theorem applies")


def test_many_coordinates_get_cheaper_bounds():
    few, many = (snapshot_of(n=2**20, s=s).problem for s in (5, 100))
    assert (affordable_lower_bound(few, 1), affordable_upper_bound(few, 1)) == (LowerBound(5), MIDDLE)
    assert (affordable_lower_bound(many, 1), affordable_upper_bound(many, 1)) == (LowerBound(16), KOROBOV)


def test_the_summary_says_why_components_repeat():
    assert "N = 7 offers only 3 values" in finished(SUMMARY, snapshot_of(n=7)).note
    assert finished(SUMMARY, snapshot_of()).note == ""


@pytest.mark.parametrize(("axis", "letter"), [("n", "N"), ("evaluations", "M")])
def test_reference_lines_are_labelled_in_the_axis_own_letter(axis, letter):
    plot = drawn("rule-errors", axis=axis, reach=7)
    assert set(layer(plot, "reference labels").texts) == {f"{letter}⁻¹", f"{letter}⁻²"}
    assert letter in plot.x.label.split()


def test_the_default_caption_explains_its_slope():
    note = drawn("rule-errors").note
    assert "slope −1.69 instead of the expected −2, because the error also contains powers of log N" in note


def test_the_logarithms_grow_with_s_and_fade_with_n():
    def slope(part, **settings):
        curve = layer(drawn("rule-errors", **settings), "tent")
        return np.polyfit(np.log(curve.x[part]), np.log(curve.y[part]), 1)[0]

    assert slope(slice(None), s=2) < slope(slice(None), s=4) < slope(slice(None), s=8)
    assert -2 < slope(slice(6, None), s=2, reach=16) < slope(slice(6), s=2, reach=16)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"s": 1, "alpha": 4}, "stays near −2 however large α is"),
        ({"s": 1, "rule": "plain", "space": "sob"}, "stays near −1"),
        ({"s": 20, "profile": "constant", "c": 3}, "N are still too small"),
        ({"s": 1, "space": "kor", "alpha": 4, "family": "powers"}, "expected for large N is only −2"),
        ({"n": 256, "s": 2, "source": "typed", "z": "1, 3"}, "not chosen anew for each N"),
    ],
)
def test_a_slope_off_its_rate_is_explained(settings, words):
    assert words in drawn("rule-errors", reach=8, **settings).note


def test_the_errors_of_pairs_stay_live_where_the_shares_do_not():
    with time_limit(LIVE_SECONDS):
        roots = layer(drawn("by-pair", n=2**20, source="korobov", a=387275), "pair errors").values
    lattice = ll.korobov_lattice(2**20, 4, 387275)
    for i, j in ((1, 1), (1, 3), (4, 2)):
        alone = ll.GeneralWeights({tuple({i, j}): 1 / (i if i == j else i * j) ** 2})
        assert roots[i - 1, j - 1] == pytest.approx(ll.worst_case_error(lattice, alone), rel=1e-8, abs=0)
    with time_limit(LIVE_SECONDS), pytest.raises(OverBudget):
        drawn("by-order", n=2**20, source="korobov", a=387275)


def test_the_labels_of_the_reference_slopes_stay_apart():
    plot = drawn("integration-errors", s=8, alpha=6, reach=8, profile="pod")
    heights, (low, high) = np.log(sorted(layer(plot, "reference labels").y)), np.log(plot.spans[1])
    assert np.diff(heights).min() > 0.03 * (high - low)
