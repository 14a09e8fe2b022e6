import re

import numpy as np
import pytest
from scipy.integrate import quad

import latticelab as ll
from latticelab_dashboard.learn.course import dimensions
from support.drawing import layer
from support.reading import by_label, read, right_answer, stops

each_stop = pytest.mark.parametrize("stop", stops("hundred"))
N = 251


def weights(reading):
    return np.arange(1, 101) ** -float(reading.label)


def kernel(x, y):
    """K − 1 in the Sobolev space at α = 2, from its Bernoulli polynomials."""
    t = abs(x - y)
    return (x - 0.5) * (y - 0.5) + (x * x - x + 1 / 6) * (y * y - y + 1 / 6) / 4 - (t**2 * (1 - t) ** 2 - 1 / 30) / 24


@each_stop
def test_the_curves_are_those_of_the_definition(stop):
    reading = read("hundred", stop)
    z, gammas = ll.cbc(N, 100, weights(reading)).z, weights(reading)
    products, errors = np.ones((N, N)), []
    for component, gamma in zip(z, gammas, strict=True):
        x = 1 - abs(2 * (np.arange(N) * component % N) / N - 1)
        products *= 1 + gamma * kernel(x, x[:, None])
        errors.append(np.sqrt((products - 1).mean()))
    random = np.sqrt((np.cumprod(1 + gammas * quad(lambda x: kernel(x, x), 0, 1)[0]) - 1) / N)
    for name, expected in (("lattice", np.array(errors)), ("random", random)):
        s, shown = reading.xy(name).T
        np.testing.assert_allclose(shown, expected[s.astype(int) - 1], rtol=1e-4)  # the sum above is in float64
    reading.says("the tenth variable has the weight #", gammas[9])
    reading.says("is # for s = 10 variables, and # for s = 100", errors[9], errors[99])
    ratio = errors[99] / random[99]
    reading.says(f"random points is {'smaller' if ratio > 1 else 'larger'} by a factor of #", max(ratio, 1 / ratio))
    assert ("at the origin" in reading.words) == (products[0, 0] > 0.9 * (products - 1).sum() and ratio > 1)
    assert tuple(map(int, re.findall(r"\d+", reading.words.split("finds z =")[1]))) == z[:5]


def test_the_answers():
    growth = {p: r.xy("lattice")[-1, 1] / dict(r.xy("lattice"))[10] for p, r in by_label("hundred").items()}
    assert growth["0"] > 1e4
    assert 1 < growth["3"] < 1.25
    assert list(growth.values()) == sorted(growth.values(), reverse=True)
    assert right_answer("hundred") == "It stays about the same"
    gammas = weights(by_label("hundred")["3"])
    assert gammas[10:].sum() < gammas[5]


@each_stop
def test_the_bars_are_the_weights_and_cover_no_curve(stop):
    reading = read("hundred", stop)
    heights = np.log(reading.xy("weights")[1::4, 1] / reading.xy("weights")[0, 1])
    np.testing.assert_allclose(heights / heights[0], weights(reading)[:10], rtol=1e-9)
    for name in ("lattice", "random"):
        s, errors = reading.xy(name).T
        assert errors[s < 2 * dimensions.INSET.across[1]].max() < dimensions.INSET.up[0]


@pytest.mark.parametrize("decay", ["0", "2.5"])
def test_the_lab_shows_the_same_curve(decay):
    reading = by_label("hundred")[decay]
    curve, here = (
        layer(reading.in_lab("dimension-errors"), "decay 0" if decay == "0" else "decay 1"),
        reading.xy("lattice"),
    )
    there = dict(zip(curve.x, curve.y, strict=True))
    shared = [(error, there[s]) for s, error in here if s in there]
    assert len(shared) >= 5
    np.testing.assert_allclose(*np.transpose(shared), rtol=1e-8)
