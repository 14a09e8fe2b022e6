"""The figures' data against the core and against definitions, and their sentences against the data."""

import numpy as np
import pytest
from latex2mathml.converter import convert as to_mathml

import latticelab as ll
from latticelab.files.vectors import parse_vector
from latticelab_dashboard.authoring import Plot
from latticelab_dashboard.export import files as exports
from latticelab_dashboard.markup import typesetting
from support.catalogue import FIGURES, SCENES, SUMMARY, VIEWS
from support.drawing import drawn, finished, layer, snapshot_of
from support.settings import Conflict


@pytest.mark.parametrize("key", FIGURES)
def test_every_plot_has_a_formula_and_a_sentence(key):
    sheet = drawn(key, reach=8)
    assert sheet.note.endswith(".")
    if isinstance(sheet, Plot):
        assert typesetting.formula(sheet.formula).count("<use") >= 4
        assert "\\" not in to_mathml(sheet.formula)  # the typesetter spells out a command that it does not know


@pytest.mark.parametrize("rule", ["plain", "tent", "symmetrized"])
def test_points_with_multiplicity(rule):
    points = layer(drawn(f"{rule}-points", n=12, z=[1, 4, 3], across=3, up=2), "points")
    distinct, repeats = np.unique(ll.Lattice(12, [1, 4, 3]).points(rule)[:, [2, 1]], axis=0, return_counts=True)
    assert sorted(zip(points.x, points.y, points.detail, strict=True)) == sorted(zip(*distinct.T, repeats, strict=True))


def test_large_sets_are_binned_and_say_so():
    plot = drawn("symmetrized-points", n=8191, s=100)
    assert "binned" in plot.note
    assert layer(plot, "bins").values.mean() == pytest.approx(1)


def test_the_symmetrized_error_is_a_straight_line_past_1e_25():
    plot = drawn("rule-errors", **SCENES["Fast decay by symmetrization"].settings)
    curve = layer(plot, "symmetrized")
    assert curve.y[-1] < 1e-25
    np.testing.assert_allclose(np.diff(np.log(curve.y)) / np.diff(np.log(curve.x)), -6, atol=0.1)
    assert curve.legend_text == "symmetrized, slope −6.00"


def test_evaluations_expose_the_reflections():
    plot = drawn("rule-errors", s=10, axis="evaluations", reach=7)
    sizes = layer(plot, "plain").x
    np.testing.assert_array_equal(layer(plot, "symmetrized").x, 2**9 * (sizes + 1))
    np.testing.assert_array_equal(layer(plot, "tent").x, sizes // 2 + 1)


def test_the_chain_of_bounds_is_in_order():
    curves = [series.y for series in drawn("bounds", reach=9).series()]
    assert len(curves) == 4
    assert (np.diff(curves, axis=0) > 0).all()


def test_without_a_theorem_there_is_an_error_and_no_bound():
    plot = drawn("bounds", alpha=4, reach=7)
    assert [series.name for series in plot.series()] == ["exact error"]
    assert "No theorem" in plot.note
    assert finished(SUMMARY, snapshot_of(alpha=4)).tiles[-1].value == "no theorem applies"


def test_an_embedded_vector_is_followed_down_to_smaller_sizes():
    curve = layer(drawn("rule-errors", n=256, z=[1, 75, 97]), "tent")
    assert list(curve.x) == [16, 32, 64, 128, 256]
    assert curve.y[1] == ll.worst_case_error(ll.Lattice(32, [1, 11, 1]))


@pytest.mark.parametrize("key", ["tent-map", "check-list", "cosine-decay"])
def test_a_real_alpha_gets_a_sentence_where_it_cannot_apply(key):
    with pytest.raises(Conflict, match="not an integer"):
        drawn(key, alpha=1.5)


def test_the_shares_by_order_add_up():
    assert layer(drawn("by-order", s=9, p=0.5), "shares").y.sum() == pytest.approx(100, rel=1e-8)


def test_the_share_of_a_coordinate_is_what_its_weight_adds():
    lattice = ll.cbc(127, 3)
    without = ll.worst_case_error(lattice, ll.ProductWeights([1, 0, 1 / 9])) / ll.worst_case_error(lattice)
    assert layer(drawn("by-coordinate", s=3), "shares").y[1] == pytest.approx(100 * (1 - without**2), rel=1e-8)


def test_the_price_of_a_wrong_guess():
    flat, steep = ll.ProductWeights([1] * 6), ll.ProductWeights([j**-5 for j in range(1, 7)])
    wrong, right = (ll.worst_case_error(ll.cbc(127, 6, built), flat) for built in (steep, flat))
    assert layer(drawn("guesses", s=6), "guesses").values[0, 5] == pytest.approx(wrong / right, rel=1e-8)


@pytest.mark.parametrize(
    ("settings", "labels"),
    [
        ({"p": 2}, ["p = 1, unbounded", "p = 2, unbounded", "p = 3, bounded"]),
        ({"p": 2, "rule": "plain"}, ["p = 1, unbounded", "p = 2, bounded", "p = 3, bounded"]),
        ({"profile": "geometric", "q": 0.8}, ["q = 1, unbounded", "q = 0.8, bounded", "q = 0.64, bounded"]),
    ],
)
def test_when_the_bound_is_free_of_the_dimension(settings, labels):
    assert [series.label for series in drawn("dimension-bounds", n=31, **settings).series()] == labels


@pytest.mark.parametrize(
    ("settings", "changes"),
    [
        ({}, {"profile": "list", "gammas": "1, 0.5"}),
        ({"profile": "pod"}, {"factors": "1, 0.5"}),
        ({"sets": "1,2: 3"}, {"sets": "1,2: 3.0; 2: 0.5"}),
    ],
)
def test_a_drag_keeps_the_kind_of_weights(settings, changes):
    assert FIGURES["profile"].drag(*snapshot_of(s=2, **settings), {2: 0.5}) == changes


def test_a_python_integrand():
    plot = drawn("integration-errors", integrand=lambda x: x[:, 0] ** 2, exact="1/3", s=1, reach=8)
    n = layer(plot, "symmetrized").x
    np.testing.assert_allclose(layer(plot, "symmetrized").y, 1 / (6 * n**2), rtol=1e-9)  # the trapezoidal rule's


def test_errors_at_float64s_floor_are_marked_and_not_fitted():
    plot = drawn("integration-errors", formula="x1/3", exact="1/6", reach=9)
    assert layer(plot, "symmetrized below").label == "symmetrized, too small to measure"
    assert layer(plot, "floor").label == "rounding level"
    assert layer(plot, "plain").legend_text == "plain, slope −1.00"


def test_an_infinite_value_names_its_point():
    with pytest.raises(ValueError, match="at the origin"):
        drawn("integration-errors", formula="log(x1 + x2)")


@pytest.mark.parametrize("title", SCENES)
def test_every_scene_draws(title):
    snapshot = snapshot_of(**SCENES[title].settings | {"reach": 8})
    assert all(finished(figure, snapshot).note for figure in VIEWS[SCENES[title].settings["view"]].figures)


@pytest.mark.parametrize(
    "settings", [{}, {"alpha": 4, "profile": "pod"}, {"sets": "1: 1; 1,2: 0.3", "n": 30, "z": [1, 7]}]
)
def test_the_snippet_prints_the_pages_numbers(settings, capsys):
    snapshot = snapshot_of(**settings)
    exec(exports.snippet_file(*snapshot).data.decode(), {})
    printed = [line.partition(": ")[2] for line in capsys.readouterr().out.splitlines()]
    tiles = [tile.value for tile in finished(SUMMARY, snapshot).tiles if tile.value != "no theorem applies"]
    assert printed[:2] == tiles[:2]
    for exact, shown in zip(printed[2:], tiles[2:], strict=True):
        assert shown.value == pytest.approx(float(exact), rel=5e-8)


def test_the_vector_and_the_points_download_whole():
    snapshot = snapshot_of(rule="symmetrized")
    lattice = ll.cbc(127, 4, rule="symmetrized")
    assert parse_vector(exports.vector_file(*snapshot).data.decode()).lattice() == lattice
    rows = np.loadtxt(exports.points_file(*snapshot).data.decode().splitlines(), delimiter=",", skiprows=1)
    np.testing.assert_array_equal(rows, lattice.points("symmetrized"))
    with pytest.raises(ValueError, match="limit"):
        exports.points_file(*snapshot_of(rule="symmetrized", s=100))
