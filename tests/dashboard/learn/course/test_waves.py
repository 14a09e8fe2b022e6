import ast
from fractions import Fraction

import numpy as np
import pytest

from support.drawing import layer
from support.reading import by_label, read, right_answer, stops

each_stop = pytest.mark.parametrize("stop", stops("waves"))


def frequency(reading):
    return ast.literal_eval(reading.label.replace("−", "-"))


def heights(reading):
    return np.cos(2 * np.pi * reading.xy("points") @ frequency(reading))


@each_stop
def test_the_mean_is_all_or_nothing(stop):
    reading = read("waves", stop)
    k1, k2 = frequency(reading)
    is_dual = (k1 + 5 * k2) % 13 == 0
    assert heights(reading).mean() == pytest.approx(int(is_dual), abs=1e-14)
    assert right_answer("waves") == "Exactly 0 or exactly 1"
    assert f"/13 = {Fraction(k1 + 5 * k2, 13)} period" in reading.words
    assert ("not an integer" in reading.words) != is_dual
    if is_dual:
        reading.says("The lattice rule returns #", 1)
    else:
        assert sorted(np.rint(13 * reading.xy("points") @ (k1, k2)) % 13) == list(range(13))  # evenly round the cycle
        reading.says("# positive and # negative", (heights(reading) > 0).sum(), (heights(reading) < 0).sum())


def test_the_wave_that_a_reply_names_is_hidden():
    np.testing.assert_allclose(heights(by_label("waves")["(3, 2)"]), 1)


@each_stop
def test_the_picture_is_of_that_wave(stop):
    reading = read("waves", stop)
    k, image = frequency(reading), layer(reading.plot, "wave").values
    x, y = np.meshgrid(*[(np.arange(len(image)) + 0.5) / len(image)] * 2)
    np.testing.assert_allclose(image, np.cos(2 * np.pi * (k[0] * x + k[1] * y)), atol=1e-12)
    crests = [reading.xy(series.name) for series in reading.plot.series() if series.name.startswith("line")]
    np.testing.assert_allclose(np.cos(2 * np.pi * np.array([line.mean(axis=0) for line in crests]) @ k), 1)


@each_stop
def test_the_lab_marks_the_same_waves_as_hidden(stop):
    reading = read("waves", stop)
    plot, is_hidden = reading.in_lab("dual-lattice"), heights(reading).mean() > 0.5
    dual, chosen = layer(plot, "dual"), layer(plot, "chosen")
    assert (frequency(reading) in zip(dual.x, dual.y, strict=True)) == is_hidden
    assert (chosen.x, chosen.y) == frequency(reading)
    assert f"returns {int(is_hidden)}" in reading.in_lab("dual-wave").note
