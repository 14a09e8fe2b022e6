import numpy as np
import pytest
from scipy import stats

import latticelab as ll
from latticelab_dashboard.learn.course.error_bars import CHAPTER
from support.drawing import layer
from support.reading import by_label, read, right_answer, stops

each_stop = pytest.mark.parametrize("stop", stops("error-bars"))
WING = ll.example_integrand("wing", 10)


def bars(reading):
    names = [f"guessed {run}" for run in range(1, 21)] + [f"fitted {run}" for run in range(21, 41)]
    return np.array([reading.xy(name)[:, 1] for name in names])


def margins(reading):
    """The mean half length with guessed weights, and with fitted ones."""
    return np.ptp(bars(reading), axis=1).reshape(2, -1).mean(axis=1) / 2


def misses(reading):
    low, high = bars(reading).T
    return np.flatnonzero((low > WING.exact) | (high < WING.exact)) + 1


@each_stop
def test_the_text_and_the_rings_agree_with_the_bars(stop):
    reading = read("error-bars", stop)
    guessed, fitted = margins(reading)
    assert fitted < guessed / 2
    assert reading.xy("misses")[:, 0].tolist() == misses(reading).tolist()
    assert (reading.xy("truth")[:, 1] == WING.exact).all()
    reading.says("mean of # such results", int(reading.label))
    reading.says("shows 40 estimates. The error bar misses the integral for # of these", len(misses(reading)))
    reading.says("the average error bar is ±#", guessed)
    reading.says("they give an average error bar of ±#", fitted)


@each_stop
@pytest.mark.parametrize("run", [1, 40])
def test_a_bar_is_students_interval_over_shifted_and_folded_lattices(stop, run):
    reading = read("error-bars", stop)
    weights = np.arange(1, 11) ** -2.0 if run <= 20 else ll.fit_weights(WING, 10)
    points = np.outer(range(251), ll.cbc(251, 10, weights).z) / 251
    shifts = np.random.default_rng(run - 1).random((10, int(reading.label))).T
    answers = [WING(1 - abs(2 * ((points + shift) % 1) - 1)).mean() for shift in shifts]
    interval = stats.t.interval(0.95, len(answers) - 1, np.mean(answers), stats.sem(answers))
    np.testing.assert_allclose(bars(reading)[run - 1], interval, rtol=1e-12)


def test_about_one_bar_in_twenty_misses():
    counts = [len(misses(reading)) for reading in by_label("error-bars").values()]
    assert stats.binomtest(sum(counts), 40 * len(counts), 0.05).pvalue > 0.05


def test_four_times_the_shifts_halve_the_bar_and_four_times_the_points_do_more():
    readings = by_label("error-bars")
    assert margins(readings["32"]) / margins(readings["8"]) == pytest.approx([0.5, 0.5], abs=0.07)
    assert right_answer("error-bars") == "About half as long"
    larger = ll.estimate(WING, ll.cbc(1021, 10, ll.fit_weights(WING, 10)), shifts=8)
    assert np.ptp(larger.interval(0.95)) / 2 < margins(readings["32"])[1] / 2
    assert f"{stats.t.ppf(0.975, 7):.2f}" == "2.36"


def test_the_variable_that_matters_most():
    base, fresh = np.random.default_rng(0).random((2, 20000, 10))
    changes = [np.var(WING(np.where(np.arange(10) == j, fresh, base)) - WING(base)) for j in range(10)]
    read("error-bars", 1).says("variable # matters most", np.argmax(changes) + 1)


@each_stop
def test_the_lab_opens_on_the_first_bar(stop):
    reading = read("error-bars", stop)
    band = layer(reading.in_lab("estimate"), "interval")
    np.testing.assert_allclose(reading.xy("guessed")[0, 1] + [band.low[0], band.high[0]], bars(reading)[0], rtol=1e-13)


def test_no_shorter_bars_stand_beside_the_guess():
    shown = CHAPTER.before_guess(read("error-bars", CHAPTER.start).plot)
    assert max(series.x.max() for series in shown.series() if series.name != "truth") == 20
