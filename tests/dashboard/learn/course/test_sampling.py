import itertools

import numpy as np
import pytest
from scipy.integrate import quad

import latticelab as ll
from latticelab_dashboard.learn.course import hill, sampling
from support.drawing import layer
from support.reading import read, right_answer, stops

each_stop = pytest.mark.parametrize("stop", stops("sampling"))
MEAN_SQUARE = quad(lambda x: (6 * x * (1 - x)) ** 2, 0, 1)[0]


def error(points):
    return abs(np.mean(np.prod(6 * points * (1 - points), axis=1)) - 1)


def shown(reading, name):
    return reading.xy(name) - reading.xy(f"{name} frame")[0]


@each_stop
def test_the_lattice_wins_and_chance_comes_last(stop):
    reading = read("sampling", stop)
    n = int(reading.label)
    errors = {name: error(shown(reading, name)) for name in ("lattice", "grid")}
    errors["random"] = np.sqrt((MEAN_SQUARE**2 - 1) / n)
    assert errors["lattice"] < errors["grid"] < errors["random"]
    assert right_answer("sampling") == "A slanted grid"
    reading.says("typical error of #. The grid has an error of #", errors["random"], errors["grid"])
    reading.says("uses # different values of x₁, and has an error of #", n, errors["lattice"])
    for name, e in errors.items():
        assert len(shown(reading, name)) == n
        assert f"{name}: {-np.log10(e):.1f}" in layer(reading.plot, "words").texts
        assert np.ptp(layer(reading.plot, f"{name} bar").x) == pytest.approx(-np.log10(e) / sampling.FULL_BAR)


@each_stop
def test_the_grid_repeats_positions_and_the_lattice_does_not(stop):
    reading = read("sampling", stop)
    reading.says("uses only # different values", len(np.unique(reading.xy("grid shadow")[:, 0])))
    assert [len(np.unique(column)) for column in shown(reading, "lattice").T] == [int(reading.label)] * 2


def test_the_typical_error_is_that_of_many_random_draws():
    draws = np.random.default_rng(0).random((4000, 16, 2))
    assert hill.random_error(16, 2) == pytest.approx(np.sqrt(np.mean([error(x) ** 2 for x in draws])), rel=0.04)


def test_the_grid_fails_in_ten_dimensions():
    grid = error(np.array(list(itertools.product([0.25, 0.75], repeat=10))))
    random = np.sqrt((MEAN_SQUARE**10 - 1) / 1024)
    z = ll.cbc(1024, 10, [3 / np.pi**2] * 10, "plain", 1).z
    lattice = error(np.outer(range(1024), z) % 1024 / 1024)
    assert 100 * lattice < 30 * random < grid
    phrase = "is # for the grid, # for random points and # for a lattice"
    read("sampling", 1).says(phrase, grid, random, lattice)


@pytest.mark.parametrize("share", [0.2, 0.55, 0.9])
def test_contours_are_level(share):
    x, y = hill.contour(share)
    np.testing.assert_allclose(16 * x * (1 - x) * y * (1 - y), share)


@each_stop
def test_the_lab_shows_the_same_lattice(stop):
    reading = read("sampling", stop)
    points = layer(reading.in_lab("plain-points"), "points")
    assert set(zip(points.x, points.y, strict=True)) == set(map(tuple, shown(reading, "lattice")))
