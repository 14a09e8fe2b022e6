import numpy as np
import pytest

from latticelab_dashboard.learn.course import mirrors
from support import oracles
from support.drawing import layer
from support.reading import by_label, read, right_answer, slope, stops

each_stop = pytest.mark.parametrize("stop", stops("mirrors"))
RULES = ("plain", "tent", "symmetrized")


@each_stop
def test_each_rule_has_its_rate(stop):
    reading = read("mirrors", stop)
    alpha, slopes = int(reading.label), [slope(reading.xy(rule)) for rule in RULES]
    assert slopes == pytest.approx([-1, -min(alpha, 2), -alpha], abs=0.15)
    phrase = "rule has slope #, that of the tent rule has slope #, and that of the symmetrized rule has slope #"
    reading.says(phrase, *slopes)
    assert ("Only the symmetrized rule converges faster" in reading.words) == (slopes[2] < slopes[1] - 0.5)
    assert ("about equal" in reading.words) == (abs(slopes[2] - slopes[1]) < 0.2)


def test_only_the_mirrors_reach_the_fourth_power():
    reading = by_label("mirrors")["4"]
    assert [rule for rule in RULES if slope(reading.xy(rule)) < -3.9] == ["symmetrized"]
    assert mirrors.CHAPTER.start == reading.snapshot.settings.stop
    assert "mirror" in right_answer("mirrors")


@each_stop
@pytest.mark.parametrize("rule", RULES)
def test_the_first_dot_is_that_of_the_definition(stop, rule):
    reading = read("mirrors", stop)
    error = oracles.error(13, (1, 8), oracles.set_weights([1, 1]), rule, "sob-odd+alpha", int(reading.label))
    distinct = len(set(map(tuple, oracles.multiset(13, (1, 8), rule))))
    assert reading.xy(rule)[0] == pytest.approx([distinct, error], rel=1e-8, abs=0)


@pytest.mark.parametrize(("rule", "share"), [("tent", 1 / 2), ("symmetrized", 2)])
def test_the_costs_are_those_of_the_caption(rule, share):
    reading = read("mirrors", 1)
    np.testing.assert_allclose(reading.xy(rule)[:, 0], share * reading.xy("plain")[:, 0], atol=2)


@each_stop
def test_the_picture_shows_mirror_images_and_covers_no_curve(stop):
    reading = read("mirrors", stop)
    corner, _, far, *_ = np.log(reading.xy("square"))
    originals, images = (
        np.rint(7 * (np.log(reading.xy(name)) - corner) / (far - corner)) for name in ("originals", "images")
    )
    assert set(map(tuple, images)) == {(u, v) for x, y in originals for u in (x, 7 - x) for v in (y, 7 - y)}
    x, y = reading.xy("symmetrized").T
    assert y[x < 1.5 * mirrors.INSET.across[1]].min() > 10 * layer(reading.plot, "words").y[0]


@each_stop
def test_the_lab_shows_the_same_curves(stop):
    reading = read("mirrors", stop)
    plot = reading.in_lab("rule-errors")
    for rule in RULES:
        np.testing.assert_array_equal(np.column_stack([layer(plot, rule).x, layer(plot, rule).y]), reading.xy(rule))
