import itertools

import numpy as np
import pytest

from support.drawing import layer
from support.reading import by_label, read, right_answer, stops

each_stop = pytest.mark.parametrize("stop", stops("vector"))
N = 47


def error(reading):
    points = reading.xy("points")
    return abs(np.mean(np.prod(6 * points * (1 - points), axis=1)) - 1)


def widest_strip(reading):
    """The largest gap between the heights of the points, in any direction in which the square's copies agree."""
    points = np.rint(reading.xy("points") * N)
    directions = [k for k in itertools.product(range(-9, 10), range(10)) if any(k)]
    return max(np.diff([*np.unique(points @ k % N), N]).max() / N / np.hypot(*k) for k in directions)


def lines(reading):
    return [series for series in reading.plot.series() if series.name.startswith("line")]


def distances(line, points):
    along = np.array([np.ptp(line.x), line.y[-1] - line.y[0]])
    return (points - (line.x[0], line.y[0])) @ (-along[1], along[0]) / np.hypot(*along)


@each_stop
def test_the_points_are_the_footprints_of_the_walk(stop):
    reading = read("vector", stop)
    points = reading.xy("points")
    np.testing.assert_allclose((np.roll(points, -1, axis=0) - points) % 1 * N, [[1, int(reading.label)]] * N)
    np.testing.assert_array_equal(reading.xy("step"), points[:2])
    reading.says("#/47 to the right and #/47 up", 1, int(reading.label))


@each_stop
def test_the_strip_is_empty_and_the_widest(stop):
    reading = read("vector", stop)
    (x, y), strip = reading.xy("points").T, layer(reading.plot, "strip")
    low, high = np.interp(x, strip.x, strip.low), np.interp(x, strip.x, strip.high)
    assert not ((low + 1e-9 < y) & (y < high - 1e-9)).any()
    assert (strip.high - strip.low).max() > widest_strip(reading) - 1e-9
    assert np.abs([distances(line, reading.xy("points")[1:]) for line in lines(reading)]).min(axis=0).max() < 1e-12
    reading.says("has a width of #", widest_strip(reading))
    reading.says("the lattice rule has an error of #", error(reading))


def test_the_answers():
    readings = by_label("vector")
    errors = {z: error(reading) for z, reading in readings.items()}
    best = [z for z, e in errors.items() if e < 1.000001 * min(errors.values())]
    assert right_answer("vector").split(",")[0] in best
    assert widest_strip(readings["13"]) < widest_strip(readings["23"]) < widest_strip(readings["1"])
    assert max(errors, key=errors.get) == "1"
    assert [len(lines(readings[z])) for z in ("1", "23")] == [1, 2]
    for reading in readings.values():
        assert f"best choices are z₂ = {' and '.join(best)}." in reading.words
        reading.says("the worst choice is # times that of the best", errors["1"] / errors["13"])


@each_stop
def test_the_lab_shows_the_same_choice_and_the_same_winner(stop):
    reading = read("vector", stop)
    landscape = reading.in_lab("landscape")
    assert (layer(landscape, "used").x, layer(landscape, "best").x) == (int(reading.label), 13)
