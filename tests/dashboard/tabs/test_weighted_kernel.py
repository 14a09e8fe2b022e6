"""The weighted kernel's figures against the kernel's definition, and the styles of the seven spaces."""

from itertools import product

import holoviews as hv
import numpy as np
import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import latticelab as ll
from latticelab_dashboard import Explorer
from support import oracles
from support.catalogue import FIGURES, VIEWS
from support.drawing import drawn, finished, layer, snapshot_of
from support.settings import Conflict

KEYS = [figure.key for figure in VIEWS["weighted"].figures]
PLACE = {"s": 3, "across": 3, "up": 1, "y_across": 0.35, "y_up": 0.9}
PIXELS = [0, 17, 35, 50, 88, 100]
# The points that each rule makes from x, in hundredths.
IMAGES = {"plain": lambda x: [x], "tent": lambda x: [100 - abs(2 * x - 100)], "symmetrized": lambda x: [x, 100 - x]}
# Each kind of weights, with the weights of the sets {3}, {1} and {1, 3} worked out by hand.
WEIGHTS = [
    ({"profile": "power", "c": 2, "p": 1}, (2 / 3, 2, 4 / 3)),
    ({"profile": "geometric", "q": 0.5}, (1 / 8, 1 / 2, 1 / 16)),
    ({"profile": "constant", "c": 0.3}, (0.3, 0.3, 0.09)),
    ({"gammas": "0, 1, 5"}, (5, 0, 0)),
    ({"orders": "2, 7, 9", "factors": "0.5, 1, 0.1"}, (0.2, 1, 0.35)),
    ({"sets": "1: 0.5; 2: 3; 1,3: 4; 1,2,3: 9"}, (0, 0.5, 4)),
]


def figures(**chosen):
    snapshot = snapshot_of(**chosen)
    return [finished(FIGURES[key], snapshot) for key in KEYS]


def pixels(plot):
    """Return the image at full size, also if it is stored with two pixels along a direction in which it is constant."""
    values = layer(plot, "kernel").values
    return values[np.ix_(*(np.arange(101) * size // 101 for size in values.shape))]


def defined_slice(y, space, alpha, rule):
    """Return the kernel of one variable minus 1 at the PIXELS, averaged over the rule's images of x and of y."""

    def images(hundredths):
        return [fmpq(numerator, 100) for numerator in IMAGES[rule](hundredths)]

    return np.array([oracles.kernel_matrix(images(x), images(y), space, alpha).astype(float).mean() for x in PIXELS])


@pytest.mark.parametrize("rule", ["plain", "tent", "symmetrized"])
@pytest.mark.parametrize(("space", "alpha"), [*product(oracles.SPACES, [4]), ("sob", 1), ("kor+cos", 1.5)])
def test_the_kernel_and_its_terms_equal_their_definitions(space, alpha, rule):
    across, up = (defined_slice(y, space, alpha, rule) for y in (35, 90))
    for weights, (first, second, both) in WEIGHTS:
        terms = np.broadcast_arrays(first * across, second * up[:, None], both * across * up[:, None])
        plots = figures(**PLACE, **weights, space=space, alpha=alpha, rule=rule, transformed=True)
        for plot, expected in zip(plots, [sum(terms), *terms], strict=True):
            tolerance = 1e-10 * np.abs(expected).max()
            np.testing.assert_allclose(pixels(plot)[np.ix_(PIXELS, PIXELS)], expected, rtol=0, atol=tolerance)


@pytest.mark.parametrize("weights", [weights for weights, _ in WEIGHTS])
def test_the_other_coordinate_is_integrated_out_whatever_its_y(weights):
    plot, problem = drawn("weighted-kernel", **PLACE, **weights), snapshot_of(**PLACE, **weights).problem
    assert "integrated over the coordinate of x that is not shown" in plot.note
    nodes, factors = np.polynomial.legendre.leggauss(3)  # exact for the quartic on each side of y₂
    for y2 in (0.1, 0.75):
        integral = 0
        for start, length in ((0, y2), (y2, 1 - y2)):
            x = [[0.17, start + length * (node + 1) / 2, 0.88] for node in nodes]
            integral += length / 2 * factors @ ll.weighted_kernel(x, [0.9, y2, 0.35], problem.weights)
        assert pixels(plot)[17, 88] == pytest.approx(integral - 1, rel=1e-11)


def test_the_rule_matters_only_if_its_transformation_is_applied():
    plain, tent = (drawn("weighted-kernel", space="sob", rule=rule) for rule in ("plain", "tent"))
    np.testing.assert_array_equal(pixels(plain), pixels(tent))
    assert "after" not in tent.note
    assert "after the tent transformation" in drawn("weighted-kernel", transformed=True).note


def test_one_dimension_has_one_term():
    for key in KEYS[:2]:
        plot = drawn(key, s=1, c=0.5, y_across=0.35)
        expected = np.tile(0.5 * defined_slice(35, "sob", 2, "plain"), (101, 1))
        np.testing.assert_allclose(pixels(plot)[:, PIXELS], expected, rtol=1e-11)
    assert "only one term" in drawn(KEYS[0], s=1).note
    for key in KEYS[2:]:
        with pytest.raises(Conflict, match="two coordinates"):
            drawn(key, s=1)


def test_lowering_a_weight_flattens_its_direction_on_an_unchanged_scale():
    before, after = figures(s=2, gammas="1, 0.5"), figures(s=2, gammas="0.25, 0.5")
    assert len({layer(plot, "kernel").scale for plot in before + after}) == 1
    np.testing.assert_allclose(pixels(after[1]), pixels(before[1]) / 4)
    np.testing.assert_array_equal(pixels(after[2]), pixels(before[2]))
    np.testing.assert_allclose(layer(after[1], "graph").y - 0.5, (layer(before[1], "graph").y - 0.5) / 4, atol=1e-15)
    np.testing.assert_array_equal(layer(after[1], "reference").y, layer(before[1], "graph").y)
    assert [series.label for series in before[1].legend_series()] == ["γ₁ = 1"]
    assert [series.label for series in after[1].legend_series()] == ["γ₁ = 0.25", "γ₁ = 1"]
    assert "has the weight 0.125. With product weights" in after[3].note


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([0, 1e-30, 3e-5, 0.009, 0.01, 0.4, 1, 60]), min_size=3, max_size=3))
def test_the_scale_covers_every_figure_and_is_magnified_only_for_tiny_weights(weights):
    plots = figures(s=2, sets="1: {}; 2: {}; 1,2: {}".format(*weights), space="kor")
    for plot in plots:
        assert np.abs(pixels(plot)).max() <= layer(plot, "kernel").scale.high * (1 + 1e-15)
    for graph in (layer(plots[1], "graph").y, layer(plots[2], "graph").x):
        assert (np.abs(graph - 0.5) < 0.5).all()
    assert ("magnified" in plots[0].note) == (0 < max(weights) < 0.01)
    assert not any(weights) or np.abs(pixels(plots[0])).max() > 0.002 * layer(plots[0], "kernel").scale.high


@pytest.mark.parametrize(("weights", "expected"), WEIGHTS)
def test_the_buttons_halve_and_double_the_weight_of_their_term(weights, expected):
    for plot, u, weight in zip(figures(**PLACE, **weights)[1:], ([3], [1], [1, 3]), expected, strict=True):
        changed = [Explorer(**PLACE | weights | action.changes).weights.of(u) for action in plot.actions]
        is_editable = weight and (len(u) == 1 or "sets" in weights)
        assert changed == pytest.approx([weight / 2, 2 * weight] if is_editable else [])


def test_the_tabs_still_open_their_first_views():
    assert (Explorer(tab="kernels").view, Explorer(tab="convergence").view) == ("kernel", "rates")


def test_the_spaces_can_be_told_apart_without_colour_and_where_they_coincide():
    curves = list(drawn("spaces", alpha=1).series())
    assert len({curve.look.marker for curve in curves}) == len({curve.look.colour for curve in curves}) == 7
    places = [curve.x[curve.scales > 0] for curve in curves]
    assert min(map(len, places)) >= 4
    assert np.diff(np.sort(np.concatenate(places))).min() > 0.03


def test_an_overlay_of_the_spaces_has_the_same_few_markers_as_the_page():
    overlay = Explorer("spaces").holoviews()
    expected = [np.count_nonzero(curve.scales) for curve in drawn("spaces").series()]
    lines = hv.render(overlay, backend="matplotlib").axes[0].lines
    assert [np.count_nonzero(line.get_markevery()) for line in lines] == expected
    sources = [renderer.data_source.data for renderer in hv.render(overlay, backend="bokeh").renderers]
    assert [np.count_nonzero(source["size"]) for source in sources if "size" in source] == expected
